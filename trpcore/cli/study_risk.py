def risk() -> None:
    pass

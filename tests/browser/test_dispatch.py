"""Following a plan through an aftershock."""


def test_through_an_aftershock(visit):
    user = visit("dispatch")
    user.press("Follow this plan")
    user.type("Hour now", 5)
    user.sees("Hour 5:")

    user.page.get_by_role("button", name="Aftershock").click()
    user.page.get_by_text("All in a circle").click()
    user.type("Radius (km)", 400)
    user.press("Add the failures")
    user.sees("Aftershock at hour 5")
    user.sees("of the damage still to come")

    user.press("Adopt the new plan")
    user.sees("Adopted the new plan at hour 5")
    user.page.reload()
    user.settle()
    assert user.page.get_by_label("Hour now", exact=True).input_value() == "5"

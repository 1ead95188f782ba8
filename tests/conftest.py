import pytest


@pytest.fixture(scope="session", autouse=True)
def private_data_folder(tmp_path_factory):
    """No test, and no process that one starts, may touch the user's saved work."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TRP_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        yield

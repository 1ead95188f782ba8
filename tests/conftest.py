from pathlib import Path

import pytest

TESTS = Path(__file__).parent
SLOW = (
    "analysis/test_event.py",
    "analysis/test_event_machine.py",
    "benchmarks",
    "browser",
    "formats/test_column_lists.py",
    "fuzz",
    "reference",
    "reports/test_slides.py",
    "reports/test_storms.py",
    "solvers/test_auto.py",
    "solvers/test_bounds.py",
    "solvers/test_jit.py",
    "solvers/test_proofs.py",
    "solvers/test_warm_up.py",
    "studies",
    "test_docs.py",
    "test_pages.py",
)
"""The folders and files that `--quick` leaves out."""


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the browser and slow tests")


def pytest_ignore_collect(collection_path, config):
    if config.getoption("quick") and collection_path in {TESTS / name for name in SLOW}:
        return True
    return None


@pytest.fixture(scope="session", autouse=True)
def private_data_folder(tmp_path_factory):
    """No test, and no process that one starts, may touch the user's saved work."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TRP_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        yield

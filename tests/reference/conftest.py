"""Checks against material that is not ours to ship: reference cases, public files, a referee."""

import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    folder = os.environ.get("TRP_REFERENCE")
    if not folder:
        pytest.skip("TRP_REFERENCE does not name the folder of reference material")
    return Path(folder)

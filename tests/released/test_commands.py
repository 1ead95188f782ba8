"""A script or a bookmark made with a release keeps working: its flags, keys and addresses stay.

The files commands-X.json were written by that release. Later ones may only add to what they list.
"""

import json
from pathlib import Path

import pytest

from tests.released import surface
from trpcore.formats.catalogue import samples

RELEASES = {
    path.stem.removeprefix("commands-"): json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("commands-*.json"))
}
SINCE_0_2 = [released for name, released in RELEASES.items() if name != "0.1"]  # It has only flags.


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    return surface.outputs(tmp_path_factory.mktemp("outputs"))


@pytest.mark.parametrize("release", RELEASES)
def test_every_command_keeps_its_flags(release):
    current = surface.flags()
    for command, flags in RELEASES[release]["flags"].items():
        assert set(flags) <= set(current[command]), command


def test_json_keeps_its_keys(outputs):
    for released in SINCE_0_2:
        for name, keys in released["keys"].items():
            assert set(keys) <= set(outputs["keys"][name]), name


def test_csv_keeps_its_columns_in_their_places(outputs):
    for released in SINCE_0_2:
        for name, columns in released["columns"].items():
            assert outputs["columns"][name][: len(columns)] == columns, name


def test_a_rounds_scores_keep_their_columns():
    current = surface.score_columns()
    for released in SINCE_0_2:
        assert current[: len(released["scores"])] == released["scores"]


def test_every_sample_keeps_its_key():
    for released in SINCE_0_2:
        assert set(released["samples"]) <= {sample.key for sample in samples()}


def test_every_page_keeps_its_address():
    current = surface.page_addresses()
    for released in SINCE_0_2:
        assert set(released["pages"]) <= current

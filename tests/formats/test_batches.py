"""Files that are given in one go."""

import pytest

from tests.cases import FIXTURES
from trpcore.formats import File
from trpcore.formats.batches import in_batches

FILES = {
    **{path.stem: File(path.name, path.read_bytes()) for path in (FIXTURES / "metro").iterdir()},
    "crews": File("crews.csv", b"crew,depot\nA,Holbeck\n"),
    "odd": File("odd.csv", b"alpha,beta\nq,r\n"),
    "broken": File("broken.json", b'{"nodes": ['),
}


@pytest.mark.parametrize(
    ("given", "expected", "batches"),
    [
        ("cuts", "hazard", ["hazard: cuts"]),
        ("sites spans", "scenario", ["scenario: sites spans"]),
        ("sites odd", "network", ["network: sites odd"]),
        ("sites circuits", "network", ["network: sites circuits"]),
        ("spans circuits", "scenario", ["network: spans", "services: circuits"]),
        ("cuts crews", "hazard", ["crews: crews", "failures: cuts"]),
        (
            "odd sites spans broken",
            "network",
            ["network: sites spans", "None: odd", "None: broken"],
        ),
        (
            "cuts sites circuits spans",
            "network",
            ["network: sites spans", "services: circuits", "failures: cuts"],
        ),
    ],
)
def test_a_network_stays_together_and_comes_before_what_refers_to_it(given, expected, batches):
    found = in_batches([FILES[name] for name in given.split()], expected)
    names = (
        f"{kind}: {' '.join(file.name.split('.')[0] for file in files)}" for files, kind in found
    )
    assert list(names) == batches

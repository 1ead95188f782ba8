import pytest

from tests.formats.service_files import applied, paths
from trpcore.formats.services.links import ServiceLink
from trpcore.formats.services.readings import services_reading
from trpcore.model import InputError, Link, Network, Node

NAMES = {"a": "Ayr", "b": "Bath", "c": "Cork", "d": "Twin", "e": "Twin", "f": "Far"}
KM = {"ab": 1, "bc": 1, "ac": 5, "cd": 1, "de": 1}
NETWORK = Network(
    coordinates="plane",
    nodes=tuple(Node(id=key, name=NAMES[key], x=i, y=0) for i, key in enumerate(NAMES)),
    links=tuple(Link(id=key, source=key[0], target=key[1], length_km=KM[key]) for key in KM),
)


def reading(*rows):
    links = [ServiceLink(f"row {n}", *row[:3], **dict(*row[3:])) for n, row in enumerate(rows, 1)]
    return services_reading("test", links)


@pytest.mark.parametrize(
    ("route", "path", "note"),
    [
        ({}, ("ab", "bc", "cd"), "the shortest is taken"),
        ({"path": ["ac", "cd"]}, ("ac", "cd"), "stated path"),
        ({"path": ["cd", "ac"]}, ("ac", "cd"), "stated path"),
        ({"path": ["Ayr", "Cork", "d"]}, ("ac", "cd"), "stated path"),
        ({"via": ["d", "c", "a"]}, ("ac", "cd"), "stated path"),
        ({"via": ["roadm Bath"]}, ("ab", "bc", "cd"), "waypoints"),
        ({"via": ["hut", "c"], "loose": True}, ("ac", "cd"), "no node: hut"),
    ],
)
def test_a_route_is_found_and_reported(route, path, note):
    edit = applied(reading(("v", "trx AYR", "D", route)), NETWORK)
    assert paths(edit) == {"v": [path]}
    assert note in " ".join(edit.notes)


def test_all_problems_come_at_once():
    faulty = reading(
        ("v", "Corc", "a", {"priority": 1}),
        ("v", "Twin", "a", {"priority": 2}),
        ("w", "a", "d", {"path": ["ab", "cd"]}),
        ("w", "a", "d", {"path": ["ab", "zz"]}),
        ("w", "a", "d", {"via": ["hut"]}),
    )
    with pytest.raises(InputError) as caught:
        applied(faulty, NETWORK)
    wanted = ['mean "Cork"', "d and e", "does not lead", 'link "zz"', 'node "hut"', "one priority"]
    assert all(part in problem for part, problem in zip(wanted, caught.value.problems, strict=True))


def test_what_cannot_be_carried_is_named_and_a_broken_vn_is_split():
    edit = applied(reading(("v", "a", "b"), ("v", "d", "e"), ("w", "a", "f")), NETWORK)
    assert paths(edit) == {"v (part 1)": [("ab",)], "v (part 2)": [("de",)]}
    assert "can carry: w (a to f)" in " ".join(edit.notes)
    with pytest.raises(InputError, match="none of the services"):
        applied(reading(("w", "a", "f")), NETWORK)


def test_a_vn_replaces_its_namesake_only():
    before = applied(reading(("v", "a", "b"), ("w", "a", "b")), NETWORK).scenario
    assert paths(reading(("v", "b", "c")).apply(before)) == {"w": [("ab",)], "v": [("bc",)]}

import csv
import json

import pytest

from tests.cases import line
from trpcore.formats import File, read
from trpcore.formats.writers import EXPORTS
from trpcore.model import InputError

SECONDS = [[0, 3600, None], [1800, 0, 0], [7200, 900, 0]]
CELLS = [
    [{"from_index": i, "to_index": j, "time": time} for j, time in enumerate(row)]
    for i, row in enumerate(SECONDS)
]


def table_of(content):
    text = content if isinstance(content, str) else json.dumps(content)
    reading = read([File("times", text.encode())], kind="matrix")
    return reading.format, reading.apply(line()).scenario.transport["truck"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("osrm", {"code": "Ok", "durations": SECONDS}),
        ("openrouteservice", {"durations": SECONDS, "metadata": {}}),
        ("valhalla", {"sources_to_targets": CELLS}),
        ("valhalla", {"sources_to_targets": {"durations": SECONDS}}),
        ("csv", "minutes,A,P1,P2\nA,0,60,\nP1,30,0,0\nP2,120,15,0\n"),
        ("csv", "By road\ntime_min,A,P1,P2\nA,0,60,\nP1,30,0,0\nP2,120,15,0\n"),
        ("csv", "Terminal,A,P1,P2\nA,0,1,\nP1,0.5,0,0\nP2,2,0.25,0\n"),
        ("csv", "0,1,null\n0.5,0,0\n2,0.25,0\n"),
    ],
)
def test_times_become_hours_and_null_is_no_way(name, content):
    found, table = table_of(content)
    assert (found, table.places) == (name, ("A", "P1", "P2"))
    assert table.hours == ((0, 1, None), (0.5, 0, 0), (2, 0.25, 0))


def test_the_list_of_places_has_the_order_that_replies_are_read_in():
    rows = EXPORTS["places"].write(line()).decode("utf-8-sig").splitlines()
    assert [row[0] for row in csv.reader(rows)] == ["id", "A", "P1", "P2"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ({"durations": [[0, 1], [1, 0]]}, "has 2 places, but the scenario has 3"),
        ({"durations": [[0, 1, 2]]}, "row 1 lacks"),
        ({"durations": [[0, -1], [1, 0]]}, "row 1, entry 2: -1 is no duration"),
        ({"code": "TooBig", "message": "Too many"}, "refused the request"),
        (",A,P2,P9\nA,0,1,2\nP2,1,0,2\nP9,1,2,0\n", "names P9"),
        (",A,P1,P2\nA,0,1,2\nP1,1,0,soon\nP2,1,2,0\n", 'row 3, column 4: "soon" is no time'),
    ],
)
def test_a_table_that_does_not_fit_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        table_of(content)


def test_an_error_cell_on_the_diagonal_does_not_hide_the_header():
    text = ",A,B,P1,P2\nA,#REF!,9,1,2\nB,9,0,9,9\nP1,1,9,0,3\nP2,2,9,3,0\n"
    table = table_of(text)[1]
    assert table.hours[table.places.index("A")][table.places.index("P2")] == 2

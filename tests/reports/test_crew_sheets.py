import re

from tests.cases import line, line_data
from trpcore.edit.progress import follow
from trpcore.reports.compose import orders_only
from trpcore.reports.crew_sheets import crew_sheet_fragment


def times(**changes):
    first, second = line_data()["failures"]
    scenario = line(failures=[first | {"repair_hours": 2.25}, second], **changes)
    sheet = crew_sheet_fragment(
        orders_only(follow(scenario, {"crew": ["P1", "P2"]}).scenario), "crew"
    )
    return re.findall(r"<dt>(?:Leave|Arrive|Finish|Repair)</dt><dd>(.*?)</dd>", sheet)


def test_times_are_hours_and_minutes_from_the_start():
    assert times() == [
        *("0 h", "1 h", "3 h 15 min", "2 h 15 min of work"),
        *("3 h 15 min", "5 h 15 min", "8 h 15 min", "3 h of work"),
    ]


def test_with_a_start_they_are_clock_times():
    assert times(presentation={"start": "2026-03-03T22:00"})[:4] == [
        *("Tue 3 Mar 22:00", "Tue 3 Mar 23:00", "Wed 4 Mar 01:15", "2 h 15 min of work")
    ]

import io
import re
from datetime import datetime

import openpyxl
import pytest

from tests.cases import line, line_data, metro
from tests.reports.test_office import book, csv_rows, rows_under
from trpcore import solve
from trpcore.analysis.forecast import Forecast
from trpcore.cli.output import print_result
from trpcore.damage.state import DispatchState, state_of
from trpcore.edit.progress import follow, set_hour
from trpcore.reports import FORMATS
from trpcore.reports.compose import orders_only
from trpcore.reports.crew_sheets import crew_sheet_fragment, write_crew_sheets
from trpcore.solvers.problem import Problem


def times(**changes):
    first, second = line_data()["failures"]
    scenario = line(failures=[first | {"repair_hours": 2.25}, second], **changes)
    sheet = crew_sheet_fragment(
        orders_only(Forecast.current(follow(scenario, {"crew": ["P1", "P2"]}).scenario)), "crew"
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


@pytest.fixture
def under_way():
    scenario = metro("circuits", "cuts")
    return set_hour(follow(scenario, solve(scenario, "greedy").routes).scenario, 3).scenario


def test_sheets_and_order_files_need_no_solve(under_way, monkeypatch):
    monkeypatch.setattr(Problem, "of", lambda *_: pytest.fail("a solver was started"))
    orders = orders_only(Forecast.current(under_way))
    assert b"As of hour 3" in write_crew_sheets(orders)
    for extension in ("csv", "geojson", "kml"):
        assert b"INC-1001" in FORMATS[extension].write(orders)
    book = openpyxl.load_workbook(io.BytesIO(FORMATS["xlsx"].write(orders)))
    cells = [cell for sheet in book for row in sheet.values for cell in row]
    assert "INC-1001" in cells
    assert not [cell for cell in cells if "rule" in str(cell)]


def test_a_sheet_reads_the_progress_once(under_way, monkeypatch):
    state_of(under_way)
    monkeypatch.setattr(DispatchState, "__init__", lambda *_: pytest.fail("it was read again"))
    sheet = crew_sheet_fragment(orders_only(Forecast.current(under_way)), under_way.crews[0].id)
    assert "under way" in sheet


@pytest.mark.parametrize(
    ("job", "take"),
    [
        ({"node": "B", "until_hours": 50, "uses": {"generator": 1}}, []),
        ({"node": "B", "until_hours": 50, "uses": {"generator": 2}}, ["2 generators"]),
        ({"link": "AB", "x": 5, "y": 0, "uses": {"generator": 1}}, ["1 generator"]),
    ],
)
def test_the_load_is_named_unless_the_task_names_it(job, take):
    crew = line_data()["crews"][0] | {"carries": {"generator": 2}}
    first = {"id": "P1", "repair_hours": 1} | job
    scenario = line(failures=[first, line_data()["failures"][1]], crews=[crew])
    orders = orders_only(Forecast.current(follow(scenario, {"crew": ["P1", "P2"]}).scenario))
    assert re.findall(r"<dt>Take</dt><dd>(.*?)</dd>", crew_sheet_fragment(orders, "crew")) == take


@pytest.mark.parametrize("overtime_hours", [0, 6])
def test_a_crew_leaves_when_its_shift_begins_in_all_that_people_read(overtime_hours, capsys):
    shift = {"work_hours": 12, "rest_hours": 12, "start_hours": 1, "overtime_hours": overtime_hours}
    crew = line_data()["crews"][0] | {"shift": shift}
    scenario = line(crews=[crew], presentation={"start": "2023-02-14T06:00"})
    forecast = Forecast.current(follow(scenario, {"crew": ["P1", "P2"]}).scenario)
    orders = orders_only(forecast)
    leaves = re.findall(r"<dt>Leave</dt><dd>(.*?)</dd>", crew_sheet_fragment(orders, "crew"))
    assert leaves == ["Tue 14 Feb 07:00", "Tue 14 Feb 10:00"]
    first = rows_under(book(FORMATS["xlsx"].write(orders))["crew"], "Order")[0]
    assert (first["Depart"], first["Depart (h)"]) == (datetime(2023, 2, 14, 7), 1)
    print_result(forecast, "Plan")
    assert re.search(r"P1 +A – B +Tue 14 Feb 07:00", capsys.readouterr().out)
    assert float(csv_rows(orders)[0]["depart_hours"]) == forecast.plan.steps[0].depart_hours == 0

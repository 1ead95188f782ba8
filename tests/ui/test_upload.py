"""The upload preview: its button adds the file that it shows, once, to the latest scenario."""

from datetime import datetime
from pathlib import Path

from streamlit.testing.v1 import AppTest

from tests.cases import line
from tests.formats.test_tables import workbook
from trpcore import edit, solve
from trpcore.edit.progress import follow
from trpcore.formats import scenario_json
from trpcore.ui.workspace import Workspace

APP = str(Path(__file__).parents[2] / "app.py")


def opened(page, scenario):
    app = AppTest.from_file(APP, default_timeout=180)
    app.session_state.navigated = True
    app.session_state.workspace = workspace = Workspace(scenario)
    return app.switch_page(f"pages/{page}.py").run(), workspace


def drop(app, **nodes):
    """Drop a table of one ticket for each name, on the given node."""
    files = [
        (f"{name}.csv", f"id,node,hours\n{name},{node},2\n".encode(), "text/csv")
        for name, node in nodes.items()
    ]
    app.file_uploader[0].set_value(files).run()


def button(app, label):
    return next(each for each in app.button if each.label == label)


def test_a_press_that_arrives_again_does_not_accept_the_next_file():
    app, workspace = opened("disaster", line(failures=[]))
    drop(app, monday="A", tuesday="B")
    button(app, "Add to this scenario").click()
    press = app._tree.get_widget_states()
    app._run(press)
    app._run(press)
    assert list(workspace.scenario.failure) == ["monday"]
    assert workspace.history.done[-1].words == 'Added "monday.csv".'
    button(app, "Add to this scenario").click().run()
    assert list(workspace.scenario.failure) == ["monday", "tuesday"]


def test_dispatch_adds_a_file_to_what_another_tab_has_saved_since_the_preview():
    app, workspace = opened("dispatch", follow(line(), solve(line(), "greedy").routes).scenario)
    button(app, "New failures").click().run()
    next(each for each in app.radio if each.label == "Given as").set_value("From a file").run()
    drop(app, aftershock="B")
    other = Workspace(workspace.repository.get(workspace.key), workspace.repository)
    other.edit(lambda scenario: edit.rename_node(scenario, "A", "Aachen"))
    button(app, "Make these changes").click().run()
    assert list(workspace.scenario.failure) == ["P1", "P2", "aftershock"]
    assert workspace.scenario.network.node["A"].name == "Aachen"
    assert not app.exception
    assert "Make these changes" not in [each.label for each in app.button]


def test_a_workbook_is_added_sheet_by_sheet():
    app, workspace = opened("network", line())
    book = workbook(
        Tickets=[["id", "link", "repair_hours"], ["T1", "K1", 4]],
        Spans=[["id", "from", "to", "km"], ["K1", "Aue", "Berg", 40]],
    )
    app.file_uploader[0].set_value([("Vale.xlsx", book, "application/zip")]).run()
    button(app, "Open as a new scenario").click().run()
    button(app, "Add to this scenario").click().run()
    assert (workspace.scenario.name, list(workspace.scenario.failure)) == ("Vale", ["T1"])
    assert workspace.history.done[-1].words == 'Added "Vale.xlsx (Tickets)".'


def test_a_file_of_the_scenario_that_is_open_closes_its_preview():
    app, workspace = opened("network", line())
    file = ("line.json", scenario_json(workspace.scenario).encode(), "application/json")
    app.file_uploader[0].set_value([file]).run()
    button(app, "Open as a new scenario").click().run()
    assert "Open as a new scenario" not in [each.label for each in app.button]


def test_a_table_with_dates_asks_for_the_start_and_adds_both_in_one_step():
    app, workspace = opened("disaster", line(failures=[]))
    table = b"id,node,hours,Site opens\nT,A,2,2023-02-15 07:00\n"
    app.file_uploader[0].set_value([("t.csv", table, "text/csv")]).run()
    assert "Add to this scenario" not in [each.label for each in app.button]
    start = next(each for each in app.text_input if each.label == "The plan starts")
    start.set_value("14 Feb 2023 06:00").run()
    assert workspace.scenario.presentation.start is None
    button(app, "Add to this scenario").click().run()
    assert workspace.scenario.failure["T"].accessible_from_hours == 25
    assert workspace.scenario.presentation.start == datetime(2023, 2, 14, 6)
    assert len(workspace.history.done) == 1


def test_the_dashboard_refuses_a_table_of_too_many_rows(monkeypatch):
    monkeypatch.setattr("trpcore.formats.parsing.table.MAX_ROWS", 1)
    app, _ = opened("disaster", line(failures=[]))
    drop(app, T="A")
    assert any("more than 1 rows" in each.proto.body for each in app.get("html"))
    assert "Add to this scenario" not in [each.label for each in app.button]

"""An action that reaches the server just as a run starts or ends, or while it is at work."""

import threading
import time
from pathlib import Path

import pytest
from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx
from streamlit.runtime.state import SessionState
from streamlit.testing.v1 import AppTest

from tests.cases import line
from trpcore import solve
from trpcore.edit.progress import follow
from trpcore.ui import widgets
from trpcore.ui.editor.commands import applied
from trpcore.ui.inbox import Inbox
from trpcore.ui.tables.network import NODES
from trpcore.ui.tables.sheet import TableState
from trpcore.ui.workspace import Workspace

APP = str(Path(__file__).parents[2] / "app.py")


@pytest.fixture
def hurried(monkeypatch):
    """Shows a page whose next action always arrives just before the callbacks of the last."""
    call_back = SessionState._call_callbacks

    def interrupted(*args, **kwargs):
        get_script_run_ctx().script_requests.request_rerun(RerunData())
        call_back(*args, **kwargs)

    def hurried(page, scenario):
        app = AppTest.from_file(APP, default_timeout=180)
        app.session_state.navigated, app.session_state["crew news"] = True, "Joins"
        app.session_state.workspace = workspace = Workspace(scenario)
        app.switch_page(f"pages/{page}.py").run()
        monkeypatch.setattr(SessionState, "_call_callbacks", interrupted)
        return app, workspace

    return hurried


def labelled(widgets, label):
    return next(each for each in widgets if each.label == label)


def test_a_typed_value_is_saved_though_the_next_action_has_arrived(hurried):
    app, workspace = hurried("crews", line())
    labelled(app.number_input, "Speed (km/h)").set_value(61).run()
    assert [mode.speed_kmh for mode in workspace.scenario.transport.values()] == [61]


def test_a_crew_joins_though_the_next_action_has_arrived(hurried):
    app, workspace = hurried("dispatch", follow(line(), solve(line(), "greedy").routes).scenario)
    labelled(app.selectbox, "Starts from").set_value("C")
    labelled(app.button, "Add the crew").click().run()
    assert [crew.depot for crew in workspace.scenario.crews] == ["A", "C"]


class SlowWorkspace(Workspace):
    def edit(self, change):
        accepted = super().edit(change)
        time.sleep(0.1)
        return accepted


def in_two_runs_at_once(callback):
    runs = [threading.Thread(target=callback) for _ in range(2)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, runs))


def test_overlapping_runs_draw_a_link_once():
    workspace = SlowWorkspace(line())
    inbox = Inbox(workspace, "session")
    link = {"kind": "add_link", "source": "A", "target": "C", "number": 1}
    message = inbox.receipt() | {"sender": "map", "commands": [link]}

    def carry_out(command):
        workspace.edit(lambda latest: applied(command, line(), latest))

    in_two_runs_at_once(lambda: inbox.take(message, carry_out))
    assert len(workspace.scenario.network.links) == len(line().network.links) + 1


def test_overlapping_runs_take_a_typed_cell_once():
    workspace, sheet = SlowWorkspace(line()), TableState(NODES)
    sheet.refresh(workspace)
    typed = {"edited_rows": {0: {"name": "Aachen"}}, "added_rows": [], "deleted_rows": []}
    in_two_runs_at_once(lambda: sheet.submit(workspace, typed))
    assert (workspace.scenario.network.node["A"].name, sheet.refusal) == ("Aachen", None)


def test_a_field_whose_state_was_wiped_is_replaced_when_its_value_changes(monkeypatch):
    """Under its old key, the browser would send the old value back as a new entry."""
    monkeypatch.setattr(widgets.st, "session_state", {})
    first, same, changed = (widgets.controlled("speed", kmh, print)["key"] for kmh in (50, 50, 61))
    assert first == same != changed


def after_a_fragment():
    import streamlit as st

    from trpcore.ui.menu import navigation

    st.container().__enter__()  # As a fragment's own run leaves it.
    navigation()
    st.title("Crews")


def test_a_page_is_not_drawn_inside_the_fragment_that_ran_before_it():
    app = AppTest.from_function(after_a_fragment, default_timeout=180).run()
    assert [each.type for each in app.main.children.values()] == ["flex_container", "title"]


def test_a_streamlit_without_that_stack_still_draws_the_page(monkeypatch):
    monkeypatch.delattr("streamlit.delta_generator_singletons.get_default_dg_stack_value")
    app = AppTest.from_function(after_a_fragment, default_timeout=180).run()
    assert (len(app.exception), app.title[0].value) == (0, "Crews")

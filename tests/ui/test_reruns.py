"""An action that reaches the server just as a run starts or ends."""

from pathlib import Path

import pytest
from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx
from streamlit.runtime.state import SessionState
from streamlit.testing.v1 import AppTest

from tests.cases import line
from trpcore import solve
from trpcore.edit.progress import follow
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
        app.session_state.navigated = True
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


def after_a_fragment():
    import streamlit as st

    from trpcore.ui.frame import navigation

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

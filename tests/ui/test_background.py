from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from tests.cases import line
from trpcore.ui import live
from trpcore.ui.jobs import JobQueue
from trpcore.ui.panels.compare.running import is_time_to_redraw
from trpcore.ui.solving import SolverJob


def page():
    """Its task is cancelled the first time, and runs through the second."""
    import streamlit as st

    from trpcore.ui.background import answers_of, find_job, start_job

    tries = st.session_state.setdefault("tries", [])

    def task(job):
        tries.append(job)
        if len(tries) == 1:
            job.cancel.set()
        return len(tries)

    job = find_job("test", "inputs") or start_job("test", "inputs", {"count": task})
    assert job.done.wait(120)
    st.text(answers_of("test", "inputs", job)["count"])


def test_a_cancelled_job_can_be_run_in_full():
    app = AppTest.from_function(page, default_timeout=180).run()
    assert (app.text[0].value, app.button[0].label) == ("1", "Run it in full")
    app.button[0].click().run()
    assert (app.text[0].value, len(app.button)) == ("2", 0)


def waiting_page():
    import streamlit as st

    from trpcore.ui.background import keep_drawing
    from trpcore.ui.frame import open_page

    open_page("Crews")
    if not st.session_state.get("ended"):
        keep_drawing(lambda: st.text("Working"), 2)


def test_a_page_whose_polls_have_stopped_is_drawn_again_once(monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 0)
    monkeypatch.setattr(live, "time", clock)
    app = AppTest.from_function(waiting_page, default_timeout=180).run()
    tab = app.session_state.workspace.watched_as
    clock.monotonic = lambda: 10
    assert live.freshness_of(tab) == "alone"
    clock.monotonic = lambda: 20
    assert live.freshness_of(tab) == "behind"
    app.session_state.ended = True
    app.run()
    clock.monotonic = lambda: 100
    assert live.freshness_of(tab) == "alone"


@pytest.mark.parametrize(
    ("unfinished", "crowded", "redraws"),
    [
        (["greedy", "dp", "milp"], False, False),
        (["dp", "milp"], False, True),
        (["dp", "milp"], True, False),
        (["milp"], True, True),
        ([], True, True),
    ],
)
def test_in_a_crowd_compare_draws_the_plans_of_one_queue_together(
    monkeypatch, unfinished, crowded, redraws
):
    monkeypatch.setattr(JobQueue, "is_crowded", crowded)
    jobs = {solver: SolverJob(line(), solver, 1, 0) for solver in ("greedy", "dp", "milp")}
    assert is_time_to_redraw(jobs.values(), [jobs[solver] for solver in unfinished]) is redraws

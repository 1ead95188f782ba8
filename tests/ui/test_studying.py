"""A quick run pauses while its page is silent, as a slow one is. Cancel holds through that."""

import queue

import pytest
from streamlit.testing.v1 import AppTest

from tests.studies.toys import Squares
from tests.ui.watching import watched
from trpcore.studies.executor import StudyProgress
from trpcore.ui.panels import studying


def page():
    from tests.studies.toys import Squares
    from trpcore.ui.panels.studying import study_runs

    study_runs("squares", Squares(), False, "Press Run.", quick_runs=5)


@pytest.fixture
def go_silent(monkeypatch, tmp_path):
    """Studies make one run and wait. The function makes the one under way find its page gone."""
    monkeypatch.setenv("TRP_DATA_DIR", str(tmp_path))
    under_way, jobs = queue.Queue(), []

    def execute(log, workers, progress, cancel):
        log.add(log.study.record(len(log)))
        under_way.put(None)
        while not cancel.wait(0.01):
            progress(StudyProgress(len(log), log.study.runs))

    def submit(job, submit=studying.STUDIES.submit):
        jobs.append(submit(job))
        under_way.get(timeout=120)

    def go_silent():
        with monkeypatch.context() as patch:
            patch.setattr(studying, "_LEFT_AFTER_SECONDS", -1)
            assert jobs[-1].done.wait(120)

    monkeypatch.setattr(studying, "execute", execute)
    monkeypatch.setattr(studying.STUDIES, "submit", submit)
    monkeypatch.setattr(studying, "_LEFT_AFTER_SECONDS", 600)
    monkeypatch.setattr(studying, "_REDRAW_SECONDS", 600)
    yield go_silent
    for job in jobs:
        studying.STUDIES.cancel(job)


def words(app):
    return " ".join(each.proto.body for each in app.get("html"))


def test_cancel_holds_when_the_run_has_just_paused(go_silent):
    app = AppTest.from_function(page, default_timeout=180).run()
    go_silent()
    app.button[0].click().run()
    assert "From 1 of 12 runs. Press Run to go on." in words(app)


def test_a_paused_run_goes_on_under_the_same_cancel_button(go_silent):
    app = AppTest.from_function(page, default_timeout=180).run()
    first = app.button[0].id
    go_silent()
    assert [button.id for button in app.run().button] == [first]
    app.button[0].click().run()
    assert watched(app, "study squares").done.wait(120)
    assert "From 2 of 12 runs. Press Run to go on." in words(app.run())


def test_a_study_that_goes_on_counts_its_earlier_runs_before_it_has_a_pace():
    assert StudyProgress(0, 102).words() == "Waiting for the first runs"
    assert StudyProgress(5, 102).words() == "5 of 102 runs done"


def test_a_quick_run_counts_up_to_its_own_end_from_the_start():
    assert studying.StudyJob(Squares(), quick_runs=5).progress.runs == 5

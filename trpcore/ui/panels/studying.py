"""A study on the page: Run, progress with the time left, Cancel, and results as they arrive."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

import loky
import streamlit as st

from trpcore.model import TrpError
from trpcore.studies.executor import StudyProgress, execute
from trpcore.studies.log import RunLog, usual_path
from trpcore.studies.study import Study
from trpcore.ui.background import show_progress
from trpcore.ui.jobs import Job, JobQueue
from trpcore.ui.text import note, say

# A study takes every core for minutes, so studies queue apart from plans, and one at a time.
_STUDIES = JobQueue(workers=1)
_REDRAW_SECONDS = 6
_QUICK_SECONDS = 60
_LEFT_AFTER_SECONDS = 5


@dataclass
class _Started:
    log: RunLog
    job: Job[None]
    progress: StudyProgress
    quick: bool
    left: bool = False
    """Whether a quick run was ended because nobody was looking."""
    drawn: float = 0.0
    drawn_runs: int = 0

    @property
    def paused(self) -> bool:
        """A slow page looks like one that was left, so Cancel may have been pressed meanwhile."""
        return self.left and not self.job.cancel.is_set()

    def is_of(self, study: Study) -> bool:
        ours = self.log.study
        same = (ours.identity(), ours.runs) == (study.identity(), study.runs)
        return same and self.log.path.exists()


def study_runs(
    name: str, study: Study, start: bool, invitation: str, quick_runs: int = 0
) -> RunLog | None:
    """The study's runs so far, or None if there are none. `start` is its Run button's state.

    Runs that were done before, even before a restart, are there without a start. The first
    `quick_runs` start by themselves. With none done or on the way, the page shows the `invitation`.
    """
    key = f"study {name}"
    held: _Started | None = st.session_state.get(key)
    if held and not held.is_of(study):
        _STUDIES.cancel(held.job)
        held = st.session_state[key] = None
    try:
        path = usual_path(study)
        log = held.log if held else RunLog(study, path) if path.exists() else None
        if start and (held is None or held.quick or held.job.done.is_set()):
            if held:
                _STUDIES.cancel(held.job)
            held = st.session_state[key] = _start(study)
        elif len(log or ()) < quick_runs and (held is None or held.paused):
            held = st.session_state[key] = _start(study, quick_runs)
        log = held.log if held else log
    except TrpError as error:
        note(str(error), "error")
        return None
    with st.container():
        if held and not held.job.done.is_set():
            held.drawn, held.drawn_runs = time.monotonic(), len(held.log)
            show_progress(key, held.job, lambda _: held.progress.words(), _redraw(held), _STUDIES)
        elif log:
            _ending(log, held)
        else:
            _errors(held)
            say(invitation, "lead")
    return log or None


def _start(study: Study, quick_runs: int = 0) -> _Started:
    """A quick run leaves a core to the pages, and ends when it is slow or nobody is looking."""

    def task(job: Job[None]) -> None:
        stop, began = threading.Event(), time.monotonic()

        def report(progress: StudyProgress) -> None:
            started.progress = progress.of_the_first(quick_runs) if quick_runs else progress
            job.report(started.progress.done / started.progress.runs)
            started.left = started.quick and job.unseen_seconds > _LEFT_AFTER_SECONDS
            enough = progress.done >= quick_runs or time.monotonic() - began > _QUICK_SECONDS
            if job.cancel.is_set() or started.left or (started.quick and enough):
                stop.set()

        # Opened again, for another visitor may have done the same runs while this one waited.
        started.log = RunLog(study, started.log.path)
        workers = max(1, loky.cpu_count() - 1) if quick_runs else None
        execute(started.log, workers=workers, progress=report, cancel=stop)

    log = RunLog(study, usual_path(study))
    started = _Started(
        log, Job({"study": task}), StudyProgress(len(log), study.runs), quick_runs > 0
    )
    _STUDIES.submit(started.job)
    return started


def _redraw(started: _Started) -> Callable[[], None]:
    """Soon while a few more runs change the picture, and then now and again."""

    def now_and_then() -> None:
        doubled = len(started.log) > 2 * started.drawn_runs
        if doubled or time.monotonic() - started.drawn > _REDRAW_SECONDS:
            st.rerun()

    return now_and_then


def _ending(log: RunLog, held: _Started | None) -> None:
    if len(log) < log.study.runs:
        say(f"From {len(log):,} of {log.study.runs:,} runs. Press Run to go on.", "small")
    _errors(held)
    if complaints := log.complaints():
        note("\n".join(complaints), "warning")


def _errors(held: _Started | None) -> None:
    for message in held.job.errors.values() if held else ():
        note(message, "error")

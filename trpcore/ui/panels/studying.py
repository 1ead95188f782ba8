"""A study on the page: Run, progress with the time left, Cancel, and results as they arrive."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from trpcore.model import TrpError
from trpcore.studies.executor import Standing, execute
from trpcore.studies.log import RunLog, usual_path
from trpcore.studies.study import Study
from trpcore.ui.background import show_progress
from trpcore.ui.jobs import Job, JobQueue
from trpcore.ui.text import note, say

# A study takes every core for minutes, so studies queue apart from plans, and one at a time.
_STUDIES = JobQueue(workers=1)
_REDRAW_SECONDS = 6


@dataclass
class _Started:
    log: RunLog
    job: Job[None]
    standing: Standing | None = None
    drawn: float = 0.0


def study_runs(name: str, study: Study, start: bool) -> RunLog | None:
    """The study's runs so far, or None if there are none. `start` is its Run button's state.

    Runs that were done before, even before a restart, are there without a start.
    """
    key = f"study {name}"
    held: _Started | None = st.session_state.get(key)
    if held and (held.log.study.identity(), held.log.study.runs) != (study.identity(), study.runs):
        _STUDIES.cancel(held.job)
        held = st.session_state[key] = None
    try:
        if start and (held is None or held.job.done.is_set()):
            held = st.session_state[key] = _start(study)
        path = usual_path(study)
        log = held.log if held else RunLog(study, path) if path.exists() else None
    except TrpError as error:
        note(str(error), "error")
        return None
    with st.container():
        if held and not held.job.done.is_set():
            held.drawn = time.monotonic()
            show_progress(held.job, lambda _: _words(held), _redraw(held), _STUDIES)
        elif log is not None:
            _ending(log, held)
    return log or None


def _start(study: Study) -> _Started:
    def task(job: Job[None]) -> None:
        def report(standing: Standing) -> None:
            started.standing = standing
            job.report(standing.done / standing.runs)

        # Opened again, for another visitor may have done the same runs while this one waited.
        started.log = RunLog(study, started.log.path)
        execute(started.log, progress=report, cancel=job.cancel)

    started = _Started(RunLog(study, usual_path(study)), Job({"study": task}))
    _STUDIES.submit(started.job)
    return started


def _words(started: _Started) -> str:
    standing = started.standing
    if standing is None or standing.seconds_left is None:
        return "Starting the workers"
    seconds = standing.seconds_left
    left = f"{seconds / 60:.0f} min" if seconds > 90 else f"{seconds:.0f} s"
    return f"{standing.done:,} of {standing.runs:,} runs done, about {left} left"


def _redraw(started: _Started) -> Callable[[], None]:
    def now_and_then() -> None:
        if time.monotonic() - started.drawn > _REDRAW_SECONDS:
            st.rerun()

    return now_and_then


def _ending(log: RunLog, held: _Started | None) -> None:
    if len(log) < log.study.runs:
        say(f"From {len(log):,} of {log.study.runs:,} runs. Run it again to go on.", "small")
    for message in held.job.errors.values() if held else ():
        note(message, "error")
    if complaints := log.complaints():
        note("\n".join(complaints), "warning")

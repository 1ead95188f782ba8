"""A study on the page: Run, progress with the time left, Cancel, and results as they arrive."""

import threading
import time
from collections.abc import Callable

import loky
import streamlit as st

from trpcore.model import TrpError
from trpcore.studies.executor import StudyProgress, execute
from trpcore.studies.log import RunLog, usual_path
from trpcore.studies.study import Study
from trpcore.ui.background import show_progress
from trpcore.ui.jobs import Job, JobQueue
from trpcore.ui.text import note, say
from trpcore.ui.workspace import current_workspace

# A study takes every core for minutes, so studies queue apart from plans, and one at a time.
STUDIES = JobQueue(workers=1)
_REDRAW_SECONDS = 6
_QUICK_SECONDS = 60  # The time limit of a preview.
_LEFT_AFTER_SECONDS = 5  # A preview ends if no page has asked about it for this long.


class StudyJob(Job[None]):
    """A background job that does the runs of a study that its log still lacks.

    With `quick_runs`, it is a preview that started by itself. A preview leaves one core free for
    the pages, and ends after that many runs, after a minute, or when nobody is watching.

    Attributes:
        left: Whether a preview was ended because nobody was watching.
    """

    def __init__(self, study: Study, quick_runs: int = 0) -> None:
        super().__init__({"study": self._execute})
        self.log = RunLog(study, usual_path(study))
        self.progress = StudyProgress(len(self.log), quick_runs or study.runs)
        self.quick_runs = quick_runs
        self.left = False

    @property
    def queue(self) -> JobQueue:
        return STUDIES

    @property
    def paused(self) -> bool:
        """Whether a preview ended only because nobody was watching, and so may start again.

        A slow page looks like one that was left, so this also checks that Cancel was not pressed.
        """
        return self.left and not self.cancel.is_set()

    def _execute(self, _: Job[None]) -> None:
        """Do the missing runs and report the progress, until done, cancelled or a preview ends."""
        stop = threading.Event()
        began = time.monotonic()
        quick_runs = self.quick_runs

        def report(progress: StudyProgress) -> None:
            self.progress = progress.of_the_first(quick_runs) if quick_runs else progress
            self.report(self.progress.done / self.progress.runs)
            self.left = quick_runs > 0 and self.unseen_seconds > _LEFT_AFTER_SECONDS
            enough = progress.done >= quick_runs or time.monotonic() - began > _QUICK_SECONDS
            if self.cancel.is_set() or self.left or (quick_runs and enough):
                stop.set()

        # Opened again, for another visitor may have done the same runs while this one waited.
        self.log = RunLog(self.log.study, self.log.path)
        workers = max(1, loky.cpu_count() - 1) if quick_runs else None
        execute(self.log, workers=workers, progress=report, cancel=stop)


def study_runs(
    name: str, study: Study, start: bool, invitation: str, quick_runs: int = 0
) -> RunLog | None:
    """Start a study if need be, show its progress, and return its runs so far, or None.

    Runs that were done earlier, even before a restart, are returned without starting anything.

    Args:
        name: A name for the background job.
        study: The study to run.
        start: Whether its Run button has just been pressed.
        invitation: The text to show while no run is done or under way.
        quick_runs: How many runs start by themselves, as a preview.
    """
    background, job_name = current_workspace().background, f"study {name}"
    try:
        path = usual_path(study)
        inputs = (path, study.runs)
        found = background.find(job_name, inputs)
        job = found if isinstance(found, StudyJob) and path.exists() else None
        log = None
        if job:
            log = job.log
        elif path.exists():
            log = RunLog(study, path)
        if start and (job is None or job.quick_runs or job.done.is_set()):
            job = background.start(job_name, inputs, StudyJob(study))
        elif len(log or ()) < quick_runs and (job is None or job.paused):
            job = background.start(job_name, inputs, StudyJob(study, quick_runs))
        if job:
            log = job.log
    except TrpError as error:
        note(str(error), "error")
        return None
    with st.container():
        if job and not job.done.is_set():
            show_progress(job_name, job, lambda _: job.progress.words(), _redraw(job))
        elif log:
            _ending(log, job)
        else:
            _show_job_errors(job)
            say(invitation, "lead")
    return log or None


def _redraw(job: StudyJob) -> Callable[[], None]:
    """Return a function that reruns the page when the runs have doubled, or every few seconds."""
    drawn_at, drawn_runs = time.monotonic(), len(job.log)

    def now_and_then() -> None:
        if len(job.log) > 2 * drawn_runs or time.monotonic() - drawn_at > _REDRAW_SECONDS:
            st.rerun()

    return now_and_then


def _ending(log: RunLog, job: StudyJob | None) -> None:
    """Show how far a study got, and any errors of its runs."""
    if len(log) < log.study.runs:
        say(f"From {len(log):,} of {log.study.runs:,} runs. Press Run to go on.", "small")
    _show_job_errors(job)
    if complaints := log.complaints():
        note("\n".join(complaints), "warning")


def _show_job_errors(job: StudyJob | None) -> None:
    if job:
        for message in job.errors.values():
            note(message, "error")

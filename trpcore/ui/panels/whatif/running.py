"""The study of options in the background: one job, whose answer every page quotes."""

import time

import streamlit as st

from trpcore.model import TrpError
from trpcore.studies.executor import StudyProgress
from trpcore.studies.options import OptionStudy, WhatIf, run_options
from trpcore.ui.background import show_progress
from trpcore.ui.dialogs import is_dialog_open
from trpcore.ui.jobs import QUEUE, Job, JobQueue
from trpcore.ui.panels.studying import STUDIES
from trpcore.ui.panels.whatif.question import Question
from trpcore.ui.text import note, say
from trpcore.ui.widgets import action_button
from trpcore.ui.workspace import Workspace

_JOB = "options study"
_REDRAW_SECONDS = 4
_QUICK_ANSWER_SECONDS = 0.6


class OptionsJob(Job[None]):
    """A background job that runs the study of options, reusing the trials that are on disk.

    Attributes:
        answer: The latest answer, which may be unfinished.
    """

    def __init__(self, study: OptionStudy) -> None:
        super().__init__({"study": self._execute})
        self.study = study
        self.answer: WhatIf | None = None
        self.progress = StudyProgress(0, study.runs or 1)

    @property
    def queue(self) -> JobQueue:
        return STUDIES if self.study.runs else QUEUE

    def _execute(self, _: Job[None]) -> None:
        """Run the study, keeping `progress` and `answer` up to date as results come in."""

        def report(progress: StudyProgress) -> None:
            self.progress = progress
            self.report(progress.done / progress.runs)

        def tell(answer: WhatIf) -> None:
            self.answer = answer

        self.answer = run_options(self.study, progress=report, partial=tell, cancel=self.cancel)


def options_job(workspace: Workspace) -> OptionsJob | None:
    """Return the job for the page's settings, started if need be.

    If it cannot be started, this shows the error and returns None.
    """
    try:
        study = Question.of(workspace).option_study(workspace.scenario)
        job = workspace.background.find(_JOB, study.inputs())
        if not isinstance(job, OptionsJob):
            job = _start(workspace, study)
    except TrpError as error:
        note(f"The options were not tried: {error}", "error")
        return None
    return job


def pause_options(workspace: Workspace) -> None:
    """Stop watching the study of options, which cancels it unless another tab watches it.

    That frees the cores for another study. It resumes when the options are shown again.
    """
    workspace.background.leave_others(_JOB, ())


def show_running(job: OptionsJob, shown: WhatIf | None) -> None:
    """Show the job's progress, and rerun the page when it has a newer answer than `shown`.

    While a dialog is open, this does nothing.
    """
    if is_dialog_open():  # A redraw could close the list that is being chosen from.
        return
    drawn_at = time.monotonic()

    def redraw() -> None:
        is_due = shown is None or time.monotonic() - drawn_at > _REDRAW_SECONDS
        if job.answer is not shown and is_due:
            st.rerun()

    show_progress(_JOB, job, lambda _: _doing(job), redraw)


def show_stopped(workspace: Workspace, job: OptionsJob) -> None:
    """Say why a job has ended without the whole answer, and offer to go on."""

    def go_on() -> None:
        try:
            _start(workspace, job.study)
        except TrpError as error:
            workspace.message = (str(error), "error")

    for message in job.errors.values():
        note(message, "error")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        action_button("Try again" if job.errors else "Go on", go_on, "go on with the options")
        if not job.errors:
            say("Stopped. What was worked out is kept.", "small")


def _start(workspace: Workspace, study: OptionStudy) -> OptionsJob:
    """Start the study, and wait briefly so that an answer from disk appears without a flicker."""
    job = workspace.background.start(_JOB, study.inputs(), OptionsJob(study))
    job.done.wait(_QUICK_ANSWER_SECONDS)
    return job


def _doing(job: OptionsJob) -> str:
    """Return the text for the progress bar."""
    runs, answer = job.study.runs, job.answer
    has_options = answer is not None and answer.runs_done >= (runs or 0)
    stage = "Planning the sets" if has_options else "Planning each option"
    if runs and job.progress.seconds_left is not None:
        return f"{stage}: {job.progress.words()}"
    return stage

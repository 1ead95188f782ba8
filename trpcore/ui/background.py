"""Background work on a page: starting it, showing its progress, and handing over what it found."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from trpcore.model import TrpError
from trpcore.ui.jobs import Job, JobQueue
from trpcore.ui.live import expect_poll
from trpcore.ui.text import note
from trpcore.ui.widgets import action_button
from trpcore.ui.workspace import current_workspace

T = TypeVar("T")
Tasks = Mapping[str, Callable[[Job[T]], T]]

_POLL_SECONDS = 0.4
_RAREST_POLL_SECONDS = 8.0


def start_job(name: str, inputs: Hashable, tasks: Tasks[T]) -> Job[T] | None:
    """Start the tasks as a background job, replacing the tab's earlier job called `name`.

    `inputs` stands for all that the results depend on, and the job is found again by it. Return the
    job. If the queue is full, show the error and return None.
    """
    try:
        return current_workspace().background.start(name, inputs, Job(tasks))
    except TrpError as error:
        note(str(error), "error")
        return None


def find_job(name: str, inputs: Hashable) -> Job[Any] | None:
    """Return the job with this name and these inputs, or None if none was started.

    If the tab's last job of that name had different inputs, also show a warning to run it again.
    """
    background = current_workspace().background
    job = background.find(name, inputs)
    if background.is_outdated(name):
        note("Something has changed since this was worked out. Run it again.", "warning")
    return job


def answers_for(name: str, inputs: Hashable, tasks: Tasks[T]) -> Mapping[str, T] | None:
    """Start the tasks unless a job with this name and inputs exists, and return `answers_of` it."""
    job = current_workspace().background.find(name, inputs) or start_job(name, inputs, tasks)
    return answers_of(name, inputs, job)


def answers_of(name: str, inputs: Hashable, job: Job[T] | None) -> Mapping[str, T] | None:
    """Return a job's results by task name, or None if it is still running or has no results.

    While the job runs, this shows its progress. Afterwards it shows any errors, and a button to
    rerun a cancelled job, whose results may be incomplete. If `job` is None, so is the result.
    """
    if job is None:
        return None
    if not job.done.wait(0.3):
        show_progress(name, job, lambda _: "Working")
        return None
    show_ending(job)
    if job.cancel.is_set():
        action_button("Run it in full", lambda: start_job(name, inputs, job.tasks), f"again {name}")
    return job.results or None


def show_ending(job: Job[Any]) -> None:
    """Say whether a job that has ended was cancelled, and why any of its tasks failed."""
    if job.cancel.is_set():
        shown = " What you see is the best that was found until then." if job.results else ""
        note(f"Cancelled.{shown}", "warning")
    for message in dict.fromkeys(job.errors.values()):
        note(message, "warning" if job.results else "error")


def show_progress(
    name: str,
    job: Job[Any],
    doing: Callable[[str], str],
    meanwhile: Callable[[], None] | None = None,
) -> None:
    """Show a progress bar and a Cancel button until the job ends, and then rerun the page.

    `doing` turns the running task's name into the bar's text, as Markdown. `meanwhile` is called at
    each refresh of the bar, unless the queue is crowded.

    The button's key is made of `name`, not of the job. Otherwise a click would be dropped if
    another job took this one's place while the click was on its way.
    """
    keep_drawing(partial(_progress, name, job, doing, meanwhile), poll_seconds(job.queue))


def keep_drawing(draw: Callable[[], None], seconds: float) -> None:
    """Draw a part of the page now, and again every so many seconds until the page runs again."""
    workspace = current_workspace()

    def poll() -> None:
        expect_poll(workspace, seconds)
        draw()

    st.fragment(poll, run_every=seconds)()


def poll_seconds(queue: JobQueue) -> float:
    """Return how many seconds a page waits between checks on its job.

    The wait grows with the queue, since each check runs a script, and many visitors at once would
    swamp the server.
    """
    return min(_RAREST_POLL_SECONDS, _POLL_SECONDS * (1 + queue.length / 2))


def _progress(
    name: str, job: Job[Any], doing: Callable[[str], str], meanwhile: Callable[[], None] | None
) -> None:
    """Draw a job's progress, and run the whole page again once the job has ended."""
    job.touch()
    if job.done.is_set():
        st.rerun()
    running, place = job.running, job.queue.place(job)
    words = doing(running) if running else "Starting"
    if place:
        words = f"Waiting for the server: number {place} in the queue"
    if len(job.tasks) > 1:
        words += f" ({len(job.results)} of {len(job.tasks)} done)"
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.progress(job.fraction, words)
        st.button("Cancel", key=f"cancel {name}", on_click=job.queue.cancel, args=(job,))
    # Redrawing a chart costs more than all the rest of this, and a crowd mostly waits.
    if meanwhile and not job.queue.is_crowded:
        meanwhile()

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
    """Start tasks in the place of any earlier job. Return the job, or None if the queue is full."""
    try:
        return current_workspace().background.start(name, inputs, Job(tasks))
    except TrpError as error:
        note(str(error), "error")
        return None


def find_job(name: str, inputs: Hashable) -> Job[Any] | None:
    """Return the job for these inputs. If the page's last one was for others, say so."""
    background = current_workspace().background
    job = background.find(name, inputs)
    if background.is_outdated(name):
        note("Something has changed since this was worked out. Run it again.", "warning")
    return job


def answers_for(name: str, inputs: Hashable, tasks: Tasks[T]) -> Mapping[str, T] | None:
    """Return the tasks' results, starting them if need be. Until they end, show their progress."""
    job = current_workspace().background.find(name, inputs) or start_job(name, inputs, tasks)
    return answers_of(name, inputs, job)


def answers_of(name: str, inputs: Hashable, job: Job[T] | None) -> Mapping[str, T] | None:
    """Return a job's results once it has ended. Until then, show its progress."""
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
    """Show a bar and Cancel until the job ends. `doing` words a task's name, as Markdown.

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
    """Return the seconds between a page's looks at its job.

    They grow with the queue, since every look runs a script, and a class would swamp the server.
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

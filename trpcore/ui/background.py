"""A page's own background work: start it, show its progress, and hand over what it found."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from trpcore.model import TrpError
from trpcore.ui.jobs import QUEUE, Job, JobQueue
from trpcore.ui.text import note

T = TypeVar("T")

_POLL_SECONDS, _RAREST_POLL_SECONDS = 0.4, 3.0
_CROWD_JOBS = 3


@dataclass(frozen=True)
class BackgroundTask(Generic[T]):
    """Holds one job in a tab's session. `inputs` is whatever its answer depends on."""

    name: str

    def start(self, inputs: Hashable, tasks: Mapping[str, Callable[[Job[T]], T]]) -> None:
        if held := st.session_state.pop(self._key, None):
            QUEUE.cancel(held[1])
        try:
            st.session_state[self._key] = (inputs, QUEUE.submit(Job(tasks)), tasks)
        except TrpError as error:
            note(str(error), "error")

    def holds(self, inputs: Hashable) -> bool:
        """Whether a job was started for these inputs."""
        return self._key in st.session_state and st.session_state[self._key][0] == inputs

    def answers(
        self, inputs: Hashable, meanwhile: Callable[[], None] | None = None
    ) -> Mapping[str, T] | None:
        """The tasks' results once the job has ended. Until then, this shows how it stands."""
        if self._key not in st.session_state:
            return None
        _, job, tasks = st.session_state[self._key]
        if not self.holds(inputs):
            QUEUE.cancel(job)
            note("Something has changed since this was worked out. Run it again.", "warning")
            return None
        if not job.done.wait(0.3):
            show_progress(self.name, job, lambda _: "Working", meanwhile)
            return None
        show_ending(job)
        if job.cancel.is_set():
            st.button(
                "Run it in full", f"again {self.name}", on_click=self.start, args=(inputs, tasks)
            )
        return job.results or None

    @property
    def cancelled(self) -> bool:
        """Whether the job that is held was cut short."""
        return self._key in st.session_state and st.session_state[self._key][1].cancel.is_set()

    @property
    def _key(self) -> str:
        return f"job {self.name}"


def show_ending(job: Job[Any]) -> None:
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
    queue: JobQueue = QUEUE,
) -> None:
    """A bar and Cancel, until the job ends. `doing` words a task's name, as Markdown.

    The button goes by `name`, not by the job: a click that was on its way while another job took
    this one's place would else be dropped.
    """
    # Pages ask less often in a crowd, or answering them would take the solvers' time.
    seconds = min(_RAREST_POLL_SECONDS, _POLL_SECONDS * (1 + queue.length / 2))
    st.fragment(_progress, run_every=seconds)(name, job, doing, meanwhile, queue)


def _progress(
    name: str,
    job: Job[Any],
    doing: Callable[[str], str],
    meanwhile: Callable[[], None] | None,
    queue: JobQueue,
) -> None:
    job.touch()
    if job.done.is_set():
        st.rerun()
    running, place = job.running, queue.place(job)
    words = doing(running) if running else "Starting"
    if place:
        words = f"Waiting for the server: number {place} in the queue"
    if len(job.names) > 1:
        words += f" ({len(job.results)} of {len(job.names)} done)"
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.progress(job.fraction, words)
        st.button("Cancel", key=f"cancel {name}", on_click=queue.cancel, args=(job,))
    # Redrawing a chart costs more than all the rest of this, and a crowd mostly waits.
    if meanwhile and queue.length < _CROWD_JOBS:
        meanwhile()

"""Jobs, and the queue whose threads run them.

One queue serves the whole server. A job is a list of tasks, and goes to the back of the queue after
each, so that everybody's quick answers come before anybody's slow ones are finished.
"""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar

import loky

from trpcore.model import TrpError

T = TypeVar("T")

MAX_JOBS_WAITING = 400  # A visit to Compare starts five, and a class comes at once.
CROWD_JOBS = 3  # With this many jobs waiting, a queue counts as crowded.
ABANDONED_AFTER_SECONDS = 120  # A browser wakes a tab in the background about once a minute.


class Job(Generic[T]):
    """Named tasks that run one after the other.

    Each task is given the job, so that it can `report` its progress and look at `cancel`. What it
    returns goes into `results`, and the message of what it raises into `errors`.
    """

    def __init__(self, tasks: Mapping[str, Callable[["Job[T]"], T]]) -> None:
        self.tasks = tasks
        # Replaced, never changed, so that a page can read them while a worker goes on.
        self.results: Mapping[str, T] = {}
        self.errors: Mapping[str, str] = {}
        self.running: str | None = None
        self.task_fraction = 0.0
        self.cancel = threading.Event()
        self.done = threading.Event()
        self.withdrawn = False
        """Whether it was ended because its answer is no longer wanted."""
        self._tasks_left = deque(tasks.items())
        self.touch()

    @property
    def queue(self) -> "JobQueue":
        """The queue on which jobs of this kind run."""
        return QUEUE

    @property
    def fraction(self) -> float:
        """How much of the whole job is done, from 0 to 1."""
        finished = len(self.results) + len(self.errors)
        return min(1.0, (finished + self.task_fraction) / max(1, len(self.tasks)))

    @property
    def unseen_seconds(self) -> float:
        """The time since a page last asked about this job."""
        return time.monotonic() - self._seen

    def touch(self) -> None:
        """Record that a page still waits for this job, so that it is not cancelled as abandoned."""
        self._seen = time.monotonic()

    def report(self, fraction: float) -> None:
        """Note how far the running task is, and cancel the job if nobody waits for it any more."""
        self.task_fraction = fraction
        if self.unseen_seconds > ABANDONED_AFTER_SECONDS:
            self.cancel.set()

    def run_next(self) -> None:
        """Run the next task, and finish the job if it was the last or the job is cancelled."""
        self.report(0.0)
        if self._tasks_left and not self.cancel.is_set():
            self._run(*self._tasks_left.popleft())
        if not self._tasks_left or self.cancel.is_set():
            self.finish()

    def withdraw(self) -> None:
        """Cancel the job because its answer is no longer wanted."""
        if not self.done.is_set():
            self.withdrawn = True
            self.queue.cancel(self)

    def on_done(self) -> None:
        """Do nothing. A subclass saves what it found here, when the job has ended."""

    def finish(self) -> None:
        """End the job. `on_done` goes first, so its results are saved before a page shows them."""
        try:
            self.on_done()
        except Exception:  # As with a task, the worker has to live on.
            logging.getLogger(__name__).exception("A job's on_done failed")
        self.done.set()

    def _run(self, name: str, task: Callable[["Job[T]"], T]) -> None:
        """Run one task, and keep its result in `results` or its error's message in `errors`."""
        self.running = name
        try:
            self.results = {**self.results, name: task(self)}
        except TrpError as error:
            self.errors = {**self.errors, name: str(error)}
        except Exception as error:  # A bug in one task must not take a worker from everybody.
            logging.getLogger(__name__).exception("Task %s failed", name)
            self.errors = {**self.errors, name: f"This is a fault in TRP Planner: {error!r}"}
        self.running, self.task_fraction = None, 0.0


class JobQueue:
    """Runs jobs on a fixed number of threads, one task at a time and in turn."""

    def __init__(self, workers: int) -> None:
        self._waiting: deque[Job[Any]] = deque()
        self._changed = threading.Condition()
        for _ in range(workers):
            threading.Thread(target=self._work, name="trp-job", daemon=True).start()

    def submit(self, job: Job[T]) -> Job[T]:
        """Queue a job, and return it. Raises `TrpError` if the queue is full."""
        with self._changed:
            if len(self._waiting) >= MAX_JOBS_WAITING:
                raise TrpError("The server's queue is full. Try again in a minute.")
            self._waiting.append(job)
            self._changed.notify()
        return job

    def cancel(self, job: Job[Any]) -> None:
        """End the job now if it waits, or as soon as its running task notices."""
        job.cancel.set()
        with self._changed:
            if job not in self._waiting:
                return
            self._waiting.remove(job)
        job.finish()

    @property
    def length(self) -> int:
        """How many jobs are waiting. Those with a task running do not count."""
        return len(self._waiting)

    @property
    def is_crowded(self) -> bool:
        """Whether so many jobs are waiting that pages should redraw as little as they can."""
        return self.length >= CROWD_JOBS

    def place(self, job: Job[Any]) -> int | None:
        """Return 1 for the next job to run, and so on, or None if the job is not waiting."""
        with self._changed:
            return self._waiting.index(job) + 1 if job in self._waiting else None

    def _work(self) -> None:
        """Run tasks for ever in a worker thread, putting each unfinished job back in the queue."""
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting)
                job = self._waiting.popleft()
            job.run_next()
            if not job.done.is_set():
                with self._changed:
                    self._waiting.append(job)


QUEUE = JobQueue(workers=max(2, loky.cpu_count() // 2))

"""Runs a study on this machine's cores or on a Dask cluster. Both give the same numbers."""

import logging
import os
import pickle
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain, islice
from multiprocessing import resource_tracker
from typing import Any, Generic, TypeVar

from trpcore.model import InputError, TrpError
from trpcore.studies.log import RunLog
from trpcore.studies.study import RunRecord, Study

_MAX_RUNS_IN_A_BATCH = 5
_BATCHES_PER_WORKER = 3  # Only so many are queued, so that memory does not grow with the study.
_RECOUNT_SECONDS = 2
_PATIENCE_SECONDS = 60  # How long a cluster may be without a worker.

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Output = TypeVar("Output")

_Backend = tuple[Executor, Callable[[], int]]
"""An executor, and a function that returns how many workers it has now."""


@dataclass(frozen=True)
class StudyProgress:
    """How many of a study's runs are done, and about how long the others will take."""

    done: int
    runs: int
    seconds_left: float | None = None
    stage: str = ""
    """The name of the current stage. If it is given, it is shown in place of the counts."""

    def of_the_first(self, runs: int) -> "StudyProgress":
        """Return this progress rescaled to a study of only `runs` runs, with its time left."""
        done = min(self.done, runs)
        seconds = self.seconds_left
        if seconds:
            seconds = seconds * (runs - done) / (self.runs - done)
        return StudyProgress(done, runs, seconds)

    def words(self) -> str:
        """Return the text for a progress bar."""
        if self.stage:
            return self.stage
        done = f"{self.done:,} of {self.runs:,} runs done"
        if (seconds := self.seconds_left) is None:
            return done if self.done else "Waiting for the first runs"
        left = f"{seconds / 60:,.0f} min" if seconds > 90 else f"{seconds:.0f} s"
        return f"{done}, about {left} left"


def execute(
    log: RunLog,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[StudyProgress], None] = lambda _: None,
    cancel: threading.Event | None = None,
) -> None:
    """Add the runs that the log lacks, until all are there or `cancel` is set."""
    to_do = log.to_do()
    runs = log.study.runs
    left = len(to_do)
    pace = Pace()
    with WorkerPool(log.study, left, workers, scheduler) as pool:
        if not to_do:
            return
        size = max(1, min(_MAX_RUNS_IN_A_BATCH, left // (50 * pool.size())))
        batches = (to_do[i : i + size] for i in range(0, len(to_do), size))
        for finished in pool.run_tasks(_run_batch, batches, cancel or threading.Event()):
            for record in chain.from_iterable(finished):
                log.add(record)
                left -= 1
            seconds_left = pace.seconds_for(left) if left < len(to_do) else None
            progress(StudyProgress(runs - left, runs, seconds_left))


class WorkerPool(ExitStack, Generic[Shared]):
    """Worker processes that each hold a copy of `shared`. They start at first use and end on exit.

    Args:
        shared: What every task needs. It is pickled once.
        most: The most workers that are worth starting on this machine.
        workers: How many to start on this machine. By default, one for each core.
        scheduler: The address of a Dask scheduler, whose workers are used instead.
    """

    def __init__(
        self, shared: Shared, most: int, workers: int | None = None, scheduler: str | None = None
    ) -> None:
        if workers and scheduler:
            raise InputError(
                "a cluster has its own workers. Give --workers or --scheduler, not both."
            )
        super().__init__()
        self._shared = shared
        self._unopened = _cluster_pool(scheduler) if scheduler else _local_pool(workers, most)

    @cached_property
    def _backend(self) -> _Backend:
        """The executor and its count of workers. The first use starts them."""
        return self.enter_context(self._unopened)

    @cached_property
    def _payload(self) -> bytes:
        """The shared object, pickled."""
        return pickle.dumps(self._shared)

    def size(self) -> int:
        """Return how many workers there are now."""
        _, count_workers = self._backend
        return count_workers()

    def run_tasks(
        self, work: Callable[[Shared, Task], Output], tasks: Iterable[Task], cancel: threading.Event
    ) -> Iterator[list[Output]]:
        """Call `work(shared, task)` for each task in the workers, and yield lists of results.

        A list comes at least five times a second, and is empty if no task has finished, so that the
        caller can show progress. The results are in no particular order.
        """
        waiting = iter(tasks)
        running: set[Future[Output]] = set()
        while not cancel.is_set():
            room = max(0, _BATCHES_PER_WORKER * self.size() - len(running))
            executor, _ = self._backend
            for task in islice(waiting, room):
                running.add(executor.submit(_run, work, self._payload, task))
            if not running:
                return
            finished, running = wait(running, 0.2, FIRST_COMPLETED)
            yield [future.result() for future in finished]


class Pace:
    """Estimates the time left. It measures from its first call, to leave out the workers' start."""

    _first: tuple[float, int] | None = None

    def seconds_for(self, left: int) -> float | None:
        """Return the seconds that `left` more runs will take, or None if that is not yet known."""
        if self._first is None:
            self._first = (time.monotonic(), left)
        since, left_then = self._first
        done = left_then - left
        return (time.monotonic() - since) / done * left if done else None


def _run_batch(study: Study, batch: Sequence[int]) -> list[RunRecord]:
    return [study.record(number) for number in batch]


def _run(work: Callable[[Any, Task], Output], payload: bytes, task: Task) -> Output:
    """Call `work` in a worker, with the shared object that `payload` holds and the task."""
    return work(_unpickled(payload), task)


@lru_cache(maxsize=2)
def _unpickled(payload: bytes) -> Any:
    """Unpickle the shared object once in each worker, so that its caches last between tasks."""
    return pickle.loads(payload)


@contextmanager
def _local_pool(workers: int | None, runs: int) -> Iterator[_Backend]:
    """Yield a pool of at most `runs` processes on this machine, and kill them on exit."""
    # Unlike the standard library's, loky's workers do not run the main script (or page) again.
    import loky

    size = min(runs, workers or loky.cpu_count())
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    pool = loky.ProcessPoolExecutor(
        size, env=one_thread, initializer=_start_worker, initargs=(os.getpid(),)
    )
    try:
        with _interrupts_blocked():
            pool.submit(int)  # Starts the workers.
        yield pool, lambda: size
    except BrokenExecutor:
        raise TrpError(
            "A worker process was ended, perhaps for lack of memory. The finished runs are kept: "
            "start the study again, with fewer workers, to go on."
        ) from None
    finally:
        pool.shutdown(kill_workers=True)


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """Block Ctrl-C, so that processes started here ignore it before `_start_worker` has run."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    resource_tracker.ensure_running()  # Starting the tracker later would lift the mask.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(parent: int) -> None:
    """Make this worker ignore Ctrl-C, which the parent handles, and exit if the parent dies."""
    import psutil

    def watch() -> None:
        while psutil.pid_exists(parent):
            time.sleep(1)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster_pool(address: str) -> Iterator[_Backend]:
    """Yield an executor on the Dask cluster at `address`. Its errors become a `TrpError`."""
    try:
        from distributed import Client
        from distributed.comm.addressing import get_address_host
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Install it with pip install ".[cluster]".'
        ) from None
    # Dask logs a traceback for a lost scheduler. The errors below explain that better.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        get_address_host(address)  # A client with a bad address cannot even be closed.
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f'no Dask scheduler answers at "{address}". Start one, and give the address that it '
            "prints, as in tcp://127.0.0.1:8786."
        ) from None
    with client:
        try:
            # The scheduler gives a lost worker's tasks to another by itself.
            yield client.get_executor(pure=False), _ThreadCounter(client.nthreads)
        except Exception as error:
            if isinstance(error, TrpError):
                raise
            raise TrpError(
                f"The cluster failed with {error!r}. The finished runs are kept. Check that its "
                "scheduler and workers run and have TRP Planner, and start the study again."
            ) from error


class _ThreadCounter:
    """Counts a cluster's threads every few seconds, because workers come and go.

    A call returns at least 1, and raises a `TrpError` once there has been no worker for a minute.
    """

    def __init__(self, threads: Callable[[], Mapping[str, int]]) -> None:
        self._threads = threads
        self._count = 0
        self._counted = self._last_seen = time.monotonic()

    def __call__(self) -> int:
        now = time.monotonic()
        if not self._count or now - self._counted > _RECOUNT_SECONDS:
            self._count = sum(self._threads().values())
            self._counted = now
        if self._count:
            self._last_seen = now
        elif now - self._last_seen > _PATIENCE_SECONDS:
            raise TrpError(
                f"The cluster has had no worker for {_PATIENCE_SECONDS} s. The finished runs are "
                "kept. Start its workers, and then the study again."
            )
        return max(1, self._count)

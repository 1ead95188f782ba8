"""Runs a study on this machine's cores or on a Dask cluster. The numbers are the same."""

import os
import pickle
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from trpcore.model import InputError, TrpError
from trpcore.studies.log import RunLog
from trpcore.studies.study import Record, Study

_MOST_RUNS_IN_A_BATCH = 5
_BATCHES_PER_WORKER = 3  # In flight, so that memory does not grow with the study.


@dataclass(frozen=True)
class Standing:
    done: int
    runs: int
    seconds_left: float | None


def execute(
    log: RunLog,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Standing], None] = lambda _: None,
    cancel: threading.Event | None = None,
) -> None:
    """Add the runs that the log lacks, until all are there or `cancel` is set."""
    to_do, cancel = log.to_do(), cancel or threading.Event()
    if not to_do:
        return
    payload, runs, done, first = pickle.dumps(log.study), log.study.runs, 0, None
    with _cluster(scheduler) if scheduler else _cores(workers) as (executor, width):
        size = max(1, min(_MOST_RUNS_IN_A_BATCH, len(to_do) // (50 * width)))
        batches = (to_do[i : i + size] for i in range(0, len(to_do), size))
        flying: set[Future[list[Record]]] = set()
        while not cancel.is_set():
            room = _BATCHES_PER_WORKER * width - len(flying)
            flying |= {executor.submit(_run, payload, batch) for batch in islice(batches, room)}
            if not flying:
                break
            landed, flying = wait(flying, 0.2, FIRST_COMPLETED)
            for record in (record for future in landed for record in future.result()):
                log.add(record)
                done += 1
            # The pace is taken from the first result on, which leaves out the workers' start.
            first = first or ((time.monotonic(), done) if done else None)
            pace = (
                (time.monotonic() - first[0]) / (done - first[1])
                if first and done > first[1]
                else None
            )
            left = len(to_do) - done
            progress(Standing(runs - left, runs, None if pace is None else pace * left))


def _run(payload: bytes, batch: Sequence[int]) -> list[Record]:
    return [_study(payload).record(number) for number in batch]


@lru_cache(maxsize=2)
def _study(payload: bytes) -> Study:
    """Unpickled once in each worker, so that what the study caches lasts."""
    study: Study = pickle.loads(payload)
    return study


@contextmanager
def _cores(workers: int | None) -> Iterator[tuple[Executor, int]]:
    # Unlike the standard library's, loky's workers do not run the main script (or page) again.
    import loky

    width = workers or loky.cpu_count()
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    pool = loky.ProcessPoolExecutor(
        width, env=one_thread, initializer=_serve, initargs=(os.getpid(),)
    )
    try:
        yield pool, width
    except BrokenExecutor:
        raise TrpError(
            "A worker process was ended, perhaps for lack of memory. The finished runs are kept: "
            "start the study again, with fewer workers, to go on."
        ) from None
    finally:
        pool.shutdown(kill_workers=True)


def _serve(parent: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    import psutil

    def watch() -> None:
        while psutil.pid_exists(parent):
            time.sleep(1)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Install it with pip install ".[cluster]".'
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f'no Dask scheduler answers at "{address}". Start one, and give the address that it '
            "prints, as in tcp://127.0.0.1:8786."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
            # The scheduler gives a lost worker's tasks to another by itself.
            yield client.get_executor(pure=False), sum(client.nthreads().values())
        except Exception as error:
            if isinstance(error, TrpError):
                raise
            raise TrpError(
                f"The cluster failed ({type(error).__name__}: {error}). The finished runs are "
                "kept. Check that its workers run and have TRP Planner, and start the study again."
            ) from error

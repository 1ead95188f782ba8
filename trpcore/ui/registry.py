"""The one registry of background work, by visitor, name and inputs.

A job that is in it outlives reruns, page switches and refreshes, and all of a visitor's tabs share
it. Its inputs are whatever its answer depends on, so no page is given an answer to other inputs.
"""

import threading
from collections import OrderedDict
from collections.abc import Collection, Hashable
from typing import Any, NamedTuple, TypeVar
from weakref import WeakSet

from trpcore.ui.jobs import Job

JobT = TypeVar("JobT", bound=Job[Any])

MAX_ENDED_JOBS = 100
"""How many are kept for all visitors together. A tab also holds on to the jobs that it shows."""
MAX_ENDED_JOBS_OF_ONE_NAME = 3


class _Key(NamedTuple):
    visitor: Hashable
    name: str
    inputs: Hashable


_JOBS: OrderedDict[_Key, Job[Any]] = OrderedDict()
"""Every registered job, the most recently used last."""
_TABS: "WeakSet[Background]" = WeakSet()
_LOCK = threading.RLock()


class Background:
    """One tab's access to its visitor's jobs. Under each name, it watches one job at a time.

    A job that is still running is cancelled once no tab watches it.
    """

    def __init__(self, visitor: Hashable) -> None:
        self._visitor = visitor
        self._watched: dict[str, tuple[_Key, Job[Any]]] = {}
        self._outdated: set[str] = set()
        with _LOCK:
            _TABS.add(self)

    def find(self, name: str, inputs: Hashable) -> Job[Any] | None:
        """Return the job for these inputs, running or ended, or None if none was started."""
        key = _Key(self._visitor, name, inputs)
        with _LOCK:
            watched_key, watched_job = self._watched.get(name, (None, None))
            job = _JOBS.get(key) or (watched_job if watched_key == key else None)
            if job is not watched_job:
                self._stop_watching(name)
            if job:
                self._watch(key, job)
            return job

    def start(self, name: str, inputs: Hashable, job: JobT) -> JobT:
        """Queue a job in the place of any for these inputs. Raises `TrpError` on a full queue."""
        key = _Key(self._visitor, name, inputs)
        with _LOCK:
            self._stop_watching(name)
            if replaced := _JOBS.pop(key, None):
                replaced.withdraw()
            job.queue.submit(job)
            self._watch(key, job)
        return job

    def add_ended(
        self, name: str, inputs: Hashable, job: Job[Any], *, replace: bool = False
    ) -> None:
        """Register a job that has ended.

        An existing job with the same name and inputs is kept instead, unless `replace` is set.
        """
        key = _Key(self._visitor, name, inputs)
        with _LOCK:
            if replace or key not in _JOBS:
                _JOBS[key] = job
                _forget_old_jobs(key)

    def is_outdated(self, name: str) -> bool:
        """Return whether this tab had a job of that name, and has none for the present inputs."""
        return name in self._outdated

    def leave_all(self) -> None:
        """Stop watching every job, as when the tab turns to another scenario."""
        with _LOCK:
            for name in list(self._watched):
                self._stop_watching(name)
            self._outdated.clear()

    def leave_others(self, prefix: str, wanted: Collection[str]) -> None:
        """Stop watching the jobs whose names begin with `prefix`, but for those that are wanted."""
        with _LOCK:
            for name in list(self._watched):
                if name.startswith(prefix) and name not in wanted:
                    self._stop_watching(name)

    def _watch(self, key: _Key, job: Job[Any]) -> None:
        """Register a job as the most recently used, and watch it under its name in this tab."""
        self._watched[key.name] = key, job
        self._outdated.discard(key.name)
        _JOBS[key] = job
        _JOBS.move_to_end(key)
        _forget_old_jobs(key)

    def _stop_watching(self, name: str) -> None:
        """Stop watching the job of this name, and withdraw it if no tab waits for its end."""
        if name not in self._watched:
            return
        key, job = self._watched.pop(name)
        self._outdated.add(name)
        if job.done.is_set() or any(tab._watched.get(name) == (key, job) for tab in _TABS):
            return
        if _JOBS.get(key) is job:
            del _JOBS[key]
        job.withdraw()


def _forget_old_jobs(newest: _Key) -> None:
    """Drop the oldest ended jobs beyond the limits, overall and for the newest job's name."""
    ended = [key for key, job in _JOBS.items() if job.done.is_set()]
    alike = [key for key in ended if (key.visitor, key.name) == (newest.visitor, newest.name)]
    for key in {*ended[:-MAX_ENDED_JOBS], *alike[:-MAX_ENDED_JOBS_OF_ONE_NAME]}:
        del _JOBS[key]

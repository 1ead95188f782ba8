"""Runs the comparison of solvers from which every page takes its plans, and keeps its result."""

from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from threading import RLock

from trpcore.analysis.compare import Comparison
from trpcore.figures.improvement import Curve
from trpcore.model import Result, Scenario
from trpcore.store.access import Access
from trpcore.ui.registry import Background
from trpcore.ui.solving import ComparisonJob

_JOB_NAME = "comparison"


class Comparisons:
    """One tab's comparisons of solvers on one revision of a scenario.

    After an edit the tab has a new one, so read `Workspace.comparisons` each time.

    Args:
        key: The key under which the scenario and its last comparison are saved.
        scenario: The revision.
        access: What the tab's browser may see and change.
        background: The visitor's background jobs.
        lock: The lock that the tab holds while a command runs.
    """

    def __init__(
        self, key: str, scenario: Scenario, access: Access, background: Background, lock: RLock
    ) -> None:
        self.key = key
        self.scenario = scenario
        self._access = access
        self._background = background
        self._lock = lock
        self._last_read: tuple[Comparison, Comparison] | None = None
        """A job's comparison and what `finished` made of it, which caches its forecasts."""

    @property
    def job(self) -> ComparisonJob | None:
        """The job that compares solvers on the scenario, running or ended, if there is one."""
        job = self._background.find(_JOB_NAME, self._inputs(self.scenario))
        return job if isinstance(job, ComparisonJob) else None

    @property
    def finished(self) -> Comparison | None:
        """The finished comparison, with the current plan included.

        It is None if there is no job, or the job is still running, or it found no plan.
        """
        job = self.job
        if not (job and job.done.is_set() and job.comparison and job.comparison.has_plans):
            return None
        found = job.comparison
        if self._last_read is None or self._last_read[0] is not found:
            self._last_read = found, found.for_scenario(self.scenario)
        return self._last_read[1]

    def start(self, solvers: Sequence[str], time_limit: float, seed: int = 0) -> None:
        """Start comparing solvers, and save what they find. Raises `TrpError` on a full queue."""
        save = partial(self._access.save_comparison, self.key)
        job = ComparisonJob(self.scenario, solvers, time_limit, seed, save)
        with self._lock:
            self._background.start(_JOB_NAME, self._inputs(self.scenario), job)

    def add_plans(
        self, plans: Mapping[str, Result], curves: Mapping[str, Curve], time_limit: float, seed: int
    ) -> None:
        """Replace the solvers' plans in the finished comparison, and save it for all pages.

        See `ComparisonJob.with_plans` for what is kept. Without a finished job, this does nothing.
        """
        with self._lock:
            job = self.job
            if job is None or not job.done.is_set():
                return
            if saved := job.with_plans(plans, curves, time_limit, seed):
                ended = ComparisonJob.ended(saved)
                inputs = self._inputs(self.scenario)
                self._background.add_ended(_JOB_NAME, inputs, ended, replace=True)
                self._access.save_comparison(self.key, saved)

    def load_saved(self) -> None:
        """Register the store's last comparison as a job that has ended, so that it is not rerun.

        Raises `TrpError` if it cannot be read.
        """
        if saved := self._access.comparison(self.key):
            inputs = self._inputs(saved.comparison.asked)
            self._background.add_ended(_JOB_NAME, inputs, ComparisonJob.ended(saved))

    def _inputs(self, scenario: Scenario) -> Hashable:
        """Return what a comparison depends on, under which its job is registered."""
        return self.key, scenario.fingerprint

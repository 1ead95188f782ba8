"""The background jobs that run solvers on a scenario."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from trpcore.analysis.compare import Comparison, compare_in_turns
from trpcore.analysis.reach import plannable
from trpcore.figures.improvement import Curve, extended
from trpcore.model import Result, Scenario
from trpcore.solvers import RULES_OF_THUMB, Progress, solve
from trpcore.store.results import SavedComparison
from trpcore.ui.jobs import QUEUE, Job, JobQueue

RULES_TASK = "the rules of thumb"

# A MILP mostly takes its whole time limit. In a queue of their own, a class's MILPs delay no one.
_MILP_QUEUE = JobQueue(workers=1)


class SolverJob(Job[Result]):
    """Runs one solver. Its plan is among the `results` under the solver's name.

    Attributes:
        curve: How the plan and the bound improved. It stays empty for a rule of thumb.
        made_at: When the job was made, by `time.monotonic`.
    """

    def __init__(self, scenario: Scenario, solver: str, time_limit: float, seed: int) -> None:
        self.curve: Curve = ()
        self.made_at = time.monotonic()
        # Under the strict objective no single number falls as a plan improves, so it has no curve.
        self._has_curve = scenario.objective == "weighted" and solver not in RULES_OF_THUMB

        def task(job: Job[Result]) -> Result:
            return solve(
                scenario,
                solver,
                time_limit=time_limit,
                seed=seed,
                progress=self._report,
                cancel=job.cancel,
            )

        super().__init__({solver: task})

    @property
    def queue(self) -> JobQueue:
        return _MILP_QUEUE if "milp" in self.tasks else QUEUE

    def _report(self, progress: Progress) -> None:
        """Pass on the solver's progress, and add it to `curve`."""
        self.report(progress.fraction)
        if self._has_curve:
            self.curve = extended(self.curve, progress)


class ComparisonJob(Job[None]):
    """Runs the rules of thumb and then each solver as a task, so that other visitors get turns.

    Attributes:
        searches: The solvers other than the rules of thumb.
        comparison: What has been found so far.
        curves: How each solver improved. The keys are fixed, so a page can read while it runs.
    """

    def __init__(
        self,
        scenario: Scenario,
        solvers: Sequence[str],
        time_limit: float,
        seed: int,
        save: Callable[[SavedComparison], None] | None = None,
    ) -> None:
        """`save` is given the plans when the job ends, unless it was withdrawn."""
        self.solvers, self.time_limit, self.seed = tuple(dict.fromkeys(solvers)), time_limit, seed
        self.searches = [name for name in self.solvers if name not in RULES_OF_THUMB]
        self.comparison: Comparison | None = None
        self.curves: dict[str, Curve] = {}
        if scenario.objective == "weighted":  # The strict objective has no curve.
            self.curves = dict.fromkeys(self.searches, ())
        self._save = save
        self._turns = self._compare(scenario)
        super().__init__(dict.fromkeys([RULES_TASK, *self.searches], self._take_turn))

    @classmethod
    def ended(cls, saved: SavedComparison) -> "ComparisonJob":
        """Return a job that has ended with a comparison from the store."""
        job = cls(saved.comparison.asked, saved.solvers, saved.time_limit, saved.seed)
        job.comparison, job.curves, job.errors = saved.comparison, dict(saved.curves), saved.errors
        if saved.cancelled:
            job.cancel.set()
        job.finish()
        return job

    def with_plans(
        self, plans: Mapping[str, Result], curves: Mapping[str, Curve], time_limit: float, seed: int
    ) -> SavedComparison | None:
        """Return a copy of this ended job's comparison in which `plans` replace the solvers' plans.

        Auto's plan is kept unless `plans` has one, since it may beat a current plan that was
        chosen. The result is None if nothing would change, or if the job was cancelled or has no
        comparison.
        """
        found = self.comparison
        if found is None or self.cancel.is_set():
            return None
        results = dict(plans)
        if "auto" in found.results:
            results.setdefault("auto", found.results["auto"])
        if results == dict(found.results):
            return None
        kept = {
            name: curve for name, curve in (self.curves | dict(curves)).items() if name in results
        }
        comparison = replace(found, results=results)
        return SavedComparison(comparison, tuple(plans), time_limit, seed, kept, self.errors, False)

    def on_done(self) -> None:
        """Hand the comparison to `save`, unless it has no plans or the job was withdrawn."""
        if self._save and self.comparison and self.comparison.has_plans and not self.withdrawn:
            settings = self.solvers, self.time_limit, self.seed
            ending = self.errors, self.cancel.is_set()
            self._save(SavedComparison(self.comparison, *settings, self.curves, *ending))

    def _compare(self, scenario: Scenario) -> Iterator[Comparison]:
        """Yield the comparison so far after each turn of `compare_in_turns`."""
        limits = (self.time_limit, self.seed)
        yield from compare_in_turns(
            scenario, plannable(scenario), self.solvers, *limits, self._report, self.cancel
        )

    def _take_turn(self, _: Job[None]) -> None:
        """Run the next turn of the comparison, and keep what it yields in `comparison`."""
        self.comparison = next(self._turns, self.comparison)

    def _report(self, solver: str, progress: Progress) -> None:
        """Pass on a solver's progress, and add it to that solver's curve."""
        self.report(progress.fraction)
        if solver in self.curves:
            self.curves[solver] = extended(self.curves[solver], progress)

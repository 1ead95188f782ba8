"""Several solvers on one scenario, run in the background."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from trpcore.model import Result, Scenario
from trpcore.solvers import BASELINE, Progress, solve, solver_label
from trpcore.ui.jobs import QUEUE, Job


@dataclass(frozen=True)
class Comparison:
    """It keeps the scenario that it solved, so its plans still draw after an edit."""

    scenario: Scenario
    solvers: tuple[str, ...]
    time_limit: float
    seed: int
    job: Job[Result]

    @classmethod
    def start(
        cls, scenario: Scenario, solvers: Sequence[str], time_limit: float, seed: int = 0
    ) -> "Comparison":
        """The baseline always runs, and first: every saving is measured against it."""
        names = tuple(dict.fromkeys([BASELINE, *solvers]))
        tasks = {name: partial(_solve, scenario, name, time_limit, seed) for name in names}
        return cls(scenario, names, time_limit, seed, QUEUE.submit(Job(tasks)))

    @property
    def plans(self) -> dict[str, Result]:
        """The finished plans, by their solvers' labels."""
        return {solver_label(name): result for name, result in self.job.results.items()}

    @property
    def baseline(self) -> Result | None:
        return self.job.results.get(BASELINE)

    @property
    def best(self) -> Result:
        """The least damaging plan; of equals, a proven one."""
        results = self.job.results.values()
        return min(results, key=lambda result: (result.status != "optimal", result.damage.total))

    def is_for(self, scenario: Scenario) -> bool:
        return self.scenario.fingerprint == scenario.fingerprint


def _solve(scenario: Scenario, name: str, time_limit: float, seed: int, job: Job[Result]) -> Result:
    def report(progress: Progress) -> None:
        job.report(progress.fraction)

    return solve(
        scenario, name, time_limit=time_limit, seed=seed, progress=report, cancel=job.cancel
    )

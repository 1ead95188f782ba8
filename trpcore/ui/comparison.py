"""Several solvers on one scenario, run in the background."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from trpcore.formats import scenario_json
from trpcore.model import Result, Scenario, TrpError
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
        cls,
        scenario: Scenario,
        solvers: Sequence[str],
        time_limit: float,
        seed: int,
        on_done: Callable[["Comparison"], None],
    ) -> "Comparison":
        """The baseline always runs, and first: every saving is measured against it."""
        names = tuple(dict.fromkeys([BASELINE, *solvers]))
        tasks = {name: partial(_solve, scenario, name, time_limit, seed) for name in names}
        comparison = cls(scenario, names, time_limit, seed, Job(tasks))
        comparison.job.on_done = partial(on_done, comparison)
        QUEUE.submit(comparison.job)
        return comparison

    def to_json(self) -> str:
        return json.dumps(
            {
                "scenario": json.loads(scenario_json(self.scenario)),
                "solvers": self.solvers,
                "time_limit": self.time_limit,
                "seed": self.seed,
                "results": {name: result.to_dict() for name, result in self.job.results.items()},
                "errors": self.job.errors,
                "cancelled": self.job.cancel.is_set(),
            }
        )

    @classmethod
    def from_json(cls, text: str) -> "Comparison":
        """A comparison that has ended, as `to_json` wrote it."""
        job: Job[Result] = Job({})
        job.finish()
        try:
            data = json.loads(text)
            job.results = {name: Result.from_dict(each) for name, each in data["results"].items()}
            job.errors = data["errors"]
            if data["cancelled"]:
                job.cancel.set()
            scenario = Scenario.from_dict(data["scenario"])
            return cls(scenario, tuple(data["solvers"]), data["time_limit"], data["seed"], job)
        except (KeyError, TypeError, ValueError) as error:
            raise TrpError("they are damaged. Solve again.") from error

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

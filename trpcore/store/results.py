"""A comparison as the store keeps it."""

import json
import math
from collections.abc import Mapping
from dataclasses import astuple, dataclass, replace
from typing import Any

from trpcore.analysis.compare import Comparison, compare
from trpcore.analysis.reach import plannable
from trpcore.damage import evaluate
from trpcore.formats import scenario_json
from trpcore.model import Result, Scenario, TrpError
from trpcore.solvers import BASELINE, Progress


@dataclass(frozen=True)
class SavedComparison:
    """A comparison that has ended, with the settings that it ran with.

    `curves` tells how each solver improved, and `errors` why any task failed.
    """

    comparison: Comparison
    solvers: tuple[str, ...]
    time_limit: float
    seed: int
    curves: Mapping[str, tuple[Progress, ...]]
    errors: Mapping[str, str]
    cancelled: bool

    def to_json(self) -> str:
        found = self.comparison
        return json.dumps(
            {
                "scenario": json.loads(scenario_json(found.asked)),
                "solvers": self.solvers,
                "time_limit": self.time_limit,
                "seed": self.seed,
                "results": {name: each.to_dict() for name, each in found.results.items()},
                "rules_of_thumb": {name: r.to_dict() for name, r in found.rules_of_thumb.items()},
                "left_out": dict(found.left_out),
                "curves": {name: list(map(astuple, each)) for name, each in self.curves.items()},
                "errors": dict(self.errors),
                "cancelled": self.cancelled,
            }
        )

    @classmethod
    def from_json(cls, text: str) -> "SavedComparison":
        """Read what `to_json` wrote, in this release or in 0.1."""
        try:
            data = json.loads(text)
            curves = {
                name: tuple(Progress(*point) for point in points)
                for name, points in dict(data.get("curves", {})).items()
            }
            comparison = (
                _comparison_from_dict(data) if "rules_of_thumb" in data else _from_0_1(data)
            )
            settings = tuple(data["solvers"]), data["time_limit"], data["seed"]
            return cls(comparison, *settings, curves, data["errors"], data["cancelled"])
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise TrpError("they are damaged. Solve again.") from error


def _results_from_dict(data: Mapping[str, Any]) -> dict[str, Result]:
    return {name: Result.from_dict(each) for name, each in data.items()}


def _comparison_from_dict(data: Mapping[str, Any]) -> Comparison:
    scenario = Scenario.from_dict(data["scenario"])
    found = _results_from_dict(data["results"]), _results_from_dict(data["rules_of_thumb"])
    return Comparison(scenario, plannable(scenario), *found, data["left_out"])


def _from_0_1(data: Mapping[str, Any]) -> Comparison:
    """Return a comparison that release 0.1 saved, with its figures worked out anew.

    Its plans ran from hour 0 whatever the progress. It lacked some figures, and three of the rules
    of thumb.
    """
    results, scenario = _results_from_dict(data["results"]), Scenario.from_dict(data["scenario"])
    rules = compare(scenario.replace(dispatch=None), [BASELINE], plan_the_rest=True)
    for name, old in results.items():
        new = evaluate(rules.scenario, old.routes)
        if math.isclose(new.damage.total, old.damage.total):  # The old proof then still holds.
            new = replace(new, status=old.status, lower_bound=old.lower_bound)
        results[name] = replace(new, solver=old.solver, solve_seconds=old.solve_seconds)
    return replace(rules, results=results)

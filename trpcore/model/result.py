"""Plans, their scored results, and the rule that decides which of two results is better."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, astuple, dataclass, field, fields, replace
from functools import cmp_to_key
from html import escape
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from trpcore.model.arguments import expect
from trpcore.model.words import amount, count

if TYPE_CHECKING:
    import pandas as pd

Plan = Mapping[str, Sequence[str]]
"""A plan maps each crew's id to the ids of the failures that it repairs, in order."""

Status = Literal["optimal", "feasible"]

Objective = Literal["weighted", "strict"]

TIE = 1e-9
"""Two figures count as equal if their relative difference is at most this."""


@dataclass(frozen=True)
class Damage:
    """The downtime that a plan causes. Each figure sums over time what is down.

    Attributes:
        total: The weighted sum that solvers minimise. It has no unit.
        dvn: Disconnected VNs, each counted `priority` times, in VN-hours.
        fvl: Failed virtual links, each counted its VN's `priority` times, in link-hours.
        fpl: Physical links that are down, in link-hours.
        vn_hours: Disconnected VNs, each counted once, in VN-hours.
        subscriber_hours: Subscribers cut off, in subscriber-hours.
        late_cost: The SLA penalties of VNs that are disconnected after they are due, in money.
    """

    total: float
    dvn: float
    fvl: float
    fpl: float
    vn_hours: float = field(default=0.0, compare=False)
    subscriber_hours: float = field(default=0.0, compare=False)
    late_cost: float = field(default=0.0, compare=False)

    def __add__(self, other: "Damage") -> "Damage":
        return Damage(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    def __sub__(self, other: "Damage") -> "Damage":
        return Damage(
            *(max(0.0, a - b) for a, b in zip(astuple(self), astuple(other), strict=True))
        )


@dataclass(frozen=True)
class Step:
    """One job of a plan: the crew sets off, arrives, and finishes the repair.

    Attributes:
        crew: The crew's id.
        failure: The id of the failure that it repairs.
        depart_hours: When the crew sets off for the site, in hours since the disaster.
        arrive_hours: When it reaches the site, where it may have to wait.
        finish_hours: When the repair ends.
    """

    crew: str
    failure: str
    depart_hours: float
    arrive_hours: float
    finish_hours: float


@dataclass(frozen=True, repr=False)
class Result:
    """A plan with its damage. While repairs are followed, it covers the whole event.

    Attributes:
        solver: The solver's name, or "manual" for a plan that was only evaluated.
        status: "optimal" if the plan is proven to be the best, otherwise "feasible".
        damage: The damage of the plan, figure by figure.
        makespan_hours: The hour at which the last repair ends.
        lower_bound: A total that no plan gets below, or None if none is known.
        solve_seconds: The solver's time, without start-up and compilation.
        routes: For each crew's id, its failures' ids in order.
        steps: Each job's crew, failure and hours, in order of finishing.
        so_far: The part of `damage` that is past, or None unless repairs are being followed.
        objective: How the scenario ranks plans: "weighted" or "strict".
        solved_for: The fingerprint of the scenario for which the proof or the bound holds.
    """

    solver: str
    status: Status
    damage: Damage
    makespan_hours: float
    lower_bound: float | None
    solve_seconds: float
    routes: Mapping[str, tuple[str, ...]]
    steps: tuple[Step, ...]
    so_far: Damage | None = None
    objective: Objective = "weighted"
    solved_for: str | None = field(default=None, compare=False)

    @property
    def to_come(self) -> Damage:
        """The part of `damage` that a plan can still change."""
        return self.damage - self.so_far if self.so_far else self.damage

    @property
    def gap(self) -> float | None:
        """The most that a better plan could save, as a share of the total still to come.

        It is 0 for a plan that is proven optimal, and None if no lower bound is known.
        """
        if self.status == "optimal":
            return 0.0
        if self.lower_bound is None:
            return None
        unproven = max(0.0, self.damage.total - self.lower_bound)
        return min(1.0, unproven / self.to_come.total) if self.to_come.total else 0.0

    @property
    def finish_hours(self) -> dict[str, float]:
        """When each failure is repaired, by its id."""
        return {step.failure: step.finish_hours for step in self.steps}

    def saving(self, baseline: "Result") -> float:
        """Return the share of `baseline`'s damage that this plan avoids; negative if it is worse.

        Only damage that is still to come counts. The share is of the weighted total or, under the
        strict objective, of the first figure that differs.

        Args:
            baseline: The result of another plan for the same scenario.

        Raises:
            TypeError: If `baseline` is not a `Result`.
        """
        expect("baseline", baseline, Result, "another plan's Result, such as comparison.baseline")
        return saving(self, baseline).share

    def __repr__(self) -> str:
        return (
            f"<Result of {self.solver}, {self.status}: damage {amount(self.damage.total)}, "
            f"{count(len(self.steps), 'repair')} in {amount(self.makespan_hours)} h>"
        )

    def _repr_html_(self) -> str:
        return f"<p>{escape(repr(self)[1:-1])}</p>{self.to_frame().round(2).to_html(max_rows=30)}"

    def to_frame(self) -> "pd.DataFrame":
        """Return a pandas table with a row for each of `steps`."""
        import pandas as pd  # Slow to import.

        return pd.DataFrame(map(astuple, self.steps), columns=[f.name for f in fields(Step)])

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON data that the command line prints."""
        data = asdict(self) | {
            "routes": {crew: list(route) for crew, route in self.routes.items()},
            "steps": [asdict(step) for step in self.steps],
            "to_come": asdict(self.to_come),
        }
        del data["solved_for"]
        if self.so_far is None:
            del data["so_far"], data["to_come"]
        if self.objective == "weighted":
            del data["objective"]
        return data

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Result":
        """Return the result that `to_dict` gave. Keys that a command has added are ignored."""
        parts: dict[str, Any] = {
            "damage": Damage(**data["damage"]),
            "routes": {crew: tuple(route) for crew, route in data["routes"].items()},
            "steps": tuple(Step(**step) for step in data["steps"]),
            "so_far": Damage(**data["so_far"]) if "so_far" in data else None,
            "objective": data.get("objective", "weighted"),
            "solved_for": None,
        }
        return cls(**{f.name: data[f.name] for f in fields(cls) if f.name not in parts} | parts)


def expect_result(value: object) -> None:
    """Raise a `TypeError` unless the `result` argument of a public function is a `Result`."""
    expect("result", value, Result, "a Result, such as trpcore.solve(scenario) returns")


class Saving(NamedTuple):
    """How a plan differs from a baseline, in the figure of `Damage` that decides between them.

    Attributes:
        figure: The name of that figure.
        before: Its value for the baseline.
        after: Its value for the plan.
    """

    figure: str
    before: float
    after: float

    @property
    def share(self) -> float:
        """The part of the baseline's figure that is avoided: 0 in a tie, negative if worse."""
        if math.isclose(self.before, self.after, rel_tol=TIE):
            return 0.0
        return 1 - self.after / self.before if self.before else -math.inf


def ranked_figures(objective: Objective) -> Sequence[str]:
    """Return the figures of `Damage` that rank plans. A later one only breaks ties."""
    return ("subscriber_hours", "dvn", "fvl", "fpl") if objective == "strict" else ("total",)


def saving_of(objective: Objective, damage: Damage, baseline: Damage) -> Saving:
    """Return the saving in the first ranked figure that differs between two damages.

    If they tie in every figure, the saving names the first figure that is not 0.
    """
    savings = [
        Saving(figure, getattr(baseline, figure), getattr(damage, figure))
        for figure in ranked_figures(objective)
    ]
    for each in savings:
        if each.share:
            return each
    return next((each for each in savings if each.before), savings[-1])


def saving(result: Result, baseline: Result) -> Saving:
    """Return what `result` saves against `baseline`, of the damage that is still to come."""
    return saving_of(result.objective, result.to_come, baseline.to_come)


def rank(objective: Objective, damage: Damage) -> Any:
    """Return a sort key that puts the lesser damage first."""
    return _strict_key(damage) if objective == "strict" else damage.total


@cmp_to_key
def _strict_key(one: Damage, other: Damage) -> int:
    """Compare two damages under the strict objective: -1 if `one` is less, 0 in a tie, else 1."""
    share = saving_of("strict", one, other).share
    if share == 0:
        return 0
    return -1 if share > 0 else 1


def best_of(results: Iterable[Result]) -> Result:
    """Return the result with the least damage.

    A tie goes to the plan that ends soonest, then to a proven one, then to the first.
    """
    best, *others = results
    for other in others:
        if _is_better(other, best):
            best = other
    return best


def _is_better(result: Result, other: Result) -> bool:
    """Return whether `result` has less damage than `other`.

    In a tie, the plan that ends sooner is better. If that ties too, `result` is better only if it
    is proven optimal and `other` is not.
    """
    if less_damage := saving(result, other).share:
        return less_damage > 0
    if less_time := Saving("makespan", other.makespan_hours, result.makespan_hours).share:
        return less_time > 0
    return result.status == "optimal" and other.status != "optimal"


def with_proofs(result: Result, others: Iterable[Result]) -> Result:
    """Return `result` with the best status and lower bound that any of the results gives it.

    All must be results for the same scenario. A plan as good as an optimal one is optimal too.
    """
    known = [result, *others]
    proven = any(each.status == "optimal" and saving(result, each).share >= 0 for each in known)
    bounds = [each.lower_bound for each in known if each.lower_bound is not None]
    if not bounds:
        bound = None
    elif proven:
        bound = result.damage.total
    else:
        bound = min(result.damage.total, max(bounds))
    return replace(result, status="optimal" if proven else "feasible", lower_bound=bound)

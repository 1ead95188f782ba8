"""A plan, and what it costs."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from typing import Any, Literal

from trpcore.model.words import amount, count

Plan = Mapping[str, Sequence[str]]
"""For each crew's id, the ids of the failures that it repairs, in order."""

Status = Literal["optimal", "feasible"]

STRICT_TIE = 1e-9
"""Under the strict objective, figures tie that differ by no more than this share."""


@dataclass(frozen=True)
class Damage:
    """`dvn` in VN-hours, `fvl` and `fpl` in link-hours, and their weighted `total`."""

    total: float
    dvn: float
    fvl: float
    fpl: float


@dataclass(frozen=True)
class Step:
    """One job: the crew sets off, arrives, and finishes the repair."""

    crew: str
    failure: str
    depart_hours: float
    arrive_hours: float
    finish_hours: float


@dataclass(frozen=True, repr=False)
class Result:
    """A scored plan. It is `optimal` only with a proof; `steps` are in order of finishing."""

    solver: str
    status: Status
    damage: Damage
    makespan_hours: float
    lower_bound: float | None
    solve_seconds: float
    routes: Mapping[str, tuple[str, ...]]
    steps: tuple[Step, ...]

    @property
    def gap(self) -> float | None:
        """The share of the total that is not proven unavoidable, if the solver knows a bound."""
        if self.status == "optimal":
            return 0.0
        if self.lower_bound is None:
            return None
        return max(0.0, 1 - self.lower_bound / self.damage.total) if self.damage.total else 0.0

    def saving(self, baseline: "Result") -> float:
        """The share of the baseline's total damage that this plan avoids."""
        return 1 - self.damage.total / baseline.damage.total if baseline.damage.total else 0.0

    def __repr__(self) -> str:
        return (
            f"<Result of {self.solver}, {self.status}: damage {amount(self.damage.total)}, "
            f"{count(len(self.steps), 'repair')} in {amount(self.makespan_hours)} h>"
        )

    def to_dict(self) -> dict[str, Any]:
        """The result as the command line prints it."""
        return asdict(self) | {
            "routes": {crew: list(route) for crew, route in self.routes.items()},
            "steps": [asdict(step) for step in self.steps],
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Result":
        """The inverse of `to_dict`. Keys that a command has added are ignored."""
        parts: dict[str, Any] = {
            "damage": Damage(**data["damage"]),
            "routes": {crew: tuple(route) for crew, route in data["routes"].items()},
            "steps": tuple(Step(**step) for step in data["steps"]),
        }
        return cls(**{field.name: data[field.name] for field in fields(cls)} | parts)

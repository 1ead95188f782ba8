"""What a solver tells the registry about itself."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from trpcore.damage.rules import rules_in
from trpcore.damage.state import state_of
from trpcore.model import InputError, Scenario


@dataclass(frozen=True)
class Option:
    """A number above 0 and under `below` that tunes a solver. Labels show it as `symbol`."""

    name: str
    symbol: str
    whole: bool = False
    below: float = math.inf

    def read(self, given: object) -> float:
        """Return a given value as a number, or raise an `InputError` if it is out of range."""
        try:
            value = float(str(given))
        except ValueError:
            value = math.nan
        if not 0 < value < self.below or (self.whole and not value.is_integer()):
            kind = "a whole number" if self.whole else "a number"
            limit = f" and below {self.below:g}" if self.below < math.inf else ""
            raise InputError(f'{self.name}: "{given}" will not do. Give {kind} above 0{limit}.')
        return int(value) if self.whole else value


KERNEL_RULES = frozenset(
    {"strict", "several_crews", "shifts", "late_sites", "assignments", "progress", "subscribers"}
    | {"later_failures", "optional_jobs", "precedence", "supplies", "reopening_roads", "penalties"}
    | {"overtime"}
)
"""The rules that `cost` and `ranking` follow, and so any solver that scores only through them.

A proof or a bound rests on more than right scores, so each has its own list of rules.
"""

Objection = Callable[[Scenario], str | None]
"""Why a solver cannot take a scenario, as the rest of a sentence that starts with its name."""


@dataclass(frozen=True)
class Solver:
    """A solver's entry in `SOLVERS`.

    Attributes:
        name: The name that `solve` takes.
        label: The name that is shown to people.
        summary: A sentence or two on what it does.
        search: `search(run, **options)` offers plans and bounds, or raises `NoPlanError`.
        objection: Returns why it cannot take a scenario, or None. Pass a function that checks only
            size: a check for rules outside `rules` is put before it.
        options: The numbers that tune it.
        rules: The names of the rules in `damage.rules` that it knows.
        resumes: Whether it starts from the current plan when it is given no other start.
    """

    name: str
    label: str
    summary: str
    search: Callable[..., None]
    objection: Objection = lambda scenario: None
    options: tuple[Option, ...] = ()
    rules: frozenset[str] = frozenset()
    resumes: bool = False

    def __post_init__(self) -> None:
        """Make `objection` first refuse any rule that is not among `rules`."""
        limits = self.objection

        def objection(scenario: Scenario) -> str | None:
            unknown = (why for rule, why in rules_in(scenario).items() if rule not in self.rules)
            return next(unknown, None) or limits(scenario)

        object.__setattr__(self, "objection", objection)


def too_many_failures(scenario: Scenario, limit: int) -> str | None:
    """Return an objection if the scenario has over `limit` unfinished failures, or else None."""
    size = len(state_of(scenario).unfinished)
    return f"takes up to {limit} failures, and this scenario has {size:,}" if size > limit else None

"""What a solver tells the registry about itself."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from trpcore.model import InputError, Scenario
from trpcore.model.words import listing


@dataclass(frozen=True)
class Option:
    """A number above 0 and under `below` that tunes a solver. Labels show it as `symbol`."""

    name: str
    symbol: str
    whole: bool = False
    below: float = math.inf

    def read(self, given: object) -> float:
        try:
            value = float(str(given))
        except ValueError:
            value = math.nan
        if not 0 < value < self.below or (self.whole and not value.is_integer()):
            kind = "a whole number" if self.whole else "a number"
            limit = f" and below {self.below:g}" if self.below < math.inf else ""
            raise InputError(f'{self.name}: "{given}" will not do. Give {kind} above 0{limit}.')
        return int(value) if self.whole else value


@dataclass(frozen=True)
class Solver:
    """`search(run, **options)` offers plans and bounds to the run, or raises `NoPlanError`."""

    name: str
    label: str
    summary: str
    search: Callable[..., None]
    objection: Callable[[Scenario], str | None] = lambda scenario: None
    """Why it cannot take a scenario, as the rest of a sentence that starts with its name."""
    options: tuple[Option, ...] = ()


def one_steady_crew(scenario: Scenario, most_failures: int) -> str | None:
    """The objection of a solver for which a step's hours depend on its two ends alone."""
    if len(scenario.crews) > 1:
        return f"plans for one crew, and this scenario has {len(scenario.crews):,}"
    if len(scenario.failures) > most_failures:
        size = len(scenario.failures)
        return f"takes up to {most_failures} failures, and this scenario has {size:,}"
    for crew in scenario.crews:
        if crew.shift and crew.shift.rest_hours:
            return f'cannot plan around the rests of "{crew.id}"'
        start = crew.available_from_hours
        if late := [job.id for job in scenario.failures if job.accessible_from_hours > start]:
            return f"cannot plan around sites that open late ({listing(late)})"
    return None

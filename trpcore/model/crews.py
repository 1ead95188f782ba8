"""The repair crews, their shifts, and the ways in which they travel."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from trpcore.model.base import (
    Count,
    FrozenModel,
    Id,
    NonNegative,
    Number,
    Positive,
    Seed,
    since_format_3,
)
from trpcore.model.disaster import Failure, HoursRange
from trpcore.model.frozen import FrozenMap, FrozenMapping
from trpcore.model.roads import RoadTransport


class Shift(FrozenModel):
    """Hours of work and of rest, which alternate for as long as the repairs take."""

    work_hours: Positive
    """The length of a shift, in hours."""
    rest_hours: NonNegative
    """The length of the rest between two shifts, in hours."""
    start_hours: Number | None = since_format_3(None)
    """When one of the shifts begins, in hours from the start. It may be negative.

    Without it, a shift begins when the crew becomes available.
    """
    overtime_hours: NonNegative = since_format_3(0)
    """How many hours the crew may stay on to finish a repair. The next shift begins as usual."""

    @model_validator(mode="after")
    def _overtime_fits(self) -> Self:
        """Refuse overtime that is longer than the rest which follows the shift."""
        if self.overtime_hours and not self.rest_hours:
            raise ValueError("it has overtime, but no rest. Shorten it, or remove the overtime.")
        if self.overtime_hours > self.rest_hours:
            raise ValueError(
                f"{self.overtime_hours:g} h of overtime do not fit into a rest of "
                f"{self.rest_hours:g} h. Give {self.rest_hours:g} or less."
            )
        return self


class Crew(FrozenModel):
    """A repair crew, which travels from site to site and does one job at a time."""

    id: Id
    """The crew's unique name."""
    depot: Id
    """The id of the node from which it sets off."""
    mode: Id
    """How it travels: a key of the scenario's `transport`."""
    available_from_hours: NonNegative = 0
    """When it can first set off, in hours from the start."""
    skills: tuple[Id, ...] = ()
    """Its skills. It may repair a failure only if it has all that the failure `requires`."""
    shift: Shift | None = None
    """Its hours of work and rest. Without a shift, it works round the clock."""
    first: tuple[Id, ...] = ()
    """The ids of the failures that it must repair before any other, in order."""
    carries: FrozenMapping[Count] = since_format_3(FrozenMap({}))
    """How many it has of each item that repairs use up, such as generators."""

    @property
    def overtime_hours(self) -> float:
        """How many hours the crew may work past the end of a shift."""
        return self.shift.overtime_hours if self.shift else 0.0

    @property
    def shift_start_hours(self) -> float:
        """An hour at which one of its shifts begins. They repeat before and after it."""
        if self.shift is None or self.shift.start_hours is None:
            return self.available_from_hours
        return self.shift.start_hours

    def may_repair(self, failure: Failure) -> bool:
        """Return whether the crew has the skills for a job that is not reserved for another."""
        return failure.crew in (None, self.id) and all(s in self.skills for s in failure.requires)


class RandomHours(HoursRange):
    """The random draw that filled a travel table, kept so that edits can add places to it."""

    seed: Seed = 0
    """The random seed. A trip's hours depend only on it and the trip's two places."""


class LaterHours(FrozenModel):
    """A table that replaces a matrix's `hours` for later trips, as when a road reopens."""

    from_hours: NonNegative
    """The table holds for trips that set off from this time on, in hours from the start."""
    hours: tuple[tuple[NonNegative | None, ...], ...]
    """The travel times in hours, laid out as in the matrix."""


class MatrixTransport(FrozenModel):
    """Travel whose times are given in a table."""

    kind: Literal["matrix"] = "matrix"
    """Marks this way of travelling as a table."""
    places: tuple[Id, ...]
    """The ids of the nodes and failures, in the order of the table's rows and columns."""
    hours: tuple[tuple[NonNegative | None, ...], ...]
    """The hours from each row's place to each column's, or null where there is no way."""
    random: RandomHours | None = None
    """The draw that filled the table, if its times are random."""
    later: tuple[LaterHours, ...] = since_format_3(())
    """The tables that take this one's place at later times."""


class DirectTransport(FrozenModel):
    """Travel as the crow flies. A trip takes distance × detour ÷ speed."""

    kind: Literal["direct"] = "direct"
    """Marks this way of travelling as direct."""
    speed_kmh: Positive
    """The speed, in km/h."""
    detour: Positive = 1
    """How many times as long as the straight line a trip is."""


Transport = Annotated[
    MatrixTransport | DirectTransport | RoadTransport, Field(discriminator="kind")
]
"""A way of travelling: by a table of times, directly, or by road."""

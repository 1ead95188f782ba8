"""What happened: the zones, how failures are drawn from them, and the failures."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from trpcore.model.base import (
    Count,
    FrozenModel,
    Id,
    NonNegative,
    Number,
    Point,
    Positive,
    Seed,
    since_format_2,
    since_format_3,
)
from trpcore.model.frozen import FrozenMap, FrozenMapping
from trpcore.model.hazard import HazardZone

GENERATOR = "generator"
"""The item that a crew carries to end a power cut."""


class CircleZone(FrozenModel):
    """A circular disaster zone, which cuts the links that it meets."""

    id: Id
    """The zone's unique name."""
    kind: Literal["circle"] = "circle"
    """Marks the zone as a circle."""
    x: Number
    """The centre's longitude in degrees, or its x in km on a plane network."""
    y: Number
    """The centre's latitude in degrees, or its y in km on a plane network."""
    radius_km: Positive
    """The radius, in km."""
    mains_out_until_hours: NonNegative | None = since_format_3(None)
    """When mains power is back at the nodes in the zone, in hours from the start.

    Without it, the zone causes no power cut.
    """


class PolygonZone(FrozenModel):
    """A disaster zone with straight sides, which cuts the links that it meets."""

    id: Id
    """The zone's unique name."""
    kind: Literal["polygon"] = "polygon"
    """Marks the zone as a polygon."""
    points: Annotated[tuple[Point, ...], Field(min_length=3)]
    """The corners in order, each as x and y in the network's coordinates."""
    mains_out_until_hours: NonNegative | None = since_format_3(None)
    """When mains power is back at the nodes in the zone, in hours from the start.

    Without it, the zone causes no power cut.
    """


Zone = Annotated[CircleZone | PolygonZone | HazardZone, Field(discriminator="kind")]
"""A disaster zone: a circle, a polygon or a hazard map."""


class HoursRange(FrozenModel):
    """A range from which a duration is drawn uniformly at random."""

    min_hours: NonNegative
    """The shortest duration, in hours."""
    max_hours: NonNegative
    """The longest duration, in hours."""

    @model_validator(mode="after")
    def _check_min_not_above_max(self) -> Self:
        if self.min_hours > self.max_hours:
            raise ValueError("min_hours is above max_hours. Swap them.")
        return self


class ZoneRules(FrozenModel):
    """How zones become failures. Only editing reads this: plans follow `failures` alone."""

    seed: Seed = 0
    """The random seed for the repair times, and for what a hazard's curve breaks."""
    repair: HoursRange = Field(default_factory=lambda: HoursRange(min_hours=2, max_hours=24))
    """The range from which the repair time of a zone's failure is drawn."""
    fail_nodes: bool = False
    """Whether the nodes in a zone fail, as well as the links."""
    spared_links: tuple[Id, ...] = ()
    """The ids of the links that no zone cuts."""
    spared_nodes: tuple[Id, ...] = ()
    """The ids of the nodes that no zone fails."""
    edited_failures: tuple[Id, ...] = since_format_3(())
    """The ids of zones' failures that a person has changed. No zone removes or redraws them."""
    spared_mains: tuple[Id, ...] = since_format_3(())
    """The ids of the nodes that keep their mains power, whatever the zones say."""
    requires: tuple[Id, ...] = since_format_3(())
    """The skills that the repair of a drawn cut or failed node needs."""


class Failure(FrozenModel):
    """A cut at (x, y) on a link, or a failed node, and the job of repairing it.

    It is present from `from_hours` until its repair ends or `until_hours` comes. A power cut is a
    failure on a node that begins when the batteries are flat, and ends when mains is back; its
    repair is bringing a generator. The failure on a temporary link stands for building that link.
    """

    id: Id
    """The failure's unique name, which no node may have."""
    repair_hours: NonNegative
    """The estimated working time of the repair, in hours."""
    link: Id | None = None
    """The id of the link that is cut. Give either `link`, `x` and `y`, or `node`."""
    x: Number | None = None
    """The cut's longitude in degrees, or its x in km on a plane network."""
    y: Number | None = None
    """The cut's latitude in degrees, or its y in km on a plane network."""
    node: Id | None = None
    """The id of the node that has failed. All its links are down with it."""
    requires: tuple[Id, ...] = ()
    """The skills that a crew needs for the repair."""
    crew: Id | None = None
    """The id of the only crew that may do the repair. Without it, any crew may."""
    accessible_from_hours: NonNegative = 0
    """When the site opens, in hours from the start. A crew that comes earlier waits."""
    zone: Id | None = None
    """The id of the zone that caused the failure. Without it, the failure was entered directly."""
    also_cuts: tuple[Id, ...] = since_format_2(())
    """The ids of further links that are down until this repair, such as the others in a duct."""
    from_hours: NonNegative = since_format_3(0)
    """When the failure begins, in hours from the start. A repair that ends sooner prevents it."""
    until_hours: NonNegative | None = since_format_3(None)
    """When it ends by itself, in hours from the start. With this, its repair is optional."""
    after: tuple[Id, ...] = since_format_3(())
    """The ids of the jobs that must have ended before this one can begin."""
    uses: FrozenMapping[Count] = since_format_3(FrozenMap({}))
    """How many of each item its repair takes from what the crew carries."""
    note: str | None = since_format_3(None)
    """A free-text note for the crew."""
    place: str | None = since_format_3(None)
    """What people call the spot, such as "Hikuwai bridge"."""
    cancelled: bool = since_format_3(False)
    """Whether it is over at `until_hours` because its job was cancelled."""
    repair_assumed: bool = since_format_3(False)
    """Whether `repair_hours` is only the usual time, as its ticket gave no estimate."""

    @property
    def is_power_cut(self) -> bool:
        """Whether it is a node's failure that ends by itself, as when mains comes back."""
        return self.node is not None and self.until_hours is not None and not self.cancelled

    @property
    def is_cancelled(self) -> bool:
        """Whether its job was cancelled. Taking `until_hours` away makes it a job again."""
        return self.cancelled and self.until_hours is not None

    @property
    def cut_links(self) -> tuple[str, ...]:
        """The ids in `link` and `also_cuts`, each listed once."""
        return tuple(dict.fromkeys(filter(None, (self.link, *self.also_cuts))))

    @model_validator(mode="after")
    def _check_one_kind_of_place(self) -> Self:
        """Require either `link`, `x` and `y`, or `node`, and refuse a mix of the two."""
        cut = {"link": self.link, "x": self.x, "y": self.y}
        missing = [key for key, value in cut.items() if value is None]
        if self.node is None and missing:
            raise ValueError(f'"{missing[0]}" is missing. Give link, x and y, or else node.')
        if self.node is not None and len(missing) < len(cut):
            raise ValueError("it has both kinds of place. Give link, x and y, or else node.")
        return self

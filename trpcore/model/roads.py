"""A road network, in a form that stays small at 100,000 roads, and travel by road."""

import math
from collections.abc import Iterable, Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from trpcore.model.base import (
    FrozenModel,
    Id,
    NonNegative,
    Number,
    Point,
    Positive,
    since_format_3,
)

Index = Annotated[int, Field(ge=0)]
Road = tuple[Index, Index, NonNegative, Positive, bool]
"""A straight stretch: from which point, to which, its km, its km/h, and whether it is one-way."""
Closed = tuple[Literal["links", "roads", "zones"], str | int]
"""Something that is closed: the road along a link, a stretch of a map, or a zone's roads."""
ROADS_CREDIT = "Roads © OpenStreetMap contributors"
"""The credit that OpenStreetMap's licence asks for wherever its roads are shown."""
FOR_GOOD = math.inf
"""The opening hour of a road that never opens again."""


def closed_list(links: Iterable[str], roads: Iterable[int], zones: Iterable[str]) -> list[Closed]:
    """Return these links, stretches and zones in one list, each with its kind."""
    closed: list[Closed] = [("links", link) for link in links]
    closed += [("roads", road) for road in roads]
    closed += [("zones", zone) for zone in zones]
    return closed


class RoadMap(FrozenModel):
    """A road network, as points and the straight stretches between them."""

    points: tuple[Point, ...]
    """The longitude and latitude, in degrees, of every junction and every bend."""
    roads: Annotated[tuple[Road, ...], Field(min_length=1)]
    """The stretches, each as [from, to, length in km, speed in km/h, whether it is one-way].

    From and to are positions in `points`, counted from 0.
    """

    @model_validator(mode="after")
    def _ends_exist(self) -> Self:
        """Refuse a road that ends at a point which is not listed."""
        for number, road in enumerate(self.roads, start=1):
            if max(road[:2]) >= len(self.points):
                raise ValueError(f"road {number} ends at a point that is not listed. Add it.")
        return self

    def __hash__(self) -> int:
        """Hash only a sample of the map, because large maps are used as keys of caches."""
        return hash((len(self.roads), self.roads[:8], self.points[:8]))


class Closure(FrozenModel):
    """Roads that are closed until an hour, and open from then on.

    Until then they count as the transport's `closed_links`, `closed_roads` and `closed_zones` do.
    """

    until_hours: NonNegative
    """When the roads open, in hours from the start."""
    links: tuple[Id, ...] = ()
    """The ids of the links whose roads are closed, for travel without a map."""
    roads: tuple[Index, ...] = ()
    """The closed stretches, as positions in the map's `roads`, counted from 0."""
    zones: tuple[Id, ...] = ()
    """The ids of the zones whose roads are closed."""


class RoadTransport(FrozenModel):
    """Travel on the roads of a map or, without a map, on roads that follow the fibre."""

    kind: Literal["roads"] = "roads"
    """Marks this way of travelling as by road."""
    speed_kmh: Positive
    """The top speed on a map's roads, or the speed along the fibre, in km/h."""
    off_road_kmh: Positive = 5
    """The speed off the road, as between a road and a site, in km/h."""
    slowdown: Annotated[Number, Field(ge=1)] = 1
    """How many times as long a road takes inside a zone."""
    closed_zones: tuple[Id, ...] = ()
    """The ids of the zones whose roads can only be followed at `off_road_kmh`."""
    closed_links: tuple[Id, ...] = ()
    """The ids of the links whose roads are closed for good, for travel without a map."""
    closed_roads: tuple[Index, ...] = ()
    """The stretches that are closed for good, as positions in the map's `roads`, from 0."""
    map: RoadMap | None = None
    """The road map. It needs a geographic network."""
    closures: tuple[Closure, ...] = since_format_3(())
    """The roads that are closed for a time."""

    def at(self, hour: float) -> "RoadTransport":
        """Return the roads as they are at an hour, with the closures that still hold as closed."""
        if not self.closures:
            return self
        links, roads, zones = set(self.closed_links), set(self.closed_roads), set(self.closed_zones)
        for closure in self.closures:
            if closure.until_hours > hour:
                links.update(closure.links)
                roads.update(closure.roads)
                zones.update(closure.zones)
        return self.unchecked(
            closed_links=tuple(sorted(links)),
            closed_roads=tuple(sorted(roads)),
            closed_zones=tuple(sorted(zones)),
            closures=(),
        )

    def closed_until(self) -> dict[Closed, float]:
        """Return the hour at which each closed road opens, which may be `FOR_GOOD`."""
        ends: dict[Closed, float] = {}
        for closure in sorted(self.closures, key=lambda each: each.until_hours):
            closed = closed_list(closure.links, closure.roads, closure.zones)
            ends |= dict.fromkeys(closed, closure.until_hours)
        for_good = closed_list(self.closed_links, self.closed_roads, self.closed_zones)
        return ends | dict.fromkeys(for_good, FOR_GOOD)

    def with_closures(self, ends: Mapping[Closed, float]) -> Self:
        """Return the roads with exactly these closures. This is the reverse of `closed_until`."""
        by_hour: dict[float, dict[str, list[str | int]]] = {}
        for (kind, name), hour in sorted(ends.items()):
            by_hour.setdefault(hour, {}).setdefault(kind, []).append(name)
        for_good = by_hour.pop(FOR_GOOD, {})
        return self.replace(
            closed_links=for_good.get("links", ()),
            closed_roads=for_good.get("roads", ()),
            closed_zones=for_good.get("zones", ()),
            closures=[{"until_hours": hour, **by_hour[hour]} for hour in sorted(by_hour)],
        )

    def on_map(self, roads: RoadMap | None) -> Self:
        """Return a copy that uses the map `roads`, or follows the fibre if that is None.

        Closed zones stay closed. The closures of single links and stretches are dropped.
        """
        of_zones = {at: hour for at, hour in self.closed_until().items() if at[0] == "zones"}
        return self.with_closures(of_zones).replace(map=roads)

    @model_validator(mode="after")
    def _closures_fit(self) -> Self:
        """Refuse closed links on a map, and closed roads without a map or beyond its end."""
        if self.map and self.closed_links:
            raise ValueError("closed_links is for travel along the fibre. Use closed_roads.")
        if self.closed_roads and not self.map:
            raise ValueError("closed_roads needs a map. Add one, or use closed_links.")
        if self.map and (last := max(self.closed_roads, default=0)) >= len(self.map.roads):
            raise ValueError(f"closed_roads: the map has no road {last}. Count them from 0.")
        for number, closure in enumerate(self.closures, start=1):
            if self.map and closure.links:
                raise ValueError(
                    f"closure {number}: links are for travel along the fibre. Use roads."
                )
            if closure.roads and not self.map:
                raise ValueError(f"closure {number}: roads need a map. Add one, or use links.")
            if self.map and (last := max(closure.roads, default=0)) >= len(self.map.roads):
                raise ValueError(f"closure {number}: the map has no road {last}. Count from 0.")
        return self

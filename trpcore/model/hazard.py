"""A zone that comes from a hazard map: levels on the ground, and what a level breaks."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from trpcore.geo.geometry import XY
from trpcore.model.base import FrozenModel, Id, NonNegative, Number, Point, since_format_3

Line = Annotated[tuple[Point, ...], Field(min_length=2)]
Ring = Annotated[tuple[Point, ...], Field(min_length=4)]


class Band(FrozenModel):
    """One level of a hazard map, drawn either as contour lines or as polygons."""

    level: Number
    """The hazard's level, in the zone's `unit`."""
    lines: tuple[Line, ...] = ()
    """The contour lines along the level, each a list of longitudes and latitudes in degrees."""
    polygons: tuple[Annotated[tuple[Ring, ...], Field(min_length=1)], ...] = ()
    """The areas at the level. Each is an outer ring, then its holes, in longitude and latitude."""

    @model_validator(mode="after")
    def _check_lines_or_polygons(self) -> Self:
        if bool(self.lines) == bool(self.polygons):
            raise ValueError("a level has either lines or polygons. Give one of the two.")
        if any(len(set(line)) < 2 for line in self.lines):
            raise ValueError("one of its lines has no length. Remove that line.")
        return self

    def outlines(self) -> Iterator[Sequence[XY]]:
        """Yield the points of each line, and of each ring of each polygon."""
        yield from self.lines
        for rings in self.polygons:
            yield from rings


class CurvePoint(FrozenModel):
    """A point of a fragility curve: how much damage one level of a hazard does."""

    level: Number
    """The hazard's level, in the zone's `unit`."""
    cuts_per_km: NonNegative
    """The expected number of cuts on each km of fibre at this level."""
    node_probability: Annotated[NonNegative, Field(le=1)]
    """The probability, from 0 to 1, that a node at this level fails."""


class HazardZone(FrozenModel):
    """A disaster zone from a hazard map, such as a map of shaking, wind or flooding.

    Longitudes may run past ±180°, so that no shape jumps at the antimeridian.
    """

    id: Id
    """The zone's unique name."""
    kind: Literal["hazard"] = "hazard"
    """Marks the zone as a hazard map."""
    measure: Id
    """What the levels measure, such as "wind"."""
    unit: str = ""
    """The unit of the levels, such as "kt"."""
    rule: Literal["threshold", "curve"] = "threshold"
    """"threshold" breaks all that reaches the threshold. "curve" draws failures from the curve."""
    threshold: Number
    """The level, in `unit`, from which a place counts as inside the zone."""
    curve: Annotated[tuple[CurvePoint, ...], Field(min_length=1)]
    """The damage at rising levels.

    It is linear between its points, zero below the first, and constant after the last.
    """
    extent: tuple[Number, Number, Number, Number] | None = None
    """The west, south, east and north edges of the contours' map, in degrees.

    Without it, the contours' own bounds are used.
    """
    bands: Annotated[tuple[Band, ...], Field(min_length=1)]
    """The levels of the map, from the lowest to the highest."""
    mains_out_until_hours: NonNegative | None = since_format_3(None)
    """When mains power is back at the nodes in the zone, in hours from the start.

    Without it, the zone causes no power cut.
    """

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        """Refuse levels that do not rise, and a mix of bands of lines and of polygons."""
        for name, levels in {
            "bands": [band.level for band in self.bands],
            "curve": [point.level for point in self.curve],
        }.items():
            if any(low >= high for low, high in pairwise(levels)):
                raise ValueError(f"the levels of its {name} do not rise. List each once, in order.")
        if len({bool(band.lines) for band in self.bands}) > 1:
            raise ValueError("it mixes lines and polygons. Make a zone of each.")
        return self

    @property
    def points(self) -> list[XY]:
        """Every point of the map's lines and polygons."""
        return [point for band in self.bands for line in band.outlines() for point in line]

    def label(self, level: float) -> str:
        """Return a level in words, such as "wind 64 kt"."""
        return f"{self.measure} {level:g} {self.unit}".strip()

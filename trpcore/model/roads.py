"""A road network, in a form that stays small at 100,000 roads."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from trpcore.model.base import NonNegative, Part, Point, Positive

Index = Annotated[int, Field(ge=0)]
Road = tuple[Index, Index, NonNegative, Positive, bool]
"""A straight stretch: from which point, to which, its km, its km/h, and whether it is one-way."""


class RoadMap(Part):
    """`points` are longitude and latitude: every junction, and every bend."""

    points: tuple[Point, ...]
    roads: Annotated[tuple[Road, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _ends_exist(self) -> Self:
        for number, road in enumerate(self.roads, start=1):
            if max(road[:2]) >= len(self.points):
                raise ValueError(f"road {number} ends at a point that is not listed. Add it.")
        return self

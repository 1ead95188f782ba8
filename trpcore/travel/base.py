"""The interface that every kind of transport implements."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from trpcore.geo.geometry import XY, Floats, point_along, unwrap
from trpcore.model import Scenario
from trpcore.model.dispatch import Position
from trpcore.model.frozen import FrozenMap


class Travel(ABC):
    """Hours and ways between places. A place is a node's or a failure's id."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario

    @abstractmethod
    def hours(self, origins: Sequence[str], destinations: Sequence[str]) -> Floats:
        """Return the hours, with a row for each origin and infinity where there is no way."""

    def fill_hours(
        self, origins: Sequence[str], destinations: Sequence[str], table: Floats
    ) -> None:
        """Write the result of `hours` into `table`. A subclass may do so without a copy."""
        table[:] = self.hours(origins, destinations)

    def leg_hours(self, origin: str, destination: str) -> float:
        return float(self.hours([origin], [destination])[0, 0])

    def hours_along(self, places: Sequence[str]) -> list[float]:
        """Return the hours from each place to the next."""
        return [self.leg_hours(origin, destination) for origin, destination in pairwise(places)]

    def hours_from(self, position: Position, destinations: Sequence[str]) -> Floats:
        """Return the hours from a crew's position, by way of the places next to it."""
        exits = np.array(list(position.hours_to.values()))[:, None]
        table = self.hours(list(position.hours_to), destinations)
        for row, place in zip(table, position.hours_to, strict=True):
            row[[j for j, each in enumerate(destinations) if each == place]] = 0
        return np.asarray((exits + table).min(axis=0))

    def on_the_way(self, start: Position, goal: str, gone: float, left: float) -> Position:
        """Return the position of a crew that is on its way from `start` to the place `goal`.

        It has travelled for `gone` hours, and has `left` hours to go. It is drawn on the straight
        line between the two.
        """
        if left == 0:
            return position_at(self.scenario, goal)
        ends = [(start.x, start.y), self.scenario.position(goal)]
        x, y = point_along(ends, gone / (gone + left), self.scenario.network.coordinates)
        back = {place: hours + gone for place, hours in start.hours_to.items()}
        return Position(x=x, y=y, hours_to=back | {goal: left})

    def way(self, origin: str, destination: str) -> list[XY]:
        """Return the line that a crew follows, with no jump at the antimeridian."""
        ends = [self.scenario.position(origin), self.scenario.position(destination)]
        return unwrap(ends, self.scenario.network.coordinates)


def position_at(scenario: Scenario, place: str) -> Position:
    """Return the position of a crew that stands at a node or a failure."""
    x, y = scenario.position(place)
    return Position.model_construct(x=x, y=y, hours_to=FrozenMap({place: 0.0}))

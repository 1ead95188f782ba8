"""Travel as the crow flies, lengthened by a detour factor."""

from collections.abc import Sequence

import numpy as np

from trpcore.geo.geometry import Floats, distance_km, fill_distances_km
from trpcore.model import DirectTransport, Scenario
from trpcore.model.dispatch import Position
from trpcore.travel.base import Travel

_LARGE_TABLE = 2_000_000  # From this many cells on, a table is filled by a faster method.


class DirectTravel(Travel):
    def __init__(self, scenario: Scenario, transport: DirectTransport) -> None:
        super().__init__(scenario)
        self._transport = transport

    def hours(self, origins: Sequence[str], destinations: Sequence[str]) -> Floats:
        table = np.empty((len(origins), len(destinations)))
        self.fill_hours(origins, destinations, table)
        return table

    def fill_hours(
        self, origins: Sequence[str], destinations: Sequence[str], table: Floats
    ) -> None:
        starts, ends = self._points(origins), self._points(destinations)
        if table.size < _LARGE_TABLE:
            table[:] = self._between(starts[:, None], ends)
        else:
            fill_distances_km(starts, ends, self.scenario.network.coordinates, table)
            table *= self._transport.detour / self._transport.speed_kmh

    def hours_along(self, places: Sequence[str]) -> list[float]:
        points = self._points(places)
        hours: list[float] = self._between(points[:-1], points[1:]).tolist()
        return hours

    def hours_from(self, position: Position, destinations: Sequence[str]) -> Floats:
        """Return the hours in a straight line, since such a crew can turn wherever it is."""
        return self._between(np.array([position.x, position.y]), self._points(destinations))

    def _between(self, starts: Floats, ends: Floats) -> Floats:
        """Return the travel hours from each start to its end. The arrays of points broadcast."""
        km = distance_km(starts, ends, self.scenario.network.coordinates)
        return km * self._transport.detour / self._transport.speed_kmh

    def _points(self, places: Sequence[str]) -> Floats:
        """Return a row of x and y for each place."""
        return np.array([self.scenario.position(p) for p in places], dtype=float).reshape(-1, 2)

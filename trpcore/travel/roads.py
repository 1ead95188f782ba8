"""Travel by road: off the road to the nearest one, the quickest way along, and off it again.

Two places that are nearer to each other than to the roads are joined across country.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from trpcore.geo.geometry import XY, Floats, distance_km, unwrap
from trpcore.model import RoadTransport, Scenario
from trpcore.travel.base import Travel
from trpcore.travel.road_graph import KEPT_GRAPHS, Joint, RoadGraph, road_graph


class RoadTravel(Travel):
    def __init__(self, scenario: Scenario, transport: RoadTransport, hour: float = 0.0) -> None:
        super().__init__(scenario)
        self._off_road_kmh = transport.off_road_kmh
        opened = [each.until_hours for each in transport.closures if each.until_hours <= hour]
        self._graph = _prepared(_IdentityKey(scenario, transport), max(opened, default=0.0))

    def hours(self, origins: Sequence[str], destinations: Sequence[str]) -> Floats:
        table = np.empty((len(origins), len(destinations)))
        if not table.size:
            return table
        goals = [self._joint(place) for place in destinations]
        ends, from_ends = np.array([g.ends for g in goals]), np.array([g.from_ends for g in goals])
        stretches = np.array([goal.stretch for goal in goals])
        off_road = np.array([goal.off_road_hours for goal in goals])
        starts = [self._joint(place) for place in origins]
        for row, start in zip(table, starts, strict=True):
            row[:] = (self._graph.hours_to(start, ends) + from_ends).min(axis=1)
            if start.stretch >= 0:
                for j in np.flatnonzero(stretches == start.stretch):
                    row[j] = min(row[j], self._within_stretch(start, goals[j]))
        if off_road.any() or any(start.off_road_hours for start in starts):
            spots = np.array([self.scenario.position(place) for place in destinations])
            for row, origin, start in zip(table, origins, starts, strict=True):
                to_roads = start.off_road_hours + off_road
                np.minimum(row + to_roads, self._across(origin, spots, to_roads), out=row)
        columns = np.array(destinations, dtype=object)
        table[np.array(origins, dtype=object)[:, None] == columns] = 0
        return table

    def way(self, origin: str, destination: str) -> list[XY]:
        start, goal = self._joint(origin), self._joint(destination)
        spot = self.scenario.position(destination)
        to_roads = start.off_road_hours + goal.off_road_hours
        if self._across(origin, np.array(spot), np.array(to_roads)) < np.inf:
            return super().way(origin, destination)
        to_ends = self._graph.hours_to(start, np.array(goal.ends))
        totals = to_ends + goal.from_ends
        last = int(totals.argmin())
        passed = []
        if totals[last] < self._within_stretch(start, goal):
            before = self._graph.search(start, limit_hours=2 * to_ends[last] + 1e-9)[1]
            point = goal.ends[last]
            while before[point] >= 0:
                passed.append(point)
                point = before[point]
        between = [(x, y) for x, y in self._graph.layout.points[passed[::-1]].tolist()]
        first, final = self.scenario.position(origin), self.scenario.position(destination)
        bends = [p for p in dict.fromkeys([start.foot, *between, goal.foot]) if p != first]
        line = [first, *(point for point in bends if point != final), final]
        return unwrap(line, self.scenario.network.coordinates)

    def _across(self, origin: str, spots: Floats, to_roads_hours: Floats) -> Floats:
        """Return the hours from `origin` straight across country to each of the points `spots`.

        They are infinite unless they are less than `to_roads_hours`, the off-road part of the trip
        by road. So no crew walks past a river or a closed road.
        """
        km = distance_km(self.scenario.position(origin), spots, self.scenario.network.coordinates)
        hours = km / self._off_road_kmh
        return np.where(hours < to_roads_hours, hours, np.inf)

    def _joint(self, place: str) -> Joint:
        """Return where a node or a failure, given by its id, joins the roads."""
        return _joint(self._graph, self.scenario, place)

    def _within_stretch(self, start: Joint, goal: Joint) -> float:
        """Return the hours between two joints of one stretch, without passing either end.

        They are infinite if the joints are on different stretches, or the trip would go against a
        one-way road.
        """
        if start.stretch < 0 or start.stretch != goal.stretch:
            return np.inf
        ahead = goal.along_hours - start.along_hours
        return np.inf if ahead < 0 and self._graph.layout.one_way[start.stretch] else abs(ahead)


def _joint(graph: RoadGraph, scenario: Scenario, place: str) -> Joint:
    """Return where a node or a failure, given by its id, joins the roads."""
    failure = scenario.failure.get(place)
    node, link = (failure.node, failure.link) if failure else (place, None)
    return graph.joint(scenario.position(place), node, link)


class _IdentityKey:
    """A cache key that compares by identity, to avoid hashing a network for every plan."""

    def __init__(self, scenario: Scenario, transport: RoadTransport) -> None:
        self.scenario, self.transport = scenario, transport

    def __hash__(self) -> int:
        return hash((id(self.scenario), id(self.transport)))

    def __eq__(self, other: object) -> bool:
        same = isinstance(other, _IdentityKey) and other.scenario is self.scenario
        return same and hash(other) == hash(self)


@lru_cache(maxsize=KEPT_GRAPHS)
def _prepared(key: _IdentityKey, hour: float) -> RoadGraph:
    """Return the road graph, set to cache the hours to the scenario's failures and depots."""
    scenario, graph = key.scenario, road_graph(key.scenario, key.transport, hour)
    places = [*scenario.failure, *(crew.depot for crew in scenario.crews)]
    graph.expect(np.array([_joint(graph, scenario, p).ends for p in places], dtype=np.intp))
    return graph

"""The roads after a disaster: the hours that each stretch takes, and the quickest ways."""

import threading
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from trpcore.geo.geometry import XY, Floats, distance_km
from trpcore.model import RoadTransport, Scenario, Zone
from trpcore.model.cover import covers
from trpcore.travel.road_layout import Indices, Layout, Mask, fibre_layout, map_layout

KEPT_GRAPHS = 24
"""How many graphs are cached. A scenario has one more for each hour at which roads open."""
# The roads are cut into about this many pieces, and each is either inside a zone or outside it.
_PIECES = 20_000
_MAX_KEPT_HOURS = 4_000_000  # The most travel times in the cache.
_MAX_KEPT_JOINTS = 20_000
_SMALL_POINTS = 2_000  # Up to this many road points, the hours to all of them are cached.
_FAR_LONGER = 3  # How many times as long a road must be to be preferred to a nearer stub.
_SHORT_WALK_KM = 1


class Joint(NamedTuple):
    """The point where a place meets the roads.

    Attributes:
        foot: The point on the road.
        ends: The numbers of the two points at the ends of its stretch.
        to_ends: The hours from the foot to each end.
        from_ends: The hours from each end to the foot.
        stretch: The number of its stretch, or -1 at a node or on a closed road.
        along_hours: The hours along the stretch from its start to the foot.
        off_road_hours: The hours between the place and the foot.
    """

    foot: XY
    ends: tuple[int, int]
    to_ends: tuple[float, float] = (0, 0)
    from_ends: tuple[float, float] = (0, 0)
    stretch: int = -1
    along_hours: float = 0
    off_road_hours: float = 0


def road_graph(scenario: Scenario, transport: RoadTransport, hour: float = 0.0) -> "RoadGraph":
    """Return the roads as they are at an hour.

    One graph, with all that it has found, serves every scenario that has the same roads.
    """
    transport = transport.at(hour)
    layout = map_layout(transport.map) if transport.map else fibre_layout(scenario.network)
    zones = (z for z in scenario.zones if transport.slowdown > 1 or z.id in transport.closed_zones)
    return _shared_graph(layout, transport, tuple(zones))


class RoadGraph:
    """Finds the quickest ways over the roads, and caches them.

    Attributes:
        closed: For each stretch, whether it is impassable.
        slowed: For each stretch, whether a zone slows it.
        walked: For each stretch, whether a closed zone limits it to the off-road speed.
    """

    def __init__(self, layout: Layout, transport: RoadTransport, zones: Sequence[Zone]) -> None:
        self.layout, self._transport = layout, transport
        self.closed: Mask = np.zeros(len(layout.km), dtype=bool)
        self.closed[list(transport.closed_roads)] = True
        for link in transport.closed_links:
            self.closed[layout.stretches_of_link[link]] = True
        self._set_hours(zones)
        self._build_edges()
        self.joint = lru_cache(_MAX_KEPT_JOINTS)(self._joint)
        self._lock = threading.Lock()
        # A row keeps only the points that places are joined to, so a large map's rows stay small.
        self._wanted = np.arange(len(layout.points) if len(layout.points) <= _SMALL_POINTS else 0)
        self._rows: dict[Joint, tuple[Indices, Floats]] = {}

    def _set_hours(self, zones: Sequence[Zone]) -> None:
        """Work out the hours that each stretch, and each piece of it, takes."""
        layout, transport, size = self.layout, self._transport, len(self.layout.km)
        piece_km = layout.km.sum() / _PIECES if zones and layout.km.any() else np.inf
        pieces = np.maximum(1, np.ceil(layout.km / piece_km)).astype(np.intp)
        self._first_piece = np.r_[0, np.cumsum(pieces)]
        owner = np.repeat(np.arange(size), pieces)
        shares = (np.arange(len(owner)) - self._first_piece[owner] + 0.5) / pieces[owner]
        middles = layout.starts[owner] + shares[:, None] * layout.steps[owner]
        slowed, walked = np.zeros((2, len(owner)), dtype=bool)
        for zone in zones:
            hit = walked if zone.id in transport.closed_zones else slowed
            hit |= covers(zone, middles, layout.coordinates)
        kmh = np.minimum(layout.speeds_kmh, transport.speed_kmh)[owner]
        kmh[slowed | walked] /= transport.slowdown
        kmh[walked] = np.minimum(kmh[walked], transport.off_road_kmh)
        self._piece_hours = (layout.km / pieces)[owner] / kmh
        self._hours = np.bincount(owner, self._piece_hours, size)
        self.walked: Mask = np.bincount(owner, walked, size) > 0
        self.slowed: Mask = np.bincount(owner, slowed, size) > 0

    def _build_edges(self) -> None:
        """Store the open roads as the arrays of a sparse matrix."""
        layout, ahead = self.layout, ~self.closed
        back = ahead & ~layout.one_way
        tails = np.r_[layout.tails[ahead], layout.heads[back]]
        heads = np.r_[layout.heads[ahead], layout.tails[back]]
        hours = np.r_[self._hours[ahead], self._hours[back]]
        # Of parallel roads only the quickest stays: a sparse matrix would add them up.
        order = np.argsort(hours, kind="stable")
        kept = order[np.unique((tails * len(layout.points) + heads)[order], return_index=True)[1]]
        self._edge_hours, self._edge_heads = hours[kept], heads[kept]
        self._edge_starts = np.searchsorted(tails[kept], np.arange(len(layout.points) + 1))

    def _joint(self, xy: XY, node: str | None, link: str | None) -> Joint:
        """Return where a place meets the roads: at its node, on its link, or nearby."""
        layout = self.layout
        if node and node in layout.point_of_node:
            return Joint(xy, (layout.point_of_node[node],) * 2)
        if link and link in layout.stretches_of_link:
            return self._joint_on(*layout.nearest(xy, layout.stretches_of_link[link]))
        choices = (layout.joinable & ~self.closed, ~self.closed, self.closed)
        joint, km = self._nearest(xy, next(each for each in choices if each.any()))
        # A stub that joins nothing is passed over for a far longer road within a short walk.
        while joint.stretch >= 0:
            longer = ~self.closed & (layout.part_km > _FAR_LONGER * layout.part_km[joint.stretch])
            if not longer.any() or (other := self._nearest(xy, longer))[1] > km + _SHORT_WALK_KM:
                break
            joint, km = other
        return joint._replace(off_road_hours=km / self._transport.off_road_kmh)

    def _nearest(self, xy: XY, among: Mask) -> tuple[Joint, float]:
        """Return the nearest joint on these stretches, and the km to it."""
        joint = self._joint_on(*self.layout.nearest(xy, np.flatnonzero(among)))
        return joint, float(distance_km(xy, joint.foot, self.layout.coordinates))

    def _joint_on(self, stretch: int, share: float) -> Joint:
        """Return the joint that lies at a share of a stretch's length."""
        layout = self.layout
        x, y = (layout.starts[stretch] + share * layout.steps[stretch]).tolist()
        ends = int(layout.tails[stretch]), int(layout.heads[stretch])
        if self.closed[stretch]:
            return Joint((x, y), ends, (np.inf, np.inf), (np.inf, np.inf))
        pieces = self._piece_hours[self._first_piece[stretch] : self._first_piece[stretch + 1]]
        marks = np.r_[0, np.cumsum(pieces)]
        before = float(np.interp(share * len(pieces), np.arange(len(marks)), marks))
        after = max(0.0, float(marks[-1]) - before)
        barred = np.inf if layout.one_way[stretch] else 0
        to_ends = (before + barred if share > 0 else 0, after)
        from_ends = (before, after + barred if share < 1 else 0)
        return Joint((x, y), ends, to_ends, from_ends, stretch, before)

    def expect(self, points: Indices) -> None:
        """Add these road points to those whose hours are cached from each later search."""
        with self._lock:
            if not np.isin(points, self._wanted).all():
                self._wanted = np.union1d(self._wanted, points)

    def hours_to(self, start: Joint, points: Indices) -> Floats:
        """Return the least hours from the joint to each of the points."""
        if row := self._rows.get(start):
            at = row[0].searchsorted(points)
            if (row[0].take(at, mode="clip") == points).all():
                return row[1][at]
        self.expect(points)
        hours = self.search(start)[0]
        with self._lock:
            self._rows[start] = (self._wanted, hours[self._wanted])
            while len(self._rows) > min(_MAX_KEPT_JOINTS, _MAX_KEPT_HOURS // len(self._wanted)):
                del self._rows[next(iter(self._rows))]
        return hours[points]

    def search(self, start: Joint, limit_hours: float = np.inf) -> tuple[Floats, Indices]:
        """Return the hours from the joint to every point, and each point's predecessor.

        The joint itself is added to the graph as the last point.
        """
        exits = dict(sorted(zip(start.ends, start.to_ends, strict=True), reverse=True))
        hours = np.append(self._edge_hours, list(exits.values()))
        heads = np.append(self._edge_heads, list(exits)).astype(np.int32)
        starts = np.append(self._edge_starts, len(hours)).astype(np.int32)
        last = len(self.layout.points)
        graph = csr_array((hours, heads, starts), shape=(last + 1, last + 1))
        found, before = dijkstra(graph, indices=last, return_predecessors=True, limit=limit_hours)
        return found, before


_shared_graph = lru_cache(maxsize=KEPT_GRAPHS)(RoadGraph)

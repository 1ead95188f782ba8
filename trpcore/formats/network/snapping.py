"""From sites and drawn lines to a graph. Everything is in longitude and latitude."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from trpcore.geo.geometry import KM_PER_DEGREE, XY, Floats, distance_km, on_the_sphere, wrap
from trpcore.model import InputError

_WIDEST_DEFAULT_KM = 10.0
_MIN_KM = 1e-6  # So that what coincides still snaps at a distance of 0, despite rounding.
_RING_REACHES = 2  # A line that stays nearer to its node than this many times `snap_km` is slack.
_MAX_NEAR_SEGMENTS = 20_000_000

Cut = tuple[float, int]
"""A position along a line, as a fractional index of its points, and the node that lies there."""


@dataclass(frozen=True)
class Piece:
    """A part of the line with the index `line`, between two nodes.

    Nodes are numbered through the sites first, and then through the junctions.
    """

    line: int
    source: int
    target: int
    route: tuple[XY, ...]


class Snapper:
    """Holds the lines' segments in a spatial index. Each line has two points or more."""

    def __init__(self, sites: Sequence[XY], lines: Sequence[Floats]) -> None:
        self._sites = np.array(sites, dtype=float).reshape(-1, 2)
        self._lines = [
            np.column_stack([np.unwrap(x, period=360), y]) for x, y in map(np.transpose, lines)
        ]
        self._tips = np.concatenate([line[[0, -1]] for line in self._lines])
        site_tree = KDTree(on_the_sphere(self._sites))
        self._gap_km, self._site_at = site_tree.query(on_the_sphere(self._tips))
        sizes = [len(line) - 1 for line in lines]
        self._line_of = np.repeat(np.arange(len(lines)), sizes)
        self._first = np.cumsum([0, *sizes])
        self._starts = np.concatenate([line[:-1] for line in self._lines])
        self._steps = np.concatenate([np.diff(line, axis=0) for line in self._lines])
        self._starts[:, 0] = (self._starts[:, 0] + 180) % 360 - 180
        ends = np.stack([self._starts, self._starts + self._steps], axis=1)
        self._index = shapely.STRtree(shapely.linestrings(ends))
        self._segments_seen = 0
        self.rings = 0
        """How many junctions `snap` made only so that a ring has two nodes."""

    def default_km(self) -> float:
        """Return a round snapping distance that closes most of the small gaps."""
        steps_km = distance_km(self._starts, self._starts + self._steps, "geographic")
        usual_km = float(steps_km.sum() / len(self._lines))
        widest_km = min(usual_km / 5, _WIDEST_DEFAULT_KM)
        aside_km = [self._near(site, widest_km)[2].min(initial=np.inf) for site in self._sites]
        gaps_km = [gap for gap in (*self._gap_km, *aside_km) if gap <= widest_km]
        wanted_km = max(np.quantile(gaps_km or [0], 0.9), widest_km / 20, 0.001)
        decade = 10.0 ** math.floor(math.log10(wanted_km))
        return next(step * decade for step in (1, 2, 3, 5, 10) if step * decade >= wanted_km)

    def snap(self, snap_km: float) -> tuple[list[XY], list[Piece]]:
        """Return the junctions, and the lines cut at every site and junction within `snap_km`."""
        snap_km = max(snap_km, _MIN_KM)
        node_at, junctions = self._tip_nodes(snap_km)
        cuts: dict[int, list[Cut]] = defaultdict(list)
        for node, point in enumerate([*self._sites, *junctions]):
            for index, along in self._passes(point, snap_km):
                cuts[index].append((along, node))
        pieces = []
        for index, line in enumerate(self._lines):
            start, end = node_at[2 * index : 2 * index + 2]
            stops = [(0.0, start), *sorted(cuts[index]), (len(line) - 1.0, end)]
            for far in _far_sides(line, stops, snap_km):
                stops.append((float(far), len(self._sites) + len(junctions)))
                junctions.append(line[far])
                self.rings += 1
            pieces += _pieces(index, line, sorted(stops, key=lambda stop: stop[0]))
        return [(wrap(float(x)), float(y)) for x, y in junctions], pieces

    def _tip_nodes(self, snap_km: float) -> tuple[list[int], list[Floats]]:
        """Return the node at each tip of a line, and the junctions that had to be made.

        A tip takes the nearest site, or else shares a junction with the tips nearby.
        """
        node_at = np.where(self._gap_km <= snap_km, self._site_at, -1)
        tips, junctions = on_the_sphere(self._tips), list[Floats]()
        tree = KDTree(tips)
        for tip in range(len(tips)):
            if node_at[tip] < 0:
                near = np.array(tree.query_ball_point(tips[tip], snap_km))
                node_at[near[node_at[near] < 0]] = len(self._sites) + len(junctions)
                junctions.append(self._tips[tip])
        return node_at.tolist(), junctions

    def _passes(self, point: Floats, snap_km: float) -> list[tuple[int, float]]:
        """Return the line and the nearest position on it, for each time a line passes the point."""
        segments, shares, aside_km = self._near(point, snap_km)
        lines = self._line_of[segments]
        breaks = np.flatnonzero((np.diff(segments) > 1) | (np.diff(lines) != 0)) + 1
        passes = []
        for first, last in pairwise([0, *breaks, len(segments)] if len(segments) else []):
            best = first + aside_km[first:last].argmin()
            line = int(lines[best])
            along = float(segments[best] - self._first[line] + shares[best])
            if 1e-9 < along < len(self._lines[line]) - 1 - 1e-9:  # A tip has its node already.
                passes.append((line, along))
        return passes

    def _near(self, point: Floats, within_km: float) -> tuple[Any, Floats, Floats]:
        """Return three arrays that describe the segments within `within_km` of the point.

        They hold each segment's index, how far along it (from 0 to 1) it comes nearest to the
        point, and that distance in km. Too many segments over all calls raise `InputError`.
        """
        x, y = wrap(point[0]), point[1]
        scale = KM_PER_DEGREE * np.array([max(math.cos(math.radians(y)), 0.01), 1])
        wide, high = within_km / scale
        xs = x + np.array([-360, 0, 360])
        turn, segments = self._index.query(shapely.box(xs - wide, y - high, xs + wide, y + high))
        self._segments_seen += len(segments)
        if self._segments_seen > _MAX_NEAR_SEGMENTS:
            raise InputError("too many lines are in reach of each site. Set a smaller snap_km.")
        order = segments.argsort()
        turn, segments = turn[order], segments[order]
        offsets = (np.column_stack([xs, [y] * 3])[turn] - self._starts[segments]) * scale
        steps = self._steps[segments] * scale
        squares = np.maximum((steps**2).sum(axis=1), 1e-18)
        shares = np.clip((offsets * steps).sum(axis=1) / squares, 0, 1)
        aside_km = np.hypot(*(offsets - shares[:, None] * steps).T)
        near = aside_km <= within_km
        return segments[near], shares[near], aside_km[near]


def _far_sides(line: Floats, stops: list[Cut], snap_km: float) -> list[int]:
    """Return the index of the farthest point of each loop from a node back to itself.

    A loop that stays within `_RING_REACHES` times `snap_km` of its start is ignored.
    """
    found = []
    for (start, source), (end, target) in pairwise(stops):
        first = int(start) + 1
        if source == target and len(inner := line[first : math.ceil(end)]):
            away_km = distance_km(inner, _at(line, start), "geographic")
            if away_km.max() > _RING_REACHES * snap_km:
                found.append(first + int(away_km.argmax()))
    return found


def _at(line: Floats, along: float) -> Floats:
    """Return the point at a fractional index of a line's points."""
    i = min(int(along), len(line) - 2)
    return np.asarray(line[i] + (along - i) * (line[i + 1] - line[i]))


def _pieces(index: int, line: Floats, stops: list[Cut]) -> list[Piece]:
    """Return the pieces between successive stops, less those that return to the same node."""
    pieces = []
    for (start, source), (end, target) in pairwise(stops):
        if source != target:
            inner = line[int(start) + 1 : math.ceil(end)]
            points = np.vstack([_at(line, start), inner, _at(line, end)])
            route = tuple((wrap(x), y) for x, y in points.tolist())
            pieces.append(Piece(index, source, target, route))
    return pieces

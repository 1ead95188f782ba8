"""Where roads run: an uploaded map, or the fibre's rights-of-way, as straight stretches."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from trpcore.geo.geometry import XY, Coordinates, Floats, distance_km
from trpcore.model import Network, RoadMap

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_SCRAP_SHARE = 0.02  # Connected roads below this share of the largest set are a fragment.


@dataclass(frozen=True, eq=False)
class Layout:
    """Roads as straight stretches. Stretch i leads from point `tails[i]` to point `heads[i]`."""

    coordinates: Coordinates
    points: Floats
    tails: Indices
    heads: Indices
    km: Floats
    speeds_kmh: Floats
    one_way: Mask
    point_of_node: Mapping[str, int] = field(default_factory=dict)
    stretches_of_link: Mapping[str, Indices] = field(default_factory=dict)

    @cached_property
    def starts(self) -> Floats:
        """The coordinates of each stretch's start."""
        return self.points[self.tails]

    @cached_property
    def steps(self) -> Floats:
        """The vector from each stretch's start to its end, the short way round the globe."""
        steps: Floats = self.points[self.heads] - self.starts
        if self.coordinates == "geographic":
            steps[:, 0] -= 360 * np.round(steps[:, 0] / 360)
        return steps

    @cached_property
    def joinable(self) -> Mask:
        """For each stretch, whether a place may be joined to it.

        The fragments that clipping a map leaves are excluded, since they cannot be entered or left.
        """
        sizes = np.bincount(self._parts)
        large = (sizes >= _SCRAP_SHARE * sizes.max())[self._parts]
        is_long = self.part_km >= _SCRAP_SHARE * self.part_km.max(initial=0)
        return np.asarray(large[self.tails] & large[self.heads] & is_long)

    @cached_property
    def part_km(self) -> Floats:
        """For each stretch, the total length of the roads that it is connected to both ways."""
        first, second = self._parts[self.tails], self._parts[self.heads]
        km = np.bincount(first, self.km * (first == second), len(self.points))
        return np.asarray(np.minimum(km[first], km[second]), dtype=float)

    @cached_property
    def _parts(self) -> Indices:
        """For each point, the number of its strongly connected component."""
        both = ~self.one_way
        ends = np.r_[self.tails, self.heads[both]], np.r_[self.heads, self.tails[both]]
        graph = coo_array((np.ones(len(ends[0])), ends), shape=(len(self.points),) * 2)
        return np.asarray(connected_components(graph, connection="strong")[1], dtype=np.intp)

    def nearest(self, point: XY, among: Indices) -> tuple[int, float]:
        """Return the stretch in `among` that is nearest to the point, and the nearest spot on it.

        The spot is a share of the stretch's length, from 0 at its start to 1 at its end.
        """
        (dx, dy), (x, y) = self.steps.take(among, 0).T, (point - self.starts.take(among, 0)).T
        if self.coordinates == "geographic":
            squeeze = np.cos(np.radians(point[1]))
            dx, x = dx * squeeze, (x - 360 * np.round((x - dx / 2) / 360)) * squeeze
        squares = dx * dx + dy * dy
        shares = np.clip((x * dx + y * dy) / np.where(squares > 0, squares, 1), 0, 1)
        best = int(((x - shares * dx) ** 2 + (y - shares * dy) ** 2).argmin())
        return int(among[best]), float(shares[best])


@lru_cache(maxsize=2)
def map_layout(roads: RoadMap) -> Layout:
    """Return the layout of an uploaded road map."""
    tails, heads, km, speeds_kmh, one_way = np.array(roads.roads, dtype=float).T
    ends = tails.astype(np.intp), heads.astype(np.intp)
    return Layout("geographic", np.array(roads.points), *ends, km, speeds_kmh, one_way > 0)


@lru_cache(maxsize=8)
def fibre_layout(network: Network) -> Layout:
    """Return a two-way road beside each link, as long as the link and with no speed limit.

    A temporary link, such as a microwave hop, has no road.
    """
    links = [link for link in network.links if not link.temporary]
    return _beside_links(
        network.coordinates,
        tuple((node.id, node.xy) for node in network.nodes),
        tuple(
            _Way(link.id, link.source, link.target, tuple(network.line(link)[1:-1]), link.length_km)
            for link in links
        ),
    )


class _Way(NamedTuple):
    """The fields of a link that determine the road beside it."""

    id: str
    source: str
    target: str
    bends: tuple[XY, ...]
    length_km: float | None


@lru_cache(maxsize=8)
def _beside_links(
    coordinates: Coordinates, nodes: tuple[tuple[str, XY], ...], links: tuple[_Way, ...]
) -> Layout:
    """Return the roads beside the links.

    The arguments hold geometry only, so networks that differ in other fields share one cached
    layout, and with it the ways that were found on it.
    """
    points = [xy for _, xy in nodes]
    point_of = {node: i for i, (node, _) in enumerate(nodes)}
    tails: list[int] = []
    heads: list[int] = []
    stretches = {}
    for link in links:
        bends = link.bends
        between = range(len(points), len(points) + len(bends))
        stretches[link.id] = np.arange(len(tails), len(tails) + len(bends) + 1)
        points += bends
        tails += [point_of[link.source], *between]
        heads += [*between, point_of[link.target]]
    xy = np.array(points, dtype=float).reshape(-1, 2)
    ends = np.array(tails, dtype=np.intp), np.array(heads, dtype=np.intp)
    km = distance_km(xy[ends[0]], xy[ends[1]], coordinates)
    for link in links:
        if link.length_km is not None:
            own = stretches[link.id]
            shares = km[own] / km[own].sum() if km[own].any() else 1 / len(own)
            km[own] = link.length_km * shares
    if links:  # A yard that no fibre leads to is joined off road, like a site on a map.
        joined = {node for link in links for node in (link.source, link.target)}
        point_of = {node: i for node, i in point_of.items() if node in joined}
    no_limit, one_way = np.full(len(km), np.inf), np.zeros(len(km), dtype=bool)
    return Layout(coordinates, xy, *ends, km, no_limit, one_way, point_of, stretches)

"""The levels of a hazard along a network's links and at its nodes."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from trpcore.edit.draws import name_keys, scrambled
from trpcore.edit.link_shapes import link_shapes
from trpcore.geo.geometry import KM_PER_DEGREE, Floats, Shape, distance_km
from trpcore.model import HazardZone, Network
from trpcore.model.cover import HazardField, field_of


@dataclass(frozen=True)
class Samples:
    """The points of a network at which a hazard has a level. Each array has a row for each point.

    Attributes:
        owners: The position of the point's link, or node, in the network's list.
        points: Its longitude and latitude.
        levels: The hazard's level there.
        km: The length of fibre that it stands for.
        keys: Its random bits, which do not depend on any other link or node.
    """

    owners: NDArray[np.intp]
    points: Floats
    levels: Floats
    km: Floats
    keys: NDArray[np.uint64]


@dataclass(frozen=True)
class Exposure:
    """A hazard's levels at points along the links, and at the nodes."""

    links: Samples
    nodes: Samples


def exposure(zone: HazardZone, network: Network) -> Exposure:
    """Return the levels that the network meets. They are cached by the map and the network."""
    return _exposure(field_of(zone), network)


@lru_cache(maxsize=8)
def _exposure(field: HazardField, network: Network) -> Exposure:
    """Return the hazard's levels at short pieces of each link, and at each node."""
    sites = np.array([node.xy for node in network.nodes], dtype=float).reshape(-1, 2)
    nodes = (np.arange(len(sites)), sites, np.zeros(len(sites)))
    owners, points, km = _pieces(*_stretches(field, link_shapes(network)[0]), field.piece_km)
    pieces = (owners, points, km * _slack(network, owners))
    return Exposure(
        _samples(field, [f"link {link.id}" for link in network.links], *pieces),
        _samples(field, [f"node {node.id}" for node in network.nodes], *nodes),
    )


def _slack(network: Network, owners: NDArray[np.intp]) -> Floats:
    """Return, for each piece, its link's stated length divided by the length that is drawn."""
    ratios = np.ones(len(network.links))
    for i in np.unique(owners).tolist():
        if drawn_km := network.drawn_km(network.links[i]):
            ratios[i] = network.length_km(network.links[i]) / drawn_km
    return ratios[owners]


def _stretches(field: HazardField, lines: Shape) -> tuple[Shape, NDArray[np.intp]]:
    """Return the parts of the links inside the hazard's areas, and the link of each part.

    Cutting the links at the areas' edges ensures that sampling misses not even a narrow area.
    """
    remaining = lines.copy()
    stretches, owners = [], []
    for area in reversed(field.areas):
        hit = np.flatnonzero(shapely.intersects(area, remaining))
        parts, index = shapely.get_parts(
            shapely.intersection(remaining[hit], area), return_index=True
        )
        remaining[hit] = shapely.difference(remaining[hit], area)
        stretches.append(parts)
        owners.append(hit[index])
    return np.concatenate(stretches), np.concatenate(owners)


def _pieces(
    stretches: Shape, owners: NDArray[np.intp], piece_km: float
) -> tuple[NDArray[np.intp], Floats, Floats]:
    """Divide stretches into short pieces, and return each one's link, middle and km, by link."""
    order = np.argsort(owners, kind="stable")
    short = shapely.segmentize(stretches[order], piece_km / KM_PER_DEGREE)
    points, stretch = shapely.get_coordinates(short, return_index=True)
    first = np.flatnonzero(stretch[1:] == stretch[:-1])
    starts, ends = points[first], points[first + 1]
    km = distance_km(starts, ends, "geographic")
    return owners[order][stretch[first]], (starts + ends) / 2, km


def _samples(
    field: HazardField, names: list[str], owners: NDArray[Any], points: Floats, km: Floats
) -> Samples:
    """Return the hazard's levels at these points, leaving out those at which it has none.

    `owners` has each point's index in `names`, which are the links' or nodes' names from which the
    random keys are made. `km` is the length of fibre that each point stands for.
    """
    levels = field.at(points)
    rank = np.arange(len(owners)) - np.searchsorted(owners, owners)
    keys = scrambled(name_keys(0, names)[owners] + rank.astype(np.uint64))
    known = ~np.isnan(levels)
    return Samples(owners[known], points[known], levels[known], km[known], keys[known])

"""A hazard's level at any point, and along a network. Worked out once, then kept."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.affinity import translate

from trpcore.model import Band, HazardZone, Network
from trpcore.model.geometry import KM_PER_DEGREE, Floats, distance_km
from trpcore.planning.courses import Shape, courses
from trpcore.planning.draws import name_keys, scrambled

Extent = tuple[float, float, float, float]

_PIECES_ACROSS = 1000
_PIECE_KM = (0.01, 2.0)


@dataclass(frozen=True)
class Samples:
    """Points of a network that have a level. `owners` index its links, or its nodes."""

    owners: NDArray[np.intp]
    points: Floats
    levels: Floats
    km: Floats
    """How much fibre each stands for."""
    keys: NDArray[np.uint64]
    """For draws that no change to another link or node disturbs."""


@dataclass(frozen=True)
class Exposure:
    links: Samples
    nodes: Samples


def levels_at(zone: HazardZone, points: ArrayLike) -> Floats:
    """The level at each longitude and latitude; NaN where the map gives none."""
    return _field(zone.bands, zone.extent).at(np.asarray(points, dtype=float).reshape(-1, 2))


def exposure(zone: HazardZone, network: Network) -> Exposure:
    """The levels that the network meets. Threshold, curve and seed play no part in it."""
    return _exposure(_field(zone.bands, zone.extent), network)


class _Field:
    """`areas` is the ground that the map speaks of: each level's polygons, or the whole sheet."""

    def __init__(self, bands: tuple[Band, ...], extent: Extent | None) -> None:
        self._levels = [band.level for band in bands]
        self._contours = None
        if bands[0].lines:
            from trpcore.planning.contours import Contours  # SciPy is slow to import.

            self._contours = Contours(bands)
            corners = np.array([point for band in bands for line in band.lines for point in line])
            areas = [shapely.box(*(extent or (*corners.min(axis=0), *corners.max(axis=0))))]
        else:
            areas = [_covered(band) for band in bands]
        west, south, east, north = shapely.total_bounds(areas)
        across_km = np.nan_to_num(max(east - west, north - south)) * KM_PER_DEGREE
        self.piece_km = float(np.clip(across_km / _PIECES_ACROSS, *_PIECE_KM))
        self._middle = (west + east) / 2
        self.areas = [
            shapely.union_all([translate(area, shift) for shift in (-360, 0, 360)])
            for area in areas
        ]
        shapely.prepare(self.areas)

    def at(self, points: Floats) -> Floats:
        levels = np.full(len(points), np.nan)
        if self._contours is None:
            for level, area in zip(self._levels, self.areas, strict=True):
                levels[shapely.intersects_xy(area, *points.T)] = level
        elif (inside := shapely.intersects_xy(self.areas[0], *points.T)).any():
            on_sheet = points[inside]
            on_sheet[:, 0] -= 360 * np.round((on_sheet[:, 0] - self._middle) / 360)
            levels[inside] = self._contours.at(on_sheet)
        return levels


_field = lru_cache(maxsize=8)(_Field)


def _covered(band: Band) -> Shape:
    polygons = [shapely.Polygon(rings[0], rings[1:]) for rings in band.polygons]
    return shapely.union_all(shapely.make_valid(polygons, method="structure", keep_collapsed=False))


@lru_cache(maxsize=8)
def _exposure(field: _Field, network: Network) -> Exposure:
    sites = np.array([node.xy for node in network.nodes], dtype=float).reshape(-1, 2)
    nodes = (np.arange(len(sites)), sites, np.zeros(len(sites)))
    pieces = _pieces(*_stretches(field, courses(network)[0]), field.piece_km)
    return Exposure(
        _samples(field, [f"link {link.id}" for link in network.links], *pieces),
        _samples(field, [f"node {node.id}" for node in network.nodes], *nodes),
    )


def _stretches(field: _Field, lines: Shape) -> tuple[Shape, NDArray[np.intp]]:
    """The links, cut at the edges of the areas so that not even a sliver is stepped over."""
    rest, stretches, owners = lines.copy(), [], []
    for area in reversed(field.areas):
        hit = np.flatnonzero(shapely.intersects(area, rest))
        parts, index = shapely.get_parts(shapely.intersection(rest[hit], area), return_index=True)
        rest[hit] = shapely.difference(rest[hit], area)
        stretches.append(parts)
        owners.append(hit[index])
    return np.concatenate(stretches), np.concatenate(owners)


def _pieces(
    stretches: Shape, owners: NDArray[np.intp], piece_km: float
) -> tuple[NDArray[np.intp], Floats, Floats]:
    """The link, the middle and the length of each short piece, link by link."""
    order = np.argsort(owners, kind="stable")
    short = shapely.segmentize(stretches[order], piece_km / KM_PER_DEGREE)
    points, stretch = shapely.get_coordinates(short, return_index=True)
    first = np.flatnonzero(stretch[1:] == stretch[:-1])
    starts, ends = points[first], points[first + 1]
    km = distance_km(starts, ends, "geographic")
    return owners[order][stretch[first]], (starts + ends) / 2, km


def _samples(
    field: _Field, names: list[str], owners: NDArray[Any], points: Floats, km: Floats
) -> Samples:
    levels = field.at(points)
    rank = np.arange(len(owners)) - np.searchsorted(owners, owners)
    keys = scrambled(name_keys(0, names)[owners] + rank.astype(np.uint64))
    known = ~np.isnan(levels)
    return Samples(owners[known], points[known], levels[known], km[known], keys[known])

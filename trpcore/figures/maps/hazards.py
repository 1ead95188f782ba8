"""A hazard's levels as filled bands that do not overlap."""

from functools import lru_cache
from typing import NamedTuple

import contourpy
import numpy as np
import shapely

from trpcore.figures import palette
from trpcore.figures.maps.scene import Symbol
from trpcore.geo.geometry import Floats, Shape
from trpcore.model import HazardZone
from trpcore.model.cover import levels_at

_MAX_IN_KEY = 4
_GRID = 140  # The number of samples along each side when contour lines are traced into bands.
_DETAIL = 4000  # A band keeps the bends that show when the hazard is this many pixels across.


class FilledBand(NamedTuple):
    """The area of one level of a hazard.

    Its `rings` are in the network's coordinates. The ring of a hole runs the other way round.
    """

    symbol: Symbol
    rings: list[Floats]


def filled_bands(zone: HazardZone, theme: palette.Theme) -> list[FilledBand]:
    """Return the levels from low to high, each stronger in colour. A few are named for the key."""
    top = len(zone.bands) - 1
    in_key = set(np.linspace(0, top, _MAX_IN_KEY).round())
    bands = []
    for i, (band, rings) in enumerate(zip(zone.bands, _rings(zone), strict=True)):
        name = zone.label(band.level) if top or zone.unit else zone.measure
        if i not in in_key:
            name = ""
        share = i / top if top else 0.4
        colour = palette.blend(theme.hazard, share)
        opacity = round(0.42 - 0.35 * (1 - share) * (1 if top > 2 else 0.75), 2)
        bands.append(FilledBand(Symbol(name, "area", colour, 0, opacity), rings))
    return bands


@lru_cache(maxsize=8)
def _rings(zone: HazardZone) -> list[list[Floats]]:
    """Return the rings of each level from low to high, without what higher levels cover."""
    points = np.array(zone.points)
    low, high = points.min(axis=0), points.max(axis=0)
    if zone.bands[0].lines:
        return _between_contours(zone, *(zone.extent or (*low, *high)))
    covered = shapely.Polygon()
    rings = []
    for band in reversed(zone.bands):
        polygons = [shapely.Polygon(outer, holes) for outer, *holes in band.polygons]
        area = _valid_union(shapely.simplify(polygons, (high - low).max() / _DETAIL))
        parts = shapely.orient_polygons(shapely.get_parts(area.difference(covered)))
        rings.append([shapely.get_coordinates(ring) for ring in shapely.get_rings(parts)])
        covered = covered.union(area)
    return rings[::-1]


def _valid_union(polygons: Shape) -> Shape:
    """Return the union of some polygons, after repairing any that are invalid."""
    valid = shapely.make_valid(polygons, method="structure", keep_collapsed=False)
    return shapely.union_all(valid)


def _between_contours(
    zone: HazardZone, west: float, south: float, east: float, north: float
) -> list[list[Floats]]:
    """Return the rings of each level of a hazard that is given as contour lines.

    Contour lines may be open. So the hazard is sampled on a grid, by the same rule that decides
    which links break, and the bands are traced from that grid.
    """
    xs, ys = np.meshgrid(np.linspace(west, east, _GRID), np.linspace(south, north, _GRID))
    steps = [band.level for band in zone.bands]
    first_step = steps[1] - steps[0] if len(steps) > 1 else 1
    below = steps[0] - 0.2 * first_step
    levels = np.nan_to_num(levels_at(zone, np.column_stack([xs.ravel(), ys.ravel()])), nan=below)
    tracer = contourpy.contour_generator(xs, ys, levels.reshape(xs.shape), fill_type="OuterOffset")
    # A band holds its upper edge, and a lone level is flat inside, so each edge is set just under.
    edges = [level - 0.1 * (steps[0] - below) for level in steps]
    return [
        [
            ring
            for points, starts in zip(*band, strict=True)
            for ring in _split_rings(points, starts)
        ]
        for band in tracer.multi_filled([*edges, np.inf])
    ]


def _split_rings(points: Shape, starts: Shape) -> list[Floats]:
    """Return the points cut into rings at the offsets `starts`, which include both ends."""
    return np.split(points, starts[1:-1])

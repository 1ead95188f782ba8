"""A map's shapes as a scenario stores them: by level, repaired, simplified and rounded."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from shapely.affinity import translate

from trpcore.formats.parsing.gis.features import Feature
from trpcore.geo.geometry import Floats, Shape, wrap
from trpcore.model import Band

_DETAIL = 4000  # A shape keeps the bends that show when it is this many pixels across.
_DECIMALS = 5
_SEAM = 1e-4  # Degrees. Neighbouring polygons may miss each other by a rounded digit.


def contour_bands(shapes: Sequence[tuple[float, Feature]]) -> list[Band]:
    """Return each level's lines, with no jump at the antimeridian. An open line stays open."""
    by_level = defaultdict(list)
    around = meridian(each for _, each in shapes)
    for level, feature in shapes:
        for line in feature.lines:
            points = _unwrapped(line.round(_DECIMALS), around)
            closed = len(points) and (points[0] == points[-1]).all()
            if len(set(map(tuple, points.tolist()))) > (2 if closed else 1):
                by_level[level].append(shapely.linestrings(points))
    bands = []
    for level, lines in sorted(by_level.items()):
        whole = shapely.multilinestrings(lines)
        parts = shapely.get_parts(shapely.simplify(whole, _simplifying_tolerance(whole)))
        bands.append(
            Band.from_dict(
                {"level": level, "lines": [_rounded_coordinates(part) for part in parts]}
            )
        )
    return bands


def polygon_bands(shapes: Sequence[tuple[float, Feature]]) -> list[Band]:
    """Return each level's polygons, merged. Those that enclose nothing are left out."""
    by_level: dict[float, list[Any]] = defaultdict(list)
    for level, feature in shapes:
        by_level[level] += [_area(rings) for rings in feature.polygons if rings]
    bands = []
    for level, areas in sorted(by_level.items()):
        parts = shapely.get_parts(shapely.union_all(areas))
        polygons = [
            shapely.orient_polygons(shapely.simplify(part, _simplifying_tolerance(part)))
            for part in parts[shapely.area(parts) > 0]
        ]
        if rings := [
            [_rounded_coordinates(ring) for ring in shapely.get_rings(each)] for each in polygons
        ]:
            bands.append(Band.from_dict({"level": level, "polygons": rings}))
    return bands


def meridian(features: Iterable[Feature]) -> float:
    """Return the longitude of the features' first point, or 0 if they have no points."""
    arrays = (array.reshape(-1, 2) for each in features for array in each.arrays())
    return next((float(array[0, 0]) for array in arrays if len(array)), 0)


def ground(features: Iterable[Feature], around: float) -> Shape:
    """Return the union of the polygons, written within 180° of the meridian `around`."""
    areas = [_area(rings) for each in features for rings in each.polygons if rings]
    return shapely.union_all(
        [
            translate(area, wrap(area.bounds[0], around) - area.bounds[0])
            for area in areas
            if area.area > 0
        ]
    )


def as_feature(shape: Shape, place: str) -> Feature:
    """Return a feature with the lines or the polygons of a shapely geometry."""
    feature = Feature(place, {})
    for part in shapely.get_parts(shape):
        if part.area > 0:
            feature.polygons.append(list(map(shapely.get_coordinates, shapely.get_rings(part))))
        elif part.length > 0:
            feature.lines.append(shapely.get_coordinates(part))
    return feature


def _area(rings: Sequence[Floats]) -> Any:
    """Return a valid shapely polygon for an outer ring and its holes."""
    if not len(rings[0]):
        return shapely.Polygon()
    around = (rings[0][:, 0].min() + rings[0][:, 0].max()) / 2
    around = around if np.ptp(rings[0][:, 0]) <= 180 else rings[0][0, 0]
    outer, *holes = (_inside(ring, around) for ring in rings)
    return outer.difference(shapely.union_all(holes)) if holes else outer


def _inside(ring: Floats, around: float) -> Any:
    """Return all that a ring encloses, even if it crosses itself or the antimeridian."""
    if len(ring) < 3:
        return shapely.Polygon()
    ring = np.vstack([ring, ring[:1]])
    unbroken = _unwrapped(ring, around)
    # A ring round a pole or round the whole globe only makes sense as it was written.
    if abs(unbroken[0, 0] - unbroken[-1, 0]) < 180 and np.ptp(unbroken[:, 0]) > 0:
        ring = unbroken
    return shapely.make_valid(shapely.polygons(ring), method="structure", keep_collapsed=False)


def _unwrapped(line: Floats, around: float) -> Floats:
    """Return the line without jumps in longitude, starting within 180° of `around`."""
    turns = np.cumsum(np.round(np.diff(line[:, 0], prepend=around) / 360))
    return np.column_stack([line[:, 0] - 360 * turns, line[:, 1]])


def _simplifying_tolerance(shape: Any) -> float:
    west, south, east, north = shape.bounds
    return float(max(east - west, north - south) / _DETAIL)


def _rounded_coordinates(line: Any) -> Any:
    return shapely.get_coordinates(line).round(_DECIMALS).tolist()


def lower_edges(shapes: Sequence[tuple[float, Feature]]) -> list[tuple[float, Feature]]:
    """Turn polygons of rounded intensity into contour lines, each paired with its level.

    The polygon of intensity 6 begins at 5.5, so its outer edge is the contour of level 5.5. The
    edge of the map is not a contour.
    """
    around = meridian(each for _, each in shapes)
    reached, edges = shapely.Polygon(), {}
    for level in sorted({level for level, _ in shapes}, reverse=True):
        band = ground((each for own, each in shapes if own == level), around)
        reached = reached.union(band.buffer(_SEAM, join_style="mitre"))
        if not reached.is_empty:
            edges[level - 0.5] = reached.boundary
    if not edges:
        return []
    rim = reached.envelope.boundary.buffer(10 * _SEAM)
    if any(rim.intersects(edge) for edge in list(edges.values())[:-1]):
        edges = {level: edge.difference(rim) for level, edge in edges.items()}
    return [(level, as_feature(edge, f"intensity {level:g}")) for level, edge in edges.items()]

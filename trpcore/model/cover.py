"""The ground that a zone covers: a hazard's level at any point, and what lies inside a zone."""

from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.affinity import translate

from trpcore.geo.areas import circle_area, ring_area
from trpcore.geo.geometry import KM_PER_DEGREE, Coordinates, Floats, Shape
from trpcore.model.disaster import CircleZone, PolygonZone, Zone
from trpcore.model.hazard import Band, HazardZone

Extent = tuple[float, float, float, float]

_PIECES_ACROSS = 1000  # How many pieces of a link span the map, within `_PIECE_KM`.
_PIECE_KM = (0.01, 2.0)
_CELLS_ACROSS = (60, 160)  # The first grid finds the ground, and the second measures it.


def levels_at(zone: HazardZone, points: ArrayLike) -> Floats:
    """Return a hazard's level at each point.

    Args:
        zone: The hazard map.
        points: Pairs of longitude and latitude, in degrees.

    Returns:
        An array of levels in the zone's unit, with NaN where the map gives none.
    """
    return field_of(zone).at(np.asarray(points, dtype=float).reshape(-1, 2))


def field_of(zone: HazardZone) -> "HazardField":
    """Return the hazard's map, prepared for looking up levels. The last few are cached."""
    return _field(zone.bands, zone.extent)


class HazardField:
    """A hazard map that is prepared for looking up the level at many points.

    Attributes:
        areas: The ground that each level's polygons cover. For contours, it is the map's extent.
        piece_km: The length of the pieces into which a link is divided to sample its levels.
    """

    def __init__(self, bands: tuple[Band, ...], extent: Extent | None) -> None:
        self._levels = [band.level for band in bands]
        self._contours = None
        if bands[0].lines:
            from trpcore.geo.contours import Contours  # SciPy is slow to import.

            self._contours = Contours({band.level: band.lines for band in bands})
            corners = np.array([point for band in bands for line in band.lines for point in line])
            areas = [shapely.box(*(extent or (*corners.min(axis=0), *corners.max(axis=0))))]
        else:
            areas = [_covered(band) for band in bands]
        west, south, east, north = shapely.total_bounds(areas)
        across_km = np.nan_to_num(max(east - west, north - south)) * KM_PER_DEGREE
        self.piece_km = float(np.clip(across_km / _PIECES_ACROSS, *_PIECE_KM))
        self._middle = (west + east) / 2
        self.areas = [_repeated_round_the_globe(area) for area in areas]
        shapely.prepare(self.areas)

    def at(self, points: Floats) -> Floats:
        """Return the level at each longitude and latitude, or NaN where the map gives none."""
        levels = np.full(len(points), np.nan)
        if self._contours is None:
            for level, area in zip(self._levels, self.areas, strict=True):
                levels[shapely.intersects_xy(area, *points.T)] = level
        elif (inside := shapely.intersects_xy(self.areas[0], *points.T)).any():
            on_map = points[inside]
            on_map[:, 0] -= 360 * np.round((on_map[:, 0] - self._middle) / 360)
            levels[inside] = self._contours.at(on_map)
        return levels


_field = lru_cache(maxsize=8)(HazardField)


def _repeated_round_the_globe(area: Shape) -> Shape:
    """Return an area together with its copies 360° to the east and to the west.

    They are united only if they overlap, because uniting thousands of polygons is slow.
    """
    copies = [translate(area, shift) for shift in (-360, 0, 360)]
    west, _, east, _ = area.bounds
    if east - west < 360:
        return shapely.multipolygons(shapely.get_parts(copies))
    return shapely.union_all(copies)


def _covered(band: Band) -> Shape:
    """Return the ground that a band's polygons cover, as one valid shape."""
    polygons = [shapely.Polygon(rings[0], rings[1:]) for rings in band.polygons]
    return shapely.union_all(shapely.make_valid(polygons, method="structure", keep_collapsed=False))


def covers(zone: Zone, points: ArrayLike, coordinates: Coordinates) -> NDArray[np.bool_]:
    """Return whether each point lies in a zone. In a hazard, it must reach the threshold.

    Args:
        zone: A circle, a polygon or a hazard map.
        points: Pairs of x and y.
        coordinates: "geographic" for longitudes and latitudes in degrees, or "plane" for km.

    Returns:
        An array with one boolean for each point.
    """
    if isinstance(zone, HazardZone):
        return levels_at(zone, points) >= zone.threshold
    xs, ys = np.asarray(points, dtype=float).reshape(-1, 2).T
    if not len(xs):
        return np.zeros(0, dtype=bool)
    return np.asarray(
        shapely.intersects_xy(zone_area(zone, coordinates, (xs.min(), xs.max())), xs, ys)
    )


def zone_area(
    zone: CircleZone | PolygonZone, coordinates: Coordinates, x_range: tuple[float, float]
) -> Shape:
    """Return the zone's area as a Shapely shape, prepared for many containment tests.

    On a geographic network, it is repeated every 360° to cover the longitudes in `x_range`.
    """
    if isinstance(zone, CircleZone):
        area = circle_area((zone.x, zone.y), zone.radius_km, coordinates, x_range)
    else:
        area = ring_area(np.array(zone.points), coordinates, x_range)
    shapely.prepare(area)
    return area


def area_km2(zone: HazardZone) -> float:
    """Return the area in km² in which a hazard reaches its threshold.

    It is exact for polygons. Between contours, it is counted in cells to within a few percent.
    """
    if zone.bands[0].lines:
        return _between_contours(zone)
    levels = zip(zone.bands, field_of(zone).areas, strict=True)
    reached = [area for band, area in levels if band.level >= zone.threshold]
    parts = shapely.intersection(reached, shapely.box(-180, -90, 180, 90))
    once = parts[0] if len(parts) == 1 else shapely.union_all(parts)
    return float(shapely.transform(shapely.segmentize(once, 0.5), _equal_area).area)


def _between_contours(zone: HazardZone) -> float:
    """Return the km² that reach the threshold, counted on a coarse grid and then a fine one."""
    corners = np.array(zone.points)
    extent = np.reshape(zone.extent or (corners.min(axis=0), corners.max(axis=0)), (2, 2))
    high = [band for band in zone.bands if band.level >= zone.threshold] or zone.bands[-1:]
    peaks = [point for band in high for line in band.lines for point in line]
    box = extent
    km2 = 0.0
    for cells in _CELLS_ACROSS:
        size = (box[1] - box[0]) / cells
        middles = box[0] + (np.indices((cells, cells)).reshape(2, -1).T + 0.5) * size
        hit = middles[levels_at(zone, middles) >= zone.threshold]
        km2 = float((_equal_area(hit + size / 2) - _equal_area(hit - size / 2)).prod(axis=1).sum())
        found = np.vstack([hit, peaks])
        box = np.clip([found.min(axis=0) - size, found.max(axis=0) + size], *extent)
    return km2


def _equal_area(points: Floats) -> Floats:
    """Return longitudes and latitudes as km in an equal-area projection."""
    import pyproj  # Slow to import.

    project = pyproj.Proj("+proj=cea +ellps=WGS84 +units=km +over")
    return np.column_stack(project(points[:, 0].tolist(), np.clip(points[:, 1], -90, 90).tolist()))

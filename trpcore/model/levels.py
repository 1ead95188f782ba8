"""A hazard's level at any point. Its map is worked out once, then kept."""

from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.affinity import translate

from trpcore.geo.geometry import KM_PER_DEGREE, Floats, Shape
from trpcore.model.hazard import Band, HazardZone

Extent = tuple[float, float, float, float]

_PIECES_ACROSS = 1000
_PIECE_KM = (0.01, 2.0)


def levels_at(zone: HazardZone, points: ArrayLike) -> Floats:
    """The level at each longitude and latitude; NaN where the map gives none."""
    return field_of(zone).at(np.asarray(points, dtype=float).reshape(-1, 2))


def field_of(zone: HazardZone) -> "HazardField":
    return _field(zone.bands, zone.extent)


class HazardField:
    """`areas` is what the map covers: each level's polygons, or the whole sheet."""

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
        self.areas = [_on_every_turn(area) for area in areas]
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


_field = lru_cache(maxsize=8)(HazardField)


def _on_every_turn(area: Shape) -> Shape:
    """The area with its copies 360° to either side. To unite thousands of polygons is slow."""
    copies = [translate(area, shift) for shift in (-360, 0, 360)]
    west, _, east, _ = area.bounds
    if east - west < 360:
        return shapely.multipolygons(shapely.get_parts(copies))
    return shapely.union_all(copies)


def _covered(band: Band) -> Shape:
    polygons = [shapely.Polygon(rings[0], rings[1:]) for rings in band.polygons]
    return shapely.union_all(shapely.make_valid(polygons, method="structure", keep_collapsed=False))

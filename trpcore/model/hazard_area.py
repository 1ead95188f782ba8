"""How much ground reaches a hazard's threshold."""

import numpy as np
import shapely

from trpcore.geo.geometry import Floats
from trpcore.model.hazard import HazardZone
from trpcore.model.levels import field_of, levels_at

_CELLS_ACROSS = (60, 160)  # First to find the ground, then to measure it.


def area_km2(zone: HazardZone) -> float:
    """Exact for polygons. Between contours, it is counted in cells to within a few percent."""
    if zone.bands[0].lines:
        return _between_contours(zone)
    levels = zip(zone.bands, field_of(zone).areas, strict=True)
    reached = [area for band, area in levels if band.level >= zone.threshold]
    parts = shapely.intersection(reached, shapely.box(-180, -90, 180, 90))
    once = parts[0] if len(parts) == 1 else shapely.union_all(parts)
    return float(shapely.transform(shapely.segmentize(once, 0.5), _equal_area).area)


def _between_contours(zone: HazardZone) -> float:
    corners = np.array(zone.points)
    sheet = np.reshape(zone.extent or (corners.min(axis=0), corners.max(axis=0)), (2, 2))
    high = [band for band in zone.bands if band.level >= zone.threshold] or zone.bands[-1:]
    peaks = [point for band in high for line in band.lines for point in line]
    box, km2 = sheet, 0.0
    for cells in _CELLS_ACROSS:
        size = (box[1] - box[0]) / cells
        middles = box[0] + (np.indices((cells, cells)).reshape(2, -1).T + 0.5) * size
        hit = middles[levels_at(zone, middles) >= zone.threshold]
        km2 = float((_equal_area(hit + size / 2) - _equal_area(hit - size / 2)).prod(axis=1).sum())
        found = np.vstack([hit, peaks])
        box = np.clip([found.min(axis=0) - size, found.max(axis=0) + size], *sheet)
    return km2


def _equal_area(points: Floats) -> Floats:
    """Longitudes and latitudes in km, on a map that keeps areas."""
    import pyproj  # Slow to import.

    project = pyproj.Proj("+proj=cea +ellps=WGS84 +units=km +over")
    return np.column_stack(project(points[:, 0].tolist(), np.clip(points[:, 1], -90, 90).tolist()))

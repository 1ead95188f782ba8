"""The ground that a zone covers."""

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.affinity import translate

from trpcore.model.disaster import CircleZone, PolygonZone, Zone
from trpcore.model.geometry import EARTH_RADIUS_KM, Coordinates, Floats, Shape, circle
from trpcore.model.hazard import HazardZone
from trpcore.model.levels import levels_at

# With this many corners, a polygon falls short of its circle by under 0.01 % of the radius.
_CORNERS = 256


def covers(zone: Zone, points: ArrayLike, coordinates: Coordinates) -> NDArray[np.bool_]:
    """Whether each point lies in the zone; for a hazard, whether it reaches the threshold."""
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
    if coordinates == "geographic":
        area = _on_globe(zone, x_range)
    elif isinstance(zone, CircleZone):
        area = _filled(circle((zone.x, zone.y), zone.radius_km, _CORNERS, "plane"))
    else:
        area = _filled(np.array(zone.points))
    shapely.prepare(area)
    return area


def _on_globe(zone: CircleZone | PolygonZone, x_range: tuple[float, float]) -> Shape:
    if not isinstance(zone, CircleZone):
        return _repeated(np.array(zone.points), x_range)
    half_way_km = np.pi * EARTH_RADIUS_KM
    if zone.radius_km <= half_way_km / 2:
        return _repeated(circle((zone.x, zone.y), zone.radius_km, _CORNERS, "geographic"), x_range)
    # More than a hemisphere is all but a circle round the opposite point.
    world = shapely.box(x_range[0] - 1, -90, x_range[1] + 1, 90)
    if zone.radius_km >= half_way_km:
        return world
    rest = circle((zone.x + 180, -zone.y), half_way_km - zone.radius_km, _CORNERS, "geographic")
    return world.difference(_repeated(rest, x_range))


def _repeated(corners: Floats, x_range: tuple[float, float]) -> Shape:
    """The ring's inside, once for each turn of the globe that reaches into `x_range`."""
    ring = np.vstack([corners, corners[:1]]).astype(float)
    ring[:, 0] -= 360 * np.round((ring[:, 0] - np.unwrap(ring[:, 0], period=360)) / 360)
    if abs(ring[-1, 0] - ring[0, 0]) > 180:  # It goes round a pole: close it over the top.
        pole = np.copysign(90, ring[:, 1].mean())
        ring = np.vstack([ring, [ring[-1, 0], pole], [ring[0, 0], pole]])
    area = _filled(ring)
    first = int(np.ceil((x_range[0] - ring[:, 0].max()) / 360))
    last = int(np.floor((x_range[1] - ring[:, 0].min()) / 360))
    copies = [translate(area, 360 * turn) if turn else area for turn in range(first, last + 1)]
    return copies[0] if len(copies) == 1 else shapely.union_all(copies)


def _filled(ring: Floats) -> Shape:
    """All that the ring encloses, even if it crosses itself."""
    area = shapely.polygons(ring)
    return area if area.is_valid else shapely.make_valid(area, method="structure")

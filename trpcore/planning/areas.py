"""The ground that a zone covers, and where it meets the network."""

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.affinity import translate

from trpcore.model import CircleZone, HazardZone, Network, PolygonZone, Zone
from trpcore.model.geometry import EARTH_RADIUS_KM, XY, Coordinates, Floats, circle, wrap
from trpcore.planning.courses import Shape, courses
from trpcore.planning.exposure import levels_at
from trpcore.planning.hazards import worst_points

# With this many corners, a polygon falls short of its circle by under 0.01 % of the radius.
_CORNERS = 256


def cuts_in(zone: Zone, network: Network) -> dict[str, XY]:
    """For each link that meets the zone, the middle of its longest stretch inside.

    A hazard is the ground that reaches its threshold, and cuts a link where its level is highest.
    """
    if isinstance(zone, HazardZone):
        return worst_points(zone, network)
    lines, bounds = courses(network)
    area = _area(zone, network.coordinates, bounds)
    hit = np.flatnonzero(shapely.intersects(area, lines))
    inside = lines[hit]
    crossing = ~shapely.covers(area, inside)
    inside[crossing] = shapely.intersection(inside[crossing], area)
    stretches, owners = shapely.get_parts(inside, return_index=True)
    lengths = shapely.length(stretches)
    middles = shapely.centroid(stretches)  # For a link that only touches the zone.
    middles[lengths > 0] = shapely.line_interpolate_point(
        stretches[lengths > 0], 0.5, normalized=True
    )
    order = np.lexsort((lengths, owners))  # The longest comes last, and so is the one kept.
    order = order[~shapely.is_empty(middles[order])]
    points = shapely.get_coordinates(middles[order]).tolist()
    on_globe = network.coordinates == "geographic"
    return {
        network.links[link].id: (round(wrap(x) if on_globe else x, 6), round(y, 6))
        for link, (x, y) in zip(hit[owners[order]], points, strict=True)
    }


def nodes_in(zone: Zone, network: Network) -> list[str]:
    """The nodes that lie in the zone."""
    inside = covers(zone, [node.xy for node in network.nodes], network.coordinates)
    return [network.nodes[i].id for i in np.flatnonzero(inside)]


def covers(zone: Zone, points: ArrayLike, coordinates: Coordinates) -> NDArray[np.bool_]:
    """Whether each point lies in the zone; for a hazard, whether it reaches the threshold."""
    if isinstance(zone, HazardZone):
        return levels_at(zone, points) >= zone.threshold
    xs, ys = np.asarray(points, dtype=float).reshape(-1, 2).T
    if not len(xs):
        return np.zeros(0, dtype=bool)
    return np.asarray(shapely.intersects_xy(_area(zone, coordinates, (xs.min(), xs.max())), xs, ys))


def _area(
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

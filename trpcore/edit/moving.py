"""Moving a zone or a hazard map as a whole, as when a storm takes another track."""

from collections.abc import Sequence

import numpy as np

from trpcore.edit.base import Edit, find
from trpcore.edit.sites import kinds_counted
from trpcore.edit.zones import set_zones
from trpcore.geo.geometry import KM_PER_DEGREE, XY, Coordinates, unwrap, wrap
from trpcore.model import CircleZone, HazardZone, InputError, PolygonZone, Scenario, Zone
from trpcore.model.words import listing


def move_zone(scenario: Scenario, zone_id: str, east_km: float, north_km: float) -> Edit:
    """Move a zone, and draw its failures and power cuts again. What people entered stays."""
    zones = {zone.id: zone for zone in scenario.zones}
    zone = find("zone", zone_id, zones)
    zones[zone_id] = moved_zone(zone, east_km, north_km, scenario.network.coordinates)
    changed, notes = set_zones(scenario, zones.values())
    sentences = [f'Zone "{zone_id}" lies {direction_words(east_km, north_km)}.', *notes]
    if entered := [f for f in scenario.failures if not f.zone and f.id not in scenario.bypasses]:
        sentences.append(f"What was entered or imported stays: {kinds_counted(scenario, entered)}.")
    return Edit(changed, tuple(sentences))


def direction_words(east_km: float, north_km: float) -> str:
    """Return a move in words, as in "50 km further north and 5 km further west"."""
    ways = ((north_km, "north", "south"), (east_km, "east", "west"))
    parts = [f"{abs(km):.4g} km further {up if km > 0 else down}" for km, up, down in ways if km]
    return listing(parts) or "where it did"


def moved_zone(zone: Zone, east_km: float, north_km: float, coordinates: Coordinates) -> Zone:
    """Return the zone further east and north. On the globe, the km are measured at its middle."""
    east_unit, north_unit = km_per_unit(zone, coordinates)
    # In whole millionths, so that two moves end exactly where their sum does.
    dx, dy = round(east_km / east_unit, 6), round(north_km / north_unit, 6)
    on_globe = coordinates == "geographic"
    if on_globe:
        x = middle_of(zone, coordinates)[0]
        dx = wrap(x + dx) - x  # The middle stays between 180° west and 180° east.

    def shifted(points: Sequence[XY]) -> list[XY]:
        moved = [(round(x + dx, 6), round(y + dy, 6)) for x, y in points]
        if on_globe and any(abs(y) > 90 for _, y in moved):
            raise InputError(f'zone "{zone.id}" would pass the pole. Move it less far.')
        return moved

    if isinstance(zone, CircleZone):
        ((x, y),) = shifted([(zone.x, zone.y)])
        return zone.replace(x=x, y=y)
    if isinstance(zone, PolygonZone):
        points = shifted(zone.points)
        return zone.replace(
            points=[(wrap(x) if abs(x) > 180 and on_globe else x, y) for x, y in points]
        )
    bands = [
        band.replace(
            lines=[shifted(line) for line in band.lines],
            polygons=[[shifted(ring) for ring in rings] for rings in band.polygons],
        )
        for band in zone.bands
    ]
    if zone.extent is None:
        return zone.replace(bands=bands)
    south_west, north_east = shifted([zone.extent[:2], zone.extent[2:]])
    return zone.replace(bands=bands, extent=(*south_west, *north_east))


def move_between(old: Zone, new: Zone, coordinates: Coordinates) -> XY | None:
    """Return the km east and north that a zone has moved. None if it was reshaped, or stayed."""
    (x, y), (new_x, new_y) = (_first_point(zone) for zone in (old, new))
    if type(old) is not type(new) or (x, y) == (new_x, new_y):
        return None
    dx, dy = new_x - round(x, 6), new_y - round(y, 6)
    east_unit, north_unit = km_per_unit(old, coordinates)
    east_km = round((wrap(dx) if coordinates == "geographic" else dx) * east_unit, 6)
    north_km = round(dy * north_unit, 6)
    if isinstance(new, CircleZone):
        return east_km, north_km
    moved = moved_zone(old, east_km, north_km, coordinates)
    return (east_km, north_km) if getattr(moved, "points", None) == new.points else None


def _first_point(zone: Zone) -> XY:
    """Return a circle's centre, or the first corner of a polygon or of a hazard map."""
    return (zone.x, zone.y) if isinstance(zone, CircleZone) else zone.points[0]


def middle_of(zone: Zone, coordinates: Coordinates) -> XY:
    """Return the middle of the box round a zone."""
    if isinstance(zone, CircleZone):
        return (zone.x, zone.y)
    points = np.array(
        zone.points if isinstance(zone, HazardZone) else unwrap(zone.points, coordinates)
    )
    x, y = (points.min(axis=0) + points.max(axis=0)) / 2
    return (float(x), float(y))


def km_per_unit(zone: Zone, coordinates: Coordinates) -> XY:
    """Return how many km a unit of x and a unit of y are at the middle of a zone."""
    if coordinates == "plane":
        return (1.0, 1.0)
    latitude = np.radians(middle_of(zone, coordinates)[1])
    return (float(KM_PER_DEGREE * np.cos(latitude)), KM_PER_DEGREE)

"""GeoJSON (RFC 7946), and the older kind that names its coordinate system."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from trpcore.formats.parsing.gis.features import Feature, positions, to_degrees
from trpcore.geo.geometry import Floats
from trpcore.model import InputError

_SHAPES = ("Point", "LineString", "Polygon")
_TYPES = {"Feature", "FeatureCollection", "GeometryCollection", *_SHAPES}
_TYPES |= {f"Multi{shape}" for shape in _SHAPES}


def is_geojson(data: Any) -> bool:
    return isinstance(data, dict) and str(data.get("type")) in _TYPES


def geojson_features(data: Mapping[str, Any]) -> list[Feature]:
    """Return the features of parsed GeoJSON, turned into degrees if it names another system."""
    entries = data.get("features") if data["type"] == "FeatureCollection" else [data]
    if not isinstance(entries, list):
        raise InputError('"features" is missing, or is not a list. Export the file again.')
    layer = str(data.get("name") or "")
    features = []
    problems: list[str] = []
    for number, entry in enumerate(entries, start=1):
        try:
            features.append(_feature(entry, f"feature {number}", layer))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    by_system: dict[str, list[Floats]] = defaultdict(list)
    for entry, feature in zip(entries, features, strict=True):
        # PostGIS names the system in each geometry.
        crs = _system(entry.get("geometry")) or _system(entry) or _system(data)
        if crs and not crs.endswith(("CRS84", ":4326")):
            by_system[crs] += feature.arrays()
    for crs, arrays in by_system.items():
        to_degrees(arrays, crs)
    return features


def add_geometry(feature: Feature, geometry: Any) -> None:
    """Add a GeoJSON geometry's shapes to the feature."""
    kind = str(geometry.get("type")) if isinstance(geometry, dict) else ""
    content = geometry.get("geometries", geometry.get("coordinates")) if kind else None
    if kind not in _TYPES or not isinstance(content, list | tuple):
        raise InputError(f"{feature.place}: its geometry lacks a known type, or coordinates.")
    shape = kind.removeprefix("Multi")
    for part in content if kind.startswith(("Multi", "Geometry")) else [content]:
        if kind == "GeometryCollection":
            add_geometry(feature, part)
        elif not isinstance(part, list | tuple):
            raise InputError(f"{feature.place}: its coordinates lack a pair of brackets.")
        elif part and shape == "Point":
            feature.points.append(positions([part], feature.place)[0])
        elif part and shape == "LineString":
            feature.lines.append(positions(part, feature.place))
        elif part:
            feature.polygons.append([positions(ring, feature.place) for ring in part])


def _feature(entry: Any, place: str, layer: str) -> Feature:
    """Return the `Feature` for one GeoJSON feature or bare geometry."""
    if not isinstance(entry, dict):
        raise InputError(f"{place}: it is not an object in {{ }}. Remove it.")
    stated = entry.get("properties")
    properties = {"id": entry["id"]} if "id" in entry else {}
    feature = Feature(place, properties | (stated if isinstance(stated, dict) else {}), layer)
    bare = "coordinates" in entry or "geometries" in entry
    if (geometry := entry if bare else entry.get("geometry")) is not None:
        add_geometry(feature, geometry)
    return feature


def _system(member: Any) -> str | None:
    """Return the name of the coordinate system that a GeoJSON object states, if any."""
    try:
        return str(member["crs"]["properties"]["name"])
    except (KeyError, TypeError):
        return None

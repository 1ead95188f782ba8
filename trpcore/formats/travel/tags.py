"""What OpenStreetMap's tags say of a line: whether it is an open road, which way, and how fast."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache
from statistics import fmean
from typing import Any

from trpcore.formats.parsing.table import title_key
from trpcore.model.times import read_duration

Tags = Mapping[str, str]
"""From `tags_of`: keys as `title_key` spells them, and values in lower case."""

PATH = "for walking or cycling"

_KMH_BY_CLASS = {
    "motorway": 90,
    "trunk": 70,
    "primary": 55,
    "secondary": 45,
    "tertiary": 35,
    "unclassified": 30,
    "residential": 25,
    "living": 10,
    "service": 15,
    "track": 15,
}
_KMH_BY_PATH = {"pedestrian": 5, "cycleway": 5, "bridleway": 5, "path": 5, "footway": 5, "steps": 2}
_OTHER_KMH = 30
_FERRY_KMH = 15
_IMPASSABLE = (
    ("impassable", "yes"),
    ("status", "impassable"),
    ("smoothness", "impassable"),
    ("bridge", "collapsed"),
)
_CLASS = ("highway", "fclass", "roadclass")
_SPEED = ("speedkph", "speedkmh", "maxspeed")
_ACCESS = ("motorcar", "motorvehicle", "vehicle", "access")  # The most specific decides.
_NOT_BUILT = {"proposed", "planned", "construction", "abandoned", "disused", "razed"}
_OTHER_KEYS = ("waterway", "railway", "power", "aeroway", "aerialway", "barrier", "route")
_OTHER_CLASSES = {
    *("no", "platform", "corridor", "elevator", "raceway", "services", "rest", "via"),
    # Geofabrik's shapefiles give waterways and railways an `fclass` too.
    *("river", "stream", "canal", "drain", "rail", "railway", "subway", "tram", "monorail"),
    *("gauge", "funicular", "rack", "lift", "cable", "gondola"),
}
# Geofabrik's shapefiles say F for forward only, T for backward only and B for both.
_DIRECTIONS = {"true": 1, "yes": 1, "1": 1, "f": 1, "-1": -1, "reverse": -1, "t": -1}
_KM_PER_MILE = 1.609344

_key = lru_cache(maxsize=1024)(title_key)


def tags_of(properties: Mapping[str, Any]) -> Tags:
    """Return the tags that have a value, including those under `tags` or GDAL's `other_tags`."""
    nested = properties.get("tags")
    packed = re.findall(r'"([^"]*)"=>"([^"]*)"', str(properties.get("other_tags")))
    pairs = (*packed, *(nested.items() if isinstance(nested, dict) else ()), *properties.items())
    texts = ((key, str(value).strip().casefold()) for key, value in pairs if value is not None)
    return {_key(key): text for key, text in texts if text}


def road_class(tags: Tags) -> list[str]:
    """Return the words of a road's class. OSMnx lists several for an edge that it has merged."""
    return re.findall(r"[a-z\d]+", next(filter(None, map(tags.get, _CLASS)), ""))


def has_road_tags(tags: Tags) -> bool:
    """Return whether there is a tag for a road's class, its speed or "oneway"."""
    return not tags.keys().isdisjoint((*_CLASS, *_SPEED, "oneway"))


def is_known_road(tags: Tags) -> bool:
    """Return whether the line has a class of motor road with a usual speed, such as "trunk"."""
    return tags.get("highway", tags.get("fclass")) in _KMH_BY_CLASS


def obstacle(tags: Tags, *, classed: bool) -> str | None:
    """Return why no vehicle can take the line, or None if one can.

    If `classed` is true, a line without a road's tags is no road.
    """
    words = set(road_class(tags))
    if any(value in tags.get(key, "") for key, value in _IMPASSABLE):
        return "tagged as impassable"
    if is_ferry(tags):
        return "of a ferry that takes no vehicles" if _bars_vehicles(tags) else None
    if words:
        is_other = not words.isdisjoint(_OTHER_CLASSES) and words.isdisjoint(_KMH_BY_CLASS)
    else:
        is_other = classed and not has_road_tags(tags)
        is_other |= any(key in tags for key in _OTHER_KEYS if classed or key != "route")
    if is_other:
        return "of another kind (such as rivers, railways and power lines)"
    if words and words <= _NOT_BUILT:
        return "not built"
    if words and words <= _KMH_BY_PATH.keys():
        return "closed to traffic" if tags.get("foot", tags.get("access")) == "no" else PATH
    return "closed to traffic" if _bars_vehicles(tags) else None


def _bars_vehicles(tags: Tags) -> bool:
    return next(filter(None, map(tags.get, _ACCESS)), "") == "no"


def is_ferry(tags: Tags) -> bool:
    return tags.get("route") == "ferry"


def crossing_hours(tags: Tags) -> float | None:
    """Return a ferry's `duration`, which is minutes, hh:mm, hh:mm:ss or the like of "PT1H30M"."""
    text = tags.get("duration", "").removeprefix("pt")
    hours = read_duration(f"{text} min" if text.isdecimal() else text)
    return hours if hours and 0 < hours < math.inf else None


def direction(tags: Tags) -> int:
    """Return 1 for one way along the line, -1 for one way against it, and 0 for both ways."""
    if "oneway" in tags:
        return _DIRECTIONS.get(tags["oneway"].removesuffix(".0"), 0)
    circles = tags.get("junction") in ("roundabout", "circular")
    return int(circles or tags.get("highway") == "motorway")


def stated_kmh(tags: Tags) -> float | None:
    """Return the speed in km/h from a tag such as "maxspeed", or None if no tag gives one."""
    return next(filter(None, (speed_kmh(tags.get(key)) for key in _SPEED)), None)


def speed_kmh(stated: object) -> float | None:
    """Return the km/h of "50", "12,5" or "25 mph", or the mean of a list of such speeds."""
    text = re.sub(r"(?<=\d),(?=\d\b)", ".", str(stated or ""))  # "50,30" is two speeds.
    found = re.findall(r"(\d{1,4}(?:\.\d+)?)\s*(mph)?", text)
    speeds = [float(number) * (_KM_PER_MILE if mph else 1) for number, mph in found]
    return (fmean(speeds) if speeds else 0) or None


def class_kmh(tags: Tags) -> float:
    """Return the usual speed on a road of this class."""
    if is_ferry(tags):
        return _FERRY_KMH
    speeds = (_KMH_BY_CLASS.get(word) or _KMH_BY_PATH.get(word) for word in road_class(tags))
    return next(filter(None, speeds), _OTHER_KMH)

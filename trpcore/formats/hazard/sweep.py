"""A storm's wind at a few times, as the ground that it sweeps from each to the next."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import shapely

from trpcore.formats.hazard.bands import as_feature, ground, meridian
from trpcore.formats.hazard.times import in_order
from trpcore.formats.parsing.gis.features import Feature

_TIMES = ("tau", "fcsthr", "validtime", "synoptime", "dtg", "iso_time", "datetime", "time")
_STORMS = ("stormid", "atcfid", "eventid", "stormname", "stormnum")


def swept(shapes: Sequence[tuple[float, Feature]]) -> list[tuple[float, Feature]]:
    """Return the ground that a storm's wind passes over between its snapshots.

    Both `shapes` and the result are (wind speed, feature) pairs. For each speed that two successive
    snapshots share, the result has the convex hull of their two areas.
    """
    times = {title: {str(each.get(title)) for _, each in shapes} - {"None"} for title in _TIMES}
    if not (field := next((title for title in _TIMES if len(times[title]) > 1), None)):
        return []
    storms: dict[object, dict[str, dict[float, list[Feature]]]] = defaultdict(dict)
    for level, each in shapes:
        if (time := each.get(field)) is not None:
            # Forecast hours count from their own advisory.
            advisory = each.get("advnum") if field in _TIMES[:2] else None
            storm = storms[str(each.get(*_STORMS)), str(advisory)]
            storm.setdefault(str(time), defaultdict(list))[level].append(each)
    between = []
    for storm in storms.values():
        for before, after in pairwise(storm[time] for time in in_order(storm)):
            for level in before.keys() & after.keys():
                around = meridian(before[level])
                ends = [ground(before[level], around), ground(after[level], around)]
                if not shapely.is_empty(ends).any():
                    hull = shapely.GeometryCollection(ends).convex_hull
                    between.append((level, as_feature(hull, before[level][0].place)))
    return between

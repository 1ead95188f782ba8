"""A storm's track, as IBTrACS gives it. Only its wind radii give it an area."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from trpcore.formats.hazard.products import wind_product
from trpcore.formats.hazard.records import has_records, place_of, records, size_of
from trpcore.formats.hazard.times import in_order
from trpcore.formats.hazard.zone import as_reading, shapes_of
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import Feature
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import title_key
from trpcore.formats.reading import Reader, Reading
from trpcore.geo.geometry import circle
from trpcore.model import InputError
from trpcore.model.words import count

_RADIUS = re.compile(r"([a-z]*?)(?:r|radius|radii)(34|50|64)(?:kt)?(ne|se|sw|nw|)(km|nmi?|)")
_STORM = re.compile(r"(usa|wmo|max)wind\w*|vmax|mslp|storm(name|type|num|id)|atcfid|isotime")
_TICKET = re.compile(r"ticket|repair|failure|link|node|cable")  # A fault may name its storm.
_WIND = re.compile(r"wind(speed)?(kts?|knots|mph|kmh|ms)?")
_TRACK_NAME = re.compile(
    r"(?i)\b(best|forecast|past|storm) ?track\b|\btropical (storm|cyclone|depression)\b"
    r"|\b(hurricane|typhoon|cyclone|storm)\b.{0,40}\b(track|path)\b"
)
_TIMES = ("isotime", "datetime", "time", "date", "validtime", "dtg")
_NAMES = ("sid", "stormid", "stormname", "name")
# HURDAT2 and ATCF have no titles: a line has a date, and then a place such as 29.1N, 90.2W.
_UNTITLED = re.compile(r"\b\d{8}(\d\d)?, .{0,40}\d[NS], +[\d.]+[EW],")
_QUADRANTS = ("ne", "se", "sw", "nw")
_CORNERS = 16  # Of each quadrant.
_KM_PER_NAUTICAL_MILE = 1.852
_MAX_RADIUS = 3000  # In the column's unit, which is km or nautical miles.
_NO_AREA = (
    "it is a storm's track, which has no footprint: it shows where the centre is, not how far "
    "the wind reaches. Give wind radii polygons, such as the NHC's wind radii or wind swath, "
    "or an IBTrACS table with radii such as USA_R50_NE."
)


def _fits(keys: Collection[str]) -> bool:
    """Return whether these titles are those of a storm's track."""
    if any(map(_RADIUS.fullmatch, keys)):
        return True
    marks = sum(bool(_STORM.fullmatch(key) or _WIND.fullmatch(key)) for key in keys)
    timed = any(key in keys for key in _TIMES) and any("wind" in key for key in keys)
    return marks + timed > 1 and not any(map(_TICKET.search, keys))


def _is_used(key: str) -> bool:
    """Return whether a column is read: it gives the storm's name, the time or a wind radius."""
    return key in (*_NAMES, "isotime") or bool(_RADIUS.fullmatch(key))


def _recognises(document: Document) -> bool:
    """Return whether the document is a storm's track, by its fields, its text or its names."""
    return (
        has_records(document, _fits)
        or bool(_UNTITLED.search(document.text[:1000]))
        or _is_named_a_track(shapes_of(document))
    )


def _is_named_a_track(shapes: Sequence[Feature]) -> bool:
    """Return whether the names of a map's folders or lines say that it is a storm's track."""
    names = {each.layer for each in shapes} | {
        str(each.get("name")) for each in shapes if each.lines
    }
    is_track = any(_TRACK_NAME.search(name.replace("_", " ")) for name in names)
    return is_track and not any(each.polygons for each in shapes)


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read one storm's track as a hazard map, made from the wind radii at each position."""
    storms, warnings = defaultdict(list), []
    found = list(records(documents[0], _fits, _is_used))
    for fix in [each for each in found if not each.lines] or found:  # A line only joins the points.
        storms[str(fix.get(*_NAMES[:3]) or _name(fix))].append(fix)
    if not storms and has_records(documents[0], _fits):
        raise InputError("it lists no positions of a storm. Download the track again.")
    storm = next(reversed(storms), "")
    if len(storms) > 1:
        names = {
            key: " ".join(dict.fromkeys([str(fixes[0].get("name") or key), key]))
            for key, fixes in storms.items()
        }
        storm = guesses.choice("storm", "Storm", storm, names)
        warnings.append(f"Of {count(len(storms), 'storm')}, only {names[storm]} was read.")
    times = in_order(str(fix.get("isotime")) for fix in storms[storm])
    rank = {time: i for i, time in enumerate(times)}
    fixes = sorted(storms[storm], key=lambda fix: rank[str(fix.get("isotime"))])
    shapes = [area for step, fix in enumerate(fixes) for area in _wind_areas(fix, step)]
    if not any(each.polygons for _, each in shapes):
        raise InputError(" ".join([_NO_AREA, *warnings]))
    warnings.append("The track was widened by its wind radii, in nautical miles unless titled km.")
    return as_reading(wind_product("storm_track", shapes, warnings), documents[0], guesses)


def _name(fix: Feature) -> object:
    """Return the storm's name from a table's row, or None for a point of a map.

    A point's "name" may be that of the point and not of the storm.
    """
    return None if fix.points else fix.get("name")


def _wind_areas(fix: Feature, step: int) -> Iterator[tuple[float, Feature]]:
    """Yield each wind speed in knots with the area that it covers at one position of the storm.

    Each quadrant takes the largest radius of any agency. A speed whose radii are all 0 gets a
    feature with no shape, unless the position states no radius at all. `step` is the position's
    number in the track, which becomes the field "tau".
    """
    reach: dict[int, list[float]] = defaultdict(lambda: [0.0] * len(_QUADRANTS))
    for title in map(str, fix.properties):
        if radius := _RADIUS.fullmatch(title_key(title)):
            km = size_of(fix, title, _MAX_RADIUS)
            km *= 1 if radius[4] == "km" else _KM_PER_NAUTICAL_MILE
            radii = reach[int(radius[2])]
            for i, quadrant in enumerate(_QUADRANTS):
                if radius[3] in ("", quadrant):
                    radii[i] = max(radii[i], km)
    is_stated = fix.get(*filter(_RADIUS.fullmatch, map(title_key, fix.properties))) is not None
    for knots, radii in reach.items():
        if any(radii):
            circles = [circle(place_of(fix), km, 4 * _CORNERS, "geographic") for km in radii]
            arcs = [
                np.roll(c, -i * _CORNERS, axis=0)[: _CORNERS + 1] for i, c in enumerate(circles)
            ]
            yield knots, Feature(fix.place, {"tau": step}, polygons=[[np.vstack(arcs)]])
        elif is_stated:  # The wind has dropped, so nothing is swept to here.
            yield knots, Feature(fix.place, {"tau": step})


READER = Reader("hazard", "a storm's track with wind radii", _recognises, _read, rank=2)

"""NASA FIRMS's active fires: each point is the middle of a satellite's pixel that held a fire."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from trpcore.formats.hazard.levels import level_of
from trpcore.formats.hazard.measures import AREA
from trpcore.formats.hazard.products import Product
from trpcore.formats.hazard.records import has_records, place_of, records, size_of
from trpcore.formats.hazard.zone import as_reading
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import Feature
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.geo.geometry import KM_PER_DEGREE
from trpcore.model import InputError
from trpcore.model.words import count

_MARKS = {"acqdate", "acqtime", "frp", "brightness", "brightti4", "brightt31", "scan"}
_SIDES = ("scan", "track")  # A pixel's km, about east to west and north to south.
_FIELDS = {*_SIDES, "brightti4", "type", "path", "row", "satellite"}
_LANDSAT_KM = 0.03
_VIIRS_KM = 0.375
_MODIS_KM = 1.0
_MAX_KM = 50  # The limit on a pixel's side, and on the margin around it.
_STATIC_TYPES = (2, 3)  # On land, and offshore. 0 is a vegetation fire, and 1 a volcano.
_KEEP = "Take static heat sources for fires"
_MAX_DETECTIONS = 20_000
_SQUARE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2


def _are_firms_titles(keys: Collection[str]) -> bool:
    return len(_MARKS.intersection(keys)) > 1


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read satellite fire detections as a hazard map, with a pixel's area for each."""
    fires = list(records(documents[0], _are_firms_titles, lambda key: key in _FIELDS))
    warnings = []
    if not fires:
        raise InputError("it lists no fire detections. Download a time and a place that have some.")
    burning = [fire for fire in fires if not _is_static(fire)]
    if (static := len(fires) - len(burning)) and not guesses.yes("keep_static", _KEEP, False):
        left_out = f"{count(static, 'detection')} of a static or offshore heat source"
        if not burning:
            raise InputError(
                f'it lists no fire, only {left_out}. The guess "keep_static" keeps such.'
            )
        fires = burning
        warnings.append(f"Left out {left_out}, such as a factory or a gas flare.")
    if len(fires) > _MAX_DETECTIONS:
        raise InputError(
            f"it lists {len(fires):,} fire detections, and the limit is {_MAX_DETECTIONS:,}. "
            "Download only the network's region, or fewer days."
        )
    margin = guesses.number("margin_km", "Widen each detection by (km)", 0)
    if margin > _MAX_KM:
        raise InputError(f"margin_km: {margin:g} will not do. Give {_MAX_KM} or less.")
    warnings.append(
        f"Widened {count(len(fires), 'fire detection')} from points into the satellite's pixels. "
        "Ground that burned between its passes is missing: take the fire's perimeter if you can."
    )
    shapes = [(1.0, _pixel(fire, margin)) for fire in fires]
    return as_reading(Product("fire_detections", AREA, shapes, warnings), documents[0], guesses)


def _is_static(fire: Feature) -> bool:
    """Return whether FIRMS marks the detection as a fixed heat source, such as a factory."""
    level = level_of(fire.get("type"))
    return level is not None and level.value in _STATIC_TYPES


def _pixel_km(fire: Feature) -> list[float]:
    """Return a pixel's width and height. Landsat's `scan` and `track` are indexes, not sizes."""
    in_scene = fire.get("path") is not None and fire.get("row") is not None
    if in_scene or re.fullmatch(r"(?i)l(andsat)?\W?\d", str(fire.get("satellite"))):
        return [_LANDSAT_KM] * len(_SIDES)
    usual = _MODIS_KM if fire.get("brightti4") is None else _VIIRS_KM
    return [size_of(fire, side, _MAX_KM) or usual for side in _SIDES]


def _pixel(fire: Feature, margin_km: float) -> Feature:
    """Return the rectangle of ground that a detection stands for."""
    x, y = place_of(fire)
    km = np.array(_pixel_km(fire)) + 2 * margin_km
    degrees = km / KM_PER_DEGREE / (max(0.01, np.cos(np.radians(y))), 1)
    corners = np.clip((x, y) + _SQUARE * degrees, (-360, -90), (360, 90))
    return Feature(fire.place, {}, polygons=[[corners]])


READER = Reader(
    "hazard",
    "FIRMS fire detections",
    lambda document: has_records(document, _are_firms_titles),
    _read,
    rank=2,
)

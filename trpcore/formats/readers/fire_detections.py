"""NASA FIRMS's active fires: each point is the middle of a satellite's pixel that held a fire."""

from collections.abc import Collection, Sequence

import numpy as np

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
_VIIRS_KM, _MODIS_KM, _MAX_KM = 0.375, 1.0, 50
_MAX_DETECTIONS = 20_000
_SQUARE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2


def _fits(keys: Collection[str]) -> bool:
    return len(_MARKS.intersection(keys)) > 1


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    fires = list(records(documents[0], _fits, lambda key: key in (*_SIDES, "brightti4")))
    if not fires:
        raise InputError("it lists no fire detections. Download a time and a place that have some.")
    if len(fires) > _MAX_DETECTIONS:
        raise InputError(
            f"it lists {len(fires):,} fire detections, and the limit is {_MAX_DETECTIONS:,}. "
            "Download only the network's region, or fewer days."
        )
    margin = guesses.number("margin_km", "Widen each detection by (km)", 0)
    if margin > _MAX_KM:
        raise InputError(f"margin_km: {margin:g} will not do. Give {_MAX_KM} or less.")
    warning = (
        f"Widened {count(len(fires), 'fire detection')} from points into the satellite's pixels. "
        "Ground that burned between its passes is missing: take the fire's perimeter if you can."
    )
    shapes = [(1.0, _pixel(fire, margin)) for fire in fires]
    return as_reading(Product("fire_detections", AREA, shapes, [warning]), documents[0], guesses)


def _pixel(fire: Feature, margin_km: float) -> Feature:
    x, y = place_of(fire)
    usual = _MODIS_KM if fire.get("brightti4") is None else _VIIRS_KM
    km = np.array([size_of(fire, side, _MAX_KM) or usual for side in _SIDES]) + 2 * margin_km
    degrees = km / KM_PER_DEGREE / (max(0.01, np.cos(np.radians(y))), 1)
    corners = np.clip((x, y) + _SQUARE * degrees, (-360, -90), (360, 90))
    return Feature(fire.place, {}, polygons=[[corners]])


READER = Reader(
    "hazard", "FIRMS fire detections", lambda document: has_records(document, _fits), _read, rank=2
)

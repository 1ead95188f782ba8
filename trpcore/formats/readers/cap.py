"""Alerts in the Common Alerting Protocol: XML, alone or in a feed, or a map with CAP's fields.

In XML the latitude comes first.
"""

import math
import re
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

import numpy as np

from trpcore.formats.hazard.alerts import Alert, AlertArea, areas_in_force
from trpcore.formats.hazard.products import product_in
from trpcore.formats.hazard.zone import as_reading, shapes_of
from trpcore.formats.parsing.archive import MAX_MEMBERS
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import Feature, positions
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.geo.geometry import KM_PER_DEGREE, Floats, circle, wrap
from trpcore.model import InputError

_CIRCLE_CORNERS = 128
_MAX_RADIUS_KM = 5000
_MESSAGE_TYPES = ("alert", "update", "cancel", "ack", "error")
_HOLE_GEOCODE = "EXCLUDE_POLYGON"  # The German weather service's geocode.


def _recognises(document: Document) -> bool:
    return bool(_messages(document)) or any(map(_is_alert, shapes_of(document)[:100]))


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read the areas of the alerts that are in force as one hazard map."""
    alerts = []
    for document in documents:
        try:
            alerts += [*_from_xml(document), *map(_from_map, shapes_of(document))]
        except InputError as error:
            raise error.in_file(document.name) from None
    warnings = ["An alert shows where people are warned, which is often more than is hit."]
    product = product_in(areas_in_force(alerts, guesses, warnings), "", guesses)
    product = product._replace(format="cap", warnings=[*warnings, *product.warnings])
    archive = documents[0].name.rpartition(", ")[0]
    name = (archive or "alerts") if len(documents) > 1 else None
    return as_reading(product, documents[0], guesses, name)


def _is_alert(feature: Feature) -> bool:
    """Return whether a map's feature has the fields of an alert."""
    is_typed = _field(feature, "msgType", "messageType").casefold() in _MESSAGE_TYPES
    marks = sum(bool(_field(feature, each)) for each in ("severity", "urgency", "certainty"))
    return marks == 3 or (is_typed and bool(marks or _field(feature, "event")))


def _from_map(feature: Feature) -> Alert:
    """Read a feature as api.weather.gov and the German weather service's map server name it."""
    references = feature.get("references")
    if isinstance(references, list):
        listed = [each for each in references if isinstance(each, dict)]
        earlier = [(str(each.get("sender") or ""), str(each.get("identifier"))) for each in listed]
    else:
        earlier = _references(_field(feature, "references"))
    sender = _field(feature, "sender")
    area = AlertArea(
        _place_with_name(feature.place, _field(feature, "areaDesc")),
        _field(feature, "event"),
        _field(feature, "severity"),
        "allclear" in _field(feature, "responseType", "response").casefold(),
        feature.polygons,
    )
    return Alert(
        sender,
        _field(feature, "identifier", "id"),
        _field(feature, "status").casefold(),
        _field(feature, "msgType", "messageType").casefold(),
        [((by or sender) if sender else "", identifier) for by, identifier in earlier],
        [area],
    )


def _field(feature: Feature, *titles: str) -> str:
    """Return the first of these properties that has a value, as trimmed text, or else ""."""
    return str(feature.get(*titles) or "").strip()


def _messages(document: Document) -> list[Element]:
    """Return the alerts in XML. A feed's entry holds a whole alert, or repeats its elements."""
    root = document.xml
    if root is None:
        return []
    entries = (*root.iter("entry"), *root.iter("item"))
    whole = (each for each in root.iter("alert") if {"identifier", "info"} & {e.tag for e in each})
    return list(whole) or [each for each in entries if each.find("severity") is not None]


def _from_xml(document: Document) -> Iterator[Alert]:
    """Yield each CAP message of the document as an alert, with its areas in one language."""
    number = 0
    for message in _messages(document):
        areas = []
        for info in _in_one_language(message):
            for area in info.findall("area") or [info]:
                number += 1
                areas.append(_area(area, info, number))
        yield Alert(
            _text(message, "sender"),
            _text(message, "identifier"),
            _text(message, "status").casefold(),
            _text(message, "msgType").casefold(),
            _references(_text(message, "references")),
            areas,
        )


def _references(text: str) -> list[tuple[str, str]]:
    """Return the sender and identifier of each reference, written as "sender,identifier,sent"."""
    return [(parts[0], parts[1]) for each in text.split() if len(parts := each.split(",")) > 1]


def _in_one_language(alert: Element) -> Iterator[Element]:
    """Yield an alert's <info> blocks, without the translations of earlier ones."""
    first_language: dict[object, str] = {}
    for info in alert.findall("info") or [alert]:
        shapes = [each.text for each in info.iter() if each.tag in ("polygon", "circle")]
        language = _text(info, "language")
        content = (_text(info, "severity"), *shapes)
        if first_language.setdefault(content, language) == language:
            yield info


def _area(area: Element, info: Element, number: int) -> AlertArea:
    """Read an <area> of an <info> block. Error messages name it by its `number` in the file."""
    place = _place_with_name(f"area {number}", _text(area, "areaDesc"))
    rings = [_polygon(words, place) for words in _words(area, "polygon")]
    rings += [_circle(words, place) for words in _words(area, "circle")]
    geocodes = area.findall("geocode")
    codes = [each for each in geocodes if _text(each, "valueName").upper() == _HOLE_GEOCODE]
    holes = [_polygon(words, place) for code in codes for words in _words(code, "value")]
    responses = [(each.text or "").strip().casefold() for each in info.findall("responseType")]
    polygons = [[ring, *_holes_in(ring, holes)] for ring in rings if len(ring)]
    return AlertArea(
        place, _text(info, "event"), _text(info, "severity"), "allclear" in responses, polygons
    )


def _holes_in(ring: Floats, holes: Sequence[Floats]) -> list[Floats]:
    """Return the holes to cut from a ring: all but those both wider and taller than the ring.

    Such a hole is taken to surround the ring, which is then an island that stays in the alert.
    """
    return [hole for hole in holes if not (np.ptp(hole, axis=0) > np.ptp(ring, axis=0)).all()]


def _place_with_name(place: str, name: str) -> str:
    """Return how error messages name an area, such as 'area 2 ("North coast")'."""
    return f'{place} ("{name[:60]}")' if name else place


def _text(element: Element, tag: str) -> str:
    """Return the trimmed text of the first child with this tag, or "" if there is none."""
    return element.findtext(tag, "").strip()


def _words(area: Element, tag: str) -> list[list[str]]:
    """Return the words of each element with this tag."""
    texts = (re.sub(r"\s*+,\s*+", ",", each.text or "") for each in area.findall(tag))
    return [text.split() for text in texts if text.strip()]


def _points(pairs: Sequence[str], place: str) -> Floats:
    """Return texts of "latitude,longitude" as rows of longitude and latitude."""
    problem = f'{place}: a position is not latitude and longitude. Write each as "50.1,8.6".'
    try:
        points = positions([pair.split(",") for pair in pairs], place)[:, ::-1]
    except InputError:
        raise InputError(problem) from None
    if (np.abs(points) > (360, 90)).any() or any(pair.count(",") > 2 for pair in pairs):
        raise InputError(problem)
    return points


def _polygon(pairs: Sequence[str], place: str) -> Floats:
    """Return the polygon's corners, or raise `InputError` if it has fewer than three."""
    points = _points(pairs, place)
    if len(points) < 3:
        raise InputError(f"{place}: its polygon has under three corners. Give all of them.")
    return points


def _circle(words: Sequence[str], place: str) -> Floats:
    """Return a circle as a ring, which is empty for a radius of 0."""
    x, y = _points(words[:1], place)[0]
    radius = " ".join(words[1:])
    if not re.fullmatch(r"\d+(\.\d*)?|\.\d+", radius) or (km := float(radius)) > _MAX_RADIUS_KM:
        raise InputError(
            f"{place}: its circle lacks a radius of up to {_MAX_RADIUS_KM:,} km. "
            'Write it as "50.1,8.6 12".'
        )
    ring = circle((wrap(x), y), km, _CIRCLE_CORNERS if km else 0, "geographic")
    return _round_a_pole(ring, math.copysign(90, y)) if km > (90 - abs(y)) * KM_PER_DEGREE else ring


def _round_a_pole(ring: Floats, pole: float) -> Floats:
    """Return the polygon between a ring and the pole within it, across the whole map.

    `pole` is the pole's latitude, 90 or -90.
    """
    xs = np.linspace(-180, 180, _CIRCLE_CORNERS + 1)
    rim = np.column_stack([xs, np.interp(xs, ring[:, 0], ring[:, 1], period=360)])
    return np.vstack([rim, [(180, pole), (-180, pole)]])


READER = Reader("hazard", "a CAP alert", _recognises, _read, max_files=MAX_MEMBERS)

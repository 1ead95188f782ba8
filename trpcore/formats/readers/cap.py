"""Alerts in the Common Alerting Protocol, alone or in a feed. Latitude comes first."""

import math
import re
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

import numpy as np

from trpcore.formats.hazard.levels import level_of
from trpcore.formats.hazard.products import product_in
from trpcore.formats.hazard.zone import as_reading
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import Feature, positions
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.geo.geometry import KM_PER_DEGREE, Floats, circle, wrap
from trpcore.model import InputError
from trpcore.model.words import count, listing

_CORNERS = 128
_MAX_RADIUS_KM = 5000


def _alerts(document: Document) -> list[Element]:
    """A feed's entry holds a whole alert, or repeats an alert's elements."""
    root = document.xml
    if root is None:
        return []
    entries = [each for each in root.iter("entry") if each.find("severity") is not None]
    whole = (each for each in root.iter("alert") if {"identifier", "info"} & {e.tag for e in each})
    return list(whole) or entries


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    alerts = _alerts(documents[0])
    current = _current(alerts)
    live = [each for each in current if not _is_cancellation(each)]
    if not live:
        raise InputError("it cancels an alert, and so marks no hazard. Give the alert itself.")
    infos = [info for alert in live for info in _in_one_language(alert)]
    areas = [(area, info) for info in infos for area in info.findall("area") or [info]]
    features = [_feature(area, info, i) for i, (area, info) in enumerate(areas, start=1)]
    drawn = [each for each in features if each.polygons]
    if not drawn:
        raise InputError(
            "the alert has no polygon, and no circle with a radius: it names its areas only by "
            "words or codes. Give a map of those areas, or draw a zone."
        )
    warnings = ["An alert shows where people are warned, which is often more than is hit."]
    if cancelled := len(current) - len(live):
        warnings.append(f"Left out {count(cancelled, 'cancellation')}.")
    if outdated := len(alerts) - len(current):
        warnings.append(f"Left out {count(outdated, 'alert')} that a later one updates or cancels.")
    if bare := [each.place for each in features if not each.polygons]:
        warnings.append(f"Left out what has no polygon or circle: {listing(bare)}.")
    if drills := {_text(each, "status") for each in live} - {"Actual", ""}:
        warnings.append(f"The alert's status is {listing(sorted(drills))}, not Actual.")
    if not all(level_of(each.get("severity")) for each in drawn):  # It may be "Unknown".
        drawn = [Feature(e.place, {"event": e.get("event")}, polygons=e.polygons) for e in drawn]
    product = product_in(drawn, "", guesses)
    product = product._replace(format="cap", warnings=[*warnings, *product.warnings])
    return as_reading(product, documents[0], guesses)


def _current(alerts: Sequence[Element]) -> list[Element]:
    """Those that no other updates or cancels. A reference is "sender,identifier,sent"."""
    outdated = {
        tuple(reference.split(",")[:2])
        for alert in alerts
        if _text(alert, "msgType").casefold() in ("update", "cancel")
        for reference in _text(alert, "references").split()
        if reference.split(",")[:2] != list(_identity(alert))
    }
    return [alert for alert in alerts if _identity(alert) not in outdated]


def _identity(alert: Element) -> tuple[str, str]:
    return _text(alert, "sender"), _text(alert, "identifier")


def _is_cancellation(alert: Element) -> bool:
    """An all-clear comes as an update, with the areas in which the danger is over."""
    infos = alert.findall("info") or [alert]
    is_over = all(_text(info, "responseType") == "AllClear" for info in infos)
    return is_over or _text(alert, "msgType").casefold() == "cancel"


def _in_one_language(alert: Element) -> Iterator[Element]:
    """An alert repeats itself in each language."""
    first: dict[object, str] = {}
    for info in alert.findall("info") or [alert]:
        shapes = [each.text for each in info.iter() if each.tag in ("polygon", "circle")]
        language = _text(info, "language")
        if first.setdefault((_text(info, "severity"), *shapes), language) == language:
            yield info


def _feature(area: Element, info: Element, number: int) -> Feature:
    name = _text(area, "areaDesc")
    place = f'area {number} ("{name[:60]}")' if name else f"area {number}"
    rings = [_polygon(words, place) for words in _words(area, "polygon")]
    rings += [_circle(words, place) for words in _words(area, "circle")]
    properties = {tag: _text(info, tag) for tag in ("event", "severity")}
    return Feature(place, properties, polygons=[[ring] for ring in rings if len(ring)])


def _text(element: Element, tag: str) -> str:
    return element.findtext(tag, "").strip()


def _words(area: Element, tag: str) -> list[list[str]]:
    texts = (re.sub(r"\s*+,\s*+", ",", each.text or "") for each in area.findall(tag))
    return [text.split() for text in texts if text.strip()]


def _points(pairs: Sequence[str], place: str) -> Floats:
    problem = f'{place}: a position is not latitude and longitude. Write each as "50.1,8.6".'
    try:
        points = positions([pair.split(",") for pair in pairs], place)[:, ::-1]
    except InputError:
        raise InputError(problem) from None
    if (np.abs(points) > (360, 90)).any() or any(pair.count(",") > 2 for pair in pairs):
        raise InputError(problem)
    return points


def _polygon(pairs: Sequence[str], place: str) -> Floats:
    points = _points(pairs, place)
    if len(points) < 3:
        raise InputError(f"{place}: its polygon has under three corners. Give all of them.")
    return points


def _circle(words: Sequence[str], place: str) -> Floats:
    """Empty for a radius of 0, which marks a point."""
    x, y = _points(words[:1], place)[0]
    radius = " ".join(words[1:])
    if not re.fullmatch(r"\d+(\.\d*)?|\.\d+", radius) or (km := float(radius)) > _MAX_RADIUS_KM:
        raise InputError(
            f"{place}: its circle lacks a radius of up to {_MAX_RADIUS_KM:,} km. "
            'Write it as "50.1,8.6 12".'
        )
    ring = circle((wrap(x), y), km, _CORNERS if km else 0, "geographic")
    return _round_a_pole(ring, math.copysign(90, y)) if km > (90 - abs(y)) * KM_PER_DEGREE else ring


def _round_a_pole(ring: Floats, pole: float) -> Floats:
    """The ground between the ring and the pole within it, from one edge of the map to the other."""
    xs = np.linspace(-180, 180, _CORNERS + 1)
    rim = np.column_stack([xs, np.interp(xs, ring[:, 0], ring[:, 1], period=360)])
    return np.vstack([rim, [(180, pole), (-180, pole)]])


READER = Reader("hazard", "a CAP alert", lambda document: bool(_alerts(document)), _read)

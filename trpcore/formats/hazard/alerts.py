"""What alerts in the Common Alerting Protocol (OASIS CAP 1.2) mean, in whatever file they come."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from trpcore.formats.hazard.levels import level_of
from trpcore.formats.parsing.gis.features import Feature
from trpcore.formats.parsing.guesses import Guesses
from trpcore.geo.geometry import Floats
from trpcore.model import InputError
from trpcore.model.words import count, listing

_NOT_ACTUAL = ("exercise", "system", "test", "draft")
_RECEIPTS = ("ack", "error")
_LEFT_OUT = "none"
_SEVERITIES = {
    _LEFT_OUT: "no hazard",
    **{each: each for each in ("Minor", "Moderate", "Severe", "Extreme")},
}


@dataclass(frozen=True)
class AlertArea:
    """An area of an alert, with what the alert says of it. `place` is for messages."""

    place: str
    event: str
    severity: str
    is_all_clear: bool
    polygons: list[list[Floats]]


@dataclass(frozen=True)
class Alert:
    """A message. `status` and `message_type` are in lower case."""

    sender: str
    identifier: str
    status: str
    message_type: str
    references: Collection[tuple[str, str]]
    """The sender and the identifier of each earlier message that it is about."""
    areas: Sequence[AlertArea]


def areas_in_force(alerts: Sequence[Alert], guesses: Guesses, warnings: list[str]) -> list[Feature]:
    """Return the ground that the alerts warn of, with each area's event and severity."""
    current = _current(_actual(alerts, guesses, warnings), warnings)
    live = [each for each in current if each.message_type != "cancel"]
    if cancellations := len(current) - len(live):
        warnings.append(f"Left out {count(cancellations, 'cancellation')}.")
    areas = [area for alert in live for area in alert.areas]
    warned = [area for area in areas if not area.is_all_clear]
    if not live or (areas and not warned):
        raise InputError("it cancels an alert, and so marks no hazard. Give the alert itself.")
    if all_clear := len(areas) - len(warned):
        warnings.append(f"Left out {count(all_clear, 'area')} in which the danger is over.")
    drawn = [area for area in warned if area.polygons]
    if not drawn:
        raise InputError(
            "the alert has no area on the map: no polygon, and no circle with a radius. Give a "
            "map of the places that it names, or draw a zone."
        )
    if bare := [area.place for area in warned if not area.polygons]:
        warnings.append(f"Left out what has no polygon or circle: {listing(bare)}.")
    return [
        Feature(
            area.place, {"event": area.event, "severity": area.severity}, polygons=area.polygons
        )
        for area in _graded(drawn, guesses, warnings)
    ]


def _actual(alerts: Sequence[Alert], guesses: Guesses, warnings: list[str]) -> list[Alert]:
    """Return the alerts without receipts, tests and drafts. A file of exercises only is kept."""
    alerts = [each for each in alerts if each.message_type not in _RECEIPTS]
    if not alerts:
        raise InputError("it only answers an alert, and marks no hazard. Give the alert itself.")
    actual = [each for each in alerts if each.status not in _NOT_ACTUAL]
    if len(actual) == len(alerts):
        return actual
    statuses = sorted({each.status for each in alerts} & set(_NOT_ACTUAL))
    named = listing(each.capitalize() for each in statuses)
    is_exercise = not actual and statuses == ["exercise"]
    if guesses.yes("keep_tests", "Take tests and exercises for real alerts", is_exercise):
        warnings.append(f"The alert's status is {named}, not Actual.")
        return alerts
    if not actual:
        raise InputError(
            f"the alert's status is {named}, not Actual, so it marks no hazard. "
            'To use it all the same, set the guess "keep_tests" to yes.'
        )
    warnings.append(f"Left out {count(len(alerts) - len(actual), 'alert')} of the status {named}.")
    return actual


def _current(alerts: Sequence[Alert], warnings: list[str]) -> list[Alert]:
    """Return the alerts that no other one updates or cancels."""
    outdated = {
        reference
        for alert in alerts
        if alert.message_type in ("update", "cancel")
        for reference in alert.references
        if reference != (alert.sender, alert.identifier)
    }
    current = [each for each in alerts if (each.sender, each.identifier) not in outdated]
    if replaced := len(alerts) - len(current):
        warnings.append(f"Left out {count(replaced, 'alert')} that a later one updates or cancels.")
    return current


def _graded(areas: Sequence[AlertArea], guesses: Guesses, warnings: list[str]) -> list[AlertArea]:
    """Return the areas, with those of unknown severity left out or given one that the user chose.

    If no area has a known severity, all are returned as they are.
    """
    graded = [area for area in areas if level_of(area.severity)]
    unknown = [area for area in areas if not level_of(area.severity)]
    if not graded or not unknown:
        return list(areas)
    severity = guesses.choice("unknown_severity", "Unknown severity is", _LEFT_OUT, _SEVERITIES)
    names = listing(dict.fromkeys(area.event or area.place for area in unknown))
    if severity == _LEFT_OUT:
        warnings.append(
            f"Left out, as its severity is unknown: {names}. "
            'The guess "unknown_severity" gives it one.'
        )
        return graded
    warnings.append(f"Taken as {severity}, as its severity is unknown: {names}.")
    return [*graded, *(replace(area, severity=severity) for area in unknown)]

"""The parts of a scenario as JSON data in which everything is found by id, never by position.

The places of an option's settings lead through this data.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from trpcore.model import (
    CircleZone,
    Crew,
    DirectTransport,
    Failure,
    HazardZone,
    InputError,
    MatrixTransport,
    Network,
    PolygonZone,
    RoadTransport,
    Scenario,
    Transport,
    VirtualNetwork,
    Weights,
    ZoneRules,
)
from trpcore.model.base import FrozenModel
from trpcore.model.roads import FOR_GOOD

SPARED = ("spared_links", "spared_nodes", "spared_mains")
_CLOSURE_FIELDS = {"closed_links", "closed_roads", "closed_zones", "closures"}
_FOR_GOOD = "for good"
_ENTRIES: Mapping[str, type[FrozenModel]] = {
    "virtual_networks": VirtualNetwork,
    "failures": Failure,
    "crews": Crew,
}
_ZONES: Mapping[str, type[FrozenModel]] = {
    "circle": CircleZone,
    "polygon": PolygonZone,
    "hazard": HazardZone,
}


def keyed(scenario: Scenario, part: str) -> Any:
    """Return one of a scenario's fields as data that is keyed by ids."""
    value = getattr(scenario, part)
    match part:
        case "network":
            data = value.to_dict()
            return data | {key: _by_id(data[key]) for key in ("nodes", "links")}
        case "zone_rules":
            data = value.to_dict()
            data.pop("edited_failures", None)  # That follows from the failures which are changed.
            return data | {key: dict.fromkeys(getattr(value, key), True) for key in SPARED}
        case "transport":
            return {mode: _keyed_transport(way) for mode, way in value.items()}
        case "weights":
            return dict(value)
        case "objective":
            return value
    return _by_id(entry.to_dict() for entry in value)


def unkeyed(part: str, data: Any) -> Any:
    """Return the field that `keyed` data describes. Raises `InputError` if it is invalid."""
    match part:
        case "network":
            return Network.from_dict(data | {k: _listed(data[k]) for k in ("nodes", "links")})
        case "zone_rules":
            return ZoneRules.from_dict(data | {key: sorted(data[key]) for key in SPARED})
        case "transport":
            return {mode: _unkeyed_transport(way) for mode, way in data.items()}
        case "weights":
            return Weights.from_dict(data)
        case "objective":
            return data
        case "zones":
            return [_of_kind(_ZONES, zone).from_dict(zone) for zone in _listed(data)]
    return [_ENTRIES[part].from_dict(entry) for entry in _listed(data)]


def _by_id(entries: Iterable[dict[str, Any]]) -> dict[str, dict[str, Any]]:
    """Return the entries by id, and remove the key "id" from each in place."""
    return {entry.pop("id"): entry for entry in entries}


def _listed(entries: Mapping[str, Mapping[str, Any]]) -> list[dict[str, Any]]:
    """Return entries that are keyed by id as a list, each with its "id" put back."""
    return [{**entry, "id": name} for name, entry in entries.items()]


def _of_kind(models: Mapping[str, type[FrozenModel]], data: Mapping[str, Any]) -> type[FrozenModel]:
    """Return the model class for the data's "kind", or raise `InputError` if it is unknown."""
    if data.get("kind") not in models:
        raise InputError(f'unknown kind "{data.get("kind")}". Use one of {", ".join(models)}.')
    return models[data["kind"]]


def _keyed_transport(way: Transport) -> dict[str, Any]:
    """Return a transport as JSON data, with its hours by place and its closures by road."""
    if isinstance(way, MatrixTransport):
        tables = {
            "hours": _cells(way.places, way.hours),
            "later": {repr(float(t.from_hours)): _cells(way.places, t.hours) for t in way.later},
        }
        return way.model_dump(mode="json", include={"kind", "random"}, exclude_none=True) | tables
    if isinstance(way, RoadTransport):
        closed: dict[str, dict[str, float | str]] = {"links": {}, "roads": {}, "zones": {}}
        for (kind, name), hour in way.closed_until().items():
            closed[kind][str(name)] = _FOR_GOOD if hour == FOR_GOOD else hour
        data = way.model_dump(mode="json", exclude=_CLOSURE_FIELDS, exclude_none=True)
        return data | {"closed": closed}
    return way.to_dict()


def _cells(places: Iterable[str], hours: Iterable[Iterable[float | None]]) -> dict[str, Any]:
    """Return a travel table's hours by origin and destination, without the missing trips."""
    return {
        start: {end: hour for end, hour in zip(places, row, strict=True) if hour is not None}
        for start, row in zip(places, hours, strict=True)
    }


def _unkeyed_transport(data: Mapping[str, Any]) -> Transport:
    """Return the transport that `data` describes, with its keyed tables or closures as lists."""
    if data.get("kind") == "matrix":
        places = list(data["hours"])

        def rows(cells: Mapping[str, Mapping[str, float]]) -> list[list[float | None]]:
            return [[cells.get(start, {}).get(end) for end in places] for start in places]

        later = [{"from_hours": float(h), "hours": rows(t)} for h, t in data["later"].items()]
        tables = {"places": places, "hours": rows(data["hours"]), "later": later}
        return MatrixTransport.from_dict({**data, **tables})
    if data.get("kind") == "roads":
        roads = RoadTransport.from_dict({key: data[key] for key in data.keys() - {"closed"}})
        ends = {
            (kind, int(name) if kind == "roads" else name): FOR_GOOD if hour == _FOR_GOOD else hour
            for kind, closed in data["closed"].items()
            for name, hour in closed.items()
        }
        return roads.with_closures(ends)
    return DirectTransport.from_dict(data)

"""GNPy's path requests and responses in JSON. Each one is a VN of two nodes."""

from collections.abc import Iterator, Sequence
from typing import Any

from trpcore.formats.gnpy.service_sheet import NOT_DISJOINT
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.yang import entries, member, quantity, text
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.services.links import ServiceLink
from trpcore.formats.services.readings import services_reading
from trpcore.model import InputError
from trpcore.model.words import count, listing

_BITS_PER_GIGABIT = 1e9


def _body(document: Document) -> Any:
    """Return the JSON that lists the requests or responses, without any wrapper around it."""
    wrapped = (member(document.json, key) for key in ("services", "responses", "result"))
    return next((each for each in wrapped if isinstance(each, dict)), document.json)


def _recognises(document: Document) -> bool:
    """Return whether the document holds GNPy path requests or responses to them."""
    body = _body(document)
    responses = member(body, "response")
    return member(body, "path-request") is not None or (
        isinstance(responses, list) and any(text(each, "response-id") for each in responses)
    )


def _read(documents: Sequence[Document], _: Guesses) -> Reading:
    """Read GNPy's responses, or else its path requests, as virtual networks to add."""
    body = _body(documents[0])
    problems: list[str] = []
    warnings: list[str] = []
    answered = isinstance(member(body, "response"), list)
    read_services = _responses if answered else _requests
    services = list(read_services(body, problems, warnings))
    if problems:
        raise InputError(problems)
    format_name = "gnpy_response" if answered else "gnpy_request"
    return services_reading(format_name, services, list(dict.fromkeys(warnings)))


def _named(body: Any, key: str, noun: str, problems: list[str]) -> Iterator[tuple[str, str, Any]]:
    """Yield the place, the id and the JSON of each entry under a key. A bad id adds a problem."""
    seen = set()
    for number, entry in enumerate(entries(body, key, "the file", problems), start=1):
        name = text(entry, f"{noun}-id")
        place = f'{noun} "{name}"' if name else f"{noun} {number}"
        if not name or name in seen:
            problems.append(f'{place}: its "{noun}-id" is missing or taken. Give it its own.')
        seen.add(name)
        yield place, name, entry


def _requests(body: Any, problems: list[str], warnings: list[str]) -> Iterator[ServiceLink]:
    """Yield a service link for each path request, adding to `problems` and `warnings`."""
    if member(body, "synchronization"):
        warnings.append(NOT_DISJOINT)
    for place, name, request in _named(body, "path-request", "request", problems):
        source = text(request, "source") or text(request, "src-tp-id")
        target = text(request, "destination") or text(request, "dst-tp-id")
        if not (source and target):
            problems.append(f'{place}: it needs a "source" and a "destination". Give both.')
        route = member(request, "explicit-route-objects")
        stops = entries(route, "route-object-include-exclude", place, problems)
        wanted = [stop for stop in stops if "exclude" not in text(stop, "explicit-route-usage")]
        if len(wanted) < len(stops):
            warnings.append("Requests to avoid a node were not followed.")
        bits = member(request, "path-constraints", "te-bandwidth", "path_bandwidth")
        gbps = _gbps(bits, place, problems)
        via = _hops(wanted, place, problems)
        yield ServiceLink(place, name, source, target, via=via, bandwidth=gbps, loose=True)


def _responses(body: Any, problems: list[str], warnings: list[str]) -> Iterator[ServiceLink]:
    """Yield a service for each response with a path, and warn of those without."""
    blocked = []
    for place, name, response in _named(body, "response", "response", problems):
        if (refusal := member(response, "no-path")) is not None:
            reason = text(refusal, "no-path") or text(response, "no-path")
            blocked.append(f"{name} ({reason})" if reason else name)
            continue
        properties = member(response, "path-properties")
        objects = entries(properties, "path-route-objects", place, problems)
        hops = _hops(
            [member(each, "path-route-object") or each for each in objects], place, problems
        )
        if len(hops) < 2:
            problems.append(f'{place}: it has neither a path nor "no-path". Run GNPy again.')
            continue
        metrics = {
            text(metric, "metric-type"): member(metric, "accumulative-value")
            for metric in entries(properties, "path-metric", place, problems)
        }
        # A transceiver may have any name, but the ROADM next to it is a node of the network.
        hops = hops[1:-1] if len(hops) > 3 else hops
        gbps = _gbps(metrics.get("path_bandwidth"), place, problems)
        yield ServiceLink(place, name, hops[0], hops[-1], via=hops, bandwidth=gbps, loose=True)
    if blocked:
        left_out = count(len(blocked), "request")
        warnings.append(f"Left out {left_out} for which GNPy found no path: {listing(blocked)}.")


def _hops(objects: Sequence[Any], place: str, problems: list[str]) -> list[str]:
    """Return the names of the hops, in the order of their indexes."""
    indexed = (
        (quantity(member(each, "index"), f"{place}: index", problems) or 0, position, name)
        for position, each in enumerate(objects)
        if (name := text(each, "num-unnum-hop", "node-id"))
    )
    return [name for _, _, name in sorted(indexed)]


def _gbps(bits_per_second: object, place: str, problems: list[str]) -> float | None:
    bits = quantity(bits_per_second, f"{place}: path_bandwidth", problems)
    return None if bits is None else bits / _BITS_PER_GIGABIT


READER = Reader("services", "GNPy requests or responses", _recognises, _read)

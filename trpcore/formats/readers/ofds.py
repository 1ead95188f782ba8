"""The Open Fibre Data Standard: a JSON package, or nodes and spans as GeoJSON or CSV."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from trpcore.formats.document import Document
from trpcore.formats.geo.features import positions
from trpcore.formats.guesses import Guesses
from trpcore.formats.network import Draft, build
from trpcore.formats.network.attributes import as_text
from trpcore.formats.network.draft import DraftLink
from trpcore.formats.network.ofds_records import Record, is_ofds, lower, records
from trpcore.formats.reading import Reader, Reading
from trpcore.model import InputError
from trpcore.model.geometry import XY, marks_km
from trpcore.model.words import count

_KM_PER_UNIT = {"km": 1.0, "m": 0.001}
_IN_METRES = 100  # No fibre is this many times as long as its route.


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    draft = Draft(lists_fibres=True, says_geographic=True, guesses=guesses)
    found = [record for document in documents for record in records(document, draft)]
    spans = [record for record in found if record.kind == "spans"]
    nodes = [record for record in found if record.kind == "nodes"]
    nodes += _implied_nodes(spans, nodes, draft)
    prefixes = _prefixes(nodes, draft)
    for node in nodes:
        location = node.fields.get("location")
        point = _points([_coordinates(location)], node.place, draft) if location else None
        values = {"longitude": repr(point[0][0]), "latitude": repr(point[0][1])} if point else {}
        values |= {"id": _id(node.fields, prefixes.get(node.network, ""))}
        draft.add_node(node.place, values | {"name": as_text(node.fields.get("name"))})
    for span in spans:
        prefix, fields = prefixes.get(span.network, ""), span.fields
        values = {
            "id": _id(fields, prefix),
            "source": _id(fields.get("start"), prefix),
            "target": _id(fields.get("end"), prefix),
            "length_km": as_text(fields.get("fibrelength")),
            "capacity": as_text(fields.get("capacity")),
        }
        route = _points(_coordinates(fields.get("route") or []), span.place, draft)
        draft.add_link(span.place, values, route)
    _mend_lengths(draft)
    return build(draft, "ofds")


def _id(entry: Any, prefix: str = "") -> str:
    """The id of a node or span, given whole or by its id alone."""
    text = as_text(lower(entry).get("id") if isinstance(entry, dict) else entry)
    return text and prefix + text


def _coordinates(shape: Any) -> Any:
    content = lower(shape).get("coordinates", shape)
    if lower(shape).get("type") == "MultiLineString" and isinstance(content, list):
        return [point for line in content for point in (line if isinstance(line, list) else [0])]
    return content


def _points(raw: Any, place: str, draft: Draft) -> tuple[XY, ...] | None:
    try:
        points = positions(raw, place)
    except InputError as error:
        draft.problems += error.problems
        return None
    if (abs(points) > (360, 90)).any():
        draft.problems.append(f"{place}: it is not on the globe. Give longitude, then latitude.")
        return None
    return tuple((x, y) for x, y in points.tolist()) or None


def _implied_nodes(spans: list[Record], nodes: list[Record], draft: Draft) -> list[Record]:
    """The ends that a span spells out in full; with no nodes at all, the tips of the routes."""
    known = {_id(node.fields) for node in nodes}
    implied: dict[tuple[str, str], Record] = {}
    for span in spans:
        route = _coordinates(span.fields.get("route"))
        for key, tip in (("start", 0), ("end", -1)):
            end = span.fields.get(key)
            if _id(end) and _id(end) not in known and (isinstance(end, dict) or not nodes):
                location = route[tip] if isinstance(route, list) and route else None
                fields = {"id": _id(end), "location": location} | lower(end)
                record = Record("nodes", span.place, span.network, fields)
                implied.setdefault((span.network, _id(end)), record)
    if implied:
        draft.warn(f"Took {count(len(implied), 'node')} from the ends of the spans.")
    return list(implied.values())


def _prefixes(nodes: list[Record], draft: Draft) -> dict[str, str]:
    """Ids need only be unique within a network: where they clash, its number goes in front."""
    networks = dict.fromkeys(node.network for node in nodes)
    ids = {(node.network, _id(node.fields)) for node in nodes}
    if len(networks) > 1:
        draft.warn(f"The file's {len(networks):,} networks were read as one.")
    if len({node_id for _, node_id in ids}) == len(ids):
        return {}
    draft.warn("The networks share node ids, so each id got its network's number in front.")
    return {network: f"{number}:" for number, network in enumerate(networks, start=1)}


def _mend_lengths(draft: Draft) -> None:
    """`fibreLength` should be km, but even the standard's own example gives metres."""
    spots = {node.id: node.xy for node in draft.nodes}

    def stretch(link: DraftLink) -> float:
        line = link.route or [xy for end in (link.source, link.target) if (xy := spots.get(end))]
        course_km = float(marks_km(line, "geographic")[-1]) if link.length_km and line else 0
        return (link.length_km or 0) / course_km if course_km else 0

    stretches = [each for link in draft.links if (each := stretch(link))]
    too_long = sum(each > _IN_METRES for each in stretches)
    if not any(link.length_km for link in draft.links):
        return
    guess = "m" if 2 * too_long > len(stretches) else "km"
    unit = draft.guesses.choice("length_unit", "fibreLength is in", guess, list(_KM_PER_UNIT))
    if unit == "m":
        draft.warn("fibreLength was read as metres, though the standard asks for km.")
    elif too_long:
        draft.warn(
            f"The fibreLength of {count(too_long, 'span')} is far too long for km: check it."
        )
    draft.links = [
        replace(link, length_km=link.length_km and link.length_km * _KM_PER_UNIT[unit])
        for link in draft.links
    ]


READER = Reader("network", "Open Fibre Data Standard", is_ofds, _read, most_files=2, rank=-5)

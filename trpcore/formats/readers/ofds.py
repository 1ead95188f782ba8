"""The Open Fibre Data Standard: JSON, a GeoPackage, or nodes and spans as GeoJSON or CSV."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from trpcore.formats.network import Draft, build
from trpcore.formats.network.attributes import as_text, lower
from trpcore.formats.network.builder import check_size
from trpcore.formats.network.map_lines import Line, add_snapped, number_links
from trpcore.formats.network.ofds_records import OfdsRecord, is_ofds, records
from trpcore.formats.network.working import are_working, is_idle
from trpcore.formats.parsing.archive import MAX_MEMBERS
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import positions
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.geo.geometry import XY
from trpcore.model import InputError
from trpcore.model.words import count, listing


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read the OFDS nodes and spans that are in service as one network."""
    draft = Draft(lists_fibres=True, says_geographic=True, length_unit="km", guesses=guesses)
    nodes, spans = _in_service(_each_once(documents, draft), draft)
    nodes += _implied_nodes(spans, nodes, draft)
    prefixes = _prefixes(nodes, draft)
    for node in nodes:
        location = node.fields.get("location")
        point = _points([_coordinates(location)], node.place, draft) if location else None
        values = {"longitude": repr(point[0][0]), "latitude": repr(point[0][1])} if point else {}
        values |= {"id": _id(node.fields, prefixes.get(node.network, ""))}
        draft.add_node(node.place, values | {"name": as_text(node.fields.get("name"))})
    _add_spans(spans, prefixes, draft)
    return build(draft, "ofds")


def _each_once(documents: Sequence[Document], draft: Draft) -> list[OfdsRecord]:
    """Return the records of all the files, less those that an earlier file has with the same id.

    A network is often published in several forms.
    """
    found: list[OfdsRecord] = []
    for document in documents:
        known = {(each.kind, each.network, _id(each.fields)) for each in found if _id(each.fields)}
        for record in records(document, draft):
            if (record.kind, record.network, _id(record.fields)) in known:
                draft.warn("Nodes and spans that several files list were taken once.")
            else:
                found.append(record)
    return found


def _in_service(found: list[OfdsRecord], draft: Draft) -> tuple[list[OfdsRecord], list[OfdsRecord]]:
    """Return the nodes and the spans that are in service, as two lists.

    A node that is planned or out of service is dropped only if it has spans and all are dropped.
    """
    nodes, listed = ([each for each in found if each.kind == kind] for kind in ("nodes", "spans"))
    states = [
        (_id(s.fields) or s.place, s.fields.get("status"), s.fields.get("transmissionmedium"))
        for s in listed
    ]
    spans = list(compress(listed, are_working(states, draft)))
    used, named = (
        {_id(span.fields.get(end)) for span in some for end in ("start", "end")}
        for some in (spans, listed)
    )
    stranded = named - used
    gone = [_id(node.fields) in stranded and is_idle(node.fields.get("status")) for node in nodes]
    if names := [_id(node.fields) for node in compress(nodes, gone)]:
        draft.warn(f"Left out the nodes that are planned or out of service: {listing(names)}.")
    return [node for node, out in zip(nodes, gone, strict=True) if not out], spans


def _add_spans(spans: list[OfdsRecord], prefixes: dict[str, str], draft: Draft) -> None:
    """Add the spans as links. One that names no ends is snapped to nodes by its route."""
    loose: list[Line] = []
    for span in spans:
        prefix, fields = prefixes.get(span.network, ""), span.fields
        values = {
            "id": _id(fields, prefix),
            "source": _id(fields.get("start"), prefix),
            "target": _id(fields.get("end"), prefix),
            "length": as_text(fields.get("fibrelength")),
            "capacity": as_text(fields.get("capacity")),
        }
        route = _points(_coordinates(fields.get("route") or []), span.place, draft)
        if route and len(route) > 1 and not (values["source"] and values["target"]):
            loose.append((span.place, values, np.array(route)))
        else:
            draft.add_link(span.place, values, route)
    if loose:
        check_size(len(draft.nodes), len(spans))
        add_snapped(loose, draft)
        number_links(draft)


def _id(entry: Any, prefix: str = "") -> str:
    """Return `prefix` and the id of `entry`, a JSON object or a bare id, or "" if it has none."""
    text = as_text(lower(entry).get("id") if isinstance(entry, dict) else entry)
    return text and prefix + text


def _coordinates(shape: Any) -> Any:
    """Return a GeoJSON geometry's raw coordinates, with a MultiLineString's lines joined."""
    content = lower(shape).get("coordinates", shape)
    if lower(shape).get("type") == "MultiLineString" and isinstance(content, list):
        return [point for line in content for point in (line if isinstance(line, list) else [0])]
    return content


def _points(raw: Any, place: str, draft: Draft) -> tuple[XY, ...] | None:
    """Return the positions, or None if they are absent or bad. Bad ones add to the problems."""
    try:
        points = positions(raw, place)
    except InputError as error:
        draft.problems += error.problems
        return None
    if (abs(points) > (360, 90)).any():
        draft.problems.append(f"{place}: it is not on the globe. Give longitude, then latitude.")
        return None
    return tuple((x, y) for x, y in points.tolist()) or None


def _implied_nodes(
    spans: list[OfdsRecord], nodes: list[OfdsRecord], draft: Draft
) -> list[OfdsRecord]:
    """Return records for the nodes that the spans' ends name but `nodes` lacks.

    An end counts if it is a whole JSON object or, when no nodes are listed, also if it is a bare
    id. A node without a location of its own is put at that tip of the span's route.
    """
    known = {_id(node.fields) for node in nodes}
    implied: dict[tuple[str, str], OfdsRecord] = {}
    for span in spans:
        route = _coordinates(span.fields.get("route"))
        for key, tip in (("start", 0), ("end", -1)):
            end = span.fields.get(key)
            if _id(end) and _id(end) not in known and (isinstance(end, dict) or not nodes):
                location = route[tip] if isinstance(route, list) and route else None
                fields = {"id": _id(end), "location": location} | lower(end)
                record = OfdsRecord("nodes", span.place, span.network, fields)
                implied.setdefault((span.network, _id(end)), record)
    if implied:
        draft.warn(f"Took {count(len(implied), 'node')} from the ends of the spans.")
    return list(implied.values())


def _prefixes(nodes: list[OfdsRecord], draft: Draft) -> dict[str, str]:
    """Return a prefix for each network's ids if the networks share node ids, and else none."""
    networks = dict.fromkeys(node.network for node in nodes)
    ids = {(node.network, _id(node.fields)) for node in nodes}
    if len(networks) > 1:
        draft.warn(f"The file's {len(networks):,} networks were read as one.")
    if len({node_id for _, node_id in ids}) == len(ids):
        return {}
    draft.warn("The networks share node ids, so each id got its network's number in front.")
    return {network: f"{number}:" for number, network in enumerate(networks, start=1)}


READER = Reader(
    "network", "Open Fibre Data Standard", is_ofds, _read, max_files=MAX_MEMBERS, rank=-5
)

"""Roads in OpenStreetMap's own forms: .osm XML, and the JSON of Overpass and of the API."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, groupby, zip_longest
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.travel.roads import RoadDraft
from trpcore.formats.travel.tags import tags_of
from trpcore.geo.geometry import XY
from trpcore.model import InputError
from trpcore.model.words import count

_KINDS = ("node", "way", "relation")


def _recognises(document: Document) -> bool:
    """Return whether the document is OpenStreetMap XML or Overpass JSON."""
    if document.xml is not None:
        return document.xml.tag == "osm"
    data = document.json
    if not isinstance(data, dict) or not isinstance(elements := data.get("elements"), list):
        return False
    return "osm3s" in data or any(isinstance(e, dict) and e.get("type") in _KINDS for e in elements)


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read the passable ways of an OpenStreetMap file as a road map."""
    root, data, draft = documents[0].xml, documents[0].json, RoadDraft()
    remark = str(data.get("remark", "") if root is None else root.findtext("remark", "")).strip()
    if "error" in remark:
        raise InputError(
            f'Overpass stopped before the end ("{remark[:200]}"). '
            "Ask for a smaller area or only the main roads, or raise the query's timeout."
        )
    elements = _dicts_among(data["elements"]) if root is None else list(_from_xml(root))
    spots = {str(e.get("id")): _spot(e, e) for e in elements if e.get("type") == "node"}
    # A query may print a way twice, the second time without its tags.
    ways = [e for e in elements if e.get("type") == "way" and isinstance(e.get("tags"), dict)]
    ways = list({str(way.get("id", id(way))): way for way in ways}.values())
    tagged = [tags_of(way["tags"]) for way in ways]
    passable = draft.passable(tagged, guesses, classed=True)
    broken = 0
    for way, tags in compress(zip(ways, tagged, strict=True), passable):
        stops = _stops(way, spots)
        if not stops or not all(spot for _, spot in stops):
            broken += 1
        for placed, group in groupby(stops, lambda stop: stop[1] is not None):
            keys, line = zip(*group, strict=True)
            if placed and len(line) > 1:
                draft.add(np.array(line), keys, tags)
    if broken and not draft.ways:
        raise InputError('its ways come without their points. End the query with "out geom;".')
    if broken:
        draft.warnings.append(f"Cut {count(broken, 'road')} short where the file lacks a point.")
    return draft.reading("osm", draft.junctions(), guesses)


def _from_xml(root: Element) -> Iterator[dict[str, Any]]:
    """Yield the elements as the JSON form has them, without those marked as deleted."""
    for element in root:
        if element.get("action") != "delete" and element.get("visible") != "false":
            entry: dict[str, Any] = {**element.attrib, "type": element.tag}
            if element.tag == "way":
                entry["nodes"] = [stop.get("ref") for stop in element.findall("nd")]
                entry["geometry"] = [stop.attrib for stop in element.findall("nd")]
                entry["tags"] = {tag.get("k", ""): tag.get("v") for tag in element.findall("tag")}
            yield entry


def _dicts_among(entries: list[Any]) -> list[dict[str, Any]]:
    return [entry for entry in entries if isinstance(entry, dict)]


def _stops(way: Mapping[str, Any], spots: Mapping[str, XY | None]) -> list[tuple[Any, XY | None]]:
    """Return a key and a position, or None if that is unknown, for each point of a way.

    The key is the id of the point's node, so that roads join at a shared node and not where they
    merely cross. Without an id, it is the position. `spots` holds the nodes' positions by id.
    """
    listed = [
        each if isinstance(each, list) else [] for each in map(way.get, ("nodes", "geometry"))
    ]
    stops: list[tuple[Any, XY | None]] = []
    for node, stated in zip_longest(*listed):
        spot = _spot(stated, way) or spots.get(str(node))
        stops.append((spot if node is None else str(node), spot))
    return stops


def _spot(stated: Any, owner: Mapping[str, Any]) -> XY | None:
    """Return the longitude and latitude of a node or a way's point, or None if it has none.

    Values that are not degrees raise an `InputError` that names `owner`, the node or the way.
    """
    if not isinstance(stated, dict) or "lon" not in stated:
        return None
    try:
        x, y = float(stated["lon"]), float(stated["lat"])
    except (KeyError, TypeError, ValueError, OverflowError):
        x = y = np.nan
    if abs(x) <= 180 and abs(y) <= 90:
        return x, y
    place = f"{owner['type']} {str(owner.get('id'))[:40]}"
    raise InputError(f"{place}: lon and lat are not degrees. Download the file again.")


READER = Reader("roads", "OpenStreetMap XML or Overpass JSON", _recognises, _read, rank=-5)

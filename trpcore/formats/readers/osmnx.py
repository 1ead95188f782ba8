"""Road networks as OSMnx saves them: GraphML in which every value is a string."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress
from xml.etree.ElementTree import Element

import numpy as np

from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import to_degrees
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.travel.roads import RoadDraft, Way
from trpcore.formats.travel.tags import direction, tags_of
from trpcore.geo.geometry import XY, Floats
from trpcore.model import InputError
from trpcore.model.words import count

_DEGREES = re.compile(r"\W*(init\W+)?epsg:4326\W*|\+proj=longlat .*", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?[\d.]+(?:[eE][-+]?\d+)?")


def _recognises(document: Document) -> bool:
    """Return whether the document is GraphML whose edges have OSMnx's road attributes."""
    root = document.xml
    if root is None or root.tag != "graphml":
        return False
    names = {key.get("attr.name") for key in root.findall("key") if key.get("for") == "edge"}
    return not names.isdisjoint({"osmid", "highway", "oneway", "speed_kph"})


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read the passable edges of an OSMnx graph as a road map."""
    root = documents[0].xml
    if root is None or (graph := root.find("graph")) is None:
        raise InputError("it has no <graph> element. Export the road network again.")
    names = {key.get("id"): key.get("attr.name", "") for key in root.findall("key")}

    def tags(element: Element) -> dict[str, str]:
        return {
            names.get(d.get("key"), ""): (d.text or "").strip() for d in element.findall("data")
        }

    draft, places = RoadDraft(), dict[str, XY]()
    for node in graph.findall("node"):
        name, stated = node.get("id", ""), tags(node)
        places[name] = (_number_or_nan(stated.get("x")), _number_or_nan(stated.get("y")))
        if math.isnan(sum(places[name])):
            draft.problems.append(f'node "{name}": x or y is not a number. Give both.')
    directed = graph.get("edgedefault") == "directed"
    edges = [((e.get("source", ""), e.get("target", "")), tags(e)) for e in graph.findall("edge")]
    passable = draft.passable([tags_of(stated) for _, stated in edges], guesses, classed=False)
    for ends, stated in compress(edges, passable):
        _add_edge(draft, ends, stated, places, directed)
    if not draft.problems and draft.ways:
        _onto_the_globe(draft, tags(graph).get("crs", ""))
        _pair_directions(draft)
    return draft.reading("osmnx-graphml", len(places), guesses)


def _add_edge(
    draft: RoadDraft,
    ends: tuple[str, str],
    tags: Mapping[str, str],
    places: Mapping[str, XY],
    directed: bool,
) -> None:
    """Add the edge to `draft` as a way, or as a problem if an end is not among `places`."""
    if not directed and {tags.get("from"), tags.get("to")} == set(ends):
        ends = (tags["from"], tags["to"])  # An undirected graph keeps the direction here.
    place = f'edge from "{ends[0]}" to "{ends[1]}"'
    if not all(end in places for end in ends):
        draft.problems.append(f"{place}: an end is not among the nodes. Add the node.")
        return
    bends = _bends(tags.get("geometry", ""), places[ends[0]])
    line = np.array([places[ends[0]], *bends, places[ends[1]]])
    km, seconds = _number_or_nan(tags.get("length")) / 1000, _number_or_nan(tags.get("travel_time"))
    timed = km / seconds * 3600 if km > 0 and seconds > 0 else None
    road = tags_of(tags)
    draft.ways.append(
        Way(
            line,
            [ends[0], *map(tuple, bends), ends[1]],
            draft.speed(road, timed),
            one_way=directed or direction(road) != 0,
            length_km=km if km >= 0 else None,
        )
    )


def _bends(wkt: str, start: XY) -> list[list[float]]:
    """Return the inner points of a LINESTRING, in order from `start`."""
    points = [[_number_or_nan(n) for n in _NUMBER.findall(part)[:2]] for part in wkt.split(",")]
    points = [point for point in points if len(point) == 2 and not math.isnan(sum(point))]
    if points and math.dist(points[-1], start) < math.dist(points[0], start):
        points.reverse()
    return points[1:-1]


def _onto_the_globe(draft: RoadDraft, crs: str) -> None:
    """Convert the roads from the graph's coordinate system to longitude and latitude."""
    points: Floats = np.concatenate([way.line for way in draft.ways])
    if crs and not _DEGREES.fullmatch(crs):
        # Early versions saved a Python dictionary.
        to_degrees([points], crs.replace("'", '"').replace("True", "true"))
        draft.warnings.append("The coordinates were turned into longitude and latitude.")
    if not (np.abs(points) <= (360, 90)).all():
        raise InputError(
            "x and y are not degrees, and no crs says what they are. Save it unprojected."
        )
    lines = np.split(points, np.cumsum([len(way.line) for way in draft.ways])[:-1])
    draft.ways = [replace(way, line=line) for way, line in zip(draft.ways, lines, strict=True)]


def _pair_directions(draft: RoadDraft) -> None:
    """Merge each pair of opposite one-way edges of one speed into a two-way road."""
    kept: list[Way] = []
    waiting: dict[tuple[object, ...], int] = {}
    for way in draft.ways:
        speed = round(way.speed_kmh, 1)
        if way.one_way and (twin := waiting.pop((speed, *way.keys[::-1]), None)) is not None:
            kept[twin] = replace(kept[twin], one_way=False)
        else:
            waiting[speed, *way.keys] = len(kept)
            kept.append(way)
    if pairs := len(draft.ways) - len(kept):
        draft.warnings.append(f"Merged the two directions of {count(pairs, 'road')}.")
    draft.ways = kept


def _number_or_nan(text: str | None) -> float:
    try:
        number = float(text or "")
    except ValueError:
        return math.nan
    return number if abs(number) < 1e12 else math.nan


READER = Reader("roads", "OSMnx GraphML", _recognises, _read, rank=-5)

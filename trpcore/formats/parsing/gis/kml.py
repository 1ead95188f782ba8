"""KML, in any of its namespaces."""

import html
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

import numpy as np

from trpcore.formats.parsing.gis.features import Feature, positions
from trpcore.geo.geometry import Floats
from trpcore.model import InputError

# ArcGIS writes a shape's attributes only as an HTML table in its description.
_CELL = r"<t[dh](?:\s[^<>]*)?>([^<>]*)</t[dh]>\s*"
_TABLE_ROW = re.compile(rf"<tr(?:\s[^<>]*)?>\s*{_CELL}{_CELL}</tr>", re.IGNORECASE)


def kml_features(root: Element) -> list[Feature]:
    """Return a feature for each placemark, or raise one `InputError` for all the faulty ones."""
    features, problems = [], list[str]()
    for number, (placemark, folder) in enumerate(_placemarks(root), start=1):
        try:
            features.append(_feature(placemark, number, folder))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return features


def _placemarks(root: Element) -> Iterator[tuple[Element, str]]:
    """Yield each placemark in order, with the name of the innermost named folder around it."""
    waiting = [(root, "")]
    while waiting:
        element, folder = waiting.pop()
        if element.tag == "Placemark":
            yield element, folder
        else:
            folder = (element.findtext("name") or "").strip() or folder
            waiting += ((child, folder) for child in reversed(element))


def _feature(placemark: Element, number: int, folder: str) -> Feature:
    """Return the placemark's shapes, with properties from its data and its description's table."""
    properties = {tag: placemark.findtext(tag, "").strip() for tag in ("name", "description")}
    for title, value in _TABLE_ROW.findall(properties["description"]):
        if (text := html.unescape(value).strip()) != "<Null>":
            properties.setdefault(html.unescape(title).strip(" :"), text)
    for data in (*placemark.iter("Data"), *placemark.iter("SimpleData")):
        properties[data.get("name", "")] = (data.findtext("value") or data.text or "").strip()
    name = f' ("{properties["name"]}")' if properties["name"] else ""
    feature = Feature(f"placemark {number}{name}", properties, folder)
    for point in placemark.iter("Point"):
        feature.points += list(_coordinates(point, feature.place)[:1])
    drawn = [*placemark.iter("LineString"), *placemark.findall("LinearRing")]
    lines = [_coordinates(line, feature.place) for line in drawn]
    for track in placemark.iter("Track"):
        stops = [(stop.text or "").split() for stop in track.iter("coord")]
        lines.append(positions(filter(None, stops), feature.place))  # Empty without a GPS fix.
    feature.lines += [line for line in lines if len(line)]
    for polygon in placemark.iter("Polygon"):
        rings = polygon.findall("outerBoundaryIs/*") + polygon.findall("innerBoundaryIs/*")
        if rings:
            feature.polygons.append([_coordinates(ring, feature.place) for ring in rings])
    return feature


def _coordinates(shape: Element, place: str) -> Floats:
    """Return the shape's <coordinates> as rows of longitude and latitude."""
    text = re.sub(r"\s*+,\s*+", ",", shape.findtext("coordinates", "").strip())
    runs = (run.rstrip(",").split(",") for run in text.split())
    return positions([position for run in runs for position in _split_positions(run, place)], place)


def _split_positions(numbers: list[str], place: str) -> list[list[str]]:
    """Split a run of numbers into positions, as some tools put commas between those too.

    Positions have two or three numbers. The width that gives the shortest steps is taken.
    """
    widths = [width for width in (3, 2) if len(numbers) > 3 and not len(numbers) % width]
    if len(numbers) > 3 and not widths:
        raise InputError(f"{place}: its positions run into each other. Put spaces between them.")
    readings = [[numbers[i : i + w] for i in range(0, len(numbers), w)] for w in widths]
    if not readings:
        return [numbers]
    return min(readings, key=lambda rows: np.abs(np.diff(positions(rows, place), axis=0)).max())

"""The crews' jobs and routes as CSV, and as GeoJSON and KML for a phone's map."""

import itertools
import json
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from html import escape
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from trpcore.analysis.trips import ways_of
from trpcore.figures.palette import crew_colour
from trpcore.formats.writers.tables import csv_bytes
from trpcore.geo.geometry import XY, split_at_antimeridian, unwrap, wrap
from trpcore.model import InputError
from trpcore.model.words import isolated, listing
from trpcore.reports.briefing import Briefing
from trpcore.reports.cells import cautions, job_cells, job_columns
from trpcore.reports.fitting import printable
from trpcore.reports.work_orders import WorkOrderJob


def write_csv(briefing: Briefing) -> bytes:
    """Return a CSV file with a row for each job.

    Any warning is repeated on every row, so that no filter hides it.
    """
    titles = job_columns(briefing)
    rows = [list(_record(briefing, job).values()) for job in briefing.jobs]
    if warning := printable(" ".join(cautions(briefing))):
        if not rows:
            rows.append([None] * len(titles))
        rows = [[*row, warning] for row in rows]
        titles.append("warning")
    return csv_bytes(titles, rows)


def write_geojson(briefing: Briefing) -> bytes:
    """Return a GeoJSON file with a line for each crew that has work, and a point for each job."""
    features = []
    for crew, colour, parts in _routes_on_globe(briefing, "GeoJSON"):
        if parts:
            features.append(
                _geojson_feature("MultiLineString", parts, {"crew": crew, "stroke": colour})
            )
        for job in briefing.work_orders[crew]:
            about = {"name": _numbered_title(job), **_record(briefing, job), "marker-color": colour}
            features.append(_geojson_feature("Point", (wrap(job.xy[0]), job.xy[1]), about))
    collection = {"type": "FeatureCollection", "name": briefing.title, "features": features}
    if credit := briefing.scenario.roads_credit:
        collection["attribution"] = credit
    text = json.dumps(collection | {"warnings": cautions(briefing)}, ensure_ascii=False)
    return f"{text}\n".encode(errors="replace")


def write_kml(briefing: Briefing) -> bytes:
    """Return a KML file with a folder for each crew that has work: its route and its jobs' pins."""
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    about = [*cautions(briefing), briefing.scenario.roads_credit]
    document = _named(root, "Document", briefing.title, " ".join(filter(None, about)))
    for crew, colour, parts in _routes_on_globe(briefing, "KML"):
        folder = _named(document, "Folder", crew)
        if parts:
            _add_line(_named(folder, "Placemark", f"Route of {crew}"), colour, parts)
        for job in briefing.work_orders[crew]:
            _add_pin(folder, briefing, job)
    indent(root)
    return bytes(tostring(root, encoding="UTF-8", xml_declaration=True)) + b"\n"


def crew_ways(briefing: Briefing) -> dict[str, list[XY]]:
    """Return the points of each crew's route from its depot through its jobs.

    Crews without work are left out. Longitudes run on past 180 degrees instead of jumping at the
    antimeridian.
    """
    scenario, routes = briefing.scenario, briefing.plan.routes
    legs = ways_of(scenario, briefing.plan)
    ways = {}
    for crew in scenario.crews:
        if not routes.get(crew.id):
            continue
        points = [point for job in routes[crew.id] for point in legs[job]]
        line = unwrap(points, scenario.network.coordinates)
        ways[crew.id] = [point for point, _ in itertools.groupby(line)]  # Without repeats.
    return ways


def _routes_on_globe(briefing: Briefing, kind: str) -> Iterator[tuple[str, str, list[list[XY]]]]:
    """Yield the id, colour and route of each crew that has work, split at the antimeridian.

    `kind` names the format, for the error that is raised if the network lies on a plane.
    """
    scenario = briefing.scenario
    ways = crew_ways(briefing)
    if ways and scenario.network.coordinates != "geographic":
        raise InputError(
            f"{kind} needs longitudes and latitudes, and this network is drawn in kilometres on "
            "a plane. Write the routes as CSV or Excel instead."
        )
    for i, crew in enumerate(scenario.crew):
        if crew in ways:
            yield crew, crew_colour(i), split_at_antimeridian(ways[crew])


def _record(briefing: Briefing, job: WorkOrderJob) -> dict[str, str | float | None]:
    """Return a job's cells with times in ISO 8601, and text made printable."""
    record: dict[str, str | float | None] = {}
    for key, cell in job_cells(briefing, job, job.step.depart_hours).items():
        value = cell.isoformat(timespec="minutes") if isinstance(cell, datetime) else cell
        record[key] = printable(value) if isinstance(value, str) else value
    return record


def _numbered_title(job: WorkOrderJob) -> str:
    """Return a job's place in its crew's order and its site, as in "3. Bonn – Essen"."""
    return printable(f"{job.number}. {job.site}")


def _geojson_feature(
    kind: str, coordinates: object, properties: Mapping[str, object]
) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _named(parent: Element, tag: str, name: str, description: str = "") -> Element:
    """Add a KML element with a name and perhaps a description to `parent`, and return it."""
    element = SubElement(parent, tag)
    SubElement(element, "name").text = printable(name)
    if description:  # Map apps read a description as HTML.
        SubElement(element, "description").text = escape(
            isolated(printable(description)), quote=False
        )
    return element


def _add_line(mark: Element, colour: str, parts: Sequence[Sequence[XY]]) -> None:
    """Add a route's colour and its line, which may be in several parts, to a KML placemark."""
    style = SubElement(SubElement(mark, "Style"), "LineStyle")
    SubElement(style, "color").text = "ff" + bytes.fromhex(colour[1:])[::-1].hex()  # ABGR.
    SubElement(style, "width").text = "4"
    geometry = SubElement(mark, "MultiGeometry")
    for part in parts:
        line = SubElement(geometry, "LineString")
        SubElement(line, "tessellate").text = "1"
        SubElement(line, "coordinates").text = " ".join(f"{x},{y}" for x, y in part)


def _add_pin(folder: Element, briefing: Briefing, job: WorkOrderJob) -> None:
    """Add a job's placemark to a KML folder, with its times and all its cells."""
    step = job.step
    by_when = briefing.presentation.by_when
    words = f"{step.failure}, {job.place} ({job.status}): arrive {by_when(step.arrive_hours, 0)}, "
    words += f"done {by_when(step.finish_hours, 0)}."
    if job.restores:
        words += f" Brings back {listing(job.restores)}."
    mark = _named(folder, "Placemark", _numbered_title(job), words)
    data = SubElement(mark, "ExtendedData")
    for key, value in _record(briefing, job).items():
        text = "" if value is None else escape(str(value), quote=False)
        SubElement(SubElement(data, "Data", name=key), "value").text = text
    SubElement(SubElement(mark, "Point"), "coordinates").text = f"{wrap(job.xy[0])},{job.xy[1]}"

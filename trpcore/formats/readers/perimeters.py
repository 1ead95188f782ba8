"""Polygons among many lines: more likely a route map, but a hazard if the user says so."""

from trpcore.formats.document import Document
from trpcore.formats.hazard import read_hazard, shapes_of
from trpcore.formats.reading import Reader


def _recognises(document: Document) -> bool:
    return any(shape.polygons for shape in shapes_of(document))


READER = Reader(
    "hazard", "polygons in GeoJSON, KML or a shapefile", _recognises, read_hazard, rank=99
)

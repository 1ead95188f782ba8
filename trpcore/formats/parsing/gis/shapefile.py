"""The shapefiles in an archive, reprojected by their .prj."""

import codecs
import io
import re
import struct
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from trpcore.formats.parsing.archive import pack
from trpcore.formats.parsing.encoding import Confirm, likely_encoding
from trpcore.formats.parsing.files import File
from trpcore.formats.parsing.gis.features import Feature, positions, to_degrees
from trpcore.formats.parsing.gis.geojson import add_geometry
from trpcore.geo.geometry import Floats
from trpcore.model import InputError
from trpcore.model.words import listing

SHAPEFILE_MARK = b"\0\0\x27\x0a"

_PART = re.compile(r"\.(sh[px]|dbf|prj|cpg|qpj|qix|qmd|qml|sb[nx]|shp\.xml)$", re.IGNORECASE)
_WGS_84 = re.compile(r'GEOGCS\["[^"]*",\s*DATUM\["(D_)?WGS[_ ]?(19)?84"', re.IGNORECASE)


def with_shapefiles_packed(files: Sequence[File]) -> list[File]:
    """Return the files, with the loose parts of any shapefiles packed into one archive."""
    if not (shapes := [file.name for file in files if file.data.startswith(SHAPEFILE_MARK)]):
        return list(files)
    parts = [file for file in files if file.name in shapes or _PART.search(file.name)]
    return [pack(listing(shapes), parts), *(file for file in files if file not in parts)]


def shapefile_features(members: Sequence[File], confirm: Confirm) -> list[Feature]:
    """Return the features, in degrees, of every shapefile among an archive's members."""
    layers: dict[str, dict[str, bytes]] = {}
    for member in members:
        stem, _, extension = member.name.casefold().rpartition(".")
        layers.setdefault(stem, {})[extension] = member.data
    return [
        feature
        for stem, parts in layers.items()
        if "shp" in parts
        for feature in _layer(stem.rpartition("/")[2], parts, confirm)
    ]


def _layer(layer: str, parts: Mapping[str, bytes], confirm: Confirm) -> list[Feature]:
    """Return one shapefile's features in degrees. `parts` holds its files by extension."""
    import shapefile

    features = []
    try:
        with warnings.catch_warnings(action="ignore"):
            records = _records(parts, confirm) if "dbf" in parts else []
            shapes = shapefile.Reader(shp=io.BytesIO(parts["shp"])).iterShapes()
            for number, shape in enumerate(filter(None, shapes), start=1):
                record = records[number - 1] if number <= len(records) else {}
                if record is not None:
                    features.append(Feature(f"{layer}, shape {number}", record, layer))
                    if shape.shapeTypeName.startswith("POLYGON"):
                        features[-1].polygons += _polygons(shape, features[-1].place)
                    elif shape.points:
                        add_geometry(features[-1], shape.__geo_interface__)
    except (shapefile.ShapefileException, struct.error, LookupError, ValueError, MemoryError):
        raise InputError(f"{layer}: the shapefile is damaged. Export it again.") from None
    crs = parts.get("prj", b"").decode("utf-8-sig", errors="replace").strip(" \t\r\n\0")
    if crs and not _WGS_84.match(crs):
        to_degrees([array for feature in features for array in feature.arrays()], crs)
    return features


def _polygons(shape: Any, place: str) -> list[list[Floats]]:
    """Return each clockwise ring with its holes. pyshp does this too slowly for a ShakeMap."""
    import shapely

    parts = np.split(positions(shape.points, place), shape.parts[1:])
    rings = [part for part in parts if len(part) > 2]
    areas = np.array([shapely.Polygon(ring) for ring in rings], dtype=object)
    is_hole = shapely.is_ccw(shapely.get_exterior_ring(areas))
    outers, holes = np.flatnonzero(~is_hole), np.flatnonzero(is_hole)
    shapely.prepare(areas[outers])
    index, sizes = shapely.STRtree(areas[outers]), shapely.area(areas)
    polygons = {outer: [rings[outer]] for outer in outers}
    for hole in holes:
        near = outers[index.query(areas[hole])]
        inside = shapely.intersects_xy(areas[near], *rings[hole][0]) & (sizes[near] > sizes[hole])
        # A hole in nothing is an outer ring that was written the wrong way round.
        owner = min(near[inside], key=sizes.__getitem__, default=hole)
        polygons.setdefault(owner, []).append(rings[hole])
    return list(polygons.values())


def _records(parts: Mapping[str, bytes], confirm: Confirm) -> list[dict[str, Any] | None]:
    """Return each shape's attributes, or None for a shape that was deleted."""
    import shapefile

    def read(encoding: str, errors: str) -> list[dict[str, Any] | None]:
        table = io.BytesIO(parts["dbf"])
        reader = shapefile.Reader(dbf=table, encoding=encoding, encodingErrors=errors)
        rows = reader.records(deleted_as_None=True)
        return [None if row is None else row.as_dict() for row in rows]

    if stated := _stated_encoding(parts.get("cpg", b"")):
        return read(stated, "replace")
    records = read("utf-8", "surrogateescape")
    words = " ".join(str(each) for row in records if row for cell in row.items() for each in cell)
    if not re.search("[\udc80-\udcff]", words):
        return records
    return read(confirm(likely_encoding(words.encode(errors="surrogateescape"))), "replace")


def _stated_encoding(cpg: bytes) -> str | None:
    """Return the codec for a .cpg file, which says "UTF-8", "1251", "ANSI 1251" or "88591"."""
    name = cpg.decode("ascii", errors="ignore").strip().removeprefix("ANSI ")
    with suppress(LookupError, ValueError):
        return codecs.lookup(re.sub(r"^8859-?", "iso8859-", name)).name
    return None

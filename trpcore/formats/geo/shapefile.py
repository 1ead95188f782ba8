"""The shapefiles in an archive, reprojected by their .prj."""

import codecs
import io
import re
import struct
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from trpcore.formats.files import File
from trpcore.formats.geo.features import Feature, to_degrees
from trpcore.formats.geo.geojson import add_geometry
from trpcore.formats.text import Confirm, likely_encoding
from trpcore.model import InputError

SHAPEFILE_MARK = b"\0\0\x27\x0a"


def shapefile_features(members: Sequence[File], confirm: Confirm) -> list[Feature]:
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
    import shapefile

    shapefile.VERBOSE = False  # It logs rings that run the wrong way round, and reads them anyway.

    features = []
    try:
        with warnings.catch_warnings(action="ignore"):
            records = _records(parts, confirm) if "dbf" in parts else []
            shapes = shapefile.Reader(shp=io.BytesIO(parts["shp"])).iterShapes()
            for number, shape in enumerate(filter(None, shapes), start=1):
                record = records[number - 1] if number <= len(records) else {}
                if record is not None:
                    features.append(Feature(f"{layer}, shape {number}", record, layer))
                    if shape.points:
                        add_geometry(features[-1], shape.__geo_interface__)
    except (shapefile.ShapefileException, struct.error, LookupError, ValueError, MemoryError):
        raise InputError(f"{layer}: the shapefile is damaged. Export it again.") from None
    crs = parts.get("prj", b"").decode("utf-8-sig", errors="replace").strip()
    if crs and not crs.startswith("GEOGCS"):  # Datums differ by less than a hazard map can tell.
        to_degrees([array for feature in features for array in feature.arrays()], crs)
    return features


def _records(parts: Mapping[str, bytes], confirm: Confirm) -> list[dict[str, Any] | None]:
    """Each shape's attributes, or None if it was deleted."""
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
    """A .cpg file says "UTF-8", "1251", "ANSI 1251" or "88591"."""
    name = cpg.decode("ascii", errors="ignore").strip().removeprefix("ANSI ")
    with suppress(LookupError, ValueError):
        return codecs.lookup(re.sub(r"^8859-?", "iso8859-", name)).name
    return None

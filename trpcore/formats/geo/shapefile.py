"""The shapefiles in an archive, reprojected by their .prj."""

import io
import struct
import warnings
from collections.abc import Mapping, Sequence

from trpcore.formats.files import File
from trpcore.formats.geo.features import Feature, to_degrees
from trpcore.formats.geo.geojson import add_geometry
from trpcore.model import InputError


def shapefile_features(members: Sequence[File]) -> list[Feature]:
    parts = {member.name.casefold(): member.data for member in members}
    stems = [name.removesuffix(".shp") for name in parts if name.endswith(".shp")]
    return [feature for stem in stems for feature in _layer(stem, parts)]


def _layer(stem: str, parts: Mapping[str, bytes]) -> list[Feature]:
    import shapefile

    shapefile.VERBOSE = False  # It logs rings that run the wrong way round, and reads them anyway.

    layer, features = stem.rpartition("/")[2], []
    streams = {
        e: io.BytesIO(parts[f"{stem}.{e}"]) for e in ("shp", "dbf") if f"{stem}.{e}" in parts
    }
    try:
        with warnings.catch_warnings(action="ignore"):
            reader = shapefile.Reader(**streams, encodingErrors="replace")
            records = reader.records(deleted_as_None=True) if "dbf" in streams else []
            for number, shape in enumerate(filter(None, reader.iterShapes()), start=1):
                record = records[number - 1] if number <= len(records) else None
                properties = record.as_dict() if record else {}
                features.append(Feature(f"{layer}, shape {number}", properties, layer))
                if shape.points:
                    add_geometry(features[-1], shape.__geo_interface__)
    except (shapefile.ShapefileException, struct.error, LookupError, ValueError, MemoryError):
        raise InputError(f"{layer}: the shapefile is damaged. Export it again.") from None
    crs = parts.get(f"{stem}.prj", b"").decode("utf-8-sig", errors="replace").strip()
    if crs and not crs.startswith("GEOGCS"):  # Datums differ by less than a hazard map can tell.
        to_degrees([array for feature in features for array in feature.arrays()], crs)
    return features

"""The vector layers of a GeoPackage, read from a copy in memory and reprojected."""

import sqlite3
from contextlib import closing
from typing import Any

from trpcore.formats.parsing.gis.features import Feature, to_degrees
from trpcore.formats.parsing.gis.wkb import add_wkb
from trpcore.model import InputError

SQLITE_MARK = b"SQLite format 3\0"

_DAMAGED = "the GeoPackage is damaged. Export it again."
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_LAYERS = """
    SELECT table_name, column_name, organization, organization_coordsys_id, definition
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
"""


def geopackage_features(data: bytes) -> list[Feature]:
    """Return the features of all the layers of a GeoPackage file, or raise `InputError`."""
    try:
        with closing(_opened(data)) as database:
            tables = _tables(database)
            if "gpkg_contents" not in tables:
                raise InputError("it is a database but no GeoPackage. Export its layers as one.")
            if "gpkg_geometry_columns" not in tables:
                return []
            layers = {str(name): about for name, *about in database.execute(_LAYERS)}
            if views := [name for name in layers if name.casefold() not in tables]:
                raise InputError(
                    f'the layer "{views[0]}" is a view, or is missing. '
                    "Export the layers that you need to a new GeoPackage."
                )
            return [f for name, about in layers.items() for f in _layer(database, name, *about)]
    except (sqlite3.Error, UnicodeError, MemoryError):
        raise InputError(_DAMAGED) from None


def geopackage_rows(data: bytes, table: str) -> list[dict[str, Any]]:
    """Return the rows of a table without shapes, or none if the file lacks it."""
    try:
        with closing(_opened(data)) as database:
            return _rows(database, table) if table.casefold() in _tables(database) else []
    except (sqlite3.Error, UnicodeError, MemoryError):
        raise InputError(_DAMAGED) from None


def _rows(database: sqlite3.Connection, table: str) -> list[dict[str, Any]]:
    """Return all the table's rows, each as its values by column name."""
    rows = database.execute('SELECT * FROM "{}"'.format(table.replace('"', '""')))
    titles = [title for title, *_ in rows.description]
    return [dict(zip(titles, row, strict=True)) for row in rows]


def _opened(data: bytes) -> sqlite3.Connection:
    """Return a read-only database in memory that holds the file's content."""
    page = int.from_bytes(data[16:18])  # 1 stands for 65,536.
    if len(data) % (page if page > 1 else 2**16):  # SQLite would fill the last page with zeros.
        raise sqlite3.DatabaseError
    database = sqlite3.connect(":memory:")
    database.text_factory = lambda text: text.decode(errors="replace")
    # QGIS marks a file as having a write-ahead log, and memory cannot hold such a database.
    database.deserialize(data[:18] + b"\1\1" + data[20:])
    database.execute("PRAGMA trusted_schema = OFF")
    database.execute("PRAGMA query_only = ON")
    return database


def _tables(database: sqlite3.Connection) -> set[str]:
    """Return the names of the stored tables. Views are left out, as their queries may never end."""
    names = database.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage")
    stored = {str(name).casefold() for (name,) in names}
    if "gpkg_geometry_columns" in stored and "gpkg_spatial_ref_sys" not in stored:
        raise sqlite3.DatabaseError
    return stored


def _layer(
    database: sqlite3.Connection, layer: str, column: Any, authority: Any, code: Any, wkt: Any
) -> list[Feature]:
    """Return a layer's features in degrees. The arguments after `database` are from `_LAYERS`."""
    features = []
    for number, cells in enumerate(_rows(database, layer), start=1):
        properties = {title: cell for title, cell in cells.items() if not isinstance(cell, bytes)}
        features.append(Feature(f"{layer}, feature {number}", properties, layer))
        for title, cell in cells.items():
            if title.casefold() == str(column).casefold() and cell is not None:
                _add_geometry(features[-1], cell)
    _reproject(features, f"{authority}:{code}".upper(), str(wkt or "undefined"))
    return features


def _add_geometry(feature: Feature, blob: Any) -> None:
    """Add the shapes of a GeoPackage geometry blob to `feature`, or raise `InputError`."""
    try:
        if not isinstance(blob, bytes) or not blob.startswith(b"GP"):
            raise ValueError
        add_wkb(feature, blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7] :])
    except (ValueError, IndexError):
        raise InputError(
            f"{feature.place}: its geometry is damaged, or is no point, line or polygon. "
            "Remove it, or export the layer again."
        ) from None


def _reproject(features: list[Feature], code: str, wkt: str) -> None:
    """Turn the features into degrees in place, from the system `code` or else from `wkt`."""
    arrays = [array for feature in features for array in feature.arrays()]
    if code == "EPSG:4326" or not arrays:
        return
    try:
        to_degrees(arrays, code)
    except InputError:  # A system of the user's own has only its definition.
        if not wkt.casefold().startswith(("undefined", "local_cs")):
            to_degrees(arrays, wkt)

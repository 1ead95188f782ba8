"""Converts tables with shapes in well-known text to maps, and maps of points to tables."""

import copy
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from trpcore.formats.network.attributes import as_text
from trpcore.formats.network.projected import chosen_crs
from trpcore.formats.network.titles import LINK_TITLES
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import Feature, off_the_globe, to_degrees
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import Row, Table
from trpcore.model import InputError

_WKT = re.compile(
    r"(?i)(SRID=\d+;)?\s*(MULTI|COMPOUND|CURVE)?"
    r"(POINT|LINESTRING|POLYGON|CIRCULARSTRING|CURVE|SURFACE)[ ZM]*\("
)
_CURVE = re.compile(r"(?i)CIRCULARSTRING|CURVE|MULTISURFACE")
_SRID = re.compile(r"(?i)SRID=(\d{1,9});")
_UNKNOWN_SRID = 0
_WGS_84 = 4326
_ROWS_TRIED = 20


def with_shapes_read(documents: Sequence[Document], guesses: Guesses) -> list[Document]:
    """Return the documents, with tables whose places are well-known text made readable.

    Lines that name no ends, and polygons, make a map. Points become the columns x and y, unless
    they come with such a map.
    """
    documents = list(map(_with_plain_places, documents))
    found = [_shapes(each.tables[0]) if len(each.tables) == 1 else None for each in documents]
    any_map = any(shapes and shapes[2] != "POINT" for shapes in found)
    read = []
    for document, shapes in zip(documents, found, strict=True):
        if shapes:
            document = copy.copy(document)
            header, column, _ = shapes
            try:
                if any_map:
                    document.features = _features(document.tables[0], header, column, guesses)
                    document.tables = ()
                else:
                    document.tables = (_with_x_and_y(document.tables[0], header, column),)
            except InputError as error:
                raise error.in_file(document.name) from None
        read.append(document)
    return read


def tables_of(document: Document) -> tuple[Table, ...]:
    """Return a file's tables. A map that has only points gives one table, with a row for each."""
    features = document.features
    if not features or not all(
        len(f.points) == 1 and not (f.lines or f.polygons) for f in features
    ):
        return document.tables
    placed = ("longitude", "latitude")
    titles = [*dict.fromkeys(key for f in features for key in f.properties if key not in placed)]
    rows = [
        (*map(as_text, f.points[0].tolist()), *(as_text(f.properties.get(key)) for key in titles))
        for f in features
    ]
    # The titles are row 0, so that a row's number is its feature's.
    numbered = (Row(i, cells) for i, cells in enumerate([(*placed, *map(str, titles)), *rows]))
    return (Table(document.name, "\t", tuple(numbered), chosen_mark="."),)


def _with_plain_places(document: Document) -> Document:
    """Return the document with each WKT shape that states an SRID converted to WGS 84.

    If it has several sheets, their columns of WKT points also become two columns of coordinates.
    """
    try:
        tables = tuple(map(_in_degrees, document.tables))
        if len(tables) > 1:
            tables = tuple(map(_with_points_split, tables))
    except InputError as error:
        raise error.in_file(document.name) from None
    if tables != document.tables:
        document = copy.copy(document)
        document.tables = tables
    return document


def _with_points_split(table: Table) -> Table:
    """Return the table with any column of WKT points as two columns of coordinates."""
    shapes = _shapes(table)
    return _with_x_and_y(table, *shapes[:2]) if shapes and shapes[2] == "POINT" else table


def _in_degrees(table: Table) -> Table:
    """Return the table with each shape that states an SRID converted to WGS 84."""
    shapes: dict[str, dict[str, shapely.Geometry]] = {}
    for row in table.rows:
        for column, cell in enumerate(row.cells):
            if (stated := _SRID.match(cell)) and int(stated[1]) not in (_UNKNOWN_SRID, _WGS_84):
                shapes.setdefault(f"EPSG:{stated[1]}", {})[cell] = _shape(row, column)
    if not shapes:
        return table
    moved: dict[str, str] = {}
    for crs, by_cell in shapes.items():
        listed = np.array(list(by_cell.values()))
        points = shapely.get_coordinates(listed)
        to_degrees([points], crs)
        if not (np.abs(points) <= (360, 90)).all():
            raise InputError(f"some of its shapes lie outside {crs}. Check their SRID.")
        texts = shapely.to_wkt(shapely.set_coordinates(listed, points), rounding_precision=7)
        moved |= {cell: f"SRID={_WGS_84};{text}" for cell, text in zip(by_cell, texts, strict=True)}
    rows = (Row(row.number, tuple(moved.get(c, c) for c in row.cells)) for row in table.rows)
    return replace(table, rows=tuple(rows), crs=next(iter(shapes)))


def _is_in_degrees(cell: str) -> bool:
    """Return whether a WKT cell starts with the SRID of WGS 84."""
    return cell.upper().startswith(f"SRID={_WGS_84};")


def _shapes(table: Table) -> tuple[Row, int, str] | None:
    """Return the header, the column and the type of a table's WKT shapes, or else None.

    A table that has columns for a link's ends, or for coordinates, counts as having none.
    """
    for header, row in zip(table.rows[:_ROWS_TRIED], table.rows[1:], strict=False):
        for column, cell in enumerate(row.cells):
            if match := _WKT.match(cell):
                ends = {end: LINK_TITLES[end] for end in ("source", "target")}
                titled = table.header(ends, set(ends).issubset) or table.header(
                    {"x": ["x", "lon", "longitude"]}, bool
                )
                if titled or _WKT.match(header.cell(column)) or not header.cell(column):
                    return None
                return header, column, match[3].upper()
    return None


def _shape(row: Row, column: int) -> shapely.Geometry:
    """Return the geometry of a WKT cell, or raise `InputError`. A blank is an empty point."""
    text = re.sub(r"(?i)^SRID=\d+;", "", row.cell(column)) or "POINT EMPTY"
    if _CURVE.search(text):
        raise InputError(f"row {row.number}: its shape has arcs. Export it as a GeoPackage.")
    with np.errstate(all="ignore"):
        shape = shapely.from_wkt(text, on_invalid="ignore")
    if shape is None or not np.isfinite(shapely.get_coordinates(shape)).all():
        raise InputError(f"row {row.number}: its shape is not valid WKT. Export it again.")
    return shape


def _with_x_and_y(table: Table, header: Row, column: int) -> Table:
    """Return the table with a column of WKT points replaced by two columns of coordinates."""

    def row_with(row: Row, x: str, y: str) -> Row:
        cells = [*row.cells, *[""] * (column - len(row.cells))]
        return Row(row.number, (*cells[:column], x, y, *cells[column + 1 :]))

    below = table.rows[table.rows.index(header) + 1 :]
    on_globe = any(_is_in_degrees(row.cell(column)) for row in below)
    rows = [row_with(header, "longitude", "latitude") if on_globe else row_with(header, "x", "y")]
    for row in below:
        points = shapely.get_coordinates(_shape(row, column))
        x, y = map(as_text, points[0]) if len(points) else ("", "")
        rows.append(row_with(row, x, y))
    return replace(table, rows=tuple(rows))


def _features(table: Table, header: Row, column: int, guesses: Guesses) -> list[Feature]:
    """Return a map's feature for each row, in degrees."""
    features, rows = [], table.rows[table.rows.index(header) + 1 :]
    for row in rows:
        fields = {title: row.cell(i) for i, title in enumerate(header.cells) if i != column}
        feature = Feature(f"row {row.number}", fields)
        features.append(feature)
        for part in shapely.get_parts(_shape(row, column)):
            if part.geom_type == "Polygon":
                feature.polygons.append([*map(shapely.get_coordinates, shapely.get_rings(part))])
            elif part.geom_type == "LineString":
                feature.lines.append(shapely.get_coordinates(part))
            else:
                feature.points += list(shapely.get_coordinates(part))
    unstated = [
        feature
        for feature, row in zip(features, rows, strict=True)
        if not _is_in_degrees(row.cell(column))
    ]
    if off_the_globe(unstated) and (crs := chosen_crs(guesses, table.crs)):
        to_degrees([array for feature in unstated for array in feature.arrays()], crs)
    if off_the_globe(features):
        raise InputError(
            "its shapes are not in longitude and latitude. Name their coordinate system: "
            'correct the guess "crs" (--set crs=EPSG:25832).'
        )
    return features

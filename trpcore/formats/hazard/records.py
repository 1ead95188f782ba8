"""Observations at points, such as a storm's positions, from a table or a map alike."""

import math
import re
from collections.abc import Callable, Collection, Iterator, Sequence

from trpcore.formats.hazard.zone import shapes_of
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import Feature
from trpcore.formats.parsing.numbers import ambiguous_coordinate
from trpcore.formats.parsing.table import NO_VALUE, Row, Table, title_key
from trpcore.formats.tables.columns import is_units
from trpcore.geo.geometry import XY, wrap
from trpcore.model import InputError

_LATITUDE = ("latitude", "lat")
_LONGITUDE = ("longitude", "lon", "long", "lng")
_ROWS_SNIFFED = 20
_SHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A")

Fits = Callable[[Collection[str]], bool]
"""Whether these titles, as keys, are those of the observations that are looked for."""


def has_records(document: Document, fits: Fits) -> bool:
    """Return whether the document holds observations at points whose titles `fits` accepts.

    It may be a table with latitudes and longitudes, or a map without polygons.
    """
    if shapes := shapes_of(document):
        fields = {title_key(str(title)) for each in shapes[:100] for title in each.properties}
        return fits(fields) and not any(each.polygons for each in shapes)
    return _titled(document, fits) is not None


def records(document: Document, fits: Fits, wanted: Callable[[str], object]) -> Iterator[Feature]:
    """Yield a map's features, or else a feature for each row of the table that `fits` accepts.

    A row's feature has no shape. Its properties are the longitude, the latitude and the columns
    whose `title_key` is accepted by `wanted`.
    """
    if shapes_of(document) or not (found := _titled(document, fits)):
        yield from shapes_of(document)
        return
    table, header = found
    keys = enumerate(map(title_key, header.cells))
    columns = {key: i for i, key in keys if wanted(key) or key in _LATITUDE + _LONGITUDE}
    below = table.rows[table.rows.index(header) + 1 :]
    rows = [row for row in below if _is_observation(row, header)]
    if not table.sheet:
        _check_widths(rows, header, max(columns.values()))
    for row in rows:
        cells = {key: _plain(table, key, row.cell(i)) for key, i in columns.items()}
        yield Feature(f"row {row.number}", cells)


def place_of(record: Feature) -> XY:
    """Return an observation's longitude and latitude, from its point or its fields."""
    if record.points:
        return float(record.points[0][0]), float(record.points[0][1])
    x, y = _degrees(record.get(*_LONGITUDE), "EW"), _degrees(record.get(*_LATITUDE), "NS")
    if not (abs(x) <= 360 and abs(y) <= 90):
        raise InputError(f"{record.place}: it has no latitude and longitude. Give both in degrees.")
    return wrap(x), y


def size_of(record: Feature, title: str, most: float) -> float:
    """Return a length, or 0 if it is missing, which archives also write as a negative number.

    A value above `most`, or one that is no number, raises an `InputError`.
    """
    value = record.get(title)
    try:
        size = 0 if str(value).strip().casefold() in NO_VALUE else float(str(value))
    except ValueError:
        size = math.nan
    if not size <= most:
        raise InputError(f'{record.place}: "{title}" is "{value}". Give a number up to {most:g}.')
    return max(size, 0)


def _is_observation(row: Row, header: Row) -> bool:
    """Return whether the row is neither a comment, a repeated header nor a row of units."""
    is_note = row.is_comment and not _SHEET_ERROR.fullmatch(row.cells[0])
    return not (
        is_note or row.cells == header.cells or "degrees_north" in row.cells or is_units(row)
    )


def _check_widths(rows: Sequence[Row], header: Row, last_used: int) -> None:
    """Refuse a row with too many cells, and a last row that a broken download cut short.

    `last_used` is the index of the last column that is read.
    """
    for row in rows:
        if row.width > len(header.cells):
            raise InputError(
                f"row {row.number}: it has more cells than the header. Download the file again."
            )
    others_are_whole = rows[1:] and all(len(row.cells) >= header.width for row in rows[:-1])
    if others_are_whole and len(rows[-1].cells) <= min(last_used + 1, header.width - 1):
        raise InputError(
            f"row {rows[-1].number}: the file ends within this row. Download it again."
        )


def _plain(table: Table, key: str, cell: str) -> str:
    """Return a cell's number as Python writes it, or the cell as it is if it is no number."""
    if key in _LATITUDE + _LONGITUDE and (plain := ambiguous_coordinate(cell)):
        return plain
    return table.plain_number(cell) if cell and table.is_number(cell) else cell


def _degrees(value: object, sides: str) -> float:
    """Return signed degrees, or NaN. `sides` is "NS" or "EW", whose second letter is negative."""
    text = str(value).upper()
    try:
        return float(text.rstrip(sides)) * (-1 if text.endswith(sides[1]) else 1)
    except ValueError:
        return math.nan


def _titled(document: Document, fits: Fits) -> tuple[Table, Row] | None:
    """Return the first table that has coordinates and titles that `fits` accepts, or None.

    The table comes with its header row.
    """
    for table in document.tables:
        for row in table.rows[:_ROWS_SNIFFED]:
            keys = set(map(title_key, row.cells[:500]))
            if keys.intersection(_LATITUDE) and keys.intersection(_LONGITUDE) and fits(keys):
                return table, row
    return None

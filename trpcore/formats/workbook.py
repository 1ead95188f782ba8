"""Excel and OpenDocument workbooks, as tables."""

import io
import re
from collections.abc import Iterator, Sequence
from unicodedata import normalize

from trpcore.formats.archive import is_zip, unpack
from trpcore.formats.files import File
from trpcore.formats.table import Row, Table
from trpcore.model import InputError

OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}

_MOST_CELLS = 10_000_000
# A cell that only has a style closes at once, and takes no room.
_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^<>]*(?<!/)>"""
)


def read_sheets(file: File) -> tuple[Table, ...]:
    """A table for each sheet that is not empty."""
    from python_calamine import CalamineError, CalamineWorkbook

    if is_zip(file.data):
        _refuse_far_cells(file)
    tables = []
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        for name in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            _check_extent(file, f'sheet "{name}"', last_row + 1, last_column + 1)
            cells = sheet.to_python(skip_empty_area=False)
            tables.append(Table(file.name, "\t", tuple(_rows(cells)), sheet=name))
    except CalamineError as error:
        problem = f"the workbook cannot be read ({error}). Save it again, without a password."
        raise InputError(problem, file.name) from None
    return tuple(table for table in tables if table.rows)


def _refuse_far_cells(file: File) -> None:
    """Calamine makes room for the whole rectangle up to the last cell, so look before it does."""
    for member in unpack(file):
        columns, last_row = set(), 0
        for cell in _FILLED_CELL.finditer(member.data):
            columns.add(cell[1])
            last_row = max(last_row, int(cell[2]))
        last_column = 0
        for letter in max(columns, key=lambda letters: (len(letters), letters), default=b""):
            last_column = 26 * last_column + letter - ord("A") + 1
        place = member.name.rpartition("/")[2].removesuffix(".xml")
        _check_extent(file, place, last_row, last_column)


def _check_extent(file: File, place: str, rows: int, columns: int) -> None:
    if rows * columns > _MOST_CELLS:
        raise InputError(
            f"{place}: it reaches to row {rows:,} and column {columns:,}, and the limit is "
            f"{_MOST_CELLS:,} cells. Delete the stray cell (Ctrl+End finds it), or save as CSV.",
            file.name,
        )


def _rows(cells: Sequence[Sequence[object]]) -> Iterator[Row]:
    for number, row in enumerate(cells, start=1):
        if row.count("") < len(row):
            whole = Row(number, tuple(map(_text, row)))
            if width := whole.width:
                yield Row(number, whole.cells[:width])


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))  # Excel keeps the id 7 as 7.0.
    return normalize("NFC", str(cell).strip())

"""Excel and OpenDocument workbooks, as tables."""

import io
from unicodedata import normalize

from trpcore.formats.files import File
from trpcore.formats.table import Row, Table
from trpcore.model import InputError

OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def read_sheets(file: File) -> tuple[Table, ...]:
    """A table for each sheet that is not empty."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        sheets = {
            name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in workbook.sheet_names
        }
    except CalamineError as error:
        problem = f"the workbook cannot be read ({error}). Save it again, without a password."
        raise InputError(problem, file.name) from None
    tables = []
    for name, cells in sheets.items():
        rows = (Row(number, tuple(map(_text, row))) for number, row in enumerate(cells, start=1))
        tables.append(Table(file.name, "\t", tuple(r for r in rows if any(r.cells)), sheet=name))
    return tuple(table for table in tables if table.rows)


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))  # Excel keeps the id 7 as 7.0.
    return normalize("NFC", str(cell).strip())

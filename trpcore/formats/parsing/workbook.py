"""Excel and OpenDocument workbooks, as tables."""

import json
import re
import subprocess
import sys

from trpcore.formats.parsing import workbook_process
from trpcore.formats.parsing.archive import is_zip, unpack
from trpcore.formats.parsing.files import File
from trpcore.formats.parsing.table import Row, Table, tidied
from trpcore.model import InputError

OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}

_MAX_CELLS = 10_000_000
_MAX_SECONDS = 60
_TOO_LARGE = (
    "the workbook is too large to open, or damaged. "
    "Delete any stray far-off cell (Ctrl+End finds it), or save as CSV."
)
_UNREADABLE = "the workbook cannot be read. Save it again, without a password."
# A cell that only has a style closes at once, and takes no room.
_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^<>]*(?<!/)>"""
)


def read_sheets(file: File) -> tuple[Table, ...]:
    """Return a table for each sheet that is not empty."""
    if is_zip(file.data):
        _refuse_far_cells(file)
    tables = []
    for name, height, width, cells in map(json.loads, _sheets_as_json(file).splitlines()):
        _check_extent(file, f'sheet "{name}"', height, width)
        if rows := tuple(Row(number, tuple(map(tidied, texts))) for number, texts in cells):
            tables.append(Table(file.name, "\t", rows, sheet=name))
    return tuple(tables)


def _sheets_as_json(file: File) -> bytes:
    """Return a line of JSON for each sheet, from a process with limited time and memory."""
    command = [sys.executable, "-P", workbook_process.__file__, str(_MAX_CELLS)]
    try:
        done = subprocess.run(command, input=file.data, capture_output=True, timeout=_MAX_SECONDS)
    except subprocess.TimeoutExpired:
        raise InputError(_TOO_LARGE, file.name) from None
    if done.returncode:
        too_large = re.search(rb"memory allocation|MemoryError", done.stderr)
        raise InputError(_TOO_LARGE if too_large else _UNREADABLE, file.name)
    return done.stdout


def _refuse_far_cells(file: File) -> None:
    """Refuse an xlsx file with too many cells before it is opened, and name its extent."""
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
    """Raise `InputError` if a sheet of so many rows and columns has too many cells."""
    if rows * columns > _MAX_CELLS:
        raise InputError(
            f"{place}: it reaches to row {rows:,} and column {columns:,}, and the limit is "
            f"{_MAX_CELLS:,} cells. Delete the stray cell (Ctrl+End finds it), or save as CSV.",
            file.name,
        )

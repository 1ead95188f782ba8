"""A program that turns the workbook on its standard input into JSON on its standard output.

Calamine makes room for whatever a file claims, and ends the whole process when that fails. So it
gets a process of its own, which imports nothing of this package and starts at once.
"""

import io
import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Any

_MAX_BYTES = 2**30


def main(max_cells: int) -> None:
    """Print a line for each sheet: its name, its extent, and its rows unless it is too large."""
    from python_calamine import CalamineWorkbook

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # A lower cap may be in force already.
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MAX_BYTES, _MAX_BYTES))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for name in workbook.sheet_names:
        sheet = workbook.get_sheet_by_name(name)
        height, width = (last + 1 for last in sheet.end or (0, 0))
        cells = sheet.to_python(skip_empty_area=False) if height * width <= max_cells else []
        _fill_down(cells, sheet.merged_cell_ranges or ())
        print(json.dumps([name, height, width, list(_rows(cells))]))


def _fill_down(cells: list[list[Any]], merges: Sequence[Sequence[tuple[int, int]]]) -> None:
    """Copy a cell that is merged down a column into each of its rows that is not empty."""
    for (top, left), (bottom, _) in merges:
        for row in cells[top + 1 : bottom + 1]:
            if left < len(row) and row.count("") < len(row):
                row[left] = cells[top][left]


def _rows(cells: Sequence[Sequence[object]]) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the texts of each filled row, without its trailing empty cells."""
    for number, row in enumerate(cells, start=1):
        if row.count("") < len(row):
            texts = [_text(cell) for cell in row]
            while texts and not texts[-1]:
                texts.pop()
            if texts:
                yield number, texts


def _text(cell: object) -> str:
    """Return the cell's value as text, with whole numbers and durations as Excel shows them."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))  # Excel keeps the id 7 as 7.0.
    if isinstance(cell, timedelta):  # As it is shown: 26:30:00, and not "1 day, 2:30:00".
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(cell).strip()


if __name__ == "__main__":
    main(int(sys.argv[1]))

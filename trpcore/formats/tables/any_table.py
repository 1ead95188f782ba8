"""Reads a table with unknown titles, so that the user can say which column is what."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import Row, Table
from trpcore.formats.tables.columns import Block
from trpcore.model import InputError

_ROWS_TRIED = 50
_LEAST_SHARE = 0.7  # Of the rows that must be equally wide, and of a full row's cells.
_ODD_ROWS_IGNORED = 3  # So many rows, such as titles, are not counted in that share.


def is_table(table: Table) -> bool:
    """Return whether the rows have regular columns, unlike prose or program code."""
    return _first_full_row(table) is not None


def as_block(table: Table, titles: Mapping[str, Sequence[str]], guesses: Guesses) -> Block:
    """Return the rows under what looks like the header, with the columns whose titles are known.

    `titles` maps each role, such as "source", to the titles that its column may have. The header
    is guessed to be the first full row, unless that holds a number. The user can name another row
    as "header_row" in `guesses`, or 0 for none. Naming an empty row raises an `InputError`.
    """
    first = _first_full_row(table) or table.rows[0]
    guess = 0 if any(map(table.is_number, first.cells)) else first.number
    label = "Row of the titles; 0 for none"
    # A table that was made from a map has its titles in row 0, which leaves nothing to guess.
    number = guesses.number("header_row", label, guess) if first.number else 0
    if first.number and not number:
        return Block(table, (), [row for row in table.rows if row.number >= first.number], {})
    header_only = replace(table, rows=tuple(row for row in table.rows if row.number == number))
    if not (header := header_only.header(titles, lambda _: True)):
        raise InputError(f"header_row: row {number:g} is empty. Give the row of the titles.")
    return Block.under(header, table)


def _first_full_row(table: Table) -> Row | None:
    """Return the first row that fills most columns, or None if the text is no table."""
    rows = [row for row in table.rows[:_ROWS_TRIED] if not row.is_comment]
    if table.sheet:
        width = max((row.width for row in rows), default=0)
    else:
        if not rows:
            return None
        width, rows_of_width = Counter(len(row.cells) for row in rows).most_common(1)[0]
        rows_needed = max(2, _LEAST_SHARE * (len(rows) - _ODD_ROWS_IGNORED))
        if table.delimiter == " " or rows_of_width < rows_needed:
            return None
    cells_needed = max(2, _LEAST_SHARE * width)
    for row in rows[:-1]:  # A header needs a row below it.
        if sum(1 for cell in row.cells if cell) >= cells_needed:
            return row
    return None

"""One cell of a file, read by the kind of its column."""

import math
import re
from collections.abc import Mapping
from typing import Any

from trpcore.formats.network.quantities import sexagesimal, split_rate, with_plain_amount
from trpcore.formats.parsing.numbers import ambiguous_coordinate
from trpcore.formats.parsing.table import LARGEST_NUMBER, NO_VALUE, PLACEHOLDERS, Table, title_key
from trpcore.formats.parsing.vocabulary import yes_or_no
from trpcore.formats.tables.column_types import Column, Entity, Kind
from trpcore.formats.tables.money import without_currency
from trpcore.model import InputError
from trpcore.model.shift_times import split_shift
from trpcore.model.times import (
    FIRST_YEAR,
    LAST_YEAR,
    elapsed_hours,
    is_on_the_clock,
    read_duration,
    read_time_of_day,
)

_WITH_A_YEAR = re.compile(r"\b\d{4}[-/.]\d\d?[-/.]|\d[-/.]\d\d?[-/.]\d{4}\b")


def is_empty(column: Column, cell: str) -> bool:
    """Return whether the cell holds nothing, or only a word such as "n/a" that stands for that."""
    word = cell.casefold()
    if not word:
        return True
    if column.empty_words is not None:
        return word in column.empty_words
    if column.kind.is_number:
        return word in NO_VALUE
    if column.required:  # A placeholder there is reported as a fault, not read as empty.
        return False
    return word in PLACEHOLDERS or (
        column.kind not in (Kind.TEXT, Kind.CATEGORY) and word in NO_VALUE
    )


def read_value(column: Column, table: Table, cell: str, title: str = "") -> float | bool | str:
    """Return the value of a cell that is not empty, or raise an `InputError` with the fix.

    A date or a time of day stays text, for `DatedRecords`. So does a shift, and a priority or a
    distance that has words in it. `title` is the column's heading in the file, if known.
    """
    if column.kind is Kind.TIME and _is_dated(column, table, cell, title_key(title)):
        return cell
    if column.kind is Kind.SHIFT:
        for end in split_shift(cell):
            read_time_of_day(end)  # Only a check: it raises an error for a bad time.
    if column.kind is Kind.YES_NO:
        return _yes_or_no(cell, title or column.title)
    if not column.kind.is_number:
        return cell
    may_be_words = column.kind in (Kind.PRIORITY, Kind.DISTANCE)
    if may_be_words and re.search(r"[^\W\d_]", cell) and not table.is_number(cell):
        return with_plain_amount(cell, table.decimal_mark)
    return _number(column, table, cell, title or column.title)


def read_plain_fields(
    entity: Entity, table: Table, row: Mapping[str, str], place: str, problems: list[str]
) -> dict[str, Any]:
    """Return, by model attribute, the values of a row's cells that are simply copied to the model.

    Those are the cells whose column has `plain` set. Empty ones are left out. So are bad ones, for
    each of which a message that starts with `place` is added to `problems`.
    """
    cells = {}
    for role, column in entity.roles.items():
        if column.plain and not is_empty(column, row.get(role, "")):
            try:
                cells[column.field] = read_value(column, table, row[role])
            except InputError as error:
                problems += [f"{place}: {problem}" for problem in error.problems]
    return entity.fields(cells)


def _is_dated(column: Column, table: Table, cell: str, title: str) -> bool:
    """Return whether the cell is a date or a time of day, as opposed to a number of hours."""
    read_hours = read_duration if title in column.length_titles else elapsed_hours
    return read_hours(cell, table.number) is None and is_on_the_clock(cell)


def _yes_or_no(cell: str, title: str) -> bool:
    """Return whether the cell says yes, or raise `InputError` if it says neither yes nor no."""
    if (answer := yes_or_no(cell)) is None:
        raise InputError(f'{title} is "{cell[:40]}". Give yes or no.')
    return answer


def _number(column: Column, table: Table, cell: str, title: str) -> float:
    """Return a cell's number in the column's own unit, or raise an `InputError` with the fix."""
    kind = column.kind
    text, factor = split_rate(cell) if kind is Kind.RATE else (cell, 1.0)
    if kind is Kind.COORDINATE and (plain := ambiguous_coordinate(cell)):
        return float(plain)
    if kind is Kind.COORDINATE and (degrees := sexagesimal(cell)) is not None:
        return degrees
    if kind in (Kind.DURATION, Kind.TIME):
        number = read_duration(text, table.number)
    else:
        number = table.number(without_currency(text) if kind is Kind.MONEY else text)
    number = math.nan if number is None else number  # NaN fails the last check below.
    if kind is Kind.COORDINATE:
        wanted, fits = "a plain number, or degrees and minutes", True
    elif column.above_zero:
        wanted, fits = "a number above 0", number > 0
    else:
        wanted, fits = "a number, 0 or more", number >= 0 or column.signed
    if kind is Kind.DURATION:
        wanted += ", or a duration such as 4 h 30 min"
    if kind is Kind.TIME and _WITH_A_YEAR.search(cell):
        wanted = f"a date from the years {FIRST_YEAR} to {LAST_YEAR}, such as 2023-02-18 07:00"
    elif kind is Kind.TIME:
        wanted += ", or a date and time such as 2023-02-18 07:00"
    if fits and abs(number) > LARGEST_NUMBER:
        wanted = f"a number of at most {LARGEST_NUMBER:,.0f}"
    if not (fits and abs(number) <= LARGEST_NUMBER):
        raise InputError(f'{title} is "{cell[:40]}". Give {wanted}.')
    return number * factor

"""Columns of categories. Each value is a guess of its own, with the number of its rows."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from trpcore.formats.parsing.guesses import Category, Guesses
from trpcore.formats.parsing.odd_rows import named_row
from trpcore.formats.parsing.table import NO_VALUE, PLACEHOLDERS, Row, title_key
from trpcore.formats.parsing.vocabulary import Statuses, yes_or_no
from trpcore.formats.tables.columns import Block
from trpcore.model.words import count, listing

MAX_VALUES = 30
"""How many of a column's values are listed. A column with more hardly holds categories."""


class Value(NamedTuple):
    """One value of a column, in its first spelling."""

    text: str
    rows: int


def value_key(cell: str) -> str:
    """Return the key that all spellings of a value share. The key of its guess ends in it."""
    if re.fullmatch(r"[\d.,+-]+", cell):
        return cell.removesuffix(".0")
    return title_key(cell) or cell


def counted(cells: Iterable[str]) -> dict[str, Value]:
    """Return a column's values by their keys, the most frequent first, without empty cells."""
    values: dict[str, Value] = {}
    for cell, rows in Counter(cells).most_common():
        if cell.casefold() not in NO_VALUE | PLACEHOLDERS:
            first = values.get(value_key(cell), Value(cell, 0))
            values[value_key(cell)] = Value(first.text, first.rows + rows)
    return values


def unknown_warning(title: str, unknown: Mapping[str, Value], taken_as: str) -> str:
    """Return a warning that some values under `title` are unknown and were read as `taken_as`.

    `unknown` holds each value by the key of the guess with which the user can say what it means.
    """
    named = (f'"{value.text[:40]}" ({count(value.rows, "row")})' for value in unknown.values())
    return (
        f'Not known under "{title}", and taken as {taken_as}: {listing(named, 12)}. '
        f"Say what each means (--set {next(iter(unknown))}=VALUE)."
    )


def with_status_found(block: Block, statuses: Statuses) -> Block:
    """Return the block with a status column, if it has none and one column holds only statuses."""
    if "status" in block.columns:
        return block
    for column, title in enumerate(block.titles):
        if column not in block.columns.values() and _holds_statuses(block, column, statuses):
            cells = counted(row.cell(column) for row in block.rows).values()
            meanings = {statuses.meaning(value.text, title) for value in cells}
            if statuses.kept in meanings and len(meanings) > 1:
                return replace(block, columns={**block.columns, "status": column})
    return block


def _holds_statuses(block: Block, column: int, statuses: Statuses) -> bool:
    """Return whether every value of a column is a known status."""
    values = counted(row.cell(column) for row in block.rows).values()
    title = block.titles[column]
    return 0 < len(values) <= MAX_VALUES and all(statuses.meaning(v.text, title) for v in values)


def row_statuses(
    block: Block,
    statuses: Statuses,
    guesses: Guesses,
    warnings: list[str],
    ended: Collection[int] = (),
) -> dict[int, str]:
    """Return the meaning of each row that has a status, by the row's number.

    `ended` holds the numbers of the rows that have a closing time. Such a row counts as closed if
    it has no status, or an unknown one that no other kind of row has.
    """
    column, title = block.columns.get("status"), block.label("status") or "Status"
    rows = [row for row in block.rows if row.cells != block.titles]
    values = counted(row.cell(column) for row in rows)
    keys = {row.number: value_key(row.cell(column)) for row in rows}
    going_on = {key for number, key in keys.items() if number not in ended}
    are_codes = any(v.text.isdecimal() and yes_or_no(v.text) is None for v in values.values())
    meanings, unknown = {}, {}
    for place, (key, value) in enumerate(values.items()):
        known = statuses.meaning(value.text, "" if are_codes else title)
        if known is None and key not in going_on:
            known = statuses.left_out[0]
        name = f"{block.prefix}status_{key}"
        meanings[key] = known or statuses.kept
        if place < MAX_VALUES or guesses.is_corrected(name):
            category = Category(title, value.text, value.rows, known is not None)
            meanings[key] = guesses.meaning(name, category, meanings[key], statuses.words)
        if known is None and not guesses.is_corrected(name):
            unknown[name] = value
    if unknown:
        warnings.append(unknown_warning(title, unknown, statuses.kept))
    stated = {number: meanings[key] for number, key in keys.items() if key in meanings}
    return dict.fromkeys(ended, statuses.left_out[0]) | stated


def without_idle(
    block: Block,
    meanings: Mapping[int, str],
    statuses: Statuses,
    guesses: Guesses,
    warnings: list[str],
    wording: str = "Left out, as {meaning}",
) -> Block:
    """Return the block without its closed tickets, ceased circuits or absent crews.

    A warning names the rows of each meaning, and begins with `wording`.
    """
    idle = {
        meaning: rows
        for meaning in statuses.left_out
        if (rows := [row for row in block.rows if meanings.get(row.number) == meaning])
    }
    label = f"Leave out what is {' or '.join(statuses.left_out)}"
    if not idle or not guesses.yes(f"{block.prefix}skip_by_status", label, True):
        return block
    for meaning, rows in idle.items():
        warnings.append(f"{wording.format(meaning=meaning)}: {listing(_row_names(block, rows))}.")
    kept = [row for row in block.rows if meanings.get(row.number) not in idle]
    return replace(block, rows=kept)


def in_force(block: Block, statuses: Statuses, guesses: Guesses, warnings: list[str]) -> Block:
    """Return the block with only those rows whose status says that they count."""
    meanings = row_statuses(block, statuses, guesses, warnings)
    return without_idle(block, meanings, statuses, guesses, warnings)


def _row_names(block: Block, rows: Sequence[Row]) -> list[str]:
    """Return how messages name each row, such as "row 3 (F7)"."""
    column = block.columns.get("id", block.columns.get("vn"))
    return [named_row(f"row {row.number}", row.cell(column)) for row in rows]

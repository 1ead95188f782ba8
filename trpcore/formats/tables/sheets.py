"""Chooses the sheets of a workbook that belong to its network, by their names and rows."""

import re
from collections.abc import Sequence
from typing import TypeVar

from trpcore.edit.names import folded
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import Table
from trpcore.formats.tables.columns import Block
from trpcore.formats.tables.matrix import Matrix
from trpcore.model.words import listing

B = TypeVar("B", bound=Block | Matrix)

_KIND_BY_NAME = {
    "network": r"\b(site|node|pop|link|span|cable|fib(re|er)|edge|ring)s?\b",
    "services": r"circuit|service|customer|demand|traffic|\bvns?\b",
    "failures": r"ticket|fault|failure|incident|outage|\bcuts?\b",
    "crews": r"crew|roster|team",
    "closures": r"closure|road",
    "matrix": r"travel|\btimes\b",
}
_NOT_CURRENT = re.compile(
    r"\b(old|copy|backup|archived?|draft|planned|proposed|future|retired|example|template)\b"
)


def kind_by_name(table: Table) -> str | None:
    """Return the kind of table that a sheet's name suggests, or None."""
    name = _name_as_words(table)
    return next((kind for kind, words in _KIND_BY_NAME.items() if re.search(words, name)), None)


def chosen_sheets(blocks: Sequence[B], kind: str, guesses: Guesses, warnings: list[str]) -> list[B]:
    """Return the tables of nodes or of links to read: every file, and the sheets that add to them.

    Args:
        blocks: All the tables of one kind.
        kind: "nodes" or "links".
        guesses: Lets the user choose other sheets.
        warnings: Gets a line on which sheets were read.
    """
    sheets = [block for block in blocks if _name(block.table)]
    names = list(dict.fromkeys(_name(block.table) for block in sheets))
    if len(names) < 2:
        return list(blocks)
    likely = {_name(block.table) for block in _likely(sheets)}
    key, guess = f"{kind}_sheet", [name for name in names if name in likely]
    chosen = guesses.several(key, f"Sheets of the {kind}", guess, names)
    taken = listing(f'"{name}"' for name in chosen)
    if rest := listing(f'"{name}"' for name in names if name not in chosen):
        taken += f", and not from {rest}"
    warnings.append(f'The {kind} were taken from {taken}. The guess "{key}" chooses the sheets.')
    return [block for block in blocks if _name(block.table) in ("", *chosen)]


def _likely(blocks: Sequence[B]) -> list[B]:
    """Return the sheets, less those named for something else or that repeat earlier links."""
    named = [
        block
        for block in blocks
        if kind_by_name(block.table) in (None, "network")
        and not _NOT_CURRENT.search(_name_as_words(block.table))
    ]
    candidates = named or list(blocks)
    lists = [block for block in candidates if isinstance(block, Block)]
    if not lists:
        return candidates[:1]  # Square tables of one network give its distances, delays and so on.
    likely, seen = list[B](), set[frozenset[str]]()
    for block in sorted(lists, key=lambda each: kind_by_name(each.table) is None):
        pairs = _pairs(block)
        if 2 * len(pairs & seen) <= len(pairs):
            likely.append(block)
            seen |= pairs
    return likely


def _pairs(block: Block) -> set[frozenset[str]]:
    """Return the pairs of sites that a table of links joins."""
    ends = [block.columns.get(end) for end in ("source", "target")]
    if None in ends:
        return set()
    return {frozenset(folded(row.cell(column)) for column in ends) for row in block.rows}


def _name(table: Table) -> str:
    """Return the name of a sheet, or of a file within a zip archive, or "" for any other table."""
    return table.sheet or table.name.partition(".zip, ")[2]


def _name_as_words(table: Table) -> str:
    return _name(table).casefold().replace("_", " ")

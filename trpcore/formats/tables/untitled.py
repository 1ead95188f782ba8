"""Recognises nodes and links by their cells, in columns with missing or unknown titles."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from trpcore.formats.parsing.table import Row, Table
from trpcore.formats.tables.columns import Block, is_total

_NODE_TAGS = {"no", "node", "n", "v", "vertex"}
_LINK_TAGS = {"link", "edge", "l", "e", "arc", "span"}
_SAMPLE_ROWS = 2_000
_MAX_COLUMNS = 20
_MIN_REGULAR_SHARE = 0.8  # The share of a table's rows that must be tagged, or look like entries.
_MIN_OVERLAP = 0.2  # Two columns are a link's ends if they share this much of their values.


def tagged_rows(table: Table) -> tuple[Block, Block] | None:
    """Return the nodes and the links, if each row starts with a word that says which it is."""
    nodes, links = (
        [_untagged(row) for row in table.rows if row.cells[0].casefold() in tags and row.width > 1]
        for tags in (_NODE_TAGS, _LINK_TAGS)
    )
    rows = sum(row.width > 1 and not row.is_comment for row in table.rows)
    if not nodes or not links or len(nodes) + len(links) < _MIN_REGULAR_SHARE * rows:
        return None
    if not {row.cell(0) for row in nodes} & {row.cell(0) for row in links}:
        return None
    node_block, link_block = Block(table, (), nodes, {}), Block(table, (), links, {})
    return as_nodes(node_block), as_links(link_block, ends=0)


def _untagged(row: Row) -> Row:
    """Return the row without its first cell, the tag, and without single quotes around cells."""
    quoted = (len(cell) > 1 and cell[0] == cell[-1] == "'" for cell in row.cells)
    cells = [cell[1:-1] if q else cell for cell, q in zip(row.cells, quoted, strict=True)]
    return Row(row.number, tuple(cells[1:]))


def body(table: Table) -> Block | None:
    """Return the rows below any title and count lines, if they are regular enough for a table."""
    rows = [row for row in table.rows if not row.is_comment and not is_total(row)]
    widths = Counter(row.width for row in rows if row.width > 1)
    width = max(widths, key=lambda each: (widths[each], each), default=0)
    if not 2 <= width <= _MAX_COLUMNS:
        return None
    ends = {cell for row in rows if row.width == width for cell in row.cells[:2]}

    def is_entry(row: Row) -> bool:
        return row.width == width or (row.width > 1 and ends.issuperset(row.cells[:2]))

    rows = rows[next(i for i, row in enumerate(rows) if is_entry(row)) :]
    if sum(map(is_entry, rows)) < _MIN_REGULAR_SHARE * len(rows):
        return None
    return Block(table, (), rows, {})


def has_header(block: Block) -> bool:
    """Return whether the first row has only words, and none that another row has."""
    top, *rest = block.rows
    if not rest or any(map(block.table.is_number, top.cells)):
        return False
    return {cell for row in rest for cell in row.cells}.isdisjoint(filter(None, top.cells))


def below_header(block: Block) -> Block:
    """Return the block with its first row taken as its titles."""
    return replace(block, titles=block.rows[0].cells, rows=block.rows[1:])


def holds(block: Block) -> str | None:
    """Return "links" or "nodes", or None if the rows look like neither."""
    rows, numeric = block.rows[:_SAMPLE_ROWS], _numeric(block)
    width = max(row.width for row in rows)
    overlap, first = _ends(block)
    is_list = len({row.cell(0) for row in rows}) == len(rows) > 1
    placed = is_list and len([column for column in numeric if column]) >= 2
    if overlap >= _MIN_OVERLAP and not (placed and first):
        return "links"
    if placed and width <= 5:
        return "nodes"
    # A star has no node in both columns. Under a header, so has any list of prices.
    is_star = not block.titles or len({row.cell(0) for row in rows}) == 1 < len(rows)
    if width == 3 and 2 in numeric and (overlap or is_star):
        return "links"
    return "links" if width == 2 and overlap else None


def as_links(block: Block, ends: int | None = None) -> Block:
    """Return the block with the likeliest columns of links. `ends` is the first end's column."""
    first = _ends(block)[1] if ends is None else ends
    columns = {"source": first, "target": first + 1}
    numeric = [column for column in _numeric(block) if column > first + 1]
    if first:
        columns["id"] = 0
    elif len(numeric) > 1 and _counts_up(block.rows, numeric[0]):
        columns["id"] = numeric.pop(0)
    if numeric:
        columns["length"] = numeric[0]
    for column, cell in enumerate(block.rows[0].cells):
        if cell.upper().startswith(("LINESTRING", "MULTILINESTRING")):
            columns["route"] = column
    return _with_columns(block, columns)


def as_nodes(block: Block) -> Block:
    """Return the block with the likeliest columns of nodes."""
    columns = {"id": 0}
    axes = [column for column in _numeric(block) if column][-2:]
    if len(axes) == 2:
        first, second = (_largest(block, column) for column in axes)
        latitude_first = first <= 90 < second <= 180
        columns |= dict(zip("yx" if latitude_first else "xy", axes, strict=True))
    if 1 not in columns.values():
        columns["name"] = 1
    return _with_columns(block, columns)


def _with_columns(block: Block, columns: dict[str, int]) -> Block:
    """Return the block with these columns by role, less those beyond its width."""
    width = len(block.labels())
    return replace(block, columns={role: i for role, i in columns.items() if i < width})


def _ends(block: Block) -> tuple[float, int]:
    """Find the two adjacent columns that look most like a link's ends.

    Return their overlap, which is the share of their values that are in both (from 0 to 1), and the
    index of the first of them.
    """
    rows, scores = block.rows[:_SAMPLE_ROWS], [0.0]
    width = max(row.width for row in rows)
    for column in range(width - 1 if width > 3 else 1):
        pairs = [(row.cell(column), row.cell(column + 1)) for row in rows]
        a, b = ({pair[side] for pair in pairs} - {""} for side in (0, 1))
        scores.append(len(a & b) / max(len(a | b), 1) * fmean(x != y for x, y in pairs))
    if width == 3 and not scores[1] and 2 not in _numeric(block):  # An id, and then the ends.
        a, b = ({row.cell(column) for row in rows} for column in (1, 2))
        scores.append(len(a & b) / len(a | b))
    return max(scores), max(scores.index(max(scores)) - 1, 0)


def _numeric(block: Block) -> list[int]:
    """Return the columns in which most cells are numbers."""
    rows, numeric = block.rows[:_SAMPLE_ROWS], []
    for column in range(min(max(row.width for row in rows), _MAX_COLUMNS)):
        cells = [cell for row in rows if (cell := row.cell(column))]
        if cells and fmean(map(block.table.is_number, cells)) > 0.6:
            numeric.append(column)
    return numeric


def _counts_up(rows: Sequence[Row], column: int) -> bool:
    """Return whether a column holds consecutive whole numbers, in any order."""
    cells = [row.cell(column) for row in rows]
    if not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return False
    return all(b == a + 1 for a, b in pairwise(sorted(map(int, cells))))


def _largest(block: Block, column: int) -> float:
    """Return the largest absolute value in a column."""
    cells = filter(block.table.is_number, (row.cell(column) for row in block.rows))
    return max(abs(float(block.table.plain_number(cell))) for cell in cells)

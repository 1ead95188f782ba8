"""A square table of distances, with the nodes' names on its sides or without."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from trpcore.formats.network import Draft
from trpcore.formats.parsing.table import NO_VALUE, Row, Table
from trpcore.formats.tables.columns import is_total, is_units, name_of
from trpcore.model import InputError
from trpcore.model.words import count

_NO_LINK = NO_VALUE | {"–", "—", "x", "inf", "infinity", "∞"}
_MAX_LINES_ON_TOP = 10
_MAX_OTHER_COLUMNS = 3


@dataclass(frozen=True)
class Matrix:
    """A square table. `columns[i]` holds the distances to the node of `rows[i]`.

    `names` is empty if the table does not name its nodes.
    """

    table: Table
    names: Sequence[str]
    rows: Sequence[Row]
    columns: Sequence[int]

    def add_to(self, draft: Draft) -> None:
        """Add a link to the draft for each distance, and the nodes unless it lists them."""
        size = len(self.rows)
        listed = [node.id for node in draft.nodes] if len(draft.nodes) == size else []
        names = self.names or listed or [str(number) for number in range(1, size + 1)]
        if not self.names:
            how = "follow the table of nodes" if listed else "were numbered from 1"
            draft.warn(f"The matrix names no nodes: its rows {how}.")
        if not draft.lists_nodes:
            draft.lists_nodes = True
            for row, name in zip(self.rows, names, strict=True):
                draft.add_node(self._place(row), {"id": name})
        cells: dict[tuple[int, int], tuple[Row, float]] = {}
        unequal = 0
        for i, j, length in self._lengths(draft.problems):
            pair = (min(i, j), max(i, j))
            if pair not in cells:
                cells[pair] = (self.rows[i], length)
            elif cells[pair][1] != length:
                unequal += 1
        only_marks = all(length == 1 for _, length in cells.values())
        holds = "1 is a link of unknown length" if only_marks else "a number is a link's length"
        draft.warn(f"Read as a matrix in which {holds}, and 0 or an empty cell is no link.")
        if unequal:
            draft.warn(f"The directions of {count(unequal, 'link')} differ: the first was kept.")
        draft.plain_number = str
        for (i, j), (row, length) in cells.items():
            ends = {"source": names[i], "target": names[j]}
            draft.add_link(self._place(row), {**ends, "length": "" if only_marks else repr(length)})

    def times(self) -> list[list[float | None]]:
        """Return the cells as travel times, in which 0 is a valid time and None is no way."""
        return [
            [0 if i == j else self._time(row, column) for j, column in enumerate(self.columns)]
            for i, row in enumerate(self.rows)
        ]

    def _time(self, row: Row, column: int) -> float | None:
        """Return a cell's travel time, or None for no way. Any other text raises `InputError`."""
        cell = row.cell(column)
        if self.table.is_number(cell) and (time := float(self.table.plain_number(cell))) >= 0:
            return time
        if _is_no_link(self.table, cell):
            return None
        raise InputError(
            f'{self._place(row)}, column {column + 1}: "{cell[:40]}" is no time. '
            "Give 0 or more, or leave it empty for no way through."
        )

    def _lengths(self, problems: list[str]) -> Iterator[tuple[int, int, float]]:
        """Yield two nodes' indexes and their distance for each link. Bad cells add `problems`."""
        for i, row in enumerate(self.rows):
            for j in range(len(self.rows)):
                if i == j or _is_no_link(self.table, cell := row.cell(self.columns[j])):
                    continue
                if self.table.is_number(cell):
                    yield i, j, float(self.table.plain_number(cell))
                else:
                    problems.append(
                        f'{self._place(row)}, column {self.columns[j] + 1}: "{cell[:40]}" is no '
                        "distance. Give a number, or leave it empty."
                    )

    def _place(self, row: Row) -> str:
        """Return how messages name the row, such as 'sheet "Links", row 3'."""
        return f"{name_of(self.table)}, row {row.number}"


def find_matrix(table: Table) -> Matrix | None:
    """Return the matrix that begins in one of the table's first rows, or None if none does."""
    rows = [row for row in table.rows if not row.is_comment and not is_total(row)]
    for start in range(min(_MAX_LINES_ON_TOP, len(rows) - 1)):
        top, body = rows[start], rows[start + 1 :]
        below_units = body[1:] if is_units(body[0]) else body
        if matrix := _named(table, top, below_units) or _bare(table, [top, *body]):
            return matrix
    return None


def _named(table: Table, top: Row, body: Sequence[Row]) -> Matrix | None:
    """Return the matrix, if the rows make one with its nodes' names in the row `top`."""
    size = len(body)
    if size < 2 or not size <= top.width <= size + _MAX_OTHER_COLUMNS:
        return None
    titles = [top.cell(column) for column in range(top.width)]
    if top.width == size == len(set(titles)) and _bare(table, body):
        return Matrix(table, titles, body, range(size))
    # A symmetric matrix without names has the same first row and first column too.
    numbered = titles[1:] in ([str(first + i) for i in range(size)] for first in (0, 1))
    if titles[0] and not numbered and _bare(table, [top, *body]):
        return None
    for side in dict.fromkeys([0, 1, max(row.width for row in body) - 1]):
        names = [row.cell(side) for row in body]
        matrix = Matrix(table, names, body, _columns_of(names, titles, side))
        if len(set(matrix.columns)) == size and _has_empty_diagonal(matrix, slips=size > 3):
            return matrix
    return None


def _columns_of(names: Sequence[str], titles: Sequence[str], side: int) -> Sequence[int]:
    """Return the index of the column for each row's name, or () if the `titles` do not match.

    `side` is the index of the column that holds the rows' names. If some names have no title, but
    most stand in the same order as the titles, the columns are taken in that order.
    """
    shift = 1 if len(titles) == len(names) else 0  # The header may lack the corner cell.
    at = {title.casefold(): i + shift for i, title in enumerate(titles) if i + shift != side}
    columns = [at.get(name.casefold()) for name in names]
    if None not in columns:
        return [column for column in columns if column is not None]
    in_order = sum(column == i for i, column in enumerate(columns, start=1))
    is_square = len(titles) + shift == len(names) + 1
    return range(1, len(names) + 1) if is_square and 2 * in_order > len(names) else ()


def _bare(table: Table, rows: Sequence[Row]) -> Matrix | None:
    """Return the matrix, if the rows make one without names."""
    size, matrix = len(rows), Matrix(table, (), rows, range(len(rows)))
    if size < 3 or not size - 1 <= max(row.width for row in rows) <= size:
        return None
    if not table.sheet and max(len(row.cells) for row in rows) < size:
        return None
    first = [rows[0].cell(column) for column in range(size)] + [row.cell(0) for row in rows]
    numeric = all(table.is_number(cell) or _is_no_link(table, cell) for cell in first)
    return matrix if numeric and _has_empty_diagonal(matrix) else None


def _has_empty_diagonal(matrix: Matrix, slips: int = 0) -> bool:
    """Return whether the diagonal is empty, but for up to `slips` cells such as "#N/A"."""
    diagonal = (row.cell(matrix.columns[i]) for i, row in enumerate(matrix.rows))
    filled = [cell for cell in diagonal if not _is_no_link(matrix.table, cell)]
    return len(filled) <= slips and not any(map(matrix.table.is_number, filled))


def _is_no_link(table: Table, cell: str) -> bool:
    """Return whether a cell stands for no link: it is empty, 0, -1 or a filler such as "inf"."""
    if cell == "0" or cell.casefold() in _NO_LINK:
        return True
    return table.is_number(cell) and float(table.plain_number(cell)) in (0, -1)

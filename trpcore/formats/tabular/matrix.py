"""A square table of distances, with the nodes' names on its sides or without."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from trpcore.formats.network import Draft
from trpcore.formats.table import Row, Table
from trpcore.formats.tabular.columns import is_total, name_of
from trpcore.model.words import count

_NO_LINK = {"", "-", "–", "—", "x", "inf", "infinity", "∞", "na", "n/a", "nan", "null", "none"}
_MOST_LINES_ON_TOP = 10


@dataclass(frozen=True)
class Matrix:
    """The distances of each row start in column `offset`. `names` may be empty."""

    table: Table
    names: Sequence[str]
    rows: Sequence[Row]
    offset: int

    def add_to(self, draft: Draft, km_per_unit: float) -> None:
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
            unequal += cells.setdefault(pair, (self.rows[i], length))[1] != length
        only_marks = all(length == 1 for _, length in cells.values())
        holds = "1 is a link of unknown length" if only_marks else "a number is a link's length"
        draft.warn(f"Read as a matrix in which {holds}, and 0 or an empty cell is no link.")
        if unequal:
            draft.warn(f"The directions of {count(unequal, 'link')} differ: the first was kept.")
        draft.plain_number = str
        for (i, j), (row, length) in cells.items():
            length_km = "" if only_marks else repr(length * km_per_unit)
            ends = {"source": names[i], "target": names[j]}
            draft.add_link(self._place(row), {**ends, "length_km": length_km})

    def _lengths(self, problems: list[str]) -> Iterator[tuple[int, int, float]]:
        for i, row in enumerate(self.rows):
            for j in range(len(self.rows)):
                if i == j or _is_no_link(self.table, cell := row.cell(self.offset + j)):
                    continue
                if self.table.is_number(cell):
                    yield i, j, float(self.table.plain_number(cell))
                else:
                    problems.append(
                        f'{self._place(row)}, column {self.offset + j + 1}: "{cell[:40]}" is no '
                        "distance. Give a number, or leave it empty."
                    )

    def _place(self, row: Row) -> str:
        return f"{name_of(self.table)}, row {row.number}"


def find_matrix(table: Table) -> Matrix | None:
    rows = [row for row in table.rows if not row.is_comment and not is_total(row)]
    for start in range(min(_MOST_LINES_ON_TOP, len(rows) - 1)):
        top, body = rows[start], rows[start + 1 :]
        if matrix := _named(table, top, body) or _bare(table, [top, *body]):
            return matrix
    return None


def _named(table: Table, top: Row, body: Sequence[Row]) -> Matrix | None:
    size = len(body)
    if size < 2 or top.width not in (size, size + 1):
        return None
    names = [top.cell(column) for column in range(top.width - size, top.width)]
    # A symmetric matrix without names has the same first row and first column too.
    numbered = names in ([str(first + i) for i in range(size)] for first in (0, 1))
    if top.cell(0) and not numbered and _bare(table, [top, *body]):
        return None
    by_name = {row.cell(0).casefold(): row for row in body}
    if len(by_name) == size and by_name.keys() == {name.casefold() for name in names}:
        matrix = Matrix(table, names, [by_name[name.casefold()] for name in names], offset=1)
        return matrix if _has_empty_diagonal(matrix) else None
    bare = _bare(table, body) if top.width == size == len(set(names)) else None
    return bare and Matrix(table, names, body, offset=0)


def _bare(table: Table, rows: Sequence[Row]) -> Matrix | None:
    size, matrix = len(rows), Matrix(table, (), rows, offset=0)
    if size < 3 or not size - 1 <= max(row.width for row in rows) <= size:
        return None
    if not table.sheet and max(len(row.cells) for row in rows) < size:
        return None
    first = [rows[0].cell(column) for column in range(size)] + [row.cell(0) for row in rows]
    numeric = all(table.is_number(cell) or _is_no_link(table, cell) for cell in first)
    return matrix if numeric and _has_empty_diagonal(matrix) else None


def _has_empty_diagonal(matrix: Matrix) -> bool:
    diagonal = (row.cell(matrix.offset + i) for i, row in enumerate(matrix.rows))
    return all(_is_no_link(matrix.table, cell) for cell in diagonal)


def _is_no_link(table: Table, cell: str) -> bool:
    if cell == "0" or cell.casefold() in _NO_LINK:
        return True
    return table.is_number(cell) and float(table.plain_number(cell)) in (0, -1)

"""A table of links, alone or with a table of nodes."""

import re
from collections.abc import Iterator, Mapping, Sequence

from trpcore.formats.document import Document
from trpcore.formats.guesses import Guesses
from trpcore.formats.network import LINK_TITLES, NODE_TITLES, Draft, build
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.table import AMBIGUOUS_NUMBER, Header, Row, Table, title_key
from trpcore.model import InputError
from trpcore.model.words import count, listing

_TEXT_ROLES = {"id", "name", "source", "target"}
_TOTALS = {"total", "totals", "sum", "subtotal", "grandtotal"}
_BARE_COLUMNS = {"source": 0, "target": 1, "length": 2}

Entries = Iterator[tuple[str, dict[str, str]]]


def _link_header(table: Table) -> Header | None:
    return table.header(LINK_TITLES, lambda roles: {"source", "target"} <= roles)


def _node_header(table: Table) -> Header | None:
    def enough(roles: set[str]) -> bool:
        placed = {"x", "y"} <= roles or {"longitude", "latitude"} <= roles
        return {"id", "name"} <= roles or (placed and bool({"id", "name"} & roles))

    return None if _link_header(table) else table.header(NODE_TITLES, enough)


def _bare_links(table: Table) -> list[Row]:
    """The rows of a list with no header, if they all are two ends and perhaps a length."""
    rows = [row for row in table.rows if any(row.cells[1:]) and not row.is_comment]
    widths = {sum(map(bool, row.cells)) for row in rows}
    if widths == {3} and all(_is_number(table, row.cell(2)) for row in rows):
        return rows
    # Any two columns look like ends. Only where one names a node of the other are they.
    ends_meet = {row.cell(0) for row in rows} & {row.cell(1) for row in rows}
    return rows if widths == {2} and ends_meet else []


def _recognises(document: Document) -> bool:
    table = next(iter(document.tables), None)
    return bool(table and (_link_header(table) or _node_header(table) or _bare_links(table)))


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    tables = [table for document in documents for table in document.tables]
    if len({_node_header(table) is None for table in tables}) < len(tables):
        raise InputError("both are tables of one kind. Give one of links and one of nodes.")
    draft = Draft(lists_nodes=False)
    for table in tables:
        where = f"{table.name}, " if len(tables) > 1 else ""
        draft.plain_number = table.plain_number
        if header := _node_header(table):
            draft.lists_nodes = True
            for place, values in _under(header, table, draft):
                draft.add_node(where + place, values)
        else:
            for place, values in _links(table, draft):
                draft.add_link(where + place, values)
    return build(draft, "csv")


def _links(table: Table, draft: Draft) -> Entries:
    if header := _link_header(table):
        return _under(header, table, draft)
    rows = _bare_links(table)
    draft.warn("There is no header: the columns were taken as source, target and length.")
    if skipped := len(table.rows) - len(rows):
        draft.warn(f"Skipped {count(skipped, 'row')} of {table.name} with no link.")
    return _entries(table, rows, _BARE_COLUMNS, draft)


def _under(header: Header, table: Table, draft: Draft) -> Entries:
    """The entries below a header, less comments, repeats of the header and a totals row."""
    titles = header.row.cells
    if unused := [t for i, t in enumerate(titles) if t and i not in header.columns.values()]:
        draft.warn(f"Columns of {table.name} that were not used: {listing(unused)}.")
    rows = []
    for row in table.rows[table.rows.index(header.row) + 1 :]:
        labels = [row.cell(i) for role, i in header.columns.items() if role in _TEXT_ROLES]
        filled = [cell for cell in row.cells if cell]
        is_note = row.is_comment and len(filled) < len(header.columns)
        is_total = title_key(filled[0]) in _TOTALS and not all(labels)
        if is_note or is_total or row.cells == titles:
            draft.warn(f'Skipped row {row.number} of {table.name}: "{filled[0][:40]}".')
        elif any(row.cells[len(titles) :]):
            draft.problems.append(
                f"{table.name}, row {row.number}: it has more cells than the header. "
                f'Put quotes around a value that holds "{table.delimiter}".'
            )
        else:
            rows.append(row)
    return _entries(table, rows, header.columns, draft)


def _entries(table: Table, rows: list[Row], columns: Mapping[str, int], draft: Draft) -> Entries:
    lengths = (row.cell(i) for role, i in columns.items() if "length" in role for row in rows)
    if unclear := next(filter(AMBIGUOUS_NUMBER.fullmatch, lengths), None):
        draft.warn(f'Lengths such as "{unclear}" were read as {table.plain_number(unclear)}.')
    for row in rows:
        yield f"row {row.number}", {role: row.cell(column) for role, column in columns.items()}


def _is_number(table: Table, cell: str) -> bool:
    return bool(re.fullmatch(r"\d+\.?\d*([eE][+-]?\d+)?", table.plain_number(cell)))


READER = Reader(
    "network",
    'a CSV of links with the columns "source" and "target", and optionally "length_km"',
    _recognises,
    _read,
    most_files=2,
)

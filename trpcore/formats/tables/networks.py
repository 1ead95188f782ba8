"""Finds the nodes and the links among the tables of a file."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from trpcore.formats.network.quantities import unit_in
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import Header, Table, title_key
from trpcore.formats.parsing.vocabulary import SERVICE
from trpcore.formats.tables import untitled
from trpcore.formats.tables.any_table import as_block, is_table
from trpcore.formats.tables.categories import with_status_found
from trpcore.formats.tables.column_lists import LINKS, NODES, VN_TITLES
from trpcore.formats.tables.columns import Block, name_of
from trpcore.formats.tables.matrix import Matrix, find_matrix
from trpcore.formats.tables.schemas import CREW_TABLE, FAILURE_TABLE, VN_TABLE
from trpcore.model.words import listing

END_PLACES = {
    f"{end}_{axis}": [
        title
        for side in (*LINKS.titles[end], *letters)
        for word in NODES.titles[axis]
        for title in (side + word, word + side)
    ]
    for end, letters in (("source", "a1"), ("target", "bz2"))
    for axis in "xy"
}
"""The columns in which a link gives the places of its ends, such as "from_lat" and "lon2"."""
_ROWS = ("links", "nodes")
_TITLE_ROWS = 5  # The top rows that are compared with another table's titles.
_MOST_ENDS = 0.8  # A list of nodes has at least this share of the links' ends.
_LINK_NAMES = ("cableid", "cable", "circuitid", "label")


@dataclass
class NetworkTables:
    """The tables of nodes and of links that were found, with warnings about the others."""

    nodes: list[Block] = field(default_factory=list)
    links: list[Block | Matrix] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    by_titles: bool = False
    """Whether any table was recognised by its titles or its shape, and not just by its cells."""


def find_network(tables: Sequence[Table], guesses: Guesses, *, insist: str = "") -> NetworkTables:
    """Return the tables of nodes and of links.

    If `insist` is "nodes" or "links", every file gives a table, even one whose columns the user has
    yet to choose. Such a table is taken to list `insist`, unless the other tables suggest
    otherwise.
    """
    found, unknown = NetworkTables(), []
    for number, table in enumerate(tables, start=1):
        if _is_of_another_kind(table) or _is_bracketed(table):
            found.warnings.append(f"Not read, as it is no part of a network: {name_of(table)}.")
        elif not _add_known(table, found):
            unknown.append((str(number) if len(tables) > 1 else "", table))
    found.by_titles = bool(found.nodes or found.links)
    for suffix, table in unknown:
        if not _add_untitled(table, found, guesses, suffix):
            found.warnings.append(f"Not read, as it is no part of a network: {name_of(table)}.")
    for table in filter(is_table, tables if insist else ()):
        if table.name not in {each.table.name for each in (*found.nodes, *found.links)}:
            found.warnings = [each for each in found.warnings if name_of(table) not in each]
            _add_any(table, found, guesses, insist)
    return found


def _add_any(table: Table, found: NetworkTables, guesses: Guesses, likely_rows: str) -> None:
    """Add a table that was not recognised to `found`, as nodes or as links.

    Unless the user chooses, it is of the same kind as a table with the same titles. Failing that,
    it lists nodes if links have been found, and otherwise `likely_rows`.
    """
    guess = _kind_by_same_titles(table, found) or ("nodes" if found.links else likely_rows)
    if guesses.choice("rows", f"The rows of {name_of(table)} are", guess, _ROWS) == "links":
        found.links.append(_with_likely_columns(as_block(table, LINKS.titles, guesses)))
    else:
        found.nodes.append(as_block(table, NODES.titles, guesses))


def _with_likely_columns(links: Block) -> Block:
    """Return the links with better guesses at their ends, length, id and status.

    A title that ends in a unit is the length's, and a cable's name beats a running number.
    """
    columns = _with_filled_ends(links)
    free = [i for i in range(len(links.titles)) if i not in columns.values()]
    titled = unit_in(links.label("length")) or links.title("length") in LINKS.titles["length"]
    if not titled and (measured := [i for i in free if unit_in(links.titles[i])]):
        columns["length"] = measured[0]
    if all(row.cell(columns.get("id")).isdecimal() for row in links.rows) or "id" not in columns:
        ends = columns.get("source"), columns.get("target")
        spans = [row for row in links.rows if row.cell(ends[0]) != row.cell(ends[1])]
        for i in (i for i in free if title_key(links.titles[i]) in _LINK_NAMES):
            names = [row.cell(i) for row in spans if row.cell(i)]
            if len(set(names)) == len(names) >= len(spans) / 2:
                columns["id"] = i
    return with_status_found(replace(links, columns=columns), SERVICE)


def _with_filled_ends(links: Block) -> dict[str, int]:
    """Return the columns, with an empty column for an end replaced by a filled one.

    NetBox's export may leave the sites empty, and name the devices.
    """
    columns, keys = dict(links.columns), list(map(title_key, links.titles))
    for end in ("source", "target"):
        if end in columns and not any(row.cell(columns[end]) for row in links.rows):
            others = (keys.index(title) for title in LINKS.titles[end] if title in keys)
            filled = (i for i in others if any(row.cell(i) for row in links.rows))
            columns[end] = next(filled, columns[end])
    return columns


def _is_bracketed(table: Table) -> bool:
    """Return whether lines end in opening brackets, as in GML, SNDlib and program code."""
    lines = (row.cells[row.width - 1] for row in table.rows[:200] if not row.is_comment)
    return not table.sheet and any(line.endswith(("[", "(", "{")) for line in lines)


def _is_of_another_kind(table: Table) -> bool:
    """Return whether the table lists failures, crews or virtual links."""
    if FAILURE_TABLE.header(table) or (CREW_TABLE.header(table) and not _node_header(table)):
        return True
    header = VN_TABLE.header(table)
    return header is not None and title_key(header.row.cell(header.columns["vn"])) in VN_TITLES


def _link_header(table: Table) -> Header | None:
    """Return the header that names both ends of a link, with any columns for their places."""
    header = table.header(LINKS.titles, {"source", "target"}.issubset)
    if header is None:
        return None
    header_only = replace(table, rows=(header.row,))
    return header_only.header(LINKS.titles | END_PLACES, set(END_PLACES).issubset) or header


def _node_header(table: Table) -> Header | None:
    """Return the table's header if it lists nodes, or None if it lists links, crews or neither."""

    def enough(roles: set[str]) -> bool:
        return {"id", "name"} <= roles or {"x", "y"} <= roles

    header = table.header(NODES.titles, enough)
    if header is None or _link_header(replace(table, rows=(header.row,))):
        return None
    if "x" not in header.columns and CREW_TABLE.header(table):
        return None
    if header.columns.keys() & {"id", "name"}:
        return header
    if 0 in header.columns.values() or any(map(table.is_number, header.row.cells)):
        return None  # A link between nodes that are called x and y.
    return Header(header.row, {**header.columns, "id": 0})


def _add_known(table: Table, found: NetworkTables) -> bool:
    """Add a table to `found` if its titles or its shape identify it, and return whether they do."""
    if matrix := find_matrix(table):
        found.links.append(matrix)
    elif mixed := untitled.tagged_rows(table):
        found.nodes.append(mixed[0])
        found.links.append(mixed[1])
        tagged = {row.number for block in mixed for row in block.rows}
        if rest := [str(row.number) for row in table.rows if row.number not in tagged]:
            found.warnings.append(f"Skipped rows with neither node nor link: {listing(rest)}.")
    else:
        return _add_titled(table, found)
    return True


def _add_titled(table: Table, found: NetworkTables) -> bool:
    """Add a table to `found` if it has a header of nodes, of links, or one below the other.

    Return whether it was added.
    """
    nodes, links = _node_header(table), _link_header(table)
    if not nodes and not links:
        return False
    telling = set(LINKS.titles["source"] if nodes else NODES.titles["x"])
    for row in table.rows:
        if nodes and links:
            break
        if telling.isdisjoint(map(title_key, row.cells)):
            continue
        alone = replace(table, rows=(row,))
        nodes, links = nodes or _node_header(alone), links or _link_header(alone)
    if nodes:
        found.nodes.append(_until(Block.under(nodes, table), nodes, links))
    if links:
        found.links.append(_with_likely_columns(_until(Block.under(links, table), links, nodes)))
    return True


def _until(block: Block, own: Header, other: Header | None) -> Block:
    """Return the block, whose header is `own`, cut off where the `other` header begins.

    The block is unchanged if there is no other header, or if that comes first.
    """
    if other is None or other.row.number < own.row.number:
        return block
    rows = [row for row in block.rows if row.number < other.row.number]
    if rows and rows[-1].width == 1 and title_key(rows[-1].cell(0)) in ("links", "edges", "nodes"):
        rows.pop()
    return replace(block, rows=rows)


def _kind_by_same_titles(table: Table, found: NetworkTables) -> str | None:
    """Return "links" or "nodes" if a table that was found has the same titles."""
    tops = {row.cells for row in table.rows[:_TITLE_ROWS]}
    by_kind: dict[str, Sequence[Block | Matrix]] = {"links": found.links, "nodes": found.nodes}
    for kind, blocks in by_kind.items():
        if any(isinstance(block, Block) and block.titles in tops for block in blocks):
            return kind
    return None


def _has_more_links(block: Block, links: Block | Matrix) -> bool:
    """Return whether `block` lists further links, as opposed to the nodes that `links` joins.

    A list of nodes has most of those links' ends in its first column, and numbers in its second.
    """
    if isinstance(links, Matrix):
        return False
    ends = {row.cell(links.columns.get(end)) for row in links.rows for end in ("source", "target")}
    listed = ends & {row.cell(0) for row in block.rows}
    second = block.rows[-1].cell(1)
    is_worded = not any(map(block.table.is_number, (second, *ends)))
    return is_worded or len(listed) < _MOST_ENDS * len(ends)


def _add_untitled(table: Table, found: NetworkTables, guesses: Guesses, suffix: str) -> bool:
    """Add a table to `found` if its cells look like nodes or links, and return whether they do.

    `suffix` ends the keys of its guesses, as in "header2", to tell several tables apart.
    """
    whole = untitled.body(table)
    if whole is None:
        return False
    name, titled = name_of(table), untitled.has_header(whole)
    guess = untitled.holds(untitled.below_header(whole) if titled else whole)
    like = _kind_by_same_titles(table, found)
    if guess == "links" and any(_has_more_links(whole, each) for each in found.links):
        like = like or "links"
    if not like and (guess is None or (found.nodes and found.links)):
        return False
    if len(whole.rows) > 1:
        titled = guesses.yes(f"header{suffix}", f"The first row of {name} is a header", titled)
    block = untitled.below_header(whole) if titled else whole
    if found.nodes or found.links:
        guess = like or ("links" if found.nodes else "nodes")
    if guesses.choice(f"rows{suffix}", f"The rows of {name} are", str(guess), _ROWS) == "links":
        found.links.append(_with_likely_columns(untitled.as_links(block)))
    else:
        found.nodes.append(untitled.as_nodes(block))
    read = {row.number for row in whole.rows}
    if rest := [str(row.number) for row in table.rows if row.number not in read]:
        found.warnings.append(f"Skipped title, count or totals rows of {name}: {listing(rest)}.")
    return True

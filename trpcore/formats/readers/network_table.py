"""A network in tables: links, nodes or both, in any number of files and sheets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from trpcore.edit.names import Names
from trpcore.formats.network import LINK_TITLES, NODE_TITLES, Draft, build
from trpcore.formats.network.attributes import wkt_route
from trpcore.formats.network.map_lines import add_route_ends
from trpcore.formats.network.merging import drop_repeated_links, merge_repeated_nodes
from trpcore.formats.network.quantities import (
    KM_PER_UNIT,
    length_unit,
    metres_per_small_unit,
    unit_in,
)
from trpcore.formats.parsing.archive import MAX_MEMBERS
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.odd_rows import OddRows, named_row
from trpcore.formats.parsing.vocabulary import SERVICE
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.tables.any_table import is_table
from trpcore.formats.tables.categories import in_force
from trpcore.formats.tables.cells import read_plain_fields
from trpcore.formats.tables.column_lists import LINKS, NODES
from trpcore.formats.tables.column_types import Entity, Use
from trpcore.formats.tables.columns import Block, name_of, with_clear_mark
from trpcore.formats.tables.mains import SiteRows, with_power_cuts
from trpcore.formats.tables.matrix import Matrix
from trpcore.formats.tables.networks import END_PLACES, find_network
from trpcore.formats.tables.sheets import chosen_sheets
from trpcore.model import InputError
from trpcore.model.words import listing


def _recognises(document: Document) -> bool:
    found = find_network(document.tables, Guesses())
    return bool(found.nodes or found.links)


def _fit(document: Document, guesses: Guesses) -> int | None:
    """Return a score for how well the tables suit a network, or None if none is a table.

    Known titles count, and each column that the user chose counts far more.
    """
    found = find_network(document.tables, Guesses())
    if not (found.nodes or found.links or any(map(is_table, document.tables))):
        return None
    keys = ("link_source_column", "link_target_column", "node_x_column")
    chosen = sum(map(guesses.is_corrected, keys))
    return (3 if found.by_titles else 0) + 10 * chosen


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read tables of nodes and links as a network, with any power cuts that they state."""
    draft = Draft(guesses=guesses)
    sites = add_tables(documents, draft)
    if not draft.lists_nodes and any(link.route for link in draft.links):
        add_route_ends(draft)
    reading = build(draft, "excel" if documents[0].tables[0].sheet else "csv")
    return with_power_cuts(reading, sites, guesses)


def add_tables(
    documents: Sequence[Document], draft: Draft, likely_rows: str = "links"
) -> list[SiteRows]:
    """Add the nodes and the links of all the files and sheets. Return the rows of the nodes.

    `likely_rows` is what a table is taken to list if nothing else tells.
    """
    tables = [table for document in documents for table in document.tables]
    found = find_network(tables, draft.guesses, insist=likely_rows)
    draft.warnings += found.warnings
    draft.crs = next((table.crs for table in tables if table.crs), "")
    draft.lists_nodes = bool(found.nodes)
    nodes = chosen_sheets(found.nodes, "nodes", draft.guesses, draft.warnings)
    links = chosen_sheets(found.links, "links", draft.guesses, draft.warnings)
    # Offer the columns of all the tables before any can fail.
    nodes = _all_confirmed(nodes, NODES, draft, "node")
    lists = _all_confirmed(
        [each for each in links if isinstance(each, Block)], LINKS, draft, "link"
    )
    several_files = len(documents) > 1 or bool(draft.map_prefix)
    where = {table.name: f"{table.name}, " if several_files else "" for table in tables}
    sites: list[SiteRows] = []
    for block in nodes:
        before = len(draft.nodes)
        sites.append((block, _add_nodes(block, draft, where[block.table.name])))
        merge_repeated_nodes(draft, before)
    for matrix in (each for each in links if isinstance(each, Matrix)):
        cells = [row.cell(column) for row in matrix.rows for column in matrix.columns]
        table = with_clear_mark(matrix.table, cells, draft.guesses, draft.warnings)
        replace(matrix, table=table).add_to(draft)
    _add_lists(lists, draft, where)
    return sites


def _all_confirmed(blocks: Sequence[Block], entity: Entity, draft: Draft, kind: str) -> list[Block]:
    """Return the blocks with the user's choice of columns.

    `kind` is "node" or "link", and starts the keys of the guesses. Tables with the same titles
    share one choice. The first set of titles has the prefix "link_", the second "link2_", and so
    on.
    """
    by_titles: dict[tuple[str, ...], Block] = {}
    confirmed = []
    for block in blocks:
        titles = tuple(block.labels())
        if titles not in by_titles:
            prefix = f"{kind}{len(by_titles) + 1}_" if by_titles else f"{kind}_"
            by_titles[titles] = _confirmed(block, entity, draft, prefix)
        confirmed.append(replace(by_titles[titles], table=block.table, rows=block.rows))
    return confirmed


def _add_lists(blocks: Sequence[Block], draft: Draft, where: Mapping[str, str]) -> None:
    """Add the links of each table to the draft.

    If the draft lists no nodes, they are added from rows that give the positions of their ends.
    `where` holds, by table name, the text that messages put before a row's number.
    """
    units_differ = len(set(map(_length_unit, blocks))) > 1
    placed_rows, on_globe = [], False
    for block in blocks:
        before = len(draft.links)
        rows = _add_links(block, draft, where[block.table.name])
        if units_differ and draft.length_unit:
            factor = KM_PER_UNIT[draft.length_unit]
            draft.length_unit = None
            draft.links[before:] = [
                replace(link, length=None, length_km=link.length * factor) if link.length else link
                for link in draft.links[before:]
            ]
        drop_repeated_links(draft, before)
        if END_PLACES.keys() <= block.columns.keys():
            placed_rows += rows
            on_globe |= any(word in block.title("source_y") for word in NODE_TITLES["latitude"])
    if placed_rows and not draft.lists_nodes:
        _add_placed_ends(placed_rows, on_globe, draft)


def _length_unit(block: Block) -> str | None:
    """Return the key of `KM_PER_UNIT` that the length column's title states, or None."""
    units = (unit for unit in KM_PER_UNIT if block.title("length") in LINK_TITLES[f"length_{unit}"])
    return next(units, None) or unit_in(block.label("length"))


def _confirmed(block: Block, entity: Entity, draft: Draft, prefix: str) -> Block:
    """Return the block with the user's choice of columns, and warn of unusual titles."""
    roles = entity.meanings
    chosen = block.confirmed(entity, draft.guesses, prefix)
    known = {
        title for titles in (*LINKS.titles.values(), *NODES.titles.values()) for title in titles
    }
    columns = {role: i for role, i in chosen.columns.items() if role in roles}
    if any(
        chosen.title(role) not in known
        for role in columns
        if role not in ("route", "status", "length_unit")
    ):
        labels = chosen.labels()
        taken = (f"{labels[i]} as {roles[role]}" for role, i in columns.items())
        draft.warn(f"Columns of {name_of(block.table)} were taken so: {listing(taken)}.")
    return chosen


def _add_nodes(block: Block, draft: Draft, where: str) -> list[tuple[str, dict[str, str]]]:
    """Add the nodes to the draft, and return each row's location and its cells by role.

    `where` is the text to put before each location, to name the table.
    """
    if "name" not in block.columns:
        block.require({"id": NODES.meanings["id"]})
    block = in_force(block, SERVICE, draft.guesses, draft.warnings)
    draft.plain_number = block.table.plain_number
    titles = {block.title("x"), block.title("y")}
    on_globe = not titles.isdisjoint([*NODE_TITLES["longitude"], *NODE_TITLES["latitude"]])
    axes = {"x": "longitude", "y": "latitude"} if on_globe else {}
    needed = [role for role in ("id", "x") if role in block.columns]
    rows = list(block.entries(needed, draft.warnings, draft.problems, where))
    for place, values in rows:
        if titles == {"xkm", "ykm"} or (on_globe and "schematic" in values):
            schematic = values.get("schematic", "").casefold() in ("yes", "true", "1")
            draft.stated = ("geographic" if on_globe else "plane", schematic)
        fields = read_plain_fields(NODES, block.table, values, place, draft.problems)
        draft.add_node(place, {axes.get(role, role): cell for role, cell in values.items()}, fields)
    return rows


def _add_links(block: Block, draft: Draft, where: str) -> list[tuple[str, dict[str, str]]]:
    """Add the links to the draft, and return each row's location and its cells by role.

    `where` is the text to put before each location, to name the table.
    """
    block.require({end: LINKS.meanings[end] for end in ("source", "target")})
    if block.columns["source"] == block.columns["target"]:
        raise InputError("one column was chosen for both ends of a link. Choose two.")
    draft.lists_fibres = _is_our_export(block.titles)
    if not draft.lists_fibres:
        block = block.with_clear_numbers(["length", "capacity"], draft.guesses, draft.warnings)
    draft.plain_number = block.table.plain_number
    draft.length_unit = _length_unit(block)
    block = in_force(block, SERVICE, draft.guesses, draft.warnings)
    rows = list(block.entries(("source", "target"), draft.warnings, draft.problems, where))
    rows = _with_both_ends(rows, draft)
    for place, values in rows:
        if metres_per_small_unit(values.get("length_unit", "")) and values.get("length"):
            values["length"] += f" {values['length_unit']}"
        unit = length_unit(values.get("length_unit", ""))
        if unit and not draft.length_unit and block.table.is_number(values.get("length", "")):
            values[f"length_{unit}"] = values["length"]
        fields = read_plain_fields(LINKS, block.table, values, place, draft.problems)
        draft.add_link(place, values, wkt_route(values.get("route", ""), place, draft), fields)
    return rows


def _with_both_ends(
    rows: list[tuple[str, dict[str, str]]], draft: Draft
) -> list[tuple[str, dict[str, str]]]:
    """Return the rows of links without those that lack an end or name an unknown node.

    The draft gets warnings about the dropped rows, or problems if `OddRows` does not allow so many.
    """
    nodes = Names("node", {node.id: node.name for node in draft.nodes})
    odd, kept = {}, []
    for place, values in rows:
        name, ends = named_row(place, values.get("id")), (values["source"], values["target"])
        unknown = [end for end in ends if draft.lists_nodes and not nodes.matches(end)]
        if not all(ends):
            odd[name] = f"the link has no {'target' if ends[0] else 'source'}. Name both its nodes."
        elif unknown:
            odd[name] = f'no node has the id "{unknown[0]}". Correct it, or add the node.'
        else:
            kept.append((place, values))
    if not odd:
        return kept
    try:
        draft.warnings += OddRows.chosen(draft.guesses).left_out(odd, len(rows))
    except InputError as error:
        draft.problems += error.problems
    return kept


def _is_our_export(titles: Sequence[str]) -> bool:
    """Return whether these are the titles of an export of links, in their order."""
    columns = {c.file_title(on_globe=True): c for c in LINKS.used_in(Use.EXPORT)}
    expected = [t for t, column in columns.items() if not column.optional_group or t in titles]
    return list(titles) == expected


def _add_placed_ends(rows: list[tuple[str, dict[str, str]]], on_globe: bool, draft: Draft) -> None:
    """Add the nodes from link rows that give their ends' positions. The first row counts."""
    axes = ("longitude", "latitude") if on_globe else ("x", "y")
    ends: dict[str, tuple[str, dict[str, str]]] = {}
    for place, values in rows:
        for end in ("source", "target"):
            spot = dict(zip(axes, (values[f"{end}_x"], values[f"{end}_y"]), strict=True))
            if values[end] not in ends or not all(ends[values[end]][1].values()):
                ends[values[end]] = (place, spot)
    for node, (place, spot) in ends.items():
        if node:
            draft.add_node(place, {"id": node, **spot})
    draft.lists_nodes = True


READER = Reader(
    "network",
    'a CSV or Excel table of links with the columns "source" and "target", or a distance matrix',
    _recognises,
    _read,
    max_files=MAX_MEMBERS,
    rank=90,
    fit=_fit,
)

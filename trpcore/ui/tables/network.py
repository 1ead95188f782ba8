"""The tables of nodes and of links."""

from collections.abc import Mapping, Sequence

from trpcore.edit import Edit, fresh_ids, set_mains, set_network
from trpcore.edit.names import Cells, Names
from trpcore.edit.power_cuts import power_cuts
from trpcore.formats.tables import column_lists
from trpcore.model import Link, Node, Scenario
from trpcore.ui.tables.rows import EditedRow, TableSpec, combine_edits, filled, grid_row, with_ids


def _read_nodes(scenario: Scenario) -> list[Cells]:
    """Return the grid's row for each node, with the hour at which its mains return."""
    back = {node: cut.until_hours for node, cut in power_cuts(scenario.failures).items()}
    return [
        grid_row(NODES.entity, node) | {"mains_back": back.get(node.id)}
        for node in scenario.network.nodes
    ]


def _write_nodes(scenario: Scenario, rows: Sequence[EditedRow]) -> Edit:
    """Return the edit that sets the nodes and their mains, and drops the links of deleted nodes."""
    fresh = fresh_ids("N", scenario.network.node, scenario.failure)
    renamed, rows = with_ids(scenario, "node", rows, fresh)
    network = renamed.scenario.network
    nodes = [_node(row, _old_fields(network.node, row)) for row in rows]
    ids = {node.id for node in nodes}
    links = [link for link in network.links if link.source in ids and link.target in ids]
    edit = combine_edits(
        renamed, set_network(renamed.scenario, network.replace(nodes=nodes, links=links))
    )
    back = {row.cells["id"]: row.cells["mains_back"] for row in rows if row.changed("mains_back")}
    return combine_edits(edit, set_mains(edit.scenario, back)) if back else edit


def _node(row: EditedRow, old: Cells) -> Node:
    """Return the node that a row describes. Fields without a column come from `old`."""
    cells = {key: cell for key, cell in row.cells.items() if key != "mains_back"}
    service = {"subscribers": cells["subscribers"] or 0, "gateway": bool(cells["gateway"])}
    service["estimated"] = bool(old.get("estimated")) and not row.changed("subscribers")
    return Node.from_dict({**old, **cells, **NODES.entity.fields(cells), **service})


def _read_links(scenario: Scenario) -> list[Cells]:
    """Return the grid's row for each link, with its label."""
    network = scenario.network
    return [
        grid_row(LINKS.entity, link) | {"label": network.link_label(link)} for link in network.links
    ]


def _write_links(scenario: Scenario, rows: Sequence[EditedRow]) -> Edit:
    """Return the edit that replaces the links with the grid's rows."""
    renamed, rows = with_ids(scenario, "link", rows, fresh_ids("L", scenario.network.link))
    network = renamed.scenario.network
    nodes = Names.of_nodes(network)
    links = [_link(row, _old_fields(network.link, row), nodes) for row in rows]
    return combine_edits(renamed, set_network(renamed.scenario, network.replace(links=links)))


def _link(row: EditedRow, old: Cells, nodes: Names) -> Link:
    """Return the link that a row describes. Fields without a column come from `old`.

    If its ends have changed, it loses its route, and also its length unless that was typed too.
    """
    fields = {**old, **{key: value for key, value in row.cells.items() if key != "label"}}
    fields |= LINKS.entity.fields(row.cells)
    fields |= {mark: bool(row.cells[mark]) for mark in ("temporary", "hardened")}
    fields |= {end: nodes.find(fields[end]) for end in ("source", "target")}
    if old and {old["source"], old["target"]} != {fields["source"], fields["target"]}:
        fields["route"] = None  # The old route and length belong to the old ends.
        if not row.changed("length_km"):
            fields["length_km"] = None
    return Link.from_dict(fields)


def _old_fields(known: Mapping[str, Node | Link], row: EditedRow) -> Cells:
    """Return the fields of the row's node or link in `known`, by its id, or {} for a new row."""
    return dict(known[row.cells["id"]]) if row.before else {}


NODES = TableSpec(
    column_lists.NODES,
    _read_nodes,
    _write_nodes,
    filled("x", "y"),
    "a position",
    more="More: batteries and mains",
)

LINKS = TableSpec(
    column_lists.LINKS,
    _read_links,
    _write_links,
    filled("source", "target"),
    "From and To",
    more="More: bypasses, hardening",
)

"""The tables of nodes and of links."""

from collections.abc import Mapping, Sequence

from trpcore.edit import Edit, fresh_ids, set_network
from trpcore.edit.names import Cells, Names
from trpcore.model import Link, Node, Scenario
from trpcore.ui.tables.rows import Column, Row, TableSpec, after, filled, with_ids


def _read_nodes(scenario: Scenario) -> list[Cells]:
    return [_shown(node, NODES) | {"estimated": node.estimated} for node in scenario.network.nodes]


def _write_nodes(scenario: Scenario, rows: Sequence[Row]) -> Edit:
    fresh = fresh_ids("N", scenario.network.node, scenario.failure)
    renamed, rows = with_ids(scenario, "node", rows, fresh)
    network = renamed.scenario.network
    nodes = [_node(row, _old(network.node, row)) for row in rows]
    ids = {node.id for node in nodes}
    links = [link for link in network.links if link.source in ids and link.target in ids]
    return after(renamed, set_network(renamed.scenario, network.replace(nodes=nodes, links=links)))


def _node(row: Row, old: Cells) -> Node:
    cells = row.cells
    service = {"subscribers": cells["subscribers"] or 0, "gateway": bool(cells["gateway"])}
    service["estimated"] = bool(old.get("estimated")) and not row.changed("subscribers")
    return Node.from_dict({**old, **cells, **service})


def _read_links(scenario: Scenario) -> list[Cells]:
    network = scenario.network
    return [_shown(link, LINKS) | {"label": network.link_label(link)} for link in network.links]


def _write_links(scenario: Scenario, rows: Sequence[Row]) -> Edit:
    renamed, rows = with_ids(scenario, "link", rows, fresh_ids("L", scenario.network.link))
    network = renamed.scenario.network
    nodes = Names.of_nodes(network)
    links = [_link(row, _old(network.link, row), nodes) for row in rows]
    return after(renamed, set_network(renamed.scenario, network.replace(links=links)))


def _link(row: Row, old: Cells, nodes: Names) -> Link:
    fields = {**old, **{key: value for key, value in row.cells.items() if key != "label"}}
    fields |= {end: nodes.find(fields[end]) for end in ("source", "target")}
    if old and {old["source"], old["target"]} != {fields["source"], fields["target"]}:
        fields["route"] = None  # It and the length were those between other nodes.
        fields["length_km"] = fields["length_km"] if row.changed("length_km") else None
    return Link.from_dict(fields)


def _shown(part: Node | Link, table: TableSpec) -> dict[str, object]:
    return {each.key: getattr(part, each.key) for each in table.columns if not each.read_only}


def _old(known: Mapping[str, Node | Link], row: Row) -> Cells:
    """All fields of the part that the row showed, so that those without a column are kept."""
    return dict(known[row.cells["id"]]) if row.before else {}


NODES = TableSpec(
    "nodes",
    [
        Column("id", "Id", "Whatever refers to the node follows a change of id"),
        Column("name", "Name", "Shown in place of the id"),
        Column("x", "x (km)", number=True),
        Column("y", "y (km)", number=True),
        Column("subscribers", "Subscribers", "Served while a path leads to a gateway", number=True),
        Column("gateway", "Gateway", "Where the network meets the outside world", tick=True),
        Column("estimated", "Estimated", "From the towns nearby", read_only=True, tick=True),
    ],
    _read_nodes,
    _write_nodes,
    filled("x", "y"),
    "a position",
)

LINKS = TableSpec(
    "links",
    [
        Column("id", "Id", "Whatever refers to the link follows a change of id"),
        Column("source", "From", "A node's id or name"),
        Column("target", "To", "A node's id or name"),
        Column("length_km", "Length (km)", "Empty: as long as it is drawn", number=True),
        Column("capacity", "Capacity", "In the unit of the virtual links' bandwidth", number=True),
        Column("duct", "Duct", "Links with the same duct are cut together"),
        Column("label", "Between", read_only=True),
    ],
    _read_links,
    _write_links,
    filled("source", "target"),
    "From and To",
)

"""Drawing the physical network. VNs, failures and depots follow each change."""

from collections.abc import Sequence

from trpcore.edit.base import Edit, find, fresh_failure_ids, fresh_ids
from trpcore.edit.ids import change_ids
from trpcore.edit.mapping import vns_on
from trpcore.edit.modes import TRUCK
from trpcore.edit.revision import revise
from trpcore.edit.zones import failures_on
from trpcore.geo.geometry import distance_km
from trpcore.model import Crew, InputError, Link, Network, Node, Scenario
from trpcore.model.words import amount, count, listing


def add_node(scenario: Scenario, x: float, y: float, node_id: str | None = None) -> Edit:
    """Add a node at the end of the network's list. The very first node also gets a crew.

    Args:
        scenario: The scenario to change.
        x: The longitude in degrees, or x in km on a plane network.
        y: The latitude in degrees, or y in km on a plane network.
        node_id: The node's id. By default, this is the first free one of N1, N2 and so on.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If another node has the id, or the position is invalid.
    """
    network = scenario.network
    if node_id is None:
        node_id = next(fresh_ids("N", network.node, scenario.failure))
    node = Node.from_dict({"id": node_id, "x": x, "y": y})
    return _change(scenario, f"Added node {node.label}.", nodes=[*network.nodes, node])


def move_node(scenario: Scenario, node_id: str, x: float, y: float) -> Edit:
    """Move a node, and with it the ends of its links. Their stated lengths stay.

    Args:
        scenario: The scenario to change.
        node_id: The node's id.
        x: The longitude in degrees, or x in km on a plane network.
        y: The latitude in degrees, or y in km on a plane network.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there is no such node, or the position is invalid.
    """
    network = scenario.network
    node = find("node", node_id, network.node)
    nodes = [each.replace(x=x, y=y) if each is node else each for each in network.nodes]
    return _change(scenario, f"Moved {node.label}.", nodes=nodes)


def rename_node(scenario: Scenario, node_id: str, name: str) -> Edit:
    """Set the name that is shown for a node. Its id stays.

    Args:
        scenario: The scenario to change.
        node_id: The node's id.
        name: The new name. If it is empty, the id is shown.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there is no such node.
    """
    old = find("node", node_id, scenario.network.node)
    new = old.replace(name=name.strip() or None)
    nodes = [new if node is old else node for node in scenario.network.nodes]
    return _change(scenario, f"{old.label} is now called {new.label}.", nodes=nodes)


def delete_node(scenario: Scenario, node_id: str) -> Edit:
    """Remove a node and its links. VNs are rerouted, and depots move to the nearest node.

    Args:
        scenario: The scenario to change.
        node_id: The node's id.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there is no such node.
    """
    network = scenario.network
    label, lost = find("node", node_id, network.node).label, len(network.links_at[node_id])
    return _change(
        scenario,
        f"Deleted {label} and its {count(lost, 'link')}." if lost else f"Deleted {label}.",
        nodes=[node for node in network.nodes if node.id != node_id],
        links=[link for link in network.links if node_id not in (link.source, link.target)],
    )


def add_link(scenario: Scenario, source: str, target: str) -> Edit:
    """Add a link at the end of the network's list, even if another joins the same nodes.

    Args:
        scenario: The scenario to change.
        source: The id of the node at one end.
        target: The id of the node at the other end.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If a node does not exist, or both are the same.
    """
    network = scenario.network
    a, b = (find("node", end, network.node).label for end in (source, target))
    link = Link(id=next(fresh_ids("L", network.link)), source=source, target=target)
    twin = any(each.other_end(source) == target for each in network.links_at[source])
    note = f"Added {'a parallel link' if twin else 'link'} {a} – {b}."
    return _change(scenario, note, links=[*network.links, link])


def build_link(scenario: Scenario, link: Link) -> Edit:
    """Add a link as it is given. Its id must be free."""
    network = scenario.network
    a, b = (find("node", end, network.node).label for end in (link.source, link.target))
    if link.source == link.target:
        raise InputError(f"both ends of the new route are {a}. Choose two sites.")
    note = f"A new route of {amount(network.length_km(link))} km joins {a} and {b}."
    return _change(scenario, note, links=[*network.links, link])


def delete_link(scenario: Scenario, link_id: str) -> Edit:
    """Remove a link. The VNs that used it are rerouted, or removed if they cannot be.

    Args:
        scenario: The scenario to change.
        link_id: The link's id.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there is no such link.
    """
    network = scenario.network
    label = network.link_label(find("link", link_id, network.link))
    links = [link for link in network.links if link.id != link_id]
    return _change(scenario, f"Deleted link {label}.", links=links)


def set_network(scenario: Scenario, network: Network) -> Edit:
    """Replace the network, and fit the VNs, the failures and the depots to the new one.

    Args:
        scenario: The scenario to change.
        network: The new network. A node or link with an id of the old one is taken to be the same.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If the network is invalid or too large.
    """
    nodes, links = count(len(network.nodes), "node"), count(len(network.links), "link")
    return _with_network(scenario, network, [f"The network has {nodes} and {links}."])


def _change(scenario: Scenario, note: str, **parts: Sequence[Node] | Sequence[Link]) -> Edit:
    """Replace the network's `nodes` or `links`, and fit the rest of the scenario to them."""
    return _with_network(scenario, scenario.network.replace(**parts), [note])


def _with_network(scenario: Scenario, network: Network, notes: list[str]) -> Edit:
    """Replace the network, and fit the VNs, the failures and the crews to it."""
    # Validate the network first, in a scenario of its own, since all that follows relies on it.
    # Bypasses count as ordinary links there, as they have no jobs to build them.
    links = [link.unchecked(temporary=False) if link.temporary else link for link in network.links]
    Scenario(name="", network=network.unchecked(links=tuple(links)), crews=(), transport={})
    network = _routes_trimmed(scenario.network, network)
    scenario, cleared = _without_clashes(scenario, network)
    vns, remapped = vns_on(scenario, network)
    failures, redrawn = failures_on(scenario, network)
    crews, moved = _crews_on(scenario, network)
    return revise(
        scenario,
        [*notes, *cleared, *remapped, *redrawn, *moved],
        network=network,
        virtual_networks=vns,
        failures=failures,
        crews=crews,
        transport={crew.mode: TRUCK for crew in crews} | dict(scenario.transport),
    )


def _without_clashes(scenario: Scenario, network: Network) -> tuple[Scenario, list[str]]:
    """Remove the zones and rename the failures that clash with a new network, with notes.

    Zones clash if the kind of coordinates changes, and a failure if a new node has its id.
    """
    notes = []
    if network.coordinates != scenario.network.coordinates and scenario.zones:
        scenario, released = revise(scenario, zones=[])
        notes += ["The zones were removed: the new network has other coordinates.", *released]
    if clashes := [name for name in scenario.failure if name in network.node]:
        names = dict(zip(clashes, fresh_failure_ids(scenario, network.node), strict=False))
        scenario = change_ids(scenario, "failure", names).scenario
        renamed = listing(f"{old} is now {new}" for old, new in names.items())
        notes.append(f"A failure cannot share a node's id, so {renamed}.")
    return scenario, notes


def _crews_on(scenario: Scenario, network: Network) -> tuple[list[Crew], list[str]]:
    """Return the crews with their depots on a new network, and notes on those that changed.

    A crew whose depot is gone moves to the nearest node. A network without nodes has no crews,
    and one that gains its first nodes gets one crew.
    """
    old = scenario.network
    if not network.nodes:
        if scenario.crews:
            return [], ["With no node to start from, the crews were removed."]
        return [], []
    if not old.nodes:
        depot, mode = network.nodes[0], next(iter(scenario.transport), "truck")
        return [Crew(id="crew-1", depot=depot.id, mode=mode)], [f"A crew waits at {depot.label}."]
    crews, notes = [], []
    for crew in scenario.crews:
        if crew.depot not in network.node:
            points = [node.xy for node in network.nodes]
            km = distance_km(old.node[crew.depot].xy, points, network.coordinates)
            depot = network.nodes[int(km.argmin())]
            crew = crew.replace(depot=depot.id)
            notes.append(f"{crew.id} now starts from {depot.label}.")
        crews.append(crew)
    return crews, notes


def _routes_trimmed(old: Network, new: Network) -> Network:
    """Return the new network without the old positions of moved nodes in its links' routes.

    A route that began at a node's old position would otherwise keep a bend there.
    """
    moved_from = {n.id: n.xy for n in old.nodes if n.id in new.node and new.node[n.id].xy != n.xy}
    links = []
    for link in new.links:
        points = [moved_from[end] for end in (link.source, link.target) if end in moved_from]
        if points and link.route and link == old.link.get(link.id):
            link = link.replace(route=[each for each in link.route if each not in points] or None)
        links.append(link)
    return new.replace(links=links)

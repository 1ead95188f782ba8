"""Giving nodes subscribers, and making them gateways."""

from collections.abc import Iterable, Sequence

import numpy as np

from trpcore.edit.base import Edit, find
from trpcore.edit.revision import revise
from trpcore.geo.basemap import towns_near
from trpcore.geo.geometry import on_the_sphere
from trpcore.model import InputError, Node, Scenario
from trpcore.model.words import count, listing

USUAL_SHARE, USUAL_REACH_KM = 0.2, 30.0


def set_subscribers(scenario: Scenario, node_id: str, subscribers: float) -> Edit:
    """Set a node's subscribers to a known number, which no estimate then replaces.

    Args:
        scenario: The scenario to change.
        node_id: The node's id.
        subscribers: The number of subscribers.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there is no such node, or the number is negative.
    """
    old = find("node", node_id, scenario.network.node)
    new = old.replace(subscribers=subscribers, estimated=False)
    note = f"{new.label} has {count(round(subscribers), 'subscriber')}."
    return _with_nodes(scenario, note, [new if n is old else n for n in scenario.network.nodes])


def set_gateways(scenario: Scenario, node_ids: Iterable[str]) -> Edit:
    """Make exactly these nodes the gateways, through which subscribers are served.

    Args:
        scenario: The scenario to change.
        node_ids: The ids of the gateways.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If a node does not exist.
    """
    chosen = {each: find("node", each, scenario.network.node).label for each in node_ids}
    nodes = [
        node if node.gateway == (node.id in chosen) else node.replace(gateway=not node.gateway)
        for node in scenario.network.nodes
    ]
    return _with_nodes(scenario, f"Gateways: {listing(chosen.values()) or 'none'}.", nodes)


def toggle_gateway(scenario: Scenario, node_id: str) -> Edit:
    """Make a node a gateway, or an ordinary node again."""
    now = {node.id for node in scenario.network.nodes if node.gateway}
    return set_gateways(scenario, sorted(now ^ {node_id}))


def estimate_subscribers(
    scenario: Scenario, share: float = USUAL_SHARE, reach_km: float = USUAL_REACH_KM
) -> Edit:
    """Estimate each node's subscribers from the population of the towns nearest to it.

    A node whose subscribers were stated keeps them, and its towns count for no other node.

    Args:
        scenario: The scenario to change.
        share: The share of the people who are subscribers, above 0 and up to 1.
        reach_km: How far a town may be from its node, in km.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If the nodes are not at real places, a value is out of range, or no town is in
            reach.
    """
    from scipy.spatial import KDTree  # Slow to import.

    network = scenario.network
    if network.coordinates != "geographic" or network.schematic or not network.nodes:
        raise InputError("an estimate needs nodes at real places. Type the subscribers instead.")
    if not (0 < share <= 1 and reach_km > 0):
        raise InputError("give a share above 0 and up to 1, and a distance above 0.")
    places, people = towns_near([node.xy for node in network.nodes], reach_km)
    sites = KDTree(on_the_sphere([node.xy for node in network.nodes]))
    _, nearest = sites.query(on_the_sphere(places), distance_upper_bound=reach_km)
    served = share * np.bincount(nearest, people, len(network.nodes) + 1)[:-1]
    nodes = [
        node.replace(subscribers=round(float(f"{guess:.2g}")), estimated=bool(guess))
        if node.estimated or not node.subscribers
        else node
        for node, guess in zip(network.nodes, served, strict=True)
    ]
    guessed = [node.subscribers for node in nodes if node.estimated]
    if not guessed:
        raise InputError(
            f"no town lies within {reach_km:g} km of a node that lacks subscribers. Reach further."
        )
    note = (
        f"Estimated {count(round(sum(guessed)), 'subscriber')} at {count(len(guessed), 'node')}: "
        f"{share:.0%} of the people in towns within {reach_km:g} km."
    )
    return _with_nodes(scenario, note, nodes)


def _with_nodes(scenario: Scenario, note: str, nodes: Sequence[Node]) -> Edit:
    """Return the edit that replaces the network's nodes."""
    return revise(scenario, [note], network=scenario.network.replace(nodes=nodes))

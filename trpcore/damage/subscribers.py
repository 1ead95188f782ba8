"""Which subscribers are cut off from every gateway, and until when."""

from collections.abc import Collection

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.model import Network
from trpcore.model.union_find import UnionFind
from trpcore.model.words import listing

GATEWAYS = ""
"""A made-up node that stands for all working gateways together. No real node has an empty id."""

NEVER_DOWN = -np.inf
"""The hour at which something counts as back that has never failed."""

_SERVED = 0


def working_parts(
    network: Network, links_down: Collection[str], nodes_down: Collection[str]
) -> UnionFind:
    """Return the network's connected parts while these links are down.

    Each gateway that is not in `nodes_down` is joined to the made-up node `GATEWAYS`, so the nodes
    in its part are the ones that are served. `links_down` must include the links of failed nodes.
    """
    parts = UnionFind([GATEWAYS, *network.node])
    for node in network.nodes:
        if node.gateway and node.id not in nodes_down:
            parts.join(GATEWAYS, node.id)
    for link in network.links:
        if link.id not in links_down and not link.out_of_service:
            parts.join(link.source, link.target)
    return parts


class SubscriberNetwork:
    """The network as subscribers depend on it, reduced to the links and gateways that can fail.

    Nodes that the other links connect are merged into one part, which makes it quick to work out
    each of a storm's many periods.

    `links` and `nodes` are the ids of those that can fail, in the order that `node_returns`
    expects.
    """

    def __init__(self, network: Network, links: Collection[str], nodes: Collection[str]) -> None:
        parts = working_parts(network, links, nodes)
        number = {parts.find(GATEWAYS): _SERVED}

        def part_of(node: str) -> int:
            return number.setdefault(parts.find(node), len(number))

        # Each link and node joins two parts once it works. One that can serve nobody is given
        # the same part at both ends.
        ends = [
            (_SERVED, _SERVED) if e.out_of_service else (part_of(e.source), part_of(e.target))
            for e in map(network.link.__getitem__, links)
        ]
        ends += [(_SERVED, part_of(n) if network.node[n].gateway else _SERVED) for n in nodes]
        self._ends = np.array(ends, dtype=np.intp).reshape(-1, 2)
        self._towns = [(node, part_of(node)) for node in network.subscribers]
        self._parts = len(number)

    def node_returns(self, link_hours: Floats, node_hours: Floats) -> dict[str, float]:
        """Return when the subscribers that are cut off are back, by node.

        The arguments say when each of the links and nodes that can fail is back, or `NEVER_DOWN`.
        """
        # Merge the parts in the order in which their links return, as Kruskal's algorithm does.
        # A part is back at the hour at which it first merges with the gateways' group.
        back = np.concatenate([link_hours, node_hours])
        order = np.argsort(back)
        order = order[self._ends[order, 0] != self._ends[order, 1]]
        group = [[part] for part in range(self._parts)]
        hours = [NEVER_DOWN] * self._parts
        for hour, a, b in zip(back[order].tolist(), *self._ends[order].T.tolist(), strict=True):
            staying, joining = group[a], group[b]
            if staying is joining:
                continue
            if staying is not group[_SERVED] and (
                joining is group[_SERVED] or len(joining) > len(staying)
            ):
                staying, joining = joining, staying
            staying += joining
            for part in joining:
                group[part] = staying
            if staying is group[_SERVED]:
                for part in joining:
                    hours[part] = hour
        return {node: hours[part] for node, part in self._towns if hours[part] != NEVER_DOWN}


def unserved_warning(network: Network) -> str | None:
    """Return a warning on the subscribers that have no path to a gateway, or None if all do."""
    nodes = [n.label for n in network.nodes if n.subscribers and n.id not in network.subscribers]
    if not nodes:
        return None
    if any(node.gateway for node in network.nodes):
        reason = "no path leads to a gateway. Add a link, or mark a node as a gateway."
    else:
        reason = "there is no gateway. To count them, mark a node as a gateway."
    return f"The subscribers of {listing(nodes)} are not counted: {reason}"

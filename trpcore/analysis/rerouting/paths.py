"""The failed virtual links, and the paths that are open to them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

from trpcore.analysis.rerouting.capacity import bandwidth
from trpcore.damage import impact
from trpcore.damage.state import state_of
from trpcore.geo.geometry import Floats
from trpcore.model import Scenario, VirtualNetwork
from trpcore.model.union_find import UnionFind

Path = tuple[int, ...]
"""A path's links, each as its index in the network's links."""
Ints = NDArray[np.int64]

_OWN_LINK_COST = 0.05  # A link of the old path takes no spare capacity, but shorter is better.
_TAKEN_PENALTY = 3.0  # Multiplies the cost of a found path's links, so that the next path differs.
_BANDWIDTH_CLASSES = 6  # The most levels of bandwidth for which `routable` tests connectivity.


@dataclass(frozen=True, eq=False)
class Demand:
    """The failed virtual link `vn.links[index]`. Its `own_path` stays reserved for it."""

    vn: VirtualNetwork
    index: int
    bandwidth: float
    own_path: Path

    @property
    def key(self) -> tuple[str, int]:
        """The VN's id and the virtual link's index in it."""
        return (self.vn.id, self.index)

    @property
    def ends(self) -> tuple[str, str]:
        virtual = self.vn.links[self.index]
        return (virtual.source, virtual.target)

    def borrowed(self, path: Path) -> list[int]:
        """Return the links on which the path uses spare capacity: those not on `own_path`."""
        return [link for link in path if link not in self.own_path]


def failed_demands(scenario: Scenario) -> list[Demand]:
    """Return the virtual links that the unfinished failures take down."""
    number = {link: i for i, link in enumerate(scenario.network.link)}
    failed = impact(scenario, (job.id for job in state_of(scenario).unfinished)).virtual_links
    return [
        Demand(vn, i, bandwidth(virtual), tuple(number[link] for link in virtual.path))
        for vn in scenario.virtual_networks
        for i, virtual in enumerate(vn.links)
        if (vn.id, i) in failed
    ]


def parts_without(vn: VirtualNetwork, down: Iterable[Demand]) -> UnionFind:
    """Return the VN's connected parts while these of its links are down."""
    parts, missing = UnionFind(vn.nodes), {demand.index for demand in down}
    for i, virtual in enumerate(vn.links):
        if i not in missing:
            parts.join(virtual.source, virtual.target)
    return parts


class PathFinder:
    """Finds detours. `free` is always each link's spare capacity, negative if it is unusable."""

    def __init__(self, scenario: Scenario) -> None:
        self._node = {node: i for i, node in enumerate(scenario.network.node)}
        ends = [(self._node[k.source], self._node[k.target]) for k in scenario.network.links]
        self._ends = np.array(ends, dtype=np.int64).reshape(-1, 2)
        # Each link has a vertex at its middle, which keeps parallel links apart.
        nodes, links = len(self._node), len(ends)
        tips, middles = self._ends.ravel(), nodes + np.arange(links).repeat(2)
        self._graph = _graph(np.r_[tips, middles], np.r_[middles, tips], nodes + links)
        rows = np.arange(nodes + links).repeat(np.diff(self._graph.indptr))
        self._link_of_arc = np.maximum(rows, self._graph.indices) - nodes

    def paths(self, demand: Demand, free: Floats, most: int = 1) -> list[Path]:
        """Return up to `most` different paths that have enough spare capacity for the demand.

        Short paths over links with much spare capacity are preferred, and each further path avoids
        the links of the earlier ones where it can.
        """
        costs = np.full(len(free), np.inf)
        room = free >= demand.bandwidth
        costs[room] = 1 + (demand.bandwidth / free[room] if demand.bandwidth else 0)
        costs[[link for link in demand.own_path if free[link] >= 0]] = _OWN_LINK_COST
        found: list[Path] = []
        while len(found) < most:
            path = self._shortest(demand, costs)
            if path is None or path in found:
                break
            found.append(path)
            costs[list(path)] *= _TAKEN_PENALTY
        return found

    def routable(self, demands: Sequence[Demand], free: Floats) -> list[Demand]:
        """Return the demands that may have a detour, by a quick test of all of them at once.

        A demand is kept if its ends are connected by links with enough spare capacity and by the
        working links of its original path. Bandwidths are rounded down, so a demand that is kept
        may still have no path.
        """
        if not demands:
            return []
        # The islands are found for a few levels of bandwidth, and each demand is rounded down.
        needs = np.array([demand.bandwidth for demand in demands])
        levels = np.unique(
            np.quantile(needs, np.linspace(0, 1, _BANDWIDTH_CLASSES), method="lower")
        )
        size = len(self._node)
        islands = np.array([_components(self._ends[free >= level], size) for level in levels])
        level = np.searchsorted(levels, needs, side="right") - 1
        # One graph holds a copy of the islands for each demand, joined by that demand's own links.
        own = np.array([link for demand in demands for link in demand.own_path])
        everyone = np.arange(len(demands))
        owner = everyone.repeat([len(demand.own_path) for demand in demands])
        usable = free[own] >= 0
        ends = [[self._node[end] for end in demand.ends] for demand in demands]
        pairs = np.vstack([ends, self._ends[own[usable]]])
        who = np.r_[everyone, owner[usable]][:, None]
        names, places = np.unique(who * size + islands[level[who], pairs], return_inverse=True)
        places = places.reshape(-1, 2)
        sides = _components(places[len(demands) :], len(names))[places[: len(demands)]]
        # A demand may have a path if both its ends lie in one component of that graph.
        return [demands[i] for i in np.flatnonzero(sides[:, 0] == sides[:, 1]).tolist()]

    def _shortest(self, demand: Demand, costs: Floats) -> Path | None:
        """Return the cheapest path between the demand's ends at these link costs, or None."""
        start, end = (self._node[node] for node in demand.ends)
        self._graph.data = costs[self._link_of_arc]
        cost, previous = csgraph.dijkstra(self._graph, indices=start, return_predecessors=True)
        if np.isinf(cost[end]):
            return None
        links = []
        while end != start:
            middle = int(previous[end])
            links.append(middle - len(self._node))
            end = int(previous[middle])
        return tuple(reversed(links))


def _graph(tails: Ints, heads: Ints, size: int) -> csr_array:
    """Return the sparse matrix of `size` vertices with an arc from each tail to its head."""
    arcs = (tails.astype(np.int32), heads.astype(np.int32))
    return csr_array((np.ones(len(tails)), arcs), shape=(size, size))


def _components(pairs: Ints, size: int) -> Ints:
    """Return the component of each of `size` vertices, in the graph whose edges are `pairs`."""
    graph = _graph(pairs[:, 0], pairs[:, 1], size)
    return np.asarray(csgraph.connected_components(graph, directed=False)[1], dtype=np.int64)

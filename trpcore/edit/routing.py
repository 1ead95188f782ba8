"""Shortest paths over the physical network, as link ids."""

from collections.abc import Collection
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from trpcore.geo.geometry import Floats
from trpcore.model import Network

_HOP_KM = 1e-6  # Of two equally long paths the one with fewer links wins, and no link is free.
_TREES_KEPT = 512  # How many shortest-path trees are cached, one for each start node.


class Router:
    """Finds shortest paths in km on one network, and caches its searches.

    Of parallel links it takes the shortest. No path leads over a temporary link.

    Args:
        network: The physical network.
    """

    def __init__(self, network: Network) -> None:
        self._index = {node.id: i for i, node in enumerate(network.nodes)}
        self._km = {link.id: network.length_km(link) + _HOP_KM for link in network.fibres}
        self._penalty_km = sum(self._km.values())
        self._ends = {
            link.id: (self._index[link.source], self._index[link.target]) for link in network.fibres
        }
        self._between: dict[tuple[int, int], list[str]] = {}
        for link, (a, b) in self._ends.items():
            self._between.setdefault((a, b), []).append(link)
            self._between.setdefault((b, a), []).append(link)
        # One entry for each pair of neighbours and direction, in compressed sparse rows.
        hops = sorted(self._between)
        self._slot = {hop: slot for slot, hop in enumerate(hops)}
        rows, columns = np.array(hops, dtype=np.int32).reshape(-1, 2).T.copy()
        starts = np.searchsorted(rows, np.arange(len(self._index) + 1)).astype(np.int32)
        self._pattern = (columns, starts)
        self._costs = np.array([self._best(hop, ())[0] for hop in hops])
        self._tree = lru_cache(_TREES_KEPT)(lambda start: self._search(start, self._costs))

    def path(self, source: str, target: str, avoid: Collection[str] = ()) -> tuple[str, ...] | None:
        """Return the shortest of the paths that use the fewest links of `avoid`.

        Args:
            source: The id of the node at which the path starts.
            target: The id of the node at which it ends.
            avoid: The ids of the links to keep off where possible.

        Returns:
            The ids of the path's links in order, or None if there is no path.
        """
        start, end = self._index[source], self._index[target]
        path = self._trace(self._tree(start), start, end, ())
        if path is None or not any(link in avoid for link in path):
            return path
        costs = self._costs.copy()
        for link in self._ends.keys() & avoid:
            a, b = self._ends[link]
            costs[self._slot[a, b]] = costs[self._slot[b, a]] = self._best((a, b), avoid)[0]
        return self._trace(self._search(start, costs), start, end, avoid)

    def _best(self, hop: tuple[int, int], avoid: Collection[str]) -> tuple[float, str]:
        """Return the cost and the id of the best link between two neighbouring nodes."""
        return min(
            (self._km[link] + self._penalty_km if link in avoid else self._km[link], link)
            for link in self._between[hop]
        )

    def _search(self, start: int, costs: Floats) -> NDArray[np.int32]:
        """Return each node's predecessor on its cheapest path from `start`."""
        # SciPy is slow to import, and most commands never route.
        from scipy.sparse import csgraph, csr_array

        graph = csr_array((costs, *self._pattern), shape=(len(self._index),) * 2)
        return np.asarray(csgraph.dijkstra(graph, indices=start, return_predecessors=True)[1])

    def _trace(
        self, previous: NDArray[np.int32], start: int, end: int, avoid: Collection[str]
    ) -> tuple[str, ...] | None:
        """Return the links of the path to `end` that the predecessors give, or None without one."""
        links = []
        while end != start:
            if (before := int(previous[end])) < 0:
                return None
            links.append(self._best((before, end), avoid)[1])
            end = before
        return tuple(reversed(links))

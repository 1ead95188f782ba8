"""Snapshots of who is served during a plan, as arrays with a row for each stretch of time."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from trpcore.damage.downtime import end_hours, start_hours
from trpcore.damage.state import DispatchState
from trpcore.geo.geometry import Floats

_MAX_SNAPSHOTS = 100

Spans = Mapping[str, tuple[float, float]]
"""From when to when each failure is present, by its id."""


def spans_of(state: DispatchState, finish_hours: Mapping[str, float]) -> Spans:
    """Return when the failures are present, if they are repaired at these hours."""
    return {
        job.id: (start_hours(state, job), end_hours(job, finish_hours.get(job.id, math.inf)))
        for job in state.scenario.failures
    }


def edges_of(state: DispatchState, *spans: Spans) -> Floats:
    """Return now and the later hours at which a failure begins or ends, thinned out if many."""
    hours = np.unique([state.hour, *(h for each in spans for span in each.values() for h in span)])
    hours = hours[(hours >= state.hour) & np.isfinite(hours)]
    sample = np.linspace(0, len(hours) - 1, min(len(hours), _MAX_SNAPSHOTS + 1))
    return np.asarray(hours[sample.round().astype(int)])


class Snapshots:
    """The network in the middle of each stretch between two of the hours `edges`.

    Attributes:
        hours: How long each snapshot lasts.
        column: The column of each node, by its id.
        is_cut: Whether a link is cut or unbuilt, by snapshot and link. Its ends may be dark too.
        is_dark: Whether a node has failed or has no power, by snapshot and node.
        is_served: Whether a node has a way to a gateway.
        stranded: The subscribers who would be back if the node were given such a way.
    """

    def __init__(self, state: DispatchState, spans: Spans, edges: Floats) -> None:
        scenario, network = state.scenario, state.scenario.network
        self.hours = np.diff(edges)
        middles = (edges[1:] + edges[:-1]) / 2
        self.column = {node.id: i for i, node in enumerate(network.nodes)}
        link_column = {link.id: i for i, link in enumerate(network.links)}
        self.is_cut = np.zeros((len(middles), len(network.links)), dtype=bool)
        self.is_dark = np.zeros((len(middles), len(network.nodes)), dtype=bool)
        for job, (since, until) in spans.items():
            failure = scenario.failure[job]
            present = (since <= middles) & (middles < until)
            for link in failure.cut_links:
                self.is_cut[:, link_column[link]] |= present
            if failure.node:
                self.is_dark[:, self.column[failure.node]] |= present

        ends = [(self.column[link.source], self.column[link.target]) for link in network.links]
        self.sources, self.targets = np.array(ends, dtype=int).reshape(-1, 2).T
        self._parts = self._connected_parts()
        gateways = np.array([node.gateway for node in network.nodes], dtype=bool)
        self.is_served = np.isin(self._parts, self._parts[gateways & ~self.is_dark])
        self.subscribers = np.array([network.subscribers.get(node, 0.0) for node in network.node])
        waiting = self.subscribers * ~(self.is_served | self.is_dark)
        # Add up the waiting subscribers of each part, and give each node the sum of its part.
        self.stranded = np.bincount(self._parts.ravel(), waiting.ravel())[self._parts]

    def saved_by_links(self) -> Floats:
        """Return the subscriber-hours that each link would save if it were never cut."""
        a, b = self.sources, self.targets
        restored_at_a = self.stranded[:, a] * self.is_served[:, b]
        restored_at_b = self.stranded[:, b] * self.is_served[:, a]
        return np.asarray(self.hours @ (restored_at_a + restored_at_b))

    def saved_by_routes(self, starts: NDArray[np.intp]) -> Floats:
        """Return the subscriber-hours that a new link from each of `starts` to each node saves."""
        hours_lost = self.hours[:, None] * self.stranded
        served = self.is_served.astype(float)
        return np.asarray(hours_lost[:, starts].T @ served + served[:, starts].T @ hours_lost)

    def serve_over(self, a: int, b: int) -> None:
        """Mark as served the nodes that a new link between the columns `a` and `b` brings back."""
        for near, far in ((a, b), (b, a)):
            passes_service = self.is_served[:, [near]] & ~self.is_dark[:, [far]]
            self.is_served |= passes_service & (self._parts == self._parts[:, [far]])
        self.stranded[self.is_served] = 0

    def _connected_parts(self) -> NDArray[np.intp]:
        """Label the connected parts, using one graph with a copy of the network per snapshot."""
        is_down = self.is_cut | self.is_dark[:, self.sources] | self.is_dark[:, self.targets]
        snapshot, link = np.nonzero(~is_down)
        first = snapshot * len(self.column)
        size = self.is_dark.size
        ends = (first + self.sources[link], first + self.targets[link])
        graph = coo_array((np.ones(len(link)), ends), shape=(size, size))
        labels = connected_components(graph, directed=False)[1]
        return np.asarray(labels, dtype=np.intp).reshape(self.is_dark.shape)

"""Reduces a scenario's damage to a sum of weight × the hour at which something is back.

An *outage* stands for all links, virtual links and VNs that wait for the same set of failures. A
*graph* stands for the VNs that can reconnect in more than one way. A *part* is a set of nodes that
working links still hold together. A graph's *edges* join the parts of a VN, and a *cut link* is a
failed link or gateway that joins two parts of the physical network. Each *waits for* one outage,
and so for that outage's failures.

A *figure* is a number by which plans are ranked: the weighted total or, under the strict objective,
each of subscriber hours, DVN, FVL and FPL. A *rate* is damage per hour.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from trpcore.damage import failures_by_link
from trpcore.damage.downtime import end_hours, start_hours
from trpcore.damage.state import state_of
from trpcore.damage.subscribers import GATEWAYS, working_parts
from trpcore.geo.geometry import Floats
from trpcore.model import Scenario, VirtualNetwork, Weights
from trpcore.model.union_find import UnionFind
from trpcore.solvers.jit import Ints

FOR_EVER = float(np.finfo(float).max)
"""The end of the last period. It is finite so that a weight of 0 times it is 0, and not NaN."""

_DVN, _FVL, _FPL, _LATE = range(4)
_Waits = frozenset[int]
"""The failures that must all be repaired before something is back."""
_Edge = tuple[int, int, _Waits]
_NOTHING: _Waits = frozenset()
_Graph = tuple[int, frozenset[_Edge], float]
"""A VN's graph: its number of parts, its edges, and the hour from which it counts."""


class Outages(NamedTuple):
    """The damage that the failures cause, as arrays.

    Outage o is over when the last of `failures[start[o]:start[o + 1]]` is repaired. Graph g has
    `parts[g]` nodes and the rows `edge_start[g]:edge_start[g + 1]` of `edges`, and is back once
    they connect its nodes.

    A new *period* starts whenever a later failure begins. The above holds within each period, for
    the failures that have begun by its start.
    """

    start: Ints
    failures: Ints
    counts: Floats
    """[outage, 4]: how many times an outage counts in DVN, FVL, FPL and the late cost."""
    weight: Floats
    """The damage per hour of each outage."""
    due: Floats
    """The hour from which an outage counts. It is 0 except for a VN's penalty."""
    parts: Ints
    edge_start: Ints
    edges: Ints
    """[edge, 3]: the two parts that an edge joins, and the outage that it waits for."""
    graph_priority: Floats
    graph_late_cost: Floats
    graph_weight: Floats
    graph_due: Floats
    cut_links: Ints
    """[link, 3]: the failed physical links and gateways, each as the two parts of the physical
    network that it joins and the outage that it waits for. Part 0 holds the working gateways.
    """
    subscribers: Floats
    """The subscribers in each part. They are served once `cut_links` join it to part 0, which
    counts none.
    """
    since: Floats
    """The hour at which each failure begins, or 0 if it has begun."""
    until: Floats
    """The hour at which each failure ends if no crew comes. It is `FOR_EVER` for a bypass, and
    infinite for a required job.
    """
    periods: Floats
    """The distinct hours of `since`, rising from 0, and then `FOR_EVER`."""
    timed: bool
    """Whether any failure begins later, or may end without a repair."""
    subscriber_weight: float

    def waits_for(self, outage: int) -> Ints:
        """Return the failures that must all be repaired to end an outage."""
        return self.failures[self.start[outage] : self.start[outage + 1]]

    def edges_of(self, graph: int) -> Ints:
        """Return a graph's rows of `edges`."""
        return self.edges[self.edge_start[graph] : self.edge_start[graph + 1]]

    def total_rate(self) -> float:
        """Return the damage per hour with every outage, graph and subscriber down at once."""
        subscribers = self.subscriber_weight * self.subscribers.sum()
        return float(self.weight.sum() + self.graph_weight.sum() + subscribers)

    def weighted(self, weights: Weights) -> "Outages":
        """Return a copy whose weights follow from these weights of the damage figures."""
        each = np.array([weights.dvn, weights.fvl, weights.fpl, weights.late], dtype=float)
        graph_weight = self.graph_priority * weights.dvn + self.graph_late_cost * weights.late
        return self.with_weights(self.counts @ each, graph_weight, weights.subscribers)

    def with_makespan(self, failures: int, weight: float) -> "Outages":
        """Return a copy with one more outage of this weight, which lasts until the last repair.

        `failures` is the number of failures in the problem.
        """
        start = np.append(self.start, self.start[-1] + failures)
        longer = self._replace(
            start=start,
            failures=np.append(self.failures, np.arange(failures)),
            counts=np.vstack([self.counts, np.zeros(4)]),
            due=np.append(self.due, 0.0),
        )
        weights = np.append(self.weight, weight)
        return longer.with_weights(weights, self.graph_weight, self.subscriber_weight)

    def with_weights(self, weight: Floats, graph_weight: Floats, subscriber: float) -> "Outages":
        """Return a read-only copy with these weights of outages, graphs and a subscriber."""
        changed = self._replace(
            weight=weight, graph_weight=graph_weight, subscriber_weight=float(subscriber)
        )
        for array in changed[:-2]:  # Writable ones would have every kernel compiled again.
            array.setflags(write=False)
        return changed


class Ranking(NamedTuple):
    """A row for each figure, in order of rank: what each outage, graph and subscriber counts."""

    weight: Floats
    graph_weight: Floats
    subscriber_weight: Floats

    @classmethod
    def of(cls, outages: Outages, strict: bool) -> "Ranking":
        """Return the ranking by the weighted total alone, or by the strict figures in turn.

        The strict ranking has no row for subscribers if there is no cut link.
        """
        if not strict:
            rows = outages.weight, outages.graph_weight, outages.subscriber_weight
            return cls(*(np.array([row]) for row in rows))
        figures = np.eye(4)  # Subscribers, DVN, FVL and FPL.
        if not len(outages.cut_links):
            figures = figures[1:]
        graphs = np.outer(figures[:, 1], outages.graph_priority)
        return cls(figures[:, 1:] @ outages.counts[:, :_LATE].T, graphs, figures[:, 0].copy())

    def first(self, figures: int) -> "Ranking":
        """Return the ranking by only this many leading figures."""
        return Ranking(*(rows[:figures] for rows in self))

    def blend(self, outages: Outages, shares: Floats) -> Outages:
        """Return the outages whose total is the sum of each figure times its share."""
        subscriber = float(shares @ self.subscriber_weight)
        return outages.with_weights(shares @ self.weight, shares @ self.graph_weight, subscriber)


def reduce_damage(scenario: Scenario, jobs: Sequence[str]) -> Outages:
    """Return the outages that the failures with the ids `jobs` cause. Failure i is `jobs[i]`."""
    number = {job: i for i, job in enumerate(jobs)}
    down = {
        link: frozenset(number[job] for job in cuts)
        for link, cuts in failures_by_link(scenario, jobs).items()
    }
    counts: dict[tuple[_Waits, float], list[float]] = defaultdict(lambda: [0.0] * 4)
    graphs: dict[_Graph, list[float]] = defaultdict(lambda: [0.0] * 4)
    now = state_of(scenario).hour
    for link, waits in down.items():
        counts[waits, 0][_FPL] += 0 if scenario.network.link[link].temporary else 1
    for vn in scenario.virtual_networks:
        failed = [_waits_on(each.path, down) for each in vn.links]
        if not any(failed):
            continue
        for waits in filter(None, failed):
            counts[waits, 0][_FVL] += vn.priority
        parts, edges = _contract(vn, failed)
        costs = [(_DVN, vn.priority, 0.0)]
        if vn.late_cost and vn.due_hours is not None:
            costs.append((_LATE, vn.late_cost, max(0.0, vn.due_hours - now)))
        for figure, cost, due in costs:
            if len(edges) >= parts:
                graphs[parts, edges, due][figure] += cost
            elif edges:  # A tree needs every one of its edges.
                counts[_NOTHING.union(*[waits for _, _, waits in edges]), due][figure] += cost
    cut_links, subscribers = _cut_links(scenario, number, down)
    for _, _, waits in cut_links:
        counts.setdefault((waits, 0), [0.0] * 4)  # A gateway may fail that has no link.
    spans = _spans(scenario, jobs)
    return _as_arrays(counts, graphs, cut_links, subscribers, spans).weighted(scenario.weights)


def offsets(sizes: Iterable[int]) -> Ints:
    """Return the running totals of `sizes`, starting at 0: [2, 3] gives [0, 2, 5]."""
    return np.array([0, *accumulate(sizes)], dtype=np.int64)


def _spans(scenario: Scenario, jobs: Sequence[str]) -> Floats:
    """Return two rows: the hours from now at which each failure begins, and ends by itself."""
    state = state_of(scenario)
    spans = np.empty((2, len(jobs)))
    for i, job_id in enumerate(jobs):
        job = scenario.failure[job_id]
        never = FOR_EVER if job.id in scenario.bypasses else np.inf
        spans[:, i] = start_hours(state, job), end_hours(job, never)
    return np.maximum(spans - state.hour, 0.0)


def _waits_on(path: Sequence[str], down: Mapping[str, _Waits]) -> _Waits:
    """Return the failures on any link of a path.

    `down` maps the id of each failed link to its failures.
    """
    waits = _NOTHING
    for link in path:
        if link in down:
            waits = waits | down[link] if waits else down[link]
    return waits


def _contract(vn: VirtualNetwork, failed: Sequence[_Waits]) -> tuple[int, frozenset[_Edge]]:
    """Return the number of parts that a VN's working links leave, and the edges between them.

    `failed` holds the failures on each of `vn.links`, and is empty for a link that works.
    """
    parts = UnionFind(vn.nodes)
    for link, waits in zip(vn.links, failed, strict=True):
        if not waits:
            parts.join(link.source, link.target)
    if parts.count == 1:
        return 1, frozenset()
    number: dict[str, int] = {}
    part = {node: number.setdefault(parts.find(node), len(number)) for node in vn.nodes}
    between = defaultdict(set)
    for link, waits in zip(vn.links, failed, strict=True):
        a, b = part[link.source], part[link.target]
        if a != b:
            between[(a, b) if a < b else (b, a)].add(waits)
    # A link that waits for more than a parallel one does is never back first.
    return parts.count, frozenset(
        (a, b, waits)
        for (a, b), parallel in between.items()
        for waits in parallel
        if len(parallel) == 1 or not any(other < waits for other in parallel)
    )


def _cut_links(
    scenario: Scenario, number: Mapping[str, int], down: Mapping[str, _Waits]
) -> tuple[list[_Edge], list[float]]:
    """Return the cut links that may serve somebody, and each part's subscribers.

    `number` maps each job's id to its number, and `down` each failed link's id to its failures.
    """
    network = scenario.network
    failed = defaultdict[str, _Waits](frozenset)
    if not network.subscribers:
        return [], [0.0]
    for job, i in number.items():
        if node := scenario.failure[job].node:
            failed[node] |= {i}
    parts = working_parts(network, down, failed)
    links = [network.link[link_id] for link_id in down]
    ends = [(link.source, link.target, down[link.id]) for link in links if not link.out_of_service]
    ends += [
        (GATEWAYS, node, waits) for node, waits in failed.items() if network.node[node].gateway
    ]
    source = parts.find(GATEWAYS)
    joins = [(parts.find(a), parts.find(b), waits) for a, b, waits in ends]
    joins = [join for join in dict.fromkeys(joins) if join[0] != join[1]]
    waiting = defaultdict[str, float](float)
    for node, subscribers in network.subscribers.items():
        waiting[parts.find(node)] += subscribers
    # An area without subscribers that meets the others only at the gateways can serve nobody.
    areas = UnionFind(network.node)
    for a, b, _ in joins:
        if source not in (a, b):
            areas.join(a, b)
    inhabited = {areas.find(part) for part in waiting if part != source}
    joins = [(a, b, w) for a, b, w in joins if areas.find(b if a == source else a) in inhabited]
    index = {source: 0}
    for a, b, _ in joins:
        index.setdefault(a, len(index))
        index.setdefault(b, len(index))
    edges = [(index[a], index[b], waits) for a, b, waits in joins]
    return edges, [0.0 if part == source else waiting[part] for part in index]


def _as_arrays(
    counts: Mapping[tuple[_Waits, float], list[float]],
    graphs: Mapping[_Graph, list[float]],
    cut_links: Sequence[_Edge],
    subscribers: Sequence[float],
    spans: Floats,
) -> Outages:
    """Pack what `reduce_damage` collected into `Outages`, with every weight still 0.

    `counts` is keyed by an outage's failures and due hour. Its values, and those of `graphs`, are
    like rows of `Outages.counts`. `spans` is the result of `_spans`.
    """
    since, until = spans
    number = {waits: i for i, (waits, due) in enumerate(counts) if not due}
    rows = [row for _, edges, _ in graphs for row in sorted((a, b, number[w]) for a, b, w in edges)]
    return Outages(
        start=offsets(len(waits) for waits, _ in counts),
        failures=np.array([job for waits, _ in counts for job in sorted(waits)], dtype=np.int64),
        counts=np.array(list(counts.values()), dtype=float).reshape(-1, 4),
        weight=np.zeros(len(counts)),
        due=np.array([due for _, due in counts], dtype=float),
        parts=np.array([parts for parts, _, _ in graphs], dtype=np.int64),
        edge_start=offsets(len(edges) for _, edges, _ in graphs),
        edges=np.array(rows, dtype=np.int64).reshape(-1, 3),
        graph_priority=np.array([row[_DVN] for row in graphs.values()], dtype=float),
        graph_late_cost=np.array([row[_LATE] for row in graphs.values()], dtype=float),
        graph_weight=np.zeros(len(graphs)),
        graph_due=np.array([due for _, _, due in graphs], dtype=float),
        cut_links=np.array([(a, b, number[w]) for a, b, w in cut_links], dtype=np.int64).reshape(
            -1, 3
        ),
        subscribers=np.array(subscribers, dtype=float),
        since=since,
        until=until,
        periods=np.unique([0.0, *since, FOR_EVER]),
        timed=bool(since.any() or np.isfinite(until).any()),
        subscriber_weight=0.0,
    )

"""Finds the blocking sets of each term of the damage.

A *term* is an outage, a VN's graph, or the subscribers of one part. A *blocking set* is a set of
failures that keeps the term down until at least one of them is repaired. `reduction` defines
outages, graphs, parts and cut links.
"""

from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.cost import reconnection_hour
from trpcore.solvers.jit import Ints, kernel
from trpcore.solvers.problem import Problem
from trpcore.solvers.reduction import Outages, offsets
from trpcore.solvers.subscribers import cut_off_by, leader_of

_MOST_SETS = 48
_MOST_FOR_PAIRS = 100  # The most failures in a graph for which pairs are tried.
_MOST_IN_A_CUT = 6  # The most failures in a blocking set of subscribers.
_Set = tuple[int, ...]


class Blocking(NamedTuple):
    """The terms' weights and blocking sets. Term t has the sets `start[t]:start[t + 1]`."""

    weight: Floats
    start: Ints
    set_start: Ints
    failures: Ints
    """Set s is `failures[set_start[s]:set_start[s + 1]]`."""


def blocking_sets(problem: Problem, finish: Floats) -> Generator[None, None, Blocking]:
    """Return every term's blocking sets, yielding after each term so that the caller can pause.

    A term with too many keeps those that last longest under a good plan's `finish` hours. Terms
    with the same sets are merged, and those with no weight or no set are left out.
    """
    hours = finish.tolist()
    merged = defaultdict[frozenset[_Set], float](float)
    for weight, sets in _terms(problem.outages, finish):
        if weight > 0:
            kept = frozenset(_likeliest(set(sets), hours))
            if kept:
                merged[kept] += weight
        yield
    every = [each for sets in merged for each in sorted(sets)]
    failures = np.array([job for each in every for job in each], dtype=np.int64)
    weights = np.array(list(merged.values()), dtype=float)
    return Blocking(weights, offsets(map(len, merged)), offsets(map(len, every)), failures)


def _terms(outages: Outages, finish: Floats) -> Iterator[tuple[float, Iterable[_Set]]]:
    """Yield the weight and the blocking sets of each term."""
    for outage, weight in enumerate(outages.weight):
        yield weight, [(job,) for job in outages.waits_for(outage).tolist()]
    for graph, weight in enumerate(outages.graph_weight):
        yield weight, _graph_sets(outages, graph)
    weights = outages.subscriber_weight * outages.subscribers
    yield from zip(weights, _subscriber_sets(outages, finish), strict=True)


def _likeliest(sets: set[_Set], hours: list[float]) -> Iterable[_Set]:
    """Return at most `_MOST_SETS` sets, preferring small ones that are repaired late."""
    if len(sets) <= _MOST_SETS:
        return sets
    return sorted(sets, key=lambda jobs: -min(hours[j] for j in jobs) / len(jobs))[:_MOST_SETS]


def _graph_sets(outages: Outages, graph: int) -> Iterator[_Set]:
    """Yield the single failures and the pairs that disconnect a VN's graph."""
    edges = outages.edges_of(graph).copy()
    waits = [outages.waits_for(outage) for outage in edges[:, 2]]
    jobs, rows = np.unique(np.concatenate(waits), return_inverse=True)
    edges[:, 2] = np.arange(len(edges))
    holds_up = np.zeros((len(jobs), len(edges)))
    holds_up[rows, np.repeat(edges[:, 2], [len(each) for each in waits])] = 1
    for a, b in jobs[np.argwhere(_cuts(edges, outages.parts[graph], holds_up))].tolist():
        yield (a,) if a == b else (b, a)


@kernel
def _cuts(edges: Ints, parts: int, holds_up: Floats) -> Floats:
    """Return [job, job], with 1 wherever a job or a pair disconnects the graph.

    Single jobs are on the diagonal, and pairs of which neither does it alone are below it.
    `holds_up[job, edge]` is 1 if the edge waits for the job. With over `_MOST_FOR_PAIRS` jobs,
    pairs are not tried.
    """
    cuts = np.zeros((len(holds_up), len(holds_up)))
    leader = np.empty(parts, np.int64)
    for a in range(len(cuts)):
        cuts[a, a] = reconnection_hour(edges, parts, holds_up[a], leader)
        for b in range(0 if cuts[a, a] or len(cuts) > _MOST_FOR_PAIRS else a):
            if not cuts[b, b]:
                down = np.maximum(holds_up[a], holds_up[b])
                cuts[a, b] = reconnection_hour(edges, parts, down, leader)
    return cuts


def _subscriber_sets(outages: Outages, finish: Floats) -> list[list[_Set]]:
    """Return, for each part, the blocking sets of its subscribers.

    Any failure that cuts the part off by itself is one set. More are found by restoring the cut
    links in the order of the `finish` hours. Each group of joined parts that still lacks a gateway
    gives a set: the last failure of every cut link that leaves the group. Such a set is skipped if
    it has over `_MOST_IN_A_CUT` failures.
    """
    sets: list[list[_Set]] = [[] for _ in outages.subscribers]
    if not len(outages.cut_links):
        return sets
    for job in range(len(finish)):
        for part in np.flatnonzero(cut_off_by(outages, job)).tolist():
            sets[part].append((job,))
    cut_links = outages.cut_links.tolist()
    last = [max(outages.waits_for(o).tolist(), key=lambda j: finish[j]) for _, _, o in cut_links]
    borders: list[set[int]] = [set() for _ in sets]
    for link, (a, b, _) in enumerate(cut_links):
        borders[a].add(link)
        borders[b].add(link)
    leader = np.arange(len(sets), dtype=np.int64)
    members = [[part] for part in range(len(sets))]
    for link in sorted(range(len(cut_links)), key=lambda link: finish[last[link]]):
        a, b = sorted(leader_of(leader, part) for part in cut_links[link][:2])
        if a == b:
            continue
        for area in {a, b} - {0}:
            cut = {last[each] for each in borders[area]}
            if len(cut) <= _MOST_IN_A_CUT:
                for part in members[area]:
                    sets[part].append(tuple(sorted(cut)))
        leader[b] = a
        members[a] += members[b]
        # The links between the two areas are in both borders, and so drop out.
        borders[a] ^= borders[b]
    return sets

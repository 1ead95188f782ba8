"""The damage as the fast search sees it: terms, each of which ends with one *critical* failure.

A term is an outage or a VN's graph. Its critical failure stays the same until a move changes its
order with another of the term's failures, so a move has to look at few terms. The subscribers of
each part of the network are a term too, which `service` keeps up to date.

The critical failure is the one whose repair ends the term. `reduction` defines outages, graphs and
parts.
"""

from typing import NamedTuple

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.jit import Ints, inner
from trpcore.solvers.reduction import Outages, offsets


class Terms(NamedTuple):
    """The terms, numbered in this order: the outages, the graphs, and the parts from 1 on.

    Failure j is in the outages and graphs `of[start[j]:start[j + 1]]`.
    """

    weight: Floats
    start: Ints
    of: Ints
    effort: Ints
    """How many failures have to be looked at to find the critical one."""


def terms_of(outages: Outages, failures: int) -> Terms:
    """Return the terms of a problem with this many `failures`.

    A failure lists only the terms with a weight and more than one failure.
    """
    members = [outages.waits_for(outage) for outage in range(len(outages.weight))]
    effort = [len(each) for each in members]
    for graph in range(len(outages.parts)):
        waits = np.concatenate([members[outage] for outage in outages.edges_of(graph)[:, 2]])
        members.append(np.unique(waits))
        effort.append(3 * len(waits))
    weight = np.concatenate([outages.weight, outages.graph_weight])
    sizes = np.array([len(each) for each in members], dtype=np.int64)
    term = np.repeat(np.arange(len(members)), sizes)
    job = np.concatenate([np.empty(0, np.int64), *members])
    changeable = (weight[term] > 0) & (sizes[term] > 1)
    term, job = term[changeable], job[changeable]
    start = offsets(np.bincount(job, minlength=failures))
    parts = outages.subscriber_weight * outages.subscribers[1:]
    weight = np.concatenate([weight, parts])
    effort += [0] * len(parts)
    heaviest_first = np.lexsort((-weight[term], job))  # So that a bad move shows itself early.
    return Terms(weight, start, term[heaviest_first], np.array(effort, np.int64))


@inner
def critical_failure(outages: Outages, term: int, finish: Floats, scratch: Floats) -> int:
    """Return the failure whose repair ends an outage or a graph.

    `scratch` has two rows as long as a graph's edges.
    """
    graph = term - len(outages.weight)
    if graph < 0:
        return last_failure(outages, term, finish)
    edges = outages.edges[outages.edge_start[graph] : outages.edge_start[graph + 1]]
    back, joined = scratch[0], scratch[1]
    for edge in range(len(edges)):
        back[edge], joined[edge] = finish[last_failure(outages, edges[edge, 2], finish)], np.inf
    # When each part is joined to part 0. For a handful of edges, relaxing them beats sorting.
    joined[0] = 0.0
    changed = True
    while changed:
        changed = False
        for edge in range(len(edges)):
            a, b = edges[edge, 0], edges[edge, 1]
            hour = max(min(joined[a], joined[b]), back[edge])
            changed |= hour < max(joined[a], joined[b])
            joined[a], joined[b] = min(joined[a], hour), min(joined[b], hour)
    hour, edge = 0.0, 0
    for part in range(outages.parts[graph]):
        hour = max(hour, joined[part])
    while edge < len(edges) - 1 and back[edge] != hour:
        edge += 1
    return last_failure(outages, edges[edge, 2], finish)


@inner
def last_failure(outages: Outages, outage: int, finish: Floats) -> int:
    """Return the outage's failure that is repaired last."""
    last, latest = 0, -1.0
    for i in range(outages.start[outage], outages.start[outage + 1]):
        job = outages.failures[i]
        if finish[job] > latest:
            last = job
            latest = finish[job]
    return last

"""How much of the damage per hour each failure stands for, as the rules of thumb weigh it.

A failure's *payoff* is the damage per hour that its repair would end, with the other failures as
they are. `reduction` defines outages, graphs, parts and cut links.
"""

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.jit import Bools, Ints, inner, kernel
from trpcore.solvers.reduction import FOR_EVER, Outages
from trpcore.solvers.subscribers import leader_of

_BACK, _SEVERAL = -1, -2
"""In place of the one failure that an outage still waits for: there is none, or more than one."""
_JOBS_AT_ONCE = 64


@kernel
def rates_alone(outages: Outages, size: int) -> Floats:
    """Return each failure's damage per hour if it were the only one, and no bypass were built."""
    rates = np.zeros(size)
    for outage in range(len(outages.weight)):
        for i in range(outages.start[outage], outages.start[outage + 1]):
            rates[outages.failures[i]] += outages.weight[outage]
    seen = np.full(size, -1)
    for graph in range(len(outages.parts)):
        edges = outages.edges[outages.edge_start[graph] : outages.edge_start[graph + 1]]
        up = np.empty(len(edges), np.bool_)
        for outage in edges[:, 2]:
            for job in outages.failures[outages.start[outage] : outages.start[outage + 1]]:
                if seen[job] != graph:
                    seen[job] = graph
                    for edge in range(len(edges)):
                        up[edge] = not _waits_for(outages, edges[edge, 2], job)
                    rates[job] += _graph_rate(outages, graph, edges, up)
    for first in range(0, size if len(outages.cut_links) else 0, _JOBS_AT_ONCE):
        _add_cut_off(outages, first, min(first + _JOBS_AT_ONCE, size), rates)
    return rates


@kernel
def _add_cut_off(outages: Outages, first: int, end: int, rates: Floats) -> None:
    """Add to `rates` the damage per hour of the subscribers that each failure cuts off by itself.

    This covers the failures in `range(first, end)`. The links that none of them affects are joined
    only once, to save work.
    """
    cut_links = outages.cut_links
    leader = np.arange(len(outages.subscribers))
    at_stake = np.empty((len(cut_links), 3), np.int64)
    number = 0
    for link in range(len(cut_links)):
        a, b, outage = cut_links[link]
        built, touched = True, False
        for i in range(outages.start[outage], outages.start[outage + 1]):
            built &= outages.until[outages.failures[i]] != FOR_EVER
            touched |= first <= outages.failures[i] < end
        if built and touched:
            at_stake[number, 0], at_stake[number, 1], at_stake[number, 2] = a, b, outage
            number += 1
        elif built:
            _join(leader, a, b)
    waiting = np.zeros(len(leader))
    for part in range(len(leader)):
        leader[part] = leader_of(leader, part)
        waiting[leader[part]] += outages.subscribers[part]
    areas = np.flatnonzero(waiting)
    joined = np.arange(len(leader))
    for job in range(first, end):
        for link in range(number):
            a, b = leader[at_stake[link, 0]], leader[at_stake[link, 1]]
            joined[a], joined[b] = a, b
        for link in range(number):
            if not _waits_for(outages, at_stake[link, 2], job):
                _join(joined, leader[at_stake[link, 0]], leader[at_stake[link, 1]])
        for area in areas:
            # Any leader but 0 means that the area has no way to the gateways.
            if leader_of(joined, int(area)):
                rates[job] += outages.subscriber_weight * waiting[area]


@inner
def _join(leader: Ints, a: int, b: int) -> None:
    """Unite two parts in a union-find. The lower root leads, so that part 0 stays a root."""
    a, b = leader_of(leader, a), leader_of(leader, b)
    leader[max(a, b)] = min(a, b)


@kernel
def fill_payoffs(outages: Outages, down: Bools, payoffs: Floats) -> None:
    """Write by how much the damage per hour falls if each failure that is `down` is repaired."""
    payoffs[:] = 0.0
    last = np.full(len(outages.weight), _BACK)  # The one failure that each outage waits for.
    for outage in range(len(last)):
        for i in range(outages.start[outage], outages.start[outage + 1]):
            if down[outages.failures[i]]:
                last[outage] = outages.failures[i] if last[outage] == _BACK else _SEVERAL
        if last[outage] >= 0:
            payoffs[last[outage]] += outages.weight[outage]
    seen, up = np.full(len(down), -1), np.empty(len(outages.edges), np.bool_)
    for graph in range(len(outages.parts)):
        edges = outages.edges[outages.edge_start[graph] : outages.edge_start[graph + 1]]
        before = _rate_with(outages, graph, edges, last, _BACK, up)
        for edge in range(len(edges) if before else 0):
            job = last[edges[edge, 2]]
            if job >= 0 and seen[job] != graph:
                seen[job] = graph
                payoffs[job] += before - _rate_with(outages, graph, edges, last, job, up)
    if len(outages.cut_links):
        _add_subscribers(outages, last, payoffs)


@kernel
def _add_subscribers(outages: Outages, last: Ints, payoffs: Floats) -> None:
    """Add to `payoffs` the weight of the subscribers that each failure's repair would serve.

    `last` holds the one failure that each outage waits for, or `_BACK` or `_SEVERAL`.
    """
    cut_links, waiting = outages.cut_links, outages.subscribers.copy()
    leader = np.arange(len(waiting))
    # For each job, a linked list of the cut links that wait for it alone.
    first, following = np.full(len(payoffs), -1), np.empty(len(cut_links), np.int64)
    for link in range(len(cut_links)):
        job = last[cut_links[link, 2]]
        if job >= 0:
            following[link], first[job] = first[job], link
        elif job == _BACK:
            a, b = leader_of(leader, cut_links[link, 0]), leader_of(leader, cut_links[link, 1])
            if a != b:
                leader[max(a, b)] = min(a, b)
                waiting[min(a, b)] += waiting[max(a, b)]
    served_by = np.full(len(waiting), -1)
    for job in range(len(payoffs)):
        served_by[0], link = job, first[job]
        while link >= 0:
            a, b = leader_of(leader, cut_links[link, 0]), leader_of(leader, cut_links[link, 1])
            if (served_by[a] == job) == (served_by[b] == job):
                link = following[link]
                continue
            part = b if served_by[a] == job else a
            payoffs[job] += outages.subscriber_weight * waiting[part]
            served_by[part], link = job, first[job]  # The job's other links may lead on from it.


@inner
def _waits_for(outages: Outages, outage: int, job: int) -> bool:
    """Return whether the job is one of the outage's failures."""
    for i in range(outages.start[outage], outages.start[outage + 1]):
        if outages.failures[i] == job:
            return True
    return False


@kernel
def _rate_with(outages: Outages, graph: int, edges: Ints, last: Ints, job: int, up: Bools) -> float:
    """Return the graph's damage per hour once `job` is repaired too.

    `last` is as in `_add_subscribers`. A `job` of `_BACK` repairs nothing. `up` is scratch space.
    """
    for edge in range(len(edges)):
        up[edge] = last[edges[edge, 2]] in (_BACK, job)
    return _graph_rate(outages, graph, edges, up)


@kernel
def _graph_rate(outages: Outages, graph: int, edges: Ints, up: Bools) -> float:
    """Return the graph's weight if the edges that are `up` leave it disconnected, or else 0."""
    parts = outages.parts[graph]
    leader = np.arange(parts)
    for edge in range(len(edges)):
        if up[edge]:
            a, b = leader_of(leader, edges[edge, 0]), leader_of(leader, edges[edge, 1])
            leader[b] = a
            parts -= a != b
    return outages.graph_weight[graph] if parts > 1 else 0.0

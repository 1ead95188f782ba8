"""Works out the change in damage when one failure ends at another hour and the others do not.

The damage of a changed plan is that of the old one, plus this for each job whose end has moved.
Only what the failure takes down is looked at, and time steps from one event that matters there to
the next. So the work does not depend on the number of periods.

The terms are those of `reduction.Outages`. An *outage* is down while any of its failures is
present. A *part* is a set of nodes that working links hold together. A *graph* is a VN reduced to
its parts and the edges between them, and a *cut link* joins two parts of the physical network.
Each edge and cut link *waits for* one outage, and so for that outage's failures. A *turn* is one
call of `move_end`.
"""

from typing import NamedTuple

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.jit import Ints, inner
from trpcore.solvers.lists import Lists, entries, grouped
from trpcore.solvers.reduction import Outages
from trpcore.solvers.subscribers import leader_of

_SERVED = -1.0
_STACK, _NEXT_ENTRY, _MARK = range(3)


class Dependents(NamedTuple):
    """For each failure, the outages, graphs and cut links that wait for it."""

    outages: Lists
    graphs: Lists
    cut_links: Lists
    at_part: Lists
    """The cut links at each part, with those that lead towards the gateways first."""


class Ledger(NamedTuple):
    """When each failure ends in the plan being searched, and scratch space to price a change."""

    ends: Floats
    """Failure j is present from `Outages.since[j]` until `ends[j]`."""
    exposed: Ints
    """For each outage, the last `turn` in which that turn's failure alone kept it down."""
    culprit: Ints
    """For each outage, the failure that was last found to keep it down."""
    turn: Ints
    """A counter that rises with each change that is priced. Marking things with its value saves
    clearing the marks.
    """
    parts: Ints
    """Three rows with an entry for each part: a stack, the next link to try, and a mark."""
    joins: Ints
    """The pairs of groups that the failure's links would join, in `_cut_off`."""
    people: Floats
    """The subscribers of each such group, or `_SERVED`."""


def dependents_of(outages: Outages) -> Dependents:
    """Return the index from each failure to what it takes down, and from each part to its links."""
    size = len(outages.since)
    cut_links = outages.cut_links
    graph_of_edge = np.repeat(np.arange(len(outages.parts)), np.diff(outages.edge_start))
    # List the cut links twice, once from each end. An index modulo their count gives the link.
    here, there = np.concatenate([cut_links[:, :2], cut_links[:, 1::-1]]).T
    order = np.argsort(_hops_to_gateways(cut_links, len(outages.subscribers))[there], kind="stable")
    every = np.arange(len(outages.weight))
    return Dependents(
        outages=_by_failure(outages, every, every, size),
        graphs=_by_failure(outages, outages.edges[:, 2], graph_of_edge, size),
        cut_links=_by_failure(outages, cut_links[:, 2], np.arange(len(cut_links)), size),
        at_part=grouped(here[order], order % max(1, len(cut_links)), len(outages.subscribers)),
    )


def new_ledger(outages: Outages, finish: Floats) -> Ledger:
    """Return the ledger of a plan whose repairs end at these hours."""
    parts = max(len(outages.subscribers), outages.parts.max(initial=0))
    return Ledger(
        ends=np.maximum(outages.since, np.minimum(finish, outages.until)),
        exposed=np.zeros(len(outages.weight), np.int64),
        culprit=outages.failures[outages.start[:-1]],
        turn=np.zeros(1, np.int64),
        parts=np.zeros((3, parts), np.int64),
        joins=np.zeros((len(outages.cut_links), 2), np.int64),
        people=np.zeros(2 * len(outages.cut_links) + 1),
    )


def _by_failure(outages: Outages, awaited: Ints, waiting: Ints, size: int) -> Lists:
    """Return, for each of the `size` failures, the distinct entries of `waiting` that it holds up.

    `waiting[i]` is the number of an outage, graph or cut link that waits for outage `awaited[i]`.
    """
    # List the failures of all the awaited outages, one outage after another.
    sizes = np.diff(outages.start)[awaited]
    shifts = np.repeat(outages.start[awaited] - np.cumsum(sizes) + sizes, sizes)
    failures = outages.failures[shifts + np.arange(len(shifts))]
    # Each pair is packed into one integer, so that repeats can be dropped.
    pairs = np.unique(np.repeat(waiting, sizes) * size + failures)
    return grouped(pairs % size, pairs // size, size)


def _hops_to_gateways(cut_links: Ints, parts: int) -> Ints:
    """Return the fewest cut links from each part to part 0, or `parts` if there is no path."""
    hops = np.full(parts, parts)
    ends = cut_links[:, :2]
    frontier = np.zeros(1, np.int64)
    distance = 0
    while len(frontier):
        hops[frontier] = distance
        distance += 1
        near = ends[(hops[ends] < parts).any(axis=1)]
        frontier = near[hops[near] == parts]
    return hops


@inner
def end_hour(outages: Outages, job: int, finish: float) -> float:
    """Return the hour at which a failure is over, if its repair ends at `finish`.

    That is sooner if the failure ends by itself first, but never before it begins.
    """
    hour: float = max(outages.since[job], min(finish, outages.until[job]))
    return hour


@inner
def move_end(
    outages: Outages, dependents: Dependents, ledger: Ledger, job: int, hour: float
) -> float:
    """Set the hour at which a failure ends in `ledger`, and return the change in total damage."""
    before = ledger.ends[job]
    start, end = min(before, hour), max(before, hour)
    ledger.ends[job] = -1.0  # Below, an outage is down only if another failure keeps it so.
    ledger.turn[0] += 1
    turn, cost = ledger.turn[0], 0.0
    for outage in dependents.outages.items[entries(dependents.outages, job)]:
        culprit = ledger.culprit[outage]
        if outages.since[culprit] <= start and end <= ledger.ends[culprit]:
            continue
        clock = max(start, outages.due[outage])
        while clock < end:
            down, change = _outage_state(outages, ledger, outage, clock)
            if not down:
                cost += outages.weight[outage] * (min(change, end) - clock)
                ledger.exposed[outage] = turn
            clock = change
    for graph in dependents.graphs.items[entries(dependents.graphs, job)]:
        if outages.graph_weight[graph]:
            hours = _hours_apart(outages, ledger, graph, start, end, turn)
            cost += outages.graph_weight[graph] * hours
    clock = start
    while outages.subscriber_weight and clock < end:
        people, change = _cut_off(outages, dependents, ledger, job, clock, turn)
        cost += outages.subscriber_weight * people * (min(change, end) - clock)
        clock = change
    ledger.ends[job] = hour
    return cost if hour > before else -cost


@inner
def _outage_state(
    outages: Outages, ledger: Ledger, outage: int, clock: float
) -> tuple[bool, float]:
    """Return whether an outage is down at an hour, and until when that is sure to stay so."""
    back = clock
    next_down = np.inf
    for i in range(outages.start[outage], outages.start[outage + 1]):
        job = outages.failures[i]
        since, end = outages.since[job], ledger.ends[job]
        if since > clock:
            if since < end:
                next_down = min(next_down, since)
        elif end > back:
            back = end
            ledger.culprit[outage] = job
    return (True, back) if back > clock else (False, next_down)


@inner
def _hours_apart(
    outages: Outages, ledger: Ledger, graph: int, start: float, end: float, turn: int
) -> float:
    """Return the hours from `start` to `end` in which only the moved failure disconnects a VN.

    The moved failure is that of `move_end`, which has set `ledger.exposed` to `turn` for the
    outages that it alone keeps down. `graph` is the number of the VN's graph.
    """
    edges = outages.edges[outages.edge_start[graph] : outages.edge_start[graph + 1]]
    leader = ledger.parts[_STACK]
    clock = max(start, outages.graph_due[graph])
    hours = 0.0
    exposed = 0
    for edge in range(len(edges)):
        exposed += ledger.exposed[edges[edge, 2]] == turn
    while exposed and clock < end:
        parts, until = outages.parts[graph], end
        for part in range(parts):
            leader[part] = part
        # Join the parts by the other edges first, and then also by those that the failure cuts.
        for with_its_edges in range(2):
            for edge in range(len(edges)):
                if (ledger.exposed[edges[edge, 2]] == turn) == with_its_edges:
                    down, change = _outage_state(outages, ledger, edges[edge, 2], clock)
                    until = min(until, change)
                    if not down:
                        a, b = leader_of(leader, edges[edge, 0]), leader_of(leader, edges[edge, 1])
                        leader[b] = a
                        parts -= a != b
            if parts == 1:
                if with_its_edges:
                    hours += until - clock
                break
        clock = until
    return hours


@inner
def _cut_off(
    outages: Outages, dependents: Dependents, ledger: Ledger, job: int, clock: float, turn: int
) -> tuple[float, float]:
    """Return how many subscribers are cut off at hour `clock` only because of failure `job`.

    The second value is an hour until which that number is sure to hold. `turn` is as in
    `_hours_apart`.

    The ends of the failure's links are grouped by what is still connected without those links. A
    part's mark is `first` plus its group's number, and a lower mark is left from an earlier call.
    """
    mark = ledger.parts[_MARK]
    first = ledger.turn[0] + 1
    mark[0] = first
    ledger.people[0] = _SERVED
    groups = 1
    joins = 0
    until = np.inf
    for link in dependents.cut_links.items[entries(dependents.cut_links, job)]:
        if ledger.exposed[outages.cut_links[link, 2]] != turn:
            continue
        down, change = _outage_state(outages, ledger, outages.cut_links[link, 2], clock)
        until = min(until, change)
        if down:
            continue
        for side in range(2):
            part = outages.cut_links[link, side]
            if mark[part] < first:
                mark[part] = first + groups
                people, change = _mark_group(outages, dependents, ledger, part, clock, turn, first)
                ledger.people[groups] = people
                groups += 1
                until = min(until, change)
            ledger.joins[joins, side] = mark[part] - first
        joins += 1
    ledger.turn[0] += groups
    # Count the groups that the failure's links would join to a served one, directly or in a chain.
    cut_off, spreading = 0.0, True
    while spreading:
        spreading = False
        for join in range(joins):
            a, b = ledger.joins[join, 0], ledger.joins[join, 1]
            if (ledger.people[a] == _SERVED) != (ledger.people[b] == _SERVED):
                cut_off += max(ledger.people[a], ledger.people[b])
                ledger.people[a] = ledger.people[b] = _SERVED
                spreading = True
    return cut_off, until


@inner
def _mark_group(
    outages: Outages,
    dependents: Dependents,
    ledger: Ledger,
    start: int,
    clock: float,
    turn: int,
    first: int,
) -> tuple[float, float]:
    """Copy the mark of part `start` to every part that working links join to it at hour `clock`.

    The moved failure's links are not followed. Returns the subscribers of this group, or `_SERVED`
    if it reaches a gateway, and an hour until which that is sure to hold.

    Marks from `first` up belong to the groups that `_cut_off` has found so far. The search can only
    meet one that is served, since each unserved group was explored in full.
    """
    mark, stack, next_entry = ledger.parts[_MARK], ledger.parts[_STACK], ledger.parts[_NEXT_ENTRY]
    people = outages.subscribers[start]
    shrinks = grows = np.inf  # The first hours at which the group may lose and gain a link.
    depth = 0
    stack[0], next_entry[0] = start, dependents.at_part.start[start]
    while depth >= 0:
        part, entry = stack[depth], next_entry[depth]
        if entry == dependents.at_part.start[part + 1]:
            depth -= 1
            continue
        next_entry[depth] = entry + 1
        link = dependents.at_part.items[entry]
        other = outages.cut_links[link, 0] + outages.cut_links[link, 1] - part
        if mark[other] == mark[start] or ledger.exposed[outages.cut_links[link, 2]] == turn:
            continue
        down, change = _outage_state(outages, ledger, outages.cut_links[link, 2], clock)
        if down:
            grows = min(grows, change)
            continue
        shrinks = min(shrinks, change)
        if mark[other] >= first:
            return _SERVED, shrinks
        mark[other] = mark[start]
        people += outages.subscribers[other]
        depth += 1
        stack[depth], next_entry[depth] = other, dependents.at_part.start[other]
    return people, min(shrinks, grows)

"""Times a tour and adds up its damage, under every rule.

This is the compiled counterpart of `damage.evaluator`, against which it is tested. `problem` says
what a tour is, and `reduction` what outages, graphs, parts and periods are. To *time* a job is to
work out the hour at which its repair ends, which is kept in `finish`.
"""

import numpy as np

from trpcore.damage.shifts import SHIFT_SLACK_HOURS
from trpcore.geo.geometry import Floats
from trpcore.solvers.jit import Ints, inner, kernel
from trpcore.solvers.lists import Lists, entries
from trpcore.solvers.problem import NEXT_CREW, RoutingData
from trpcore.solvers.reduction import Outages
from trpcore.solvers.subscribers import leader_of, subscriber_hours

BEGIN, TIMED, END = range(3)
"""The columns of the `spans` that `time_crews` takes."""

Scratch = tuple[Floats, Ints, Floats, Ints]
"""The work arrays of `cost_in`: finish hours, spans, hours down, and a union-find."""


@kernel
def after_work(
    shift: float, work: float, rest: float, clock: float, hours: float, overtime: float = 0.0
) -> float:
    """Return when `hours` of work that may begin at `clock` are over.

    The crew works for `work` hours and rests for `rest`, in turn, and one of its shifts begins at
    hour `shift`. It stays up to `overtime` hours longer if that finishes the work.
    """
    if rest == 0 or hours == 0:
        return clock + hours
    period = work + rest  # The remainder by it is spelt out, since % takes several times as long.
    into: float = clock - shift - np.floor((clock - shift) / period) * period
    shift_start = clock - into
    left = max(0.0, shift_start + work - clock)
    if left > 0 and hours <= left + overtime + SHIFT_SLACK_HOURS:
        return clock + hours
    hours -= left
    whole_shifts: float = max(0.0, np.ceil((hours - overtime - SHIFT_SLACK_HOURS) / work) - 1)
    return shift_start + (whole_shifts + 1) * period + hours - whole_shifts * work


@inner
def finish_hour(routing: RoutingData, crew: int, clock: float, leg_hours: float, job: int) -> float:
    """Return when a crew that sets off at `clock` on a leg of these hours has repaired `job`."""
    shift, work, rest = routing.shift_start[crew], routing.work[crew], routing.rest[crew]
    return repaired_hour(routing, crew, after_work(shift, work, rest, clock, leg_hours), job)


@inner
def repaired_hour(routing: RoutingData, crew: int, ready: float, job: int) -> float:
    """Return when `job` ends, if the crew is there and its predecessors have ended by `ready`."""
    shift, work, rest = routing.shift_start[crew], routing.work[crew], routing.rest[crew]
    begin = max(ready, routing.accessible[job])
    return after_work(shift, work, rest, begin, routing.repair[job], routing.overtime[crew])


@inner
def arrival_hour(routing: RoutingData, crew: int, place: int, clock: float, job: int) -> float:
    """Return when a crew that is free at `clock` can reach `job`, or infinity if it cannot.

    It waits for a road to reopen if that gets it there sooner.
    """
    shift, work, rest = routing.shift_start[crew], routing.work[crew], routing.rest[crew]
    table = routing.mode[crew]
    arrival = np.inf
    while 0 < routing.opens[table + 1] <= clock:
        table += 1
    while True:
        leg_hours = routing.travel[table, place, job]
        if leg_hours < np.inf:
            arrival = min(arrival, after_work(shift, work, rest, clock, leg_hours))
        table += 1
        clock = routing.opens[table]
        if not 0 < clock < arrival:
            return arrival


@inner
def ready_hour(routing: RoutingData, finish: Floats, job: int) -> float:
    """Return when the job's predecessors have all ended, or infinity while one is not timed."""
    hour = 0.0
    for i in range(routing.after_start[job], routing.after_start[job + 1]):
        hour = max(hour, finish[routing.after[i]])
    return hour


@inner
def time_crews(routing: RoutingData, jobs: Ints, spans: Ints, finish: Floats) -> bool:
    """Write each job's `finish` hour. Return False if the routes break a rule or deadlock.

    Route r is `jobs[spans[r, BEGIN]:spans[r, END]]`; one beyond the crews' holds what is left out.
    The jobs before `spans[r, TIMED]` keep their `finish`, and that of the others must be infinite.
    Each crew goes as far as it can, then the next, and so round and round. `spans[r, TIMED]`
    advances with it.
    """
    for route in range(len(spans)):
        if spans[route, TIMED] < spans[route, END] and not _is_valid_route(
            routing, jobs, spans, route
        ):
            return False
    waiting = moved = True
    while waiting and moved:
        waiting = moved = False
        for crew in range(len(routing.mode)):
            at, end = spans[crew, TIMED], spans[crew, END]
            if at == end:
                continue
            place = len(finish) + crew
            clock = routing.available[crew]
            if at > spans[crew, BEGIN]:
                place, clock = jobs[at - 1], finish[jobs[at - 1]]
            while at < end:
                job = jobs[at]
                ready = ready_hour(routing, finish, job)
                if ready == np.inf:
                    waiting = True
                    break
                arrival = arrival_hour(routing, crew, place, clock, job)
                if arrival == np.inf:
                    return False
                clock = repaired_hour(routing, crew, max(arrival, ready), job)
                finish[job] = clock
                place = job
                at += 1
                moved = True
            spans[crew, TIMED] = at
    return not waiting


@inner
def forget_hours(
    followers: Lists,
    jobs: Ints,
    spans: Ints,
    route: Ints,
    slot: Ints,
    finish: Floats,
    untimed: Ints,
) -> int:
    """Prepare changed routes for `time_crews`, which then times only what the change can affect.

    That is every job from `spans[r, TIMED]` on, and in turn all that wait for one of them. They are
    listed in `untimed`, and their number is returned. Their `finish` becomes infinite, and
    `spans[r, TIMED]` moves back to the first of them on each route. Job j is `jobs[slot[j]]`, on
    `route[j]`.
    """
    count = done = 0
    for each in range(len(spans)):
        for at in range(spans[each, TIMED], spans[each, END]):
            untimed[count], count = jobs[at], count + 1
    while done < count:
        finish[untimed[done]] = np.inf
        for follower in followers.items[entries(followers, untimed[done])]:
            while spans[route[follower], TIMED] > slot[follower]:
                spans[route[follower], TIMED] -= 1
                untimed[count], count = jobs[spans[route[follower], TIMED]], count + 1
        done += 1
    return count


@inner
def _is_valid_route(routing: RoutingData, jobs: Ints, spans: Ints, crew: int) -> bool:
    """Return whether a route keeps the rules on skills, first jobs, optional jobs and supplies.

    A `crew` one beyond the last stands for the route of the jobs that are left out.
    """
    begin, end = spans[crew, BEGIN], spans[crew, END]
    for at in range(spans[crew, TIMED], end):
        job = jobs[at]
        if crew == len(routing.mode):
            if not routing.optional[job]:
                return False
            continue
        pinned = routing.first_start[crew] + at - begin
        if pinned < routing.first_start[crew + 1] and job != routing.first[pinned]:
            return False
        if not routing.allowed[crew, job]:
            return False
    for item in range(routing.uses.shape[1] if crew < len(routing.mode) else 0):
        left = routing.stock[crew, item]
        for at in range(begin, end):
            left -= routing.uses[jobs[at], item]
        if left < 0:
            return False
    return True


@kernel
def fill_finish_hours(routing: RoutingData, tour: Ints, finish: Floats) -> bool:
    """Write the hour at which each repair ends, or infinity for a job that is left out.

    Returns False if the tour breaks a rule, uses a missing leg or deadlocks. `finish` is then
    incomplete.
    """
    return _time_tour(routing, tour, np.empty((len(tour) - len(finish) + 1, 3), np.int64), finish)


@inner
def _time_tour(routing: RoutingData, tour: Ints, spans: Ints, finish: Floats) -> bool:
    """Do the work of `fill_finish_hours` with the caller's `spans`, so that no array is made."""
    route = spans[0, BEGIN] = spans[0, TIMED] = 0
    for at in range(len(tour)):
        if tour[at] == NEXT_CREW:
            spans[route, END] = at
            route += 1
            spans[route, BEGIN] = spans[route, TIMED] = at + 1
        else:
            finish[tour[at]] = np.inf
    spans[route, END] = len(tour)
    return time_crews(routing, tour, spans, finish)


@kernel
def reconnection_hour(edges: Ints, parts: int, back: Floats, leader: Ints) -> float:
    """Return the hour at which a graph's edges connect all of its parts.

    `edges` are the graph's rows of `Outages.edges`, and `parts` is how many it has. `back` holds
    the hour at which each outage ends: given 1 for those that last and 0 for the others, the result
    is 1 if the graph is disconnected and otherwise 0. `leader` is scratch space for a union-find.
    """
    for part in range(parts):
        leader[part] = part
    hour = -1.0
    while parts > 1 and hour < np.inf:
        # Most graphs have a handful of edges, so scanning for the next hour beats sorting.
        earliest = np.inf
        for edge in range(len(edges)):
            if hour < back[edges[edge, 2]] < earliest:
                earliest = back[edges[edge, 2]]
        hour = earliest
        for edge in range(len(edges)):
            if back[edges[edge, 2]] == hour:
                a, b = leader_of(leader, edges[edge, 0]), leader_of(leader, edges[edge, 1])
                leader[b] = a
                parts -= a != b
    return hour


@inner
def fill_hours_down(outages: Outages, finish: Floats, buffer: Floats, leader: Ints) -> float:
    """Write the hours that each outage and then each graph is down to the start of `buffer`.

    Returns the subscriber hours. Within a period things only come back, so each period is counted
    as a disaster of its own. `buffer` has `buffer_size` entries, and `leader` one for each edge.
    """
    graphs_from, ends, subscribers = len(outages.weight), finish, 0.0
    terms = graphs_from + len(outages.parts)
    hours, back = buffer[:terms], buffer[terms : terms + graphs_from]
    for term in range(terms):
        hours[term] = 0.0
    for period in range(len(outages.periods) - 1):
        start, end = outages.periods[period], outages.periods[period + 1]
        if outages.timed:
            # How many hours of this period each failure lasts.
            ends = buffer[terms + graphs_from :]
            for job in range(len(finish)):
                hour = min(finish[job], outages.until[job], end)
                ends[job] = hour - start if outages.since[job] <= start else 0.0
        for outage in range(len(back)):
            hour = 0.0
            for i in range(outages.start[outage], outages.start[outage + 1]):
                hour = max(hour, ends[outages.failures[i]])
            back[outage] = hour
            hours[outage] += max(0.0, hour - max(0.0, outages.due[outage] - start))
        for graph in range(len(outages.parts)):
            edges = outages.edges[outages.edge_start[graph] : outages.edge_start[graph + 1]]
            hour = reconnection_hour(edges, outages.parts[graph], back, leader)
            hours[graphs_from + graph] += max(
                0.0, hour - max(0.0, outages.graph_due[graph] - start)
            )
        if len(outages.cut_links):
            subscribers += subscriber_hours(outages.cut_links, outages.subscribers, back)
    return subscribers


@kernel
def hours_down(outages: Outages, finish: Floats) -> tuple[Floats, float]:
    """Return the hours that each outage and then each graph is down, and the subscriber hours."""
    buffer, leader = np.empty(buffer_size(outages)), np.empty(len(outages.edges), np.int64)
    subscribers = fill_hours_down(outages, finish, buffer, leader)
    return buffer[: len(outages.weight) + len(outages.parts)], subscribers


@inner
def buffer_size(outages: Outages) -> int:
    """Return how many entries `fill_hours_down` needs in its buffer.

    They hold the hours of each outage and graph, and the end of each outage and failure.
    """
    return 2 * len(outages.weight) + len(outages.parts) + len(outages.since)


@inner
def weighted(hours: Floats, weight: Floats, graph_weight: Floats) -> float:
    """Return the sum of the hours that `fill_hours_down` wrote, at these weights."""
    total = 0.0
    for outage in range(len(weight)):
        total += weight[outage] * hours[outage]
    for graph in range(len(graph_weight)):
        total += graph_weight[graph] * hours[len(weight) + graph]
    return total


@inner
def _damage(outages: Outages, finish: Floats, buffer: Floats, leader: Ints) -> float:
    """Return `damage`, using the caller's scratch space."""
    subscribers = outages.subscriber_weight * fill_hours_down(outages, finish, buffer, leader)
    return weighted(buffer, outages.weight, outages.graph_weight) + subscribers


@kernel
def damage(outages: Outages, finish: Floats) -> float:
    """Return the weighted total damage, given the hour at which each repair ends.

    Unless the outages are `timed` or fall due later, 0 for the repaired failures and 1 for the
    others gives the damage per hour.
    """
    buffer, leader = np.empty(buffer_size(outages)), np.empty(len(outages.edges), np.int64)
    return _damage(outages, finish, buffer, leader)


@kernel
def scratch_for(outages: Outages, tour: Ints) -> Scratch:
    """Return the work arrays that `cost_in` needs for tours of this length."""
    size = len(outages.since)
    spans = np.empty((len(tour) - size + 1, 3), np.int64)
    leader = np.empty(len(outages.edges), np.int64)
    return np.empty(size), spans, np.empty(buffer_size(outages)), leader


@inner
def cost_in(scratch: Scratch, routing: RoutingData, outages: Outages, tour: Ints) -> float:
    """Return `tour_cost`, using the caller's work arrays so that a hot loop makes none."""
    finish, spans, buffer, leader = scratch
    if not _time_tour(routing, tour, spans, finish):
        return np.inf
    return _damage(outages, finish, buffer, leader)


@kernel
def tour_cost(routing: RoutingData, outages: Outages, tour: Ints) -> float:
    """Return the tour's total damage, or infinity if it breaks a rule."""
    return cost_in(scratch_for(outages, tour), routing, outages, tour)

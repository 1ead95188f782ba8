"""Branch and bound for small scenarios, with any number of crews and either objective.

A job is *open* until it is given to a crew, and *on offer* once all its predecessors are given out.
The crew that is free first takes a job on offer, or declines them all and waits for any that come
on offer later. So each plan is reached in exactly one way. A branch is dropped if it cannot win
even with every open job done at its own earliest hour. Sets of jobs are bit masks.

`problem` defines places, legs and first jobs, and `reduction` figures and rates.
"""

import math
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.cost import after_work, arrival_hour, hours_down, ready_hour, repaired_hour
from trpcore.solvers.dead_ends import check_possible, dead_end
from trpcore.solvers.demands import has_supplies
from trpcore.solvers.jit import Ints, inner, kernel
from trpcore.solvers.problem import Problem, RoutingData
from trpcore.solvers.ranking import LAST_TIE, beats
from trpcore.solvers.reduction import FOR_EVER
from trpcore.solvers.run import Run

_RULES = frozenset(
    {"strict", "several_crews", "shifts", "late_sites", "assignments", "progress", "subscribers"}
    | {"later_failures", "optional_jobs", "precedence", "supplies", "reopening_roads", "penalties"}
    | {"overtime"}
)
"""The rules under which the branching reaches every plan, and the pruning drops no better one."""
_MAX_FAILURES = 14
_MAX_RATES = 10_000_000  # The most entries of the rate table for one figure.
_MAX_WORK = 1e13  # Plans times crews, since a branch's bound looks at every crew.
_QUICK_WORK = 1e7
_WORK_PER_SLICE = 50_000
_MAX_TIES = 300_000  # Branches that are followed only because they may finish sooner.
_UNTRIED = -1


class _RateTable(NamedTuple):
    """The damage per hour for every set of repaired failures, which scores a plan in one pass.

    Time is cut into spans wherever a failure begins or a VN falls due.
    """

    rates: Floats
    """[stage, set of failures that are not present, figure]. Each due hour begins a stage."""
    span_end: Floats
    stage: Ints
    """The stage that each span lies in."""
    to_come: Ints
    """For each span, the set of failures that have not begun."""
    until: Floats
    """As `Outages.until`."""


class _Tree(NamedTuple):
    """The state of the depth-first search, kept in arrays so that it can pause and resume."""

    table: _RateTable
    shortest_leg: Floats
    """[mode, K]: the fewest hours to each failure from any other, once every road is open."""
    in_order: Ints
    """The jobs in an order that puts each behind its predecessors."""
    waits_for: Ints
    """For each job, the set of its predecessors."""
    allowed: Ints
    """For each crew, the set of jobs that it may do."""
    twin: Ints
    """For each crew, the nearest earlier crew that is interchangeable with it, or itself."""
    opening: Ints
    """The first job of each crew that has left its depot."""
    place: Ints
    clock: Floats
    next_first: Ints
    """For each crew, its position in `RoutingData.first`."""
    stock: Ints
    declined: Ints
    """For each crew, the set from which it will not take its next job."""
    finish: Floats
    """For an open job, the earliest hour at which it could be done."""
    arrival: Floats
    """[C, K]: the earliest hour at which a crew could be at an open job."""
    figures: Floats
    """The figures for the hours in `finish`, as `_may_win` last wrote them."""
    to_beat: Floats
    """The figures of the best plan so far."""
    sooner: Floats
    """Two numbers: the hour before which a tying plan must end, and how many more such branches may
    be followed.
    """
    missed: Ints
    """For each job, how often a branch could not reach it."""
    step_open: Ints
    """The set of open jobs at each depth. The other `step_` arrays serve to undo a choice."""
    step_crew: Ints
    step_job: Ints
    """The job chosen at each depth. K means that the crew declined."""
    step_origin: Ints
    step_clock: Floats
    step_declined: Ints


def branch_can_take(problem: Problem) -> bool:
    """Return whether a proof is likely within a minute."""
    return _work(problem) <= _MAX_WORK


def branch_is_quick(problem: Problem) -> bool:
    """Return whether there are so few plans that a proof takes seconds at worst."""
    return _work(problem) <= _QUICK_WORK


def _work(problem: Problem) -> float:
    """Return the number of plans times the crews, or infinity if the method does not apply."""
    size = problem.size
    crews = len(problem.crew_ids)
    outages = problem.outages
    if not problem.rules <= _RULES or size > _MAX_FAILURES:
        return math.inf
    stages = len({0.0, *outages.due, *outages.graph_due})
    if stages * 2**size > _MAX_RATES:
        return math.inf
    optional = int(problem.routing.optional.sum())
    return crews * sum(
        math.comb(optional, left_out) * math.perm(size - left_out + crews - 1, size - left_out)
        for left_out in range(optional + 1)
    )


def branch_and_bound(run: Run) -> None:
    """Prove the best plan, or raise a proven `NoPlanError`, unless the run has to stop first.

    Better plans are offered to the run as they turn up. The problem must pass `branch_can_take`.
    """
    problem = run.problem
    check_possible(problem)
    tree = _new_tree(problem)
    depth = 0
    steps = 1 + _WORK_PER_SLICE // len(problem.crew_ids)
    while depth >= 0:
        if run.proven or run.should_stop():
            return
        tree.to_beat[:] = run.best_figures
        tree.sooner[0] = run.best_makespan * (1 - LAST_TIE)
        depth, found = _explore(problem.routing, tree, depth, steps)
        if found:
            crews, jobs = tree.step_crew[: depth + 1], tree.step_job[: depth + 1]
            repairs = jobs < problem.size
            run.offer(problem.tour_of(jobs[repairs & (crews == c)] for c in range(len(tree.place))))
    if run.best_tour is not None:
        run.offer_bound(run.best_total)
    elif np.isfinite(tree.figures).all():  # Else there are plans, with hours too large to add up.
        # Name the jobs that were missed at least half as often as the most missed one.
        worst = np.flatnonzero(2 * tree.missed >= tree.missed.max())
        raise dead_end([problem.failure_ids[job] for job in worst], True, problem.rules)


def _new_tree(problem: Problem) -> _Tree:
    """Return the search at its root, with no job given out."""
    routing = problem.routing
    size = problem.size
    crews = len(problem.crew_ids)
    bits = 1 << np.arange(size, dtype=np.int64)
    depth = (size + 1) * (crews + 1)
    after = np.split(routing.after, routing.after_start[1:-1])
    in_order = TopologicalSorter(dict(enumerate(after))).static_order()
    return _Tree(
        table=_rate_table(problem),
        shortest_leg=problem.open_travel[:, :size].min(axis=1),
        in_order=np.array(list(in_order), dtype=np.int64),
        waits_for=np.array([np.bitwise_or.reduce(bits[jobs]) for jobs in after], dtype=np.int64),
        allowed=routing.allowed @ bits,
        twin=_twins(routing),
        opening=np.zeros(crews, dtype=np.int64),
        place=np.arange(size, size + crews, dtype=np.int64),
        clock=routing.available.copy(),
        next_first=routing.first_start[:-1].copy(),
        stock=routing.stock.copy(),
        declined=np.zeros(crews, dtype=np.int64),
        finish=np.zeros(size),
        arrival=np.zeros((crews, size)),
        figures=np.zeros(len(problem.ranking.weight)),
        to_beat=np.zeros(len(problem.ranking.weight)),
        sooner=np.array([np.inf, _MAX_TIES]),
        missed=np.zeros(size, dtype=np.int64),
        step_open=np.full(depth, bits.sum(), dtype=np.int64),
        step_crew=np.zeros(depth, dtype=np.int64),
        step_job=np.full(depth, _UNTRIED, dtype=np.int64),
        step_origin=np.zeros(depth, dtype=np.int64),
        step_clock=np.zeros(depth),
        step_declined=np.zeros(depth, dtype=np.int64),
    )


def _twins(routing: RoutingData) -> Ints:
    """Return for each crew the nearest earlier crew that is interchangeable with it, or itself."""
    size = len(routing.repair)
    last: dict[bytes, int] = {}
    twins = np.arange(len(routing.mode), dtype=np.int64)
    hours = routing.available, routing.shift_start, routing.work, routing.rest, routing.overtime
    duties = routing.mode, np.diff(routing.first_start), routing.allowed, routing.stock
    for crew, row in enumerate(np.column_stack([*hours, *duties])):
        likeness = row.tobytes() + routing.travel[:, size + crew].tobytes()
        twins[crew] = last.get(likeness, crew)
        last[likeness] = crew
    return twins


@kernel
def _explore(routing: RoutingData, tree: _Tree, depth: int, steps: int) -> tuple[int, bool]:
    """Advance the search by up to `steps` choices.

    Returns the depth reached, which is −1 once all is tried, and whether the choices down to it
    make a better plan.
    """
    for _ in range(steps):
        if not _take_next(routing, tree, depth):
            depth -= 1
            if depth < 0:
                break
            continue
        still_open = tree.step_open[depth + 1]
        if _fill_earliest(routing, tree, still_open) and _may_win(routing, tree, still_open):
            if _free_first(tree, _on_offer(tree, still_open)) < 0:
                return depth, True
            depth += 1
    return depth, False


@inner
def _on_offer(tree: _Tree, still_open: int) -> int:
    """Return the set of open jobs that have no open predecessor."""
    offered = still_open
    for job in range(len(tree.waits_for)):
        if tree.waits_for[job] & still_open:
            offered &= ~(1 << job)
    return offered


@inner
def _free_first(tree: _Tree, offered: int) -> int:
    """Return the crew that is free first among those with a job to choose, or −1 if none has."""
    first = -1
    for crew in range(len(tree.clock)):
        has_choice = offered & tree.allowed[crew] & ~tree.declined[crew]
        if has_choice and (first < 0 or tree.clock[crew] < tree.clock[first]):
            first = crew
    return first


@inner
def _take_next(routing: RoutingData, tree: _Tree, depth: int) -> bool:
    """Undo the choice at this depth and make the next one. Return False if none is left.

    The crew that is free first tries each job on offer by number, and last of all declines them.
    """
    size = len(tree.finish)
    tried = tree.step_job[depth]
    still_open = tree.step_open[depth]
    offered = _on_offer(tree, still_open)
    if tried == _UNTRIED:
        # If no crew may do any job, the first declines them, which makes the empty plan.
        crew = tree.step_crew[depth] = max(0, _free_first(tree, offered))
        tree.step_origin[depth], tree.step_clock[depth] = tree.place[crew], tree.clock[crew]
        tree.step_declined[depth] = tree.declined[crew]
    crew, origin, clock = tree.step_crew[depth], tree.step_origin[depth], tree.step_clock[depth]
    tree.place[crew], tree.clock[crew] = origin, clock
    tree.declined[crew] = tree.step_declined[depth]
    if 0 <= tried < size:
        _count_job(routing, tree, crew, tried, -1)
    least = tried + 1
    twin = tree.twin[crew]
    if origin >= size and twin != crew:  # Twins' routes are tried in the order of their first jobs.
        if tree.place[twin] < size:
            least = max(least, tree.opening[twin] + 1)
        elif offered == still_open:
            least = size
    for job in range(least, size):
        if offered >> job & 1 and _may_be_next(routing, tree, crew, job):
            arrival = arrival_hour(routing, crew, origin, clock, job)
            if arrival == np.inf:
                continue
            ready = max(arrival, ready_hour(routing, tree.finish, job))
            tree.finish[job] = tree.clock[crew] = repaired_hour(routing, crew, ready, job)
            tree.opening[crew] = job if origin >= size else tree.opening[crew]
            tree.step_job[depth], tree.step_open[depth + 1] = job, still_open & ~(1 << job)
            tree.place[crew], tree.declined[crew] = job, 0
            _count_job(routing, tree, crew, job, 1)
            return True
    if tried < size:
        tree.step_job[depth], tree.step_open[depth + 1] = size, still_open
        tree.declined[crew] = offered
        return True
    tree.step_job[depth] = _UNTRIED
    return False


@inner
def _count_job(routing: RoutingData, tree: _Tree, crew: int, job: int, times: int) -> None:
    """Advance the crew's position in its first jobs, and deduct the supplies that `job` uses.

    `times` is 1 to do so, and −1 to undo it.
    """
    tree.next_first[crew] += times
    for item in range(tree.stock.shape[1]):
        tree.stock[crew, item] -= times * routing.uses[job, item]


@inner
def _may_be_next(routing: RoutingData, tree: _Tree, crew: int, job: int) -> bool:
    """Return whether the crew's skills, first jobs and supplies let it take the job next."""
    pinned = tree.next_first[crew]
    if pinned < routing.first_start[crew + 1] and routing.first[pinned] != job:
        return False
    wanted = (tree.allowed[crew] & ~tree.declined[crew]) >> job & 1
    return bool(wanted) and has_supplies(routing, tree.stock, crew, job)


@inner
def _fill_earliest(routing: RoutingData, tree: _Tree, still_open: int) -> bool:
    """Write to `tree.finish` when each open job could end at the earliest.

    Returns False if some required job can no longer be done, and counts that in `tree.missed`.
    """
    for crew in range(len(tree.clock)):
        _fill_arrivals(routing, tree, crew, still_open)
    feasible = True
    for job in tree.in_order:
        if not still_open >> job & 1:
            continue
        hour = np.inf
        ready = ready_hour(routing, tree.finish, job)
        for crew in range(len(tree.clock)):
            begin = max(tree.arrival[crew, job], ready)
            if begin < hour:
                hour = min(hour, repaired_hour(routing, crew, begin, job))
        tree.finish[job] = hour
        if hour == np.inf and not routing.optional[job]:
            tree.missed[job] += 1
            feasible = False
    return feasible


@inner
def _fill_arrivals(routing: RoutingData, tree: _Tree, crew: int, still_open: int) -> None:
    """Write to `tree.arrival` the earliest hour at which the crew could be at each open job.

    It either goes there next, or by the shortest leg after whichever job it can end soonest.
    """
    size = len(tree.finish)
    free_again = np.inf
    for job in range(size):
        hour = np.inf
        if still_open >> job & 1 and _may_be_next(routing, tree, crew, job):
            hour = arrival_hour(routing, crew, tree.place[crew], tree.clock[crew], job)
            if hour + routing.repair[job] < free_again:
                free_again = min(free_again, repaired_hour(routing, crew, hour, job))
        tree.arrival[crew, job] = hour
    shift, work, rest = routing.shift_start[crew], routing.work[crew], routing.rest[crew]
    for job in range(size):
        leg_hours = tree.shortest_leg[routing.mode[crew], job]
        sooner = free_again + leg_hours < tree.arrival[crew, job]
        wanted = (still_open & tree.allowed[crew]) >> job & 1
        if sooner and wanted and has_supplies(routing, tree.stock, crew, job):
            hour = after_work(shift, work, rest, free_again, leg_hours)
            tree.arrival[crew, job] = min(tree.arrival[crew, job], hour)


@inner
def _may_win(routing: RoutingData, tree: _Tree, still_open: int) -> bool:
    """Return whether repairs at the hours in `tree.finish` would beat the best plan.

    A tie counts if the plan may end sooner, and uses up one of the ties that `tree.sooner` allows.
    """
    _fill_figures(tree.table, tree.finish, tree.figures)
    if beats(tree.figures, tree.to_beat, False):
        return True
    if tree.sooner[1] <= 0 or not beats(tree.figures, tree.to_beat, True):
        return False
    for job in range(len(tree.finish)):
        avoidable = routing.optional[job] and still_open >> job & 1
        if not avoidable and tree.finish[job] >= tree.sooner[0]:
            return False
    tree.sooner[1] -= 1
    return True


def _rate_table(problem: Problem) -> _RateTable:
    """Return the rate table of a problem. It doubles in size with each failure."""
    outages, ranking, size = problem.outages, problem.ranking, problem.size
    due = np.concatenate([outages.due, outages.graph_due])
    stages = np.unique([0.0, *due])
    spans = np.union1d(stages, outages.since)
    weight = np.hstack([ranking.weight, ranking.graph_weight]) * (due <= stages[:, None, None])
    # With everything begun and due, the hours down at finish hours of 0 or 1 are the rates.
    at_once = outages._replace(
        due=np.zeros_like(outages.due),
        graph_due=np.zeros_like(outages.graph_due),
        since=np.zeros(size),
        until=np.full(size, np.inf),
        periods=np.array([0.0, FOR_EVER]),
    ).with_weights(outages.weight, outages.graph_weight, outages.subscriber_weight)
    rates = np.empty((len(stages), 1 << size, len(ranking.weight)))
    is_over = np.arange(1 << size)[:, None] >> np.arange(size) & 1  # The bits of each set.
    for over, present in enumerate(1.0 - is_over):
        down, subscribers = hours_down(at_once, present)
        rates[:, over] = weight @ down + ranking.subscriber_weight * subscribers
    return _RateTable(
        rates=rates,
        span_end=np.append(spans[1:], np.inf),
        stage=np.searchsorted(stages, spans, side="right").astype(np.int64) - 1,
        to_come=(outages.since > spans[:, None]) @ (1 << np.arange(size, dtype=np.int64)),
        until=outages.until,
    )


@inner
def _fill_figures(table: _RateTable, finish: Floats, figures: Floats) -> None:
    """Write the ranking's figures for repairs that end at these hours."""
    # Take the failures in the order in which they end. `over` is the set of those that have.
    over, span, clock = 0, 0, 0.0
    for figure in range(len(figures)):
        figures[figure] = 0.0
    for _ in range(len(finish)):
        soonest, hour = 0, np.inf
        for job in range(len(finish)):
            end = min(finish[job], table.until[job])
            if end < hour and not over >> job & 1:
                soonest, hour = job, end
        while clock < hour:
            later = min(hour, table.span_end[span])
            for figure in range(len(figures)):
                rate = table.rates[table.stage[span], over | table.to_come[span], figure]
                figures[figure] += rate * (later - clock)
            clock, span = later, span + (later < hour)
        over |= 1 << soonest

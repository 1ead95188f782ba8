"""Rules of thumb: the crew that is free first takes the best job by a rule.

The paper's Algorithm 1, `greedy`, is one of them. Supplies and missing legs can lead a rule into a
dead end, so the jobs are given out by a depth-first search that can back out.

A job is *on offer* once all its predecessors are given out. The crew that is free first takes a job
on offer, or passes. Having passed, it takes only jobs that come on offer later. Its last choice is
an optional job that cannot help but may lead on to others. So a search that runs out of choices has
tried every plan.

`problem` defines places, legs and first jobs, `demands` pools, and `rates` payoffs. A *slice* is
the work between two checks of the time limit.
"""

import contextlib
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.model import NoPlanError
from trpcore.solvers.cost import arrival_hour, ready_hour, repaired_hour
from trpcore.solvers.dead_ends import check_possible, dead_end
from trpcore.solvers.demands import Pools, has_supplies, pools_of, required_jobs, waiting_jobs
from trpcore.solvers.jit import Bools, Ints, inner, kernel
from trpcore.solvers.problem import Problem, RoutingData
from trpcore.solvers.rates import fill_payoffs, rates_alone
from trpcore.solvers.reduction import FOR_EVER, Outages, offsets
from trpcore.solvers.run import Run
from trpcore.solvers.solver import KERNEL_RULES, Solver
from trpcore.solvers.subscribers import part_hours
from trpcore.solvers.trace import Choice

_LEGS_PER_SLICE = 2_000_000
_MAX_SLICES = 50
_MAX_WEIGHING = 50_000_000  # Steps times the waits looked at in each: a fraction of a second.
QUICKEST, NEAREST, BUSIEST, PAYOFF = range(4)
"""The rules of thumb, which `RULE_SOLVERS` describes."""
_UNTRIED, _PASS, _EXHAUSTED = -1, -2, -3
_NEVER = -1
_NO_TIME_HOURS = 1e-12


class _Steps(NamedTuple):
    """The choice at each depth, and what is needed to take it back.

    `job` may also be `_PASS` or `_UNTRIED`. `origin` is the crew's place before the choice, and the
    fields after it save those of `_Search` for that crew or job.
    """

    crew: Ints
    job: Ints
    in_vain: Bools
    """Whether the job is an optional one that ends too late to help."""
    origin: Ints
    clock: Floats
    offered: Ints
    passed: Ints
    fresh: Ints


class _Search(NamedTuple):
    """The state of the depth-first search, kept in arrays so that it can pause and resume."""

    rule: int
    steps: _Steps
    pools: Pools

    # For each crew.
    place: Ints
    clock: Floats
    next_first: Ints
    stock: Ints
    passed: Ints
    """The depth at which the crew passed, or `_NEVER` if it has taken a job since."""
    fresh: Ints
    """For a crew that has passed, how many jobs that it may do are newly on offer."""

    # For each job.
    required: Bools
    finish: Floats
    """The hour at which the job ends, or infinity until it is given out."""
    offered: Ints
    """The depth from which the job is on offer, or `_NEVER` if it is not."""
    follower_start: Ints
    followers: Ints
    """Job j is a predecessor of `followers[follower_start[j]:follower_start[j + 1]]`."""
    value: Floats
    """The damage per hour that the job stands for, under the rules that weigh damage."""
    helps_until: Floats
    """The hour after which finishing an optional job no longer lowers the damage."""
    ways_in: Ints
    """How many of the places with a leg to the job a crew can still set off from."""
    missed: Ints
    """How often the job was left out at a dead end."""


def greedy(run: Run, rule: int = QUICKEST) -> None:
    """Offer the rule's plan. The first slice always runs, so even a cancelled run has a plan.

    Raises a `NoPlanError` if it finds none, which is proven only if no plan exists.
    """
    problem = run.problem
    check_possible(problem)
    outages = problem.outages.weighted(problem.weights)  # The scenario's own, even under strict.
    search = _new_search(problem, outages, rule)
    depth = 0
    for _ in range(_MAX_SLICES):
        depth, found = _search_slice(run, outages, search, depth)
        if found:
            crews, jobs = search.steps.crew[:depth], search.steps.job[:depth]
            routes = (jobs[(crews == crew) & (jobs >= 0)] for crew in range(len(search.place)))
            run.offer(problem.tour_of(routes))
            if trace := run.settings.trace:
                for choice in _choices(problem, search.steps, depth):
                    trace(choice)
            return
        if depth < 0 or run.should_stop():
            break
    # Name the jobs that were missed at least half as often as the most missed one.
    worst = np.flatnonzero(2 * search.missed >= search.missed.max())
    raise dead_end([problem.failure_ids[job] for job in worst], depth < 0, problem.rules)


def start_from_greedy(run: Run) -> tuple[str, ...]:
    """Offer greedy's plan, for a solver that can also do without one.

    Returns an empty tuple if greedy found a plan. If it gave up, returns the ids of the failures
    that it could not reach. Raises a `NoPlanError` only if it proved that no plan exists.
    """
    try:
        greedy(run)
    except NoPlanError as error:
        if error.proven:
            raise
        return error.sites
    return ()


def start_from_rules(run: Run) -> None:
    """Offer the plan of each rule of thumb, except those that would take long at this size.

    If greedy gives up, no other rule is tried. A proof that no plan exists is raised.
    """
    if start_from_greedy(run):
        return
    quick = run.problem.size * _payoff_work(run.problem.outages) <= _MAX_WEIGHING
    for rule in (NEAREST, BUSIEST, PAYOFF) if quick else (NEAREST,):
        if not run.should_stop():
            with contextlib.suppress(NoPlanError):
                greedy(run, rule)


def _payoff_work(outages: Outages) -> int:
    """Return the work of finding every job's payoff once."""
    return 1 + len(outages.failures) + len(outages.edges) + len(outages.cut_links)


def _search_slice(run: Run, outages: Outages, search: _Search, depth: int) -> tuple[int, bool]:
    """Advance the search by enough steps for a whole plan, and return what `_explore` does.

    Once time is up, the payoffs are no longer worked out anew.
    """
    problem = run.problem
    weigh = search.rule == PAYOFF
    found = False
    left = max(len(search.steps.job), _LEGS_PER_SLICE // problem.size)
    while left and depth >= 0 and not found:
        most = min(left, 1 + _MAX_WEIGHING // _payoff_work(outages)) if weigh else left
        depth, found = _explore(problem.routing, outages, problem.legs, search, depth, most, weigh)
        left -= most
        if weigh and run.should_stop():
            weigh = False
    return depth, found


def _choices(problem: Problem, steps: _Steps, depth: int) -> Iterator[Choice]:
    """Yield a trace event for each job given out, with the others that were on offer."""
    routing = problem.routing
    ids = problem.failure_ids
    jobs = steps.job[:depth]
    for step in np.flatnonzero(jobs >= 0):
        crew = steps.crew[step]
        origin = steps.origin[step]
        hour = float(steps.clock[step])
        on_offer = jobs[step:][steps.offered[step:depth] <= step]
        trips = {
            job: _trip_hours(routing, crew, origin, hour, job)
            for job in sorted(on_offer)
            if job >= 0 and routing.allowed[crew, job]
        }
        candidates = {
            ids[job]: (float(hours), float(routing.repair[job]))
            for job, hours in trips.items()
            if hours < np.inf
        }
        yield Choice(problem.crew_ids[crew], hour, candidates, ids[jobs[step]])


def _new_search(problem: Problem, outages: Outages, rule: int) -> _Search:
    """Return the search at its root, with no job given out."""
    routing = problem.routing
    size = problem.size
    crews = len(problem.crew_ids)
    required = required_jobs(routing)
    waits = np.diff(routing.after_start) > 0
    # A crew passes at most once after each of its jobs, and once for each job that wakes it.
    depth = 2 * size + crews + int(routing.allowed[:, waits].sum()) + 1
    steps = _Steps(
        crew=np.zeros(depth, np.int64),
        job=np.zeros(depth, np.int64),
        in_vain=np.zeros(depth, bool),
        origin=np.zeros(depth, np.int64),
        clock=np.zeros(depth),
        offered=np.zeros(depth, np.int64),
        passed=np.zeros(depth, np.int64),
        fresh=np.zeros(depth, np.int64),
    )
    steps.job[0] = _UNTRIED
    return _Search(
        rule=rule,
        steps=steps,
        pools=pools_of(routing),
        place=np.arange(size, size + crews, dtype=np.int64),
        clock=routing.available.copy(),
        next_first=routing.first_start[:-1].copy(),
        stock=routing.stock.copy(),
        passed=np.full(crews, _NEVER, dtype=np.int64),
        fresh=np.zeros(crews, dtype=np.int64),
        required=required,
        finish=np.full(size, np.inf),
        offered=np.where(waits, _NEVER, 0).astype(np.int64),
        follower_start=offsets(np.bincount(routing.after, minlength=size)),
        followers=waiting_jobs(routing)[np.argsort(routing.after, kind="stable")].astype(np.int64),
        value=rates_alone(outages, size) if rule == BUSIEST else np.zeros(size),
        helps_until=outages.until.copy(),
        ways_in=problem.legs.sum(axis=0, dtype=np.int64),
        missed=np.zeros(size, dtype=np.int64),
    )


@kernel
def _explore(
    routing: RoutingData,
    outages: Outages,
    legs: Bools,
    search: _Search,
    depth: int,
    most: int,
    weigh: bool,
) -> tuple[int, bool]:
    """Advance the search by up to `most` choices.

    Returns the depth reached, which is −1 once all is tried, and whether the choices make a whole
    plan. Unless `weigh` is set, the rule goes by the payoffs that it worked out last. `legs` is
    `Problem.legs`.
    """
    steps, bypasses = search.steps, (outages.until == FOR_EVER) & ~search.required
    for _ in range(most):
        if depth < 0:
            break
        if steps.job[depth] != _UNTRIED:
            _take_back(routing, legs, search, depth)
            if bypasses.any():
                _review_bypasses(outages, search)
        crew = _free_first(search)
        if crew < 0:
            left = search.required & (search.finish == np.inf)
            if not left.any():
                return depth, True
            search.missed[:] += left
            depth -= 1
            continue
        if weigh:
            lasting = outages.until > search.clock[crew]
            down = (search.finish == np.inf) & ~routing.begun & lasting
            fill_payoffs(outages, down, search.value)
        job, in_vain = _next_choice(routing, search, crew, depth)
        if job >= 0 and bypasses[job]:  # Its hour may be out of date, and is then too late.
            _review_bypasses(outages, search)
            job, in_vain = _next_choice(routing, search, crew, depth)
        if job == _EXHAUSTED:
            depth -= 1
            continue
        steps.in_vain[depth] = in_vain
        if _take(routing, legs, search, depth, crew, job):
            depth += 1
            steps.job[depth] = _UNTRIED
    return depth, False


@inner
def _trip_hours(routing: RoutingData, crew: int, place: int, clock: float, job: int) -> float:
    """Return the travel hours that a rule counts: no rests, but any wait for a road to reopen."""
    table = routing.mode[crew]
    hours: float = routing.travel[table, place, job]
    while routing.opens[table + 1] > 0:
        table += 1
        hours = min(
            hours, max(0.0, routing.opens[table] - clock) + routing.travel[table, place, job]
        )
    return hours


@inner
def _free_first(search: _Search) -> int:
    """Return the crew that is free first among those with a choice to make, or −1 if none has."""
    first = -1
    for crew in range(len(search.clock)):
        awake = search.passed[crew] == _NEVER or search.fresh[crew] > 0
        if awake and (first < 0 or search.clock[crew] < search.clock[first]):
            first = crew
    return first


@inner
def _next_choice(routing: RoutingData, search: _Search, crew: int, depth: int) -> tuple[int, bool]:
    """Return the next choice to try at this depth, and whether it is a job that cannot help.

    The choice is a job, `_PASS`, or `_EXHAUSTED` if none is left.
    """
    tried = search.steps.job[depth]
    if search.next_first[crew] < routing.first_start[crew + 1]:
        job = routing.first[search.next_first[crew]]
        if tried != _UNTRIED:
            return _EXHAUSTED, False
        if search.offered[job] == _NEVER:
            return _PASS, False
        hours = _trip_hours(routing, crew, search.place[crew], search.clock[crew], job)
        if hours < np.inf and has_supplies(routing, search.stock, crew, job):
            return job, False
        search.missed[job] += 1
        return _EXHAUSTED, False
    in_vain = tried == _PASS or (tried >= 0 and search.steps.in_vain[depth])
    job = _best_job(routing, search, crew, tried, in_vain)
    if job >= 0:
        return job, in_vain
    return _EXHAUSTED if in_vain else _PASS, False


@inner
def _best_job(routing: RoutingData, search: _Search, crew: int, tried: int, in_vain: bool) -> int:
    """Return the job that the rule ranks next for the crew after `tried`, or −1 if none is left.

    If `tried` is negative, it returns the best job of all. Ties go to the lower number. With
    `in_vain` it considers only the optional jobs that would end too late to help, and without it
    only the jobs that are required or can help.
    """
    place, clock, passed = search.place[crew], search.clock[crew], search.passed[crew]
    floor = -np.inf
    if tried >= 0:
        floor = _sort_key(routing, search, _trip_hours(routing, crew, place, clock, tried), tried)
    choice, least = -1, np.inf
    for job in range(len(search.offered)):
        # Skip a job that is not on offer, or that already was when the crew passed.
        if search.offered[job] <= passed or not routing.allowed[crew, job]:
            continue
        hours = _trip_hours(routing, crew, place, clock, job)
        key = _sort_key(routing, search, hours, job)
        if hours < np.inf and key < least and (key > floor or (key == floor and job > tried)):
            helps = (
                search.required[job]
                or _finish_if_next(routing, search, crew, job) < search.helps_until[job]
            )
            if helps != in_vain and has_supplies(routing, search.stock, crew, job):
                choice, least = job, key
    return choice


@inner
def _sort_key(routing: RoutingData, search: _Search, travel_hours: float, job: int) -> float:
    """Return the number by which the rule ranks a job. The least comes first."""
    hours: float = travel_hours if search.rule == NEAREST else travel_hours + routing.repair[job]
    if search.rule in (QUICKEST, NEAREST):
        return hours
    value: float = search.value[job]
    return -value / max(hours, _NO_TIME_HOURS)


@inner
def _finish_if_next(routing: RoutingData, search: _Search, crew: int, job: int) -> float:
    """Return when the job would end if the crew took it next."""
    arrival = arrival_hour(routing, crew, search.place[crew], search.clock[crew], job)
    ready = max(arrival, ready_hour(routing, search.finish, job))
    return min(repaired_hour(routing, crew, ready, job), FOR_EVER)


@kernel
def _review_bypasses(outages: Outages, search: _Search) -> None:
    """Update `helps_until` for every bypass.

    A bypass can help for as long as the jobs given out leave one of its ends without service.
    """
    back = np.zeros(len(outages.weight))
    for outage in outages.cut_links[:, 2]:
        for i in range(outages.start[outage], outages.start[outage + 1]):
            job = outages.failures[i]
            back[outage] = max(back[outage], min(search.finish[job], outages.until[job]))
    served = part_hours(outages.cut_links, len(outages.subscribers), back)
    for job in range(len(search.finish)):
        if outages.until[job] == FOR_EVER:
            search.helps_until[job] = 0.0
    for link in range(len(outages.cut_links)):
        a, b, outage = outages.cut_links[link]
        for i in range(outages.start[outage], outages.start[outage + 1]):
            job = outages.failures[i]
            if outages.until[job] == FOR_EVER:
                search.helps_until[job] = max(served[a], served[b])


@kernel
def _take(
    routing: RoutingData, legs: Bools, search: _Search, depth: int, crew: int, job: int
) -> bool:
    """Give the job to the crew, or let it pass.

    Returns False if that leaves some required job out of reach, or without supplies. The choice is
    made and recorded at `depth` even then, so `_take_back` must undo it.
    """
    steps = search.steps
    origin = search.place[crew]
    feasible = True
    steps.crew[depth], steps.job[depth] = crew, job
    steps.origin[depth], steps.clock[depth] = origin, search.clock[crew]
    steps.passed[depth], steps.fresh[depth] = search.passed[crew], search.fresh[crew]
    if job == _PASS:
        search.passed[crew], search.fresh[crew] = depth, 0
        if _more_to_come(search):
            return True
    else:
        search.finish[job] = search.clock[crew] = _finish_if_next(routing, search, crew, job)
        search.place[crew], search.passed[crew] = job, _NEVER
        search.next_first[crew] += 1
        steps.offered[depth] = search.offered[job]
        _set_offer(routing, search, job, _NEVER)
        for i in range(search.follower_start[job], search.follower_start[job + 1]):
            if ready_hour(routing, search.finish, search.followers[i]) < np.inf:
                _set_offer(routing, search, search.followers[i], depth + 1)
        if _use_supplies(routing, search, crew, job, 1):
            feasible = _has_enough_left(routing, search)
    # The crew is done with `origin`, so each job with a leg from there loses a way in.
    stranded = 0
    for other in range(len(search.ways_in)):
        search.ways_in[other] -= legs[origin, other]
        stranded += search.ways_in[other] == 0
    for other in range(len(search.ways_in) if stranded else 0):
        if not search.ways_in[other] and search.required[other] and search.finish[other] == np.inf:
            search.missed[other] += 1
            feasible = False
    return feasible


@kernel
def _take_back(routing: RoutingData, legs: Bools, search: _Search, depth: int) -> None:
    """Undo the choice that `_take` made at this depth."""
    steps = search.steps
    crew, job, origin = steps.crew[depth], steps.job[depth], steps.origin[depth]
    if job != _PASS:
        for i in range(search.follower_start[job], search.follower_start[job + 1]):
            _set_offer(routing, search, search.followers[i], _NEVER)
        _set_offer(routing, search, job, steps.offered[depth])
        _use_supplies(routing, search, crew, job, -1)
        search.finish[job] = np.inf
        search.next_first[crew] -= 1
    search.place[crew], search.clock[crew] = origin, steps.clock[depth]
    search.passed[crew], search.fresh[crew] = steps.passed[depth], steps.fresh[depth]
    if job != _PASS or not _more_to_come(search):
        for other in range(len(search.ways_in)):
            search.ways_in[other] += legs[origin, other]


@inner
def _more_to_come(search: _Search) -> bool:
    """Return whether any job has yet to come on offer, which a crew that passed could take."""
    for job in search.followers:
        if search.offered[job] == _NEVER and search.finish[job] == np.inf:
            return True
    return False


@inner
def _set_offer(routing: RoutingData, search: _Search, job: int, offered: int) -> None:
    """Set the depth from which a job is on offer, and update each crew's count of new offers."""
    for crew in range(len(search.passed)):
        if routing.allowed[crew, job]:
            search.fresh[crew] -= search.offered[job] > search.passed[crew]
            search.fresh[crew] += offered > search.passed[crew]
    search.offered[job] = offered


@inner
def _use_supplies(routing: RoutingData, search: _Search, crew: int, job: int, times: int) -> bool:
    """Take the job's supplies from the crew, or give them back if `times` is −1.

    Returns whether the job uses any.
    """
    pools = search.pools
    any_used = False
    for item in range(search.stock.shape[1]):
        used = times * routing.uses[job, item]
        search.stock[crew, item] -= used
        any_used |= used != 0
        for pool in range(len(pools.spare)):
            if pools.crews[pool, crew] and not pools.jobs[pool, job]:
                pools.spare[pool, item] -= used
    return any_used


@inner
def _has_enough_left(routing: RoutingData, search: _Search) -> bool:
    """Return whether every pool, and some crew for each required job, still has the supplies.

    Each job that goes short is counted in `search.missed`.
    """
    pools = search.pools
    enough = True
    for pool in range(len(pools.spare)):
        short = False
        for item in range(search.stock.shape[1]):
            short |= pools.spare[pool, item] < 0
        for job in range(len(search.finish)):
            is_open = pools.jobs[pool, job] and search.finish[job] == np.inf
            if is_open and (short or not _anyone_equipped(routing, search, job)):
                search.missed[job] += 1
                enough = False
    return enough


@inner
def _anyone_equipped(routing: RoutingData, search: _Search, job: int) -> bool:
    """Return whether some crew may do the job, and still has the supplies for it."""
    for crew in range(len(search.stock)):
        if routing.allowed[crew, job] and has_supplies(routing, search.stock, crew, job):
            return True
    return False


def _rule_solver(name: str, label: str, summary: str, rule: int) -> Solver:
    """Return the registry's entry for a rule of thumb. `rule` is a constant such as `NEAREST`."""
    return Solver(name, label, summary, partial(greedy, rule=rule), rules=KERNEL_RULES)


RULE_SOLVERS = (
    _rule_solver(
        "greedy",
        "Greedy",
        "The paper's: the quickest job first, counting travel and repair.",
        QUICKEST,
    ),
    _rule_solver("nearest", "Nearest job first", "The least travel next.", NEAREST),
    _rule_solver(
        "busiest", "Busiest fibre first", "The most damage of its own per hour next.", BUSIEST
    ),
    _rule_solver("payoff", "Best payoff first", "The most damage ended per hour next.", PAYOFF),
)

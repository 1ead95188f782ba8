"""One chain of the search: a plan, and the sums that let it price a move quickly.

A *slot* is a position on a crew's route. `problem` defines tours, places, legs and steps, `terms`
terms and critical failures, and `working_time` working hours and rotas.
"""

from typing import NamedTuple

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.jit import Bools, Ints, inner, kernel
from trpcore.solvers.neighbours import neighbours
from trpcore.solvers.problem import NEXT_CREW, Problem, RoutingData
from trpcore.solvers.reduction import Outages
from trpcore.solvers.search.service import (
    KEPT,
    Service,
    Wiring,
    new_service,
    serve_afresh,
    wiring_of,
)
from trpcore.solvers.search.terms import (
    Terms,
    critical_failure,
    terms_of,
)
from trpcore.solvers.working_time import Rota, clock_at, like_crews, rota_of, worked_by

_TICK = 1 + 1e-13  # The least factor by which a step advances the clock.
_FIRST_TICK_HOURS = 1e-30
_MAKESPAN_WEIGHT = 1e-9  # As a share of the damage per hour.

Time = tuple[float, float]
"""The hour on the clock, and in the crew's working hours."""


class SharedData(NamedTuple):
    """The problem's arrays and indexes, which all chains read and none changes."""

    routing: RoutingData
    outages: Outages
    terms: Terms
    wiring: Wiring
    near: Ints
    """[K, n]: the places that a failure is worth putting beside."""
    steady: Bools
    """The crews that never rest or wait: a delay carries down their routes unchanged."""
    group: Ints
    """A number for each crew, which is equal for crews that share transport and shifts."""
    rotas: Floats
    """[C, 3]: each crew's `Rota`."""
    start: Floats
    """The working hour at which each crew sets off."""
    ready: Floats
    """[C, K]: the first working hour at which a repair can end, given when its site opens."""
    detour_hours: float
    """What a missing leg is taken to last. The search may pass through plans that use one."""
    meshed: bool
    """Whether several crews work mainly for subscribers, who have a choice of ways back."""


class ChainState(NamedTuple):
    """One chain's plan, with its hours and running sums.

    Places are numbered as in `RoutingData.travel`: the failures, then the crews' depots.
    """

    route: Ints
    """[C, K + 1]. Crew c is at its depot in slot 0, and its jobs are in slots 1 to `length[c]`."""
    length: Ints
    crew: Ints
    """The crew whose route each place is on, at `slot`."""
    slot: Ints
    finish: Floats
    worked: Floats
    """`finish` in working hours."""
    hours: Floats
    """The hours of the travel to each failure and of its repair."""
    critical: Ints
    """The critical failure of each term."""
    weight: Floats
    """For each failure, the weight of the terms that it ends: the total is Σ weight × finish."""
    weight_sum: Floats
    """[C, K + 1]: `weight`, added up along each route."""
    moment_sum: Floats
    """[C, K + 1]: likewise weight × (start + finish) in working hours, to price a reversal."""
    stranded: Bools
    """The failures that the plan reaches by a missing leg."""
    stale: Bools
    """The crews whose sums are out of date."""

    # Scratch space for the move that is being tried.
    pieces: Ints
    """[4, 5]: the move, as `moves` describes it."""
    trial: Floats
    """`finish` as it would be after the move, and equal to it between moves."""
    trial_critical: Ints
    """The critical failures after the move, for the terms in `reviewed`. The others have −1."""
    reviewed: Ints
    jobs: Ints
    edge_hours: Floats
    service: Service
    random: Ints
    """One number: the state of the chain's random generator."""


def shared_data(problem: Problem) -> SharedData:
    """Return what all chains of the fast search share for a problem."""
    routing = problem.routing
    longest = _longest_leg(routing.travel)
    steady = (routing.rest == 0) & (routing.available >= routing.accessible.max())
    outages = _with_makespan_tiebreak(problem)
    terms = terms_of(outages, problem.size)
    group = np.empty(len(steady), np.int64)
    for number, crews in enumerate(like_crews(routing)):
        group[crews] = number
    rotas = [rota_of(routing, crew) for crew in range(len(steady))]
    return SharedData(
        routing,
        outages,
        terms,
        wiring_of(outages, problem.size),
        neighbours(problem),
        steady,
        group,
        rotas=np.array(rotas),
        start=np.array([worked_by(*pair) for pair in zip(rotas, routing.available, strict=True)]),
        ready=np.array([worked_by(each, routing.accessible) for each in rotas]) + routing.repair,
        detour_hours=float(longest),
        meshed=len(steady) > 1 and _is_meshed(outages),
    )


@kernel
def _longest_leg(travel: Floats) -> float:
    """Return the hours of the longest leg that exists, or 0 if there is none."""
    longest = 0.0
    for hours in travel.flat:
        if longest < hours < np.inf:
            longest = hours
    return longest


def _is_meshed(outages: Outages) -> bool:
    """Return whether subscribers make up most of the damage, and the cut links form a ring."""
    has_ring = len(outages.cut_links) >= len(outages.subscribers)
    people = outages.subscriber_weight * float(outages.subscribers.sum())
    return has_ring and 2 * people > outages.total_rate()


def _with_makespan_tiebreak(problem: Problem) -> Outages:
    """Return the outages, with a tiny weight on the makespan if some job has no weighted outage.

    The weight only breaks ties, so that such a job is not put off for nothing.
    """
    outages = problem.outages
    weighed = np.repeat(outages.weight > 0, np.diff(outages.start))
    if len(np.unique(outages.failures[weighed])) == problem.size:
        return outages
    return outages.with_makespan(problem.size, _MAKESPAN_WEIGHT * (outages.total_rate() or 1.0))


def new_state(shared: SharedData, seed: int) -> ChainState:
    """Return an empty state with its own random stream, for `load` to fill."""
    crews, size = shared.routing.allowed.shape
    places = size + crews
    terms = len(shared.terms.weight)
    return ChainState(
        route=np.zeros((crews, size + 1), np.int64),
        length=np.zeros(crews, np.int64),
        crew=np.zeros(places, np.int64),
        slot=np.zeros(places, np.int64),
        finish=np.zeros(places),
        worked=np.zeros(places),
        hours=np.zeros(places),
        critical=np.zeros(terms, np.int64),
        weight=np.zeros(places),
        weight_sum=np.zeros((crews, size + 1)),
        moment_sum=np.zeros((crews, size + 1)),
        stranded=np.zeros(places, bool),
        stale=np.zeros(crews, bool),
        pieces=np.zeros((4, 5), np.int64),
        trial=np.zeros(places),
        trial_critical=np.full(terms, -1, np.int64),
        reviewed=np.zeros(terms, np.int64),
        jobs=np.zeros(size, np.int64),
        edge_hours=np.zeros((2, len(shared.outages.edges))),
        service=new_service(shared.outages),
        random=np.array([seed], np.int64),
    )


@inner
def step(shared: SharedData, crew: int, place: int, now: Time, job: int) -> tuple[Time, bool]:
    """Return when a crew at `place` at `now` would finish `job`, and whether the leg is missing.

    A missing leg counts as `shared.detour_hours`.
    """
    routing = shared.routing
    hours = routing.travel[routing.mode[crew], place, job]
    missing = hours == np.inf
    if missing:
        hours = shared.detour_hours
    return after(shared, crew, now, hours + routing.repair[job], job), missing


@inner
def after(shared: SharedData, crew: int, now: Time, hours: float, job: int) -> Time:
    """Return when the crew would finish `job`, if travel and repair take `hours`.

    It sets off at `now`. Even a step of no hours takes a tiny time, so that the order of a route
    shows in its hours.
    """
    clock, worked = now
    soonest = clock * _TICK + _FIRST_TICK_HOURS
    if shared.steady[crew]:
        clock = max(clock + hours, soonest)
        return clock, clock
    worked = max(worked + hours, shared.ready[crew, job])
    clock = max(clock_at(rota(shared, crew), worked), shared.routing.accessible[job])
    return max(clock, soonest), worked


@inner
def rota(shared: SharedData, crew: int) -> Rota:
    """Return a crew's shift pattern as a tuple."""
    return shared.rotas[crew, 0], shared.rotas[crew, 1], shared.rotas[crew, 2]


@inner
def load(shared: SharedData, state: ChainState, tour: Ints) -> float:
    """Set the state to a tour, and return its total damage, with no penalty for missing legs."""
    size, i = len(shared.routing.repair), 0
    for crew in range(len(state.length)):
        place, now, slot = size + crew, (shared.routing.available[crew], shared.start[crew]), 0
        while True:
            state.route[crew, slot], state.crew[place], state.slot[place] = place, crew, slot
            state.finish[place] = state.trial[place] = now[0]
            state.weight[place] = 0.0
            i += 1
            if i > len(tour) or tour[i - 1] == NEXT_CREW:
                break
            job = tour[i - 1]
            note_leg(shared, state, crew, place, job)
            now = after(shared, crew, now, state.hours[job], job)
            place, slot = job, slot + 1
        state.length[crew], state.stale[crew] = slot, True
    serve_afresh(shared.outages, shared.wiring, state.finish, state.service)
    total, part_0 = 0.0, len(state.critical) - len(shared.outages.subscribers)
    for term in range(len(state.critical)):
        if term > part_0:
            job = state.service.critical[KEPT, term - part_0]
        else:
            job = critical_failure(shared.outages, term, state.finish, state.edge_hours)
        state.critical[term] = job
        state.weight[job] += shared.terms.weight[term]
        total += shared.terms.weight[term] * state.finish[job]
    add_up(shared, state)
    return total


@inner
def note_leg(shared: SharedData, state: ChainState, crew: int, place: int, job: int) -> None:
    """Record the hours of the step from `place` to `job`, and whether its leg is missing."""
    hours = shared.routing.travel[shared.routing.mode[crew], place, job]
    state.stranded[job] = hours == np.inf
    state.hours[job] = min(hours, shared.detour_hours) + shared.routing.repair[job]


@inner
def store(state: ChainState, tour: Ints) -> None:
    """Write the state's plan to `tour`."""
    i = 0
    for crew in range(len(state.length)):
        for slot in range(0 if crew else 1, state.length[crew] + 1):
            tour[i] = state.route[crew, slot] if slot else NEXT_CREW
            i += 1


@inner
def add_up(shared: SharedData, state: ChainState) -> None:
    """Bring `worked`, `weight_sum` and `moment_sum` up to date for the `stale` crews."""
    for crew in range(len(state.length)):
        if state.stale[crew]:
            state.stale[crew] = False
            weight = moment = 0.0
            worked = state.worked[state.route[crew, 0]] = shared.start[crew]
            for slot in range(1, state.length[crew] + 1):
                job = state.route[crew, slot]
                if shared.steady[crew]:
                    worked = state.finish[job]
                else:
                    worked = max(worked + state.hours[job], shared.ready[crew, job])
                state.worked[job] = worked
                weight += state.weight[job]
                moment += state.weight[job] * (2 * worked - shared.routing.repair[job])
                state.weight_sum[crew, slot], state.moment_sum[crew, slot] = weight, moment

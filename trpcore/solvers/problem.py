"""A scenario as flat arrays. Failures (K of them) and crews (C) are numbered in its order.

It holds what is still to do: the unfinished failures and the crews that are left, on a clock that
starts at the present hour. A *job* is the repair of one failure. A *place* is a failure or, from K
on, a crew's start, and a *leg* is the travel from a place to a failure. A leg is *missing* if there
is no way. A *step* is a leg and the repair after it. A crew's *first jobs* are those that it must
begin with, in their order.

A plan is a *tour*: the crews' routes in one array of K + C − 1, with `NEXT_CREW` between them. The
optional jobs that it leaves out follow on one more route, which belongs to no crew and makes the
array one longer. `reduction` defines outages and figures.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trpcore.damage.route import Route
from trpcore.damage.rules import rules_in
from trpcore.damage.shifts import working_hours
from trpcore.damage.state import DispatchState, state_of
from trpcore.geo.geometry import Floats
from trpcore.model import Crew, Plan, Scenario, Weights
from trpcore.solvers.jit import Bools, Ints
from trpcore.solvers.lists import Lists, grouped
from trpcore.solvers.reduction import Outages, Ranking, offsets, reduce_damage
from trpcore.travel import openings, travel_by

NEXT_CREW = -1
_STRICT_WEIGHTS = Weights(subscribers=1e11, dvn=1e8, fvl=1e4, fpl=1, late=0)


class RoutingData(NamedTuple):
    """Who may do what, and how long it takes. All times are in hours."""

    travel: Floats
    """[table, K + C, K]: the hours of each leg. Row K + c is crew c's start. A missing leg is
    infinite, and so is that from a job to itself.
    """
    opens: Floats
    """The hour from which each travel table holds, and a last 0. A transport mode's first table has
    0, and is followed by one for each hour at which its roads reopen.
    """
    mode: Ints
    """The first travel table of each crew's transport mode."""
    available: Floats
    """The hour at which each crew can set off."""
    shift_start: Floats
    """An hour at which one of the crew's shifts begins."""
    work: Floats
    """The hours of each crew's shift."""
    rest: Floats
    """The hours between shifts. It is 0 for a crew that never rests, whose `work` is infinite."""
    overtime: Floats
    """How many hours past its shift each crew stays, if that finishes a repair."""
    allowed: Bools
    """[C, K]: whether a crew may do a job. One on a `first` list is allowed to that crew alone."""
    first_start: Ints
    first: Ints
    """Crew c begins with `first[first_start[c]:first_start[c + 1]]`."""
    repair: Floats
    accessible: Floats
    """The hour before which each repair cannot begin."""
    begun: Bools
    """The repairs under way. Each is its crew's first job, 0 hours away, with the hours left."""
    optional: Bools
    """The jobs that a plan may leave out. None of them is on a `first` list."""
    after_start: Ints
    after: Ints
    """Job j begins once its predecessors `after[after_start[j]:after_start[j + 1]]` have ended."""
    uses: Ints
    """[K, item]: the supplies that a job uses. Those of a begun job have left `stock` already."""
    stock: Ints
    """[C, item]: the supplies that each crew has left."""


@dataclass(frozen=True, eq=False)
class Problem:
    """What every solver works on. Its arrays are read-only, so threads can share them."""

    failure_ids: tuple[str, ...]
    crew_ids: tuple[str, ...]
    routing: RoutingData
    outages: Outages
    """The damage. Under the strict objective its weights fall steeply from figure to figure, so
    that a heuristic that lowers the total follows the ranking.
    """
    weights: Weights
    strict: bool
    rules: frozenset[str]
    """The names of the rules in `damage.rules` that the scenario uses."""

    def __post_init__(self) -> None:
        """Make the routing arrays read-only."""
        for array in self.routing:
            array.setflags(write=False)

    @classmethod
    def of(cls, scenario: Scenario) -> "Problem":
        """Return the arrays for what is still to do in a scenario."""
        state = state_of(scenario)
        jobs = tuple(job.id for job in state.unfinished)
        strict = scenario.objective == "strict"
        outages = reduce_damage(scenario, jobs)
        if strict:
            outages = outages.weighted(_STRICT_WEIGHTS)
        routing = _routing_data(state)
        rules = frozenset(rules_in(scenario))
        return cls(jobs, tuple(state.crews), routing, outages, scenario.weights, strict, rules)

    @property
    def size(self) -> int:
        """K, the number of failures."""
        return len(self.failure_ids)

    @cached_property
    def ranking(self) -> Ranking:
        """The figures that decide which of two plans is the better."""
        return Ranking.of(self.outages, self.strict)

    @property
    def figure_weights(self) -> Floats:
        """What each figure of the ranking counts in the total of `outages`."""
        if not self.strict:
            return np.ones(1)
        in_turn = np.array(
            [
                _STRICT_WEIGHTS.subscribers,
                _STRICT_WEIGHTS.dvn,
                _STRICT_WEIGHTS.fvl,
                _STRICT_WEIGHTS.fpl,
            ]
        )
        return in_turn[-len(self.ranking.weight) :]

    @cached_property
    def followers(self) -> Lists:
        """For each job, the jobs that have it as a predecessor."""
        waiting = np.repeat(np.arange(self.size), np.diff(self.routing.after_start))
        return grouped(self.routing.after, waiting, self.size)

    @cached_property
    def open_travel(self) -> Floats:
        """Like `routing.travel`, but each table has the hours once all its roads have reopened."""
        travel, opens = self.routing.travel, self.routing.opens
        if not opens.any():
            return travel
        # A mode's last table is the one that is followed by a 0 in `opens`.
        last_tables = np.flatnonzero(opens[1:] == 0)
        return travel[last_tables[np.searchsorted(last_tables, np.arange(len(travel)))]]

    @cached_property
    def legs(self) -> Bools:
        """[K + C, K]: whether a crew that may repair a failure can ever get there from a place."""
        routing, size = self.routing, self.size
        legs = np.zeros(routing.travel.shape[1:], dtype=bool)
        for mode in np.unique(routing.mode):
            served = routing.allowed[routing.mode == mode].any(axis=0)
            for place in np.flatnonzero(served):
                legs[place] |= np.isfinite(self.open_travel[mode, place]) & served
        for crew, mode in enumerate(routing.mode):
            legs[size + crew] = (
                np.isfinite(self.open_travel[mode, size + crew]) & routing.allowed[crew]
            )
        return legs

    @cached_property
    def shortest_legs(self) -> Floats:
        """For each failure, the fewest hours that travel to it can take."""
        hours: Floats = self.routing.travel.min(axis=(0, 1), initial=np.inf)
        return hours

    @property
    def shortest_steps(self) -> Floats:
        """For each failure, the fewest hours that travel to it and its repair can take."""
        return self.shortest_legs + self.routing.repair

    def tour(self, plan: Plan) -> Ints:
        """Return the tour of a plan, without the jobs that are done. It need not be valid."""
        number = {job: i for i, job in enumerate(self.failure_ids)}
        routes = (plan.get(crew, ()) for crew in self.crew_ids)
        return self.tour_of([number[job] for job in route if job in number] for route in routes)

    def tour_of(self, routes: Iterable[Sequence[int] | Ints]) -> Ints:
        """Return the tour of one route for each crew, with the jobs left out on a last route."""
        tour = tour_of(routes)
        left_out = np.setdiff1d(np.arange(self.size), tour)
        if len(left_out) or self.routing.optional.any():
            return np.concatenate([tour, [NEXT_CREW], left_out])
        return tour

    def plan(self, tour: Ints) -> Plan:
        """Return a tour as each crew's failure ids, without the jobs that it leaves out."""
        routes: list[list[str]] = [[]]
        for job in tour:
            if job == NEXT_CREW:
                routes.append([])
            else:
                routes[-1].append(self.failure_ids[job])
        return dict(zip(self.crew_ids, routes[: len(self.crew_ids)], strict=True))


def tour_of(routes: Iterable[Sequence[int] | Ints]) -> Ints:
    """Join one route for each crew into a tour."""
    return np.array([job for route in routes for job in (NEXT_CREW, *route)][1:], dtype=np.int64)


def _routing_data(state: DispatchState) -> RoutingData:
    """Return the arrays for the crews and unfinished jobs, with hours counted from the present."""
    crews = list(state.crews.values())
    failures = state.unfinished
    now = state.hour
    routes = [Route(state, crew) for crew in crews]
    tables = [
        (mode, hour)
        for mode in dict.fromkeys(crew.mode for crew in crews)
        for hour in (now, *(each for each in openings(state.scenario, mode) if each > now))
    ]
    number = {job.id: i for i, job in enumerate(failures)}
    begun = {number[step.failure]: route for route in routes for step in route.steps}
    first = [
        [number[job] for job in (*(step.failure for step in r.steps), *state.first(r.crew))]
        for r in routes
    ]
    allowed = _allowed(state)
    for crew, jobs in enumerate(first):
        allowed[:, jobs] = False
        allowed[crew, jobs] = True
    repair = np.array([job.repair_hours for job in failures], dtype=float)
    accessible = np.array([max(0, f.accessible_from_hours - now) for f in failures], dtype=float)
    for job, route in begun.items():
        if route.crew.overtime_hours:  # The crew may be past the end of its shift already.
            repair[job], accessible[job] = 0, route.clock - now
        else:
            repair[job] = working_hours(route.crew, now, route.clock)
    shifts = [_shift_hours(crew) for crew in crews]
    optional = np.array([job.id in state.scenario.optional for job in failures], dtype=bool)
    optional[[job for jobs in first for job in jobs]] = False
    after = [[number[each] for each in job.after if each in number] for job in failures]
    uses, stock = _supplies(state, routes)
    uses[list(begun)] = 0
    return RoutingData(
        travel=_travel(state, tables, routes, list(number)),
        opens=np.array([*(hour - now for _, hour in tables), 0], dtype=float),
        mode=np.array([tables.index((crew.mode, now)) for crew in crews], dtype=np.int64),
        available=np.array([0 if r.steps else r.clock - now for r in routes], dtype=float),
        shift_start=np.array([crew.shift_start_hours - now for crew in crews], dtype=float),
        work=np.array([work for work, _ in shifts], dtype=float),
        rest=np.array([rest for _, rest in shifts], dtype=float),
        overtime=np.array([crew.overtime_hours for crew in crews], dtype=float),
        allowed=allowed,
        first_start=offsets(map(len, first)),
        first=np.array([job for jobs in first for job in jobs], dtype=np.int64),
        repair=repair,
        accessible=accessible,
        begun=np.isin(np.arange(len(failures)), list(begun)),
        optional=optional,
        after_start=offsets(map(len, after)),
        after=np.array([job for jobs in after for job in jobs], dtype=np.int64),
        uses=uses,
        stock=stock,
    )


def _allowed(state: DispatchState) -> Bools:
    """Return [C, K]: whether a crew may do a job. Jobs with equal demands are checked once."""
    allowed = np.empty((len(state.crews), len(state.unfinished)), dtype=bool)
    first_of_kind: dict[object, int] = {}
    for i, job in enumerate(state.unfinished):
        alike = first_of_kind.setdefault((job.requires, job.crew), i)
        if alike < i:
            allowed[:, i] = allowed[:, alike]
        else:
            allowed[:, i] = [state.may_repair(crew, job) for crew in state.crews.values()]
    return allowed


def _supplies(state: DispatchState, routes: Sequence[Route]) -> tuple[Ints, Ints]:
    """Return how many of each item every job uses, and every crew has left."""
    items = list(dict.fromkeys(item for job in state.unfinished for item in job.uses))
    uses = [[job.uses.get(item, 0) for item in items] for job in state.unfinished]
    stock = [[route.stock[item] for item in items] for route in routes]
    return (
        np.array(uses, dtype=np.int64).reshape(len(uses), len(items)),
        np.array(stock, dtype=np.int64).reshape(len(stock), len(items)),
    )


def _shift_hours(crew: Crew) -> tuple[float, float]:
    """Return the crew's hours of work and of rest: infinity and 0 if it never rests."""
    if crew.shift is None or crew.shift.rest_hours == 0:
        return np.inf, 0.0
    return crew.shift.work_hours, crew.shift.rest_hours


def _travel(
    state: DispatchState,
    tables: Sequence[tuple[str, float]],
    routes: Sequence[Route],
    sites: Sequence[str],
) -> Floats:
    """Return `RoutingData.travel`, with a table for each (transport mode, hour of setting off).

    `routes` has each crew's route so far, and `sites` the ids of the unfinished failures.
    """
    size = len(sites)
    travel = np.empty((len(tables), size + len(routes), size))
    for hours, (mode, hour) in zip(travel, tables, strict=True):
        transport = travel_by(state.scenario, mode, hour)
        transport.fill_hours(sites, sites, hours[:size])
        np.fill_diagonal(hours[:size], np.inf)
        hours[size:] = np.inf
        own = {row: route for row, route in enumerate(routes, size) if route.crew.mode == mode}
        if state.scenario.dispatch is None:
            hours[list(own)] = transport.hours([route.crew.depot for route in own.values()], sites)
            continue
        for row, route in own.items():
            if route.steps:
                hours[row, sites.index(route.steps[0].failure)] = 0
            else:
                hours[row] = route.leg_hours(sites, hour)
    return travel

"""Draws the general search's moves, each of which swaps two segments of the routes.

A move may go on to move a related job too. It need not keep the rules: `cost.time_crews` rejects it
if it does not.

`routes` defines segments and slots, and `problem` places.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from trpcore.solvers.cost import BEGIN, END
from trpcore.solvers.demands import equipped_crews
from trpcore.solvers.general.routes import Routes, Segment, listed_slot, swap_segments
from trpcore.solvers.jit import Bools, Ints, inner
from trpcore.solvers.lists import Lists, entries, grouped
from trpcore.solvers.neighbours import neighbours
from trpcore.solvers.problem import Problem, RoutingData

_NOTHING = (0, 0, 0, False)

# These are probabilities. The search is not sensitive to their exact values.
_NEARBY = 0.5  # The job goes beside a near place.
_OWN_ROUTE = 0.25  # It stays on its route.
_ANY_HOUR = 0.25  # On the chosen route it goes anywhere, and not to about its present hour.
_TAILS = 0.22  # Two routes trade their ends, or a segment of one is reversed.
_SWAP = 0.4  # The job's segment changes places with another.
_EQUAL_SIZES = 0.5  # Those two are equally long.
_TURN = 0.3  # A segment is reversed as it moves.
_LEAVE_OUT = 0.1  # An optional job is left out.
_REPLACE = 0.7  # A job that was left out replaces another.
_TAKE_ALONG = 0.7  # One of the job's predecessors moves too.
_SECOND_JOB = 0.07  # Some other job moves too.
_FROM_ANYWHERE = 0.25  # That job is drawn from all routes.


class Choices(NamedTuple):
    """Where it is worth trying to put each job."""

    able: Bools
    """[route, job]: whether the job could be on the route, were it the only one."""
    crews: Lists
    """For each job, the crews that are able to do it."""
    near: Ints
    """For each job, the nearest places."""


def choices_of(problem: Problem) -> Choices:
    """Return the routes and places that are worth trying for each of the problem's jobs."""
    routing = problem.routing
    able = equipped_crews(routing)
    crews, jobs = np.nonzero(able)
    able = np.vstack([able, routing.optional])
    return Choices(able, grouped(jobs, crews, problem.size), neighbours(problem))


@inner
def make_move(
    routing: RoutingData, choices: Choices, routes: Routes, random: Generator, spare: Ints
) -> bool:
    """Change the routes at random. Return False if the draw changed nothing.

    A job that is after another often takes that one along, to about the hour at which it is needed.
    Now and then a second job moves too, since room may have to be made for the first. The changed
    routes are left to be timed again. `spare` is scratch space for all jobs.
    """
    size, moved = len(routes.route), False
    job = _below(random, size)
    hour = routes.finish[job]
    while True:
        one, other = _draw(choices, routes, random, job, hour)
        if one == _NOTHING:
            return moved
        swap_segments(routes, one, other, spare)
        moved, route, slot, chance = True, routes.route[job], routes.slot[job], random.random()
        begin, end = routes.spans[route, BEGIN], routes.spans[route, END]
        earlier = routing.after[routing.after_start[job] : routing.after_start[job + 1]]
        if len(earlier) and chance < _TAKE_ALONG:
            hour = routes.finish[routes.jobs[slot - 1]] if slot > begin else 0.0
            job = earlier[_below(random, len(earlier))]
            if routes.finish[job] <= hour < np.inf:
                return True
        elif chance > 1 - _SECOND_JOB:
            job = routes.jobs[begin + _below(random, end - begin)]
            if random.random() < _FROM_ANYWHERE:
                job = _below(random, size)
            hour = routes.finish[job]
        else:
            return True


@inner
def _draw(
    choices: Choices, routes: Routes, random: Generator, job: int, hour: float
) -> tuple[Segment, Segment]:
    """Draw two segments whose swap moves the job, or `_NOTHING` twice if the draw is useless.

    `hour` is about when the job should end. A job that was left out may get listed on the last
    route.
    """
    # The job is in slot i of route a, and is to go to slot j of route b.
    a, i, left_out = routes.route[job], routes.slot[job], len(routes.spans) - 1
    if a != left_out and choices.able[left_out, job] and random.random() < _LEAVE_OUT:
        end = routes.spans[left_out, END]
        return (a, i, i + 1, False), (left_out, end, end, False)
    b, j = _target(choices, routes, random, job, hour)
    if b == left_out or not choices.able[b, job]:
        return _NOTHING, _NOTHING
    end_a, end_b, kind = routes.spans[a, END], routes.spans[b, END], random.random()
    if a == left_out:
        i, replaces = listed_slot(routes, job), j < end_b and kind < _REPLACE
        return (a, i, i + 1, False), (b, j, j + replaces, False)
    if kind < _TAILS and a != b:
        return (a, i, end_a, False), (b, j, end_b, False)
    if kind < _TAILS:
        start, end = min(i, j), max(i + 1, j)
        if end - start < 2:
            return _NOTHING, _NOTHING
        return (a, start, end, True), (a, end, end, False)
    after_a, after_b = i + _segment_length(random, end_a - i), j
    if kind < _TAILS + _SWAP:
        after_b += _segment_length(random, end_b - j)
        if random.random() < _EQUAL_SIZES:
            after_b = min(j + after_a - i, end_b)
    if j == after_b:
        useless = a == b and i <= j <= after_a
    else:
        useless = (i < after_b and j < after_a) or not choices.able[a, routes.jobs[j]]
    if useless:
        return _NOTHING, _NOTHING
    return (a, i, after_a, random.random() < _TURN), (b, j, after_b, random.random() < _TURN)


@inner
def _target(
    choices: Choices, routes: Routes, random: Generator, job: int, hour: float
) -> tuple[int, int]:
    """Draw a route and a slot for the job: beside a place nearby, at about `hour`, or anywhere."""
    size = len(routes.route)
    route = routes.route[job]
    kind = random.random()
    if kind < _NEARBY:
        near = choices.near[job, _below(random, 1 + _below(random, choices.near.shape[1]))]
        if near >= size:
            return near - size, routes.spans[near - size, BEGIN]
        return routes.route[near], routes.slot[near] + _below(random, 2)
    crews = choices.crews.items[entries(choices.crews, job)]
    if len(crews) and (kind > _NEARBY + _OWN_ROUTE or route == len(routes.spans) - 1):
        route = crews[_below(random, len(crews))]
    begin, end = routes.spans[route, BEGIN], routes.spans[route, END]
    if hour == np.inf or random.random() < _ANY_HOUR:
        return route, begin + _below(random, end - begin + 1)
    slot = begin
    while slot < end and routes.finish[routes.jobs[slot]] < hour:
        slot += 1
    step = _segment_length(random, size) - (route != routes.route[job])
    slot += step if random.random() < 0.5 else -step - _below(random, 2)
    return route, min(max(slot, begin), end)


@inner
def _below(random: Generator, limit: int) -> int:
    """Draw a whole number from 0 up to, but without, `limit`."""
    return int(random.random() * limit)


@inner
def _segment_length(random: Generator, longest: int) -> int:
    """Draw a length up to `longest`. It is mostly 1, but every scale has its chance."""
    return min(int(1 / np.sqrt(1 - random.random())), longest)

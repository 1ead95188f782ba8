"""A plan in a form that is quick to change, and to change back.

A *slot* is an index into `Routes.jobs`, and a *segment* is a run of slots on one route. A job is
*timed* while its `finish` hour is up to date. `problem` defines tours.
"""

from typing import NamedTuple

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.cost import BEGIN, END, TIMED
from trpcore.solvers.jit import Ints, inner
from trpcore.solvers.problem import NEXT_CREW, Problem

Segment = tuple[int, int, int, bool]
"""A route, a first slot, the slot after the last, and whether it is to be reversed."""


class Routes(NamedTuple):
    """A plan's routes in one array, in which each has room for all jobs.

    The last is that of the jobs that are left out. Their order means nothing, so it lists only
    those that the move in hand concerns and is empty between moves.
    """

    jobs: Ints
    spans: Ints
    """For each route, the slots at which it begins, is timed up to, and ends."""
    route: Ints
    """The route that each job is on."""
    slot: Ints
    """Where each job is in `jobs`."""
    finish: Floats
    """The hour at which each job ends, or infinity if it is left out."""


def routes_of(problem: Problem, tour: Ints, finish: Floats) -> Routes:
    """Return the routes of a tour, all timed, with a copy of its `finish` hours.

    The tour may or may not have a last route for the jobs that are left out.
    """
    size = problem.size
    count = len(problem.crew_ids) + 1
    listed = tour[tour != NEXT_CREW]
    route = np.empty(size, int)
    slot = np.empty(size, int)
    owners = np.cumsum(tour == NEXT_CREW)[tour != NEXT_CREW]
    route[listed] = owners
    slot[listed] = owners * size + np.arange(size) - np.searchsorted(owners, owners)
    jobs = np.zeros(count * size, np.int64)
    jobs[slot] = np.arange(size)
    begin = np.arange(count) * size
    end = begin + np.bincount(route, minlength=count)
    end[-1] = begin[-1]
    return Routes(jobs, np.column_stack([begin, end, end]), route, slot, finish.copy())


def tour_in(problem: Problem, slot: Ints) -> Ints:
    """Return the tour that has each job j in `slot[j]`."""
    order = np.argsort(slot)
    ends = np.searchsorted(slot[order], problem.size * np.arange(1, len(problem.crew_ids) + 1))
    return problem.tour_of(np.split(order, ends)[:-1])


@inner
def listed_slot(routes: Routes, job: int) -> int:
    """Return the slot of a left-out job on the last route, and list it there if need be."""
    slot, end = routes.slot[job], routes.spans[-1, END]
    if slot >= end or routes.jobs[slot] != job:
        routes.jobs[end], routes.slot[job], routes.spans[-1, END] = job, end, end + 1
    return int(routes.slot[job])


@inner
def swap_segments(routes: Routes, one: Segment, other: Segment, spare: Ints) -> None:
    """Swap two segments that do not overlap, and mark the jobs from there on as not timed.

    `spare` is scratch space for all jobs.
    """
    if (other[1], other[2]) < (one[1], one[2]):
        one, other = other, one
    (a, start_a, end_a, turn_a), (b, start_b, end_b, turn_b) = one, other
    last_a = start_b if a == b else routes.spans[a, END]
    middle = _read(routes.jobs, start_b, end_b, turn_b, spare, 0)
    middle = _read(routes.jobs, end_a, last_a, False, spare, middle)
    count = _read(routes.jobs, start_a, end_a, turn_a, spare, middle)
    count = _read(routes.jobs, end_b, routes.spans[b, END], False, spare, count)
    _write(routes, a, start_a, spare[:middle])
    _write(routes, b, start_a + middle if a == b else start_b, spare[middle:count])


@inner
def _read(jobs: Ints, start: int, end: int, turned: bool, spare: Ints, count: int) -> int:
    """Append a segment to the first `count` entries of `spare`, and return the new count."""
    for i in range(end - start):
        spare[count + i] = jobs[end - 1 - i if turned else start + i]
    return count + end - start


@inner
def _write(routes: Routes, route: int, start: int, jobs: Ints) -> None:
    """Replace a route's jobs from slot `start` on, and mark them as not timed."""
    for i in range(len(jobs)):
        routes.jobs[start + i] = jobs[i]
        routes.route[jobs[i]], routes.slot[jobs[i]] = route, start + i
    routes.spans[route, TIMED] = min(routes.spans[route, TIMED], start)
    routes.spans[route, END] = start + len(jobs)


@inner
def copy_jobs(source: Routes, target: Routes, jobs: Ints) -> None:
    """Make `target` equal to `source`, given that they differ only in these jobs.

    In both, the routes of those jobs are marked as timed, and the last route is emptied.
    """
    for job in jobs:
        for route in (source.route[job], target.route[job]):
            end = source.spans[route, END]
            source.spans[route, TIMED] = target.spans[route, TIMED] = target.spans[route, END] = end
        target.route[job], target.slot[job] = source.route[job], source.slot[job]
        target.jobs[source.slot[job]], target.finish[job] = job, source.finish[job]
    begin = source.spans[-1, BEGIN]
    for spans in (source.spans, target.spans):
        spans[-1, TIMED] = spans[-1, END] = begin

"""Routes on a grid of ticks, with every step rounded down so that no real route is quicker.

A *tick* is the grid's unit of working time (see `working_time`). A *fleet* is the crews that share
transport and shifts. `problem` defines steps, K and C, and `shares` prizes.
"""

from typing import NamedTuple

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.jit import Bools, Ints, kernel
from trpcore.solvers.problem import Problem
from trpcore.solvers.working_time import Rota, clock_at, rota_of, worked_by

_ROUNDING = 1 - 1e-9
_SLACK_HOURS = 1e-6  # Work that ends just as a shift does must not seem to wait out the rest.


class Grid(NamedTuple):
    """A division of time into ticks of equal length."""

    tick_hours: float
    """The length of a tick, in working hours."""
    horizon_hours: float
    """The hour on the clock after which a repair earns no prize."""
    neighbours: int
    """How many steps from each failure keep their length. The others count as the next shortest."""


class Fleet(NamedTuple):
    """Crews that share transport and shifts. A step is a leg and the repair after it."""

    clock: Floats
    """The hour at which each tick begins."""
    first: Ints
    """[crew, K]: the tick at which a repair ends if it is the crew's first."""
    earliest: Ints
    """For each repair, the first tick at which any of the crews can end it."""
    step: Ints
    """[K, K]: the ticks from the end of one repair to the end of another."""
    near: Ints
    """[K, neighbours]: the failures to which the step is exact."""
    shortest: Ints
    """The step to each failure from the one that is nearest to it."""
    far: Ints
    """From each failure, what the step to any but its neighbours takes beyond `shortest`."""


def shortest_steps(problem: Problem) -> Floats:
    """Return [mode, K + C, K]: the hours of travel and repair, via other jobs if quicker.

    A route that leaves jobs out is then never later, so it need visit only those that pay.
    """
    steps = problem.open_travel + problem.routing.repair
    for hours in steps:
        _floyd_warshall(hours)
    return steps


@kernel
def _floyd_warshall(hours: Floats) -> None:
    """Shorten each step to the quickest path, in place, by the Floyd–Warshall method."""
    for via in range(hours.shape[1]):
        onward = hours[via].copy()
        for place in range(len(hours)):
            row, there = hours[place], hours[place, via]
            for job in range(len(row)):
                row[job] = min(row[job], there + onward[job])
    for job in range(hours.shape[1]):
        hours[job, job] = np.inf


def too_short(steps: Floats, grid: Grid) -> Bools:
    """Return a mask of the jobs that may take less than a tick.

    Routes leave them out, since they could circle among them in no time.
    """
    short: Bools = steps[:, : steps.shape[2]].min(axis=(0, 1)) * _ROUNDING / grid.tick_hours < 1
    return short


def fleet_of(problem: Problem, crews: list[int], steps: Floats, grid: Grid) -> Fleet:
    """Return the steps in ticks for one group of `like_crews`.

    `steps` is the result of `shortest_steps`. A step that is impossible counts as the whole grid,
    unless `Fleet.far` shortens it.
    """
    routing, size = problem.routing, problem.size
    rota = rota_of(routing, crews[0])
    hours = steps[routing.mode[crews[0]]]
    starts = worked_by(rota, routing.available[crews])
    origin = starts.min()
    (end,) = worked_by(rota, np.array([grid.horizon_hours]))
    ticks = 2 + max(0, int((end - origin) / grid.tick_hours))

    def in_ticks(hours: Floats, possible: Bools) -> Ints:
        exact = np.where(possible, hours * _ROUNDING / grid.tick_hours, np.inf)
        return np.clip(exact, 0, ticks).astype(np.int64)

    visits = routing.allowed[crews] & ~too_short(steps, grid)
    ready = worked_by(rota, routing.accessible) + routing.repair
    first = in_ticks(np.maximum(starts[:, None] + hours[size:][crews], ready) - origin, visits)
    step = in_ticks(hours[:size], np.asarray(visits.any(axis=0)))
    shortest = step.min(axis=0)
    extra = np.where(step < ticks, step - shortest, ticks)
    neighbours = min(grid.neighbours, size - 1)
    order = np.argpartition(extra, neighbours)
    far = extra[np.arange(size), order[:, neighbours]]
    return Fleet(
        clock=_clocks(rota, origin + grid.tick_hours * np.arange(ticks) - _SLACK_HOURS),
        first=first,
        earliest=first.min(axis=0),
        step=np.minimum(step, shortest + far[:, None]),
        near=order[:, :neighbours].astype(np.int64),
        shortest=shortest,
        far=far,
    )


@kernel
def _clocks(rota: Rota, worked: Floats) -> Floats:
    """Return the hour on the clock at each of these working hours."""
    return np.array([clock_at(rota, hours) for hours in worked])

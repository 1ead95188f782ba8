"""A Lagrangian bound over time, which rises for as long as it is given.

With the damage made linear (`shares`), only "each failure once" ties the crews together. That rule
is dropped at a price for each visit, and each crew takes the route that pays best (`paths`). Any
shares and prices give a bound. Both are moved against a running mean of the routes, on ever finer
grids of time.

A *round* finds the best routes once, and then adjusts the shares and prices. A *stage* is the
rounds on one grid. `fleets` defines grids and ticks, `shares` bands and prizes, and `paths` labels.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers import memory
from trpcore.solvers.bounds.blocking import blocking_sets
from trpcore.solvers.bounds.first_prices import first_prices
from trpcore.solvers.bounds.fleets import Grid, fleet_of, shortest_steps, too_short
from trpcore.solvers.bounds.paths import BYTES_PER_LABEL, Labels, Prizes, collect, label
from trpcore.solvers.bounds.shares import BANDS, Shares
from trpcore.solvers.cost import fill_finish_hours
from trpcore.solvers.greedy import start_from_greedy
from trpcore.solvers.run import Run
from trpcore.solvers.working_time import like_crews


class _Stage(NamedTuple):
    """A grid of time, with the ticks in a mean step, and the number of rounds to spend on it."""

    ticks_per_step: int
    neighbours: int
    rounds: int


_RULES = frozenset(
    {"several_crews", "shifts", "late_sites", "assignments", "progress", "subscribers"}
    | {"precedence", "supplies", "reopening_roads"}
)
"""The rules under which this bound is known to hold. It takes no notice of the last three."""
_STAGES = (
    _Stage(8, 12, 60),
    _Stage(16, 16, 80),
    _Stage(32, 24, 120),
    _Stage(64, 32, 160),
    _Stage(128, 64, 240),
    _Stage(256, 128, 400),
)
_MIN_STAGE_GAIN = 0.004  # A stage that gains less than this share of the damage is the last.
_MAX_FAILURES = 1_000
_MAX_WAITS = 200_000  # The most pairs of an outage and a failure that it waits for.
_MAX_LABELS = 12_000_000
_LABELS_PER_SLICE = 500_000
_SECONDS_PER_LABEL = 2.5e-8
_ROUNDING = 1e-9

_PRICE_PACE = 0.012
_SHARE_PACE = 0.3
_HALVED_AFTER_ROUNDS = 50  # After this many rounds, the pace is half the first.
_SMOOTHING = 0.03  # The weight of the last routes in the running mean.
_EXTRAPOLATION = 0.2  # How much further than that mean each step leans towards the last routes.


class Ascent:
    """The subgradient ascent that raises the bound. It can be paused and resumed.

    It takes its time horizon from the run's best plan at its start.
    """

    def __init__(self, run: Run) -> None:
        self._run = run
        self._work = self._climb()

    def climb(self, keep_going: Callable[[], bool] = lambda: True) -> None:
        """Offer bounds until they stop rising, the run stops, or `keep_going` returns False."""
        with suppress(StopIteration):
            while keep_going() and not self._run.proven and not self._run.should_stop():
                next(self._work)

    def first_seconds(self) -> float:
        """Estimate how long the first stage takes. It is infinite if the bound does not apply."""
        finish = self._finish_hours()
        if finish is None:
            return np.inf
        labels = self._label_count(self._grid(_STAGES[0], finish))
        return labels * _STAGES[0].rounds * _SECONDS_PER_LABEL if labels <= _MAX_LABELS else np.inf

    def _finish_hours(self) -> Floats | None:
        """Return when the best plan's repairs end, or None if the bound does not apply."""
        problem, tour = self._run.problem, self._run.best_tour
        too_large = problem.size > _MAX_FAILURES or len(problem.outages.failures) > _MAX_WAITS
        if tour is None or too_large or not problem.shortest_steps.any():
            return None
        if not problem.rules <= _RULES:
            return None
        finish = np.empty(problem.size)
        fill_finish_hours(problem.routing, tour, finish)
        return finish

    def _grid(self, stage: _Stage, finish: Floats) -> Grid:
        """Return a stage's grid of time, whose horizon is the last of the `finish` hours."""
        step_hours = float(self._run.problem.shortest_steps.mean())
        return Grid(step_hours / stage.ticks_per_step, float(finish.max()), stage.neighbours)

    def _label_count(self, grid: Grid) -> float:
        """Estimate how many labels the longest-path search needs on a grid."""
        problem = self._run.problem
        rows = grid.horizon_hours / grid.tick_hours + problem.size / 3  # With room for the steps.
        return len(like_crews(problem.routing)) * problem.size * rows

    def _climb(self) -> Iterator[None]:
        """Work through the stages, yielding wherever the ascent may pause."""
        run = self._run
        finish = self._finish_hours()
        if finish is None or self.first_seconds() == np.inf:
            return
        blocking = yield from blocking_sets(run.problem, finish)
        if not len(blocking.weight):
            return
        self._shares = Shares(blocking, len(finish), float(finish.max()))
        steps = shortest_steps(run.problem)
        self._price, self._mean = yield from first_prices(run.problem.routing, steps, self._shares)
        self._rounds = 0
        self._bound = -np.inf
        for stage in _STAGES:
            grid = self._grid(stage, finish)
            before = self._bound
            labels = self._label_count(grid)
            with memory.Claim() as claim:
                if labels > _MAX_LABELS or not claim.take(labels * BYTES_PER_LABEL):
                    return
            yield from self._on_grid(grid, steps, stage.rounds)
            if self._bound - before < _MIN_STAGE_GAIN * run.best_total:
                return

    def _on_grid(self, grid: Grid, steps: Floats, rounds: int) -> Iterator[None]:
        """Do rounds on one grid: find the best routes, offer their bound, and adjust.

        `steps` is the result of `shortest_steps`. It yields wherever the ascent may pause.
        """
        problem, shares = self._run.problem, self._shares
        fleets = [fleet_of(problem, crews, steps, grid) for crews in like_crews(problem.routing)]
        labelled = [(fleet, Labels.of(fleet)) for fleet in fleets]
        free = too_short(steps, grid)
        ticks_per_slice = _LABELS_PER_SLICE // problem.size
        for _ in range(rounds):
            prizes = Prizes(shares.band_hours, shares.worth(), self._price * ~free)
            done = np.zeros(self._mean.shape)
            done[free] = 1  # They count as repaired from the start.
            won = prizes.price.sum() + prizes.worth[0, free].sum()
            for fleet, labels in labelled:
                for end in range(len(fleet.clock), 0, -ticks_per_slice):
                    label(fleet, prizes, labels, max(0, end - ticks_per_slice), end)
                    yield
                won += collect(fleet, prizes, labels, done)
            self._bound = max(self._bound, shares.without_repairs * (1 - _ROUNDING) - won)
            self._run.offer_bound(self._bound)
            self._adjust(done)

    def _adjust(self, done: Floats) -> None:
        """Raise the price of failures that are visited too often, and shift the shares.

        `done` holds the last routes' visits, as `collect` writes them.
        """
        shares, mean = self._shares, self._mean
        slowing = 1 / (1 + self._rounds / _HALVED_AFTER_ROUNDS)
        self._rounds += 1
        mean += _SMOOTHING * (done - mean)
        aim = mean + _EXTRAPOLATION * (done - mean)
        before = shares.rates
        shares.shift(_per_visit(aim), _SHARE_PACE * slowing)
        # Prices follow the prizes, or every shift of the shares would unsettle the routes.
        drift = ((shares.rates - before) * _per_visit(mean)).sum(axis=1) * shares.band_hours
        typical = (shares.rates * (1 - _per_visit(mean))).sum(axis=1).mean() * shares.band_hours
        excess = aim[:, BANDS] - 1
        self._price = np.maximum(0, self._price + drift + _PRICE_PACE * slowing * typical * excess)


def _per_visit(done: Floats) -> Floats:
    """Return [job, band]: how far each job is done, on a scale from 0 to 1.

    `done` is as `collect` writes it, with each job's number of visits in its last column. The row
    of a job that was visited more than once is divided by that number.
    """
    scaled: Floats = done[:, :BANDS] / np.maximum(1, done[:, BANDS:])
    return scaled


def raise_bound(run: Run) -> None:
    """Offer greedy's plan, and then raise the bound until it stops rising or the run stops."""
    start_from_greedy(run)
    Ascent(run).climb()

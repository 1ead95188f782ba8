"""Rounds of annealing on parallel chains, each round from the best plan or one close to it.

The package's docstring defines chains and rounds, and `problem` tours, steps and missing legs.
"""

import itertools
import math
from collections import Counter
from functools import partial
from typing import NamedTuple

import numpy as np

from trpcore.model.result import TIE
from trpcore.solvers.cost import tour_cost
from trpcore.solvers.jit import Ints
from trpcore.solvers.problem import Problem, tour_of
from trpcore.solvers.run import Run
from trpcore.solvers.search.state import SharedData, new_state, shared_data
from trpcore.solvers.search.walk import AnnealingParams, walk


class _Schedule(NamedTuple):
    """Temperatures, in multiples of a typical step's hours.

    Rounds start at each of `hot` in turn and end at `cold`. A low start polishes the plan, and a
    high one starts anew.
    """

    hot: tuple[float, ...]
    cold: float


_SMOOTH = _Schedule((0.45, 0.45, 0.3, 0.15, 1.0), 0.03)
_LONG = _Schedule((0.45, 0.45, 0.3, 0.6, 0.3, 0.45, 0.3, 1.0), 0.09)  # No time to linger.
_RUGGED = _Schedule((1.0, 1.0, 0.6, 0.4, 0.7, 0.4), 0.09)  # Moves shift whole repairs or rests.
_MESHED = _Schedule((3.0, 3.0, 0.7, 2.0, 1.0), 0.15)  # Changing to another way takes several moves.
_LONG_FROM_FAILURES = 300
_RESTARTS = (1.0, 0.3) * 4  # The first temperature of each quick restart.
_RESTART_SHARE = 0.08
_RESTART_FAILURES = 70
# The shares of a cooling from which the temperature fades towards 0, and from which it is about 0.
_FADE_FROM = 0.9
_QUENCH_FROM = 0.97
_FIRST_ROUND_SHARE = 0.08
_FIRST_ROUND_MOVES_PER_FAILURE = 200
_MOVES_PER_PAIR = 100
_MOST_MOVES_PER_FAILURE = 7_000  # Beyond this, several rounds find more than one long one.
_NEARLY = 0.004  # A plan within this share of the best total is nearly the best.
_GROWTH = 1.05  # The factor by which the number of moves grows each round.
_REPEATABLE_CHAINS = 2


class _Cooling(NamedTuple):
    """The settings of one cooling, which ends when its moves or its seconds are used up."""

    starts: list[Ints]
    """The tour from which each chain starts."""
    hot: float
    """The first temperature, in the units of `_Schedule`."""
    moves: int
    began_seconds: float
    seconds: float


class Chains:
    """The annealing chains of the fast search, one for each thread.

    With an iteration limit, neither the clock nor the number of threads shapes the search.
    """

    def __init__(self, run: Run) -> None:
        settings = run.settings
        self._run = run
        self._shared = shared_data(run.problem)
        self._step_hours = _typical_step_hours(self._shared)
        hot, self._cold = _schedule_for(run.problem, self._shared.meshed)
        self._heats = itertools.cycle(hot)
        self._counted = settings.iterations is not None
        chains = _REPEATABLE_CHAINS if self._counted else settings.threads
        seeds = np.random.default_rng(settings.seed).integers(1 << 62, size=chains)
        self._states = [new_state(self._shared, seed) for seed in seeds]
        self._moves_left = (
            math.inf if settings.iterations is None else settings.iterations // chains
        )
        self._penalty = self._step_hours * (run.problem.outages.total_rate() or 1.0)
        self._last_plans = [(np.empty(0, np.int64), math.inf)] * chains
        self._rounds = 0
        self.missed: Counter[int] = Counter()
        """How often a round ended with a missing leg to each failure."""
        self.shortens_makespan = self._shared.outages is not run.problem.outages
        """Whether plans are likely to tie, so that even a proven one may be made to end sooner."""
        self.lent_threads = 0
        """How many of the run's threads are at other work just now."""

    @property
    def spent(self) -> bool:
        """Whether the moves or the time are used up."""
        return self._moves_left == 0 or self._run.should_stop()

    def round(self) -> bool:
        """Cool every chain once, and return whether that gave a better plan.

        An equal plan that ends sooner counts as better. The first round is short, and on a small
        problem later ones add quick restarts.
        """
        run, size = self._run, self._run.problem.size
        moves = _FIRST_ROUND_MOVES_PER_FAILURE * size
        share = _FIRST_ROUND_SHARE
        if self._rounds:
            each = min(_MOVES_PER_PAIR * size, _MOST_MOVES_PER_FAILURE)
            moves = int(each * size * _GROWTH**self._rounds)
            share = 1.0
        before, makespan = run.best_total, run.best_makespan
        self._cool_all(next(self._heats), moves, share)
        # Slow cooling favours wide valleys. On a small case, quick restarts find narrow ones.
        if self._rounds > 1 and size <= _RESTART_FAILURES:
            for hot in _RESTARTS:
                self._cool_all(hot, moves * _RESTART_SHARE, share)
        self._rounds += 1
        return run.best_total < before * (1 - TIE) or run.best_makespan < makespan * (1 - TIE)

    def _cool_all(self, hot: float, most_moves: float, share: float) -> None:
        """Cool every chain once, within `share` of the moves and the time that are left.

        Each starts at the temperature `hot`, and tries at most `most_moves`. If all end with a
        missing leg, the penalty for one is raised.
        """
        run = self._run
        moves = math.ceil(min(most_moves, share * self._moves_left))
        seconds = math.inf if self._counted else share * run.seconds_left
        cooling = _Cooling(self._starts(), hot, moves, run.elapsed_seconds, seconds)
        states = self._states[: len(self._states) - self.lent_threads]
        run.share_out(partial(self._cool, cooling), range(len(states)))
        self._moves_left -= moves
        self.missed.update(job for each in states for job in np.flatnonzero(each.stranded).tolist())
        if all(state.stranded.any() for state in states):
            self._penalty = min(4 * self._penalty, 1e250)

    def _starts(self) -> list[Ints]:
        """Return each chain's start: its last plan if that is nearly the best, or the best."""
        run = self._run
        best = _any_tour(run.problem) if run.best_tour is None else run.best_tour
        near = run.best_total * (1 + _NEARLY)
        return [tour if total < near else best for tour, total in self._last_plans]

    def _cool(self, cooling: _Cooling, chain: int) -> None:
        """Cool one chain, and offer its plans to the run."""
        run = self._run
        starts, hot, moves, began, seconds = cooling
        state, start = self._states[chain], starts[chain]
        tour = start.copy()
        best = start.copy()
        best_total = math.inf
        tried, progress = 0, 0.0
        while moves and progress < 1 and not run.should_stop():
            warm = progress < _QUENCH_FROM
            fading = min(1, (1 - progress) / (1 - _FADE_FROM))
            temperature = hot * (self._cold / hot) ** progress * fading if warm else 1e-9
            params = AnnealingParams(
                temperature * self._step_hours, (self._cold / hot) ** (1 / moves), self._penalty
            )
            until = math.ceil(_QUENCH_FROM * moves) if warm else moves
            done, total = walk(self._shared, state, tour, best, best_total, until - tried, params)
            if total < best_total:
                best_total = total
                run.offer(best)
            tried += max(1, done)
            progress = max(tried / moves, (run.elapsed_seconds - began) / max(seconds, 1e-9))
        run.offer(tour)  # It may tie with the best, and finish sooner.
        self._last_plans[chain] = tour, tour_cost(run.problem.routing, run.problem.outages, tour)


def _schedule_for(problem: Problem, meshed: bool) -> _Schedule:
    """Return the cooling schedule that suits the problem's mesh, crews, rests and size."""
    if meshed:
        return _MESHED
    if len(problem.crew_ids) > 1 or problem.routing.rest.any():
        return _RUGGED
    return _LONG if problem.size >= _LONG_FROM_FAILURES else _SMOOTH


def _typical_step_hours(shared: SharedData) -> float:
    """Return the unit of the temperatures: the mean hours of a short leg and half a repair.

    Outliers are capped, and the result is 1 if all those hours are 0.
    """
    routing = shared.routing
    legs = routing.travel[:, shared.near[:, :5].T, np.arange(len(routing.repair))]
    steps = np.minimum(legs, shared.detour_hours).mean(axis=(0, 1)) + routing.repair / 2
    return float(np.minimum(steps, np.quantile(steps, 0.9)).mean() or steps.mean() or 1.0)


def _any_tour(problem: Problem) -> Ints:
    """Return a start for when greedy finds none. It keeps the rules but may use missing legs."""
    routing = problem.routing
    crew_of = routing.allowed.argmax(axis=0)
    crew_of[routing.first] = -1
    firsts = np.split(routing.first, routing.first_start[1:-1])
    return tour_of([*first, *np.flatnonzero(crew_of == crew)] for crew, first in enumerate(firsts))

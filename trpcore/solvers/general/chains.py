"""Rounds of annealing on parallel chains, each round from the best plan.

A *chain* is one plan that is being annealed, with its own random numbers. A *round* cools every
chain from hot to cold, once for each figure (see `reduction`). `walk.walk` explains the *pull*.
"""

import itertools
import math
from collections import Counter
from functools import partial
from typing import NamedTuple

import numpy as np

from trpcore.model.result import TIE
from trpcore.solvers.general.routes import tour_in
from trpcore.solvers.general.walk import BEST, MISSING, new_walker, shared_data, walk
from trpcore.solvers.jit import Ints
from trpcore.solvers.run import Run

# Temperatures are in the best plan's damage per job. A hot round starts anew, a warm one polishes.
_HOT, _WARM, _COLD = 0.2, 0.025, 0.001
_HEATS = (_HOT, _HOT, _HOT, _WARM, _HOT, 3 * _WARM)
_LINGERING = 1.2  # Above 1, more of a round is spent hot, where the outline of the plan is settled.
# The shares of a cooling from which the pull, and then the temperature, is 0.
_PULL_UNTIL, _QUENCH_FROM = 0.8, 0.98
_STEPS = 40  # About how many temperatures a cooling passes through.
_LATER_FIGURE_SHARE = 0.1  # The share of a round for each strict figure but the first.
_FIRST_ROUND_SHARE = 0.04
_FIRST_ROUND_MOVES_PER_JOB = 200
_MOVES_PER_PAIR = 40
_MOST_MOVES_PER_JOB = 20_000
_GROWTH = 1.05  # The factor by which the number of moves grows each round.
_OFFER_EVERY_SECONDS = 0.5
_REPEATABLE_CHAINS = 2


class _Cooling(NamedTuple):
    """The settings of one cooling, which ends when its moves or its seconds are used up."""

    start: Ints | None
    """The tour from which every chain starts, or None to start with every job left out."""
    hot: float
    """The first temperature, as a multiple of `unit`, the best plan's damage per job."""
    unit: float
    moves: int
    began_seconds: float
    seconds: float


class GeneralChains:
    """The annealing chains of the general search, one for each thread.

    With an iteration limit, neither the clock nor the number of threads shapes the search.
    """

    shortens_makespan = False
    """Unlike `search.chains.Chains`, these never make a proven plan end sooner."""

    def __init__(self, run: Run) -> None:
        settings = run.settings
        self._run = run
        self._shared = shared_data(run.problem)
        self._counted = settings.iterations is not None
        chains = _REPEATABLE_CHAINS if self._counted else settings.threads
        self._randoms = np.random.default_rng(settings.seed).spawn(chains)
        self._moves_left = (
            math.inf if settings.iterations is None else settings.iterations // chains
        )
        self._heats = itertools.cycle(_HEATS)
        self._rounds = 0
        self._last_cost = 0.0
        self.missed: Counter[int] = Counter()
        """How often a round ended with no place for each required job."""
        self.lent_threads = 0
        """How many of the run's threads are at other work just now."""

    @property
    def spent(self) -> bool:
        """Whether the moves or the time are used up."""
        return self._moves_left == 0 or self._run.should_stop()

    def round(self) -> bool:
        """Cool every chain once, and return whether that gave a better plan.

        The first round is short.
        """
        run, size = self._run, self._run.problem.size
        moves_per_job = float(_FIRST_ROUND_MOVES_PER_JOB)
        share = _FIRST_ROUND_SHARE
        if self._rounds:
            moves_per_job = min(_MOVES_PER_PAIR * size, _MOST_MOVES_PER_JOB) * _GROWTH**self._rounds
            share = 1.0
        moves = math.ceil(min(moves_per_job * size, share * self._moves_left))
        seconds = math.inf if self._counted else share * run.seconds_left
        before, began = run.best_total, run.elapsed_seconds
        # A last round that is shorter than the others would hardly beat them from scratch.
        hurried = (self._moves_left if self._counted else seconds) < self._last_cost
        hot = _WARM if hurried else next(self._heats)
        figures = len(run.best_figures)
        for figure in range(figures):
            part = _LATER_FIGURE_SHARE if figure else 1 - _LATER_FIGURE_SHARE * (figures - 1)
            self._cool_all(figure, hot, math.ceil(part * moves), part * seconds)
        self._last_cost = moves if self._counted else run.elapsed_seconds - began
        self._moves_left -= moves
        self._rounds += 1
        return run.best_total < before * (1 - TIE)

    def _cool_all(self, figure: int, hot: float, moves: int, seconds: float) -> None:
        """Cool every chain once from the best plan, at temperatures scaled to one ranking figure.

        `figure` is its index. At those temperatures the figures that rank before it stay frozen.
        The other arguments are as in `_Cooling`. Each required job that a chain leaves out is
        counted in `self.missed`.
        """
        run = self._run
        unit = 0.0
        if run.best_tour is not None:
            unit = run.best_figures[figure] * run.problem.figure_weights[figure] / run.problem.size
        cooling = _Cooling(run.best_tour, hot, float(unit), moves, run.elapsed_seconds, seconds)
        chains = range(len(self._randoms) - self.lent_threads)
        for missing in run.share_out(partial(self._cool, cooling), chains) or ():
            self.missed.update(missing)

    def _cool(self, cooling: _Cooling, chain: int) -> list[int]:
        """Cool one chain, and return the required jobs that it left out.

        If it left out none, its last and best plans are offered to the run.
        """
        run = self._run
        start, hot, unit, moves, began, seconds = cooling
        walker = new_walker(run.problem, start)
        random = self._randoms[chain]
        pulls = hot == _HOT and not run.problem.strict and (chain + self._rounds) % 2 == 1
        tried = 0
        progress = 0.0
        # The `BEST` score at the last offer.
        offered = 0.0
        offered_seconds = began
        while moves and progress < 1 and not run.should_stop():
            cooled = (_COLD / hot) ** progress**_LINGERING if progress < _QUENCH_FROM else 0.0
            pull = max(0.0, 1 - progress / _PULL_UNTIL) if pulls else 0.0
            at_once = math.ceil(min(moves / _STEPS, moves - tried))
            if not self._counted:  # The clock may run out long before the moves.
                at_once = min(at_once, 100 + int(tried / max(progress, TIE) / _STEPS))
            tried += walk(self._shared, walker, random, at_once, unit * hot * cooled, pull)
            now = run.elapsed_seconds
            progress = max(tried / moves, (now - began) / max(seconds, TIE))
            due = not self._counted and now > offered_seconds + _OFFER_EVERY_SECONDS
            if due and walker.score[BEST] < offered:
                run.offer(tour_in(run.problem, walker.best_slots))
                offered = walker.score[BEST]
                offered_seconds = run.elapsed_seconds
        if walker.score[MISSING]:
            missing = np.isinf(walker.kept.finish) & ~run.problem.routing.optional
            return [int(job) for job in np.flatnonzero(missing)]
        for slots in (walker.best_slots, walker.kept.slot):  # They may tie but for rounding.
            run.offer(tour_in(run.problem, slots))
        return []

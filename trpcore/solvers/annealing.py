"""The paper's Algorithm 3: simulated annealing on swaps, from the greedy plan.

A *swap* exchanges two entries of a tour (see `problem`), and its *rise* is the damage that it adds.
"""

import math
from typing import Any

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.cost import cost_in, scratch_for, tour_cost
from trpcore.solvers.greedy import greedy
from trpcore.solvers.jit import Ints, kernel
from trpcore.solvers.problem import RoutingData
from trpcore.solvers.reduction import Outages
from trpcore.solvers.run import Run
from trpcore.solvers.solver import KERNEL_RULES, Option, Solver
from trpcore.solvers.trace import Plateau, Swap

# Work is counted in array entries read, not in seconds, so that a seed repeats on any machine.
_WORK_PER_SLICE = 2_000_000
_WORK_PER_TEMPERATURE = 20_000_000
_SAMPLED_SWAPS = 100
_STOP_SHARE = 0.005  # The default last temperature, as a share of the first.


class Annealer:
    """Anneals a run's best tour, any number of times, on one stream of random numbers."""

    def __init__(self, run: Run, trace_swaps: bool = False) -> None:
        self._run, self._trace_swaps = run, trace_swaps
        self._random = np.random.default_rng(run.settings.seed)
        iterations = run.settings.iterations
        self._moves_left = math.inf if iterations is None else iterations
        outages = run.problem.outages
        self._length = 0 if run.best_tour is None else len(run.best_tour)
        self._work_per_move = 4 * self._length + len(outages.failures) + outages.edges.size
        self._work_per_move += 10 * outages.cut_links.size
        self._work_per_move *= len(outages.periods) - 1

    @property
    def spent(self) -> bool:
        """Whether the time or the moves are used up, or there are no two jobs to swap."""
        return self._length < 2 or self._moves_left <= 0 or self._run.should_stop()

    def anneal(
        self,
        cooling: float = 0.9,
        temperature: float | None = None,
        stop_temperature: float | None = None,
        inner_stop: int | None = None,
        outer_stop: int = 3,
        moves_per_temperature: int | None = None,
    ) -> None:
        """Cool once from the run's best tour, and offer the better tours that turn up.

        A setting that is None is derived from the problem.

        Args:
            cooling: The factor by which the temperature falls at each step.
            temperature: The first temperature, in units of damage.
            stop_temperature: The temperature at which the cooling ends.
            inner_stop: How many refused swaps in a row end a temperature.
            outer_stop: How many temperatures in a row without an accepted swap end the cooling.
            moves_per_temperature: The most swaps to try at one temperature.
        """
        if self._run.best_tour is None or self.spent:
            return
        tour = self._run.best_tour.copy()
        swaps = self._length**2
        affordable = max(_SAMPLED_SWAPS, _WORK_PER_TEMPERATURE // self._work_per_move)
        moves = moves_per_temperature or min(10 * swaps, affordable)
        # With too few moves to try every swap, there would be no time to undo a hot start.
        temperature = temperature or self._typical_rise(tour) * min(1.0, moves / swaps)
        stop_temperature = stop_temperature or temperature * _STOP_SHARE
        frozen = 0
        while temperature > stop_temperature and frozen < outer_stop and not self.spent:
            moved = self._run_at_temperature(tour, temperature, moves, inner_stop or 2 * swaps)
            frozen = 0 if moved else frozen + 1
            temperature *= cooling

    def _draw_swaps(self, number: int) -> Ints:
        """Draw `number` pairs of different positions in the tour."""
        first = self._random.integers(self._length, size=number)
        second = (first + self._random.integers(1, self._length, size=number)) % self._length
        return np.column_stack([first, second])

    def _typical_rise(self, tour: Ints) -> float:
        """Return a low estimate of the damage that a swap on `tour` adds.

        It is a quantile of the rises of a random sample of swaps: the median for a short tour, and
        lower for a long one. If no valid swap in the sample adds damage, it is the best total
        divided by the tour's length.
        """
        problem = self._run.problem
        rises = []
        for a, b in self._draw_swaps(_SAMPLED_SWAPS):
            other = tour.copy()
            other[a], other[b] = tour[b], tour[a]
            rise = tour_cost(problem.routing, problem.outages, other) - self._run.best_total
            if 0 < rise < math.inf:
                rises.append(rise)
        rises = rises or [self._run.best_total / self._length]
        return float(np.quantile(rises, min(0.5, 5 / self._length)))

    def _run_at_temperature(
        self, tour: Ints, temperature: float, moves: int, inner_stop: int
    ) -> bool:
        """Try swaps on `tour`, in place, at one temperature, and return whether any was accepted.

        It ends after `moves` swaps, after `inner_stop` refusals in a row, or once `spent`. The best
        tours are offered to the run.
        """
        problem = self._run.problem
        refused = tried = accepted = uphill = 0
        per_slice = 1 if self._trace_swaps else 1 + _WORK_PER_SLICE // self._work_per_move
        while moves > 0 and refused < inner_stop and not self.spent:
            number = int(min(moves, per_slice, self._moves_left))
            # A rise is under such a draw with the paper's probability, exp(−rise / temperature).
            tolerated = self._random.exponential(temperature, number)
            patience = min(inner_stop, refused + number + 1)
            swaps = self._draw_swaps(number)
            before, best = tour.copy(), tour.copy()
            made, refused, taken, rises = _try_swaps(
                problem.routing, problem.outages, tour, best, swaps, tolerated, refused, patience
            )
            if self._trace_swaps and (trace := self._run.settings.trace):
                draw = math.exp(-tolerated[0] / temperature)
                trace(self._swap_event(before, swaps[0], temperature, draw, taken > 0))
            self._run.offer(best)
            moves -= made
            self._moves_left -= made
            tried += made
            accepted += taken
            uphill += rises
        if trace := self._run.settings.trace:
            trace(Plateau(temperature, tried, accepted, uphill, self._run.best_total))
        return accepted > 0

    def _swap_event(
        self, tour: Ints, swap: Ints, temperature: float, draw: float, taken: bool
    ) -> Swap:
        """Return the trace event for a swap that was tried on `tour`.

        `swap` holds the two positions. `draw` and `taken` are as in `Swap`.
        """
        problem = self._run.problem
        swapped = tour.copy()
        swapped[swap] = tour[swap[::-1]]
        total, after = (tour_cost(problem.routing, problem.outages, t) for t in (tour, swapped))
        names = tuple(problem.failure_ids[job] if job >= 0 else "" for job in tour)
        jobs = names[swap.min()], names[swap.max()]
        return Swap(names, jobs, total, after - total, temperature, draw, taken)


@kernel
def _try_swaps(
    routing: RoutingData,
    outages: Outages,
    tour: Ints,
    best: Ints,
    swaps: Ints,
    tolerated: Floats,
    refused: int,
    patience: int,
) -> tuple[int, int, int, int]:
    """Try swaps on `tour`, and copy the best tour seen to `best`.

    A swap is accepted if it adds no more damage than its entry of `tolerated`. The count of
    refusals in a row starts at `refused`, and ends the walk when it reaches `patience`.

    Returns the swaps tried, the refusals in a row, the swaps accepted, and how many of those added
    damage.
    """
    taken = rises = 0
    cost = least = tour_cost(routing, outages, tour)
    scratch = scratch_for(outages, tour)
    for move in range(len(swaps)):
        a, b = swaps[move, 0], swaps[move, 1]
        tour[a], tour[b] = tour[b], tour[a]
        changed = cost_in(scratch, routing, outages, tour)
        if changed < np.inf and changed - cost <= tolerated[move]:
            taken, rises = taken + 1, rises + (changed > cost)
            cost, refused = changed, 0
            if cost < least:
                least = cost
                for i in range(len(tour)):
                    best[i] = tour[i]
        else:
            tour[a], tour[b] = tour[b], tour[a]
            refused += 1
            if refused >= patience:
                return move + 1, refused, taken, rises
    return len(swaps), refused, taken, rises


def _search(run: Run, trace_swaps: int = 0, **options: Any) -> None:
    """Offer greedy's plan, and anneal it once. `options` are those of `Annealer.anneal`."""
    greedy(run)
    Annealer(run, bool(trace_swaps)).anneal(**options)


ANNEALING = Solver(
    "annealing",
    "Annealing",
    "Improves the greedy plan by random swaps. Takes any scenario, and proves nothing.",
    _search,
    rules=KERNEL_RULES,
    options=(
        Option("cooling", "λ", below=1),
        Option("temperature", "T"),
        Option("stop_temperature", "T_stop"),
        Option("inner_stop", "ω_in", whole=True),
        Option("outer_stop", "ω_ex", whole=True),
        Option("moves_per_temperature", "moves", whole=True),
        Option("trace_swaps", "traced", whole=True, below=2),
    ),
)

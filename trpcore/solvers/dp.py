"""The paper's Algorithm 2, over (set repaired, last repaired), without the hopeless states."""

import math
from typing import NamedTuple

import numpy as np

from trpcore.model import Scenario
from trpcore.model.geometry import Floats
from trpcore.solvers.annealing import ANNEALING, Annealer
from trpcore.solvers.bounds import quick_bound
from trpcore.solvers.cost import damage
from trpcore.solvers.dead_ends import dead_end
from trpcore.solvers.dp_table import Table, fill_table
from trpcore.solvers.greedy import start_from_greedy
from trpcore.solvers.jit import Floats32, Ints, kernel
from trpcore.solvers.memory import free_bytes
from trpcore.solvers.problem import Fieldwork, Problem
from trpcore.solvers.reduction import Outages
from trpcore.solvers.run import Run
from trpcore.solvers.solver import Solver, one_steady_crew

MOST_FAILURES = 30
_INSTANT_FAILURES = 22  # Above this, the table may outlast the time limit.
_BEAM_WIDTHS = (200, 5_000)
_SETS_PER_SLICE = 2_000
_BYTES_PER_STATE = 130  # Five columns, and their copies while a layer is joined and sorted.
_SPARE_BYTES = 200e6
_TIE = 1e-12


class _Layer(NamedTuple):
    """The states with the same number of repairs, in order of `mask`."""

    mask: Ints
    last: Ints
    parent: Ints
    cost: Floats
    promise: Floats
    """The cost so far plus the bound on what is to come."""

    def only(self, rows: Ints) -> "_Layer":
        mask, last, parent, cost, promise = self
        return _Layer(mask[rows], last[rows], parent[rows], cost[rows], promise[rows])


def dp(run: Run) -> None:
    """Prove the best order, or leave the best plan found and a bound."""
    missed = start_from_greedy(run)
    run.offer_bound(quick_bound(run.problem))
    if run.problem.size > _INSTANT_FAILURES:
        Annealer(run).anneal(cooling=0.8)
    table = None if run.proven or run.should_stop() else fill_table(run)
    # Narrow sweeps find the good plan that lets the full one drop nearly every state.
    if table and any(_sweep(run, table, width) for width in (*_BEAM_WIDTHS, math.inf)):
        if run.best_tour is None:
            raise dead_end(missed, proven=True)
        run.offer_bound(run.best_total)
    if run.best_tour is None:
        raise dead_end(missed, proven=False)


def _sweep(run: Run, table: Table, width: float) -> bool:
    """Look for a better plan, keeping `width` states a layer. True if none was left out."""
    problem, complete = run.problem, True
    waiting = np.array([problem.outages.total_rate() * problem.field.available[0]])
    nothing = np.zeros(1, dtype=np.int64)
    layer = _Layer(nothing, nothing + problem.size, nothing, waiting, waiting)
    trail = []
    for depth in range(problem.size):
        following = _next_layer(run, table, layer, depth)
        if following is None:
            return False
        layer = following
        if not len(layer.mask):
            return complete
        if complete:
            run.offer_bound(float(layer.promise.min()) * (1 - _TIE))
        if len(layer.mask) > width:
            kept = np.argpartition(layer.promise, int(width))[: int(width)]
            layer, complete = layer.only(kept), False
        layer = layer.only(np.argsort(layer.mask, kind="stable"))
        trail.append((layer.last.astype(np.int8), layer.parent))
    state, backwards = int(layer.cost.argmin()), []
    for last, parent in reversed(trail):
        backwards.append(last[state])
        state = parent[state]
    run.offer(np.array(backwards[::-1], dtype=np.int64))
    return complete


def _next_layer(run: Run, table: Table, layer: _Layer, depth: int) -> _Layer | None:
    """The states one repair on that may beat the best plan. None when out of time or memory."""
    field, outages = run.problem.field, run.problem.outages
    starts = np.flatnonzero(np.diff(layer.mask, prepend=-1, append=-1))
    slices = [
        starts[i : i + _SETS_PER_SLICE + 1] for i in range(0, len(starts) - 1, _SETS_PER_SLICE)
    ]
    jobs = field.first[depth : depth + 1].copy()
    jobs = jobs if len(jobs) else np.arange(run.problem.size)
    room = (free_bytes() - _SPARE_BYTES) / _BYTES_PER_STATE if len(slices) > 1 else math.inf
    to_beat = run.best_total * (1 - _TIE)
    sizes: list[int] = []

    def expand(sets: Ints) -> _Layer:
        most = (len(sets) - 1) * len(jobs)
        mask, last, parent = (np.empty(most, dtype=np.int64) for _ in range(3))
        found = _Layer(mask, last, parent, np.empty(most), np.empty(most))
        bound, size = (table.to_go, table.unit, table.slack), 0
        if sum(sizes) <= room:
            size = _expand(field, outages, bound, layer, sets, jobs, to_beat, found)
        sizes.append(size)
        return found.only(np.arange(size))

    pieces = run.share_out(expand, slices)
    if pieces is None or sum(sizes) > room:
        return None
    return _Layer(*map(np.concatenate, zip(*pieces, strict=True)))


@kernel
def _expand(
    field: Fieldwork,
    outages: Outages,
    bound: tuple[Floats32, float, float],
    layer: _Layer,
    sets: Ints,
    jobs: Ints,
    to_beat: float,
    found: _Layer,
) -> int:
    """Extend each set (the states `sets[i]:sets[i + 1]`) by each job. Gives the number found."""
    to_go, unit, slack = bound
    still_open, size = np.empty(len(field.repair)), 0
    for i in range(len(sets) - 1):
        mask = layer.mask[sets[i]]
        for job in range(len(still_open)):
            still_open[job] = 1 - (mask >> job & 1)
        rate = damage(outages, still_open)
        for job in jobs:
            if not still_open[job]:
                continue
            least, parent = np.inf, -1
            for state in range(sets[i], sets[i + 1]):
                hours = field.travel[0, layer.last[state], job] + field.repair[job]
                if hours < np.inf and layer.cost[state] + rate * hours < least:
                    least, parent = layer.cost[state] + rate * hours, state
            promise = least + max(0.0, to_go[mask | 1 << job] * unit - slack)
            if promise < to_beat:
                found.mask[size], found.last[size] = mask | 1 << job, job
                found.parent[size], found.cost[size], found.promise[size] = parent, least, promise
                size += 1
    return size


def dp_can_take(problem: Problem) -> bool:
    """The counterpart of dp's objection, for a solver that holds only the arrays."""
    field, size = problem.field, problem.size
    if len(problem.crew_ids) > 1 or size > MOST_FAILURES:
        return False
    if field.rest[0] or field.accessible.max() > field.available[0]:
        return False
    return size <= _INSTANT_FAILURES or _bytes_needed(size) <= free_bytes()


def _bytes_needed(failures: int) -> float:
    return (4 << failures) + _SPARE_BYTES


def _objection(scenario: Scenario) -> str | None:
    if objection := one_steady_crew(scenario, MOST_FAILURES):
        return objection
    size = len(scenario.failures)
    needed = _bytes_needed(size)
    if size > _INSTANT_FAILURES and needed > (free := free_bytes()):
        return (
            f"needs {needed / 1e9:.1f} GB of memory for {size} failures, "
            f"and {free / 1e9:.1f} GB is free"
        )
    return None


DP = Solver(
    "dp",
    "Dynamic programming",
    f"Proves the best order for one crew and up to {MOST_FAILURES} failures.",
    dp,
    _objection,
    builds_on=(ANNEALING,),
)

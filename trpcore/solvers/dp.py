"""The paper's Algorithm 2: dynamic programming over (set repaired, last repaired), with pruning.

`dp_table` bounds the damage still to come, and `dp_layers` extends the states that the bound does
not rule out. The strict objective takes a stage for each figure. Once the earlier figures are
proven, a better plan ties on them, so a weighted blend with the next figure still tells which
states cannot win.

A *layer* holds the states with the same number of repairs, and a *sweep* builds the layers from the
first repair to the last. A *beam* is a sweep that keeps only the states with the least bounds.
`reduction` defines figures.
"""

import contextlib
import math
from collections.abc import Callable
from typing import NamedTuple

import loky
import numpy as np
from numpy.typing import NDArray

from trpcore.damage.state import state_of
from trpcore.geo.geometry import Floats
from trpcore.model import Scenario
from trpcore.model.result import TIE
from trpcore.solvers import memory
from trpcore.solvers.bounds import quick_bound
from trpcore.solvers.dead_ends import dead_end
from trpcore.solvers.dp_layers import Layer, Pruning, expand, is_steady, set_starts
from trpcore.solvers.dp_table import BoundTable, fill_table, max_subscriber_switches
from trpcore.solvers.greedy import start_from_greedy
from trpcore.solvers.jit import Ints
from trpcore.solvers.problem import Problem
from trpcore.solvers.ranking import LAST_TIE, figures_of
from trpcore.solvers.reduction import Ranking
from trpcore.solvers.run import Run
from trpcore.solvers.search import prepared_chains
from trpcore.solvers.solver import Option, Solver, too_many_failures
from trpcore.solvers.trace import State

_RULES = frozenset({"strict", "shifts", "late_sites", "assignments", "progress", "subscribers"})
"""The rules under which the dynamic program's proof is known to hold."""
MAX_FAILURES = 30
_INSTANT_FAILURES = 22  # Above this, the table may outlast the time limit.
_BEAM_WIDTHS = (200, 5_000)
_BEAM_PAYS_FROM = 10  # A beam is tried if the widest layer is this many times as wide.
_SETS_PER_SLICE = 2_000
_BYTES_PER_STATE = 210  # Eight columns, and their copies while a layer is joined and sorted.
_STAGE_STEEPNESS = 100.0  # How many times as much each figure weighs as the next.
_TABLE_SECONDS_PER_SET = 1.8e-8
_SUBSCRIBER_SECONDS_PER_SET = 1e-6
_SWEEP_SECONDS_AT_20 = 0.05  # The time of the sweeps with 20 failures.
_SWEEP_GROWTH = 1.5  # The factor on that time for each further failure.
_SLOWER_WITH_WAITS = 8  # The factor on that time if the crew rests or waits.
_MOST_TIES = 5_000  # States a layer that are kept only because they may finish sooner.


class _Stage(NamedTuple):
    """The search for the best of the last figure in `ranking`; those before it are proven."""

    ranking: Ranking
    shares: Floats
    """How the figures are blended into the one cost that the table bounds."""
    table: BoundTable
    exhaustive: bool

    def to_beat(self, run: Run) -> float:
        """Return the blended cost that a state's bound must stay under."""
        if self.exhaustive:
            return math.inf
        best = self.shares * run.best_figures[: len(self.shares)]
        return float(best[:-1].sum() * (1 + 2 * TIE) + best[-1] * (1 - LAST_TIE))


def dp(run: Run, exhaustive: int = 0) -> None:
    """Prove the best order, or offer a plan and a bound if time or memory runs out.

    With `exhaustive`, no state is pruned, which shows the paper's whole table. Raises a
    `NoPlanError` if it ends without a plan.
    """
    missed: tuple[str, ...] = ()
    if run.best_tour is None:  # Else the caller has found a plan to beat.
        missed = start_from_greedy(run)
        if run.problem.size > _INSTANT_FAILURES:
            prepared_chains(run).round()
    figures = range(len(run.best_figures))
    proven = False
    with contextlib.suppress(MemoryError):
        proven = run.proven or all(_prove(run, i, bool(exhaustive)) for i in figures)
    if run.best_tour is None:
        raise dead_end(missed, proven)
    run.offer_bound(run.best_total if proven else quick_bound(run.problem))


def _prove(run: Run, figure: int, exhaustive: bool) -> bool:
    """Offer the best plan on the figures up to `figure`. Return False if time or memory ran out."""
    problem = run.problem
    best = run.best_figures[: figure + 1]
    if best[-1] == 0 or (figure and run.best_tour is None):
        return True
    ranking = problem.ranking.first(figure + 1)
    shares = np.ones(1)
    if figure:
        shares = _STAGE_STEEPNESS ** np.arange(figure, -1, -1) / np.where(best > 0, best, best[-1])
    with memory.Claim() as claim:
        fits = problem.size <= _INSTANT_FAILURES or claim.take(_table_bytes(problem.size))
        if not fits or run.should_stop():
            return False
        table = fill_table(run, ranking.blend(problem.outages, shares))
    if table is None:
        return False
    # Narrow sweeps find the good plan that lets the full one drop nearly every state.
    stage = _Stage(ranking, shares, table, exhaustive)
    widest = 0 if exhaustive else problem.size * math.comb(problem.size - 1, problem.size // 2)
    widths = [width for width in _BEAM_WIDTHS if width * _BEAM_PAYS_FROM < widest]
    return any(_sweep(run, stage, width) for width in (*widths, math.inf))


def _sweep(run: Run, stage: _Stage, width: float) -> bool:
    """Look for a better plan layer by layer, keeping at most `width` states in each.

    Plans and bounds are offered to the run. Returns True if the sweep finished and the width cut no
    state, which proves the best plan.
    """
    problem = run.problem
    complete = True
    trail = []
    layer = Layer.with_room(1, len(stage.shares))
    layer.last[0], layer.clock[0] = problem.size, problem.routing.available[0]
    layer.cost[0] = figures_of(problem.outages, stage.ranking, layer.clock.repeat(problem.size))
    for depth in range(problem.size):
        with memory.Claim() as claim:
            if trace := run.settings.trace:
                _trace_layer(
                    run, stage, _next_layer(run, stage, layer, depth, claim, math.inf), trace
                )
            to_beat = stage.to_beat(run)
            to_tie = to_beat
            if len(stage.shares) == len(run.best_figures):  # In the last stage, ties matter too.
                to_tie *= 1 + 3 * LAST_TIE
            following = _next_layer(run, stage, layer, depth, claim, to_tie)
            if following is None:
                return False
            layer = _with_few_ties(following, to_beat, run.best_makespan)
            if not len(layer.mask):
                return complete
            if complete and not problem.strict:
                run.offer_bound(float(layer.bound.min()) * (1 - LAST_TIE))
            if len(layer.mask) > width:
                kept = np.argpartition(layer.bound, int(width))[: int(width)]
                layer = layer.only(kept)
                complete = False
            layer = layer.only(np.argsort(layer.mask, kind="stable"))
        trail.append((layer.last.astype(np.int8), layer.parent))
    for state in range(len(layer.mask)):
        run.offer(_trace_back(trail, state))
    return complete


def _with_few_ties(layer: Layer, to_beat: float, makespan: float) -> Layer:
    """Return the states that can beat the best plan, and the earliest of those that can tie.

    A tying state is kept only if it may end before `makespan`.
    """
    wins = layer.bound < to_beat
    if wins.all():
        return layer
    ties = np.flatnonzero(~wins & (layer.clock < makespan))
    earliest = ties[np.argsort(layer.clock[ties], kind="stable")[:_MOST_TIES]]
    return layer.only(np.concatenate([np.flatnonzero(wins), earliest]))


def _trace_layer(
    run: Run, stage: _Stage, layer: Layer | None, trace: Callable[[State], None]
) -> None:
    """Pass each state of an unpruned layer to `trace`."""
    if layer is None:
        return
    ids = run.problem.failure_ids
    to_beat = stage.to_beat(run)
    for mask, last, _, _, cost, bound in zip(*layer, strict=True):
        repaired = tuple(name for job, name in enumerate(ids) if mask >> job & 1)
        trace(State(repaired, ids[last], float(cost @ stage.shares), float(bound), to_beat))


def _trace_back(trail: list[tuple[NDArray[np.int8], Ints]], state: int) -> Ints:
    """Return the order that leads to a state of the last layer, by following its parents.

    `trail` holds the `last` and `parent` columns of each layer, and `state` is a row of the last.
    """
    backwards = []
    for last, parent in reversed(trail):
        backwards.append(last[state])
        state = parent[state]
    return np.array(backwards[::-1], dtype=np.int64)


def _next_layer(
    run: Run, stage: _Stage, layer: Layer, depth: int, claim: memory.Claim, to_beat: float
) -> Layer | None:
    """Return the states with one more repair whose bound is under `to_beat`.

    The states of `layer` have `depth` repairs. If the work takes several slices, the new states'
    memory is added to `claim`. Returns None if time or memory runs out.
    """
    routing, outages, table = run.problem.routing, run.problem.outages, stage.table
    starts = set_starts(layer.mask)
    slices = [
        starts[i : i + _SETS_PER_SLICE + 1] for i in range(0, len(starts) - 1, _SETS_PER_SLICE)
    ]
    jobs = routing.first[depth : depth + 1].copy()
    if not len(jobs):  # The crew's first jobs are done, so any job may come next.
        jobs = np.arange(run.problem.size)
    pruning = Pruning(table.to_go, table.unit, table.slack, stage.shares, to_beat)
    steady = is_steady(routing)
    out_of_memory = False

    def extend(sets: Ints) -> Layer:
        nonlocal out_of_memory
        origins = len(sets) - 1 if steady else sets[-1] - sets[0]
        size = 0
        found = Layer.with_room(origins * len(jobs) + 1, len(stage.shares))
        if not out_of_memory:
            size = expand(routing, outages, stage.ranking, pruning, layer, sets, jobs, found)
            if len(slices) > 1 and not claim.take(size * _BYTES_PER_STATE):
                out_of_memory = True
        return found.only(np.arange(size))

    pieces = run.share_out(extend, slices)
    if pieces is None or out_of_memory:
        return None
    if len(pieces) == 1:
        return pieces[0]
    return Layer(*map(np.concatenate, zip(*pieces, strict=True)))


def dp_seconds(problem: Problem, threads: int) -> float:
    """Estimate how long a proof takes. The table doubles with each failure; sweeps grow slower.

    It is infinite if too many failures affect subscribers.
    """
    table = _TABLE_SECONDS_PER_SET * 2.0**problem.size
    sweeps = _SWEEP_SECONDS_AT_20 * _SWEEP_GROWTH ** (problem.size - 20)
    if problem.rules & {"shifts", "late_sites"}:
        sweeps *= _SLOWER_WITH_WAITS
    outages, ranking = problem.outages, problem.ranking
    subscriber_jobs = {
        int(job) for outage in outages.cut_links[:, 2] for job in outages.waits_for(outage)
    }
    if subscriber_jobs:
        if len(subscriber_jobs) > max_subscriber_switches(problem.size):
            return math.inf  # The table would prune too little.
        table += _SUBSCRIBER_SECONDS_PER_SET * 2.0 ** len(subscriber_jobs)
    stages = int(ranking.weight.any(axis=1).sum())
    if problem.strict and subscriber_jobs:
        stages += 1
    stages = max(1, stages)
    cores = min(threads, loky.cpu_count())
    return float(stages * (table + sweeps) / cores**0.7)  # Cores share the memory's bandwidth.


def dp_can_take(problem: Problem) -> bool:
    """Return whether the DP knows the problem's rules, and has the memory for its size."""
    size = problem.size
    if not problem.rules <= _RULES or size > MAX_FAILURES:
        return False
    return size <= _INSTANT_FAILURES or _bytes_needed(size) <= memory.free_bytes()


def _table_bytes(failures: int) -> int:
    return 4 << failures  # One float32 for each set of failures.


def _bytes_needed(failures: int) -> float:
    """Return the free memory that the DP needs to start: its bound table plus a reserve."""
    return _table_bytes(failures) + memory.SPARE_BYTES


def _objection(scenario: Scenario) -> str | None:
    """Return why the scenario is too large for the DP, or None if it fits."""
    if objection := too_many_failures(scenario, MAX_FAILURES):
        return objection
    size = len(state_of(scenario).unfinished)
    needed = _bytes_needed(size)
    if size > _INSTANT_FAILURES and needed > (free := memory.free_bytes()):
        return (
            f"needs {needed / 1e9:.1f} GB of memory for {size} failures, "
            f"and {free / 1e9:.1f} GB is free"
        )
    return None


DP = Solver(
    "dp",
    "DP",
    f"Dynamic programming. Proves the best order for one crew and up to {MAX_FAILURES} failures.",
    dp,
    _objection,
    options=(Option("exhaustive", "exhaustive", whole=True, below=2),),
    rules=_RULES,
)

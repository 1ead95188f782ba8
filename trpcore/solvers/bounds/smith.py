"""A quick lower bound that holds at any size, for any number of crews.

An outage ends no sooner than any weighted mean of its failures' repairs, which makes the damage at
least a weighted sum of finish hours. With every step at its shortest, Smith's rule minimises that
sum for one crew, and the bound of Eastman, Even and Isaacs carries it over to several. Every choice
of means gives a valid bound, so they are shifted, round by round, to the repairs that come last.

The problem is relaxed first: a failure that begins later or needs no repair never happens, every
road is open, no job waits for another or for supplies, and no penalty falls due later.

The failures that are left are *certain*. `problem` defines steps, and `reduction` outages, graphs
and parts.
"""

from typing import NamedTuple

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.jit import Bools, Ints
from trpcore.solvers.problem import Problem
from trpcore.solvers.reduction import Outages, offsets
from trpcore.solvers.subscribers import cut_off_by, part_hours

_RULES = frozenset(
    {"strict", "several_crews", "shifts", "late_sites", "assignments", "progress", "subscribers"}
    | {"later_failures", "optional_jobs", "precedence", "supplies", "reopening_roads", "penalties"}
    | {"overtime"}
)
"""The rules under which this bound is known to hold."""
_MAX_ROUNDS = 40
_MAX_WORK = 4_000_000  # Rounds times the waits of all outages.
_MAX_WAITS = 1_000_000  # The most pairs of a part and a failure that cuts it off.
_MAX_CUTTING = 2_000_000  # Failures times cut links.
_FIRST_SHIFT = 3.0  # The step size of the first round. Later steps are smaller.
_ROUNDING = 1e-9


class _Waits(NamedTuple):
    """Outage o lasts at least until `failures[start[o]:start[o + 1]]` are repaired."""

    start: Ints
    failures: Ints
    weight: Floats


def quick_bound(problem: Problem) -> float:
    """Return damage that no plan avoids. Under a rule that the bound does not know, it is 0."""
    outages = _without_later_penalties(problem.outages)
    crews = len(problem.crew_ids)
    certain = (outages.since == 0) & (outages.until == np.inf)
    hours = np.where(certain, problem.shortest_steps, 0.0)
    if not problem.rules <= _RULES or not np.isfinite(hours).all():
        return 0.0
    isolating = _isolating_failures(outages, certain)
    start, failures, weight = _certain_waits(outages, isolating, certain)
    # For each entry of `failures`: the outage that waits for it, and its share in that one's mean.
    owner = np.repeat(np.arange(len(weight)), np.diff(start))
    shares = np.ones(len(failures))
    best = 0.0
    for turn in range(int(np.clip(_MAX_WORK / (1 + len(failures)), 1, _MAX_ROUNDS))):
        shares /= np.bincount(owner, shares)[owner]
        job_weight = np.bincount(failures, shares * weight[owner], problem.size).astype(float)
        finish = _smith_finish_hours(hours, job_weight, crews)
        best = max(best, job_weight @ finish, job_weight @ hours)
        last = np.maximum.reduceat(finish[failures], start[:-1])[owner]
        lateness = finish[failures] / np.where(last > 0, last, 1)
        shares *= np.exp(_FIRST_SHIFT / np.sqrt(1 + turn) * (lateness - 1))
    best += _soonest_service(outages, hours, isolating)
    rate = outages.total_rate() if certain.all() else weight.sum()
    return float(best + rate * _lead_hours(problem)) * (1 - _ROUNDING)


def _without_later_penalties(outages: Outages) -> Outages:
    """Return the outages with no weight on the penalties that have yet to fall due."""
    weight = np.where(outages.due > 0, 0.0, outages.weight)
    graph_weight = np.where(outages.graph_due > 0, 0.0, outages.graph_weight)
    return outages.with_weights(weight, graph_weight, outages.subscriber_weight)


def _smith_finish_hours(hours: Floats, weight: Floats, crews: int) -> Floats:
    """Return finish hours whose weighted sum no schedule of the crews can undercut.

    `hours` and `weight` hold each job's duration and damage per hour.
    """
    with np.errstate(over="ignore"):  # A tiny weight only sends its job to the back.
        ratio = np.divide(hours, weight, out=np.full_like(hours, np.inf), where=weight > 0)
    order = np.argsort(ratio)
    alone = np.empty_like(hours)
    alone[order] = np.cumsum(hours[order])
    return alone / crews + hours * (crews - 1) / (2 * crews)


def _lead_hours(problem: Problem) -> float:
    """Return a delay that applies to the first repair of every crew.

    It is the least, over the crews and the jobs that they may do, of the crew's starting hour plus
    the hours by which its leg to the job exceeds the shortest leg there. It is 0 if no crew has
    such a leg.
    """
    routing = problem.routing
    from_depots = problem.open_travel[routing.mode, problem.size + np.arange(len(routing.mode))]
    detours = from_depots - np.nan_to_num(problem.shortest_legs)
    lead = float((routing.available[:, None] + detours).min(where=routing.allowed, initial=np.inf))
    return lead if lead < np.inf else 0.0


def _certain_waits(outages: Outages, isolating: list[list[int]], certain: Bools) -> _Waits:
    """Return the `certain` failures that each outage, graph and part must wait for.

    A graph or part waits for the failures that disconnect it by themselves, which `isolating` lists
    for each part. Whatever waits for no certain failure is left out.
    """
    waits = [frozenset(outages.waits_for(o).tolist()) for o in range(len(outages.weight))]
    needs = [sorted(_isolating(outages.edges_of(g), waits)) for g in range(len(outages.parts))]
    needs += isolating
    people = outages.subscriber_weight * outages.subscribers
    weight = np.concatenate([outages.weight, outages.graph_weight, people])
    more = np.array([job for jobs in needs for job in jobs], dtype=np.int64)
    failures = np.concatenate([outages.failures, more])
    owner = np.repeat(np.arange(len(weight)), [*map(len, waits), *map(len, needs)])
    sizes = np.bincount(owner[certain[failures]], minlength=len(weight))
    return _Waits(offsets(sizes[sizes > 0]), failures[certain[failures]], weight[sizes > 0])


def _isolating_failures(outages: Outages, certain: Bools) -> list[list[int]]:
    """Return, for each part with subscribers, failures that cut it off by themselves.

    In a large problem the lists are cut short, which only weakens the bound.
    """
    needs: list[list[int]] = [[] for _ in outages.subscribers]
    room = np.where(outages.subscribers > 0, _MAX_WAITS // len(needs), 0)
    affordable = _MAX_CUTTING // len(outages.cut_links) if len(outages.cut_links) else 0
    for job in np.flatnonzero(certain)[:affordable].tolist():
        parts = np.flatnonzero(cut_off_by(outages, job) * room)
        room[parts] -= 1
        for part in parts.tolist():
            needs[part].append(job)
    return needs


def _soonest_service(outages: Outages, hours: Floats, isolating: list[list[int]]) -> float:
    """Return a bound on the damage of the parts that no single failure cuts off.

    It takes every job to be some crew's first, and to end at its entry of `hours`. `isolating` is
    the result of `_isolating_failures`.
    """
    if not len(outages.cut_links):
        return 0.0
    back = np.maximum.reduceat(hours[outages.failures], outages.start[:-1])
    waits = outages.subscribers * part_hours(outages.cut_links, len(isolating), back)
    return outages.subscriber_weight * float(waits[[not jobs for jobs in isolating]].sum())


def _isolating(edges: Ints, waits: list[frozenset[int]]) -> set[int]:
    """Return the failures that each take down all the edges at some part of a VN's graph.

    Any one of them disconnects the graph. `waits` holds the failures of each outage.
    """
    common: dict[int, frozenset[int]] = {}
    for a, b, outage in edges.tolist():
        for part in (a, b):
            common[part] = common.get(part, waits[outage]) & waits[outage]
    return set[int]().union(*common.values())

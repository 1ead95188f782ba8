"""Explains why a scenario has no plan, in messages that name the sites at fault.

A *site* is a failure's id. `problem` defines legs, places and first jobs, and `demands` pools.
"""

from collections.abc import Collection, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from trpcore.model import NoPlanError, Scenario
from trpcore.model.words import count, listing
from trpcore.solvers.demands import equipped_crews, pools_of, required_jobs, waiting_jobs
from trpcore.solvers.jit import Bools
from trpcore.solvers.problem import Problem, RoutingData

_ADD_LEGS = "Add travel times for the missing legs, or a crew that can get there."
_CARRY_MORE = "Let a crew carry more."


def check_possible(problem: Problem) -> None:
    """Raise a proven `NoPlanError` for the obstacles that show without a search."""
    for jobs, why in _obstacles(problem):
        if sites := _names(problem, jobs):
            reason = why.replace("{sites}", listing(sites))
            raise NoPlanError(f"No plan exists: {reason}", sites, proven=True)


def out_of_reach(scenario: Scenario) -> list[str]:
    """Return the unfinished jobs that no plan can include.

    No crew that may do such a job has a way there or the supplies, or it must follow another such
    job. The optional ones among them do not prevent a plan.

    Args:
        scenario: The scenario to check.

    Returns:
        The ids of those failures, in the scenario's order.
    """
    problem = Problem.of(scenario)
    return _names(problem, ~_reachable(problem))


def dead_end(sites: Sequence[str], proven: bool, rules: Collection[str] = ()) -> NoPlanError:
    """Return the error for a search that kept missing `sites`; `proven` if it tried every order.

    The advice depends on the problem's `rules`.
    """
    missed = f"comes to a dead end, most often before {listing(sites)}"
    advice = _ADD_LEGS
    if "supplies" in rules:
        advice = "Let the crews carry more, or add travel times for any missing legs."
    if proven:
        return NoPlanError(f"No plan exists: every order {missed}. {advice}", sites, True)
    message = f"No plan was found, though one may exist: each order tried {missed}. {advice}"
    return NoPlanError(message, sites, False)


def _obstacles(problem: Problem) -> Iterator[tuple[Bools, str]]:
    """Yield, for each kind of obstacle, a mask of the jobs that meet it and the words for it.

    The mask may select no job. The caller puts their ids in place of "{sites}".
    """
    routing = problem.routing
    crews = len(problem.crew_ids)
    required = required_jobs(routing)
    yield (
        required & ~routing.allowed.any(axis=0),
        "no crew may repair {sites}. Give a crew the skills that are required.",
    )
    yield (
        required & ~equipped_crews(routing).any(axis=0),
        f"no crew that may repair {{sites}} carries the supplies. {_CARRY_MORE}",
    )
    pools = pools_of(routing)
    for pool, item in np.argwhere(pools.spare < 0):
        yield (
            pools.jobs[pool] & (routing.uses[:, item] > 0),
            f"the crews that may repair {{sites}} carry too few supplies for all. {_CARRY_MORE}",
        )
    lost = required & ~_reachable(problem)
    yield (
        lost & ~_held_up(routing, lost),
        f"no crew that may repair {{sites}} has a way there. {_ADD_LEGS}",
    )
    yield (
        _deadlocked(routing),
        "crews would wait for ever at {sites}, which they must do first. "
        "Put the jobs that are waited for earlier in a crew's first jobs.",
    )
    ends = required & ~problem.legs[: problem.size].any(axis=1)
    if ends.sum() > crews:
        routes = count(crews, "route")
        yield (
            ends,
            f"there is no way on from {{sites}}, and only {routes} can end there. {_ADD_LEGS}",
        )


def _names(problem: Problem, chosen: ArrayLike) -> list[str]:
    """Return the ids of the jobs that a boolean mask selects."""
    return [problem.failure_ids[job] for job in np.flatnonzero(chosen)]


def _held_up(routing: RoutingData, undone: Bools) -> Bools:
    """Return a mask of the jobs that have a predecessor among the `undone`."""
    held = np.zeros(len(undone), dtype=bool)
    held[waiting_jobs(routing)[undone[routing.after]]] = True
    return held


def _reachable(problem: Problem) -> Bools:
    """Return a mask of the jobs that some crew can get to and do.

    A crew may wait for a road to reopen, and go by way of any job that can be done.
    """
    routing = problem.routing
    possible = equipped_crews(routing).any(axis=0)
    reached, has_way = np.zeros((2, problem.size), dtype=bool)
    frontier = np.arange(problem.size, len(problem.legs))
    while len(frontier) and not reached.all():
        if not has_way.all():
            has_way |= problem.legs[frontier].any(axis=0)
        frontier = np.flatnonzero(has_way & possible & ~reached & ~_held_up(routing, ~reached))
        reached[frontier] = True
    return reached


def _deadlocked(routing: RoutingData) -> Bools:
    """Return a mask of the first jobs at which their crews would wait for ever."""
    undone = np.ones(len(routing.repair), dtype=bool)
    stuck = np.zeros(len(routing.repair), bool)
    # Each crew's position in `routing.first`.
    turn = routing.first_start[:-1].copy()
    end = routing.first_start[1:]
    while len(routing.after) and (turn < end).any():
        committed = turn < end  # These crews have first jobs left, and may do nothing else.
        ready = undone & ~_held_up(routing, undone)
        next_jobs = routing.first[turn[committed]]
        doable = ready & routing.allowed[~committed].any(axis=0)
        doable[next_jobs] = ready[next_jobs]
        if not doable.any():
            stuck[next_jobs] = True
            break
        undone &= ~doable
        turn[committed] += doable[next_jobs]
    return stuck

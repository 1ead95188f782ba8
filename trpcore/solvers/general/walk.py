"""The annealing loop: change the plan, time it, recount the damage, and keep it or go back.

`routes` defines slots and timed jobs, `recount` the ledger, and `reduction` outages. A *slice* is
the work between two checks of the time limit.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from trpcore.geo.geometry import Floats
from trpcore.solvers.cost import fill_finish_hours, forget_hours, time_crews
from trpcore.solvers.general.moves import Choices, choices_of, make_move
from trpcore.solvers.general.recount import (
    Dependents,
    Ledger,
    dependents_of,
    end_hour,
    move_end,
    new_ledger,
)
from trpcore.solvers.general.routes import Routes, copy_jobs, routes_of
from trpcore.solvers.jit import Ints, inner, kernel
from trpcore.solvers.lists import Lists
from trpcore.solvers.problem import Problem, RoutingData
from trpcore.solvers.reduction import FOR_EVER, Outages

NOW, BEST, MISSING = range(3)
"""The entries of `Walker.score`."""

_TIE_SHARE = 1e-9
_GIVING_UP = 0.02  # The chance of taking a required job out again, while others have no place.
_WORK_PER_SLICE = 100_000  # Jobs that are timed anew: some hundredths of a second.


class SharedData(NamedTuple):
    """The problem's arrays and indexes, which all chains read and none changes."""

    routing: RoutingData
    followers: Lists
    outages: Outages
    dependents: Dependents
    choices: Choices
    shares: Floats
    """Each job's part of the outages' weights, if each is split evenly among its failures."""
    hour_price: float
    """A tiny price on each job's finish hour, which settles ties: no delay and no idle job."""


class Walker(NamedTuple):
    """One chain's plan. `trial` equals `kept` between moves."""

    kept: Routes
    trial: Routes
    ledger: Ledger
    best_slots: Ints
    """`Routes.slot` of the best plan so far."""
    score: Floats
    """`NOW` and `BEST` are the damage of the kept and the best plan, less that of the first.
    `MISSING` is the number of required jobs that are left out.
    """
    spare: Ints


def shared_data(problem: Problem) -> SharedData:
    """Return what all chains of the general search share for a problem."""
    outages = problem.outages
    sizes = np.diff(problem.outages.start)
    weights = np.concatenate([outages.weight, outages.graph_weight, [outages.subscriber_weight]])
    shares = np.zeros(problem.size)
    np.add.at(shares, outages.failures, np.repeat(outages.weight / sizes, sizes))
    return SharedData(
        routing=problem.routing,
        followers=problem.followers,
        outages=outages,
        dependents=dependents_of(outages),
        choices=choices_of(problem),
        shares=np.where(outages.until == FOR_EVER, 0.0, shares),
        hour_price=_TIE_SHARE * float(weights[weights > 0].min(initial=1.0)),
    )


def new_walker(problem: Problem, tour: Ints | None) -> Walker:
    """Return a walker at `tour`, which must be valid, or with every job left out if it is None."""
    finish = np.full(problem.size, np.inf)
    if tour is None:
        tour = problem.tour_of([] for _ in problem.crew_ids)
    else:
        fill_finish_hours(problem.routing, tour, finish)
    kept, trial = routes_of(problem, tour, finish), routes_of(problem, tour, finish)
    missing = np.sum(np.isinf(finish) & ~problem.routing.optional)
    ledger = new_ledger(problem.outages, finish)
    spare = np.empty(problem.size, np.int64)
    return Walker(kept, trial, ledger, kept.slot.copy(), np.array([0.0, 0.0, missing]), spare)


@kernel
def walk(
    shared: SharedData,
    walker: Walker,
    random: Generator,
    moves: int,
    temperature: float,
    pull: float,
) -> int:
    """Try up to `moves` moves on `walker`, and return how many fitted into this slice of work.

    An outage that waits for many failures rewards only the last repair. So a move is judged as if
    each job's hours also cost `pull` times its share, which draws all of them forward together.
    While required jobs are left out, only their number counts. `temperature` is in units of damage.
    """
    routing, kept, trial, score = shared.routing, walker.kept, walker.trial, walker.score
    spans, finish, spare, work = trial.spans, trial.finish, walker.spare, 0
    for move in range(moves):
        if work > _WORK_PER_SLICE:
            return move
        if not make_move(routing, shared.choices, trial, random, spare):
            continue
        count = forget_hours(
            shared.followers, trial.jobs, spans, trial.route, trial.slot, finish, spare
        )
        changed, building, work = spare[:count], score[MISSING] > 0, work + count
        keep = time_crews(routing, trial.jobs, spans[:-1], finish)
        missing = _more_missing(routing, kept, trial, changed) if keep else 0
        if keep and building:
            keep = missing <= 0 or random.random() < _GIVING_UP**missing
            score[MISSING] += keep * missing
        elif keep:
            tolerated = -temperature * np.log(1 - random.random())
            keep = not missing and _recount(shared, walker, changed, tolerated, pull)
        # An accepted trial is copied to the kept plan, and a rejected one is overwritten by it.
        copy_jobs(trial if keep else kept, kept if keep else trial, changed)
        for job in changed:
            walker.ledger.ends[job] = end_hour(shared.outages, job, kept.finish[job])
        if keep and (building or score[NOW] < score[BEST]):
            score[BEST] = score[NOW]
            for job in range(len(finish)):
                walker.best_slots[job] = kept.slot[job]
    return moves


@inner
def _more_missing(routing: RoutingData, kept: Routes, trial: Routes, changed: Ints) -> int:
    """Return how many more required jobs the trial plan leaves out than the kept one."""
    more = 0
    for job in changed:
        if not routing.optional[job]:
            more += int(trial.finish[job] == np.inf) - int(kept.finish[job] == np.inf)
    return more


@inner
def _recount(
    shared: SharedData, walker: Walker, changed: Ints, tolerated: float, pull: float
) -> bool:
    """Return whether the trial plan's rise in damage is tolerated, and if so add it to the score.

    The gains come first. From there on the damage only rises, so a bad move is dropped early.
    `changed` lists the jobs that were timed anew, and `pull` is as in `walk`. The ledger's `ends`
    may change even if the plan is refused, so the caller must reset them.
    """
    outages, ledger, rise = shared.outages, walker.ledger, 0.0
    for job in changed:
        before, after = walker.kept.finish[job], walker.trial.finish[job]
        later_by = (after if after < np.inf else -1.0) - (before if before < np.inf else -1.0)
        rise += shared.hour_price * later_by
        tolerated -= pull * shared.shares[job] * (end_hour(outages, job, after) - ledger.ends[job])
    for losses in range(2):
        for job in changed:
            hour = end_hour(outages, job, walker.trial.finish[job])
            # The first pass takes the jobs that end sooner, and the second those that end later.
            if hour > ledger.ends[job] if losses else hour < ledger.ends[job]:
                if losses and rise > tolerated:
                    return False
                rise += move_end(outages, shared.dependents, ledger, job, hour)
    if rise <= tolerated:
        walker.score[NOW] += rise
    return rise <= tolerated

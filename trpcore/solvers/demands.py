"""What every plan has to do: the jobs that it cannot leave out, and the supplies that they use.

A *pool* is a group of crews whose supplies, added up, must cover the jobs that only they can do. K
and C are the numbers of failures and crews, as in `problem`.
"""

from typing import NamedTuple

import numpy as np

from trpcore.solvers.jit import Bools, Ints, inner
from trpcore.solvers.problem import RoutingData


class Pools(NamedTuple):
    """Groups of crews, each with the required jobs whose supplies nobody else can bring."""

    crews: Bools
    """[pool, C]: whether a crew belongs to the pool."""
    jobs: Bools
    """[pool, K]: whether only the pool's crews can supply a job."""
    spare: Ints
    """[pool, item]: what the crews carry beyond what those jobs use."""


def waiting_jobs(routing: RoutingData) -> Ints:
    """Return, for each entry of `routing.after`, the job that waits for it."""
    return np.repeat(np.arange(len(routing.repair)), np.diff(routing.after_start))


def required_jobs(routing: RoutingData) -> Bools:
    """Return a mask of the jobs that are not optional, and of all their predecessors."""
    required = ~routing.optional
    waiting = waiting_jobs(routing)
    while True:
        predecessors = routing.after[required[waiting]]
        if required[predecessors].all():
            return required
        required[predecessors] = True


def equipped_crews(routing: RoutingData) -> Bools:
    """Return [C, K]: whether a crew may do a job, and carries what it uses."""
    equipped = routing.allowed.copy()
    for stock, uses in zip(routing.stock.T, routing.uses.T, strict=True):
        equipped &= stock[:, None] >= uses
    return equipped


def pools_of(routing: RoutingData) -> Pools:
    """Return the pools for the required jobs that use supplies.

    The crews that are equipped for such a job form a pool, and all of those crews form one more.
    """
    using = np.flatnonzero(required_jobs(routing) & routing.uses.any(axis=1))
    able = equipped_crews(routing)[:, using].T
    crews = np.unique(np.vstack([able, able.any(axis=0)]), axis=0)
    jobs = np.zeros((len(crews), len(routing.repair)), dtype=bool)
    # A job belongs to a pool if no crew outside the pool is able to do it.
    jobs[:, using] = ~(~crews @ able.T)
    spare = crews @ routing.stock - jobs @ routing.uses
    return Pools(crews, jobs, spare.astype(np.int64))


@inner
def has_supplies(routing: RoutingData, stock: Ints, crew: int, job: int) -> bool:
    """Return whether the crew's row of `stock` covers all that the job uses."""
    enough = True
    for item in range(stock.shape[1]):
        enough &= stock[crew, item] >= routing.uses[job, item]
    return enough

"""Converts between the clock and a crew's working hours, which stand still while it rests.

In working hours a route has no rests, so its steps simply add up.

A *rota* is a crew's pattern of work and rest, and a *step* is a leg and the repair after it.
"""

from collections import defaultdict

import numpy as np

from trpcore.damage.shifts import SHIFT_SLACK_HOURS
from trpcore.geo.geometry import Floats
from trpcore.solvers.jit import inner
from trpcore.solvers.problem import RoutingData

Rota = tuple[float, float, float]
"""The hour from which working hours are counted, and the hours of work and of rest."""


def rota_of(routing: RoutingData, crew: int) -> Rota:
    """Return a crew's shift pattern, which is equal for crews whose shifts coincide."""
    work, rest = float(routing.work[crew]), float(routing.rest[crew])
    origin = float(routing.shift_start[crew]) % (work + rest) if rest else 0.0
    return origin, work, rest


def like_crews(routing: RoutingData) -> list[list[int]]:
    """Return the crews, in groups that share their transport and their shifts."""
    groups = defaultdict(list)
    for crew, mode in enumerate(routing.mode):
        groups[mode, rota_of(routing, crew)].append(crew)
    return list(groups.values())


def worked_by(rota: Rota, clock: Floats) -> Floats:
    """Return the working hours that have passed at each hour of the clock."""
    origin, work, rest = rota
    if not rest:
        return clock
    shifts, into = np.divmod(clock - origin, work + rest)
    worked: Floats = shifts * work + np.minimum(into, work)
    return worked


@inner
def clock_at(rota: Rota, worked: float) -> float:
    """Return the first hour by which that many working hours have passed."""
    origin, work, rest = rota
    rests: float = np.ceil((worked - SHIFT_SLACK_HOURS) / work) - 1
    return origin + worked + rest * rests

"""One step of the DP: from the states with some number of repairs to those with one more.

A state is a set of repaired failures and the last of them. Without rests or late sites only its
cheapest order matters. With them, so does every dearer one that is done sufficiently sooner.

A *late site* is one that is not accessible yet. The crew is *steady* if it never rests or waits.
`reduction` defines figures and rates, and `dp` says why figures are blended into one cost.
"""

from typing import NamedTuple

import numpy as np

from trpcore.damage.shifts import SHIFT_SLACK_HOURS
from trpcore.geo.geometry import Floats
from trpcore.solvers.cost import finish_hour
from trpcore.solvers.jit import Floats32, Ints, inner, kernel
from trpcore.solvers.problem import RoutingData
from trpcore.solvers.ranking import beats, figures_of
from trpcore.solvers.reduction import Outages, Ranking


class Layer(NamedTuple):
    """The states with the same number of repairs, in order of `mask`."""

    mask: Ints
    """The set of repaired failures, as bits."""
    last: Ints
    """The failure that was repaired last, or the crew's start before any repair."""
    parent: Ints
    """The row of the layer before, from which the state was reached."""
    clock: Floats
    """The hour at which the last repair ends."""
    cost: Floats
    """[state, figure]: the damage so far."""
    bound: Floats
    """The blended cost so far plus the bound on what is to come."""

    @classmethod
    def with_room(cls, states: int, figures: int) -> "Layer":
        """Return a layer of zeros with this many rows."""
        mask, last, parent = np.zeros((3, states), dtype=np.int64)
        clock, bound = np.zeros((2, states))
        return cls(mask, last, parent, clock, np.zeros((states, figures)), bound)

    def only(self, rows: Ints) -> "Layer":
        """Return a layer of these rows, in this order."""
        return Layer._make(column.take(rows, 0) for column in self)


class Pruning(NamedTuple):
    """The fields of a `BoundTable`, how figures are blended for it, and the cost to beat."""

    to_go: Floats32
    unit: float
    slack: float
    shares: Floats
    to_beat: float


@kernel
def is_steady(routing: RoutingData) -> bool:
    """Return whether the crew never rests or waits, so that no step depends on its hour."""
    return bool(routing.rest[0] == 0 and routing.accessible.max() <= routing.available[0])


@kernel
def set_starts(masks: Ints) -> Ints:
    """Return the index at which each run of equal masks starts, followed by `len(masks)`.

    For example, [3, 3, 5] gives [0, 2, 3].
    """
    starts = np.empty(len(masks) + 1, np.int64)
    size = 0
    for state in range(len(masks) + 1):
        if state == 0 or state == len(masks) or masks[state] != masks[state - 1]:
            starts[size] = state
            size += 1
    return starts[:size].copy()


@kernel
def expand(
    routing: RoutingData,
    outages: Outages,
    ranking: Ranking,
    pruning: Pruning,
    layer: Layer,
    sets: Ints,
    jobs: Ints,
    found: Layer,
) -> int:
    """Extend each set of repairs by each of `jobs`, and write the new states to `found`.

    Set i is the states `sets[i]:sets[i + 1]` of `layer`. `found` needs a row to spare. A state is
    left out if another dominates it, or if its bound is not under `pruning.to_beat`. Returns the
    number of states written.
    """
    still_open, size, steady = np.empty(len(routing.repair)), 0, is_steady(routing)
    waited = np.empty(len(pruning.shares))
    for i in range(len(sets) - 1):
        mask = layer.mask[sets[i]]
        for job in range(len(still_open)):
            still_open[job] = 1 - (mask >> job & 1)
        rates = figures_of(outages, ranking, still_open)
        rate = _blend(pruning.shares, rates)
        for job in jobs:
            if not still_open[job]:
                continue
            first = size
            to_go = max(0.0, pruning.to_go[mask | 1 << job] * pruning.unit - pruning.slack)
            for state in range(sets[i], sets[i + 1]):
                leg_hours, clock = routing.travel[0, layer.last[state], job], layer.clock[state]
                if leg_hours == np.inf:
                    continue
                hours, to_come = leg_hours + routing.repair[job], to_go
                if steady:
                    clock += hours
                else:
                    clock = finish_hour(routing, 0, clock, leg_hours, job)
                    hours = clock - layer.clock[state]
                    to_come = _with_rests(routing, clock, to_go, rate)
                for figure in range(len(rates)):
                    found.cost[size, figure] = layer.cost[state, figure] + rates[figure] * hours
                found.bound[size] = _blend(pruning.shares, found.cost[size]) + to_come
                if found.bound[size] < pruning.to_beat:
                    found.mask[size], found.last[size] = mask | 1 << job, job
                    found.parent[size], found.clock[size] = state, clock
                    size = _admit(found, first, size, steady, rates, waited)
    return size


@inner
def _blend(shares: Floats, figures: Floats) -> float:
    """Return the sum of each figure times its share."""
    total = 0.0
    for figure in range(len(shares)):
        total += shares[figure] * figures[figure]
    return total


@inner
def _with_rests(routing: RoutingData, clock: float, to_go: float, rate: float) -> float:
    """Return the bound `to_go`, which counts working hours, raised for the crew's rests.

    Rests stretch time by (work + rest) ÷ work, less the lead that the shift at `clock` gives.
    `rate` is at least the damage per hour from `clock` on.
    """
    work, rest = routing.work[0], routing.rest[0]
    if rest == 0:
        return to_go
    into = (clock - routing.shift_start[0]) % (work + rest)
    lead = rest * (1 - into / work) if into <= work else into - work
    lead += 2 * len(routing.repair) * SHIFT_SLACK_HOURS * (1 + rest / work)
    return float(max(to_go, to_go * (1 + rest / work) - rate * lead))


@inner
def _admit(found: Layer, first: int, new: int, steady: bool, rates: Floats, waited: Floats) -> int:
    """Add row `new` to the rows from `first` on, and drop any that another dominates.

    These rows share their set and last repair. Returns the end of the rows that are left. The other
    arguments are those of `_dominates`.
    """
    for row in range(first, new):
        if _dominates(found, row, new, steady, rates, waited):
            return new
    end = first
    for row in range(first, new + 1):
        if row == new or not _dominates(found, new, row, steady, rates, waited):
            found.parent[end], found.clock[end] = found.parent[row], found.clock[row]
            found.bound[end] = found.bound[row]
            for figure in range(len(rates)):
                found.cost[end, figure] = found.cost[row, figure]
            end += 1
    return end


@inner
def _dominates(
    found: Layer, one: int, other: int, steady: bool, rates: Floats, waited: Floats
) -> bool:
    """Return whether state `one` is at least as good as `other`.

    Unless the crew is `steady`, it must end no later, and still be as good after waiting until the
    other's hour at `rates`, each figure's damage per hour. `waited` is scratch space.
    """
    ahead = found.clock[other] - found.clock[one]
    if steady:
        return beats(found.cost[one], found.cost[other], ahead >= 0)
    for figure in range(len(rates)):
        waited[figure] = found.cost[one, figure] + rates[figure] * ahead
    return bool(ahead >= 0 and beats(waited, found.cost[other], True))

"""The annealing loop: one slice of one chain.

A *slice* is the work between two checks of the time limit. It is measured in *effort*, a rough
count of operations. `moves` draws the moves, and `pricing` prices them.
"""

from typing import NamedTuple

import numpy as np

from trpcore.solvers.jit import Ints, inner
from trpcore.solvers.search.moves import NO_MOVE, TO_CREW, Move, draw, uniform
from trpcore.solvers.search.pricing import apply, estimate, forget, retime, review
from trpcore.solvers.search.state import ChainState, SharedData, load, store

_EFFORT_PER_SLICE = 10_000_000  # About a fiftieth of a second, whatever the moves cost.
_EFFORT_OF_A_DRAW = 100
_EFFORT_OF_SHIFTS = 100  # For a move of a crew that rests or waits.
_EFFORT_PER_PART = 30
_MIN_HEAT = 1e-9  # The least weight that scales the temperature, as a share of all weight.
# If the cut links form a ring, one move in this many skips the estimate.
_THOROUGH_WITH_SUBSCRIBERS = 8
_THOROUGH_IN_A_MESH = 3  # The same, if `SharedData.meshed` is set.


class AnnealingParams(NamedTuple):
    """The temperature at which a slice starts, how it falls, and the price of a missing leg."""

    temperature_hours: float
    """A move that delays all later jobs by this much is accepted with a chance of 1/e."""
    cooling: float
    """What each move multiplies the temperature by."""
    penalty: float
    """The price of a missing leg."""


@inner
def walk(
    shared: SharedData,
    state: ChainState,
    tour: Ints,
    best: Ints,
    to_beat: float,
    moves: int,
    params: AnnealingParams,
) -> tuple[int, float]:
    """Try up to `moves` moves from `tour`, and leave the last plan in it.

    A valid plan with less damage than `to_beat` is copied to `best`. Returns the moves tried, and
    the least of `to_beat` and those plans' damage. It stops early once the slice's effort is used
    up. `state` is overwritten.
    """
    total, stranded = load(shared, state, tour), state.stranded.sum()
    temperature, cooling, penalty = params
    # The estimate cannot see a VN take another way to reconnect, so some moves bypass it.
    thorough_every = max(2, len(tour)) if len(shared.outages.parts) else moves + 1
    has_ring = len(shared.outages.cut_links) >= len(shared.outages.subscribers)
    if has_ring:  # Most gains then come from serving a part by another way.
        thorough_every = min(thorough_every, _THOROUGH_WITH_SUBSCRIBERS)
    if shared.meshed:
        thorough_every = min(thorough_every, _THOROUGH_IN_A_MESH)
    least_weight = _MIN_HEAT * shared.terms.weight.sum()
    tried = effort = 0
    while tried < moves and effort < _EFFORT_PER_SLICE:
        tried, effort, temperature = tried + 1, effort + _EFFORT_OF_A_DRAW, temperature * cooling
        move = draw(shared, state)
        if move == NO_MOVE:
            continue
        effort += 0 if shared.steady[state.pieces[0, TO_CREW]] else _EFFORT_OF_SHIFTS
        weight = max(_weight_behind(state, move), least_weight)
        # `allowed` is the rise in damage that this move may cause. Pricing gives up above `enough`.
        allowed = -temperature * weight * np.log(uniform(state))
        enough = allowed if tried % thorough_every else np.inf
        if enough < np.inf and estimate(shared, state, move, penalty) > enough:
            continue
        change, more_stranded = retime(shared, state, move)
        leg_penalty, reviewed = penalty * more_stranded, 0
        if change + leg_penalty < enough:
            correction, reviewed = review(shared, state, enough - change - leg_penalty)
            change, effort = (
                change + correction,
                effort + _EFFORT_PER_PART * state.service.changed_parts.ends[1],
            )
        effort += 2 * len(tour) + _effort(shared, state, reviewed)
        if not change + leg_penalty < allowed:
            forget(state, reviewed)
            continue
        apply(shared, state, move, reviewed)
        total, stranded = total + change, stranded + more_stranded
        if total < to_beat and not stranded:
            to_beat = total
            store(state, best)
    store(state, tour)
    return tried, to_beat


@inner
def _weight_behind(state: ChainState, move: Move) -> float:
    """Return the weight of the jobs from the move's first slots on, as a mean of its two crews.

    Scaling the temperature by it lets the start of a route and its end freeze together.
    """
    weight = 0.0
    for side in range(2):
        crew = state.pieces[2 * side, TO_CREW]
        sums = state.weight_sum[crew]
        weight += sums[state.length[crew]] - sums[move[side] - 1]
    return weight / 2


@inner
def _effort(shared: SharedData, state: ChainState, reviewed: int) -> int:
    """Return the work of finding the critical failures of the reviewed terms."""
    effort = 0
    for i in range(reviewed):
        effort += shared.terms.effort[state.reviewed[i]]
    return effort

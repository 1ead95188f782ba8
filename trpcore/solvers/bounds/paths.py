"""Finds the route that collects the most prizes: a longest path over (failure, tick).

The route may visit a failure again, but never goes A → B → A. The search runs from the last tick
back, so the crews of a fleet share it whatever their depots.

A *label* holds the most that a route can collect from one failure and tick on. `fleets` defines
fleets and ticks, and `shares` bands and prizes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trpcore.geo.geometry import Floats
from trpcore.solvers.bounds.fleets import Fleet
from trpcore.solvers.jit import Ints, inner, kernel

BYTES_PER_LABEL = 24
_END = -1
_LEADERS = 3


class Prizes(NamedTuple):
    """What a repair earns, by the time at which it ends, and what it costs."""

    band_hours: float
    worth: Floats
    """[band, K]: the prize for a repair that ends as that band begins. The last row is 0."""
    price: Floats
    """What each visit costs."""


class Labels(NamedTuple):
    """The best ways on from each repair, indexed [tick, K] by when and which repair ends."""

    best: Floats
    """The most that a route collects from there on, with that repair's own prize."""
    following: NDArray[np.int32]
    """The failure that such a route visits next."""
    second: Floats
    """The most with another failure next, for a route that has just come from `following`."""
    second_following: NDArray[np.int32]
    leaders: Ints
    """[tick, 3]: the failures that give most after their shortest step."""
    leading: Floats
    """[tick, 3]: what each of the leaders gives."""

    @classmethod
    def of(cls, fleet: Fleet) -> "Labels":
        """Return empty labels for a fleet's grid."""
        rows = len(fleet.clock) + 1
        failures = len(fleet.step)
        best, second = np.zeros((2, rows, failures))
        following, second_following = np.zeros((2, rows, failures), np.int32)
        leaders, leading = np.zeros((rows, _LEADERS), np.int64), np.zeros((rows, _LEADERS))
        return cls(best, following, second, second_following, leaders, leading)


@kernel
def label(fleet: Fleet, prizes: Prizes, labels: Labels, start: int, end: int) -> None:
    """Fill in the labels of the ticks from `start` up to `end`. All later ones must be filled."""
    worth, price = prizes.worth, prizes.price
    for tick in range(end - 1, start - 1, -1):
        _find_leaders(fleet, labels, tick)
        band, late = _band_of(prizes, fleet.clock[tick])
        for job in range(len(price)):
            prize = (1 - late) * worth[band, job] + late * worth[band + 1, job] - price[job]
            if tick < fleet.earliest[job]:  # The crew waits.
                labels.best[tick, job] = labels.best[tick + 1, job]
                labels.second[tick, job] = labels.second[tick + 1, job]
                labels.following[tick, job] = labels.following[tick + 1, job]
            elif prize > 0:
                _label_repair(fleet, labels, tick, job, prize)
            else:
                labels.best[tick, job] = 0.0


@inner
def _band_of(prizes: Prizes, hour: float) -> tuple[int, float]:
    """Return the band of time that an hour falls in, and the share of it that has passed."""
    bands = len(prizes.worth) - 1
    passed = min(max(hour / prizes.band_hours, 0.0), bands)
    band = min(int(passed), bands - 1)
    return band, passed - band


@inner
def _find_leaders(fleet: Fleet, labels: Labels, tick: int) -> None:
    """Fill in `labels.leaders` and `labels.leading` for one tick.

    The leaders are the three failures from which a route collects the most, if each is reached by
    its shortest step from this tick.
    """
    leaders, leading = labels.leaders[tick], labels.leading[tick]
    for rank in range(_LEADERS):
        leading[rank] = 0.0
    for job in range(len(fleet.shortest)):
        value = labels.best[np.uint64(min(tick + fleet.shortest[job], len(fleet.clock))), job]
        rank = _LEADERS - 1
        if value > leading[rank]:
            while rank and value > leading[rank - 1]:
                leaders[rank], leading[rank] = leaders[rank - 1], leading[rank - 1]
                rank -= 1
            leaders[rank], leading[rank] = job, value


@inner
def _label_repair(fleet: Fleet, labels: Labels, tick: int, job: int, prize: float) -> None:
    """Label a repair with the two best failures to go on to.

    The repair of `job` ends at `tick`, and earns `prize` after its price. The candidates are its
    neighbours, and the leaders in place of all other failures.
    """
    ticks = len(fleet.clock)
    near = fleet.near[job]
    steps = fleet.step[job]
    beyond = min(tick + fleet.far[job], ticks)
    # The last leader stands for all lesser failures too, so it is never ruled out.
    best = second = labels.leading[beyond, _LEADERS - 1]
    following = second_following = labels.leaders[beyond, _LEADERS - 1] if best else _END
    # A negative i stands for one of the leaders but the last, and any other for a neighbour.
    for i in range(1 - _LEADERS, len(near)):
        other = labels.leaders[beyond, i + _LEADERS - 1] if i < 0 else near[i]
        at = np.uint64(other)  # Unsigned indices spare the test for negative ones.
        then = np.uint64(min(tick + steps[at], ticks))
        value = labels.best[then, at]
        if value > second and other != job:
            if labels.following[then, at] == job:
                value = labels.second[then, at]
            if other == following:
                best = max(best, value)
            elif value > best:
                best, second, following, second_following = value, best, other, following
            elif value > second:
                second, second_following = value, other
    labels.best[tick, job], labels.second[tick, job] = prize + best, prize + second
    labels.following[tick, job], labels.second_following[tick, job] = following, second_following


@kernel
def collect(fleet: Fleet, prizes: Prizes, labels: Labels, done: Floats) -> float:
    """Return the most that the crews can collect, once all ticks are labelled.

    Their visits are added to `done[job, band]`, each by the share of the band that comes after it.
    The last column counts the visits.
    """
    total, ticks = 0.0, len(fleet.clock)
    for first in fleet.first:
        most, before, job = 0.0, _END, _END
        for other, tick in enumerate(first):
            if labels.best[tick, other] > most:
                most, job = labels.best[tick, other], other
        total, tick = total + most, first[job]
        while job != _END and tick < ticks:
            tick = max(tick, fleet.earliest[job])
            band, late = _band_of(prizes, fleet.clock[tick])
            done[job, band] += 1 - late
            done[job, band + 1 :] += 1
            following = labels.following[tick, job]
            if following == before:
                following = labels.second_following[tick, job]
            before, job, tick = job, following, tick + fleet.step[job, following]
    return total

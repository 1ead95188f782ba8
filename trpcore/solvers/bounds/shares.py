"""Damage made linear: in each band of time, each term's weight is shared among its blocking sets.

A term is down at least 1 − the number of a set's failures that are repaired. So whatever the
shares, damage is at least a fixed sum, less a prize for each repair that depends only on its hour.

A *band* is one of `BANDS` equal spans of time up to the horizon, after which no damage is counted.
`blocking` defines terms and blocking sets.
"""

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.bounds.blocking import Blocking
from trpcore.solvers.jit import kernel

BANDS = 32
_LEAST_SHARE = 1e-7  # No share falls to 0, from which it could never grow again.


class Shares:
    """The split of each term's weight among its blocking sets, in each band of time.

    Attributes:
        band_hours: The length of a band.
        rates: [job, band]: the damage per hour that the job's repair is taken to end.
        without_repairs: The damage up to the horizon, at these shares, if nothing is repaired.
    """

    def __init__(self, blocking: Blocking, failures: int, horizon_hours: float) -> None:
        self.band_hours = horizon_hours / BANDS
        self._blocking = blocking
        self._shares = np.ones((len(blocking.set_start) - 1 + len(blocking.weight), BANDS))
        self.shift(np.zeros((failures, BANDS)), 0.0)

    def shift(self, done: Floats, pace: float) -> None:
        """Move weight to the sets that are least repaired, going by `done[job, band]`.

        `done` is how far each job is repaired in each band, and `pace` the size of the move. This
        renews `rates` and `without_repairs`.
        """
        factor = np.ascontiguousarray(np.exp(-pace * done))
        self.rates = np.zeros_like(factor)
        rate = _reshare(self._blocking, self._shares, factor, np.exp(-pace), self.rates)
        self.without_repairs = float(rate.sum()) * self.band_hours

    def worth(self) -> Floats:
        """Return [band, job]: the prize for a repair that ends as the band begins.

        An extra last row holds 0.
        """
        worth = np.zeros((BANDS + 1, len(self.rates)))
        worth[:-1] = np.cumsum(self.rates.T[::-1], axis=0)[::-1] * self.band_hours
        return worth


@kernel
def _reshare(
    blocking: Blocking, shares: Floats, factor: Floats, idle_factor: float, rates: Floats
) -> Floats:
    """Multiply each set's shares by its jobs' factors, and scale each term's to a sum of 1.

    After the sets' rows, each term has one for the share that counts nothing. That row is
    multiplied by `idle_factor`. `shares` changes in place. For each band, the weight of each job's
    sets is added to `rates`, and that of all sets is returned.
    """
    sets = len(blocking.set_start) - 1
    bands = shares.shape[1]
    counted = np.zeros(bands)
    total = np.empty(bands)
    for term, weight in enumerate(blocking.weight):
        idle = shares[sets + term]
        for band in range(bands):
            total[band] = idle[band] = idle[band] * idle_factor + _LEAST_SHARE
        for each in range(blocking.start[term], blocking.start[term + 1]):
            for i in range(blocking.set_start[each], blocking.set_start[each + 1]):
                job = blocking.failures[i]
                for band in range(bands):
                    shares[each, band] *= factor[job, band]
            for band in range(bands):
                shares[each, band] += _LEAST_SHARE
                total[band] += shares[each, band]
        for band in range(bands):
            total[band] = 1 / total[band]
            idle[band] *= total[band]
            counted[band] += weight * (1 - idle[band])
        for each in range(blocking.start[term], blocking.start[term + 1]):
            for band in range(bands):
                shares[each, band] *= total[band]
            for i in range(blocking.set_start[each], blocking.set_start[each + 1]):
                job = blocking.failures[i]
                for band in range(bands):
                    rates[job, band] += weight * shares[each, band]
    return counted

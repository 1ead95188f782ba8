"""Good shares and prices to start from, found without routes.

Jobs are spread over the bands of time like a fluid, each band's working hours have a price that
keeps it from overflowing, and the shares follow. This is smooth, so it settles in few rounds.

`shares` defines bands, shares and prizes, and `ascent` the prices of jobs.
"""

from collections.abc import Generator

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.bounds.shares import BANDS, Shares
from trpcore.solvers.problem import RoutingData
from trpcore.solvers.working_time import rota_of, worked_by

_SOFTNESSES = np.geomspace(0.3, 0.05, 60)  # Each round's softmax temperature, in mean prizes.
_BALANCINGS = 5  # How often each round corrects the prices of the bands' hours.
_PACE = 0.7  # The step size with which each round shifts the shares.
_MOST_CORRECTION = 3.0  # The cap on log(load ÷ capacity) in one correction.


def first_prices(
    routing: RoutingData, steps: Floats, shares: Shares
) -> Generator[None, None, tuple[Floats, Floats]]:
    """Return a first price for each job, and how far it is done in each band of time.

    The second has the form of `done` in `paths.collect`. This also moves `shares`, and yields after
    each round so that the caller can pause. `steps` is the result of `fleets.shortest_steps`.
    """
    size = len(routing.repair)
    edges = shares.band_hours * np.arange(BANDS + 1)
    # Each job's shortest step from another job, as a mean over the crews.
    hours = np.minimum(steps[:, :size].min(axis=1)[routing.mode], edges[-1]).mean(axis=0)
    capacity = np.full(BANDS, 1e-9 * shares.band_hours)
    for crew, available in enumerate(routing.available):
        capacity += np.diff(worked_by(rota_of(routing, crew), np.maximum(edges, available)))
    # [band, job]: whether the site opens too late for the repair to end within the band.
    closed = edges[1:, None] < routing.accessible + routing.repair
    hour_price, mean = np.zeros(BANDS), np.zeros((size, BANDS + 1))

    def prizes() -> Floats:
        worth = shares.worth()
        return np.where(closed, 0.0, (worth[:-1] + worth[1:]) / 2)

    for softness in _SOFTNESSES:
        prize = prizes()
        unit = softness * shares.worth()[0].mean()
        for _ in range(_BALANCINGS):
            gain = (prize - np.outer(hour_price, hours)) / unit
            top = gain.max(axis=0, initial=0.0)
            # A softmax over each job's bands, and over not being done, which gains 0.
            spread = np.exp(gain - top) * ~closed
            spread /= spread.sum(axis=0) + np.exp(-top) + 1e-300
            overflow = np.log(spread @ hours / capacity + 1e-30)
            correction = np.clip(overflow, -_MOST_CORRECTION, _MOST_CORRECTION)
            hour_price = np.maximum(0, hour_price + unit / (hours.mean() or 1.0) * correction)
        done = np.vstack([spread.cumsum(axis=0) - spread / 2, spread.sum(axis=0)]).T
        mean = (mean + done) / 2
        shares.shift((2 * done - mean)[:, :BANDS], _PACE)
        yield
    return (prizes() - np.outer(hour_price, hours)).max(axis=0, initial=0.0), mean

"""Each failure's nearest places, next to which the searches try to move it.

A *place* is a failure or a crew's start, and a *leg* is the travel from a place to a failure.
"""

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.jit import Ints, kernel
from trpcore.solvers.problem import Problem

_NEIGHBOURS = 24


def neighbours(problem: Problem) -> Ints:
    """Return for each failure the places from which it is quickest to reach, nearest first.

    All rows are equally long. If too few places lead to a failure, arbitrary ones fill its row.
    """
    places = problem.routing.travel.shape[1]
    # Places are shuffled: along a line of sites, each in turn would displace all the earlier ones.
    order = np.random.default_rng(0).permutation(places)
    nearest = np.tile(order[: min(_NEIGHBOURS, places - 1)], (problem.size, 1))
    _fill_nearest(problem.routing.travel, order, nearest, np.full(nearest.shape, np.inf))
    return nearest


@kernel
def _fill_nearest(travel: Floats, order: Ints, nearest: Ints, hours: Floats) -> None:
    """Write each failure's nearest places and their hours, by insertion into sorted rows.

    The places are tried in `order`, and `hours` must start infinite. The travel table is read row
    by row, which is far quicker than by columns.
    """
    last = nearest.shape[1] - 1
    to_beat = np.full(len(nearest), np.inf)
    for place in order:
        row = travel[0, place].copy()
        for table in range(1, len(travel)):
            for job in range(len(row)):
                row[job] = min(row[job], travel[table, place, job])
        for job in range(len(row)):
            if row[job] < to_beat[job]:
                slot = last
                while slot and hours[job, slot - 1] > row[job]:
                    hours[job, slot], nearest[job, slot] = (
                        hours[job, slot - 1],
                        nearest[job, slot - 1],
                    )
                    slot -= 1
                hours[job, slot], nearest[job, slot] = row[job], place
                to_beat[job] = hours[job, last]

"""The figures by which plans are ranked: the weighted total alone, or the strict ones in turn.

`reduction` defines figures and outages.
"""

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.model.result import TIE
from trpcore.solvers.cost import buffer_size, fill_hours_down, weighted
from trpcore.solvers.jit import inner, kernel
from trpcore.solvers.reduction import Outages, Ranking

LAST_TIE = 1e-12
"""The share within which the last figure ties, and so how exact a proof is."""


@kernel
def figures_of(outages: Outages, ranking: Ranking, finish: Floats) -> Floats:
    """Return each figure of the ranking, given the hour at which each repair ends."""
    hours, leader = np.empty(buffer_size(outages)), np.empty(len(outages.edges), np.int64)
    subscribers = fill_hours_down(outages, finish, hours, leader)
    figures = np.empty(len(ranking.weight))
    for figure in range(len(figures)):
        total = weighted(hours, ranking.weight[figure], ranking.graph_weight[figure])
        figures[figure] = total + ranking.subscriber_weight[figure] * subscribers
    return figures


@inner
def beats(these: Floats, those: Floats, in_a_tie: bool) -> bool:
    """Return whether `these` figures rank before `those`.

    If they differ only by rounding, the result is `in_a_tie`.
    """
    for figure in range(len(these)):
        tie = TIE if figure < len(these) - 1 else LAST_TIE
        if these[figure] < those[figure] * (1 - tie):
            return True
        if those[figure] < these[figure] * (1 - tie):
            return False
    return in_a_tie

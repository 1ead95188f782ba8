"""A lower bound that holds at any size, for any crews and rules. It is quick, and weak."""

import numpy as np

from trpcore.solvers.problem import Problem

_ROUNDING = 1e-9


def quick_bound(problem: Problem) -> float:
    """Damage that no plan avoids.

    An outage ends no sooner than the mean of its failures' repairs, which makes the damage a
    weighted sum of finish hours. With every step at its shortest, Smith's rule minimises that for
    one crew, and the bound of Eastman, Even and Isaacs carries it over to several.
    """
    outages, hours, crews = problem.outages, problem.shortest_steps, len(problem.crew_ids)
    sizes = np.diff(outages.start)
    weight = np.bincount(outages.failures, np.repeat(outages.weight / sizes, sizes), problem.size)
    if not np.isfinite(hours).all():
        return 0.0
    with np.errstate(over="ignore"):  # A tiny weight only sends its job to the back.
        ratio = np.divide(hours, weight, out=np.full_like(hours, np.inf), where=weight > 0)
    order = np.argsort(ratio)
    alone, at_once = weight[order] @ np.cumsum(hours[order]), weight @ hours
    shared = max(at_once, alone / crews + at_once * (crews - 1) / (2 * crews))
    waiting = outages.total_rate() * problem.field.available.min()
    return float(shared + waiting) * (1 - _ROUNDING)

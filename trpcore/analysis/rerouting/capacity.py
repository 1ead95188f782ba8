"""What each link can carry, and what the virtual links' own paths reserve of it."""

import math
from collections import defaultdict

from trpcore.model import InputError, Scenario, VirtualLink

DEFAULT_SPARE_PERCENT = 30.0
"""The spare capacity, in per cent, that is assumed for a link without a stated capacity."""

ROUNDING = 1e-9
"""A load over a capacity by no more than this share of it is rounding: 0.1 + 0.2 fits in 0.3."""


def bandwidth(virtual: VirtualLink) -> float:
    """Return a virtual link's bandwidth, or 1 if it states none."""
    return 1.0 if virtual.bandwidth is None else virtual.bandwidth


def loads(scenario: Scenario) -> dict[str, float]:
    """Return the bandwidth that each link carries with nothing failed."""
    carried = defaultdict(list)
    for vn in scenario.virtual_networks:
        for virtual in vn.links:
            for link in virtual.path:
                carried[link].append(bandwidth(virtual))
    return {link: math.fsum(carried[link]) for link in scenario.network.link}


def capacities(
    scenario: Scenario, spare_percent: float = DEFAULT_SPARE_PERCENT
) -> dict[str, float]:
    """Return each link's stated capacity or, if it has none, its load plus a margin.

    Args:
        scenario: The network and its VNs.
        spare_percent: The margin, in per cent of the link's load. The mean load of the links in use
            counts instead if it is more, since a link that carries little was not built that small.

    Returns:
        The capacities by link id, in the unit of the virtual links' bandwidth.

    Raises:
        InputError: If the percentage is negative or infinite.
    """
    if not 0 <= spare_percent < math.inf:
        raise InputError(f"spare capacity: {spare_percent} will not do. Give 0 or more percent.")
    load = loads(scenario)
    mean = math.fsum(load.values()) / max(1, sum(each > 0 for each in load.values()))
    capacity = {}
    for link in scenario.network.links:
        if link.capacity is None:
            capacity[link.id] = load[link.id] + max(load[link.id], mean) * spare_percent / 100
        else:
            capacity[link.id] = link.capacity
    return capacity


def overloaded(scenario: Scenario) -> list[str]:
    """Return the ids of the scenario's links that exceed their capacity with nothing failed."""
    load = loads(scenario)
    return [
        link.id
        for link in scenario.network.links
        if link.capacity is not None and load[link.id] > link.capacity * (1 + ROUNDING)
    ]

"""Works out when subscribers are served again.

The working network falls into *parts*, which the cut links join as they are repaired. Part 0 holds
the gateways. The links are added in their order of return, as in Kruskal's method.

`cut_links` and `subscribers` are the arrays of `reduction.Outages`, and `back` holds the hour at
which each outage ends.
"""

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.jit import Ints, inner, kernel
from trpcore.solvers.reduction import Outages

_SCRATCH_ROWS = 3


@inner
def _fill_joining_links(cut_links: Ints, order: Ints, joining: Ints, scratch: Ints) -> None:
    """Write to `joining` the link that joins each part to part 0, as links return in `order`.

    Part 0's entry is left as it is. `scratch` has three rows as long as `joining`.
    """
    # Each set of parts is a list from its leader to `last[leader]`. Part 0 always leads its own.
    leader, following, last = scratch[0], scratch[1], scratch[2]
    for part in range(len(joining)):
        leader[part], following[part], last[part] = part, -1, part
    for link in order:
        a, b = leader_of(leader, cut_links[link, 0]), leader_of(leader, cut_links[link, 1])
        a, b = min(a, b), max(a, b)
        if a == b:
            continue
        leader[b] = a
        if a:
            following[last[a]], last[a] = b, last[b]
        while not a and b >= 0:
            joining[b], b = link, following[b]  # Every part in b's list is now served.


@inner
def leader_of(leader: Ints, part: int) -> int:
    """Return the root of `part` in the union-find `leader`, and shorten the path to it."""
    while leader[part] != part:
        leader[part] = leader[leader[part]]
        part = leader[part]
    return part


@kernel
def _in_order(hours: Floats) -> Ints:
    """Return the indices that sort `hours`.

    This beats `argsort`, since most links are up or down for a whole period and need no sorting.
    """
    order, between = np.empty(len(hours), np.int64), np.empty(len(hours), np.int64)
    latest, first, count, last = 0.0, 0, 0, len(hours)
    for hour in hours:
        latest = max(latest, hour)
    for link in range(len(hours)):
        if hours[link] == 0:
            order[first], first = link, first + 1
        elif hours[link] == latest:
            order[last - 1], last = link, last - 1
        else:
            between[count], count = link, count + 1
    keys = np.empty(count)
    for i in range(count):
        keys[i] = hours[between[i]]
    for i, rank in enumerate(np.argsort(keys)):
        order[first + i] = between[rank]
    return order


@kernel
def part_hours(cut_links: Ints, parts: int, back: Floats) -> Floats:
    """Return when each part is served again, given the hour `back` at which each outage ends."""
    hours, served = np.empty(len(cut_links)), np.zeros(parts)
    for link in range(len(cut_links)):
        hours[link] = back[cut_links[link, 2]]
    joining = np.empty(parts, np.int64)
    _fill_joining_links(
        cut_links, _in_order(hours), joining, np.empty((_SCRATCH_ROWS, parts), np.int64)
    )
    for part in range(1, parts):
        served[part] = hours[joining[part]]
    return served


@kernel
def subscriber_hours(cut_links: Ints, subscribers: Floats, back: Floats) -> float:
    """Return the hours without service, summed over all subscribers.

    If `back` is 1 for the outages that last and 0 for the others, this is how many are cut off.
    """
    if not len(cut_links):
        return 0.0
    hours, total = part_hours(cut_links, len(subscribers), back), 0.0
    for part in range(1, len(subscribers)):
        total += subscribers[part] * hours[part]
    return total


@kernel
def cut_off_by(outages: Outages, job: int) -> Floats:
    """Return 1 for each part that this failure would cut off by itself, and 0 for the others.

    Every cut link that does not wait for this failure counts as working, even a bypass.
    """
    down, any_down = np.zeros(len(outages.weight)), False
    for outage in outages.cut_links[:, 2]:
        for i in range(outages.start[outage], outages.start[outage + 1]):
            if outages.failures[i] == job:
                down[outage], any_down = 1.0, True
    parts = len(outages.subscribers)
    return part_hours(outages.cut_links, parts, down) if any_down else np.zeros(parts)

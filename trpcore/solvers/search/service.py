"""Keeps track, from move to move, of when each part of the network is served again.

Each part is served by way of one cut link, so the parts form a tree under the gateways. A move
first carries its new hours down that tree. Then any part that a neighbour can serve sooner changes
over. So the work grows with the parts whose hour changes, and not with the network.

`reduction` defines parts and cut links. A part is *served* once working links join it to part 0,
which holds the gateways. Every link here is a cut link.
"""

from typing import NamedTuple

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.jit import Bools, Ints, inner
from trpcore.solvers.lists import Lists, grouped
from trpcore.solvers.reduction import Outages
from trpcore.solvers.search.terms import last_failure

TRIAL, KEPT = range(2)
"""The rows of what a move may change. Between moves they are equal."""


class Wiring(NamedTuple):
    """The cut links that wait for each job, and those that meet at each part."""

    of_job: Lists
    at_part: Lists
    far_ends: Ints
    """The part at the other end of each of `at_part.items`."""


class Queue(NamedTuple):
    """A first-in, first-out queue that holds no item twice at a time."""

    items: Ints
    holds: Bools
    ends: Ints
    """How many items have been taken out, and how many put in."""


class Service(NamedTuple):
    """The tree by which the parts are served. Each array has a `TRIAL` and a `KEPT` row."""

    link_hour: Floats
    link_job: Ints
    """For each link, the failure that is repaired last, at `link_hour`."""
    hour: Floats
    """When each part is served again."""
    critical: Ints
    """For each part, the failure whose repair serves it again."""
    via: Ints
    """The link by which each part is served."""
    changed_links: Queue
    changed_parts: Queue
    waiting: Queue
    """The parts whose neighbours have yet to be looked at."""


def wiring_of(outages: Outages, failures: int) -> Wiring:
    """Return the index of the cut links by job and by part. `failures` is the number of jobs."""
    waits = [outages.waits_for(outage) for outage in outages.cut_links[:, 2]]
    jobs = np.concatenate([np.empty(0, np.int64), *waits])
    cut_links = np.repeat(np.arange(len(waits), dtype=np.int64), [len(each) for each in waits])
    # Link i has the entries 2i and 2i + 1, so `// 2` gives an entry's link and `^ 1` its other end.
    ends = outages.cut_links[:, :2].ravel()
    start, near_ends = grouped(ends, np.arange(len(ends), dtype=np.int64), len(outages.subscribers))
    return Wiring(
        grouped(jobs, cut_links, failures), Lists(start, near_ends // 2), ends[near_ends ^ 1]
    )


def new_service(outages: Outages) -> Service:
    """Return an empty `Service`, for `serve_afresh` to fill."""
    cut_links, parts = len(outages.cut_links), len(outages.subscribers)
    return Service(
        link_hour=np.zeros((2, cut_links)),
        link_job=np.zeros((2, cut_links), np.int64),
        hour=np.zeros((2, parts)),
        critical=np.zeros((2, parts), np.int64),
        via=np.zeros((2, parts), np.int64),
        changed_links=_queue(cut_links),
        changed_parts=_queue(parts),
        waiting=_queue(parts),
    )


def _queue(size: int) -> Queue:
    """Return an empty queue for the items below `size`, as a ring whose length is a power of 2."""
    room = 1 << size.bit_length()
    return Queue(np.zeros(room, np.int64), np.zeros(size, bool), np.zeros(2, np.int64))


@inner
def _put(queue: Queue, item: int) -> None:
    """Append an item, unless the queue holds it already."""
    if not queue.holds[item]:
        queue.holds[item] = True
        queue.items[queue.ends[1] & (len(queue.items) - 1)] = item
        queue.ends[1] += 1


@inner
def _has_more(queue: Queue) -> bool:
    return bool(queue.ends[1] > 0)


@inner
def _take(queue: Queue) -> int:
    """Remove and return the oldest item. An emptied queue starts again at the front of `items`."""
    item: int = queue.items[queue.ends[0] & (len(queue.items) - 1)]
    queue.holds[item] = False
    queue.ends[0] += 1
    if queue.ends[0] == queue.ends[1]:
        queue.ends[0] = queue.ends[1] = 0
    return item


@inner
def serve_afresh(outages: Outages, wiring: Wiring, finish: Floats, service: Service) -> None:
    """Build the whole tree for these hours of repair."""
    for link in range(len(outages.cut_links)):
        job = last_failure(outages, outages.cut_links[link, 2], finish)
        service.link_job[TRIAL, link], service.link_hour[TRIAL, link] = job, finish[job]
        _put(service.changed_links, link)
    for part in range(len(outages.subscribers)):
        service.hour[TRIAL, part] = np.inf if part else -1.0
        service.via[TRIAL, part] = -1
        _put(service.changed_parts, part)
    _put(service.waiting, 0)
    _change_over(wiring, service)
    settle(service, TRIAL)


@inner
def note_job(outages: Outages, wiring: Wiring, finish: Floats, service: Service, job: int) -> None:
    """Update the `TRIAL` row of the links that wait for a job, and queue those that change.

    `finish` must hold all of the move's new hours.
    """
    for i in range(wiring.of_job.start[job], wiring.of_job.start[job + 1]):
        link = wiring.of_job.items[i]
        last = last_failure(outages, outages.cut_links[link, 2], finish)
        if finish[last] != service.link_hour[TRIAL, link] or last != service.link_job[TRIAL, link]:
            service.link_job[TRIAL, link], service.link_hour[TRIAL, link] = last, finish[last]
            _put(service.changed_links, link)


@inner
def serve_again(outages: Outages, wiring: Wiring, service: Service) -> int:
    """Update the parts' `TRIAL` row for the changed links, and return how many parts changed.

    Those are the first entries of `changed_parts.items`.
    """
    links, parts = service.changed_links, service.changed_parts
    for i in range(links.ends[1]):
        link = links.items[i]
        for end in range(2):
            if service.via[TRIAL, outages.cut_links[link, end]] == link:
                _serve(
                    service, outages.cut_links[link, 1 - end], link, outages.cut_links[link, end]
                )
    while _has_more(service.waiting):
        part = _take(service.waiting)
        for i in range(wiring.at_part.start[part], wiring.at_part.start[part + 1]):
            if service.via[TRIAL, wiring.far_ends[i]] == wiring.at_part.items[i]:
                _serve(service, part, wiring.at_part.items[i], wiring.far_ends[i])
    for i in range(parts.ends[1]):
        _put(service.waiting, parts.items[i])
    for i in range(links.ends[1]):
        link = links.items[i]
        _try_link(service, outages.cut_links[link, 0], link, outages.cut_links[link, 1])
    _change_over(wiring, service)
    return int(parts.ends[1])


@inner
def _change_over(wiring: Wiring, service: Service) -> None:
    """Try the links of each waiting part, until no part can be served sooner."""
    while _has_more(service.waiting):
        part = _take(service.waiting)
        for i in range(wiring.at_part.start[part], wiring.at_part.start[part + 1]):
            _try_link(service, part, wiring.at_part.items[i], wiring.far_ends[i])


@inner
def _try_link(service: Service, a: int, link: int, b: int) -> None:
    """Let whichever of parts `a` and `b` is served later use `link`, if that serves it sooner."""
    hour_a, hour_b = service.hour[TRIAL, a], service.hour[TRIAL, b]
    if max(min(hour_a, hour_b), service.link_hour[TRIAL, link]) < max(hour_a, hour_b):
        source, part = (a, b) if hour_a < hour_b else (b, a)
        _serve(service, source, link, part)


@inner
def _serve(service: Service, source: int, link: int, part: int) -> None:
    """Serve `part` from `source` by a link, and queue it if its hour or critical job changes."""
    # In a tie the link's own job is critical, since every change to that job updates the part.
    hour, job = service.link_hour[TRIAL, link], service.link_job[TRIAL, link]
    if hour < service.hour[TRIAL, source]:
        hour, job = service.hour[TRIAL, source], service.critical[TRIAL, source]
    if hour != service.hour[TRIAL, part] or job != service.critical[TRIAL, part]:
        service.hour[TRIAL, part], service.critical[TRIAL, part] = hour, job
        service.via[TRIAL, part] = link
        _put(service.changed_parts, part)
        _put(service.waiting, part)


@inner
def settle(service: Service, row: int) -> None:
    """Copy `row` over the other row: pass `TRIAL` to keep a move, and `KEPT` to undo it."""
    while _has_more(service.changed_links):
        link = _take(service.changed_links)
        service.link_hour[1 - row, link] = service.link_hour[row, link]
        service.link_job[1 - row, link] = service.link_job[row, link]
    while _has_more(service.changed_parts):
        part = _take(service.changed_parts)
        service.hour[1 - row, part] = service.hour[row, part]
        service.critical[1 - row, part] = service.critical[row, part]
        service.via[1 - row, part] = service.via[row, part]

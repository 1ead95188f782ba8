"""The intervals in which each thing is down, for pictures that show a plan at any hour."""

import math
import sys
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from trpcore.damage.downtime import Downtime, end_hours, start_hours
from trpcore.damage.outages import Returns
from trpcore.damage.state import DispatchState
from trpcore.model import VirtualNetwork
from trpcore.model.union_find import UnionFind

_EPSILON_HOURS = 1e-6


class Interval(NamedTuple):
    """A period of time that includes its start and excludes its end."""

    start_hours: float
    end_hours: float


@dataclass(frozen=True)
class Intervals:
    """When each thing is down, by id. What is never repaired is down until infinity.

    Attributes:
        failures: When each failure is present. That of a prevented power cut is empty, and that of
            a bypass ends when it is built.
        jobs: For each job that is done or planned, from when it is known until it ends.
        links: When each physical link is down.
        vns: When each VN is cut off.
        nodes: When each node's subscribers are cut off.
        sites: For each node, an interval for each VN that is cut off and has lost its site there.
    """

    failures: Mapping[str, Interval]
    jobs: Mapping[str, Interval]
    links: Mapping[str, list[Interval]]
    vns: Mapping[str, list[Interval]]
    nodes: Mapping[str, list[Interval]]
    sites: Mapping[str, list[Interval]]


def intervals_of(state: DispatchState, downtime: Downtime, down_now: Returns) -> Intervals:
    """Return the intervals of a plan's outages. `down_now` is what is down at the present hour."""

    def ending(hours: float, is_down_now: bool) -> float:
        # A job that is overdue ends at the present hour in the plan, but is not done.
        return hours + _EPSILON_HOURS if is_down_now and hours == state.hour else hours

    def listed(kind: str) -> dict[str, list[Interval]]:
        found: dict[str, list[Interval]] = defaultdict(list)
        for period in downtime.periods:
            for name, back_hours in getattr(period.back, kind).items():
                end = ending(min(back_hours, period.end_hours), name in getattr(down_now, kind))
                _extend(found[name], Interval(period.start_hours, end))
        return dict(found)

    failures, jobs = {}, {}
    vns = listed("vns")
    for job, failure in state.scenario.failure.items():
        start, end = start_hours(state, failure), end_hours(failure, downtime.finish_hours[job])
        failures[job] = Interval(start, max(start, ending(end, job in state.under_way)))
        if (finish := downtime.finish_hours[job]) < math.inf:
            known = state.struck_hours.get(job, 0.0)
            jobs[job] = Interval(known, max(known, ending(finish, job in state.under_way)))
    return Intervals(failures, jobs, listed("links"), vns, listed("nodes"), _sites(downtime, vns))


def _extend(intervals: list[Interval], interval: Interval) -> None:
    """Append an interval to a list, or merge it with the last one if they touch."""
    if intervals and intervals[-1].end_hours >= interval.start_hours:
        intervals[-1] = Interval(
            intervals[-1].start_hours, max(intervals[-1].end_hours, interval.end_hours)
        )
    else:
        intervals.append(interval)


def _sites(downtime: Downtime, vns: Mapping[str, list[Interval]]) -> dict[str, list[Interval]]:
    """Return, for each node, the intervals in which a VN is cut off and has lost that node.

    A VN loses the nodes that `_stranded` gives as its outage starts. If the outage never ends, only
    the nodes that stay stranded for good count.
    """
    starting = {period.start_hours: period.back for period in downtime.periods}
    for_good = downtime.back.after(sys.float_info.max)
    sites = defaultdict(list)
    for vn in downtime.scenario.virtual_networks:
        for interval in vns.get(vn.id, ()):
            down = for_good if math.isinf(interval.end_hours) else starting[interval.start_hours]
            for node in _stranded(vn, down):
                sites[node].append(interval)
    return dict(sites)


def _stranded(vn: VirtualNetwork, down: Returns) -> list[str]:
    """Return the nodes outside the VN's largest connected part, or all if no part is largest."""
    parts, members = UnionFind(vn.nodes), defaultdict(list)
    for i, link in enumerate(vn.links):
        if (vn.id, i) not in down.virtual_links:
            parts.join(link.source, link.target)
    for node in vn.nodes:
        members[parts.find(node)].append(node)
    *others, largest = sorted(members.values(), key=len)
    stranded = [node for part in others for node in part]
    return stranded + largest if others and len(largest) == len(others[-1]) else stranded

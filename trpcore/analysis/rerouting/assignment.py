"""The problem of giving paths to the failed virtual links at one hour, and a greedy answer."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from trpcore.analysis.rerouting.budget import Budget
from trpcore.analysis.rerouting.paths import Demand, Path, PathFinder, parts_without
from trpcore.geo.geometry import Floats
from trpcore.model.union_find import UnionFind

Assignment = dict[Demand, Path]
"""The detour of each failed virtual link that is given one."""


@dataclass(frozen=True)
class Subproblem:
    """The re-routing problem at one hour.

    Attributes:
        down: Every virtual link that is down.
        routable: Those of them for which there may be a path.
        free: The spare capacity of each physical link, negative if it is unusable.
    """

    down: Sequence[Demand]
    routable: Sequence[Demand]
    free: Floats

    @cached_property
    def reconnectable(self) -> Mapping[str, list[Demand]]:
        """The routable virtual links of each cut-off VN that they could reconnect, by VN id."""
        return {
            vn: demands
            for vn, demands in by_vn(self.routable).items()
            if self.parts(vn).count > 1 and self.reconnects(vn, demands)
        }

    def parts(self, vn: str) -> UnionFind:
        """Return the connected parts into which a VN has fallen."""
        down = self._down_by_vn[vn]
        return parts_without(down[0].vn, down)

    def reconnects(self, vn: str, demands: Sequence[Demand]) -> bool:
        """Return whether restoring these virtual links would join all the VN's parts."""
        parts = self.parts(vn)
        for demand in demands:
            parts.join(*demand.ends)
        return parts.count == 1

    def worth(self, assignment: Assignment) -> tuple[float, float]:
        """Return the summed priority of the reconnected VNs, and that of the restored links."""
        vns = [
            demands[0].vn.priority
            for vn, demands in by_vn(list(assignment)).items()
            if vn in self.reconnectable and self.reconnects(vn, demands)
        ]
        return (math.fsum(vns), math.fsum(demand.vn.priority for demand in assignment))

    @cached_property
    def _down_by_vn(self) -> Mapping[str, list[Demand]]:
        return by_vn(self.down)


def spare_after(free: Floats, assignment: Assignment) -> Floats:
    """Return the spare capacity that is left once these detours are in use."""
    left = free.copy()
    for demand, path in assignment.items():
        left[demand.borrowed(path)] -= demand.bandwidth
    return left


def greedy(subproblem: Subproblem, finder: PathFinder, budget: Budget) -> Assignment:
    """Reconnect whole VNs, the highest priority first; then give what is left to single links."""
    assignment: Assignment = {}
    free = subproblem.free

    def by_priority(vn: str) -> tuple[float, float]:
        demands = subproblem.reconnectable[vn]
        need = min(demand.bandwidth for demand in demands) * (subproblem.parts(vn).count - 1)
        return (-demands[0].vn.priority, need)

    for vn in sorted(subproblem.reconnectable, key=by_priority):
        if not budget.seconds_left():
            return assignment
        paths = _reconnect(subproblem.parts(vn), subproblem.reconnectable[vn], free, finder)
        assignment |= paths
        free = spare_after(free, paths)
    remaining = [demand for demand in subproblem.routable if demand not in assignment]
    for demand in sorted(remaining, key=lambda demand: (-demand.vn.priority, demand.bandwidth)):
        if not budget.seconds_left():
            break
        if found := finder.paths(demand, free):
            assignment[demand] = found[0]
            free = spare_after(free, {demand: found[0]})
    return assignment


def _reconnect(
    parts: UnionFind, demands: Sequence[Demand], free: Floats, finder: PathFinder
) -> Assignment:
    """Return detours that join all of a VN's parts, or an empty dict if that fails.

    `parts` is joined in place as detours are found, even if the attempt fails in the end.
    """
    assignment: Assignment = {}
    for demand in sorted(demands, key=lambda demand: (demand.bandwidth, len(demand.own_path))):
        a, b = demand.ends
        if parts.find(a) != parts.find(b) and (found := finder.paths(demand, free)):
            parts.join(a, b)
            assignment[demand] = found[0]
            free = spare_after(free, {demand: found[0]})
    return assignment if parts.count == 1 else {}


def by_vn(demands: Sequence[Demand]) -> dict[str, list[Demand]]:
    """Return the demands grouped by the id of their virtual network."""
    groups: dict[str, list[Demand]] = {}
    for demand in demands:
        groups.setdefault(demand.vn.id, []).append(demand)
    return groups

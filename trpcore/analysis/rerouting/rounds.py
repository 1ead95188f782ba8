"""Simulates a repair plan, with a round of re-routing at the start and whenever a link is back.

A failed virtual link keeps its own path reserved, and goes back to it as soon as that is whole.
So a repair never pushes anybody out, and whatever is back stays back.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from trpcore.analysis.rerouting.assignment import Assignment, Subproblem, greedy, spare_after
from trpcore.analysis.rerouting.budget import Budget
from trpcore.analysis.rerouting.capacity import ROUNDING, capacities, loads
from trpcore.analysis.rerouting.milp import improve
from trpcore.analysis.rerouting.paths import Demand, PathFinder, failed_demands
from trpcore.damage import Timeline, failures_by_link, timeline
from trpcore.damage.downtime import Downtime
from trpcore.damage.outages import reconnections, returns
from trpcore.damage.state import state_of
from trpcore.model import Result, Scenario

_KEPT_FOR_GREEDY = 0.7  # This share of a plan's time is kept for the greedy answers of its rounds.
_MIN_MODEL_SECONDS = 0.03


@dataclass(frozen=True)
class Detour:
    """A temporary path for a failed virtual link.

    Attributes:
        vn: The id of the VN.
        index: The position of the virtual link among the VN's links.
        source: The node at one end of the virtual link.
        target: The node at its other end.
        bandwidth: The virtual link's bandwidth, or 1 if it states none.
        path: The ids of the physical links that it takes.
        from_hours: The hour at which the detour begins.
        until_hours: The hour at which the virtual link's own path is repaired.
    """

    vn: str
    index: int
    source: str
    target: str
    bandwidth: float
    path: tuple[str, ...]
    from_hours: float
    until_hours: float


@dataclass(frozen=True)
class Rerouted:
    """A plan scored with re-routing. It is `cut_short` if time ran out before its last round."""

    result: Result
    timeline: Timeline
    detours: tuple[Detour, ...]
    cut_short: bool


class Rerouter:
    """Re-routes one scenario under several plans, which share the first round.

    `scenario` is the part that can be planned. `whole` is the original, which also has the sites
    that no crew can repair. `spare_percent` is as for `capacities`.
    """

    def __init__(self, scenario: Scenario, spare_percent: float, whole: Scenario) -> None:
        self._scenario, self._finder = scenario, PathFinder(scenario)
        self._links, self._demands = list(scenario.network.link), failed_demands(scenario)
        capacity, load = capacities(whole, spare_percent), loads(whole)
        self._spare = np.array([capacity[k] * (1 + ROUNDING) - load[k] for k in self._links])
        waits = failures_by_link(whole)
        never_up = [any(j not in scenario.failure for j in waits.get(k, ())) for k in self._links]
        self._spare[np.flatnonzero(never_up)] = -np.inf
        state = state_of(scenario)
        self._now, self._jobs = state.hour, [job.id for job in state.unfinished]
        self._first_detours: Assignment = {}
        self._first_cut_short = False

    def reroute_now(self, budget: Budget, model_share: float) -> None:
        """Do the first round. The MILP gets `model_share` of the time that greedy leaves."""
        down = failures_by_link(self._scenario, self._jobs)
        free = np.where([link in down for link in self._links], -np.inf, self._spare)
        subproblem = Subproblem(self._demands, self._finder.routable(self._demands, free), free)
        start = greedy(subproblem, self._finder, budget)
        left = budget.seconds_left()
        self._first_cut_short = bool(subproblem.routable) and not left
        self._first_detours = improve(
            subproblem, start, self._finder, budget.only(model_share * left)
        )

    def with_first_detours(self) -> Scenario | None:
        """Return the scenario with the first round's detours as paths, or None without any."""
        paths = {d.key: self._link_ids(path) for d, path in self._first_detours.items()}
        if not paths:
            return None
        vns = [
            vn.replace(
                links=[
                    v.replace(path=paths.get((vn.id, i), v.path)) for i, v in enumerate(vn.links)
                ]
            )
            for vn in self._scenario.virtual_networks
        ]
        return self._scenario.replace(virtual_networks=vns, variants=())

    def simulate(self, plan: Result, budget: Budget, pace: Budget) -> Rerouted:
        """Score a plan with re-routing after each repair.

        The greedy answers may use all of `budget`. The MILP runs only with time that is to spare
        within the shorter budget `pace`.
        """
        plain = timeline(self._scenario, plan)
        finish = plan.finish_hours
        back = returns(self._scenario, {job: finish[job] for job in self._jobs})
        repaired_hours = {demand: back.virtual_links[demand.key] for demand in self._demands}
        up_hours = np.array([back.links.get(link, 0.0) for link in self._links])
        paths = dict(self._first_detours)
        since = dict.fromkeys(self._first_detours, self._now)
        hours = sorted(set(back.links.values()))
        cut_short = self._first_cut_short
        kept_seconds = _KEPT_FOR_GREEDY * pace.seconds_left() / max(1, len(hours))
        for i, hour in enumerate(hours):
            chosen = {
                demand: path for demand, path in paths.items() if repaired_hours[demand] > hour
            }
            down = [d for d in self._demands if repaired_hours[d] > hour and d not in chosen]
            if not down:
                break
            if not budget.seconds_left():
                cut_short = True
                break
            free = np.where(up_hours > hour, -np.inf, spare_after(self._spare, chosen))
            subproblem = Subproblem(down, self._finder.routable(down, free), free)
            ahead_seconds = pace.seconds_left() - kept_seconds * (len(hours) - i)
            new = self._assign(subproblem, budget, ahead_seconds / 4)
            since |= dict.fromkeys(new, hour)
            paths |= new
        detours = tuple(
            Detour(*d.key, *d.ends, d.bandwidth, self._link_ids(paths[d]), hour, repaired_hours[d])
            for d, hour in since.items()
            if hour < repaired_hours[d]
        )
        return self._scored(plan, plain, repaired_hours | since, detours, cut_short)

    def _assign(self, subproblem: Subproblem, budget: Budget, model_seconds: float) -> Assignment:
        """Return the greedy assignment, improved by the MILP if there is time for it."""
        start = greedy(subproblem, self._finder, budget)
        if model_seconds < _MIN_MODEL_SECONDS:
            return start
        return improve(subproblem, start, self._finder, budget.only(model_seconds))

    def _link_ids(self, path: tuple[int, ...]) -> tuple[str, ...]:
        return tuple(self._links[link] for link in path)

    def _scored(
        self,
        plan: Result,
        plain: Timeline,
        back_hours: Mapping[Demand, float],
        detours: tuple[Detour, ...],
        cut_short: bool,
    ) -> Rerouted:
        """Return the plan, scored as if the virtual links were back at `back_hours`.

        `plain` is the plan's timeline without re-routing. `detours` and `cut_short` are passed on
        to the result as they are.
        """
        virtual_links = {demand.key: hour for demand, hour in back_hours.items()}
        *past, ahead = plain.periods
        vns = reconnections(self._scenario, virtual_links)
        back = replace(ahead.back, virtual_links=virtual_links, vns=vns)
        downtime = Downtime(self._scenario, [*past, ahead._replace(back=back)], plan.finish_hours)
        result = replace(plan, damage=downtime.damage(), status="feasible", lower_bound=None)
        curves = Timeline.of(downtime, plain.hours, plain.activities)
        return Rerouted(result, curves, detours, cut_short)

"""The outages that a plan leaves over a whole event, and the damage that they add up to."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from trpcore.damage.outages import Dependencies, Returns
from trpcore.damage.state import DispatchState
from trpcore.model import Damage, Failure, Scenario


class Period(NamedTuple):
    """A stretch of time in which nothing new fails.

    Attributes:
        start_hours: When the period begins.
        end_hours: When the next one begins, or infinity for the last.
        back: Everything that is down at the start, with the hour at which it would be back.
    """

    start_hours: float
    end_hours: float
    back: Returns

    def hours_down(self, back_hours: float) -> float:
        """Return for how many hours of this period a thing is down that is back at `back_hours`."""
        return max(0.0, min(back_hours, self.end_hours) - self.start_hours)


@dataclass(frozen=True)
class Downtime:
    """The outages of a whole event. One of its periods starts at the present hour."""

    scenario: Scenario
    periods: Sequence[Period]
    finish_hours: Mapping[str, float]
    """When each failure is repaired. Infinity for one that never is."""
    now_hours: float = 0.0

    @classmethod
    def of(cls, state: DispatchState, finish_hours: Mapping[str, float]) -> "Downtime":
        """Return the outages if the failures are repaired at these hours.

        An optional job that is not listed is never done.
        """
        finish_hours = dict.fromkeys(state.scenario.optional, math.inf) | dict(finish_hours)
        exposure = Dependencies(state.scenario, finish_hours)
        periods = [
            Period(start, end, exposure.returns(ends))
            for start, end, ends in failures_by_period(state, finish_hours)
        ]
        return cls(state.scenario, periods, finish_hours, state.hour)

    @property
    def period_now(self) -> Period:
        """The period that starts at the present hour."""
        return next(period for period in self.periods if period.end_hours > self.now_hours)

    @property
    def last_repair_hours(self) -> float:
        """When the last repair ends. Jobs that are never done do not count."""
        return max(filter(math.isfinite, self.finish_hours.values()), default=0.0)

    @cached_property
    def changes(self) -> tuple[float, ...]:
        """The rising hours at which a job ends, or the damage per hour may change."""
        hours = {period.start_hours for period in self.periods}
        for job, finish in self.finish_hours.items():
            hours |= {finish, end_hours(self.scenario.failure[job], finish)}
        for vn in self.scenario.virtual_networks:
            if vn.late_cost and vn.due_hours and vn.due_hours < self.back.vns.get(vn.id, 0):
                hours.add(vn.due_hours)
        return tuple(sorted(hours - {math.inf}))

    @cached_property
    def back(self) -> Returns:
        """When each thing that was down at some time is back for good."""
        return latest([period.back for period in self.periods])

    def damage(self) -> Damage:
        """Return the damage of the whole event."""
        return self._damage(self.periods)

    def damage_so_far(self) -> Damage:
        """Return the damage up to the present hour."""
        return self._damage([each for each in self.periods if each.end_hours <= self.now_hours])

    def penalties(self) -> dict[str, float]:
        """Return what each VN with an SLA penalty is owed. They add up to `late_cost`."""
        owed = {}
        for vn in self.scenario.virtual_networks:
            if vn.late_cost and vn.due_hours is not None:
                late = []
                for period in self.periods:
                    back = period.back.vns.get(vn.id, 0.0)
                    if back > vn.due_hours:
                        late.append(period.hours_down(back) - period.hours_down(vn.due_hours))
                owed[vn.id] = vn.late_cost * sum(late)
        return owed

    def vn_waits(self) -> dict[str, float]:
        """Return the total hours of outage of each VN that is cut off at some time."""
        return self._waits("vns")

    def node_waits(self) -> dict[str, float]:
        """Return the total hours of outage of each node whose subscribers are cut off."""
        return self._waits("nodes")

    def curves(self, hours: Sequence[float]) -> dict[str, tuple[float, ...]]:
        """Return, for each figure of `Damage` but the total, what is down at the rising `hours`."""
        curves: dict[str, list[float]] = defaultdict(list)
        for period in self.periods:
            within = [hour for hour in hours if period.start_hours <= hour < period.end_hours]
            for figure, outages in counted(self.scenario, period.back).items():
                curves[figure] += _still_down(outages, within)
        return {figure: tuple(values) for figure, values in curves.items()}

    def _waits(self, kind: str) -> dict[str, float]:
        """Return the total hours of outage of each thing in the field `kind` of `Returns`."""
        waits: dict[str, float] = defaultdict(float)
        for period in self.periods:
            for name, hour in getattr(period.back, kind).items():
                waits[name] += period.hours_down(hour)
        return dict(waits)

    def _damage(self, periods: Sequence[Period]) -> Damage:
        """Return the damage of these periods, summed and weighted."""
        parts: dict[str, list[float]] = {figure: [] for figure in counted(self.scenario, NOTHING)}
        for start, end, back in periods:
            for figure, outages in counted(self.scenario, back).items():
                parts[figure] += [
                    ((hour if hour < end else end) - start) * weight
                    for hour, weight in outages
                    if hour > start
                ]
        sums = {figure: math.fsum(each) for figure, each in parts.items()}
        return self.scenario.weights.reweigh(Damage(total=0.0, **sums))


NOTHING = Returns({}, {}, {})


def counted(scenario: Scenario, back: Returns) -> dict[str, list[tuple[float, float]]]:
    """Return each figure's outages as (end hour, weight) pairs, by the field name in `Damage`.

    The weight is the damage per hour, such as a VN's priority or a node's subscribers.
    """
    priority = {vn.id: vn.priority for vn in scenario.virtual_networks}
    subscribers = scenario.network.subscribers
    return {
        "dvn": [(hour, priority[vn]) for vn, hour in back.vns.items()],
        "fvl": [(hour, priority[vn]) for (vn, _), hour in back.virtual_links.items()],
        "fpl": [(hour, 1.0) for hour in back.links.values()],
        "vn_hours": [(hour, 1.0) for hour in back.vns.values()],
        "subscriber_hours": [(hour, subscribers[node]) for node, hour in back.nodes.items()],
        "late_cost": list(_penalties(scenario, back)),
    }


def _penalties(scenario: Scenario, back: Returns) -> Iterator[tuple[float, float]]:
    """Yield the SLA penalties as (end hour, cost per hour) pairs, two for each late VN.

    One charges the penalty until the VN is back. The other is negative and lasts until the VN is
    due, so that only the late hours are left in the sum.
    """
    for vn in scenario.virtual_networks:
        if vn.late_cost and vn.due_hours is not None and back.vns.get(vn.id, 0) > vn.due_hours:
            yield back.vns[vn.id], vn.late_cost
            yield vn.due_hours, -vn.late_cost


def start_hours(state: DispatchState, failure: Failure) -> float:
    """Return when a failure begins: when it struck, or later if batteries bridge it."""
    return max(failure.from_hours, state.struck_hours.get(failure.id, 0.0))


def end_hours(failure: Failure, finish_hours: float) -> float:
    """Return when a failure is over: by its repair, or by itself if that is sooner."""
    return finish_hours if failure.until_hours is None else min(finish_hours, failure.until_hours)


def failures_by_period(
    state: DispatchState, finish_hours: Mapping[str, float]
) -> Iterator[tuple[float, float, dict[str, float]]]:
    """Yield a tuple of (start, end, failures) for each period in which nothing new fails.

    `failures` maps the id of each failure that is present at the start to the hour at which it
    ends. One period starts at the present hour, and the last ends at infinity.
    """
    spans = {}
    for job, finish in finish_hours.items():
        failure = state.scenario.failure[job]
        since, until = start_hours(state, failure), end_hours(failure, finish)
        is_prevented = failure.from_hours > 0 and until <= since
        if not is_prevented:
            spans[job] = since, until
    starts = sorted({0.0, state.hour, *(since for since, _ in spans.values())})
    for start, end in zip(starts, [*starts[1:], math.inf], strict=True):
        present = {
            job: until
            for job, (since, until) in spans.items()
            if since == start or since < start < until
        }
        yield start, end, present


def latest(successive: Sequence[Returns]) -> Returns:
    """Merge the returns of successive periods. A later outage of a thing replaces an earlier."""
    merged = [dict(each) for each in vars(successive[0]).values()]
    for back in successive[1:]:
        for known, more in zip(merged, vars(back).values(), strict=True):
            known.update(more)
    return Returns(*merged)


def _still_down(outages: list[tuple[float, float]], hours: Sequence[float]) -> list[float]:
    """Return the summed weight of the outages that have not ended at each of the rising hours.

    Each outage is a pair of its end hour and its weight, as `counted` gives them.
    """
    # Summed from the end, so that the curve lands on exactly 0.
    waiting = sorted(outages)
    down = 0.0
    values = []
    for hour in reversed(hours):
        while waiting and waiting[-1][0] > hour:
            down += waiting.pop()[1]
        values.append(down)
    return values[::-1]

"""A plan over time: what each crew is doing, and how much is still down."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, repeat
from typing import Literal

from trpcore.damage.downtime import Downtime, Period
from trpcore.damage.outages import Returns, impact
from trpcore.damage.repair_state import ready_hours
from trpcore.damage.shifts import rests, rests_until_repaired
from trpcore.damage.state import state_of
from trpcore.model import Crew, InputError, Result, Scenario, Step
from trpcore.model.result import expect_result
from trpcore.model.scenario import expect_scenario
from trpcore.model.words import listing
from trpcore.travel import openings

Doing = Literal["travel", "wait", "repair", "rest"]

SHARES = (0.5, 0.9, 1.0)
"""The milestones of a plan, as shares of the cut-off VNs or subscribers that are back."""


@dataclass(frozen=True)
class Activity:
    """A stretch of time in which a crew does one thing on its way to a job, or at it.

    Attributes:
        crew: The crew's id.
        doing: "travel", "wait", "repair" or "rest".
        origin: The id of the depot or failure from which the crew set off.
        failure: The id of the failure that it is going to repair.
        start_hours: When the activity begins, in hours from the start.
        end_hours: When it ends.
        way: The share of the trip that lies behind the crew at the start and at the end. A wait at
            (0, 0) is for a road to open, and one at (1, 1) is for the site or for another job.
    """

    crew: str
    doing: Doing
    origin: str
    failure: str
    start_hours: float
    end_hours: float
    way: tuple[float, float]


@dataclass(frozen=True)
class Timeline:
    """A plan over time.

    Attributes:
        hours: The rising hours at which something fails or is back.
        counts: For "dvn", "fvl" and "fpl", what is down from each of `hours` until the next.
        activities: Each crew's travel, waits, repairs and rests.
        back: The hour at which each of `links`, `virtual_links`, `vns` and `nodes` is back.
        curves: `counts`, and the same for "vn_hours", "subscriber_hours" and "late_cost".
        periods: The outages behind the curves.
    """

    hours: tuple[float, ...]
    counts: Mapping[str, tuple[float, ...]]
    activities: tuple[Activity, ...]
    back: Returns
    curves: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    periods: Sequence[Period] = ()

    @classmethod
    def of(
        cls, downtime: Downtime, hours: tuple[float, ...], activities: tuple[Activity, ...]
    ) -> "Timeline":
        """Return the timeline whose curves show `downtime` at the rising `hours`."""
        curves = downtime.curves(hours)
        counts = {figure: curves[figure] for figure in ("dvn", "fvl", "fpl")}
        return cls(hours, counts, activities, downtime.back, curves, downtime.periods)

    def counts_at(self, hour: float) -> dict[str, float]:
        """Return the values of `counts` at an hour."""
        return {figure: values[self.index_at(hour)] for figure, values in self.counts.items()}

    def index_at(self, hour: float) -> int:
        """Return the position in `hours`, and in each curve, that holds at an hour."""
        return max(0, bisect_right(self.hours, hour) - 1)

    def hours_until_back(self, share: float) -> float:
        """Return when `share` of the VNs that were cut off are connected again."""
        return hours_until(share, self.back.vns.values())


def hours_until(
    share: float, return_hours: Iterable[float], sizes: Iterable[float] | None = None
) -> float:
    """Return when `share` of the things that return at these hours are back.

    Each thing counts as much as its entry in `sizes`, or once if there are none.
    """
    returning = sorted(zip(return_hours, repeat(1.0) if sizes is None else sizes, strict=False))
    if not returning or not share:
        return 0.0
    back = list(accumulate(size for _, size in returning))
    enough = share * back[-1] * (1 - 1e-12)  # A little less, to allow for rounding.
    hour, _ = returning[bisect_left(back, enough)]
    return hour


def downtime_of(scenario: Scenario, result: Result, left_out: Iterable[str] = ()) -> Downtime:
    """Return the outages of the whole event, even for a result that holds only what is to come.

    The failures in `left_out` are never repaired.
    """
    state = state_of(scenario)
    never = dict.fromkeys(left_out, math.inf)
    return Downtime.of(state, {**state.finish_hours, **result.finish_hours, **never})


def down_now(scenario: Scenario) -> Returns:
    """Return what is down at the present hour. A job that is overdue has brought nothing back."""
    return impact(scenario, [job.id for job in state_of(scenario).present])


def timeline(scenario: Scenario, result: Result) -> Timeline:
    """Return the outage counts over time and each crew's activities.

    Args:
        scenario: The scenario that the plan is for.
        result: A plan, from `solve` or `evaluate`.

    Returns:
        The curves, the activities and the hour at which each link and VN is back.

    Raises:
        InputError: If the result is for another scenario.
    """
    expect_scenario(scenario)
    expect_result(result)
    if unknown := [job for job in result.finish_hours if job not in scenario.failure]:
        raise InputError(
            f"result: the scenario has no {listing(unknown)}. Pass the one that was solved."
        )
    return timeline_of(downtime_of(scenario, result), result)


def timeline_of(downtime: Downtime, result: Result) -> Timeline:
    """Return the timeline of a plan whose outages are known."""
    scenario = downtime.scenario
    steps = {step.failure: step for step in result.steps}
    activities: list[Activity] = []
    for crew in scenario.crews:
        roads_open = openings(scenario, crew.mode)
        origin, free_hours = crew.depot, crew.available_from_hours
        for job in result.routes.get(crew.id, ()):
            step = steps[job]
            if step.depart_hours in roads_open:
                activities += [
                    Activity(crew.id, doing, origin, job, start, end, (0.0, 0.0))
                    for doing, start, end in _around_rests(
                        crew, "wait", free_hours, step.depart_hours
                    )
                ]
            ready = ready_hours(scenario.failure[job], downtime.finish_hours)
            activities += _activities(crew, origin, step, ready)
            origin, free_hours = job, step.finish_hours
    return Timeline.of(downtime, downtime.changes, tuple(activities))


def _activities(crew: Crew, origin: str, step: Step, opens_hours: float) -> Iterator[Activity]:
    """Yield a crew's travel, wait and repair for one step, with the rests between them.

    `origin` is the depot or job from which it sets off, and `opens_hours` is the earliest hour at
    which the repair may begin.
    """
    begin = min(max(step.arrive_hours, opens_hours), step.finish_hours)
    leg = list(_around_rests(crew, "travel", step.depart_hours, step.arrive_hours))
    on_the_move = sum(end - start for doing, start, end in leg if doing == "travel")
    behind = 0.0
    for doing, start, end in leg:
        ahead = behind + (end - start) / on_the_move if doing == "travel" else behind
        yield Activity(crew.id, doing, origin, step.failure, start, end, (behind, ahead))
        behind = ahead
    for doing, start, end in (
        *_around_rests(crew, "wait", step.arrive_hours, begin),
        *_around_rests(crew, "repair", begin, step.finish_hours),
    ):
        yield Activity(crew.id, doing, origin, step.failure, start, end, (1.0, 1.0))


def _around_rests(
    crew: Crew, doing: Doing, start: float, end: float
) -> Iterator[tuple[Doing, float, float]]:
    """Return the parts of an activity from `start` to `end`, and the rests that interrupt it."""
    stretches: list[tuple[Doing, float, float]] = []
    rests_of = rests_until_repaired if doing == "repair" else rests
    for rest_start, rest_end in rests_of(crew, start, end):
        stretches += [(doing, start, rest_start), ("rest", rest_start, rest_end)]
        start = rest_end
    stretches.append((doing, start, end))
    return (stretch for stretch in stretches if stretch[2] - stretch[1] > 1e-8)

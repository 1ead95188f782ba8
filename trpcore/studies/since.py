"""Recording a briefing, and comparing the likely dates with those of the last one."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.news import News, news_since, reason_for, returns_without_new_failures
from trpcore.damage.outages import Returns
from trpcore.edit.storm_news import closed_roads
from trpcore.model import Scenario
from trpcore.model.briefed import Briefed, BriefedTime
from trpcore.model.rounding import is_noticeable, rough_time
from trpcore.studies.ranges import Ranges, RestorationRange

_DRIFT = 0.2
"""Medians drift as time passes. A date that no news explains counts as moved only if it has shifted
by this share of the wait that the last briefing gave."""


@dataclass(frozen=True)
class Move:
    """A town or a VN whose likely date has moved. An hour of 0 means that it is not cut off.

    `reason` is None if no single piece of news explains the move.
    """

    id: str
    old_hours: float
    hours: float
    reason: News | None

    @property
    def is_later(self) -> bool:
        return self.hours > self.old_hours


@dataclass(frozen=True)
class Since:
    """What has changed since a briefing.

    Attributes:
        last: That briefing.
        towns: The nodes not yet back whose dates have moved, the largest first.
        customers: The same for VNs, highest priority first.
        towns_back: The nodes that were still to come back then, and are back.
        customers_back: The same for VNs.
        news: Every fact that differs from what the briefing assumed.
        has_new_spreads: Whether the assumed spreads have been changed.
    """

    last: Briefed
    towns: Sequence[Move]
    customers: Sequence[Move]
    towns_back: Sequence[str]
    customers_back: Sequence[str]
    news: Sequence[News]
    has_new_spreads: bool


def record_briefing(scenario: Scenario, forecast: Forecast, ranges: Ranges) -> Scenario:
    """Return the scenario with a record that the briefing on `forecast` has been given.

    The earlier briefing with which it was compared is kept too, so that the new one still reports
    the same changes after it has been recorded.
    """
    present = _briefing_record(forecast, ranges)
    last = _last_before(present, scenario.briefed)
    return scenario.replace(briefed=[last, present] if last else [present])


def since_last_briefing(forecast: Forecast, ranges: Ranges) -> Since | None:
    """Return what has changed, or None before the repairs are followed or a briefing is given."""
    scenario, now = forecast.scenario, forecast.state.hour
    if not (scenario.dispatch and scenario.briefed):
        return None
    if (last := _last_before(_briefing_record(forecast, ranges), scenario.briefed)) is None:
        return None
    news = news_since(last, forecast)
    without_failures = returns_without_new_failures(forecast, news)

    def failure_behind(name: str, delay_hours: float, *, is_town: bool) -> News | None:
        """Return the new failure without which at least half of a delay would be gone, if any."""

        def back_hours(back: Returns) -> float:
            return max(now, (back.nodes if is_town else back.vns).get(name, 0.0))

        for failure, back in without_failures:
            if back_hours(forecast.downtime.back) - back_hours(back) >= delay_hours / 2:
                return failure
        return None

    def moves(
        told: Mapping[str, BriefedTime], dates: Mapping[str, RestorationRange], *, of_towns: bool
    ) -> Iterator[Move]:
        for name in dict.fromkeys([*dates, *told]):
            old = told.get(name, BriefedTime(hours=0))
            new = dates.get(name, RestorationRange(0.0, 0.0))
            old_hours = math.inf if old.hours is None else old.hours
            is_spared = not new.likely and old_hours > last.hour
            if new.likely <= now and not is_spared:
                continue
            if not _has_moved(forecast, old_hours, new.likely):
                continue
            later = new.likely > old_hours
            reason = reason_for(last, forecast, news, old.job, new.waits_for, later=later)
            if later:
                delay_hours = new.likely - max(old_hours, now)
                reason = failure_behind(name, delay_hours, is_town=of_towns) or reason
            if reason or abs(new.likely - old_hours) >= _DRIFT * (old_hours - last.hour):
                yield Move(name, old_hours, new.likely, reason)

    def back(dates: Mapping[str, RestorationRange], down: Mapping[str, float]) -> list[str]:
        """Return the ids of those that have come back since the last briefing."""
        return [n for n, each in dates.items() if last.hour < each.likely <= now and n not in down]

    towns = {
        node: told for node, told in last.towns.items() if node in scenario.network.subscribers
    }
    vns = {vn.id for vn in scenario.virtual_networks}
    customers = {vn: told for vn, told in last.customers.items() if vn in vns}
    return Since(
        last,
        list(moves(towns, ranges.towns, of_towns=True)),
        list(moves(customers, ranges.customers, of_towns=False)),
        back(ranges.towns, forecast.down_now.nodes),
        back(ranges.customers, forecast.down_now.vns),
        news,
        ranges.uncertainty != last.uncertainty,
    )


def _last_before(present: Briefed, given: Sequence[Briefed]) -> Briefed | None:
    """Return the briefing in `given` with which to compare `present`, or None if there is none.

    That is the latest one of an earlier hour, so a briefing that is corrected and given again is
    not compared with its own draft. Failing that, it is the first of the same hour that differs.
    """
    if earlier := [each for each in given if each.hour < present.hour]:
        return earlier[-1]
    return next((each for each in given if each.hour == present.hour and each != present), None)


def _has_moved(forecast: Forecast, old_hours: float, hours: float) -> bool:
    """Return whether the two hours read differently in a briefing, and are noticeably apart."""
    now = forecast.state.hour
    old, new = (rough_time(forecast.presentation, each, now).words for each in (old_hours, hours))
    return old != new and is_noticeable(old_hours, hours, now)


def _briefing_record(forecast: Forecast, ranges: Ranges) -> Briefed:
    """Return the dates of a briefing given now, and the facts on which they rest."""
    state, routes = forecast.state, forecast.plan.routes
    jobs = state.unfinished
    roads = closed_roads(forecast.scenario)
    return Briefed(
        hour=state.hour,
        towns=_told_dates(ranges.towns),
        customers=_told_dates(ranges.customers),
        routes={
            crew: tuple(job for job in routes.get(crew, ()) if job not in state.done)
            for crew in state.crews
        },
        repair_hours={job.id: job.repair_hours for job in jobs},
        finish_hours={**state.finish_hours, **forecast.plan.finish_hours},
        sites={job.id: job.accessible_from_hours for job in jobs if job.accessible_from_hours},
        mains={job.id: job.until_hours for job in jobs if job.until_hours is not None},
        roads={name: _finite_or_none(road.opens_hours) for name, road in roads.items()},
        uncertainty=ranges.uncertainty,
    )


def _told_dates(dates: Mapping[str, RestorationRange]) -> dict[str, BriefedTime]:
    """Return each likely hour and the job that it waits for, as a briefing stores them."""
    return {
        name: BriefedTime(
            hours=_finite_or_none(each.likely), job=each.waits_for.job if each.waits_for else None
        )
        for name, each in dates.items()
    }


def _finite_or_none(hours: float) -> float | None:
    return hours if math.isfinite(hours) else None

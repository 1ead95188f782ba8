"""Finds what has happened since a briefing, and which of it explains why a date has moved."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.waiting import WaitsFor
from trpcore.damage.downtime import Downtime
from trpcore.damage.outages import Returns
from trpcore.edit.storm_news import closed_roads
from trpcore.model import Plan, Scenario
from trpcore.model.briefed import Briefed
from trpcore.model.rounding import is_noticeable

Kind = Literal[
    "failure", "removed", "estimate", "report", "site", "mains", "road", "lost", "joined", "plan"
]


@dataclass(frozen=True)
class News:
    """One fact that differs from what a briefing assumed.

    Attributes:
        kind: A new "failure", or one "removed"; a job's "estimate", or a "report" that it ended at
            another time; when a "site" or a "road" opens, or "mains" is back; a crew that is "lost"
            or has "joined"; or a new "plan".
        name: The id of the job, the road or the crew.
        hours: How much later it makes things. Negative is sooner.
    """

    kind: Kind
    name: str = ""
    hours: float = 0.0


def news_since(last: Briefed, forecast: Forecast) -> list[News]:
    """Return all that differs from the estimates, crews and orders of a briefing."""
    crews = forecast.state.crews
    news = [*_job_news(last, forecast), *_road_news(last, forecast.scenario)]
    news += [News("lost", crew, math.inf) for crew in last.routes if crew not in crews]
    news += [News("joined", crew, -math.inf) for crew in crews if crew not in last.routes]
    if _reordered(last, forecast):
        news.append(News("plan"))
    return news


def reason_for(
    last: Briefed,
    forecast: Forecast,
    news: Sequence[News],
    old_job: str | None,
    cause: WaitsFor | None,
    *,
    later: bool,
) -> News | None:
    """Return the news that best explains why a town or a VN is back later, or sooner.

    That is the largest change in the same direction among the jobs that lead up to its return,
    under the old plan or the new one. A change of orders counts only if there is none.

    Args:
        last: The briefing.
        forecast: The plan now.
        news: All that has changed.
        old_job: The failure whose end was to bring it back.
        cause: What it waits for now.
        later: Whether it is back later.
    """
    scenario = forecast.scenario
    job = cause.job if cause else None
    jobs = _leading_to(old_job, last.routes, scenario)
    if cause and cause.kind == "mains":
        jobs = {cause.job} if old_job == job else {cause.job, *jobs}
    else:
        jobs |= _leading_to(job, forecast.plan.routes, scenario)
    same_direction = [each for each in news if each.hours and (each.hours > 0) == later]
    waits = (wait for each in jobs for wait in forecast.waits.get(each, ()))
    awaited = {wait.end_hours for wait in waits if wait.cause == "road"}
    roads = closed_roads(scenario)

    def is_direct_cause(each: News) -> bool:
        if each.kind == "lost":
            return not jobs.isdisjoint(last.routes[each.name])
        if each.kind == "joined":
            return not jobs.isdisjoint(forecast.plan.routes.get(each.name, ()))
        if each.kind == "road":
            return each.name in roads and roads[each.name].opens_hours in awaited
        if each.kind == "mains":
            return each.name in (job, old_job)
        return each.name in jobs and each.kind != "report"

    if own := [each for each in same_direction if each.kind == "failure" and each.name == job]:
        return own[0]
    if direct := list(filter(is_direct_cause, same_direction)):
        return max(direct, key=lambda each: abs(each.hours))
    if jobs & _reordered(last, forecast):
        return News("plan")
    indirect = [each for each in same_direction if each.kind == "report" and each.name in jobs]
    if cause:
        old_end = last.finish_hours.get(cause.job)
        end = forecast.plan.finish_hours.get(cause.job)
        if cause.kind == "left out" or (old_end and end and is_noticeable(old_end, end)):
            indirect = [each for each in same_direction if each.kind == "road"] + indirect
    return max(indirect, key=lambda each: abs(each.hours), default=None)


def returns_without_new_failures(
    forecast: Forecast, news: Sequence[News]
) -> list[tuple[News, Returns]]:
    """Return the news of each new failure, paired with when things would be back without it.

    The failures are removed cumulatively, so each pair also leaves out those of the earlier pairs.
    This finds a new failure that has cut a town off, although the town comes back by another way.
    """
    finish_hours = dict(forecast.downtime.finish_hours)
    outcomes = []
    for each in news:
        if each.kind == "failure":
            finish_hours[each.name] = 0.0
            outcomes.append((each, Downtime.of(forecast.state, finish_hours).back))
    return outcomes


def _job_news(last: Briefed, forecast: Forecast) -> Iterator[News]:
    """Yield the failures added or removed since a briefing, and the job times that have moved."""
    scenario, state, ends = forecast.scenario, forecast.state, forecast.plan.finish_hours
    for job, hours in last.repair_hours.items():
        if job not in scenario.failure:
            yield News("removed", job, -hours)
    for job, failure in scenario.failure.items():
        if job not in last.repair_hours:
            if job not in last.finish_hours and job not in scenario.bypasses:
                yield News("failure", job, failure.repair_hours)
            continue
        yield from _news_if_moved("estimate", job, last.repair_hours[job], failure.repair_hours)
        old_opening = max(last.hour, last.sites.get(job, 0.0))
        opening = max(last.hour, failure.accessible_from_hours)
        yield from _news_if_moved("site", job, old_opening, opening)
        if job in last.mains and failure.until_hours is not None:
            yield from _news_if_moved("mains", job, last.mains[job], failure.until_hours)
        if job in last.finish_hours and job in ends and job in state.reports:
            yield from _news_if_moved("report", job, last.finish_hours[job], ends[job])


def _road_news(last: Briefed, scenario: Scenario) -> Iterator[News]:
    """Yield news of each road whose opening has moved since a briefing."""
    old = {name: math.inf if hours is None else hours for name, hours in last.roads.items()}
    new = {name: road.opens_hours for name, road in closed_roads(scenario).items()}
    for name in old | new:
        old_opening = max(last.hour, old.get(name, 0))
        opening = max(last.hour, new.get(name, 0))
        yield from _news_if_moved("road", name, old_opening, opening)


def _news_if_moved(kind: Kind, name: str, old_hours: float, hours: float) -> Iterator[News]:
    """Yield one piece of news if the two hours are noticeably apart, and else nothing."""
    if is_noticeable(old_hours, hours, min(old_hours, hours)):
        yield News(kind, name, hours - old_hours)


def _reordered(last: Briefed, forecast: Forecast) -> set[str]:
    """Return the jobs that have changed crew or turn, or that a plan has taken up or dropped.

    A job that has only moved because a crew was lost, or mains is back, does not count.
    """
    state, failures = forecast.state, forecast.scenario.failure
    orphans = {job for crew, jobs in last.routes.items() if crew not in state.crews for job in jobs}
    known = {
        job
        for job in last.repair_hours.keys() & failures.keys() - orphans
        if not state.has_lapsed(failures[job]) and job not in forecast.left_out
    }

    def places(routes: Plan) -> set[tuple[str, str, int]]:
        kept = {crew: [job for job in jobs if job in known] for crew, jobs in routes.items()}
        return {(job, crew, turn) for crew, jobs in kept.items() for turn, job in enumerate(jobs)}

    return {job for job, _, _ in places(last.routes) ^ places(forecast.plan.routes)}


def _leading_to(
    job: str | None, routes: Mapping[str, Sequence[str]], scenario: Scenario
) -> set[str]:
    """Return a job with all that must end first: those it is after, and its crew's earlier ones."""
    before = {b: a for route in routes.values() for a, b in pairwise(route)}
    found: set[str] = set()
    to_visit = [job] if job else []
    while to_visit:
        each = to_visit.pop()
        if each in found:
            continue
        found.add(each)
        if each in before:
            to_visit.append(before[each])
        if each in scenario.failure:
            to_visit.extend(scenario.failure[each].after)
    return found

"""A crew's orders as its phone gets them. They are read from the forecast, as its sheet is."""

import hashlib
import json
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from trpcore.analysis.forecast import Forecast
from trpcore.damage.state import DispatchState, state_of
from trpcore.edit.progress import live_hour
from trpcore.model import Scenario
from trpcore.model.dispatch import Report
from trpcore.model.words import isolated
from trpcore.store.sharing import SharedScenario
from trpcore.ui.routes.crew.stamps import Stamp, sign

if TYPE_CHECKING:
    from trpcore.reports import Briefing
    from trpcore.reports.work_orders import WorkOrderJob

_JOBS_SHOWN = 25
"""How many open jobs a phone gets. Later ones follow as these are done, so the page stays light."""
_DONE_SHOWN = 2  # How many finished jobs a phone gets.


@dataclass(frozen=True)
class _Revision:
    """A scenario as a cache's key. Only the revision's id is compared, which is quick."""

    id: str | None
    scenario: Scenario = field(compare=False)


def orders_for(shared: SharedScenario, have: str | None = None) -> dict[str, Any]:
    """Return the orders of a link's crew as JSON data, with a newly signed stamp.

    `have` is the version of the orders that the phone holds. If that is the current one, the result
    has only "at", "stamp", "dateline" and "version".
    """
    now = time.time()
    saved, link = shared.latest(), shared.link
    orders = _orders(_Revision(saved.revision, saved.scenario), str(link.crew))
    stamp = Stamp(now, state_of(saved.scenario).hour, [job["id"] for job in orders["jobs"]])
    answer = {
        "at": now,
        "stamp": sign(link, stamp),
        "dateline": _dateline(saved.scenario),
        "version": _digest(orders),
    }
    if have == answer["version"]:
        return answer
    return {**answer, **orders, "crew": link.crew, "memory": _digest([link.key, link.crew])}


@lru_cache(maxsize=4)
def _briefing(revision: _Revision) -> "Briefing":
    """Return the briefing, with work orders only, of a revision's current plan."""
    from trpcore.reports.compose import orders_only  # Slow to import, and Home does without it.

    return orders_only(Forecast.current(revision.scenario))


def _orders(revision: _Revision, crew: str) -> dict[str, Any]:
    """Return the part of a crew's orders that changes only when the scenario does."""
    from trpcore.reports.cells import crew_line
    from trpcore.reports.work_orders import work_order

    scenario = revision.scenario
    if crew not in scenario.crew:
        return _no_jobs(f"The desk no longer lists {crew}. Ask it for a new link.")
    if scenario.dispatch is None:
        return _no_jobs("No orders yet. They appear here when the desk sends the crews out.")
    briefing = _briefing(revision)
    state, presentation = briefing.forecast.state, scenario.presentation
    own = work_order(briefing.forecast, crew)
    to_do = _to_do(state, own)
    done = [job for job in own if job.status == "done" and state.is_reported(job.step.failure)]
    clock = f"in {presentation.time_zone}" if presentation.start else "counted from the start"
    away = state.away_until(crew)
    return {
        "jobs": [_job(briefing, job) for job in [*done[-_DONE_SHOWN:], *to_do[:_JOBS_SHOWN]]],
        "all": [job.step.failure for job in own],
        "idle": "You have no job to do. New orders will appear here.",
        "notice": f"The desk has you away until {presentation.moment(away)}." if away else "",
        "footer": isolated(f"{crew_line(briefing, scenario.crew[crew])} Times are {clock}."),
    }


def _no_jobs(reason: str) -> dict[str, Any]:
    """Return orders without any job, which show `reason` instead."""
    return {"jobs": [], "all": [], "idle": reason, "notice": "", "footer": ""}


def _to_do(state: DispatchState, jobs: Sequence["WorkOrderJob"]) -> list["WorkOrderJob"]:
    """Return those of a crew's jobs that its phone lists as still to do.

    A crew that runs late must not see its job vanish. So a job that is only assumed to be done,
    because its time is up, stays until a later job is reported on.
    """
    to_do: list[WorkOrderJob] = []
    for job in jobs:
        is_reported = state.is_reported(job.step.failure)
        if is_reported and job.status != "open":
            to_do = [earlier for earlier in to_do if earlier.status != "done"]
        if not (is_reported and job.status == "done"):
            to_do.append(job)
    return to_do


def _job(briefing: "Briefing", job: "WorkOrderJob") -> dict[str, Any]:
    """Return what the phone shows of one job."""
    from trpcore.reports.crew_sheets import job_card

    state, name = briefing.forecast.state, job.step.failure
    card = job_card(briefing, job)
    report = state.reports.get(name)
    if report and report.crew != job.step.crew:
        report = None
    is_done = job.status == "done" and state.is_reported(name)
    facts = {**card["facts"], "Span": card["span"], "At": (card["geo"] or "").replace(",", ", ")}
    return {
        "id": name,
        "title": isolated(card["title"]),
        "place": isolated(job.place),
        "maps": card["maps"],
        "facts": [(label, isolated(words)) for label, words in facts.items() if words],
        "digest": _digest(
            [job.site, job.place, job.xy, job.task, state.scenario.failure[name].note]
        ),
        "done": is_done,
        "reported": report and (report.kind or report.status),
        "standing": _standing(state, job, report),
        "question": state.questions.get(name, "") if is_done else "",
    }


def _standing(state: DispatchState, job: "WorkOrderJob", report: Report | None) -> str:
    """Return a sentence on a job that is done, overdue, blocked or under way, or else ""."""
    moment, name = state.scenario.presentation.moment, job.step.failure
    if job.status == "done":
        if state.is_reported(name):
            return f"Done at {moment(job.step.finish_hours)}."
        return f"It was due to end at {moment(job.step.finish_hours)}. Is it done?"
    if state.block_on(name):
        until = state.scenario.failure[name].accessible_from_hours
        return f"Blocked. The desk expects it to open at {moment(until)}."
    if report and report.kind in ("arrived", "more_time"):
        due = moment(job.step.finish_hours)
        return f"On site since {moment(job.step.arrive_hours)}. Due to end at {due}."
    return ""


def _dateline(scenario: Scenario) -> str:
    """Return the scenario's name, followed in a drill by the time on the dispatcher's clock."""
    name = isolated(scenario.name)
    if scenario.dispatch is None or live_hour(scenario, datetime.now(UTC)) is not None:
        return name
    return f"{name} · desk time {scenario.presentation.moment(scenario.dispatch.hour)}"


def _digest(value: object) -> str:
    """Return a short hash of a value's JSON."""
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]

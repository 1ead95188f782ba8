"""What a crew says from the field: arrived, done, more time needed, and blocked.

Each report has its own hour. One that is ahead of the clock moves the clock, and one that comes
late counts from when it was made.
"""

import math

from trpcore.damage.repair_state import dispatch_of
from trpcore.damage.state import DispatchState
from trpcore.edit.base import Edit, find
from trpcore.edit.interruptions import hours_worked, with_job_changed
from trpcore.edit.progress import (
    knock_on_effects,
    mark_done,
    new_report,
    set_hour,
    with_past_fixed,
    with_report,
)
from trpcore.model import InputError, Scenario
from trpcore.model.dispatch import JobStatus, ReportKind
from trpcore.model.words import hours_and_minutes

USUAL_BLOCK_HOURS = 4.0
"""How long a site is taken to stay blocked if nobody says."""


def arrived(scenario: Scenario, crew: str, job: str, hour: float, note: str = "") -> Edit:
    """Report that a crew is at a job's site. The repair is timed from then."""
    scenario, hour = _ready_for(scenario, crew, job, hour)
    summary = f"{crew} arrived at {job} at {scenario.presentation.moment(hour)}."
    return _at_the_job(_unblocked(scenario, job, hour), crew, job, hour, "arrived", note, summary)


def done(scenario: Scenario, crew: str | None, job: str, hour: float, note: str = "") -> Edit:
    """Report that a crew has ended a job, even one that is no longer in its orders.

    Without `crew`, it is the one that has the job. Any block on the job is lifted.
    """
    scenario, hour = _ready_for(scenario, crew, job, hour)
    if block := DispatchState.of(scenario).block_on(job):
        scenario = _unblocked(scenario, job, min(hour, block.hour))
    return mark_done(scenario, job, crew, hour, note)


def needs_more_time(
    scenario: Scenario, crew: str, job: str, hour: float, hours: float, note: str = ""
) -> Edit:
    """Report that a crew is at a job, and needs `hours` of work from `hour` on."""
    if not (math.isfinite(hours) and hours > 0):
        raise InputError("the time that is still needed is missing. Give its hours.")
    scenario, hour = _ready_for(scenario, crew, job, hour)
    summary = f"{crew} needs another {hours_and_minutes(hours)} for {job}."
    scenario = _unblocked(scenario, job, hour)
    changed = _at_the_job(scenario, crew, job, hour, "more_time", note, summary).scenario
    state = DispatchState.of(changed)
    if state.reports[job].hour == hour:  # Otherwise it came late, and a later one holds.
        in_all = round(hours_worked(state, job, hour, finish=hour + hours) + hours, 6)
        changed = with_job_changed(changed, job, repair_hours=in_all, repair_assumed=False).scenario
    effects = knock_on_effects(DispatchState.of(scenario), DispatchState.of(changed), [job])
    return Edit(changed, (summary, *effects))


def blocked(
    scenario: Scenario,
    crew: str | None,
    job: str,
    hour: float,
    note: str = "",
    until_hours: float | None = None,
) -> Edit:
    """Report that nobody can work on a job until some time.

    A crew that is there, or on its way, waits, and is free for other orders. What it has worked
    since a reported arrival comes off the estimate.

    Args:
        scenario: A scenario whose plan is being followed.
        crew: The crew that is held up, or None if none has set off.
        job: The failure's id.
        hour: When the job was found blocked.
        note: What is in the way.
        until_hours: When work can go on. Without it that is assumed, and the report is questioned.
    """
    scenario, hour = _ready_for(scenario, crew, job, hour)
    state, failure = DispatchState.of(scenario), scenario.failure[job]
    moment = scenario.presentation.moment
    if until_hours is not None and not hour <= until_hours < math.inf:
        raise InputError(f"{moment(until_hours)} has passed. Give {moment(hour)}, or later.")
    until = until_hours
    if until is None:
        until = max(hour + USUAL_BLOCK_HOURS, failure.accessible_from_hours)
    status: JobStatus = "under_way" if crew else "not_started"
    report = new_report(scenario, job, status, hour, crew, "blocked", note)
    report = report.replace(confirmed=until_hours is not None)
    latest = state.reports.get(job)
    if latest and latest.hour > hour:  # It came late, and the job has gone on since.
        return with_report(state, report, f"{job} was blocked at {moment(hour)}.")
    summary = f"{job} is blocked until {moment(until)}."
    if until_hours is None:
        summary = f"{job} is blocked, and taken to be so until {moment(until)}."
    left = failure.repair_hours
    if latest and latest.kind in ("arrived", "more_time") and latest.crew == crew:
        worked = hours_worked(state, job, hour)
        if worked < left:
            left = round(left - worked, 6)
    changed = with_job_changed(scenario, job, accessible_from_hours=until, repair_hours=left)
    return with_report(DispatchState.of(changed.scenario), report, summary)


def blocked_until(scenario: Scenario, job: str, until_hours: float, note: str = "") -> Edit:
    """Report, on behalf of whichever crew has it, that a job is blocked from now until an hour.

    Raises `InputError` if the job has been reported done.
    """
    state = DispatchState.of(scenario)
    if job in state.done and state.is_reported(job):
        raise InputError(f"{job} was reported done. Report it as not begun first.")
    work = state.work.get(job)
    crew = work.crew if work and work.crew in state.crews else None
    return blocked(scenario, crew, job, state.hour, note, until_hours)


def quoting(note: str, edit: Edit) -> Edit:
    """Return the edit with a report's `note` added in quotes to its first note, for History.

    A blank `note` leaves the edit as it is.
    """
    if not note.strip():
        return edit
    summary, *effects = edit.notes
    return Edit(edit.scenario, (f"{summary} “{note.strip()}”", *effects))


def _ready_for(
    scenario: Scenario, crew: str | None, job: str, hour: float
) -> tuple[Scenario, float]:
    """Prepare for a report: return the scenario to add it to, and the hour to record for it.

    The scenario's clock is moved on to `hour` if it is earlier. The hour to record is `hour`, or
    when the failure struck if that is later. Raises `InputError` if the job or the crew is unknown,
    or the hour is negative or not finite.
    """
    find("failure", job, scenario.failure)
    if crew is not None:
        find("crew", crew, scenario.crew)
    if not (math.isfinite(hour) and hour >= 0):
        moment = scenario.presentation.moment
        raise InputError(f"{moment(hour)} will not do. Give {moment(0)}, or later.")
    # With the past written down, a report costs the same however many came before it.
    scenario = with_past_fixed(scenario)
    if hour > dispatch_of(scenario).hour:
        scenario = set_hour(scenario, hour).scenario
    return scenario, max(hour, DispatchState.of(scenario).struck_hours.get(job, 0.0))


def _at_the_job(
    scenario: Scenario, crew: str, job: str, hour: float, kind: ReportKind, note: str, summary: str
) -> Edit:
    """Add a report that a crew is at a job. Raise `InputError` if the crew is lost.

    `kind` and `note` are stored in the report, and `summary` is the edit's first note.
    """
    state = DispatchState.of(scenario)
    if crew not in state.crews:
        raise InputError(f"{crew} is lost, and cannot be at {job}. Choose another crew.")
    return with_report(
        state, new_report(scenario, job, "under_way", hour, crew, kind, note), summary
    )


def _unblocked(scenario: Scenario, job: str, hour: float) -> Scenario:
    """Return the scenario in which a job that was reported blocked is open from an hour on."""
    block = DispatchState.of(scenario).block_on(job)
    if block and block.hour <= hour < scenario.failure[job].accessible_from_hours:
        return with_job_changed(scenario, job, accessible_from_hours=hour).scenario
    return scenario

"""Following a plan: setting the clock, giving orders, and reporting on jobs."""

import math
from collections import Counter
from collections.abc import Collection
from datetime import datetime

from trpcore.damage.repair_state import dispatch_of
from trpcore.damage.route import Route
from trpcore.damage.state import DispatchState
from trpcore.edit.base import Edit, find
from trpcore.model import InputError, Plan, Scenario
from trpcore.model.dispatch import Dispatch, JobStatus, Orders, Report, ReportKind
from trpcore.model.limits import MAX_NOTE_LENGTH
from trpcore.model.words import capital, count, listing

_LIVE_WITHIN_HOURS = 7 * 24


def follow(scenario: Scenario, plan: Plan) -> Edit:
    """Start at hour 0 with this plan, and drop any earlier progress."""
    orders = tuple(Orders(crew=crew, jobs=tuple(jobs)) for crew, jobs in plan.items())
    return Edit(scenario.replace(dispatch=Dispatch(plan=orders)), ("Following the plan.",))


def forget_progress(scenario: Scenario) -> Edit:
    """Stop following the repairs. Added failures and crews stay."""
    return Edit(scenario.replace(dispatch=None), ("The progress is forgotten.",))


def with_past_fixed(scenario: Scenario) -> Scenario:
    """Return the scenario with its work so far stored, so that no later change alters the past.

    `revise` does this by itself. It is for a caller that replaces crews or failures directly.
    """
    if scenario.dispatch is None or scenario.dispatch.reckoned is None:
        return scenario
    return scenario.replace(dispatch=DispatchState.of(scenario).dispatch)


def set_hour(scenario: Scenario, hour: float) -> Edit:
    """Move the clock. Where nothing was reported, the crews are taken to have kept to the plan."""
    dispatch = dispatch_of(scenario)
    earliest, moment = dispatch.earliest_hour, scenario.presentation.moment
    if not (math.isfinite(hour) and hour >= earliest):
        why = ", when the last news or decision was entered" if earliest else ""
        first = scenario.presentation.not_before(earliest)
        raise InputError(f"{moment(hour)} will not do. Give {first}{why}, or later.")
    moved = scenario.replace(dispatch=dispatch.moved_on(hour=hour))
    now = DispatchState.of(moved)
    done, going = count(len(now.done), "job"), len(now.under_way)
    return Edit(moved, (f"{capital(moment(hour))}: {done} done, {going} under way.",))


def live_hour(scenario: Scenario, moment: datetime) -> float | None:
    """Return the scenario's hour at a real moment, or None if the scenario is a drill.

    It is a drill if it has no start, starts later, or has its clock over a week from that moment.
    """
    if scenario.presentation.start is None:
        return None
    hour = scenario.presentation.hours_at(moment)
    is_near = abs(hour - dispatch_of(scenario).hour) <= _LIVE_WITHIN_HOURS
    return hour if is_near and hour >= 0 else None


def with_orders(state: DispatchState, plan: Plan) -> Dispatch:
    """Return the progress with `plan` as the orders in force, and without its stale ids.

    A crew whose next job is not the one that it is on its way to turns round where it is.
    """
    scenario, work = state.scenario, state.work
    turns = {turn.crew: turn for turn in state.dispatch.diversions if turn.crew in state.crews}
    orders = []
    for name, crew in state.crews.items():
        route = Route(state, crew)
        jobs = [job for job in plan.get(name, ()) if state.is_free(job)]
        if route.trip and (turn := route.diversion(jobs)):
            turns[name] = turn
            del work[route.trip.failure]
        fixed = [w.failure for w in state.finished_by(name)] + [s.failure for s in route.steps]
        orders.append(Orders(crew=name, jobs=(*fixed, *jobs)))
    return state.dispatch.replace(
        plan=orders,
        work=list(work.values()),
        diversions=list(turns.values()),
        struck=[event for event in state.dispatch.struck if event.id in scenario.failure],
        lost=[event for event in state.dispatch.lost if event.id in scenario.crew],
    )


def mark_done(
    scenario: Scenario,
    job: str,
    crew: str | None = None,
    finish_hours: float | None = None,
    note: str = "",
) -> Edit:
    """Report that a job is done.

    `crew` is by default the one that has the job. `finish_hours` is by default the job's recorded
    end if it counts as done already, and otherwise the present hour. Raises `InputError` if the
    hour is in the future, before the failure struck, or after the crew was lost.
    """
    state = DispatchState.of(scenario)
    crew = _crew_for(state, job, crew)
    if finish_hours is None and job in state.done:
        finish_hours = state.done[job].finish_hours
    finish = state.hour if finish_hours is None else finish_hours
    moment = scenario.presentation.moment
    for event in state.dispatch.lost:
        if event.id == crew and finish > event.hour:
            raise InputError(
                f"{crew} was lost at {moment(event.hour)}, and cannot have ended {job} at "
                f"{moment(finish)}. Name another crew, or an earlier hour."
            )
    since = state.struck_hours.get(job, 0)
    if not since <= finish <= state.hour:
        span = f"an hour from {since:g} to {state.hour:g}"
        if scenario.presentation.start:
            span = f"a time from {moment(since)} to {moment(state.hour)}"
        raise InputError(
            f"{job} cannot have ended at {moment(finish)}. Give {span}, or set the clock first."
        )
    summary = f"{crew} finished {job} at {moment(finish)}."
    return with_report(state, new_report(scenario, job, "done", finish, crew, note=note), summary)


def mark_under_way(scenario: Scenario, job: str, crew: str | None = None) -> Edit:
    """Report that a crew is at this job, and at no other. If it was not before, it begins now."""
    state = DispatchState.of(scenario)
    crew = _crew_for(state, job, crew)
    if crew not in state.crews:
        raise InputError(f"{crew} is lost, and cannot be at {job}. Choose another crew.")
    report = new_report(scenario, job, "under_way", state.hour, crew)
    return with_report(state, report, f"{crew} is at {job}.")


def mark_open(scenario: Scenario, job: str, note: str = "") -> Edit:
    """Report that nobody has begun this job, so it is free to be planned."""
    find("failure", job, scenario.failure)
    state = DispatchState.of(scenario)
    report = new_report(scenario, job, "not_started", state.hour, None, note=note)
    return with_report(state, report, f"{job} has not been started.")


def confirm_report(scenario: Scenario, job: str) -> Edit:
    """Say that the latest report on a job is right, so that it is no longer questioned."""
    find("failure", job, scenario.failure)
    report = DispatchState.of(scenario).reports.get(job)
    if report is None:
        raise InputError(f"nothing has been reported of {job}. Report it first.")
    dispatch = dispatch_of(scenario)
    reports = [r.replace(confirmed=True) if r == report else r for r in dispatch.reports]
    confirmed = scenario.replace(dispatch=dispatch.replace(reports=reports))
    return Edit(confirmed, (f"The report on {job} is confirmed.",))


def knock_on_effects(
    before: DispatchState, after: DispatchState, apart_from: Collection[str]
) -> list[str]:
    """Return sentences on the jobs whose status has changed as a side effect of some news.

    An example is "Not done after all: P2." The jobs in `apart_from` are not mentioned.
    """
    changes = {
        "Not done after all": [job for job in before.done if job not in after.done],
        "Not begun after all": [job for job in before.under_way if job not in after.work],
        "Taken as done by now": [job for job in after.done if job not in before.done],
    }
    others = {words: [j for j in jobs if j not in apart_from] for words, jobs in changes.items()}
    return [f"{words}: {listing(jobs)}." for words, jobs in others.items() if jobs]


def new_report(
    scenario: Scenario,
    job: str,
    status: JobStatus,
    hour: float,
    crew: str | None,
    kind: ReportKind | None = None,
    note: str = "",
) -> Report:
    """Return a report on a job with the next free id, without adding it to the scenario.

    Raises `InputError` if its note is too long.
    """
    dispatch, note = dispatch_of(scenario), note.strip()
    if len(note) > MAX_NOTE_LENGTH:
        raise InputError(
            f"the note has {len(note):,} characters, and the limit is {MAX_NOTE_LENGTH}. "
            "Shorten it."
        )
    # The revision never goes back, so the id of a report that was undone is not given again.
    number = max(dispatch.last_report, dispatch.revision) + 1
    return Report(
        id=number, failure=job, status=status, hour=hour, crew=crew, kind=kind, note=note or None
    )


def with_report(before: DispatchState, report: Report, summary: str) -> Edit:
    """Add a report to the record. The notes are `summary`, and then what follows from it.

    A crew that is reported at work while it is away is back.
    """
    dispatch = dispatch_of(before.scenario)
    if report.crew and report.status == "under_way":
        dispatch = with_crew_back(dispatch, report.crew, report.hour)
    dispatch = dispatch.moved_on(reports=[*dispatch.reports, report]).revised()
    scenario = before.scenario.replace(dispatch=dispatch)
    effects = knock_on_effects(before, DispatchState.of(scenario), [report.failure])
    return Edit(scenario, (summary, *effects))


def with_crew_back(dispatch: Dispatch, crew: str, hour: float) -> Dispatch:
    """Return the progress in which a crew that was away at an hour is back by then."""
    away = []
    for absence in dispatch.away:
        if absence.crew == crew and absence.from_hours <= hour < absence.until_hours:
            absence = absence.replace(until_hours=hour)
        away.append(absence)
    return dispatch.replace(away=away)


def _crew_for(state: DispatchState, job: str, crew: str | None) -> str:
    """Return the id of the crew to which a report on a job is attributed.

    That is `crew` if it is given, or else the crew that has the job, or else one that may do it,
    preferably with the supplies. Raises `InputError` if there is none, or an id is unknown.
    """
    failure = find("failure", job, state.scenario.failure)
    able = [each for each in state.crews.values() if state.may_repair(each, failure)]
    uses = Counter(failure.uses)
    # First come the crews that still have the supplies, then those that set out with them.
    able.sort(key=lambda each: (not uses <= state.stock(each), not uses <= Counter(each.carries)))
    crew = crew or state.crew_of.get(job) or (able[0].id if able else None)
    if crew is None:
        raise InputError(f"no crew may repair {job}. Name the crew, or add one.")
    return find("crew", crew, state.scenario.crew).id

"""Stopping work that was ordered: a crew is away for a while, or a job is cancelled."""

import math

from trpcore.damage.repair_state import dispatch_of, ready_hours
from trpcore.damage.route import Route
from trpcore.damage.shifts import after_rest, after_work, rests_until_repaired
from trpcore.damage.state import DispatchState
from trpcore.edit.base import Edit, find
from trpcore.edit.failures import rules_noting_edits, set_failures
from trpcore.edit.progress import new_report, with_crew_back, with_past_fixed
from trpcore.edit.revision import revise
from trpcore.model import InputError, Scenario
from trpcore.model.dispatch import Absence, Diversion, ReportKind
from trpcore.model.words import hours_and_minutes, listing
from trpcore.travel import position_at


def crew_away(scenario: Scenario, crew: str, until_hours: float | None = None) -> Edit:
    """Say that a crew does no work from now until some time. By default, it is back now.

    It stops where it is, and keeps its orders. What it has worked of a repair comes off that
    job's estimate, and any crew may do the rest.
    """
    state, moment = DispatchState.of(scenario), scenario.presentation.moment
    find("crew", crew, scenario.crew)
    if crew not in state.crews:
        raise InputError(f"{crew} is lost. Choose another crew.")
    now, notes = state.hour, []
    until = now if until_hours is None else until_hours
    if not now <= until < math.inf:
        raise InputError(f"{moment(until)} has passed. Give a time after {moment(now)}.")
    if until == now and state.away_until(crew) is None:
        raise InputError(f"{crew} is not away. Give the time at which it will be back.")
    scenario = with_past_fixed(scenario)
    if until > now and (work := state.current_work(state.crews[crew])):
        job = work.failure
        worked, hours = hours_worked(state, job, now), scenario.failure[job].repair_hours
        scenario = _stopped(scenario, job, "away")
        if 0 < worked < hours:
            scenario = with_job_changed(
                scenario, job, repair_hours=round(hours - worked, 6)
            ).scenario
            notes.append(f"{job} has {hours_and_minutes(hours - worked)} of work left.")
    dispatch = with_crew_back(dispatch_of(scenario), crew, now)
    away = [*dispatch.away, Absence(crew=crew, from_hours=now, until_hours=until)]
    away = [each for each in away if each.from_hours < each.until_hours]
    changed = scenario.replace(dispatch=dispatch.revised(away=away, decided_hours=now))
    summary = f"{crew} is away until {moment(until)}." if until > now else f"{crew} is back."
    return Edit(changed, (summary, *notes))


def cancel_job(scenario: Scenario, job: str, hour: float | None = None, note: str = "") -> Edit:
    """Cancel a job that turns out not to be needed, together with a dig that only serves it.

    While a plan is followed, its failure is over at `hour`, by default now, and its crew goes on
    from where it is. Before that, the failure is removed.
    """
    find("failure", job, scenario.failure)
    if scenario.dispatch is None:
        jobs = [job, *_only_needed_for(scenario, job)]
        kept = [failure for failure in scenario.failures if failure.id not in jobs]
        return Edit(set_failures(scenario, kept).scenario, (_cancelled_words(jobs, ""),))
    state = DispatchState.of(scenario)
    if job in state.done and state.is_reported(job):
        raise InputError(f"{job} was reported done. Report it as not begun first.")
    hour = state.hour if hour is None else hour
    digs = [dig for dig in _only_needed_for(scenario, job) if dig not in state.done]
    jobs, scenario = [job, *digs], with_past_fixed(scenario)
    for each in jobs:
        scenario = _stopped(scenario, each, "cancelled", note if each == job else "")
    failures = []
    for failure in scenario.failures:
        if failure.id in jobs:
            failure = failure.replace(until_hours=hour, cancelled=True)
        after = [each for each in failure.after if each not in jobs]
        failures.append(failure.replace(after=after))
    crews = [
        c.replace(first=[each for each in c.first if each not in jobs]) for c in scenario.crews
    ]
    rules = rules_noting_edits(scenario, failures)
    changed = revise(scenario, failures=failures, crews=crews, zone_rules=rules).scenario
    dispatch = dispatch_of(changed)
    plan = [
        orders.replace(
            jobs=[each for each in orders.jobs if each not in jobs or each in state.done]
        )
        for orders in dispatch.plan
    ]
    changed = changed.replace(dispatch=dispatch.replace(plan=plan, decided_hours=state.hour))
    return Edit(changed, (_cancelled_words(jobs, f", as of {scenario.presentation.moment(hour)}"),))


def hours_worked(state: DispatchState, job: str, hour: float, finish: float | None = None) -> float:
    """Return for how long a job's crew has been repairing it by an hour.

    Overtime counts only if the repair ends in it: at `finish`, or by default as it is planned.
    """
    work = state.work.get(job)
    if work is None or work.crew not in state.scenario.crew or state.waits_for(job):
        return 0.0
    crew = state.scenario.crew[work.crew]
    failure = state.scenario.failure[job]
    ready = max(work.arrive_hours, ready_hours(failure, state.finish_hours))
    begin = after_rest(crew, ready)  # Overtime finishes a repair, but does not begin one.
    if hour <= begin:
        return 0.0
    if finish is None:
        finish = max(hour, after_work(crew, begin, failure.repair_hours, crew.overtime_hours))
    rests = rests_until_repaired(crew, begin, finish)
    rested = sum(min(end, hour) - start for start, end in rests if start < hour)
    return max(0.0, hour - begin - rested)


def with_job_changed(scenario: Scenario, job: str, **fields: object) -> Edit:
    """Change some fields of a failure, and mark it as edited so that its zone leaves it alone."""
    changed = scenario.failure[job].replace(**fields)
    failures = [changed if each.id == job else each for each in scenario.failures]
    return revise(scenario, failures=failures, zone_rules=rules_noting_edits(scenario, [changed]))


def _stopped(scenario: Scenario, job: str, why: ReportKind, note: str = "") -> Scenario:
    """Return the scenario with a job reported as not started, and its crew halted where it is.

    `why` is the kind of the report. The scenario must have been through `with_past_fixed`.
    """
    state = DispatchState.of(scenario)
    dispatch = state.dispatch
    if work := state.under_way.get(job):
        position = position_at(scenario, job)
        if job not in state.repairing:
            position = Route(state, state.crews[work.crew]).position
        turns = [turn for turn in dispatch.diversions if turn.crew != work.crew]
        dispatch = dispatch.replace(
            work=[each for each in dispatch.work if each.failure != job],
            diversions=[*turns, Diversion(crew=work.crew, hour=state.hour, position=position)],
        )
    report = new_report(scenario, job, "not_started", state.hour, None, why, note)
    written = dispatch.reckoning.replace(last_report=report.id)
    dispatch = dispatch.replace(reports=[*dispatch.reports, report]).reckoned_to(written)
    return scenario.replace(dispatch=dispatch)


def _only_needed_for(scenario: Scenario, job: str) -> list[str]:
    """Return the digs at a job's site that no other job is after."""
    others = {each for failure in scenario.failures if failure.id != job for each in failure.after}
    digs = scenario.preparations - others
    failure = scenario.failure[job]
    return [
        dig for dig in failure.after if dig in digs and scenario.failure[dig].link == failure.link
    ]


def _cancelled_words(jobs: list[str], when: str) -> str:
    """Return a sentence such as "P1 is cancelled". `when` is empty or starts with a space."""
    verb = "is" if len(jobs) == 1 else "are"
    return f"{listing(jobs)} {verb} cancelled{when}."

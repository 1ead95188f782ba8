"""Keeping the current plan and the progress in step with any edit."""

from trpcore.damage.reckoning import reckon
from trpcore.damage.repair_state import dispatch_of
from trpcore.damage.schedule import complete, routes_of
from trpcore.damage.state import DispatchState
from trpcore.edit.base import Edit
from trpcore.edit.progress import knock_on_effects
from trpcore.model import Scenario
from trpcore.model.dispatch import Event, Orders, Work
from trpcore.model.words import listing


def kept_in_step(old: Scenario, new: Scenario) -> Edit:
    """Return `new`, an edit of `old`, with its plan and progress fitted to it.

    The edit takes effect at the present hour, and leaves the past alone. The exception is a new
    estimate for a job that was assumed done and never reported: that job's end is worked out again.
    """
    new = _without_removed_jobs(new)
    if new.dispatch is None or new == old:
        return Edit(new, ())
    before = DispatchState.of(old)
    new = _from_now(before, new)
    dropped = _dropped_reports(old, new)
    estimated = [
        job
        for job, work in DispatchState.of(new).done.items()
        if not work.reported and old.failure[job].repair_hours != new.failure[job].repair_hours
    ]
    if not estimated:
        return Edit(new, dropped)
    new = new.replace(dispatch=reckon(new, new_estimates=estimated))
    after = DispatchState.of(new)
    notes = []
    for job in estimated:
        if job in after.done:
            end = new.presentation.moment(after.finish_hours[job], decimals=1)
            notes.append(f"So {job} ended at {end}.")
        else:
            notes.append(f"So {job} is not done yet.")
    return Edit(new, (*dropped, *notes, *knock_on_effects(before, after, estimated)))


def _dropped_reports(old: Scenario, new: Scenario) -> tuple[str, ...]:
    """Return a note on the reported jobs that an edit removes or puts at another site, if any."""
    reported = dict.fromkeys(report.failure for report in dispatch_of(old).standing_reports)
    jobs = [
        job
        for job in reported
        if job in old.failure and not (job in new.failure and _same_site(old, new, job))
    ]
    return (f"What was reported of {listing(jobs)} no longer counts.",) if jobs else ()


def _without_removed_jobs(scenario: Scenario) -> Scenario:
    """Return the scenario with deleted jobs taken out of its saved plan.

    Otherwise a later failure that is given such an id would take that job's place in the plan.
    """
    if scenario.plan is None:
        return scenario
    stored = scenario.plan.routes
    kept = {crew: tuple(filter(scenario.failure.get, jobs)) for crew, jobs in stored.items()}
    if kept == stored:
        return scenario
    return scenario.replace(plan=scenario.plan.replace(routes=kept) if any(kept.values()) else None)


def _from_now(before: DispatchState, new: Scenario) -> Scenario:
    """Return the edited scenario with its new failures and crews dated at the present hour.

    The records of jobs and crews that are gone are dropped.
    """
    old, dispatch = before.scenario, before.dispatch
    if new.crew.keys() - old.crew.keys():
        # A job that nobody was ordered to do is on some crew's sheet by now, and stays there.
        sheets = routes_of(complete(before, dispatch.routes))
        dispatch = dispatch.replace(plan=[Orders(crew=c, jobs=own) for c, own in sheets.items()])
    now = dispatch.hour
    jobs = [job for job in new.failure if job not in old.failure]
    # What was reported of a job does not hold for one that is given its id at another site.
    others = {job for job in new.failure if job in jobs or not _same_site(old, new, job)}
    crews = []
    for crew in new.crews:
        if crew.id not in old.crew and crew.available_from_hours < now:
            crew = crew.replace(available_from_hours=now)
        crews.append(crew)
    return new.replace(
        crews=crews,
        dispatch=dispatch.revised(
            work=[_at_its_site(w, old, new) for w in dispatch.work if w.failure in old.failure],
            reports=[report for report in dispatch.reports if report.failure not in others],
            struck=[
                *(event for event in dispatch.struck if event.id in old.failure),
                *(Event(id=job, hour=now) for job in jobs),
            ],
            lost=[event for event in dispatch.lost if event.id in old.crew],
            away=[absence for absence in dispatch.away if absence.crew in old.crew],
        ),
    )


def _same_site(old: Scenario, new: Scenario, job: str) -> bool:
    """Return whether a job is still at the same node, or still cuts one of the same links."""
    was, now = old.failure[job], new.failure[job]
    return was.node == now.node if was.node else not set(was.cut_links).isdisjoint(now.cut_links)


def _at_its_site(work: Work, old: Scenario, new: Scenario) -> Work:
    """Return the work record, moved to its failure's new link if it no longer cuts the old one.

    That happens when an edit deletes one link of a cut duct. Otherwise the record is unchanged.
    """
    failure = new.failure.get(work.failure)
    if failure is None or work.site not in old.failure[work.failure].cut_links:
        return work
    moved = work.site not in failure.cut_links and _same_site(old, new, work.failure)
    return work.replace(site=failure.link) if moved else work

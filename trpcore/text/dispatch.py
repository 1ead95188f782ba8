"""Advice to a dispatcher, and the crews' orders, in words."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from trpcore.analysis.dispatch import CrewChange, Proposal
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.record import crews_disturbed
from trpcore.damage.state import DispatchState, state_of
from trpcore.damage.timeline import down_now, downtime_of
from trpcore.model import Result, Scenario
from trpcore.model.result import saving
from trpcore.model.rounding import is_noticeable
from trpcore.model.words import amount, capital, count, listing
from trpcore.text.jobs import job_title
from trpcore.text.places import job_label
from trpcore.text.plans import change_words

STATUS_QUO = (
    "Carrying on means that each crew keeps its order, and that a new or released job goes last "
    "for the crew that would finish it soonest."
)
_NAMED = 3


def advice(proposal: Proposal) -> str:
    """Return whether to change the orders, and what that would gain."""
    scenario, old, new, best = proposal.rest.scenario, proposal.old, proposal.new, proposal.best
    if not new.steps:
        return "No crew can do what is left." if proposal.rest.reasons else "Every repair is done."
    old_end = scenario.presentation.clock_time(old.makespan_hours) or amount(old.makespan_hours)
    ends = f"the repairs end at {scenario.presentation.rough_moment(new.makespan_hours)}"
    if not proposal.can_carry_on:
        return f"The old order is a dead end. With new orders, {ends}."
    if proposal.differs:
        crews = count(len(crews_disturbed(scenario, new, old)), "crew")
        shorter, longer = _wait_changes(scenario, new, old)
        although = f", although {longer}" if longer else ""
        moves = is_noticeable(new.makespan_hours, old.makespan_hours, state_of(scenario).hour)
        changes = [shorter, f"{ends} instead of {old_end}" if moves else ""]
        order = f"Give {crews} new orders"
        if what := ", and ".join(filter(None, changes)):
            order += f": {what}"
        return f"{order}. That is {change_words(saving(new, old))} from now on{although}."
    if best is not old:
        crews = count(len(crews_disturbed(scenario, best, old)), "crew")
        return (
            f"Carry on. New orders for {crews} would give {change_words(saving(best, old))}, "
            "which is not worth the change."
        )
    return f"Carry on: no better plan {'exists' if old.status == 'optimal' else 'was found'}."


def unordered_sentence(state: DispatchState, plan: Result) -> str:
    """Return which jobs are on a crew's sheet without having been ordered, or "" if none is.

    These are new or released jobs, which go last until the dispatcher decides on them.
    """
    parts = []
    jobs_in_all = 0
    for crew in state.crews:
        if jobs := [job for job in plan.routes.get(crew, ()) if state.crew_of.get(job) != crew]:
            labels = (job_label(state.scenario, job) for job in jobs)
            parts.append(f"{crew} has {listing(labels, 2)}")
            jobs_in_all += len(jobs)
    if not parts:
        return ""
    how_many = count(jobs_in_all, "new job is", "new jobs are")
    return f"{how_many} not planned yet. Last on the sheets for now: {'; '.join(parts)}."


def skipped_sentence(forecast: Forecast) -> str:
    """Return which optional jobs the plan does without, of those that could still be done."""
    scenario, state = forecast.scenario, forecast.state
    jobs = [job for job in forecast.skipped if not state.has_lapsed(scenario.failure[job])]
    if not jobs:
        return ""
    labels = listing((job_title(scenario, job) for job in jobs), _NAMED)
    return f"The plan does without {count(len(jobs), 'optional job')}: {labels}."


def job_remark(state: DispatchState, plan: Result, job: str) -> str:
    """Return what a job waits for, or why it is in nobody's orders; else nothing."""
    scenario, failure = state.scenario, state.scenario.failure[job]
    remarks = []
    if failure.is_cancelled:
        return f"Cancelled as of {scenario.presentation.moment(failure.until_hours or 0)}"
    if job in scenario.optional and job not in plan.finish_hours:
        remarks.append("not needed" if state.has_lapsed(failure) else "left out")
    if failure.until_hours is not None:
        what = "mains back" if failure.is_power_cut else "over by"
        remarks.append(f"{what} {scenario.presentation.moment(failure.until_hours)}")
    if job not in state.done and (earlier := state.waits_for(job)):
        remarks.append(f"after {listing(earlier, _NAMED)}")
    return capital("; ".join(remarks))


def orders_words(scenario: Scenario, change: CrewChange) -> str:
    """Return a crew's next few jobs in order, by their places, and how many more follow."""
    parts = []
    if change.under_way:
        parts.append(f"goes on with {job_label(scenario, change.under_way)}")
    named = change.after[: _NAMED - len(parts)]
    parts += [job_label(scenario, job) for job in named]
    if more := len(change.after) - len(named):
        parts.append(f"{more:,} more")
    return ", then ".join(parts) or "has no job left"


def change_in_words(
    change: CrewChange, scenario: Scenario | None = None, dropped: Collection[str] = ()
) -> str:
    """Return which jobs a crew takes, hands over or leaves out, and whether its order changes.

    With a `scenario`, jobs are named by their places, and otherwise by id. `dropped` holds the jobs
    that no crew takes over.
    """
    name: Callable[[str], str] = partial(job_label, scenario) if scenario else str

    def named(jobs: Sequence[str]) -> str:
        return listing(map(name, jobs), _NAMED if scenario else 8)

    gained = [job for job in change.after if job not in change.before]
    given = [job for job in change.before if job not in change.after and job not in dropped]
    kept = [job for job in change.before if job in change.after]
    parts = []
    if gained:
        parts.append(f"takes {named(gained)}")
    if given:
        parts.append(f"hands over {named(given)}")
    if left_out := [job for job in change.before if job in dropped]:
        parts.append(f"leaves out {named(left_out)}")
    if kept != [job for job in change.after if job in kept]:
        parts.append("does its jobs in another order" if scenario else "new order")
    return "; ".join(parts) or "no change"


def _wait_changes(scenario: Scenario, new: Result, old: Result) -> tuple[str, str]:
    """Return a clause on a wait that `new` shortens, and one on a wait that it lengthens.

    Either is "" if there is no such wait. Subscribers' waits are preferred to customers'.
    """
    waits = [("customers wait another {} hours in all", new.damage.vn_hours, old.damage.vn_hours)]
    dark = set(down_now(scenario).nodes)
    now = state_of(scenario).hour
    for plan in (new, old):  # Sites on batteries go dark later.
        back = downtime_of(scenario, plan).back.nodes
        dark.update(node for node, hours in back.items() if hours > now)
    if people := sum(scenario.network.subscribers[node] for node in dark):
        words = "subscribers who are cut off wait another {} hours on average"
        after, before = (plan.damage.subscriber_hours / people for plan in (new, old))
        waits.insert(0, (words, after, before))
    shorter = (_instead(words, after, before) for words, after, before in waits if after < before)
    longer = (_instead(words, after, before) for words, after, before in waits if after > before)
    return next(filter(None, shorter), ""), next(filter(None, longer), "")


def _instead(words: str, new: float, old: float) -> str:
    """Return a clause such as "… 3.0 hours instead of 5.0", or "" if both figures read alike.

    `words` is a template with one `{}`, which takes the new figure.
    """
    if amount(new) == amount(old):
        return ""
    return f"{words.format(amount(new))} instead of {amount(old)}"

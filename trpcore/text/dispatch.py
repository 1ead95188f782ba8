"""Advice to a dispatcher, and the crews' orders, in words."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from trpcore.analysis.dispatch import CrewChange, Proposal, advised_forecast
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.record import crews_disturbed
from trpcore.damage.state import DispatchState
from trpcore.model import Result, Scenario
from trpcore.model.result import saving
from trpcore.model.words import capital, count, listing, rough_duration, rounded
from trpcore.text.jobs import job_title
from trpcore.text.places import job_label
from trpcore.text.plans import change_words

STATUS_QUO = (
    "Carrying on means that each crew keeps its order, and that a new or released job goes last "
    "for the crew that would finish it soonest."
)
_NAMED = 3  # The most jobs that a sentence lists by name.
_NOTICEABLE_HOURS = 0.25


def advice_sentence(proposal: Proposal, current: Forecast) -> str:
    """Return in one sentence whether to change the orders, whose forecast is `current`."""
    scenario, old, best = proposal.rest.scenario, proposal.old, proposal.best
    if not proposal.new.steps:
        return "No crew can do what is left." if proposal.rest.reasons else "Every repair is done."
    if not proposal.can_carry_on:
        return "The old orders lead to a dead end, so the crews need new ones."
    if proposal.differs:
        crews = count(len(crews_disturbed(scenario, proposal.new, old)), "crew")
        gain = cost_words(advised_forecast(proposal, current), current)
        return f"New orders for {crews} give {gain}."
    if best is not old:
        crews = count(len(crews_disturbed(scenario, best, old)), "crew")
        return f"Carry on: {change_words(saving(best, old))} is not worth new orders for {crews}."
    return f"Carry on: no better plan {'exists' if old.status == 'optimal' else 'was found'}."


def cost_words(new: Forecast, old: Forecast) -> str:
    """Return a phrase on how the plan `new` changes the damage, waits and penalties of `old`.

    For example: "12% less weighted damage: subscribers wait 2 hours less on average". An effect
    that goes against the change in damage comes last, after "although".
    """
    saved = saving(new.plan, old.plan)
    effects = _effects(new, old)
    reasons = [words for words, is_better in effects if is_better == (saved.share > 0)]
    against = [words for words, is_better in effects if is_better != (saved.share > 0)]
    sentence = change_words(saved)
    if reasons:
        sentence += f": {', and '.join(reasons)}"
    if against:
        sentence += f", although {against[0]}"
    return sentence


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
    """Return a sentence naming the optional jobs that the plan skips, or "" if there are none.

    A job whose failure has already ended by itself is not named.
    """
    scenario, state = forecast.scenario, forecast.state
    jobs = [job for job in forecast.skipped if not state.has_lapsed(scenario.failure[job])]
    if not jobs:
        return ""
    labels = listing((job_title(scenario, job) for job in jobs), _NAMED)
    return f"The plan does without {count(len(jobs), 'optional job')}: {labels}."


def job_remark(state: DispatchState, plan: Result, job: str) -> str:
    """Return a short remark on a job, such as "Left out" or "After P2", or "" if it needs none.

    It says if the job is cancelled or skipped, when its failure ends by itself, and which jobs it
    waits for.
    """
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


def _effects(new: Forecast, old: Forecast) -> list[tuple[str, bool]]:
    """Return how the waits and the penalties change, each with whether that is for the better."""
    after, before = new.plan.to_come, old.plan.to_come
    more_hours = {
        "subscribers": after.subscriber_hours - before.subscriber_hours,
        "customers": after.vn_hours - before.vn_hours,
    }
    effects: list[tuple[str, bool]] = []
    for who, hours in more_hours.items():
        waiting = _still_waiting(new, old, of_towns=who == "subscribers")
        if not waiting or abs(hours) / waiting < _NOTICEABLE_HOURS:
            continue
        is_shorter = hours < 0
        if effects and effects[0][1] == is_shorter:  # Of two waits that agree, one is enough.
            continue
        how_much = f"{rough_duration(abs(hours) / waiting)} {'less' if is_shorter else 'longer'}"
        effects.append((f"{who} wait {how_much} on average", is_shorter))
    if penalties := round(after.late_cost - before.late_cost):
        money = f"{rounded(abs(penalties))} {new.presentation.currency}".strip()
        is_less = penalties < 0
        effects.append((f"penalties {'fall' if is_less else 'rise'} by {money}", is_less))
    return effects


def _still_waiting(new: Forecast, old: Forecast, *, of_towns: bool) -> float:
    """Return how many subscribers, or customers, are cut off from now on under either plan."""
    now = new.state.hour
    sizes: dict[str, float] = {}
    for forecast in (new, old):
        outages = (forecast.towns if of_towns else forecast.customers).restorable
        sizes |= {name: each.size for name, each in outages.items() if each.back_hours > now}
    return sum(sizes.values())

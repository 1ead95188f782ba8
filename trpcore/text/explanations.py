"""Explanations as sentences, in the clock times and money of the scenario's presentation."""

import math
from collections.abc import Iterator

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.optional_jobs import at_its_best, next_best_site, without
from trpcore.analysis.trips import waits_of
from trpcore.damage.explain import Ending, Explanation, Purpose, forks
from trpcore.damage.state import state_of
from trpcore.model import InputError, Result, Scenario, Step
from trpcore.model.damage_figures import has_priorities
from trpcore.model.result import saving
from trpcore.model.words import amount, capital, count, listing
from trpcore.text.jobs import job_title, lapse_words, wait_words
from trpcore.text.places import job_label
from trpcore.text.plans import change_words, hours_cut_off
from trpcore.text.subscribers import subscribers_at, who_waits_longer

_MAX_NAMED = 4


def repair_sentences(plan: Explanation, job: str) -> list[str]:
    """Return when a job is done, what it is for, and what doing it first or last would cost.

    For a generator or a bypass, the sentences also say why the plan does it or why it does not.

    Args:
        plan: The explanation of a plan, which holds its scenario and its result.
        job: The id of one of the scenario's failures.

    Returns:
        Whole sentences in reading order. Times are on the clock if the scenario has a start time,
            and otherwise in hours.

    Raises:
        KeyError: If the scenario has no failure with that id.
    """
    scenario, failure = plan.scenario, plan.scenario.failure[job]
    name = f"{job} ({job_title(scenario, job)})"
    if job not in plan.result.finish_hours:
        return [f"{name} is not in the plan.", *_mains(scenario, job), *_why_not(plan, job)]
    purpose = plan.purpose(job)
    step = purpose.step
    route = plan.result.routes[purpose.step.crew]
    noun = "repair" if scenario.is_break(failure) else "job"
    sentences = [
        f"{name} is {noun} {route.index(job) + 1} of {len(route)} for {step.crew}, done at "
        f"{scenario.presentation.when(step.finish_hours)}.",
        *_mains(scenario, job),
        *_hold_ups(plan, step),
        *_purpose(scenario, purpose),
    ]
    if job in scenario.optional:
        sentences += _why(plan, job)
    if state_of(scenario).is_free(job):
        sentences += _moves(plan, job)
    return sentences


def vn_sentence(plan: Explanation, vn: str) -> str:
    """Return when a VN is back for good, and what it waits for."""
    endings = plan.waits(vn)
    if not endings:
        return f"{vn} is never cut off."
    scenario = plan.scenario
    last = endings[-1]
    back = f"{vn} is back at {scenario.presentation.when(last.finish_hours)}"
    if last.crew is None:
        return f"{back}, when {lapse_words(scenario, [last.failure])}."
    if len(endings) == 1:
        return f"{back}. It waits for {last.failure} alone."
    jobs = [scenario.failure[each.failure] for each in endings if each.crew]
    if len(jobs) == 1:
        return f"{back}, once {last.failure} is done."
    noun = "repair" if all(map(scenario.is_break, jobs)) else "job"
    return f"{back}. It waits for {count(len(jobs), noun)}, of which {last.failure} is the last."


def ending_words(scenario: Scenario, ending: Ending) -> str:
    """Return what brings something back: a job with its id, or a phrase like "mains at Bonn"."""
    if ending.crew is None:
        return scenario.site_label(scenario.failure[ending.failure])
    return job_label(scenario, ending.failure)


def difference_sentences(names: tuple[str, str], one: Forecast, other: Forecast) -> list[str]:
    """Return where two plans first differ, what `one` costs against `other`, and who gains."""
    scenario = one.scenario
    parted = forks(scenario, one.plan, other.plan)
    if not parted:
        return [f"{names[0]} and {names[1]} are the same plan."]
    fork = parted[0]
    sooner = one.customers.sooner_than(other.customers)
    ours, theirs = (
        f"to {job_label(scenario, job)}" if job else "nowhere" for job in (fork.one, fork.other)
    )
    when = f"at {scenario.presentation.when(fork.hours)}" if fork.hours else "at the start"
    winners = sum(hours > 0 for hours in sooner.values())
    sentences = [
        f"The plans part {when}: {names[0]} sends {fork.crew} {ours}, and {names[1]} {theirs}.",
        f"Against {names[1]}, {names[0]} has {_cost(scenario, other.plan, one.plan)}.",
    ]
    if scenario.network.subscribers:
        sentences.append(f"It has {who_waits_longer(one, other)}.")
    if sooner or not scenario.network.subscribers:
        vns = count(winners, "customer network")
        losers = len(sooner) - winners
        if one.has_later_failures:
            sentences.append(f"It shortens the outage of {vns}, and lengthens that of {losers:,}.")
        else:
            sentences.append(f"It brings {vns} back sooner, and {losers:,} later.")
    if others := [each.crew for each in parted[1:]]:
        sentences.append(f"The routes also differ for {listing(others, _MAX_NAMED)}.")
    return sentences


def _mains(scenario: Scenario, job: str) -> Iterator[str]:
    """Yield how long the batteries last and when mains is back, if the job is a power cut."""
    failure = scenario.failure[job]
    moment = scenario.presentation.rough_moment
    if not failure.is_power_cut or failure.until_hours is None:
        return
    mains = f"mains is back at {moment(failure.until_hours)}"
    if failure.from_hours >= failure.until_hours:
        yield f"The batteries there last until {mains}."
    elif failure.from_hours:
        yield f"The batteries there last until {moment(failure.from_hours)}, and {mains}."
    else:
        yield f"{capital(mains)}."


def _hold_ups(plan: Explanation, step: Step) -> Iterator[str]:
    """Yield a sentence for each road or other job that the crew waits for."""
    scenario = plan.scenario
    for wait in waits_of(scenario, plan.result)[step.failure]:
        if wait.cause != "site":
            until = scenario.presentation.rough_moment(wait.end_hours)
            yield f"The crew waits until {until} for {wait_words(scenario, step.crew, wait)}."


def _why(plan: Explanation, job: str) -> Iterator[str]:
    """Yield what an optional job gains, and what its supplies would do at the next best site."""
    scenario, result = plan.scenario, plan.result
    if without_job := without(scenario, result, job):
        yield from _who_gains(scenario, result, without_job)
        yield f"Leaving it out would mean {_cost(scenario, result, without_job, ends=False)}."
    if other := next_best_site(scenario, result, job):
        best = "the other site"
        if other.tried > 1:
            best = f"the next best of {other.tried + 1:,} sites tried"
        yield (
            f"{capital(best)} ({job_title(scenario, other.added)}) would mean "
            f"{_cost(scenario, result, other.plan, ends=False)}."
        )


def _who_gains(scenario: Scenario, result: Result, without_job: Result) -> Iterator[str]:
    """Yield which towns are cut off for less time under `result` than under `without_job`."""
    forecast = Forecast(scenario, result)
    network = scenario.network
    sooner = forecast.towns.sooner_than(forecast.with_plan(without_job).towns)
    spared = {node: hours for node, hours in sooner.items() if hours > 0}
    if nodes := sorted(spared, key=lambda node: -spared[node] * network.subscribers[node]):
        places = (f"{network.node[node].label} by {amount(spared[node])} h" for node in nodes)
        who = subscribers_at(network, nodes)
        yield f"It shortens the outage of {who}: {listing(places, _MAX_NAMED)}."


def _why_not(plan: Explanation, job: str) -> Iterator[str]:
    """Yield why the plan leaves out an optional job, or what doing it would mean."""
    scenario, result, failure = plan.scenario, plan.result, plan.scenario.failure[job]
    if state_of(scenario).has_lapsed(failure):
        yield "It is no longer needed."
    elif missing := [each for each in failure.after if each not in result.finish_hours]:
        yield f"It must follow {listing(missing)}, which the plan does not do either."
    elif (best := at_its_best(scenario, result, job)) is None:
        yield "No crew can take it on: each lacks the skill, the supplies or a way there."
    elif not saving(best.plan, result).share:
        yield "It gains nothing at any point of the routes that was tried."
    else:
        step = next(each for each in best.plan.steps if each.failure == job)
        done = f"{step.crew} would have it done at {scenario.presentation.when(step.finish_hours)}"
        if best.dropped:
            done += f", in place of the {job_title(scenario, best.dropped)}"
        which = f"the best of {best.tried:,} plans" if best.tried > 1 else "the one plan"
        yield f"In {which} tried with it, {done}."
        yield f"That would mean {_cost(scenario, result, best.plan, ends=False)}."
        if saving(best.plan, result).share > 0:
            yield "So this plan is not the best."


def _purpose(scenario: Scenario, purpose: Purpose) -> Iterator[str]:
    """Yield what a job clears the way for, what it restores, and what needs it later."""
    job = purpose.step.failure
    if purpose.prepares:
        later = (f"{step.failure} by {step.crew}" for step in purpose.prepares)
        yield f"It clears the way for {listing(later, _MAX_NAMED)}."
    restored = []
    if purpose.links:
        restored.append(count(len(purpose.links), "physical link"))
    if purpose.virtual_links:
        restored.append(count(purpose.virtual_links, "virtual link"))
    network = scenario.network
    back = []
    if purpose.nodes:
        places = listing((network.node[node].label for node in purpose.nodes), _MAX_NAMED)
        back.append(f"{subscribers_at(network, purpose.nodes)} at {places}")
    if purpose.vns:
        back.append(listing(purpose.vns))
    if back:
        mended = f"restores {listing(restored)}, and " if restored else ""
        yield f"It {mended}reconnects {', as well as '.join(back)}."
    elif restored:
        whom = "nobody" if network.subscribers else "no customer network"
        yield f"It restores {listing(restored)}, but reconnects {whom} at that time."
    elif not (purpose.prepares or job in scenario.optional):
        begins = scenario.failure[job].from_hours
        is_prevented = begins > 0 and purpose.step.finish_hours <= begins
        yield "It prevents the failure." if is_prevented else "It restores nothing by itself."
    if purpose.partners and job not in scenario.preparations:
        later = (
            f"{_partner(scenario, ending)} for {count(paths, 'virtual link')}"
            for ending, paths in purpose.partners
        )
        what = "later repairs: " if all(ending.crew for ending, _ in purpose.partners) else ""
        yield f"It completes a path together with {what}{listing(later, _MAX_NAMED)}."
    if purpose.later_vns:
        yield f"It is also needed for the later return of {listing(purpose.later_vns)}."


def _partner(scenario: Scenario, ending: Ending) -> str:
    """Return a failure and when it ends, as in "P2 at 14:00".

    One that ends without a crew goes by its site instead, as in "Bonn (back at 14:00)".
    """
    when = scenario.presentation.when(ending.finish_hours)
    if ending.crew:
        return f"{ending.failure} at {when}"
    return f"{scenario.site_label(scenario.failure[ending.failure])} (back at {when})"


def _moves(plan: Explanation, job: str) -> Iterator[str]:
    """Yield what doing a job first or last would cost; for an optional job, only if it matters."""
    scenario, result = plan.scenario, plan.result
    noun = "repair" if scenario.is_break(scenario.failure[job]) else "job"
    for end in ("first", "last"):
        moved = plan.moved(job, first=end == "first")
        if isinstance(moved, InputError):
            yield f"It cannot be done {end}, because of the {moved}"
        elif job in scenario.optional and not saving(moved, result).share:
            continue
        elif moved.routes == result.routes:
            yield f"It is already the crew's {end} {'open ' if result.so_far else ''}{noun}."
        else:
            yield f"Doing it {end} would mean {_cost(scenario, result, moved)}."


def _cost(scenario: Scenario, before: Result, after: Result, *, ends: bool = True) -> str:
    """Return how the plan `after` differs from `before`. With `ends`, add when its repairs end."""
    old, new = before.damage, after.damage
    who, (was, now) = hours_cut_off(before, after)
    unit = "subscriber-hours" if who == "subscribers" else "hours"
    changes = [_change(was, now, f"{unit} cut off", "fewer")]
    if not math.isclose(old.late_cost, new.late_cost):
        owed = scenario.presentation.in_currency(abs(new.late_cost - old.late_cost))
        changes.append(f"{owed} {'more' if new.late_cost > old.late_cost else 'less'} in penalties")
    words = listing([*changes, change_words(saving(after, before))])
    money = scenario.presentation.money(abs(new.dvn - old.dvn))
    if money and new.dvn != old.dvn:
        weighted = ", weighted by priority" if has_priorities(scenario) else ""
        words += f" ({money} {'more' if new.dvn > old.dvn else 'less'}{weighted})"
    if not ends:
        return words
    return f"{words}, with the last repair at {scenario.presentation.when(after.makespan_hours)}"


def _change(before: float, after: float, what: str, less: str = "less") -> str:
    """Return the difference between two figures, as in "3.0 fewer hours cut off".

    `what` names the quantity, and `less` is the word for a decrease.
    """
    if math.isclose(before, after):
        return f"the same {what}"
    return f"{amount(abs(after - before))} {'more' if after > before else less} {what}"

"""A plan in sentences: who waits how long, what the plan saves, and what the outage costs."""

import math
from collections.abc import Iterator

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.outages import RankedOutages
from trpcore.analysis.record import crews_disturbed
from trpcore.model import Result
from trpcore.model.damage_figures import has_priorities
from trpcore.model.result import saving
from trpcore.model.rounding import is_noticeable
from trpcore.model.words import amount, count, listing
from trpcore.solvers import RULES_OF_THUMB, solver_label
from trpcore.text.milestones import LAST_REPAIR, milestones
from trpcore.text.plans import change_words, from_now_on
from trpcore.text.subscribers import (
    cut_off_words,
    subscribers_at,
    subscribers_sentence,
    who_waits_longer,
)

SMALL_SAVING = 0.03
"""If a plan saves less than this share, the rule of thumb is called good enough."""

_NAMED = 3  # The most customers that a sentence lists by name.


def headline(forecast: Forecast, baseline: Forecast) -> str:
    """Return how long customers wait, and what the plan saves against the best rule of thumb."""
    if not forecast.scenario.failures:
        return "Nothing is broken, so there is nothing to repair."
    return _joined(
        progress_sentence(forecast), waits_sentence(forecast), saving_sentence(forecast, baseline)
    )


def progress_sentence(forecast: Forecast) -> str:
    """Return how many repairs are done, or "" if their progress is not being tracked."""
    scenario, state = forecast.scenario, forecast.state
    if scenario.dispatch is None:
        return ""
    jobs = len(scenario.failures) - len(forecast.skipped)
    done = f"{len(state.done):,} of {count(jobs, 'job' if scenario.optional else 'repair')}"
    now = scenario.presentation.moment(state.hour)
    return f"At {now}, {done} {'is' if len(state.done) == 1 else 'are'} done."


def waits_sentence(forecast: Forecast) -> str:
    """Return a few sentences on how many are cut off, and for how long.

    If some sites cannot be repaired, those who stay down are told apart from those who come back.
    """
    if not forecast.left_out:
        return _restorable_waits(forecast)
    staying_down, others = _staying_down(forecast), _restorable_waits(forecast)
    if not forecast.plan.steps:
        return _joined("No crew can do any of the repairs.", staying_down, _so_far(forecast))
    cannot = ""
    if not forecast.next_steps:
        left = count(len(forecast.left_out), "repair that is", "repairs that are")
        cannot = f"No crew can do the {left} left."
    elif not staying_down:
        cannot = f"{count(len(forecast.left_out), 'site')} cannot be repaired."
    if staying_down and (forecast.towns.restorable or forecast.customers.restorable):
        # Subscribers are "the rest" only of other subscribers, and customers of customers.
        group = forecast.towns if forecast.towns.restorable else forecast.customers
        if group.staying_down:
            others = f"Of the rest, {others[0].lower()}{others[1:]}"
    elif staying_down:
        others = "Nobody else is cut off."
    return _joined(cannot, staying_down, others, _so_far(forecast) if staying_down else "")


def saving_sentence(forecast: Forecast, baseline: Forecast) -> str:
    """Return a sentence on what the plan saves against the rule of thumb.

    It is empty if `baseline` is no rule of thumb, or has no jobs left to order.
    """
    if not is_a_rival(baseline):
        return ""
    saved, rule = saving(forecast.plan, baseline.plan), rule_name(baseline.plan)
    if saved.share == 0:
        words = f"the rule of thumb {rule} does as well as the plan"
        if forecast.plan.status == "optimal":
            words = f"no order does better than the rule of thumb {rule}"
    elif 0 < saved.share < SMALL_SAVING:
        words = f"the rule of thumb {rule} will do: the plan has just {change_words(saved)}"
    else:
        words = f"the plan has {change_words(saved)} than the best rule of thumb, {rule}"
    return f"From now on, {words}." if forecast.state.hour else f"{words[0].upper()}{words[1:]}."


def is_a_rival(baseline: Forecast) -> bool:
    """Return whether a baseline is worth comparing with: a rule of thumb, with jobs to order."""
    return baseline.plan.solver in RULES_OF_THUMB and baseline.has_open_jobs


def against_the_rule(forecast: Forecast, baseline: Forecast) -> list[str]:
    """Return sentences that compare the waits under the plan with those under the rule of thumb.

    They give the wait under the rule, who gains and loses by the plan, and which milestones it
    reaches later. The list is empty if there is no difference to tell.
    """
    rule = rule_name(baseline.plan)
    sentences = []
    sooner = forecast.customers.sooner_than(baseline.customers)
    if forecast.towns.sooner_than(baseline.towns):
        average = amount(baseline.towns.restorable.mean_wait_hours)
        theirs = baseline.towns.restorable
        if theirs.size == forecast.towns.restorable.size:
            sentences.append(f"Under {rule} the average subscriber waits {average} hours.")
        else:
            who = count(round(theirs.size), "subscriber is", "subscribers are")
            sentences.append(f"Under {rule}, {who} cut off, for {average} hours on average.")
        sentences.append(f"The plan has {who_waits_longer(forecast, baseline)}.")
    elif sooner:
        theirs = baseline.customers.restorable
        hours = f"{amount(theirs.total_wait_hours)} hours"
        if len(theirs) > 1:
            hours = f"{_spread(theirs)} ({hours} in all)"
        sentences.append(f"Under {rule} the wait is {hours}.")
    if sooner:
        sentences.append(_who_waits(forecast, sooner))
    return [*sentences, *_setbacks(forecast, baseline)]


def average_wait(forecast: Forecast, other: Forecast) -> str:
    """Return "subscribers wait 3.8 hours on average instead of 10.0", for two plans.

    It speaks of customers if no subscriber is cut off, and is empty if the two would read alike.
    """
    if forecast.towns.restorable:
        who, groups = "subscribers", (forecast.towns, other.towns)
    else:
        who, groups = "customers", (forecast.customers, other.customers)
    ours, theirs = (amount(group.restorable.mean_wait_hours) for group in groups)
    size, other_size = (round(group.restorable.size) for group in groups)
    if size != other_size:  # A generator can spare some altogether, and so raise the average.
        words = f"{size:,} {who} are cut off instead of {other_size:,}"
        return f"{words}, for {ours} hours on average against {theirs}" if other_size else words
    return "" if ours == theirs else f"{who} wait {ours} hours on average instead of {theirs}"


def cost_sentence(forecast: Forecast, baseline: Forecast) -> str:
    """Return sentences on what the outage and its SLA penalties cost, or "" without any prices."""
    return _joined(_outage_cost(forecast, baseline), _penalties(forecast, baseline))


def _penalties(forecast: Forecast, baseline: Forecast) -> str:
    """Return what the SLA penalties come to, beside the rule of thumb's if those differ."""
    if not forecast.penalties:
        return ""
    money = forecast.presentation.in_currency
    ours, theirs = (each.result.damage.late_cost for each in (forecast, baseline))
    if math.inf in forecast.penalties.values():
        return "SLA penalties have no end, as a customer with one stays down."
    words = f"SLA penalties come to {money(ours)}" if ours else "No SLA penalty is due"
    if money(ours) == money(theirs):
        return f"{words}."
    return f"{words}, against {money(theirs)} under {rule_name(baseline.plan)}."


def _outage_cost(forecast: Forecast, baseline: Forecast) -> str:
    """Return what the VNs' outage costs and what the plan saves of it, or "" without a price."""
    money = forecast.presentation.money
    ours, theirs = forecast.result.damage.dvn, baseline.result.damage.dvn
    if money(ours) is None or not (ours or theirs):
        return ""
    cost = f"The outage costs {money(ours)}"
    if forecast.customers.staying_down:
        cost = f"The outage costs at least {money(ours)}"
    if has_priorities(forecast.scenario):
        cost += ", with each hour weighted by the customer's priority"
    if ours == theirs:
        return f"{cost}."
    verb = "saves" if ours < theirs else "costs a further"
    return f"{cost}. The plan {verb} {money(abs(theirs - ours))}."


def offer_sentence(better: Forecast, current: Forecast) -> str:
    """Return what a plan that is offered in place of the current plan would change."""
    new, old = better.plan, current.plan
    words = f"A plan was found with {change_words(saving(new, old))}{from_now_on(current)}"
    if current.state.hour:
        crews = count(len(crews_disturbed(current.scenario, new, old)), "crew")
        words += f", and new orders for {crews}"
    presentation = current.presentation
    end = presentation.by_when(new.makespan_hours, 0)
    end += f" instead of {presentation.when(old.makespan_hours)}"
    changes = filter(None, [average_wait(better, current), f"the repairs end {end}"])
    return f"{words}: {', and '.join(changes)}."


def rule_name(baseline: Result) -> str:
    """Return the name of the baseline's rule of thumb in quotes, such as “quickest job first”.

    Greedy goes by what it does, for readers who do not know the paper.
    """
    if baseline.solver == "greedy":
        return "“quickest job first”"
    return f"“{solver_label(baseline.solver).lower()}”"


def _joined(*sentences: str) -> str:
    """Return the sentences that are not empty, joined by spaces."""
    return " ".join(filter(None, sentences))


def _staying_down(forecast: Forecast) -> str:
    """Return a sentence on who cannot be brought back, or "" if everyone can."""
    towns, customers = forecast.towns.staying_down, forecast.customers.staying_down
    who = []
    if towns:
        who.append(subscribers_at(forecast.scenario.network, towns))
    if customers:
        who.append(count(len(customers), "customer network"))
    if not who:
        return ""
    words = f"{listing(who)} {'stays' if towns.size + customers.size == 1 else 'stay'} down."
    return words[0].upper() + words[1:]


def _so_far(forecast: Forecast) -> str:
    """Return a sentence on everyone's outage up to now, including those who stay down."""
    so_far = forecast.result.so_far
    if so_far and so_far.subscriber_hours:
        return f"The outage so far comes to {amount(so_far.subscriber_hours)} subscriber-hours."
    if so_far and so_far.vn_hours:
        return f"The outage so far comes to {amount(so_far.vn_hours)} customer-hours."
    return ""


def _restorable_waits(forecast: Forecast) -> str:
    """Return how long the subscribers and customers wait who can be brought back."""
    customers = forecast.customers.restorable
    if not forecast.towns.restorable:
        subscribers = "" if forecast.towns else subscribers_sentence(forecast)
        return _joined(subscribers, _customer_waits(forecast))
    if not customers:
        return subscribers_sentence(forecast)
    last = forecast.presentation.rough_moment(customers.hours_until(1))
    also = (
        f"The outage also hits {count(len(customers), 'customer network')}, until {last} at most."
    )
    return _joined(subscribers_sentence(forecast), also)


def _customer_waits(forecast: Forecast) -> str:
    """Return how many VNs that can be restored are cut off, and for how long."""
    customers, result = forecast.customers.restorable, forecast.result
    if not customers:
        repairs, hours = count(len(result.steps), "repair"), amount(result.makespan_hours)
        time = forecast.presentation.clock_time(result.makespan_hours)
        end = f"by {time}" if time else f"in {hours} hours"
        return f"No customer network is cut off; the plan finishes {repairs} {end}."
    in_all = f"{amount(customers.total_wait_hours)} hours"
    parts = ""
    if result.so_far and not forecast.left_out:
        so_far, to_come = amount(result.so_far.vn_hours), amount(result.to_come.vn_hours)
        parts = f" ({so_far} hours so far, {to_come} to come)"
    hit, still = len(customers), len(customers.down_now)
    if customers.yet_to_fail(forecast.state.hour):
        wait = in_all if hit == 1 else f"{_spread(customers)} ({in_all} in all)"
        return f"{cut_off_words(forecast, customers, 'customer network')}. The wait is {wait}."
    if hit == 1 and still:
        return f"One customer network is cut off, for {in_all}{parts}."
    if hit == 1:
        return f"One customer network was cut off, for {in_all}."
    wait = _spread(customers) + (parts or f" ({in_all} in all)")
    if still == hit:
        return f"{hit:,} customer networks are cut off, for {wait}."
    back = f"{hit - still:,} of the" if still else "All"
    verb = "is" if hit - still == 1 else "are"
    return (
        f"{back} {hit:,} customer networks that were cut off {verb} back. "
        f"Over them all, the wait is {wait}."
    )


def _spread(customers: RankedOutages) -> str:
    """Return the customers' waits as in "3.0 hours on average and 8.0 at most"."""
    average, longest = amount(customers.mean_wait_hours), amount(customers.longest_wait_hours)
    if all(amount(outage.wait_hours) == longest for outage in customers.values()):
        return f"{longest} hours each"
    return f"{average} hours on average and {longest} at most"


def _who_waits(forecast: Forecast, sooner: dict[str, float]) -> str:
    """Return how many VNs gain by the plan, and which lose. `sooner` has the hours each gains."""
    later = [(vn, -hours) for vn, hours in reversed(sooner.items()) if hours < 0]
    winners = len(sooner) - len(later)
    who = "no customer network is"
    if winners:
        who = count(winners, "customer network is", "customer networks are")
    gain = "cut off for less time" if forecast.has_later_failures else "back sooner"
    words = f"With the plan, {who} {gain}"
    if not later:
        return f"{words}, and none waits longer."
    names = listing((f"{vn} by {amount(hours)} h" for vn, hours in later), _NAMED)
    return f"{words}, and {count(len(later), 'waits', 'wait')} longer: {names}."


def _setbacks(forecast: Forecast, baseline: Forecast) -> Iterator[str]:
    """Yield sentences on the milestones that the plan reaches later than the rule, and why."""
    lost = {
        each.label: f"{amount(each.hours - each.baseline_hours)} h later"
        for each in milestones(forecast, baseline)
        if each.hours > each.baseline_hours and is_noticeable(each.hours, each.baseline_hours)
    }
    plan, rule = forecast.plan, baseline.plan
    better = saving(plan, rule).share > 0
    end = lost.pop(LAST_REPAIR, None)
    if lost:
        which = listing(f"“{label}” {late}" for label, late in lost.items())
        aim = "the whole wait"
        if has_priorities(forecast.scenario):
            aim += ", high priorities first"
        why = f": it shortens {aim}, rather than that for any one milestone" if better else ""
        ours, theirs = plan.damage, rule.damage
        if better and ours.dvn >= theirs.dvn and ours.subscriber_hours >= theirs.subscriber_hours:
            what = "SLA penalties" if ours.late_cost < theirs.late_cost else "failed links"
            why = f": its saving is in {what}, which the weights also count"
        yield f"The plan reaches {which}{why}."
    if end:
        extra = forecast.travel_hours - baseline.travel_hours
        why = "it leaves the repairs that matter least to the end, however long they take"
        if 2 * extra >= plan.makespan_hours - rule.makespan_hours:
            why = f"it travels {amount(extra)} h more, to do first what matters most"
        # Optional jobs, closed roads and other crews' jobs can each be the reason instead.
        held_up = any(wait.cause != "site" for each in forecast.waits.values() for wait in each)
        is_plain = plan.finish_hours.keys() == rule.finish_hours.keys() and not held_up
        reason = f", as {why}" if better and is_plain else ""
        yield f"Its last repair ends {end}{reason}."

"""The four things to know at a glance: where, who, what first and why, and what that gains."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from trpcore.analysis.reach import Plannable
from trpcore.damage.explain import Explanation, Purpose
from trpcore.damage.ranking import saving
from trpcore.damage.state import state_of
from trpcore.damage.timeline import down_now, downtime_of
from trpcore.model import Result, Scenario, Step
from trpcore.model.words import amount, count, listing
from trpcore.text.plans import change_words, hours_cut_off
from trpcore.text.subscribers import subscribers_at
from trpcore.text.summary import SMALL_SAVING, has_a_rival, rule_name

_PLACES_NAMED = 3


class Finding(NamedTuple):
    """`answer` is to be set large, and `words` read on from it."""

    topic: str
    answer: str
    words: str

    @property
    def sentence(self) -> str:
        """Both as one line, without a full stop."""
        joint = ". " if self.words[0].isupper() else " "
        return f"{self.answer}{joint}{self.words.removesuffix('.')}"


def where(asked: Scenario) -> Finding:
    """Return how many links are down now, and the places at which most of them end."""
    network, down = asked.network, down_now(asked).links
    if not down:
        words = "Every link is back." if asked.dispatch else "Every link works."
        return Finding("Where", "No link down", words)
    places = _places(asked, down)
    failures = count(len(state_of(asked).unfinished), "failure")
    answer = f"{len(down):,} of {count(len(network.links), 'link')} down"
    return Finding("Where", answer, f"around {places}, with {failures} to repair.")


def situation(asked: Scenario) -> str:
    """Return who is cut off now and where the damage is, in a line."""
    down = down_now(asked)
    if not down.links:
        return "Every link is back" if asked.dispatch else "No link is down"
    cut_off = [subscribers_at(asked.network, down.nodes)] * bool(down.nodes)
    cut_off += [count(len(down.vns), "customer network")] * bool(down.vns)
    links = (
        f"{count(len(down.links), 'link is', 'links are')} down around {_places(asked, down.links)}"
    )
    return f"{links}, cutting off {listing(cut_off) or 'nobody'}"


def back(rest: Plannable, plan: Result) -> Finding:
    """Return the hour at which the last who is cut off is back; with none, the repairs' end."""
    returns = downtime_of(rest.scenario, plan).back
    hours, words = plan.makespan_hours, "the last repair is done"
    if last := [*returns.nodes.values(), *returns.vns.values()]:
        restorable = rest.nodes_down or rest.vns_down
        hours = max(last)
        words = "all are back who can be" if restorable else "everyone is back"
    time = rest.scenario.presentation.clock_time(hours)
    words = f"from the start until {words}, with this plan{f': {time}' if time else ''}."
    return Finding("All back", f"{amount(hours)} h", words)


def who(asked: Scenario, rest: Plannable, plan: Result) -> Finding:
    """Return how many are cut off now: subscribers if any are, or else VNs; and for how long."""
    down, downtime = down_now(asked), downtime_of(rest.scenario, plan)
    if down.nodes:
        answer, waits = subscribers_at(asked.network, down.nodes), downtime.node_waits()
        sizes, lost = asked.network.subscribers, round(sum(rest.nodes_down.values()))
    elif down.vns:
        answer, waits = count(len(down.vns), "customer network"), downtime.vn_waits()
        sizes, lost = dict.fromkeys(waits, 1.0), len(rest.vns_down)
    else:
        was = downtime.back.nodes or downtime.back.vns
        why = "All who were cut off are back." if was else "All traffic has a way round."
        known = asked.network.subscribers or asked.virtual_networks
        return Finding("Who is cut off", "Nobody", why if known else "No customers are listed.")
    waits = {name: hours for name, hours in waits.items() if name in (down.nodes or down.vns)}
    words = list[str]()
    if waits:
        mean = sum(sizes[name] * waits[name] for name in waits) / sum(map(sizes.__getitem__, waits))
        average, longest = amount(mean), amount(max(waits.values()))
        spread = "" if average == longest else f" on average, and {longest} at most"
        words.append(f"{'the others wait' if lost else 'for'} {average} hours{spread}")
    if lost:
        words.insert(0, f"of which no crew can bring back {lost:,}")
    return Finding("Who is cut off", answer[0].upper() + answer[1:], f"{'; '.join(words)}.")


def first_repair(scenario: Scenario, plan: Result, *, others: bool = True) -> Finding:
    """Return the crews' first open job that matters most, why, and what the `others` do."""
    state, explained = state_of(scenario), Explanation(scenario, plan)
    topic, firsts = "Repair next" if state.hour else "Repair first", _first_steps(scenario, plan)
    if not firsts:
        return Finding(topic, "Nothing", "No repair is left that a crew can do.")
    purposes = (explained.purpose(step.failure) for step in firsts)
    purpose = max(purposes, key=lambda each: _worth(scenario, each))
    step, words = purpose.step, f"because {_reason(scenario, purpose)}."
    if others and len(firsts) == 2:
        (other,) = (each for each in firsts if each != step)
        words += f" Meanwhile {other.crew} takes {_site(scenario, other)}."
    elif others and firsts[1:]:
        words += f" It is {step.crew}'s job; {len(firsts) - 1} more crews work elsewhere."
    topic = "Finish first" if step.failure in state.repairing else topic
    return Finding(topic, _site(scenario, step), words)


def _first_steps(scenario: Scenario, plan: Result) -> list[Step]:
    """Return each crew's first job that is not done, in the order of the crews."""
    done, steps = state_of(scenario).done, {step.failure: step for step in plan.steps}
    jobs = ([job for job in route if job not in done] for route in plan.routes.values())
    return [steps[each[0]] for each in jobs if each]


def gain(scenario: Scenario, plan: Result, baseline: Result) -> Finding:
    """Return what the plan saves against the best rule of thumb, in hours if it saves hours."""
    topic, state = "What planning gains", state_of(scenario)
    if not has_a_rival(scenario, baseline):
        return Finding(topic, "Nothing to compare", "There is no other order to set beside this.")
    saved, rule = saving(plan, baseline), rule_name(baseline)
    change = change_words(saved) + " from now on" * bool(state.hour)
    if saved.share < 0:
        return Finding(topic, "A simple rule does better", f"The plan has {change} than {rule}.")
    if saved.share < SMALL_SAVING:
        beside = f"has just {change} than" if saved.share else "does no better than"
        return Finding(topic, "A simple rule will do", f"The plan {beside} {rule}.")
    whose, (ours, theirs) = hours_cut_off(plan, baseline)
    if ours >= theirs:
        return Finding(topic, change_words(saved), f"than the best rule of thumb, {rule}.")
    answer = f"{amount(theirs - ours)} {whose[:-1]}-hours"
    return Finding(topic, answer, f"saved against the best rule of thumb, {rule}: {change}.")


def _places(asked: Scenario, links: Iterable[str]) -> str:
    """Those at which most of the links end."""
    network = asked.network
    ends = Counter(end for n in links for end in (network.link[n].source, network.link[n].target))
    return listing(network.node[node].label for node, _ in ends.most_common(_PLACES_NAMED))


def _site(scenario: Scenario, step: Step) -> str:
    return scenario.site_label(scenario.failure[step.failure])


def _worth(scenario: Scenario, purpose: Purpose) -> tuple[float, ...]:
    subscribers = sum(scenario.network.subscribers[node] for node in purpose.nodes)
    return subscribers, len(purpose.vns), len(purpose.later_vns), -purpose.step.finish_hours


def _reason(scenario: Scenario, purpose: Purpose) -> str:
    when = scenario.presentation.by_when(purpose.step.finish_hours, state_of(scenario).hour)
    if purpose.nodes:
        return f"it brings back {subscribers_at(scenario.network, purpose.nodes)} {when}"
    if purpose.vns:
        later = len(purpose.later_vns)
        more = f", and {count(later, 'more needs', 'more need')} it" * bool(later)
        return f"it brings back {count(len(purpose.vns), 'customer network')} {when}{more}"
    if purpose.later_vns:
        return f"{count(len(purpose.later_vns), 'customer network')} cannot come back without it"
    if purpose.links:
        is_last = len(state_of(scenario).unfinished) == 1
        rest = "and nothing else is left" if is_last else "on the way to the rest"
        return f"it mends {count(len(purpose.links), 'link')} {when}, {rest}"
    return "the repairs that follow it need it to mend a link"

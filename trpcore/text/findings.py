"""What to know at a glance: who is cut off, where the damage is, and what comes first."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from trpcore.analysis.forecast import Forecast
from trpcore.damage.explain import Purpose
from trpcore.damage.state import state_of
from trpcore.damage.timeline import down_now
from trpcore.geo.geometry import distance_km
from trpcore.model import Scenario
from trpcore.model.words import count, listing, rough_duration
from trpcore.text.jobs import job_title
from trpcore.text.subscribers import cut_off_words, subscribers_at
from trpcore.text.summary import (
    progress_sentence,
    waits_sentence,
)

_PLACES_NAMED = 3


class KeyFinding(NamedTuple):
    """An answer on a topic, such as "Repair first". `answer` is shown large, and `words` follow."""

    topic: str
    answer: str
    words: str

    @property
    def sentence(self) -> str:
        """The answer and its words as one line, without a full stop."""
        joint = ". " if self.words[0].isupper() else " "
        return f"{self.answer}{joint}{self.words.removesuffix('.')}"


def at_a_glance(forecast: Forecast) -> str:
    """Return who is cut off for how long, in round figures, and the repair that matters most.

    During the repairs, or with sites left out, a round figure would mislead, so the text is fuller.
    """
    cut_off = forecast.towns or forecast.customers
    if forecast.scenario.dispatch or forecast.left_out or not cut_off:
        sentences = [progress_sentence(forecast), waits_sentence(forecast)]
    else:
        noun = "subscriber" if forecast.towns else "customer network"
        who = cut_off_words(forecast, cut_off, noun)
        on_average = " on average" if round(cut_off.size) > 1 else ""
        sentences = [f"{who}, for {rough_duration(cut_off.mean_wait_hours)}{on_average}."]
    if forecast.next_steps:
        first = first_repair(forecast)
        sentences.append(f"{first.topic}: {first.answer}.")
    return " ".join(filter(None, sentences))


def situation(scenario: Scenario) -> str:
    """Return who is cut off now and where the damage is, in a line. It needs no plan."""
    down = down_now(scenario)
    on_battery = len(state_of(scenario).on_battery)
    batteries = f"; {count(on_battery, 'site is', 'sites are')} on battery" if on_battery else ""
    if not down.links:
        words = "Every link is back" if scenario.dispatch and not batteries else "No link is down"
        return words + batteries
    cut_off = []
    if down.nodes:
        cut_off.append(subscribers_at(scenario.network, down.nodes))
    if down.vns:
        cut_off.append(count(len(down.vns), "customer network"))
    links = count(len(down.links), "link is", "links are")
    places = _places(scenario, down.links)
    return f"{links} down {places}, cutting off {listing(cut_off) or 'nobody'}{batteries}"


def first_repair(forecast: Forecast) -> KeyFinding:
    """Return the most important of the crews' next jobs, and why it matters."""
    scenario = forecast.scenario
    state = forecast.state
    firsts = forecast.next_steps
    topic = "Repair next" if state.hour else "Repair first"
    if not firsts:
        return KeyFinding(topic, "Nothing", "No repair is left that a crew can do.")
    purposes = (forecast.explanation.purpose(step.failure) for step in firsts)
    purpose = max(purposes, key=lambda each: _worth(scenario, each))
    step = purpose.step
    words = f"because {_reason(forecast, purpose)}."
    if step.failure in state.repairing:
        topic = "Finish first"
    elif not scenario.is_break(scenario.failure[step.failure]):
        topic = "Do next" if state.hour else "Do first"
    return KeyFinding(topic, job_title(scenario, step.failure), words)


def _places(scenario: Scenario, links: Iterable[str]) -> str:
    """Return where some links are, as "around A and B" or "between A and B".

    The first form is used if at least half of them end at a few nodes. The second names two ends
    that lie far apart.
    """
    network = scenario.network
    pairs = [(network.link[link].source, network.link[link].target) for link in links]
    ends = Counter(end for pair in pairs for end in pair)
    busiest = [node for node, _ in ends.most_common(_PLACES_NAMED)]
    if 2 * sum(a in busiest or b in busiest for a, b in pairs) >= len(pairs):
        return f"around {listing(network.node[node].label for node in busiest)}"
    nodes = [network.node[end] for end in ends]
    points = [node.xy for node in nodes]
    first = int(distance_km(points, points[0], network.coordinates).argmax())
    last = int(distance_km(points, points[first], network.coordinates).argmax())
    return f"between {nodes[first].label} and {nodes[last].label}"


def _worth(scenario: Scenario, purpose: Purpose) -> tuple[float, ...]:
    """Return a key that ranks jobs by the subscribers and VNs they bring back, then by speed."""
    subscribers = sum(scenario.network.subscribers[node] for node in purpose.nodes)
    return subscribers, len(purpose.vns), len(purpose.later_vns), -purpose.step.finish_hours


def _reason(forecast: Forecast, purpose: Purpose) -> str:
    """Return why a job matters, as a clause that follows "because"."""
    scenario = forecast.scenario
    when = forecast.presentation.by_when(purpose.step.finish_hours, forecast.state.hour)
    if purpose.nodes:
        return f"it brings back {subscribers_at(scenario.network, purpose.nodes)} {when}"
    if purpose.vns:
        later = len(purpose.later_vns)
        more = f", and {count(later, 'more needs', 'more need')} it" if later else ""
        return f"it brings back {count(len(purpose.vns), 'customer network')} {when}{more}"
    failure = scenario.failure[purpose.step.failure]
    if failure.is_power_cut and purpose.step.finish_hours < (failure.until_hours or 0):
        return f"it gives the site power {when}, until mains is back"
    if purpose.prepares:
        return f"{listing(step.failure for step in purpose.prepares)} cannot begin without it"
    if purpose.later_vns:
        return f"{count(len(purpose.later_vns), 'customer network')} cannot come back without it"
    if purpose.links:
        is_last = len(forecast.state.unfinished) - len(forecast.skipped) == 1
        rest = "and nothing else is left" if is_last else "on the way to the rest"
        return f"it mends {count(len(purpose.links), 'link')} {when}, {rest}"
    is_prevented = failure.from_hours > 0 and purpose.step.finish_hours <= failure.from_hours
    if failure.id in scenario.optional or is_prevented:
        return f"it can be done {when}"
    return "the repairs that follow it need it to mend a link"

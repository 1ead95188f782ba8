"""What happens as a plan is played, in a line for each hour at which something does."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate

from trpcore.analysis.forecast import Forecast
from trpcore.damage.intervals import Interval
from trpcore.damage.state import state_of
from trpcore.model import Scenario
from trpcore.model.words import capital, count, listing
from trpcore.text.jobs import done_words, failures_words, lapse_words, road_words
from trpcore.text.subscribers import subscribers_at
from trpcore.travel import openings

_NAMED = 3  # The most places or VNs that a line lists by name.

Timed = list[tuple[float, str]]
"""Lines of text in order of time, each with the hour from which it holds."""


def event_lines(forecast: Forecast) -> Timed:
    """Return a line for each hour at which something fails, is done, ends by itself or opens."""
    scenario, intervals = forecast.scenario, forecast.intervals
    struck, done, lapsed = defaultdict(list), defaultdict(list), defaultdict(list)
    crew_of = {step.failure: step.crew for step in forecast.plan.steps}
    for job, (start, end) in intervals.failures.items():
        failure = scenario.failure[job]
        if job in crew_of:
            done[intervals.jobs[job].end_hours].append(
                f"{crew_of[job]} {done_words(scenario, job)}"
            )
        if start < end or not failure.from_hours:
            struck[start].append(job)
        if start < end == failure.until_hours:
            lapsed[end].append(job)
    nodes, vns, roads = _by_end(intervals.nodes), _by_end(intervals.vns), _roads_opening(scenario)
    last = max([0.0, *done, *lapsed])
    lines = []
    for hour in sorted({0.0, *struck, *done, *lapsed, *(at for at in roads if at <= last)}):
        if hour:
            sentences = list(_new_failures(scenario, struck[hour]))
        else:
            sentences = list(_outset(scenario, struck[0]))
        ends = [listing(done[hour], 2), lapse_words(scenario, lapsed[hour], _NAMED)]
        if words := ", and ".join(filter(None, ends)):
            if not done[hour]:  # Otherwise it starts with a crew's name, which stays as typed.
                words = capital(words)
            if back := _back(scenario, nodes[hour], vns[hour]):
                words += f": {back}"
            sentences.append(f"{words}.")
        sentences += (f"{capital(road)} opens." for road in roads[hour])
        if sentences or not hour:
            lines.append((hour, " ".join(sentences) or "Nothing is broken."))
    return lines


def status_lines(forecast: Forecast) -> Timed:
    """Return how many are cut off at each hour: subscribers if any are, else VNs, else links."""
    intervals = forecast.intervals
    if intervals.nodes:
        subscribers = forecast.scenario.network.subscribers
        sized = [
            (interval, subscribers[n]) for n, each in intervals.nodes.items() for interval in each
        ]
        return [(at, f"{count(round(n), 'subscriber')} cut off") for at, n in running_total(sized)]
    noun, state = ("customer network", "cut off") if intervals.vns else ("link", "down")
    sized = [
        (interval, 1) for each in (intervals.vns or intervals.links).values() for interval in each
    ]
    return [(at, f"{count(round(n), noun)} {state}") for at, n in running_total(sized)]


def words_at(lines: Timed, hour: float) -> str:
    """Return the line that holds at an hour. Before the first line's hour, that is the first."""
    begun = bisect_right(lines, hour, key=lambda line: line[0])
    _, words = lines[max(0, begun - 1)]
    return words


def running_total(sized: Iterable[tuple[Interval, float]]) -> list[tuple[float, float]]:
    """Return the total size of the intervals that are open, at hour 0 and at each later change.

    `sized` holds pairs of an interval and its size, such as an outage and its subscribers.
    """
    changes = defaultdict(float, {0.0: 0.0})
    for (start, end), size in sized:
        changes[start] += size
        changes[end] -= size
    hours = sorted(changes.keys() - {float("inf")})
    return list(zip(hours, accumulate(changes[hour] for hour in hours), strict=True))


def _outset(scenario: Scenario, jobs: Sequence[str]) -> Iterator[str]:
    """Yield the sentences for hour 0: what has failed, and how many sites are on battery."""
    if jobs := [job for job in jobs if job not in scenario.bypasses]:
        yield f"{failures_words(scenario, jobs)}."
    struck_later = state_of(scenario).struck_hours
    cuts = [job for job in scenario.failures if job.is_power_cut and job.id not in struck_later]
    if on_battery := sum(job.from_hours > 0 for job in cuts):
        yield f"{count(on_battery, 'site is', 'sites are')} on battery."


def _new_failures(scenario: Scenario, jobs: Sequence[str]) -> Iterator[str]:
    """Yield the sentences on the failures that begin at some later hour."""
    failures = [scenario.failure[job] for job in jobs]
    node = scenario.network.node
    if sites := [scenario.site_label(each) for each in failures if scenario.is_break(each)]:
        yield f"{count(len(sites), 'new failure')}: {listing(sites, _NAMED)}."
    if dark := [node[str(each.node)].label for each in failures if each.is_power_cut]:
        yield f"{listing(dark, _NAMED)} {'go' if len(dark) > 1 else 'goes'} dark."


def _roads_opening(scenario: Scenario) -> defaultdict[float, list[str]]:
    """Return the names of the roads that open, by hour."""
    roads: defaultdict[float, list[str]] = defaultdict(list)
    for mode in dict.fromkeys(crew.mode for crew in scenario.crews):
        for hour in openings(scenario, mode):
            if (road := road_words(scenario, mode, hour)) not in roads[hour]:
                roads[hour].append(road)
    return roads


def _by_end(intervals: Mapping[str, list[Interval]]) -> defaultdict[float, list[str]]:
    """Return the names whose outages end, by hour."""
    names = defaultdict(list)
    for name, each in intervals.items():
        for interval in each:
            names[interval.end_hours].append(name)
    return names


def _back(scenario: Scenario, nodes: list[str], vns: list[str]) -> str:
    """Return a clause saying that these nodes' subscribers and these VNs are back, or ""."""
    network = scenario.network
    who = []
    if nodes:
        nodes = sorted(nodes, key=lambda node: -network.subscribers[node])
        places = listing((network.node[node].label for node in nodes), _NAMED)
        who.append(f"{subscribers_at(network, nodes)} at {places}")
    if vns:
        who.append(listing(vns) if len(vns) <= _NAMED else count(len(vns), "customer network"))
    if not who:
        return ""
    several = len(vns) + sum(network.subscribers[node] for node in nodes) != 1
    return f"{', as well as '.join(who)} {'are' if several else 'is'} back"

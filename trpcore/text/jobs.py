"""Jobs in a crew's words: what to do, what to take along, and what to wait for."""

import re
from collections import Counter
from collections.abc import Iterable

from trpcore.analysis.trips import Wait
from trpcore.edit.crews import supplies_words
from trpcore.model import Failure, RoadTransport, Scenario
from trpcore.model.disaster import GENERATOR
from trpcore.model.words import count, hours_and_minutes, listing

_DIG_WORD = re.compile(r"(?<![a-z])dig(s|gers?|ging)?(?![a-z])", re.IGNORECASE)
_ROADS_NAMED = 2


def job_title(scenario: Scenario, job: str) -> str:
    """Return a job by its place and kind: "Bonn – Essen", "generator at Bonn" or "dig at …"."""
    failure = scenario.failure[job]
    if failure.is_power_cut:
        what = "generator" if _takes_a_generator(failure) else "power"
        return f"{what} at {scenario.network.node[str(failure.node)].label}"
    if job in scenario.preparations:
        return f"{'dig' if _is_a_dig(failure) else 'groundwork'} at {scenario.site_label(failure)}"
    return scenario.site_label(failure)


def task_words(scenario: Scenario, job: str) -> str:
    """Return what the crew is to do, as an order. It is empty for a plain repair."""
    failure = scenario.failure[job]
    if failure.is_power_cut:
        return "Bring a generator" if _takes_a_generator(failure) else "Restore power"
    if job in scenario.bypasses:
        return "Build the bypass"
    if job in scenario.preparations:
        return "Dig" if _is_a_dig(failure) else "Prepare the site"
    if failure.link and scenario.preparations.intersection(failure.after):
        return "Splice"
    return ""


def work_words(failure: Failure) -> str:
    """Return how long a job takes, as "… of work", with "(assumed)" if nobody has estimated it."""
    words = f"{hours_and_minutes(failure.repair_hours)} of work"
    return f"{words} (assumed)" if failure.repair_assumed else words


def done_words(scenario: Scenario, job: str) -> str:
    """Return what a crew did, to follow its name: "repaired Bonn – Essen"."""
    failure = scenario.failure[job]
    title = job_title(scenario, job)
    if failure.is_power_cut:
        return f"{'set up a' if _takes_a_generator(failure) else 'restored'} {title}"
    if job in scenario.bypasses:
        return f"built the {title}"
    return f"finished the {title}" if job in scenario.preparations else f"repaired {title}"


def lapse_words(scenario: Scenario, jobs: Iterable[str], most: int = 3) -> str:
    """Return a clause on failures that end by themselves: "mains is back at Bonn and Essen"."""
    failures = [scenario.failure[job] for job in jobs]
    node = scenario.network.node
    clauses = []
    if sites := [node[str(each.node)].label for each in failures if each.is_power_cut]:
        clauses.append(f"mains is back at {listing(sites, most)}")
    if others := [scenario.site_label(each) for each in failures if not each.is_power_cut]:
        clauses.append(f"{listing(others, most)} {'work' if len(others) > 1 else 'works'} again")
    return ", and ".join(clauses)


def failures_words(scenario: Scenario, jobs: Iterable[str], noun: str = "failure") -> str:
    """Return a count such as "16 failures and 17 power cuts". Digs and bypasses do not count."""
    failures = [scenario.failure[job] for job in jobs]
    breaks = sum(map(scenario.is_break, failures))
    power_cuts = sum(failure.is_power_cut for failure in failures)
    parts = [count(breaks, noun)] if breaks or not power_cuts else []
    if power_cuts:
        parts.append(count(power_cuts, "power cut"))
    return listing(parts)


def load_words(scenario: Scenario, jobs: Iterable[str]) -> str:
    """Return the supplies that these jobs use in all, as in "2 generators", or "" if none."""
    return supplies_words(sum((Counter(scenario.failure[job].uses) for job in jobs), Counter()))


def road_words(scenario: Scenario, mode: str, hours: float) -> str:
    """Return the roads that open for a mode at an hour: "the road along Bonn – Essen"."""
    transport, network = scenario.transport[mode], scenario.network
    closures = transport.closures if isinstance(transport, RoadTransport) else ()
    opening = [closure for closure in closures if closure.until_hours == hours]
    if links := [network.link_label(network.link[n]) for each in opening for n in each.links]:
        return f"the road along {listing(links, _ROADS_NAMED)}"
    if zones := [zone for each in opening for zone in each.zones]:
        return f"the road through {listing(zones, _ROADS_NAMED)}"
    return "a closed road"


def wait_words(scenario: Scenario, crew: str, wait: Wait) -> str:
    """Return what a crew waits for, to follow "waits for": "Digger to finish P3-dig"."""
    if wait.step:
        return f"{wait.step.crew} to finish {wait.step.failure}"
    if wait.cause == "road":
        return f"{road_words(scenario, scenario.crew[crew].mode, wait.end_hours)} to open"
    return "the site to open"


def _takes_a_generator(failure: Failure) -> bool:
    return bool(failure.uses.get(GENERATOR))


def _is_a_dig(failure: Failure) -> bool:
    """Return whether the job's id, or a skill that it requires, has the word "dig" or "digger"."""
    return any(_DIG_WORD.search(name) for name in (failure.id, *failure.requires))

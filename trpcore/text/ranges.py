"""Uncertain dates in words: the ranges, what each waits for, and what could move them."""

from collections.abc import Collection

from trpcore.analysis.forecast import Forecast
from trpcore.model import Scenario
from trpcore.model.rounding import RoughTime, rough_time
from trpcore.model.uncertainty import Uncertainty
from trpcore.model.words import capital, count, listing, rough_duration
from trpcore.studies.drivers import Driver, Overrun
from trpcore.studies.ranges import Range, Ranges, RestorationRange
from trpcore.text.jobs import job_title, road_words
from trpcore.text.subscribers import subscribers_at
from trpcore.travel import openings

SPREADS = {
    "repair_factor": "A repair",
    "travel_factor": "A trip",
    "opening_factor": "The wait for a road or site",
    "mains_factor": "The wait for mains",
    "shared_factor": "Everything at once",
}
"""What each spread of `Uncertainty` applies to."""

_STAYS_ON = RoughTime("stays on", None, 0.0)
_DRIVERS_SHOWN = 5
_NAMED = 2  # The most towns or customers that a cell lists by name.


def rounded_time(forecast: Forecast, hours: float, *, up: bool = False) -> RoughTime:
    """Return when something is back, rounded as seen from the present hour.

    Hour 0 means that it is never cut off, and reads "stays on". With `up`, the time is never
    rounded to an earlier one.
    """
    if hours == 0:
        return _STAYS_ON
    return rough_time(forecast.presentation, hours, forecast.state.hour, up=up)


def likely_and_sure(forecast: Forecast, hours: Range) -> tuple[RoughTime, RoughTime]:
    """Return the likely time and the one that holds in nine cases of ten, both rounded."""
    return rounded_time(forecast, hours.likely), rounded_time(forecast, hours.sure, up=True)


def chance_words(chance: float) -> str:
    """Return a chance as in "7 in 10". It is never 0 or 10 in 10, which trials cannot prove."""
    tenths = round(10 * chance)
    if tenths == 0:
        return "under 1 in 10"
    return "over 9 in 10" if tenths == 10 else f"{tenths} in 10"


def waits_for_words(forecast: Forecast, comeback: RestorationRange) -> str:
    """Return what a town or a VN waits for, as in "Mains at Bonn" or "Repair of Bonn – Essen"."""
    cause, scenario = comeback.waits_for, forecast.scenario
    if comeback.sure <= forecast.state.hour:
        return "Already back" if comeback.sure else "Nothing"
    if cause is None or _has_ended(forecast, cause.job):
        return "Cut off only if work runs late"
    failure = scenario.failure[cause.job]
    site = scenario.site_label(failure)
    if cause.kind == "left out":
        return f"A crew for {site}"
    if cause.kind == "mains":
        return capital(site) if failure.is_power_cut else f"{capital(site)} to clear"
    if cause.kind == "road" and cause.held_up:
        road = next(wait for wait in forecast.waits[cause.held_up] if wait.cause == "road")
        return capital(_road(scenario, road.end_hours).removeprefix("the "))
    if cause.kind == "site" and cause.held_up:
        return f"Access to {place_of(scenario, cause.held_up)}"
    return capital(job_phrase(scenario, cause.job))


def job_phrase(scenario: Scenario, job: str) -> str:
    """Return a job as a noun: "repair of Bonn – Essen", "generator at Bonn" or "dig at …"."""
    failure = scenario.failure[job]
    if not scenario.is_break(failure):
        return job_title(scenario, job)
    return f"repair {'at' if failure.node else 'of'} {place_of(scenario, job)}"


def driver_finding(forecast: Forecast, ranges: Ranges) -> str:
    """Return a headline that names the delay on which the dates depend most, or says none does."""
    if not ranges.drivers:
        return "No single delay would move the dates"
    overrun, scenario = ranges.drivers[0].overrun, forecast.scenario
    what = _subject(scenario, overrun)
    if overrun.kind == "repair":
        what = f"the {what}"
    return f"The dates depend most on {what}"


def driver_rows(forecast: Forecast, ranges: Ranges) -> list[dict[str, str]]:
    """Return the few overruns that matter most, with who is then back later and by how much."""
    return [_driver_row(forecast, driver) for driver in ranges.drivers[:_DRIVERS_SHOWN]]


def spreads_sentence(ranges: Ranges) -> str:
    """Return how many trials the ranges come from, and which spreads they assume."""
    return (
        f"The ranges come from {count(ranges.trials, 'trial')} of the plan, on these assumptions. "
        f"{assumed_spreads(ranges.uncertainty)}"
    )


def assumed_spreads(uncertainty: Uncertainty) -> str:
    """Return a sentence or two on how much longer things are assumed to take one time in ten."""
    nouns = {
        "repairs": uncertainty.repair_factor,
        "trips": uncertainty.travel_factor,
        "waits for a road or site": uncertainty.opening_factor,
        "waits for mains": uncertainty.mains_factor,
    }
    by_factor: dict[float, list[str]] = {}
    for noun, factor in nouns.items():
        if factor > 1:
            by_factor.setdefault(factor, []).append(noun)
    sentences = []
    if parts := [f"{listing(each)} {_longer(factor)}" for factor, each in by_factor.items()]:
        sentences.append(f"One time in ten, {'; '.join(parts)}.")
    if uncertainty.shared_factor > 1:
        also = " also" if sentences else ""
        longer = _longer(uncertainty.shared_factor)
        sentences.append(f"In one disaster of ten, all times{also} {longer} at once.")
    return " ".join(sentences) or "All times are taken as certain."


def _longer(factor: float) -> str:
    """Return a factor on a time as in "take at least 50% longer"."""
    if factor == 2:
        return "take at least twice as long"
    if factor > 2:
        return f"take at least {factor:g} times as long"
    return f"take at least {factor - 1:.0%} longer"


def _has_ended(forecast: Forecast, job: str) -> bool:
    """Return whether a failure is over by now, because its job is done or it ended by itself."""
    return job in forecast.state.done or forecast.state.has_lapsed(forecast.scenario.failure[job])


def _driver_row(forecast: Forecast, driver: Driver) -> dict[str, str]:
    """Return a row that says what could run late, who would then wait longer, and how long."""
    scenario, overrun = forecast.scenario, driver.overrun
    network = scenario.network
    late = rough_duration(overrun.late_hours - overrun.expected_hours)
    verbs = {"repair": f"takes {late} longer", "road": f"opens {late} late"}
    how = verbs.get(overrun.kind, f"is {late} late")
    if driver.towns:
        towns = sorted(driver.towns, key=lambda n: -network.subscribers[n] * driver.towns[n])
        names = listing((network.node[node].label for node in towns), _NAMED)
        who = f"{names}: {subscribers_at(network, towns)}"
        hours = driver.towns.values()
    else:
        customers = sorted(driver.customers, key=lambda vn: -driver.customers[vn])
        who = listing(customers, _NAMED)
        hours = driver.customers.values()
    return {
        "If": f"{capital(_subject(scenario, overrun))} {how}",
        "Who waits longer": who,
        "By": _up_to(hours),
    }


def _up_to(hours: Collection[float]) -> str:
    """Return the longest of some delays, after "up to" unless all of them read the same."""
    least, most = rough_duration(min(hours)), rough_duration(max(hours))
    return most if least == most else f"up to {most}"


def _subject(scenario: Scenario, overrun: Overrun) -> str:
    """Return what runs late in an overrun: a job, a road, or the mains or access at some sites."""
    if overrun.kind == "repair":
        return job_phrase(scenario, overrun.jobs[0])
    if overrun.kind == "road":
        return _road(scenario, overrun.expected_hours)
    first, *others = dict.fromkeys(place_of(scenario, job) for job in overrun.jobs)
    places = (
        f"{first} and {len(others):,} more sites" if len(others) > 1 else listing([first, *others])
    )
    return f"mains at {places}" if overrun.kind == "mains" else f"access to {places}"


def place_of(scenario: Scenario, job: str) -> str:
    """Return the name of a job's node or span."""
    failure = scenario.failure[job]
    return (
        scenario.network.node[failure.node].label if failure.node else scenario.site_label(failure)
    )


def _road(scenario: Scenario, hours: float) -> str:
    """Return the name of the road that opens at this hour."""
    mode = next(mode for mode in scenario.transport if hours in openings(scenario, mode))
    return road_words(scenario, mode, hours)

"""What has changed since the last briefing, in words."""

import math
from collections import Counter

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.news import Kind, News
from trpcore.edit.storm_news import closed_roads
from trpcore.model import Scenario
from trpcore.model.rounding import RoughTime, rough_time
from trpcore.model.words import capital, count, listing, rough_duration
from trpcore.studies.since import Move, Since
from trpcore.text.ranges import job_phrase, place_of, rounded_time
from trpcore.text.subscribers import subscribers_at

_COUNTED: dict[Kind, tuple[str, str]] = {
    "failure": ("new failure", "new failures"),
    "estimate": ("new estimate", "new estimates"),
    "road": ("new time for a road", "new times for roads"),
    "site": ("new time for access", "new times for access"),
    "mains": ("new time for mains", "new times for mains"),
    "lost": ("crew lost", "crews lost"),
    "joined": ("more crew", "more crews"),
}


def since_finding(forecast: Forecast, since: Since) -> str:
    """Return a headline such as "3 towns are back later than last briefed, 1 sooner".

    It counts customers if no town's date has moved. If no date has moved at all, it says who has
    come back since, or that nothing has moved.
    """
    moves, noun = (since.towns, "town") if since.towns else (since.customers, "customer")
    later = [move for move in moves if move.is_later]
    sooner = [move for move in moves if not move.is_later]
    if not moves and (back := _back_words(forecast, since)):
        return f"Back since the last briefing: {back}"
    if not moves:
        return "No date has moved since the last briefing"
    moved = later or sooner
    way = "later" if later else "sooner"
    if len(moved) > 1:
        who = f"{len(moved):,} {noun}s are"
    else:
        who = f"{_moved_name(forecast, since, moved[0])} is"
    if later and sooner:
        return f"{who} back later than last briefed, {len(sooner):,} sooner"
    return f"{who} back {way} than last briefed"


def since_sentence(forecast: Forecast, since: Since) -> str:
    """Return when the last briefing was, who has come back since, and what news there has been."""
    kinds = Counter(each.kind for each in since.news)
    when = forecast.presentation.moment(since.last.hour, decimals=1)
    sentences = [f"The last briefing was at {when}."]
    back = _back_words(forecast, since)
    has_moves = since.towns or since.customers
    if back and has_moves:
        sentences.append(f"Back since then: {back}.")
    elif back and (forecast.down_now.nodes or forecast.down_now.vns):
        sentences.append("The other dates hold.")
    news = [count(kinds[kind], *nouns) for kind, nouns in _COUNTED.items() if kind in kinds]
    if "plan" in kinds:
        news.append("a new plan")
    if news:
        sentences.append(f"What changed: {listing(news)}.")
    return " ".join(sentences)


def since_rows(forecast: Forecast, since: Since) -> list[dict[str, str | RoughTime]]:
    """Return the towns and customers that have moved, with both likely dates and why.

    Those that some news has moved come first, and among them the largest towns.
    """
    network = forecast.scenario.network
    named = [(network.node[move.id].label, move) for move in since.towns]
    named += [(move.id, move) for move in since.customers]
    return [
        {
            "Who": name,
            "Was": _as_last_briefed(forecast, since, move.old_hours),
            "Now": rounded_time(forecast, move.hours),
            "Why": capital(_why(forecast.scenario, since, move)),
        }
        for name, move in sorted(named, key=lambda each: each[1].reason is None)
    ]


def _back_words(forecast: Forecast, since: Since) -> str:
    """Return how many subscribers and customers have come back since the last briefing."""
    back = [subscribers_at(forecast.scenario.network, since.towns_back)] if since.towns_back else []
    if since.customers_back:
        back.append(count(len(since.customers_back), "customer"))
    return listing(back)


def _as_last_briefed(forecast: Forecast, since: Since, hours: float) -> RoughTime:
    """Return a time of the last briefing, rounded as that briefing rounded it."""
    if hours == 0:
        return RoughTime("not cut off", None, 0.0)
    return rough_time(forecast.presentation, hours, since.last.hour)


def _moved_name(forecast: Forecast, since: Since, move: Move) -> str:
    """Return the name of the town or the customer whose date has moved."""
    return forecast.scenario.network.node[move.id].label if since.towns else move.id


def _why(scenario: Scenario, since: Since, move: Move) -> str:
    """Return why a town's or a customer's date has moved."""
    if move.reason:
        return _news_words(scenario, move.reason)
    if since.has_new_spreads:
        return "new assumptions"
    if not move.is_later:
        return "no delays there so far"
    return "knock-on from other changes" if since.news else "the work left is still uncertain"


def _news_words(scenario: Scenario, news: News) -> str:
    """Return a piece of news as a clause, such as "new cut at Bonn – Essen"."""
    kind, name = news.kind, news.name
    if kind in ("plan", "lost", "joined", "removed"):
        words = {"lost": "is lost", "joined": "has joined", "removed": "needs no repair"}
        return f"{name} {words[kind]}" if name else "a new plan"
    by = f"{rough_duration(abs(news.hours))} " if math.isfinite(news.hours) else ""
    when = f"{by}{'later' if news.hours > 0 else 'sooner'}"
    if kind == "road":
        road = closed_roads(scenario).get(name)
        if road is None:
            return "a road has opened"
        if math.isinf(road.opens_hours):
            return f"{road.label} is closed"
        return f"{road.label} opens {when}"
    failure = scenario.failure[name]
    place = place_of(scenario, name)
    work = job_phrase(scenario, name)
    if failure.is_power_cut:
        what = "power cut"
    elif failure.link:
        what = "cut"
    else:
        what = "failure"
    return {
        "failure": f"new {what} at {place}",
        "estimate": f"{work} takes {by}{'longer' if news.hours > 0 else 'less'}",
        "report": f"{work} is done {when}",
        "site": f"{place} can be reached {when}",
        "mains": f"{scenario.site_label(failure)} is back {when}",
    }[kind]

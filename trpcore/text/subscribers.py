"""Subscribers in sentences: how many are cut off, and when they are back."""

from collections.abc import Iterable

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.outages import RankedOutages
from trpcore.damage.timeline import SHARES
from trpcore.model import Network
from trpcore.model.words import amount, capital, count, listing

_NAMED = 3  # The most places that a sentence lists by name.


def subscribers_at(network: Network, nodes: Iterable[str]) -> str:
    """Return "1,200 subscribers", or "about 1,200 subscribers" if some of them are an estimate."""
    listed = [network.node[node] for node in nodes]
    words = count(round(sum(node.subscribers for node in listed)), "subscriber")
    return f"about {words}" if any(node.estimated for node in listed) else words


def subscribers_sentence(forecast: Forecast) -> str:
    """Return how many who can be restored are cut off, and when half, 90 % and all are back.

    It is empty if the network has no subscribers.
    """
    network, towns = forecast.scenario.network, forecast.towns.restorable
    if not towns:
        return "No subscriber is cut off." if network.subscribers else ""
    ahead = towns.yet_to_fail(forecast.state.hour)
    moment = forecast.presentation.rough_moment
    some_are_back = len(towns.down_now) + len(ahead) < len(towns)
    if ahead:
        words = cut_off_words(forecast, towns, "subscriber")
    elif some_are_back:
        words = f"{subscribers_at(network, towns)} were cut off"
    else:
        verb = "is" if towns.size == 1 else "are"
        words = f"{subscribers_at(network, towns)} {verb} cut off"
    words = capital(words)
    if any(network.node[node].estimated for node in towns):
        words += " (an estimate)"
    average = amount(towns.mean_wait_hours)
    if not (towns.down_now or ahead):
        return f"{words}, and all are back. The average wait was {average} hours."
    if some_are_back and not ahead:
        words += f", and {round(towns.down_now.size):,} still are"
    half, most, last = (moment(towns.hours_until(share)) for share in SHARES)
    when = f"Half are back by {half}, 90% by {most} and all by {last}"
    if half == last:
        when = f"All are back by {last}"
    return f"{words}. {when}; the average wait is {average} hours."


def cut_off_words(forecast: Forecast, outages: RankedOutages, noun: str) -> str:
    """Return a clause such as "300 subscribers are cut off", where `noun` is "subscriber".

    If some of `outages` have yet to begin, it counts apart those who are cut off now, those who
    will be and those who are back. Otherwise it gives one count, which includes any who are back.
    """
    now = round(outages.down_now.size)
    ahead = round(outages.yet_to_fail(forecast.state.hour).size)
    if not ahead:
        return f"{count(round(outages.size), f'{noun} is', f'{noun}s are')} cut off"
    parts = [f"{count(now, f'{noun} is', f'{noun}s are')} cut off", f"{ahead:,} more will be"]
    if not now:
        parts = [f"{count(ahead, noun)} will be cut off"]
    if (back := round(outages.size) - now - ahead) > 0:
        parts.append(f"{back:,} {'is' if back == 1 else 'are'} back")
    return listing(parts)


def who_waits_longer(forecast: Forecast, other: Forecast) -> str:
    """Return how many subscribers a plan has back sooner than `other`, and which places later."""
    network = forecast.scenario.network
    sooner = forecast.towns.sooner_than(other.towns)
    later = {node: -hours for node, hours in reversed(sooner.items()) if hours < 0}
    gain, loss = "back sooner", "later"
    if forecast.has_later_failures:
        gain, loss = "cut off for less time", "for longer"
    words = f"{subscribers_at(network, sooner.keys() - later)} {gain}"
    if not later:
        return f"{words}, and none {loss}"
    names = (f"{network.node[node].label} by {amount(hours)} h" for node, hours in later.items())
    return f"{words}, and {subscribers_at(network, later)} {loss}: {listing(names, _NAMED)}"

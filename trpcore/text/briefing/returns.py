"""Where we stand, and who is back when."""

import math
from typing import NamedTuple

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.outages import RankedOutages
from trpcore.model.words import capital, count, listing
from trpcore.studies.ranges import MOST, Range, Ranges, RestorationRange
from trpcore.text.findings import situation
from trpcore.text.ranges import likely_and_sure
from trpcore.text.subscribers import subscribers_at
from trpcore.text.summary import progress_sentence

HOW_SURE = (
    "The likely time is the middle case, with an even chance of sooner or later. "
    "The later time holds in 9 cases of 10."
)
_ROWS = 12  # The most rows on the time line.
_ROWS_FOR_CUSTOMERS = 4  # Up to this many of them are kept for customers.
_NAMED = 5  # The most customers that a note lists by name.


class Returning(NamedTuple):
    """A town or a customer network on the time line."""

    name: str
    detail: str
    comeback: RestorationRange
    subscribers: float = 0.0
    due_hours: float | None = None


def standing_finding(forecast: Forecast, ranges: Ranges) -> str:
    """Return how many are cut off, and when most of them are likely back."""
    hit = _hit(forecast)
    now = forecast.state.hour
    if not forecast.scenario.failures:
        return "Nothing is broken, and nobody is cut off"
    if forecast.towns.staying_down or forecast.customers.staying_down:
        who = _who(forecast, forecast.towns.staying_down, forecast.customers.staying_down)
        return capital(f"{who} cannot be brought back by our crews")
    if not hit:
        if not forecast.next_steps:
            return "Nobody is cut off, and no repair is planned"
        return f"Nobody is cut off; repairs likely end by {_likely(forecast, ranges.repairs_end)}"
    if ranges.all_back.likely <= now and not (hit.down_now or forecast.customers.down_now):
        return f"Everyone has been back since {_likely(forecast, ranges.all_back)}"
    towns, customers = forecast.towns.down_now, forecast.customers.down_now
    state = "cut off"
    if not (towns or customers):
        towns, customers = forecast.towns.yet_to_fail(now), forecast.customers.yet_to_fail(now)
        state = "about to be cut off"
    who = capital(f"{_who(forecast, towns, customers)} {state}")
    if (towns or customers).size == 1:
        return f"{who}, likely back by {_likely(forecast, ranges.all_back)}"
    if _most_come_sooner(forecast, ranges):
        return f"{who}; most are likely back by {_likely(forecast, ranges.most_back)}"
    return f"{who}; all are likely back by {_likely(forecast, ranges.all_back)}"


def standing_figures(forecast: Forecast, ranges: Ranges) -> list[tuple[str, str]]:
    """Return how many are cut off, and when most and all are back, each with its label."""
    hit = _hit(forecast)
    now = forecast.state.hour
    figures = []
    if hit:
        figures.append(_cut_off_figure(forecast))
    if _most_come_sooner(forecast, ranges):
        figures.append(
            _dated(forecast, ranges.most_back, f"{MOST:.0%} of those hit are likely back")
        )
    if forecast.towns.restorable or forecast.customers.restorable:
        some_stay = forecast.towns.staying_down or forecast.customers.staying_down
        who = "all the others" if some_stay else "all"
        if ranges.all_back.sure <= now:
            figures.append((_likely(forecast, ranges.all_back), f"{who} were back"))
        else:
            figures.append(_dated(forecast, ranges.all_back, f"{who} are likely back"))
    elif forecast.next_steps:
        figures.append(_dated(forecast, ranges.repairs_end, "likely end of the repairs"))
    return figures


def standing_sentence(forecast: Forecast) -> str:
    """Return how far the repairs are, and where the damage is."""
    if not forecast.scenario.failures:
        return ""
    return f"{progress_sentence(forecast)} {situation(forecast.scenario)}.".strip()


def returning(forecast: Forecast, ranges: Ranges) -> list[Returning]:
    """Return the time line's rows: the largest towns and the key customers.

    Those who are already back come last, and so are the first to be left out.
    """
    scenario = forecast.scenario
    now = forecast.state.hour
    network = scenario.network
    due = {vn.id: vn.due_hours for vn in scenario.virtual_networks}
    towns = [
        Returning(network.node[n].label, subscribers_at(network, [n]), back, network.subscribers[n])
        for n, back in ranges.towns.items()
    ]
    customers = [
        Returning(vn, "customer network", comeback, due_hours=due[vn])
        for vn, comeback in ranges.customers.items()
    ]
    for rows in (towns, customers):
        rows.sort(key=lambda row: row.comeback.likely <= now)
    towns = towns[: _ROWS - min(len(customers), _ROWS_FOR_CUSTOMERS)]
    return [*towns, *customers[: _ROWS - len(towns)]]


def returning_finding(forecast: Forecast, rows: list[Returning]) -> str:
    """Return the time line's headline, which says when one town or customer is likely back.

    It picks the town with the most subscriber-hours of outage ahead or, if no town waits, the first
    customer that does. If nobody waits, it says so.
    """
    now = forecast.state.hour
    waiting = [row for row in rows if row.comeback.likely > now]
    if not waiting:
        return "Everyone who was cut off is back" if now else "Nobody is likely to be cut off"
    first = waiting[0]
    if towns := [row for row in waiting if row.subscribers]:
        first = max(towns, key=lambda row: row.subscribers * (row.comeback.likely - now))
    if math.isinf(first.comeback.likely):
        return f"{first.name} has no date: it needs a repair beyond our crews"
    who = f"{first.name}, with {first.detail}," if first.subscribers else first.name
    return f"{who} is likely back by {_likely(forecast, first.comeback)}"


def returning_note(ranges: Ranges, rows: list[Returning]) -> str:
    """Return a note that points to the Excel file if `rows` omits anyone, or "" otherwise."""
    if len(rows) == len(ranges.towns) + len(ranges.customers):
        return ""
    groups = {"town": ranges.towns, "customer network": ranges.customers}
    everyone = listing(count(len(group), noun) for noun, group in groups.items() if group)
    return f"The Excel file has all {everyone}."


def protection_note(forecast: Forecast) -> str:
    """Return a sentence naming the customers that work but have no spare path, or "" if none."""
    if exposed := forecast.on_a_single_path:
        return f"Connected, but with no spare path: {listing(exposed, _NAMED)}."
    return ""


def _hit(forecast: Forecast) -> RankedOutages:
    """Return the outages that the briefing leads with: the towns', or else the customers'."""
    return forecast.towns or forecast.customers


def _who(forecast: Forecast, towns: RankedOutages, customers: RankedOutages) -> str:
    """Return the subscribers of `towns`, as in "1,200 subscribers".

    If `towns` is empty, it counts `customers` instead, as in "3 customers".
    """
    if towns:
        return subscribers_at(forecast.scenario.network, towns)
    return count(len(customers), "customer")


def _likely(forecast: Forecast, hours: Range) -> str:
    """Return the likely time of a range, rounded and in words."""
    return likely_and_sure(forecast, hours)[0].words


def _most_come_sooner(forecast: Forecast, ranges: Ranges) -> bool:
    """Return whether the time when most are back is still ahead, and reads sooner than for all."""
    is_ahead = ranges.most_back.likely > forecast.state.hour
    return is_ahead and _likely(forecast, ranges.most_back) != _likely(forecast, ranges.all_back)


def _dated(forecast: Forecast, hours: Range, label: str) -> tuple[str, str]:
    """Return a key figure: the likely time, and a label with the time of nine cases in ten."""
    likely, sure = likely_and_sure(forecast, hours)
    return capital(likely.words), f"{label} (9 in 10 chance by {sure.words})"


def _cut_off_figure(forecast: Forecast) -> tuple[str, str]:
    """Return the key figure of how many are cut off, with its label."""
    hit = _hit(forecast)
    now = round(hit.down_now.size)
    ahead = round(hit.yet_to_fail(forecast.state.hour).size)
    noun = "subscriber" if forecast.towns else "customer network"
    if not (now or ahead):
        return (
            f"{hit.size:,.0f}",
            f"{noun} was cut off" if hit.size == 1 else f"{noun}s were cut off",
        )
    label = f"{noun} cut off now" if now == 1 else f"{noun}s cut off now"
    if ahead:
        label += f"; {ahead:,} more will lose service later"
    if (back := round(hit.size) - now - ahead) > 0:
        label += f"; {back:,} {'is' if back == 1 else 'are'} back"
    return f"{now:,}", label

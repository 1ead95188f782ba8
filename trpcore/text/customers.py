"""Customers with an SLA or with protection: who is cut off, on a single path, or late."""

import math
from collections.abc import Iterable, Iterator

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.outages import Outage
from trpcore.damage.protection import shared_risks_sentence
from trpcore.model.words import amount, count, listing

_NAMED = 5  # The most customers that a sentence lists by name.
_NO_END = "further notice"


def customer_sentences(forecast: Forecast) -> list[str]:
    """Return sentences on who is cut off, misses an SLA or has lost its protection.

    The list is empty if no customer has an SLA or protection.
    """
    if not forecast.has_service_terms:
        return []
    scenario = forecast.scenario
    risks = shared_risks_sentence(scenario.network, scenario.virtual_networks)
    return [*_lists(forecast), *filter(None, [_sla_sentence(forecast), risks])]


def customer_rows(forecast: Forecast) -> list[dict[str, str]]:
    """Return a row for each customer that is ever cut off, then for those on a single path."""
    when = forecast.presentation.when
    due = {vn.id: vn.due_hours for vn in forecast.scenario.virtual_networks}

    def row(vn: str, state: str, until_hours: float, late: str) -> dict[str, str]:
        due_hours = due[vn]
        cells = {
            "Customer": vn,
            "State": state,
            "Until": _NO_END if math.isinf(until_hours) else when(until_hours),
            "SLA": "–" if due_hours is None else when(due_hours),
            "Late by": late,
        }
        if forecast.penalties:
            cells["Penalty"] = "–" if late == "–" else _penalty_cell(forecast, vn)
        return cells

    rows = [
        row(vn, _cut_off_words(forecast, outage), outage.back_hours, _late(outage))
        for vn, outage in forecast.customers.items()
    ]
    single = forecast.on_a_single_path.items()
    return rows + [row(vn, "on a single path", hours, "–") for vn, hours in single]


def _lists(forecast: Forecast) -> Iterator[str]:
    """Yield a sentence that lists the customers in each state, such as cut off or back."""
    restorable = forecast.customers.restorable
    moment = forecast.presentation.rough_moment
    ahead = restorable.yet_to_fail(forecast.state.hour)
    back = restorable.where(lambda outage: not outage.is_down and outage.id not in ahead)

    def until(vn: str, hours: float) -> str:
        return f"{vn} until {_NO_END if math.isinf(hours) else moment(hours)}"

    lists: dict[str, Iterable[str]] = {
        "Cut off": (until(vn, each.back_hours) for vn, each in restorable.down_now.items()),
        "Will be cut off": (until(vn, each.back_hours) for vn, each in ahead.items()),
        "Back": (f"{vn} since {moment(each.back_hours)}" for vn, each in back.items()),
        "Staying down": forecast.customers.staying_down,
        "On a single path": (until(vn, hours) for vn, hours in forecast.on_a_single_path.items()),
    }
    for title, names in lists.items():
        if listed := listing(names, _NAMED):
            yield f"{title}: {listed}."


def _sla_sentence(forecast: Forecast) -> str:
    """Return who misses an SLA and what the penalties come to, or "" if nobody has an SLA."""
    customers, late = forecast.customers, forecast.customers.late
    if all(outage.due_hours is None for outage in customers.values()):
        return ""
    if not late:
        return "No customer misses its SLA."
    if late.down_now or late.yet_to_fail(forecast.state.hour):
        who = count(len(late), "customer misses its", "customers miss their")
    else:
        who = count(len(late), "customer missed its", "customers missed their")
    names = (
        f"{vn} (stays down)" if outage.stays_down else f"{vn} by {_late(outage)}"
        for vn, outage in late.items()
    )
    words = f"{who} SLA: {listing(names, _NAMED)}."
    owed = sum(forecast.penalties.values())
    if 0 < owed < math.inf:
        words += f" The penalties come to {forecast.presentation.in_currency(owed)}."
    return words


def _cut_off_words(forecast: Forecast, outage: Outage) -> str:
    """Return "cut off", "will be cut off" or "was cut off", as seen from the present hour."""
    if outage.is_down:
        return "cut off"
    return "will be cut off" if outage.back_hours > forecast.state.hour else "was cut off"


def _penalty_cell(forecast: Forecast, vn: str) -> str:
    """Return a VN's SLA penalty as money, "no end" if it keeps growing, or a dash if none."""
    if not (owed := forecast.penalties.get(vn)):
        return "–"
    return "no end" if math.isinf(owed) else forecast.presentation.in_currency(owed)


def _late(outage: Outage) -> str:
    """Return by how much a customer misses its SLA, or a dash if it does not."""
    if not outage.late_hours:
        return "–"
    return "stays down" if outage.stays_down else f"{amount(outage.late_hours)} h"

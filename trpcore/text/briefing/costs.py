"""What the disaster costs: SLAs missed, their penalties, and the outage itself."""

import math
from typing import NamedTuple

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.whatif.money import has_money_values, money_lost
from trpcore.model import Scenario
from trpcore.model.damage_figures import DAMAGE_FIGURES, has_priorities
from trpcore.model.rounding import RoughTime
from trpcore.model.words import capital, count, rough_duration, rounded
from trpcore.studies.ranges import Range, Ranges, RestorationRange, range_of
from trpcore.text.ranges import chance_words, rounded_time

_CUSTOMERS_SHOWN = 6


class BarItem(NamedTuple):
    """A bar of a chart: its name, its length, and the words at its end."""

    name: str
    value: float
    words: str


def rough_sum(scenario: Scenario, value: float) -> str:
    """Return a sum of money as a person would say it, such as "1.3 million €"."""
    return f"{rounded(value)} {scenario.presentation.currency}".strip()


def total_cost(forecast: Forecast, ranges: Ranges) -> Range:
    """Return the range over the trials of the money lost, in SLA penalties and priced outage."""
    return range_of(money_lost(forecast.scenario, damage) for damage in ranges.damages)


def cost_finding(forecast: Forecast, ranges: Ranges) -> str:
    """Return the headline of the section on cost, such as "We will likely miss 2 SLAs".

    It gives the cost in money if the outage has a price, and otherwise the SLAs that are missed.
    With neither, it gives the average wait, or says that the outage keeps growing.
    """
    scenario = forecast.scenario
    total = total_cost(forecast, ranges).likely
    is_over = _is_over(forecast, ranges)
    missed = len(_likely_late(ranges))
    money = f"{'at least' if _has_no_end(forecast) else 'about'} {rough_sum(scenario, total)}"
    if total and has_money_values(scenario):
        return f"The outage {'has cost' if is_over else 'will likely cost'} {money}"
    slas = count(missed, "SLA")
    if total and missed:
        return f"We {'missed' if is_over else 'will likely miss'} {slas}, costing {money}"
    if missed:
        return f"We {'missed' if is_over else 'will likely miss'} {slas}"
    if _has_no_end(forecast):
        return "The outage keeps growing until the remaining sites are repaired"
    hit = forecast.towns or forecast.customers
    who = "subscriber" if forecast.towns else "customer"
    wait = rough_duration(ranges.figures[_hours_figure(forecast)].likely / hit.size)
    who = f"The {who}" if hit.size == 1 else f"The average {who}"
    return f"{who} {'was' if is_over else 'is likely'} cut off for {wait}"


def cost_figure(forecast: Forecast, ranges: Ranges) -> tuple[str, str] | None:
    """Return the whole cost with its label, or None if nothing that is hit has a price."""
    scenario = forecast.scenario
    total = total_cost(forecast, ranges)
    if not total.sure:
        return None
    what = "cost of the outage" if has_money_values(scenario) else "SLA penalties"
    likely, sure = rough_sum(scenario, total.likely), rough_sum(scenario, total.sure)
    if _has_no_end(forecast):
        return likely, f"{what}, at least"
    if _is_over(forecast, ranges):
        return likely, what
    return likely, f"likely {what} (9 in 10 chance of at most {sure})"


def cost_figures(forecast: Forecast, ranges: Ranges) -> list[tuple[str, str]]:
    """Return the whole cost, the missed SLAs and the hours of outage, as (value, label) pairs.

    A figure that does not apply is left out.
    """
    scenario = forecast.scenario
    is_over = _is_over(forecast, ranges)
    figures = []
    if cost := cost_figure(forecast, ranges):
        figures.append(cost)
    if slas := sum(vn.due_hours is not None for vn in scenario.virtual_networks):
        label = "SLAs missed" if is_over else "SLAs likely missed"
        if has_money_values(scenario) and (owed := ranges.figures["late_cost"].likely):
            label += f", for {rough_sum(scenario, owed)} of that cost"
        figures.append((f"{len(_likely_late(ranges)):,} of {slas:,}", label))
    field = _hours_figure(forecast)
    hours = ranges.figures[field]
    who = "subscribers" if forecast.towns else "customers"
    label = f"hours without service, added up over all {who}"
    if hours.likely:
        figures.append((rounded(hours.likely), label))
    return figures


def cost_items(forecast: Forecast, ranges: Ranges) -> tuple[str, list[BarItem]]:
    """Return the title and the bars of the chart of what makes up the cost.

    If the cost has fewer than two parts, the chart shows the likely hours of outage and those of
    nine cases in ten instead. If the outage is also over or has no end, the result is `("", [])`.
    """
    scenario, prices = forecast.scenario, forecast.presentation
    hours = {field: each.likely for field, each in ranges.figures.items()}
    sums = {
        "Subscribers' outage": hours["subscriber_hours"] * (prices.cost_per_subscriber_hour or 0),
        "Customers' outage": hours["dvn"] * (prices.cost_per_vn_hour or 0),
    }
    owed = {vn: each.penalty.likely for vn, each in ranges.customers.items()}
    largest = sorted((vn for vn in owed if 0 < owed[vn] < math.inf), key=lambda vn: -owed[vn])
    title, kind = "What makes up the cost", "Penalty: "
    if not any(sums.values()):
        title, kind = "SLA penalties, by customer", ""
    sums |= {f"{kind}{vn}": owed[vn] for vn in largest[:_CUSTOMERS_SHOWN]}
    if others := largest[_CUSTOMERS_SHOWN:]:
        sums[count(len(others), "more penalty", "more penalties")] = sum(owed[vn] for vn in others)
    items = [
        BarItem(name, value, rough_sum(scenario, value)) for name, value in sums.items() if value
    ]
    if len(items) > 1:
        return title, sorted(items, key=lambda item: -item.value)
    if _is_over(forecast, ranges) or _has_no_end(forecast):
        return "", []
    field = _hours_figure(forecast)
    outage, unit = ranges.figures[field], DAMAGE_FIGURES[field].unit
    cases = {"Likely": outage.likely, "At most, in 9 cases of 10": outage.sure}
    return f"The outage, in {unit}", [
        BarItem(n, value, rounded(value)) for n, value in cases.items()
    ]


def sla_rows(forecast: Forecast, ranges: Ranges) -> list[dict[str, str | RoughTime]]:
    """Return the customers whose SLAs are most at risk, the costliest first."""
    due = {vn.id: vn.due_hours or 0.0 for vn in forecast.scenario.virtual_networks}
    back_title, chance_title = "Likely back", "Chance of a miss"
    if _is_over(forecast, ranges):
        back_title, chance_title = "Back", "SLA"
    rows: list[dict[str, str | RoughTime]] = []
    for vn, comeback in list(_at_risk(ranges).items())[:_CUSTOMERS_SHOWN]:
        clock = forecast.presentation.clock(due[vn])
        value = clock.replace(tzinfo=None) if clock else round(due[vn], 2)
        chance = chance_words(comeback.late_chance or 0.0)
        if due[vn] <= forecast.state.hour and comeback.late_chance == 1:
            chance = "missed"
        rows.append(
            {
                "Customer": vn,
                "Promised by": RoughTime(forecast.presentation.moment(due[vn]), value, due[vn]),
                back_title: rounded_time(forecast, comeback.likely),
                chance_title: capital(chance),
            }
        )
    return rows


def cost_notes(forecast: Forecast, ranges: Ranges) -> list[str]:
    """Return what an SLA is, which prices were used, and what the cost leaves out."""
    scenario, prices = forecast.scenario, forecast.presentation
    notes = []
    if at_risk := len(_at_risk(ranges)):
        notes.append("An SLA is our promise to have a customer back by a set time.")
    if at_risk > _CUSTOMERS_SHOWN:
        notes[-1] += f" The Excel file has all {at_risk:,} that are at risk."
    if scenario.network.subscribers and (price := prices.cost_per_subscriber_hour):
        notes.append(f"An hour without service costs {_exact_price(scenario, price)} a subscriber.")
    if scenario.virtual_networks and (price := prices.cost_per_vn_hour):
        times = ", times its priority" if has_priorities(scenario) else ""
        notes.append(
            f"An hour without service costs {_exact_price(scenario, price)} a customer{times}."
        )
    if not has_money_values(scenario):
        notes.append("The outage itself is not priced: an hour without service has no set value.")
    if _has_no_end(forecast):
        notes.append("Those who stay cut off are counted only up to now.")
    if total_cost(forecast, ranges).sure:
        notes.append("The cost of the repairs themselves is not included.")
        if not _is_over(forecast, ranges):
            notes.append("We estimate the total and its parts separately, so they may not add up.")
    return notes


def _exact_price(scenario: Scenario, price: float) -> str:
    """Return a price with all its digits, followed by the scenario's currency."""
    return f"{price:,.12g} {scenario.presentation.currency}".strip()


def _at_risk(ranges: Ranges) -> dict[str, RestorationRange]:
    """Return the VNs that miss their SLAs in any trial, the largest likely penalty first."""
    found = [(vn, each) for vn, each in ranges.customers.items() if each.late_chance]
    found.sort(key=lambda pair: (-pair[1].penalty.likely, -(pair[1].late_chance or 0)))
    return dict(found)


def _likely_late(ranges: Ranges) -> list[str]:
    """Return the VNs that miss their SLAs in at least half of the trials."""
    return [vn for vn, each in ranges.customers.items() if (each.late_chance or 0) >= 0.5]


def _hours_figure(forecast: Forecast) -> str:
    """Return the field of `Damage` to quote: subscribers' hours if any are hit, or else VNs'."""
    return "subscriber_hours" if forecast.towns else "vn_hours"


def _has_no_end(forecast: Forecast) -> bool:
    """Return whether someone stays cut off, so that the cost keeps growing."""
    return bool(forecast.towns.staying_down or forecast.customers.staying_down)


def _is_over(forecast: Forecast, ranges: Ranges) -> bool:
    """Return whether everyone is back by now."""
    return ranges.all_back.sure <= forecast.state.hour and not _has_no_end(forecast)

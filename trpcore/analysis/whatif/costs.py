"""Estimates an option's cost from the scenario's unit prices."""

from collections.abc import Sequence

from trpcore.edit.base import Edit, find
from trpcore.edit.hardening import links_hardened_with
from trpcore.geo.geometry import distance_km
from trpcore.model import InputError, Scenario
from trpcore.model.variants import (
    Batteries,
    BypassKit,
    Change,
    ExtraCrew,
    Generators,
    HardenedLink,
    NewLink,
    OtherDepot,
    Variant,
)
from trpcore.model.words import count


def units_of(scenario: Scenario, change: Change) -> tuple[str, float] | None:
    """Return the field of `UnitPrices` that prices a change, and how many units it takes.

    An example is `("route_km", 12.5)`. The result is None for a change that has no unit price.
    """
    network = scenario.network
    match change:
        case NewLink(length_km=None):
            ends = [find("node", end, network.node).xy for end in (change.source, change.target)]
            return "route_km", float(distance_km(ends[0], ends[1], network.coordinates))
        case NewLink(length_km=float() | int() as km):
            return "route_km", km
        case HardenedLink():  # A duct is one trench, as long as its longest link.
            links = [network.link[each] for each in links_hardened_with(network, change.link)]
            return "burying_km", max(map(network.length_km, links))
        case ExtraCrew():
            return "crew", 1
        case OtherDepot():
            return "depot", 1
        case Batteries():
            return "battery_hour", len(set(change.nodes)) * change.hours
        case Generators():
            return "generator", change.count
        case BypassKit():
            return "bypass_kit", 1
    return None


def estimated_cost(scenario: Scenario, change: Change) -> float | None:
    """Return what a change costs, to three figures; None if no unit price covers it."""
    return cost_of(scenario, [change])


def cost_of(scenario: Scenario, changes: Sequence[Change]) -> float | None:
    """Return what changes cost together, to three figures, or None if one has no unit price."""
    bill = _bill(scenario, changes)
    if not bill:
        return None
    total = sum(number * scenario.presentation.prices.of(unit) for unit, number in bill)
    return float(f"{total:.3g}")


def has_placeholder_cost(scenario: Scenario, option: Variant) -> bool:
    """Return whether an option's cost comes from a unit price that the user has yet to give."""
    units = (unit for unit, _ in _bill(scenario, option.changes))
    is_placeholder = scenario.presentation.prices.is_placeholder
    return any(map(is_placeholder, units)) and option.cost == cost_of(scenario, option.changes)


def set_price(scenario: Scenario, unit: str, price: float | None) -> Edit:
    """Set a unit price, or reset it with None, and update the costs that came from it."""
    prices = scenario.presentation.prices.replace(**{unit: price})
    priced = scenario.replace(presentation=scenario.presentation.replace(prices=prices))
    options = [
        option.replace(cost=cost_of(priced, option.changes))
        if option.cost == cost_of(scenario, option.changes)
        else option
        for option in scenario.variants
    ]
    changed = sum(new != old for new, old in zip(options, scenario.variants, strict=True))
    said = f"Changed a unit price, and with it the cost of {count(changed, 'option')}."
    return Edit(priced.replace(variants=options), (said,) if changed else ())


def _bill(scenario: Scenario, changes: Sequence[Change]) -> list[tuple[str, float]]:
    """Return the price field and the number of units for each change, as `units_of` does.

    The list is empty if any change has no unit price, or no longer fits the scenario.
    """
    bill = []
    new_km: dict[str, float] = {}
    for change in changes:
        if isinstance(change, HardenedLink) and change.link in new_km:
            bill.append(("burying_km", new_km[change.link]))
            continue
        try:
            units = units_of(scenario, change)
        except InputError:
            return []
        if units is None:
            return []
        if isinstance(change, NewLink):
            new_km[change.id] = units[1]
        bill.append(units)
    return bill

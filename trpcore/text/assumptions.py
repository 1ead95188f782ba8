"""What a plan takes for granted, in a manager's words."""

from collections import Counter
from collections.abc import Iterator

from trpcore.damage.state import state_of
from trpcore.edit.crews import supplies_words
from trpcore.model import Scenario
from trpcore.model.damage_figures import has_penalties, has_priorities, weighted_figures
from trpcore.model.words import amount, count, listing
from trpcore.travel import openings


def assumptions(scenario: Scenario) -> list[str]:
    """Return all that a plan for this scenario takes for granted, a sentence or two each."""
    lines = [scenario.description, _crews(scenario), _repairs(scenario), *_storm_rules(scenario)]
    lines += [_damage(scenario), _subscribers(scenario)]
    if scenario.dispatch:
        for event in scenario.dispatch.lost:
            lines.append(f"{event.id} was lost at {scenario.presentation.moment(event.hour)}.")
    if scenario.network.schematic:
        lines.append("The map is a schematic: its positions are not real places.")
    if start := scenario.presentation.start:
        lines.append(f"Hour 0 is {start:%Y-%m-%d %H:%M} in {scenario.presentation.time_zone}.")
    if cost := scenario.presentation.cost_per_vn_hour:
        currency = scenario.presentation.currency
        lines.append(f"An hour of a VN cut off costs {cost:,.12g} {currency}, times its priority.")
    if scenario.network.credit:
        lines.append(f"Network: {scenario.network.credit}")
    return [line for line in lines if line]


def main_assumptions(scenario: Scenario) -> list[str]:
    """Return those of `assumptions` on which the dates rest most directly."""
    return list(filter(None, [_crews(scenario), _repairs(scenario), _roads(scenario)]))


def _crews(scenario: Scenario) -> str:
    """Return how many crews there are, how they travel, and whether they rest."""
    crews = state_of(scenario).crews.values()
    modes = dict.fromkeys(crew.mode for crew in crews)
    travel = listing((f"{mode} {_travel(scenario, mode)}" for mode in modes), most=4)
    resting = sum(bool(crew.shift and crew.shift.rest_hours) for crew in crews)
    if not resting:
        shifts = "Work goes on round the clock."
    elif resting == len(crews):
        shifts = "Work stops for rests between shifts."
    else:
        shifts = f"{count(resting, 'of them rests', 'of them rest')} between shifts."
    if overtime := max((crew.overtime_hours for crew in crews), default=0):
        shifts += f" A crew may stay up to {overtime:g} h longer to finish a repair."
    return f"{count(len(crews), 'crew')}, by {travel or 'no transport'}. {shifts}"


def _travel(scenario: Scenario, mode: str) -> str:
    """Return how a mode of transport moves, as in "at 60 km/h in straight lines"."""
    transport = scenario.transport[mode]
    if transport.kind == "direct":
        speed = f"at {transport.speed_kmh:g} km/h"
        if transport.detour == 1:
            return f"{speed} in straight lines"
        return f"{speed} over {transport.detour:g} times the straight distance"
    if transport.kind == "matrix":
        return "with random travel times" if transport.random else "with given travel times"
    if transport.map:
        return "on the given roads"
    return f"at {transport.speed_kmh:g} km/h along the fibre"


def _repairs(scenario: Scenario) -> str | None:
    """Return the range of the repairs' estimates, or None if nothing is broken."""
    hours = [job.repair_hours for job in scenario.failures if scenario.is_break(job)]
    if not hours:
        return None
    ends = (amount(each).removesuffix(".0") for each in (min(hours), max(hours)))
    span = " to ".join(dict.fromkeys(ends))
    return f"A repair is estimated at {span} h. No customer is moved to another route."


def _storm_rules(scenario: Scenario) -> list[str]:
    """Return a sentence on each storm rule that is in use, and one on what is not modelled."""
    failures = scenario.failures
    lines = list(filter(None, [*_outages(scenario), _order(scenario), _roads(scenario)]))
    if any(any(failure.uses.values()) for failure in failures):
        carried = sum((Counter(crew.carries) for crew in scenario.crews), Counter[str]())
        lines.append(f"The crews carry {supplies_words(carried) or 'no supplies'} in all.")
    if has_penalties(scenario):
        lines.append("A penalty is owed for each hour that a customer is cut off past its SLA.")
    if lines:
        lines.append("Not modelled: fuel, fetching more supplies, and two crews on one job.")
    return lines


def _outages(scenario: Scenario) -> Iterator[str]:
    """Yield sentences on power cuts, on failures that begin or end later, and on bypasses."""
    others = [failure for failure in scenario.failures if not failure.is_power_cut]
    if cuts := len(scenario.failures) - len(others):
        yield (
            f"Mains is out at {count(cuts, 'site')}. A site is dark from when its batteries are "
            "flat until it has a generator or mains is back."
        )
    if later := sum(failure.from_hours > 0 for failure in others):
        yield f"{count(later, 'failure begins', 'failures begin')} later, unless repaired first."
    now = state_of(scenario).hour  # A cancelled ticket has an end too, which has passed.
    if lapsing := sum((failure.until_hours or 0) > now for failure in others):
        yield f"{count(lapsing, 'failure ends by itself', 'failures end by themselves')} in time."
    if bypasses := len(scenario.bypasses):
        yield f"{count(bypasses, 'bypass', 'bypasses')} may be built, for subscribers only."


def _order(scenario: Scenario) -> str | None:
    """Return how many jobs must wait for others, or None if none does."""
    if not (waiting := sum(bool(failure.after) for failure in scenario.failures)):
        return None
    return f"{count(waiting, 'job')} must wait for other work, such as a dig before a splice."


def _roads(scenario: Scenario) -> str | None:
    """Return when closed roads are expected to open, or None if none will."""
    modes = {crew.mode for crew in scenario.crews}
    if not (hours := sorted({hour for mode in modes for hour in openings(scenario, mode)})):
        return None
    times = listing(map(scenario.presentation.moment, hours), 3)
    return f"Closed roads are expected to open by {times}. Until then, crews go round or wait."


def _damage(scenario: Scenario) -> str:
    """Return what weighted damage counts, and which figure comes first in a strict ranking."""
    terms = {}
    for figure, weight in weighted_figures(scenario):
        times = " times its priority" if figure.by_priority and has_priorities(scenario) else ""
        terms[figure.field] = f"{weight:g} for {figure.help}{times}"
    penalty = terms.pop("late_cost", None)  # It is a sum of money, and not a rate.
    words = f"Each hour, weighted damage counts {listing(terms.values())}."
    if penalty:
        words += f" It adds {penalty}."
    if scenario.objective == "strict":
        first, _ = weighted_figures(scenario)[0]
        words += f" Plans are ranked by {first.noun} first."
    return words


def _subscribers(scenario: Scenario) -> str | None:
    """Return how subscribers are served and whether they are estimated, or None without any."""
    nodes = scenario.network.nodes
    if not scenario.network.subscribers:
        return None
    gateways = listing((node.label for node in nodes if node.gateway), 4)
    words = f"Subscribers are served over any working path to a gateway: {gateways}."
    if estimated := sum(node.estimated for node in nodes):
        words += (
            f" Those of {count(estimated, 'node')} are an estimate, from the populations of the "
            "towns nearby (GeoNames, CC BY 4.0)."
        )
    return words

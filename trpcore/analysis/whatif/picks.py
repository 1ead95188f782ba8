"""Picks a sensible default for each quick option, by screening candidates without a solver."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from itertools import islice

import numpy as np

from trpcore.analysis.whatif.screening import (
    BATTERY_HOURS,
    NEARLY,
    Screen,
    battery_candidates,
    hardening_candidates,
    route_candidates,
)
from trpcore.analysis.whatif.sweeps import depot_candidates
from trpcore.damage.state import state_of
from trpcore.edit.base import fresh_ids
from trpcore.edit.moving import direction_words
from trpcore.edit.revision import USUAL_BYPASS_HOURS
from trpcore.geo.geometry import distance_km
from trpcore.model import CircleZone, Crew, HazardZone, InputError, Network, Scenario, Zone
from trpcore.model.disaster import GENERATOR
from trpcore.model.variants import (
    Batteries,
    BypassKit,
    Change,
    ExtraCrew,
    Generators,
    HardenedLink,
    Helicopter,
    MovedZone,
    NewLink,
    OtherDepot,
    OtherEdit,
    OtherWeights,
    StrongerHazard,
    WiderZone,
)
from trpcore.model.words import count

OWN_EDITS = "My changes"
"""What an option with edits of any kind is called, until it is given a name."""


def name_for(scenario: Scenario, change: Change) -> str:
    """Return a short name for an option with this one change, such as "Batteries at Bonn".

    The nodes that the change refers to must exist in the scenario.
    """
    network = scenario.network
    match change:
        case NewLink() | BypassKit():
            ends = f"{network.node[change.source].label} – {network.node[change.target].label}"
            return f"New route {ends}" if isinstance(change, NewLink) else f"Bypass kit {ends}"
        case HardenedLink(link=link) if link in network.link:
            if network.duct_mates(link):
                return f"Harden duct {network.link[link].duct}"
            return f"Harden {network.link_label(network.link[link])}"
        case HardenedLink():
            return f"Harden duct {change.link}"
        case ExtraCrew(node=str(node)):
            return f"One more crew like {change.crew}, at {network.node[node].label}"
        case ExtraCrew():
            return f"One more crew like {change.crew}"
        case Batteries(nodes=(node,)):
            return f"Batteries at {network.node[node].label}"
        case Batteries(nodes=(one, other)):
            return f"Batteries at {network.node[one].label} and {network.node[other].label}"
        case Batteries():
            return f"Batteries at {count(len(change.nodes), 'site')}"
        case Generators():
            return f"{count(change.count, 'more generator')} for {change.crew}"
        case Helicopter():
            return f"{change.crew} flies"
        case OtherDepot():
            return f"A depot at {network.node[change.node].label} for {change.crew}"
        case OtherEdit():
            return OWN_EDITS
        case MovedZone():
            return f"The storm {direction_words(change.east_km, change.north_km)}"
    return "Other weights" if isinstance(change, OtherWeights) else "A worse storm"


def route_between(network: Network, source: str, target: str) -> NewLink:
    """Return a change that builds a link between two nodes, with an id such as "A-B".

    The id is made from the ends, so that other options' routes do not take it. It gets a number if
    the network has that id already.
    """
    name = f"{source}-{target}"
    if name in network.link:
        name = next(fresh_ids(f"{name}-", network.link))
    return NewLink(kind="new_link", id=name, source=source, target=target)


def _crews(scenario: Scenario) -> list[Crew]:
    """Return the crews that are not lost, or all if every one is. Raise if there are none."""
    if not scenario.crews:
        raise InputError("there is no crew. Add one on the Crews page.")
    return list(state_of(scenario).crews.values()) or list(scenario.crews)


def _busiest_crew(scenario: Scenario) -> str:
    """Return the id of the crew with the most hours of required repairs ahead of it.

    Each job's hours are divided evenly among the crews that may do it.
    """
    crews = _crews(scenario)
    hours: dict[str, float] = {}
    for job in state_of(scenario).unfinished:
        if job.id in scenario.optional:
            continue
        able = [crew.id for crew in crews if crew.may_repair(job)]
        for crew in able:
            hours[crew] = hours.get(crew, 0) + job.repair_hours / len(able)
    return max(crews, key=lambda crew: hours.get(crew.id, 0)).id


def _central_depot(scenario: Scenario) -> Change:
    """Move the first crew that has not set out to the node most central to the sites."""
    state = state_of(scenario)
    crew = next((crew for crew in _crews(scenario) if not state.has_set_out(crew.id)), None)
    if crew is None:
        raise InputError("every crew has left its depot. Try one more crew, at another node.")
    node = next(iter(depot_candidates(scenario, crew.depot)), crew.depot)
    return OtherDepot(kind="depot", crew=crew.id, node=node)


def _link_worth_hardening(scenario: Scenario) -> Change:
    """Pick the cut link whose hardening saves most. Raise `InputError` if there is none."""
    screen = Screen(scenario)
    if not (scored := screen.score_first(hardening_candidates(screen))):
        raise InputError("no link is cut, so there is none to harden. Cut one first.")
    return max(scored, key=lambda each: each.share).changes[0]


def _new_route(scenario: Scenario) -> NewLink:
    """Pick the new route that saves most, among those with nearly the best saving per cost.

    If screening finds no candidate, this falls back on `_short_route`.
    """
    if len(scenario.network.nodes) < 2:
        raise InputError("a route needs two sites. Add them on the Network page.")
    screen = Screen(scenario)
    routes = (change for change, *_ in route_candidates(screen) if isinstance(change, NewLink))
    scores = {route: screen.score((route,)) for route in islice(routes, screen.trials)}
    if not scores:
        return _short_route(scenario)
    best = max(each.value for each in scores.values())
    good = (route for route, each in scores.items() if each.value >= min(best, NEARLY * best))
    return max(good, key=lambda route: scores[route].share)


def _short_route(scenario: Scenario) -> NewLink:
    """Join an end of a broken link to the nearest site that it has no link to yet."""
    network = scenario.network
    broken = (link for job in scenario.failures for link in scenario.links_cut_by(job))
    start = next((network.node[network.link[link].source] for link in broken), network.nodes[0])
    joined = {link.other_end(start.id) for link in network.links_at[start.id]}
    others = [node for node in network.nodes if node is not start]
    others = [node for node in others if node.id not in joined] or others
    km = distance_km(start.xy, [node.xy for node in others], network.coordinates)
    return route_between(network, start.id, others[int(km.argmin())].id)


def _bypass_kit(scenario: Scenario) -> Change:
    """Pick a kit for the gap that a new route would span, needing the most common skills."""
    route = _new_route(scenario)
    skills = Counter(job.requires for job in scenario.failures if scenario.is_break(job))
    return BypassKit(
        kind="bypass_kit",
        source=route.source,
        target=route.target,
        hours=USUAL_BYPASS_HOURS,
        requires=skills.most_common(1)[0][0] if skills else (),
    )


def _batteries(scenario: Scenario) -> Change:
    """Pick the batteries that save most or, if none save anything, those at the largest site."""
    if not scenario.network.nodes:
        raise InputError("there is no site for batteries. Add one on the Network page.")
    screen = Screen(scenario)
    if scored := screen.score_first(battery_candidates(screen)):
        return max(scored, key=lambda each: each.share).changes[0]
    largest = max(scenario.network.nodes, key=lambda node: node.subscribers)
    return Batteries(kind="batteries", nodes=(largest.id,), hours=BATTERY_HOURS)


def _generators(scenario: Scenario) -> Change:
    """Pick one more generator for the crew that has fewest, among those that carry any."""
    crew = min(_crews(scenario), key=lambda crew: crew.carries.get(GENERATOR) or math.inf)
    return Generators(kind="generators", crew=crew.id, count=1)


def _first_zone(scenario: Scenario, verb: str) -> Zone:
    """Return the first zone, or raise an `InputError` that says there is none to `verb`."""
    if not scenario.zones:
        raise InputError(f"there is no zone to {verb}. Draw or import one on the Disaster page.")
    return scenario.zones[0]


def _radius_km(scenario: Scenario, zone: Zone) -> float:
    """Return a circle's radius, or half the greatest distance from a polygon's first corner."""
    if isinstance(zone, CircleZone):
        return zone.radius_km
    points = np.array(zone.points)
    return float(distance_km(points, points[0], scenario.network.coordinates).max() / 2)


def _moved_zone(scenario: Scenario) -> Change:
    """Move the first zone north by a quarter of its width, but by no more than 50 km."""
    zone = _first_zone(scenario, "move")
    north_km = min(50, _two_figures(_radius_km(scenario, zone) / 2))
    return MovedZone(kind="moved_zone", zone=zone.id, north_km=north_km)


def _wider_zone(scenario: Scenario) -> Change:
    """Widen the first zone by half its radius, or add a tenth of its threshold to a hazard."""
    zone = _first_zone(scenario, "widen")
    if isinstance(zone, HazardZone):
        by = _two_figures(abs(zone.threshold) / 10)
        return StrongerHazard(kind="stronger_hazard", zone=zone.id, by=by)
    return WiderZone(
        kind="wider_zone", zone=zone.id, by_km=_two_figures(_radius_km(scenario, zone) / 2)
    )


def _other_weights(scenario: Scenario) -> Change:
    """Pick equal weights or, if they are equal already, weights that count only customers."""
    weights = scenario.weights
    links = 0 if weights.dvn == weights.fvl == weights.fpl else 1
    return OtherWeights(kind="weights", dvn=1, fvl=links, fpl=links)


def _two_figures(value: float) -> float:
    """Return the value rounded to two significant figures, or 1 in place of 0."""
    return float(f"{value:.2g}") or 1.0


QUICK_OPTIONS: Mapping[str, Callable[[Scenario], Change]] = {
    "A new route": _new_route,
    "A hardened link": _link_worth_hardening,
    "One more crew": lambda base: ExtraCrew(kind="extra_crew", crew=_busiest_crew(base)),
    "Batteries": _batteries,
    "Generators": _generators,
    "A bypass kit": _bypass_kit,
    "One crew flies": lambda base: Helicopter(kind="helicopter", crew=_busiest_crew(base)),
    "Another depot": _central_depot,
    "Move the storm": _moved_zone,
    "A wider zone": _wider_zone,
    "Other weights": _other_weights,
}
"""For each quick button, a function that picks its change or raises `InputError` if none fits."""

WHAT_IFS = ("Move the storm", "A wider zone", "Other weights")
"""The quick buttons whose changes cannot be bought."""

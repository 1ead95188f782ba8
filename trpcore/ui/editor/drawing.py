"""Converts a scenario to the data that the editor's script draws."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from trpcore.damage import failures_by_link, impact
from trpcore.edit.closures import closed_links
from trpcore.edit.power_cuts import power_cuts
from trpcore.figures.maps.builder import MapBuilder
from trpcore.figures.maps.geometry import WHOLE_UP_TO_NODES, middle_meridian, simplified
from trpcore.figures.maps.scene import Symbol
from trpcore.figures.maps.symbols import CROWDED_FROM, Symbols
from trpcore.figures.maps.to_browser import backdrop_data, symbol_data
from trpcore.geo.geometry import distance_km, wrap
from trpcore.geo.projection import Bounds
from trpcore.model import Failure, HazardZone, Link, Network, Node, Scenario
from trpcore.model.roads import FOR_GOOD
from trpcore.model.words import count

WORLD: Bounds = (-170, -55, 180, 72)
_BLANK_PLANE: Bounds = (0, 0, 400, 250)
_DENSE_FROM_NODES = 151
_MOST_OUTLINES = 8
_OUTLINE_DETAIL = 200  # A hazard's outline drops bends smaller than its extent divided by this.
_ROUTE_DETAIL = 20_000  # A route keeps the bends that show when the network is this many pixels.


def drawing(
    scenario: Scenario,
    blank_region: Bounds | None,
    repaired: Collection[str] = (),
    *,
    dark: bool = False,
) -> dict[str, Any]:
    """Return the nodes, links, zones, failures and symbols that the editor draws.

    `blank_region` is where the map opens while a geographic network has no nodes. The failures in
    `repaired` are left out.
    """
    network, rules = scenario.network, scenario.zone_rules
    geographic = network.coordinates == "geographic"
    bounds = _bounds(network, network.nodes)
    if bounds is None:
        bounds = (blank_region or WORLD) if geographic else _BLANK_PLANE
    tolerance = max(bounds[2] - bounds[0], bounds[3] - bounds[1]) / _ROUTE_DETAIL
    unrepaired = [job for job in scenario.failures if job.id not in repaired]
    cuts = [job for job in unrepaired if scenario.is_break(job)]
    down = {link for job in cuts for link in scenario.links_cut_by(job)}
    at_once = [job.id for job in unrepaired if not job.from_hours]
    cut_off = impact(scenario, at_once).nodes if network.subscribers else {}
    no_mains, closed = power_cuts(unrepaired), closed_links(scenario)
    digs = {job.id for job in unrepaired} & scenario.preparations
    spared = {
        each
        for link in (*rules.spared_links, *network.hardened)
        if link in network.link
        for each in (link, *network.duct_mates(link))
    }
    hazards = [zone for zone in scenario.zones if isinstance(zone, HazardZone)]
    ground = MapBuilder(scenario, dark).hazards() if hazards else []
    crews = _crews_by_depot(scenario)
    symbols = _symbols(scenario, dark)
    occurrences: dict[str, Collection[object]] = {
        "failure": cuts,
        "dig": digs,
        "broken": down,
        "spared": spared,
        "depot": crews,
        "cut_off": cut_off,
        "power_cut": [job for job in no_mains.values() if not job.from_hours],
        "on_battery": [job for job in no_mains.values() if job.from_hours],
        "possible_bypass": scenario.bypasses,
        "gateway": [node for node in network.nodes if node.gateway],
        "zone": scenario.zones[len(hazards) :],
    }
    key = [
        *(symbols[name] for name in occurrences if occurrences[name]),
        *(each.symbol for each in ground),
    ]
    return backdrop_data(ground, geographic and not network.schematic, dark) | {
        "symbols": {name: symbol_data(symbol) for name, symbol in symbols.items()},
        "in_key": [symbol_data(symbol) for symbol in key if symbol.name],
        "geographic": geographic,
        "bounds": bounds,
        "nodes": [
            {"label": node.label, **node.model_dump(exclude={"name"})}
            | ({"dark": True} if node.id in cut_off else {})
            | ({"crews": crews[node.id]} if node.id in crews else {})
            | (_mains(scenario, no_mains[node.id]) if node.id in no_mains else {})
            for node in network.nodes
        ],
        "links": [
            _link_data(network, link, tolerance)
            | {"down": link.id in down, "spared": link.id in spared}
            | _link_tip(scenario, link, closed.get(link.id))
            for link in network.links
        ],
        "zones": [zone.to_dict() for zone in scenario.zones if not isinstance(zone, HazardZone)],
        "hazards": [_hazard(zone, network) for zone in hazards],
        "failures": [_cut(scenario, job, digs) for job in cuts],
    }


def _cut(scenario: Scenario, cut: Failure, digs: Collection[str]) -> dict[str, Any]:
    """Return a cut's position and tooltip, and whether it waits for one of the jobs in `digs`."""
    x, y = scenario.position(cut.id)
    return {
        "id": cut.id,
        "link": cut.link,
        "x": x,
        "y": y,
        "dig": any(job in digs for job in cut.after),
        "tip": scenario.site_label(cut),
    }


def _mains(scenario: Scenario, cut: Failure) -> dict[str, str]:
    """Return the symbol's name and the tooltip for a node that has lost mains power."""
    moment, label = scenario.presentation.moment, scenario.network.node[str(cut.node)].label
    batteries = f"batteries until {moment(cut.from_hours)}" if cut.from_hours else "no batteries"
    return {
        "power": "on_battery" if cut.from_hours else "power_cut",
        "tip": f"{label}: {batteries}, mains back at {moment(cut.until_hours or 0)}",
    }


def _link_tip(scenario: Scenario, link: Link, opens: float | None) -> dict[str, Any]:
    """Return the tooltip fields of a possible bypass, or of a link whose road is closed.

    `opens` is the hour at which the road reopens, or None if it is open. Any other link gets {}.
    """
    label = scenario.network.link_label(link)
    if link.temporary:
        return {"temporary": True, "tip": f"Possible bypass {label}"}
    if opens is None:
        return {}
    until = "for good" if opens == FOR_GOOD else f"until {scenario.presentation.moment(opens)}"
    return {"tip": f"{label}: road closed {until}"}


def disaster_bounds(scenario: Scenario) -> Bounds | None:
    """Return the box around the damaged links, or None without any or in a small network."""
    network = scenario.network
    if len(network.nodes) <= WHOLE_UP_TO_NODES:
        return None
    links = [network.link[link] for link in failures_by_link(scenario)]
    ends = [network.node[end] for link in links for end in (link.source, link.target)]
    return _bounds(network, ends)


def _symbols(scenario: Scenario, dark: bool) -> dict[str, Symbol]:
    """Return the usual map symbols, with bolder nodes and links so that they are easy to click."""
    dense = len(scenario.network.nodes) >= _DENSE_FROM_NODES
    shared = Symbols(dark, dense or len(scenario.failures) >= CROWDED_FROM)
    names = ("zone", "spared", "broken", "gateway", "depot", "failure", "possible_bypass")
    return {name: getattr(shared, name) for name in names} | {
        "closed_road": shared.closed_road,
        "dig": shared.dig,
        "power_cut": replace(shared.power_cut, name="no mains, no batteries"),
        "on_battery": replace(shared.on_battery, name="no mains, on batteries"),
        "link": replace(shared.link, size=1 if dense else 2),
        "node": replace(shared.node, size=4.5 if dense else 9),
        "cut_off": replace(shared.subscribers_cut_off, size=11 if dense else 18),
    }


def _crews_by_depot(scenario: Scenario) -> dict[str, str]:
    """Return each depot's label: its crews' ids, or their number if there are more than two."""
    crews = defaultdict(list)
    for crew in scenario.crews:
        crews[crew.depot].append(crew.id)
    return {
        depot: ", ".join(ids) if len(ids) <= 2 else count(len(ids), "crew")
        for depot, ids in crews.items()
    }


def _hazard(zone: HazardZone, network: Network) -> dict[str, Any]:
    """Return a rough outline of where a hazard reaches its threshold, and a handle to drag it by.

    The handle is the corner that is farthest from any node, so that it covers none.
    """
    band = next((band for band in zone.bands if band.level >= zone.threshold), zone.bands[-1])
    lines = [np.array(line) for line in sorted(band.outlines(), key=len)[-_MOST_OUTLINES:]]
    tolerance = float(np.ptp(np.vstack(lines), axis=0).max()) / _OUTLINE_DETAIL
    outlines = [simplified(line, tolerance).round(4) for line in lines]
    corners, nodes = outlines[-1], [node.xy for node in network.nodes] or [(0.0, 0.0)]
    room = distance_km(corners[:, None], nodes, "geographic").min(axis=1)
    x, y = corners[room.argmax()].tolist()
    return {"id": zone.id, "x": x, "y": y, "outlines": [line.tolist() for line in outlines]}


def _link_data(network: Network, link: Link, tolerance: float) -> dict[str, Any]:
    """Return a link's id, label, ends and route, without the bends smaller than `tolerance`."""
    via = simplified(np.array(network.line(link)), tolerance)[1:-1].tolist() if link.route else []
    ends = {"source": link.source, "target": link.target}
    label = network.link_label(link)
    if link.duct:
        label += f", duct {link.duct}"
    if link.id in network.hardened:
        label += ", hardened"
    return {"id": link.id, "label": label, "via": via, **ends}


def _bounds(network: Network, nodes: Collection[Node]) -> Bounds | None:
    """Return the box around some nodes, unbroken at the antimeridian, or None without nodes."""
    if not nodes:
        return None
    xs, ys = [node.x for node in nodes], [node.y for node in nodes]
    if network.coordinates == "geographic":
        middle = middle_meridian([node.x for node in network.nodes])
        xs = [wrap(x, around=middle) for x in xs]
    room = 0 if len({*zip(xs, ys, strict=True)}) > 1 else 5  # A single site has no extent to fit.
    return (min(xs) - room, min(ys) - room, max(xs) + room, max(ys) + room)

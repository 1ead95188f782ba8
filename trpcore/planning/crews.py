"""Crews, their depots and their transport."""

from collections.abc import Iterable

import numpy as np

from trpcore.model import (
    Crew,
    InputError,
    MatrixTransport,
    Network,
    RandomHours,
    RoadTransport,
    Scenario,
    Transport,
)
from trpcore.model.geometry import distance_km
from trpcore.model.words import count, listing
from trpcore.planning.draws import travel_hours
from trpcore.planning.edit import Edit, find, revise
from trpcore.planning.matrices import TRUCK

_MOST_CANDIDATES = 600  # Keeps the table of distances small on any network.


def new_scenario(network: Network, name: str, crews: int = 1) -> Scenario:
    """An undamaged network whose crews wait with trucks at central, spread-out nodes."""
    if crews < 0:
        raise InputError(f"crews: found {crews}, but it must be 0 or more.")
    team = [
        Crew(id=f"crew-{number}", depot=depot, mode="truck")
        for number, depot in enumerate(_depots(network, crews), start=1)
    ]
    parts = {"name": name, "network": network, "crews": team, "transport": {"truck": TRUCK}}
    return Scenario.from_dict(parts)


def set_crews(scenario: Scenario, crews: Iterable[Crew]) -> Edit:
    """Replace the crews."""
    crews = tuple(crews)
    return revise(scenario, [f"{count(len(crews), 'crew')} in all."], crews=crews)


def set_depot(scenario: Scenario, crew_id: str, node_id: str) -> Edit:
    """Let a crew start from another node."""
    moved = find("crew", crew_id, scenario.crew).replace(depot=node_id)
    node = find("node", node_id, scenario.network.node)
    crews = [moved if crew.id == crew_id else crew for crew in scenario.crews]
    return revise(scenario, [f"{crew_id} now starts from {node.label}."], crews=crews)


def set_transport(scenario: Scenario, mode: str, transport: Transport) -> Edit:
    """Add a mode of transport, or replace it."""
    if isinstance(transport, RoadTransport):
        how = _by_road(transport)
    elif not isinstance(transport, MatrixTransport):
        how = f"goes at {transport.speed_kmh:g} km/h, with a detour factor of {transport.detour:g}"
    elif draw := transport.random:
        how = f"takes a random {draw.min_hours:g} to {draw.max_hours:g} h between any two places"
    else:
        how = "follows a table of hours"
    modes = {**scenario.transport, mode: transport}
    return revise(scenario, [f'Travel by "{mode}" now {how}.'], transport=modes)


def _by_road(roads: RoadTransport) -> str:
    way = "the road map at up to" if roads.map else "the fibre at"
    how = [f"follows {way} {roads.speed_kmh:g} km/h", f"goes {roads.off_road_kmh:g} km/h off road"]
    if roads.slowdown > 1:
        how.append(f"takes {roads.slowdown:g} times as long in zones")
    if roads.closed_zones:
        how.append(f"finds the roads closed in {listing(roads.closed_zones)}")
    return listing(how)


def travel_places(scenario: Scenario) -> list[str]:
    """The depots and then the failures: the order of a table of hours that names no places."""
    return list(dict.fromkeys([*(crew.depot for crew in scenario.crews), *scenario.failure]))


def random_travel(scenario: Scenario, mode: str, draw: RandomHours) -> Edit:
    """Travel as in the paper's experiments: random hours between places, the same both ways."""
    places = travel_places(scenario)
    table = {"places": places, "hours": travel_hours(draw, places).tolist(), "random": draw}
    return set_transport(scenario, mode, MatrixTransport.from_dict(table))


def _depots(network: Network, wanted: int) -> list[str]:
    """Nodes that keep the mean distance to the nearest depot low: k-medians, by exchange."""
    ends = {end for link in network.links for end in (link.source, link.target)}
    nodes = [node for node in network.nodes if node.id in ends] or list(network.nodes)
    if not nodes:
        return []
    nodes = nodes[:: 1 + len(nodes) // _MOST_CANDIDATES]
    points = np.array([node.xy for node in nodes])
    km = distance_km(points[:, None], points, network.coordinates)
    chosen: list[int] = []
    size = min(wanted, len(nodes))
    for _ in range(3 * size):  # One round places the depots, and two more move each in turn.
        if len(chosen) == size:
            del chosen[0]
        totals = np.minimum(km, km[chosen].min(axis=0, initial=np.inf)).sum(axis=1)
        totals[chosen] = np.inf
        chosen.append(int(totals.argmin()))
    return [nodes[chosen[i % size]].id for i in range(wanted)]

"""Bringing in a road map, and closing roads."""

from trpcore.edit.base import Edit, find
from trpcore.edit.closures import close_roads, closed_links, open_roads
from trpcore.edit.revision import revise
from trpcore.edit.transport import set_transport, travel_places
from trpcore.model import InputError, RoadMap, RoadTransport, Scenario
from trpcore.model.roads import FOR_GOOD
from trpcore.model.words import listing

_TOP_KMH = 90  # The top speed that a mode is given when it first gets a road map.


def use_road_map(scenario: Scenario, mode: str, roads: RoadMap) -> Edit:
    """Let a mode travel on a road map. Closed zones stay closed, but single roads open again."""
    if scenario.network.coordinates != "geographic":
        raise InputError(
            "a road map needs a network with longitudes and latitudes, and this one is drawn on "
            "a plane. Open a geographic network, or travel along the fibre."
        )
    old = scenario.transport.get(mode)
    old = old if isinstance(old, RoadTransport) else RoadTransport(speed_kmh=_TOP_KMH)
    top_kmh = old.speed_kmh if old.map else _TOP_KMH
    new = old.on_map(roads).replace(speed_kmh=top_kmh)
    changed, notes = set_transport(scenario, mode, new)
    if old.closed_until() != new.closed_until():
        notes += ("The roads that were closed by hand belong to the old map: close them again.",)
    return Edit(changed, (*notes, *_far_from_roads(changed, new)))


def _far_from_roads(scenario: Scenario, transport: RoadTransport) -> list[str]:
    """Return a note on the depots and sites that are over two hours from any road, if any are."""
    from trpcore.travel.road_graph import road_graph  # Brings in scipy.

    graph = road_graph(scenario, transport)
    far = [
        place
        for place in travel_places(scenario)
        if graph.joint(scenario.position(place), None, None).off_road_hours > 2
    ]
    walk = f"over 2 h from the nearest road at {transport.off_road_kmh:g} km/h"
    return [f"Check that the map covers {listing(far)}: {walk}."] if far else []


def toggle_right_of_way(
    scenario: Scenario, mode: str | None, link: str, until_hours: float = FOR_GOOD
) -> Edit:
    """Close the road beside a link until an hour, or open it again. A mode of None means all."""
    if link in closed_links(scenario, mode):
        return open_roads(scenario, links=[link], mode=mode)
    return close_roads(scenario, until_hours, links=[link], mode=mode)


def toggle_road(scenario: Scenario, mode: str, index: int, until_hours: float = FOR_GOOD) -> Edit:
    """Close a stretch of the mode's map in both directions until an hour, or open it again."""
    if ("roads", index) in _road_transport(scenario, mode).closed_until():
        return open_roads(scenario, roads=[index], mode=mode)
    return close_roads(scenario, until_hours, roads=[index], mode=mode)


def reopen_roads(scenario: Scenario, mode: str) -> Edit:
    """Open every road of a mode that was closed singly. Closures of whole zones stay."""
    roads = _road_transport(scenario, mode)
    reopened = roads.on_map(roads.map)  # Setting a map drops the closures of single roads.
    modes = {**scenario.transport, mode: reopened}
    return revise(scenario, ["The roads that were closed by hand are open again."], transport=modes)


def _road_transport(scenario: Scenario, mode: str) -> RoadTransport:
    """Return the mode's transport, or raise an `InputError` if it does not travel by road."""
    transport = find("transport mode", mode, scenario.transport)
    if not isinstance(transport, RoadTransport):
        raise InputError(f'"{mode}" does not travel by road. Choose roads for it first.')
    return transport

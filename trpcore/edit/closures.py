"""Closing roads, for good or until an hour, and opening them again."""

from collections.abc import Iterable

from trpcore.edit.base import Edit, find
from trpcore.edit.modes import goes_by_road
from trpcore.edit.revision import revise
from trpcore.model import DirectTransport, InputError, RoadTransport, Scenario
from trpcore.model.roads import FOR_GOOD, Closed, closed_list
from trpcore.model.words import count, listing


def close_roads(
    scenario: Scenario,
    until_hours: float = FOR_GOOD,
    *,
    links: Iterable[str] = (),
    roads: Iterable[int] = (),
    zones: Iterable[str] = (),
    mode: str | None = None,
) -> Edit:
    """Close the roads along `links`, the map's `roads` or those in `zones` until an hour.

    For a road that is closed already, this changes the hour. Without a `mode`, it holds for every
    mode that goes by road. A mode that went in a straight line follows the fibre from now on.
    """
    if until_hours < 0:
        raise InputError("the road opens before the start. Give a later time.")
    wanted = _named(scenario, links, roads, zones)
    modes, notes = dict(scenario.transport), []
    for name in _modes_that_can_close(scenario, wanted, mode):
        transport = modes[name]
        if not isinstance(transport, RoadTransport):
            assert isinstance(transport, DirectTransport)
            transport = RoadTransport(speed_kmh=transport.speed_kmh)
            notes.append(
                f'Travel by "{name}" now follows the fibre at {transport.speed_kmh:g} km/h, '
                "since a straight line has no road to close."
            )
        ends = dict.fromkeys(_both_ways(name, transport, wanted), until_hours)
        modes[name] = transport.with_closures(transport.closed_until() | ends)
    until = "" if until_hours == FOR_GOOD else f" until {scenario.presentation.moment(until_hours)}"
    return revise(
        scenario, [f"{_subject(scenario, wanted)} closed{until}.", *notes], transport=modes
    )


def open_roads(
    scenario: Scenario,
    *,
    links: Iterable[str] = (),
    roads: Iterable[int] = (),
    zones: Iterable[str] = (),
    mode: str | None = None,
) -> Edit:
    """Lift closures, as if those roads had never been closed."""
    wanted, modes = _named(scenario, links, roads, zones), dict(scenario.transport)
    if mode is not None:
        find("transport mode", mode, modes)
    for name, transport in scenario.transport.items():
        if mode in (None, name) and isinstance(transport, RoadTransport):
            opened = _both_ways(name, transport, wanted) if transport.map else wanted
            kept = {at: end for at, end in transport.closed_until().items() if at not in opened}
            modes[name] = transport.with_closures(kept)
    return revise(scenario, [f"{_subject(scenario, wanted)} open again."], transport=modes)


def closed_links(scenario: Scenario, mode: str | None = None) -> dict[str, float]:
    """Return the links whose road is closed to a mode, or to any, and when each opens."""
    return {
        str(link): hour
        for name, way in scenario.transport.items()
        if mode in (None, name) and isinstance(way, RoadTransport)
        for (kind, link), hour in way.closed_until().items()
        if kind == "links"
    }


def _named(
    scenario: Scenario, links: Iterable[str], roads: Iterable[int], zones: Iterable[str]
) -> list[Closed]:
    """Return the links, map roads and zones as one list of (kind, id) pairs, without repeats.

    Raises `InputError` if the list is empty, a link or a zone is unknown, or a link is a bypass.
    """
    wanted = list(dict.fromkeys(closed_list(links, roads, zones)))
    if not wanted:
        raise InputError("no road is named. Choose a link, a road or a zone.")
    for kind, name in wanted:
        if kind == "zones":
            find("zone", str(name), {zone.id: zone for zone in scenario.zones})
        elif kind == "links" and find("link", str(name), scenario.network.link).temporary:
            raise InputError(f'link "{name}" is a bypass, and has no road. Choose another.')
    return wanted


def _modes_that_can_close(scenario: Scenario, wanted: list[Closed], mode: str | None) -> list[str]:
    """Return the modes that the closures apply to. Raise `InputError` if there is none."""
    if mode is None:
        modes = [
            name
            for name, transport in scenario.transport.items()
            if isinstance(transport, RoadTransport) or goes_by_road(name)
        ]
    else:
        find("transport mode", mode, scenario.transport)
        modes = [mode]
    kinds = {kind for kind, _ in wanted}
    obstacles = {name: _obstacle(scenario, name, kinds) for name in modes}
    if able := [name for name, obstacle in obstacles.items() if obstacle is None]:
        return able
    no_mode = "no crew travels by road. Give one a truck on the Crews page."
    raise InputError(next(filter(None, obstacles.values()), no_mode))


def _obstacle(scenario: Scenario, mode: str, kinds: Iterable[str]) -> str | None:
    """Return why a mode cannot have such closures, or None if it can.

    `kinds` are the kinds of closure that are wanted: any of "links", "roads" and "zones".
    """
    transport = scenario.transport[mode]
    if not isinstance(transport, RoadTransport | DirectTransport):
        return f'"{mode}" follows a table of hours, which has no roads. Let it travel by road.'
    has_map = isinstance(transport, RoadTransport) and transport.map is not None
    if has_map and "links" in kinds:
        return f'"{mode}" travels on a road map, not along the fibre. Close the road on that map.'
    if not has_map and "roads" in kinds:
        return f'"{mode}" has no road map. Close the road along a link, or upload a map.'
    return None


def _both_ways(mode: str, transport: RoadTransport, wanted: list[Closed]) -> list[Closed]:
    """Return `wanted` plus each stretch of the map that has the same two ends as one in it.

    So a closure covers both directions. Raises `InputError` if the map has no such stretch.
    """
    stretches = transport.map.roads if transport.map else ()
    pairs = set()
    for index in (int(name) for kind, name in wanted if kind == "roads"):
        if not 0 <= index < len(stretches):
            raise InputError(f'transport "{mode}": its map has no road {index}. Choose another.')
        start, end = stretches[index][:2]
        pairs |= {(start, end), (end, start)}
    if not pairs:
        return wanted
    alike = [i for i, road in enumerate(stretches) if road[:2] in pairs]
    return wanted + closed_list((), alike, ())


def _subject(scenario: Scenario, wanted: list[Closed]) -> str:
    """Return the start of a sentence, such as "The road along Bonn – Essen is"."""
    network = scenario.network
    places = []
    for kind, name in wanted:
        if kind == "links":
            places.append(f"along {network.link_label(network.link[str(name)])}")
        elif kind == "zones":
            places.append(f'in "{name}"')
    if len(places) < len(wanted) or len(places) > 3:
        return "The road is" if len(wanted) == 1 else f"{count(len(wanted), 'road')} are"
    if len(wanted) == 1 and wanted[0][0] == "links":
        return f"The road {places[0]} is"
    return f"The roads {listing(places)} are"

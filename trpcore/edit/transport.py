"""Setting how a mode of transport travels: at a speed, by a table of hours, or at random."""

from collections.abc import Sequence

from trpcore.edit.base import Edit
from trpcore.edit.draws import travel_hours
from trpcore.edit.matrices import check_table_size
from trpcore.edit.revision import revise
from trpcore.model import (
    InputError,
    LaterHours,
    MatrixTransport,
    RandomHours,
    RoadTransport,
    Scenario,
    Transport,
)
from trpcore.model.words import count, listing


def set_transport(scenario: Scenario, mode: str, transport: Transport) -> Edit:
    """Add a mode of transport, or replace the one with that name.

    Args:
        scenario: The scenario to change.
        mode: The name that crews give as their `mode`.
        transport: How it travels: directly, by road or by a table of hours.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If it names a place, link or zone that does not exist, or its table is
            misshapen.
    """
    if isinstance(transport, RoadTransport):
        how = _by_road(transport)
    elif not isinstance(transport, MatrixTransport):
        how = f"goes at {transport.speed_kmh:g} km/h, with a detour factor of {transport.detour:g}"
    elif draw := transport.random:
        how = f"takes a random {draw.min_hours:g} to {draw.max_hours:g} h between any two places"
    else:
        how = "follows a table of hours"
    modes = {**scenario.transport, mode: transport}
    notes, old = [f'Travel by "{mode}" now {how}.'], scenario.transport.get(mode)
    if isinstance(old, RoadTransport) and old.closures and not isinstance(transport, RoadTransport):
        notes.append("Its closed roads no longer count.")
    return revise(scenario, notes, transport=modes)


def travel_places(scenario: Scenario) -> list[str]:
    """Return the depots' and then the failures' ids: the order of a table that names no places."""
    return list(dict.fromkeys([*(crew.depot for crew in scenario.crews), *scenario.failure]))


def random_travel(scenario: Scenario, mode: str, draw: RandomHours) -> Edit:
    """Let a mode travel as in the paper's experiments: in random hours, the same both ways.

    Args:
        scenario: The scenario to change.
        mode: The name of the mode of transport.
        draw: The range of the hours, and the seed.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If the scenario has too many depots and failures for a table.
    """
    places = travel_places(scenario)
    check_table_size(len(places))
    table = {"places": places, "hours": travel_hours(draw, places).tolist(), "random": draw}
    return set_transport(scenario, mode, MatrixTransport.from_dict(table))


def use_matrix(
    scenario: Scenario, mode: str, hours: Sequence[Sequence[float | None]], names: Sequence[str]
) -> Edit:
    """Let a mode travel by a table of hours, whose rows and columns are labelled by `names`.

    If the names are ids of nodes and failures, they say which place each row is for. Otherwise the
    rows are taken to be in the order of `travel_places`. Raises `InputError` if that does not fit.
    """
    places, notes = list(names), []
    unknown = [n for n in names if n not in scenario.failure and n not in scenario.network.node]
    if unknown or not names:
        places = travel_places(scenario)
        if len(places) != len(hours) or not set(names).isdisjoint(places):
            found = f"names {listing(unknown)}" if names else f"has {count(len(hours), 'place')}"
            raise InputError(
                f"the table {found}, but the scenario has {count(len(places), 'place')}: "
                f"{listing(places)}. Download the list of places on the Crews page, and give the "
                "times between exactly those, in that order."
            )
        notes.append(f"Rows and columns are matched by order to {listing(places)}.")
    table = MatrixTransport.from_dict({"places": places, "hours": hours})
    changed, done = set_transport(scenario, mode, table)
    return Edit(changed, (*done, *notes))


def use_later_matrix(
    scenario: Scenario,
    mode: str,
    hours: Sequence[Sequence[float | None]],
    names: Sequence[str],
    from_hours: float,
) -> Edit:
    """Let the mode's trips follow another table from an hour on, as when a road opens."""
    first = scenario.transport.get(mode)
    if not isinstance(first, MatrixTransport):
        raise InputError(f'"{mode}" has no travel times for the start. Give those first.')
    changed, (_, *notes) = use_matrix(scenario, mode, hours, names)
    table = changed.transport[mode]
    assert isinstance(table, MatrixTransport)
    if missing := [place for place in first.places if place not in table.places]:
        raise InputError(f"the table lacks {listing(missing)}. Give the places of the first table.")
    order = [table.places.index(place) for place in first.places]
    rows = tuple(tuple(table.hours[i][j] for j in order) for i in order)
    later = {each.from_hours: each for each in first.later}
    later[from_hours] = LaterHours(from_hours=from_hours, hours=rows)
    modes = {**scenario.transport, mode: first.replace(later=[later[h] for h in sorted(later)])}
    since = scenario.presentation.moment(from_hours)
    return revise(
        scenario, [f'From {since}, "{mode}" follows this table.', *notes], transport=modes
    )


def _by_road(roads: RoadTransport) -> str:
    """Return how a mode travels by road, as the end of a sentence."""
    way = "the road map at up to" if roads.map else "the fibre at"
    how = [f"follows {way} {roads.speed_kmh:g} km/h", f"goes {roads.off_road_kmh:g} km/h off road"]
    if roads.slowdown > 1:
        how.append(f"takes {roads.slowdown:g} times as long in zones")
    if roads.closed_zones:
        how.append(f"finds the roads closed in {listing(roads.closed_zones)}")
    return listing(how)

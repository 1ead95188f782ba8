"""Crews and their depots."""

from collections.abc import Container, Iterable, Mapping, Sequence

import numpy as np

from trpcore.edit.base import Edit, find, fresh_ids
from trpcore.edit.modes import TRUCK, usual_transport
from trpcore.edit.revision import revise
from trpcore.geo.geometry import distance_km
from trpcore.model import Crew, InputError, Network, Scenario
from trpcore.model.disaster import GENERATOR
from trpcore.model.limits import check_size
from trpcore.model.shift_times import shift_times
from trpcore.model.words import count, listing

USUAL_SHIFT_HOURS = 12
"""The hours of work or of rest that are assumed when a shift gives only the other."""
_MAX_CANDIDATES = 600  # Keeps the table of distances small on any network.


def new_scenario(network: Network, name: str, crews: int = 1) -> Scenario:
    """Make a scenario without damage, whose crews wait with trucks at central, spread-out nodes.

    Args:
        network: The physical network.
        name: The scenario's name.
        crews: The number of crews.

    Returns:
        The scenario. It has no virtual networks yet.

    Raises:
        InputError: If `crews` is negative, or the network is invalid or too large.
    """
    if crews < 0:
        raise InputError(f"crews: found {crews}, but it must be 0 or more.")
    check_size(nodes=len(network.nodes), links=len(network.links))
    team = [
        Crew(id=f"crew-{number}", depot=depot, mode="truck")
        for number, depot in enumerate(_depots(network, crews), start=1)
    ]
    parts = {"name": name, "crews": team, "transport": {"truck": TRUCK}}
    fibres = network.without_bypasses()
    scenario = Scenario.from_dict(parts | {"network": fibres})
    if len(fibres.links) == len(network.links):
        return scenario
    return revise(scenario, network=network).scenario  # This gives each bypass its job.


def set_crews(scenario: Scenario, crews: Iterable[Crew]) -> Edit:
    """Replace all the crews. A mode of transport that is new gets its usual speed.

    Args:
        scenario: The scenario to change.
        crews: The crews that it is to have.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If two crews share an id, or one names a depot or job that does not exist.
    """
    crews = tuple(crews)
    return _with_crews(scenario, crews, roster_note(scenario, crews))


def roster_note(scenario: Scenario, crews: Sequence[Crew]) -> str:
    """Return a note on how `crews` differ from the scenario's: who comes, goes or is changed."""
    changed = [crew for crew in crews if crew != scenario.crew.get(crew.id)]
    names = [crew.id for crew in crews]
    if not changed or set(names) != scenario.crew.keys():
        sentences = [f"{count(len(crews), 'crew')} in all."]
        if new := [name for name in names if name not in scenario.crew]:
            sentences.append(f"New: {listing(new, most=4)}.")
        if gone := [name for name in scenario.crew if name not in names]:
            sentences.append(f"Gone: {listing(gone, most=4)}.")
        return " ".join(sentences)
    crew, *others = changed
    old = scenario.crew[crew.id]
    if not others and crew.replace(carries=old.carries) == old:
        return f"{crew.id} now carries {supplies_words(crew.carries) or 'no supplies'}."
    if others or crew.replace(shift=old.shift) != old:
        return f"Changes to {listing([each.id for each in changed], most=4)}."
    if crew.shift is None:
        return f"{crew.id} now works without rests."
    if old.shift and old.shift.unchecked(overtime_hours=crew.overtime_hours) == crew.shift:
        return f"{crew.id} now stays up to {crew.overtime_hours:g} h to finish a repair."
    if times := shift_times(crew, scenario.presentation):
        return f"{crew.id} now works from {times[0]} to {times[1]}."
    return (
        f"{crew.id} now works {crew.shift.work_hours:g} h, then rests {crew.shift.rest_hours:g} h."
    )


def supplies_words(items: Mapping[str, int]) -> str:
    """Return items as in "2 generators and 1 × microwave kit"; empty if there are none."""
    return listing(
        count(number, item) if item == GENERATOR else f"{number:,} × {item}"
        for item, number in items.items()
        if number
    )


def add_crew(scenario: Scenario, like: str | None = None) -> Edit:
    """Add a crew.

    Args:
        scenario: The scenario to change.
        like: The id of a crew to copy. Without it, the crew has a truck and starts at the first
            node.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If `like` does not exist, or the network has no node.
    """
    if like is not None:
        original = find("crew", like, scenario.crew)
    elif scenario.network.nodes:
        original = Crew(id="crew-1", depot=scenario.network.nodes[0].id, mode="truck")
    else:
        raise InputError("a crew needs a node to start from. Add one to the network first.")
    crew = twin_of(original, scenario.crew)
    return _with_crews(scenario, (*scenario.crews, crew), f"Added {crew.id}.")


def remove_crew(scenario: Scenario, crew_id: str) -> Edit:
    """Remove a crew. Any crew may then do the jobs that were reserved for it.

    Args:
        scenario: The scenario to change.
        crew_id: The crew's id.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there is no such crew.
    """
    gone = find("crew", crew_id, scenario.crew)
    others = tuple(crew for crew in scenario.crews if crew is not gone)
    return _with_crews(scenario, others, f"Removed {crew_id}.")


def change_crew(scenario: Scenario, crew_id: str, **changes: object) -> Edit:
    """Change some fields of one crew.

    Args:
        scenario: The scenario to change.
        crew_id: The crew's id.
        **changes: The new values, by the names of the fields of `Crew`.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there is no such crew, or a value is invalid.
    """
    return set_crews(scenario, _changed(scenario, crew_id, changes))


def add_generators(scenario: Scenario, crew_id: str, number: int) -> Edit:
    """Let a crew carry that many more generators."""
    carries = dict(find("crew", crew_id, scenario.crew).carries)
    carries[GENERATOR] = carries.get(GENERATOR, 0) + number
    note = f"{crew_id} carries {count(number, 'more generator')}, {carries[GENERATOR]:,} in all."
    return _with_crews(scenario, _changed(scenario, crew_id, {"carries": carries}), note)


def set_depot(scenario: Scenario, crew_id: str, node_id: str) -> Edit:
    """Let a crew start from another node.

    Args:
        scenario: The scenario to change.
        crew_id: The crew's id.
        node_id: The id of its new depot.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If the crew or the node does not exist.
    """
    label = find("node", node_id, scenario.network.node).label
    crews = _changed(scenario, crew_id, {"depot": node_id})
    return _with_crews(scenario, crews, f"{crew_id} now starts from {label}.")


def move_depot(scenario: Scenario, depot: str, node_id: str) -> Edit:
    """Let all the crews of a depot start from another node."""
    label = find("node", node_id, scenario.network.node).label
    moved = [crew.id for crew in scenario.crews if crew.depot == depot]
    crews = [c.replace(depot=node_id) if c.id in moved else c for c in scenario.crews]
    verb = "starts" if len(moved) == 1 else "start"
    note = f"{listing(moved, most=4)} now {verb} from {label}."
    return revise(scenario, [note], crews=crews)


def twin_of(original: Crew, *taken: Container[str]) -> Crew:
    """Return a copy of a crew, with an id that is not taken and an empty `first` list."""
    return original.replace(id=next(fresh_ids("crew-", *taken)), first=())


def _changed(scenario: Scenario, crew_id: str, changes: dict[str, object]) -> tuple[Crew, ...]:
    """Return the scenario's crews, with some fields of one of them changed."""
    changed = find("crew", crew_id, scenario.crew).replace(**changes)
    return tuple(changed if crew.id == crew_id else crew for crew in scenario.crews)


def _with_crews(scenario: Scenario, crews: tuple[Crew, ...], note: str) -> Edit:
    """Replace the crews, and give any new mode its usual speed. `note` is the first note."""
    notes, modes = [note], dict(scenario.transport)
    for mode in dict.fromkeys(crew.mode for crew in crews if crew.mode not in modes):
        modes[mode] = usual = usual_transport(mode)
        notes.append(f'Travel by "{mode}" is assumed to go at {usual.speed_kmh:g} km/h.')
    return revise(scenario, notes, crews=crews, transport=modes)


def _depots(network: Network, wanted: int) -> list[str]:
    """Return the ids of `wanted` nodes that keep the mean distance to the nearest depot low.

    They are found by k-medians with swaps. Ids repeat if there are too few nodes, and the list is
    empty if there are none.
    """
    ends = {end for link in network.links for end in (link.source, link.target)}
    nodes = [node for node in network.nodes if node.id in ends] or list(network.nodes)
    if not nodes:
        return []
    nodes = nodes[:: 1 + len(nodes) // _MAX_CANDIDATES]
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

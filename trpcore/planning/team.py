"""Adding and changing crews, together with the modes of transport that they need."""

import re
from collections.abc import Sequence

from trpcore.model import Crew, DirectTransport, Scenario
from trpcore.model.words import count
from trpcore.planning.edit import Edit, find, fresh_ids, revise
from trpcore.planning.matrices import TRUCK

USUAL_MODES = ("truck", "helicopter", "on foot")

# Round figures to start from, as km/h and detour. Any other mode goes as a truck does.
_SPEEDS = {
    "helicopter heli chopper air": (200, 1.0),
    "plane aircraft airplane aeroplane": (400, 1.0),
    "drone uav": (60, 1.0),
    "boat ship vessel cableship": (22, 1.2),
    "foot onfoot walk walking": (4, 1.3),
    "bike bicycle": (15, 1.3),
}


def usual_transport(mode: str) -> DirectTransport:
    """A first guess at how a mode travels, from its name."""
    words = re.findall(r"[^\W_]+", mode.casefold())
    for names, (speed_kmh, detour) in _SPEEDS.items():
        if not {*words, "".join(words)}.isdisjoint(names.split()):
            return DirectTransport(speed_kmh=speed_kmh, detour=detour)
    return TRUCK


def set_team(scenario: Scenario, crews: Sequence[Crew]) -> Edit:
    """Replace the crews. A mode that is new gets its usual speed."""
    notes, modes = [f"{count(len(crews), 'crew')} in all."], dict(scenario.transport)
    for mode in dict.fromkeys(crew.mode for crew in crews if crew.mode not in modes):
        modes[mode] = usual = usual_transport(mode)
        notes.append(f'Travel by "{mode}" is assumed to go at {usual.speed_kmh:g} km/h.')
    return revise(scenario, notes, crews=crews, transport=modes)


def add_crew(scenario: Scenario, like: str | None = None) -> Edit:
    """One more crew: a twin of `like` without its pinned jobs, or a truck at the first node."""
    name = next(fresh_ids("crew-", scenario.crew))
    if like is None:
        crew = Crew(id=name, depot=scenario.network.nodes[0].id, mode=USUAL_MODES[0])
    else:
        crew = find("crew", like, scenario.crew).replace(id=name, first=())
    return set_team(scenario, [*scenario.crews, crew])


def remove_crew(scenario: Scenario, crew_id: str) -> Edit:
    return set_team(scenario, [crew for crew in scenario.crews if crew.id != crew_id])


def change_crew(scenario: Scenario, crew_id: str, **changes: object) -> Edit:
    changed = find("crew", crew_id, scenario.crew).replace(**changes)
    edit = set_team(scenario, [changed if crew.id == crew_id else crew for crew in scenario.crews])
    return Edit(edit.scenario, (f"Changed {crew_id}.", *edit.notes[1:]))

"""Where crews start, and how fast they travel."""

from functools import partial

import streamlit as st

from trpcore.model import Crew, DirectTransport, RandomHours, Scenario
from trpcore.planning import Edit, random_travel, set_depot, set_transport
from trpcore.ui.editor import map_editor
from trpcore.ui.text import say
from trpcore.ui.widgets import bound
from trpcore.ui.workspace import Workspace

_KINDS = {
    "direct": "From the map",
    "random": "The paper's random 2–8 h",
    "matrix": "From the scenario's table",
}


def crew_choice(scenario: Scenario) -> Crew:
    return scenario.crew[st.selectbox("Crew", scenario.crew)]


def depot_map(workspace: Workspace, crew: Crew) -> None:
    def move_depot(node: str) -> None:
        workspace.edit(lambda scenario: set_depot(scenario, crew.id, node))

    map_editor(workspace, ["depot"], on_pick=move_depot, picked=[crew.depot])


def crew_settings(scenario: Scenario, crew: Crew) -> None:
    nodes = scenario.network.node
    st.selectbox(
        "Depot",
        format_func=lambda node: nodes[node].label,
        **bound("depot", crew.depot, lambda s, node: set_depot(s, crew.id, node), nodes),
    )
    _travel(scenario, crew.mode)


def _travel(scenario: Scenario, mode: str) -> None:
    transport = scenario.transport[mode]
    kind = "random" if getattr(transport, "random", None) else transport.kind
    kinds = [each for each in _KINDS if each != "matrix" or kind == "matrix"]
    st.radio(
        "Travel times",
        format_func=_KINDS.get,
        **bound("travel_kind", kind, partial(_with_kind, mode), kinds),
    )
    if isinstance(transport, DirectTransport):
        for name, label, step in (("speed_kmh", "Speed (km/h)", 10.0), ("detour", "Detour", 0.1)):
            value, change = float(getattr(transport, name)), partial(_with_number, mode, name)
            st.number_input(label, step=step, format="%g", **bound(name, value, change))
        say("A trip is the straight line times the detour.", "small")


def _with_kind(mode: str, scenario: Scenario, kind: str) -> Edit:
    if kind == "random":
        return random_travel(scenario, mode, RandomHours(min_hours=2, max_hours=8))
    return set_transport(scenario, mode, DirectTransport(speed_kmh=50, detour=1.3))


def _with_number(mode: str, name: str, scenario: Scenario, value: float) -> Edit:
    return set_transport(scenario, mode, scenario.transport[mode].replace(**{name: value}))

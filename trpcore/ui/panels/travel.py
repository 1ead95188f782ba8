"""How the crews of one mode of transport get about."""

from functools import partial
from typing import Any

import streamlit as st

from trpcore.edit import Edit, find, random_travel, set_transport
from trpcore.edit.modes import TRUCK
from trpcore.edit.roads import reopen_roads
from trpcore.model import (
    DirectTransport,
    InputError,
    MatrixTransport,
    RandomHours,
    RoadTransport,
    Scenario,
    Transport,
)
from trpcore.model.remarks import detour_remark
from trpcore.ui.panels.exports import export_button
from trpcore.ui.panels.storm import closing_time_field
from trpcore.ui.panels.upload import file_drop
from trpcore.ui.text import note, say
from trpcore.ui.widgets import bound, bound_list, command_button
from trpcore.ui.workspace import Workspace

_KINDS = {
    "map": "On the uploaded roads",
    "roads": "By road, along the fibre",
    "direct": "In a straight line",
    "random": "The paper's random 2–8 h",
    "matrix": "From the scenario's table",
}
_FROM_A_FILE = ("map", "matrix")
_NUMBERS = {
    "speed_kmh": ("Speed (km/h)", 10.0),
    "detour": ("Detour", 0.1),
    "off_road_kmh": ("Off road (km/h)", 1.0),
    "slowdown": ("Slowdown in zones (× as long)", 0.5),
}


def travel_settings(workspace: Workspace, mode: str) -> None:
    """Show the fields that say how one mode of transport travels, laid out for a sidebar."""
    transport = workspace.scenario.transport[mode]
    kind = _kind(transport)
    kinds = [each for each in _KINDS if each not in _FROM_A_FILE or each == kind]
    st.selectbox(
        "Travel times",
        format_func=_KINDS.__getitem__,
        **bound(f"travel by {mode}", kind, partial(_with_kind, mode), kinds),
    )
    if isinstance(transport, DirectTransport):
        _numbers(mode, transport, "speed_kmh", "detour")
        say("A trip is the straight line times the detour.", "small")
        if remark := detour_remark(mode, transport):
            note(remark, "warning")
    elif isinstance(transport, RoadTransport):
        _numbers(mode, transport, "speed_kmh", "off_road_kmh")
        if transport.map:
            say("Each road has its own speed, up to this one.", "small")
        _closure_fields(workspace, mode, transport)
    _road_file_fields(workspace)


def _kind(transport: Transport) -> str:
    """Return the key of `_KINDS` that describes a transport."""
    if isinstance(transport, MatrixTransport) and transport.random:
        return "random"
    return "map" if isinstance(transport, RoadTransport) and transport.map else transport.kind


def _numbers(mode: str, transport: Transport, *names: str) -> None:
    """Show a row of number fields for these attributes of a transport."""
    for column, name in zip(st.columns(len(names), gap="xsmall"), names, strict=True):
        label, step = _NUMBERS[name]
        value = float(getattr(transport, name))
        wiring = bound(f"{name} of {mode}", value, partial(_with_value, mode, name))
        column.number_input(label, step=step, format="%g", **wiring)


def _closure_fields(workspace: Workspace, mode: str, roads: RoadTransport) -> None:
    """Show the fields for a mode's road closures, and a button that reopens its roads."""
    closing_time_field(workspace)
    if zones := [zone.id for zone in workspace.scenario.zones]:
        _numbers(mode, roads, "slowdown")
        change = partial(_with_value, mode, "closed_zones")
        st.multiselect(
            "Zones that close their roads",
            placeholder="None",
            help="Inside such a zone, crews move at the off-road speed.",
            **bound_list(f"closed zones of {mode}", partial(_closed_zones, mode), change, zones),
        )
    if any(kind != "zones" for kind, _ in roads.closed_until()):
        reopen = partial(reopen_roads, mode=mode)
        command_button("Reopen all roads", reopen, f"reopen {mode}", width="stretch")


def _closed_zones(mode: str, scenario: Scenario) -> tuple[str, ...]:
    """Return the ids of the zones whose roads are closed to a mode, or () if it uses no roads."""
    transport = scenario.transport.get(mode)
    return transport.closed_zones if isinstance(transport, RoadTransport) else ()


def _road_file_fields(workspace: Workspace) -> None:
    """Show the upload field for roads or travel times, and a button that downloads the places."""
    with st.expander("Your own roads or travel times"):
        say(
            "Roads: .osm, Overpass JSON, OSMnx GraphML, GeoJSON or GeoPackage. Times: a table, or "
            "a saved reply of OSRM, Valhalla or openrouteservice for these places, in their order.",
            "small",
        )
        export_button(workspace.scenario, "places")
        file_drop(workspace, "matrix")


def _with_kind(mode: str, scenario: Scenario, kind: str) -> Edit:
    """Make a mode travel in another way, keeping its speed. `kind` is a key of `_KINDS`."""
    if kind == "random":
        return random_travel(scenario, mode, RandomHours(min_hours=2, max_hours=8))
    old = find("mode of transport", mode, scenario.transport)
    speed_kmh = TRUCK.speed_kmh if isinstance(old, MatrixTransport) else old.speed_kmh
    if kind == "direct":
        return set_transport(scenario, mode, TRUCK.replace(speed_kmh=speed_kmh))
    roads = old if isinstance(old, RoadTransport) else RoadTransport(speed_kmh=speed_kmh)
    return set_transport(scenario, mode, roads.on_map(None) if roads.map else roads)


def _with_value(mode: str, name: str, scenario: Scenario, value: Any) -> Edit:
    """Set one field of a mode's transport. An error names the field by its label on the page."""
    transport = find("mode of transport", mode, scenario.transport)
    try:
        changed = transport.replace(**{name: value})
    except InputError as error:
        label = _NUMBERS[name][0] if name in _NUMBERS else name
        raise InputError(problem.replace(name, label) for problem in error.problems) from None
    return set_transport(scenario, mode, changed)

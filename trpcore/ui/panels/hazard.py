"""How each hazard map becomes failures."""

from functools import partial
from typing import Any

import streamlit as st

from trpcore.edit import Edit, delete_zone, expected_failures, find, peak_level, put_zone
from trpcore.edit.hazards import why_harmless
from trpcore.model import HazardZone, InputError, Scenario
from trpcore.model.remarks import threshold_remark
from trpcore.model.words import amount
from trpcore.ui.text import note, say
from trpcore.ui.widgets import bound, command_button
from trpcore.ui.workspace import Workspace

_RULES = {"threshold": "Threshold", "curve": "Curve"}


def hazard_rules(workspace: Workspace) -> None:
    """Show, for each hazard map, the threshold or the curve by which it causes failures."""
    for zone in workspace.scenario.zones:
        if isinstance(zone, HazardZone):
            with st.container(border=True, gap="xsmall"):
                _panel(workspace, zone)


def _panel(workspace: Workspace, zone: HazardZone) -> None:
    """Show one hazard's peak level, the fields for its rule, and a button that removes it."""
    network = workspace.scenario.network
    peak = peak_level(zone, network)
    if peak is None:
        note(why_harmless(zone, network), "warning")
    else:
        say(f"{zone.id}: up to {zone.label(round(peak, 1))} on the network", "small")
    st.radio(
        "Failures come from",
        format_func=_RULES.__getitem__,
        horizontal=True,
        label_visibility="collapsed",
        **bound(f"rule {zone.id}", zone.rule, partial(_with_zone_field, zone.id, "rule"), _RULES),
    )
    if zone.rule == "threshold":
        change = partial(_with_zone_field, zone.id, "threshold")
        wiring = bound(f"threshold {zone.id}", float(zone.threshold), change)
        st.number_input("Links break from level", step=0.5, format="%g", **wiring)
        if remark := threshold_remark(zone):
            note(remark, "warning")
    else:
        _curve(workspace, zone)
    remove = partial(delete_zone, zone_id=zone.id)
    command_button("Remove hazard", remove, f"remove hazard {zone.id}")


def _curve(workspace: Workspace, zone: HazardZone) -> None:
    """Show a hazard's curve of failure rates as a table to edit."""
    number = partial(st.column_config.NumberColumn, alignment="left")  # As the titles are.
    rows = st.data_editor(
        [point.to_dict() for point in zone.curve],
        key=f"curve {zone.id} {hash(zone.curve)}",
        num_rows="dynamic",
        row_height=26,
        column_config={
            "level": number("Level", width=55),
            "cuts_per_km": number("Cuts/km", min_value=0, step=0.00001, format="%g", width=75),
            "node_probability": number(
                "Node", help="The probability that a node fails", min_value=0, max_value=1, width=60
            ),
        },
    )
    cuts, nodes = expected_failures(zone, workspace.scenario.network)
    say(
        f"On average {amount(cuts)} cuts and {amount(nodes)} failed nodes, drawn with the seed. "
        "The curve that comes with a map is illustrative: enter your own.",
        "small",
    )
    if rows != [point.to_dict() for point in zone.curve] and st.button(
        "Use this curve", key=f"use {zone.id}", type="primary"
    ):
        workspace.edit(partial(_with_curve, zone.id, rows))
        st.rerun()


def _with_curve(zone_id: str, rows: list[dict[str, Any]], scenario: Scenario) -> Edit:
    """Return the edit that sets the zone's curve to the rows, or refuse a half-filled row."""
    rows = [row for row in rows if any(cell is not None for cell in row.values())]
    if not rows or any(None in row.values() for row in rows):
        raise InputError("the curve needs at least one row, with all three numbers. Fill them in.")
    return _with_zone_field(zone_id, "curve", scenario, sorted(rows, key=lambda row: row["level"]))


def _with_zone_field(zone_id: str, name: str, scenario: Scenario, value: object) -> Edit:
    """Return the edit that sets the zone's field called `name` to `value`."""
    zone = find("zone", zone_id, {zone.id: zone for zone in scenario.zones})
    return put_zone(scenario, zone.replace(**{name: value}))

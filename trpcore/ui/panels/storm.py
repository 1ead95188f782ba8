"""What a storm adds, on the Disaster page: each part has a tool on the map, and fields beside it.

The fields say what a click means, and make the same edits from the keyboard.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from trpcore import edit as edits
from trpcore.damage.state import state_of
from trpcore.edit import Edit, find
from trpcore.edit.closures import closed_links
from trpcore.edit.power_cuts import power_cuts
from trpcore.edit.revision import USUAL_BYPASS_HOURS
from trpcore.edit.splitting import DIG, SPLICE, unsplit_cuts
from trpcore.model import RoadTransport, Scenario
from trpcore.model.roads import FOR_GOOD, Closed
from trpcore.ui.choices import distinct, link_names, node_names
from trpcore.ui.editor import map_editor
from trpcore.ui.inbox import Message
from trpcore.ui.panels import disaster
from trpcore.ui.reruns import entered
from trpcore.ui.text import say
from trpcore.ui.widgets import (
    bound_list,
    bound_time,
    command_button,
    entered_hours,
    time_input,
)
from trpcore.ui.workspace import Workspace

CUTS = "Cuts"
_USUAL_WAIT_HOURS = 48
_HOURS: dict[str, Any] = {"min_value": 0.0, "step": 1.0, "format": "%g"}


def part_choice() -> str:
    """Show the choice of what to describe, and return it: `CUTS` or a part of a storm."""
    chosen: str = st.segmented_control(
        "What to describe",
        [CUTS, *_PARTS],
        default=CUTS,
        required=True,
        key="trp-storm-part",
        label_visibility="collapsed",
        width="stretch",
    )
    return chosen


def part_fields(workspace: Workspace, part: str) -> None:
    """Show the fields of a part of a storm."""
    _PARTS[part].fields(workspace)


def disaster_map(workspace: Workspace, part: str) -> None:
    """Show the map with the tools of the chosen part."""
    scenario = workspace.scenario
    mode = _mode_to_draw(scenario, closing=part == "Roads")
    if part == CUTS:
        first_tool = "break" if scenario.zones or scenario.failures else "circle"
        map_editor(workspace, ["break", "circle", "polygon"], first_tool=first_tool, mode=mode)
    else:
        settings = partial(_PARTS[part].settings, workspace)
        map_editor(workspace, [_PARTS[part].tool], mode=mode, settings=settings)


def _mode_to_draw(scenario: Scenario, *, closing: bool) -> str | None:
    """Return the transport mode whose roads the map shows, or None to show no roads.

    It is the first mode with closed roads. With `closing`, which means that the tool for closing
    roads is in use, a mode that has a road map is preferred.
    """
    by_road = {m: way for m, way in scenario.transport.items() if isinstance(way, RoadTransport)}
    if closing:
        for mode, way in by_road.items():
            if way.map:
                return mode
    for mode, way in by_road.items():
        if way.closed_until():
            return mode
    return None


def _key(workspace: Workspace, field: str) -> str:
    """Return a widget's key, which differs for each scenario."""
    return f"{field} in {workspace.key}"


def _in_two_days(scenario: Scenario) -> float:
    """Return the hour that is two days from now, which is when mains is back by default."""
    return state_of(scenario).hour + _USUAL_WAIT_HOURS


def _until_field(
    scenario: Scenario,
    words: str,
    hours: float | None,
    change: Callable[[Scenario, float | None], Edit],
) -> None:
    """Show an optional time field headed "`words` until", whose entries go to the edit `change`.

    The heading is drawn separately, because Streamlit would read a label as Markdown.
    """
    with st.container(gap="xxsmall"):
        say(f"{words} until{'' if scenario.presentation.start else ' (h)'}", "small")
        bound_time("Until", words, hours, change, optional=True, label_visibility="collapsed")


def _mains_fields(workspace: Workspace) -> None:
    """Show the fields for which sites and zones lose mains, until when, and their batteries."""
    scenario, nodes = workspace.scenario, node_names(workspace.scenario.network)

    def set_sites(latest: Scenario, chosen: list[str]) -> Edit:
        dark = power_cuts(latest.failures)
        if new := [node for node in chosen if node not in dark]:
            return edits.cut_mains(latest, new, **_mains_settings(workspace))
        return edits.remove_power_cuts(latest, [node for node in dark if node not in chosen])

    time_input("Mains back", _key(workspace, "mains back"), _in_two_days(scenario))
    st.number_input(
        "Batteries last (h)",
        value=None,
        placeholder="As the site has them",
        key=_key(workspace, "batteries"),
        **_HOURS,
    )
    for zone in scenario.zones:
        words, change = f'Zone "{zone.id}" takes mains out', partial(_with_zone_dark, zone.id)
        _until_field(scenario, words, zone.mains_out_until_hours, change)
    with st.expander("Pick sites from a list"):
        st.multiselect(
            "Sites without mains",
            format_func=nodes.__getitem__,
            select_all=False,
            **bound_list("no mains", lambda s: list(power_cuts(s.failures)), set_sites, nodes),
        )


def _with_zone_dark(zone_id: str, scenario: Scenario, hours: float | None) -> Edit:
    """Take mains out in a zone until `hours`. None means that the zone leaves mains on."""
    return edits.cut_mains_in(scenario, zone_id, hours)


def _mains_settings(workspace: Workspace) -> Message:
    """Return when mains is back and how long batteries last, as the fields have them."""
    until_hours = entered_hours(_key(workspace, "mains back"))
    return {
        "until_hours": _in_two_days(workspace.scenario) if until_hours is None else until_hours,
        "battery_hours": entered(_key(workspace, "batteries")),
    }


def closing_time_field(workspace: Workspace) -> None:
    """Show the field for the time at which a road that is closed now will open."""
    time_input(
        "Closed until",
        _key(workspace, "road opens"),
        None,
        optional=True,
        help="For the roads that you close next. Empty means for good.",
    )


def closing_settings(workspace: Workspace) -> Message:
    """Return `closing_time_field`'s hour as "until_hours", or infinity if the field is empty."""
    hours = entered_hours(_key(workspace, "road opens"))
    return {"until_hours": FOR_GOOD if hours is None else hours}


def _roads_fields(workspace: Workspace) -> None:
    """Show the fields that close roads along links and in zones, and say until when."""
    scenario = workspace.scenario
    links = link_names(scenario.network.without_bypasses())

    def set_closed(latest: Scenario, chosen: list[str]) -> Edit:
        closed = closed_links(latest)
        if new := [link for link in chosen if link not in closed]:
            return edits.close_roads(latest, links=new, **closing_settings(workspace))
        return edits.open_roads(latest, links=[link for link in closed if link not in chosen])

    closing_time_field(workspace)
    st.multiselect(
        "Closed along",
        format_func=links.__getitem__,
        select_all=False,
        placeholder="No link",
        **bound_list("closed along", lambda s: list(closed_links(s)), set_closed, links),
    )
    ends: dict[Closed, float] = {}
    for way in scenario.transport.values():
        if isinstance(way, RoadTransport):
            ends.update(way.closed_until())
    for zone in scenario.zones:
        if (hours := ends.get(("zones", zone.id))) != FOR_GOOD:
            words = f'In zone "{zone.id}", crews go on foot'
            _until_field(scenario, words, hours, partial(_with_zone_closed, zone.id))


def _with_zone_closed(zone_id: str, scenario: Scenario, hours: float | None) -> Edit:
    """Close the roads in a zone until `hours`, or reopen them if that is None."""
    if hours is None:
        return edits.open_roads(scenario, zones=[zone_id])
    return edits.close_roads(scenario, hours, zones=[zone_id])


def _bypass_fields(workspace: Workspace) -> None:
    """Show the fields and the button that add a bypass between two nodes."""
    scenario, nodes = workspace.scenario, node_names(workspace.scenario.network)
    ends = [_key(workspace, "bypass from"), _key(workspace, "bypass to")]

    def add(latest: Scenario) -> Edit:
        source, target = map(entered, ends)
        return edits.add_bypass(latest, source, target, **_bypass_settings(workspace))

    left, right = st.columns(2, gap="xsmall")
    hours_key = _key(workspace, "bypass hours")
    left.number_input("Takes (h)", value=USUAL_BYPASS_HOURS, key=hours_key, **_HOURS)
    with right:
        _skill_field(scenario, "Needs skill", _key(workspace, "bypass skill"), None)
    look: dict[str, Any] = {"options": nodes, "format_func": nodes.__getitem__}
    st.selectbox("Built at", key=ends[0], **look)
    st.selectbox("Reaches", index=min(1, len(nodes) - 1), key=ends[1], **look)
    command_button("Add bypass", add)


def _bypass_settings(workspace: Workspace) -> Message:
    """Return the hours and the skill for a new bypass, as the fields have them."""
    skill = entered(_key(workspace, "bypass skill"))
    return {
        "hours": entered(_key(workspace, "bypass hours"), USUAL_BYPASS_HOURS),
        "requires": [skill] if skill else [],
    }


def _dig_fields(workspace: Workspace) -> None:
    """Show the fields and the button that split a cut's repair into a dig and a splice."""
    scenario, cut_key = workspace.scenario, _key(workspace, "cut to split")

    def split(latest: Scenario) -> Edit:
        cut = find("failure", entered(cut_key), latest.failure)
        return edits.split_repair(latest, cut.id, **_dig_settings(workspace))

    hours_key = _key(workspace, "dig hours")
    st.number_input(
        "Digging takes (h)", value=None, placeholder="Half the repair", key=hours_key, **_HOURS
    )
    left, right = st.columns(2, gap="xsmall")
    with left:
        _skill_field(scenario, "Digging needs", _key(workspace, "dig skill"), DIG)
    with right:
        _skill_field(scenario, "Splicing needs", _key(workspace, "splice skill"), SPLICE)
    cuts = distinct({cut.id: scenario.site_label(cut) for cut in unsplit_cuts(scenario)})
    if cuts:
        cut = st.selectbox("Cut", cuts, format_func=cuts.__getitem__, key=cut_key)
        command_button("Split into dig and splice", split, f"split {cut}")
    disaster.skill_rule(scenario)


def _dig_settings(workspace: Workspace) -> Message:
    """Return the hours of digging and the skills for a split repair, as the fields have them."""
    return {
        "dig_hours": entered(_key(workspace, "dig hours")),
        "dig_skill": entered(_key(workspace, "dig skill")),
        "splice_skill": entered(_key(workspace, "splice skill")),
    }


def _skill_field(scenario: Scenario, label: str, key: str, usual: str | None) -> None:
    """Show a menu for a skill, `usual` at first. It may be cleared, or take a new skill."""
    st.session_state.setdefault(key, usual)
    skills = disaster.known_skills(scenario)
    st.selectbox(label, skills, None, key=key, placeholder="None", accept_new_options=True)


@dataclass(frozen=True)
class _Part:
    """One part of a storm: the name of its map tool, and the function that shows its fields."""

    tool: str
    fields: Callable[[Workspace], None]
    settings: Callable[[Workspace], Message]
    """Returns what the fields hold, as the arguments of the tool's edit."""


_PARTS: Mapping[str, _Part] = {
    "Mains": _Part("mains", _mains_fields, _mains_settings),
    "Roads": _Part("close", _roads_fields, lambda w: {"for_all": True, **closing_settings(w)}),
    "Bypass": _Part("bypass", _bypass_fields, _bypass_settings),
    "Dig": _Part("split", _dig_fields, _dig_settings),
}

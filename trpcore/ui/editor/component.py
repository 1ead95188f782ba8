"""Mounts the editor, and applies the edits that it sends.

The scenario in Python is the only truth. The browser shows an edit at once, and sends it as a
numbered command, which `ui.inbox` carries out once.
"""

import secrets
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Literal

import streamlit as st

from trpcore.figures.assets import script, source
from trpcore.figures.maps.to_browser import map_css, shared_script
from trpcore.geo.projection import Bounds
from trpcore.model import CircleZone
from trpcore.ui.editor.commands import applied
from trpcore.ui.editor.drawing import disaster_bounds, drawing
from trpcore.ui.editor.roads import road_drawing
from trpcore.ui.inbox import Message, inbox_of
from trpcore.ui.maps import map_sources
from trpcore.ui.reruns import entered
from trpcore.ui.widgets import is_dark
from trpcore.ui.workspace import Workspace

Picks = Mapping[str, Callable[[Message], None]]
"""The page's handler for each kind of message that selects something and edits nothing."""

_SCRIPT_MODULES = ("view", "model", "layout", "draw", "tools", "gestures", "editor")
_REGION_KEY = "region of the empty map"


def turn_to_region(workspace: Workspace, bounds: Bounds | None) -> None:
    """Set the region that the editor shows while the scenario has no nodes. None clears it."""
    # A new "framing" makes the browser reset its view, even if the region is the same as before.
    workspace.choose(_REGION_KEY, {"bounds": bounds, "framing": secrets.token_hex(4)})


def map_editor(
    workspace: Workspace,
    tools: Sequence[str],
    *,
    first_tool: str | None = None,
    on_pick: Callable[[str], None] | None = None,
    picked: Sequence[str] = (),
    mode: str | None = None,
    settings: Callable[[], Message] = dict,
) -> None:
    """Show the scenario on a map, and apply the edits that the user makes there.

    Args:
        workspace: Holds the scenario that is edited.
        tools: The tools to offer, by their names in `tools.js`.
        first_tool: The tool that is active at the start. The default is the first of `tools`.
        on_pick: Called with the id of a node that the user selects.
        picked: The ids of the nodes to show as selected.
        mode: A transport mode. If it goes by road, its roads are drawn, so that they can be closed.
        settings: Returns values from the page's fields to merge into each edit command, such as
            the hour at which mains is back.
    """
    region = workspace.choice(_REGION_KEY, {})
    data = drawing(workspace.scenario, region.get("bounds"), dark=is_dark()) | {
        "first_tool": first_tool or tools[0],
        "camera": {"name": "editor", "framing": region.get("framing")},
        "picked": picked,
        "mode": mode,
        "roads": road_drawing(workspace.scenario, mode),
    }
    picks: Picks = {"pick_node": lambda e: on_pick(e["id"])} if on_pick else {}
    _mount(workspace, tools, data, picks, settings)


def marking_map(
    workspace: Workspace,
    tool: Literal["mark_links", "mark_circle"],
    *,
    repaired: Collection[str],
    links: Sequence[str],
    circle: CircleZone | None,
    on_link: Callable[[str], None],
    on_circle: Callable[[CircleZone], None],
) -> None:
    """Show the unrepaired failures, and let the user mark links or a circle as new damage.

    `links` and `circle` are the marks made so far. New ones go to `on_link` and `on_circle`. The
    scenario is not edited.
    """
    scenario = workspace.scenario
    data = drawing(scenario, None, repaired, dark=is_dark()) | {
        "first_tool": tool,
        "camera": {"name": "marks", "opening": disaster_bounds(scenario)},
        "picked_links": links,
        "zones": [circle.to_dict()] if circle else [],
    }
    picks: Picks = {
        "pick_link": lambda e: on_link(e["id"]),
        "pick_circle": lambda e: on_circle(CircleZone.from_dict(e["zone"])),
    }
    _mount(workspace, [tool], data, picks)


def _mount(
    workspace: Workspace,
    tools: Sequence[str],
    data: Message,
    picks: Picks,
    settings: Callable[[], Message] = dict,
) -> None:
    """Draw the component, and pass each of its messages to `picks` or apply it as an edit."""
    key, inbox = f"map-{'-'.join(tools)}", inbox_of(workspace, "map")

    def carry_out(command: Message) -> None:
        if command["kind"] in picks:
            picks[command["kind"]](command)
        else:
            workspace.edit(partial(applied, {**command, **settings()}, workspace.scenario))

    def receive() -> None:
        inbox.take(entered(key, {}).get("message"), carry_out)

    data = {
        **data,
        **map_sources(),
        "document": workspace.key,
        "tools": tools,
        "receipt": inbox.receipt(),
    }
    editor = st.components.v2.component(
        "trp_editor",
        html=source(__package__, "editor.html"),
        css=map_css() + source(__package__, "editor.css"),
        js=shared_script() + script("trpcore.ui", "outbox") + script(__package__, *_SCRIPT_MODULES),
    )
    state = editor(key=key, data=data, on_message_change=receive)
    # Another click can cut a pick short, and then Streamlit does not call back again.
    if inbox.take(state.get("message"), carry_out):
        st.rerun()

"""Mounts the editor, and applies the edits that it sends.

The scenario in Python is the only truth. The browser numbers its edits, shows them at once, and
sends all that are unconfirmed with every message; here each is applied once, in order.
"""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from importlib.resources import files
from typing import Any

import streamlit as st

from trpcore import planning
from trpcore.figures.borders import border_lines
from trpcore.model import CircleZone, PolygonZone, Scenario
from trpcore.ui.editor.drawing import drawing
from trpcore.ui.workspace import Workspace, current_workspace

Message = Mapping[str, Any]

# Streamlit takes one script, so the modules are joined, each after those that it imports.
_MODULES = ("view", "model", "layout", "draw", "tools", "gestures", "editor")


def _put_zone(scenario: Scenario, edit: Message) -> planning.Edit:
    shape = PolygonZone if "points" in edit["zone"] else CircleZone
    return planning.put_zone(scenario, shape.from_dict(edit["zone"]))


_EDITS: Mapping[str, Callable[[Scenario, Message], planning.Edit]] = {
    "add_node": lambda s, e: planning.add_node(s, e["x"], e["y"], e["id"]),
    "move_node": lambda s, e: planning.move_node(s, e["id"], e["x"], e["y"]),
    "rename_node": lambda s, e: planning.rename_node(s, e["id"], e["name"]),
    "delete_node": lambda s, e: planning.delete_node(s, e["id"]),
    "add_link": lambda s, e: planning.add_link(s, e["source"], e["target"]),
    "delete_link": lambda s, e: planning.delete_link(s, e["id"]),
    "set_zone": _put_zone,
    "delete_zone": lambda s, e: planning.delete_zone(s, e["id"]),
    "toggle_link": lambda s, e: planning.toggle_link(s, e["id"], (e["x"], e["y"])),
    "toggle_node": lambda s, e: planning.toggle_node(s, e["id"]),
}


def map_editor(
    workspace: Workspace,
    tools: Sequence[str],
    *,
    first_tool: str | None = None,
    on_pick: Callable[[str], None] | None = None,
    picked: Sequence[str] = (),
) -> None:
    """Show the scenario with some of the tools of `tools.js`. `on_pick` gets a picked node's id."""
    scenario, key = workspace.scenario, f"map-{'-'.join(tools)}"
    data = drawing(scenario, st.session_state.get("blank_region")) | {
        "document": workspace.key,
        "tools": tools,
        "first_tool": first_tool or tools[0],
        "picked": picked,
        "confirmed": st.session_state.get("map_confirmed", {}),
    }
    editor = st.components.v2.component(
        "trp_editor", html=_source("editor.html"), css=_source("editor.css"), js=_script()
    )
    editor(key=key, data=data, on_message_change=partial(_receive, key, on_pick))
    if data["geographic"]:
        borders = st.components.v2.component("trp_borders", js=_source("borders.js"))
        borders(key="map-borders", data={"lines": _borders_json()})


def _receive(key: str, on_pick: Callable[[str], None] | None) -> None:
    message = st.session_state[key].get("message")
    if not message:
        return
    confirmed = st.session_state.get("map_confirmed", {})
    done = confirmed["number"] if confirmed.get("client") == message["client"] else 0
    for edit in message["edits"]:
        if edit["number"] > done:
            st.session_state.map_confirmed = {"client": message["client"], "number": edit["number"]}
            if edit["kind"] != "pick_node":
                current_workspace().edit(partial(_apply, edit))
            elif on_pick:
                on_pick(edit["id"])


def _apply(edit: Message, scenario: Scenario) -> planning.Edit:
    return _EDITS[edit["kind"]](scenario, edit)


@cache
def _source(name: str) -> str:
    return (files(__package__) / "web" / name).read_text(encoding="utf-8")


@cache
def _script() -> str:
    return re.sub(r"(?m)^import .*$", "", "\n".join(_source(f"{name}.js") for name in _MODULES))


@cache
def _borders_json() -> str:
    lines = border_lines((-180, -90, 180, 90), pixels=20_000)
    return json.dumps([line.round(2).tolist() for line in lines], separators=(",", ":"))

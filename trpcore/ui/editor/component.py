"""Mounts the editor, and applies the edits that it sends.

The scenario in Python is the only truth. The browser numbers its edits, shows them at once, and
sends all that are unconfirmed with every message; here each is applied once, in order.
"""

import json
import re
import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cache, partial
from importlib.resources import files
from typing import Any

import streamlit as st

from trpcore import planning
from trpcore.figures.borders import border_lines
from trpcore.model import CircleZone, PolygonZone, Scenario
from trpcore.planning.roads import toggle_right_of_way
from trpcore.ui.editor.drawing import drawing
from trpcore.ui.editor.roads import road_drawing, toggle_road_at
from trpcore.ui.workspace import Workspace

Message = Mapping[str, Any]

# Streamlit takes one script, so the modules are joined, each after those that it imports.
_MODULES = ("view", "model", "roads", "layout", "draw", "tools", "gestures", "editor")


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
    "close_link": lambda s, e: toggle_right_of_way(s, e["mode"], e["id"]),
    "close_road": lambda s, e: toggle_road_at(s, e["mode"], (e["x"], e["y"])),
}


@dataclass
class _Receipt:
    """The last edit applied in this session, and the mount of the map that sent it."""

    session: str = field(default_factory=lambda: uuid.uuid4().hex)
    client: str = ""
    number: int = 0


def map_editor(
    workspace: Workspace,
    tools: Sequence[str],
    *,
    first_tool: str | None = None,
    on_pick: Callable[[str], None] | None = None,
    picked: Sequence[str] = (),
    mode: str | None = None,
) -> None:
    """Show the scenario with some of the tools of `tools.js`. `on_pick` gets a picked node's id.

    If the transport `mode` goes by road, its roads are drawn, for the tool "close".
    """
    key, receipt = f"map-{'-'.join(tools)}", st.session_state.setdefault("map_receipt", _Receipt())

    def receive() -> None:
        _receive(st.session_state[key].get("message"), workspace, receipt, on_pick)

    data = drawing(workspace.scenario, st.session_state.get("blank_region")) | {
        "document": workspace.key,
        "tools": tools,
        "first_tool": first_tool or tools[0],
        "picked": picked,
        "mode": mode,
        "roads": road_drawing(workspace.scenario, mode),
        "confirmed": asdict(receipt),
    }
    editor = st.components.v2.component(
        "trp_editor", html=_source("editor.html"), css=_source("editor.css"), js=_script()
    )
    state = editor(key=key, data=data, on_message_change=receive)
    # Another click can cut a callback short, and then Streamlit does not call it again.
    if _receive(state.get("message"), workspace, receipt, on_pick):
        st.rerun()
    if data["geographic"]:
        borders = st.components.v2.component("trp_borders", js=_source("borders.js"))
        borders(key="map-borders", data={"lines": _borders_json()})


def _receive(
    message: Message | None,
    workspace: Workspace,
    receipt: _Receipt,
    on_pick: Callable[[str], None] | None,
) -> bool:
    """Apply the edits that are new. A message to a server that has since restarted has none."""
    if not message or message["session"] != receipt.session:
        return False
    done = receipt.number if receipt.client == message["client"] else 0
    edits = [edit for edit in message["edits"] if edit["number"] > done]
    for edit in edits:
        if edit["kind"] != "pick_node":
            workspace.edit(partial(_apply, edit))
        elif on_pick:
            on_pick(edit["id"])
        receipt.client, receipt.number = message["client"], edit["number"]
    return bool(edits)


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

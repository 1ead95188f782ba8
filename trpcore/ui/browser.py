"""The browser's part: keep the address, hear the keys, float the last message."""

import secrets
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from trpcore.figures.assets import script, source
from trpcore.ui.reruns import entered
from trpcore.ui.workspace import ADDRESS_KEY, Workspace

_KEY = "trp-browser"  # style.css takes the element with this key out of the page's flow.


@dataclass
class _Bar:
    message: dict[str, Any] | None = None
    place: tuple[str, ...] = ()


@dataclass
class _Receipt:
    """The last press of Undo or Redo that this session has followed."""

    session: str = field(default_factory=lambda: secrets.token_hex(8))
    pressed: int = 0


def connect_browser(workspace: Workspace, page: str) -> None:
    receipt: _Receipt = st.session_state.setdefault("press receipt", _Receipt())
    data = {
        "session": receipt.session,
        "pressed": receipt.pressed,
        "address": {"name": ADDRESS_KEY, "value": workspace.key, "page": page},
        "message": _message(workspace, page),
    }
    component = st.components.v2.component(
        "trp_browser",
        html=source(__package__, "browser.html"),
        css=source(__package__, "browser.css"),
        js=script(__package__, "downloads", "browser"),
    )
    component(key=_KEY, data=data, on_presses_change=partial(_follow_presses, workspace, receipt))


def _message(workspace: Workspace, page: str) -> dict[str, Any] | None:
    """A message lasts through reruns, until the page or the scenario is another."""
    # Streamlit may end a run at any use of its state, so none comes once the message is taken.
    bar: _Bar = st.session_state.setdefault("bar", _Bar())
    place = (page, workspace.key, workspace.scenario.fingerprint)
    if message := workspace.take_message():
        bar.message = {"id": secrets.token_hex(8), "text": message[0], "level": message[1]}
    elif bar.place != place:
        bar.message = None
    bar.place = place
    return bar.message


def _follow_presses(workspace: Workspace, receipt: _Receipt) -> None:
    """Streamlit merges quick messages, so each holds the latest presses, numbered."""
    with workspace.lock:
        for press in entered(_KEY, {}).get("presses") or []:
            if press["session"] == receipt.session and press["number"] > receipt.pressed:
                receipt.pressed = press["number"]
                (workspace.redo if press["redo"] else workspace.undo)()

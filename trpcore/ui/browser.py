"""Mounts browser.js, the script that every page with a workspace has.

It keeps the scenario's key in the address, handles Undo and Redo, asks for other people's changes,
and shows the last message above the page.
"""

import secrets
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from trpcore.figures.assets import script, source
from trpcore.ui.inbox import Message, inbox_of
from trpcore.ui.maps import libraries
from trpcore.ui.reruns import entered
from trpcore.ui.workspace import ADDRESS_KEY, Workspace

_KEY = "trp-browser"  # style.css takes the element with this key out of the page's flow.


@dataclass
class _Bar:
    """The message that is showing, and the page and scenario on which it was shown."""

    message: dict[str, Any] | None = None
    place: tuple[str, ...] = ()


def connect_browser(workspace: Workspace, page: str) -> None:
    """Mount the script that every page with a workspace has."""
    inbox, history = inbox_of(workspace, _KEY), workspace.history
    data = {
        "receipt": inbox.receipt(),
        "writer": {"id": workspace.writer, "has_steps": bool(history.done or history.undone)},
        "address": {"name": ADDRESS_KEY, "value": workspace.key, "page": page},
        "message": _message(workspace, page),
        "live": f"_trp/live/{workspace.watched_as}",
        "plotly": libraries()["plotly"],
    }

    def receive() -> None:
        inbox.take(entered(_KEY, {}).get("message"), partial(_carry_out, workspace))

    component = st.components.v2.component(
        "trp_browser",
        html=source(__package__, "browser.html"),
        css=source(__package__, "browser.css"),
        js=script(__package__, "downloads", "outbox", "live", "browser"),
    )
    # In a list, since Streamlit imports pandas to search a dictionary for tables.
    component(key=_KEY, data=[data], on_message_change=receive, on_behind_change=lambda: None)


def add_to_message(workspace: Workspace, words: str) -> None:
    """Append `words` to the message above the page, and rerun the page. This does not return."""
    showing = st.session_state.get("bar", _Bar()).message
    if showing:
        workspace.message = (f"{showing['text']} {words}", showing["level"])
    else:
        workspace.message = (words, "info")
    st.rerun()


def _message(workspace: Workspace, page: str) -> dict[str, Any] | None:
    """Return the message to show. It lasts through reruns, until the page or scenario changes."""
    # Streamlit may end a run at any use of its state, so none comes once the message is taken.
    bar: _Bar = st.session_state.setdefault("bar", _Bar())
    place = (page, workspace.key, workspace.scenario.fingerprint)
    if message := workspace.take_message():
        bar.message = {"id": secrets.token_hex(8), "text": message[0], "level": message[1]}
    elif bar.place != place:
        bar.message = None
    bar.place = place
    return bar.message


def _carry_out(workspace: Workspace, command: Message) -> None:
    """Carry out a command from browser.js: undo, redo, or resume after a refresh."""
    if command["kind"] == "undo":
        workspace.undo()
    elif command["kind"] == "redo":
        workspace.redo()
    elif not workspace.history.done:  # The tab was refreshed, and goes on with its own steps.
        workspace.writer = str(command["writer"])

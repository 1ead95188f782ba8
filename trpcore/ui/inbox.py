"""Commands from our own scripts in the browser: the map editor's edits, and Undo and Redo.

A script numbers its commands, and sends all that have no receipt with every message (`outbox.js`).
Here each is carried out once, in order, also across a reconnection or a restart of the server.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from trpcore.ui.reruns import session_id
from trpcore.ui.workspace import Workspace

Message = Mapping[str, Any]


@dataclass
class Inbox:
    """Takes the messages of one component in one session. `sender` is who sent the last one."""

    workspace: Workspace
    session: str
    sender: str = ""

    def receipt(self) -> dict[str, object]:
        """Return the session, scenario key, sender and last command number, for the script."""
        return {
            "session": self.session,
            "document": self.workspace.key,
            "sender": self.sender,
            "number": self.workspace.receipt(self.sender),
        }

    def take(self, message: Message | None, carry_out: Callable[[Message], object]) -> bool:
        """Call `carry_out` on each new command in the message, and return whether there were any.

        A message to an earlier session, or about another scenario, is ignored: the browser is only
        repeating it.
        """
        workspace = self.workspace
        if not message:
            return False
        if message["session"] != self.session or message["document"] != workspace.key:
            return False
        with workspace.lock:  # An overlapping run gets the same message.
            self.sender = message["sender"]
            were_new = [
                workspace.run_once(self.sender, command["number"], partial(carry_out, command))
                for command in message["commands"]
            ]
        return any(were_new)


def inbox_of(workspace: Workspace, component: str) -> Inbox:
    """Return this session's inbox for a component."""
    inbox: Inbox = st.session_state.setdefault(f"inbox {component}", Inbox(workspace, session_id()))
    return inbox

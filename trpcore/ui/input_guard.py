"""Keeps a page from taking input that it would drop, or apply twice.

A tab that has lost its connection is covered until it has caught up (`connection.js`), a double
click on a button counts once (`clicks.js`), and Escape always closes a dialog (`dialogs.js`).
"""

import streamlit as st

from trpcore.figures.assets import script
from trpcore.ui.reruns import entered

_KEY = "trp-input-guard"  # style.css takes the element with this key out of the page's flow.
_SEEN = "reconnections seen"


def guard_input() -> bool:
    """Mount the guards. Return True, once, if the connection broke while an action was sent."""
    reconnected = (entered(_KEY) or {}).get("reconnected") or {}
    number = reconnected.get("number", 0)
    component = st.components.v2.component(
        "trp_input_guard", js=script(__package__, "clicks", "connection", "dialogs", "input_guard")
    )
    result = component(key=_KEY, data={"reconnections": number}, on_reconnected_change=lambda: None)
    latest = result.get("reconnected") or {}
    if latest.get("number", 0) != number:
        st.rerun()  # A new session learns a component's state only by mounting it.
    is_new = st.session_state.get(_SEEN, 0) != number
    st.session_state[_SEEN] = number
    return is_new and bool(reconnected.get("cut_short"))

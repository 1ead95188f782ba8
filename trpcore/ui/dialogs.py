"""Dialogs that stay open until they are answered.

One that a button merely draws would close at the next rerun, such as when a solve ends.
"""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from trpcore.ui.text import say

_OPEN = "dialog"
_PAGE = "page of the dialog"


def open_dialog(
    title: str, body: Callable[[], None], width: Literal["small", "medium", "large"] = "small"
) -> None:
    """Have the next run show a dialog. Call it from a callback. The title is Markdown."""
    st.session_state[_OPEN] = (title, body, width)


def close_dialog() -> None:
    """Close the open dialog by running the page again. This does not return."""
    _forget_open_dialog()
    st.rerun()


def is_dialog_open() -> bool:
    return _OPEN in st.session_state


def show_open_dialog(page: str) -> None:
    """Draw the open dialog, if there is one. Going to another page closes it."""
    if st.session_state.get(_PAGE) != page:
        _forget_open_dialog()
    st.session_state[_PAGE] = page
    if _OPEN in st.session_state:
        title, body, width = st.session_state[_OPEN]
        as_dialog = st.dialog(title, width=width, on_dismiss=_forget_open_dialog)
        as_dialog(_call_body)(body)


def ask_first(question: str, consequence: str, verb: str, action: Callable[[], object]) -> None:
    """Open a confirmation dialog, whose button labelled `verb` calls `action`.

    `question` is the dialog's title, and `consequence` is its text.
    """

    unanswered = [action]  # The first press takes it out, so that a second finds nothing to do.

    def body() -> None:
        say(consequence)
        with st.container(horizontal=True):
            if st.button(verb, type="primary"):
                if unanswered:
                    confirmed_action = unanswered.pop()
                    confirmed_action()
                close_dialog()
            if st.button("Keep it"):
                close_dialog()

    open_dialog(question, body)


def _call_body(body: Callable[[], None]) -> None:
    """Call a dialog's body. This is the function that `st.dialog` decorates, for every dialog."""
    body()


def _forget_open_dialog() -> None:
    st.session_state.pop(_OPEN, None)

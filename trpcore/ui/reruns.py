"""Guards against an action that reaches the server just as a run of the page starts or ends."""

import importlib
import secrets
from contextlib import suppress
from typing import Any

import streamlit as st


def entered(key: str, default: object = None) -> Any:
    """Return the value under `key` in the session state, or `default`, without being interrupted.

    This is for callbacks. At `st.session_state[key]`, Streamlit ends a callback if the visitor's
    next action has arrived, and never calls it again. So a callback reads with this function,
    saves, and uses the state directly only afterwards.
    """
    return st.session_state.to_dict().get(key, default)


def session_id() -> str:
    """Return a random name of this session, for the keys of widgets that show saved values.

    A tab that reconnects may get a new session, to which it sends its old widgets' values. Under
    new keys the widgets are made anew, and show what the server has.
    """
    name: str = st.session_state.setdefault("session id", secrets.token_hex(4))
    return name


def start_at_the_top() -> None:
    """Leave the container of a fragment, such as a progress bar, that has just run by itself.

    Streamlit stays in it if a click comes as the fragment ends. The whole page is then drawn in
    there, and the browser goes blank.
    """
    with suppress(AttributeError, ImportError):  # The containers are no public part of Streamlit.
        containers = importlib.import_module("streamlit.delta_generator_singletons")
        containers.context_dg_stack.set(containers.get_default_dg_stack_value())

"""Who a visitor is: an unguessable token that the browser keeps, and that no address ever holds.

It comes in the server's cookie. Where a proxy or a frame drops that, a script keeps the token in
the browser's local storage, and hands it back over the page's own connection.
"""

import time

import streamlit as st

from trpcore.figures.assets import script
from trpcore.store.links import new_token
from trpcore.ui.cookies import WORKSPACE, well_formed, workspace_token

_KEY = "trp-identity"  # style.css takes the element with this key out of the page's flow.
_PATIENCE_SECONDS = 15  # How long a page waits for the browser to send its token.


def has_cookie() -> bool:
    """Return whether the browser's cookies reach the server. Links to view and edit need that."""
    return workspace_token(st.context.cookies) is not None


def token_from(cookie: object) -> str:
    """Return a cookie's token if it has the form of one, or else a new token."""
    return well_formed(cookie) or new_token()


def visitor_token() -> str:
    """Return the visitor's workspace token, which is a new one if the browser has sent none."""
    if "token" not in st.session_state:
        st.session_state.token = token_from(st.context.cookies.get(WORKSPACE))
    token: str = st.session_state.token
    return token


def identify() -> None:
    """Have the browser keep its token. Without a cookie, stop the page until a script sends it."""
    state = st.session_state
    answer = (state.get(_KEY) or {}).get("kept")
    known = "token" in state or has_cookie()
    if answer and not known:
        state.token = token_from(answer.get("token") if isinstance(answer, dict) else None)
        known = True
    waiting = not known and bool(st.context.url) and not _out_of_patience()
    token = None if waiting or has_cookie() else visitor_token()
    data = {"name": WORKSPACE, "token": token, "in_cookie": has_cookie()}
    component = st.components.v2.component("trp_identity", js=script(__package__, "identity"))
    component(key=_KEY, data=data, on_kept_change=lambda: None)
    if waiting:
        st.fragment(_give_up_in_time, run_every=_PATIENCE_SECONDS / 3)()
        st.stop()


def _out_of_patience() -> bool:
    """Return whether the wait for the browser's token, begun at the first call, has run out."""
    asked: float = st.session_state.setdefault("token asked", time.monotonic())
    return time.monotonic() - asked > _PATIENCE_SECONDS


def _give_up_in_time() -> None:
    """Run the page without a token once the browser has had long enough to send one."""
    if _out_of_patience():
        st.rerun()

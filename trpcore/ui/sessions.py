"""Closes the sessions of tabs that have gone, so that memory and file descriptors level off.

Streamlit keeps a lost tab's session for a while, in case it reconnects, and then drops it without
closing it. Each holds three file descriptors, and all that its last page showed.
"""

import asyncio
import time

from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

MAX_WAITING = 20
"""How many lost sessions are kept. A tab that returns too late gets a new one, and catches up."""
_WAIT_SECONDS = 100.0  # Less than Streamlit's two minutes, after which it cannot be closed.
_LOOK_SECONDS = 0.5  # The time between checks for lost sessions.

_LAST_SEEN: dict[str, float] = {}
"""When each session that has run a page was last known to be connected."""


def note_session() -> None:
    """Have the session of the running page closed once its tab has gone."""
    if context := get_script_run_ctx():
        _LAST_SEEN[context.session_id] = time.monotonic()


async def close_lost_sessions(runtime: Runtime) -> None:
    """Keep closing the sessions of tabs that have gone, until this task is cancelled."""
    while True:
        await asyncio.sleep(_LOOK_SECONDS)
        close_surplus(runtime, time.monotonic())


def close_surplus(runtime: Runtime, now: float) -> None:
    """Close the lost sessions that have waited too long, or beyond the latest `MAX_WAITING`."""
    lost = []
    for session in list(_LAST_SEEN):
        if runtime.is_active_session(session):
            _LAST_SEEN[session] = now
        else:
            lost.append(session)
    lost.sort(key=_LAST_SEEN.__getitem__, reverse=True)
    for place, session in enumerate(lost):
        if place >= MAX_WAITING or now - _LAST_SEEN[session] > _WAIT_SECONDS:
            del _LAST_SEEN[session]
            runtime.close_session(session)

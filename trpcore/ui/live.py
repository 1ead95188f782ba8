"""How a tab learns of other people's changes, that its link has ended, or that its polls stopped.

Its script (`live.js`) keeps asking the server, which runs no page to answer.
"""

import math
import secrets
import time
from typing import Literal, Protocol
from weakref import WeakKeyDictionary, WeakValueDictionary

Freshness = Literal["alone", "current", "behind"]
"""A tab is `alone` if no other browser can reach its scenario. One that is `behind` runs again."""


class WatchedTab(Protocol):
    def freshness(self) -> Freshness: ...


_TABS: "WeakValueDictionary[str, WatchedTab]" = WeakValueDictionary()
_POLL_DEADLINES: "WeakKeyDictionary[WatchedTab, float]" = WeakKeyDictionary()
_POLL_GRACE_SECONDS = 15.0


def watch(tab: WatchedTab) -> str:
    """Return a random name under which the tab's script can ask, for as long as the tab lasts."""
    name = secrets.token_hex(16)
    _TABS[name] = tab
    return name


def expect_poll(tab: WatchedTab, seconds: float) -> None:
    """Note that a part of the tab's page will run again in `seconds`. If it fails to, all does.

    On a busy server, Streamlit can drop the end of a run, with the message that starts the part's
    timer. The page would then show its progress bar for ever.
    """
    _POLL_DEADLINES[tab] = time.monotonic() + seconds + _POLL_GRACE_SECONDS


def expect_no_poll(tab: WatchedTab) -> None:
    """Note that the tab's page is being drawn anew, which stops the timers of its parts."""
    _POLL_DEADLINES.pop(tab, None)


def freshness_of(name: str) -> Freshness:
    """Return whether the tab with this name has to run again. An unknown tab is `alone`."""
    tab = _TABS.get(name)
    if tab is None:
        return "alone"
    if time.monotonic() > _POLL_DEADLINES.get(tab, math.inf):
        return "behind"
    return tab.freshness()

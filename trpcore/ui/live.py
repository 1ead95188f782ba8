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
    """A browser tab that can say whether its page is out of date."""

    def freshness(self) -> Freshness: ...


_TABS: "WeakValueDictionary[str, WatchedTab]" = WeakValueDictionary()
_POLL_DEADLINES: "WeakKeyDictionary[WatchedTab, float]" = WeakKeyDictionary()
_POLL_GRACE_SECONDS = 15.0


def watch(tab: WatchedTab) -> str:
    """Register a tab for as long as it exists, and return its random name for `freshness_of`."""
    name = secrets.token_hex(16)
    _TABS[name] = tab
    return name


def expect_poll(tab: WatchedTab, seconds: float) -> None:
    """Record that a fragment of the tab's page should run again in `seconds`.

    If it is overdue, `freshness_of` reports the tab as `behind`, which reruns the whole page.

    On a busy server, Streamlit can drop the end of a run, with the message that starts the part's
    timer. The page would then show its progress bar for ever.
    """
    _POLL_DEADLINES[tab] = time.monotonic() + seconds + _POLL_GRACE_SECONDS


def expect_no_poll(tab: WatchedTab) -> None:
    """Note that the tab's page is being drawn anew, which stops the timers of its parts."""
    _POLL_DEADLINES.pop(tab, None)


def freshness_of(name: str) -> Freshness:
    """Return the `Freshness` of the tab that `watch` gave this name.

    An unknown tab is `alone`, and one whose expected poll is overdue is `behind`.
    """
    tab = _TABS.get(name)
    if tab is None:
        return "alone"
    if time.monotonic() > _POLL_DEADLINES.get(tab, math.inf):
        return "behind"
    return tab.freshness()

"""How an open tab learns of other people's changes, and that its link has ended.

Its script (`live.js`) keeps asking the server, which runs no page to answer.
"""

import secrets
from typing import Literal, Protocol
from weakref import WeakValueDictionary

Freshness = Literal["alone", "current", "behind"]
"""A tab is `alone` if no other browser can reach its scenario. One that is `behind` runs again."""


class WatchedTab(Protocol):
    def freshness(self) -> Freshness: ...


_TABS: "WeakValueDictionary[str, WatchedTab]" = WeakValueDictionary()


def watch(tab: WatchedTab) -> str:
    """Return a random name under which the tab's script can ask, for as long as the tab lasts."""
    name = secrets.token_hex(16)
    _TABS[name] = tab
    return name


def freshness_of(name: str) -> Freshness:
    """Return whether the tab with this name has to run again. An unknown tab is `alone`."""
    tab = _TABS.get(name)
    return tab.freshness() if tab else "alone"

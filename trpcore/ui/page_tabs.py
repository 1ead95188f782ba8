"""A page's tabs. The address names the open one, so a reload or a link comes back to it."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import streamlit as st

from trpcore.ui.reruns import entered
from trpcore.ui.workspace import ADDRESS_KEY, current_workspace

_TAB_KEY = "tab"
_TURN_KEY = "tab to turn to"


class Tab(NamedTuple):
    """A tab's title, and the function that draws its contents."""

    title: str
    show: Callable[[], None]


def show_tabs(tabs: Mapping[str, Tab], usual: str | None = None) -> None:
    """Show the tabs, and draw the contents of the open one alone.

    Args:
        tabs: The tabs, by their names in the address.
        usual: The tab that opens if the address names none of them. By default, the first.
    """
    widget = f"tabs {' '.join(tabs)}"
    names = {tab.title: name for name, tab in tabs.items()}
    # Only on arrival: a default that changed later would reset the tabs.
    if widget not in st.session_state:
        asked = st.query_params.get(_TAB_KEY, "")
        opening = asked if asked in tabs else usual or next(iter(tabs))
        st.session_state[f"{widget} opens"] = tabs[opening].title

    if (turn := st.session_state.pop(_TURN_KEY, None)) in tabs:
        st.session_state[widget] = tabs[turn].title

    def keep_in_address() -> None:
        _put_in_address(names[entered(widget)])

    default = st.session_state[f"{widget} opens"]
    containers = st.tabs(list(names), default=default, key=widget, on_change=keep_in_address)
    for container, tab in zip(containers, tabs.values(), strict=True):
        if container.open:
            with container:
                tab.show()


def tab_button(label: str, name: str, **look: Any) -> None:
    """Show a button that turns to another tab of the page, by its name in the address."""

    def turn() -> None:
        st.session_state[_TURN_KEY] = name
        _put_in_address(name)

    st.button(label, on_click=turn, **look)


def _put_in_address(name: str) -> None:
    """Write the tab's name and the open scenario's key into the URL's query."""
    # Streamlit writes the whole query, and knows only the scenario that the tab arrived with.
    st.query_params.update({ADDRESS_KEY: current_workspace().key, _TAB_KEY: name})

"""The list of pages, the menu that shows it, and the ways from one page to another."""

import streamlit as st

from trpcore.formats.bundle import bundle_dir
from trpcore.ui.reruns import start_at_the_top
from trpcore.ui.sessions import note_session
from trpcore.ui.workspace import Workspace

_SECTIONS = {
    "": {"home": ("Home", "home")},
    "Describe": {
        "network": ("Network", "hub"),
        "disaster": ("Disaster", "crisis_alert"),
        "virtual_networks": ("Virtual networks", "lan"),
        "crews": ("Crews", "engineering"),
    },
    "Plan": {
        "compare": ("Compare", "leaderboard"),
        "what_if": ("What if", "alt_route"),
        "dispatch": ("Dispatch", "update"),
    },
    "Explain": {
        "briefing": ("Briefing", "description"),
        "classroom": ("Classroom", "school"),
    },
}
PAGES = {key: page for section in _SECTIONS.values() for key, page in section.items()}
_NOT_IN_THE_MENU = {"join": "Class round", "replay": "Replay", "studies": "Studies"}
FOR_VIEWERS = {"home": "TRP Planner", "compare": "Compare", "briefing": "Briefing"}
"""The pages that a link to view shows, with their headings."""
_VIEWERS_MENU = "has a viewer's menu"


def navigation() -> st.Page:
    """Draw the menu, and return the page that the address names."""
    start_at_the_top()
    note_session()
    st.session_state.navigated = True
    # First, or the page's own icon becomes the favicon, which is fetched from the internet.
    st.set_page_config(page_icon="🛠️", layout="wide", initial_sidebar_state=215)
    menu = {name: [_page(key) for key in section] for name, section in _SECTIONS.items()}
    if st.session_state.get(_VIEWERS_MENU):  # Three pages need no headings.
        menu = {"": [page for pages in menu.values() for page in pages]}
    hidden = [
        st.Page(bundle_dir() / "pages" / f"{key}.py", title=title, visibility="hidden")
        for key, title in _NOT_IN_THE_MENU.items()
    ]
    return st.navigation(menu | {"": [*menu[""], *hidden]}, expanded=True)


def forward_to(page: str, **query: str) -> None:
    """Redirect an old address to `page`, adding `query` to the URL's query parameters."""
    ensure_navigation()
    st.switch_page(_page(page), query_params=st.query_params.to_dict() | query)


def ensure_navigation() -> None:
    """Draw the menu and run the page again, if this session has not had a menu yet."""
    if "navigated" not in st.session_state:
        # A deep link to a just-started server runs the page without app.py.
        navigation()
        st.rerun()


def go_to(page: str) -> None:
    """End this run, and show another page."""
    st.switch_page(_page(page))


def link_to(page: str, label: str) -> None:
    """Show a link to another page, if the visitor's menu lists that page."""
    if _is_offered(page):
        arrow = ":material/arrow_forward:"
        st.page_link(_page(page), label=label, icon=arrow, icon_position="right")


def _page(key: str) -> st.Page:
    """Return Streamlit's page for a key of `PAGES`, hidden if the visitor's menu lacks it."""
    title, icon = PAGES[key]
    if key == "home" and st.session_state.get(_VIEWERS_MENU):
        title, icon = "Replay", "play_circle"
    path = bundle_dir() / "pages" / f"{key}.py"
    return st.Page(
        path,
        title=title,
        icon=f":material/{icon}:",
        default=key == "home",
        visibility="visible" if _is_offered(key) else "hidden",
    )


def draw_menu_for(workspace: Workspace) -> None:
    """Switch between the viewer's menu and the full one, and rerun the page if that is a change.

    The menu is drawn before the visitor's role is known, so it may have been the wrong one.
    """
    is_viewer = workspace.standing == "view"
    if st.session_state.get(_VIEWERS_MENU, False) != is_viewer:
        st.session_state[_VIEWERS_MENU] = is_viewer
        st.rerun()


def _is_offered(page: str) -> bool:
    """Return whether the visitor's menu lists a page."""
    return page in FOR_VIEWERS or not st.session_state.get(_VIEWERS_MENU, False)

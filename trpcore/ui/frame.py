"""What is around every page: the navigation, the sidebar, the title, messages and dialogs."""

import streamlit as st

from trpcore.figures.assets import source
from trpcore.formats.bundle import bundle_dir
from trpcore.store.hosting import disk_is_temporary
from trpcore.ui.browser import connect_browser
from trpcore.ui.dialogs import show_open_dialog
from trpcore.ui.identity import identify
from trpcore.ui.input_guard import guard_input
from trpcore.ui.option_mode import option_sign, page_to_turn_to
from trpcore.ui.reruns import start_at_the_top
from trpcore.ui.sessions import note_session
from trpcore.ui.sidebar import show_sidebar
from trpcore.ui.text import note, say
from trpcore.ui.workspace import Workspace, current_workspace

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
_PAGES = {key: page for section in _SECTIONS.values() for key, page in section.items()}
_NOT_IN_THE_MENU = {"join": "Class round", "replay": "Replay", "studies": "Studies"}
_FOR_VIEWERS = {"home": "TRP Planner", "compare": "Compare", "briefing": "Briefing"}
"""The pages that a link to view shows, with their headings."""
_VIEWERS_MENU = "has a viewer's menu"
_NOT_INSIDE_AN_OPTION = {
    "What if": "Options are compared in the scenario itself.",
    "Dispatch": "Reports and orders belong to the scenario itself.",
}
_CUT_SHORT = "The connection broke just as you entered something. Check that it has arrived."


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
    """Lead from an address of an earlier release to the page that now shows its contents."""
    _ensure_navigation()
    st.switch_page(_page(page), query_params=st.query_params.to_dict() | query)


def open_bare_page() -> None:
    """Start a page that has no menu, and nothing of the visitor's workspace."""
    _begin("style.css", "phone.css", "bare.css")
    guard_input()


def _ensure_navigation() -> None:
    """Draw the menu and run the page again, if this session has not had a menu yet."""
    if "navigated" not in st.session_state:
        # A deep link to a just-started server runs the page without app.py.
        navigation()
        st.rerun()


def _begin(*sheets: str) -> None:
    """Draw the style sheets with these names, and find out who the visitor is."""
    _ensure_navigation()
    st.html(f"<style>{''.join(source(__package__, name) for name in sheets)}</style>")
    identify()


def open_page(title: str, hint: str | None = None, *, then: str | None = None) -> Workspace:
    """Start a page. `hint` says in a line what to do on it, and `then` is the page to go on to."""
    _begin("style.css", "phone.css")
    workspace = current_workspace()
    if guard_input():
        workspace.message = (_CUT_SHORT, "warning")
    workspace.catch_up()
    if workspace.closed:
        _show_closed(workspace.closed)
        st.stop()
    _draw_menu_for(workspace)
    if page := page_to_turn_to():
        go_to(page)
    connect_browser(workspace, title)
    show_sidebar(workspace)
    if workspace.draft:
        option_sign(workspace, workspace.draft)
    with st.container(
        horizontal=True, vertical_alignment="center", wrap=False, gap="medium", key="trp-head"
    ):
        st.title(title, anchor=False, width="content")
        st.caption(hint or "", width="stretch")
        if workspace.standing != "view":
            _undo_buttons(workspace)
        if then:
            link_to(then, f"Next: {_PAGES[then][0]}")
    with st.container():  # Always there, so that what follows keeps its place and its state.
        if problem := workspace.repository.problem:
            note(
                f"Your work is not being saved: {problem}. You can go on, and it is saved as soon "
                "as that is mended. Until then, use Download in the sidebar to keep it.",
                "warning",
            )
        elif disk_is_temporary():
            say("This server forgets saved work when it restarts. Download what you need.", "small")
        show_open_dialog(title)
    if workspace.standing == "view" and title not in _FOR_VIEWERS.values():
        say("Your link is for viewing. To use this page, take a private copy in the sidebar.")
        link_to("briefing", "Read the briefing")
        st.stop()
    if workspace.draft and title in _NOT_INSIDE_AN_OPTION:
        say(f"{_NOT_INSIDE_AN_OPTION[title]} Save or discard this option first.")
        link_to("network", "Go on changing it")
        st.stop()
    return workspace


def go_to(page: str) -> None:
    """End this run, and show another page."""
    st.switch_page(_page(page))


def link_to(page: str, label: str) -> None:
    """Show a link to another page, unless the visitor has no use for that."""
    if _is_offered(page):
        arrow = ":material/arrow_forward:"
        st.page_link(_page(page), label=label, icon=arrow, icon_position="right")


def _page(key: str) -> st.Page:
    """Return Streamlit's page for a key of `_PAGES`, hidden if the visitor's menu lacks it."""
    title, icon = _PAGES[key]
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


def _undo_buttons(workspace: Workspace) -> None:
    """Show Undo and Redo. browser.js handles their clicks, in one queue with the shortcuts."""
    for label, keys, steps in (
        ("Undo", "Ctrl+Z or ⌘Z", workspace.history.done),
        ("Redo", "Ctrl+Shift+Z, ⇧⌘Z or Ctrl+Y", workspace.history.undone),
    ):
        icon = f":material/{label.lower()}:"
        st.button(
            label, f"trp-{label.lower()}", keys, type="tertiary", icon=icon, disabled=not steps
        )


def _show_closed(reason: str) -> None:
    """Say why a scenario cannot be shown, in the place of the page."""

    def start_anew() -> None:
        st.session_state.clear()
        st.query_params.clear()

    st.title("This scenario is not open to you", anchor=False)
    st.space("xsmall")
    note(reason, "warning")
    st.button("Go on without it", on_click=start_anew)


def _draw_menu_for(workspace: Workspace) -> None:
    """Run the page again if its menu, which is drawn before the role is known, does not fit."""
    is_viewer = workspace.standing == "view"
    if st.session_state.get(_VIEWERS_MENU, False) != is_viewer:
        st.session_state[_VIEWERS_MENU] = is_viewer
        st.rerun()


def _is_offered(page: str) -> bool:
    """Return whether the visitor's menu lists a page."""
    return page in _FOR_VIEWERS or not st.session_state.get(_VIEWERS_MENU, False)

"""What is around every page: the sidebar, the title, messages and dialogs."""

import streamlit as st

from trpcore.figures.assets import source
from trpcore.store.hosting import disk_is_temporary
from trpcore.ui.browser import connect_browser
from trpcore.ui.dialogs import show_open_dialog
from trpcore.ui.identity import identify
from trpcore.ui.input_guard import guard_input
from trpcore.ui.live import expect_no_poll
from trpcore.ui.menu import FOR_VIEWERS, PAGES, draw_menu_for, ensure_navigation, go_to, link_to
from trpcore.ui.option_mode import option_sign, page_to_turn_to
from trpcore.ui.sidebar import show_sidebar
from trpcore.ui.text import note, say
from trpcore.ui.workspace import Workspace, current_workspace

_NOT_INSIDE_AN_OPTION = {
    "What if": "Options are compared in the scenario itself.",
    "Dispatch": "Reports and orders belong to the scenario itself.",
}
_CUT_SHORT = "The connection broke just as you entered something. Check that it has arrived."


def open_bare_page() -> None:
    """Start a page that has no menu, and nothing of the visitor's workspace."""
    _begin("style.css", "phone.css", "bare.css")
    guard_input()


def _begin(*sheets: str) -> None:
    """Draw the style sheets with these names, and find out who the visitor is."""
    ensure_navigation()
    st.html(f"<style>{''.join(source(__package__, name) for name in sheets)}</style>")
    identify()


def open_page(title: str, hint: str | None = None, *, then: str | None = None) -> Workspace:
    """Draw the sidebar, title, messages and open dialog of a page, and return the tab's workspace.

    `hint` is a line on what to do on the page, and `then` is the key of the page that the "Next"
    link leads to. The run stops here if the visitor's link has ended or does not cover this page,
    or if the page cannot be used while an option is being edited.
    """
    _begin("style.css", "phone.css")
    workspace = current_workspace()
    expect_no_poll(workspace)
    if guard_input():
        workspace.message = (_CUT_SHORT, "warning")
    workspace.catch_up()
    if workspace.closed:
        _show_closed(workspace.closed)
        st.stop()
    draw_menu_for(workspace)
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
            link_to(then, f"Next: {PAGES[then][0]}")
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
    if workspace.standing == "view" and title not in FOR_VIEWERS.values():
        say("Your link is for viewing. To use this page, take a private copy in the sidebar.")
        link_to("briefing", "Read the briefing")
        st.stop()
    if workspace.draft and title in _NOT_INSIDE_AN_OPTION:
        say(f"{_NOT_INSIDE_AN_OPTION[title]} Save or discard this option first.")
        link_to("network", "Go on changing it")
        st.stop()
    return workspace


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

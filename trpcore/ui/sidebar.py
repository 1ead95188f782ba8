"""The sidebar under the menu: the open scenario, and what the visitor can do with it as a whole."""

import streamlit as st

from trpcore.formats import scenario_json
from trpcore.store.revisions import sizes
from trpcore.ui.downloads import download_button
from trpcore.ui.panels.history import open_history
from trpcore.ui.panels.people import name_field
from trpcore.ui.panels.share import open_share
from trpcore.ui.text import file_name, say
from trpcore.ui.widgets import action_button
from trpcore.ui.workspace import Workspace

_SHARED = {"view": "Shared with you, to view", "edit": "Shared with you, to edit"}


def show_sidebar(workspace: Workspace) -> None:
    scenario, standing = workspace.scenario, workspace.standing
    with st.sidebar, st.container(gap="xsmall"):
        say(workspace.title, "title")
        if standing in _SHARED:
            say(_SHARED[standing], "small")
        if standing == "edit":
            name_field(workspace, "name in the sidebar", label_visibility="collapsed")
        with st.container(horizontal=True, gap="xxsmall", key="trp-actions"):
            _scenario_buttons(workspace)
        say(sizes(scenario), "small")
        if start := scenario.presentation.clock_time(0):
            say(f"Starts {start}", "small")


def _scenario_buttons(workspace: Workspace) -> None:
    """Show Download, and those of Share, History, copy and leave that the user's access allows."""
    if workspace.standing == "own" and not workspace.draft:
        st.button("Share", icon=":material/share:", on_click=open_share, args=(workspace,))
    if workspace.standing != "view":
        st.button("History", icon=":material/history:", on_click=open_history, args=(workspace,))
    download_button(
        "Download",
        lambda: scenario_json(workspace.scenario),
        file_name(workspace.scenario.name, "json"),
        "application/json",
        icon=":material/download:",
        help="The whole scenario as one file, for Home or the command line to open",
        key="download scenario",
    )
    if workspace.standing != "own":
        action_button("Take a private copy", workspace.take_copy, icon=":material/content_copy:")
        action_button("Go to your own work", workspace.open_own, icon=":material/logout:")

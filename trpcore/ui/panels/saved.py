"""The visitor's own scenarios: open, rename, duplicate, download, delete."""

import time
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Literal

import streamlit as st

from trpcore.formats import scenario_json
from trpcore.model import TrpError
from trpcore.model.difference import Difference
from trpcore.model.words import count
from trpcore.store.database import ScenarioEntry
from trpcore.store.repository import ScenarioRepository
from trpcore.ui.dialogs import ask_first, close_dialog, open_dialog
from trpcore.ui.downloads import download_button
from trpcore.ui.identity import has_cookie
from trpcore.ui.text import file_name, say
from trpcore.ui.widgets import action_button
from trpcore.ui.workspace import Workspace

_SAVED = (
    "Every change is saved for this browser. Share makes a spare key, or one for another device."
)
_SAVED_WITHOUT_COOKIES = (
    "Every change is saved for this browser. This host does not pass cookies on, so Safari loses "
    "the key to your work after seven days away: download what you need."
)


def saved_scenarios(workspace: Workspace) -> None:
    """Show a card for each of the visitor's scenarios, and for each that is shared with them."""
    say(_SAVED if has_cookie() else _SAVED_WITHOUT_COOKIES, "small")
    entries, titles = workspace.repository.entries(), workspace.repository.titles()
    for entry in entries:
        title = titles.get(entry.key, entry.name)
        with st.container(
            border=True, horizontal=True, vertical_alignment="center", key=f"saved-{entry.key}"
        ):
            with st.container(gap=None):
                say(title, "title")
                here = "Open now. " if entry.key == workspace.key else ""
                when = f"Changed {_ago(entry.saved_at)}" if entry.revision else "Not changed yet"
                say(f"{here}{entry.sizes}. {when}.", "small")
                twin = _twin_of(entry, entries)
                if twin and (differing := _differing(workspace.repository, entry, twin)):
                    say(f'It differs from "{titles.get(twin.key)}" in {differing}.', "small")
            _actions(workspace, entry, title)
    for key, shared in workspace.access.shared().items():
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                say(shared.scenario.name, "title")
                say(f"Shared with you, to {workspace.access.standing(key)}.", "small")
            _open_button(workspace, key)


def rename_button(
    workspace: Workspace,
    key: str,
    name: str,
    button_key: str,
    look: Literal["secondary", "tertiary"] = "secondary",
) -> None:
    """Show a button that opens the dialog to rename the scenario `key`, now called `name`."""
    icon = ":material/edit:" if look == "tertiary" else None
    dialog = ("Rename the scenario", partial(_rename_dialog, workspace, key, name))
    st.button("Rename", button_key, type=look, icon=icon, on_click=open_dialog, args=dialog)


def _twin_of(entry: ScenarioEntry, entries: Sequence[ScenarioEntry]) -> ScenarioEntry | None:
    """Return another scenario that has the same name and sizes, if there is one."""
    alike = (each for each in entries if (each.name, each.sizes) == (entry.name, entry.sizes))
    return next((each for each in alike if each.key != entry.key), None)


@lru_cache(maxsize=64)
def _differing(repository: ScenarioRepository, first: ScenarioEntry, second: ScenarioEntry) -> str:
    """Return the names of what differs in two scenarios, or "" if one cannot be read."""
    try:
        scenarios = [repository.get(entry.key).scenario for entry in (first, second)]
    except TrpError:
        return ""
    return Difference(*scenarios).what_changes()


def _open_button(workspace: Workspace, key: str) -> None:
    is_open = key == workspace.key
    st.button("Open", f"open-{key}", on_click=workspace.open_saved, args=(key,), disabled=is_open)


def _actions(workspace: Workspace, entry: ScenarioEntry, title: str) -> None:
    """Show the buttons that open, rename, duplicate, download and delete a saved scenario."""
    key = entry.key
    _open_button(workspace, key)
    rename_button(workspace, key, entry.name, f"rename-{key}")
    action_button("Duplicate", partial(workspace.duplicate, key), f"duplicate-{key}")
    download_button(
        "Download",
        lambda: scenario_json(workspace.repository.get(key).scenario),
        file_name(entry.name, "json"),
        "application/json",
        key=f"download-{key}",
    )
    lost = f'"{title}" will be deleted, with its results, history and links. This cannot be undone.'
    question = ("Delete the scenario?", lost, "Delete for good", partial(workspace.delete, key))
    st.button("Delete", f"delete-{key}", on_click=ask_first, args=question)


def _rename_dialog(workspace: Workspace, key: str, name: str) -> None:
    """Show the form that renames the saved scenario `key`, filled in with its present `name`."""
    with st.form("rename", border=False):
        name = st.text_input("Name", name)
        if st.form_submit_button("Save the name", type="primary"):
            workspace.rename(key, name)
            close_dialog()


def _ago(then: float) -> str:
    """Return how long ago a Unix time was, as in "3 hours ago"."""
    for unit, seconds in (("day", 86_400), ("hour", 3_600), ("minute", 60)):
        if (number := int((time.time() - then) // seconds)) > 0:
            return f"{count(number, unit)} ago"
    return "just now"

"""The History dialog: who changed what and when, the handover log, and going back."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from trpcore.formats.writers.tables import csv_bytes
from trpcore.model import TrpError
from trpcore.model.words import count
from trpcore.store.changes import MAX_CHANGES, MAX_STATES_MB, Change
from trpcore.ui.dialogs import close_dialog, open_dialog
from trpcore.ui.downloads import download_button
from trpcore.ui.panels.people import local_time, name_field, time_words, visitors_zone
from trpcore.ui.text import file_name, note, say
from trpcore.ui.workspace import Workspace

_ROWS = 25
_TO_RESTORE = "change to go back to"
_NEWEST_WHEN_ASKED = "newest change when asked to go back"
_NEWEST = "history starts at"
"""The number of the first change shown. It stays, so that no row moves under the pointer."""


def open_history(workspace: Workspace) -> None:
    """Open the History dialog at the newest change, with no restore waiting to be confirmed."""
    st.session_state.pop(_NEWEST, None)
    _ask_about(None)
    open_dialog("History", partial(_history_dialog, workspace), "large")


def _history_dialog(workspace: Workspace) -> None:
    """Show a page of the scenario's changes, or ask to confirm the restore that was chosen."""
    try:
        changes = workspace.access.changes(workspace.key)
    except TrpError as error:
        note(f"The history cannot be read: {error}", "error")
        return
    if chosen := st.session_state.get(_TO_RESTORE):
        _confirm(workspace, chosen, changes)
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name_field(workspace, "name in the history", width=260)
        log = partial(_handover_log, workspace, visitors_zone(workspace.scenario))
        name = file_name(f"{workspace.scenario.name} history", "csv")
        look = {"icon": ":material/download:", "disabled": not changes}
        download_button("Handover log", log, name, "text/csv", **look)
        if changes:
            _page_buttons(changes)
    if not changes:
        say("Nothing has been changed yet.")
    else:
        with st.container(height=380, border=False, gap=None, key="trp-rows"):
            for change in changes[_first_shown(changes) :][:_ROWS]:
                _change_row(workspace, change)
    say(
        f"The last {MAX_CHANGES:,} changes are kept. Once a workspace's history fills "
        f"{MAX_STATES_MB} MB, the oldest can no longer be restored.",
        "small",
    )


def _first_shown(changes: Sequence[Change]) -> int:
    """Return the index in `changes`, which has the newest first, of the first row to show."""
    newest = st.session_state.setdefault(_NEWEST, changes[0].number)
    return sum(change.number > newest for change in changes)


def _page_buttons(changes: Sequence[Change]) -> None:
    """Show the buttons that turn to newer and older changes."""

    def turn_to(place: int) -> None:
        st.session_state[_NEWEST] = changes[max(0, place)].number

    first = _first_shown(changes)
    st.space("stretch")
    with st.container(horizontal=True, width="content", key="trp-repeatable"):
        newer = f"{first:,} newer" if first else "Newer"
        st.button(newer, "newer", on_click=turn_to, args=(first - _ROWS,), disabled=not first)
        is_last = first + _ROWS >= len(changes)
        st.button("Older", on_click=turn_to, args=(first + _ROWS,), disabled=is_last)


def _change_row(workspace: Workspace, change: Change) -> None:
    """Show a change's time, author and description, with a button that restores to before it."""
    when = time_words(change.made_at, visitors_zone(workspace.scenario))
    time, author, words, button = st.columns([3, 4, 12, 4], vertical_alignment="center")
    with time:
        say(when, "small")
    with author:
        say(change.author, "title")
    with words:
        say(change.words)
    button.button(
        "Restore to before",
        f"restore {change.number}",
        type="tertiary",
        icon=":material/history:",
        on_click=_ask_about,
        args=(change,),
        disabled=not change.can_be_restored,
    )


def _ask_about(change: Change | None) -> None:
    """Set the change whose restoring is to be confirmed. None goes back to the list."""
    st.session_state[_TO_RESTORE] = change
    st.session_state.pop(_NEWEST_WHEN_ASKED, None)


def _confirm(workspace: Workspace, change: Change, changes: Sequence[Change]) -> None:
    """Ask whether to restore the scenario to just before `change`, and say what that undoes."""
    when = time_words(change.made_at, visitors_zone(workspace.scenario))
    say("Go back to just before this change?", "lead")
    note(f"{when} · {change.signed_words}")
    taken_back = [each for each in changes if each.number >= change.number]
    later = f" and {count(len(taken_back) - 1, 'later one')}" if len(taken_back) > 1 else ""
    say(f"This change{later} will be taken back, for everybody. You can undo that.")
    if reports := sum(each.is_a_crews for each in taken_back):
        note(f"That includes {count(reports, 'report')} from the crews.", "warning")
    newest = changes[0]
    if newest.number != st.session_state.setdefault(_NEWEST_WHEN_ASKED, newest.number):
        note(
            f"This has just come in, and would be taken back too: {newest.signed_words}", "warning"
        )
    with st.container(horizontal=True):
        # The key names the newest change, so that a press made before it came in is dropped.
        if st.button("Restore", f"restore, up to {newest.number}", type="primary"):
            if st.session_state.pop(_TO_RESTORE, None):  # A second press finds nothing to do.
                workspace.restore(change.number, when, newest.number)
            close_dialog()
        st.button("Cancel", on_click=_ask_about, args=(None,))


def _handover_log(workspace: Workspace, zone: str) -> bytes:
    """Return the scenario's history as CSV, oldest change first, in the time zone `zone`."""
    rows = [
        (f"{local_time(change.made_at, zone):%Y-%m-%d %H:%M:%S}", change.author, change.words)
        for change in reversed(workspace.access.changes(workspace.key))
    ]
    return csv_bytes([f"Time ({zone})", "Who", "Change"], rows)

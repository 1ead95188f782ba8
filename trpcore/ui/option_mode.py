"""Editing an option on the ordinary pages: the banner that says so, and Save and Discard."""

from functools import partial

import streamlit as st

from trpcore.analysis.whatif import apply_variant
from trpcore.analysis.whatif.picks import OWN_EDITS, name_for
from trpcore.analysis.whatif.presets import free_name, save_option
from trpcore.edit import Edit
from trpcore.model import Scenario, TrpError
from trpcore.model.variants import Change, OtherEdit, Variant, is_for_sale
from trpcore.store.drafts import OptionDraft
from trpcore.ui.dialogs import ask_first, close_dialog, open_dialog
from trpcore.ui.text import note, say
from trpcore.ui.workspace import Workspace

_NEXT_PAGE = "page after the option"


def enter_option(workspace: Workspace, option: Variant | None = None) -> None:
    """Start editing `option`, or a new option if it is None, and go to the Network page next."""
    if workspace.enter_option(option):
        st.session_state[_NEXT_PAGE] = "network"


def page_to_turn_to() -> str | None:
    """Return and forget the page to go to after entering or leaving an option, or None."""
    page: str | None = st.session_state.pop(_NEXT_PAGE, None)
    return page


def option_sign(workspace: Workspace, draft: OptionDraft) -> None:
    """Show the banner that says an option is being edited, with Save and Discard buttons.

    Both buttons open a dialog first, so that an entry which is still on its way to the server never
    lands in the scenario itself.
    """
    inside = f'the option "{draft.option.name}"' if draft.option else "a new option"
    with st.container(horizontal=True, vertical_alignment="center", key="trp-option"):
        say(f'You are inside {inside}. "{draft.base_name}" itself does not change.', "title")
        save = ("Save the option", partial(_save_form, workspace, draft))
        st.button("Save option", "save option", type="primary", on_click=open_dialog, args=save)
        lost = "The changes that you made inside it are lost."
        discard = ("Discard the changes?", lost, "Discard them", partial(_discard, workspace))
        st.button("Discard", "discard option", on_click=ask_first, args=discard)


def asks_for_cost(old: Variant | None, changes: tuple[Change, ...]) -> bool:
    """Return whether to ask for a price: the option had one, or all its changes may cost money."""
    priced = old is not None and old.cost is not None
    return priced or all(isinstance(c, OtherEdit) or is_for_sale(c) for c in changes)


def cost_input(
    workspace: Workspace, cost: float | None, key: str, hint: str = "No price"
) -> float | None:
    """Show the field for an option's cost, and return the cost, or None if the field is empty.

    `cost` is the initial value, and `hint` is the placeholder.
    """
    st.session_state.setdefault(key, None if cost is None else float(cost))
    currency = workspace.scenario.presentation.currency
    entered: float | None = st.number_input(
        f"Cost ({currency})" if currency.isalnum() or len(currency) == 1 else "Cost",
        value=None,
        step=1000.0,
        format="%.10g",
        placeholder=hint,
        key=key,
    )
    return entered


def _save_form(workspace: Workspace, draft: OptionDraft) -> None:
    """Show the dialog that names an option, prices it and saves it."""
    if workspace.draft is None:  # The second click of two.
        close_dialog()
    try:
        changes = draft.changes(workspace.scenario)
        notes = apply_variant(draft.base, Variant(name="option", changes=changes)).notes
    except TrpError as error:
        note(f"These changes cannot be kept as an option: {error}", "error")
        return
    if not changes:
        say("Nothing is changed yet. Change the network, the disaster, the VNs or the crews first.")
        return
    say(" ".join(notes))
    old = draft.option
    usual = name_for(draft.base, changes[0]) if len(changes) == 1 else OWN_EDITS
    with st.form("option", border=False):
        name = st.text_input("Name", old.name if old else "", placeholder=usual)
        cost = old.cost if old else None
        if asks_for_cost(old, changes):
            cost = cost_input(workspace, cost, f"cost of {workspace.key}")
        if not st.form_submit_button("Save", type="primary"):
            return

    def command(base: Scenario) -> Edit:
        title = name.strip() or free_name(base, usual)
        return save_option(base, old, Variant(name=title, cost=cost, changes=changes))

    if workspace.leave_option(command):
        st.session_state[_NEXT_PAGE] = "what_if"
        close_dialog()
    if refusal := workspace.take_message():
        note(*refusal)


def _discard(workspace: Workspace) -> None:
    """Leave the option without saving it, and lead back to the What if page."""
    if workspace.leave_option(None):
        st.session_state[_NEXT_PAGE] = "what_if"

"""The small form in which a quick option is made, or any option is changed."""

import secrets
from functools import partial

import streamlit as st

from trpcore.analysis.whatif import apply_variant
from trpcore.analysis.whatif.costs import estimated_cost, units_of
from trpcore.analysis.whatif.picks import QUICK_OPTIONS, name_for
from trpcore.analysis.whatif.presets import free_name, save_option
from trpcore.model import Scenario, TrpError
from trpcore.model.variants import Change, Variant
from trpcore.ui.dialogs import close_dialog, open_dialog
from trpcore.ui.option_mode import asks_for_cost, cost_input, enter_option
from trpcore.ui.panels.whatif.change_fields import change_fields
from trpcore.ui.text import note, say
from trpcore.ui.workspace import Workspace


def open_quick_form(workspace: Workspace, title: str) -> None:
    """Open the form for a new option, filled in with the change that `QUICK_OPTIONS[title]` makes.

    If that change is not possible in this scenario, put the reason in the tab's message instead.
    """
    try:
        change = QUICK_OPTIONS[title](workspace.scenario)
    except TrpError as error:
        workspace.message = (f"No option was added: {error}", "error")
        return
    open_dialog(title, _Form(workspace, None, (change,)).show, "medium")


def open_form(workspace: Workspace, option: Variant) -> None:
    """Open the form of a saved option."""
    open_dialog("Change the option", _Form(workspace, option, option.changes).show, "medium")


class _Form:
    """One opening of the form. It saves once, however often its button is pressed."""

    def __init__(
        self, workspace: Workspace, old: Variant | None, changes: tuple[Change, ...]
    ) -> None:
        self._workspace = workspace
        self._old = old
        self._changes = changes
        self._key = secrets.token_hex(4)
        self._saved = False

    def show(self) -> None:
        """Show the option's fields and what it changes, and save it when a button is pressed."""
        if self._saved:
            close_dialog()
        scenario, old = self._workspace.scenario, self._old
        entered = [
            change_fields(scenario, change, f"{self._key} {number}", saved=old is not None)
            for number, change in enumerate(self._changes)
        ]
        try:
            changes = tuple(c.replace(**e) for c, e in zip(self._changes, entered, strict=True))
            notes = apply_variant(scenario, Variant(name="option", changes=changes)).notes
        except TrpError as error:
            note(f"This does not fit: {error}", "warning")
            return
        say(" ".join(notes), "small")
        usual = old.name if old else free_name(scenario, name_for(scenario, changes[0]))
        with st.container(horizontal=True):
            typed = st.text_input("Name", old.name if old else "", placeholder=usual, key=self._key)
            cost = self._cost(scenario, changes)
        option = Variant(name=typed.strip() or usual, cost=cost, changes=changes)
        with st.container(horizontal=True):
            if st.button("Save" if old else "Add the option", type="primary"):
                self._save(option)
            if old and st.button("Change it on the pages"):
                self._save(option, then_enter=True)

    def _cost(self, scenario: Scenario, changes: tuple[Change, ...]) -> float | None:
        """Show the cost field and return the cost. A new option defaults to its unit prices."""
        field = partial(cost_input, self._workspace, key=f"cost {self._key}")
        if not asks_for_cost(self._old, changes):
            return None
        if self._old:
            return field(self._old.cost)
        estimate, units = estimated_cost(scenario, changes[0]), units_of(scenario, changes[0])
        if estimate is None or units is None:
            return field(None)
        hint = f"{estimate:,.0f}"
        if scenario.presentation.prices.is_placeholder(units[0]):
            hint += " (a placeholder)"
        cost = field(None, hint=hint)
        return estimate if cost is None else cost

    def _save(self, option: Variant, *, then_enter: bool = False) -> None:
        """Save the option and close the dialog, or show why it was refused.

        With `then_enter`, the option is opened for editing on the other pages.
        """
        workspace = self._workspace
        with workspace.lock:
            if not self._saved and option != self._old:
                self._saved = workspace.edit(partial(save_option, old=self._old, new=option))
                if not self._saved and (refusal := workspace.take_message()):
                    note(*refusal)
                    return
        if then_enter:
            enter_option(workspace, option)
        close_dialog()

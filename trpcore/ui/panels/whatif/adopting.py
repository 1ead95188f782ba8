"""Buttons that make a change for good, with the plan that was shown for it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from trpcore.analysis.whatif import adopt_variants
from trpcore.analysis.whatif.adopting import has_own_order
from trpcore.edit import Edit
from trpcore.model import Result, Scenario
from trpcore.model.variants import Variant
from trpcore.ui.dialogs import close_dialog, open_dialog
from trpcore.ui.text import say
from trpcore.ui.widgets import action_button
from trpcore.ui.workspace import Workspace, if_unchanged

PlannedChange = Callable[[Scenario, Result | None], Edit]
"""A change that takes the plan it is given, or keeps the present order if that is None."""


def adopt_button(
    workspace: Workspace,
    variants: Sequence[Variant],
    plan: Result | None,
    label: str,
    key: str,
    **look: Any,
) -> None:
    """Show a button that makes options part of the scenario. `plan` is for all of them together."""

    def adopt(scenario: Scenario, chosen: Result | None) -> Edit:
        return adopt_variants(scenario, variants, chosen)

    planned_change_button(workspace, adopt, plan, label, key, **look)


def planned_change_button(
    workspace: Workspace,
    change: PlannedChange,
    plan: Result | None,
    label: str,
    key: str,
    **look: Any,
) -> None:
    """Show a button that applies `change`, and makes `plan` the current plan if one is given.

    If a person chose the current plan, or crews follow it, a dialog first asks whether to replace
    it.
    """
    shown = workspace.scenario

    def make(chosen: Result | None) -> None:
        def command(latest: Scenario) -> Edit:
            return change(latest, chosen)

        workspace.edit(if_unchanged(shown, command, "this plan") if chosen else command)

    def press() -> None:
        workspace.catch_up()  # Another tab may have chosen an order.
        if plan and has_own_order(workspace.scenario):
            ask = partial(_ask, workspace.scenario, plan, [make])
            open_dialog("Take its plan too?", ask)
        else:
            make(plan)

    action_button(label, press, key, **look)


def _ask(
    scenario: Scenario, plan: Result, unanswered: list[Callable[[Result | None], None]]
) -> None:
    """Ask whether to take the new plan, and pass the answer to the function in `unanswered`.

    The first press removes that function from the list, so that a double click acts once.
    """
    present = "the orders that the crews have" if scenario.dispatch else "the order that you chose"
    say(f"The figures that you saw are for a new plan. It would replace {present}.")
    keep = "Keep the orders" if scenario.dispatch else "Keep my order"
    with st.container(horizontal=True):
        for label, chosen in (("Take the new plan", plan), (keep, None)):
            if st.button(label, type="primary" if chosen else "secondary"):
                if unanswered:
                    unanswered.pop()(chosen)
                close_dialog()

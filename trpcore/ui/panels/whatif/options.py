"""The buttons that make options, and the list of those that a scenario has."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial

import streamlit as st

from trpcore.analysis.whatif import apply_variant, as_scenario, delete_variant
from trpcore.analysis.whatif.costs import has_placeholder_cost
from trpcore.analysis.whatif.picks import QUICK_OPTIONS, WHAT_IFS
from trpcore.edit import Edit
from trpcore.model import Result, Scenario, TrpError
from trpcore.model.variants import Variant
from trpcore.store.drafts import left_draft
from trpcore.ui.option_mode import enter_option
from trpcore.ui.page_tabs import tab_button
from trpcore.ui.panels.whatif.adopting import adopt_button
from trpcore.ui.panels.whatif.option_form import open_form, open_quick_form
from trpcore.ui.text import note, say
from trpcore.ui.widgets import action_button, command_button
from trpcore.ui.workspace import Workspace


def option_buttons(workspace: Workspace) -> None:
    """Show the buttons that add options, with a second row for changes that cannot be bought."""
    unsaved = left_draft(workspace.repository, workspace.key, None)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        action_button(
            "Continue the unsaved option" if unsaved else "New option",
            partial(enter_option, workspace),
            "new option",
            type="primary",
            icon=":material/edit:" if unsaved else ":material/add:",
            help="Change anything on the ordinary pages, and keep that as an option",
        )
        tab_button("Suggest options", "suggest", icon=":material/lightbulb:")
        _quick_buttons(workspace, [title for title in QUICK_OPTIONS if title not in WHAT_IFS])
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("Not for sale:", width="content")
        _quick_buttons(workspace, WHAT_IFS)


def option_list(workspace: Workspace, plans: Mapping[str, Result] | None = None) -> None:
    """Show a row for each of the scenario's options, those that can be bought first.

    `plans` maps an option's name to the plan that comes with it when it is adopted or opened.
    """
    numbered = list(enumerate(workspace.scenario.variants))  # A file may give two the same name.
    for title, for_sale in (("Options to buy", True), ("Not for sale", False)):
        if rows := [(i, option) for i, option in numbered if option.can_be_bought == for_sale]:
            st.subheader(title, anchor=False)
            with st.container(gap="xsmall"):
                for number, option in rows:
                    plan = plans.get(option.name) if plans else None
                    _option_row(workspace, option, plan, f"{number} {option.name}")


def _quick_buttons(workspace: Workspace, titles: Sequence[str]) -> None:
    """Show a button for each of these keys of `QUICK_OPTIONS`, which opens that option's form."""
    for title in titles:
        st.button(title, f"quick {title}", on_click=open_quick_form, args=(workspace, title))


def _option_row(workspace: Workspace, option: Variant, plan: Result | None, key: str) -> None:
    """Show an option with its price, and the buttons that edit, adopt, open and delete it."""
    scenario = workspace.scenario
    words, fits = _what_it_changes(scenario, option)
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        with st.container(gap=None):
            say(f"{option.name}{_price_suffix(scenario, option)}", "title")
            if fits:
                say(words, "small")
            else:
                note(words, "warning")
        edit = (workspace, option)
        st.button("Edit", f"edit {key}", type="tertiary", on_click=open_form, args=edit)
        adopt_button(
            workspace, [option], plan, "Adopt", f"adopt {key}", type="tertiary", disabled=not fits
        )
        action_button(
            "Open",
            partial(_open_as_scenario, workspace, option, plan),
            f"open {key}",
            type="tertiary",
            help="Open it as a scenario of its own",
            disabled=not fits,
        )
        command_button("Delete", partial(_without_option, option), f"delete {key}", type="tertiary")


def _price_suffix(scenario: Scenario, option: Variant) -> str:
    """Return the price that follows an option's name, or "" if it is not for sale."""
    if option.cost is not None:
        mark = " (a placeholder)" if has_placeholder_cost(scenario, option) else ""
        return f" · {scenario.presentation.in_currency(option.cost)}{mark}"
    return " · no price yet" if option.can_be_bought else ""


@lru_cache(maxsize=32)
def _what_it_changes(scenario: Scenario, option: Variant) -> tuple[str, bool]:
    """Return a description of an option's changes and True, or why it cannot apply and False."""
    try:
        return " ".join(apply_variant(scenario, option).notes) or "It changes nothing.", True
    except TrpError as error:
        return f"It cannot be tried: {error}", False


def _without_option(option: Variant, latest: Scenario) -> Edit:
    """Delete an option, unless another tab has changed or deleted it since."""
    if option not in latest.variants:
        return Edit(latest, (f'"{option.name}" has been changed or deleted since.',))
    return delete_variant(latest, latest.variants.index(option))


def _open_as_scenario(workspace: Workspace, option: Variant, plan: Result | None) -> None:
    try:
        workspace.open(as_scenario(workspace.scenario, option, plan))
    except TrpError as error:
        workspace.message = (f"The option was not opened: {error}", "error")

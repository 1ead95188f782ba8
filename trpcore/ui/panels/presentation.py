"""The start time with its time zone, and the cost of an outage."""

from datetime import datetime
from functools import cache, partial
from typing import Any
from zoneinfo import available_timezones

import streamlit as st

from trpcore.analysis.whatif.money import has_money_values, plans_for_money, weigh_by_money
from trpcore.analysis.whatif.start import set_start_with_options, with_each_edited_option
from trpcore.edit import Edit
from trpcore.edit.start import has_daily_shift, has_dates
from trpcore.model import Scenario
from trpcore.ui.dialogs import ask_first, close_dialog, open_dialog
from trpcore.ui.text import say
from trpcore.ui.widgets import bound, clearable, command_button, controlled, date_and_time_input
from trpcore.ui.workspace import Workspace

_WITHOUT_A_START = (
    "Dates and shifts become plain hours, which a new start would count from itself. "
    "To change the start and keep them, type over it."
)


def start_fields(workspace: Workspace) -> None:
    """Show the fields for the start and, once there is one, its time zone.

    An option shares its scenario's clock, so there are no fields inside one.
    """
    if workspace.draft:
        return
    presentation = workspace.scenario.presentation

    def on_start(start: datetime | None) -> None:
        change = partial(set_start_with_options, start=start)
        versions = with_each_edited_option(workspace.scenario)
        is_dated = any(has_dates(version) for version in versions)
        has_shifts = any(has_daily_shift(crew) for version in versions for crew in version.crews)
        if start is None and (is_dated or has_shifts):
            ask_first(
                "Remove the start?", _WITHOUT_A_START, "Remove it", partial(workspace.edit, change)
            )
        elif start and is_dated:
            open_dialog("Move the other times too?", partial(_ask_about_dates, workspace, start))
        else:
            workspace.edit(change)

    def with_zone(scenario: Scenario, name: str) -> Edit:
        return set_start_with_options(scenario, scenario.presentation.start, name)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        say("Starts", "small")
        wiring = clearable(controlled("start", presentation.start, on_start))
        look: dict[str, Any] = {"label_visibility": "collapsed", "width": 190}
        date_and_time_input("Starts", presentation.start or datetime.now(), **wiring, **look)
        if presentation.start:
            zone = bound("time_zone", presentation.time_zone, with_zone, time_zones())
            st.selectbox("Time zone", **zone, **look)


def _ask_about_dates(workspace: Workspace, start: datetime) -> None:
    """Ask whether the scenario's other dates stay as they are or move with the new start."""
    say(
        "Sites, roads, mains or crews have dates of their own. Keep those to correct the start, "
        "or move them to plan the same storm on another day. Either way, shifts keep their times "
        "of day, and SLAs and batteries count from the start."
    )
    with st.container(horizontal=True):
        keep = st.button("Keep their dates", type="primary")
        move = st.button("Move them with the start")
    if keep or move:
        workspace.edit(partial(set_start_with_options, start=start, keep_dates=keep))
        close_dialog()


def presentation_settings(scenario: Scenario) -> None:
    """Show the fields that turn damage into money."""

    def wiring(field: str) -> dict[str, Any]:
        return bound(
            field, getattr(scenario.presentation, field), partial(_with_presentation_field, field)
        )

    def number(label: str, field: str, least: float = 0.0) -> None:
        st.number_input(label, least, step=1.0, format="%g", **clearable(wiring(field)))

    with st.popover("Money", icon=":material/payments:"):
        if scenario.network.subscribers:
            number("Cost of one subscriber cut off for an hour", "cost_per_subscriber_hour")
        number("Cost of one VN cut off for an hour", "cost_per_vn_hour")
        st.text_input("Currency", max_chars=12, **wiring("currency"))
        if scenario.variants:
            number("Years between such disasters", "years_between_disasters", 0.01)
        if plans_for_money(scenario):
            say("Plans aim to lose the least money.", "small")
        else:
            command_button(
                "Plan for the least cost",
                weigh_by_money,
                disabled=not has_money_values(scenario),
                help="Make these values the solver's weights",
            )


def _with_presentation_field(field: str, scenario: Scenario, value: object) -> Scenario:
    return scenario.replace(presentation=scenario.presentation.replace(**{field: value}))


@cache
def time_zones() -> list[str]:
    return sorted(available_timezones() | {"UTC"})

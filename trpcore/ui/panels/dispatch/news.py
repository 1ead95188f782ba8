"""The clock, and the news that a dispatcher can enter."""

import math
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from functools import partial
from typing import Any

import streamlit as st

from trpcore.damage.repair_state import dispatch_of
from trpcore.damage.state import DispatchState
from trpcore.edit import Edit
from trpcore.edit.interruptions import crew_away
from trpcore.edit.news import gain_crew, lose_crew
from trpcore.edit.power_cuts import power_cuts
from trpcore.edit.progress import forget_progress, live_hour, set_hour
from trpcore.edit.storm_news import closed_roads, mains_back, road_opens
from trpcore.model import InputError, Scenario
from trpcore.model.words import count
from trpcore.ui.choices import node_names
from trpcore.ui.dialogs import ask_first
from trpcore.ui.panels.dispatch.new_failures import new_failures_buttons
from trpcore.ui.panels.dispatch.sheets import downloads
from trpcore.ui.reruns import entered
from trpcore.ui.text import say
from trpcore.ui.widgets import action_button, bound, bound_time, entered_hours, time_input
from trpcore.ui.workspace import Command, Workspace, current_workspace


def news_bar(workspace: Workspace, state: DispatchState) -> None:
    """Show the clock, and a button for each kind of news."""
    presentation = state.scenario.presentation
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="trp-news"):
        if presentation.start:
            look = {"width": 170, "label_visibility": "collapsed"}
            bound_time("Clock", "dispatch hour", state.hour, set_hour, **look)
            action_button(
                "Now", partial(_set_to_now, workspace), help="Set the clock to the real time"
            )
        else:
            clock = bound("dispatch hour", float(state.hour), set_hour)
            with st.container(key="trp-inline-labels", width=210):
                st.number_input("Hour now", min_value=0.0, step=1.0, format="%g", **clock)
        new_failures_buttons(workspace)
        forms = {}
        if power_cuts(state.scenario.failures):
            forms["Mains"] = _mains_form
        if closed_roads(state.scenario):
            forms["Roads"] = _roads_form
        forms["Crew news"] = _crew_forms
        for label, form in forms.items():
            # A new key closes the popover once its news is in. Other people's news leaves it open.
            with st.popover(label, key=f"{label} {len(_sent_labels())}"):
                form(workspace, state)
        downloads(state.scenario)
        lost = (
            f"The clock at {presentation.moment(state.hour)}, "
            f"{count(len(state.done), 'finished job')} and any loss of a crew are forgotten. "
            "Added failures and crews stay."
        )
        forget = partial(workspace.edit, forget_progress)
        question = ("Forget the progress?", lost, "Forget it", forget)
        st.button("Start over", type="tertiary", on_click=ask_first, args=question)


def _set_to_now(workspace: Workspace) -> None:
    """Set the clock to the real time. In a drill, which is far from that, ask first."""
    scenario, now = workspace.scenario, datetime.now(UTC).replace(second=0, microsecond=0)
    hour = scenario.presentation.hours_at(now)
    move = partial(workspace.edit, partial(set_hour, hour=hour))
    if hour < 0 or live_hour(scenario, now) is not None:
        move()
        return
    days = round(abs(hour - dispatch_of(scenario).hour) / 24)
    consequence = (
        f"The real time is {count(days, 'day')} from this scenario's clock. "
        "All that is planned until then would be assumed done."
    )
    ask_first("Move the clock that far?", consequence, "Move it", move)


def _sent_labels() -> list[str]:
    """Return the labels of the news buttons that have succeeded in this browser tab.

    Their number is part of each popover's key, so appending to the list closes the popovers.
    """
    sent: list[str] = st.session_state.setdefault("news sent", [])
    return sent


def _news_button(label: str, command: Command, key: str | None = None, **look: Any) -> None:
    """Show a button that applies `command`, and closes the popover if that succeeds."""
    workspace, sent = current_workspace(), _sent_labels()

    def send() -> None:
        if workspace.edit(command):
            sent.append(label)

    action_button(label, send, key, **look)


def _mains_form(workspace: Workspace, state: DispatchState) -> None:
    """Show the form for when a site's mains power is back."""
    nodes = state.scenario.network.node
    cuts = (cut for cut in state.scenario.failures if cut.is_power_cut)
    sites = {cut.id: (nodes[str(cut.node)].label, cut.until_hours or 0.0) for cut in cuts}
    _back_at_form(
        state, sites, mains_back, ("Site", "Mains back", "It is back now", "Set the time")
    )


def _roads_form(workspace: Workspace, state: DispatchState) -> None:
    """Show the form for when a closed road opens."""
    closed = closed_roads(state.scenario)
    roads = {name: (road.label, road.opens_hours) for name, road in closed.items()}
    _back_at_form(state, roads, road_opens, ("Road", "Opens", "It is open now", "Set the opening"))


def _back_at_form(
    state: DispatchState,
    expected: Mapping[str, tuple[str, float]],
    enter: Callable[[Scenario, str, float | None], Edit],
    labels: tuple[str, str, str, str],
) -> None:
    """Show a form to pick a site or a road, and say that it is back now or at another time.

    Args:
        state: How the repairs stand.
        expected: For each one's id, its name and the hour at which it is expected back.
        enter: The edit that takes the id and the new hour, or None for now.
        labels: The labels of the list, the time field, the button for now and that for the time.
    """
    thing, time, now, later = labels
    moment = state.scenario.presentation.moment
    names = {
        id_: f"{name}: {'no time set' if math.isinf(hours) else moment(hours)}"
        for id_, (name, hours) in expected.items()
    }
    # Those that are still awaited come first.
    in_order = sorted(names, key=lambda id_: (expected[id_][1] <= state.hour, names[id_]))
    chosen = st.selectbox(
        thing, in_order, format_func=names.__getitem__, key=f"news {thing}", width=420
    )
    _news_button(now, lambda latest: enter(latest, chosen, None), f"{now} {chosen}", type="primary")
    hours = expected[chosen][1]
    field = f"{time} {chosen} {hours}"

    def at_that_time(scenario: Scenario) -> Edit:
        if (typed := entered_hours(field)) is None:
            raise InputError(f'"{time}" is empty. Give a time.')
        return enter(scenario, chosen, typed)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        time_input(time, field, state.hour if math.isinf(hours) else hours, width=200)
        _news_button(later, at_that_time, f"{later} {chosen}")


def _crew_forms(workspace: Workspace, state: DispatchState) -> None:
    """Show the forms for a crew that is away, joins or is lost."""
    forms = {"Away until": _crew_away_form, "Joins": _add_crew_form, "Lost": _lose_crew_form}
    chosen = st.radio(
        "A crew", forms, key="crew news", horizontal=True, label_visibility="collapsed", width=360
    )
    forms[chosen](workspace, state)


def _crew_away_form(workspace: Workspace, state: DispatchState) -> None:
    crew = st.selectbox("Crew", state.crews, key="away crew")
    if crew is None:
        return

    def away(scenario: Scenario) -> Edit:
        if (until := entered_hours("away until")) is None:
            raise InputError('"Back at" is empty. Give a time.')
        return crew_away(scenario, crew, until)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        time_input("Back at", "away until", state.away_until(crew) or state.hour, width=200)
        _news_button("Set the return", away, f"away {crew}", type="primary")
    if state.away_until(crew):
        _news_button("It is back now", partial(crew_away, crew=crew), f"back {crew}")


def _add_crew_form(workspace: Workspace, state: DispatchState) -> None:
    nodes = node_names(state.scenario.network)
    st.selectbox("Starts from", nodes, format_func=nodes.__getitem__, key="joins at")
    st.selectbox("Transport, skills and shifts like", state.scenario.crew, key="joins like")
    _news_button(
        "Add the crew",
        lambda scenario: gain_crew(scenario, entered("joins at"), entered("joins like")),
        type="primary",
    )


def _lose_crew_form(workspace: Workspace, state: DispatchState) -> None:
    for event in state.dispatch.lost:
        say(f"{event.id} was lost at {state.scenario.presentation.moment(event.hour)}.", "small")
    st.selectbox("Crew", state.crews, key="lost crew")
    _news_button(
        "Release its jobs",
        lambda scenario: lose_crew(scenario, entered("lost crew")),
        type="primary",
        disabled=not state.crews,
    )

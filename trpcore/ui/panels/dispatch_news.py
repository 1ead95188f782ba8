"""The clock, and the news that a dispatcher can enter."""

import streamlit as st

from trpcore.model import CircleZone, Scenario
from trpcore.planning import Edit, replanning
from trpcore.planning.replanning import Standing
from trpcore.ui.text import say
from trpcore.ui.widgets import bound
from trpcore.ui.workspace import Workspace


def news_bar(workspace: Workspace, standing: Standing) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        clock = bound("dispatch hour", float(standing.hour), replanning.set_hour)
        st.number_input("Hour now", min_value=0.0, step=1.0, format="%g", width=150, **clock)
        for label, icon, form in (
            ("Aftershock", "crisis_alert", _aftershock),
            ("Crew joins", "person_add", _add_crew),
            ("Crew lost", "person_remove", _lose_crew),
        ):
            # A new key closes the popover once its news is in.
            key = f"{label} {standing.scenario.fingerprint} {len(standing.crews)}"
            with st.popover(label, icon=f":material/{icon}:", key=key):
                form(workspace, standing)
        st.button(
            "Start over",
            type="tertiary",
            help="Forget the progress and any loss of a crew. Added failures and crews stay.",
            on_click=workspace.edit,
            args=(lambda s: Edit(s.replace(dispatch=None), ("The progress is forgotten.",)),),
        )


def _aftershock(workspace: Workspace, standing: Standing) -> None:
    network, state = standing.scenario.network, st.session_state
    by_circle = st.radio("It cut", ["These links", "All in a circle"], horizontal=True)
    in_circle = by_circle != "These links"
    if in_circle:
        _node_choice("Centre", standing.scenario, "shock centre")
        st.number_input("Radius (km)", min_value=0.1, value=50.0, step=10.0, key="shock km")
    else:
        labels = {link.id: f"{network.link_label(link)} ({link.id})" for link in network.links}
        st.multiselect("Links", labels, format_func=labels.__getitem__, key="shock links")
    st.number_input("Hours for each repair", min_value=0.0, value=6.0, step=1.0, key="shock hours")

    def strike(scenario: Scenario) -> Edit:
        if not in_circle:
            return replanning.aftershock(scenario, state["shock links"], state["shock hours"])
        x, y = scenario.position(state["shock centre"])
        circle = CircleZone(id="aftershock", x=x, y=y, radius_km=state["shock km"])
        return replanning.aftershock_in(scenario, circle, state["shock hours"])

    st.button("Add the failures", type="primary", on_click=workspace.edit, args=(strike,))


def _add_crew(workspace: Workspace, standing: Standing) -> None:
    state = st.session_state
    _node_choice("Starts from", standing.scenario, "joins at")
    st.selectbox("Transport, skills and shifts like", standing.scenario.crew, key="joins like")
    st.button(
        "Add the crew",
        type="primary",
        on_click=workspace.edit,
        args=(lambda s: replanning.gain_crew(s, state["joins at"], state["joins like"]),),
    )


def _lose_crew(workspace: Workspace, standing: Standing) -> None:
    for event in standing.dispatch.lost:
        say(f"{event.id} was lost at hour {event.hour:g}.", "small")
    st.selectbox("Crew", standing.crews, key="lost crew")
    st.button(
        "Release its jobs",
        type="primary",
        disabled=not standing.crews,
        on_click=workspace.edit,
        args=(lambda s: replanning.lose_crew(s, st.session_state["lost crew"]),),
    )


def _node_choice(label: str, scenario: Scenario, key: str) -> None:
    labels = {node.id: node.label for node in scenario.network.nodes}
    st.selectbox(label, labels, format_func=labels.__getitem__, key=key)

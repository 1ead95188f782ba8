"""New failures: marked on the map of how things stand, or from a file."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from trpcore.damage.state import DispatchState
from trpcore.edit import Edit
from trpcore.edit.areas import cuts_in
from trpcore.edit.news import cut_links, cut_links_in
from trpcore.figures.maps.progress import progress_scene
from trpcore.formats import File, read
from trpcore.model import CircleZone, Scenario, TrpError
from trpcore.model.words import count
from trpcore.studies.risk.draw import usual_radius_km
from trpcore.ui.choices import link_names, node_names
from trpcore.ui.dialogs import close_dialog, open_dialog
from trpcore.ui.editor import marking_map
from trpcore.ui.maps import show_map
from trpcore.ui.panels.corrections import Corrections
from trpcore.ui.text import note, say
from trpcore.ui.widgets import controlled, is_dark
from trpcore.ui.workspace import Workspace

_WAYS = ("These links", "All in a circle", "From a file")
_DRAWN = ""  # No node has an empty id.


@dataclass
class _Draft:
    """What is marked so far. The map and the fields beside it both show and change it."""

    links: list[str] = field(default_factory=list)
    circle: CircleZone | None = None

    def set_links(self, links: list[str]) -> None:
        self.links = links

    def toggle(self, link: str) -> None:
        others = [each for each in self.links if each != link]
        self.links = others if link in self.links else [*others, link]

    def set_circle(self, circle: CircleZone) -> None:
        self.circle = circle


def new_failures_button(workspace: Workspace) -> None:
    def start() -> None:
        open_dialog("What has failed?", partial(_dialog, workspace, _Draft()), "large")

    st.button("New failures", icon=":material/crisis_alert:", on_click=start)


def _dialog(workspace: Workspace, draft: _Draft) -> None:
    if workspace.scenario.dispatch is None:  # Undo, or another tab, has ended the repairs.
        close_dialog()
    how = st.radio("Given as", _WAYS, horizontal=True, label_visibility="collapsed")
    if how == _WAYS[2]:
        _from_file(workspace)
    else:
        _on_the_map(workspace, draft, in_circle=how == _WAYS[1])


def _add_button(
    workspace: Workspace, add: Callable[[Scenario], Edit], *, ready: bool = True
) -> None:
    if st.button("Add the failures", type="primary", disabled=not ready):
        workspace.edit(add)
        close_dialog()


def _from_file(workspace: Workspace) -> None:
    files = st.file_uploader("A ticket table, or a hazard map", accept_multiple_files=True)
    if not files:
        say("They count from the present hour. A ticket with a known id updates that job.", "small")
        return
    given, key = (
        [File(each.name, each.getvalue()) for each in files],
        f"corrections {files[0].file_id}",
    )
    if key not in st.session_state:
        st.session_state[key] = Corrections(given, "hazard", workspace.repository)
    corrections: Corrections = st.session_state[key]
    guesses = corrections.guesses()
    picture, side = st.columns([3, 2])
    failed = True
    try:
        reading = read(given, guesses, "hazard")
        edit = reading.as_new_failures(workspace.scenario)
    except TrpError as error:
        if corrections.drop_stale(guesses):
            st.rerun()
        with picture:
            note(str(error), "error")
    else:
        failed = False
        with picture:
            scene = progress_scene(DispatchState.of(edit.scenario), dark=is_dark())
            show_map(scene, "The new failures among the others", key="new failures", height_px=340)
        with side:
            say(" ".join(edit.notes))

            def add(scenario: Scenario) -> Edit:
                corrections.remember()
                return reading.as_new_failures(scenario)

            _add_button(workspace, add)
            if reading.warnings:
                note("\n".join(f"• {warning}" for warning in reading.warnings), "warning")
    with picture:
        corrections.show_rows(guesses)
    with side:
        corrections.show_fields(guesses, expanded=failed or bool(corrections.values))


def _on_the_map(workspace: Workspace, draft: _Draft, *, in_circle: bool) -> None:
    scenario = workspace.scenario
    picture, side = st.columns([5, 2])
    with side:
        links = _circle_fields(scenario, draft) if in_circle else _link_field(scenario, draft)
        hours = st.number_input("Hours for each repair", 0.0, value=6.0, step=1.0, format="%g")
        circle = draft.circle if in_circle else None

        def strike(scenario: Scenario) -> Edit:
            if circle:
                return cut_links_in(scenario, circle, hours)
            return cut_links(scenario, links, hours)

        say(f"{count(len(links), 'link')} marked.")
        _add_button(workspace, strike, ready=bool(links))
    with picture:
        marking_map(
            workspace,
            "mark_circle" if in_circle else "mark_links",
            repaired=DispatchState.of(scenario).done,
            links=links,
            circle=circle,
            on_link=draft.toggle,
            on_circle=draft.set_circle,
        )


def _link_field(scenario: Scenario, draft: _Draft) -> list[str]:
    names = link_names(scenario.network)
    links = [link for link in draft.links if link in names]
    wiring = controlled("shock links", links, draft.set_links, names)
    st.multiselect("Links", format_func=names.__getitem__, select_all=False, **wiring)
    return links


def _circle_fields(scenario: Scenario, draft: _Draft) -> list[str]:
    """The links that the circle meets."""
    circle, network = draft.circle, scenario.network
    radius_km = float(circle.radius_km) if circle else max(0.01, usual_radius_km(network) / 8)

    def centre_on(node: str) -> None:
        if node != _DRAWN:
            x, y = scenario.position(node)
            draft.circle = CircleZone(id="new", x=x, y=y, radius_km=radius_km)

    def resize(km: float) -> None:
        draft.circle = circle and circle.replace(radius_km=km)

    names = {_DRAWN: "As drawn on the map", **node_names(network)}
    there = (node.id for node in network.nodes if circle and node.xy == (circle.x, circle.y))
    wiring = controlled("shock centre", next(there, _DRAWN), centre_on, names)
    st.selectbox("Centre", format_func=names.__getitem__, **wiring)
    wiring = controlled("shock km", radius_km, resize)
    st.number_input("Radius (km)", 0.01, step=10.0, format="%g", disabled=not circle, **wiring)
    return list(cuts_in(circle, network)) if circle else []

"""New failures: marked on the map of how things stand, or from a file."""

from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from trpcore.damage.state import DispatchState
from trpcore.edit import Edit
from trpcore.edit.areas import cuts_in
from trpcore.edit.news import cut_links, cut_links_in, usual_skills
from trpcore.model import CircleZone, Scenario
from trpcore.model.words import count
from trpcore.studies.risk.draw import usual_radius_km
from trpcore.ui.choices import link_names, node_names
from trpcore.ui.dialogs import close_dialog, open_dialog
from trpcore.ui.editor import marking_map
from trpcore.ui.panels import upload
from trpcore.ui.text import say
from trpcore.ui.widgets import action_button, controlled
from trpcore.ui.workspace import Workspace

_WAYS = ("These links", "All in a circle", "From a file")
_DRAWN = ""  # No node has an empty id.


@dataclass
class _Draft:
    """What is marked so far. The map and the fields beside it both show and change it."""

    links: list[str] = field(default_factory=list)
    circle: CircleZone | None = None
    confirmed: bool = False
    """Whether "Add the failures" has been pressed, and that is still to act on."""
    added: bool = False

    def confirm(self) -> None:
        self.confirmed = True

    def set_links(self, links: list[str]) -> None:
        self.links = links

    def toggle(self, link: str) -> None:
        """Mark the link with this id, or unmark it if it is marked."""
        others = [each for each in self.links if each != link]
        self.links = others if link in self.links else [*others, link]

    def set_circle(self, circle: CircleZone) -> None:
        self.circle = circle


def new_failures_buttons(workspace: Workspace) -> None:
    """Show the buttons for failures that are marked by hand, and for a ticket table."""

    def start() -> None:
        open_dialog("What has failed?", partial(_dialog, workspace, _Draft()), "large")

    st.button("New failures", on_click=start)
    tickets = ("Take in a ticket export", partial(_from_file, workspace), "medium")
    st.button("Tickets", on_click=open_dialog, args=tickets)
    upload.show_preview(workspace, upload.NEW_FAILURES)


def _dialog(workspace: Workspace, draft: _Draft) -> None:
    """Show the contents of the dialog for new failures, which come from the map or a file."""
    if workspace.scenario.dispatch is None:  # Undo, or another tab, has ended the repairs.
        close_dialog()
    how = st.radio("Given as", _WAYS, horizontal=True, label_visibility="collapsed")
    if how == _WAYS[2]:
        _from_file(workspace)
    else:
        _on_the_map(workspace, draft, in_circle=how == _WAYS[1])


def _from_file(workspace: Workspace) -> None:
    """Show the field for a file of tickets, and close the dialog once one awaits its preview."""
    upload.file_field(workspace, upload.NEW_FAILURES)
    say("Tickets close, cancel, correct and add jobs. You see the changes first.", "small")
    if upload.has_preview(upload.NEW_FAILURES):
        close_dialog()


def _on_the_map(workspace: Workspace, draft: _Draft, *, in_circle: bool) -> None:
    """Show the map and the fields that mark failed links, and add them once confirmed."""
    scenario = workspace.scenario
    picture, side = st.columns([5, 2])
    with side:
        links = _circle_fields(scenario, draft) if in_circle else _link_field(scenario, draft)
        hours = st.number_input("Hours for each repair", 0.0, value=6.0, step=1.0, format="%g")
        circle = draft.circle if in_circle else None
        requires = None
        if usual := usual_skills(scenario):
            skills = dict.fromkeys([*usual, *(s for crew in scenario.crews for s in crew.skills)])
            requires = st.multiselect("Skills needed", skills, usual, select_all=False)

        def add_failures(scenario: Scenario) -> Edit:
            if circle:
                return cut_links_in(scenario, circle, hours, requires)
            return cut_links(scenario, links, hours, requires)

        say(f"{count(len(links), 'link')} marked.")
        # A press is acted on here, so that hours which were typed just before it count.
        with workspace.lock:
            confirmed = draft.confirmed
            draft.confirmed = False
            if confirmed and not draft.added:
                workspace.edit(add_failures)
                draft.added = True
        if draft.added:
            close_dialog()
        action_button("Add the failures", draft.confirm, type="primary", disabled=not links)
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
    """Show the list of marked links, and return them."""
    names = link_names(scenario.network)
    links = [link for link in draft.links if link in names]
    wiring = controlled("shock links", links, draft.set_links, names)
    st.multiselect("Links", format_func=names.__getitem__, select_all=False, **wiring)
    return links


def _circle_fields(scenario: Scenario, draft: _Draft) -> list[str]:
    """Show the fields for a circle's centre and radius, and return the links that it meets."""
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

"""Checks that a page has something to work on, and links to the page that can supply it."""

import streamlit as st

from trpcore.damage.subscribers import unserved_warning
from trpcore.model import Scenario
from trpcore.ui.menu import link_to
from trpcore.ui.text import note

_NO_NETWORK = ("The network has no links yet.", "network", "Load or draw a network")
_NO_FAILURES = (
    "Nothing is broken yet, so there is nothing to plan.",
    "disaster",
    "Mark a disaster",
)
_NO_CREWS = ("There is no crew yet, so there is nothing to plan.", "crews", "Add a crew")
_NO_VNS = (
    "There are no customer networks (VNs) or subscribers yet, so plans count only broken links.",
    "virtual_networks",
    "Add customers",
)


def need_network(scenario: Scenario) -> None:
    """Stop the page, with a link to Network, if the network has no links."""
    if not scenario.network.links:
        _note_with_link(*_NO_NETWORK)
        st.stop()


def need_repairs(scenario: Scenario) -> None:
    """Stop the page, with a link to what is missing, if there is nothing to plan."""
    if not can_plan(scenario):
        st.stop()


def can_plan(scenario: Scenario) -> bool:
    """Return whether the scenario has links, failures and crews, and show what is missing.

    A scenario without customers or gateways can be planned, but gets a note that says so.
    """
    for parts, way_forward in (
        (scenario.network.links, _NO_NETWORK),
        (scenario.failures, _NO_FAILURES),
        (scenario.crews, _NO_CREWS),
    ):
        if not parts:
            _note_with_link(*way_forward)
            return False
    with st.container():  # Always there, so that what follows keeps its place and its state.
        if warning := unserved_warning(scenario.network):
            _note_with_link(warning, "network", "Set gateways")
        elif not (scenario.virtual_networks or scenario.network.subscribers):
            _note_with_link(*_NO_VNS)
    return True


def _note_with_link(words: str, page: str, label: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        note(words)
        link_to(page, label)

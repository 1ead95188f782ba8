"""The network's subscribers and gateways."""

import streamlit as st

from trpcore.damage.subscribers import unserved_warning
from trpcore.edit import estimate_subscribers, set_gateways
from trpcore.edit.subscribers import USUAL_REACH_KM, USUAL_SHARE
from trpcore.model import Scenario
from trpcore.text.subscribers import subscribers_at
from trpcore.ui.choices import node_names
from trpcore.ui.text import note, say
from trpcore.ui.widgets import bound_list
from trpcore.ui.workspace import Workspace


def subscriber_settings(workspace: Workspace) -> None:
    """Show the choice of gateways, and the form that estimates subscribers from nearby towns."""
    network = workspace.scenario.network
    nodes = node_names(network)
    picks, estimate = st.columns(2, gap="large")
    with picks:
        st.multiselect(
            "Gateways",
            format_func=nodes.__getitem__,
            select_all=False,
            **bound_list("gateways", _gateways, set_gateways, nodes),
        )
        say(
            f"Counted: {subscribers_at(network, network.subscribers)}. They are served while any "
            "path of working links leads to a gateway. Click a node, or use the Nodes table, to "
            "set its subscribers."
        )
        if warning := unserved_warning(network):
            note(warning, "warning")
    with estimate, st.form("estimate", border=False):
        left, right = st.columns(2)
        percent = left.number_input(
            "Share of the people (%)", 0.1, 100.0, 100 * USUAL_SHARE, 5.0, "%g"
        )
        km = right.number_input("Towns within (km)", 1.0, 1000.0, USUAL_REACH_KM, 10.0, "%g")
        if st.form_submit_button("Estimate from nearby towns"):
            workspace.edit(lambda scenario: estimate_subscribers(scenario, percent / 100, km))
            st.rerun()
        say(
            "Each town of 5,000 people or more counts for its nearest node. Numbers that you gave "
            "stay. Populations: GeoNames, CC BY 4.0.",
            "small",
        )


def _gateways(scenario: Scenario) -> list[str]:
    """Return the ids of the nodes that are gateways."""
    return [node.id for node in scenario.network.nodes if node.gateway]

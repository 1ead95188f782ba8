"""The physical network."""

import streamlit as st

from trpcore.figures.maps import network_map
from trpcore.ui.frame import open_page
from trpcore.ui.panels import sources
from trpcore.ui.text import say
from trpcore.ui.widgets import chart, is_dark

workspace = open_page("Network", "Pick a backbone, or bring your own.", then="disaster")
scenario = workspace.scenario

picture, side = st.columns([5, 2])
with picture:
    chart(network_map(scenario, dark=is_dark()), "The network")
    if scenario.network.credit:
        say(scenario.network.credit, "small")
with side:
    sources.backbone_choice(workspace)
    sources.network_upload(workspace)

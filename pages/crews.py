"""Who repairs."""

import streamlit as st

from trpcore.figures.maps import network_map
from trpcore.ui.frame import open_page
from trpcore.ui.panels import crews
from trpcore.ui.widgets import chart, is_dark

workspace = open_page("Crews", "Say where the crew starts and how fast it goes.", then="compare")
scenario = workspace.scenario

picture, side = st.columns([5, 2])
with picture:
    chart(network_map(scenario, dark=is_dark()), "The depots")
with side:
    if scenario.crews:
        crews.crew_settings(scenario)

"""What breaks."""

import streamlit as st

from trpcore.figures.maps import network_map
from trpcore.ui.frame import open_page
from trpcore.ui.panels import disaster
from trpcore.ui.widgets import chart, is_dark

workspace = open_page("Disaster", "Mark a zone, or pick the cut links.", then="virtual_networks")
scenario = workspace.scenario

picture, side = st.columns([5, 2])
with picture:
    chart(network_map(scenario, dark=is_dark()), "The disaster")
with side:
    disaster.impact_counts(scenario)
    disaster.zone_form(workspace)
    with st.expander("Pick links"):
        disaster.link_choice(scenario)
    with st.expander("Repair times and nodes"):
        disaster.zone_rules(scenario)

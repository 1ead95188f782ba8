"""The customers."""

import streamlit as st

from trpcore.damage import impact
from trpcore.figures.maps import network_map
from trpcore.ui.frame import open_page
from trpcore.ui.panels import disaster, vns
from trpcore.ui.widgets import chart, is_dark

workspace = open_page(
    "Virtual networks", "Generate customers' networks (VNs), and see which are cut.", then="crews"
)
scenario = workspace.scenario
down = impact(scenario)

picture, side = st.columns([5, 2])
with side:
    disaster.impact_counts(scenario)
    vn = vns.vn_choice(scenario, down)
    vns.generator(workspace)
with picture:
    chart(network_map(scenario, vn=vn.id if vn else None, dark=is_dark()), "The chosen VN's paths")
    if vn:
        vns.mapping_table(scenario, vn, down)

"""The Crews page, which sets who repairs and how they travel."""

import streamlit as st

from trpcore.model import RoadTransport
from trpcore.ui import tables
from trpcore.ui.frame import open_page
from trpcore.ui.menu import link_to
from trpcore.ui.panels import crews, exports, guards, travel, upload

workspace = open_page("Crews", "Say who repairs, from where, and how fast.", then="compare")
scenario = workspace.scenario
guards.need_network(scenario)

picture, side = st.columns([5, 2])
with side:
    if crew := crews.crew_choice(workspace):
        crews.crew_settings(scenario, crew)
        crews.shift_settings(scenario, crew)
        crews.supply_settings(scenario, crew)
        travel.travel_settings(workspace, crew.mode)
with picture:
    if crew:
        crews.depot_map(workspace, crew)
    with st.container():
        crews.reach_warning(scenario)

st.header("All crews: late starts, skills and pinned jobs", anchor=False)
tables.crews_table(workspace)
with st.container(horizontal=True, vertical_alignment="bottom"):
    upload.file_drop(workspace, "crews")
    exports.export_menu(scenario, "crews", "closures")
if any(isinstance(m, RoadTransport) and m.closed_until() for m in scenario.transport.values()):
    st.header("Closed roads", anchor=False)
    tables.closures_table(workspace)
link_to("disaster", "The skills that a site needs, and when it opens, are in the table of failures")

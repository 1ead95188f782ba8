"""Who repairs."""

import streamlit as st

from trpcore.ui.frame import open_page
from trpcore.ui.panels import crews, guards, upload

workspace = open_page("Crews", "Say where the crew starts and how fast it goes.", then="compare")
scenario = workspace.scenario
guards.need_network(scenario)

picture, side = st.columns([5, 2])
if scenario.crews:
    with side:
        crew = crews.crew_choice(scenario)
        crews.crew_settings(scenario, crew)
    with picture:
        crews.depot_map(workspace, crew)
with side:
    upload.file_drop(workspace, "crews")
    upload.downloads(scenario, "crews")

"""The open scenario, solved; and the ways to another."""

import streamlit as st

from trpcore.ui.frame import open_page
from trpcore.ui.panels import gallery, guards, playback, results, saved, upload
from trpcore.ui.text import say
from trpcore.ui.widgets import charts_ahead

workspace = open_page("TRP Planner", "Which fibre cut should be repaired first?", then="network")
scenario = workspace.scenario

with charts_ahead():
    if guards.can_plan(scenario) and (comparison := results.current_plans(workspace)):
        results.show_headline(comparison)
        playback.show_replay(comparison, playback.main_plans(comparison))
        damage = "Damage adds up the hours for which customers are cut off and links are down."
        say(f"{scenario.description or ''} {damage}".strip(), "small")

st.header("Open another", anchor=False)
samples, yours, from_file = st.tabs(["Samples", "Your scenarios", "From a file"])
with samples:
    gallery.sample_gallery(workspace)
with yours:
    saved.saved_scenarios(workspace)
with from_file:
    upload.file_drop(workspace, "scenario")

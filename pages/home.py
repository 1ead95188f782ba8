"""The open scenario, solved; and the ways to another."""

import streamlit as st

from trpcore.ui.frame import link_to, open_page
from trpcore.ui.panels import gallery, playback, results, saved, upload
from trpcore.ui.text import note, say

workspace = open_page(
    "TRP Planner", "Which cut should be repaired first? Press Play.", then="network"
)
scenario = workspace.scenario

with st.container():
    if not (scenario.failures and scenario.crews):
        note("This scenario has nothing to plan yet. Go on with it, or open a sample below.")
        link_to("disaster" if scenario.network.links else "network", "Go on")
    elif comparison := results.current_plans(workspace):
        results.show_headline(comparison)
        plans = {"Nearest first": comparison.baseline, "Best order found": comparison.best}
        playback.show_replay(
            comparison.scenario, {title: plan for title, plan in plans.items() if plan}
        )
    if scenario.description:
        say(scenario.description, "small")

st.header("Open another", anchor=False)
samples, yours, from_file = st.tabs(["Samples", "Your scenarios", "From a file"])
with samples:
    gallery.sample_gallery(workspace)
with yours:
    saved.saved_scenarios(workspace)
with from_file:
    upload.file_drop(workspace, "scenario")

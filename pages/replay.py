"""Plans on one clock."""

import streamlit as st

from trpcore.ui.frame import open_page
from trpcore.ui.panels import guards, playback, results
from trpcore.ui.panels.presentation import presentation_settings
from trpcore.ui.panels.understanding import understand

workspace = open_page("Replay", "Press Play. Add a plan to see two on one clock.", then="what_if")
guards.need_repairs(workspace.scenario)

if comparison := results.current_plans(workspace):
    with st.container(horizontal=True, key="trp-plans"):
        plans = playback.plan_choice(comparison)
        presentation_settings(workspace.scenario)
    if plans:
        playback.show_replay(comparison, plans, above_px=160)
    understand(comparison)

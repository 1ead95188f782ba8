"""Solvers side by side."""

import streamlit as st

from trpcore.ui.frame import open_page
from trpcore.ui.panels import guards, results, scores, solvers
from trpcore.ui.panels.differences import show_differences
from trpcore.ui.panels.presentation import presentation_settings

workspace = open_page(
    "Compare", "Choose solvers to set beside the rules of thumb, and press Compare.", then="replay"
)
guards.need_repairs(workspace.scenario)

with st.container():
    solvers.solver_choice(workspace)
if comparison := results.current_plans(workspace):
    with st.container(gap="xsmall"):
        results.show_headline(comparison)
        scores.why_no_saving(comparison)
        scores.show_curves(comparison)
    results.show_trade_offs(comparison)
    scores.scores_table(comparison)
    with st.container(horizontal=True):
        scores.plan_adoption(workspace, comparison)
        presentation_settings(workspace.scenario)
    results.past_improvement(workspace.run)
    show_differences(comparison)

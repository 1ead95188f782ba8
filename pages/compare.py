"""Solvers side by side."""

from functools import partial

import streamlit as st

from trpcore.figures.curves import damage_curves
from trpcore.ui.frame import open_page
from trpcore.ui.panels import guards, results, solvers
from trpcore.ui.panels.presentation import presentation_settings
from trpcore.ui.panels.understanding import understand
from trpcore.ui.widgets import chart, is_dark

workspace = open_page(
    "Compare", "Choose solvers to set beside nearest first, and press Compare.", then="replay"
)
guards.need_repairs(workspace.scenario)
if workspace.comparison is None:
    results.quick_look(workspace)

with st.container():
    solvers.solver_choice(workspace)
if comparison := results.finished_comparison(workspace):
    with st.container(gap="xsmall"):
        results.show_headline(comparison)
        results.why_no_saving(comparison)
    curves = damage_curves(comparison.scenario, results.titled_plans(comparison), dark=is_dark())
    chart(curves, "How much is still down at each hour, for each solver")
    results.scores_table(comparison)
    presentation_settings(workspace.scenario)
    results.past_improvement(comparison)
    understand(comparison, "Repair order", partial(results.repair_orders, comparison))

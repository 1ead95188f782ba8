"""The tabs below the Compare page's panels, with all figures and the explanations."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.ui.page_tabs import Tab, show_tabs
from trpcore.ui.panels import results
from trpcore.ui.panels.compare import differences, scores, understanding
from trpcore.ui.panels.compare.running import SolverRuns
from trpcore.ui.panels.compare.settings import CompareSettings
from trpcore.ui.panels.compare.tradeoff import show_tradeoff
from trpcore.ui.workspace import Workspace


def show_details(workspace: Workspace, settings: CompareSettings, runs: SolverRuns) -> None:
    """Save the solvers' finished plans in the comparison, and show the "In detail" tabs for it.

    This also updates the current plan. The tabs appear once that is done.
    """
    stopped = runs.stopped
    finished = {name: plan for name, plan in runs.plans.items() if name not in stopped}
    workspace.comparisons.add_plans(finished, runs.curves, settings.seconds, settings.seed)
    results.update_plan(workspace)
    comparison = workspace.comparisons.finished
    if comparison:
        st.header("In detail", anchor=False)
        _tabs(workspace, comparison, settings.seconds)


@st.fragment
def _tabs(workspace: Workspace, comparison: Comparison, seconds: float) -> None:
    """Show the tabs as a fragment, so that switching is quick. An edit reruns the whole page.

    `seconds` is the time limit of each solve on the Trade-off tab.
    """
    if workspace.message or workspace.scenario is not comparison.asked:
        st.rerun()
    views: dict[str, tuple[str, Callable[[Comparison], None]]] = {
        "figures": ("All figures", partial(scores.show_scores, workspace)),
        "curves": ("Curves", partial(scores.show_curves, workspace)),
        "order": ("Repair order", differences.repair_orders),
        "two-plans": ("Two plans", differences.two_plans),
        "customers": ("When customers are back", understanding.customers_back),
        "repair": ("Why this repair?", understanding.why_this_repair),
        "trade-off": ("Trade-off", partial(show_tradeoff, seconds)),
    }
    with st.container(key="trp-details"):
        show_tabs(
            {name: Tab(title, partial(view, comparison)) for name, (title, view) in views.items()}
        )

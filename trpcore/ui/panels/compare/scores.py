"""The compared plans as curves and a table, and adopting one of them."""

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.figures.curves import curves_of
from trpcore.model.damage_figures import has_priorities
from trpcore.model.words import amount
from trpcore.text.plans import CURRENT_PLAN, forecasts_of, titled_plans
from trpcore.text.summary import rule_name
from trpcore.text.tables import UNPROVEN, compared_plans, comparison_rows, damage_in_words
from trpcore.ui.figures_table import figures_table
from trpcore.ui.panels import results
from trpcore.ui.panels.compare.explaining import say_shared_plans
from trpcore.ui.panels.presentation import presentation_settings
from trpcore.ui.text import say
from trpcore.ui.widgets import chart_by_width, is_dark
from trpcore.ui.workspace import Workspace


def show_scores(workspace: Workspace, comparison: Comparison) -> None:
    """Show what planning saves against the best rule of thumb, and every figure of every plan."""
    results.show_headline(comparison)
    _why_no_saving(comparison)
    results.show_trade_offs(comparison)
    _scores_table(comparison)
    with st.container(horizontal=True):
        _plan_adoption(workspace, comparison)
        presentation_settings(workspace.scenario)


def show_curves(workspace: Workspace, comparison: Comparison) -> None:
    """Show all the curves of each different plan, and how the plans improved while solving."""
    curves = curves_of(forecasts_of(comparison, titled_plans(comparison)), dark=is_dark())
    alt = "How much is still down at each hour, for each different plan"
    chart_by_width(curves.figure(), curves.stacked(), alt, "compared")
    say_shared_plans(comparison)
    results.past_improvement(workspace.comparisons.job)


def _scores_table(comparison: Comparison) -> None:
    """Show the table of each solver's damage and time, with notes on how to read it."""
    scenario, plans = comparison.asked, compared_plans(comparison).values()
    rows = comparison_rows(comparison)
    title = "Cost (weighted)" if has_priorities(scenario) else "Cost"
    for row, plan in zip(rows, plans, strict=True):
        money = scenario.presentation.money(comparison.forecast_of(plan).result.damage.dvn)
        if money and scenario.virtual_networks:
            row[title] = money
    figures_table(rows, "Each solver's damage and time", {"Solve (s)": ",.3f"})
    from_now = ", of the damage still to come" if comparison.plan.so_far else ""
    words = f"{damage_in_words(scenario)} Savings are against the best rule of thumb{from_now}."
    if comparison.baseline.solver == "greedy":
        words += f" Greedy is the rule {rule_name(comparison.baseline)}."
    say(words, "small")
    if any("unproven" in str(row["Proof"]) for row in rows):
        bound = comparison.forecast.result.lower_bound
        least = f"No plan can do less total damage than {amount(bound)}. " if bound else ""
        say(least + UNPROVEN, "small")


def _plan_adoption(workspace: Workspace, comparison: Comparison) -> None:
    """Show a menu from which any other compared plan can be made the current plan."""
    others = {
        label: plan
        for label, plan in compared_plans(comparison).items()
        if label != CURRENT_PLAN and plan.routes != comparison.plan.routes
    }
    with st.popover("Adopt another plan", icon=":material/task_alt:", disabled=not others):
        if label := st.selectbox("The plan of", others):
            results.adopt_button(
                workspace, others[label], "Make it the current plan", "adopt chosen"
            )


def _why_no_saving(comparison: Comparison) -> None:
    """Explain where rules of thumb lose, if one of them is optimal for this scenario."""
    plan = comparison.plan
    if plan.to_come.dvn and plan.status == "optimal" and not plan.saving(comparison.baseline):
        say(
            "Rules of thumb lose where a repair pays only together with others, which is likelier "
            "with more cuts, or with customers on longer paths.",
            "small",
        )

"""Solves for the current plan on a page, and shows its warnings and its headline."""

from functools import partial

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.analysis.record import adopt_plan, record_of
from trpcore.damage.state import state_of
from trpcore.figures.improvement import improvement_data, improvement_spec
from trpcore.model import Result
from trpcore.solvers import BASELINE, solver_label
from trpcore.text.plans import OUTDATED
from trpcore.text.summary import against_the_rule, cost_sentence, headline, offer_sentence
from trpcore.ui.background import show_ending, show_progress
from trpcore.ui.browser import add_to_message
from trpcore.ui.solving import ComparisonJob
from trpcore.ui.text import note, say
from trpcore.ui.widgets import command_button
from trpcore.ui.workspace import Workspace, if_unchanged

_QUICK_SECONDS = 2.0
_CHART_AFTER_SECONDS = 0.5
_RENEWED = "Plan updated."


def solve_if_needed(workspace: Workspace) -> Comparison | None:
    """Start a quick solve if the scenario has changed, and return the comparison of plans.

    While the solve runs, this shows its progress and returns None. Once it has ended, this calls
    `Workspace.settle`, which may save the plan in the scenario. It then shows any warnings, and
    offers a better plan for adoption if one was found.
    """
    if _needs_run(workspace):
        record = record_of(workspace.scenario)
        workspace.compare([BASELINE if record and record.solved else "auto"], _QUICK_SECONDS)
        if workspace.run:
            workspace.run.done.wait(0.5)
    if (run := workspace.run) is None:
        return None
    if not run.done.is_set():
        show_progress(
            "plans", run, lambda name: f"Solving: {solver_label(name)}", lambda: _live_chart(run)
        )
        return None
    before = workspace.comparison
    workspace.settle()
    comparison = workspace.comparison
    if _is_outdated(before) and not _is_outdated(comparison):
        add_to_message(workspace, _RENEWED)
    with st.container():
        _caveats(workspace, run, comparison)
        if comparison and comparison.better and workspace.standing != "view":
            offer_plan(workspace, comparison, comparison.better, "solved")
    return comparison


def offer_plan(workspace: Workspace, comparison: Comparison, better: Result, source: str) -> None:
    """Offer a plan that beats the current plan. `source` tells a page's offers apart."""
    with st.container(horizontal=True, vertical_alignment="center"):
        note(offer_sentence(comparison.forecast_of(better), comparison.forecast))
        adopt_button(workspace, better, "Adopt it", f"adopt {source}", primary=True)


def adopt_button(
    workspace: Workspace, plan: Result, label: str, key: str, *, primary: bool = False
) -> None:
    """Show a button that makes `plan` the current plan. A viewer does not get one."""
    if workspace.standing == "view":
        return
    adopt = if_unchanged(workspace.scenario, partial(adopt_plan, result=plan), "this plan")
    command_button(label, adopt, key, type="primary" if primary else "secondary")


def show_headline(comparison: Comparison) -> None:
    say(headline(comparison.forecast, comparison.baseline_forecast), "lead")


def show_trade_offs(comparison: Comparison) -> None:
    """Show who waits longer than under the best rule of thumb, and what the outage costs."""
    forecast, baseline = comparison.forecast, comparison.baseline_forecast
    lines = against_the_rule(forecast, baseline)
    if words := " ".join([*lines, cost_sentence(forecast, baseline)]).strip():
        say(words)


def past_improvement(run: ComparisonJob | None) -> None:
    """Show how the plans of a finished run improved over time, if it recorded that."""
    if run and any(run.curves.values()):
        with st.expander("How the plans improved while solving"):
            _improvement_chart(run)


def _needs_run(workspace: Workspace) -> bool:
    """Return whether the solvers have to run before the current plan can be shown."""
    run = workspace.run
    if run is None:
        return True
    # The rules of thumb alone were enough for a current plan that has since been undone.
    comparison = workspace.comparison
    if comparison is None or run.searches or "auto" in comparison.results:
        return False
    return not (comparison.record and comparison.record.solved)


def _is_outdated(comparison: Comparison | None) -> bool:
    """Return whether the comparison has a current plan that was made before the latest edit."""
    return bool(comparison and comparison.record and comparison.record.outdated)


def _caveats(workspace: Workspace, run: ComparisonJob, comparison: Comparison | None) -> None:
    """Show the warnings about a finished run, and "Solve again" if it was cancelled."""
    if _is_outdated(comparison):
        note(OUTDATED, "warning")
    if comparison:
        progress = state_of(comparison.asked).warnings()
        for warning in (*progress, comparison.rest.warning(), *comparison.left_out.values()):
            if warning:
                note(warning, "warning")
    show_ending(run)
    if run.cancel.is_set():
        settings = (run.solvers, run.time_limit, run.seed)
        st.button("Solve again", "compare again", on_click=workspace.compare, args=settings)


def _live_chart(run: ComparisonJob) -> None:
    """Show the chart of a running solve, unless it has been so short that it would flash."""
    ends = (curve[-1].elapsed_seconds for curve in run.curves.values() if curve)
    if sum(ends) > _CHART_AFTER_SECONDS:
        _improvement_chart(run)


def _improvement_chart(run: ComparisonJob) -> None:
    st.vega_lite_chart(
        improvement_data(run.curves),
        improvement_spec(list(run.curves)),
        width="stretch",
        alt="Each solver's best total damage and lower bound, second by second",
    )
    say(
        "Thick lines are the best plans so far. A thin one, from the solvers that give it, is a "
        "lower bound, which no plan can beat. "
        "The gap between them is what is unproven, not what is lost.",
        "small",
    )

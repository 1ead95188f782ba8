"""Solves for the current plan on a page, and shows its warnings and its headline."""

from collections.abc import Sequence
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

_QUICK_SECONDS = 2.0  # The time limit of a solve that starts by itself.
_WAIT_SECONDS = 0.5  # How long the page waits for a solve before it shows a progress bar.
_CHART_AFTER_SECONDS = 0.5
_RENEWED = "Plan updated."


def update_plan(workspace: Workspace) -> None:
    """Bring the current plan up to date with the scenario, and show how far that has come.

    While the solvers run, this shows their progress, and the page runs again when they end. The
    plans are then in `workspace.comparisons.finished`.
    """
    if _needs_solve(workspace):
        _start_quick_solve(workspace)
    job = workspace.comparisons.job
    if job is None:
        return
    if job.done.is_set():
        _save_plan(workspace)
        _show_warnings_and_offer(workspace, job)
    else:
        _show_solve_progress(job)


def offer_plan(workspace: Workspace, comparison: Comparison, better: Result, source: str) -> None:
    """Show how `better` beats the current plan, with a button that adopts it.

    `source` goes into the button's key, so it must differ for each offer on a page.
    """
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
    """Show how long customers wait, and what the plan saves against the best rule of thumb."""
    say(headline(comparison.forecast, comparison.baseline_forecast), "lead")


def show_trade_offs(comparison: Comparison) -> None:
    """Show who waits longer than under the best rule of thumb, and what the outage costs."""
    forecast, baseline = comparison.forecast, comparison.baseline_forecast
    lines = against_the_rule(forecast, baseline)
    if words := " ".join([*lines, cost_sentence(forecast, baseline)]).strip():
        say(words)


def past_improvement(job: ComparisonJob | None) -> None:
    """Show how the plans of a finished job improved over time, if it recorded that."""
    if job and any(job.curves.values()):
        with st.expander("How the plans improved while solving"):
            _improvement_chart(job)


def _needs_solve(workspace: Workspace) -> bool:
    """Return whether the solvers have to run before the current plan can be shown."""
    job = workspace.comparisons.job
    if job is None:
        return True
    # The rules of thumb alone were enough for a current plan that has since been undone.
    comparison = workspace.comparisons.finished
    if comparison is None or job.searches or "auto" in comparison.results:
        return False
    return not (comparison.record and comparison.record.solved)


def _start_quick_solve(workspace: Workspace) -> None:
    """Start Auto, or only the rules of thumb if the current plan was solved for these inputs.

    It waits a moment, so that a small scenario is shown without a progress bar.
    """
    record = record_of(workspace.scenario)
    solver = BASELINE if record and record.solved else "auto"
    _start_solvers(workspace, [solver], _QUICK_SECONDS)
    if job := workspace.comparisons.job:
        job.done.wait(_WAIT_SECONDS)


def _start_solvers(
    workspace: Workspace, solvers: Sequence[str], time_limit: float, seed: int = 0
) -> None:
    """Start comparing the solvers. If that is refused, put the reason in the tab's message."""
    with workspace.lock, workspace.refusal("Nothing was solved"):
        workspace.comparisons.start(solvers, time_limit, seed)


def _save_plan(workspace: Workspace) -> None:
    """Save the plan that the solvers have found, and say so if it replaces an outdated one."""
    was_outdated = _is_outdated(workspace.comparisons.finished)
    workspace.save_solved_plan()
    if was_outdated and not _is_outdated(workspace.comparisons.finished):
        add_to_message(workspace, _RENEWED)


def _show_solve_progress(job: ComparisonJob) -> None:
    show_progress(
        "plans", job, lambda name: f"Solving: {solver_label(name)}", lambda: _live_chart(job)
    )


def _show_warnings_and_offer(workspace: Workspace, job: ComparisonJob) -> None:
    """Show the warnings about a job that has ended, and offer any better plan that it found."""
    comparison = workspace.comparisons.finished
    with st.container():
        _show_warnings(workspace, job, comparison)
        if comparison and comparison.better and workspace.standing != "view":
            offer_plan(workspace, comparison, comparison.better, "solved")


def _is_outdated(comparison: Comparison | None) -> bool:
    """Return whether the comparison has a current plan that was made before the latest edit."""
    return bool(comparison and comparison.record and comparison.record.outdated)


def _show_warnings(workspace: Workspace, job: ComparisonJob, comparison: Comparison | None) -> None:
    """Show the warnings about a finished job, and "Solve again" if it was cancelled."""
    if _is_outdated(comparison):
        note(OUTDATED, "warning")
    if comparison:
        progress = state_of(comparison.asked).warnings()
        for warning in (*progress, comparison.rest.warning(), *comparison.left_out.values()):
            if warning:
                note(warning, "warning")
    show_ending(job)
    if job.cancel.is_set():
        solve_again = partial(_start_solvers, workspace, job.solvers, job.time_limit, job.seed)
        st.button("Solve again", "compare again", on_click=solve_again)


def _live_chart(job: ComparisonJob) -> None:
    """Show the chart of a running solve, unless it has been so short that it would flash."""
    ends = (curve[-1].elapsed_seconds for curve in job.curves.values() if curve)
    if sum(ends) > _CHART_AFTER_SECONDS:
        _improvement_chart(job)


def _improvement_chart(job: ComparisonJob) -> None:
    """Show the chart of each solver's best damage and lower bound over time."""
    st.vega_lite_chart(
        improvement_data(job.curves),
        improvement_spec(list(job.curves)),
        width="stretch",
        alt="Each solver's best total damage and lower bound, second by second",
    )
    say(
        "Thick lines are the best plans so far. A thin one, from the solvers that give it, is a "
        "lower bound, which no plan can beat. "
        "The gap between them is what is unproven, not what is lost.",
        "small",
    )

"""The Dispatch page, before a plan is followed and while it is."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from trpcore.analysis.arranging import take_order
from trpcore.analysis.dispatch import Proposal, advised_forecast
from trpcore.analysis.forecast import Forecast
from trpcore.edit.progress import follow
from trpcore.figures.board import board_data
from trpcore.figures.maps.progress import progress_scene
from trpcore.model.shift_times import summer_time_remark
from trpcore.model.words import count
from trpcore.text.board import report_line, standing_sentence
from trpcore.text.dispatch import cost_words, unordered_sentence
from trpcore.ui.browser import add_to_message
from trpcore.ui.maps import show_map
from trpcore.ui.page_tabs import Tab, show_tabs
from trpcore.ui.panels import results
from trpcore.ui.panels.dispatch import advice, jobs, news, sheets
from trpcore.ui.panels.dispatch.board import show_board
from trpcore.ui.panels.dispatch.schedule import gantt_chart
from trpcore.ui.panels.dispatch.trial import Trial, trial_of
from trpcore.ui.text import note, say
from trpcore.ui.widgets import action_button, command_button, is_dark
from trpcore.ui.workspace import Workspace, if_unchanged

_REPORTS_SHOWN = 12


def show_plan_to_follow(workspace: Workspace) -> None:
    """Show the current plan on the board, and the button that sends the crews out on it."""
    results.update_plan(workspace)
    comparison = workspace.comparisons.finished
    if comparison is None:
        return
    forecast, trial = comparison.forecast, trial_of(workspace)
    tried = _tried(workspace, trial)
    with st.container(horizontal=True, gap="xsmall"):
        start = partial(follow, plan=comparison.plan.routes)
        guarded = if_unchanged(workspace.scenario, start, "this plan")
        command_button("Follow this plan", guarded, type="primary", disabled=tried is not None)
        sheets.downloads(workspace.scenario)
    with _advice_bar():
        if tried:
            _trial_choices(workspace, trial, tried, forecast)
        else:
            say("Send the crews out on this plan, or drag a job to change it first.")
            _saved_order(workspace, trial)
    _board_and_map(workspace, trial, forecast, tried, None)
    show_tabs(_plan_tabs(forecast))


def show_repairs(workspace: Workspace) -> None:
    """Show the fields for news, how the repairs stand, the advice, the board and the map."""
    forecast, trial = Forecast.current(workspace.scenario), trial_of(workspace)
    tried = _tried(workspace, trial)
    proposal = None
    news.news_bar(workspace, forecast.state)
    with st.container(key="trp-standing"):
        say(f"{standing_sentence(forecast)} Revision {forecast.state.dispatch.revision}.", "title")
    with _advice_bar():
        if tried:
            _trial_choices(workspace, trial, tried, forecast)
        else:
            proposal = advice.show_advice(workspace, forecast)
            _saved_order(workspace, trial)
    _board_and_map(workspace, trial, forecast, tried, proposal)
    show_tabs(
        {
            **_plan_tabs(forecast),
            "sheets": Tab("Crew sheets", partial(sheets.crew_sheet, forecast)),
            "outlook": Tab("Outlook", partial(advice.show_outlook, forecast, proposal)),
        }
    )


def _tried(workspace: Workspace, trial: Trial) -> Forecast | None:
    """Return the plan with the changes that are being tried, or None if there are none.

    If a change no longer fits the scenario, this drops it and reruns the page with a message.
    """
    changed = trial.outcome(workspace.scenario)
    if trial.dropped:
        reasons = " ".join(trial.dropped)
        trial.dropped = []
        add_to_message(workspace, f"A change that you were trying no longer fits: {reasons}")
    return Forecast.current(changed) if trial.changes else None


def _advice_bar() -> DeltaGenerator:
    """Return a row whose height never changes, so that the board below it stays in place."""
    return st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key="trp-advice"
    )


def _trial_choices(workspace: Workspace, trial: Trial, tried: Forecast, current: Forecast) -> None:
    """Show what the changes being tried would cost, with buttons to confirm or drop them."""

    def confirm() -> None:
        if workspace.edit(trial.applied_to):
            trial.changes.clear()

    several = len(trial.changes) > 1
    what = f"{count(len(trial.changes), 'change')} give" if several else "change gives"
    say(f"Your {what} {cost_words(tried, current)}.")
    action_button("Back one", trial.take_back, type="tertiary", disabled=not several)
    action_button("Discard", trial.changes.clear)
    label = "Give these orders" if workspace.scenario.dispatch else "Change the plan"
    action_button(label, confirm, type="primary")


def _saved_order(workspace: Workspace, trial: Trial) -> None:
    """Offer the order that release 0.2 saved under "My order", until it has been tried."""
    if order := workspace.repository.order(workspace.key):

        def try_it() -> None:
            trial.changes.append(partial(take_order, order=order))
            workspace.repository.save_order(workspace.key, {})

        action_button("Try my saved order", try_it, type="tertiary")


def _board_and_map(
    workspace: Workspace,
    trial: Trial,
    forecast: Forecast,
    tried: Forecast | None,
    proposal: Proposal | None,
) -> None:
    """Show the board beside the map and the latest reports.

    The board compares the `tried` plan with the current one, or else the current with the advised.
    """
    if tried:
        data = board_data(tried, forecast, "before your change")
    elif proposal and proposal.differs:
        data = board_data(forecast, advised_forecast(proposal, forecast), "advised")
    else:
        data = board_data(forecast)
    left, right = st.container(key="trp-desk").columns([7, 3], gap="small")
    with left:
        show_board(workspace, trial, data)
    with right:
        scene = progress_scene(forecast.state, dark=is_dark())
        show_map(scene, "The crews, and what is left to do", key="progress", height_px=310)
        _latest(forecast, proposal.warnings() if proposal else ())


def _latest(forecast: Forecast, warnings: Sequence[str]) -> None:
    """Show `warnings` together with those about the repairs, and then the latest reports."""
    scenario, state = forecast.scenario, forecast.state
    to_check = [
        *state.questions.values(),
        *state.warnings(),
        *warnings,
        unordered_sentence(state, forecast.plan) if scenario.dispatch else "",
        summer_time_remark(scenario, forecast.plan.makespan_hours),
    ]
    height: int | Literal["content"] = 160 if scenario.dispatch else "content"
    with st.container(height=height, border=False, gap="xxsmall", key="trp-latest"):
        with st.container(gap="xxsmall"):
            for line in dict.fromkeys(filter(None, to_check)):
                note(line, "warning")
        if reports := state.dispatch.reports[-_REPORTS_SHOWN:]:
            say("\n".join(report_line(scenario, report) for report in reversed(reports)), "small")


def _plan_tabs(forecast: Forecast) -> dict[str, Tab]:
    """Return the job table's and the Gantt chart's tabs, for a plan that is followed or not."""
    return {
        "jobs": Tab("All jobs", partial(jobs.job_table, forecast)),
        "gantt": Tab("Gantt chart", partial(gantt_chart, forecast)),
    }

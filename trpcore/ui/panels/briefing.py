"""The briefing on the page, and its files."""

from functools import partial

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.whatif import Effort, Outcome
from trpcore.edit import Edit
from trpcore.model import Scenario
from trpcore.reports import FORMATS, Briefing
from trpcore.reports.compose import Studies, compose, has_a_decision, try_one_more_crew
from trpcore.reports.fonts import font_warning
from trpcore.reports.page import masthead_html, picture_address, section_html, style_sheet
from trpcore.studies.options import WhatIf
from trpcore.studies.ranges import Ranges, date_ranges
from trpcore.studies.since import record_briefing
from trpcore.ui.background import answers_for, answers_of, start_job
from trpcore.ui.downloads import download_button
from trpcore.ui.jobs import Job
from trpcore.ui.panels.briefing_settings import briefing_settings
from trpcore.ui.panels.presentation import presentation_settings
from trpcore.ui.panels.robustness import spread_settings
from trpcore.ui.panels.whatif.running import options_job, show_running, show_stopped
from trpcore.ui.text import file_name, note
from trpcore.ui.widgets import is_dark
from trpcore.ui.workspace import Workspace

Teams = tuple[Outcome, Outcome] | None

_DOWNLOADS = {"pptx": "PowerPoint", "pdf": "PDF", "html": "Web page", "xlsx": "Excel", "gif": "GIF"}
_RANGES_JOB = "briefing"
_CREW_JOB = "one more crew"
_DRAWN_KEY = "briefing drawn"
_LAST_SHOWN = "briefing shown last"


def show_briefing(workspace: Workspace, comparison: Comparison) -> None:
    """Show the briefing once the ranges of its restoration dates have been computed.

    The download buttons also wait for the study of the options, or of one more crew.

    Only the studies are kept between runs, so every name and date is the scenario's latest.
    """
    scenario, forecast = workspace.scenario, comparison.forecast
    with st.container(horizontal=True, vertical_alignment="center"):
        files = st.container(width="stretch")
        if workspace.standing != "view":
            _show_settings(workspace)
    with files:
        ranges = _ranges(forecast)
    if not ranges:
        show_until_updated(workspace)
        return
    with files:
        options = teams = None
        is_ready = True
        if has_a_decision(scenario) and scenario.variants:
            options, is_ready = _options(workspace)
        elif has_a_decision(scenario):
            teams, is_ready = _one_more_crew(workspace, forecast)
        briefing = compose(forecast, comparison.baseline_forecast, Studies(ranges, teams), options)
        if is_ready:
            downloads(workspace, briefing)
    parts = _contents(briefing)
    st.session_state[_LAST_SHOWN] = workspace.key, parts


def show_until_updated(workspace: Workspace) -> None:
    """Show a view-only visitor their last briefing again while the next is being computed.

    That keeps their scroll position. For other visitors this does nothing.
    """
    key, parts = st.session_state.get(_LAST_SHOWN, (None, []))
    if workspace.standing == "view" and key == workspace.key:
        st.html(f"<style>{style_sheet()}</style>")
        with st.container(gap="xsmall"):
            for part in parts:
                st.html(part)


def downloads(workspace: Workspace, briefing: Briefing) -> None:
    """Show the download buttons.

    A download is recorded in the scenario, so that the next briefing can say what has changed.
    """

    def recorded(scenario: Scenario) -> Edit:
        given = record_briefing(scenario, briefing.forecast, briefing.ranges)
        return Edit(given, ("The briefing is recorded, to compare the next one with.",))

    def record() -> None:
        workspace.edit(recorded)

    with st.container(horizontal=True, gap="xsmall"):
        for extension, label in _DOWNLOADS.items():
            chosen = FORMATS[extension]
            download_button(
                label,
                partial(chosen.write, briefing),
                file_name(briefing.title, extension),
                chosen.mime,
                key=f"briefing as {extension}",
                help=chosen.label if extension == "gif" else None,
                icon=":material/download:",
                type="primary" if extension == "pptx" else "secondary",
                on_click="ignore" if workspace.standing == "view" else record,
            )
    if warning := font_warning(briefing):
        note(warning, "warning")


def _show_settings(workspace: Workspace) -> None:
    """Show the row of settings for the briefing, its presentation and the delays."""
    with st.container(horizontal=True, width="content", gap="xsmall"):
        briefing_settings(workspace)
        presentation_settings(workspace.scenario)
        with st.popover("Delays", icon=":material/schedule:", key="delays of the briefing"):
            spread_settings(workspace, columns=1)


def _plan_inputs(forecast: Forecast) -> tuple[object, ...]:
    """Return the values that identify a plan, by which its background jobs are found again."""
    scenario = forecast.scenario
    return scenario.fingerprint, scenario.dispatch, forecast.plan.steps


def _ranges(forecast: Forecast) -> Ranges | None:
    """Return the ranges of the restoration dates, or None while they are being computed."""

    def task(job: Job[Ranges]) -> Ranges:
        return date_ranges(forecast, job.report, job.cancel)

    inputs = (*_plan_inputs(forecast), forecast.scenario.uncertainty)
    answers = answers_for(_RANGES_JOB, inputs, {_RANGES_JOB: task})
    return answers[_RANGES_JOB] if answers else None


def _options(workspace: Workspace) -> tuple[WhatIf | None, bool]:
    """Return the study of the options, or None, and whether the wait for it is over.

    This starts the study if need be, and shows its progress. A stopped study may be unfinished.
    """
    if not (job := options_job(workspace)):
        return None, True
    if not job.done.is_set():
        show_running(job, job.answer)
        return None, False
    if not (job.answer and job.answer.finished):
        show_stopped(workspace, job)
    return job.answer, True


def _one_more_crew(workspace: Workspace, forecast: Forecast) -> tuple[Teams, bool]:
    """Return the outcomes without and with one more crew, and whether the wait for them is over.

    This starts the job if need be, and shows its progress. None takes the place of the outcomes
    while it runs, if it is cancelled or fails, or if another crew would have no work.
    """

    def task(job: Job[Teams]) -> Teams:
        return try_one_more_crew(forecast, Effort(progress=job.report, cancel=job.cancel))

    inputs = (*_plan_inputs(forecast), forecast.plan.status)
    job = workspace.background.find(_CREW_JOB, inputs) or start_job(
        _CREW_JOB, inputs, {_CREW_JOB: task}
    )
    if answers := answers_of(_CREW_JOB, inputs, job):
        return answers[_CREW_JOB], True
    return None, job is None or job.done.is_set()


def _contents(briefing: Briefing) -> list[str]:
    """Show the briefing's sections one by one, and return their HTML.

    Pictures are slow to draw, so they are reused until their inputs change.
    """
    scenario, dark = briefing.asked, is_dark()
    clock_and_prices = scenario.presentation.unchecked(briefing=None)
    pictured = scenario.unchecked(briefed=(), presentation=clock_and_prices)
    inputs = (pictured, briefing.plan.steps, briefing.ranges.trials, dark)
    drawn_for, drawn = st.session_state.get(_DRAWN_KEY, (None, {}))
    if drawn_for != inputs:
        drawn = {}
        st.session_state[_DRAWN_KEY] = inputs, drawn
    st.html(f"<style>{style_sheet()}</style>")
    with st.container(gap="xsmall"):
        parts = [masthead_html(briefing)]
        st.html(parts[0])
        for section in briefing.sections:
            if section.key == "decision" or section.key not in drawn:  # It has a job of its own.
                drawn[section.key] = picture_address(section, dark=dark)
            parts.append(section_html(section, drawn[section.key]))
            st.html(parts[-1])
    return parts

"""The "Spare capacity" tab of the What-if page."""

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.rerouting import DEFAULT_SPARE_PERCENT, Restoration, overloaded, restore
from trpcore.analysis.rerouting.api import refusal
from trpcore.figures.maps.network import network_scene
from trpcore.figures.rerouting import restoration_curves
from trpcore.model import Scenario
from trpcore.model.words import count, listing
from trpcore.text.rerouting import detour_rows, score_rows, verdict
from trpcore.text.tables import Row, time_cell
from trpcore.ui.background import answers_of, find_job, start_job
from trpcore.ui.figures_table import figures_table
from trpcore.ui.jobs import Job
from trpcore.ui.maps import show_map
from trpcore.ui.text import note, say
from trpcore.ui.widgets import curves_chart, is_dark
from trpcore.ui.workspace import Workspace

_JOB = "spare capacity"


def spare_capacity(workspace: Workspace, comparison: Comparison) -> None:
    """Show what re-routing over spare capacity would save, once the button is pressed.

    The scenario is never changed.
    """
    if reason := refusal(comparison.asked):
        note(reason, "info")
        return
    scenario = comparison.scenario
    percent, seconds, pressed = _controls(scenario)
    inputs = (workspace.key, comparison.asked.fingerprint, comparison.plan.steps, percent)

    def task(job: Job[Restoration]) -> Restoration:
        return restore(
            scenario,
            spare_percent=percent,
            time_limit=seconds,
            plain=comparison.plan,
            asked=comparison.asked,
            progress=job.report,
            cancel=job.cancel,
        )

    if pressed:
        start_job(_JOB, inputs, {"re-routing": task})
    if links := overloaded(comparison.asked):
        note(
            f"Over capacity with nothing failed, so no new path uses them: {listing(links)}. "
            "Check that capacity and bandwidth are in the same unit.",
            "warning",
        )
    job = find_job(_JOB, inputs)
    if answers := answers_of(_JOB, inputs, job):
        _show_rerouting(comparison.forecast, answers["re-routing"])
    elif job is None:
        say(
            "Press Re-route to see what is saved by moving failed virtual links onto surviving "
            "links that have room, until their own paths are repaired."
        )


def _controls(scenario: Scenario) -> tuple[float, float, bool]:
    """Show the fields, and return the spare percentage, the seconds and the button's state."""
    links = scenario.network.links
    unstated = sum(link.capacity is None for link in links)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        percent = st.number_input(
            "Spare capacity (%)",
            min_value=0.0,
            max_value=10_000.0,
            value=DEFAULT_SPARE_PERCENT,
            step=10.0,
            format="%g",
            help="For links with no capacity: the room on top of what the link carries, as a share "
            "of that load, or of the mean load of the links in use if that is more. A virtual link "
            "with no bandwidth counts as 1.",
            disabled=not unstated,
            key="spare percent",
            persist_state="session",
            width=170,
        )
        seconds = st.number_input(
            "Time limit (s)", 1, 600, 30, 5, key="spare seconds", persist_state="session", width=150
        )
        pressed = st.button("Re-route", type="primary")
        if unstated:
            which = f"{unstated:,} of {count(len(links), 'link')}"
            say(f"The percentage is for links that state no capacity: {which}.", "small")
        else:
            say("Every link states its capacity, so the percentage is not used.", "small")
    return percent, seconds, pressed


def _show_rerouting(forecast: Forecast, found: Restoration) -> None:
    """Show what re-routing saves, with its curves, its new paths and its order of repairs."""
    scenario = forecast.scenario
    say(verdict(forecast, found), "lead")
    if found.cut_short:
        note(
            "The run ended before re-routing was tried after every repair. "
            "What you see is valid, and more time may save more.",
            "warning",
        )
    if not found.detours:
        return
    curves = restoration_curves(scenario, found, dark=is_dark())
    curves_chart(curves, "How much is still down, with re-routing and without", "re-routing")
    figures_table(score_rows(forecast, found), "Damage with re-routing and without")
    st.subheader("New paths", anchor=False)
    alt = "Each new path, and the hours for which it is needed"
    figures_table(detour_rows(scenario, found), alt, {"Bandwidth": ",.10g"})
    vn = st.selectbox(
        "Show on the map", list(dict.fromkeys(d.vn for d in found.detours)), width=260
    )
    links = dict.fromkeys(link for each in found.detours if each.vn == vn for link in each.path)
    scene = network_scene(scenario, vn=vn, detours=links, dark=is_dark())
    show_map(scene, "The chosen VN's old and new paths", key="detours")
    with st.expander("Repair order with re-routing"):
        rows: list[Row] = [
            {
                **time_cell(scenario, "Finish", step.finish_hours),
                "Crew": step.crew,
                "Failure": step.failure,
                "Site": scenario.site_label(scenario.failure[step.failure]),
            }
            for step in found.plan.steps
        ]
        figures_table(rows, "The repairs, in order of finishing")

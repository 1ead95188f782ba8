"""Many drawn disasters on the open scenario: how bad they get, and what to harden."""

from typing import Any

import streamlit as st

from trpcore.figures.maps.answers import hardening_scene, risk_scene
from trpcore.figures.risk import spread_figure
from trpcore.formats.bundle import bundle_dir
from trpcore.model import Scenario, TrpError
from trpcore.studies.risk import Disasters, RiskStudy, RiskSummary, summarise, usual_radius_km
from trpcore.text.risk import (
    figure_title,
    hardening_headline,
    leading_links,
    link_gain,
    links_table,
    spread_rows,
    who_tables,
)
from trpcore.ui.figures_table import figures_table
from trpcore.ui.maps import show_map
from trpcore.ui.panels.studying import study_runs
from trpcore.ui.text import note, say
from trpcore.ui.widgets import chart, is_dark
from trpcore.ui.workspace import Workspace

_IN_ZONES, _ANYWHERE = "In the scenario's zones", "Anywhere"
_QUICK_RUNS = 50
_INVITATION = "Press Run to simulate disasters on this network and plan the repairs of each."


def risk_study(workspace: Workspace) -> None:
    try:
        study, start = _settings(workspace.scenario, workspace.key)
    except TrpError as error:
        note(f"No disaster can be drawn: {error}")
        return
    usual = study.identity() == RiskStudy(workspace.scenario, 1).identity()
    quick_runs = min(_QUICK_RUNS, study.runs) if usual else 0
    summary = summarise(study, study_runs("risk", study, start, _INVITATION, quick_runs) or ())
    if summary is None:
        say(" ".join(study.disasters.assumptions()), "small")
        return
    if summary.links:
        _hardening(summary)
    say(summary.headline(), "lead")
    if warning := summary.warning():
        note(warning, "warning")
    if summary.harmless == len(summary.outcomes):
        say(summary.method(), "small")
        return
    _spreads(summary)
    say(summary.method(), "small")
    _map(summary)
    for title, rows, remark in (links_table(summary), *who_tables(summary)):
        st.subheader(title)
        figures_table(rows, title, {"Priority": ",g"})
        say(remark, "small")
    _open_a_run(summary, workspace)


def _settings(scenario: Scenario, key: str) -> tuple[RiskStudy, bool]:
    def kept(name: str) -> dict[str, Any]:
        return {"key": f"risk {name} {key}", "persist_state": "session"}

    usual, radius_km, chance = Disasters(scenario), None, None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        places = [_IN_ZONES, _ANYWHERE] if scenario.zones else [_ANYWHERE]
        where = st.selectbox("Where", places, width=230, **kept(f"where {len(places)}"))
        if where == _ANYWHERE:
            usual_km = usual_radius_km(scenario.network)
            radius_km = st.number_input(
                "Radius (km)", 1e-6, 1e9, usual_km, usual_km / 10, "%g", **kept("radius")
            )
            usual = Disasters(scenario, radius_km)
        if usual.uses_probability:
            percent = round(100 * usual.probability)
            chance = st.number_input("Chance of a cut (%)", 0, 100, percent, 5, **kept(where)) / 100
        runs = st.number_input("Disasters", 1, 100_000, 200, 100, **kept("runs"))
        seed = st.number_input("Seed", 0, value=0, **kept("seed"))
        start = st.button("Run", type="primary", key="risk run")
    return RiskStudy(scenario, runs, seed, radius_km=radius_km, probability=chance), start


def _hardening(summary: RiskSummary) -> None:
    say(hardening_headline(summary), "lead")
    picture, key = st.columns([5, 2])
    with picture:
        scene = hardening_scene(summary, dark=is_dark())
        show_map(scene, "The links to harden, numbered as in the list", key="harden", height_px=400)
    with key:
        for rank, link in enumerate(leading_links(summary), 1):
            with st.container(gap=None):
                say(f"{rank}. {link.label}", "title")
                say(link_gain(summary, link), "small")


def _spreads(summary: RiskSummary) -> None:
    for column, figure in zip(st.columns(2), ("damage", "restoration_hours"), strict=True):
        title = figure_title(figure)
        with column:
            chart(spread_figure(summary, figure, title, dark=is_dark()), f"{title}: the spread")
    figures_table(spread_rows(summary), "Means and percentiles")


def _map(summary: RiskSummary) -> None:
    where = st.expander("Where a disaster hurts most", key="risk where", on_change="rerun")
    if where.open:
        with where:
            show_map(risk_scene(summary, dark=is_dark()), "Damage by place", key="risk")
            say(
                "A link is graded by the mean weighted damage of the disasters that cut it.",
                "small",
            )


def _open_a_run(summary: RiskSummary, workspace: Workspace) -> None:
    study, worst = summary.study, summary.worst()
    st.subheader("Look at one disaster")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.number_input("Run number", 0, study.runs - 1, worst[0].run, width=160)
        if st.button("Open as a scenario"):
            try:
                workspace.open(study.scenario_of(number))
            except TrpError as error:
                workspace.message = (f"The run was not opened: {error}", "error")
                st.rerun()
            st.switch_page(bundle_dir() / "pages" / "compare.py")
    runs = ", ".join(str(outcome.run) for outcome in worst)
    say(f"The worst runs are {runs}. To come back, open this scenario on Home.", "small")

"""Many drawn disasters on the open scenario: how bad they get, and what to harden."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from trpcore.figures.risk import risk_deck, spread_figure
from trpcore.model import Scenario, TrpError
from trpcore.model.words import amount
from trpcore.studies.risk import Disasters, RiskStudy, RiskSummary, summarise, usual_radius_km
from trpcore.studies.risk.summary import HARDENING
from trpcore.ui.panels.studying import study_runs
from trpcore.ui.text import note, say
from trpcore.ui.widgets import chart, is_dark
from trpcore.ui.workspace import Workspace

_IN_ZONES, _ANYWHERE = "In the scenario's zones", "Anywhere"


def risk_study(workspace: Workspace) -> None:
    try:
        study, start = _settings(workspace.scenario, workspace.key)
    except TrpError as error:
        note(f"No disaster can be drawn: {error}")
        return
    summary = summarise(study, study_runs("risk", study, start) or ())
    if summary is None:
        say("Press Run to draw disasters on this network and plan the repairs of each.", "lead")
        say(" ".join(study.disasters.assumptions()), "small")
        return
    say(summary.headline(), "lead")
    if warning := summary.warning():
        note(warning, "warning")
    _spreads(summary)
    say(summary.method(), "small")
    _map(summary)
    left, right = st.columns(2)
    with left:
        _links(summary)
    with right:
        _vns(summary)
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


def _spreads(summary: RiskSummary) -> None:
    titles = {"damage": "Damage (weighted sum)", "restoration_hours": "Last repair ends (h)"}
    for column, (figure, title) in zip(st.columns(2), titles.items(), strict=True):
        with column:
            chart(spread_figure(summary, figure, title, dark=is_dark()), f"{title}: the spread")
    rows = [
        {
            "Figure": title,
            "Mean": amount(spread.mean),
            "95% interval of the mean": spread.interval_text,
            "90th percentile": amount(spread.p90),
            "99th percentile": amount(spread.p99),
        }
        for title, spread in summary.spreads().items()
    ]
    st.dataframe(rows, hide_index=True)


def _map(summary: RiskSummary) -> None:
    st.subheader("Where a disaster hurts most")
    st.pydeck_chart(risk_deck(summary, dark=is_dark()), height=460, alt="Damage by place")
    dots = " A dot is the centre of a disaster." if summary.study.disasters.radius_km else ""
    st.caption(
        "The mean damage of the disasters that cut a link, from the least (thin, yellow) to the "
        f"most (thick, purple). A grey link was never cut.{dots}"
    )


def _links(summary: RiskSummary) -> None:
    st.subheader("Which links should we harden?")
    rows = [(link.label, link.mean_damage_avoided, 100 * link.chance_cut) for link in summary.links]
    _table(["Link", "Mean damage avoided", "Cut in (%)"], rows, "No link was cut.")
    st.caption(HARDENING)


def _vns(summary: RiskSummary) -> None:
    st.subheader("Customer networks most at risk")
    titles = ["VN", "Priority", "Cut off in (%)", "Mean time cut off (h)", "Never back (runs)"]
    rows = [
        (vn.vn, vn.priority, 100 * vn.chance_cut_off, vn.mean_hours_cut_off, vn.runs_never_back)
        for vn in summary.vns
    ]
    _table(titles if summary.warning() else titles[:-1], rows, "None was cut off.")


def _table(titles: list[str], rows: Sequence[tuple[object, ...]], if_empty: str) -> None:
    if not rows:
        say(if_empty)
        return
    number = st.column_config.NumberColumn(format="%,.1f")
    st.dataframe(
        [dict(zip(titles, row, strict=False)) for row in rows],
        hide_index=True,
        column_config=dict.fromkeys(titles[1:4], number),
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
    say(f"The most damage was done in runs {', '.join(str(o.run) for o in worst)}.", "small")

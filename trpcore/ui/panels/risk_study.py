"""The drawn disasters with no option bought: how bad they get, and what to harden."""

from typing import Any

import streamlit as st

from trpcore.analysis.whatif import add_option
from trpcore.analysis.whatif.costs import estimated_cost
from trpcore.analysis.whatif.picks import name_for
from trpcore.edit import Edit
from trpcore.figures.maps.answers import hardening_scene, risk_scene
from trpcore.figures.risk import spread_figure
from trpcore.formats.bundle import bundle_dir
from trpcore.model import Scenario, TrpError
from trpcore.model.variants import HardenedLink, Variant
from trpcore.studies.risk import RiskStudy, RiskSummary, summarise
from trpcore.studies.risk.summary import LinkRisk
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
from trpcore.ui.page_tabs import tab_button
from trpcore.ui.panels.studying import study_runs
from trpcore.ui.panels.whatif.question import Question, drawing_fields
from trpcore.ui.panels.whatif.running import pause_options
from trpcore.ui.text import note, say
from trpcore.ui.widgets import chart, command_button, is_dark
from trpcore.ui.workspace import Workspace

_QUICK_RUNS = 50
_INVITATION = "Press Run to simulate disasters on this network and plan the repairs of each."


def risk_study(workspace: Workspace) -> None:
    """Show the controls that draw many disasters, and a summary of the runs so far."""
    pause_options(workspace)
    try:
        study = Question.of(workspace).risk_study(workspace.scenario)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            drawing_fields(workspace)
            start = st.button("Run", type="primary", key="risk run")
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
        _hardening(workspace, summary)
    say(summary.headline(), "lead")
    if warning := summary.warning():
        note(warning, "warning")
    if summary.harmless == len(summary.outcomes):
        say(summary.method(), "small")
        return
    _spreads(summary)
    say(summary.method(), "small")
    _risk_map_expander(summary)
    for title, rows, remark in (links_table(summary), *who_tables(summary)):
        st.subheader(title)
        figures_table(rows, title, {"Priority": ",g"})
        say(remark, "small")
    _open_a_run(summary, workspace)


def _hardening(workspace: Workspace, summary: RiskSummary) -> None:
    """Show the links that are most worth hardening, on a map and in a list."""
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
                _add_button(workspace.scenario, link)


def _add_button(scenario: Scenario, link: LinkRisk) -> None:
    """Show a button that adds hardening this link as an option, or leads to that option."""
    change = HardenedLink(kind="hardened_link", link=link.link)
    if any(option.changes == (change,) for option in scenario.variants):
        tab_button("See it among the options", "variants", key=f"see {link.link}", type="tertiary")
        return

    def add(latest: Scenario) -> Edit:
        name, cost = name_for(latest, change), estimated_cost(latest, change)
        added, notes = add_option(latest, Variant(name=name, cost=cost, changes=(change,)))
        if latest.presentation.prices.is_placeholder("burying_km"):
            notes += ("Its cost is a placeholder.",)
        return Edit(added, notes)

    look: dict[str, Any] = {"type": "tertiary", "icon": ":material/add:"}
    command_button("Add as an option", add, f"harden {link.link}", **look)


def _spreads(summary: RiskSummary) -> None:
    """Show the distributions of damage and of restoration time."""
    for column, figure in zip(st.columns(2), ("damage", "restoration_hours"), strict=True):
        title = figure_title(figure)
        with column:
            chart(spread_figure(summary, figure, title, dark=is_dark()), f"{title}: the spread")
    figures_table(spread_rows(summary), "Means and percentiles")


def _risk_map_expander(summary: RiskSummary) -> None:
    """Show an expander with a map of the links, graded by the mean damage when they are cut."""
    where = st.expander("Where a disaster hurts most", key="risk where", on_change="rerun")
    if where.open:
        with where:
            show_map(risk_scene(summary, dark=is_dark()), "Damage by place", key="risk")
            say(
                "A link is graded by the mean weighted damage of the disasters that cut it.",
                "small",
            )


def _open_a_run(summary: RiskSummary, workspace: Workspace) -> None:
    """Show the field and the button that open one drawn disaster as a scenario of its own."""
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

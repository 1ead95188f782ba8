"""The paper's experiments: its findings with our verdicts, and its figures a group at a time."""

from functools import partial

import pandas as pd
import streamlit as st

from trpcore.figures.paper import (
    against_failures,
    against_vns,
    beyond_the_paper,
    damage_against_time,
)
from trpcore.reports.paper import write_paper_page
from trpcore.studies import paper
from trpcore.teaching.paper_network import PAPER_DISASTERS
from trpcore.ui.downloads import download_button
from trpcore.ui.panels.studying import study_runs
from trpcore.ui.text import say
from trpcore.ui.widgets import chart, chart_by_width, is_dark

_FINDINGS = "Findings"
_BEYOND = "Larger sizes and solve time"
_SWEEPS = {"More VNs (Figs. 5–10)": against_vns, "More cuts (Figs. 11–14)": against_failures}
_QUICK_REPEATS = 3  # The fewest that give a verdict.
_MARKS = {"holds": "✓", "does not hold": "✗", "too close to call": "≈"}


def paper_study() -> None:
    """Show the controls that run the paper's experiments, and the results so far."""
    bar = st.container(horizontal=True, vertical_alignment="bottom")
    repeats = bar.number_input(
        "Repeats", 1, 1000, paper.REPEATS, key="paper repeats", width=130, persist_state="session"
    )
    seed = bar.number_input("Seed", 0, key="paper seed", width=130, persist_state="session")
    study = paper.PaperStudy(repeats, seed)
    start = bar.button("Run the experiments", type="primary")
    quick = _QUICK_REPEATS * len(study.cases) if study == paper.PaperStudy() else 0
    invitation = (
        "Repeat the experiments of Ma et al. (2015) with five solvers, and see which of their "
        f"findings hold. The {study.runs:,} runs show up here as they arrive."
    )
    log = study_runs("paper", study, start, invitation, quick)
    if log is None:
        say(paper.CAVEAT, "small")
        return
    table = paper.runs_table(study, log)
    downloads = (
        ("Figures (HTML)", lambda: write_paper_page(log, table), "paper-figures.html", "text/html"),
        ("Every run (CSV)", lambda: paper.runs_csv(study, log), "paper-runs.csv", "text/csv"),
    )
    for label, data, name, mime in downloads:
        with bar:
            download_button(label, data, name, mime)
    _results(table)
    say(f"{paper.CAVEAT} {paper.METHOD}", "small")


def _results(table: pd.DataFrame) -> None:
    """Show the chosen view of the runs in `table`: the findings, or a group of figures."""
    bar = st.container(horizontal=True, vertical_alignment="center")
    views = [_FINDINGS, *_SWEEPS, _BEYOND]
    view = bar.radio("Show", views, horizontal=True, label_visibility="collapsed", key="paper view")
    if view == _FINDINGS:
        _findings(table)
    elif view == _BEYOND:
        alt = "Damage above the optimum, and solve time, against the number of failed links"
        draw = partial(beyond_the_paper, table, is_dark())
        chart_by_width(draw(), draw(narrow=True), alt, "paper")
    else:
        disaster = bar.selectbox(
            "Disaster",
            list(PAPER_DISASTERS),
            format_func="Disaster {}".format,
            label_visibility="collapsed",
            key="paper disaster",
            width=140,
        )
        alt = f"{view}: each solver's damage in disaster {disaster}"
        draw = partial(_SWEEPS[view], table, disaster, is_dark())
        chart_by_width(draw(), draw(narrow=True), alt, "paper")


def _findings(table: pd.DataFrame) -> None:
    """Show damage against solve time, and each of the paper's findings with our verdict."""
    say(paper.tradeoff_sentence(table), "lead")
    chart(damage_against_time(table, is_dark()), "Damage against solve time", "paper figure")
    found = [*paper.tradeoff_findings(table), *paper.findings(table)]
    say(paper.headline(found), "title")
    rows = [(f.claim, f"{_MARKS[f.verdict]}\u00a0{f.verdict}", f.evidence) for f in found]
    st.table(pd.DataFrame(rows, columns=["Finding", "Verdict", "Evidence"]).set_index("Finding"))

"""Damage against finish time, and the best order under other weights."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.analysis.tradeoff import best_orders, weightings
from trpcore.figures.tradeoff import tradeoff
from trpcore.model import Result, Scenario
from trpcore.model.damage_figures import weighted_figures
from trpcore.model.words import count, listing
from trpcore.solvers import solve
from trpcore.text.plans import proof_label, titled_plans
from trpcore.text.tables import damage_cells
from trpcore.ui.background import answers_of, find_job, start_job
from trpcore.ui.figures_table import figures_table
from trpcore.ui.jobs import Job
from trpcore.ui.panels.compare.explaining import say_shared_plans
from trpcore.ui.text import say
from trpcore.ui.widgets import chart, is_dark

_JOB = "weightings"


def show_tradeoff(seconds: float, comparison: Comparison) -> None:
    """Plot each plan's damage against its finish time, and offer to try other weights.

    `seconds` is the time limit of each solve under other weights.
    """
    scenario, plans = comparison.scenario, titled_plans(comparison)
    inputs = comparison.asked.fingerprint
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Try other weights", icon=":material/balance:"):
            cases = weightings(scenario).items()
            start_job(_JOB, inputs, {name: partial(_solve, case, seconds) for name, case in cases})
        say(f"Solves again with other weights, for up to {seconds:g} s each.", "small")
    solved = answers_of(_JOB, inputs, find_job(_JOB, inputs))
    orders = best_orders(scenario, solved, plans.values()) if solved else {}
    say("Lower means less damage, and further left an earlier finish.")
    figure = tradeoff(scenario, plans, orders, dark=is_dark())
    chart(figure, "Each plan's total damage against its finish time")
    say_shared_plans(comparison)
    if orders:
        _orders_table(scenario, orders)


def _solve(case: Scenario, seconds: float, job: Job[Result]) -> Result:
    """Solve the case within `seconds`, reporting progress to `job`, which can cancel it."""
    return solve(
        case,
        time_limit=seconds,
        progress=lambda now: job.report(now.fraction),
        cancel=job.cancel,
        tighten=False,
    )


def _orders_table(scenario: Scenario, orders: Mapping[str, Result]) -> None:
    """Show each weighting's best order in a table, where equal orders share a letter."""
    distinct = list(dict.fromkeys(tuple(each.routes.items()) for each in orders.values()))
    say(f"{count(len(orders), 'weighting')} gave {count(len(distinct), 'order')}.", "lead")
    symbols = " : ".join(figure.symbol for figure, _ in weighted_figures(scenario))
    rows = [
        {
            f"Weights ({symbols})": name,
            "Order": chr(ord("A") + distinct.index(tuple(result.routes.items()))),
            **damage_cells(scenario, result),
            "Proof": proof_label(result),
            "Repairs, as they finish": listing((step.failure for step in result.steps), 12),
        }
        for name, result in orders.items()
    ]
    figures_table(rows, "Each weighting's best order")

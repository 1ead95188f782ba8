"""Where the plans differ: in their orders, and for their customers."""

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.model import Result, Scenario
from trpcore.text.explanations import difference_sentences
from trpcore.text.places import job_label
from trpcore.text.plans import forecasts_of, titled_plans
from trpcore.ui.figures_table import figures_table
from trpcore.ui.panels.compare.explaining import plan_choice, say_all, say_shared_plans
from trpcore.ui.text import say

_ORDERS_PX = 960  # What a projector has room for. On a wider screen the columns grow.
_LETTER_PX = 6.2
_WRAPPING_ROW_PX = 64  # The grid wraps text only in rows higher than 4 rem.


def repair_orders(comparison: Comparison) -> None:
    """Show a table with a column for each plan, and its repairs in order of finishing."""
    scenario = comparison.scenario
    orders = {
        title: _order_cells(scenario, plan) for title, plan in titled_plans(comparison).items()
    }
    most = max(map(len, orders.values()))  # Plans may differ in their optional jobs.
    orders = {title: order + [""] * (most - len(order)) for title, order in orders.items()}
    steps = list(range(1, most + 1))
    width_px = _ORDERS_PX // len(orders)
    letters = max((len(cell) for order in orders.values() for cell in order), default=0)
    number = st.column_config.NumberColumn(width=60, pinned=True, alignment="left")
    plan = st.column_config.TextColumn(width=width_px)
    st.dataframe(
        {"Repair": steps, **orders},
        column_config={"Repair": number} | dict.fromkeys(orders, plan),
        hide_index=True,
        row_height=_WRAPPING_ROW_PX if letters * _LETTER_PX > width_px else None,
        alt="Each plan's repair order",
    )
    say_shared_plans(comparison)


def _order_cells(scenario: Scenario, result: Result) -> list[str]:
    """Return a table cell for each job of a plan, with its place and when it is done."""
    cells = []
    for step in result.steps:
        crew = f"{step.crew}: " if len(scenario.crews) > 1 else ""
        done = f"done at {scenario.presentation.when(step.finish_hours)}".replace(" h", "\u00a0h")
        cells.append(f"{crew}{job_label(scenario, step.failure)}, {done}")
    return cells


def two_plans(comparison: Comparison) -> None:
    """Show which customers gain and which lose under one chosen plan against another."""
    scenario = comparison.asked
    plans = forecasts_of(comparison, titled_plans(comparison))
    if len(plans) < 2:
        say("There is only one plan. Compare more solvers to set two side by side.")
        return
    with st.container(horizontal=True):
        one = plan_choice(comparison)
        other = st.selectbox("Against", [label for label in plans if label != one], width=320)
    say_all(difference_sentences((one, other), plans[one], plans[other]))
    ours, theirs = plans[one].customers, plans[other].customers
    priority = {vn.id: vn.priority for vn in scenario.virtual_networks}
    when = scenario.presentation.when
    gain_title = "Shorter by (h)" if plans[one].has_later_failures else "Sooner by (h)"
    rows = [
        {
            "Customer network": vn,
            "Priority": priority[vn],
            "Outcome": "gains" if hours > 0 else "loses",
            gain_title: hours,
            one: when(ours.back_hours(vn)) if vn in ours else "never cut off",
            other: when(theirs.back_hours(vn)) if vn in theirs else "never cut off",
        }
        for vn, hours in ours.sooner_than(theirs).items()
    ]
    figures_table(rows, "Who gains and who loses", {"Priority": ",g", gain_title: "+,.1f"})

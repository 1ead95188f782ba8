"""One plan explained: its customers and its repairs."""

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.analysis.forecast import Forecast
from trpcore.figures.gantt import vn_returns
from trpcore.model.words import listing
from trpcore.text.customers import customer_rows
from trpcore.text.explanations import ending_words, repair_sentences, vn_sentence
from trpcore.text.jobs import job_title
from trpcore.text.plans import forecasts_of, main_plans, titled_plans
from trpcore.ui.figures_table import figures_table
from trpcore.ui.panels.compare.explaining import plan_choice, say_all
from trpcore.ui.text import say
from trpcore.ui.widgets import chart, is_dark

_VNS_A_CHART = 20


def customers_back(comparison: Comparison) -> None:
    """Show when each customer is back under a chosen plan, and which repairs it waits for."""
    scenario = comparison.scenario
    with st.container(horizontal=True):
        label = plan_choice(comparison)
        forecast = comparison.forecast_of(titled_plans(comparison)[label])
        plan = forecast.explanation
        vns = plan.cut_off
        title = "Customer network (VN), highest priority first"
        vn = st.selectbox(title, vns, width=320) if vns else None
    _subscribers_back_table(forecast)
    if forecast.has_service_terms:
        figures_table(customer_rows(forecast), "Customers cut off or on a single path")
    if vn is None:
        if forecast.customers:
            say("The plan brings back none of the customer networks that are cut off.")
        elif not forecast.towns:
            say("No customer network is cut off.")
        return
    say(vn_sentence(plan, vn), "lead")
    plans = {label: plan.result}
    rivals = list(main_plans(comparison).items())[1:]
    plans |= {title: rule for title, rule in rivals if rule.steps != plan.result.steps}
    start = vns.index(vn) // _VNS_A_CHART * _VNS_A_CHART
    shown = vns[start : start + _VNS_A_CHART]
    picture, table = st.columns([3, 2])
    with picture:
        figure = vn_returns(forecasts_of(comparison, plans), shown, dark=is_dark())
        chart(figure, "How long each customer network is cut off, highest priority first")
        if len(shown) < len(vns):
            part = f"{start + 1:,} to {start + len(shown):,} of {len(vns):,}"
            say(f"Networks {part}. Choose another one to see those around it.", "small")
    rows = [
        {
            "Waits for": ending.failure,
            "Done at": scenario.presentation.when(ending.finish_hours),
            "Crew": ending.crew or "–",
            "Site": job_title(scenario, ending.failure)
            if ending.crew
            else ending_words(scenario, ending),
        }
        for ending in plan.waits(vn)
    ]
    with table:
        figures_table(rows, "The repairs that the network waits for")


def _subscribers_back_table(forecast: Forecast) -> None:
    """Show a table of when subscribers are reconnected, at which nodes, and by what."""
    scenario, network = forecast.scenario, forecast.scenario.network
    cause = "Back with" if scenario.optional else "After the repair of"
    rows = [
        {
            "Back at": scenario.presentation.when(back.ending.finish_hours),
            "Subscribers": round(sum(network.subscribers[node] for node in back.nodes)),
            "At": listing(network.node[node].label for node in back.nodes),
            cause: ending_words(scenario, back.ending),
        }
        for back in forecast.explanation.restorations
        if back.nodes
    ]
    figures_table(rows, "When subscribers are back", {"Subscribers": ",.0f"})


def why_this_repair(comparison: Comparison) -> None:
    """Explain why a chosen repair has its place in a chosen plan."""
    scenario = comparison.scenario
    with st.container(horizontal=True):
        result = titled_plans(comparison)[plan_choice(comparison)]
        forecast, planned = comparison.forecast_of(result), result.finish_hours
        skipped = [job for job in forecast.skipped if job in scenario.failure]

        def title(job: str) -> str:
            return f"{job}: {job_title(scenario, job)}{'' if job in planned else ' (not planned)'}"

        jobs = [*(step.failure for step in result.steps), *skipped]
        job = st.selectbox("Repair, in order of finishing", jobs, format_func=title, width=420)
    if job:
        say_all(repair_sentences(forecast.explanation, job))
    if job in scenario.optional:
        say("In each of these plans, all other jobs keep their crews and their order.", "small")
    elif job:
        say("Only this job is moved, and it stays with its crew.", "small")

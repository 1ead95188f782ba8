"""What if repairs take longer than we think?"""

from functools import partial
from itertools import cycle

import streamlit as st

from trpcore.figures.bands import damage_bands
from trpcore.model import Scenario
from trpcore.model.uncertainty import usual_uncertainty
from trpcore.model.words import count
from trpcore.studies.delays import Delays, replay_with_delays
from trpcore.text.delays import delay_rows, delays_sentence
from trpcore.text.plans import titled_plans
from trpcore.text.ranges import SPREADS
from trpcore.ui.background import answers_for
from trpcore.ui.figures_table import figures_table
from trpcore.ui.jobs import Job
from trpcore.ui.panels import guards, results
from trpcore.ui.text import say
from trpcore.ui.widgets import bound, chart_by_width, is_dark
from trpcore.ui.workspace import Workspace

_METHOD = (
    "Each order is kept whatever happens. Half of the drawn times are under their estimate. "
    "A line is the median of {trials}, and its band holds eight in ten."
)


def uncertain_times(workspace: Workspace) -> None:
    """Show how each plan's damage varies when it is replayed with random delays."""
    guards.need_repairs(workspace.scenario)
    with st.container():
        spread_settings(workspace)
    results.update_plan(workspace)
    comparison = workspace.comparisons.finished
    if comparison is None:
        return
    scenario, plans = comparison.scenario, titled_plans(comparison)
    uncertainty = workspace.scenario.uncertainty or usual_uncertainty()

    def task(job: Job[Delays]) -> Delays:
        return replay_with_delays(scenario, plans, uncertainty, job.report, job.cancel)

    inputs = (scenario.fingerprint, uncertainty, *((n, p.steps) for n, p in plans.items()))
    if answers := answers_for("delays", inputs, {"delays": task}):
        delays = answers["delays"]
        say(delays_sentence(delays, scenario.presentation), "lead")
        bands = partial(damage_bands, scenario, plans, delays, dark=is_dark())
        chart_by_width(bands(), bands(narrow=True), "The damage curves' bands", "bands")
        figures_table(delay_rows(delays, scenario.presentation), "Each plan under uncertain times")
        say(_METHOD.format(trials=count(delays.trials, "trial")), "small")


def spread_settings(workspace: Workspace, columns: int = len(SPREADS)) -> None:
    """Show sliders for how far repairs, trips and waits may overrun their estimates.

    The sliders are laid out in `columns` columns. They edit the scenario's `uncertainty`, which the
    briefing uses too.
    """

    def change(field: str, scenario: Scenario, factor: float) -> Scenario:
        latest = scenario.uncertainty or usual_uncertainty()
        return scenario.replace(uncertainty=latest.replace(**{field: factor}))

    shown = workspace.scenario.uncertainty or usual_uncertainty()
    say(
        "We assume that, one time in ten, each takes at least this many times its estimate.",
        "small",
    )
    places = cycle(st.columns(columns, gap="medium", vertical_alignment="bottom"))
    for column, (field, label) in zip(places, SPREADS.items(), strict=False):
        factor = float(getattr(shown, field))
        wiring = bound(field, factor, partial(change, field))
        column.slider(label, 1.0, max(5.0, factor), step=0.1, format="%.1f ×", **wiring)

"""Plays the current plan on a map, under a sentence that sums it up."""

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.reach import plannable
from trpcore.analysis.record import record_of
from trpcore.figures.maps.replay import replay
from trpcore.figures.maps.to_browser import replay_data
from trpcore.text.findings import at_a_glance
from trpcore.text.plans import CURRENT_PLAN
from trpcore.ui.maps import cached_json, mount_player
from trpcore.ui.panels import results
from trpcore.ui.text import say
from trpcore.ui.widgets import is_dark
from trpcore.ui.workspace import Workspace

_HEIGHT = "clamp(320px, 100vh - 345px, 760px)"  # What the window has left for the map.


def show_current_plan(workspace: Workspace) -> None:
    """Say who is cut off and what to repair first, and play the current plan."""
    forecast = _current_forecast(workspace)
    if forecast is None:
        return
    say(at_a_glance(forecast), "lead")
    scenario, dark = forecast.scenario, is_dark()

    def build() -> object:
        return replay_data(replay({CURRENT_PLAN: forecast}, dark=dark), tilts=True)

    shown = (scenario.fingerprint, scenario.presentation, scenario.dispatch, forecast.plan.steps)
    scene = cached_json(repr((shown, dark)), build)
    mount_player(scene, "The repairs", key="replay", document=workspace.key, height=_HEIGHT)


def _current_forecast(workspace: Workspace) -> Forecast | None:
    """Return the forecast of the current plan, or None while it is being solved.

    A saved plan that was solved for these very inputs is used without running a solver.
    """
    scenario = workspace.scenario
    if scenario.plan and not scenario.dispatch:
        reachable = plannable(scenario)
        record = record_of(scenario, reachable)
        if record and record.solved and not reachable.reasons:
            return Forecast(scenario, record.result, reachable)
    results.update_plan(workspace)
    comparison = workspace.comparisons.finished
    return comparison.forecast if comparison else None

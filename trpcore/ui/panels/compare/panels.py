"""The chosen solvers' panels on one clock, under one sentence that compares them."""

from functools import partial

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.side_by_side import SideBySide
from trpcore.edit.paper_rules import under_paper_rules
from trpcore.figures.maps.side_by_side import Placeholder, side_by_side_data
from trpcore.model import Result, Scenario, TrpError
from trpcore.solvers.milp import MAX_FAILURES
from trpcore.text.side_by_side import lead_sentence
from trpcore.ui.maps import cached_json, mount_player
from trpcore.ui.panels.compare.running import SolverRuns
from trpcore.ui.panels.compare.settings import CompareSettings, title_of
from trpcore.ui.text import note, say
from trpcore.ui.widgets import is_dark
from trpcore.ui.workspace import Workspace

_ROOM = "100vh - 244px"  # The window's height, less the page's head, the clock and the key.
_ROOM_IN_A_STORM = "100vh - 266px"  # Its key has a line more.


def show_panels(workspace: Workspace, settings: CompareSettings, runs: SolverRuns) -> None:
    """Show a panel for each chosen solver, with the curves and the schedules beside them."""
    if not runs.outcomes:
        say("Choose a solver above.", "lead")
        return
    scenario, dark = workspace.scenario, is_dark()
    plans = _side_by_side(scenario, settings, runs)
    say(lead_sentence(plans) if plans else "No plan yet.", "lead")
    if left_out := runs.reachable.short_warning():
        note(left_out, "warning")
    panels = [
        outcome if isinstance(outcome, Placeholder) else title_of(solver)
        for solver, outcome in runs.outcomes.items()
    ]
    if plans and settings.fold:
        plans = plans.folded()
        panels = [*plans.forecasts, *(each for each in panels if isinstance(each, Placeholder))]
    inputs = (scenario.fingerprint, scenario.presentation, scenario.dispatch, dark)
    shown = (
        panels,
        plans and plans.yardstick,
        [_cache_key(each) for each in runs.outcomes.values()],
    )
    build = partial(side_by_side_data, scenario, plans, panels, dark=dark)
    mount_player(
        cached_json(repr((inputs, shown)), build),
        "The repairs",
        key="side by side",
        document=workspace.key,
        height=_ROOM_IN_A_STORM if scenario.optional else _ROOM,
        on_offer=partial(_open_plain_copy, workspace),
    )


def _side_by_side(
    scenario: Scenario, settings: CompareSettings, runs: SolverRuns
) -> SideBySide | None:
    """Return the forecasts of the plans found so far, or None if there are none."""
    forecasts = {
        title_of(solver): Forecast(scenario, outcome, runs.reachable)
        for solver, outcome in runs.outcomes.items()
        if isinstance(outcome, Result)
    }
    if not forecasts:
        return None
    yardstick = title_of(settings.yardstick) if settings.yardstick else None
    return SideBySide(forecasts, yardstick if yardstick in forecasts else next(iter(forecasts)))


def _cache_key(outcome: Result | Placeholder) -> object:
    """Return the parts of an outcome that its panel shows, for the key of the cached drawing."""
    if isinstance(outcome, Placeholder):
        return outcome
    return outcome.solver, outcome.steps, outcome.status, outcome.solve_seconds


def _open_plain_copy(workspace: Workspace) -> None:
    """Open a copy of the scenario that is simplified to the paper's model, with a single crew.

    If the scenario already fits that model, this does nothing.
    """
    scenario = workspace.scenario
    try:
        copy, notes = under_paper_rules(scenario, MAX_FAILURES)
    except TrpError as error:
        workspace.message = (f"No copy was made: {error}", "error")
        return
    if copy.fingerprint != scenario.fingerprint and workspace.open(copy):
        workspace.message = (" ".join([f'Opened "{copy.name}".', *notes]), "info")

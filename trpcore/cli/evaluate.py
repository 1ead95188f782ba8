"""`trp evaluate` scores a given plan."""

from typing import Annotated

import typer

from trpcore.cli.options import AsJson, PlanTheRest, ScenarioName, open_plan, open_scenario
from trpcore.cli.output import note, print_json, print_result
from trpcore.model import InputError, Result, Scenario


def evaluate(
    name: ScenarioName,
    result_file: Annotated[
        str | None,
        typer.Argument(
            metavar="[RESULT]", help='A JSON file with "routes". By default, the current plan.'
        ),
    ] = None,
    plan_the_rest: PlanTheRest = False,
    as_json: AsJson = False,
) -> None:
    """Score a plan of your own, one that was saved, or the current plan."""
    from trpcore.analysis.forecast import Forecast
    from trpcore.analysis.reach import Plannable

    scenario = open_scenario(name)
    reachable = Plannable(scenario, {})
    if plan_the_rest or result_file is None:
        from trpcore.cli.no_plan import no_plan_blamed_on, what_can_be_planned

        with no_plan_blamed_on(name):
            reachable = what_can_be_planned(scenario, plan_the_rest)
    if result_file is None:
        result = _current_plan(scenario, name)
    else:
        result = open_plan(reachable.scenario, result_file)
    forecast = Forecast(scenario, result, reachable)
    if as_json:
        print_json(forecast.to_dict())
    else:
        print_result(forecast, "Your plan" if result_file else "Current plan")


def _current_plan(scenario: Scenario, name: str) -> Result:
    """Return the plan that is saved in the scenario, and warn if it is out of date.

    If there is none, an `InputError` is raised that names the file `name`.
    """
    from trpcore.analysis.record import record_of
    from trpcore.text.plans import OUTDATED

    record = record_of(scenario)
    if record is None:
        problem = "it has no current plan. Name a result file, or save one with trp solve -o."
        raise InputError(problem, name)
    if record.outdated:
        note(f"Warning: {OUTDATED}")
    return record.result

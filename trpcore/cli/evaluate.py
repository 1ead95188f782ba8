"""`trp evaluate`"""

from typing import Annotated

import typer

from trpcore.cli.options import AsJson, PlanTheRest, ScenarioName, open_plan, open_scenario
from trpcore.cli.output import print_json, print_result


def evaluate(
    name: ScenarioName,
    result_file: Annotated[
        str, typer.Argument(metavar="RESULT", help='A JSON file with "routes", as solve prints.')
    ],
    plan_the_rest: PlanTheRest = False,
    as_json: AsJson = False,
) -> None:
    """Score a plan of your own, or one that was saved."""
    scenario, left_out = open_scenario(name), dict[str, object]()
    if plan_the_rest:
        from trpcore.cli.no_plan import what_can_be_planned

        rest = what_can_be_planned(scenario, plan_the_rest)
        scenario, left_out = rest.scenario, rest.to_dict()
    result = open_plan(scenario, result_file)
    if as_json:
        print_json(result.to_dict() | left_out)
    else:
        print_result(scenario, result, "Your plan")

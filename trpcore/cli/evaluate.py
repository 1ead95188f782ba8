"""`trp evaluate`"""

from typing import Annotated

import typer

from trpcore.cli.options import AsJson, ScenarioName, open_scenario
from trpcore.cli.output import print_json, print_result
from trpcore.model import InputError


def evaluate(
    name: ScenarioName,
    result_file: Annotated[
        str, typer.Argument(metavar="RESULT", help='A JSON file with "routes", as solve prints.')
    ],
    as_json: AsJson = False,
) -> None:
    """Score a plan of your own, or one that was saved."""
    from trpcore import damage, formats

    scenario = open_scenario(name)
    try:
        result = damage.evaluate(scenario, formats.load_routes(result_file))
    except InputError as error:
        raise error.in_file(result_file) from None
    if as_json:
        print_json(result.to_dict())
    else:
        print_result(scenario, result, "Your plan")

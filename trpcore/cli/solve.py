"""`trp solve`"""

from typing import Annotated

import typer

from trpcore.cli.options import AsJson, PlanTheRest, ScenarioName, Seed, TimeLimit, open_scenario
from trpcore.cli.output import print_json, print_result


def solve(
    name: ScenarioName,
    solver: Annotated[
        str, typer.Option(metavar="NAME", help="auto, greedy, dp, annealing, milp or search.")
    ] = "auto",
    time_limit: TimeLimit = 10,
    seed: Seed = 0,
    plan_the_rest: PlanTheRest = False,
    as_json: AsJson = False,
) -> None:
    """Find a repair plan. Ctrl-C gives the best one so far."""
    scenario = open_scenario(name)

    from trpcore.cli.running import cancel_on_interrupt, run_solver, what_can_be_planned
    from trpcore.solvers import solver_label

    rest = what_can_be_planned(scenario, plan_the_rest)
    with cancel_on_interrupt() as cancel:
        result = run_solver(rest.scenario, solver, time_limit, seed, cancel)
    if as_json:
        print_json(result.to_dict() | rest.to_dict())
    else:
        print_result(rest.scenario, result, solver_label(solver))

"""`trp compare` runs several solvers on one scenario."""

from typing import TYPE_CHECKING, Annotated

import typer

from trpcore.cli.options import (
    AsJson,
    Iterations,
    PlanTheRest,
    ScenarioName,
    Seed,
    SolveSeconds,
    open_scenario,
    seconds_allowed,
)
from trpcore.cli.output import note, print_json, print_table, say
from trpcore.model import InputError

if TYPE_CHECKING:
    from trpcore.analysis.compare import Comparison


def compare(
    name: ScenarioName,
    solvers: Annotated[
        str | None,
        typer.Option(
            metavar="A,B", help="The solvers to run. By default, all that can take the scenario."
        ),
    ] = None,
    time_limit: SolveSeconds = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    plan_the_rest: PlanTheRest = False,
    as_json: AsJson = False,
) -> None:
    """Run several solvers and set their plans side by side."""
    names = None
    if solvers is not None:
        names = [each.strip() for each in solvers.split(",") if each.strip()]
        if not names:
            raise InputError("--solvers names no solver. Write it as --solvers greedy,dp.")
    time_limit = seconds_allowed(time_limit, iterations)
    scenario = open_scenario(name)

    from trpcore.analysis.compare import compare_in_turns
    from trpcore.cli.no_plan import no_plan_blamed_on, what_can_be_planned
    from trpcore.cli.running import cancel_on_interrupt, limit_of, progress_bar, warn_if_cut_short

    with no_plan_blamed_on(name), cancel_on_interrupt() as cancel:
        reachable = what_can_be_planned(scenario, plan_the_rest)
        with progress_bar() as show:
            limit = limit_of(time_limit)
            *_, comparison = compare_in_turns(
                scenario, reachable, names, limit, seed, show, cancel, iterations
            )
    warn_if_cut_short(comparison.results.values(), time_limit, iterations)
    for solver, why in comparison.left_out.items():
        note(f"Left out {solver}: {why}")
    if as_json:
        print_json([comparison.forecast_of(plan).to_dict() for plan in comparison.results.values()])
    else:
        _print_comparison(comparison)


def _print_comparison(comparison: "Comparison") -> None:
    """Print the headline, a table of the solvers' figures and each plan's repair order."""
    from trpcore.text.plans import OUTDATED, shared_plans_sentence, titled_plans
    from trpcore.text.summary import against_the_rule, headline, offer_sentence
    from trpcore.text.tables import comparison_rows

    forecast, baseline = comparison.forecast, comparison.baseline_forecast
    if comparison.record and comparison.record.outdated:
        note(f"Warning: {OUTDATED}")
    say(forecast.scenario.name)
    say(headline(forecast, baseline))
    for line in against_the_rule(forecast, baseline):
        say(line)
    if better := comparison.better:
        offer = offer_sentence(forecast.with_plan(better), forecast)
        say(f"{offer} trp solve -o saves such a plan.")
    say()
    rows = comparison_rows(comparison)
    print_table(list(rows[0]), (list(row.values()) for row in rows))
    say(f"\n{shared_plans_sentence(comparison)}")
    print_table(
        ["Plan", "Crew", "Repair order"],
        (
            [title, crew, ", ".join(route) or None]
            for title, result in titled_plans(comparison).items()
            for crew, route in result.routes.items()
        ),
    )

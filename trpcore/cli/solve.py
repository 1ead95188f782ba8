"""`trp solve` finds a repair plan with one solver."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from trpcore.cli.options import (
    AsJson,
    Iterations,
    PlanTheRest,
    ScenarioName,
    Seed,
    Solver,
    SolveSeconds,
    open_scenario,
    seconds_allowed,
)
from trpcore.cli.output import note, print_json, print_result, print_table, say
from trpcore.model import InputError
from trpcore.model.words import listing

if TYPE_CHECKING:
    from trpcore.analysis.forecast import Forecast
    from trpcore.analysis.rerouting import Restoration

Reroute = Annotated[
    float | None,
    typer.Option(
        metavar="PERCENT",
        help="Also re-route over spare capacity. Links that state no capacity get this much.",
    ),
]


def solve(
    name: ScenarioName,
    solver: Solver = "auto",
    time_limit: SolveSeconds = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    plan_the_rest: PlanTheRest = False,
    reroute: Reroute = None,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="OUT", help="Save the scenario with this plan."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find a repair plan, starting from the current plan. Ctrl-C gives the best one so far."""
    if output == "-":
        raise InputError("the scenario is saved to a file. Name one, as in -o planned.json.")
    if reroute is not None and iterations is not None:
        raise InputError("--reroute goes by the clock, and cannot repeat. Leave out --iterations.")
    time_limit = seconds_allowed(time_limit, iterations)
    if reroute is not None and not (0 <= reroute < math.inf and time_limit < math.inf):
        raise InputError("--reroute needs a percentage of 0 or more, and a finite --time-limit.")
    scenario = open_scenario(name)

    from trpcore.analysis.forecast import Forecast
    from trpcore.cli.no_plan import no_plan_blamed_on, what_can_be_planned
    from trpcore.cli.running import cancel_on_interrupt, run_solver
    from trpcore.solvers import solver_label

    with no_plan_blamed_on(name), cancel_on_interrupt() as cancel:
        reachable = what_can_be_planned(scenario, plan_the_rest)
        result = run_solver(reachable.scenario, solver, time_limit, seed, cancel, iterations)
        restoration = None
        if reroute is not None:
            from trpcore.analysis.rerouting import overloaded, restore

            if links := overloaded(scenario):
                note(f"Warning: over capacity with nothing failed: {listing(links)}.")
            restoration = restore(
                reachable.scenario,
                spare_percent=reroute,
                time_limit=time_limit,
                plain=result,
                asked=scenario,
                seed=seed,
                cancel=cancel,
            )
    forecast = Forecast(scenario, result, reachable)
    _save_or_compare(forecast, output)
    if restoration and as_json:
        rerouted, without = (
            forecast.with_plan(restoration.plan),
            forecast.with_plan(restoration.without),
        )
        counted = replace(restoration, plan=rerouted.result, without=without.result)
        print_json(counted.to_dict() | reachable.to_dict())
    elif restoration:
        _print_restoration(forecast, restoration)
    elif as_json:
        print_json(forecast.to_dict())
    else:
        print_result(forecast, solver_label(solver))


def _save_or_compare(forecast: "Forecast", output: str | None) -> None:
    """Save the scenario to `output`, with the forecast's plan as its current plan.

    Without `output`, print how the plan compares with the current plan, if the scenario has one.
    """
    from trpcore.analysis.record import net_gain, record_of, with_plan
    from trpcore.formats import save
    from trpcore.text.plans import OUTDATED
    from trpcore.text.summary import offer_sentence

    scenario = forecast.scenario
    reachable = forecast.reachable
    result = forecast.plan
    if output:
        save(with_plan(scenario, result, provisional=True), output)
        note(f"Wrote {output}, with this plan as its current plan.")
    elif record := record_of(scenario, reachable):
        if record.outdated:
            note(f"Warning: {OUTDATED}")
        if net_gain(reachable.scenario, result, record.result) > 0:
            note(offer_sentence(forecast, forecast.with_plan(record.result)))
        if result.routes != record.result.routes:
            note("This is not the file's current plan. Add -o to make it so.")


def _print_restoration(forecast: "Forecast", restoration: "Restoration") -> None:
    """Print the plan with re-routing, what that saves and a table of its detours."""
    from trpcore.text.rerouting import detour_rows, verdict

    print_result(forecast.with_plan(restoration.plan), "With re-routing")
    say(f"\n{verdict(forecast, restoration)}")
    if rows := detour_rows(forecast.scenario, restoration):
        say()
        titles = [title for title in rows[0] if title != "Links"]  # "New path" says as much.
        print_table(titles, ([row[title] for title in titles] for row in rows))
    if restoration.cut_short:
        note("Time ran out before re-routing was tried after every repair: more may save more.")

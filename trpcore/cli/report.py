"""`trp report` writes briefings, work orders and routes."""

from typing import Annotated

import typer

from trpcore.cli.options import (
    PlanTheRest,
    ScenarioName,
    Seed,
    TimeLimit,
    open_scenario,
    refuse_to_overwrite,
    scenario_path,
)
from trpcore.cli.output import note
from trpcore.cli.whatif import Budget
from trpcore.model import InputError


def report(
    name: ScenarioName,
    outputs: Annotated[
        list[str] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="A file ending in .html, .pptx, .pdf, .gif, .xlsx, .csv, .geojson or .kml. "
            "May be repeated.",
        ),
    ] = None,
    sheets: Annotated[
        str | None,
        typer.Option(metavar="OUT", help="An HTML file with a sheet for each crew."),
    ] = None,
    time_limit: TimeLimit = 10,
    seed: Seed = 0,
    plan_the_rest: PlanTheRest = False,
    budget: Budget = None,
) -> None:
    """Write a briefing, work orders or routes. A scenario without a plan is solved first."""
    if not (outputs or sheets):
        raise InputError("no file to write was named. Add -o, as in -o briefing.html.")
    scenario = open_scenario(name)
    if budget is not None and not scenario.variants:
        note("The scenario has no options, so the budget is not used.")

    from trpcore.analysis.forecast import Forecast
    from trpcore.analysis.record import record_of
    from trpcore.analysis.whatif import Effort
    from trpcore.cli.no_plan import no_plan_blamed_on, what_can_be_planned
    from trpcore.cli.running import cancel_on_interrupt, run_solver
    from trpcore.formats import write_all
    from trpcore.reports import brief, format_of
    from trpcore.reports.compose import has_a_decision, orders_only
    from trpcore.reports.crew_sheets import write_crew_sheets
    from trpcore.reports.fonts import font_warning
    from trpcore.text.plans import OUTDATED

    writers = {output: format_of(output).write for output in outputs or ()}
    if sheets in writers:
        raise InputError("-o names this file too. Give --sheets another name.", sheets)
    if sheets:
        writers[sheets] = write_crew_sheets
    refuse_to_overwrite(writers, [scenario_path(name)])
    with no_plan_blamed_on(name), cancel_on_interrupt() as cancel:
        reachable = what_can_be_planned(scenario, plan_the_rest)
        if record := record_of(scenario, reachable):
            plan = record.result
        else:
            note("The scenario has no current plan, so one is solved. trp solve -o keeps one.")
            plan = run_solver(reachable.scenario, "auto", time_limit, seed, cancel)
        if all(format_of(output).routes_only for output in outputs or ()):
            briefing = orders_only(Forecast(scenario, plan, reachable))
        else:
            if scenario.variants and has_a_decision(scenario):
                note(
                    "Trying the options, which can take many minutes for hundreds of jobs. "
                    "Ctrl-C writes the briefing with what is known by then."
                )
            briefing = brief(scenario, plan, Effort(time_limit, seed, cancel=cancel), budget=budget)
    if briefing.outdated:
        note(f"Warning: {OUTDATED} trp solve -o renews it.")
    has_pictures = any(format_of(output).has_pictures for output in outputs or ())
    if has_pictures and (warning := font_warning(briefing)):
        note(f"Warning: {warning}")
    write_all({output: write(briefing) for output, write in writers.items()})
    for output in writers:
        note(f"Wrote {output}.")

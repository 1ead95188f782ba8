"""`trp whatif` compares the scenario's options, and finds the best set within a budget."""

from typing import TYPE_CHECKING, Annotated

import typer

from trpcore.cli.options import AsJson, ScenarioName, Seed, open_scenario
from trpcore.cli.output import note, print_json, print_table, say
from trpcore.cli.study_risk import Probability, Radius, Track
from trpcore.cli.studying import Scheduler, Workers, progress_bar
from trpcore.model import TrpError

if TYPE_CHECKING:
    from trpcore.studies.options import WhatIf

Budget = Annotated[
    float | None, typer.Option(metavar="AMOUNT", help="The most that a set of options may cost.")
]
Runs = Annotated[
    int | None,
    typer.Option(
        min=1,
        max=10**5,
        metavar="N",
        help="Try the options on N drawn disasters, and not on the scenario's own.",
    ),
]
Seconds = Annotated[
    float | None,
    typer.Option(
        metavar="SECONDS", help="Roughly how long to search for each option. It is no deadline."
    ),
]


def whatif(
    scenario: ScenarioName,
    budget: Budget = None,
    runs: Runs = None,
    seed: Seed = 0,
    time_limit: Seconds = None,
    track_km: Track = None,
    radius_km: Radius = None,
    probability: Probability = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Plan the scenario and each of its options, and say what a budget should buy."""
    from trpcore.cli.running import cancel_on_interrupt
    from trpcore.studies.options import OptionStudy, run_options

    study = OptionStudy(
        open_scenario(scenario),
        budget,
        runs,
        seed,
        time_limit=time_limit,
        radius_km=radius_km,
        probability=probability,
        track_km=track_km,
    )
    with cancel_on_interrupt(notice=None) as cancel, progress_bar() as show:
        answer = run_options(
            study, workers=workers, scheduler=scheduler, progress=show, cancel=cancel
        )
    if answer is None:
        raise TrpError("Stopped before a first answer. The same command goes on from there.")
    if not answer.finished:
        note("Stopped before the end. The same command goes on from there.")
    for problem in answer.problems:
        note(f"Warning: {problem}")
    if as_json:
        print_json(answer.to_dict())
    else:
        _print(answer)


def _print(answer: "WhatIf") -> None:
    """Print the verdict, the tables of options, and the method with its assumptions."""
    from trpcore.text import options

    notes = (options.savings(answer), options.cheaper_note(answer), options.replanning_note(answer))
    lead = (options.verdict(answer), *notes)
    say("\n".join([answer.scenario.name, *filter(None, lead)]))
    for rows in (options.option_rows(answer), options.not_for_sale_rows(answer)):
        if rows:
            say()
            print_table(list(rows[0]), (list(row.values()) for row in rows))
    if answer.options:
        say(f"\n{options.method(answer)}")
        if answer.assumptions:
            say(" ".join(answer.assumptions))

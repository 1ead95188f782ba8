"""`trp study risk` plans many random disasters, and reports what they have in common."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trpcore.cli.options import (
    AsJson,
    ScenarioName,
    Seed,
    open_scenario,
    refuse_to_overwrite,
    scenario_path,
)
from trpcore.cli.output import note, print_json, print_table, say
from trpcore.cli.studying import Scheduler, Workers, run_study
from trpcore.model import TrpError

if TYPE_CHECKING:
    from trpcore.studies.risk import RiskSummary
    from trpcore.text.risk import Row

_ROWS = 10  # The most rows of a table that are printed.

Runs = Annotated[
    int, typer.Option(min=1, max=10**7, metavar="N", help="How many disasters to draw.")
]
Radius = Annotated[
    float | None,
    typer.Option(
        metavar="KM",
        help="Draw circles of this radius anywhere, and not within the scenario's zones.",
    ),
]
Probability = Annotated[
    float | None,
    typer.Option(
        metavar="P",
        help="The chance that an exposed link is cut. By default 0.5 in a zone, and otherwise 1.",
    ),
]
Track = Annotated[
    float | None, typer.Option(metavar="KM", help="How far off its track a disaster may be drawn.")
]
Log = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Keep the runs here, and resume from here.")
]
RunNumber = Annotated[
    int | None, typer.Option(min=0, metavar="RUN", help="Only print this run's scenario file.")
]


def risk(
    scenario: ScenarioName,
    runs: Runs = 200,
    seed: Seed = 0,
    radius_km: Radius = None,
    probability: Probability = None,
    track_km: Track = None,
    scenario_of: RunNumber = None,
    log: Log = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Draw many disasters, plan each, and rank the links to harden."""
    from trpcore.formats.scenario_file import scenario_json
    from trpcore.studies.risk import RiskStudy, summarise

    refuse_to_overwrite([str(log)] if log else [], [scenario_path(scenario)])
    opened = open_scenario(scenario)
    if scenario_of is not None:
        runs = max(runs, scenario_of + 1)
    study = RiskStudy(
        opened, runs, seed, radius_km=radius_km, probability=probability, track_km=track_km
    )
    if scenario_of is not None:
        typer.echo(scenario_json(study.scenario_of(scenario_of)).encode())
        return
    records = run_study(study, log, workers, scheduler)
    summary = summarise(study, records)
    if summary is None:
        raise TrpError("No run has given a result.")
    if warning := summary.warning():
        note(warning)
    if as_json:
        print_json({"scenario": opened.name} | records.to_dict() | summary.to_dict())
    else:
        _print(summary)


def _print(summary: "RiskSummary") -> None:
    """Print the study's headline and, if any run did harm, its tables and the worst run."""
    from trpcore.text.risk import links_table, spread_rows, who_tables

    say(f"{summary.study.scenario.name}\n{summary.headline()}\n{summary.method()}")
    if summary.harmless == len(summary.outcomes):
        return
    say()
    _print_rows(spread_rows(summary))
    for title, rows, remark in (*who_tables(summary), links_table(summary)):
        more = f" (the first {_ROWS} of {len(rows):,}; --json has all)" if len(rows) > _ROWS else ""
        say(f"\n{title}{more}")
        if rows:
            _print_rows(rows[:_ROWS])
        say(remark)
    worst = summary.worst()[0].run
    say(f"\nRun {worst} did the most damage. Add --scenario-of {worst} for its scenario file.")


def _print_rows(rows: "list[Row]") -> None:
    print_table(list(rows[0]), (list(row.values()) for row in rows))

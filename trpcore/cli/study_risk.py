"""`trp study risk`: many drawn disasters, and what they have in common."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trpcore.cli.options import AsJson, ScenarioName, Seed, open_scenario
from trpcore.cli.output import note, print_json, print_table, say
from trpcore.cli.studying import Scheduler, Workers, run_study
from trpcore.model import TrpError

if TYPE_CHECKING:
    from trpcore.studies.risk import RiskSummary

_ROWS = 10

Runs = Annotated[int, typer.Option(min=1, max=10**7, metavar="N", help="Disasters to draw.")]
Radius = Annotated[
    float | None,
    typer.Option(metavar="KM", help="Draw circles anywhere, and not within the scenario's zones."),
]
Probability = Annotated[
    float | None,
    typer.Option(metavar="P", help="That an exposed link is cut: 0.5 in zones, 1 anywhere."),
]
Log = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Keep the runs here, and resume from here.")
]
Shown = Annotated[
    int | None, typer.Option(metavar="RUN", help="Only print this run's scenario file.")
]


def risk(
    scenario: ScenarioName,
    runs: Runs = 200,
    seed: Seed = 0,
    radius_km: Radius = None,
    probability: Probability = None,
    scenario_of: Shown = None,
    log: Log = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Draw many disasters, plan each, and rank the links to harden."""
    from trpcore.formats.scenario_file import scenario_json
    from trpcore.studies.risk import RiskStudy, summarise

    opened, runs = open_scenario(scenario), max(runs, (scenario_of or 0) + 1)
    study = RiskStudy(opened, runs, seed, radius_km=radius_km, probability=probability)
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
        failed = [{"run": r.run, "seed": r.seed, "error": r.error} for r in records.failures()]
        head = {"scenario": opened.name, "seed": seed, "runs": len(records), "failed_runs": failed}
        print_json(head | summary.to_dict())
    else:
        _print(summary)


def _print(summary: "RiskSummary") -> None:
    from trpcore.studies.risk.summary import HARDENING

    say(f"{summary.study.scenario.name}\n{summary.headline()}\n{summary.method()}\n")
    print_table(
        ["Figure", "Mean", "95% interval of the mean", "90th percentile", "99th percentile"],
        ([title, s.mean, s.interval_text, s.p90, s.p99] for title, s in summary.spreads().items()),
    )
    if vns := summary.vns[:_ROWS]:
        say("\nCustomer networks most at risk")
        print_table(
            ["VN", "Priority", "Cut off in (%)", "Mean time cut off (h)"],
            ([v.vn, v.priority, 100 * v.chance_cut_off, v.mean_hours_cut_off] for v in vns),
        )
    if links := summary.links[:_ROWS]:
        say(f"\nWhich links should we harden? {HARDENING}")
        print_table(
            ["Link", "Mean damage avoided", "Cut in (%)"],
            ([link.label, link.mean_damage_avoided, 100 * link.chance_cut] for link in links),
        )
    worst = summary.worst()[0].run
    say(f"\nRun {worst} did the most damage. Add --scenario-of {worst} for its scenario file.")

"""`trp study paper` repeats the paper's experiments."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from trpcore.cli.options import AsJson, Seed
from trpcore.cli.output import note, print_json, print_table, say
from trpcore.cli.studying import Scheduler, Workers, run_study

Folder = Annotated[
    Path, typer.Option("--output", "-o", metavar="DIR", help="Folder for the figures and the runs.")
]
Repeats = Annotated[
    int | None,
    typer.Option(min=1, metavar="N", help="How often to draw each case. By default, 30."),
]


def paper(
    output: Folder,
    seed: Seed = 0,
    repeats: Repeats = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Repeat the paper's experiments and check its findings. Resumes from the runs in DIR."""
    from trpcore.formats.parsing.files import write_all
    from trpcore.reports.paper import write_paper_page
    from trpcore.studies import paper as experiments

    study = experiments.PaperStudy(repeats or experiments.REPEATS, seed)
    log = run_study(study, output / "runs.jsonl", workers, scheduler)
    table = experiments.runs_table(study, log)
    page, runs = output / "figures.html", output / "runs.csv"
    write_all({runs: experiments.runs_csv(study, log), page: write_paper_page(log, table)})
    note(f"Wrote {page} and {runs}.")
    found, timed = experiments.findings(table), experiments.tradeoff_findings(table)
    if as_json:
        print_json(
            {
                **log.to_dict(),
                "repeats": study.repeats,
                "caveat": experiments.CAVEAT,
                "findings": [asdict(finding) for finding in found],
                "findings_on_solve_seconds": [asdict(finding) for finding in timed],
            }
        )
        return
    found = timed + found
    say(f"{experiments.tradeoff_sentence(table)}\n{experiments.headline(found)}\n")
    print_table(
        ["Finding", "Verdict", "Evidence"], ([f.claim, f.verdict, f.evidence] for f in found)
    )
    say(f"\n{experiments.METHOD}\n{experiments.CAVEAT}")

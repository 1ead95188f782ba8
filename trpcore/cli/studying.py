"""A study at the terminal: where it runs, its progress, and Ctrl-C to stop and resume later."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trpcore.cli.output import note

if TYPE_CHECKING:
    from trpcore.studies.log import RunLog
    from trpcore.studies.study import Study

Workers = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="Processes to use. By default, one a core.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")
]


def run_study(
    study: "Study", path: Path | None, workers: int | None, scheduler: str | None
) -> "RunLog":
    """Do the runs that the file at `path` lacks; by default a file among the user's data."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    from trpcore.cli.running import cancel_on_interrupt
    from trpcore.studies.executor import execute
    from trpcore.studies.log import RunLog, usual_path

    log, console = RunLog(study, path or usual_path(study)), Console(stderr=True)
    if len(log):
        note(f"{len(log):,} of {study.runs:,} runs are already in {log.path}.")
    columns = (BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    with cancel_on_interrupt() as cancel, bar:
        task = bar.add_task("", total=study.runs, completed=len(log))
        execute(
            log,
            workers=workers,
            scheduler=scheduler,
            progress=lambda standing: bar.update(task, completed=standing.done),
            cancel=cancel,
        )
    if len(log) < study.runs:
        note(f"{len(log):,} of {study.runs:,} runs are done. The same command goes on from there.")
    for line in log.complaints():
        note(line)
    return log

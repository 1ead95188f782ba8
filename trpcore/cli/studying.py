"""A study at the terminal: where it runs, its progress, and Ctrl-C to stop and resume later."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trpcore.cli.output import note

if TYPE_CHECKING:
    from trpcore.studies.executor import StudyProgress
    from trpcore.studies.log import RunLog
    from trpcore.studies.study import Study

_LINE_SECONDS = 30  # The time between lines of progress when there is no terminal for a bar.

Workers = Annotated[
    int | None,
    typer.Option(
        min=1, metavar="N", help="How many processes to use. By default, one for each core."
    ),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")
]


def run_study(
    study: "Study", path: Path | None, workers: int | None, scheduler: str | None
) -> "RunLog":
    """Do the runs that the log at `path` still lacks, and return the log.

    Without a path, the log is kept in the user's data folder. After Ctrl-C, the log that is
    returned may still lack some runs.
    """
    from trpcore.cli.running import cancel_on_interrupt
    from trpcore.studies.executor import execute
    from trpcore.studies.log import RunLog, usual_path

    log = RunLog(study, path or usual_path(study))
    if len(log):
        note(f"{len(log):,} of {study.runs:,} runs are already in {log.path}.")
    with cancel_on_interrupt(notice=None) as cancel, progress_bar() as show:
        execute(log, workers=workers, scheduler=scheduler, progress=show, cancel=cancel)
    if len(log) < study.runs:
        note(
            f"Stopped at {len(log):,} of {study.runs:,} runs. The same command goes on from there."
        )
    for line in log.complaints():
        note(line)
    return log


@contextmanager
def progress_bar() -> Iterator[Callable[["StudyProgress"], None]]:
    """Yield a function that shows progress: as a bar at a terminal, or else as occasional lines."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress

    console = Console(stderr=True)
    written = time.monotonic()
    columns = (BarColumn(), "{task.description}")
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("", total=None)

        def show(progress: "StudyProgress") -> None:
            nonlocal written
            words = progress.words()
            bar.update(task, total=progress.runs, completed=progress.done, description=words)
            if bar.disable and time.monotonic() - written > _LINE_SECONDS:
                written = time.monotonic()
                note(words)

        yield show

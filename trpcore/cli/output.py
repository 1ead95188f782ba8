"""What the terminal shows. Users' text is never markup, and never a control sequence."""

import json
import re
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from trpcore.model.damage_figures import figures_for
from trpcore.model.words import amount

if TYPE_CHECKING:
    from trpcore.analysis.forecast import Forecast

Cell = str | float | None

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_PIPE_COLUMNS = 200  # The width of a table, in characters, when the output is not a terminal.
_ROOMY_COLUMNS = 13  # With less for each column of a table, titles wrap and gaps narrow.


def say(text: str = "") -> None:
    """Print a line of the command's result on standard output."""
    print(_printable(text))


def note(text: str) -> None:
    """Print a warning or a progress message on standard error."""
    print(_printable(text), file=sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2))


def print_table(titles: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    """Print a table with numbers aligned right. A narrow terminal wraps cells and cuts none."""
    body = list(rows)
    console = Console(width=None if sys.stdout.isatty() else _PIPE_COLUMNS)
    tight = console.width < _ROOMY_COLUMNS * len(titles)
    table = Table(
        box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=0 if tight else (0, 1, 0, 0)
    )
    for i, title in enumerate(titles):
        numeric = any(isinstance(row[i], int | float) for row in body)
        widest = max(map(cell_len, [*title.split(), *(_cell_text(row[i]) for row in body)]))
        table.add_column(
            Text(_printable(title)),
            justify="right" if numeric else "left",
            overflow="fold",
            min_width=widest if numeric else None,
            max_width=widest if numeric and tight else None,
        )
    for row in body:
        table.add_row(*(Text(_cell_text(cell)) for cell in row))
    console.print(table, crop=False)


def print_result(forecast: "Forecast", label: str) -> None:
    """Print the damage of a plan, and the jobs that each crew has still to do."""
    from trpcore.model.shift_times import summer_time_remark
    from trpcore.text.customers import customer_sentences
    from trpcore.text.dispatch import skipped_sentence
    from trpcore.text.jobs import job_title
    from trpcore.text.plans import proof_label
    from trpcore.text.summary import progress_sentence, waits_sentence
    from trpcore.text.tables import strict_order

    scenario, result = forecast.scenario, forecast.result
    say(f"{scenario.name}\n{label}: {proof_label(result)}")
    if scenario.failures:
        say(f"{progress_sentence(forecast)} {waits_sentence(forecast)}".strip())
        for sentence in customer_sentences(forecast):
            say(sentence)
    if remark := summer_time_remark(scenario, result.makespan_hours):
        say(remark)
    if scenario.objective == "strict":
        say(f"Plans rank by {strict_order(scenario)}, whatever their total.")
    say()
    parts = {"So far": result.so_far, "To come": result.to_come} if result.so_far else {}
    parts["In all"] = result.damage
    rows: list[list[Cell]] = [
        [figure.title, *(getattr(damage, figure.field) for damage in parts.values())]
        for figure in figures_for(scenario)
    ]
    unit = "" if scenario.presentation.start else " (h)"

    def time(hours: float) -> Cell:
        return scenario.presentation.clock_time(hours) or hours

    blanks = [None] * (len(parts) - 1)
    rows.append([f"Last repair ends{unit}", *blanks, time(result.makespan_hours)])
    print_table(["Damage", *parts], rows)
    say()
    if not forecast.next_steps:
        say("The plan has no repair left." if result.steps else "The plan has no repairs.")
        return
    steps = ((job.step, job.leave_hours) for jobs in forecast.schedule.values() for job in jobs)
    print_table(
        ["Crew", "Failure", "Where", f"Leaves{unit}", f"Arrives{unit}", f"Done{unit}"],
        (
            [
                *(step.crew, step.failure, job_title(scenario, step.failure)),
                *map(time, (leave_hours, step.arrive_hours, step.finish_hours)),
            ]
            for step, leave_hours in steps
            if step.failure not in forecast.state.done
        ),
    )
    if skipped := skipped_sentence(forecast):
        say(f"\n{skipped}")


def _cell_text(cell: Cell) -> str:
    """Return the cell as it is printed in a table, with a dash for None."""
    if cell is None:
        return "-"
    return _printable(cell) if isinstance(cell, str) else amount(cell)


def _printable(text: str) -> str:
    """Return the text with its control characters, other than newlines, as escape sequences."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)

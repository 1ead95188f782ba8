"""`trp inspect` describes an input file."""

import shlex
from typing import Annotated

import typer

from trpcore.cli.options import AsJson, Corrections, guesses_from, refuse_unused, scenario_path
from trpcore.cli.output import print_json, say


def inspect(
    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE...", help="One file, or all the files of one network."),
    ],
    as_json: AsJson = False,
    corrections: Corrections = None,
) -> None:
    """Show what a file holds, and what was guessed, merged or dropped in reading it."""
    from trpcore.formats import File, read

    guesses = guesses_from(corrections)
    reading = read([File.read(scenario_path(name)) for name in files], guesses)
    refuse_unused(guesses)
    summary = reading.to_dict()
    if as_json:
        print_json(summary)
        return
    del summary["warnings"], summary["guesses"]
    width = max(map(len, summary))
    for key, value in summary.items():
        shown = value
        if isinstance(value, bool):
            shown = "yes" if value else "no"
        say(f"{key.replace('_', ' '):{width}}  {shown}")
    for guess in reading.guesses:
        say(f"Guess: {guess.label} (--set {shlex.quote(f'{guess.key}={guess.value}')})")
    for warning in reading.warnings:
        say(f"Warning: {warning}")

"""`trp inspect`"""

from typing import Annotated

import typer

from trpcore.cli.options import AsJson, scenario_path
from trpcore.cli.output import print_json, say


def inspect(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="A file, or a nodes-and-links pair.")
    ],
    as_json: AsJson = False,
) -> None:
    """Say what a file holds, and what reading it guesses, merges or drops."""
    from trpcore.formats import File, read

    summary = read([File.read(scenario_path(name)) for name in files]).to_dict()
    if as_json:
        print_json(summary)
        return
    warnings = summary.pop("warnings")
    width = max(map(len, summary))
    for key, value in summary.items():
        shown = ("yes" if value else "no") if isinstance(value, bool) else value
        say(f"{key.replace('_', ' '):{width}}  {shown}")
    for warning in warnings:
        say(f"Warning: {warning}")

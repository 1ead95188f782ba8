"""`trp export` writes a part of a scenario for other tools."""

from typing import Annotated

import typer

from trpcore.cli.options import ScenarioName, open_scenario, refuse_to_overwrite, scenario_path
from trpcore.model import InputError
from trpcore.model.words import listing


def export(
    scenario: ScenarioName,
    part: Annotated[
        str,
        typer.Argument(
            metavar="PART",
            help="What to write: graphml, geojson, nodes, links, vns, failures, crews, closures "
            "or places.",
        ),
    ],
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="OUT", help="The file to write.")
    ],
) -> None:
    """Write a part of a scenario as a file for other programs."""
    from trpcore.formats import write_atomically
    from trpcore.formats.writers import EXPORTS

    if part not in EXPORTS:
        raise InputError(f'no part is called "{part}". Use one of {listing(EXPORTS)}.')
    refuse_to_overwrite([output], [scenario_path(scenario)])
    write_atomically(output, EXPORTS[part].write(open_scenario(scenario)))

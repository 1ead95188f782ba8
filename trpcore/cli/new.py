"""`trp new`"""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trpcore.cli.options import Seed, is_present
from trpcore.cli.output import note
from trpcore.model import CircleZone, InputError, Network, Scenario
from trpcore.model.words import count, suggestion

if TYPE_CHECKING:
    from trpcore.planning import Edit


def new(
    network: Annotated[
        list[str],
        typer.Option(metavar="FILE", help="A network file or a backbone's key; twice for a pair."),
    ],
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="OUT", help="The file to write; - prints it.")
    ],
    zone: Annotated[
        list[str] | None,
        typer.Option(metavar="X,Y,KM", help="Longitude, latitude and radius. May be repeated."),
    ] = None,
    vns: Annotated[int, typer.Option(min=0, metavar="N", help="Virtual networks to draw.")] = 30,
    crews: Annotated[int, typer.Option(min=1, metavar="N", help="Repair crews.")] = 1,
    name: Annotated[str | None, typer.Option(help="By default, the network's name.")] = None,
    seed: Seed = 0,
) -> None:
    """Build a scenario from a network and disaster zones."""
    from trpcore import formats, planning

    zones = [_zone(text, number) for number, text in enumerate(zone or (), start=1)]
    physical, title = _open_network(network, output)
    scenario = planning.new_scenario(physical, name or title, crews)
    if zones:
        scenario = _told(
            planning.set_zones(scenario, zones, scenario.zone_rules.replace(seed=seed))
        )
    else:
        note("No --zone was given, so nothing is broken yet.")
    if vns:
        scenario = _told(planning.generate_vns(scenario, planning.VnRecipe(count=vns, seed=seed)))
    if output == "-":
        sys.stdout.buffer.write(formats.scenario_json(scenario).encode())
    else:
        formats.save(scenario, output)
        note(f"Wrote {output}: {_contents(scenario)}.")


def _told(edit: "Edit") -> Scenario:
    for line in edit.notes:
        note(line)
    return edit.scenario


def _zone(text: str, number: int) -> CircleZone:
    try:
        x, y, radius_km = map(float, text.split(","))
    except ValueError:
        raise InputError(
            f'--zone "{text}": give three numbers, as in --zone -90.05,35.15,200 '
            "(longitude, latitude, radius in km)."
        ) from None
    try:
        return CircleZone.from_dict({"id": f"Z{number}", "x": x, "y": y, "radius_km": radius_km})
    except InputError as error:
        raise error.in_file(f"--zone {text}") from None


def _open_network(names: list[str], output: str) -> tuple[Network, str]:
    """The network of the files or of the backbone, and a title for it."""
    from trpcore.formats import File, catalogue, read

    if len(names) == 1 and not is_present(key := names[0]):
        titles = {backbone.key: backbone.title for backbone in catalogue.backbones()}
        if key in titles:
            return catalogue.load_backbone(key), titles[key]
        if not os.path.lexists(key):
            by_tail = [each for each in titles if each.casefold().endswith(f"/{key.casefold()}")]
            fix = f' Did you mean "{by_tail[0]}"?' if by_tail else suggestion(key, titles)
            raise InputError(f"there is no such file or backbone.{fix or ' Check the path.'}", key)
    reading = read([File.read(name) for name in names])
    if reading.network is None:
        raise InputError(f"it holds {reading.kind}. Give a network file.", names[0])
    if is_present(output) and any(Path(output).samefile(name) for name in names):
        raise InputError("this is the network's own file. Give -o another name.", output)
    for warning in reading.warnings:
        note(f"Warning: {warning}")
    return reading.network, Path(names[0]).stem


def _contents(scenario: Scenario) -> str:
    parts = {
        "node": scenario.network.nodes,
        "link": scenario.network.links,
        "virtual network": scenario.virtual_networks,
        "failure": scenario.failures,
        "crew": scenario.crews,
    }
    return ", ".join(count(len(entries), noun) for noun, entries in parts.items())

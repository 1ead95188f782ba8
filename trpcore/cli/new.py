"""`trp new` builds a scenario from a network, hazards and tables."""

import sys
from collections.abc import Sequence, Sized
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from trpcore.cli.options import Corrections, Seed, guesses_from, refuse_to_overwrite, refuse_unused
from trpcore.cli.output import note
from trpcore.model import CircleZone, InputError, Scenario
from trpcore.model.presentation import Presentation
from trpcore.model.times import SET_START, NoStartError, read_start
from trpcore.model.words import listing, tally

if TYPE_CHECKING:
    from trpcore.edit import Edit
    from trpcore.formats import File, Guesses, Reading
    from trpcore.formats.batches import Batch

_USUAL_VNS = 30
_CAUSES_NAMED = 3
_TABLE_KINDS = ("services", "crews", "failures", "closures", "matrix", "roads", "hazard")
_SET_START = 'Give --start "2023-02-14 06:00" with your own date, and --time-zone'


class _Addition(NamedTuple):
    """What one file or sheet adds to the scenario."""

    source: str
    reading: "Reading"
    optional: bool = False
    """Whether it is a sheet that only came along with its workbook, and may be left out."""


def new(
    network: Annotated[
        list[str],
        typer.Option(
            metavar="FILE",
            help="A network file, or a built-in network such as sndlib/germany50. May be repeated.",
        ),
    ],
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="OUT", help="The file to write; - prints it.")
    ],
    hazard: Annotated[
        list[str] | None, typer.Option(metavar="FILE", help="A hazard map. May be repeated.")
    ] = None,
    zone: Annotated[
        list[str] | None,
        typer.Option(
            metavar="X,Y,KM",
            help="A round disaster: its longitude, latitude and radius. May be repeated.",
        ),
    ] = None,
    table: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE", help="A table of VNs, failures, crews or closed roads. May be repeated."
        ),
    ] = None,
    vns: Annotated[
        int | None,
        typer.Option(
            min=0,
            metavar="N",
            help="How many virtual networks (VNs) to make up. "
            "By default 30, or none if the files have customers.",
        ),
    ] = None,
    gateway: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NODE",
            help="A node that connects subscribers to the outside world. May be repeated.",
        ),
    ] = None,
    estimate_subscribers: Annotated[
        bool,
        typer.Option(
            "--estimate-subscribers",
            help="Estimate each node's subscribers from the towns near it.",
        ),
    ] = False,
    crews: Annotated[
        int, typer.Option(min=1, metavar="N", help="How many repair crews there are.")
    ] = 1,
    name: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="The scenario's name. By default, the network's."),
    ] = None,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="TIME", help='Hour 0, as in "2023-02-14 06:00". Tables may then hold dates.'
        ),
    ] = None,
    time_zone: Annotated[
        str,
        typer.Option(metavar="NAME", help="The time zone of all dates, such as Pacific/Auckland."),
    ] = "UTC",
    seed: Seed = 0,
    corrections: Corrections = None,
) -> None:
    """Build a scenario from a network, and from zones, hazard maps and tables."""
    from trpcore import edit as edits
    from trpcore import formats

    zones = [_parse_zone(text, number) for number, text in enumerate(zone or (), start=1)]
    guesses = guesses_from(corrections)
    hazard = hazard or []
    table = table or []
    refuse_to_overwrite([output], [*network, *hazard, *table])
    presentation = _presentation(start, time_zone)
    scenario, own, sheets = _open_network(network, guesses, crews)
    sheets = [batch for batch in sheets if not _is_among(batch.files[0].name, table)]
    tables, more_sheets = _tables_in(table, guesses, network)
    additions = [own] if own else []
    additions += _read_hazards(hazard, guesses)
    named = [_read_table(batch, guesses) for batch in tables]
    given = {each.reading.kind for each in named}
    if crews > 1:
        given.add("crews")
    others = _other_sheets([*sheets, *more_sheets], given, guesses)
    additions += _in_order([*named, *others])
    refuse_unused(guesses)
    scenario = scenario.replace(
        name=name or scenario.name, zone_rules={"seed": seed}, presentation=presentation
    )
    if gateway:
        scenario = _with_gateways(scenario, gateway)
    if estimate_subscribers:
        scenario = _print_notes(edits.estimate_subscribers(scenario))
    if zones:
        scenario = _print_notes(edits.set_zones(scenario, zones))
    scenario = _with_additions(scenario, additions, vns, seed)
    if not (zones or hazard or scenario.failures):
        note("No --zone, --hazard or table of failures was given, so nothing is broken yet.")
    if output == "-":
        sys.stdout.buffer.write(formats.scenario_json(scenario).encode())
    else:
        formats.save(scenario, output)
        note(f"Wrote {output}: {_contents(scenario)}.")


def _with_additions(
    base: Scenario, additions: Sequence[_Addition], vns: int | None, seed: int
) -> Scenario:
    """Return the scenario with `vns` random virtual networks, and with each addition applied.

    An optional addition that fails is left out with a warning. If `vns` is None, the usual number
    is drawn, unless the files have virtual networks or subscribers of their own.
    """
    from trpcore.edit import VnRecipe, generate_vns

    scenario = base
    notes: list[str] = []
    count = vns
    if count is None:
        listed = any("virtual_networks" in each.reading.counts for each in additions)
        count = 0 if listed or base.network.subscribers else _USUAL_VNS
    if count:
        scenario, new_notes = generate_vns(base, VnRecipe(count=count, seed=seed))
        notes += new_notes
    for addition in additions:
        try:
            scenario, new_notes = _apply(addition, scenario)
        except InputError as error:
            if not addition.optional:
                raise
            _warn_left_out(addition.source, error)
            # Starting again leaves nothing of the sheet, and draws VNs in place of its circuits.
            others = [each for each in additions if each.source != addition.source]
            return _with_additions(base, others, vns, seed)
        if addition.optional:
            notes += (f"Warning: {warning}" for warning in addition.reading.warnings)
        notes += new_notes
    for line in notes:
        note(line)
    return scenario


def _apply(addition: _Addition, scenario: Scenario) -> "Edit":
    """Return the scenario with the addition. An error names the addition's file."""
    from trpcore.edit import Edit
    from trpcore.formats.tables.dated import ASK_FOR_START

    if addition.reading.apply is None:
        return Edit(scenario, ())
    try:
        return addition.reading.apply(scenario)
    except NoStartError as error:
        problem = error.problems[0].replace(SET_START, ASK_FOR_START)
        raise NoStartError(problem.replace(ASK_FOR_START, _SET_START), addition.source) from None
    except InputError as error:
        raise error.in_file(addition.source) from None


def _warn_left_out(sheet: str, error: InputError) -> None:
    causes = " ".join(error.problems[:_CAUSES_NAMED])
    note(f"Warning: Left out {sheet}, which cannot be read: {causes}")


def _presentation(start: str | None, time_zone: str) -> Presentation:
    """Return the scenario's clock settings from `--start` and `--time-zone`."""
    try:
        presentation = Presentation.from_dict({"time_zone": time_zone})
    except InputError as error:
        raise error.in_file("--time-zone") from None
    try:
        return presentation.replace(start=None if start is None else read_start(start, time_zone))
    except InputError as error:
        raise error.in_file("--start") from None


def _print_notes(edit: "Edit") -> Scenario:
    """Print the notes of an edit, and return the edited scenario."""
    for line in edit.notes:
        note(line)
    return edit.scenario


def _with_gateways(scenario: Scenario, names: list[str]) -> Scenario:
    """Return the scenario with the named nodes as gateways, besides those that it has."""
    from trpcore.edit import set_gateways
    from trpcore.edit.names import Names

    stated = [node.id for node in scenario.network.nodes if node.gateway]
    try:
        nodes = list(map(Names.of_nodes(scenario.network).find, names))
    except InputError as error:
        raise error.in_file("--gateway") from None
    return _print_notes(set_gateways(scenario, [*stated, *nodes]))


def _parse_zone(text: str, number: int) -> CircleZone:
    """Return the circle that the text "X,Y,KM" describes, with the id "Z<number>"."""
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


def _read(files: Sequence["File"], guesses: "Guesses", kind: str | None, *among: str) -> "Reading":
    """Read files as `formats.read` does, and print the warnings.

    `kind` is the kind of data to prefer, such as "network". `among` are the kinds to choose from.
    """
    from trpcore.formats import read

    reading = read(files, guesses, kind, among=among)
    for warning in reading.warnings:
        note(f"Warning: {warning}")
    return reading


def _open_network(
    names: list[str], guesses: "Guesses", crews: int
) -> tuple[Scenario, _Addition | None, list["Batch"]]:
    """Read the `--network` files, or load the built-in network that they name.

    The result is an undamaged scenario with `crews` crews, an addition with whatever else the files
    hold, and the workbooks' sheets that are not part of the network. A built-in network has None
    and an empty list for the last two. Files that hold no network raise an `InputError`.
    """
    from trpcore.edit import new_scenario
    from trpcore.formats import File, catalogue
    from trpcore.formats.naming import scenario_name

    if len(names) == 1 and (backbone := catalogue.backbone_named(names[0])):
        return new_scenario(catalogue.load_backbone(backbone.key), backbone.title, crews), None, []
    files, sheets = list[File](), list["Batch"]()
    for file in map(File.read, names):
        batches = _chosen_sheets(file, guesses, unless=("links_sheet", "nodes_sheet"))
        own = [each for batch in batches if batch.kind == "network" for each in batch.files]
        files += own or [file]
        sheets += [batch for batch in batches if own and batch.kind != "network"]
    reading = _read(files, guesses, "network", "network")
    if reading.network is None:
        raise InputError(f"it holds {reading.kind}. Give --network a network file.", names[0])
    name = scenario_name(names, reading.network)
    return new_scenario(reading.network, name, crews), _Addition(listing(names), reading), sheets


def _chosen_sheets(file: "File", guesses: "Guesses", unless: Sequence[str]) -> list["Batch"]:
    """Return the sheets to read from a workbook that holds several kinds of data, in batches.

    All are read unless `--set sheets=…` picks some. Without that, the list is empty if the user has
    set one of the keys in `unless`, because those pick a sheet from the whole workbook.
    """
    from trpcore.formats.batches import by_sheet

    guesses.files = [file.name]
    if any(map(guesses.is_corrected, unless)) and not guesses.is_corrected("sheets"):
        return []
    batches = by_sheet(file)
    names = [name for batch in batches for name in batch.files[0].sheets]
    if not names:
        return []
    chosen = guesses.several("sheets", "Sheets to read", names, names)
    chosen_batches = []
    for batch in batches:
        kept = tuple(name for name in batch.files[0].sheets if name in chosen)
        if kept:
            chosen_batches.append(batch._replace(files=[replace(file, sheets=kept)]))
    return chosen_batches


def _is_among(path: str, paths: Sequence[str]) -> bool:
    """Return whether `path` names the same file as one of `paths`, once links are resolved."""
    return Path(path).resolve() in [Path(each).resolve() for each in paths]


def _tables_in(
    paths: list[str], guesses: "Guesses", network: list[str]
) -> tuple[list["Batch"], list["Batch"]]:
    """Return the main table of each `--table` file, and the workbooks' other usable sheets.

    A workbook that was also given as `--network` yields just one table.
    """
    from trpcore.formats import File
    from trpcore.formats.batches import Batch, kind_of

    tables, others = list[Batch](), list[Batch]()
    for file in map(File.read, paths):
        batches = list[Batch]()
        if not _is_among(file.name, network):
            batches = _chosen_sheets(file, guesses, unless=("sheet", "kind"))
        sheets = [batch for batch in batches if batch.kind not in ("network", None)]
        if not sheets:
            tables.append(Batch([file], None))
            continue
        kind = kind_of(file, None, _TABLE_KINDS)
        main = [batch for batch in sheets if batch.kind == kind] or sheets[:1]
        tables += main
        others += [batch for batch in sheets if batch not in main]
        for batch in batches:
            if batch not in sheets:
                note(f"Warning: Not read, as it is nothing for --table: {batch.files[0].label}.")
    return tables, others


def _read_hazards(paths: list[str], guesses: "Guesses") -> list[_Addition]:
    """Read the files as hazard maps, one for each batch of files, and refuse any other kind."""
    from trpcore.formats import File
    from trpcore.formats.batches import hazard_batches

    additions = []
    for files, _ in hazard_batches([File.read(path) for path in paths]):
        source = listing(file.name for file in files)
        reading = _read(files, guesses, "hazard", "hazard")
        if reading.kind != "hazard":
            raise InputError(f"it holds {reading.kind}. Give --hazard a hazard map.", source)
        additions.append(_Addition(source, reading))
    return additions


def _read_table(batch: "Batch", guesses: "Guesses") -> _Addition:
    """Read one `--table` file or sheet, and refuse it if it cannot be added to a scenario."""
    source = batch.files[0].label
    reading = _read(batch.files, guesses, batch.kind, *_TABLE_KINDS)
    if reading.kind == "network" and (not reading.apply or "power_cuts" in reading.counts):
        raise InputError("it holds a network's sites or links. Give it as --network.", source)
    if reading.apply is None:
        wanted = "VNs, failures, crews or closed roads"
        raise InputError(f"it holds {reading.kind}. Give --table {wanted}.", source)
    return _Addition(source, reading)


def _other_sheets(sheets: list["Batch"], given: set[str], guesses: "Guesses") -> list[_Addition]:
    """Read a workbook's further sheets as optional additions.

    A sheet is left out with a warning if it is unreadable, or if its kind is in `given`, the kinds
    of data that the command line supplies itself.
    """
    from trpcore.formats import read

    additions = []
    for files, kind in sheets:
        source = files[0].label
        if kind in given:
            note(f"Warning: Left out {source}, as the command gives other {kind}.")
            continue
        try:
            reading = read(files, guesses, kind, among=_TABLE_KINDS)
        except InputError as error:
            _warn_left_out(source, error)
        else:
            additions.append(_Addition(source, reading, optional=True))
    return additions


def _in_order(tables: list[_Addition]) -> list[_Addition]:
    """Return the tables in the order in which to apply them, each after those it may refer to.

    A table of crews is split in two: see `_steps`.
    """
    from trpcore.formats.batches import adding_rank

    steps = [table._replace(reading=step) for table in tables for step in _steps(table.reading)]
    return sorted(steps, key=lambda step: adding_rank(step.reading.kind))


def _steps(reading: "Reading") -> list["Reading"]:
    """Return the steps in which a table is applied.

    A table of crews takes two, because the jobs that a crew does first can only be set once the
    failures have been added.
    """
    if reading.prepare is None:
        return [reading]
    return [
        replace(reading, apply=reading.prepare, warnings=()),
        replace(reading, kind="first jobs"),
    ]


def _contents(scenario: Scenario) -> str:
    """Return how many nodes, links and other parts the scenario has, in words."""
    power_cuts = [failure for failure in scenario.failures if failure.is_power_cut]
    parts: dict[str, Sized] = {
        "node": scenario.network.nodes,
        "link": scenario.network.links,
        "virtual network": scenario.virtual_networks,
        "failure": [failure for failure in scenario.failures if scenario.is_break(failure)],
    }
    if scenario.preparations:
        parts["dig"] = scenario.preparations
    if power_cuts:
        parts["power cut"] = power_cuts
    parts["crew"] = scenario.crews
    return tally(parts)

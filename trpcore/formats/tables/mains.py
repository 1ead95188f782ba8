"""Reads power cuts from a table of sites that says when mains is back."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reading
from trpcore.formats.tables.cells import is_empty, read_value
from trpcore.formats.tables.column_lists import NODES
from trpcore.formats.tables.columns import Block
from trpcore.formats.tables.dated import DatedRecords
from trpcore.formats.tables.records import Record, convert
from trpcore.model import Scenario
from trpcore.model.words import listing

if TYPE_CHECKING:
    from trpcore.edit import Edit

_COLUMN = NODES.roles["mains_back"]

SiteRows = tuple[Block, Sequence[tuple[str, Mapping[str, str]]]]
"""A table of sites, with each row's place and its cells by role."""


def with_power_cuts(reading: Reading, sites: Sequence[SiteRows], guesses: Guesses) -> Reading:
    """Return a network's reading, with the power cuts that the rows of its sites tell of."""
    out = [record for block, rows in sites for record in _without_mains(block, rows)]
    if not out:
        return reading
    source = listing(dict.fromkeys(block.table.name for block, _ in sites))
    dated = DatedRecords(NODES, out, guesses, source)
    return replace(
        reading,
        counts={**reading.counts, "power_cuts": len(out)},
        apply=lambda scenario: _apply(dated, scenario),
        needs_start=dated.needs_start,
    )


def _without_mains(block: Block, rows: Sequence[tuple[str, Mapping[str, str]]]) -> list[Record]:
    """Return a record for each site that has a time at which mains is back."""

    def read(record: Record) -> Record:
        value = read_value(
            _COLUMN, block.table, record.text["mains_back"], block.label("mains_back")
        )
        return record if isinstance(value, str) else replace(record, numbers={"mains_back": value})

    source = block.table.name
    out = [
        Record(place.removeprefix(f"{source}, "), cells, {}, ["mains_back"])
        for place, cells in rows
        if not is_empty(_COLUMN, cells.get("mains_back", ""))
    ]
    return convert(out, read, source)


def _apply(dated: DatedRecords, scenario: Scenario) -> "Edit":
    """Return the scenario with mains out at each site until the time in its record."""
    from trpcore.edit import Edit, set_mains  # Editing is slow to import.
    from trpcore.edit.power_cuts import HOOK_UP_HOURS

    records, notes = dated.in_hours(scenario)
    back = {r.text.get("id") or r.text["name"]: r.numbers["mains_back"] for r in records}
    out = {site: hour for site, hour in back.items() if hour > 0}
    if len(out) < len(back):
        notes.append(f"Mains is back by the start at {listing(s for s in back if s not in out)}.")
    if not out:
        return Edit(scenario, tuple(notes))
    changed, said = set_mains(scenario, out)
    nodes = changed.network.node
    bare = [nodes[site].label for site in out if nodes[site].battery_hours is None]
    if bare and len(out) > 1:
        notes.append(f"No battery hours are given, so these go dark at once: {listing(bare)}.")
    notes.append(f"Connecting a generator is taken to last {HOOK_UP_HOURS:g} h.")
    return Edit(changed, (*said, *notes))

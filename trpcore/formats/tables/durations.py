"""A table's durations: their units, those that are unlikely, and the repairs that have none."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.vocabulary import words_of
from trpcore.formats.tables.column_types import Entity, Kind
from trpcore.formats.tables.columns import Block
from trpcore.formats.tables.records import Record
from trpcore.model.times import HOURS_PER_UNIT, read_duration, time_unit
from trpcore.model.words import listing, rough_duration

_USUAL_REPAIR_HOURS = 6.0
_ENOUGH_ESTIMATES = 3
_LIKELY_MEDIAN_HOURS = 0.4, 48
_LIKELY_WITHOUT_A_UNIT = 0.4, 24


class UsualRepair(NamedTuple):
    """The time that is assumed for a repair with no estimate, and whether the user has set it."""

    hours: float
    is_chosen: bool


def with_durations_in_hours(
    records: list[Record], block: Block, entity: Entity, guesses: Guesses, warnings: list[str]
) -> list[Record]:
    """Return the records with each bare duration counted in the unit that its title states."""
    for role, column in entity.roles.items():
        is_length = column.kind is Kind.DURATION or block.title(role) in column.length_titles
        if role not in block.columns or not is_length:
            continue
        words = words_of(block.label(role))
        last_word = words[-1] if words else ""
        unit = time_unit(last_word) or "hours"
        if role == "repair_hours":
            unit = guesses.choice("repair_unit", "Repair times are in", unit, list(HOURS_PER_UNIT))
            if unit != "hours":
                warnings.append(f"The repair times were taken as {unit}.")
        records = [_scaled(record, role, HOURS_PER_UNIT[unit], block) for record in records]
        if role == "repair_hours" and (doubt := _doubt_about_unit(records, block)):
            warnings.append(doubt)
        elif long := [r for r in records if r.numbers.get(role, 0) > column.longest_hours]:
            named = listing(f"{r.name} with {r.numbers[role]:,g} h" for r in long)
            warnings.append(f'Unlikely under "{block.label(role)}", so check it: {named}.')
    return records


def usual_repair(records: Sequence[Record], guesses: Guesses) -> UsualRepair | None:
    """Return the time for the rows that give none, if there are any such rows.

    Unless the user sets it, it is the median of the table's own estimates, if it has a few.
    """
    hours = [r.numbers["repair_hours"] for r in records if "repair_hours" in r.numbers]
    if len(hours) == len(records):
        return None
    guess = round(median(hours), 2) if len(hours) >= _ENOUGH_ESTIMATES else _USUAL_REPAIR_HOURS
    chosen = guesses.number("usual_repair_hours", "Usual repair time (h)", guess)
    return UsualRepair(chosen, guesses.is_corrected("usual_repair_hours"))


def unused_durations(block: Block) -> list[str]:
    """Return the unused columns, in quotes, whose title or cells have a unit of time."""
    titles = []
    for column, title in enumerate(block.labels()):
        cells = [row.cell(column) for row in block.rows if row.cell(column)]
        has_unit = any(map(time_unit, words_of(" ".join([title, *cells[:1]]))))
        if column not in block.columns.values() and has_unit and any(map(read_duration, cells)):
            titles.append(f'"{title}"')
    return titles


def _is_bare(record: Record, role: str, block: Block) -> bool:
    """Return whether the role's cell is a number without a unit."""
    return role in record.numbers and block.table.is_number(record.text[role])


def _scaled(record: Record, role: str, factor: float, block: Block) -> Record:
    """Return the record with the role's number multiplied by `factor`, if it has no unit."""
    if factor == 1 or not _is_bare(record, role, block):
        return record
    return replace(record, numbers={**record.numbers, role: record.numbers[role] * factor})


def _doubt_about_unit(records: Sequence[Record], block: Block) -> str | None:
    """Return a warning if the bare repair times are mostly too long or too short for their unit."""
    hours = [r.numbers["repair_hours"] for r in records if _is_bare(r, "repair_hours", block)]
    has_unit = any(map(time_unit, words_of(block.label("repair_hours"))))
    shortest, longest = _LIKELY_MEDIAN_HOURS if has_unit else _LIKELY_WITHOUT_A_UNIT
    if not any(hours) or shortest <= (usual := median(filter(None, hours))) <= longest:
        return None
    return (
        f"Repairs of about {rough_duration(usual)} are unlikely. If the numbers under "
        f'"{block.label("repair_hours")}" are in another unit, correct the guess "repair_unit".'
    )

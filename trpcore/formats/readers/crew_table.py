"""The roster of crews, as a table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.odd_rows import OddRows
from trpcore.formats.parsing.vocabulary import AVAILABILITY
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.tables.categories import in_force
from trpcore.formats.tables.dated import DatedRecords, no_start
from trpcore.formats.tables.durations import with_durations_in_hours
from trpcore.formats.tables.records import Record, convert_fitting
from trpcore.formats.tables.schemas import CREW_TABLE
from trpcore.model import InputError, Scenario

if TYPE_CHECKING:
    from trpcore.edit import Edit


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read the available crews of a table, to be applied to a scenario."""
    warnings: list[str] = []
    block = CREW_TABLE.block(documents[0].tables, guesses, warnings)
    if not block.rows:
        raise InputError("the table has a header but no crews. Add a row for each.")
    block, odd_rows = in_force(block, AVAILABILITY, guesses, warnings), OddRows.chosen(guesses)
    records = CREW_TABLE.records(block, warnings, _faults, odd_rows)
    if not records:
        raise InputError(" ".join(["none of its crews is available.", *warnings]))
    records = with_durations_in_hours(records, block, CREW_TABLE.entity, guesses, warnings)
    records = list(map(_with_daily_shift, records))
    dated = DatedRecords(CREW_TABLE.entity, records, guesses, documents[0].name)
    shifts = [r.text.get("daily_shift", "") for r in records if "rest_hours" not in r.text]
    shifts = list(filter(None, shifts))
    apply = partial(_apply, dated, shifts, odd_rows, documents[0].name)
    prepare = partial(apply, blank=["first"]) if any("first" in r.text for r in records) else None
    return Reading(
        "crews",
        "csv",
        tuple(warnings),
        counts={"crews": len(records)},
        apply=apply,
        prepare=prepare,
        needs_start=dated.needs_start or next(iter(shifts), None),
    )


def _faults(record: Record) -> Iterator[str]:
    """Yield an error message if the row gives only a part of a shift."""
    given = record.text.keys()
    if "shift_end" in given and "start_hours" not in given:
        yield "the shift has an end but no start. Give both, or neither."
    elif given & {"shift_end", "daily_shift"}:
        return
    elif "start_hours" in given and "work_hours" not in given:
        yield "the shift has a start but no end. Give that, or its hours of work."
    elif len(given & {"work_hours", "rest_hours"}) == 1 and "start_hours" not in given:
        yield "a shift needs its hours of work and of rest. Give both, or neither."


def _with_daily_shift(record: Record) -> Record:
    """Return the record with a shift's start and end joined into one cell of times of day."""
    if "shift_end" not in record.columns:
        return record
    text = dict(record.text)
    if "shift_end" in text:
        text["daily_shift"] = f"{text.pop('start_hours')}-{text['shift_end']}"
    numbers = {role: value for role, value in record.numbers.items() if role in text}
    return replace(record, text=text, numbers=numbers, columns={*record.columns, "daily_shift"})


def _apply(
    dated: DatedRecords,
    shifts: Sequence[str],
    odd_rows: OddRows,
    source: str,
    scenario: Scenario,
    blank: Sequence[str] = (),
) -> "Edit":
    """Replace the scenario's crews by the table's. The roles in `blank` are left empty.

    `shifts` holds the shifts that are given as times of day, in rows without hours of rest. If
    there are any, the scenario must have a start time. `source` is the file's name, for errors.
    """
    from trpcore.formats.tables.crew_rows import CrewRows  # Editing is slow to import.

    if shifts and scenario.presentation.start is None:
        raise no_start(shifts, source)
    records, notes = dated.in_hours(scenario)
    rows = CrewRows(scenario, {record.text.get("id", "") for record in records})
    rows.notes += notes
    crews, left_out = convert_fitting(
        records,
        lambda record: rows.crew({**record.cells, **dict.fromkeys(blank)}),
        source,
        odd_rows,
    )
    rows.notes += left_out
    try:
        return rows.roster(crews)
    except InputError as error:
        raise error.in_file(source) from None


READER = Reader(
    "crews",
    'a table of crews with the columns "id" and "depot"',
    CREW_TABLE.recognises,
    _read,
    rank=81,
    fit=lambda document, guesses: CREW_TABLE.fit(document.tables, guesses),
)

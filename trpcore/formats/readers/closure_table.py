"""Roads that are closed, and when each opens again."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.odd_rows import OddRows
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.tables.dated import DatedRecords
from trpcore.formats.tables.records import Record, convert
from trpcore.formats.tables.schemas import CLOSURE_TABLE, FAILURE_TABLE
from trpcore.model import InputError, Scenario
from trpcore.model.words import listing

if TYPE_CHECKING:
    from trpcore.edit import Edit


def _recognises(document: Document) -> bool:
    return any(CLOSURE_TABLE.header(t) and not FAILURE_TABLE.header(t) for t in document.tables)


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read a table of road closures, to be applied to a scenario."""
    warnings: list[str] = []
    source = documents[0].name
    block = CLOSURE_TABLE.block(documents[0].tables, guesses, warnings)
    records = CLOSURE_TABLE.records(block, warnings, _faults, OddRows("refuse"))
    if not records:
        warnings.append("The table has a header but no rows.")
    if without_time := [
        r.place for r in records if not r.text.keys() & {"until_hours", "until_time"}
    ]:
        if guesses.yes("closed_for_good", "A road with no time stays closed", True):
            warnings.append(f"A road with no time stays closed for good: {listing(without_time)}.")
        else:
            records = [record for record in records if record.place not in without_time]
    dated = DatedRecords(CLOSURE_TABLE.entity, records, guesses, source)
    return Reading(
        "closures",
        "csv",
        tuple(warnings),
        counts={"closed_roads": len(records)},
        apply=partial(_apply, dated, source),
        needs_start=dated.needs_start,
    )


def _faults(record: Record) -> Iterator[str]:
    """Yield an error message if the row names no road."""
    given = record.text.keys()
    if not (given & {"link", "zone", "road"} or {"source", "target"} <= given):
        yield "it does not say which road. Give the span beside it, its two ends or a zone."


def _apply(dated: DatedRecords, source: str, scenario: Scenario) -> "Edit":
    """Close the roads. One that is closed already gets the table's time."""
    from trpcore.edit import Edit  # Editing is slow to import.
    from trpcore.formats.tables.closure_rows import ClosureRows, with_roads_closed

    records, notes = dated.in_hours(scenario)
    rows = ClosureRows(scenario)
    closed = convert(records, lambda record: rows.closed(record.cells), source)
    try:
        changed, closure_notes = with_roads_closed(scenario, closed)
    except InputError as error:
        raise error.in_file(source) from None
    return Edit(changed, (*closure_notes, *notes))


READER = Reader(
    "closures",
    'a table of closed roads with the columns "span" and "closed until"',
    _recognises,
    _read,
    rank=83,
)

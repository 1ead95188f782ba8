"""Failures as they are reported from the field."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from trpcore.formats.network.projected import are_degrees, chosen_crs, in_degrees, km_per_unit
from trpcore.formats.network.quantities import KM_PER_UNIT, length_unit, unit_in
from trpcore.formats.network.titles import NODE_TITLES
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.odd_rows import OddRows
from trpcore.formats.parsing.table import Row, Table, title_key
from trpcore.formats.parsing.vocabulary import TICKETS
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.tables.categories import row_statuses, without_idle
from trpcore.formats.tables.cells import is_empty
from trpcore.formats.tables.column_lists import DISTANCE_TITLES, FAILURES
from trpcore.formats.tables.columns import Block
from trpcore.formats.tables.dated import DatedRecords
from trpcore.formats.tables.durations import (
    UsualRepair,
    unused_durations,
    usual_repair,
    with_durations_in_hours,
)
from trpcore.formats.tables.geometry import tables_of
from trpcore.formats.tables.records import Record, convert_fitting
from trpcore.formats.tables.schemas import FAILURE_TABLE
from trpcore.model import Failure, InputError, Scenario
from trpcore.model.limits import MAX_IMPORTED_FAILURES
from trpcore.model.tickets import Ticket, TicketStatus
from trpcore.model.times import elapsed_hours
from trpcore.model.words import listing

if TYPE_CHECKING:
    from trpcore.edit import Edit

_NEVER = re.compile(r"%|\b(0001|1899|1900|1970|9999)\b")  # Progress, or a database's empty date.
_PLACES = {"link", "duct", "node", "source", "target", "x", "y"}
# This holds for any scenario. Whether such a ticket ends a job is told when the table is applied.
_ENDED = "Marked as {meaning}, so not planned"


@dataclass(frozen=True)
class _Export:
    """A ticket table that has been read, and waits for its scenario.

    Attributes:
        dated: Its open rows, and what the others say of their tickets.
        ended: "closed" or "cancelled", by the id of each ticket that has no open row.
        on_globe: Whether its places are longitudes and latitudes.
    """

    source: str
    dated: DatedRecords
    ended: Mapping[str, TicketStatus]
    on_globe: bool
    usual: UsualRepair | None
    odd_rows: OddRows


def _holds_failures(table: Table) -> bool:
    """Return whether the table lists failures.

    It does if it has the titles of a table of failures. It also does if it has a coordinate, a
    status and an opening time, and a title or a status that only tickets have.
    """
    if FAILURE_TABLE.header(table):
        return True
    header = table.header(FAILURES.titles, {"x", "status", "opened"}.issubset)
    return header is not None and FAILURE_TABLE.is_own(Block.under(header, table))


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read a table's failures, and which of its tickets have ended, to apply to a scenario."""
    warnings: list[str] = []
    source = documents[0].name
    whole = FAILURE_TABLE.block(tables_of(documents[0]), guesses, warnings)
    _check_lists_failures(whole, guesses)
    statuses = row_statuses(whole, TICKETS, guesses, warnings, _with_closing_times(whole))
    block = without_idle(whole, statuses, TICKETS, guesses, warnings, _ENDED)
    if not any(length_unit(row.cell(block.columns.get("unit"))) for row in block.rows):
        columns = {role: i for role, i in block.columns.items() if role != "unit"}
        block = replace(block, columns=columns)  # It may mean a team.
    odd_rows = OddRows.chosen(guesses)
    records = FAILURE_TABLE.records(block, warnings, _faults, odd_rows, _lack)
    if not whole.rows:
        warnings.append("The table has a header but no rows.")
    if len(records) > MAX_IMPORTED_FAILURES:
        raise InputError(
            f"it has {len(records):,} failures, and the limit is {MAX_IMPORTED_FAILURES:,}. "
            "Plan one region at a time."
        )
    records = _with_unit(records, block.label("distance"), guesses, warnings)
    records = with_durations_in_hours(records, block, FAILURES, guesses, warnings)
    if usual := usual_repair(records, guesses):
        warnings.append(_assumed(records, usual))
    if "repair_hours" not in block.columns and (titles := unused_durations(block)):
        warnings.append(
            f"The repair time may be in {listing(titles)}. If so, choose that column for it "
            "(--set repair_hours_column=TITLE)."
        )
    records, on_globe = _placed(records, block, guesses)
    tickets = len({record.text.get("id", record.place) for record in records})
    if unplaced := [r.place for r in records if not r.text.keys() & {"x", "node", "distance"}]:
        warnings.append(f"A cut with no distance is put mid-link: {listing(unplaced)}.")
    if repeats := _repeated(records):
        warnings.append(f"The same as an earlier row, yet taken as a job more: {listing(repeats)}.")
    ended = _ended_rows(whole, block)
    dated = DatedRecords(
        FAILURES, [*records, *map(partial(_ticket, whole), ended)], guesses, source
    )
    endings: dict[str, TicketStatus] = {
        row.cell(whole.columns["id"]): "closed" if statuses[row.number] == "closed" else "cancelled"
        for row in ended
    }
    return Reading(
        "failures",
        "csv",
        tuple(warnings),
        counts={"failures": tickets},
        apply=partial(_apply, _Export(source, dated, endings, on_globe, usual, odd_rows)),
        needs_start=dated.needs_start,
    )


def _check_lists_failures(block: Block, guesses: Guesses) -> None:
    """Raise `InputError` if no column says where a failure is, or nothing says that rows failed.

    The second check keeps a plain list of sites from being read as failures, unless the user
    confirms that it is.
    """
    if not block.columns.keys() & _PLACES:
        block.require({"link": FAILURES.meanings["link"]})
    is_stated = guesses.is_corrected("kind") or guesses.is_corrected("id_column")
    if is_stated or block.columns.keys() & FAILURE_TABLE.telling or FAILURE_TABLE.is_own(block):
        return
    if not guesses.yes("all_failed", "Every row has failed", False):
        raise InputError(
            "it lists places, but nothing says that they have failed. If they have, correct the "
            'guess "all_failed" (--set all_failed=yes).'
        )


def _with_closing_times(block: Block) -> set[int]:
    """Return the numbers of the rows that say when they were closed."""
    cells = {row.number: row.cell(block.columns.get("closed")) for row in block.rows}
    return {n for n, cell in cells.items() if re.search("[1-9]", cell) and not _NEVER.search(cell)}


def _ended_rows(whole: Block, still_open: Block) -> list[Row]:
    """Return the rows of those tickets that have an id, and no open row."""
    column = whole.columns.get("id")
    ids = {"", *(row.cell(column) for row in still_open.rows)}
    return [row for row in whole.rows if row.cell(column) not in ids]


def _ticket(block: Block, row: Row) -> Record:
    """Return a record with the id, times and note of a closed or cancelled ticket's row.

    The row's other cells are not read, so they need not be valid.
    """
    cells = {role: row.cell(block.columns.get(role)) for role in ("opened", "closed", "note")}
    text = {role: cell for role, cell in cells.items() if not is_empty(FAILURES.roles[role], cell)}
    times = {role: block.table.number(text.get(role, "")) for role in ("opened", "closed")}
    numbers = {
        role: hours
        for role, hours in times.items()
        if hours is not None and elapsed_hours(text[role], block.table.number) is not None
    }
    return Record(f"row {row.number}", text | {"id": row.cell(block.columns["id"])}, numbers, text)


def _assumed(records: Sequence[Record], usual: UsualRepair) -> str:
    """Return the warning that names the rows which get the usual repair time."""
    names = [r.text.get("id", r.place) for r in records if "repair_hours" not in r.numbers]
    which = f"for {listing(names)}" if len(names) < len(records) else "in the table"
    said = f"No repair time is given {which}, so {usual.hours:g} h is assumed for a new job."
    if usual.is_chosen:
        return said
    return f'{said} To set your own, correct the guess "usual_repair_hours".'


def _repeated(records: Sequence[Record]) -> list[str]:
    """Return the places of the rows without an id that only repeat an earlier row."""
    first: dict[object, str] = {}
    unnamed = (record for record in records if "id" not in record.text)
    return [r.place for r in unnamed if first.setdefault((*r.text.items(),), r.place) != r.place]


def _with_unit(
    records: list[Record], title: str, guesses: Guesses, warnings: list[str]
) -> list[Record]:
    """Return the records with a "unit" for the distances that are bare numbers.

    It is the user's choice, or else the unit in the column's `title`, or else km with a warning.
    """
    if not any("distance" in r.numbers and "unit" not in r.text for r in records):
        return records
    stated = next((u for u, titles in DISTANCE_TITLES.items() if title_key(title) in titles), "")
    stated = stated or unit_in(title) or ""
    unit = guesses.choice("distance_unit", "Distances are in", stated or "km", list(KM_PER_UNIT))
    if not stated:
        warnings.append(f"The distances state no unit and were taken as {unit}.")
    return [
        replace(r, text={"unit": unit, **r.text}, columns={*r.columns, "unit"}) for r in records
    ]


def _placed(records: list[Record], block: Block, guesses: Guesses) -> tuple[list[Record], bool]:
    """Return the records with their places in degrees or km, and whether they are degrees."""
    on_globe = block.title("x") in NODE_TITLES["longitude"]
    places = [(r.numbers["x"], r.numbers["y"]) for r in records if "x" in r.numbers]
    if are_degrees(places):
        return records, on_globe
    if crs := chosen_crs(guesses):
        moved, on_globe = iter(in_degrees(places, crs)), True
    else:
        factor = 1 if on_globe or block.title("x") == "xkm" else km_per_unit(places, guesses)
        moved = ((x * factor, y * factor) for x, y in places)

    def placed(record: Record) -> Record:
        place = dict(zip("xy", next(moved), strict=True)) if "x" in record.numbers else {}
        return replace(record, numbers={**record.numbers, **place})

    return list(map(placed, records)), on_globe


def _faults(record: Record) -> Iterator[str]:
    """Yield the faults of a row that refuse the whole table."""
    given = record.text.keys()
    if len(given & {"x", "y"}) == 1:
        yield "the place has only one coordinate. Give both, or neither."
    if "node" in given and given & {"link", "source", "target"} and "distance" not in given:
        yield "it names both a link and a node. Give each a row of its own."


def _lack(record: Record) -> str | None:
    """Return what a row lacks to be placed, or None. Such a row may be left out."""
    given = record.text.keys()
    if len(given & {"source", "target"}) == 1 and not given & {"link", "duct", "distance"}:
        return "only one end of the link is named. Give both."
    if not given & _PLACES:
        return "it does not say what is broken. Give a link, its two ends, a node or a place."
    return None


def _apply(export: _Export, scenario: Scenario) -> "Edit":
    """Add the failures. One with a known id, or with none at a known place, is an update."""
    from trpcore.edit import Edit  # Editing is slow to import.
    from trpcore.edit.tickets import take_tickets
    from trpcore.formats.tables.failure_rows import FailureRows, with_one_job_a_bypass

    ended, source = export.ended, export.source
    history = ended.keys() - scenario.failure.keys()
    listed, on_times = export.dated.in_hours(scenario, lambda r: r.text.get("id") not in history)
    records = [record for record in listed if record.text.get("id") not in ended]
    is_plane = scenario.network.coordinates == "plane"
    if export.on_globe and is_plane and any("x" in r.text for r in records):
        problem = "the places are longitudes and latitudes, but the network is not on the globe."
        raise InputError(f"{problem} Leave them out, or give x and y.", source)
    typed = {record.text["id"] for record in records if "id" in record.text}
    rows = FailureRows(scenario, typed, lenient=True, closed=ended, usual=export.usual)
    failures: dict[str, Failure] = {}

    def add(record: Record) -> None:
        new = rows.failure(record.cells, record.place)
        failures[new.id] = rows.merged(failures[new.id], new) if new.id in failures else new

    _, left_out = convert_fitting(records, add, source, export.odd_rows)
    tickets = [
        Ticket(
            name,
            ended.get(name, "open"),
            record.numbers.get("opened"),
            record.numbers.get("closed"),
            record.text.get("note"),
        )
        for record in listed
        if (name := record.text.get("id", "")) in failures or name in ended
    ]
    known = [
        (scenario.failure[name], new) for name, new in failures.items() if name in scenario.failure
    ]
    rows.notes["Not added, since the ticket has ended"] = [n for n in ended if n in history]
    rows.notes["Updated from the table"] = [old.id for old, new in known if new != old]
    rows.notes["Repair hours change"] = [
        f"{old.id} from {old.repair_hours:g} to {new.repair_hours:g}"
        for old, new in known
        if new.repair_hours != old.repair_hours
    ]
    edit = with_one_job_a_bypass(take_tickets(scenario, failures, tickets), failures)
    notes = (f"{note}: {listing(names)}." for note, names in rows.notes.items() if names)
    return Edit(edit.scenario, (*edit.notes, *left_out, *notes, *on_times))


READER = Reader(
    "failures",
    'a table of failures with the columns "ticket", and "link" or "node"',
    lambda document: any(map(_holds_failures, tables_of(document))),
    _read,
    rank=80,
    fit=lambda document, guesses: FAILURE_TABLE.fit(tables_of(document), guesses),
)

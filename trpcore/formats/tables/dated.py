"""A table's dates and times of day, which become hours once the scenario's start is known."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.tables.column_types import Column, Entity, Kind
from trpcore.formats.tables.records import Record, convert
from trpcore.model import InputError, Scenario
from trpcore.model.times import NoStartError, day_comes_first, has_two_readings, read_time
from trpcore.model.words import listing

ASK_FOR_START = "Set the start"
"""How `no_start` asks for a start. A command puts its own options in the place of these words."""

_ORDERS = {
    "nearest": "whichever is nearer the start",
    "day": "the day",
    "month": "the month",
}
_WHOLE_DATE = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d")
_LIKE_A_CLOCK = re.compile(r"([5-9]|1\d|2[0-3])\.?(00|15|30|45)")
_HALF_A_MINUTE = 1 / 120 + 1e-9
_YEAR_HOURS = 366 * 24
_SPREADSHEET_DAY_0 = datetime(1899, 12, 30)


class DatedRecords:
    """Records whose times may be on the clock.

    Attributes:
        needs_start: The first cell that cannot be read without a start time, if there is one.
    """

    def __init__(
        self, entity: Entity, records: Sequence[Record], guesses: Guesses, source: str
    ) -> None:
        self._columns = {r: c for r, c in entity.roles.items() if c.kind is Kind.TIME}
        for role in self._columns:
            records = _with_colons(records, role)
        self._records, self._source = records, source
        cells = [
            (record, self._columns[role].clock_of or role, record.text[role])
            for record in records
            for role in self._columns
            if role in record.text and role not in record.numbers
        ]
        on_the_clock = [
            (role, text)
            for record, role, text in cells
            if role not in record.numbers and not self._columns[role].for_the_record
        ]
        self._on_the_clock = [text for _, text in on_the_clock]
        self.needs_start = on_the_clock[0][1] if on_the_clock else None
        self._can_do_without = all(self._columns[role].dispensable for role, _ in on_the_clock)
        self._unclear = next((text for *_, text in cells if has_two_readings(text)), None)
        deciding = [text for _, role, text in cells if not self._columns[role].for_the_record]
        shown = set(map(day_comes_first, deciding)) - {None}
        if len(shown) > 1:
            raise InputError(
                "some dates have the day first and others the month. Write them all in one way, "
                "such as 2023-02-18."
            )
        shown = shown or {day_comes_first(text) for *_, text in cells} - {None}
        self._order = "nearest"
        if len(shown) == 1:
            self._order = "day" if shown.pop() else "month"
        if self._unclear:
            label = "First in a date comes"
            self._order = guesses.choice("date_order", label, self._order, _ORDERS)

    def in_hours(
        self, scenario: Scenario, wanted: Callable[[Record], bool] = lambda _: True
    ) -> tuple[list[Record], list[str]]:
        """Return the wanted records with every time in hours, and notes on how they were read."""
        if self.needs_start and not (scenario.presentation.start or self._can_do_without):
            raise no_start(self._on_the_clock, self._source)
        clock = _TimeReader(scenario, self._day_first(scenario))
        chosen = filter(wanted, self._records)
        records = convert(chosen, lambda each: self._timed(each, clock), self._source)
        return records, clock.notes()

    def _day_first(self, scenario: Scenario) -> bool:
        """Return whether the day comes first: as chosen, or else whichever is nearer the start."""
        if self._order != "nearest" or not self._unclear:
            return self._order != "month"

        def distance(day_first: bool) -> float:
            try:
                return abs(
                    read_time(str(self._unclear), scenario.presentation, day_first=day_first)
                )
            except InputError:  # The error is reported with its row later.
                return float("inf")

        return min(True, False, key=distance)

    def _timed(self, record: Record, clock: "_TimeReader") -> Record:
        """Return the record with each of its times as a number of hours."""
        numbers, columns = dict(record.numbers), set(record.columns)
        for role, column in self._columns.items():
            own = column.clock_of or role
            if role in columns:
                columns.add(own)
            if role in record.text:
                written = record.numbers.get(role, record.text[role])
                beside = numbers.get(own) if column.clock_of else None
                if column.for_the_record:
                    numbers.pop(own, None)
                    hours = clock.past_hours(written, column, record.place)
                else:
                    hours = clock.hours(written, beside, self._columns[own], record.place)
                    if role in record.numbers and not column.length_titles:
                        clock.warn_if_like_a_clock(record.text[role], record.place)
                if hours is not None:
                    numbers[own] = hours
        return replace(record, numbers=numbers, columns=columns)


def _with_colons(records: Sequence[Record], role: str) -> Sequence[Record]:
    """Return the records with 1900 and 19.00 as 19:00, if the column also has 0700 or 07.00."""
    if not any(re.fullmatch(r"0\d\.?[0-5]\d", record.text.get(role, "")) for record in records):
        return records

    def changed(record: Record) -> Record:
        digits = re.fullmatch(r"(0\d(?=\.)|1\d|2[0-4])\.?([0-5]\d)", record.text.get(role, ""))
        if digits is None:
            return record
        numbers = {key: value for key, value in record.numbers.items() if key != role}
        return replace(
            record, text={**record.text, role: ":".join(digits.groups())}, numbers=numbers
        )

    return list(map(changed, records))


def no_start(cells: Sequence[str], source: str) -> NoStartError:
    """Return the error for a table that is on the clock, in a scenario that is not."""
    quoted = [f'"{cell}"' for cell in dict.fromkeys(cells)]
    are, they = ("is", "it") if len(quoted) == 1 else ("are", "they")
    return NoStartError(
        f"{listing(quoted, 4)} {are} on the clock, and the scenario has no start time. As hours, "
        f"{they} would count from hour 0, not from midnight. {ASK_FOR_START}, or give hours from "
        "the start.",
        source,
    )


class _TimeReader:
    """Reads the times of one table for one scenario, and collects remarks on them."""

    def __init__(self, scenario: Scenario, day_first: bool) -> None:
        self._presentation, self._day_first = scenario.presentation, day_first
        self._now = scenario.dispatch.hour if scenario.dispatch else 0.0
        self._readings: dict[str, str] = {}
        self._remarks: dict[str, dict[str, None]] = {}

    def hours(
        self, cell: str | float, beside: float | None, column: Column, place: str
    ) -> float | None:
        """Return a cell's time as hours from the scenario's start.

        `beside` is the number of hours that an export wrote next to the date, or None. It is
        returned if it agrees with the date, or if the scenario has no start time. A time before the
        start becomes 0, unless the column is `signed`.
        """
        if isinstance(cell, str) and self._presentation.start is None:
            if beside is None:
                self._remark("Left out, as a date needs the scenario's start time", place)
            return beside
        if not isinstance(cell, str) and (date := self._as_day_count(cell)):
            self._readings[date] = f'{cell:g} as a spreadsheet\'s date, "{date}"'
            cell = date
        hours = read_time(cell, self._presentation, now_hours=self._now, day_first=self._day_first)
        if beside is not None and abs(hours - beside) <= _HALF_A_MINUTE:
            return beside
        if beside is not None:
            self._remark("The date and the hours differ, so the date counts", place)
        if isinstance(cell, str) and not _WHOLE_DATE.match(cell):
            self._readings[cell] = f'"{cell}" as {self._presentation.when(hours)}'
        if hours > _YEAR_HOURS:
            self._remark("Check the time, which is over a year after the start", place)
        if hours < 0 and not column.signed:
            self._remark("A time before the start counts as the start", place)
            return 0.0
        return hours

    def warn_if_like_a_clock(self, number: str, place: str) -> None:
        """Remark on a number such as 1800 or 18.00, which may be meant as a time of day."""
        if _LIKE_A_CLOCK.fullmatch(number):
            remark = "Taken as hours from the start, as a time of day needs a colon"
            self._remark(remark, f'{place} ("{number}")')

    def past_hours(self, cell: str | float, column: Column, place: str) -> float | None:
        """Return the hours from the start to a past event, such as the opening of a ticket.

        The result is None if the cell cannot be read, needs a start time that the scenario lacks,
        or is over a year after the start.
        """
        if not isinstance(cell, str):
            cell = self._as_day_count(cell) or cell
        try:
            hours = read_time(
                cell, self._presentation, now_hours=self._now, past=True, day_first=self._day_first
            )
        except NoStartError:
            return None
        except InputError:
            hours = math.inf
        if hours <= _YEAR_HOURS:
            return hours
        self._remark(f'The time under "{column.title}" cannot be read, and is passed over', place)
        return None

    def notes(self) -> list[str]:
        """Return sentences for the user on how the times so far were read."""
        notes = [f"{remark}: {listing(places, 4)}." for remark, places in self._remarks.items()]
        if self._readings:
            notes.append(f"Times are read so: {listing(self._readings.values(), 2)}.")
        return notes

    def _as_day_count(self, number: float) -> str | None:
        """Return the date that a spreadsheet keeps as this number, if it is near the start."""
        start = self._presentation.start
        if start is None or number < _YEAR_HOURS:
            return None
        if abs(number - (start - _SPREADSHEET_DAY_0).days) > 366:
            return None
        return str(_SPREADSHEET_DAY_0 + timedelta(minutes=round(number * 24 * 60)))[:16]

    def _remark(self, remark: str, place: str) -> None:
        self._remarks.setdefault(remark, {})[place] = None

"""The rows of a table with their cells read, and their conversion with all errors gathered."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from trpcore.formats.parsing.odd_rows import OddRows, named_row
from trpcore.model import InputError

T = TypeVar("T")


@dataclass(frozen=True)
class Record:
    """A row's cells that are not empty, by role."""

    place: str
    text: Mapping[str, str]
    numbers: Mapping[str, float]
    """The values of the cells that are numbers, or yes or no."""
    columns: Collection[str]
    """The roles that have a column, filled or not."""

    @property
    def name(self) -> str:
        """The row's place, with its id or its customer."""
        return named_row(self.place, self.text.get("id") or self.text.get("vn"))

    @property
    def cells(self) -> dict[str, str | float | None]:
        """The cell of each role that has a column: its number, or else its text, or else None."""
        return {role: self.numbers.get(role, self.text.get(role)) for role in self.columns}


class OddRowError(InputError):
    """A row names a place that the network lacks. The other rows can be read without it."""


def convert_fitting(
    records: Sequence[Record], one: Callable[[Record], T], source: str, rule: OddRows
) -> tuple[list[T], list[str]]:
    """Return the result of `one` for each record, and warnings about the rows that are left out.

    A record for which `one` raises `OddRowError` is left out, if `rule` allows that. Any other
    `InputError` refuses the table, with all its problems and the file's name, `source`.
    """
    converted, odd, problems, is_refused = [], {}, list[str](), False
    for record in records:
        try:
            converted.append(one(record))
        except InputError as error:
            problems += [f"{record.place}: {problem}" for problem in error.problems]
            if isinstance(error, OddRowError):
                odd[record.name] = " ".join(error.problems)
            else:
                is_refused = True
    if is_refused:
        raise InputError(problems, source)
    return converted, rule.left_out(odd, len(records), source)


def convert(records: Iterable[Record], one: Callable[[Record], T], source: str) -> list[T]:
    """Return the result of `one` for each record, or raise `InputError` with all problems."""
    converted, problems = [], list[str]()
    for record in records:
        try:
            converted.append(one(record))
        except InputError as error:
            problems += [f"{record.place}: {problem}" for problem in error.problems]
    if problems:
        raise InputError(problems, source)
    return converted

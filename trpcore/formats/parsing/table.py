"""Tables as people save them: any delimiter, a title on top, empty rows, decimal commas."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from unicodedata import normalize

from trpcore.model import InputError

AMBIGUOUS_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
"""Its mark may set off decimals or thousands."""
LARGEST_NUMBER = 1e12
NO_VALUE = frozenset({"", "-", "na", "n/a", "nan", "none", "null"})
PLACEHOLDERS = frozenset({"-", "--", "–", "—", "?", "n/a", "n.a.", "#n/a", "tbc", "tbd"})
"""What fills an empty cell and is nothing's name, as "NA" and "None" may be."""

csv.field_size_limit(2**30)  # A long route is one cell.

_COLUMNS_SNIFFED = 2_000  # Any text is tried as a table, even one that is a single long line.
_ROWS_SNIFFED = 50
_NEEDS_GUARD = re.compile(r"'*[=+\-@#`]")
_UNSEEN = str.maketrans("\xa0\u2007\u202f", "   ", "\u200b\ufeff\xad")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}


@dataclass(frozen=True)
class Row:
    """`number` counts from 1, as a spreadsheet does. Cells are trimmed text."""

    number: int
    cells: tuple[str, ...]

    @property
    def is_comment(self) -> bool:
        return self.cells[0].startswith(("#", "```"))

    def cell(self, column: int | None) -> str:
        """The cell's text, without the apostrophe that `guarded` puts before it."""
        text = self.cells[column] if column is not None and column < len(self.cells) else ""
        return text[1:] if text.startswith("'") and _NEEDS_GUARD.match(text) else text

    @property
    def width(self) -> int:
        """Up to the last cell that is not empty."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width


@dataclass(frozen=True)
class Header:
    """The row that names the columns, and the column that plays each role."""

    row: Row
    columns: Mapping[str, int]


@dataclass(frozen=True)
class Table:
    """The rows of a file that are not empty."""

    name: str
    delimiter: str
    rows: tuple[Row, ...]
    sheet: str | None = None
    chosen_mark: str | None = None

    def header(
        self, titles: Mapping[str, Sequence[str]], enough: Callable[[set[str]], bool]
    ) -> Header | None:
        """The first row that has titles for `enough` roles. A role's earlier titles win."""
        for row in self.rows[:_ROWS_SNIFFED]:
            keys = [title_key(cell) for cell in row.cells[:_COLUMNS_SNIFFED]]
            columns = {}
            for role, names in titles.items():
                if found := next((name for name in names if name in keys), None):
                    columns[role] = keys.index(found)
            if enough(set(columns)):
                return Header(row, columns)
        return None

    @cached_property
    def evident_mark(self) -> str | None:
        """The decimal mark of the numbers that can be read only one way, if there are any."""
        votes = Counter(
            match[1]
            for row in self.rows
            for cell in row.cells
            if (match := re.fullmatch(r"[+-]?\d[\d.,\s']*([.,])\d+", cell))
            and not AMBIGUOUS_NUMBER.fullmatch(cell)
        )
        return str(votes.most_common(1)[0][0]) if votes else None

    @cached_property
    def decimal_mark(self) -> str:
        return self.chosen_mark or self.evident_mark or ("," if self.delimiter == ";" else ".")

    def plain_number(self, cell: str) -> str:
        """The cell as Python writes a number, if it is one."""
        text = re.sub(r"(?<=\d)[\s'’](?=\d{3})", "", normalize("NFKC", cell)).replace("−", "-")
        if _GROUPED[self.decimal_mark].fullmatch(text):
            text = text.replace("," if self.decimal_mark == "." else ".", "")
        return text.replace(",", ".")

    def is_number(self, cell: str) -> bool:
        pattern = r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?"
        return bool(re.fullmatch(pattern, self.plain_number(cell)))


def guarded(text: str) -> str:
    """Text for a cell, so that it is taken neither for a formula nor for a comment."""
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def tidied(cell: str) -> str:
    """A cell without what cannot be seen: a no-break space is a space."""
    return cell.strip() if cell.isascii() else normalize("NFC", cell.translate(_UNSEEN).strip())


def title_key(title: str) -> str:
    """A column's or attribute's title without case, width, accents, spaces and punctuation."""
    # A spreadsheet that opens UTF-8 as a code page leaves the byte-order mark in the first title.
    return re.sub(r"[\W_]+", "", normalize("NFKD", title.removeprefix("ï»¿"))).casefold()


def parse_table(name: str, text: str) -> Table:
    """Split the text at the delimiter that gives the most rows of one width."""
    stated = re.match(r'"?sep=(.)"?\n', text)
    if stated:
        delimiter, text = stated[1], text[stated.end() - 1 :]
    else:
        delimiter = max("\t;|,", key=lambda each: _evenness(name, text, each))
        spaced = text.replace("\t", " ")
        evenness = _evenness(name, text, delimiter)
        if not evenness or 2 * evenness < _evenness(name, spaced, " "):
            # Any text at all gets here, and a lone quote in it is no fault.
            spaced = re.sub(r"(?m)^.*$", lambda line: _paired_quotes(line[0]), spaced)
            delimiter, text = " ", spaced
    return Table(name, delimiter, tuple(_rows(name, text, delimiter, strict=delimiter != " ")))


def _paired_quotes(line: str) -> str:
    return line.replace('"', "") if line.count('"') % 2 else line


def _evenness(name: str, text: str, delimiter: str) -> int:
    rows = islice(_rows(name, text[:50_000], delimiter, strict=False), _ROWS_SNIFFED)
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1 and not row.is_comment)
    return max(widths.values(), default=0)


def _rows(name: str, text: str, delimiter: str, strict: bool) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text + "\n"), delimiter=delimiter, skipinitialspace=True)
    last_line, number = text.count("\n") + 1, 0
    try:
        for number, cells in enumerate(reader, start=1):
            runs_off = cells and "\n" in cells[-1] and reader.line_num == last_line
            if strict and runs_off and cells[-1].endswith("\n"):
                raise InputError(f"row {number}: a quote is never closed. Close it.", name)
            if any(trimmed := tuple(tidied(cell) for cell in cells)):
                yield Row(number, trimmed)
    except csv.Error:
        raise InputError(f"row {number + 1}: a cell never ends. Check its quotes.", name) from None


def ambiguous_coordinate(cell: str) -> str | None:
    """Return "52,125" as "52.125", as nobody sets off a coordinate's thousands. Else None."""
    return cell.replace(",", ".") if AMBIGUOUS_NUMBER.fullmatch(cell) else None

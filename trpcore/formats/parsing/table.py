"""Tables as people save them: any delimiter, a title on top, empty rows, decimal commas."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from unicodedata import normalize

from trpcore.formats.parsing.numbers import evident_mark, plain_number, read_number
from trpcore.model import InputError

LARGEST_NUMBER = 1e12
MAX_ROWS = 600_000  # The largest export, of generated virtual links, has 500,000.
MAX_LINES = 3_000_000  # Any text is tried as a table, and GML takes several lines for each link.
NO_VALUE = frozenset({"", "-", "na", "n/a", "nan", "none", "null"})
PLACEHOLDERS = frozenset({"-", "--", "–", "—", "?", "n/a", "n.a.", "#n/a", "tbc", "tbd"})
"""Fillers for an empty cell. "NA" and "None" are not among them, since they can be names."""

csv.field_size_limit(2**30)  # A long route is one cell.

_COLUMNS_SNIFFED = 2_000  # Any text is tried as a table, even one that is a single long line.
_ROWS_SNIFFED = 50
_CHARACTERS_SNIFFED = 4_000  # A long cell slows clevercsv by the square of its length.
_COMMENT_MARKS = ("#", "```")
_NEEDS_GUARD = re.compile(  # A spreadsheet may trim a cell, and read full-width signs as plain.
    r"['\s\x00-\x1f\u200b-\u200f\ufeff]*[=+\-@#`\uff1d\uff0b\uff0d\uff20]"
)
_UNSEEN = str.maketrans("\xa0\u2007\u202f", "   ", "\u200b\ufeff\xad")


@dataclass(frozen=True)
class Row:
    """A row of trimmed cells. `number` counts from 1, as in a spreadsheet."""

    number: int
    cells: tuple[str, ...]

    @property
    def is_comment(self) -> bool:
        return self.cells[0].startswith(_COMMENT_MARKS)

    def cell(self, column: int | None) -> str:
        """Return a cell's text, without the apostrophe that `guarded` puts before it.

        The text is "" if `column` is None or beyond the end of the row.
        """
        text = self.cells[column] if column is not None and column < len(self.cells) else ""
        return text[1:].lstrip() if text.startswith("'") and _NEEDS_GUARD.match(text) else text

    @property
    def width(self) -> int:
        """The number of cells up to the last one that is not empty."""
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
    crs: str = ""
    """The coordinate system that its shapes named, before they were turned into degrees."""

    def header(
        self, titles: Mapping[str, Sequence[str]], enough: Callable[[set[str]], bool]
    ) -> Header | None:
        """Return the first of the top rows that is a header, or None.

        `titles` lists the titles that each role's column may have, best first. A row is a header if
        `enough` accepts the set of roles whose titles it has.
        """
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
        return evident_mark(cell for row in self.rows for cell in row.cells)

    @cached_property
    def decimal_mark(self) -> str:
        """The chosen mark, or else the evident one, or else "," if ";" is the delimiter, or "."."""
        return self.chosen_mark or self.evident_mark or ("," if self.delimiter == ";" else ".")

    def plain_number(self, cell: str) -> str:
        """Return the cell as Python writes a number, or as it is if it is no number."""
        return plain_number(cell, self.decimal_mark) or cell

    def number(self, cell: str) -> float | None:
        """Return the cell's value, read with the table's decimal mark, or None if no number."""
        return read_number(cell, self.decimal_mark)

    def is_number(self, cell: str) -> bool:
        return plain_number(cell) is not None


def guarded(text: str) -> str:
    """Return text for a cell, escaped so that it is taken for neither a formula nor a comment."""
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def tidied(cell: str) -> str:
    """Return a cell trimmed, without invisible characters, and with plain spaces."""
    return cell.strip() if cell.isascii() else normalize("NFC", cell.translate(_UNSEEN).strip())


def title_key(title: str) -> str:
    """Return a title without case, width, accents, spaces and punctuation, for comparing."""
    # A spreadsheet that opens UTF-8 as a code page leaves the byte-order mark in the first title.
    return re.sub(r"[\W_]+", "", normalize("NFKD", title.removeprefix("ï»¿"))).casefold()


def parse_table(name: str, text: str, *, limited: bool) -> Table:
    """Split the text into rows and cells. Text with no other delimiter is split at its spaces.

    If `limited`, a text of more than `MAX_ROWS` rows or `MAX_LINES` lines is refused.
    """
    if stated := re.match(r'"?sep=(.)"?\n', text):  # Excel's way to name the delimiter.
        delimiter, text = stated[1], text[stated.end() - 1 :]
    else:
        delimiter = _delimiter(text)
    if delimiter == " ":
        # Any text at all gets here, and a lone quote in it is no fault.
        text = "\n".join(map(_paired_quotes, text.replace("\t", " ").split("\n")))
    rows = _rows(name, text, delimiter, strict=delimiter != " ", limited=limited)
    return Table(name, delimiter, tuple(rows))


def _delimiter(text: str) -> str:
    """Return the delimiter that clevercsv finds in the first rows, or else a space."""
    import clevercsv  # Slow to import, and a page that reads no table does without it.

    lines = (line[0] for line in re.finditer(r".+", text))
    rows = (line for line in lines if line.strip() and not line.startswith(_COMMENT_MARKS))
    sample = "\n".join(islice(rows, _ROWS_SNIFFED))[:_CHARACTERS_SNIFFED]
    dialect = clevercsv.Detector().detect(sample, delimiters="\t;|,")
    return (dialect and dialect.delimiter) or " "


def _paired_quotes(line: str) -> str:
    """Return the line, without its quotes if their number is odd."""
    return line.replace('"', "") if line.count('"') % 2 else line


def _rows(name: str, text: str, delimiter: str, strict: bool, limited: bool) -> Iterator[Row]:
    """Yield the rows that are not empty. If `strict`, a quote that never closes is an error."""
    reader = csv.reader(io.StringIO(text + "\n"), delimiter=delimiter, skipinitialspace=True)
    last_line = text.count("\n") + 1
    number = lines = table_rows = 0
    try:
        for number, cells in enumerate(reader, start=1):
            runs_off = cells and "\n" in cells[-1] and reader.line_num == last_line
            if strict and runs_off and cells[-1].endswith("\n"):
                raise InputError(f"row {number}: a quote is never closed. Close it.", name)
            trimmed = tuple(tidied(cell) for cell in cells)
            if not any(trimmed):
                continue
            lines += 1
            if strict and len(trimmed) > 1:
                table_rows += 1
            if limited and (table_rows > MAX_ROWS or lines > MAX_LINES):
                raise InputError(
                    f"it has more than {lines - 1:,} rows. Export only the part that you need.",
                    name,
                )
            yield Row(number, trimmed)
    except csv.Error:
        raise InputError(f"row {number + 1}: a cell never ends. Check its quotes.", name) from None

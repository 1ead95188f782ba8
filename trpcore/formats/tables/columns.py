"""Which column plays which role, and the entries that follow from that."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median

from trpcore.formats.network.quantities import ambiguous_amount
from trpcore.formats.parsing.guesses import Excerpt, Guesses
from trpcore.formats.parsing.numbers import confirmed_mark
from trpcore.formats.parsing.table import Header, Row, Table, title_key
from trpcore.formats.tables.column_types import Entity
from trpcore.model import InputError
from trpcore.model.words import listing

NO_COLUMN = "none"
_MAX_CHOICES = 100
_ROWS_SHOWN = 6
_UNIT = re.compile(r"[\[(]?(-|km|m|h|hours|deg|°|km/h|Gbps|Gbit/s)?[\])]?")
TOTALS = {"total", "totals", "sum", "subtotal", "grandtotal"}
# More words for a total, and formulas such as SUM(B2:B9), which count only in the last row.
_LAST_TOTALS = re.compile(
    r"(counta?|sum)([a-z]\d+[a-z]\d+)?|rowcount|average|summe|gesamt|anzahl|totale|totaal|somme|suma"
)


@dataclass(frozen=True)
class Block:
    """The rows of a table that list one kind of thing, and the column of each role.

    A role is what a column holds, such as "source" or "length". `titles` is empty if there is no
    header.
    """

    table: Table
    titles: tuple[str, ...]
    rows: Sequence[Row]
    columns: Mapping[str, int]
    prefix: str = ""
    """The prefix of the guesses that choose its columns, such as "link_"."""

    @classmethod
    def under(cls, header: Header, table: Table) -> "Block":
        """Return the block of all the rows below a header."""
        rows = [row for row in table.rows if row.number > header.row.number]
        return cls(table, header.row.cells, rows, header.columns)

    def title(self, role: str) -> str:
        """Return the `title_key` of the role's column, or "" if it has none."""
        return title_key(self.label(role))

    def label(self, role: str) -> str:
        """Return the title of the role's column as it is written, or "" if it has none."""
        column = self.columns.get(role)
        if column is None or column >= len(self.titles):
            return ""
        return self.titles[column]

    def confirmed(self, entity: Entity, guesses: Guesses, prefix: str = "") -> "Block":
        """Return the block with the user's corrections of which column plays which role.

        Each role's column is recorded in `guesses` under a key such as "link_source_column", where
        "link_" is the `prefix`. The top of the table is added to `guesses.excerpts`.
        """
        labels, roles = self.labels(), entity.meanings
        choices = [*labels[: max([_MAX_CHOICES, *self.columns.values()]) + 1], NO_COLUMN]
        chosen: dict[str, int] = {}
        corrected = set()
        for role, words in roles.items():
            key = f"{prefix}{role}_column"
            guess = labels[self.columns[role]] if role in self.columns else NO_COLUMN
            if (label := guesses.choice(key, f"Column of {words}", guess, choices)) != NO_COLUMN:
                chosen[role] = labels.index(label)
            if label != guess:
                corrected.add(role)
        taken = {chosen.get(role) for role in corrected}
        columns = {role: i for role, i in chosen.items() if role in corrected or i not in taken}
        top = [[row.cell(i) for i in range(len(choices) - 1)] for row in self.rows[:_ROWS_SHOWN]]
        named = {i: f"{prefix}{role}_column" for role, i in columns.items()}
        keys = {f"{prefix}{role}_column": entity.roles[role].menu_title for role in roles}
        guesses.excerpts.append(Excerpt(choices[:-1], top, named, keys))
        fixed = {r: i for r, i in self.columns.items() if r not in roles and i not in named}
        return replace(self, columns=columns | fixed, prefix=prefix)

    def require(self, roles: Mapping[str, str]) -> None:
        """Raise an `InputError` unless each key of `roles` has a column.

        The values of `roles` describe the roles in the error message.
        """
        if missing := [role for role in roles if role not in self.columns]:
            raise InputError(
                f"no column holds {roles[role]}. Choose it among {listing(self.labels())} "
                f"(--set {self.prefix}{role}_column=TITLE)."
                for role in missing
            )

    def labels(self) -> list[str]:
        """Return a name for each column: its title if that is unique, and else its number."""
        titles = self.titles or [""] * max((row.width for row in self.rows), default=0)
        uses = Counter(titles)
        return [
            title if title not in ("", NO_COLUMN) and uses[title] == 1 else f"column {number}"
            for number, title in enumerate(titles, start=1)
        ]

    def entries(
        self, needed: Collection[str], warnings: list[str], problems: list[str], where: str = ""
    ) -> Iterator[tuple[str, dict[str, str]]]:
        """Yield each data row's location, such as "row 7", and its cells by role.

        Args:
            needed: The roles that a complete row fills. Such a row counts as data even if it
                starts with a word such as "Total", unless it is the last row and only sums up.
            warnings: Gets the unused columns and the skipped rows, such as notes and totals.
            problems: Gets an error for each row of a text file with more cells than the header.
            where: The text to put before each location.
        """
        table, used = self.table, set(self.columns.values())
        if unused := [title for i, title in enumerate(self.titles) if title and i not in used]:
            warnings.append(f"Columns of {name_of(table)} that were not used: {listing(unused)}.")
        where += f'sheet "{table.sheet}", ' if table.sheet else ""
        skipped = []
        for row in self.rows:
            values = {role: row.cell(column) for role, column in self.columns.items()}
            if self._is_not_data(row, values, needed):
                skipped.append(f'row {row.number} ("{next(filter(None, row.cells))[:40]}")')
            elif self.titles and row.width > len(self.titles) and not table.sheet:
                problems.append(
                    f"{where}row {row.number}: it has more cells than the header. "
                    f'Put quotes around a value that holds "{table.delimiter}".'
                )
            else:
                yield f"{where}row {row.number}", values
        if skipped:
            warnings.append(f"Skipped in {name_of(table)}: {listing(skipped)}.")

    def with_clear_numbers(
        self, roles: Collection[str], guesses: Guesses, warnings: list[str]
    ) -> "Block":
        """Return the block with a decimal mark chosen, if a number such as "1.200" needs one."""
        for role in roles:
            cells = [row.cell(self.columns.get(role)) for row in self.rows]
            if (table := with_clear_mark(self.table, cells, guesses, warnings)) is not self.table:
                return replace(self, table=table)
        return self

    def _is_not_data(self, row: Row, values: Mapping[str, str], needed: Collection[str]) -> bool:
        """Return whether the row is empty, a note, a row of units, a total or a repeated header."""
        filled = sum(map(bool, values.values()))
        is_complete = filled > 1 and all(values.get(role) for role in needed)
        is_numbered = is_complete and bool(re.fullmatch(r"#\d+", values.get("id", "")))
        is_note = row.is_comment and filled < max(2, len(values)) and not is_numbered
        if row is self.rows[0] and self.titles and is_units(row):
            return not is_complete or bool({"", "-"} & set(row.cells))
        if row is self.rows[-1] and self._sums_up(row):
            return True
        return (
            not filled or is_note or (is_total(row) and not is_complete) or row.cells == self.titles
        )

    def _sums_up(self, row: Row) -> bool:
        """Return whether the row has only words such as "Total", formulas and numbers."""
        words = [cell for cell in row.cells if cell and not self.table.is_number(cell)]
        keys = [title_key(word) for word in words]
        return bool(words) and all(key in TOTALS or _LAST_TOTALS.fullmatch(key) for key in keys)


def with_clear_mark(
    table: Table, cells: Sequence[str], guesses: Guesses, warnings: list[str]
) -> Table:
    """Return the table with a decimal mark chosen if the cells leave it open, or else as it is."""
    unclear = next(filter(None, map(ambiguous_amount, cells)), None)
    # A workbook's number cells are read as text with a decimal point, so a point there is clear.
    if unclear is None or (table.sheet and "." in unclear):
        return table
    guess = table.decimal_mark
    whole = [int(cell) for cell in cells if re.fullmatch(r"[1-9]\d{0,8}", cell)]
    if not table.evident_mark and whole and median(whole) >= 100 and max(whole) < 1000:
        guess = "," if "." in unclear else "."  # Beside 800, 1.200 is hardly 1.2.
    return replace(table, chosen_mark=confirmed_mark(unclear, guess, guesses, warnings))


def is_units(row: Row) -> bool:
    """Return whether the row holds nothing but units, such as "km" and "(h)"."""
    return all(map(_UNIT.fullmatch, row.cells))


def is_total(row: Row) -> bool:
    """Return whether the row's first filled cell starts with a word such as "Total" or "Sum"."""
    words = next(filter(None, row.cells), "").split()
    return bool(words) and (title_key(words[0]) in TOTALS or title_key("".join(words)) in TOTALS)


def name_of(table: Table) -> str:
    """Return what messages call the table: 'sheet "Links"' in a workbook, or else its name."""
    return f'sheet "{table.sheet}"' if table.sheet else table.name

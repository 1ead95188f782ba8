"""Finds a table of virtual links, failures or crews in a file, and reads its rows as records."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property

from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.odd_rows import OddRows
from trpcore.formats.parsing.table import Header, Table, title_key
from trpcore.formats.parsing.vocabulary import AVAILABILITY, SERVICE, TICKETS, Statuses, yes_or_no
from trpcore.formats.tables.any_table import as_block, is_table
from trpcore.formats.tables.categories import counted, with_status_found
from trpcore.formats.tables.cells import is_empty, read_value
from trpcore.formats.tables.column_lists import (
    CLOSURES,
    CREW_TITLES,
    CREWS,
    FAILURES,
    LINKS,
    NODES,
    TICKET_TITLES,
    VIRTUAL_LINKS,
    VN_TITLES,
)
from trpcore.formats.tables.column_types import Entity, Kind
from trpcore.formats.tables.columns import Block, name_of
from trpcore.formats.tables.records import Record
from trpcore.model import InputError
from trpcore.model.words import listing

_SIGNAL = re.compile(r"(?i)(stm|oc|odu|otu|vc|ds|fc|e|t)[ -]?\d{1,3}[a-z]?|dark ?fib(re|er)")


@dataclass(frozen=True)
class TableSchema:
    """How to recognise and read one entity's table. `enough` tests a header's roles."""

    entity: Entity
    enough: Callable[[set[str]], bool]
    telling: Set[str]
    """A table whose header is not `enough` needs one of these roles to be offered as this kind."""
    signs: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Further titles, which `enough` receives as if they were roles. Those under "own" show that a
    table is of this kind."""
    shared_by_id: Sequence[str] = ()
    """If rows may share an id, the roles that a later one may leave empty."""
    statuses: Statuses | None = None
    arranged: Callable[[Block], Block] = lambda block: block
    """Corrects the roles of those columns whose titles alone do not tell them."""

    @cached_property
    def _required(self) -> dict[str, str]:
        """What messages call each required column, by role."""
        roles = self.entity.roles
        return {role: words for role, words in self.entity.meanings.items() if roles[role].required}

    def header(self, table: Table) -> Header | None:
        """Return the table's header. A title that fits two roles goes to the one listed first."""
        header = table.header({**self.entity.titles, **self.signs}, self.enough)
        if header is None:
            return None
        roles: dict[int, str] = {}
        for role, column in header.columns.items():
            if role not in self.signs:
                roles.setdefault(column, role)
        for role, each in self.entity.roles.items():
            for column, title in enumerate(header.row.cells if each.pattern else ()):
                if role not in roles.values() and re.fullmatch(str(each.pattern), title_key(title)):
                    roles.setdefault(column, role)
        return Header(header.row, {role: column for column, role in roles.items()})

    def recognises(self, document: Document) -> bool:
        return any(map(self.header, document.tables))

    def fit(self, tables: Sequence[Table], guesses: Guesses) -> int | None:
        """Return a score for how well the tables suit this kind, or None if none is a table.

        Known titles count, and each column that the user chose counts far more.
        """
        if header := next(filter(None, map(self.header, tables)), None):
            known = len(header.columns)
        elif table := next(filter(is_table, tables), None):
            block = as_block(table, self.entity.titles, Guesses())
            is_own = self.is_own(block)
            known = len(block.columns)
            if is_own:
                known += 2
            elif not block.columns.keys() & self.telling:
                known = 0
        else:
            return None
        chosen = sum(guesses.is_corrected(f"{role}_column") for role in self.entity.titles)
        return (known if known > 1 else 0) + 10 * chosen

    def is_own(self, block: Block) -> bool:
        """Return whether the block shows a clear sign of being this kind of table.

        That is a title listed in `signs["own"]`, such as "Ticket", or a status that this kind knows
        and that no site or span could have, such as "Resolved".
        """
        if not set(self.signs.get("own", ())).isdisjoint(map(title_key, block.titles)):
            return True
        values = counted(row.cell(block.columns.get("status")) for row in block.rows).values()
        words = (value.text for value in values if not SERVICE.meaning(value.text))
        return self.statuses is not None and any(map(self.statuses.meaning, words))

    def block(self, tables: Sequence[Table], guesses: Guesses, warnings: list[str]) -> Block:
        """Return the first table of this kind, or else any, with the user's choice of columns."""
        table = next(filter(self.header, tables), None) or next(filter(is_table, tables))
        if len(tables) > 1:
            sheets = {each.sheet or each.name: each for each in tables}
            table = sheets[
                guesses.choice("sheet", "Sheet", table.sheet or table.name, list(sheets))
            ]
            others = [name_of(each) for each in tables if each is not table]
            warnings.append(f"Only {name_of(table)} was read, and not {listing(others)}.")
        header = self.header(table)
        block = (
            Block.under(header, table) if header else as_block(table, self.entity.titles, guesses)
        )
        block = self.arranged(block)
        if self.statuses:
            block = with_status_found(block, self.statuses)
        block = block.confirmed(self.entity, guesses)
        block.require(self._required)
        amounts = [
            role
            for role, column in self.entity.roles.items()
            if column.kind.is_number and column.kind is not Kind.COORDINATE
        ]
        return block.with_clear_numbers(amounts, guesses, warnings)

    def records(
        self,
        block: Block,
        warnings: list[str],
        check: Callable[[Record], Iterable[str]],
        odd_rows: OddRows,
        lack: Callable[[Record], str | None] = lambda _: None,
    ) -> list[Record]:
        """Return the rows as records, or raise an `InputError` with every bad cell.

        Args:
            block: The rows.
            warnings: Gets what was left out.
            check: Finds a row's further faults.
            odd_rows: The rule for the rows that leave a required cell empty, or have a `lack`.
            lack: Says what else a row lacks, without which it cannot be placed.
        """
        columns = self.entity.roles
        records = []
        problems: list[str] = []
        unread: list[str] = []
        signals: list[str] = []
        odd: dict[str, str] = {}
        first_use: dict[str, str] = {}
        first_row: dict[str, dict[str, str]] = {}
        titles = {role: block.label(role) or columns[role].title for role in block.columns}
        needed = [role for role in (*self._required, *self.shared_by_id) if role in titles]
        for place, values in block.entries(needed, warnings, problems):
            text = {
                role: cell for role, cell in values.items() if not is_empty(columns[role], cell)
            }
            if self.shared_by_id and "id" in text:
                earlier = first_row.setdefault(text["id"], text)
                text = {role: earlier[role] for role in self.shared_by_id if role in earlier} | text
            found, numbers = list[str](), {}
            for role, cell in list(text.items()):
                try:
                    value = read_value(columns[role], block.table, cell, titles[role])
                except InputError as error:
                    if columns[role].for_the_record:
                        continue
                    if columns[role].dispensable:
                        del text[role]
                        unread.append(f'{titles[role]} in {place} ("{cell[:20]}")')
                    elif columns[role].kind is Kind.RATE and _SIGNAL.fullmatch(cell):
                        del text[role]
                        signals.append(f'{place} ("{cell}")')
                    else:
                        found += error.problems
                else:
                    if isinstance(value, str):
                        text[role] = value
                    else:
                        numbers[role] = value
            if (
                "id" in text
                and not self.shared_by_id
                and (first := first_use.setdefault(text["id"], place)) != place
            ):
                found.append(f'the id "{text["id"]}" is also in {first}. Give each its own.')
            record = Record(place, text, numbers, block.columns.keys())
            empty = [f"{titles[role]} is empty." for role in self._required if role not in text]
            if lacking := " ".join(empty) or lack(record):
                odd[record.name] = lacking
            else:
                records.append(record)
            problems += [f"{place}: {problem}" for problem in (*found, *check(record))]
        if problems:
            raise InputError([*(f"{place}: {each}" for place, each in odd.items()), *problems])
        warnings += odd_rows.left_out(odd, len(records) + len(odd))
        if unread:
            warnings.append(f"These cells cannot be read, and count as empty: {listing(unread)}.")
        if signals:
            warnings.append(f"Bandwidths that are no rate were left out: {listing(signals)}.")
        return records


def _with_daily_shifts(block: Block) -> Block:
    """Return the block with "Shift" as times of day, if it holds those and not a length."""
    column = block.columns.get("work_hours")
    if not any(re.search(r"\d.*([-–—]|\bto\b).*\d", row.cell(column)) for row in block.rows):
        return block
    columns = {"daily_shift" if i == column else role: i for role, i in block.columns.items()}
    return replace(block, columns=columns)


def _with_availability(block: Block) -> Block:
    """Return the block with "Available" as its status, if it holds yes or no and not times."""
    column = block.columns.get("available_from_hours")
    cells = {value.text for value in counted(row.cell(column) for row in block.rows).values()}
    if column is None or block.title("available_from_hours") != "available" or cells <= {"0"}:
        return block
    in_words = any(not re.search(r"\d", cell) for cell in cells)
    if not in_words and None in map(yes_or_no, cells):
        return block
    return _as_status(block, "available_from_hours")


def _with_ticket_flags(block: Block) -> Block:
    """Return the block with "Closed" as its status, if it holds yes or no and not times."""
    cells = counted(row.cell(block.columns.get("closed")) for row in block.rows).values()
    if "status" in block.columns or not cells or None in (yes_or_no(v.text) for v in cells):
        return block
    return _as_status(block, "closed")


def _as_status(block: Block, role: str) -> Block:
    """Return the block with the column of `role` taken as its status column instead."""
    columns = {each: i for each, i in block.columns.items() if each != role}
    return replace(block, columns=columns | {"status": block.columns[role]})


def _are_failures(roles: set[str]) -> bool:
    """Return whether a header with these roles is that of a table of failures.

    Without repair times, only a ticket's titles distinguish it from the network's own lists.
    """
    is_placed = bool(roles & {"link", "duct", "node", "source", "x"})
    if "repair_hours" in roles:
        return is_placed
    if "closure" in roles:
        return False
    if "link" in roles and "source" not in roles:
        return bool(roles & {"node", "own", "opened"})
    return is_placed and "own" in roles and "foreign" not in roles


VN_TABLE = TableSchema(
    VIRTUAL_LINKS,
    lambda roles: "vn" in roles and bool(roles & {"source", "target"}),
    telling={"vn", "source", "target"},
    statuses=SERVICE,
)

FAILURE_TABLE = TableSchema(
    FAILURES,
    _are_failures,
    telling={"repair_hours", "link", "distance"},
    signs={
        "own": TICKET_TITLES,
        "closure": CLOSURES.titles["until_hours"],
        "foreign": [*LINKS.titles["length"], *NODES.titles["subscribers"], *VN_TITLES],
    },
    shared_by_id=["repair_hours"],
    statuses=TICKETS,
    arranged=_with_ticket_flags,
)

CREW_TABLE = TableSchema(
    CREWS,
    lambda roles: (
        {"id", "depot"} <= roles or ("mode" in roles and bool(roles & {"depot", "skills"}))
    ),
    telling=CREWS.roles.keys() - {"id", "status"},
    signs={"own": CREW_TITLES},
    statuses=AVAILABILITY,
    arranged=lambda block: _with_availability(_with_daily_shifts(block)),
)

CLOSURE_TABLE = TableSchema(
    CLOSURES,
    lambda roles: (
        bool(roles & {"until_hours", "until_time"}) and bool(roles & {"link", "source", "zone"})
    ),
    telling={"until_hours"},
)

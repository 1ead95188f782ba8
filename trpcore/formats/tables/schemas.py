"""The tables of virtual links, failures and crews: their titles and their records."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from trpcore.formats.network.quantities import sexagesimal, split_rate
from trpcore.formats.network.titles import LINK_TITLES, NODE_TITLES, STATUS_TITLES
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import (
    LARGEST_NUMBER,
    NO_VALUE,
    PLACEHOLDERS,
    Header,
    Table,
    ambiguous_coordinate,
)
from trpcore.formats.tables.any_table import as_block, is_table
from trpcore.formats.tables.columns import Block, name_of
from trpcore.model import InputError
from trpcore.model.words import listing

T = TypeVar("T")

_SIGNAL = re.compile(r"(?i)(stm|oc|odu|otu|vc|ds|fc|e|t)[ -]?\d{1,3}[a-z]?|dark ?fib(re|er)")
_ENDS = {end: LINK_TITLES[end] for end in ("source", "target")}
_ROLE_WORDS = {
    "vn": "the customer or VN",
    "path": "the spans that it runs over",
    "tier": "its class of service",
    "x": "longitude or x",
    "y": "latitude or y",
    "speed_kmh": "speed in km/h",
    "requires": "the skills needed",
    "first": "first jobs",
    "id": "the id",
    "link": "the link or span",
    "source": "the first end",
    "target": "the other end",
    "repair_hours": "the repair time",
    "distance": "the distance along the span",
    "unit": "the distance's unit",
    "status": "the status (open or closed)",
}
_MAY_SAY_NONE = {"requires", "skills", "also_cuts", "first", "duct", "protection_path"}
_SIGNED = {"x", "y"}
_ABOVE_ZERO = {"speed_kmh", "detour", "work_hours"}


@dataclass(frozen=True)
class Record:
    """A row's cells that are not empty, by role."""

    place: str
    text: Mapping[str, str]
    numbers: Mapping[str, float]
    columns: Collection[str]
    """The roles that have a column, filled or not."""

    @property
    def cells(self) -> dict[str, str | float | None]:
        """The row as `Cells`."""
        return {role: self.numbers.get(role, self.text.get(role)) for role in self.columns}


@dataclass(frozen=True)
class TableSchema:
    """A kind of table. A header is its own if it has `enough` of the `titles`."""

    titles: Mapping[str, Sequence[str]]
    enough: Callable[[set[str]], bool]
    needed: Sequence[str]
    numbers: Sequence[str]
    worded: Sequence[str] = ()
    """Those of the `numbers` that may hold words instead, which the reader makes sense of."""
    dispensable: Sequence[str] = ()
    """Hours that no plan depends on. One that cannot be read is left out, with a warning."""
    repeats_ids: bool = False
    """Whether rows may share an id. A later one may then leave the `needed` cells empty."""

    def header(self, table: Table) -> Header | None:
        return table.header(self.titles, self.enough)

    def recognises(self, document: Document) -> bool:
        return any(map(self.header, document.tables))

    def fit(self, tables: Sequence[Table], guesses: Guesses) -> int | None:
        """Return `Reader.fit`: the titles that it knows, and the user's choices of its columns."""
        if header := next(filter(None, map(self.header, tables)), None):
            known = len(header.columns)
        elif table := next(filter(is_table, tables), None):
            known = len(as_block(table, self.titles, Guesses()).columns)
        else:
            return None
        chosen = sum(guesses.is_corrected(f"{role}_column") for role in self.titles)
        return (known if known > 1 else 0) + 10 * chosen

    def block(self, tables: Sequence[Table], guesses: Guesses, warnings: list[str]) -> Block:
        """The first table of this kind, or else any, with the columns that the user chose."""
        table = next(filter(self.header, tables), None) or next(filter(is_table, tables))
        if len(tables) > 1:
            sheets = {each.sheet or each.name: each for each in tables}
            table = sheets[
                guesses.choice("sheet", "Sheet", table.sheet or table.name, list(sheets))
            ]
            others = [name_of(each) for each in tables if each is not table]
            warnings.append(f"Only {name_of(table)} was read, and not {listing(others)}.")
        header = self.header(table)
        block = Block.under(header, table) if header else as_block(table, self.titles, guesses)
        block = block.confirmed(
            {r: _ROLE_WORDS.get(r, r.replace("_", " ")) for r in (*self.needed, *self.titles)},
            guesses,
        )
        block.require(*self.needed)
        amounts = [role for role in self.numbers if role not in _SIGNED]
        return block.with_clear_numbers(amounts, guesses, warnings)

    def records(
        self, block: Block, warnings: list[str], check: Callable[[Record], Iterable[str]]
    ) -> list[Record]:
        """Raises `InputError` with every bad cell, and with all that `check` finds in a row."""
        problems, unread, signals = list[str](), list[str](), list[str]()
        records, first_use, first_row = [], dict[str, str](), dict[str, dict[str, str]]()
        for place, values in block.entries(self.needed, warnings, problems):
            text = {role: cell for role, cell in values.items() if not self._is_empty(role, cell)}
            if self.repeats_ids and "id" in text:
                earlier = first_row.setdefault(text["id"], text)
                text = {role: earlier[role] for role in self.needed if role in earlier} | text
            found = [f"{role} is empty. Fill it in." for role in self.needed if role not in text]
            numbers = {}
            for role in filter(text.__contains__, self.numbers):
                if (
                    role in self.worded
                    and re.search(r"[^\W\d_]", text[role])
                    and not block.table.is_number(text[role])
                ):
                    continue
                try:
                    numbers[role] = _number(block.table, role, text[role])
                except InputError as error:
                    if role in self.dispensable:
                        unread.append(f'{place} ("{text[role][:20]}")')
                    elif role == "bandwidth" and _SIGNAL.fullmatch(text[role]):
                        signals.append(f'{place} ("{text[role]}")')
                    else:
                        found += error.problems
            if (
                "id" in text
                and not self.repeats_ids
                and (first := first_use.setdefault(text["id"], place)) != place
            ):
                found.append(f'the id "{text["id"]}" is also in {first}. Give each its own.')
            records.append(Record(place, text, numbers, block.columns.keys()))
            problems += [f"{place}: {problem}" for problem in (*found, *check(records[-1]))]
        if problems:
            raise InputError(problems)
        if unread:
            warnings.append(f"Left out, as they are no hours: {listing(unread)}.")
        if signals:
            warnings.append(f"Bandwidths that are no rate were left out: {listing(signals)}.")
        if not records:
            warnings.append("The table has a header but no rows.")
        return records

    def _is_empty(self, role: str, cell: str) -> bool:
        word = cell.casefold()
        if role in self.numbers:
            return word in NO_VALUE
        if role in self.needed or role == "protection":  # A doubt about these has to be told.
            return not cell
        return not cell or word in PLACEHOLDERS or (role in _MAY_SAY_NONE and word in NO_VALUE)


def convert(records: Iterable[Record], one: Callable[[Record], T], source: str) -> list[T]:
    """`one` of each record, or else an `InputError` with the problems of all, each by its row."""
    converted, problems = [], list[str]()
    for record in records:
        try:
            converted.append(one(record))
        except InputError as error:
            problems += [f"{record.place}: {problem}" for problem in error.problems]
    if problems:
        raise InputError(problems, source)
    return converted


def _number(table: Table, role: str, cell: str) -> float:
    text, factor = split_rate(cell) if role == "bandwidth" else (cell, 1.0)
    if role in _SIGNED and (plain := ambiguous_coordinate(cell)):
        return float(plain)
    if role in _SIGNED and (degrees := sexagesimal(cell)) is not None:
        return degrees
    if role.endswith("hours"):
        if timed := re.fullmatch(r"(?i)(.*\d) ?(min|mins|minutes|d|days?)", cell):
            return _number(table, role, timed[1]) * (24 if timed[2][0] in "dD" else 1 / 60)
        text = re.sub(r"(?i)(?<=\d) ?(h|hrs?|hours?)$", "", cell)
        if clock := re.fullmatch(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?", text):
            return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    number = float(table.plain_number(text)) if table.is_number(text) else math.nan
    if role in _SIGNED:
        wanted, fits = "a plain number, or degrees and minutes", True
    elif role in _ABOVE_ZERO:
        wanted, fits = "a number above 0", number > 0
    else:
        wanted, fits = "a number, 0 or more", number >= 0
    if not (fits and abs(number) <= LARGEST_NUMBER):
        raise InputError(f'{role} is "{cell[:40]}". Give {wanted}.')
    return number * factor


def _timed(words: str) -> list[str]:
    return [word + unit for word in words.split() for unit in ("hours", "h", "hrs", "hour", "")]


def _paths(words: str) -> list[str]:
    return [word + kind for word in words.split() for kind in ("path", "route")]


def _distances(*units: str) -> list[str]:
    words: tuple[str, ...] = (
        "distance",
        "otdr",
        "otdrdistance",
        "faultdistance",
        "distancetofault",
        "dist",
    )
    words += tuple(f"distancefrom{end}" for end in ("site", "a", "aend", "node", "start"))
    return [word + unit for word in words for unit in units]


DISTANCE_TITLES = {
    "km": [*_distances("km"), "km"],
    "m": _distances("m", "metres", "meters"),
    "miles": _distances("mi", "miles"),
    "feet": _distances("ft", "feet"),
    "": _distances(""),
}
"""For a cut's distance along its span, by the unit that each title states."""

VN_TITLES = ["vn", "vnid", "vnname", "virtualnetwork", "virtualnetworkid"]

VNS = TableSchema(
    {
        "vn": [
            *VN_TITLES,
            "service",
            "serviceid",
            "customer",
            "customername",
            "client",
            "circuit",
            "circuitid",
        ],
        **_ENDS,
        "path": ["path", "links", "linkids", "route", *_paths("working primary main")],
        "protection_path": _paths("protection protect backup secondary standby"),
        "protection": ["protection", "protected", "protectiontype", "resilience"],
        "priority": ["priority", "prio"],
        "tier": ["tier", "servicetier", "servicelevel", "class", "slaclass"],
        "due_hours": [
            *_timed("due promised restoreby"),
            *(title for title in _timed("sla restoration mttr") if "h" in title),
        ],
        "bandwidth": ["bandwidth", "bandwidthgbps", "gbps", "bw"],
    },
    lambda roles: "vn" in roles and not roles.isdisjoint(_ENDS),
    needed=("vn", "source", "target"),
    numbers=("priority", "bandwidth", "due_hours"),
    worded=("priority",),
    dispensable=("due_hours",),
)

FAILURES = TableSchema(
    {
        "id": ["id", "failureid", "failure", "ticket", "ticketid", "incident", "fault"],
        "link": ["link", "linkid", "span", "spanid", "spans", "links", "fibre", "fiber", "cable"],
        "duct": LINK_TITLES["duct"],
        "also_cuts": ["alsocuts"],
        "measured_from": [
            word + tail
            for word in ("measured", "tested", "otdr", "distance")
            for tail in ("from", "fromsite", "end")
        ]
        + ["fromend", "testsite"],
        "distance": [title for titles in DISTANCE_TITLES.values() for title in titles],
        "unit": ["unit", "units", "distanceunit"],
        **_ENDS,
        "node": ["node", "nodeid", "nodename", "site"],
        "x": [*NODE_TITLES["longitude"], *NODE_TITLES["x"]],
        "y": [*NODE_TITLES["latitude"], *NODE_TITLES["y"]],
        "repair_hours": [*_timed("repair repairtime duration"), "hours", "hourstorepair"],
        "requires": ["requires", "skills", "skill", "requiredskills"],
        "crew": ["crew", "crewid", "team"],
        "accessible_from_hours": _timed("accessiblefrom accessible opens opening"),
        "status": STATUS_TITLES,
    },
    lambda roles: (
        ("repair_hours" in roles and bool(roles & {"link", "duct", "node", "source", "x"}))
        or ({"link", "node"} <= roles and "source" not in roles)
    ),
    needed=("repair_hours",),
    numbers=("x", "y", "repair_hours", "accessible_from_hours", "distance"),
    worded=("distance",),
    repeats_ids=True,
)

CREWS = TableSchema(
    {
        "id": ["id", "crewid", "crew", "team", "name"],
        "depot": ["depot", "depotnode", "depotid", "base", "homebase"],
        "mode": ["mode", "transport", "transportmode", "vehicle"],
        "speed_kmh": ["speedkmh", "speedkph", "speed"],
        "detour": ["detour", "detourfactor"],
        "available_from_hours": _timed("availablefrom available"),
        "skills": ["skills", "skill"],
        "work_hours": _timed("work shiftwork shift"),
        "rest_hours": _timed("rest shiftrest"),
        "first": ["first", "firstjobs", "startswith"],
    },
    lambda roles: (
        {"id", "depot"} <= roles or ("mode" in roles and bool(roles & {"depot", "skills"}))
    ),
    needed=("depot",),
    numbers=("speed_kmh", "detour", "available_from_hours", "work_hours", "rest_hours"),
)

"""What a column is, and how a row of cells maps to and from the fields of the model."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, Flag, auto
from functools import cached_property
from typing import Any

from pydantic import BaseModel

from trpcore.edit.names import Cells, joined, split
from trpcore.formats.parsing.table import title_key
from trpcore.formats.tables.supplies import read_supplies, supplies_cell


class Kind(Enum):
    """The type of a column's values, which decides how its cells are read and shown."""

    TEXT = auto()
    NAMES = auto()
    """A list, with commas between its items."""
    CATEGORY = auto()
    """One of a few words, such as a ticket's status."""
    SUPPLIES = auto()
    """How many of each item, as in "generator: 2, splice kit: 1"."""
    TIME_OF_DAY = auto()
    SHIFT = auto()
    """Two times of day, as in "07:00-19:00"."""
    YES_NO = auto()
    NUMBER = auto()
    MONEY = auto()
    """A number, which in a file may have its currency beside it."""
    COORDINATE = auto()
    RATE = auto()
    """A number, or a rate such as "10G", which is kept in Gbit/s."""
    DURATION = auto()
    """How many hours something takes."""
    TIME = auto()
    """When something happens, in hours from the start or on the clock."""
    PRIORITY = auto()
    """A number, or in a file the name of a tier."""
    DISTANCE = auto()
    """A number, or words such as "800 m from Bonn"."""

    @property
    def is_number(self) -> bool:
        words = (Kind.TEXT, Kind.NAMES, Kind.CATEGORY, Kind.SUPPLIES, Kind.TIME_OF_DAY, Kind.SHIFT)
        return self not in (*words, Kind.YES_NO)


class Use(Flag):
    """The places in which a column appears."""

    IMPORT = auto()
    EXPORT = auto()
    TEMPLATE = auto()
    GRID = auto()
    FILES = IMPORT | EXPORT | TEMPLATE
    ALL = FILES | GRID


@dataclass(frozen=True)
class Column:
    """One column of an entity's table.

    Attributes:
        field: The key of its cell in a row. For a plain column, also the model's attribute.
        title: Its title in the grid, without the unit.
        kind: The type of its values.
        unit: The unit of its numbers, which the grid adds to the title.
        help: The tooltip of its title in the grid.
        aliases: Titles that a file may give it, as `title_key` spells them, best first. Its own
            header and its title in the grid are accepted too.
        pattern: A regular expression for further titles, as `title_key` spells them.
        length_titles: The titles under which a time such as "4:00" is a length, as an SLA is.
        use: The places in which it appears.
        plain: Whether its cell is simply copied to the model. If not, the code that turns a row
            into the entity has a rule for it, such as looking up a node by name.
        within: The part of the entity that has the attribute, such as a crew's "shift".
        required: Whether a file must have the column. A row that leaves it empty is an odd one.
        longest_hours: A longer duration is unlikely, and gets a warning.
        above_zero: Whether 0 is refused, as a negative number is.
        signed: Whether it may be negative.
        dispensable: Whether a value that cannot be read is left out with a warning, and not
            refused. That suits a value on which no plan depends.
        for_the_record: Whether it is a time that only tells what has happened. One that cannot be
            read is passed over, and never makes the table ask for a start.
        empty_words: The words that count as an empty cell, if not the usual ones for its kind.
        optional_group: An export leaves out the columns of a group while no row uses any of them.
        on_request: Whether the grid hides it until a row uses its group, or the user asks for it.
        beside: The column before which the grid shows it, if not in its place in the list.
        clock_of: The column of hours that this one repeats as dates. See `Entity.used_in`.
        header: Its title in exports and templates, if that is not `field`.
        role: Its name in the guess `ROLE_column`, if that is not `field`.
        meaning: What a message calls it, if not "the" and its title.
        read_only: Whether the program sets it, so that the user neither types nor chooses it.
        last_in_grid: Whether the grid moves it to the right, because it is seldom typed.
    """

    field: str
    title: str
    kind: Kind = Kind.TEXT
    unit: str | None = None
    help: str | None = None
    aliases: Sequence[str] = ()
    pattern: str | None = None
    length_titles: Collection[str] = ()
    use: Use = Use.ALL
    plain: bool = True
    within: str | None = None
    required: bool = False
    longest_hours: float = math.inf
    above_zero: bool = False
    signed: bool = False
    dispensable: bool = False
    for_the_record: bool = False
    empty_words: Collection[str] | None = None
    optional_group: str | None = None
    on_request: bool = False
    beside: str | None = None
    clock_of: str | None = None
    header: str | None = None
    role: str | None = None
    meaning: str | None = None
    read_only: bool = False
    last_in_grid: bool = False

    @property
    def menu_title(self) -> str:
        """Its name in the preview's menu of what a file's column may hold."""
        if self.kind is Kind.COORDINATE:
            return f"{_ON_THE_GLOBE[self.field]} or {self.field}"
        return self.title

    def file_title(self, *, on_globe: bool) -> str:
        """Return its title in exports and templates."""
        if self.kind is Kind.COORDINATE:
            return _ON_THE_GLOBE[self.field].lower() if on_globe else f"{self.field}_km"
        return self.header or self.field

    def grid_title(self, *, on_globe: bool, on_clock: bool = False) -> str:
        """Return its title in the grid, with the unit.

        A coordinate is "Longitude" or "Latitude" if `on_globe`. A time has no unit if `on_clock`,
        which says that times are shown as dates.
        """
        if self.kind is Kind.TIME and on_clock:
            return self.title
        if self.kind is Kind.COORDINATE and on_globe:
            return _ON_THE_GLOBE[self.field]
        return f"{self.title} ({self.unit})" if self.unit else self.title

    def accepted_titles(self) -> list[str]:
        """Return every title by which a file's column is recognised, best first."""
        own = [self.file_title(on_globe=False)]
        if Use.GRID in self.use:
            own += [self.grid_title(on_globe=False, on_clock=each) for each in (False, True)]
        return list(dict.fromkeys([*self.aliases, *map(title_key, own)]))

    def on_the_clock(self) -> "Column":
        """Return the column in which an export repeats this one's hours as dates."""
        return replace(
            self,
            field=self.field.removesuffix("_hours") + "_time",
            header=(self.header or self.field).removesuffix("_hours") + "_time",
            aliases=(),
            use=Use.IMPORT | Use.EXPORT,
            plain=False,
            clock_of=self.field,
            read_only=True,
        )


_ON_THE_GLOBE = {"x": "Longitude", "y": "Latitude"}


@dataclass(frozen=True, eq=False)
class Entity:
    """A kind of thing that has a table, such as the failures, with the one list of its columns.

    Attributes:
        noun: What one row is called in a message.
        models: The model class that holds the fields, for each `Column.within`.
        columns: In the order of an export.
    """

    noun: str
    models: Mapping[str | None, type[BaseModel]]
    columns: Sequence[Column]

    def used_in(self, use: Use) -> list[Column]:
        """Return the columns that appear in a place.

        An exported time stays in hours, which scripts read, and is repeated as a date at the end.
        """
        times = [c for c in self.columns if c.kind is Kind.TIME and Use.EXPORT in c.use]
        columns = [*self.columns, *(column.on_the_clock() for column in times)]
        return [column for column in columns if use in column.use]

    def groups_in_use(self, columns: Sequence[Column], rows: Sequence[Cells]) -> set[str | None]:
        """Return the optional groups in which some row has more than the default."""
        unused = {c.field: (None, self.default(c)) for c in columns if c.optional_group}
        return {
            column.optional_group
            for column in columns
            if column.optional_group
            and any(row[column.field] not in unused[column.field] for row in rows)
        }

    @cached_property
    def grid_columns(self) -> list[Column]:
        """Return the columns that the editable grid shows, in its order."""
        places = {column.field: place for place, column in enumerate(self.columns)}
        return sorted(
            self.used_in(Use.GRID),
            key=lambda c: (c.last_in_grid, places[c.beside or c.field], c.beside is None),
        )

    @cached_property
    def roles(self) -> dict[str, Column]:
        """The columns that a file may have, by role. The required ones come first."""
        columns = sorted(self.used_in(Use.IMPORT), key=lambda column: not column.required)
        return {column.role or column.field: column for column in columns}

    @cached_property
    def titles(self) -> dict[str, list[str]]:
        """The titles that a file may give to each role."""
        return {role: column.accepted_titles() for role, column in self.roles.items()}

    @cached_property
    def meanings(self) -> dict[str, str]:
        """The roles whose column the user may choose, in the words of the upload preview."""
        return {
            role: column.meaning or f"the {column.title.lower()}"
            for role, column in self.roles.items()
            if not column.read_only
        }

    def default(self, column: Column) -> Any:
        """Return the model's value for an empty cell, or None if it has none."""
        declared = self.models[column.within].model_fields.get(column.field)
        if declared is None or declared.is_required():
            return None
        return declared.get_default(call_default_factory=True)

    def cells(self, part: object, columns: Sequence[Column]) -> dict[str, Any]:
        """Return the row of one node, failure or the like. A column with no attribute is empty."""
        row = {}
        for column in columns:
            holder = getattr(part, column.within) if column.within else part
            value = getattr(holder, column.field, None)
            if column.kind is Kind.NAMES:
                value = joined(value or ())
            elif column.kind is Kind.SUPPLIES:
                value = supplies_cell(value or {})
            row[column.field] = value
        return row

    def fields(self, cells: Cells, within: str | None = None) -> dict[str, Any]:
        """Return the model's values for the plain columns that the row has.

        An empty cell gives the default. A column that the row lacks is left out, so that a caller
        who updates an entry keeps its value.
        """
        fields = {}
        for column in self.columns:
            if not column.plain or column.within != within or column.field not in cells:
                continue
            cell = cells[column.field]
            if cell is None:
                fields[column.field] = self.default(column)
            elif column.kind is Kind.NAMES:
                fields[column.field] = split(cell)
            elif column.kind is Kind.SUPPLIES:
                fields[column.field] = read_supplies(cell)
            else:
                fields[column.field] = cell
        return fields

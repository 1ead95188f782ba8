"""The definition of an editable table, and the functions on rows that all tables share."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from trpcore.edit import Edit, Named, change_ids
from trpcore.edit.names import Cells
from trpcore.formats.tables.column_types import Column, Entity
from trpcore.model import InputError, Scenario


class EditedRow(NamedTuple):
    """A row's cells as typed, and its cells `before` the typing, which are empty for a new row."""

    cells: Cells
    before: Cells

    def changed(self, *keys: str) -> bool:
        """Return whether the typing changed any of these cells."""
        return any(self.cells[key] != self.before.get(key) for key in keys)


@dataclass(frozen=True)
class TableSpec:
    """An entity's editable table.

    Attributes:
        entity: What the rows are, with the list of columns.
        read: Returns the scenario's rows.
        write: Returns the scenario with these rows in the place of its own.
        complete: Whether a row has all that it needs. A new row waits until it has.
        needs: What a row needs, in words.
        identities: The fields by which a row is found again after somebody else's change. Each
            set is tried in turn on the rows that the earlier ones have not found.
        naming: What a row is called in a message: a function, or a format of noun and cells.
        more: The label of the switch that shows the columns which are on request.
    """

    entity: Entity
    read: Callable[[Scenario], list[Cells]]
    write: Callable[[Scenario, Sequence[EditedRow]], Edit]
    complete: Callable[[Cells], bool]
    needs: str
    identities: Sequence[Sequence[str]] = (("id",),)
    naming: str | Callable[[Cells], str] = '{noun} "{id}"'
    more: str | None = None

    @property
    def name(self) -> str:
        """The plural of what the rows are, such as "nodes"."""
        return f"{self.entity.noun}s"

    def row_name(self, cells: Cells) -> str:
        """Return what a message calls the row with these cells."""
        if callable(self.naming):
            return self.naming(cells)
        return self.naming.format(noun=self.entity.noun, **cells)


def grid_row(entity: Entity, part: object) -> dict[str, Any]:
    """Return the grid's cells for `part`, which is one node, failure or the like.

    A column for which `part` has no attribute is empty.
    """
    return entity.cells(part, entity.grid_columns)


def title_of(column: Column, scenario: Scenario) -> str:
    """Return a column's title, which depends on the scenario's coordinates and start time."""
    on_globe = scenario.network.coordinates == "geographic"
    return column.grid_title(on_globe=on_globe, on_clock=scenario.presentation.start is not None)


def filled(*keys: str) -> Callable[[Cells], bool]:
    """Return a function that tests whether a row has a value in each of these cells."""
    return lambda cells: all(cells[key] is not None for key in keys)


def with_ids(
    scenario: Scenario, kind: Named, rows: Sequence[EditedRow], fresh: Iterator[str]
) -> tuple[Edit, list[EditedRow]]:
    """Return the edit that applies the changed ids, and the rows with an id in each.

    A row with an empty id keeps its old one, or takes the next unused one of `fresh`.

    An id that is typed in two rows raises `InputError`.
    """
    typed = Counter(row.cells["id"] for row in rows if row.cells["id"])
    if repeated := [name for name, times in typed.items() if times > 1]:
        raise InputError(f'Two {kind}s have the id "{name}". Change one.' for name in repeated)
    unused = (name for name in fresh if name not in typed)
    rows = [
        EditedRow({**cells, "id": cells["id"] or before.get("id") or next(unused)}, before)
        for cells, before in rows
    ]
    new_ids = {r.before["id"]: r.cells["id"] for r in rows if r.before and r.changed("id")}
    return change_ids(scenario, kind, new_ids), rows


def combine_edits(first: Edit, second: Edit) -> Edit:
    """Return two successive edits as one: the second's scenario, with the notes of both."""
    return Edit(second.scenario, first.notes + second.notes)

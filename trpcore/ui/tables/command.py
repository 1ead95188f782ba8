"""What was typed into a table, as a command that can be applied to any version of the scenario."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from trpcore.edit import Edit
from trpcore.edit.names import Cells
from trpcore.formats.network.attributes import as_text
from trpcore.model import InputError, Scenario
from trpcore.model.words import listing
from trpcore.ui.tables.rows import EditedRow, TableSpec, title_of
from trpcore.ui.tables.times import shown_times, typed_times

_MOST_NAMED = 4  # How many rows a message names.


@dataclass(frozen=True)
class TableCommand:
    """Changed cells, deleted rows and new rows. The rows are found again by their ids.

    Attributes:
        table: The table that was typed into.
        seen: The scenario's rows as the typist saw them, by their position in the grid.
        changed: The cells that were typed, by the same positions.
        deleted: The positions of the rows that were deleted.
        added: The new rows.
    """

    table: TableSpec
    seen: Mapping[int, Cells]
    changed: Mapping[int, Cells]
    deleted: Sequence[int]
    added: Sequence[Cells]

    def apply(self, scenario: Scenario) -> tuple[Edit, Sequence[Cells]]:
        """Return the edit, and the new rows as the edited scenario has them.

        Raises:
            InputError: If a row is not valid, or if somebody else has deleted a changed row or
                given a changed cell another value.
        """
        table = self.table
        latest = table.read(scenario)
        places = _match_rows(table, self.seen, latest)
        rows = {place: EditedRow(cells, cells) for place, cells in enumerate(latest)}
        for position, typed in self.changed.items():
            current = latest[places[position]] if position in places else None
            row = self._changed_row(self.seen[position], typed, current, scenario)
            rows[places[position]] = row
        # A row that somebody else has deleted already needs nothing more.
        deleted = [rows.pop(places[each]).before for each in self.deleted if each in places]
        kept = list(rows.values())
        written = [
            *kept,
            *(EditedRow(self._with_times_in_hours(cells, scenario), {}) for cells in self.added),
        ]
        for row in written:
            if row.cells != row.before and not table.complete(row.cells):
                raise InputError(f"each row needs {table.needs}. Fill it, or delete it.")
        edit = table.write(scenario, written)
        added = self._added_rows(kept, edit.scenario)
        notes = self._change_notes(kept, scenario)
        if added:
            notes.append(f"Added {self._row_listing(added)}.")
        if deleted:
            notes.append(f"Deleted {self._row_listing(deleted)}.")
        return Edit(edit.scenario, (*notes, *edit.notes)), added

    def _changed_row(
        self, seen: Cells, typed: Cells, current: Cells | None, scenario: Scenario
    ) -> EditedRow:
        """Return the row as it is now, `current`, with the `typed` cells put in.

        `seen` is the row as the user saw it. This raises `InputError` if the row is gone (`current`
        is None), or if another tab has given one of the typed cells a different value.
        """
        name = self.table.row_name(seen)
        if current is None:
            raise InputError(f"{name} has been deleted or renamed since this table was shown.")
        seen, typed = (
            self._with_times_in_hours(seen, scenario),
            self._with_times_in_hours(typed, scenario),
        )
        for field, value in typed.items():
            if current[field] not in (seen[field], value):
                raise InputError(
                    f'"{self._column_title(field, scenario)}" of {name} has just been changed to '
                    f"{self._worded(current, field, scenario)} in another tab. "
                    "To replace that, type yours again."
                )
        return EditedRow({**current, **typed}, current)

    def _added_rows(self, kept: Sequence[EditedRow], edited: Scenario) -> Sequence[Cells]:
        """Return the new rows as `edited` has them, with their assigned ids and spellings.

        They are the rows that match none in `kept`. If their number differs from the number that
        was added, the rows are returned as they were typed.
        """
        if not self.added:
            return []
        rows = self.table.read(edited)
        old = set(
            _match_rows(self.table, dict(enumerate(row.cells for row in kept)), rows).values()
        )
        new = [cells for place, cells in enumerate(rows) if place not in old]
        return new if len(new) == len(self.added) else self.added

    def _change_notes(self, rows: Sequence[EditedRow], scenario: Scenario) -> list[str]:
        """Return a note that names the changed cell, or the changed rows if there are several.

        A changed id is left out, because renaming writes a note of its own.
        """
        id_field = self.table.identities[0][0]
        changed = [row for row in rows if row.cells != row.before]
        cells = [(r, key) for r in changed for key in r.cells if key != id_field and r.changed(key)]
        if not cells:
            return []
        if len(cells) > 1:
            return [f"Changed {self._row_listing([row.before for row in changed])}."]
        ((row, field),) = cells
        cell = f'"{self._column_title(field, scenario)}" of {self.table.row_name(row.before)}'
        if row.cells[field] is None:
            return [f"Emptied {cell}."]
        return [f"Changed {cell} to {self._worded(row.cells, field, scenario)}."]

    def _with_times_in_hours(self, cells: Cells, scenario: Scenario) -> Cells:
        return typed_times(self.table.entity, cells, scenario)

    def _worded(self, cells: Cells, field: str, scenario: Scenario) -> str:
        """Return a cell's value as a message quotes it, with a time as the grid shows it."""
        value = shown_times(self.table.entity, cells, scenario)[field]
        return _worded(cells[field] if value is None else value)

    def _row_listing(self, rows: Sequence[Cells]) -> str:
        """Return the rows' names as a list in words, cut short if there are many."""
        return listing(map(self.table.row_name, rows), most=_MOST_NAMED)

    def _column_title(self, field: str, scenario: Scenario) -> str:
        column = next(each for each in self.table.entity.columns if each.field == field)
        return title_of(column, scenario)


def _match_rows(
    table: TableSpec, earlier: Mapping[int, Cells], later: Sequence[Cells]
) -> dict[int, int]:
    """Map the position of each earlier row to its index in `later`, if it is still there."""
    places: dict[int, int] = {}
    for fields in table.identities:
        taken = set(places.values())
        free: dict[tuple[object, ...], deque[int]] = defaultdict(deque)
        for place, cells in enumerate(later):
            if place not in taken:
                free[tuple(cells[field] for field in fields)].append(place)
        for position, cells in earlier.items():
            alike = free[tuple(cells[field] for field in fields)]
            if alike and position not in places:
                places[position] = alike.popleft()
    return places


def _worded(value: object) -> str:
    """Return a value as a message quotes it: "nothing", "yes", "no", a number or quoted text."""
    if value is None:
        return "nothing"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f'"{value}"' if isinstance(value, str) else as_text(value)

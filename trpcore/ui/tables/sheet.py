"""One visitor's typing in one table, kept in step with the scenario.

The grid widget reports all that was typed since it was given its rows, and new rows cost it its
cursor and scroll position. So it gets new ones only when it no longer shows the scenario.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from trpcore.edit import Edit
from trpcore.edit.names import Cells
from trpcore.model import InputError, Scenario
from trpcore.model.presentation import Presentation
from trpcore.ui.tables.command import TableCommand
from trpcore.ui.tables.rows import TableSpec
from trpcore.ui.workspace import Workspace


class TableState:
    """What one table's widget shows in one session, and what has been typed into it.

    Attributes:
        table: The definition of the table.
        version: A counter in the widget's key. Raising it resets the widget.
        given: The rows that the widget was started with: the scenario's, then the drafts.
        drafts: New rows that are not in the scenario yet, being incomplete or refused.
        refusal: The message that says why the last edit was refused, until it has been shown.
    """

    def __init__(self, table: TableSpec) -> None:
        self.table = table
        self.version = 0
        self.given: list[Cells] = []
        self.drafts: list[Cells] = []
        self.refusal: str | None = None
        self.rows: list[Cells] = []  # The scenario's, as of the last refresh.
        self.columns: list[str] = []  # The fields that the widget shows.
        # By position in the widget: the scenario's rows as last seen, and as last reported.
        self._seen: dict[int, Cells] = {}
        self._reported: dict[int, Cells] = {}
        self._in_step = False
        self._scenario_key: str | None = None
        self._presentation: Presentation | None = None

    def refresh(self, workspace: Workspace, *, force: bool = False) -> None:
        """Reset the widget if it no longer shows the open scenario, or if `force` is set."""
        if self._scenario_key != workspace.key:  # Drafts were meant for the one they were typed in.
            self._scenario_key = workspace.key
            self.drafts = []
            self._in_step = False
        with workspace.lock:
            self.rows = rows = self.table.read(workspace.scenario)
            if self._presentation != workspace.scenario.presentation:  # Times are shown by it.
                self._presentation = workspace.scenario.presentation
                self._in_step = False
            if force or not self._in_step or rows != list(self._reported.values()):
                self.version += 1
                self.given = rows + self.drafts
                self._seen, self._reported = dict(enumerate(rows)), dict(enumerate(rows))
                self._in_step = True

    def submit(self, workspace: Workspace, typed: Mapping[str, Any]) -> None:
        """Apply what the widget reports as typed.

        A refused change is undone in the widget. A refused new row stays there as a draft.
        """
        with workspace.lock:  # An overlapping run reports the same typing again.
            self._take(workspace, typed)

    def _take(self, workspace: Workspace, typed: Mapping[str, Any]) -> None:
        """Edit the scenario by the difference between the widget's report and its last one."""
        shown, reported = self._shown(typed), self._reported
        old = {i: cells for i, cells in shown.items() if i in reported}
        new = {i: cells for i, cells in shown.items() if i not in reported}
        # A refused row is tried again only when the new rows change, so it blocks no other edit.
        ready = []
        if list(new.values()) != self.drafts:
            ready = [i for i, cells in new.items() if self.table.complete(cells)]
        changed = {
            i: {field: value for field, value in cells.items() if value != reported[i][field]}
            for i, cells in old.items()
            if cells != reported[i]
        }
        deleted = [i for i in reported if i not in shown]
        self.drafts = list(new.values())
        self._reported = old
        if not (changed or deleted or ready):
            return
        command = TableCommand(self.table, self._seen, changed, deleted, [new[i] for i in ready])
        added = self._carry_out(workspace, command)
        if added is None:
            if changed or deleted:  # The widget shows what was refused.
                self._in_step = False
            return
        self._seen = {i: {**self._seen[i], **changed.get(i, {})} for i in old}
        # The new rows are the scenario's now, and may be typed into before they are drawn again.
        self._seen.update(zip(ready, added, strict=True))
        self._reported.update((i, new[i]) for i in ready)
        self.drafts = [cells for i, cells in new.items() if i not in ready]
        if ready:
            self._in_step = False

    def _carry_out(self, workspace: Workspace, command: TableCommand) -> Sequence[Cells] | None:
        """Apply the command to the scenario, and return the rows that it has added.

        If it is refused, return None. The reason for an invalid entry is kept in `refusal`.
        """
        added: Sequence[Cells] = []

        def change(scenario: Scenario) -> Edit:
            nonlocal added
            try:
                edit, added = command.apply(scenario)
            except InputError as error:
                self.refusal = f"Nothing was changed: {error}"
                raise
            return edit

        self.refusal = None
        return added if workspace.edit(change) else None

    def _shown(self, typed: Mapping[str, Any]) -> dict[int, Cells]:
        """Return the rows that the widget shows after the typing, by their position in it."""
        blank = dict.fromkeys(column.field for column in self.table.entity.grid_columns)
        changes = {int(i): cells for i, cells in typed["edited_rows"].items()}
        changes |= dict(enumerate(typed["added_rows"], start=len(self.given)))
        rows = [*self.given, *[blank] * len(typed["added_rows"])]
        deleted = set(typed["deleted_rows"])
        return {
            i: {**cells, **{k: _tidy(v) for k, v in changes.get(i, {}).items() if k in blank}}
            for i, cells in enumerate(rows)
            if i not in deleted
        }


def _tidy(value: object) -> object:
    """Return a typed value without surrounding spaces. Blank text becomes None."""
    return (value.strip() or None) if isinstance(value, str) else value

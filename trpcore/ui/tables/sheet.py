"""One visitor's typing in one table, kept in step with the scenario.

The grid widget reports all that was typed since it was given its rows, and new rows cost it its
cursor and scroll position. So it gets new ones only when it no longer shows the scenario.
"""

from collections.abc import Callable, Mapping
from typing import Any

from trpcore.edit import Edit
from trpcore.edit.names import Cells
from trpcore.model import InputError, Scenario
from trpcore.ui.tables.rows import Row, TableSpec
from trpcore.ui.workspace import Workspace


class TableState:
    """`given` are the widget's rows: the scenario's, then `drafts`, which are not in it yet."""

    def __init__(self, table: TableSpec) -> None:
        self.table = table
        self.version = 0
        self.given: list[Cells] = []
        self.drafts: list[Cells] = []
        self.refusal: str | None = None
        self._saved: dict[int, Cells] = {}  # By position in `given`: what the scenario has.
        self._in_step = False
        self._scenario_key: str | None = None

    def refresh(self, workspace: Workspace, *, force: bool = False) -> None:
        """Start the widget again if it shows something else than the open scenario."""
        if self._scenario_key != workspace.key:  # Drafts were meant for the one they were typed in.
            self._scenario_key, self.drafts, self._in_step = workspace.key, [], False
        with workspace.lock:
            rows = self.table.read(workspace.scenario)
            if force or not self._in_step or rows != list(self._saved.values()):
                self.version += 1
                self.given = rows + self.drafts
                self._saved, self._in_step = dict(enumerate(rows)), True

    def submit(self, workspace: Workspace, typed: Mapping[str, Any]) -> None:
        """Take the widget's report. What is refused is undone, but for new rows, which wait."""
        with workspace.lock:  # An overlapping run reports the same typing again.
            self._take(workspace, typed)

    def _take(self, workspace: Workspace, typed: Mapping[str, Any]) -> None:
        shown = self._shown(typed)
        old = {i: Row(cells, self._saved[i]) for i, cells in shown.items() if i in self._saved}
        new = [cells for i, cells in shown.items() if i not in self._saved]
        # A refused row is tried again only when the new rows change, so it blocks no other edit.
        ready = [cells for cells in new if self.table.complete(cells) and new != self.drafts]
        self.drafts, self.refusal = new, None
        kept = {i: row.cells for i, row in old.items()}
        if kept == self._saved and not ready:
            return
        before = workspace.scenario
        workspace.edit(self._change([*old.values(), *(Row(cells, {}) for cells in ready)]))
        accepted = workspace.scenario is not before and not self.refusal
        if accepted:
            self.drafts = [cells for cells in new if cells not in ready]
        self._in_step = not ready if accepted else kept == self._saved
        self._saved = kept

    def _shown(self, typed: Mapping[str, Any]) -> dict[int, Cells]:
        blank = dict.fromkeys(column.key for column in self.table.columns)
        changes = {int(i): cells for i, cells in typed["edited_rows"].items()}
        changes |= dict(enumerate(typed["added_rows"], start=len(self.given)))
        rows = [*self.given, *[blank] * len(typed["added_rows"])]
        deleted = set(typed["deleted_rows"])
        return {
            i: {**cells, **{k: _tidy(v) for k, v in changes.get(i, {}).items() if k in blank}}
            for i, cells in enumerate(rows)
            if i not in deleted
        }

    def _change(self, rows: list[Row]) -> Callable[[Scenario], Edit]:
        def change(scenario: Scenario) -> Edit:
            try:
                if self.table.read(scenario) != list(self._saved.values()):
                    raise InputError("The table was out of date. Type the change again.")
                if not all(self.table.complete(row.cells) for row in rows):
                    raise InputError(f"Each row needs {self.table.needs}. Fill it, or delete it.")
                return self.table.write(scenario, rows)
            except InputError as error:
                self.refusal = str(error)
                raise

        return change


def _tidy(value: object) -> object:
    return (value.strip() or None) if isinstance(value, str) else value

"""The table of crews."""

from collections.abc import Sequence
from typing import Any

from trpcore.edit import Edit, fresh_ids, revise
from trpcore.edit.crews import USUAL_SHIFT_HOURS
from trpcore.edit.names import Cells, Names
from trpcore.formats.tables import column_lists
from trpcore.formats.tables.crew_rows import CrewRows, derived_cells
from trpcore.model import Scenario
from trpcore.ui.tables.rows import EditedRow, TableSpec, combine_edits, filled, grid_row, with_ids


def _read_crews(scenario: Scenario) -> list[Cells]:
    """Return the grid's row for each crew."""
    nodes = Names.of_nodes(scenario.network)

    def depot(node: str) -> str:
        """Return the node's name if typing it would find just this node, or else its id."""
        name = scenario.network.node[node].label
        return name if nodes.matches(name) == [node] and name == name.strip() else node

    return [
        grid_row(CREWS.entity, crew)
        | derived_cells(crew, scenario.presentation)
        | {"depot": depot(crew.depot)}
        for crew in scenario.crews
    ]


def _write_crews(scenario: Scenario, rows: Sequence[EditedRow]) -> Edit:
    """Return the edit that replaces the crews, and their transport modes, with the grid's rows."""
    renamed, rows = with_ids(scenario, "crew", rows, fresh_ids("crew-", scenario.crew))
    builder = CrewRows(renamed.scenario, ())
    crews = [builder.crew(_with_shift(row)) for row in rows]
    edit = revise(renamed.scenario, builder.notes, crews=crews, transport=builder.modes)
    return combine_edits(renamed, edit)


def _with_shift(row: EditedRow) -> Cells:
    """Return a row's cells with the shift in one form only.

    That is the times of day if they were just typed, and otherwise the hours of work and rest.
    """
    in_hours = ("work_hours", "rest_hours", "start_hours")
    if row.changed("daily_shift"):
        return {key: cell for key, cell in row.cells.items() if key not in in_hours}
    return {key: cell for key, cell in row.cells.items() if key != "daily_shift"} | _shift(row)


def _shift(row: EditedRow) -> dict[str, Any]:
    """Return the row's hours of work and of rest, both filled or both None.

    Cells are typed one at a time. So filling one gives the other its usual value, and emptying
    either one removes the shift.
    """
    shift = {key: row.cells[key] for key in ("work_hours", "rest_hours")}
    ended = any(hours is None and row.changed(key) for key, hours in shift.items() if row.before)
    if ended or set(CREWS.entity.fields(row.cells, within="shift").values()) <= {None, 0}:
        return dict.fromkeys(shift)
    return {key: USUAL_SHIFT_HOURS if hours is None else hours for key, hours in shift.items()}


CREWS = TableSpec(
    column_lists.CREWS,
    _read_crews,
    _write_crews,
    filled("depot"),
    "a depot",
    more="More: generators, supplies, shifts",
)

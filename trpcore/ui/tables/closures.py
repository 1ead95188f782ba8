"""The table of closed roads."""

from collections.abc import Sequence

from trpcore.edit import Edit, revise
from trpcore.edit.names import Cells
from trpcore.formats.tables import column_lists
from trpcore.formats.tables.closure_rows import ClosureRows, closure_rows, with_roads_closed
from trpcore.model import RoadTransport, Scenario
from trpcore.ui.tables.rows import EditedRow, TableSpec, combine_edits

_PLACE = ("link", "zone", "road")


def _write(scenario: Scenario, rows: Sequence[EditedRow]) -> Edit:
    """Reopen every road, then close those in the rows. Edited rows go last, so that they win."""
    builder = ClosureRows(scenario)
    modes = {
        mode: transport.with_closures({}) if isinstance(transport, RoadTransport) else transport
        for mode, transport in scenario.transport.items()
    }
    kept = [builder.closed(row.cells) for row in rows if row.cells == row.before]
    typed = [builder.closed(row.cells) for row in rows if row.cells != row.before]
    reclosed = with_roads_closed(scenario.replace(transport=modes), kept).scenario
    changed, notes = with_roads_closed(reclosed, typed)
    return combine_edits(Edit(changed, notes), revise(scenario, transport=changed.transport))


def _names_a_road(cells: Cells) -> bool:
    """Return whether a row has a link, a zone or a road filled in."""
    return any(cells[key] is not None for key in _PLACE)


def _closure_name(cells: Cells) -> str:
    """Return the words that name a row's closure in a message, by its link, zone or road."""
    if cells["link"]:
        return f'the closure along "{cells["link"]}"'
    if cells["zone"]:
        return f'the closure in "{cells["zone"]}"'
    return f"the closure of road {cells['road'] or 0:g}"


CLOSURES = TableSpec(
    column_lists.CLOSURES,
    closure_rows,
    _write,
    _names_a_road,
    "a link or a zone",
    identities=[(*_PLACE, "mode"), _PLACE],
    naming=_closure_name,
)

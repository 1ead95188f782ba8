"""The tables of failures and of zones."""

from collections.abc import Mapping, Sequence

from trpcore.edit import Edit, fresh_failure_ids, fresh_ids, set_failures, set_zones
from trpcore.edit.names import Cells, joined, split
from trpcore.edit.sites import distances_km
from trpcore.formats.tables import column_lists
from trpcore.formats.tables.failure_rows import FailureRows
from trpcore.model import CircleZone, Failure, HazardZone, InputError, PolygonZone, Scenario, Zone
from trpcore.ui.tables.rows import EditedRow, TableSpec, combine_edits, filled, grid_row, with_ids

_CIRCLE = ("x", "y", "radius_km")


def _read_failures(scenario: Scenario) -> list[Cells]:
    """Return the grid's row for each failure, with its site's label and its distance."""
    return [
        grid_row(FAILURES.entity, each)
        | {"label": scenario.site_label(each), "distance": _distance(scenario, each)}
        for each in scenario.failures
    ]


def _distance(scenario: Scenario, failure: Failure) -> str | None:
    """Return where a cut is along its link, as in "12 km from Napier", or None at a node."""
    if failure.link is None:
        return None
    end, km = distances_km(scenario.network, failure)[0]
    return f"{round(km, 3):g} km from {scenario.network.node[end].label}"


def _write_failures(scenario: Scenario, rows: Sequence[EditedRow]) -> Edit:
    """Return the edit that replaces the failures with the grid's rows."""
    renamed, rows = with_ids(scenario, "failure", rows, fresh_failure_ids(scenario))
    builder = FailureRows(renamed.scenario, [row.cells["id"] for row in rows])
    known = renamed.scenario.failure
    failures = [
        known[row.cells["id"]]
        if row.cells == row.before
        else builder.failure({**row.cells, **_cleared(row)}, row.cells["id"])
        for row in rows
    ]
    return combine_edits(renamed, set_failures(renamed.scenario, failures))


def _cleared(row: EditedRow) -> Cells:
    """Return None for each cell that is out of date once a failure's site has been edited.

    A newly typed distance clears x and y, and otherwise the distance is cleared. A new link or node
    also clears the other of the two, and "also_cuts" unless that was edited too.
    """
    typed = row.cells["distance"] and row.changed("distance")
    stale = {"x": None, "y": None} if typed else {"distance": None}
    if row.changed("link", "node") and not row.changed("also_cuts"):
        stale["also_cuts"] = None
    return stale | _other_site(row)


def _other_site(row: EditedRow) -> dict[str, None]:
    """Return empty values for the node if a link was typed, and for the link if a node was."""
    cells = row.cells
    new_node = cells["node"] and row.changed("node")
    new_link = cells["link"] and row.changed("link")
    if new_node and new_link:
        raise InputError(f'failure "{cells["id"]}": it names both a link and a node. Keep one.')
    if new_node:
        return {"link": None, "x": None, "y": None}
    if not new_link:
        return {}
    if row.changed("x", "y"):
        return {"node": None}
    return {"node": None, "x": None, "y": None}


def _read_zones(scenario: Scenario) -> list[Cells]:
    return [grid_row(ZONES.entity, zone) | _outline(zone) for zone in scenario.zones]


def _outline(zone: Zone) -> dict[str, str | None]:
    """Return the cells that describe a polygon or a hazard map. A circle needs none."""
    if isinstance(zone, HazardZone):
        return {"points": None, "hazard": f"{zone.measure}, by {zone.rule}"}
    if isinstance(zone, PolygonZone):
        return {"points": joined(f"{x} {y}" for x, y in zone.points)}
    return {}


def _write_zones(scenario: Scenario, rows: Sequence[EditedRow]) -> Edit:
    """Return the edit that replaces the zones with the grid's rows."""
    fresh = fresh_ids("zone-", {zone.id for zone in scenario.zones})
    renamed, rows = with_ids(scenario, "zone", rows, fresh)
    known = {zone.id: zone for zone in renamed.scenario.zones}
    zones = [_hazard(row, known) if row.before.get("hazard") else _zone(row) for row in rows]
    return combine_edits(renamed, set_zones(renamed.scenario, zones))


def _hazard(row: EditedRow, known: Mapping[str, Zone]) -> Zone:
    """Return the row's hazard zone from `known`, with the hour at which mains is back updated.

    `known` has the scenario's zones by id. An edit to the zone's shape raises `InputError`.
    """
    name = row.cells["id"]
    if row.changed(*_CIRCLE, "points"):
        raise InputError(f'zone "{name}": its shape comes from a hazard map. Leave it as it is.')
    return known[name].replace(**_mains_field(row))


def _mains_field(row: EditedRow) -> dict[str, float | None]:
    """Return the row's hour at which mains is back, as a keyword argument for a zone."""
    return {"mains_out_until_hours": row.cells["mains_out_until_hours"]}


def _zone(row: EditedRow) -> Zone:
    """Return the circle or the polygon that a row describes."""
    name, corners = row.cells["id"], row.cells["points"]
    if corners is None:
        return CircleZone.from_dict(ZONES.entity.fields(row.cells))
    if row.changed(*_CIRCLE):
        raise InputError(f'zone "{name}": it has corners, so leave its centre and radius empty.')
    try:
        points = [(float(x), float(y)) for x, y in map(str.split, split(corners))]
    except ValueError:
        raise InputError(f'zone "{name}": write the corners as in "7 50, 8 50.5, 7 51".') from None
    return PolygonZone.from_dict({"id": name, "points": points, **_mains_field(row)})


FAILURES = TableSpec(
    column_lists.FAILURES,
    _read_failures,
    _write_failures,
    lambda cells: bool(cells["link"] or cells["node"]) and cells["repair_hours"] is not None,
    "a link or a node, and repair hours",
    more="More: order of jobs, power cuts, notes",
)

ZONES = TableSpec(
    column_lists.ZONES,
    _read_zones,
    _write_zones,
    lambda cells: bool(cells["points"] or cells.get("hazard")) or filled(*_CIRCLE)(cells),
    "a centre and a radius, or else corners",
    more="More: mains",
)

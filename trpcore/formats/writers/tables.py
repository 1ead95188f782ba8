"""A scenario's parts as CSV, which a spreadsheet opens as text and numbers and never runs."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from trpcore.edit.names import Cells
from trpcore.formats.parsing.table import guarded
from trpcore.formats.tables.column_lists import (
    CLOSURES,
    CREWS,
    FAILURES,
    LINKS,
    NODES,
    VIRTUAL_LINKS,
    LinkOfVn,
)
from trpcore.formats.tables.column_types import Column, Entity, Kind, Use
from trpcore.formats.writers.networks import duct_cell, route_wkt
from trpcore.model import DirectTransport, RoadTransport, Scenario
from trpcore.model.times import write_time

Cell = str | float | None


def nodes(scenario: Scenario) -> bytes:
    """Return the network's nodes as a CSV file."""
    network = scenario.network
    rows = [_row(NODES, node) | {"schematic": network.schematic} for node in network.nodes]
    return _table(NODES, scenario, rows)


def links(scenario: Scenario) -> bytes:
    """Return the network's links as a CSV file, with their routes as WKT."""
    rows = [
        _row(LINKS, link) | {"route": route_wkt(link), "duct": duct_cell(link)}
        for link in scenario.network.links
    ]
    return _table(LINKS, scenario, rows)


def places(scenario: Scenario) -> bytes:
    """Return a CSV file with the id and coordinates of each depot, and then of each failure.

    It is for asking a routing service for travel times. The reply must keep this order.
    """
    from trpcore.edit.transport import travel_places

    titles = _titles([NODES.roles[role] for role in ("id", "x", "y")], scenario)
    return csv_bytes(titles, ((each, *scenario.position(each)) for each in travel_places(scenario)))


def vns(scenario: Scenario) -> bytes:
    """Return a row for each virtual link. A VN of one node has a row from that node to itself."""
    rows = []
    for vn in scenario.virtual_networks:
        for link in vn.links or [None]:
            row = _row(VIRTUAL_LINKS, LinkOfVn(vn, link)) | {"vn": vn.id}
            if link is None:
                row |= {"source": vn.nodes[0], "target": vn.nodes[0]}
            rows.append(row)
    return _table(VIRTUAL_LINKS, scenario, rows)


def failures(scenario: Scenario) -> bytes:
    """Return the failures as a CSV file."""
    return _table(FAILURES, scenario, [_row(FAILURES, each) for each in scenario.failures])


def crews(scenario: Scenario) -> bytes:
    """Return the crews as a CSV file, with their speed where one number gives it."""
    from trpcore.formats.tables.crew_rows import derived_cells  # Editing is slow to import.

    rows = []
    for crew in scenario.crews:
        row = _row(CREWS, crew) | derived_cells(crew, scenario.presentation)
        mode = scenario.transport[crew.mode]
        if isinstance(mode, DirectTransport):
            row |= {"speed_kmh": mode.speed_kmh, "detour": mode.detour}
        elif isinstance(mode, RoadTransport) and mode.closures and not mode.map:
            row["speed_kmh"] = mode.speed_kmh
        rows.append(row)
    return _table(CREWS, scenario, rows)


def closures(scenario: Scenario) -> bytes:
    """Return the road closures as a CSV file."""
    from trpcore.formats.tables.closure_rows import closure_rows  # Editing is slow to import.

    return _table(CLOSURES, scenario, closure_rows(scenario))


def _row(entity: Entity, part: object) -> dict[str, Any]:
    """Return the cells that an export has for one node, failure or the like."""
    return entity.cells(part, entity.used_in(Use.EXPORT))


def _table(entity: Entity, scenario: Scenario, rows: Sequence[Cells]) -> bytes:
    """Return the rows as a CSV file, without the optional groups and dates that no row uses."""
    columns = entity.used_in(Use.EXPORT)
    dates = [column for column in columns if column.clock_of]
    rows = [{**row, **{c.field: _date(c, row, scenario) for c in dates}} for row in rows]
    groups = {None, *entity.groups_in_use(columns, rows)}
    empty = [column for column in dates if not any(row[column.field] for row in rows)]
    columns = [c for c in columns if c.optional_group in groups and c not in empty]
    cells = ([_cell(column, row[column.field]) for column in columns] for row in rows)
    return csv_bytes(_titles(columns, scenario), cells)


def _date(column: Column, row: Cells, scenario: Scenario) -> str | None:
    """Return the row's cell in a date column, which shows another column's hours on the clock.

    `column.clock_of` names that other column. The cell is None if its hours are 0 or empty.
    """
    hours = row[str(column.clock_of)]
    return write_time(hours, scenario.presentation) if hours else None


def _cell(column: Column, value: Cell) -> Cell:
    """Return the value to write, which is "yes" or "no" in a column of that kind."""
    if column.kind is Kind.YES_NO:
        return "yes" if value else "no"
    return value


def _titles(columns: Sequence[Column], scenario: Scenario) -> list[str]:
    """Return the header row, in which coordinates are titled for a globe or for a plane."""
    on_globe = scenario.network.coordinates == "geographic"
    return [column.file_title(on_globe=on_globe) for column in columns]


def csv_bytes(titles: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """Return CSV with all text quoted, so that splitting at semicolons exposes no formula."""
    out = io.StringIO()
    csv.writer(out).writerow(map(guarded, titles))
    csv.writer(out, quoting=csv.QUOTE_NONNUMERIC).writerows(
        [guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return out.getvalue().encode("utf-8-sig")  # Excel takes a file without the mark for ANSI.

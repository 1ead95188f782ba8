"""The Service sheet of a GNPy workbook, which has a request in each row."""

import re
from collections.abc import Sequence

from trpcore.formats.parsing.table import Header, Table
from trpcore.formats.parsing.yang import quantity
from trpcore.formats.services.links import ServiceLink
from trpcore.formats.tables.columns import is_total

NOT_DISJOINT = "Requests for disjoint paths were not followed. GNPy's response has the real paths."

_TITLES = {
    "id": ["routeid"],
    "source": ["source"],
    "target": ["destination"],
    "transceiver": ["trxtype"],
    "disjoint": ["routingdisjointfrom"],
    "via": ["routingpath"],
    "bandwidth": ["pathbandwidth"],
}


def find_service_sheet(tables: Sequence[Table]) -> tuple[Table, Header] | None:
    """Return the first table with the columns of a Service sheet, and its header, or None."""
    for table in tables:
        if header := table.header(_TITLES, {"id", "source", "target", "transceiver"}.issubset):
            return table, header
    return None


def sheet_services(
    table: Table, header: Header, problems: list[str], warnings: list[str]
) -> list[ServiceLink]:
    """Return a service for each request, and add to `problems` and `warnings` on the way."""
    services: dict[str, ServiceLink] = {}
    for row in table.rows:
        cells = {role: row.cell(header.columns.get(role)) for role in _TITLES}
        if row.number <= header.row.number or not any(cells.values()):
            continue
        if not (cells["source"] or cells["target"]) and (row.is_comment or is_total(row)):
            continue
        place = f'sheet "{table.sheet}", row {row.number}' if table.sheet else f"row {row.number}"
        name = re.sub(r"^(\d+)\.0$", r"\1", cells["id"]) or f"row {row.number}"
        if not (cells["source"] and cells["target"]):
            problems.append(f"{place}: the request needs a Source and a Destination. Give both.")
        if name in services:
            problems.append(f'{place}: the route id "{name}" is used twice. Give each its own.')
        if cells["disjoint"] and NOT_DISJOINT not in warnings:
            warnings.append(NOT_DISJOINT)
        gbps = quantity(
            cells["bandwidth"], f"{place}: path bandwidth", problems, table.plain_number
        )
        via = [stop.strip() for stop in cells["via"].split("|") if stop.strip()]
        services[name] = ServiceLink(
            place, name, cells["source"], cells["target"], via=via, bandwidth=gbps, loose=True
        )
    return list(services.values())

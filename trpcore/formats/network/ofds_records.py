"""The nodes and spans of the Open Fibre Data Standard, from any of its publication forms."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from trpcore.formats.network.attributes import as_text, lower, wkt_positions
from trpcore.formats.network.draft import Draft
from trpcore.formats.network.line_parts import chained
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import Feature
from trpcore.formats.parsing.gis.geojson import is_geojson
from trpcore.formats.parsing.gis.geopackage import SQLITE_MARK, geopackage_rows
from trpcore.formats.parsing.table import Row, Table

_COLUMN = re.compile(r"(?:networks/(?:0/)?)?(nodes|spans)/(?:0/)?(.+)", re.IGNORECASE)
_SHAPE = {"nodes": "location", "spans": "route"}
_ROWS_SNIFFED = 10


@dataclass(frozen=True)
class OfdsRecord:
    """An entry of "nodes" or "spans" as the JSON form has it, but with keys in lower case."""

    kind: str
    place: str
    network: str
    fields: dict[str, Any]


def is_ofds(document: Document) -> bool:
    """Return whether the document follows the Open Fibre Data Standard, in any of its formats."""
    if document.data.startswith(SQLITE_MARK):
        return any("ofds_id" in each.properties for each in _stored(document))
    data = document.json
    if is_geojson(data):
        return any(
            _is_ofds_feature(lower(each)) for each in _list_or_empty(data.get("features"))[:20]
        )
    if data is not None:
        return any({"nodes", "spans"} & lower(each).keys() for each in _networks(data))
    return any(_header(table) for table in document.tables)


def records(document: Document, draft: Draft) -> Iterator[OfdsRecord]:
    """Yield the nodes and spans of a file in any of the standard's forms."""
    if document.data.startswith(SQLITE_MARK):
        return _from_geopackage(document)
    if is_geojson(document.json):
        return _from_geojson(document)
    if document.json is not None:
        return _from_json(document.json, document.name, draft.problems)
    return (record for table in document.tables for record in _from_table(table, draft))


def _list_or_empty(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _networks(data: Any) -> list[Any]:
    """Return a package's networks, or the one network of a file that has no package."""
    return [data] if "spans" in lower(data) else _list_or_empty(lower(data).get("networks"))


def _is_ofds_feature(feature: dict[str, Any]) -> bool:
    fields = lower(feature.get("properties"))
    nested = any("id" in lower(fields.get(key)) for key in ("network", "start", "end"))
    return nested or fields.get("featuretype") in ("node", "span")


def _from_json(data: Any, name: str, problems: list[str]) -> Iterator[OfdsRecord]:
    """Yield the nodes and spans of each network in the JSON, adding faults to `problems`."""
    networks = [lower(each) for each in _networks(data)]
    ids = [network.get("id") for network in networks]
    for index, network in enumerate(networks, start=1):
        where = f"network {index}, " if len(networks) > 1 else ""
        # The pages of a reply each count their networks from 1, and a network may span pages.
        is_known = ids[index - 1] and ids.count(ids[index - 1]) == 1
        key = as_text(ids[index - 1]) if is_known else f"{name} {index}"
        for kind in _SHAPE:
            if not isinstance(network.get(kind, []), list):
                problems.append(f'{where}"{kind}" is not a list. Put its entries in [ ].')
            for number, entry in enumerate(_list_or_empty(network.get(kind)), start=1):
                yield OfdsRecord(kind, f"{where}{kind[:-1]} {number}", key, lower(entry))


def _from_geojson(document: Document) -> Iterator[OfdsRecord]:
    """Yield each feature as a span if it has a line or names an end, or else as a node."""
    for feature in document.features or ():
        fields = lower(dict(feature.properties))
        kind = "spans" if feature.lines or {"start", "end"} & fields.keys() else "nodes"
        network = as_text(lower(fields.get("network")).get("id"))
        yield OfdsRecord(
            kind, f"{document.name}, {feature.place}", network, fields | _shape(feature)
        )


def _shape(feature: Feature) -> dict[str, Any]:
    """Return a feature's geometry as the field "route" or "location"."""
    if feature.lines:
        parts = feature.lines if (whole := chained(feature.lines)) is None else [whole]
        return {"route": [point for line in parts for point in line.tolist()]}
    return {"location": feature.points[0].tolist()} if feature.points else {}


def _stored(document: Document) -> list[Feature]:
    """Return the features of a GeoPackage's layers of nodes and spans."""
    return [each for each in document.features or () if each.layer.casefold() in _SHAPE]


def _from_geopackage(document: Document) -> Iterator[OfdsRecord]:
    """Yield a GeoPackage's records. Its `id` is a row's number, and `ofds_id` is the real id."""
    rows = [(each, lower(dict(each.properties))) for each in _stored(document)]
    node_ids = {
        row.get("id"): row.get("ofds_id") for each, row in rows if each.layer.casefold() == "nodes"
    }
    media = _media(document)
    networks = geopackage_rows(document.data, "networks")
    network_ids = {row.get("id"): row.get("ofds_id") for row in networks}
    for feature, row in rows:
        kind = feature.layer.casefold()
        fields = row | _shape(feature) | {"id": row.get("ofds_id") or row.get("id")}
        if kind == "spans":
            fields |= {end: node_ids.get(row.get(end)) or row.get(end) for end in ("start", "end")}
            fields.setdefault("transmissionmedium", media.get(row.get("id")))
        network = network_ids.get(row.get("network_id")) or row.get("network_id")
        yield OfdsRecord(kind, feature.place, as_text(network), fields)


def _media(document: Document) -> dict[Any, list[Any]]:
    """Return the transmission media of each span, by the number of its row."""
    codes = geopackage_rows(document.data, "codelist_closed_transmissionMedium")
    code_of = {row.get("id"): row.get("code") for row in codes}
    media: dict[Any, list[Any]] = {}
    for row in geopackage_rows(document.data, "relation_spans_transmissionMedium"):
        media.setdefault(row.get("base_id"), []).append(code_of.get(row.get("related_id")))
    return media


def _header(table: Table) -> Row | None:
    """Return the header of a table of nodes or spans, or None for a table of a nested list."""
    for row in table.rows[:_ROWS_SNIFFED]:
        fields = [match[2] for cell in row.cells if (match := _COLUMN.match(cell))]
        if sum("/0/" not in field for field in fields) > 1:
            return row
    return None


def _from_table(table: Table, draft: Draft) -> Iterator[OfdsRecord]:
    """Yield the rows of an OFDS table of nodes or spans, and warn in `draft` of those skipped."""
    if (header := _header(table)) is None:
        return
    titles = [re.sub(r"[\s_]", "", title.casefold()) for title in header.cells]
    columns = {i: match for i, title in enumerate(titles) if (match := _COLUMN.match(title))}
    kind = next(iter(columns.values()))[1]
    for row in table.rows:
        if row.number <= header.number or row.cells == header.cells or row.is_comment:
            continue
        fields: dict[str, Any] = {match[2]: row.cell(i) for i, match in columns.items()}
        if "id" in fields and not (fields["id"] or fields.get(_SHAPE[kind])):
            draft.warn(f"Skipped row {row.number} of {table.name}: it has no id and no geometry.")
            continue
        if shape := fields.get(_SHAPE[kind]):
            points = wkt_positions(shape)
            fields[_SHAPE[kind]] = points[0] if kind == "nodes" else points
        elif shape := fields.get(f"{_SHAPE[kind]}/coordinates"):  # Before version 0.2.
            points = [point.split(",") for point in shape.split(";")]
            fields[_SHAPE[kind]] = re.split("[;,]", shape) if kind == "nodes" else points
        for key in ("id", "start", "end"):  # A spreadsheet may have saved 3 as 3.0.
            fields[key] = re.sub(r"^(\d+)\.0+$", r"\1", fields.get(key, ""))
        for number in ("fibrelength", "capacity"):
            fields[number] = table.plain_number(fields.get(number, ""))
        network = row.cell(titles.index("id") if "id" in titles else None)
        yield OfdsRecord(kind, f"{table.name}, row {row.number}", network, fields)

"""The network as GraphML and as GeoJSON."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from trpcore.edit.names import joined
from trpcore.geo.geometry import XY, split_at_antimeridian, wrap
from trpcore.model import Link, Network, Node, Scenario

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LEAST_KM_PER_DEGREE = 128
_PLANE_DEGREES = 20  # Within this of the equator, a web map hardly stretches a drawing.
_SERVICE_TYPES = {"subscribers": "double", "gateway": "boolean", "estimated": "boolean"}


def _uses_subscribers(network: Network) -> bool:
    """Return whether any node has subscribers or is a gateway."""
    return any(node.subscribers or node.gateway for node in network.nodes)


def duct_cell(link: Link) -> str | None:
    """Return the link's duct, quoted if need be so that a reader takes it for one name."""
    return joined(filter(None, [link.duct]))


def _subscriber_and_battery_fields(node: Node) -> dict[str, Any]:
    return node.model_dump(include={*_SERVICE_TYPES, "battery_hours"})


def route_wkt(link: Link) -> str | None:
    """Return the link's route as a WKT LINESTRING, or None if it has no route."""
    if not link.route:
        return None
    return f"LINESTRING ({', '.join(f'{x!r} {y!r}' for x, y in link.route)})"


def graphml(scenario: Scenario) -> bytes:
    """Return the scenario's physical network as a GraphML file."""
    network = scenario.network
    x, y = ("longitude", "latitude") if network.coordinates == "geographic" else ("x", "y")
    has_batteries = any(node.battery_hours is not None for node in network.nodes)
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    graph_types = {"coordinates": "string", "schematic": "boolean", "credit": "string"}
    node_types = {"name": "string", x: "double", y: "double"}
    if _uses_subscribers(network):
        node_types |= _SERVICE_TYPES
    if has_batteries:
        node_types["battery_hours"] = "double"
    edge_types = {"length_km": "double", "capacity": "double", "route": "string"}
    if network.ducts:
        edge_types["duct"] = "string"
    if any(link.temporary for link in network.links):
        edge_types["temporary"] = "boolean"
    if network.hardened:
        edge_types["hardened"] = "boolean"
    for owner, types in (("graph", graph_types), ("node", node_types), ("edge", edge_types)):
        for key, kind in types.items():
            SubElement(root, "key", {"id": key, "for": owner, "attr.name": key, "attr.type": kind})
    graph = SubElement(root, "graph", edgedefault="undirected")
    _add_data(graph, about(network) | {"schematic": str(bool(network.schematic)).lower()})
    for node in network.nodes:
        service = {
            key: str(value).lower() for key, value in _subscriber_and_battery_fields(node).items()
        }
        place = {"name": node.name, x: node.x, y: node.y}
        _add_data(SubElement(graph, "node", id=node.id), place | service)
    for link in network.links:
        edge = SubElement(graph, "edge", id=link.id, source=link.source, target=link.target)
        figures = {"length_km": link.length_km, "capacity": link.capacity}
        marks = {mark: "true" for mark in ("temporary", "hardened") if getattr(link, mark)}
        _add_data(edge, {**marks, **figures, "route": route_wkt(link), "duct": duct_cell(link)})
    indent(root)
    markup = _NOT_IN_XML.sub("\ufffd", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{markup}\n'.encode()


def geojson(scenario: Scenario) -> bytes:
    """Return the network as GeoJSON. That has only degrees, so a plane is scaled down near 0, 0."""
    network, ours = scenario.network, about(scenario.network)
    lines = [network.line(link) for link in network.links]
    if network.coordinates == "geographic":
        points = [(wrap(node.x), node.y) for node in network.nodes]
        shapes = list(map(split_at_antimeridian, lines))
    else:
        scale = ours["km_per_degree"] = _km_per_degree([[n.xy for n in network.nodes], *lines])
        points = [(node.x / scale, node.y / scale) for node in network.nodes]
        shapes = [[[(x / scale, y / scale) for x, y in line]] for line in lines]
    features = [
        _feature(
            "Point",
            point,
            {"id": node.id, "name": node.name} | _subscriber_and_battery_fields(node),
        )
        for node, point in zip(network.nodes, points, strict=True)
    ]
    for link, line, parts in zip(network.links, lines, shapes, strict=True):
        properties = link.model_dump(exclude={"route"})
        is_split = len(parts) > 1
        if is_split or (link.route and list(link.route) != line):
            properties["route"] = link.route  # The shape alone would come back as another route.
        kind, shape = ("MultiLineString", parts) if is_split else ("LineString", parts[0])
        features.append(_feature(kind, shape, properties))
    collection = {"type": "FeatureCollection", "trp": ours, "features": features}
    return (json.dumps(collection, ensure_ascii=False) + "\n").encode()


def _km_per_degree(lines: Iterable[Iterable[XY]]) -> int:
    """Return the scale for a plane. It is a power of two, so that scaling loses no digits."""
    widest = max((abs(number) for line in lines for xy in line for number in xy), default=0)
    scale = _LEAST_KM_PER_DEGREE
    while widest > _PLANE_DEGREES * scale:
        scale *= 2
    return scale


def about(network: Network) -> dict[str, Any]:
    """Return the fields that let a reader load an exported network without guessing."""
    credit = {"credit": network.credit} if network.credit else {}
    return {"coordinates": network.coordinates, "schematic": bool(network.schematic), **credit}


def _add_data(element: Element, values: Mapping[str, object]) -> None:
    """Add a GraphML <data> child to the element for each value that is not None."""
    for key, value in values.items():
        if value is not None:
            SubElement(element, "data", key=key).text = str(value)


def _feature(kind: str, coordinates: object, properties: Mapping[str, object]) -> dict[str, Any]:
    """Return a GeoJSON feature. `kind` is the type of its geometry, such as "Point"."""
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}

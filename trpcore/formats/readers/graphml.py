"""GraphML, as the Topology Zoo, NetworkX, Gephi and yEd write it."""

from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element

from trpcore.formats.network import LINK_TITLES, NODE_TITLES, Draft, build
from trpcore.formats.network.attributes import wkt_route
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import title_key
from trpcore.formats.reading import Reader, Reading
from trpcore.model.words import count

_GRAPH_TITLES = {role: [role] for role in ("coordinates", "schematic", "credit")}


def _recognises(document: Document) -> bool:
    return document.xml is not None and document.xml.tag == "graphml"


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read the first graph of a GraphML file as a network."""
    root = documents[0].xml
    graphs = [] if root is None else root.findall("graph")
    if root is None or not graphs:
        raise documents[0].error("it has no <graph> element. Export the network again.")
    graph, keys = graphs[0], root.findall("key")
    draft = Draft(directed=graph.get("edgedefault") == "directed", guesses=guesses)
    if len(graphs) > 1:
        draft.warn(f"Only the first of {len(graphs)} graphs was read.")
    if hyperedges := list(graph.iter("hyperedge")):
        draft.warn(f"Dropped {count(len(hyperedges), 'hyperedge')}: a link has two ends.")
    draft.state(_data(graph, _roles(keys, "graph", _GRAPH_TITLES)))
    by_gephi = {"r", "g", "b"} <= {key.get("attr.name") for key in keys}
    draft.says_drawing = by_gephi or graph.find("node/data/*/Geometry") is not None
    node_keys = _roles(keys, "node", NODE_TITLES)
    link_keys = _roles(keys, "edge", {**LINK_TITLES, "route": ["route", "geometry", "wkt"]})
    for number, node in enumerate(_nodes(graph, draft), start=1):
        values = _yed_values(node) | _data(node, node_keys) | {"id": node.get("id", "").strip()}
        draft.add_node(f'node "{values["id"]}"' if values["id"] else f"node {number}", values)
    for number, edge in enumerate(graph.iter("edge"), start=1):
        stated = {name: edge.get(name, "").strip() for name in ("id", "source", "target")}
        values = _data(edge, link_keys) | {name: text for name, text in stated.items() if text}
        place = f'edge "{stated["id"]}"' if stated["id"] else f"edge {number}"
        draft.add_link(place, values, wkt_route(values.get("route", ""), place, draft))
    return build(draft, "graphml")


def _nodes(graph: Element, draft: Draft) -> list[Element]:
    """Return the nodes, without the boxes that only group other nodes."""
    ends = {edge.get(end) for edge in graph.iter("edge") for end in ("source", "target")}
    nodes = list(graph.iter("node"))
    kept = [node for node in nodes if node.find("graph/node") is None or node.get("id") in ends]
    if groups := len(nodes) - len(kept):
        draft.warn(f"Left out the frames of {count(groups, 'group')} of nodes.")
    return kept


def _roles(
    keys: list[Element], domain: str, titles: Mapping[str, Sequence[str]]
) -> dict[str, list[Element]]:
    """Return, for each role, the <key> elements that may hold it, with the best first."""
    own = [key for key in keys if key.get("for", "all") in (domain, "all")]
    return {
        role: [
            key
            for name in names
            for key in own
            if title_key(key.get("attr.name") or key.get("id", "")) == name
        ]
        for role, names in titles.items()
    }


def _data(element: Element, roles: Mapping[str, list[Element]]) -> dict[str, str]:
    """Return an element's values by role, with the keys' defaults."""
    stated = {data.get("key"): data.text for data in element.findall("data")}
    return {
        role: text.strip()
        for role, keys in roles.items()
        for key in reversed(keys)
        if (text := stated.get(key.get("id")) or key.findtext("default"))
    }


def _yed_values(node: Element) -> dict[str, str]:
    """Return the label and the position that yEd keeps in its own elements."""
    values = {"name": node.findtext("data/*/NodeLabel", "").strip()}
    if (box := node.find("data/*/Geometry")) is not None:
        down = box.get("y", "0")
        values |= {"x": box.get("x", "0"), "y": down[1:] if down.startswith("-") else f"-{down}"}
    return values


READER = Reader("network", "GraphML", _recognises, _read, rank=5)

"""Node-link JSON, as NetworkX, D3, TopoHub and Cytoscape write it."""

from collections.abc import Iterator, Sequence
from typing import Any

from trpcore.formats.network import LINK_TITLES, NODE_TITLES, Draft, build
from trpcore.formats.network.attributes import as_text, by_role, lower, wkt_route
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading

_LISTS = {"nodes", "links", "edges"}
_POSITIONS = ("pos", "position", "coordinates", "coords")

Entry = tuple[str, dict[str, Any]]
"""The place, and the object with its keys in lower case."""


def _graph(document: Document) -> dict[str, Any]:
    """Return the object that holds the lists of nodes and links, or else an empty one."""
    top = lower(document.json)
    nests = (top, lower(top.get("elements")), lower(top.get("graph")))
    return next((nest for nest in nests if _LISTS & nest.keys()), {})


def _recognises(document: Document) -> bool:
    graph = _graph(document)
    return bool(graph) and not {"features", "networks", "spans", "format"} & graph.keys()


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read a JSON graph of nodes with links, edges or adjacency lists as a network."""
    graph = _graph(documents[0])
    directed = as_text(graph.get("directed")).casefold() in ("true", "1", "yes")
    draft = Draft(directed=directed, lists_nodes="nodes" in graph, guesses=guesses)
    draft.state(lower(graph.get("graph")))
    nodes = list(_entries(graph, "nodes", draft))
    links = [*_entries(graph, "links", draft), *_entries(graph, "edges", draft)]
    links += _adjacent(graph.get("adjacency"), nodes, directed)
    by_index = _ids_by_index([node for _, node in nodes], [link for _, link in links], draft)
    for index, (place, node) in enumerate(nodes):
        values = _position(node, place, draft) | by_role(node, NODE_TITLES)
        draft.add_node(place, {"id": str(index)} | values if by_index else values)
    for place, link in links:
        ends = {end: by_role(lower(link.get(end)), NODE_TITLES) for end in ("source", "target")}
        values = {end: node.get("id", "") for end, node in ends.items()}
        route = wkt_route(as_text(link.get("route")), place, draft)
        values |= by_role(link, LINK_TITLES)
        counted = {end: by_index[values[end]] for end in ends if values[end] in by_index}
        draft.add_link(place, values | counted, route)
    return build(draft, "node_link_json")


def _adjacent(lists: Any, nodes: list[Entry], directed: bool) -> Iterator[Entry]:
    """Yield the links of NetworkX's adjacency form, which lists an undirected link twice."""
    done = set()
    for (place, node), others in zip(nodes, lists if isinstance(lists, list) else [], strict=False):
        for other in map(lower, others if isinstance(others, list) else []):
            target = as_text(other.pop("id", None))
            if directed or target not in done:
                yield (
                    f"the neighbours of {place}",
                    other | {"source": node.get("id"), "target": target},
                )
        done.add(as_text(node.get("id")))


def _ids_by_index(
    nodes: list[dict[str, Any]], links: list[dict[str, Any]], draft: Draft
) -> dict[str, str]:
    """Return each node's id by its index, if links refer to nodes by index, as D3's do, or {}."""
    ends = [link.get(end) for link in links for end in ("source", "target")]
    if not all(isinstance(end, int | float) for end in ends):
        return {}
    ids = {str(i): by_role(node, NODE_TITLES).get("id", str(i)) for i, node in enumerate(nodes)}
    if not any("id" in node for node in nodes):
        return ids
    named = set(map(as_text, ends))
    if named and named.isdisjoint(ids.values()) and named <= ids.keys():
        draft.warn("The links' ends are no ids, and were taken to count the nodes from 0.")
        return ids
    return {}


def _entries(graph: dict[str, Any], key: str, draft: Draft) -> Iterator[Entry]:
    """Yield the nodes or links under `key` as objects. A bad entry adds a problem to the draft."""
    entries = graph.get(key, [])
    if isinstance(entries, dict):
        entries = [{"id": name} | lower(entry) for name, entry in entries.items()]
    if not isinstance(entries, list):
        draft.problems.append(f'"{key}" is not a list. Put its entries in [ ].')
        return
    for number, entry in enumerate(entries, start=1):
        place = f'"{key}", entry {number}'
        if isinstance(entry, dict):
            own = lower(entry)
            yield place, lower(own.get("metadata")) | lower(own.get("data")) | own
        elif key == "nodes" and isinstance(entry, str | int):
            yield place, {"id": entry}
        elif key != "nodes" and isinstance(entry, list) and len(entry) in (2, 3):
            yield place, dict(zip(("source", "target", "length"), entry, strict=False))
        else:
            draft.problems.append(f"{place}: it is not an object in {{ }}. Mend or remove it.")


def _position(node: dict[str, Any], place: str, draft: Draft) -> dict[str, str]:
    """Return a node's coordinates as text by role. A bad position adds a problem to the draft."""
    position = next(filter(None, map(node.get, _POSITIONS)), lower(node.get("location")))
    if isinstance(position, str):
        position = position.strip("()[]! ").replace(",", " ").split()
    if isinstance(position, list) and len(position) in (2, 3):
        return {"x": as_text(position[0]), "y": as_text(position[1])}
    if not isinstance(position, dict):
        draft.problems.append(f"{place}: its position is not two numbers. Give [x, y].")
    return by_role(lower(position), NODE_TITLES)


READER = Reader("network", "node-link JSON", _recognises, _read, rank=10)

"""GML, as the Topology Zoo, NetworkX, igraph and yEd write it."""

import re
from collections.abc import Sequence

from trpcore.formats.network import LINK_TITLES, NODE_TITLES, Draft, build
from trpcore.formats.network.attributes import by_role, wkt_route
from trpcore.formats.network.gml import parse_gml
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading

_START = re.compile(r"^[ \t]*graph\s*\[", re.IGNORECASE | re.MULTILINE)


def _recognises(document: Document) -> bool:
    return bool(_START.search(document.text, 0, 5000))


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read the first graph of a GML file as a network."""
    graphs = parse_gml(documents[0].text).all("graph")
    if not graphs:
        raise documents[0].error('it has no "graph [". Look for a stray quote at its top.')
    draft = Draft(directed=graphs[0].values.get("directed") == "1", guesses=guesses)
    if len(graphs) > 1:
        draft.warn(f"Only the first of {len(graphs)} graphs was read.")
    for node in graphs[0].all("node"):
        values = by_role(node.values, NODE_TITLES)
        if "x" not in values and (graphics := node.all("graphics")):
            values |= {axis: graphics[0].values.get(axis, "") for axis in "xy"}
            draft.says_drawing |= "w" in graphics[0].values  # Only a drawn node has a width.
        draft.add_node(f"node on line {node.line}", values)
    for edge in graphs[0].all("edge"):
        place = f"edge on line {edge.line}"
        route = wkt_route(edge.values.get("route", ""), place, draft)
        ends = {end: edge.values.get(end, "") for end in ("source", "target")}
        draft.add_link(place, by_role(edge.values, LINK_TITLES) | ends, route)
    return build(draft, "gml")


READER = Reader("network", "GML", _recognises, _read, rank=-5)

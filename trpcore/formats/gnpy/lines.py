"""From GNPy's lines, ROADM to ROADM, to a network."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from trpcore.formats.network import Draft, build
from trpcore.formats.reading import Reading
from trpcore.formats.services.equipment_names import SITE_JOINER
from trpcore.geo.geometry import XY
from trpcore.model import Link, Network

_ROUTE_SLACK = 1.05  # Stated lengths are rounded, and the Earth is no sphere.


@dataclass(frozen=True)
class RoadmLine:
    """The fibres and amplifiers between two ROADMs.

    Attributes:
        sites: The names of the sites that it passes between its ends.
        labels: The names that distinguish it from another line through the same sites.
        points: The positions of its amplifiers.
    """

    sites: tuple[str, ...]
    labels: tuple[str, ...]
    points: tuple[XY, ...]


def build_lines(draft: Draft, lines: Mapping[str, RoadmLine], format_name: str) -> Reading:
    """Build the draft's network, with each link named after its sites and drawn along its line.

    Each link's id in `draft` must be a key of `lines`, and is replaced by the new name. Links are
    drawn through their amplifiers only in a geographic network.
    """
    link_lines = [lines[str(link.id)] for link in draft.links]
    site_lists = [
        (link.source, *line.sites, link.target)
        for link, line in zip(draft.links, link_lines, strict=True)
    ]
    uses = Counter(site_lists)
    points = {}
    for index, (site_list, line) in enumerate(zip(site_lists, link_lines, strict=True)):
        labels = line.labels if uses[site_list] > 1 else ()
        name = SITE_JOINER.join([*site_list[:-1], *labels, site_list[-1]])
        draft.links[index] = replace(draft.links[index], id=name)
        points[name] = line.points
    places = [node.xy for node in draft.nodes if node.xy]
    draft.says_geographic = all(abs(x) <= 180 and abs(y) <= 90 for x, y in places)
    reading = build(draft, format_name)
    network = reading.network
    if network is not None and network.coordinates == "geographic":
        links = [_routed(network, link, points.get(link.id, ())) for link in network.links]
        network = network.replace(links=links)
    return replace(reading, network=network)


def _routed(network: Network, link: Link, points: tuple[XY, ...]) -> Link:
    """Return the link routed through its amplifiers, unless its fibre is too short for that."""
    ends = (network.node[link.source].xy, network.node[link.target].xy)
    route = [each for each in dict.fromkeys(points) if each not in ends]
    if not route or link.length_km is None:
        return link
    route_km = network.length_km(link.replace(route=route, length_km=None))
    return link.replace(route=route) if route_km <= _ROUTE_SLACK * link.length_km else link

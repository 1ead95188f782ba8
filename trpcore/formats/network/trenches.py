"""Links that are drawn along one line lie in one trench, so they get one duct."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import count as count_from

import numpy as np

from trpcore.formats.network.draft import Draft
from trpcore.geo.geometry import KM_PER_DEGREE
from trpcore.model import Link, Network
from trpcore.model.union_find import UnionFind
from trpcore.model.words import listing

_USUAL_METRES = 10  # By default, cables this near each other share a duct.
_WIDEST_METRES = 1000
_SAMPLES = 20  # Points along each link, at which the others are looked for.
_ALL_THE_WAY = 0.9  # Two links share a trench if this share of each lies beside the other.
_MUCH_OF_THE_WAY = 0.5  # A link with no duct gets a warning if this share lies beside another.
_SHORTEST_TOLD_KM = 1  # A shorter link gets no such warning.
_MAX_SAMPLES_ALONGSIDE = 5_000_000  # They grow with the square of the cables in one trench.
_LINES_AT_ONCE = 20


def with_shared_trenches(network: Network, draft: Draft) -> Network:
    """Return the network with a duct for each group of links that the file draws along one line.

    `draft` has the network's links, in their order. Ducts that the file states are kept.
    """
    drawn = [
        link
        for link, stated in zip(network.links, draft.links, strict=True)
        if stated.route or stated.is_drawn_straight
    ]
    if len(drawn) < 2 or draft.stated or network.schematic:
        return network
    label = "Cables this near each other share a duct (m; 0 for none)"
    metres = min(draft.guesses.number("trench_m", label, _USUAL_METRES), _WIDEST_METRES)
    if not metres:
        return network
    shares = _shares_alongside(drawn, network, metres / 1000)
    if shares is None:
        draft.warn(
            "Too many cables are drawn side by side to find the trenches that they share, so each "
            'is cut alone. To cut them together, give them a "duct".'
        )
        return network
    duct_of = _ducts(_trenches(drawn, shares), network, draft)
    links = [
        link.replace(duct=duct_of[link.id]) if link.id in duct_of else link
        for link in network.links
    ]
    network = network.replace(links=tuple(links))
    partly = {
        link: None
        for (link, other), share in shares.items()
        if share >= _MUCH_OF_THE_WAY
        and not network.link[link].duct
        and network.drawn_km(network.link[link]) >= _SHORTEST_TOLD_KM
    }
    if partly:
        draft.warn(
            "Drawn along another cable for only a part of its way, and so cut apart from it: "
            f"{listing(partly)}."
        )
    return network


def _shares_alongside(
    links: Sequence[Link], network: Network, within_km: float
) -> dict[tuple[str, str], float] | None:
    """Return, for a link and another, the share of the first that lies beside the second.

    The result is None if there are too many such pairs to list.
    """
    import shapely  # Slow to import.

    on_globe = network.coordinates == "geographic"
    # Degrees of longitude are scaled to be as long as those of latitude, mid-network.
    narrowing = np.cos(np.radians(np.median([node.y for node in network.nodes])))
    lines = []
    for link in links:
        points = np.array(network.line(link))
        if on_globe:  # A line across the antimeridian may be written on either side of it.
            points[:, 0] -= 360 * ((points[:, 0].min() + 180) // 360)
            points[:, 0] *= narrowing
        lines.append(shapely.linestrings(points))
    steps = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    samples = shapely.line_interpolate_point(np.array(lines)[:, None], steps, normalized=True)
    reach = within_km / KM_PER_DEGREE if on_globe else within_km
    tree = shapely.STRtree(samples.ravel())
    hits = Counter[tuple[int, int]]()
    alongside = -samples.size  # Each link also finds its own samples.
    for first in range(0, len(lines), _LINES_AT_ONCE):
        others, found = tree.query(lines[first : first + _LINES_AT_ONCE], "dwithin", distance=reach)
        alongside += len(found)
        if alongside > _MAX_SAMPLES_ALONGSIDE:
            return None
        hits.update(zip((found // _SAMPLES).tolist(), (first + others).tolist(), strict=True))
    return {
        (links[own].id, links[other].id): times / _SAMPLES
        for (own, other), times in sorted(hits.items())
        if own != other
    }


def _trenches(links: Sequence[Link], shares: Mapping[tuple[str, str], float]) -> list[list[Link]]:
    """Return the groups of links that follow each other from end to end."""
    together = UnionFind(link.id for link in links)
    for (link, other), share in shares.items():
        if min(share, shares.get((other, link), 0)) >= _ALL_THE_WAY:
            together.join(link, other)
    groups: dict[str, list[Link]] = {}
    for each in links:
        groups.setdefault(together.find(each.id), []).append(each)
    return [group for group in groups.values() if len(group) > 1]


def _ducts(trenches: Sequence[list[Link]], network: Network, draft: Draft) -> dict[str, str]:
    """Return a duct for the links of each trench, by link id, and warn of it in `draft`.

    It is the duct that some of them already have, or else a new one such as "D1". A trench is left
    out if its links have different ducts, or all have one.
    """
    taken = {*network.ducts, *network.link}
    fresh = (name for number in count_from(1) if (name := f"D{number}") not in taken)
    duct_of, groups = dict[str, str](), []
    for trench in trenches:
        stated = {link.duct for link in trench if link.duct}
        if len(stated) < 2 and not all(link.duct for link in trench):
            duct = stated.pop() if stated else next(fresh)
            duct_of |= {link.id: duct for link in trench}
            groups.append(f"{duct} ({listing(link.id for link in trench)})")
    if groups:
        draft.warn(
            f"Cables drawn along one line share a duct, and are cut together: {listing(groups)}. "
            'To keep them apart, set the guess "trench_m" to 0.'
        )
    return duct_of

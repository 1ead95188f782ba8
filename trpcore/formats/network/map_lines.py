"""The lines of a map, as the links of a draft."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import count as count_from

import numpy as np

from trpcore.formats.network.draft import Draft, DraftNode, ducts_in
from trpcore.geo.geometry import XY, Floats, distance_km
from trpcore.model.words import count, listing

Line = tuple[str, dict[str, str], Floats]
"""A line's place in its file, its values by role, and its points."""

_SAME_IN_EVERY_PART = ("id", "capacity", "hardened", "temporary")
_DUCT_LEFT_OUT = (
    "These cables are in several parts, which one dig would not all cut, so their duct was left out"
)


def values_of_a_part(place: str, values: dict[str, str], draft: Draft) -> dict[str, str]:
    """Return those of a cable's values that also hold for a part of it.

    Its ends, its length and its duct do not.
    """
    if ducts_in(values.get("duct", "")):
        draft.warn_of(_DUCT_LEFT_OUT, values.get("id") or place)
    return {role: values.get(role, "") for role in _SAME_IN_EVERY_PART}


def add_snapped(lines: list[Line], draft: Draft) -> None:
    """Add the lines as links between the draft's nodes, and junctions where there are none."""
    from trpcore.formats.network.snapping import Snapper  # Brings in SciPy, which is slow.

    snapper = Snapper([node.xy for node in draft.nodes if node.xy], [line for *_, line in lines])
    snap_km = draft.guesses.number("snap_km", "Snapping distance (km)", snapper.default_km())
    junctions, pieces = snapper.snap(snap_km)
    draft.warn(f"The lines name no end nodes: they were snapped to what is within {snap_km:g} km.")
    ids = _add_junctions(junctions, {end for p in pieces for end in (p.source, p.target)}, draft)
    shares = Counter(piece.line for piece in pieces)
    for piece in pieces:
        place, values, _ = lines[piece.line]
        if shares[piece.line] > 1:
            values = values_of_a_part(place, values, draft)
        ends = {"source": ids[piece.source], "target": ids[piece.target]}
        draft.add_link(place, values | ends, piece.route)
    if snapper.rings:
        draft.warn(f"Gave {count(snapper.rings, 'closed ring')} a junction at the far side.")
    if split := sum(share > 1 for share in shares.values()):
        draft.warn(f"Split {count(split, 'line')} at the sites and junctions on the way.")
    if lost := [place for index, (place, *_) in enumerate(lines) if index not in shares]:
        draft.warn(
            f"Dropped {count(len(lost), 'line')} with both ends at one node: {listing(lost)}."
        )


def _add_junctions(junctions: list[XY], reached: set[int], draft: Draft) -> dict[int, str]:
    """Add a node for each junction whose index is in `reached`, and return node ids by index.

    The indexes count the draft's nodes that have a position first, and then the junctions.
    """
    ids = dict(enumerate(node.id for node in draft.nodes if node.xy))
    taken = {node.id for node in draft.nodes}
    before = len(draft.nodes)
    fresh = (name for number in count_from(1) if (name := f"Junction {number}") not in taken)
    for index, xy in enumerate(junctions, start=len(ids)):
        if index in reached:
            ids[index] = next(fresh)
            draft.nodes.append(DraftNode(ids[index], ids[index], None, xy))
    if added := len(draft.nodes) - before:
        draft.warn(f"Made {count(added, 'junction')} where lines end away from any site.")
    return ids


def names_its_ends(values: dict[str, str]) -> bool:
    return bool(values.get("source") and values.get("target"))


def add_named(lines: Sequence[Line], draft: Draft) -> list[Line]:
    """Add as links the lines whose source and target name two nodes, and return the other lines.

    A line may be drawn from either end. If the draft has no nodes, they are added at the lines'
    tips.
    """
    labels = Counter(node.name.casefold() for node in draft.nodes if node.name)
    known = {node.id.casefold() for node in draft.nodes} | {n for n in labels if labels[n] == 1}
    named, others = list[Line](), list[Line]()
    for line in lines:
        ends = {line[1].get(end, "").casefold() for end in ("source", "target")}
        if not names_its_ends(line[1]):
            others.append(line)
        elif draft.stated or (len(ends) == 2 and (not known or ends <= known)):
            named.append(line)
        else:  # A ring, or a line to nowhere.
            others.append(line)
            if known and not ends <= known:
                draft.warn("Some lines name ends that are not among the sites: they were snapped.")
    if named and not known:
        draft.nodes += nodes_at_tips(named)
        draft.warn("There are no sites: the nodes were put at the tips of their lines.")
    spots = {node.id: node.xy for node in draft.nodes}
    for place, values, points in named:
        route = tuple((x, y) for x, y in points.tolist())
        straight = (spots.get(values["source"]), spots.get(values["target"]))
        draft.add_link(place, values, route)
        if straight in (route, route[::-1]):
            draft.links[-1] = replace(draft.links[-1], route=None, is_drawn_straight=True)
    return others


def add_route_ends(draft: Draft) -> None:
    """Add the nodes at the ends of the links' routes, for a draft that lists no nodes."""
    lines = [
        (link.place, {"source": link.source, "target": link.target}, np.array(link.route))
        for link in draft.links
        if link.route
    ]
    placed = {node.id: node for node in nodes_at_tips(lines)}
    ends = dict.fromkeys(end for link in draft.links for end in (link.source, link.target))
    draft.nodes = [placed.get(end) or DraftNode("", end) for end in ends]
    draft.lists_nodes = True
    draft.warn("The nodes were put where the links' routes start and end.")


def nodes_at_tips(lines: Sequence[Line]) -> list[DraftNode]:
    """Return the nodes that the lines name, each placed where its lines meet.

    A node with one neighbour is placed at the tip that is farther from that neighbour.
    """
    tips: dict[str, list[Floats]] = defaultdict(list)  # For each line, the tip as drawn is first.
    neighbours: dict[str, set[str]] = defaultdict(set)
    places: dict[str, str] = {}
    for place, values, line in lines:
        for own, other, order in (("source", "target", [0, -1]), ("target", "source", [-1, 0])):
            tips[values[own]].append(line[order])
            neighbours[values[own]].add(values[other])
            places.setdefault(values[own], place)
    spots: dict[str, XY] = {}
    for node in sorted(tips, key=lambda node: len(neighbours[node]) < 2):
        options, [other, *more] = tips[node][0], neighbours[node]
        if more:
            apart_km = distance_km(options[:, None, None], np.array(tips[node]), "geographic")
            best = apart_km.min(axis=2).sum(axis=1).argmin()
        else:
            best = distance_km(options, spots.get(other, options[1]), "geographic").argmax()
        spots[node] = (float(options[best, 0]), float(options[best, 1]))
    return [DraftNode(places[node], node, None, spots[node]) for node in tips]


def numbered(names: Sequence[str], joiner: str) -> tuple[list[str], list[str]]:
    """Return the names made distinct by numbering, and the names that were repeated.

    With the joiner "/", ["a", "b", "a"] gives (["a/1", "b", "a/2"], ["a"]).
    """
    uses, numbers, distinct = Counter(names), Counter[str](), []
    for stem in names:
        name = stem
        while stem and uses[stem] > 1 and name in uses:
            numbers[stem] += 1
            name = f"{stem}{joiner}{numbers[stem]}"
        distinct.append(name)
    return distinct, list(numbers)


def number_links(draft: Draft) -> None:
    """Number the links that share an id, so that those of "K7" become "K7/1" and "K7/2"."""
    ids, stems = numbered([link.id or "" for link in draft.links], "/")
    draft.links = [replace(link, id=i or None) for link, i in zip(draft.links, ids, strict=True)]
    if stems:
        draft.warn(f'Links that share a name were numbered, as "{stems[0]}/1": {listing(stems)}.')

"""Where a draft's nodes go, and what kind of coordinates those are."""

import math
from collections import defaultdict, deque
from dataclasses import dataclass
from statistics import fmean, median

import numpy as np

from trpcore.formats.network.draft import Draft
from trpcore.model.geometry import XY, Coordinates, distance_km, wrap
from trpcore.model.words import count, listing

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # Successive turns by it never line up.


@dataclass(frozen=True)
class Positions:
    """`xy` is in the order of the draft's nodes."""

    coordinates: Coordinates
    schematic: bool
    xy: list[XY]


def find_positions(draft: Draft) -> Positions:
    known = {node.id: node.xy for node in draft.nodes if node.xy is not None}
    if not known:
        from trpcore.formats.network.layout import lay_out  # Brings in SciPy, which is slow.

        return Positions("plane", True, lay_out(draft))
    coordinates = _guess_coordinates(draft, known)
    stretches = _stretches(draft, known, coordinates)
    schematic = coordinates == "plane" and not _plausible(stretches)
    if schematic:
        scale = median(stretches)
        known = {node: (x * scale, y * scale) for node, (x, y) in known.items()}
        draft.warn("x and y do not fit the link lengths: taken as a drawing, and scaled to them.")
    elif coordinates == "plane":
        draft.warn("x and y were taken as km in a plane.")
    if missing := [node.name or node.id for node in draft.nodes if node.xy is None]:
        _place_by_neighbours(draft, known, coordinates)
        draft.warn(
            f"Placed {count(len(missing), 'node')} without coordinates by the neighbours, "
            f"or else mid-map: {listing(missing)}."
        )
    return Positions(coordinates, schematic, [known[node.id] for node in draft.nodes])


def _guess_coordinates(draft: Draft, known: dict[str, XY]) -> Coordinates:
    if draft.says_geographic:
        return "geographic"
    on_globe = all(abs(x) <= 180 and abs(y) <= 90 for x, y in known.values())
    if on_globe and _plausible(_stretches(draft, known, "geographic")):
        draft.warn("x and y were taken as longitude and latitude.")
        return "geographic"
    return "plane"


def _stretches(draft: Draft, known: dict[str, XY], coordinates: Coordinates) -> list[float]:
    """Each stated length, over the straight distance between the link's ends."""
    return [
        link.length_km / straight_km
        for link in draft.links
        if link.length_km and link.source in known and link.target in known
        if (straight_km := float(distance_km(known[link.source], known[link.target], coordinates)))
    ]


def _plausible(stretches: list[float]) -> bool:
    """Real fibre is hardly ever shorter than the straight line, or several times as long."""
    return not stretches or fmean(0.8 <= stretch <= 3 for stretch in stretches) >= 0.8


def _place_by_neighbours(draft: Draft, known: dict[str, XY], coordinates: Coordinates) -> None:
    """Add the missing nodes to `known`, outwards from the nodes that are there."""
    neighbours = defaultdict(list)
    for link in draft.links:
        neighbours[link.source].append(link.target)
        neighbours[link.target].append(link.source)
    middle = _mean(list(known.values()), coordinates)
    # A little aside, so that a node with one neighbour does not hide under it.
    aside = 0.01 * float(np.ptp(list(known.values()), axis=0).min()) or 0.01
    queue = deque(other for node in known for other in neighbours[node])
    strays = (node.id for node in draft.nodes)
    while len(known) < len(draft.nodes):
        node = queue.popleft() if queue else next(strays)
        if node in known:
            continue
        near = [known[other] for other in neighbours[node] if other in known]
        x, y = _mean(near, coordinates) if near else middle
        angle = _GOLDEN_ANGLE * len(known)
        x, y = x + aside * math.cos(angle), y + aside * math.sin(angle)
        if coordinates == "geographic":
            x, y = wrap(x), max(-90, min(90, y))
        known[node] = (round(x, 5), round(y, 5))
        queue.extend(neighbours[node])


def _mean(points: list[XY], coordinates: Coordinates) -> XY:
    xs = (wrap(x, around=points[0][0]) if coordinates == "geographic" else x for x, _ in points)
    return fmean(xs), fmean(y for _, y in points)

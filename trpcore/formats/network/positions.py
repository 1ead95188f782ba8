"""Where a draft's nodes go, and what kind of coordinates those are."""

import math
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean, median

import numpy as np

from trpcore.formats.network.draft import Draft
from trpcore.formats.network.projected import are_degrees, chosen_crs, in_degrees, km_per_unit
from trpcore.geo.geometry import XY, Coordinates, Floats, distance_km, wrap
from trpcore.model import InputError
from trpcore.model.words import count, listing

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # Successive turns by it never line up.
_EVENING_ROUNDS = 10  # Passes that spread out the nodes which were placed by their neighbours.
_OPEN_SEA = 4  # There is no land within this many degrees of 0, 0.


@dataclass(frozen=True)
class Positions:
    """The final positions, with `xy` in the order of the draft's nodes."""

    coordinates: Coordinates
    schematic: bool
    xy: list[XY]


def find_positions(draft: Draft) -> Positions:
    """Return a position for every node, and decide what kind of coordinates they are."""
    known = {node.id: node.xy for node in draft.nodes if node.xy is not None}
    kind = draft.choose_coordinates(_guess(draft, known)) if known else "drawing"
    as_stated = draft.stated is not None and kind == _guess(draft, known)
    if not known or (kind == "drawing" and not as_stated and len(set(known.values())) == 1):
        from trpcore.formats.network.layout import lay_out  # Brings in SciPy, which is slow.

        draft.links = [replace(link, route=None) for link in draft.links]
        return Positions("plane", True, lay_out(draft))
    coordinates: Coordinates = "geographic" if kind == "geographic" else "plane"
    if kind == "geographic":
        known = _on_the_globe(draft, known)
    elif kind == "drawing" and not as_stated:
        known = _scaled(draft, known)
    elif not (as_stated or draft.projected):
        draft.warn("x and y were taken as km in a plane.")
    if missing := [node.name or node.id for node in draft.nodes if node.xy is None]:
        _place_by_neighbours(draft, known, coordinates)
        draft.warn(
            f"Placed {count(len(missing), 'node')} without coordinates by the neighbours, "
            f"or else mid-map: {listing(missing)}."
        )
    schematic = draft.stated[1] if draft.stated and as_stated else kind == "drawing"
    return Positions(coordinates, schematic, [known[node.id] for node in draft.nodes])


def looks_made_up(spots: Sequence[XY]) -> bool:
    """Return whether all the points are on whole degrees, or any has a coordinate of 0."""
    points = np.array(spots)
    return _are_whole_numbers(points) or not points.all()


def drop_placeholders(draft: Draft) -> None:
    """Remove the position 0, 0, which inventories give to a site whose place is unknown."""
    real = [node.xy for node in draft.nodes if node.xy and node.xy != (0, 0)]
    if draft.stated or not draft.says_geographic or len(real) < 2 or looks_made_up(real):
        return
    if np.abs(real).max(axis=1).min() > _OPEN_SEA and any(n.xy == (0, 0) for n in draft.nodes):
        draft.nodes = [replace(n, xy=None) if n.xy == (0, 0) else n for n in draft.nodes]
        draft.warn("Longitude 0 with latitude 0 was taken to mean that the place is unknown.")


def settle_projection(draft: Draft) -> None:
    """Convert the draft's nodes and routes, if their x and y cannot be degrees.

    They become degrees if the file or the user names their coordinate system. Otherwise metres or
    feet become km in a plane, unless the file says that they are geographic. A drawing and one of
    our own exports are left as they are.
    """
    known = {node.id: node.xy for node in draft.nodes if node.xy}
    places = [*known.values(), *(xy for link in draft.links for xy in link.route or ())]
    if draft.stated or draft.says_drawing or are_degrees([*known.values()]):
        return
    in_survey_units = [xy for xy in places if not are_degrees([xy])]
    routes_in_degrees = any(link.route and are_degrees(link.route) for link in draft.links)
    if crs := chosen_crs(draft.guesses, draft.crs):
        places = in_survey_units if routes_in_degrees else places
        moved = in_degrees(places, crs)
        draft.says_geographic = True
    elif draft.says_geographic:
        return
    else:
        bare = [replace(link, length_km=link.length_km or link.length) for link in draft.links]
        ratios = [
            1000 * each for each in _length_ratios(replace(draft, links=bare), known, "plane")
        ]
        fit = bool(ratios) and _plausible(ratios)
        if (factor := km_per_unit(places, draft.guesses, metres_fit=fit)) == 1:
            return
        moved = [(round(x * factor, 6), round(y * factor, 6)) for x, y in places]
        draft.projected = True
        draft.warn(
            f"x and y were taken as {'metres' if factor == 0.001 else 'feet'} in a plane. To put "
            'the network on the map, name their coordinate system: the guess "crs".'
        )
    new = dict(zip(places, moved, strict=True))
    draft.nodes = [replace(node, xy=node.xy and new.get(node.xy, node.xy)) for node in draft.nodes]
    draft.links = [
        replace(link, route=link.route and tuple(new.get(xy, xy) for xy in link.route))
        for link in draft.links
    ]


def place_on_map(draft: Draft, shapes: Sequence[Floats]) -> None:
    """Convert the positions of the draft's nodes, which came from a table, to degrees.

    If the titles do not say which is the latitude, x and y are swapped when that brings the nodes
    much nearer to the map's `shapes`. Positions that cannot be converted raise `InputError`.
    """
    titled = draft.says_geographic
    draft.says_geographic = True
    settle_projection(draft)
    places = [node.xy for node in draft.nodes if node.xy]
    if not are_degrees(places):
        raise InputError(
            "the table's sites are not in longitude and latitude, as the map is. "
            'Name their coordinate system: the guess "crs".'
        )
    if titled or not places or not shapes or np.abs(places).max() > 180:
        return
    middle = np.median(np.vstack(shapes), axis=0)
    as_given, swapped = (
        np.median(distance_km(each, middle, "geographic"))
        for each in (places, np.fliplr(np.array(places)))
    )
    fits_swapped = bool(swapped < as_given / 2)
    if draft.guesses.yes("latitude_first", "The latitude comes first", fits_swapped):
        draft.nodes = [replace(n, xy=n.xy and (n.xy[1], n.xy[0])) for n in draft.nodes]
        draft.warn("The table's first coordinate was taken as the latitude.")


def order_axes(draft: Draft) -> None:
    """Swap bare x and y if the link lengths show that the latitude comes first."""
    known = {node.id: node.xy for node in draft.nodes if node.xy}
    if draft.stated or draft.says_geographic or draft.says_drawing or draft.projected or not known:
        return
    if any(abs(x) > 90 or abs(y) > 180 for x, y in known.values()):
        return
    swapped = {node: (y, x) for node, (x, y) in known.items()}
    ratios = _length_ratios(draft, swapped, "geographic")
    fits = bool(ratios) and _plausible(ratios) and not looks_made_up(list(known.values()))
    guess = fits and _guess(draft, known) == "drawing"
    if draft.guesses.yes("latitude_first", "x is the latitude, and y the longitude", guess):
        draft.nodes = [replace(node, xy=swapped.get(node.id)) for node in draft.nodes]
        draft.says_geographic = True
        draft.warn("x was taken as the latitude, and y as the longitude.")


def _are_whole_numbers(points: Floats) -> bool:
    """Return whether there are three points or more, and every coordinate is whole."""
    return len(points) > 2 and not (points % 1).any()


def _guess(draft: Draft, known: dict[str, XY]) -> str:
    """Return the likeliest kind of coordinates: "geographic", "plane" or "drawing"."""
    if draft.stated:
        return "drawing" if draft.stated == ("plane", True) else draft.stated[0]
    if draft.projected:
        return "plane"
    points = np.array(list(known.values()))
    in_a_heap = len(points) > 1 and not np.ptp(points, axis=0).any()
    if in_a_heap or (draft.says_drawing and not draft.says_geographic):
        return "drawing"
    on_globe = bool((np.abs(points) <= (180, 90)).all())
    ratios = _length_ratios(draft, known, "geographic")
    if draft.says_geographic:
        made_up = looks_made_up(list(known.values()))
        return "drawing" if made_up and not _plausible(ratios) else "geographic"
    # Round numbers counted from a corner at 0, 0 are hand-drawn, even if lengths happen to fit.
    from_corner = not points.min(axis=0).any() and (points == points.round(1)).all()
    by_hand = len(points) > 2 and from_corner
    if on_globe and not ratios:
        # Layout algorithms fill a unit square, which as degrees is open sea.
        laid_out = len(points) > 2 and np.abs(points).max() <= _OPEN_SEA
        return "drawing" if _are_whole_numbers(points) or by_hand or laid_out else "geographic"
    if on_globe and not by_hand and _plausible(ratios):
        return "geographic"
    return "plane" if _plausible(_length_ratios(draft, known, "plane")) else "drawing"


def _on_the_globe(draft: Draft, known: dict[str, XY]) -> dict[str, XY]:
    """Return the positions with wrapped longitudes, or refuse those that are no degrees."""
    if off := [node for node, (x, y) in known.items() if abs(x) > 360 or abs(y) > 90]:
        raise InputError(
            f"the coordinates of {listing(off)} are not a longitude and a latitude. "
            "Correct them, or set the coordinates to plane or drawing."
        )
    if not draft.says_geographic and not draft.stated:
        draft.warn("x and y were taken as longitude and latitude.")
    return {node: (wrap(x), y) for node, (x, y) in known.items()}


def _scaled(draft: Draft, known: dict[str, XY]) -> dict[str, XY]:
    """Return a drawing's positions scaled to the link lengths, and scale the routes too."""
    ratios = _length_ratios(draft, known, "plane")
    size = "scaled to the link lengths" if ratios else "at 1 km a unit"
    draft.warn(f"The coordinates were taken as a drawing, not as places: a schematic, {size}.")
    scale = median(ratios or [1.0])
    draft.links = [
        replace(link, route=link.route and tuple((x * scale, y * scale) for x, y in link.route))
        for link in draft.links
    ]
    return {node: (x * scale, y * scale) for node, (x, y) in known.items()}


def _length_ratios(draft: Draft, known: dict[str, XY], coordinates: Coordinates) -> list[float]:
    """Return each stated length divided by the straight distance between the link's ends."""
    return [
        link.length_km / straight_km
        for link in draft.links
        if link.length_km and link.source in known and link.target in known
        if (straight_km := float(distance_km(known[link.source], known[link.target], coordinates)))
    ]


def _plausible(ratios: list[float]) -> bool:
    """Return whether most links are about as long as a straight line, or a few times longer."""
    return not ratios or fmean(0.8 <= ratio <= 3 for ratio in ratios) >= 0.8


def _place_by_neighbours(draft: Draft, known: dict[str, XY], coordinates: Coordinates) -> None:
    """Add to `known` a position for each node that lacks one, near the middle of its neighbours.

    `known` holds the positions by node id.
    """
    neighbours = defaultdict(list)
    for link in draft.links:
        neighbours[link.source].append(link.target)
        neighbours[link.target].append(link.source)
    middle = _mean(list(known.values()), coordinates)
    # A little aside, so that a node with one neighbour does not hide under it.
    aside = 0.01 * float(np.ptp(list(known.values()), axis=0).min()) or 0.01
    turns: dict[str, float] = {}

    def place(node: str) -> None:
        near = [known[other] for other in neighbours[node] if other in known]
        x, y = _mean(near, coordinates) if near else middle
        x, y = x + aside * math.cos(turns[node]), y + aside * math.sin(turns[node])
        if coordinates == "geographic":
            x, y = wrap(x), max(-90, min(90, y))
        known[node] = (round(x, 5), round(y, 5))

    queue = deque(other for node in known for other in neighbours[node])
    strays = (node.id for node in draft.nodes)
    while len(known) < len(draft.nodes):
        if (node := queue.popleft() if queue else next(strays)) not in known:
            turns[node] = _GOLDEN_ANGLE * len(known)
            place(node)
            queue.extend(neighbours[node])
    # A chain of such nodes has gathered at its ends: spread it out between them.
    for node in list(turns) * _EVENING_ROUNDS:
        place(node)


def _mean(points: list[XY], coordinates: Coordinates) -> XY:
    xs = (wrap(x, around=points[0][0]) if coordinates == "geographic" else x for x, _ in points)
    return fmean(xs), fmean(y for _, y in points)

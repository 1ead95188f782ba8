"""As in the paper's Fig. 1: each VN as a graph of its own, and the physical network below them."""

import itertools
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from trpcore.damage import failures_by_link, impact
from trpcore.figures.classroom.svg import Markup, arrow, clipped, disc, line, picture, tag, text
from trpcore.geo.geometry import Floats
from trpcore.geo.projection import mercator
from trpcore.model import Scenario, VirtualNetwork
from trpcore.teaching.puzzle import DEPOT, short_names

_TILE = (120, 76)
_LANE = 36  # How far apart the middles of two links between the same nodes are drawn.
_WIDTH = 380
_HEIGHT = 200
_MARGIN = 20
_SITE_RADIUS = 14
_NODE_RADIUS = 8.5
_WHOLE_UP_TO_NODES = 20
_LETTERS_IN_A_NODE = 2
_BOX = (_WIDTH, _HEIGHT + 10)
_LETTER_WIDTH, _LINE_HEIGHT = 6, 12
_NAME_DISTANCES = (6, _SITE_RADIUS + 1, 25, 35, 50, 70)
_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))


def customer_tiles(scenario: Scenario, repaired: Sequence[str] = ()) -> Markup:
    """Return a tile for each VN and place that the disaster hit, as it stands after `repaired`."""
    left = [job for job in scenario.failure if job not in repaired]
    hit, down = impact(scenario), impact(scenario, left)
    tiles = []
    for vn in scenario.virtual_networks:
        if any(name == vn.id for name, _ in hit.virtual_links):
            title = vn.id if vn.priority == 1 else f"{vn.priority:g}× {vn.id}"
            tiles.append(_tile(title, vn.id in down.vns, _vn_picture(scenario, vn, left)))
    for node in (scenario.network.node[name] for name in hit.nodes):
        people = tag("p", "people", tag("b", "", f"{node.subscribers:,.0f}"), " subscribers")
        tiles.append(_tile(node.label, node.id in down.nodes, people))
    return tag("div", "tiles", *tiles)


def _tile(title: str, cut_off: bool, inside: Markup) -> Markup:
    """Return a figure around `inside`, captioned with the title and "cut off" or "connected"."""
    state = tag("span", "", "cut off" if cut_off else "connected")
    caption = tag("figcaption", "", tag("b", "", title, title=title), " ", state)
    return tag("figure", "down" if cut_off else "up", caption, inside)


def _vn_picture(scenario: Scenario, vn: VirtualNetwork, left: Sequence[str]) -> Markup:
    """Return a VN's graph. A failed link is dashed, and labelled with the repairs that it needs.

    `left` holds the failures that are not repaired yet.
    """
    names, cuts = short_names(scenario), failures_by_link(scenario, left)
    turns = np.linspace(0, 2 * np.pi, len(vn.nodes), endpoint=False)
    if len(vn.nodes) == 2:
        turns += np.pi / 2  # Two nodes stand side by side.
    ring = np.column_stack([np.sin(turns), -np.cos(turns)]).round(6)
    spread = np.ptp(ring, axis=0)
    shares = np.divide(ring - ring.min(axis=0), spread, np.full_like(ring, 0.5), where=spread > 0)
    at = dict(zip(vn.nodes, 11 + shares * np.subtract(_TILE, 22), strict=True))
    lines, labels, descriptions = [], [], []
    for number, link in enumerate(vn.links):
        waits = "+".join(names[j] for j in left if any(j in cuts.get(n, ()) for n in link.path))
        ends = sorted([link.source, link.target])
        twins = [i for i, each in enumerate(vn.links) if sorted([each.source, each.target]) == ends]
        way = _bowed(at[ends[0]], at[ends[1]], twins.index(number) - (len(twins) - 1) / 2)
        lines.append(line(way, "cut" if waits else "works"))
        middle = way[len(way) // 2]
        outward = (middle - np.divide(_TILE, 2)) * [0.35, 0]
        labels.append(text(middle + outward, waits, "waits halo"))
        descriptions.append(
            f"{link.source} to {link.target} {f'waits for {waits}' if waits else 'works'}"
        )
    labelled = ((xy, scenario.network.node[node].label) for node, xy in at.items())
    nodes = [
        disc(xy, _NODE_RADIUS, name[:_LETTERS_IN_A_NODE].lower(), "node") for xy, name in labelled
    ]
    return picture("vn", _TILE, ", ".join(descriptions), [*lines, *nodes, *labels])


def _bowed(start: Floats, end: Floats, lane: float) -> Floats:
    """Return the points of a link that is curved aside by `lane` lanes.

    Links between the same two nodes, such as a circuit's two paths, each take a lane of their own.
    """
    t = np.linspace(0, 1, 9)[:, None]
    dx, dy = (end - start) / np.linalg.norm(end - start)
    way: Floats = start + t * (end - start) + 4 * t * (1 - t) * lane * _LANE * np.array([dy, -dx])
    return way


def physical_network(scenario: Scenario, order: Sequence[str] = (), zone: bool = False) -> Markup:
    """Return a picture of the network, with the crew's route through the failures in `order`.

    A failure's disc has its id in `data-job`, for the script that handles a tap. With `zone`, an
    ellipse is drawn around the failures.
    """
    network = scenario.network
    names = short_names(scenario)
    place = _projection(scenario)
    down = failures_by_link(scenario, [job for job in scenario.failure if job not in order])
    depot = scenario.crews[0].depot
    actual = place([scenario.position(each) for each in (depot, *scenario.failure)])
    shown = _apart(actual)
    start = shown[0]
    at = dict(zip(scenario.failure, shown[1:], strict=True))
    parts = [_ellipse_around(shown[1:])] if zone else []
    for link in network.links:
        parts.append(line(place(network.line(link)), "cut" if link.id in down else "fibre"))
    parts += _nodes(scenario, place)
    way = itertools.pairwise([start, *(at[job] for job in order)])
    parts.append(tag("g", "", *itertools.starmap(_leg, way)))
    parts += [line(ends, "leader") for ends in zip(actual, shown, strict=True)]
    parts.append(disc(start, _SITE_RADIUS, DEPOT, "depot"))
    for job, xy in at.items():
        parts.append(
            disc(xy, _SITE_RADIUS, names[job], "mended" if job in order else "broken", data_job=job)
        )
    home = network.node[depot].label
    parts += _place_names(scenario, place, shown)
    cut = "; ".join(f"{names[job.id]} on {scenario.site_label(job)}" for job in scenario.failures)
    alt = f"The physical network, with the depot {DEPOT} at {home}. Failures: {cut}."
    return picture("network", _BOX, alt, parts)


def _leg(start: Floats, end: Floats) -> Markup:
    """Return an arrow from the edge of one disc to the edge of the next."""
    clear = (end - start) / np.linalg.norm(end - start) * (_SITE_RADIUS + 1)
    return arrow([start + clear, end - clear], "lit")


def _nodes(scenario: Scenario, place: Callable[[ArrayLike], Floats]) -> Iterator[Markup]:
    """Yield a disc for each node, with its name inside if that is short.

    `place` converts the scenario's coordinates to the picture's.
    """
    for node in scenario.network.nodes:
        (xy,) = place([node.xy])
        if len(node.label) <= _LETTERS_IN_A_NODE:
            yield disc(xy, _NODE_RADIUS, node.label, "node")
        else:
            yield disc(xy, 3, "", "node")


def _place_names(
    scenario: Scenario, place: Callable[[ArrayLike], Floats], markers: Floats
) -> Iterator[Markup]:
    """Yield labels for the depot, the nodes that are cut off, and the nodes of VNs that are hit.

    `place` converts the scenario's coordinates to the picture's. `markers` holds the centres of the
    discs that no label may cover. A name that has no room is left out. A short name stands in its
    node's disc, and gets a label only if a marker covers that.
    """
    hit = impact(scenario)
    network = scenario.network
    vns = {vn for vn, _ in hit.virtual_links}
    hosts = [n for vn in scenario.virtual_networks if vn.id in vns for n in vn.nodes]
    at = dict(zip(network.node, place([node.xy for node in network.nodes]), strict=True))
    lettered = [n.id for n in network.nodes if len(n.label) <= _LETTERS_IN_A_NODE]
    taken = [(xy, np.full(2, _SITE_RADIUS)) for xy in markers]
    taken += [(at[node], np.full(2, _NODE_RADIUS)) for node in lettered]
    for node in dict.fromkeys([scenario.crews[0].depot, *hit.nodes, *hosts]):
        xy = at[node]
        name = clipped(network.node[node].label, 12)
        covered = np.linalg.norm(markers - xy, axis=1).min() < _SITE_RADIUS + _NODE_RADIUS / 2
        in_view = (xy >= 0).all() and (xy <= _BOX).all()
        if not in_view or (node in lettered and not covered):
            continue
        half = np.array([len(name) * _LETTER_WIDTH, _LINE_HEIGHT]) / 2
        if (middle := _free_spot(xy, half, taken)) is not None:
            taken.append((middle, half))
            edge = np.clip(xy, middle - half, middle + half)
            if np.linalg.norm(edge - xy) > _SITE_RADIUS + 2:
                yield line([xy, edge], "leader")
            yield text(middle, name, "place halo")


def _free_spot(xy: Floats, half: Floats, taken: Sequence[tuple[Floats, Floats]]) -> Floats | None:
    """Return the centre of a free spot for a label near `xy`, or None if the picture has no room.

    `half` is half the label's width and height. `taken` lists the boxes that it must not overlap,
    each as its centre and half its size.
    """
    middles, halves = (np.array(each) for each in zip(*taken, strict=True))
    for distance, side in itertools.product(_NAME_DISTANCES, _SIDES):
        middle: Floats = xy + np.multiply(side, half + distance)
        inside = (middle >= half).all() and (middle + half <= _BOX).all()
        if inside and (abs(middles - middle) >= halves + half).any(axis=1).all():
            return middle
    return None


def _projection(scenario: Scenario) -> Callable[[ArrayLike], Floats]:
    """Return a function from the scenario's coordinates to the picture's.

    Of a large network, the picture shows only the part around the disaster.
    """
    network = scenario.network

    def flat(points: ArrayLike) -> Floats:
        on_globe = network.coordinates == "geographic"
        upright = mercator(points) if on_globe else np.asarray(points, dtype=float)
        flipped: Floats = upright * [1, -1]
        return flipped

    places = [scenario.crews[0].depot, *scenario.failure, *impact(scenario).nodes]
    if len(network.nodes) <= _WHOLE_UP_TO_NODES:
        places += network.node
    points = flat([scenario.position(each) for each in places])
    room = np.array([_WIDTH, _HEIGHT]) - 2 * _MARGIN
    spread = np.ptp(points, axis=0) / room
    scale = np.ones(2) / (spread.max() or 1)
    if network.schematic and spread.all():  # Its shape means nothing, so it may fill the picture.
        scale = 1 / spread
    middle = (points.min(axis=0) + points.max(axis=0)) / 2

    def place(xy: ArrayLike) -> Floats:
        placed: Floats = (flat(xy) - middle) * scale + [_WIDTH / 2, _HEIGHT / 2]
        return placed

    return place


def _apart(points: Floats) -> Floats:
    """Return the points, pushed apart until their discs no longer overlap."""
    turns = np.arange(len(points))
    moved: Floats = points + 0.01 * np.column_stack([np.cos(turns), np.sin(turns)])
    for _ in range(60):
        offsets = moved[:, None] - moved
        distance = np.linalg.norm(offsets, axis=2, keepdims=True) + 1e-9
        push = np.maximum(0, 2 * _SITE_RADIUS + 4 - distance) / 4 * offsets / distance
        moved = np.clip(
            moved + push.sum(axis=1), _SITE_RADIUS, [_WIDTH - _SITE_RADIUS, _HEIGHT - _SITE_RADIUS]
        )
    return moved


def _ellipse_around(sites: Floats) -> Markup:
    """Return an SVG ellipse, styled as a zone, around these rows of x and y."""
    x, y = sites.mean(axis=0)
    wide, high = np.ptp(sites, axis=0) / 2 + 3 * _SITE_RADIUS
    return tag("ellipse", "zone", cx=x, cy=y, rx=wide, ry=high)

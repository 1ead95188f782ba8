"""Places the names on a map of a fixed size. `web/labels.js` does the same in the browser."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from trpcore.figures.maps.scene import Item, Layer, Name, Scene
from trpcore.figures.maps.view import FreeSpace, View
from trpcore.geo.basemap import towns
from trpcore.geo.geometry import XY, Floats

TEXT_PX = 12
_LINE_PX = 15
_MAX_LETTERS = 24
_LARGE_MARK_PX = 9
_ONE_SPOT_PX = 9
_LEADERS_PX = (0, 6, 12, 18, 27, 36)
_PX_FOR_A_NAME = 15_000  # The area of the map, in square pixels, for each node's name.
_PX_FOR_A_TOWN = 14_000  # The same for each town's name.
_CLEAR = math.radians(60)  # A side is clear if no link leaves the node within this angle of it.
_TOWN_GAP_PX = 18
SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (0.7, -0.7), (-0.7, -0.7), (0.7, 0.7), (-0.7, 0.7))
_SIDES_BETWEEN = [
    (a * x, b * y) for x, y in ((0.9, 0.4), (0.4, 0.9)) for a in (1, -1) for b in (1, -1)
]


@dataclass(frozen=True)
class Label:
    """A name that has been placed, with all positions in pixels.

    `place` is the point that it names. `middle` and `size` give the box of its text. A `leader` is
    a line from the edge of the place's mark to the edge of that box.
    """

    text: str
    place: XY
    middle: XY
    size: XY
    is_town: bool
    leader: tuple[XY, XY] | None


def labels(scene: Scene, view: View) -> list[Label]:
    """Return the labels that fit without covering a mark or each other: nodes first, then towns.

    No label is nearer to another node or town than to its own. A name with no such spot is left
    off.
    """
    space = FreeSpace(view)
    area = view.width_px * view.height_px
    marks = np.array(list(_large_marks(scene, view))).reshape(-1, 3)
    for x, y, size in marks:
        space.claim((x, y), (size, size), force=True)
    placed: list[Label] = []
    places = np.array([view.pixel(name.xy) for name in scene.names]).reshape(-1, 2)
    named: set[Name] = set()

    def put(names: Sequence[Name], rivals: Floats, is_town: bool) -> bool:
        """Label a place, or several that lie on one spot, and return whether there was room."""
        place = view.pixel(names[0].xy)
        text = ", ".join(each.text for each in names)
        here = marks[np.hypot(*(marks[:, :2] - place).T) < 3, 2]
        rivals = np.vstack([rivals, *(each.place for each in placed)])
        for label in _spots(names[0], text, place, max(here, default=5) / 2, is_town):
            if not _misleads(label, rivals) and space.claim(label.middle, label.size):
                placed.append(label)
                named.update(names)
                return True
        return False

    def add(names: Sequence[Name], most: float, is_town: bool) -> None:
        """Label places in order, until there are `most` labels and the next name is not needed."""
        for name in names:
            if len(placed) >= most and not name.needed:
                return
            place = view.pixel(name.xy)
            in_view = 0 < place[0] < view.width_px and 0 < place[1] < view.height_px
            if name in named or not in_view:
                continue
            if is_town and any(_misleads(each, np.array([place])) for each in placed):
                continue
            if is_town and not space.claim(place, (5, 5)):
                continue
            if put([name], places, is_town) or not name.needed:
                continue
            # A neighbour on the same spot can be nearer to every side. The two then share a label.
            for i in np.flatnonzero(np.hypot(*(places - place).T) < _ONE_SPOT_PX):
                twin = scene.names[int(i)]
                if twin not in {name, *named} and put([name, twin], np.delete(places, i, 0), False):
                    break

    add(scene.names, area / _PX_FOR_A_NAME, False)
    if scene.on_earth:
        most = len(placed) + (area - len(placed) * _PX_FOR_A_NAME) / _PX_FOR_A_TOWN
        add(_towns(scene, view), most, True)
    return placed


def legible(layer: Layer, view: View) -> list[Item]:
    """Return a layer's marks, without those whose text an earlier one would half cover.

    In the layer of the crews, marks that would hide each other are merged instead.
    """
    if layer.part == "crew":
        return _clustered(layer, view)
    space = FreeSpace(view)
    size = 0.75 * layer.symbol.size
    return [
        item
        for item in layer.items
        if not item.text or space.claim(view.pixel(item.points[0]), (size, size))
    ]


def freest_side(ways: Sequence[Floats]) -> int:
    """Return the index in `SIDES` of the best side for a node's name.

    `ways` holds the direction in which each link leaves the node, in map coordinates. The first
    side that is well clear of them all is taken, or the clearest if none is.
    """
    angles = [math.atan2(-y, x) for x, y in ways]
    clearances = [
        min((abs(math.remainder(math.atan2(y, x) - a, math.tau)) for a in angles), default=_CLEAR)
        for x, y in SIDES
    ]
    return max(range(len(SIDES)), key=lambda side: min(_CLEAR, clearances[side]))


def shortened(name: str) -> str:
    """Return a name cut to `_MAX_LETTERS` letters, with an ellipsis if it was longer."""
    return name if len(name) <= _MAX_LETTERS else f"{name[: _MAX_LETTERS - 1]}…"


def width_px(text: str) -> float:
    """Return the estimated width of a label's box."""
    return 4 + sum(TEXT_PX if letter >= "\u2e80" else 7.2 for letter in text)  # CJK is square.


def _clustered(crews: Layer, view: View) -> list[Item]:
    """Return the crews' marks, merging those that would hide each other into one with a count."""
    groups: list[list[Item]] = []
    for crew in crews.items:
        reach = 0.7 * crews.symbol.size * view.step
        near = (each for each in groups if math.dist(each[0].points[0], crew.points[0]) < reach)
        if group := next(near, None):
            group.append(crew)
        else:
            groups.append([crew])
    marks = []
    for group in groups:
        if len(group) == 1:
            marks.append(group[0])
        else:
            tip = ", ".join(each.tip for each in group)
            marks.append(Item(group[0].points, tip, f"×{len(group)}"))
    return marks


def _large_marks(scene: Scene, view: View) -> Iterator[tuple[float, float, float]]:
    """Yield the x, y and size in pixels of each mark that a label must not cover."""
    for layer in scene.layers:
        if layer.symbol.shape in ("line", "area"):
            continue
        right, down = layer.symbol.offset or (0, 0)
        for item in layer.items:
            size = item.size or layer.symbol.size
            if size >= _LARGE_MARK_PX:
                x, y = view.pixel(item.points[0])
                yield x + right, y + down, size


def _towns(scene: Scene, view: View) -> list[Name]:
    """Return the base map's towns in view, except those with a node's name or beside a node."""
    nodes = np.array([name.xy for name in scene.names]).reshape(-1, 2)
    named = {name.text for name in scene.names}
    return [
        Name(town.xy, town.name)
        for town in towns(view.bounds(), view.step)[:200]
        if town.name not in named
        and (np.hypot(*(nodes - town.xy).T) > _TOWN_GAP_PX * view.step).all()
    ]


def _spots(name: Name, text: str, place: XY, radius: float, is_town: bool) -> Iterator[Label]:
    """Yield a label for each position that a name could take, the best first.

    `place` is the pixel that it names, and `radius` is that of the mark there.
    """
    width = width_px(text)
    sides = [SIDES[name.side], *SIDES, *(_SIDES_BETWEEN if name.needed else ())]
    for further in _LEADERS_PX if name.needed else (0,):
        for right, down in sides:
            away = (radius + 3 + further) / max(abs(right), abs(down))
            x, y = place[0] + right * away, place[1] + down * away
            middle = (x + _sign(right) * width / 2, y + _sign(down) * _LINE_PX / 2)
            edge = (place[0] + right * radius, place[1] + down * radius)
            leader = (edge, (x, y)) if further else None
            yield Label(text, place, middle, (width, _LINE_PX), is_town, leader)


def _misleads(label: Label, places: Floats) -> bool:
    """Return whether any of these places is nearer to the label's box than its own place is."""
    beyond = np.abs(np.vstack([label.place, places]) - label.middle) - np.divide(label.size, 2)
    distances = np.hypot(*np.maximum(beyond, 0).T)
    return bool(distances.min() < distances[0])


def _sign(number: float) -> float:
    return math.copysign(1, number) if number else 0

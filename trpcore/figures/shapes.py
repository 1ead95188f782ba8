"""A drawing as plain shapes, in points from its top left corner, and Matplotlib's way to paint it.

PowerPoint paints the same shapes as its own, so that they can be edited there.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, Literal, NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Circle, Polygon
from matplotlib.textpath import text_to_path

from trpcore.figures.canvas import fonts_for, write
from trpcore.figures.lettering import LINE_HEIGHT
from trpcore.geo.geometry import XY
from trpcore.model.words import isolated

ALIGNED_AT = {"left": 0, "center": 0.5, "right": 1}
"""Where along its width a text is anchored."""

_NARROWER = {False: 0.92, True: 0.87}  # Text is fitted for Arial, and Matplotlib's runs wider.


@dataclass(frozen=True)
class Words:
    """Lines of text, centred vertically on `at` and aligned on it horizontally by `align`."""

    at: XY
    lines: Sequence[str]
    size: float
    ink: str
    bold: bool = False
    align: Literal["left", "center", "right"] = "left"


@dataclass(frozen=True)
class Line:
    points: Sequence[XY]
    colour: str
    width: float = 1
    dashed: bool = False


@dataclass(frozen=True)
class Area:
    points: Sequence[XY]
    fill: str


@dataclass(frozen=True)
class Dot:
    at: XY
    diameter: float
    fill: str


Shape = Words | Line | Area | Dot


class Drawing(NamedTuple):
    shapes: Sequence[Shape]
    height: float


def rectangle(left: float, top: float, right: float, bottom: float, fill: str) -> Area:
    return Area([(left, top), (right, top), (right, bottom), (left, bottom)], fill)


def paint(axes: Any, shapes: Iterable[Shape], corner: XY = (0, 0)) -> None:
    """Paint shapes, each over those before it, on axes that count points from their top left."""
    for shape in shapes:
        match shape:
            case Words():
                _write(axes, shape, corner)
            case Line():
                dash = (0, (3, 2)) if shape.dashed else "solid"
                look = {"color": shape.colour, "lw": shape.width, "ls": dash, "zorder": 1}
                axes.plot(*np.add(shape.points, corner).T, solid_capstyle="butt", **look)
            case Area():
                axes.add_artist(Polygon(np.add(shape.points, corner), fc=shape.fill, lw=0))
            case Dot():
                middle = (shape.at[0] + corner[0], shape.at[1] + corner[1])
                axes.add_artist(Circle(middle, shape.diameter / 2, fc=shape.fill, lw=0))


def _write(axes: Any, words: Words, corner: XY) -> None:
    """Write lines of text on the axes, shifted by `corner`."""
    pitch = LINE_HEIGHT * words.size
    size = words.size * _NARROWER[words.bold]
    x, top = words.at[0] + corner[0], words.at[1] + corner[1] - pitch * len(words.lines) / 2
    weight = "bold" if words.bold else "normal"
    look = {"color": words.ink, "weight": weight, "va": "baseline"}
    for i, line in enumerate(words.lines):
        y = top + i * pitch + 0.92 * words.size
        pieces = [*filter(None, re.split("[\u2068\u2069]", isolated(line)))]
        if len(pieces) < 2:
            write(axes, x, y, "".join(pieces), size, ha=words.align, **look)
            continue
        # Matplotlib's PDF gives Unicode's isolate marks a width. So the marks are dropped, and the
        # pieces between them, which are right-to-left names, are placed one by one.
        widths = [_text_width(piece, size, weight) for piece in pieces]
        left = x - ALIGNED_AT[words.align] * sum(widths)
        for piece, at in zip(pieces, accumulate(widths, initial=left), strict=False):
            write(axes, at, y, piece, size, **look)


def _text_width(words: str, size: float, weight: str) -> float:
    """Return the width of some words, with any spaces at their ends."""
    font = FontProperties(family=fonts_for(words), size=size, weight=weight)
    between, bars = (
        text_to_path.get_text_width_height_descent(each, font, ismath=False)[0]
        for each in (f"|{words}|", "||")
    )
    return between - bars

"""Markup that is safe by construction: every string that is not `Markup` is escaped."""

from collections.abc import Iterable
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from trpcore.figures import palette

COLOURS = (
    f".trp {{ --broken: {palette.BROKEN}; --mended: {palette.MENDED}; --lit: {palette.LEAD_PLAN};"
    f" --zone: {palette.ZONE}; --dark: {palette.DARK_PLACE}; }}\n"
)
_HEAD = np.array([[0, 0], [-9, 4], [-9, -4]])


class Markup(str):
    """Text that is already escaped."""

    __slots__ = ()


def tag(name: str, classes: str = "", *children: str, **attributes: object) -> Markup:
    """Return an element, escaping its attributes and each child that is not `Markup`.

    Underscores in an attribute's name become dashes. An attribute that is None is left out.
    """
    given = {"class": classes or None} | attributes
    shown = "".join(
        f' {key.replace("_", "-")}="{escape(_short(value))}"'
        for key, value in given.items()
        if value is not None
    )
    inside = "".join(each if isinstance(each, Markup) else escape(each) for each in children)
    return Markup(f"<{name}{shown}>{inside}</{name}>")


def picture(kind: str, size: tuple[float, float], alt: str, parts: Iterable[Markup]) -> Markup:
    """Return an SVG element of the class `kind`, described for screen readers by `alt`."""
    box = f"0 0 {size[0]:g} {size[1]:g}"
    return tag("svg", kind, *parts, viewBox=box, role="img", aria_label=alt)


def text(at: ArrayLike, words: str, classes: str = "") -> Markup:
    x, y = np.asarray(at, dtype=float)
    return tag("text", classes, words, x=x, y=y)


def line(points: ArrayLike, classes: str = "") -> Markup:
    return tag("polyline", classes, points=_points(points))


def area(points: ArrayLike, classes: str = "") -> Markup:
    return tag("polygon", classes, points=_points(points))


def disc(at: ArrayLike, radius: float, name: str, classes: str, **attributes: object) -> Markup:
    """Return a circle with `name` written in it."""
    x, y = np.asarray(at, dtype=float)
    shape = tag("circle", "", cx=x, cy=y, r=radius)
    return tag("g", f"disc {classes}", shape, text(at, name), **attributes)


def arrow(points: ArrayLike, classes: str) -> Markup:
    """Return an arrow along some points, with its tip at the last."""
    way = np.array(points, dtype=float)
    tip = way[-1]
    dx, dy = (tip - way[-2]) / (np.linalg.norm(tip - way[-2]) or 1)
    shaft = [*way[np.linalg.norm(way - tip, axis=1) > 7], tip - [7 * dx, 7 * dy]]
    return tag("g", f"arrow {classes}", line(shaft), area(tip + _HEAD @ [[dx, dy], [-dy, dx]]))


def clipped(words: str, most: int) -> str:
    """Return a text of at most `most` letters, which ends in an ellipsis if it was cut."""
    return words if len(words) <= most else f"{words[: most - 1]}…"


def _points(points: ArrayLike) -> str:
    """Return points as SVG's `points` attribute takes them: "x,y x,y"."""
    return " ".join(f"{_short(x)},{_short(y)}" for x, y in np.asarray(points, dtype=float))


def _short(value: object) -> str:
    """Return a value as text, with at most one decimal if it is a float."""
    return f"{value:.1f}".removesuffix(".0") if isinstance(value, float) else str(value)

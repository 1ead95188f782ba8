"""Circular arcs, as lines of many short steps."""

import math

import numpy as np

from trpcore.geo.geometry import Floats

_STEP = math.radians(4)  # A step then strays from its arc by under a thousandth of the radius.
_STRAIGHT = 1e-9  # An arc counts as straight if the sine of its bend is no more than this.


def along_arcs(points: Floats) -> Floats:
    """Return the line of a circular string, in which each arc has a start, a middle and an end.

    Raises `ValueError` if the points do not make whole arcs.
    """
    if not len(points):
        return points
    if len(points) < 3 or not len(points) % 2 or not np.isfinite(points).all():
        raise ValueError
    corners = [complex(x, y) for x, y in points.tolist()]
    line = corners[:1]
    for first in range(0, len(corners) - 2, 2):
        line += [*_between(*corners[first : first + 3]), corners[first + 2]]
    return np.array([(each.real, each.imag) for each in line])


def _between(start: complex, middle: complex, end: complex) -> list[complex]:
    """Return the points of an arc, less its ends. One that ends at its start is a full circle."""
    to_middle, to_end = middle - start, end - start
    turn = (to_middle.conjugate() * to_end).imag
    if start == end:
        centre, sweep = to_middle / 2, math.tau
    elif abs(turn) <= _STRAIGHT * abs(to_middle) * abs(to_end):
        return [middle]
    else:
        centre = to_middle * to_end * (to_middle - to_end).conjugate() / (2j * turn)
        anticlockwise = float(np.angle((centre - to_end) / centre)) % math.tau
        sweep = anticlockwise if turn > 0 else anticlockwise - math.tau
    angles = np.linspace(0, sweep, math.ceil(abs(sweep) / _STEP) + 1)[1:-1]
    return list(start + centre * (1 - np.exp(1j * angles)))

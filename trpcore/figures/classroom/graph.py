"""The auxiliary graph: the depot P0, the failures, and some of the arcs between them."""

import itertools
from collections.abc import Sequence

import numpy as np

from trpcore.figures.classroom.svg import Markup, arrow, disc, line, picture, text
from trpcore.geo.geometry import Floats
from trpcore.teaching.puzzle import DEPOT
from trpcore.teaching.walkthroughs.frames import Arc

_SIZE = 300
_RADIUS = 124
_DISC_RADIUS = 18
_BOW = 16  # How far an arc is curved aside if its opposite is drawn too.
_IN_A_TRIANGLE = 3  # With this many failures, the depot stands in their middle.


def auxiliary_picture(failures: Sequence[str], arcs: Sequence[Arc]) -> Markup:
    """Return a picture of the auxiliary graph with these arcs.

    An arc is curved if its opposite is there too. Two places with no arc are joined by a faint
    line.
    """
    at = _places(failures)
    ends = {(arc.start, arc.end) for arc in arcs}
    unused = (p for p in itertools.combinations(at, 2) if p not in ends and p[::-1] not in ends)
    parts = [line([at[a], at[b]], "ghost") for a, b in unused]
    labels = []
    for arc in sorted(arcs, key=lambda arc: arc.tone != "faint"):
        bow = _BOW if (arc.end, arc.start) in ends else 0
        way = _way(at[arc.start], at[arc.end], bow)
        parts.append(arrow(way, arc.tone))
        labels.append(text(way[len(way) // 2], arc.label, f"weight halo {arc.tone}"))
    done = {arc.end for arc in arcs if arc.tone == "good"}
    kinds = {name: "mended" if name in done else "broken" for name in at} | {DEPOT: "depot"}
    discs = [disc(xy, _DISC_RADIUS, name, kinds[name]) for name, xy in at.items()]
    description = ", ".join(f"{arc.start} to {arc.end} {arc.label}" for arc in arcs if arc.label)
    height = max(y for _, y in at.values()) + _DISC_RADIUS + _BOW
    return picture(
        "graph", (_SIZE, height), f"The auxiliary graph. {description}", parts + labels + discs
    )


def _places(failures: Sequence[str]) -> dict[str, Floats]:
    """Return the position of the depot and of each failure, on a ring.

    With exactly three failures the depot goes in the middle, so that no arcs cross.
    """
    depot_in_middle = len(failures) == _IN_A_TRIANGLE
    names = [*failures] if depot_in_middle else [DEPOT, *failures]
    turns = np.linspace(0, 2 * np.pi, len(names), endpoint=False)
    radius = _RADIUS * (1.2 if depot_in_middle else 1)
    centre = np.array([_SIZE / 2, radius + _DISC_RADIUS + 4])
    ring = centre + radius * np.column_stack([np.sin(turns), -np.cos(turns)])
    return {DEPOT: centre} | dict(zip(names, ring, strict=True))


def _way(start: Floats, end: Floats, bow: float) -> Floats:
    """Return the points of an arc between the edges of two discs, curved aside by `bow`."""
    t = np.linspace(0, 1, 11)[:, None]
    along = (end - start) / np.linalg.norm(end - start)
    aside = np.array([along[1], -along[0]]) * bow
    start, end = start + along * (_DISC_RADIUS + 1), end - along * (_DISC_RADIUS + 2)
    points: Floats = start + t * (end - start) + aside * (0.4 + 2.4 * t * (1 - t))
    return points

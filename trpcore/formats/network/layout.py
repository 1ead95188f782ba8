"""A drawing whose distances match the link lengths, for a network without coordinates.

Pivot MDS gives the shape, and stress majorisation over links and pivots refines it. Both take
time in proportion to the size of the network.
"""

import math
from statistics import median
from typing import Any

import numpy as np
from scipy.sparse import csgraph, dok_array

from trpcore.formats.network.draft import Draft
from trpcore.model.geometry import XY, Floats

_DEFAULT_LINK_KM = 100.0
_PIVOTS = 30
_ROUNDS = 100


def lay_out(draft: Draft) -> list[XY]:
    """A point in km for each node. Separate parts are set in rows, the largest first."""
    stated = [link.length_km for link in draft.links if link.length_km]
    usual_km = median(stated) if stated else _DEFAULT_LINK_KM
    aim = "to match the link lengths" if stated else f"with links of about {usual_km:g} km"
    draft.warn(f"There are no coordinates: the map is a schematic, laid out {aim}.")
    graph = _graph(draft, usual_km)
    number, part_of = csgraph.connected_components(graph, directed=False)
    parts = sorted((np.flatnonzero(part_of == i) for i in range(number)), key=len, reverse=True)
    xy = np.zeros((len(draft.nodes), 2))
    row_km, left, bottom, top = usual_km * 2 * math.sqrt(len(xy)), 0.0, 0.0, 0.0
    for members in parts:
        if left > row_km:
            left, bottom = 0.0, top
        drawing = _draw(graph[members][:, members]) if len(members) > 1 else np.zeros((1, 2))
        xy[members] = drawing - drawing.min(axis=0) + (left, bottom)
        left, top = xy[members, 0].max() + usual_km, max(top, xy[members, 1].max() + usual_km)
    return [(x, y) for x, y in xy.round(3).tolist()]


def _graph(draft: Draft, usual_km: float) -> Any:
    index = {node.id: i for i, node in enumerate(draft.nodes)}
    graph = dok_array((len(index), len(index)))
    for link in draft.links:
        a, b = index[link.source], index[link.target]
        length_km = usual_km if link.length_km is None else link.length_km
        graph[a, b] = graph[b, a] = max(length_km, usual_km / 1000)  # A 0 would be no link.
    return graph.tocsr()


def _draw(graph: Any) -> Floats:
    pivots, rows, nearest = [], [], np.full(graph.shape[0], np.inf)
    for _ in range(min(_PIVOTS, len(nearest))):
        pivots.append(int(nearest.argmax()))
        rows.append(csgraph.dijkstra(graph, indices=pivots[-1]))
        nearest = np.minimum(nearest, rows[-1])
    apart = np.array(rows)
    centred = apart**2 - (apart**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    _, sizes, axes = np.linalg.svd(centred, full_matrices=False)
    start = axes[:2].T * np.sqrt(sizes[:2])

    links, (pivot, node) = graph.tocoo(), np.nonzero(apart)
    points = _relax(
        start[:, 0] + 1j * start[:, 1],
        np.concatenate([links.row, node]),
        np.concatenate([links.col, np.array(pivots)[pivot]]),
        np.concatenate([links.data, apart[pivot, node]]),
    )
    return np.column_stack([points.real, points.imag])


def _relax(points: Any, mover: Any, anchor: Any, wanted_km: Floats) -> Any:
    """Move each `mover` towards being `wanted_km` from its `anchor`. Points are complex numbers."""
    points *= wanted_km.sum() / np.abs(points[mover] - points[anchor]).sum()
    # Nodes with the same neighbours start on one spot, and need a nudge to part.
    points += 0.1 * wanted_km.min() * np.exp(1j * np.arange(len(points)))
    weight = wanted_km**-2.0
    weight /= np.bincount(mover, weight)[mover]
    for _ in range(_ROUNDS):
        away = points[mover] - points[anchor]
        pull = weight * away * (wanted_km / np.maximum(np.abs(away), 1e-12) - 1)
        points += 0.8 * (np.bincount(mover, pull.real) + 1j * np.bincount(mover, pull.imag))
    return points

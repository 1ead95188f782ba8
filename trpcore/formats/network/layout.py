"""A drawing whose distances match the link lengths, for a network without coordinates.

Pivot MDS gives the shape, and stress majorisation over links and pivots refines it. Both take
time in proportion to the size of the network.
"""

import math
from itertools import pairwise
from statistics import median
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csgraph

from trpcore.formats.network.draft import Draft
from trpcore.geo.geometry import XY, Floats

_DEFAULT_LINK_KM = 100.0
_PIVOTS = 30
_ROUNDS = 100


def lay_out(draft: Draft) -> list[XY]:
    """Return a point in km for each node. Separate parts are set in rows, the largest first."""
    stated = [link.length_km for link in draft.links if link.length_km]
    usual_km = median(stated) if stated else _DEFAULT_LINK_KM
    aim = "to match the link lengths" if stated else f"with links of about {usual_km:g} km"
    draft.warn(f"There are no coordinates: the map is a schematic, laid out {aim}.")
    graph = _graph(draft, usual_km)
    _, part_of = csgraph.connected_components(graph, directed=False)
    # With each part's nodes side by side, a part is a cheap slice of the matrix.
    order = np.lexsort((part_of, -np.bincount(part_of)[part_of]))
    edges = [0, *(np.flatnonzero(np.diff(part_of[order])) + 1), len(order)]
    parts = [slice(*ends) for ends in pairwise(edges)]
    points = _draw(graph[order][:, order], parts)
    row_km, left, bottom, top = usual_km * 2 * math.sqrt(len(points)), 0.0, 0.0, 0.0
    for part in parts:
        if left > row_km:
            left, bottom = 0.0, top
        drawing = points[part]
        drawing += complex(left - drawing.real.min(), bottom - drawing.imag.min())
        left, top = drawing.real.max() + usual_km, max(top, drawing.imag.max() + usual_km)
    return [(point.real, point.imag) for point in points[order.argsort()].round(3).tolist()]


def _graph(draft: Draft, usual_km: float) -> Any:
    """Return the links' lengths in km as a symmetric sparse matrix.

    A link without a length counts as `usual_km` long.
    """
    index = {node.id: i for i, node in enumerate(draft.nodes)}
    lengths_km = {}
    for link in draft.links:
        a, b = index[link.source], index[link.target]
        length_km = usual_km if link.length_km is None else link.length_km
        lengths_km[a, b] = lengths_km[b, a] = max(length_km, usual_km / 1000)  # 0 is no link.
    ends = np.array(list(lengths_km), dtype=np.int32).reshape(-1, 2).T
    return coo_array((list(lengths_km.values()), tuple(ends)), shape=(len(index),) * 2).tocsr()


def _draw(graph: Any, parts: list[slice]) -> Any:
    """Return the nodes' positions as complex numbers, with each part around its own origin.

    `parts` holds the range of node indexes of each connected component of `graph`.
    """
    points, links = np.zeros(graph.shape[0], dtype=complex), graph.tocoo()
    terms = [(links.row, links.col, links.data)]
    for part in (part for part in parts if part.stop - part.start > 1):
        pivots, apart = _pivots(graph[part, part])
        centred = apart**2 - (apart**2).mean(axis=0)
        centred -= centred.mean(axis=1, keepdims=True)
        _, sizes, axes = np.linalg.svd(centred, full_matrices=False)
        start = axes[0] * np.sqrt(sizes[0]) + 1j * axes[1] * np.sqrt(sizes[1])
        points[part] = start * apart.sum() / np.abs(start[pivots, None] - start).sum()
        pivot, node = np.nonzero(apart)
        terms.append((part.start + node, part.start + pivots[pivot], apart[pivot, node]))
    if links.nnz:
        _relax(points, *map(np.concatenate, zip(*terms, strict=True)))
    return points


def _pivots(graph: Any) -> tuple[Any, Floats]:
    """Return some nodes that lie far apart, and the distances from each to all nodes."""
    if graph.shape[0] <= _PIVOTS:
        return np.arange(graph.shape[0]), csgraph.dijkstra(graph)
    pivots, rows, nearest = [], [], np.full(graph.shape[0], np.inf)
    for _ in range(_PIVOTS):
        pivots.append(int(nearest.argmax()))
        rows.append(csgraph.dijkstra(graph, indices=pivots[-1]))
        nearest = np.minimum(nearest, rows[-1])
    return np.array(pivots), np.array(rows)


def _relax(points: Any, mover: Any, anchor: Any, wanted_km: Floats) -> None:
    """Move `points` in place, so that their distances come closer to the wanted ones.

    The other three arrays run in parallel: the node with the index `mover[i]` is moved towards
    being `wanted_km[i]` from the node `anchor[i]`.
    """
    size = len(points)
    # Nodes with the same neighbours start on one spot, and need a nudge to part.
    points += 0.1 * wanted_km.min() * np.exp(1j * np.arange(size))
    weight = (wanted_km / wanted_km.max()) ** -2.0
    weight *= 0.8 / np.bincount(mover, weight)[mover]
    for _ in range(_ROUNDS):
        away = points[mover] - points[anchor]
        pull = away * (weight * (wanted_km / np.maximum(np.abs(away), 1e-12) - 1))
        points += np.bincount(mover, pull.real, size) + 1j * np.bincount(mover, pull.imag, size)

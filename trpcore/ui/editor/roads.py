"""A mode's roads as the editor draws them, and the road that a click on them means."""

from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from trpcore.edit import Edit
from trpcore.edit.roads import toggle_road
from trpcore.edit.transport import travel_places
from trpcore.geo.geometry import XY
from trpcore.model import RoadTransport, Scenario
from trpcore.travel.road_graph import RoadGraph, road_graph
from trpcore.travel.road_layout import Layout, Mask

_MAX_STRETCHES = 12_000


def road_drawing(scenario: Scenario, mode: str | None) -> dict[str, Any] | None:
    """Return a transport mode's roads as lines by their state, or None if it uses no roads.

    Where the roads follow the fibre, the open ones are left out, since the links show them.
    """
    transport = scenario.transport.get(mode or "")
    if not isinstance(transport, RoadTransport):
        return None
    graph = road_graph(scenario, transport)
    lines = _lines(graph, _sites(scenario))
    if not transport.map:
        return {"on_map": False, "thinned": False, "lines": lines | {"open": []}}
    return {"on_map": True, "thinned": len(graph.closed) > _MAX_STRETCHES, "lines": lines}


def toggle_road_at(scenario: Scenario, mode: str, point: XY, until_hours: float) -> Edit:
    """Close the drawn road that is nearest to `point` until `until_hours`, or reopen it."""
    transport = scenario.transport.get(mode)
    if not isinstance(transport, RoadTransport) or not transport.map:
        return Edit(scenario, ("The road map is gone, so no road was closed.",))
    graph = road_graph(scenario, transport)
    drawn = np.flatnonzero(_shown_stretches(graph.layout, _sites(scenario)) | graph.closed)
    return toggle_road(scenario, mode, graph.layout.nearest(point, drawn)[0], until_hours)


def _sites(scenario: Scenario) -> tuple[XY, ...]:
    """Return the positions of the places between which crews travel."""
    return tuple(map(scenario.position, travel_places(scenario)))


@lru_cache(maxsize=4)
def _shown_stretches(layout: Layout, sites: tuple[XY, ...]) -> Mask:
    """Return which stretches of road are drawn.

    A map with too many is thinned: half are its fastest roads, and half those nearest to the sites.
    """
    size = len(layout.km)
    away = KDTree(sites).query(layout.starts)[0] if sites else np.zeros(size)
    drawn = np.zeros(size, dtype=bool)
    drawn[np.lexsort((away, -layout.speeds_kmh))[: _MAX_STRETCHES // 2]] = True
    drawn[np.lexsort((away, ~drawn))[:_MAX_STRETCHES]] = True
    return drawn


@lru_cache(maxsize=4)
def _lines(graph: RoadGraph, sites: tuple[XY, ...]) -> dict[str, list[Any]]:
    """Return the drawn roads as merged lines, grouped as open, slowed, walked and closed."""
    layout = graph.layout
    usable = _shown_stretches(layout, sites) & ~graph.closed
    states = {
        "open": usable & ~graph.walked & ~graph.slowed,
        "slowed": usable & ~graph.walked & graph.slowed,
        "walked": usable & graph.walked,
        "closed": graph.closed,
    }
    lines = {}
    for state, mask in states.items():
        ends = np.stack([layout.starts[mask], layout.starts[mask] + layout.steps[mask]], axis=1)
        merged = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(ends.round(5))))
        parts = shapely.get_parts(merged) if mask.any() else ()
        lines[state] = [shapely.get_coordinates(part).tolist() for part in parts]
    return lines

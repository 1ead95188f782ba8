"""A network's links as shapes."""

from functools import lru_cache

import numpy as np
import shapely

from trpcore.model import Network
from trpcore.model.geometry import Shape


@lru_cache(maxsize=8)
def courses(network: Network) -> tuple[Shape, tuple[float, float]]:
    """The links' courses, and their least and greatest x. Studies ask for these again and again."""
    if not network.links:
        return np.empty(0, dtype=object), (0, 0)
    routes = [network.line(link) for link in network.links]
    points = np.array([point for course in routes for point in course], dtype=float)
    owners = np.repeat(np.arange(len(routes)), [len(course) for course in routes])
    lines = shapely.linestrings(points, indices=owners)
    # A link between two nodes on one site is no valid line, and would meet nothing.
    dots = shapely.length(lines) == 0
    lines[dots] = shapely.get_point(lines[dots], 0)
    return lines, (points[:, 0].min(), points[:, 0].max())

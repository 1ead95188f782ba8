"""The bundled base map: Natural Earth's land, water, roads and borders, and GeoNames' towns.

It is cut into square tiles at three levels of detail, which browsers fetch as they come into view.
A tile is gzipped JSON. Under each of `KINDS` it lists shapes, each as the zoom from which it
shows, times ten, and then the differences between its points in steps of 1/`STEPS` of the map's
units. An area's holes are shapes that run the other way round. `towns` holds the name, position
(in steps) and population of each, the largest first.
"""

import gzip
import json
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from trpcore.geo.geometry import KM_PER_DEGREE, XY, Floats
from trpcore.geo.projection import Bounds, from_mercator, mercator

TILES = Path(__file__).parent / "tiles"
STEPS = 1000
AREAS, LINES = ("land", "cities", "lakes"), ("rivers", "roads", "borders")
KINDS = (*AREAS, *LINES)
"""The kinds of shape, in the order in which they are painted."""

LEVELS = {0: -math.inf, 2: 3.3, 4: 5.3}
"""Level n is 2ⁿ tiles across, and is drawn from this zoom on."""

Tile = dict[str, list[list[Any]]]


class Town(NamedTuple):
    """A town, with its position in the map's units and its population."""

    name: str
    xy: XY
    people: int


def zoom_at(step: float) -> float:
    """Return the zoom, as web maps count it, at which a pixel is `step` of the map's units."""
    return math.log2(360 / 256 / step)


def shapes(kind: str, bounds: Bounds, step: float) -> list[Floats]:
    """Return the rings or lines of a kind within `bounds`, simplified for pixels of size `step`."""
    zoom = zoom_at(step)
    west, south, east, north = bounds
    found = []
    for name, shift in _tiles(bounds, zoom):
        parts, zooms = _shapes(name, kind)
        box = (west - shift, south, east - shift, north)
        near = (zooms <= zoom) & shapely.intersects(shapely.envelope(parts), shapely.box(*box))
        for part in parts[near]:
            found += [line + np.array([shift, 0]) for line in _cropped(part, box, step / 2)]
    return found


def towns(bounds: Bounds, step: float) -> list[Town]:
    """Return the towns within `bounds`, the largest first. At a coarse `step`, only large ones."""
    west, south, east, north = bounds
    found = (
        Town(name, (x / STEPS + shift, y / STEPS), people)
        for tile, shift in _tiles(bounds, zoom_at(step))
        for name, x, y, people in _tile(tile)["towns"]
    )
    inside = (t for t in found if west <= t.xy[0] <= east and south <= t.xy[1] <= north)
    return sorted(inside, key=lambda town: -town.people)


def towns_near(points: Sequence[XY], reach_km: float) -> tuple[Floats, Floats]:
    """Return the longitudes and latitudes, and the populations, of the towns near any point.

    It includes every town within `reach_km`, and the others on the same tiles.
    """
    degrees = reach_km / KM_PER_DEGREE
    names = set[str]()
    for x, y in points:
        # A degree of longitude is shortest at the latitude in reach that is nearest to a pole.
        latitude = min(90, abs(y) + degrees)
        across = min(180, degrees / max(1e-3, math.cos(math.radians(latitude))))
        corners = [(x - across, y - degrees), (x + across, y + degrees)]
        west, south, east, north = mercator(corners).flat
        names.update(name for name, _ in _tiles((west, south, east, north), math.inf))
    rows = np.array([town[1:] for name in sorted(names) for town in _tile(name)["towns"]])
    rows = rows.reshape(-1, 3).astype(float)
    return from_mercator(rows[:, :2] / STEPS), rows[:, 2]


def excerpt(bounds: Bounds, step: float, max_towns: int = 600) -> Tile:
    """Return what lies within `bounds` as one tile, for a page that cannot fetch tiles."""
    tile: Tile = {kind: [packed(line) for line in shapes(kind, bounds, step)] for kind in KINDS}
    return tile | {"towns": [packed_town(town) for town in towns(bounds, step)[:max_towns]]}


def packed(line: Floats, zoom: float = 0) -> list[int]:
    """Return a line or ring as a tile stores it, to be shown from this zoom on."""
    steps = np.diff(np.round(line * STEPS).astype(int), axis=0, prepend=0)
    return [round(10 * zoom), *steps.ravel().tolist()]


def packed_town(town: Town) -> list[Any]:
    """Return a town as a tile stores it."""
    return [town.name, round(town.xy[0] * STEPS), round(town.xy[1] * STEPS), town.people]


def _tiles(bounds: Bounds, zoom: float) -> Iterator[tuple[str, float]]:
    """Yield the name of each tile within `bounds`, and the degrees by which to shift it east.

    The shift is a multiple of 360, and is not 0 only where `bounds` run past ±180°.
    """
    level = max(level for level, since in LEVELS.items() if zoom >= since)
    west, south, east, north = bounds
    across = 2**level
    size = 360 / across
    top_row = int(max(0, (180 - north) // size))
    bottom_row = int(min(across - 1, (180 - south) // size))
    for column in range(int((west + 180) // size), int((east + 180) // size) + 1):
        for row in range(top_row, bottom_row + 1):
            yield f"{level}-{column % across}-{row}", 360.0 * (column // across)


@lru_cache(maxsize=24)
def _tile(name: str) -> Tile:
    """Read the bundled tile whose name is "level-column-row"."""
    tile: Tile = json.loads(gzip.decompress((TILES / f"{name}.tile").read_bytes()))
    return tile


@lru_cache(maxsize=24 * len(KINDS))
def _shapes(name: str, kind: str) -> tuple[Any, Floats]:
    """Return a tile's shapes of one kind, and the zoom from which each shows."""
    listed = _tile(name)[kind]
    make = shapely.polygons if kind in AREAS else shapely.linestrings
    parts = [make(np.reshape(each[1:], (-1, 2)).cumsum(axis=0) / STEPS) for each in listed]
    return np.array(parts, dtype=object), np.array([each[0] / 10 for each in listed])


def _cropped(part: Any, box: Bounds, tolerance: float) -> list[Floats]:
    """Return the lines or rings of a shape, simplified and clipped to `box`.

    A ring keeps its direction, which tells a hole from an island.
    """
    is_area = part.geom_type == "Polygon"
    simple = shapely.simplify(part, tolerance, preserve_topology=False)
    pieces = shapely.get_parts(shapely.clip_by_rect(simple, *box))
    if is_area:
        pieces = shapely.orient_polygons(pieces, exterior_cw=not part.exterior.is_ccw)
        pieces = shapely.get_rings(pieces)
    return [shapely.get_coordinates(piece) for piece in pieces if not piece.is_empty]

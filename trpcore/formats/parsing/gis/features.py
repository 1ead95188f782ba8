"""A map's shapes, whatever file they came in."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from trpcore.formats.parsing.table import title_key
from trpcore.geo.geometry import XY, Floats
from trpcore.model import InputError


@dataclass
class Feature:
    """One feature of a map, with its shapes in degrees. `place` locates it in messages."""

    place: str
    properties: Mapping[str, Any]
    layer: str = ""
    """The name of the KML folder, the shapefile, the GeoPackage table or the collection."""
    points: list[Floats] = field(default_factory=list)
    lines: list[Floats] = field(default_factory=list)
    polygons: list[list[Floats]] = field(default_factory=list)
    """Each is its outer ring and then its holes."""

    def get(self, *titles: str) -> Any:
        """Return the first of these properties that has a value, ignoring case and punctuation."""
        values = (self._by_key.get(title_key(title)) for title in titles)
        return next((value for value in values if value not in (None, "")), None)

    @cached_property
    def _by_key(self) -> dict[str, Any]:
        return {title_key(str(key)): value for key, value in self.properties.items()}

    def arrays(self) -> Iterable[Floats]:
        """Return the coordinate arrays of all its points, lines and rings."""
        return (*self.points, *self.lines, *(ring for rings in self.polygons for ring in rings))


def positions(raw: Any, place: str) -> Floats:
    """Return a list of positions as rows of x and y, without heights."""
    try:
        points = np.array([position[:2] for position in raw], dtype=float)
    except (TypeError, ValueError, KeyError, OverflowError):
        points = np.full((1, 2), np.nan)  # The check below refuses this.
    if len(points) and (points.shape[1:] != (2,) or not np.isfinite(points).all()):
        raise InputError(f"{place}: a position is not two numbers. Give longitude and latitude.")
    return points.reshape(-1, 2)


def point(longitude: str, latitude: str) -> XY | None:
    """Return the position that two texts give, or None if they are not degrees.

    The position 0, 0 also gives None, since many tools write it for no position.
    """
    try:
        x, y = float(longitude), float(latitude)
    except ValueError:
        return None
    return (x, y) if (x, y) != (0, 0) and abs(x) <= 180 and abs(y) <= 90 else None


def to_degrees(arrays: Sequence[Floats], crs: str) -> None:
    """Turn rows of x and y in the stated system into longitude and latitude, in place."""
    import pyproj  # Slow to import, and most files are in degrees.

    try:
        transformer = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        problem = f'the coordinate system "{crs[:60]}" is unknown. Export it in WGS 84 (EPSG:4326).'
        raise InputError(problem) from None
    for array in arrays:
        array[..., 0], array[..., 1] = transformer.transform(array[..., 0], array[..., 1])


def off_the_globe(features: Iterable[Feature]) -> list[str]:
    """Return a problem for each feature whose coordinates cannot be degrees."""
    return [
        f"{feature.place}: its coordinates are not longitude and latitude, in that order. "
        "Export it in WGS 84 (EPSG:4326), or with its coordinate system."
        for feature in features
        if not all((np.abs(array) <= (360, 90.001)).all() for array in feature.arrays())
    ]

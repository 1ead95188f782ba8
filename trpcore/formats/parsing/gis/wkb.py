"""Shapes in well-known binary, with the curves that shapely does not read."""

import io
import struct

import numpy as np

from trpcore.formats.parsing.gis.arcs import along_arcs
from trpcore.formats.parsing.gis.features import Feature
from trpcore.geo.geometry import Floats

_POINT = 1
_LINE = 2
_POLYGON = 3
_ARCS = 8
_COMPOUND_CURVE = 9
_CURVE_POLYGON = 10
_COLLECTIONS = (4, 5, 6, 7, 11, 12)
_MAX_DEPTH = 8


def add_wkb(feature: Feature, data: bytes) -> None:
    """Add the shapes to the feature, without heights. Raises `ValueError` for damaged data."""
    try:
        _add(feature, io.BytesIO(data), _MAX_DEPTH)
    except (struct.error, ArithmeticError) as error:
        raise ValueError from error


def _add(feature: Feature, stream: io.BytesIO, depth: int) -> None:
    """Read one geometry from the stream, which may nest others up to `depth` levels deep."""
    order = "<" if stream.read(1) == b"\1" else ">"

    def number() -> int:
        return int(struct.unpack(f"{order}I", stream.read(4))[0])

    extra, kind = divmod(number(), 1000)  # The thousands are 1 for Z, 2 for M and 3 for both.
    if extra > 3 or not depth:
        raise ValueError
    width = (2, 3, 3, 4)[extra]

    def points(size: int) -> Floats:
        values = np.frombuffer(stream.read(8 * width * size), f"{order}f8")
        return np.array(values.reshape(size, width)[:, :2], dtype=float)

    if kind == _POINT:
        feature.points += [each for each in points(1) if not np.isnan(each).all()]
    elif kind in (_LINE, _ARCS):
        line = points(number())
        if len(line):
            feature.lines.append(along_arcs(line) if kind == _ARCS else line)
    elif kind == _POLYGON:
        if rings := [points(number()) for _ in range(number())]:
            feature.polygons.append(rings)
    elif kind in (*_COLLECTIONS, _COMPOUND_CURVE, _CURVE_POLYGON):
        parts = feature if kind in _COLLECTIONS else Feature("", {})
        for _ in range(number()):
            _add(parts, stream, depth - 1)
        if kind == _COMPOUND_CURVE and parts.lines:
            feature.lines.append(np.concatenate(parts.lines))
        elif kind == _CURVE_POLYGON and parts.lines:
            feature.polygons.append(parts.lines)
    else:
        raise ValueError

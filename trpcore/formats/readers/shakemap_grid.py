"""ShakeMap's grid.xml: a row of numbers for each point of a grid, traced here into bands."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

import numpy as np

from trpcore.formats.hazard.makers import SHAKING, shaking_in
from trpcore.formats.hazard.measures import MEASURES
from trpcore.formats.hazard.products import Product, Shapes
from trpcore.formats.hazard.zone import as_reading
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import Feature
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.geo.geometry import Floats
from trpcore.model import InputError
from trpcore.model.words import count

_AGAIN = "Download grid.xml again."
_WEAK = 0.8  # Of the mildest level that breaks anything.
_HIGHEST_INTENSITY = 12
_HIGHEST_LEVEL = 1e6
_INTENSITIES = np.arange(1, 10.5, 0.5)
_SHARES_OF_THRESHOLD = np.array([0.02, 0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8])


def _recognises(document: Document) -> bool:
    return document.xml is not None and document.xml.tag == "shakemap_grid"


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read one measure of a ShakeMap grid as a hazard map, in bands of shaking."""
    root = documents[0].xml
    assert root is not None
    fields = sorted(root.findall("grid_field"), key=lambda each: each.get("index", "").zfill(9))
    names = [each.get("name", "").upper() for each in fields]
    found = {name: shaking[1] for name in names if (shaking := shaking_in(name))}
    keys = {name: key for name, key in found.items() if MEASURES[key].threshold}
    if not keys or not {"LON", "LAT"} <= set(names):
        raise InputError(
            "the grid lacks LON and LAT, or has none of MMI, PGA and PGV. "
            "Take the earthquake's grid.xml, not uncertainty.xml."
        )
    best = min(keys, key=lambda name: list(SHAKING).index(keys[name]))
    name = guesses.choice("level_field", "Level is in", best, keys.keys())
    rows = _rows(root, len(names))
    x, y, values = (rows[:, names.index(each)] for each in ("LON", "LAT", name))
    highest = _HIGHEST_INTENSITY if keys[name] == "mmi" else _HIGHEST_LEVEL
    xs, ys, levels = _grid(
        x, y, np.where((values >= 0) & (values <= highest), values, np.nan), root
    )
    if fields[names.index(name)].get("units") == "g":
        levels = 100 * levels
    measure = MEASURES[keys[name]]
    steps = _INTENSITIES if keys[name] == "mmi" else measure.threshold * _SHARES_OF_THRESHOLD
    steps = np.union1d(steps, [measure.mildest])
    # Weak shaking has the most intricate bands and breaks nothing, so one band holds all of it.
    background = steps[steps <= np.nanmin(levels)].max(initial=0) or steps[0]
    strong = (steps > background) & (steps >= _WEAK * measure.mildest)
    steps = steps[((steps == background) | strong) & (steps <= np.nanmax(levels))]
    if not len(steps):
        raise InputError(f"the grid's {name} shows no shaking. {_AGAIN}")
    warnings = [
        f'"{name}" was read as {measure.name} {measure.unit}, in bands that begin at their level.'
    ]
    if gaps := int(np.isnan(levels).sum()):
        warnings.append(
            f"At {count(gaps, 'point')} the grid has no possible {name}, so nothing breaks there."
        )
    product = Product("shakemap_grid", measure, _bands(xs, ys, levels, steps), warnings)
    return as_reading(product, documents[0], guesses)


def _rows(root: Element, width: int) -> Floats:
    """Return <grid_data> as an array with a row of `width` numbers for each point."""
    lines = root.findtext("grid_data", "").strip().splitlines()
    rows = np.empty((len(lines), width))
    filled = 0
    for number, line in enumerate(lines, start=1):
        if cells := line.split():
            try:
                rows[filled] = np.array(cells, dtype=float).reshape(width)
            except ValueError:
                raise InputError(
                    f"grid_data, row {number}: not {width} numbers. {_AGAIN}"
                ) from None
            filled += 1
    return rows[:filled]


def _grid(x: Floats, y: Floats, values: Floats, root: Element) -> tuple[Floats, Floats, Floats]:
    """Return the rising longitudes and latitudes, and the value at each pair of them."""
    if not ((np.abs(x) <= 360).all() and (np.abs(y) <= 90).all()):
        raise InputError(f"grid_data: LON and LAT are not all in degrees. {_AGAIN}")
    x = (x - 360 * np.round((x - x[:1]) / 360)).round(6)
    (xs, column), (ys, row) = (np.unique(each, return_inverse=True) for each in (x, y))
    stated = root.find("grid_specification")
    height = str(len(ys)) if stated is None else stated.get("nlat", str(len(ys)))
    is_full = len(xs) * len(ys) == len(x) == len(np.unique(row * len(xs) + column))
    if min(len(xs), len(ys)) < 2 or not is_full or height.strip() != str(len(ys)):
        raise InputError(f"grid_data: its {len(x):,} rows do not fill the grid. {_AGAIN}")
    levels = np.full((len(ys), len(xs)), np.nan)
    levels[row, column] = values
    if np.isnan(levels).all():
        raise InputError(f"grid_data: no point has a level. {_AGAIN}")
    return xs, ys, levels


def _bands(xs: Floats, ys: Floats, levels: Floats, steps: Floats) -> Shapes:
    """Return, for each step, the polygons of all the ground that reaches it."""
    import contourpy  # Slow to import.

    tracer = contourpy.contour_generator(xs, ys, levels, fill_type="OuterOffset")
    shapes = []
    for step in steps.tolist():
        traced = tracer.filled(step - 1e-9, np.inf)
        polygons = [np.split(points, starts[1:-1]) for points, starts in zip(*traced, strict=True)]
        shapes.append((round(step, 6), Feature("grid_data", {}, polygons=polygons)))
    return shapes


READER = Reader("hazard", "a ShakeMap grid.xml", _recognises, _read)

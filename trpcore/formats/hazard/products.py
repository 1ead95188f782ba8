"""Which hazard product a map is, which of its shapes count, and at what level."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from trpcore.formats.geo.features import Feature
from trpcore.formats.guesses import Guesses
from trpcore.formats.hazard.measures import AREA, CONE, MEASURES, Measure
from trpcore.formats.table import title_key
from trpcore.model import InputError
from trpcore.model.words import count, listing

_NO_FIELD = "(none)"
_LEVEL_FIELDS = ("paramvalue", "radii", "value", "mmi", "intensity", "level", "severity", "depth")
_SHAKING = {
    "mmi": r"mmi|mi|intensity",
    "pctg": r"pctg|%g|g|pga|psa\w*",
    "cms": r"cms|cm/s|pgv",
}
_WIND_NAME = re.compile(r"(34|50|64) ?(kts?|knots?)?", re.IGNORECASE)
_MOST_G = 5  # No ground shakes harder, and no map in percent stops this low.


class Product(NamedTuple):
    format: str
    measure: Measure
    shapes: list[tuple[float, Feature]]
    """Each with its level."""
    warnings: list[str]


def is_product(features: Sequence[Feature]) -> bool:
    """Whether this is a ShakeMap's contours or an NHC cone, which come with many lines."""
    return any(_is_contour(each) or _is_cone(each) for each in features)


def product_in(features: Sequence[Feature], guesses: Guesses) -> Product:
    contours = any(map(_is_contour, features))
    if contours:
        used = [f for f in features if f.lines and (_shaking(f) or f.get("value") is not None)]
    else:
        used = [each for each in features if each.polygons]
    used, warnings = _one_measure(used, guesses)
    if left_out := len(features) - len(used):
        warnings.append(f"Left out {count(left_out, 'shape')}, such as points, tracks and labels.")
    field = _level_field(used, guesses, contours)
    if field == _NO_FIELD:
        if any(map(_is_cone, used)):
            warnings.append(
                "A forecast cone shows where the storm's centre may go, not where the wind is: "
                "damage can reach far outside it. For wind, use the wind radii or the swath."
            )
            return Product("nhc_cone", CONE, [(1, each) for each in used], warnings)
        warnings.append("The polygons have no level: all ground inside them counts alike.")
        return Product("polygons", AREA, [(1, each) for each in used], warnings)
    shapes = _levelled(used, field)
    key = guesses.choice("measure", "The levels are", _measure(used, field), list(MEASURES))
    measure = MEASURES[key]
    warnings.append(f'"{field}" was read as {measure.name} {measure.unit}'.strip() + ".")
    if key == "pctg" and not contours and max(level for level, _ in shapes) < _MOST_G:
        shapes = [(round(100 * level, 6), each) for level, each in shapes]
        warnings.append("The accelerations seem to be in g, and were multiplied by 100.")
    kinds = {"knots": "nhc_wind", "other": "polygons"}
    name = "shakemap_contours" if contours else kinds.get(key, "shakemap_polygons")
    return Product(name, measure, shapes, warnings)


def _is_contour(feature: Feature) -> bool:
    return bool(feature.lines and _shaking(feature) and feature.get("value") is not None)


def _is_cone(feature: Feature) -> bool:
    forecast = feature.polygons and feature.get("fcstprd", "fcstpd") is not None
    return bool(forecast or (feature.polygons and feature.layer.casefold().endswith("day_pgn")))


def _shaking(feature: Feature) -> str | None:
    """The measure that a ShakeMap's units, or else the name of its layer, stand for."""
    words = re.findall(r"[a-z0-9%/]+", str(feature.get("units") or feature.layer).casefold())
    known = (key for key, names in _SHAKING.items() for word in words if re.fullmatch(names, word))
    return next(known, None)


def _one_measure(features: list[Feature], guesses: Guesses) -> tuple[list[Feature], list[str]]:
    """A ShakeMap archive has a layer for each measure, and they must not be mixed."""
    layers = {each.layer: key for each in features if (key := _shaking(each))}
    if len(layers) < 2:
        return features, []
    best = min(layers, key=lambda name: (list(_SHAKING).index(layers[name]), name))
    layer = guesses.choice("layer", "Layer", best, list(layers))
    warning = f'Of the layers {listing(layers)}, "{layer}" was read.'
    return [each for each in features if each.layer == layer], [warning]


def _level_field(features: Sequence[Feature], guesses: Guesses, contours: bool) -> str:
    numeric = {
        title_key(str(title)): str(title)
        for each in features
        for title, value in each.properties.items()
        if _number(value) is not None
    }
    known = [numeric[key] for key in _LEVEL_FIELDS if key in numeric]
    if all(_WIND_NAME.fullmatch(str(each.get("name"))) for each in features):
        known.append(numeric["name"])
    if contours and not numeric:
        raise InputError('no contour has a number as its "value". Download the file again.')
    choices = [*numeric.values(), *([] if contours else [_NO_FIELD])]
    return guesses.choice("level_field", "Level is in", [*known, choices[-1]][0], choices)


def _levelled(features: Sequence[Feature], field: str) -> list[tuple[float, Feature]]:
    levels = [(_number(each.get(field)), each) for each in features]
    if faulty := [each for level, each in levels if level is None]:
        raise InputError(
            f'{each.place}: "{field}" is not a number. Give its level, or choose another field.'
            for each in faulty
        )
    return [(level, each) for level, each in levels if level is not None]


def _measure(features: Sequence[Feature], field: str) -> str:
    key = title_key(field)
    if key == "radii" or all(_WIND_NAME.fullmatch(str(each.get(field))) for each in features):
        return "knots"
    if stated := next(filter(None, map(_shaking, features)), None):
        return stated
    on_scale = all(0 <= (_number(each.get(field)) or 0) <= 12 for each in features)
    return "mmi" if on_scale and key in ("paramvalue", "mmi") else "other"


def _number(value: object) -> float | None:
    text = str(value).strip()
    wind = _WIND_NAME.fullmatch(text)
    try:
        number = float(wind[1] if wind else text.replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None

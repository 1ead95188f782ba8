"""Which hazard product a map is, and the level of each of its shapes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from trpcore.formats.hazard import makers
from trpcore.formats.hazard.levels import GRADES, WIND_STEPS, Level, decimal_mark_of, level_of
from trpcore.formats.hazard.measures import AREA, CONE, MEASURES, Measure, chance_of
from trpcore.formats.hazard.selection import NO_FIELD, field_values, hazardous, merged, one_measure
from trpcore.formats.parsing.gis.features import Feature
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import title_key
from trpcore.model import InputError
from trpcore.model.words import count, listing

_LEVEL_FIELDS = (
    *("paramvalue", title_key(makers.ROUNDED), r"pwind\d*", "percentage", "radii", "value", "mmi"),
    *("intensity", "level", "severity", "depth", "wind(speed)?", "prob(ability)?"),
)
_NO_LEVEL = re.compile(r"colou?r|fill|stroke|style|confidence|certainty|accuracy|quality|date|year")
_MAX_G = 5  # No ground shakes harder, and no map in percent stops this low.
_MIN_PEAK_MMI = 2  # Nobody maps a weaker earthquake.
_MAX_MMI = 12

Shapes = list[tuple[float, Feature]]


class Product(NamedTuple):
    """A recognised hazard map: its format, what it measures, and its shapes."""

    format: str
    measure: Measure
    shapes: Shapes
    """Each with its level."""
    warnings: list[str]
    contours: bool = False


def product_in(features: Sequence[Feature], file_name: str, guesses: Guesses) -> Product:
    """Return the hazard that a map's features show."""
    warnings: list[str] = []
    used = one_measure(makers.with_levels_in_fields(features, file_name), guesses, warnings)
    contours = any(map(makers.is_contour, used)) or not any(each.polygons for each in used)
    shown = len(used)
    if contours:
        used = [each for each in used if each.lines and (_shaking(each) or makers.has_level(each))]
    else:
        used = [each for each in used if each.polygons]
    if left_out := shown - len(used):
        warnings.append(f"Left out {count(left_out, 'shape')}, such as points, tracks and labels.")
    class_field = NO_FIELD
    if not contours:
        used, class_field = hazardous(used, guesses, warnings)
    field = _level_field(used, guesses, contours)
    if field == NO_FIELD:
        return _without_levels(used, [*warnings, *merged([(1, e) for e in used], class_field)])
    levels = _with_levels(used, field, guesses, warnings)
    shapes = [(level.value, each) for level, each in levels]
    names = {key: f"{measure.name} {measure.unit}".strip() for key, measure in MEASURES.items()}
    key = guesses.choice("measure", "The levels are", _measure(levels, field, file_name), names)
    meaning = f"{names[key]}: {GRADES}" if key == "grade" else names[key]
    warnings.append(f'"{field}" was read as {meaning}.')
    if any(level.is_class and level.measure != "grade" for level, _ in levels):
        warnings.append("A range counts as its lower end.")
    if contours or key in makers.SHAKING:
        return _shakemap(Product("", MEASURES[key], shapes, warnings, contours), key, field)
    warnings += merged(shapes, class_field)
    if key == "knots":
        return wind_product("nhc_wind", shapes, warnings)
    if key == "percent":
        return _chances(shapes, warnings, in_percent=any(level.measure for level, _ in levels))
    return Product("polygons", MEASURES[key], shapes, warnings)


def wind_product(format_name: str, shapes: Shapes, warnings: list[str]) -> Product:
    """Return wind areas in knots, with the ground that the storm sweeps between snapshots."""
    from trpcore.formats.hazard.sweep import swept  # Shapely is slow to import.

    if between := swept(shapes):
        warnings.append("The wind is given at a few times, and was swept from each to the next.")
    return Product(format_name, MEASURES["knots"], [*shapes, *between], warnings)


def _without_levels(areas: Sequence[Feature], warnings: list[str]) -> Product:
    """Return a forecast cone, or else plain polygons, all at level 1."""
    if all(map(makers.is_cone, areas)):
        warnings.append(
            "A forecast cone shows where the storm's centre may go, not where the wind is: "
            "damage can reach far outside it. For wind, use the wind radii or the swath."
        )
        return Product("nhc_cone", CONE, [(1, each) for each in areas], warnings)
    warnings.append("The polygons have no level: all ground inside them counts alike.")
    return Product("polygons", AREA, [(1, each) for each in areas], warnings)


def _shakemap(product: Product, key: str, field: str) -> Product:
    """Return the product as a ShakeMap, with accelerations in g converted to %g.

    `key` is the key of its measure, and `field` is the title of the field that holds its levels.
    Polygons of rounded intensity become contours. Spectral acceleration raises `InputError`.
    """
    _, measure, shapes, warnings, contours = product
    if key == "sa":
        raise InputError(
            "it maps spectral acceleration, which tells how buildings sway, and would not "
            "break the links that the earthquake's other maps do. Take the intensity "
            "(MMI) instead: cont_mmi.json, grid.xml, or the layer mi of shape.zip."
        )
    if key == "pctg" and not contours and max(level for level, _ in shapes) < _MAX_G:
        shapes = [(round(100 * level, 6), each) for level, each in shapes]
        warnings.append("The accelerations seem to be in g, and were multiplied by 100.")
    if key in makers.SHAKING and key != "mmi":
        warnings.append(
            "Its levels are matched to intensity after Worden et al. (2012), and may break twice "
            "as many links as the intensity map: take cont_mmi.json if you can."
        )
    if key == "pctg" and "pga" not in shapes[0][1].layer.casefold():
        warnings.append(
            "The map does not say which acceleration it shows, so it was taken as the peak (PGA). "
            "If it is spectral (psa), take the intensity map in its place."
        )
    if contours and (lowest := min(level for level, _ in shapes)) > measure.threshold > 0:
        warnings.append(f"Its contours begin at {lowest:g}, so weaker damage is missing.")
    name = "shakemap_contours" if contours else "shakemap_polygons"
    if field == makers.ROUNDED and not contours:
        from trpcore.formats.hazard.bands import lower_edges  # Shapely is slow to import.

        shapes, contours = lower_edges(shapes), True
        warnings.append("The polygon of intensity 6 begins at 5.5, so the edges are the contours.")
    return Product(name, measure, shapes, warnings, contours)


def _chances(shapes: Shapes, warnings: list[str], in_percent: bool) -> Product:
    """Return a map of probabilities, with its levels in percent.

    Levels that are all 1 or less are multiplied by 100, unless `in_percent` is true.
    """
    if not in_percent and max(level for level, _ in shapes) <= 1:
        shapes = [(round(100 * level, 6), each) for level, each in shapes]
        warnings.append("The chances seem to be fractions, and were multiplied by 100.")
    warnings.append("The map gives a probability: it shows where the hazard may come, not will.")
    if not (knots := makers.chance_of_wind(shapes[0][1])):
        return Product("polygons", MEASURES["percent"], shapes, warnings)
    if knots < (usual := MEASURES["knots"].threshold):
        warnings.append(f"Wind of {knots} kt seldom breaks links: take the map of {usual:g} kt.")
    return Product("nhc_wind_probability", chance_of(knots), shapes, warnings)


def _shaking(feature: Feature, file_name: str = "") -> str | None:
    """Return the key in `SHAKING` of the measure that a feature shows, or None.

    Its field "units" decides, or else its layer's name. Peak and spectral acceleration have the
    same unit, so only the name of the layer or of the file tells them apart.
    """
    units, layer, file = (
        found and found[1]
        for found in map(makers.shaking_in, (feature.get("units"), feature.layer, file_name))
    )
    stated = units if feature.get("units") else layer
    return "sa" if "sa" in (layer, file) and stated in (None, "pctg") else stated


def _level_field(features: Sequence[Feature], guesses: Guesses, contours: bool) -> str:
    """Return the title of the field that holds the levels, or `NO_FIELD`."""
    stated = field_values(features)
    titles = {title_key(title): title for title in stated}
    columns = {key: list(map(level_of, stated[title])) for key, title in titles.items()}
    usable = {key: titles[key] for key, levels in columns.items() if any(levels)}
    known = [usable[key] for names in _LEVEL_FIELDS for key in usable if re.fullmatch(names, key)]
    if "name" in usable and all(makers.is_wind(each) or _shaking(each) for each in features):
        known.append(usable["name"])
    known += [usable[k] for k in usable if _are_classes(columns[k]) and not _NO_LEVEL.search(k)]
    if contours and not usable:
        raise InputError('no contour has a number as its "value". Download the file again.')
    choices = [*usable.values(), *([] if contours else [NO_FIELD])]
    guess = known[0] if known else choices[-1]
    return guesses.choice("level_field", "Level is in", guess, choices)


def _are_classes(column: Sequence[Level | None]) -> bool:
    """Return whether a field holds several ranges, grades or wind speeds."""
    levels = set(filter(None, column))
    telling = any(level.is_class or level.measure == "knots" for level in levels)
    return all(column) and len(levels) > 1 and telling


def _with_levels(
    features: Sequence[Feature], field: str, guesses: Guesses, warnings: list[str]
) -> list[tuple[Level, Feature]]:
    """Return a (level, feature) pair for each feature, with the level read from `field`.

    A layer in which no feature has a level is left out with a warning, provided that another layer
    has levels. Any other feature without a level raises `InputError`.
    """
    mark = decimal_mark_of((each.get(field) for each in features), guesses, warnings)
    levels = [(level_of(each.get(field), mark), each) for each in features]
    layers = {each.layer for level, each in levels if level} or {features[0].layer}
    if faulty := [each for level, each in levels if level is None and each.layer in layers]:
        raise InputError(
            f'{each.place}: "{field}" is not a number, a range or a word such as "high". '
            'Give its level, or correct the guess "level_field".'
            for each in faulty
        )
    if others := {f'"{each.layer}"': None for each in features if each.layer not in layers}:
        warnings.append(f'Left out the layers that have no "{field}": {listing(others)}.')
    return [(level, each) for level, each in levels if level]


def _measure(shapes: Sequence[tuple[Level, Feature]], field: str, file_name: str) -> str:
    """Return the key of the likeliest measure, from units, titles and the range of the levels."""
    key, levels, first = title_key(field), [level.value for level, _ in shapes], shapes[0][1]
    written = {level.measure for level, _ in shapes if level.measure and level.value}
    if len(written) > 1:
        raise InputError(f'"{field}" mixes {listing(sorted(written))}. Give all its levels alike.')
    if unit := next(iter(written), None) or next((v.measure for v, _ in shapes if v.measure), None):
        return unit
    if re.fullmatch(makers.CHANCE_FIELDS, key) or (key != "radii" and makers.chance_of_wind(first)):
        return "percent"
    if stated := next(filter(None, (_shaking(each, file_name) for _, each in shapes)), None):
        return stated
    if key == "radii" or set(levels) <= set(WIND_STEPS):
        return "knots"
    # Every layer of a ShakeMap shapefile has the field PGAPOL_, whatever it measures.
    if key == "paramvalue" or (key == "value" and first.get("pgapol") is not None):
        peak = max(levels)
        if peak < _MIN_PEAK_MMI:
            return "pctg"
        return "mmi" if peak <= _MAX_MMI else "cms"
    is_intensity = key == "mmi" or (key == "intensity" and str(first.get(field)).isalpha())
    return "mmi" if is_intensity and min(levels) >= 0 and max(levels) <= _MAX_MMI else "other"

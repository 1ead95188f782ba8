"""Which of a map's layers and classes are the hazard."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations

from trpcore.formats.hazard import makers
from trpcore.formats.hazard.levels import level_of
from trpcore.formats.parsing.gis.features import Feature
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import title_key
from trpcore.model import InputError
from trpcore.model.words import listing

NO_FIELD = "(none)"

_ALL = "(all)"
_UNNAMED = "(unnamed)"
_CLASS_FIELDS = re.compile(r"(class|type|kind|category|notation|event|status|layer)$")
_OUTLINE = "All ground inside the outline is hit"
_MAX_COMBINED = 5  # Of this many layers or classes, every combination is offered.
_LONGEST_CLASS = 80  # Characters. A field with a longer value holds no classes.
_BEST_WIND = 50  # Knots. Of several maps of the chance of wind, the nearest to it is read.


def one_measure(shapes: list[Feature], guesses: Guesses, warnings: list[str]) -> list[Feature]:
    """Return only the shapes of one measure, if the map has layers for several.

    ShakeMap's and the NHC's archives do. The layer is the user's choice, or else the one of the
    best measure. With fewer than two such layers, all the shapes are returned.
    """
    layers: dict[str, list[Feature]] = {}
    rank = {}
    for each in shapes:
        if (each.lines or each.polygons) and (found := _measure_layer(each)):
            layers.setdefault(found[0], []).append(each)
            rank[found[0]] = (found[1], bool(each.polygons), found[0])
    if len(layers) < 2:
        return shapes
    layer = guesses.choice("layer", "Layer", min(layers, key=rank.__getitem__), layers.keys())
    warnings.append(f'Of the layers {listing(layers)}, "{layer}" was read.')
    return layers[layer]


def hazardous(
    areas: list[Feature], guesses: Guesses, warnings: list[str]
) -> tuple[list[Feature], str]:
    """Return the polygons of the chosen layers and classes, and the field that holds the class.

    The field is `NO_FIELD` if there is none. A map that shows only the surveyed area raises
    `InputError`, unless the user chose its layers or classes, or said that all of it is hit.
    """
    if not all(map(_measure_layer, areas)):
        areas = _chosen(areas, lambda each: each.layer, ("layer", "Layers"), guesses, warnings)
    field = _class_field(areas, guesses)
    if field != NO_FIELD:
        areas = _chosen(areas, lambda e: _class(e, field), ("class", "Classes"), guesses, warnings)
    corrected = any(map(guesses.is_corrected, ("layer", "class")))
    if not corrected and is_only_survey(areas) and not guesses.yes("outline", _OUTLINE, False):
        raise InputError(
            "it shows only the area that was surveyed, or what stood there, and not the "
            "hazard. From Copernicus take the layer observedEventA, and from GDACS a map "
            'with an affected area. If all of it is hit, correct the guess "outline" to yes.'
        )
    return areas, field


def is_only_survey(areas: Sequence[Feature]) -> bool:
    """Return whether every polygon shows what was surveyed, so that none is the hazard."""
    return all(
        makers.is_survey(each.layer) or makers.is_survey(str(each.get("class", "obj_type")))
        for each in areas
    )


def merged(shapes: Sequence[tuple[float, Feature]], field: str) -> list[str]:
    """Return warnings that name the layers, and the classes, whose shapes have the same level.

    Such shapes do the same damage. `field` is the field that holds a shape's class.
    """
    sorts: dict[str, tuple[str, Callable[[Feature], str]]] = {
        "layer": ("layers", lambda each: each.layer),
        "class": (f'polygons whose "{field}" is', lambda each: _class(each, field)),
    }
    warnings = []
    for key, (words, name_of) in sorts.items():
        by_level: dict[float, dict[str, None]] = {}
        for level, each in shapes:
            by_level.setdefault(level, {})[f'"{name_of(each)}"'] = None
        if len(names := max(by_level.values(), key=len, default={})) > 1:
            warnings.append(
                f"The {words} {listing(names)} count alike. "
                f'To take fewer, correct the guess "{key}".'
            )
    return warnings


def field_values(features: Sequence[Feature]) -> dict[str, set[str]]:
    """Return each field's values as text, including "" if any shape lacks the field."""
    columns = defaultdict(list)
    for each in features:
        for title, value in each.properties.items():
            columns[str(title)].append("" if value is None else str(value))
    return {
        title: {*values, ""} if len(values) < len(features) else set(values)
        for title, values in columns.items()
    }


def _measure_layer(feature: Feature) -> tuple[str, int] | None:
    """Return the name and the rank of the measure that a feature shows, with rank 0 the best.

    Names are like "mmi contours" or "50 kt". The result is None unless the feature shows shaking or
    the chance of a wind speed.
    """
    if makers.has_level(feature) and (found := makers.shaking_in(feature.layer)):
        name = found[0] if feature.polygons else f"{found[0]} contours"
        return name, list(makers.SHAKING).index(found[1])
    knots = makers.chance_of_wind(feature)
    return (f"{knots} kt", abs(knots - _BEST_WIND)) if knots else None


def _chosen(
    areas: list[Feature],
    name_of: Callable[[Feature], str],
    guess: tuple[str, str],
    guesses: Guesses,
    warnings: list[str],
) -> list[Feature]:
    """Return the areas of the layers or classes that the user chose, or else of the likely ones.

    `name_of` gives an area's layer or class. `guess` holds the key and the label under which the
    choice is offered, such as ("layer", "Layers").
    """
    names = sorted(set(map(name_of, areas)))
    if len(names) < 2:
        return areas
    likely = (
        [name for name in names if makers.is_event(name)]
        or [name for name in names if not makers.is_background(name)]
        or [name for name in names if not makers.is_survey(name)]
        or names
    )
    sizes = range(1, len(names) if len(names) <= _MAX_COMBINED else 2)
    groups = [likely, *(list(group) for size in sizes for group in combinations(names, size))]
    offers = {"+".join(group): group for group in groups if group != names} | {_ALL: names}
    key, label = guess
    usual = _ALL if likely == names else "+".join(likely)
    kept = set(offers[guesses.choice(key, f"{label} that break links", usual, offers.keys())])
    if left_out := [f'"{name}"' for name in names if name not in kept]:
        taken = listing(f'"{name}"' for name in names if name in kept)
        warnings.append(f"Of the {label.lower()}, read {taken}, and left out {listing(left_out)}.")
    return [each for each in areas if name_of(each) in kept]


def _class(feature: Feature, field: str) -> str:
    """Return the feature's class, which is its value in `field`, or else "(unnamed)"."""
    value = None if field == NO_FIELD else feature.get(field)
    return _UNNAMED if value is None else str(value)


def _class_field(areas: Sequence[Feature], guesses: Guesses) -> str:
    """Return the field that most likely says what each polygon is, or `NO_FIELD`."""
    rank = {}
    for title, stated in field_values(areas).items():
        values = {value or _UNNAMED for value in stated}
        if len(values) > 1 and max(map(len, values)) <= _LONGEST_CLASS:
            titled = bool(_CLASS_FIELDS.search(title_key(title)))
            # "No data" as a fire's cause does not make its perimeter a gap in the map.
            is_aside = makers.is_background if titled or title == "name" else makers.is_survey
            telling = any(makers.is_event(each) or is_aside(each) for each in values)
            uninformative = all(map(level_of, values - {_UNNAMED})) or any(
                map(makers.is_background, values)
            )
            plain = uninformative and not (titled or telling)
            rank[title] = (plain, not telling, title_key(title) != "class", not titled, len(values))
    if not rank:
        return NO_FIELD
    best = min(rank, key=rank.__getitem__)
    usual = NO_FIELD if rank[best][0] else best
    return guesses.choice("class_field", "Class is in", usual, [*rank, NO_FIELD])

"""What the makers of hazard maps mean by their names for layers, classes and fields."""

import re
from collections.abc import Sequence
from dataclasses import replace

from trpcore.formats.hazard.levels import WIND_STEPS, level_of
from trpcore.formats.parsing.gis.features import Feature
from trpcore.formats.parsing.table import title_key

ROUNDED = "rounded intensity"
"""The field of a polygon whose intensity is the nearest whole number."""
CHANCE_FIELDS = r"percentage|probability|prob|pwind\d*"

SHAKING = {
    "mmi": r"mmi|mi|intensity",
    "pctg": r"pctg|%g|g|pga",
    "cms": r"cms|cm/s(ec)?|pgv",
    "sa": r"p?sa\([\d.]+\)|psa\d+|p?sa\d+p\d+|sa(03|10|30)",
}
"""ShakeMap's words for each measure, the best measure first."""

# Names are matched without case, spaces and punctuation.
_EVENT = re.compile(
    r"observedevent|maximumfloodextenta|(?<!ancillary)crisisinformation|^polyaffected$"
)
_SURVEY = re.compile(
    r"areaofinterest|imagefootprint|analysisextent|^poly(global|circle)$|^globalarea$|^pointpolygon"
    r"|^emsr.*(builtup|facilit|transport|hydrography|physiography|landuse|ancillary|notanalysed)"
)
_CONE = re.compile(r"^(poly|forecast|uncertainty)?cones?$|coneofuncertainty|daypgn$")
_BACKGROUND = re.compile(
    r"^aoi\d*$|(study|survey|analy[sz]ed|mapped)area|^(map|survey)(extent|outline)$|^snapshots$"
    r"|notanaly[sz]ed|^nodata$|^clouds?$|cloud(obstruction|mask|cover)|(permanent|reference)water"
    r"|^(not|un)(affected|flooded|burn(ed|t))"
)
# ShakeMap's KMZ has its levels only in names, such as "MMI 6 Polygon" and "SA(0.3) 20".
_SHAKING_NAME = re.compile(r"(MMI|PGA|PGV|SA\([\d.]+\)) (\d+(?:\.\d+)?)( Polygon)?")
_GDACS_WIND = dict(zip(("Poly_Green", "Poly_Orange", "Poly_Red"), WIND_STEPS, strict=True))
_GDACS_SHAKING = re.compile(r"Intensity (\d+(?:\.\d+)?)")


def is_event(name: str) -> bool:
    """Return whether a layer or a class of this name shows what happened."""
    return bool(_EVENT.search(title_key(name)))


def is_survey(name: str) -> bool:
    """Return whether the name stands for the surveyed area or its buildings, not the hazard."""
    return bool(_SURVEY.search(title_key(name))) and not is_event(name)


def is_background(name: str) -> bool:
    """Return whether a polygon of this name is no hazard when there are other polygons."""
    key = title_key(name)
    return is_survey(name) or bool(_CONE.search(key) or _BACKGROUND.search(key))


def is_product(features: Sequence[Feature]) -> bool:
    """Return whether this is an agency's hazard map, whose lines are no cables."""
    areas = [each for each in features if each.polygons]
    return (
        any(map(is_contour, features))
        or any(is_cone(each) or is_event(each.layer) or _is_gdacs(each) for each in areas)
        or bool(areas and all(map(is_wind, areas)))
    )


def has_level(feature: Feature) -> bool:
    """Return whether the feature has a value in a field that agencies use for levels."""
    return feature.get("value", "paramvalue", ROUNDED) is not None


def is_contour(feature: Feature) -> bool:
    """Return whether the feature is a line of equal hazard level, such as of shaking."""
    line = _with_named_level(feature)
    measured = line.get("units", "paramvalue") is not None or shaking_in(line.layer)
    return bool(line.lines and has_level(line) and measured)


def is_wind(feature: Feature) -> bool:
    """Return whether the shape is the area of 34, 50 or 64 kt wind."""
    level = level_of(feature.get("radii", "name"))
    return bool(level and level.value in WIND_STEPS and level.measure in (None, "knots"))


def is_cone(feature: Feature) -> bool:
    """Return whether the shape is a storm's forecast cone."""
    named = any(_CONE.search(title_key(str(n))) for n in (feature.layer, feature.get("class")))
    return bool(feature.polygons) and (named or _is_forecast(feature))


def shaking_in(text: object) -> tuple[str, str] | None:
    """Return the first word that names a measure of shaking, with its key in `SHAKING`, or None.

    "cont_pga.json" gives ("pga", "pctg").
    """
    for word in re.findall(r"p?sa\([\d.]+\)|[a-z0-9%/]+", str(text).casefold()):
        for key, names in SHAKING.items():
            if re.fullmatch(names, word):
                return word, key
    return None


def chance_of_wind(feature: Feature) -> int | None:
    """Return the wind speed in knots that a probability map is about, or None for other maps."""
    if named := re.search(r"(?:wsp|prob\D*)(34|50|64)", title_key(feature.layer)):
        return int(named[1])
    has_chance = any(re.fullmatch(CHANCE_FIELDS, title_key(str(t))) for t in feature.properties)
    knots = level_of(feature.get("radii"))
    return int(knots.value) if has_chance and knots else None


def with_levels_in_fields(features: Sequence[Feature], file_name: str) -> list[Feature]:
    """Return the shapes with their levels in fields, where the maker puts them in names."""
    has_swath = any(_gdacs_knots(each) and not each.get("featuretype") for each in features)
    shapes = [_from_gdacs(_with_named_level(each), has_swath) for each in features]
    # Of a file's name, "5 mi buffer" says nothing of shaking: only the surer words count.
    words = re.sub(r"(?i)(?<=[^a-z])(mi|g)(?![a-z])|^g(?![a-z])|intensity", "", file_name)
    return [
        replace(each, layer="cone" if _is_forecast(each) else each.layer or words)
        for each in shapes
    ]


def _with_named_level(feature: Feature) -> Feature:
    """Return the feature with the level of a name such as "MMI 6 Polygon" as a field."""
    named = _SHAKING_NAME.fullmatch(str(feature.get("name")))
    if not named or has_level(feature):
        return feature
    field = ROUNDED if named[1] == "MMI" and named[3] else "value"
    return replace(feature, properties={field: named[2]}, layer=named[1])


def _is_forecast(feature: Feature) -> bool:
    """Return whether the shape states a forecast period, as the NHC's cone and track do."""
    return feature.get("fcstprd", "fcstpd") is not None


def _is_gdacs(feature: Feature) -> bool:
    return str(feature.get("class")).startswith("Poly_")


def _gdacs_knots(feature: Feature) -> int | None:
    """Return the wind speed that a GDACS cyclone's class stands for, or None for other shapes."""
    is_storm = feature.get("eventtype") in (None, "TC")
    return _GDACS_WIND.get(str(feature.get("class"))) if is_storm else None


def _from_gdacs(feature: Feature, has_swath: bool) -> Feature:
    """Return a GDACS shape with its wind or its intensity as a field.

    A cyclone's wind comes as a swath for each speed, and again as a snapshot at each time. If the
    map has a swath, a snapshot gets the class "Snapshots", which is left out by default. Otherwise
    it gets a "validtime", so that the ground between snapshots can be filled in.
    """
    stated: dict[str, object] = {}
    if knots := _gdacs_knots(feature):
        stated["wind"] = f"{knots} kt"
        if feature.get("featuretype") and has_swath:
            stated["Class"] = "Snapshots"
        elif feature.get("featuretype"):
            stated["validtime"] = feature.get("polygondate")
    elif shaking := _GDACS_SHAKING.fullmatch(str(feature.get("polygonlabel"))):
        stated["mmi"] = shaking[1]
    return replace(feature, properties={**feature.properties, **stated}) if stated else feature

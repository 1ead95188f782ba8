"""Which layers of a map are read, and which of their fields says what. The user may choose."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from trpcore.formats.network.attributes import as_text, by_role
from trpcore.formats.network.draft import Draft
from trpcore.formats.network.titles import LINK_TITLES, NODE_TITLES
from trpcore.formats.parsing.gis.features import Feature
from trpcore.formats.parsing.table import title_key
from trpcore.model.words import count, listing

_NONE = "none"
_CODE = re.compile(
    r".*(code|c[oó]digo|codice|ref|nummer|(cable|fib[er]+|route|pop)id)"
    r"|(.*[\W_])?(id|cod|nr)([\W_].*)?"
)
_NAME = re.compile(r"(.*[\W_])?(nom|nombre|nome|naam|nazwa|navn|namn|bezeichnung)|.*name")
_OF_A_SITE = re.compile(r"(.*[\W_])?(site|node|pop|to|a|b|z)([\W_].*|id|code|name)?")
_NOT_ITS_OWN = re.compile(
    r"(osm|ogc|ogr|orig|global|object|style|icon|layer|type|post|zip).*|.*(from|start|end|src|dst).*"
)
_SITE_FIELDS = {
    "id": ("node_id_column", "A site's id is in"),
    "name": ("node_name_column", "A site's name is in"),
}
_CABLE_FIELDS = {
    "id": ("link_id_column", "A cable's id is in"),
    "source": ("link_source_column", "A cable's first site is in"),
    "target": ("link_target_column", "A cable's second site is in"),
}


def chosen_layers(features: Sequence[Feature], draft: Draft) -> list[Feature]:
    """Return the features, without the layers of points or lines that the user leaves out."""
    layers = list({each.layer: None for each in features if each.points or each.lines})
    if len(layers) < 2:
        return list(features)
    chosen = draft.guesses.several("network_layers", "Read the layers", layers, layers)
    if len(chosen) > 2 and not draft.guesses.is_corrected("network_layers"):
        draft.warn(
            f"All {count(len(chosen), 'layer')} were taken for sites and cables: "
            f'{listing(chosen)}. To leave some out, correct the guess "network_layers".'
        )
    unwanted = set(layers) - set(chosen)
    return [each for each in features if each.layer not in unwanted]


def site_values(sites: Sequence[Feature], draft: Draft) -> list[dict[str, str]]:
    """Return each site's values by role."""
    return _values(sites, NODE_TITLES, _SITE_FIELDS, draft)


def cable_values(cables: Sequence[Feature], draft: Draft) -> list[dict[str, str]]:
    """Return each cable's values by role. A cable's name may serve as its link's id."""
    return _values(cables, LINK_TITLES, _CABLE_FIELDS, draft)


def _values(
    features: Sequence[Feature],
    titles: Mapping[str, Sequence[str]],
    fields: Mapping[str, tuple[str, str]],
    draft: Draft,
) -> list[dict[str, str]]:
    """Return each feature's values by role.

    `titles` gives the usual field names for each role. `fields` holds the roles whose field the
    user may choose, each with the key and the label of that guess.
    """
    values = [by_role(each.properties, titles) for each in features]
    if draft.stated:
        return values
    rows = [_texts(each) for each in features]
    layers: dict[str, dict[str, str]] = defaultdict(dict)
    for feature, row in zip(features, rows, strict=True):
        layers[feature.layer] |= row
    menu = {title: title for row in rows for title in row}
    if not menu:
        return values
    codes = _codes(features, rows)
    for role, (usual_key, label) in fields.items():
        key = draft.map_prefix + usual_key
        likely = {layer: _likely(role, titles, list(own), codes) for layer, own in layers.items()}
        found = [
            next((title for title in likely[feature.layer] if title in row), _NONE)
            for feature, row in zip(features, rows, strict=True)
        ]
        uses = Counter(found)
        guess = max(uses, key=lambda title: (title != _NONE, uses[title]))
        chosen = draft.guesses.choice(key, label, guess, {_NONE: "no field"} | menu)
        for own, row, title in zip(values, rows, found, strict=True):
            # Another layer may call the field otherwise, and then keeps its own.
            if draft.guesses.is_corrected(key) and (chosen in row or chosen == _NONE):
                title = chosen
            own[role] = row.get(title, "")
    return values


def _texts(feature: Feature) -> dict[str, str]:
    """Return a feature's properties as text, without empty and nested ones."""
    plain = ((k, v) for k, v in feature.properties.items() if not isinstance(v, dict | list))
    return {title: text for title, value in plain if (text := as_text(value))}


def _codes(features: Sequence[Feature], rows: Sequence[Mapping[str, str]]) -> set[str]:
    """Return the fields that can serve as ids: titled like a code, and different for each shape.

    `rows` holds each feature's properties as text.
    """
    values, shapes = defaultdict(set), defaultdict(set)
    for feature, row in zip(features, rows, strict=True):
        shape = b"".join(array.round(4).tobytes() for array in feature.arrays())
        for title in (title for title in row if _CODE.fullmatch(title.casefold())):
            values[title].add(row[title])
            shapes[title].add(shape)
    return {title for title in values if len(values[title]) >= len(shapes[title])}


def _likely(
    role: str, titles: Mapping[str, Sequence[str]], present: Sequence[str], codes: set[str]
) -> list[str]:
    """Return those of a layer's fields, `present`, that may hold the role, the likeliest first.

    Fields with one of the role's usual `titles` come first. For a name, fields titled like one
    follow. For an id, the fields in `codes` follow, and for a cable's id then its names too.
    """

    def usual(keys: Sequence[str]) -> list[str]:
        found = (title for title in present if title_key(title) in keys)
        return sorted(found, key=lambda title: keys.index(title_key(title)))

    of_cables = "source" in titles
    taken = usual([key for keys in titles.values() for key in keys])
    own = [t for t in present if t not in taken and not _NOT_ITS_OWN.fullmatch(t.casefold())]
    own = [t for t in own if not (of_cables and _OF_A_SITE.fullmatch(t.casefold()))]
    names = [title for title in own if _NAME.fullmatch(title.casefold())]
    more = {"name": names, "id": [title for title in own if title in codes]}
    if of_cables:
        more["id"] += [*usual(["name", "label"]), *names]
    return [*usual(titles[role]), *more.get(role, ())]

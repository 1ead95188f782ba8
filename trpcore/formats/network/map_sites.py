"""The pins of a map, as the nodes of a draft."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from statistics import fmean
from typing import cast

from trpcore.formats.network.draft import Draft, DraftNode
from trpcore.formats.network.map_fields import site_values
from trpcore.formats.network.map_lines import Line, names_its_ends, numbered
from trpcore.formats.network.merging import add_pins
from trpcore.formats.parsing.gis.features import Feature
from trpcore.geo.geometry import distance_km, on_the_sphere
from trpcore.model.words import count, listing

_SAME_SPOT_KM = 0.001
_SHARE_OF_A_LINE = 0.02  # Pins are near within this share of the lines' mean length.


def add_sites(features: Sequence[Feature], lines: Sequence[Line], draft: Draft) -> None:
    """Add the map's points as nodes. Each goes by its id, or else by its name."""
    marked = [feature for feature in features if feature.points]
    pins = [
        DraftNode(
            feature.place,
            values.get("id") or values.get("name", ""),
            values.get("name") or None,
            (float(x), float(y)),
            draft.service(feature.place, values),
        )
        for feature, values in zip(marked, site_values(marked, draft), strict=True)
        for x, y in feature.points
    ]
    sites = pins if draft.stated else _without_repeats(pins, lines, draft)
    ids, stems = numbered([site.id or "Site" for site in sites], " ")
    named = [
        replace(site, id=node_id, name=site.name if site.name != node_id else None)
        for node_id, site in zip(ids, sites, strict=True)
    ]
    add_pins(named, draft)
    if stems:
        draft.warn(f"Sites with no name, or the same one, were numbered: {listing(stems)}.")


def _without_repeats(pins: list[DraftNode], lines: Sequence[Line], draft: Draft) -> list[DraftNode]:
    """Return the pins, with those merged that mark the same site."""
    # Where lines name their ends, two ids are two sites, even in one building.
    by_place = lines and not any(names_its_ends(values) for _, values, _ in lines)
    labels: list[Callable[[DraftNode], str]] = [lambda pin: pin.id.casefold()]
    if by_place:
        labels.append(lambda pin: (pin.name or "").casefold())
    sites = pins
    for label in labels:
        named = [label(site) for site in sites if label(site)]
        if len(set(named)) < len(named):
            words = "Pins of one name are one site within (km)"
            sites = _merged(sites, label, draft.guesses.number("same_site_km", words, _near(lines)))
    if by_place and len(spots := _merged(sites, lambda _: True, _SAME_SPOT_KM)) < len(sites):
        as_one = draft.guesses.yes("merge_stacked", "Pins on one spot are one site", True)
        sites = spots if as_one else sites
    if repeats := len(pins) - len(sites):
        kept = {site.place for site in sites}
        names = dict.fromkeys(pin.id or pin.place for pin in pins if pin.place not in kept)
        draft.warn(f"Merged {count(repeats, 'repeated pin')} with the first: {listing(names)}.")
    return sites


def _near(lines: Sequence[Line]) -> float:
    """Return a round distance in km that is small beside a usual line, from 10 m to 1 km."""
    lengths_km = [distance_km(line[:-1], line[1:], "geographic").sum() for *_, line in lines]
    return float(f"{min(max(_SHARE_OF_A_LINE * fmean(lengths_km or [5]), 0.01), 1):.1g}")


def _merged(
    pins: list[DraftNode], label: Callable[[DraftNode], Hashable], within_km: float
) -> list[DraftNode]:
    """Return the pins, with each merged into an earlier one nearby that has the same label."""
    from scipy.spatial import KDTree  # Slow to import.

    groups = defaultdict(list)
    for index, pin in enumerate(pins):
        groups[label(pin)].append(index)
    kept = dict(enumerate(pins))
    for group in (group for key, group in groups.items() if key and len(group) > 1):
        spots = on_the_sphere([pins[index].xy or () for index in group])
        tree = KDTree(spots)
        for first, spot in zip(group, spots, strict=True):
            near = tree.query_ball_point(spot, within_km) if first in kept else ()
            for twin in (group[i] for i in near if group[i] > first and group[i] in kept):
                kept[first] = _completed(kept[first], kept.pop(twin))
    return list(kept.values())


def _completed(site: DraftNode, twin: DraftNode) -> DraftNode:
    """Return `site` merged with a duplicate pin, `twin`, which fills in what it lacks.

    If the pins share neither an id nor a name, their subscribers are added together.
    """
    service = {**twin.service, **{key: value for key, value in site.service.items() if value}}
    if site.id.casefold() != twin.id.casefold() and (not site.name or site.name != twin.name):
        service["subscribers"] = sum(
            cast(float, e.service.get("subscribers", 0)) for e in (site, twin)
        )
    return replace(site, id=site.id or twin.id, name=site.name or twin.name, service=service)

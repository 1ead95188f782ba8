"""A map of sites and fibre routes: any number of layers and files, and tables that go with them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from trpcore.formats.hazard import is_contour
from trpcore.formats.network import Draft, build
from trpcore.formats.network.builder import check_size
from trpcore.formats.network.line_parts import chained, rejoin
from trpcore.formats.network.map_fields import cable_values, chosen_layers
from trpcore.formats.network.map_lines import (
    Line,
    add_named,
    add_route_ends,
    add_snapped,
    names_its_ends,
    number_links,
    values_of_a_part,
)
from trpcore.formats.network.map_sites import add_sites
from trpcore.formats.network.merging import route_by_ends, route_by_ids
from trpcore.formats.network.positions import place_on_map
from trpcore.formats.network.working import are_working
from trpcore.formats.parsing.archive import MAX_MEMBERS
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import Feature, positions
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.readers.network_table import add_tables
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.tables.mains import SiteRows, with_power_cuts
from trpcore.model import InputError
from trpcore.model.words import count, listing


def _recognises(document: Document) -> bool:
    """Return whether the map has a line that is no contour, or has only points."""
    features = document.features or []
    if drawn := [feature for feature in features if feature.lines]:
        return not all(map(is_contour, drawn))
    return any(each.points for each in features) and not any(each.polygons for each in features)


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read maps of sites and fibre routes, with any tables beside them, as one network."""
    draft = Draft(lists_fibres=True, says_geographic=True, guesses=guesses)
    tables = [document for document in documents if document.features is None]
    features = []
    for document in (each for each in documents if each not in tables):
        own = document.json.get("trp") if isinstance(document.json, dict) else None
        if not isinstance(own, dict):
            own = {}
        draft.state(own)
        if packed := document.maps_left_packed():
            draft.warn(
                f"Left out {listing(packed)}. Unpack the archive to load its files together."
            )
        for feature in document.features or ():
            place = f"{document.name}, {feature.place}" if len(documents) > 1 else feature.place
            layer = feature.layer or PurePath(document.name.rpartition(", ")[2]).stem
            feature = replace(feature, place=place, layer=layer)
            features.append(_as_exported(feature, own) if own else feature)
    features = chosen_layers(features, draft)
    counts = {
        "points": sum(len(feature.points) for feature in features),
        "lines": sum(len(feature.lines) for feature in features),
    }
    check_size(counts["points"], counts["lines"])
    if others := sum(not (feature.points or feature.lines) for feature in features):
        draft.warn(f"Left out {count(others, 'feature')} with neither a point nor a line.")
    sites = _add_tables(tables, features, draft) if tables else []
    lines = _lines([feature for feature in features if feature.lines], draft)
    add_sites(features, lines, draft)
    listed = len(draft.links)
    lines = route_by_ids(lines, draft)
    if listed and not draft.nodes:
        add_route_ends(draft)
    if unnamed := add_named(lines, draft):
        add_snapped(unnamed, draft)
    route_by_ends(draft, listed)
    number_links(draft)
    return with_power_cuts(replace(build(draft, "route_map"), counts=counts), sites, guesses)


def _add_tables(
    tables: Sequence[Document], features: Sequence[Feature], draft: Draft
) -> list[SiteRows]:
    """Add the sites and links of the tables that came with a map, and return the sites' rows.

    The sites' positions are converted to degrees, to match the map's `features`.
    """
    draft.map_prefix = "map_"
    draft.says_geographic = False
    sites = add_tables(tables, draft, "nodes" if any(each.lines for each in features) else "links")
    draft.lists_nodes = True
    draft.plain_number = str
    place_on_map(draft, [array for feature in features for array in feature.arrays()])
    return sites


def _as_exported(feature: Feature, about: Mapping[str, Any]) -> Feature:
    """Return a feature of our own GeoJSON export with its original coordinates and route.

    The export scales a plane down to degrees, by the "km_per_degree" in `about`. It also keeps a
    link's route in the property "route" where the geometry differs from it.
    """
    scale = about.get("km_per_degree", 1)
    if type(scale) not in (int, float) or not 1 <= scale < 1e15:
        raise InputError('"km_per_degree" is no number, 1 or more. Export the network again.')
    lines = [line * scale for line in feature.lines]
    if route := feature.properties.get("route"):
        lines = [positions(route, feature.place)]
    elif "route" in feature.properties and lines:
        lines = [positions([lines[0][0], lines[-1][-1]], feature.place)]
    return replace(feature, points=[point * scale for point in feature.points], lines=lines)


def _lines(cables: list[Feature], draft: Draft) -> list[Line]:
    """Return the lines of the working cables, with their parts rejoined."""
    found = list(zip(cables, cable_values(cables, draft), strict=True))
    states = [(v.get("id") or c.place, c.get("status"), c.get("medium")) for c, v in found]
    found = [each for each, kept in zip(found, are_working(states, draft), strict=True) if kept]
    drawn = [
        [line for line in cable.lines if len(line) > 1 or (draft.stated and names_its_ends(values))]
        for cable, values in found
    ]
    if sum(map(len, drawn)) < sum(len(cable.lines) for cable, _ in found):
        draft.warn("Lines of a single point were left out.")
    lines: list[Line] = []
    for (cable, values), parts in zip(found, rejoin(drawn), strict=True):
        if names_its_ends(values) and (whole := chained(parts)) is not None:
            parts = [whole]
        own = values if len(parts) <= 1 else values_of_a_part(cable.place, values, draft)
        lines += [(cable.place, own, part) for part in parts]
    if joints := sum(map(len, drawn)) - len(lines):
        draft.warn(f"Rejoined lines that were drawn in parts, at {count(joints, 'place')}.")
    return lines


READER = Reader(
    "network",
    "a route map in GeoJSON, KML, KMZ, GeoPackage or shapefiles",
    _recognises,
    _read,
    max_files=MAX_MEMBERS,
    rank=50,
    takes_tables=True,
)

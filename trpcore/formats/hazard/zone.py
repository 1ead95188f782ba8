"""Reads a hazard map into a zone, and adds that to a scenario."""

from collections.abc import Sequence
from functools import partial
from pathlib import PurePath
from typing import TYPE_CHECKING

from trpcore.formats.hazard.measures import curve_for
from trpcore.formats.hazard.products import Product, product_in
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import Feature
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reading
from trpcore.model import CurvePoint, HazardZone, InputError, Scenario

if TYPE_CHECKING:
    from trpcore.edit import Edit


def shapes_of(document: Document) -> list[Feature]:
    """Return a map's features, or none for our own export, which is a network."""
    is_ours = isinstance(document.json, dict) and "trp" in document.json
    return [] if is_ours else document.features or []


def read_hazard(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read a map in one of the GIS formats."""
    document = documents[0]
    return as_reading(product_in(shapes_of(document), stem(document), guesses), document, guesses)


def stem(document: Document) -> str:
    """Return the file's name without its extension and without the archive that it came in."""
    return PurePath(document.name.rpartition(", ")[2]).stem


def as_reading(
    product: Product, document: Document, guesses: Guesses, name: str | None = None
) -> Reading:
    """Return a zone of the product's levels, which is called after `name` or else the file."""
    # Shapely is slow to import.
    from trpcore.formats.hazard.bands import contour_bands, polygon_bands

    format_name, measure, shapes, warnings, contours = product
    bands = contour_bands(shapes) if contours else polygon_bands(shapes)
    if not bands:
        raise InputError("its shapes have too few points to mark any ground. Export it again.")
    levels = [band.level for band in bands]
    # A map of bands may include the ground where there is no hazard, at level 0.
    usual = max(measure.threshold, next((level for level in levels if level > 0), 0))
    zone = HazardZone.from_dict(
        {
            "id": PurePath(name or document.name).stem or "hazard",
            "measure": measure.name,
            "unit": measure.unit,
            "threshold": guesses.number("threshold", "Links break from level", usual),
            "curve": [
                CurvePoint(level=level, cuts_per_km=cuts, node_probability=chance)
                for level, cuts, chance in curve_for(measure, levels)
            ],
            "bands": bands,
        }
    )
    if contours:
        zone = zone.replace(extent=_extent(document, zone))
        warnings.append("Levels are interpolated between the contours; outside the map is none.")
    chosen = guesses.is_corrected("threshold") and zone.threshold != usual
    if not chosen and (len(levels) > 1 or measure.threshold):
        warnings.append(f"Links break from {zone.label(usual)}: an illustrative threshold.")
    add = partial(_add, zone, zone.threshold if chosen else measure.mildest)
    return Reading("hazard", format_name, tuple(warnings), counts={"levels": len(bands)}, apply=add)


def _extent(document: Document, zone: HazardZone) -> list[float] | None:
    """Return the GeoJSON's `bbox` as [west, south, east, north], or None.

    It is None if the box is missing or invalid, or does not contain the zone's lines. A side that
    is within 0.1° of the lines is moved onto them.
    """
    box = document.json.get("bbox") if isinstance(document.json, dict) else None
    if not isinstance(box, list) or len(box) != 4:
        return None
    if not all(isinstance(each, int | float) and abs(each) <= 360 for each in box):
        return None
    xs, ys = zip(*zone.points, strict=True)
    own = [min(xs), min(ys), max(xs), max(ys)]
    margins = [own[0] - box[0], own[1] - box[1], box[2] - own[2], box[3] - own[3]]
    if min(margins) < -0.1:
        return None
    # Lines stop just short of the edge that cut them off, and no level is known beyond their ends.
    return [float(own[i] if margins[i] < 0.1 else box[i]) for i in range(4)]


def _add(zone: HazardZone, mildest: float, scenario: Scenario) -> "Edit":
    """Add the zone. A threshold that no link reaches is lowered, but not below `mildest`."""
    from trpcore.edit import Edit, peak_level, put_zone
    from trpcore.edit.hazards import threshold_summary

    network, notes = scenario.network, []
    if network.coordinates != "geographic":
        raise InputError(
            "a hazard map is in longitude and latitude, and this network is not. "
            "Load the network with geographic coordinates, or draw a zone instead."
        )
    if network.schematic:
        notes.append(
            "The network's positions are schematic, so the hazard may hit the wrong links."
        )
    peak = peak_level(zone, network)
    if peak is not None and 0 < mildest <= peak < zone.threshold:
        lower = max([mildest, *(band.level for band in zone.bands if band.level <= peak)])
        notes.append(f"No link meets {zone.label(zone.threshold)}, so the threshold is {lower:g}.")
        zone = zone.replace(threshold=lower)
    changed, done = put_zone(scenario, zone)
    return Edit(changed, (threshold_summary(zone, network), *done, *notes))

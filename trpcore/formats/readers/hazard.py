"""Hazard maps: the agencies' products, and maps that are mostly polygons."""

from trpcore.formats.hazard import is_product, read_hazard, shapes_of
from trpcore.formats.hazard.makers import with_levels_in_fields
from trpcore.formats.hazard.selection import is_only_survey
from trpcore.formats.hazard.zone import stem
from trpcore.formats.parsing.document import Document
from trpcore.formats.reading import Reader


def _recognises(document: Document) -> bool:
    """Return whether the shapes are mostly areas or a known product, and no bare survey outline."""
    shapes = shapes_of(document)
    areas, lines = sum(len(s.polygons) for s in shapes), sum(len(s.lines) for s in shapes)
    # A bare survey outline ranks low, so that an archive's other maps are preferred to it.
    outline = areas and is_only_survey(
        with_levels_in_fields([s for s in shapes if s.polygons], stem(document))
    )
    return not outline and (areas > lines or is_product(shapes))


READER = Reader(
    "hazard", "a ShakeMap, NHC, GDACS or Copernicus map", _recognises, read_hazard, rank=3
)

"""From a map's shapes to a hazard zone."""

from trpcore.formats.hazard.products import is_product
from trpcore.formats.hazard.zone import read_hazard, shapes_of

__all__ = ["is_product", "read_hazard", "shapes_of"]

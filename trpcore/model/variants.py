"""A named what-if, kept with the scenario that it branches from."""

from trpcore.model.base import Id, Part


class Variant(Part):
    name: Id

"""How the repairs stand, kept with the scenario."""

from trpcore.model.base import NonNegative, Part


class Dispatch(Part):
    hour: NonNegative = 0

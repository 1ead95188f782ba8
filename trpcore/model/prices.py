"""The unit prices from which the cost of an option is first estimated."""

from collections.abc import Mapping

from trpcore.model.base import FrozenModel, NonNegative

PLACEHOLDER_PRICES: Mapping[str, float] = {
    "route_km": 10_000,
    "burying_km": 10_000,
    "crew": 150_000,
    "depot": 50_000,
    "battery_hour": 500,
    "generator": 25_000,
    "bypass_kit": 75_000,
}
"""Round, made-up figures that stand in until the user gives real ones."""


class UnitPrices(FrozenModel):
    """The user's unit prices, in the scenario's currency. A placeholder fills in for any other."""

    route_km: NonNegative | None = None
    """The price of building one km of a new link."""
    burying_km: NonNegative | None = None
    """The price of burying one km of a link."""
    crew: NonNegative | None = None
    """The price of one more crew."""
    depot: NonNegative | None = None
    """The price of basing a crew at another site."""
    battery_hour: NonNegative | None = None
    """The price of one more hour of batteries at one site."""
    generator: NonNegative | None = None
    """The price of one generator."""
    bypass_kit: NonNegative | None = None
    """The price of the kit for one temporary link."""

    def of(self, unit: str) -> float:
        """Return the user's price for a field such as "route_km", or else its placeholder."""
        return PLACEHOLDER_PRICES[unit] if self.is_placeholder(unit) else getattr(self, unit)

    def is_placeholder(self, unit: str) -> bool:
        """Return whether the user has yet to give this price."""
        return getattr(self, unit) is None

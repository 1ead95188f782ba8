"""The figures of damage, listed once for tables, curves, fields and files.

A new figure is an entry here, a field of `Damage`, its weight in `Weights` and `WEIGHT_OF_FIGURE`,
and a line in `damage.downtime.counted`, which says what it adds up.
"""

from collections.abc import Callable
from dataclasses import dataclass

from trpcore.model.scenario import WEIGHT_OF_FIGURE, Scenario


@dataclass(frozen=True, kw_only=True)
class DamageFigure:
    """One figure of `Damage`, and what it is called wherever it is shown.

    Attributes:
        field: Its attribute of `Damage`, which is also its key in JSON.
        title: The title of its row in a table.
        column: The title of its column, where there is less room.
        symbol: Its name in a formula.
        noun: Its name in a sentence, as in "12% less subscriber downtime".
        unit: The unit of its value.
        help: What it counts an hour of, which labels its weight.
        by_priority: Whether it counts each VN as many times as its priority.
        curve: The title of its curve over time, or None if none is drawn.
        curve_unit: What the height of that curve counts.
        applies_to: Tells whether the figure is worth showing for a scenario.
    """

    field: str
    title: str
    column: str
    symbol: str
    noun: str
    unit: str
    help: str
    by_priority: bool = False
    curve: str | None = None
    curve_unit: str = ""
    applies_to: Callable[[Scenario], bool] = lambda _: True

    @property
    def weight(self) -> str | None:
        """Its field of `Weights`, or None if it is no part of the total."""
        return WEIGHT_OF_FIGURE.get(self.field)


def has_priorities(scenario: Scenario) -> bool:
    """Return whether the figures that count by priority differ from the plain hours."""
    return any(vn.priority != 1 for vn in scenario.virtual_networks)


def _has_subscribers(scenario: Scenario) -> bool:
    return bool(scenario.network.subscribers)


def has_penalties(scenario: Scenario) -> bool:
    """Return whether any VN costs money once it is late."""
    return any(vn.late_cost and vn.due_hours is not None for vn in scenario.virtual_networks)


def _counts_vns(scenario: Scenario) -> bool:
    """Return whether to show the VN figures: always, unless there are subscribers and no VNs."""
    return bool(scenario.virtual_networks) or not _has_subscribers(scenario)


DAMAGE_FIGURES = {
    figure.field: figure
    for figure in (
        DamageFigure(
            field="subscriber_hours",
            title="Subscribers cut off (subscriber-hours)",
            column="Subscriber-hours",
            symbol="subscriber-hours",
            noun="subscriber downtime",
            unit="subscriber-hours",
            help="a subscriber cut off",
            curve="Subscribers cut off",
            curve_unit="subscribers",
            applies_to=_has_subscribers,
        ),
        DamageFigure(
            field="vn_hours",
            title="Customer networks cut off (VN-hours)",
            column="Cut off (VN·h)",
            symbol="VN-hours",
            noun="customer downtime",
            unit="customer-hours",
            help="a customer network cut off",
            curve="Customer networks cut off",
            curve_unit="VNs",
            applies_to=_counts_vns,
        ),
        DamageFigure(
            field="dvn",
            title="The same, weighted by priority (DVN)",
            column="Cut off (DVN, VN·h)",
            symbol="DVN",
            noun="priority-weighted customer downtime",
            unit="customer-hours",
            help="a customer network cut off (DVN)",
            by_priority=True,
            applies_to=_counts_vns,
        ),
        DamageFigure(
            field="fvl",
            title="Virtual links failed, weighted by priority (FVL)",
            column="FVL (link·h)",
            symbol="FVL",
            noun="virtual link downtime",
            unit="virtual link-hours",
            help="a failed virtual link (FVL)",
            by_priority=True,
            curve="Virtual links failed",
            curve_unit="links",
            applies_to=_counts_vns,
        ),
        DamageFigure(
            field="fpl",
            title="Physical links down (FPL, link-hours)",
            column="FPL (link·h)",
            symbol="FPL",
            noun="physical link downtime",
            unit="link-hours",
            help="a physical link down (FPL)",
            curve="Physical links down",
            curve_unit="links",
        ),
        DamageFigure(
            field="late_cost",
            title="SLA penalties",
            column="SLA penalties",
            symbol="SLA penalties",
            noun="SLA penalties",
            unit="in penalties",
            help="a unit of SLA penalty",
            applies_to=has_penalties,
        ),
        DamageFigure(
            field="total",
            title="Total damage (weighted sum)",
            column="Total damage",
            symbol="total",
            noun="weighted damage",
            unit="",
            help="all of these together",
        ),
    )
}
"""Every figure by its field, in the order in which they are shown."""


def figures_for(scenario: Scenario) -> list[DamageFigure]:
    """Return the figures that are worth showing for a scenario, the total last."""
    return [figure for figure in DAMAGE_FIGURES.values() if figure.applies_to(scenario)]


def weighted_figures(scenario: Scenario) -> list[tuple[DamageFigure, float]]:
    """Return those of `figures_for` that make up the total, each with its weight."""
    return [
        (figure, getattr(scenario.weights, figure.weight))
        for figure in figures_for(scenario)
        if figure.weight
    ]

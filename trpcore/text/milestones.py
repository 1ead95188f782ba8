"""A plan's milestones: the hours by which given shares of the customers are back."""

from dataclasses import dataclass

from trpcore.analysis.forecast import Forecast
from trpcore.damage.timeline import SHARES
from trpcore.model.words import count

LAST_REPAIR = "Last repair done"


@dataclass(frozen=True)
class Milestone:
    """The hour at which something is reached under the plan, and under the rule of thumb."""

    label: str
    hours: float
    baseline_hours: float


def milestones(forecast: Forecast, baseline: Forecast) -> list[Milestone]:
    """Return the milestones, each with its hour under the plan and under the rule of thumb.

    They say when given shares of the subscribers are back, then the top-priority VNs, then shares
    of all VNs. Those that do not apply are left out. The end of the last repair always comes last.
    """
    both = (forecast, baseline)
    towns, customers = forecast.towns, forecast.customers
    found = []
    if towns.restorable:
        who = "restorable subscribers" if towns.staying_down else "subscribers"
        for share in SHARES:
            hours = (each.towns.restorable.hours_until(share) for each in both)
            found.append(Milestone(f"{share:.0%} of {who} back", *hours))
    if len(forecast.top_customers) < len(customers.restorable):
        noun = "restorable VN" if customers.staying_down else "VN"
        label = f"Top priority back ({count(len(forecast.top_customers), noun)})"
        found.append(Milestone(label, *(each.top_customers.hours_until(1) for each in both)))
    if customers.restorable:
        who = "restorable VNs" if customers.staying_down else "cut-off VNs"
        # Beside the subscribers' milestones, only the hour at which all VNs are back is given.
        shares = SHARES[-1:] if towns.restorable else SHARES
        for share in shares:
            hours = (each.customers.restorable.hours_until(share) for each in both)
            found.append(Milestone(f"{share:.0%} of {who} back", *hours))
    return [*found, Milestone(LAST_REPAIR, *(each.plan.makespan_hours for each in both))]

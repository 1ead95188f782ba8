"""What plans, their figures and their proofs are called, everywhere."""

from collections.abc import Iterable, Mapping, Sequence

from trpcore.analysis.compare import Comparison
from trpcore.analysis.forecast import Forecast
from trpcore.damage.state import recorded_routes
from trpcore.model import Result, Scenario
from trpcore.model.damage_figures import DAMAGE_FIGURES
from trpcore.model.result import Saving, saving
from trpcore.model.words import listing
from trpcore.solvers import solver_label

CURRENT_PLAN, RECOMMENDED = "Current plan", "Recommended"
LEAD_TITLES = (CURRENT_PLAN, RECOMMENDED)
"""The titles of the plan that a page or a report speaks of. Figures give it its own colour."""

OUTDATED = (
    "The current plan is outdated: the scenario has changed since it was made. Its figures are "
    "recounted, with any new jobs put last."
)


def hours_cut_off(*plans: Result) -> tuple[str, list[float]]:
    """Return whose hours to quote, and each plan's total of them.

    That is "subscribers" if any are cut off, and otherwise "customers".
    """
    if any(plan.damage.subscriber_hours for plan in plans):
        return "subscribers", [plan.damage.subscriber_hours for plan in plans]
    return "customers", [plan.damage.vn_hours for plan in plans]


def lead_title(scenario: Scenario) -> str:
    """Return the title of the plan that a page speaks of: the current or the recommended one."""
    return RECOMMENDED if recorded_routes(scenario) is None else CURRENT_PLAN


def titled_plans(comparison: Comparison) -> dict[str, Result]:
    """Return each distinct plan once, the lead first. The others are titled by their solvers."""
    lead, *others = comparison.distinct_plans()
    titles = {_title(each.solvers): each.result for each in others}
    return {RECOMMENDED if comparison.record is None else CURRENT_PLAN: lead.result, **titles}


def main_plans(comparison: Comparison) -> dict[str, Result]:
    """Return the lead plan, and the best rule of thumb unless that is the same."""
    lead, *_ = titled_plans(comparison).items()
    if comparison.baseline.solver in comparison.distinct_plans()[0].solvers:
        return dict([lead])
    return dict([lead, (solver_label(comparison.baseline.solver), comparison.baseline)])


def forecasts_of(comparison: Comparison, plans: Mapping[str, Result]) -> dict[str, Forecast]:
    """Return the forecast of each of these plans, under the same titles."""
    return {title: comparison.forecast_of(plan) for title, plan in plans.items()}


def shared_plans_sentence(comparison: Comparison) -> str:
    """Return which solvers found the same plan and so share a curve, or "" if none did."""
    lead, *others = comparison.distinct_plans()
    found = [_labels(each.solvers) for each in others if len(each.solvers) > 2]
    sentences = [f"{listing(labels)} give one and the same plan." for labels in found]
    if lead.solvers:
        title = "Recommended plan" if comparison.record is None else CURRENT_PLAN
        sentences.insert(0, f"{title}: found by {listing(_labels(lead.solvers))}.")
    return " ".join(sentences)


def proof_label(result: Result, others: Iterable[Result] = ()) -> str:
    """Return "proven best", "not the best" or "best found", the last with its gap if it has one.

    A plan also counts as proven if it ties with a proven one of `others`. It is "not the best" if
    one of them beats it.
    """
    shares = [(saving(result, each).share, each.status) for each in others]
    if result.status == "optimal" or (0.0, "optimal") in shares:
        return "proven best"
    if any(share < 0 for share, _ in shares):
        return "not the best"
    if result.gap is None:
        return "best found"
    return f"best found, {percent(result.gap)} unproven"


def change_words(saved: Saving) -> str:
    """Return "12% less weighted damage", "the same weighted damage", and the like."""
    what = DAMAGE_FIGURES[saved.figure].noun
    if not saved.share:
        return f"the same {what}"
    size = f"{percent(abs(saved.share))} " if saved.before else ""
    return f"{size}{'less' if saved.share > 0 else 'more'} {what}"


def from_now_on(forecast: Forecast) -> str:
    """Return " from now on" if the clock has moved, since a saving does not count the past."""
    return " from now on" if forecast.state.hour else ""


def percent(share: float) -> str:
    """Return a share as a percentage, with a decimal if it is under 10% or just under 100%."""
    if share < 0.001:
        return "under 0.1%"
    return f"{share:.1%}" if share < 0.095 or 0.995 <= share < 1 else f"{share:.0%}"


def _title(solvers: Sequence[str]) -> str:
    """Return the title of a plan that these solvers all found: "A = B", or "A and 2 more"."""
    labels = _labels(solvers)
    if len(labels) > 2:
        return f"{labels[0]} and {len(labels) - 1} more"
    return " = ".join(labels)


def _labels(solvers: Sequence[str]) -> list[str]:
    return [solver_label(name) for name in solvers]

"""Plans in words and figures, for the dashboard and the command line alike."""

from collections.abc import Mapping

from trpcore.damage import timeline
from trpcore.model import Result, Scenario
from trpcore.model.words import amount, count

Row = dict[str, str | float | None]

_NOISE = 1e-9  # Totals this close are the same sum, added up in another order.


def headline(scenario: Scenario, best: Result, baseline: Result) -> str:
    """One plain sentence: when the customers are back, and what the order saves."""
    if not scenario.failures:
        return "Nothing is broken, so there is nothing to repair."
    back = timeline(scenario, best).back.vns
    if back:
        subject = {1: "The one customer network", 2: "Both customer networks"}.get(
            len(back), f"All {len(back):,} customer networks"
        )
        verb = "is" if len(back) == 1 else "are"
        outcome = f"{subject} cut off {verb} back within {amount(max(back.values()))} hours"
    else:
        outcome = (
            f"No customer network is cut off; the plan finishes "
            f"{count(len(scenario.failures), 'repair')} in {amount(best.makespan_hours)} hours"
        )
    return f"{outcome}, {_against_nearest_first(best, baseline)}."


def comparison_rows(plans: Mapping[str, Result], baseline: Result | None) -> list[Row]:
    """A row for each plan, from column title to value. Without a baseline, the saving is None."""
    return [
        {
            "Solver": label,
            "Total damage": result.damage.total,
            "DVN (VN·h)": result.damage.dvn,
            "FVL (link·h)": result.damage.fvl,
            "FPL (link·h)": result.damage.fpl,
            "Finish (h)": result.makespan_hours,
            "Solve (s)": result.solve_seconds,
            "Proof": _proof(result),
            "Saving (%)": None if baseline is None else 100 * _saving(result, baseline),
        }
        for label, result in plans.items()
    ]


def _against_nearest_first(best: Result, baseline: Result) -> str:
    saving = _saving(best, baseline)
    if saving:
        change = "less" if saving > 0 else "more"
        return f"with {_percent(abs(saving))} {change} damage than repairing the nearest first"
    if best.status == "optimal":
        return "and no order does better than repairing the nearest first"
    return "with the same damage as repairing the nearest first"


def _saving(result: Result, baseline: Result) -> float:
    saving = result.saving(baseline)
    return saving if abs(saving) > _NOISE else 0.0


def _proof(result: Result) -> str:
    if result.status == "optimal":
        return "proven best"
    return "not proven" if result.gap is None else f"gap {_percent(result.gap)}"


def _percent(share: float) -> str:
    if share < 0.001:
        return "under 0.1%"
    return f"{share:.1%}" if share < 0.095 or 0.995 <= share < 1 else f"{share:.0%}"

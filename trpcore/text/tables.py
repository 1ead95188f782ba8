"""Plans as rows of figures, for the dashboard and the command line alike."""

from trpcore.analysis.compare import Comparison
from trpcore.model import Result, Scenario
from trpcore.model.damage_figures import (
    DAMAGE_FIGURES,
    figures_for,
    has_priorities,
    weighted_figures,
)
from trpcore.model.result import ranked_figures, saving
from trpcore.solvers import solver_label
from trpcore.text.plans import CURRENT_PLAN, proof_label

Row = dict[str, str | float | None]

UNPROVEN = (
    "“Unproven” is the gap between a plan and its lower bound: the share of its damage that the "
    "solver could not show to be unavoidable. It is not a loss. On large cases the bound is weak, "
    "and even the best possible plan would show a wide gap."
)


def strict_order(scenario: Scenario) -> str:
    """Return the strict objective's ranking in words, such as "DVN, then FVL, then FPL"."""
    ranked = (DAMAGE_FIGURES[field] for field in ranked_figures("strict"))
    return ", then ".join(figure.symbol for figure in ranked if figure.applies_to(scenario))


def damage_in_words(scenario: Scenario) -> str:
    """Return what the total is made of, and how plans rank."""
    terms = (f"{weight:g} × {figure.symbol}" for figure, weight in weighted_figures(scenario))
    words = f"Total damage is {' + '.join(terms)}."
    if has_priorities(scenario):
        words += " DVN and FVL count each VN by its priority; the hours cut off count it once."
    if scenario.objective == "strict":
        words += (
            f" Plans rank by {strict_order(scenario)}, so the best may not have the least total."
        )
    return words


def damage_cells(scenario: Scenario, result: Result) -> Row:
    """Return a plan's figures by their column titles, the plain hours first."""
    prioritised = has_priorities(scenario)
    cells: Row = {}
    for figure in figures_for(scenario):
        if figure.field == "vn_hours" and not prioritised:
            continue  # DVN is the same number.
        weighted = figure.by_priority and prioritised
        title = f"{figure.symbol} (weighted)" if weighted else figure.column
        cells[title] = getattr(result.damage, figure.field)
    return cells | time_cell(scenario, "Finish", result.makespan_hours)


def time_cell(scenario: Scenario, title: str, hours: float) -> Row:
    """Return a row of one cell, which maps `title` to a time on the clock.

    If the scenario has no start time, the cell holds the hours, and its title ends in "(h)".
    """
    if scenario.presentation.start:
        return {title: scenario.presentation.when(hours)}
    return {f"{title} (h)": hours}


def compared_plans(comparison: Comparison) -> dict[str, Result]:
    """Return the current plan, each solver's plan and each rule of thumb's, by their labels."""
    found = {**comparison.rules_of_thumb, **comparison.results}
    plans = {CURRENT_PLAN: comparison.plan} if comparison.record else {}
    rules_last = sorted(found, key=lambda name: name in comparison.rules_of_thumb)
    return plans | {solver_label(name): found[name] for name in rules_last}


def comparison_rows(comparison: Comparison) -> list[Row]:
    """Return a row for each of `compared_plans`, with its saving against the best rule of thumb."""
    plans = compared_plans(comparison)
    return [
        {
            "Solver": label,
            **damage_cells(comparison.asked, comparison.forecast_of(result).result),
            **_saving_cells(result, comparison.baseline),
            "Solve (s)": None if label == CURRENT_PLAN else result.solve_seconds,
            "Proof": proof_label(result, plans.values()),
        }
        for label, result in plans.items()
    ]


def _saving_cells(result: Result, baseline: Result) -> Row:
    """Return a plan's saving in percent and, under the strict objective, which figure it is in."""
    saved = saving(result, baseline)
    cells: Row = {"Saving (%)": 100 * saved.share if saved.before or not saved.share else None}
    if result.objective == "strict":
        cells["Saving in"] = DAMAGE_FIGURES[saved.figure].symbol
    return cells

"""From a scenario to its briefing: the solving that a briefing needs."""

from collections.abc import Sequence

from trpcore.model import Result, Scenario
from trpcore.planning.reach import plannable
from trpcore.planning.whatif import Effort, compare_variants, outcome_rows, variants_verdict
from trpcore.reports.briefing import Briefing, Section, Table
from trpcore.solvers import BASELINE, solve

_VARIANT_COLUMNS = ("Variant", "Damage", "Change", "DVN change", "90% back", "Repairs end")


def brief(
    scenario: Scenario,
    plan: Result | None = None,
    effort: Effort | None = None,
    sections: Sequence[Section] = (),
) -> Briefing:
    """Solve what is missing: the plan, nearest-first, and the scenario's variants.

    Sites that no crew can do are left out, and the briefing says so.
    """
    rest, effort = plannable(scenario), effort or Effort()
    plan = plan or effort.solve(rest.scenario)
    baseline = solve(rest.scenario, BASELINE)
    variants = [_variants(scenario, effort)] if scenario.variants else []
    return Briefing(rest.scenario, plan, baseline, rest.warning(), [*variants, *sections])


def _variants(scenario: Scenario, effort: Effort) -> Section:
    answers = compare_variants(scenario, effort)
    rows = outcome_rows(answers.outcomes, answers.outcomes[0], "Variant")
    titles = [title for title in _VARIANT_COLUMNS if title in rows[0]]
    return Section(
        "The variants compared",
        " ".join([variants_verdict(answers.outcomes), *answers.problems]),
        Table(titles, [[row[title] for title in titles] for row in rows]),
    )

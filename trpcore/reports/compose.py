"""From a scenario to its briefing: the solving that a briefing needs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from trpcore.analysis.compare import Comparison, compare
from trpcore.analysis.reach import plannable
from trpcore.analysis.whatif import Answers, Effort, Outcome, compare_variants
from trpcore.analysis.whatif.sweeps import one_more_crew
from trpcore.model import NoPlanError, Result, Scenario
from trpcore.model.scenario import expect_scenario
from trpcore.model.words import count
from trpcore.reports.briefing import Briefing, Section, TextTable
from trpcore.solvers import BASELINE
from trpcore.studies.delays import replay_with_delays
from trpcore.text.customers import (
    customer_finding,
    customer_rows,
    customer_sentences,
    has_service_terms,
)
from trpcore.text.delays import delay_rows, delays_sentence
from trpcore.text.whatif import one_more_crew_verdict, outcome_rows, variants_verdict

_OUTCOME_COLUMNS = ("Hours cut off", "90% back", "Repairs end", "Damage", "Change")


def brief(
    scenario: Scenario,
    plan: Result | None = None,
    effort: Effort | None = None,
    *,
    variants: Answers | None = None,
) -> Briefing:
    """Return the briefing on `plan`; by default the plan of record, or else one solved now.

    The scenario's variants and uncertain times are worked out with `effort`, unless `variants`
    has them solved already. With no variants, it tries one more crew instead. Sites that no crew
    can do are left out, and the briefing says so.
    """
    effort = effort or Effort()
    briefing = orders_only(scenario, plan, effort)
    sections = []
    if scenario.variants:
        answers = variants or compare_variants(scenario, effort, briefing.plan)
        sections.append(_variants(scenario, answers))
    if scenario.uncertainty:
        delays = replay_with_delays(
            briefing.scenario, briefing.plans, scenario.uncertainty, cancel=effort.cancel
        )
        table = _table(delay_rows(delays))
        sections.append(Section("If repairs take longer", delays_sentence(delays), table))
    decision = () if scenario.variants else _one_more_crew(scenario, briefing.plan, effort)
    return replace(briefing, sections=[*sections, *briefing.sections, *decision])


def orders_only(
    scenario: Scenario, plan: Result | None = None, effort: Effort | None = None
) -> Briefing:
    """`brief`, without the sections that take further solves."""
    expect_scenario(scenario)
    rules = _rules_of_thumb(scenario)
    record = rules.record
    plan = plan or (record.result if record else (effort or Effort()).solve(rules.scenario))
    baseline = rules.baseline if rules.rules_of_thumb else plan
    outdated = bool(record and record.outdated and record.result.routes == plan.routes)
    sections = []
    rows = customer_rows(rules.scenario, plan) if has_service_terms(rules.scenario) else []
    sentences = customer_sentences(rules.rest, plan, tabled=True)
    if rows or sentences:
        title, finding = "Customers, protection and promises", customer_finding(rules.rest, plan)
        sections.append(Section(title, " ".join(sentences), _table(rows), finding))
    return Briefing(rules.scenario, plan, baseline, rules.rest, scenario, sections, outdated)


def _table(rows: Sequence[Mapping[str, str]]) -> TextTable | None:
    return TextTable(list(rows[0]), [list(row.values()) for row in rows]) if rows else None


def _rules_of_thumb(scenario: Scenario) -> Comparison:
    try:
        return compare(scenario, [BASELINE], plan_the_rest=True)
    except NoPlanError:  # Missing legs can defeat every rule where a search finds a way.
        return Comparison(scenario, plannable(scenario))


def _variants(scenario: Scenario, answers: Answers) -> Section:
    sentences = [variants_verdict(answers.outcomes), *answers.problems]
    if skipped := 1 + len(scenario.variants) - len(answers.outcomes) - len(answers.problems):
        sentences.append(f"The run was stopped with {count(skipped, 'variant')} still to solve.")
    outcomes = answers.outcomes
    table = _outcome_table(outcomes, "Variant")
    return Section("The variants compared", " ".join(sentences), table, outcomes=outcomes)


def _one_more_crew(scenario: Scenario, plan: Result, effort: Effort) -> list[Section]:
    """With no more effort than What if's crew sweep has at first, so that the two agree."""
    brief_effort = replace(effort, seconds=min(effort.seconds, Effort().seconds))
    if not (outcomes := one_more_crew(scenario, brief_effort, plan)):
        return []
    finding, sentence = one_more_crew_verdict(*outcomes)
    table = _outcome_table(outcomes, "Team")
    return [Section("The decision: one more crew?", sentence, table, finding, outcomes)]


def _outcome_table(outcomes: Sequence[Outcome], first: str) -> TextTable:
    rows, titles = outcome_rows(outcomes, outcomes[0], first), (first, *_OUTCOME_COLUMNS)
    return TextTable(titles, [[row[title] for title in titles] for row in rows])

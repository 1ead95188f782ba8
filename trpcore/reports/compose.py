"""From a scenario to its briefing: first the studies that it needs, and then its sections."""

from dataclasses import dataclass, replace

from trpcore.analysis.compare import Comparison, compare
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.reach import plannable
from trpcore.analysis.whatif import Answers, Effort, Outcome
from trpcore.analysis.whatif.sweeps import one_more_crew
from trpcore.model import NoPlanError, Result, Scenario
from trpcore.model.scenario import expect_scenario
from trpcore.reports.briefing import Briefing
from trpcore.reports.outline import crew_section, options_section, outline, variants_section
from trpcore.reports.sections import Section
from trpcore.solvers import BASELINE
from trpcore.studies.options import OptionStudy, WhatIf, run_options
from trpcore.studies.ranges import Ranges, date_ranges


@dataclass(frozen=True)
class Studies:
    """The parts of a briefing that take trials or further solves to work out.

    They hold no sentences and no dates, so they stay valid when the start time or the prices
    change.

    Attributes:
        ranges: The plan under uncertain times. If None, the briefing works them out itself.
        one_more_crew: The outcomes with today's team, and with one crew more.
        variants: Versions of the scenario that were solved elsewhere.
    """

    ranges: Ranges | None = None
    one_more_crew: tuple[Outcome, Outcome] | None = None
    variants: Answers | None = None


def brief(
    scenario: Scenario,
    plan: Result | None = None,
    effort: Effort | None = None,
    *,
    variants: Answers | None = None,
    options: WhatIf | None = None,
    budget: float | None = None,
) -> Briefing:
    """Return the briefing on a plan. Sites that no crew can repair are left out, and it says so.

    Args:
        scenario: The scenario. Its `presentation.briefing` has the title, the logo and the sections
            to omit.
        plan: The plan to report on. By default it is the current plan, or else one is solved now.
        effort: The effort for that solve, and for trying one more crew if there are no options.
        variants: The result of `compare_variants`, to show as the decision.
        options: The result of `what_if`, to show as the decision. By default, the scenario's
            options are tried against its own disaster.
        budget: The most that a set of the options tried here may cost, in the scenario's currency.

    Returns:
        The briefing with its sections. `FORMATS["pptx"].write(briefing)` turns it into a file's
            bytes.

    Raises:
        TypeError: If `scenario` is not a `Scenario`.
        NoPlanError: If a plan has to be solved and none is found.
    """
    expect_scenario(scenario)
    effort = effort or Effort()
    rules = _rules_of_thumb(scenario)
    if plan is None:
        plan = rules.record.result if rules.record else effort.solve(rules.scenario)
    forecast = Forecast(scenario, plan, rules.rest)
    baseline = forecast.with_plan(rules.baseline) if rules.rules_of_thumb else forecast
    teams = None
    if has_a_decision(scenario) and options is None and variants is None:
        if scenario.variants:
            options = run_options(OptionStudy(scenario, budget), cancel=effort.cancel)
        else:
            teams = try_one_more_crew(forecast, effort)
    return compose(forecast, baseline, Studies(date_ranges(forecast), teams, variants), options)


def orders_only(forecast: Forecast) -> Briefing:
    """Return a briefing with no sections, for crew sheets and routes. Nothing is solved."""
    return Briefing.of(forecast, forecast)


def has_a_decision(scenario: Scenario) -> bool:
    """Return whether the briefing's section on what to buy is wanted, and not switched off."""
    return "decision" not in scenario.presentation.briefing.left_out


def try_one_more_crew(forecast: Forecast, effort: Effort) -> tuple[Outcome, Outcome] | None:
    """Return the outcomes with today's team and with one crew more.

    The result is None if there would be no job for another crew, or if the solve is cancelled. The
    effort is capped at the default of the What if page's crew sweep, so that the two agree.
    """
    short_effort = replace(effort, seconds=min(effort.seconds, Effort().seconds))
    return one_more_crew(forecast.scenario, short_effort, forecast.plan)


def compose(
    forecast: Forecast, baseline: Forecast, studies: Studies, options: WhatIf | None = None
) -> Briefing:
    """Return a briefing with all its sections, from plans and studies that are already solved.

    Its names and dates are those of `forecast`.
    """
    bare = Briefing.of(forecast, baseline, studies.ranges)
    return bare.with_sections(outline(bare, _decision(forecast, studies, options)))


def _decision(forecast: Forecast, studies: Studies, options: WhatIf | None) -> Section | None:
    """Return the section on what to buy, or None if nothing was tried.

    It is made from the first of these that is given: the options, the variants, one more crew.
    """
    if options:
        return options_section(options)
    if studies.variants:
        return variants_section(studies.variants.told_in(forecast.presentation).outcomes)
    if studies.one_more_crew:
        today, more = (each.told_in(forecast.presentation) for each in studies.one_more_crew)
        return crew_section(today, more)
    return None


def _rules_of_thumb(scenario: Scenario) -> Comparison:
    """Return the rules of thumb's plans, or a comparison without any if none finds a plan."""
    try:
        return compare(scenario, [BASELINE], plan_the_rest=True)
    except NoPlanError:  # Missing legs can defeat every rule where a search finds a way.
        return Comparison(scenario, plannable(scenario))

"""A briefing's sections: the reader's questions in order, each with its answer and its picture."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.whatif import Outcome
from trpcore.damage.protection import shared_risks_sentence
from trpcore.model.briefing import SECTIONS, SectionKey
from trpcore.model.rounding import RoughTime
from trpcore.reports.briefing import Briefing
from trpcore.reports.pictures import (
    Bar,
    BarChart,
    DamageMap,
    OptionsChart,
    Picture,
    ServiceCurve,
    TimeLine,
    TimeLineRow,
)
from trpcore.reports.sections import KeyFigure, Section, TextTable, Value
from trpcore.studies.options import WhatIf
from trpcore.studies.since import since_last_briefing
from trpcore.text.assumptions import main_assumptions
from trpcore.text.briefing import costs, decision, plan, returns
from trpcore.text.ranges import (
    driver_finding,
    driver_rows,
    likely_and_sure,
    spreads_sentence,
    waits_for_words,
)
from trpcore.text.since import since_finding, since_rows, since_sentence
from trpcore.text.whatif import outcome_rows, variants_verdict

_VARIANT_COLUMNS = ("Version", "Hours cut off", "90% back", "Repairs end")


def outline(briefing: Briefing, to_decide: Section | None = None) -> list[Section]:
    """Return the sections that have something to say, without those that the user leaves out.

    `to_decide` is the section on what to buy, if there is one. If no section remains, the opening
    one is returned anyway.
    """
    makers: dict[SectionKey, Callable[[Briefing], Section | None]] = {
        "stand": _where_we_stand,
        "changes": _since_the_last_briefing,
        "back": _who_is_back_when,
        "cost": _what_it_costs,
        "plan": _the_plan,
        "decision": lambda _: to_decide,
        "risks": _what_could_move,
        "appendix": _appendix,
    }
    left_out = briefing.presentation.briefing.left_out
    sections = (makers[key](briefing) for key in SECTIONS if key not in left_out)
    return list(filter(None, sections)) or [_where_we_stand(briefing)]


def options_section(answer: WhatIf) -> Section:
    """Return the decision between priced options."""
    return _section(
        "decision",
        decision.options_finding(answer),
        sentence=decision.options_sentence(answer),
        picture=OptionsChart(answer) if any(each.cost for each in answer.ranking()) else None,
        rows=decision.options_rows(answer),
        notes=decision.options_notes(answer),
    )


def crew_section(today: Outcome, more: Outcome) -> Section:
    """Return the decision on one more crew."""
    return _section(
        "decision",
        decision.crew_finding(today, more),
        figures=decision.crew_figures(today, more),
        picture=_bar_chart(*decision.crew_items(today, more)),
        notes=[decision.crew_note(more)],
    )


def variants_section(outcomes: Sequence[Outcome]) -> Section:
    """Return the decision between versions that `compare_variants` has solved."""
    rows = outcome_rows(outcomes, outcomes[0], _VARIANT_COLUMNS[0])
    return _section(
        "decision",
        decision.variants_finding(outcomes),
        sentence=variants_verdict(outcomes),
        rows=[{title: row[title] for title in _VARIANT_COLUMNS} for row in rows],
    )


def _where_we_stand(briefing: Briefing) -> Section:
    """Return the opening section: who is cut off, the key dates and the map of the damage."""
    forecast, ranges, replay = briefing.forecast, briefing.ranges, briefing.replay
    figures = returns.standing_figures(forecast, ranges)
    is_cost_shown = "cost" not in briefing.presentation.briefing.left_out
    if is_cost_shown and (cost := costs.cost_figure(forecast, ranges)):
        figures.append(cost)
    return _section(
        "stand",
        returns.standing_finding(forecast, ranges),
        sentence=returns.standing_sentence(forecast),
        figures=figures,
        picture=DamageMap(replay.maps[0].scene, replay.now_hours),
    )


def _since_the_last_briefing(briefing: Briefing) -> Section | None:
    """Return the section on which dates have moved, or None without an earlier briefing."""
    forecast = briefing.forecast
    if not (since := since_last_briefing(forecast, briefing.ranges)):
        return None
    return _section(
        "changes",
        since_finding(forecast, since),
        sentence=since_sentence(forecast, since),
        rows=since_rows(forecast, since),
    )


def _who_is_back_when(briefing: Briefing) -> Section | None:
    """Return the section with the time line, or None if nobody can be cut off."""
    forecast, ranges = briefing.forecast, briefing.ranges
    if not (shown := returns.returning(forecast, ranges)):
        return None
    rows = []
    for name, detail, back, _, due_hours in shown:
        likely, sure = likely_and_sure(forecast, back)
        words = (likely.words, sure.words, waits_for_words(forecast, back))
        rows.append(TimeLineRow(name, detail, back.likely, back.sure, *words, due_hours))
    is_open = any(row.comeback.sure > forecast.state.hour for row in shown)
    note = returns.returning_note(ranges, shown)
    if is_open:
        note = f"{returns.HOW_SURE} {note}"
    return _section(
        "back",
        returns.returning_finding(forecast, shown),
        picture=TimeLine(rows, forecast.presentation, forecast.state.hour),
        notes=[note.strip(), returns.protection_note(forecast)],
    )


def _what_it_costs(briefing: Briefing) -> Section | None:
    """Return the section on money and SLAs, or None if nobody is cut off."""
    forecast, ranges = briefing.forecast, briefing.ranges
    if not (forecast.towns or forecast.customers):
        return None
    return _section(
        "cost",
        costs.cost_finding(forecast, ranges),
        figures=costs.cost_figures(forecast, ranges),
        picture=_bar_chart(*costs.cost_items(forecast, ranges)),
        rows=costs.sla_rows(forecast, ranges),
        notes=[" ".join(costs.cost_notes(forecast, ranges))],
    )


def _the_plan(briefing: Briefing) -> Section | None:
    """Return the section on what each crew does next, or None if nothing is broken."""
    forecast = briefing.forecast
    if not forecast.scenario.failures:
        return None
    gain = plan.gain_sentence(forecast, briefing.baseline_forecast) if forecast.next_steps else ""
    return _section(
        "plan",
        plan.plan_finding(forecast, briefing.ranges),
        picture=_curve(briefing) if forecast.plan.steps else None,
        rows=plan.first_job_rows(forecast),
        notes=[gain, *plan.plan_notes(forecast)],
    )


def _what_could_move(briefing: Briefing) -> Section | None:
    """Return the section on the delays that would move the dates, or None if all are past."""
    forecast, ranges = briefing.forecast, briefing.ranges
    if not _has_dates_ahead(briefing):
        return None
    return _section(
        "risks",
        driver_finding(forecast, ranges),
        rows=driver_rows(forecast, ranges),
        notes=[spreads_sentence(ranges), *main_assumptions(forecast.scenario)],
    )


def _appendix(briefing: Briefing) -> Section | None:
    """Return the section with the proof and the assumptions, or None if nothing is broken."""
    forecast, baseline = briefing.forecast, briefing.baseline_forecast
    if not forecast.scenario.failures:
        return None
    in_risks_section = main_assumptions(forecast.scenario) if _has_dates_ahead(briefing) else []
    notes = [line for line in briefing.assumptions if line not in in_risks_section]
    scenario = forecast.scenario
    notes.append(shared_risks_sentence(scenario.network, scenario.virtual_networks) or "")
    if scenario.dispatch:
        notes.append(f"{briefing.stamp}.")
    if not forecast.plan.steps:
        return _section("appendix", "What this briefing assumes", notes=notes)
    return _section(
        "appendix",
        plan.proof_finding(forecast, baseline),
        sentence=plan.proof_sentence(forecast),
        rows=plan.damage_rows(forecast, baseline, briefing.ranges),
        notes=notes,
    )


def _has_dates_ahead(briefing: Briefing) -> bool:
    """Return whether a job is left, or someone may still be waiting to come back."""
    forecast = briefing.forecast
    return bool(forecast.next_steps) or briefing.ranges.all_back.sure > forecast.state.hour


def _curve(briefing: Briefing) -> ServiceCurve:
    """Return the chart of how many are still cut off over time, with its band."""
    forecast, ranges = briefing.forecast, briefing.ranges
    field, label = _curve_of(forecast)
    low, likely, high = ranges.curves[field].tolist()
    hours = ranges.hours.tolist()
    return ServiceCurve(label, hours, likely, low, high, forecast.presentation, forecast.state.hour)


def _curve_of(forecast: Forecast) -> tuple[str, str]:
    """Return the field of `Damage` that the briefing's curve shows, and the curve's label."""
    if forecast.towns:
        return "subscriber_hours", "Subscribers cut off"
    if forecast.customers:
        return "vn_hours", "Customer networks cut off"
    return "fpl", "Links down"


def _bar_chart(label: str, items: Sequence[costs.BarItem]) -> BarChart | None:
    """Return a chart with a bar for each item, or None if there are no items."""
    return BarChart(label, [Bar(*item) for item in items]) if items else None


def _section(
    key: SectionKey,
    finding: str,
    *,
    sentence: str = "",
    figures: Iterable[tuple[str, str]] = (),
    picture: Picture | None = None,
    rows: Sequence[Mapping[str, str | RoughTime]] = (),
    notes: Iterable[str] = (),
) -> Section:
    """Return a section with its standard title. `rows` become its table, and empty notes go."""
    table = None
    if rows:
        words = [[str(cell) for cell in row.values()] for row in rows]
        values = [[_value(cell) for cell in row.values()] for row in rows]
        table = TextTable(list(rows[0]), words, values)
    large = [KeyFigure(*figure) for figure in figures]
    small = list(filter(None, notes))
    return Section(SECTIONS[key], sentence, table, finding, key, large, small, picture)


def _value(cell: str | RoughTime) -> Value:
    """Return a cell for a spreadsheet: the date or number of a time, and otherwise the text."""
    if isinstance(cell, RoughTime) and cell.value is not None:
        return cell.value
    return str(cell)

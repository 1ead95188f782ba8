"""What to buy: the What-if page's answer in a director's words, or what one more crew buys."""

from collections.abc import Sequence

from trpcore.analysis.whatif import Outcome
from trpcore.analysis.whatif.money import has_money_values, money_lost
from trpcore.analysis.whatif.sweeps import team_size
from trpcore.model.rounding import is_noticeable
from trpcore.model.words import capital, count, listing, rough_duration
from trpcore.studies.options import Choice, WhatIf
from trpcore.text.briefing.costs import BarItem, rough_sum
from trpcore.text.options import (
    cheaper_choice,
    is_gain,
    leading_noun,
    letters_of,
    method,
    not_for_sale_rows,
    option_rows,
    plain_figure,
    savings,
)
from trpcore.text.plans import hours_cut_off, percent

_LEAST_SHARE = 0.005  # A smaller share of the outage is not quoted as a saving.
_LONGEST_NAME_WORDS = 4
_AT_THE_ESTIMATES = "The savings assume no delays."


def options_finding(answer: WhatIf) -> str:
    """Return what to buy, for how much, and how much of the outage that saves."""
    best = answer.best
    money = answer.scenario.presentation.in_currency
    if best.variants and is_gain(answer, best):
        what = count(len(best.variants), "option")
        if len(best.variants) == 1 and len(best.name.split()) <= _LONGEST_NAME_WORDS:
            what = f"“{best.name}”"
        start = "Buy" if answer.finished else "Best so far:"
        price = f"for {money(best.cost)}" if best.cost else "at no cost"
        return f"{start} {what} {price}{_outage_saved(answer, best)}"
    if not answer.finished:
        return "The options are not all worked out yet"
    if not answer.ranking():
        return "None of the options is something that we can buy"
    first = next((each for each in answer.ranking() if is_gain(answer, each)), None)
    if first is None:
        return "No option makes a clear gain"
    if first.cost is None or answer.budget is None or first.cost <= answer.budget:
        return f"“{first.name}” does best{_outage_saved(answer, first)}"
    return f"Nothing within {money(answer.budget)} makes a clear gain"


def options_sentence(answer: WhatIf) -> str:
    """Return the best set by name, what it saves, and any cheaper set that does nearly as well."""
    best = answer.best
    money = answer.scenario.presentation.in_currency
    if not (best.variants and is_gain(answer, best)):
        return ""
    names = listing(f"“{name}”" for name in best.names)
    limit = "With no budget set" if answer.budget is None else f"Within {money(answer.budget)}"
    sentences = [f"{limit}, the best choice is {names}.", savings(answer)]
    if cheaper := cheaper_choice(answer):
        letters, price = letters_of(answer, cheaper), money(cheaper.cost or 0)
        share = _outage_saved(answer, cheaper)
        sentences.append(f"For {price}, {letters} would do nearly as well{share}.")
    return " ".join(filter(None, sentences))


def options_rows(answer: WhatIf) -> list[dict[str, str]]:
    """Return the What-if page's rows, with advice in place of the columns of weighted damage."""
    rows = option_rows(answer, lettered=True) or not_for_sale_rows(answer)
    left_out = {capital(leading_noun(answer)), "95% interval", "In the worst tenth"}
    rows = [{title: row[title] for title in row if title not in left_out} for row in rows]
    if ranking := answer.ranking():
        has_row_for_best_set = len(rows) > len(ranking)
        choices = [answer.best, *ranking] if has_row_for_best_set else ranking
        for row, choice in zip(rows, choices, strict=True):
            row["Advice"] = _advice(answer, choice)
    return rows


def options_notes(answer: WhatIf) -> list[str]:
    """Return how the options were tried, and which could not be."""
    notes = [f"{method(answer)} They assume no delays, and that what is bought is there in time."]
    if len(answer.best.variants) > 1:
        notes[0] += " Options affect each other, so their savings do not add up."
    if any(cell.startswith("−") for row in options_rows(answer) for cell in row.values()):
        notes[0] += " A saving with a minus is a loss."
    if answer.ranking():
        for row in not_for_sale_rows(answer):
            title = next(title for title in row if title.endswith("hours saved"))
            notes.append(f"Not for sale: “{row['What if']}”. {title}: {row[title]}.")
    if not answer.runs:
        notes += answer.assumptions
    return [*notes, *answer.problems]


def crew_finding(today: Outcome, more: Outcome) -> str:
    """Return what one more crew would buy."""
    if not _is_better(today, more):
        return "One more crew would make no clear difference"
    if share := _share_saved(today, more):
        return f"One more crew would cut the outage by {percent(share)}"
    if sooner := _hours_sooner(today.result.makespan_hours, more.result.makespan_hours):
        return f"One more crew would end the repairs {rough_duration(sooner)} sooner"
    return "One more crew would help a little"


def crew_figures(today: Outcome, more: Outcome) -> list[tuple[str, str]]:
    """Return the money and the time that one more crew would save, as (value, label) pairs."""
    if not _is_better(today, more):
        return []
    scenario = today.forecast.scenario
    figures = []
    before, after = (money_lost(scenario, each.forecast.result.damage) for each in (today, more))
    if before - after >= 1:
        what = "in outage costs" if has_money_values(scenario) else "in SLA penalties"
        figures.append((rough_sum(scenario, before - after), f"saved {what}"))
    backs = today.forecast.all_back_hours or 0.0, more.forecast.all_back_hours or 0.0
    if sooner := _hours_sooner(*backs):
        figures.append((rough_duration(sooner), "off the time until all are back"))
    if sooner := _hours_sooner(today.result.makespan_hours, more.result.makespan_hours):
        figures.append((rough_duration(sooner), "off the time until the repairs end"))
    return figures


def crew_items(today: Outcome, more: Outcome) -> tuple[str, list[BarItem]]:
    """Return a chart's title and bars: the outage with one more crew, as a share of today's.

    Without any outage today, the result is `("", [])`.
    """
    who, (before, after) = hours_cut_off(today.forecast.result, more.forecast.result)
    if not before:
        return "", []
    items = [
        BarItem(f"With {count(team_size(each), 'crew')}", hours, f"{hours / before:.0%}")
        for each, hours in ((today, before), (more, after))
    ]
    return f"{capital(who)}' time without service", items


def crew_note(more: Outcome) -> str:
    """Return a note that one more crew was tried for lack of priced options, and from where."""
    scenario = more.rest.scenario
    depot = scenario.network.node[scenario.crews[-1].depot].label
    return (
        f"No option has been priced, so we tried one more crew, starting from {depot}. "
        f"{_AT_THE_ESTIMATES}"
    )


def variants_finding(outcomes: Sequence[Outcome]) -> str:
    """Return which version does best against the first, which is the scenario as it is."""
    base, *others = outcomes
    better = [each for each in others if not each.why_incomparable(base) and _is_better(base, each)]
    if not better:
        return "No option makes a clear gain"
    best = max(better, key=lambda each: each.result.saving(base.result))
    return f"“{best.name}” does best"


def _outage_saved(answer: WhatIf, choice: Choice) -> str:
    """Return a clause such as ", cutting the outage by 12%", or "" if the share is tiny."""
    share = choice.gain(plain_figure(answer)).share
    return f", cutting the outage by {percent(share)}" if share >= _LEAST_SHARE else ""


def _advice(answer: WhatIf, choice: Choice) -> str:
    """Return the table's advice on a choice, such as "Buy" or "Over budget"."""
    if is_gain(answer, answer.best) and all(v in answer.best.variants for v in choice.variants):
        return "Buy" if choice.variants == answer.best.variants else "Buy, in the set"
    if not is_gain(answer, choice):
        return "No clear gain"
    if choice.cost is None:
        return "Needs a price"
    if answer.budget is not None and choice.cost > answer.budget:
        return "Over budget"
    return "Not in the best set"


def _is_better(today: Outcome, more: Outcome) -> bool:
    """Return whether `more` beats `today` by more than the search's noise."""
    return more.result.saving(today.result) > 0 and not more.within_noise_of(today)


def _share_saved(today: Outcome, more: Outcome) -> float:
    """Return the share of the hours cut off that `more` saves, or 0 if it is tiny."""
    _, (before, after) = hours_cut_off(today.forecast.result, more.forecast.result)
    share = 1 - after / before if before else 0.0
    return share if share >= _LEAST_SHARE else 0.0


def _hours_sooner(before: float, after: float) -> float:
    """Return how much sooner `after` is than `before`, or 0 if nobody would notice."""
    return before - after if after < before and is_noticeable(before, after) else 0.0

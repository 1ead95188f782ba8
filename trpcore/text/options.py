"""What a study of options comes to: the verdict, how it was reached, and the tables' rows."""

import math
from collections.abc import Sequence
from string import ascii_uppercase

from trpcore.analysis.record import NOISE
from trpcore.analysis.whatif.costs import has_placeholder_cost
from trpcore.analysis.whatif.money import has_money_values, plans_for_money
from trpcore.model.damage_figures import DAMAGE_FIGURES, has_penalties
from trpcore.model.result import ranked_figures, saving_of
from trpcore.model.words import capital, count, listing, rounded
from trpcore.studies.options.answer import MONEY, Choice, Gain, WhatIf
from trpcore.text.plans import percent

_LEAST_SHARE = 0.001  # A smaller gain or loss, as a share, reads as no change.
_NEARLY_ALL = 0.9


def verdict(answer: WhatIf) -> str:
    """Return one sentence on what to buy, with the figure by which it wins."""
    best = answer.best
    money = answer.scenario.presentation.in_currency
    if best.variants and is_gain(answer, best):
        price = f" for {money(best.cost)}" if best.cost else ", at no cost"
        if _is_guessed(answer, best):
            price += ", at placeholder prices"
        start = "Buy" if answer.finished else "Best so far is"
        return f"{start} {_names(best)}{price}: {_change(answer, best)} {_where(answer)}."
    ranking = answer.ranking()
    if not ranking:
        return not_for_sale_verdict(answer)
    if answer.runs and not answer.finished:
        return f"It is too early to say, after {count(answer.runs_done, 'disaster')}."
    first = next((each for each in ranking if is_gain(answer, each)), None)
    if first is None:
        return f"No option makes a clear gain {_where(answer)}."
    if first.cost is None or answer.budget is None or first.cost <= answer.budget:
        leads = "does best:" if first is ranking[0] else "makes a clear gain:"
        does = leads if len(ranking) > 1 else "gives"
        return f"{_names(first)} {does} {_change(answer, first)} {_where(answer)}."
    return (
        f"Nothing within {money(answer.budget)} makes a clear gain. For {money(first.cost)}, "
        f"{_names(first)} gives {_change(answer, first)}."
    )


def savings(answer: WhatIf) -> str:
    """Return what the best set saves in hours and in money, or "" if it is no clear gain."""
    best, scenario = answer.best, answer.scenario
    if not (best.variants and is_gain(answer, best)):
        return ""
    figure = plain_figure(answer)
    hours = best.gain(figure)
    unit = DAMAGE_FIGURES[figure].unit
    parts = [(hours.mean, f"{rounded(abs(hours.mean))} {unit}{_share_in_brackets(hours)}")]
    if best.money_saved is not None:
        with_penalties = ", SLA penalties included" if has_penalties(scenario) else ""
        parts.append((best.money_saved, f"{_sum(answer, abs(best.money_saved))}{with_penalties}"))
    elif abs(penalties := best.gain("late_cost").mean) >= 1:
        parts.append((penalties, f"{_sum(answer, abs(penalties))} of SLA penalties"))
    saved = listing(words for value, words in parts if value > 0)
    added = listing(words for value, words in parts if value < 0)
    effects = []
    if saved:
        effects.append(f"saves {saved}")
    if added:
        effects.append(f"adds {added}")
    sentences = []
    if effects:
        when = "In one disaster with no delays" if answer.runs else "With no delays"
        sentences.append(f"{when}, that {', but '.join(effects)}.")
    if best.payback_years is not None:
        sentences.append(f"It pays back in {_payback_words(best.payback_years)}.")
    return " ".join(sentences)


def cheaper_choice(answer: WhatIf) -> Choice | None:
    """Return the cheapest set that saves nearly as much as the best, if there is one."""
    figure = leading_figure(answer)
    nearly = _NEARLY_ALL * answer.best.gain(figure).mean
    cheaper = (each for each in answer.frontier[:-1] if each.gain(figure).mean >= nearly > 0)
    choice = next(cheaper, None)
    return choice if choice and is_gain(answer, choice) else None


def cheaper_note(answer: WhatIf, *, lettered: bool = False) -> str:
    """Return a sentence on `cheaper_choice`, or "" if there is none.

    With `lettered`, the options go by the letters that they have in the picture.
    """
    if (choice := cheaper_choice(answer)) is None:
        return ""
    names = letters_of(answer, choice) if lettered else _names(choice)
    cost = answer.scenario.presentation.in_currency(choice.cost or 0)
    return f"For {cost}, {names} would do nearly as well: {_change(answer, choice)}."


def sets_tried(answer: WhatIf) -> str:
    """Return a sentence on whether every affordable set was tried, or "" if there was only one."""
    tried = sum(1 for each in answer.sets if each.variants)
    if not answer.finished:
        return "Not all is worked out yet."
    if not answer.tried_all:
        return f"There are too many sets to try them all: a search tried {tried:,}."
    kind = "set" if answer.budget is None else "affordable set"
    return f"All {count(tried, kind)} were tried." if tried > 1 else ""


def method(answer: WhatIf) -> str:
    """Return which sets were planned, against what, and what the figures stand for."""
    sentences = []
    if tried := sets_tried(answer):
        sentences.append(tried)
    if answer.runs:
        sentences.append(
            f"Every option met the same {count(answer.runs_done, 'drawn disaster')}. "
            "Savings are the mean for one disaster, compared with buying nothing."
        )
    else:
        sentences.append("Savings are for this one disaster, compared with buying nothing.")
    if years := answer.scenario.presentation.years_between_disasters:
        every = "year" if years == 1 else f"{years:g} years"
        if has_money_values(answer.scenario):
            sentences.append(f"Payback assumes a disaster every {every}.")
    if any(_is_guessed(answer, each) for each in answer.ranking()):
        sentences.append("A cost with a * comes from a placeholder price.")
    return " ".join(sentences)


def replanning_note(answer: WhatIf) -> str:
    """Return what a fresh plan saves against the current one, or "" if that is under 1%."""
    if answer.current is None:
        return ""
    saved = saving_of(answer.scenario.objective, answer.base.damage, answer.current)
    if saved.share < 0.01:
        return ""
    return (
        f"Planning afresh, with nothing bought, gives {percent(saved.share)} less "
        f"{_noun(answer, saved.figure)} than the current plan. No option is credited with that."
    )


def option_rows(answer: WhatIf, *, lettered: bool = False) -> list[dict[str, str]]:
    """Return a table row for each option that can be bought, the best first.

    A row for the best set goes on top, if that has several options and is a clear gain. With
    `lettered`, the options go by the letters that they have in the picture.
    """
    best = answer.best
    rows = []
    if len(best.variants) > 1 and is_gain(answer, best):
        members = letters_of(answer, best) if lettered else best.name
        rows.append(_row(answer, best, f"Best set: {members}"))
    for each in answer.ranking():
        letter = f"{letters_of(answer, each)} · " if lettered else ""
        rows.append(_row(answer, each, letter + each.name))
    return rows


def not_for_sale_rows(answer: WhatIf) -> list[dict[str, str]]:
    """Return a row for each change that no money buys, such as a wider storm."""
    return [
        {"What if": each.name, **_effects(answer, each)}
        for each in answer.options
        if not each.can_be_bought
    ]


def letters_of(answer: WhatIf, choice: Choice) -> str:
    """Return "A + C" for the first and third option for sale. After Z come A2, B2 and so on."""
    for_sale = [each for each in answer.scenario.variants if each.can_be_bought]
    letters = []
    for option in choice.variants:
        lap, place = divmod(for_sale.index(option), len(ascii_uppercase))
        number = str(lap + 1) if lap else ""
        letters.append(ascii_uppercase[place] + number)
    return " + ".join(letters)


def _row(answer: WhatIf, choice: Choice, name: str) -> dict[str, str]:
    """Return a choice's row: `name`, its cost, its effects and, if known, its payback time."""
    money = answer.scenario.presentation.in_currency
    cost = "no price" if choice.cost is None else money(choice.cost)
    if _is_guessed(answer, choice):
        cost += "*"
    row = {"Option": name, "Cost": cost, **_effects(answer, choice)}
    if answer.scenario.presentation.years_between_disasters and has_money_values(answer.scenario):
        years = choice.payback_years if is_gain(answer, choice) else None
        row["Pays back in"] = "–" if years is None else _payback_words(years)
    return row


def is_gain(answer: WhatIf, choice: Choice) -> bool:
    """Return whether a choice beats buying nothing by more than chance would explain."""
    gain = choice.gain(answer.decided_by(choice))
    return not choice.other_weights and gain.mean > 0 and _is_clear(answer, gain)


def leading_figure(answer: WhatIf) -> str:
    """Return the field of `Damage` that ranks the options first."""
    figures = ranked_figures(answer.scenario.objective)
    return next((each for each in figures if answer.base.mean(each)), figures[-1])


def leading_noun(answer: WhatIf) -> str:
    """Return what `leading_figure` is called in a sentence."""
    return _noun(answer, leading_figure(answer))


def _is_guessed(answer: WhatIf, choice: Choice) -> bool:
    """Return whether a choice's cost includes a placeholder price."""
    return any(has_placeholder_cost(answer.scenario, each) for each in choice.variants)


def _effects(answer: WhatIf, choice: Choice) -> dict[str, str]:
    """Return the cells that say what a choice changes in damage, hours and money."""
    figure, plain = leading_figure(answer), plain_figure(answer)
    gain = choice.gain(figure)
    row = {capital(leading_noun(answer)): _less_or_more(answer, gain)}
    if answer.runs:
        worst = gain.worst_share
        row["95% interval"] = _interval(gain, answer.base.mean(figure))
        row["In the worst tenth"] = _share_words(worst if abs(worst) >= _LEAST_SHARE else 0)
    if choice.other_weights:
        row = dict.fromkeys(row, "–") | {next(iter(row)): "weighed otherwise"}
    hours = choice.gain(plain)
    row[f"{capital(DAMAGE_FIGURES[plain].unit)} saved"] = _rounded_with_minus(
        hours.mean
    ) + _share_in_brackets(hours)
    if has_money_values(answer.scenario):
        row["Money saved"] = _sum(answer, choice.gain(MONEY).mean)
    elif has_penalties(answer.scenario):
        row["SLA penalties saved"] = _sum(answer, choice.gain("late_cost").mean)
    return row


def not_for_sale_verdict(answer: WhatIf) -> str:
    """Return one sentence on the change, of those that no money buys, that matters most."""
    alike = [each for each in answer.options if not (each.can_be_bought or each.other_weights)]
    if not alike and any(each.other_weights for each in answer.options):
        return "Damage under other weights cannot be compared: go by the hours."
    if not alike:
        return (
            "No option could be tried." if answer.scenario.variants else "There is no option yet."
        )
    most = max(alike, key=lambda each: abs(each.gain(answer.decided_by(each)).share))
    if not _is_clear(answer, most.gain(answer.decided_by(most))):
        return f"No change makes a clear difference {_where(answer)}."
    matters = "matters most:" if len(alike) > 1 else "gives"
    return f"{_names(most)} {matters} {_change(answer, most)} {_where(answer)}."


def _change(answer: WhatIf, choice: Choice) -> str:
    """Return a choice's effect on the figure that decides it, as in "12% less weighted damage"."""
    figure = answer.decided_by(choice)
    return f"{_share_words(choice.gain(figure).share)} {_noun(answer, figure)}"


def _noun(answer: WhatIf, figure: str) -> str:
    """Return what a field of `Damage` is called in a sentence."""
    if figure == "total" and plans_for_money(answer.scenario):
        return "outage cost"
    return DAMAGE_FIGURES[figure].noun


def plain_figure(answer: WhatIf) -> str:
    """Return the field of `Damage` with unweighted hours: of subscribers, else VNs, else links."""
    choices: Sequence[Choice] = (answer.base, *answer.options)
    if any(each.damage.subscriber_hours for each in choices):
        return "subscriber_hours"
    return "vn_hours" if any(each.damage.vn_hours for each in choices) else "fpl"


def _names(choice: Choice) -> str:
    """Return the quoted names of a choice's options: up to four, or three and how many more."""
    most = 4 if len(choice.names) == 4 else 3
    return listing((f'"{name}"' for name in choice.names), most)


def _where(answer: WhatIf) -> str:
    """Return what the options were tried against, as in "over 50 disasters"."""
    return f"over {count(answer.runs_done, 'disaster')}" if answer.runs else "in this disaster"


def _is_clear(answer: WhatIf, gain: Gain) -> bool:
    """Return whether a gain or a loss is larger than noise.

    A single disaster gives no confidence interval, so there the search's own noise is the
    threshold.
    """
    return gain.is_clear and (answer.runs_done > 1 or abs(gain.share) > NOISE)


def _less_or_more(answer: WhatIf, gain: Gain) -> str:
    """Return a gain as "12% less", "3.0% more (within noise)" or "no change"."""
    if abs(gain.share) < _LEAST_SHARE:
        return "no change"
    return _share_words(gain.share) + ("" if _is_clear(answer, gain) else " (within noise)")


def _share_words(share: float) -> str:
    """Return a saved share as "12% less", a negative one as "12% more", and 0 as "no change"."""
    if not share:
        return "no change"
    if math.isinf(share):
        return "more"
    return f"{percent(abs(share))} {'less' if share > 0 else 'more'}"


def _interval(gain: Gain, base: float) -> str:
    """Return a gain's confidence interval as shares of `base`, as in "8 to 12% less"."""
    shares = (min(1.0, end / base) if base else 0.0 for end in (gain.low, gain.high))
    nearer, further = sorted(
        (each if abs(each) >= _LEAST_SHARE else 0.0 for each in shares), key=abs
    )
    if not further or nearer == further:
        return "–"
    if nearer * further < 0:
        return " to ".join(map(_share_words, sorted((nearer, further))))
    start = percent(abs(nearer)).removesuffix("%") if nearer else "0"
    return f"{start} to {_share_words(further)}"


def _share_in_brackets(gain: Gain) -> str:
    """Return a gain's share in brackets, to follow its size, or "" if it is tiny or a loss."""
    return f" ({percent(gain.share)})" if gain.share >= _LEAST_SHARE else ""


def _rounded_with_minus(value: float) -> str:
    """Return a number rounded for reading, with a true minus sign (−) if it is negative."""
    return f"{'−' if value < 0 else ''}{rounded(abs(value))}"


def _sum(answer: WhatIf, value: float) -> str:
    """Return a sum of money, rounded, with its sign and its currency."""
    return f"{_rounded_with_minus(round(value))} {answer.scenario.presentation.currency}".strip()


def _payback_words(years: float) -> str:
    """Return a payback time as "under a year", "about 3 years" or "over 100 years"."""
    if years < 1:
        return "under a year"
    return "over 100 years" if years > 100 else f"about {count(round(years), 'year')}"

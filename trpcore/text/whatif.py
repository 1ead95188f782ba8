"""What the answers to a what-if come to, as a sentence and as a table."""

import math
from collections.abc import Sequence
from itertools import pairwise

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.whatif.outcomes import Outcome
from trpcore.analysis.whatif.sweeps import team_size
from trpcore.damage.state import recorded_routes
from trpcore.model import Result, Scenario
from trpcore.model.damage_figures import DAMAGE_FIGURES
from trpcore.model.result import saving
from trpcore.model.words import amount, count, listing
from trpcore.text.plans import change_words, from_now_on, hours_cut_off, percent, proof_label
from trpcore.text.summary import average_wait

_WORTH_A_CREW = 0.1  # One more crew is worthwhile if it saves at least this share of the damage.


def variants_verdict(outcomes: Sequence[Outcome]) -> str:
    """Return a few sentences on which variant does best, or that none clearly gains.

    `outcomes` starts with the unchanged scenario, and the variants follow.
    """
    base, *variants = outcomes
    alike = [each for each in variants if not each.why_incomparable(base)]
    words = f"As it is, {_hours(base)}."
    if alike:
        best = max(alike, key=lambda each: each.result.saving(base.result))
        if best.within_noise_of(base):
            which = "no variant makes a" if len(alike) > 1 else f'"{best.name}" makes no'
            words += f" Beyond the search's noise, {which} gain."
        else:
            does = "does best, with" if len(alike) > 1 else "gives"
            words = f'"{best.name}" {does} {_against(best, base)}. With it, {_hours(best, base)}.'
    if apart := [f'"{each.name}"' for each in variants if each.why_incomparable(base)]:
        words += f" The damage of {listing(apart)} cannot be compared: go by the hours."
    return words


def crews_verdict(outcomes: Sequence[Outcome], target_hours: float | None = None) -> str:
    """Return a verdict on how many crews are needed. `outcomes` has the smallest team first.

    With `target_hours`, it names the smallest team that has everyone back by then. Otherwise it
    names the size beyond which one more crew saves little, or says that the largest still gains.
    """
    if target_hours is not None:
        return _target_verdict(outcomes, target_hours)
    teams = [each for each in outcomes if not each.why_incomparable(outcomes[-1])]
    if len(teams) == 1:
        end = "at" if teams[0].forecast.presentation.start else "after"
        return f"With {teams[0].name}, the repairs end {end} {_end(teams[0])}."
    steps = list(pairwise(teams))
    # Work down from the largest team, since the claim must hold for every team beyond.
    while steps and _saves_little(*steps[-1]):
        steps.pop()
    if len(steps) + 1 < len(teams):
        team, larger = teams[len(steps) : len(steps) + 2]
        return (
            f"Beyond {team.name}, one more saves under {_WORTH_A_CREW:.0%}: "
            f"{larger.name} give {_against(larger, team)}."
        )
    team, larger = steps[-1]
    return (
        f"The largest team tried still gains: {larger.name} give {_against(larger, team)} "
        f"against {team.name}."
    )


def depot_verdict(outcomes: Sequence[Outcome]) -> str:
    """Return a verdict on which depot is best, and whether it beats today's.

    `outcomes` starts with today's depot. The candidates follow, best first.
    """
    today = outcomes[0]
    best = outcomes[1] if len(outcomes) > 1 else today
    tried = f"Of {count(len(outcomes), 'depot')} tried"
    gained = len(today.rest.reasons) - len(best.rest.reasons)
    if gained > 0:
        return f"{tried}, {best.name} is best: it reaches {count(gained, 'more site')}."
    if gained < 0 or best.result.saving(today.result) <= 0:
        return f"{tried}, none is better than today's, {today.name}."
    if why := best.why_incomparable(today):
        return f"{tried}, {best.name} ranks first, but with {why} than from {today.name}."
    if best.within_noise_of(today):
        return f"{tried}, none is clearly better than today's, {today.name}."
    words = f"{tried}, {best.name} is best, with {_against(best, today)} than from {today.name}."
    close = [each.name for each in outcomes[2:] if each.within_noise_of(best)]
    if close:
        words += f" Within the search's noise of it: {listing(close, 4)}."
    return words


def order_verdict(scenario: Scenario, mine: Result, best: Result) -> str:
    """Return a sentence or two that compare the user's own order, `mine`, with the plan `best`."""
    other = "the best plan found" if recorded_routes(scenario) is None else "the current plan"
    words = f"Beside {other}, your order gives {change_words(saving(mine, best))}."
    forecast = Forecast(scenario, mine)
    if wait := average_wait(forecast, forecast.with_plan(best)):
        words += f" {wait.capitalize()}."
    return words


def noise_note(base: Outcome) -> str:
    """Return what gains beside this base are measured against, and what "within noise" means."""
    noise = (
        f"Planning again with nothing changed could give up to {percent(base.noise)} less damage, "
        "so a smaller gain is marked as within noise. The hours, too, vary from solve to solve."
    )
    return f"{_replanning_note(base)} {noise if base.noise else ''}".strip()


def outcome_rows(outcomes: Sequence[Outcome], base: Outcome, title: str) -> list[dict[str, str]]:
    """Return a row of words and figures for each outcome, with its change from `base`.

    `title` heads the first column, which holds the outcomes' names.
    """
    who, hours_in_all = hours_cut_off(*(each.forecast.result for each in outcomes))
    rows = []
    for outcome, waited in zip(outcomes, hours_in_all, strict=True):
        row = {title: outcome.name}
        if who == "subscribers":
            row["Subscribers cut off"] = f"{outcome.subscribers_cut_off:,.0f}"
        else:
            row["VNs cut off"] = f"{outcome.vns_cut_off:,}"
        row["Hours cut off"] = amount(waited)
        when = outcome.forecast.presentation.when
        for share, hours in outcome.back_hours.items():
            row[f"{share:.0%} back"] = "never" if math.isinf(hours) else when(hours)
        row["Repairs end"] = _end(outcome)
        row["Damage"] = amount(outcome.forecast.result.damage.total)
        row["Change"] = outcome.why_incomparable(base) or _change(outcome, base)
        row["Plan"] = proof_label(outcome.result).partition(",")[0]  # Without the gap.
        rows.append(row)
    return rows


def _replanning_note(base: Outcome) -> str:
    """Return a sentence on what the base gains by being planned afresh, or "" if nothing."""
    if not base.replanned:
        return ""
    return (
        f"Today's figures are for a fresh plan, which has {percent(base.replanned)} less damage "
        "than the current one."
    )


def _saves_little(team: Outcome, larger: Outcome) -> bool:
    """Return whether `larger` has just one crew more than `team`, and saves little by it."""
    is_next = team_size(larger) == team_size(team) + 1
    return is_next and larger.result.saving(team.result) < _WORTH_A_CREW


def _target_verdict(teams: Sequence[Outcome], target_hours: float) -> str:
    """Return sentences naming the smallest team that has everyone back by `target_hours`.

    If no team does, they name the quickest, or say that some repair is beyond every crew.
    """
    presentation = teams[0].forecast.presentation
    goal = f"every customer back by {presentation.moment(target_hours)}"
    moment = presentation.rough_moment
    enough = next((team for team in teams if team.all_back_hours <= target_hours), None)
    if enough is None:
        best = min(teams, key=lambda team: team.all_back_hours)
        if math.isinf(best.all_back_hours):
            return f"No team has {goal}: some wait for a repair that no crew can do."
        gap = team_size(best) - 1 not in {0, *map(team_size, teams)}
        soonest = f"The soonest is {moment(best.all_back_hours)}, with {best.name}"
        soonest += "; not every smaller team was tried." if gap else "."
        return f"No team of up to {teams[-1].name} has {goal}. {soonest}"
    words = f"It takes {enough.name} to have {goal}: the last is back at "
    words += f"{moment(enough.all_back_hours)}."
    if smaller := [team for team in teams if team_size(team) < team_size(enough)]:
        late = smaller[-1].all_back_hours
        when = "never" if math.isinf(late) else f"at {moment(late)}"
        words += f" With {smaller[-1].name}, {when}."
    return words


def _hours(outcome: Outcome, base: Outcome | None = None) -> str:
    """Return a clause on an outcome's outage and the end of its repairs, beside those of `base`."""
    plans = [each.forecast.result for each in (outcome, base) if each]
    presentation = outcome.forecast.presentation
    words = f"the repairs end at {presentation.rough_moment(plans[0].makespan_hours)}"
    if base:
        before = plans[1].makespan_hours
        words += f" instead of {presentation.clock_time(before) or amount(before)}"
    if outcome.forecast.left_out and not outcome.forecast.next_steps:
        words = f"no crew can do {count(len(outcome.forecast.left_out), 'repair')}"
    who, hours = hours_cut_off(*plans)
    if not any(hours):
        return words
    forecasts = [each.forecast for each in (outcome, base) if each]
    if not any(each.towns.staying_down or each.customers.staying_down for each in forecasts):
        return f"{_who_waits(forecasts, who)}, and {words}"
    # Those who never come back have no average wait.
    outage = f"{amount(hours[0])} {who.removesuffix('s')}-hours"
    if outcome.forecast.towns.staying_down or outcome.forecast.customers.staying_down:
        outage = f"at least {outage}"
    if base:
        outage += f" instead of {amount(hours[1])}"
    return f"the outage comes to {outage}, and {words}"


def _who_waits(forecasts: Sequence[Forecast], who: str) -> str:
    """Return how many are cut off and for how long, beside the second forecast if there is one.

    `who` is "subscribers" or "customers".
    """
    noun = "subscriber" if who == "subscribers" else "customer network"
    outages = [each.towns if who == "subscribers" else each.customers for each in forecasts]
    size, other_size = round(outages[0].size), round(outages[-1].size)
    words = f"{count(size, f'{noun} is', f'{noun}s are')} cut off"
    if size != other_size:
        words += f" instead of {other_size:,}"
    if not size:
        return words
    words += f", for {amount(outages[0].mean_wait_hours)} hours"
    if max(size, other_size) > 1:
        words += " on average"
    if len(outages) > 1 and other_size:
        words += f" instead of {amount(outages[1].mean_wait_hours)}"
    return words


def _end(outcome: Outcome) -> str:
    """Return when an outcome's repairs end, and how many sites it leaves out."""
    left = f", {count(len(outcome.rest.reasons), 'site')} left out" if outcome.warning else ""
    return f"{outcome.forecast.presentation.when(outcome.result.makespan_hours)}{left}"


def _change(outcome: Outcome, base: Outcome) -> str:
    """Return the table's cell for an outcome's change in damage from `base`."""
    saved = saving(outcome.result, base.result)
    if not saved.share:
        return "–"
    size = percent(abs(saved.share)) if saved.before else amount(saved.after)
    figure = "" if saved.figure == "total" else f" {DAMAGE_FIGURES[saved.figure].symbol}"
    words = f"{size} {'less' if saved.share > 0 else 'more'}{figure}{from_now_on(base.forecast)}"
    return f"{words} (within noise)" if outcome.within_noise_of(base) else words


def _against(outcome: Outcome, base: Outcome) -> str:
    """Return an outcome's change from `base` for a sentence, as in "12% less weighted damage"."""
    return change_words(saving(outcome.result, base.result)) + from_now_on(base.forecast)

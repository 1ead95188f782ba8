"""Sentences about plans that are shown side by side and measured against one, the yardstick."""

from trpcore.analysis.side_by_side import SideBySide
from trpcore.model import Result
from trpcore.model.words import amount, listing
from trpcore.text.jobs import job_title
from trpcore.text.plans import change_words, percent

_EXACT_SOLVERS = ("dp", "milp")  # They end without a proof only if they are stopped.


def lead_sentence(plans: SideBySide) -> str:
    """Return how the best other plan stands against the yardstick, and where the two part."""
    if plans.rival is None:
        titles = list(plans.forecasts)
        if len(titles) > 1:
            return f"{listing(titles)} give the same plan."
        forecast = plans.forecasts[plans.yardstick]
        damage = amount(forecast.result.damage.total)
        when = forecast.presentation.when(forecast.plan.makespan_hours)
        return f"{titles[0]}: {damage} weighted damage, and the last repair ends at {when}."
    group, saved = plans.group_of(plans.rival), plans.saving(plans.rival)
    verb = "do" if len(group) > 1 else "does"
    than = "than" if saved.share else "as"
    verdict = f"{listing(group, most=3)} {verb} {change_words(saved)} {than} {plans.yardstick}."
    return f"{verdict} {_parting_sentence(plans, plans.rival)}".strip()


def against_yardstick(plans: SideBySide, title: str) -> str:
    """Return a few words on what a plan costs against the yardstick, such as "21% less"."""
    if len(plans.forecasts) < 2:
        return ""
    if title == plans.yardstick:
        return "yardstick"
    saved = plans.saving(title)
    if not saved.share:
        return "the same"
    size = f"{percent(abs(saved.share))} " if saved.before else ""
    return f"{size}{'less' if saved.share > 0 else 'more'}"


def effort_words(plan: Result) -> str:
    """Return how long a solver took, and whether it proved its plan, as in "0.4 s, proven best"."""
    parts = []
    if plan.solve_seconds >= 0.095:
        parts.append(f"{plan.solve_seconds:,.1f} s")
    elif plan.solve_seconds:
        parts.append(f"{max(1, round(1000 * plan.solve_seconds))} ms")
    if plan.status == "optimal":
        parts.append("proven best")
    elif plan.solver.partition(":")[0] in _EXACT_SOLVERS and plan.solve_seconds:
        parts.append("unfinished")
    return ", ".join(parts)


def _parting_sentence(plans: SideBySide, title: str) -> str:
    """Return when and how a plan first differs from the yardstick, or "" if it never does."""
    parting = plans.parting(title)
    if parting is None:
        return ""
    scenario = plans.forecasts[title].scenario
    when = f"at {scenario.presentation.when(parting.hour)}" if parting.hour else "at the start"
    ours, theirs = (job_title(scenario, step.failure) if step else "" for step in parting)
    if ours == theirs:
        return f"They part {when}."
    if not (ours and theirs):
        return f"They part {when}: only {title if ours else plans.yardstick} has {ours or theirs}."
    return f"They part {when}: {ours} instead of {theirs}."

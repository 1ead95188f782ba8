"""What each crew does first and why, what planning gained, and how the plan was found."""

from trpcore.analysis.forecast import Forecast
from trpcore.damage.explain import Purpose
from trpcore.model.damage_figures import figures_for
from trpcore.model.result import saving
from trpcore.model.words import amount, capital, count, listing, rounded
from trpcore.solvers import solver_label
from trpcore.studies.ranges import Ranges
from trpcore.text.briefing.costs import rough_sum
from trpcore.text.plans import hours_cut_off, percent
from trpcore.text.ranges import job_phrase, likely_and_sure
from trpcore.text.subscribers import subscribers_at
from trpcore.text.summary import SMALL_SAVING, is_a_rival, rule_name

_CREWS_SHOWN = 12
_JOBS_OF_A_SMALL_TEAM = 4
_NAMED = 2  # The most towns, VNs or crews that a cell lists by name.


def plan_finding(forecast: Forecast, ranges: Ranges) -> str:
    """Return how many crews have how many jobs, and when they likely end."""
    jobs = sum(step.failure not in forecast.state.done for step in forecast.plan.steps)
    end = likely_and_sure(forecast, ranges.repairs_end)[0].words
    if not jobs:
        if forecast.left_out:
            return f"No crew can do {count(len(forecast.left_out), 'remaining repair')}"
        return f"The last job was done at {end}" if forecast.plan.steps else "No job is needed"
    crews = count(len(forecast.next_steps), "crew")
    noun = "more job" if forecast.state.done else "job"
    return f"{crews} will likely finish {count(jobs, noun)} by {end}"


def first_job_rows(forecast: Forecast) -> list[dict[str, str]]:
    """Return each crew's next job and what it is for. A small team gets a few jobs for each."""
    firsts = forecast.next_steps[:_CREWS_SHOWN]
    each_crew = max(1, _JOBS_OF_A_SMALL_TEAM // max(1, len(firsts)))
    title = "Next job" if forecast.state.hour else "First job"
    if each_crew > 1:
        title += "s, in order"
    rows = []
    for first in firsts:
        ahead = [job.step for job in forecast.schedule[first.crew] if job.status != "done"]
        for step in ahead[:each_crew]:
            job = capital(job_phrase(forecast.scenario, step.failure))
            why = _why(forecast, forecast.explanation.purpose(step.failure))
            rows.append({"Crew": step.crew, title: job, "Why": why})
    return rows


def plan_notes(forecast: Forecast) -> list[str]:
    """Return a note that points to the Excel file if the table omits some crews, or else []."""
    if (crews := len(forecast.next_steps)) > _CREWS_SHOWN:
        return [f"The Excel file has the jobs of all {crews:,} crews."]
    return []


def gain_sentence(forecast: Forecast, baseline: Forecast) -> str:
    """Return what planning gained over the best simple rule. It is empty if there is no rule."""
    if not is_a_rival(baseline):
        return ""
    ours, theirs = forecast.plan, baseline.plan
    share = saving(ours, theirs).share
    rule = f"the best simple rule, {rule_name(theirs)}"
    if share <= -SMALL_SAVING:
        return f"{capital(rule)}, would do better than this plan."
    if share < SMALL_SAVING:
        return f"{capital(rule)}, would do about as well as this plan."
    who, (hours, their_hours) = hours_cut_off(ours, theirs)
    gains = []
    if hours < 0.995 * their_hours:
        gains.append(f"{percent(1 - hours / their_hours)} of the {who}' time without service")
    if (penalties := theirs.damage.late_cost - ours.damage.late_cost) >= 1:
        gains.append(f"{rough_sum(forecast.scenario, penalties)} in penalties")
    if gains:
        return f"With no delays, planning saves {listing(gains)}, against {rule}."
    what = "the most important customers" if ours.damage.dvn < theirs.damage.dvn else "the links"
    return f"Planning brings {what} back sooner than {rule}."


def proof_finding(forecast: Forecast, baseline: Forecast) -> str:
    """Return whether a better order of the jobs could exist."""
    if forecast.plan.status == "optimal":
        return "With no delays, no order of jobs does better"
    if saving(forecast.plan, baseline.plan).share < 0:
        return "A simple rule gives a better order than this plan"
    if forecast.scenario.dispatch:
        return "These are the crews' current orders; better ones may exist"
    return "This is the best order found; a better one may exist"


def proof_sentence(forecast: Forecast) -> str:
    """Return which solver found the plan, and what is proven of it."""
    plan = forecast.plan
    proof = "Proven optimal." if plan.status == "optimal" else "Best found; not proven optimal."
    if plan.solver == "manual":
        return "The order is scored as it stands, with no proof."
    return f"Solver: {solver_label(plan.solver)}. {proof}"


def damage_rows(forecast: Forecast, baseline: Forecast, ranges: Ranges) -> list[dict[str, str]]:
    """Return a table row for each figure of damage.

    It has the plan's likely value, and the values with no delays under the plan and under the rule
    of thumb, if there is one. The likely value is there because the other sections quote it.
    """
    plans = {"This plan, with no delays": forecast}
    if is_a_rival(baseline):
        plans[f"Rule {rule_name(baseline.plan)}, with no delays"] = baseline
    currency = forecast.presentation.currency
    rows = []
    for figure in figures_for(forecast.scenario):
        likely = ranges.figures[figure.field].likely
        row = {"Figure": figure.title, "This plan, likely": rounded(likely)}
        if figure.field == "late_cost" and currency:
            row["Figure"] += f" ({currency})"
        for title, each in plans.items():
            row[title] = amount(getattr(each.result.damage, figure.field))
        rows.append(row)
    return rows


def _why(forecast: Forecast, purpose: Purpose) -> str:
    """Return what a job is for, in a few words for a table's cell."""
    scenario, network = forecast.scenario, forecast.scenario.network
    failure = scenario.failure[purpose.step.failure]
    if purpose.nodes:
        towns = listing((network.node[node].label for node in purpose.nodes), _NAMED)
        return f"Brings back {towns}: {subscribers_at(network, purpose.nodes)}"
    if purpose.vns:
        return f"Brings back {listing(purpose.vns, _NAMED)}"
    if failure.is_power_cut:
        return "Powers the site until mains is back"
    if purpose.prepares:
        crews = dict.fromkeys(step.crew for step in purpose.prepares)
        return f"Clears the way for {listing(crews, _NAMED)}"
    if purpose.later_vns:
        return f"Needed to bring back {listing(purpose.later_vns, _NAMED)}"
    if failure.from_hours > 0 and purpose.step.finish_hours <= failure.from_hours:
        return "Prevents a failure"
    if purpose.links:
        return f"Mends {count(len(purpose.links), 'link')}; brings nobody back by itself"
    return "One of several jobs that the same link needs"

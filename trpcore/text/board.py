"""The few words on the dispatcher's board."""

from trpcore.analysis.forecast import Forecast
from trpcore.damage.state import DispatchState
from trpcore.model import Scenario
from trpcore.model.dispatch import Report
from trpcore.model.words import count

_REPORT_WORDS = {
    "done": "done",
    "under_way": "under way",
    "not_started": "not begun",
    "arrived": "arrived",
    "more_time": "needs more time",
    "blocked": "blocked",
    "away": "stopped, as its crew is away",
    "cancelled": "cancelled",
}


def standing_sentence(forecast: Forecast) -> str:
    """Return the board's status line, which says how many jobs are done and who is cut off.

    For example: "3 of 8 jobs done: 2 reported, 1 assumed. 400 subscribers are cut off."
    """
    scenario, state = forecast.scenario, forecast.state
    jobs = [job for job in scenario.failures if job.id not in forecast.skipped]
    done = [job.id for job in jobs if job.id in state.done]
    reported = sum(map(state.is_reported, done))
    words = f"{len(done):,} of {count(len(jobs), 'job')} done"
    if done:
        words += f": {reported:,} reported, {len(done) - reported:,} assumed"
    if people := round(forecast.towns.down_now.size):
        return f"{words}. {count(people, 'subscriber is', 'subscribers are')} cut off."
    if customers := len(forecast.customers.down_now):
        return f"{words}. {count(customers, 'customer is', 'customers are')} cut off."
    return f"{words}. Nobody is cut off."


def status_words(state: DispatchState, job: str) -> str:
    """Return how a job stands, and whether somebody said so or that is only assumed."""
    failure, moment = state.scenario.failure[job], state.scenario.presentation.moment
    how = "reported" if state.is_reported(job) else "assumed"
    if job in state.done:
        return f"Done ({how})"
    if failure.is_cancelled:
        return "Cancelled"
    if state.block_on(job):
        return f"Blocked until {moment(failure.accessible_from_hours)}"
    if work := state.under_way.get(job):
        if job in state.repairing:
            return f"At work ({how})"
        return f"{'Waiting there' if work.arrive_hours <= state.hour else 'On the way'} ({how})"
    return "Not needed" if state.has_lapsed(failure) else "Not begun"


def report_line(scenario: Scenario, report: Report) -> str:
    """Return a report as a line of the log, with its note."""
    when = scenario.presentation.when(report.hour)
    who = f", {report.crew}" if report.crew else ""
    note = f" “{report.note}”" if report.note else ""
    return f"{when}{who}: {report.failure} {_REPORT_WORDS[report.kind or report.status]}.{note}"

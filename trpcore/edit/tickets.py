"""Taking in a ticket table, which may be a later export of tickets that are known."""

from collections.abc import Mapping, Sequence

from trpcore.damage.repair_state import dispatch_of
from trpcore.damage.state import DispatchState
from trpcore.edit import crew_reports
from trpcore.edit.base import Edit
from trpcore.edit.failures import add_tickets, set_failures
from trpcore.edit.interruptions import cancel_job
from trpcore.edit.progress import set_hour
from trpcore.edit.storm_news import mains_back
from trpcore.model import Failure, Scenario
from trpcore.model.limits import MAX_NOTE_LENGTH
from trpcore.model.tickets import Ticket
from trpcore.model.words import listing


def take_tickets(
    scenario: Scenario, failures: Mapping[str, Failure], tickets: Sequence[Ticket]
) -> Edit:
    """Close, cancel, correct and add jobs as a ticket table says, each at its own time.

    Args:
        scenario: Any scenario. If its plan is being followed, the clock moves on to the table's
            latest time. If not, the failures of closed and cancelled tickets are removed.
        failures: The open rows, by id.
        tickets: The status and the times of the rows that have an id.
    """
    long = [job.id for job in failures.values() if len(job.note or "") > MAX_NOTE_LENGTH]
    failures = {
        name: job.replace(note=_shortened(job.note or "")) if name in long else job
        for name, job in failures.items()
    }
    ended = {
        ticket.id: ticket
        for ticket in tickets
        if ticket.status != "open" and ticket.id in scenario.failure and ticket.id not in failures
    }
    opened = {
        ticket.id: max(0.0, ticket.opened_hours)
        for ticket in tickets
        if ticket.opened_hours is not None
        and ticket.id in failures
        and ticket.id not in scenario.failure
    }
    take = _during_repairs if scenario.dispatch else _before_repairs
    changed, notes = take(scenario, failures, list(ended.values()), opened)
    moment = scenario.presentation.moment
    if later := [f"{job} from {moment(hour)}" for job, hour in opened.items() if hour]:
        notes += (f"New, and counted from when it was opened: {listing(later, 4)}.",)
    if long:
        notes += (f"A note keeps its first {MAX_NOTE_LENGTH} characters: {listing(long)}.",)
    return Edit(changed, notes)


def _before_repairs(
    scenario: Scenario,
    failures: Mapping[str, Failure],
    ended: Sequence[Ticket],
    opened: Mapping[str, float],
) -> Edit:
    """Apply a ticket table while no plan is followed. An ended ticket's failure is removed.

    `opened` has the hour at which each new ticket was opened.
    """
    timed = dict(failures)
    for name, hour in opened.items():
        job = failures[name]
        if hour and not job.is_power_cut:
            timed[name] = job.replace(
                from_hours=max(hour, job.from_hours),
                accessible_from_hours=max(hour, job.accessible_from_hours),
            )
    scenario, notes = add_tickets(scenario, timed) if timed else Edit(scenario, ())
    if not ended:
        return Edit(scenario, notes)
    gone = {ticket.id for ticket in ended}
    scenario = set_failures(scenario, (f for f in scenario.failures if f.id not in gone)).scenario
    sentences = []
    for ticket in ended:
        closed = ticket.closed_hours
        when = "" if closed is None else f" at {scenario.presentation.moment(closed)}"
        sentences.append(f"{ticket.id} was {ticket.status}{when}, and is no longer a job.")
    return Edit(scenario, (*_few(sentences), *notes))


def _during_repairs(
    scenario: Scenario,
    failures: Mapping[str, Failure],
    ended: Sequence[Ticket],
    opened: Mapping[str, float],
) -> Edit:
    """Apply a ticket table while a plan is followed. An ended ticket becomes a report.

    `opened` has the hour at which each new ticket was opened.
    """
    clock = dispatch_of(scenario).hour
    closings = [ticket.closed_hours for ticket in ended if ticket.closed_hours is not None]
    now = max([clock, *closings, *opened.values()])
    sentences: list[str] = []
    for ticket in sorted(ended, key=lambda t: now if t.closed_hours is None else t.closed_hours):
        scenario, words = _ended(set_hour(scenario, now).scenario, ticket)
        sentences += words
    scenario = set_hour(scenario, now).scenario
    notes = _few(sentences)
    if now > clock:
        notes.append(f"The clock moves on to {scenario.presentation.moment(now)}.")
    if failures:
        cancelled = {job.id for job in scenario.failures if job.is_cancelled}
        rows = {}
        for name, job in failures.items():
            if name in cancelled:
                rows[name] = scenario.failure[name]
            else:
                after = [each for each in job.after if each not in cancelled]
                rows[name] = job.replace(after=after)
        scenario, added = add_tickets(scenario, rows)
        notes += added
        done = DispatchState.of(scenario).done
        if over := [name for name in failures if name in done or name in cancelled]:
            notes.append(f"Open in the table, but done or cancelled on the board: {listing(over)}.")
    dispatch = dispatch_of(scenario)
    struck = [each.replace(hour=opened.get(each.id, each.hour)) for each in dispatch.struck]
    return Edit(scenario.replace(dispatch=dispatch.replace(struck=struck)), tuple(notes))


def _ended(scenario: Scenario, ticket: Ticket) -> Edit:
    """Apply a closed or cancelled ticket: report its job as done, or cancel it.

    For a power cut, this reports that mains is back. A job that was already reported done stays as
    it is. The clock may be left at the ticket's time.
    """
    state, job = DispatchState.of(scenario), ticket.id
    failure, note = scenario.failure[job], _shortened(ticket.note or "")
    hour = ticket.closed_hours
    if hour is not None:
        hour = max(hour, state.struck_hours.get(job, 0.0))
    if failure.is_cancelled or (failure.is_power_cut and state.has_lapsed(failure)):
        return Edit(scenario, ())
    if failure.is_power_cut:
        return mains_back(scenario, job, hour)
    if job in state.done and state.is_reported(job):
        end, moment = state.finish_hours[job], scenario.presentation.moment
        if ticket.status == "closed" and (hour is None or moment(hour) == moment(end)):
            return Edit(scenario, ())
        return Edit(scenario, (f"{job} stays as it was reported: done at {moment(end)}.",))
    if ticket.status == "closed":
        if hour is None:
            hour = state.finish_hours.get(job, state.hour)
        return crew_reports.done(scenario, None, job, hour, note)
    if hour is not None:  # Its crew was free from then on, unless something was decided since.
        scenario = set_hour(scenario, max(hour, state.dispatch.earliest_hour)).scenario
    return cancel_job(scenario, job, hour, note)


def _few(sentences: Sequence[str], most: int = 12) -> list[str]:
    """Return the first `most` sentences, and if there are more, a last one that counts them."""
    if len(sentences) <= most:
        return list(sentences)
    return [*sentences[:most], f"{len(sentences) - most:,} more such changes follow."]


def _shortened(note: str) -> str:
    """Return the note, cut to `MAX_NOTE_LENGTH` with an ellipsis if it is longer."""
    return note if len(note) <= MAX_NOTE_LENGTH else f"{note[: MAX_NOTE_LENGTH - 1]}…"

"""Taking in a report from a crew's phone: whether it may be made, and at which hour it counts."""

import math
import threading
import time
from datetime import UTC, datetime
from typing import Literal

from pydantic import BaseModel, Field, ValidationError

from trpcore.analysis.forecast import Forecast
from trpcore.damage.state import state_of
from trpcore.edit import crew_reports
from trpcore.edit.base import Edit
from trpcore.edit.progress import live_hour
from trpcore.model import InputError, Scenario, TrpError
from trpcore.store.sharing import NotAllowedError, SharedScenario
from trpcore.ui.routes.crew.stamps import Stamp, read_stamp

MAX_REPORTS_A_MINUTE = 30
"""How many reports one link may send in a minute, repeated ones included."""
MAX_REPORT_BYTES = 16_000
_MAX_HOURS_NEEDED = 240
_STAMP_HOLDS_SECONDS = 3 * 24 * 3600  # How long a reassigned job can still be reported done.


class TooManyError(TrpError):
    """A link has sent more reports in a minute than it may."""


class PhoneReport(BaseModel):
    """What a phone sends.

    Attributes:
        id: Random, and the same each time that the report is sent.
        hours: The time that is still needed, for "more_time".
        stamp: What came with the orders that the phone was showing.
        seconds: How long after that stamp the report was made.
    """

    id: str = Field(pattern=r"^[\w-]{1,64}$")
    job: str
    kind: Literal["arrived", "done", "more_time", "blocked"]
    note: str = ""
    hours: float | None = Field(None, gt=0, le=_MAX_HOURS_NEEDED)
    stamp: str
    seconds: float = Field(0, ge=0, allow_inf_nan=False)


def take_report(shared: SharedScenario, body: bytes) -> None:
    """Save a report, unless it has been saved before.

    Raises:
        TooManyError: If the link has to wait.
        NotAllowedError: If the job is not the crew's.
        InputError: If the report is malformed, or cannot count.
    """
    _count(shared.link.digest)
    try:
        report = PhoneReport.model_validate_json(body)
    except ValidationError as error:
        first = error.errors()[0]
        place = f'"{first["loc"][0]}"' if first["loc"] else "text"
        raise InputError(f"the report's {place} cannot be read. {first['msg']}.") from None
    crew = str(shared.link.crew)
    stamp = read_stamp(shared.link, report.stamp)
    made = min(stamp.at + report.seconds, time.time())

    def apply(scenario: Scenario) -> Edit:
        _check_may_report(scenario, crew, report, stamp)
        hour = _hour_at(made, scenario, shared, stamp)
        return crew_reports.quoting(report.note, _with_report(scenario, crew, report, hour))

    shared.report(apply, report.id)


def _check_may_report(scenario: Scenario, crew: str, report: PhoneReport, stamp: Stamp) -> None:
    """Refuse a report on a job that is not the crew's.

    A crew may have finished a job that was taken from it while it was out of contact. That counts,
    so that nobody else drives there, unless another crew has reported on the job.
    """
    job, state = report.job, state_of(scenario)
    if scenario.dispatch is None:
        raise InputError("the desk is not following a plan just now. Call the desk.")
    if state.crew_of.get(job) == crew:
        return
    if job in Forecast.current(scenario).plan.routes.get(crew, ()):
        return
    if job not in stamp.jobs:
        raise NotAllowedError("that job is not in your orders.")
    latest = state.reports.get(job)
    is_unclaimed = job in scenario.failure and (latest is None or latest.crew in (None, crew))
    is_recent = time.time() - stamp.at < _STAMP_HOLDS_SECONDS
    if not (report.kind == "done" and is_unclaimed and is_recent):
        raise NotAllowedError("that job has been taken off your list. Call the desk.")


def _hour_at(made: float, scenario: Scenario, shared: SharedScenario, stamp: Stamp) -> float:
    """Return the scenario's hour at the Unix time `made`, rounded down to a minute if it is live.

    In a drill, it is what the dispatcher's clock showed then, or the stamp's hour if that is no
    longer known. It is then never later than that clock is now.
    """
    live = live_hour(scenario, datetime.fromtimestamp(made, UTC))
    if live is not None:
        return math.floor(60 * live) / 60
    now = state_of(scenario).hour
    if stamp.hour == now:
        return now
    then = shared.hour_at(made)
    return min(now, stamp.hour if then is None else then)


def _with_report(scenario: Scenario, crew: str, report: PhoneReport, hour: float) -> Edit:
    """Return the edit that records a crew's report as made at `hour`."""
    job, note = report.job, report.note
    match report.kind:
        case "arrived":
            return crew_reports.arrived(scenario, crew, job, hour, note)
        case "done":
            return crew_reports.done(scenario, crew, job, hour, note)
        case "more_time":
            return crew_reports.needs_more_time(scenario, crew, job, hour, report.hours or 0, note)
        case "blocked":
            return crew_reports.blocked(scenario, crew, job, hour, note)


_LAST_MINUTE: list[tuple[float, str]] = []
"""When each of the last minute's reports came, and through which link."""
_LAST_MINUTE_LOCK = threading.Lock()


def _count(link: str) -> None:
    """Count a report against its link's limit, or raise `TooManyError` if that is reached."""
    now = time.monotonic()
    with _LAST_MINUTE_LOCK:
        _LAST_MINUTE[:] = [(at, sender) for at, sender in _LAST_MINUTE if now - at < 60]
        if sum(sender == link for _, sender in _LAST_MINUTE) >= MAX_REPORTS_A_MINUTE:
            raise TooManyError(f"a link may send {MAX_REPORTS_A_MINUTE} reports a minute.")
        _LAST_MINUTE.append((now, link))

"""A daily shift as times of day, such as 07:00–19:00, to and from the model's hours.

Shifts repeat every 24 hours that pass, so after a change of summer time they are an hour off on
the clock.
"""

import re
from datetime import datetime, time, timedelta

from trpcore.model.crews import Crew, Shift
from trpcore.model.errors import InputError
from trpcore.model.presentation import Presentation
from trpcore.model.scenario import Scenario
from trpcore.model.times import SET_START, NoStartError, read_time_of_day

_DAY = timedelta(days=1)
_HOUR = timedelta(hours=1)
_LONGEST_PLAN_DAYS = 366


def split_shift(text: str) -> tuple[str, str]:
    """Return the start and end of "07:00-19:00" or "7am to 7pm" as text, or raise `InputError`."""
    ends = re.split(r"[-–—]|\bto\b", text)
    if len(ends) != 2:
        raise InputError(f'"{text[:40]}" is not a shift. Give one such as 07:00-19:00.')
    return ends[0].strip(), ends[1].strip()


def read_shift(begins: str | time, ends: str | time, presentation: Presentation) -> Shift:
    """Return the daily shift between two times of day. It may run through midnight.

    Raises:
        NoStartError: If no start is set.
        InputError: If either is no time of day.
    """
    first, last = read_time_of_day(begins), read_time_of_day(ends)
    if presentation.start is None:
        raise NoStartError(
            f'the shift from "{begins}" to "{ends}" is on the clock, and the scenario has no start '
            f"time. {SET_START}, or give hours of work and of rest."
        )
    work = (last - first) % _DAY or _DAY
    next_begins = datetime.combine(presentation.start, time()) + first % _DAY
    if next_begins < presentation.start:
        next_begins += _DAY
    return Shift(
        work_hours=work / _HOUR,
        rest_hours=(_DAY - work) / _HOUR,
        start_hours=presentation.hours_at(next_begins),
    )


def shift_times(crew: Crew, presentation: Presentation) -> tuple[str, str] | None:
    """Return when a crew's shift begins and ends, as in ("22:00", "06:00").

    It is None without a start, and for a shift that does not repeat daily.
    """
    shift, begins = crew.shift, presentation.clock(crew.shift_start_hours)
    if shift is None or begins is None or abs(shift.work_hours + shift.rest_hours - 24) > 1e-9:
        return None
    ends = begins + timedelta(minutes=round(60 * shift.work_hours))
    return f"{begins:%H:%M}", f"{ends:%H:%M}"


def summer_time_remark(scenario: Scenario, until_hours: float) -> str | None:
    """Return a warning that a change of the clocks before `until_hours` moves the crews' shifts.

    Returns None if the clocks do not change, no start is set, or no crew has a daily shift.
    """
    presentation = scenario.presentation
    start = presentation.clock(0)
    if start is None or not any(shift_times(crew, presentation) for crew in scenario.crews):
        return None
    for hour in range(1, int(min(until_hours, 24 * _LONGEST_PLAN_DAYS)) + 1):
        moment = presentation.clock(hour)
        if moment is None or moment.utcoffset() == start.utcoffset():
            continue
        moved = (moment.utcoffset() or timedelta()) - (start.utcoffset() or timedelta())
        way, shifts = ("forward", "later") if moved > timedelta() else ("back", "earlier")
        by = "an hour" if abs(moved) == _HOUR else f"{abs(moved).seconds // 60} minutes"
        return (
            f"The clocks go {way} on {moment:%a} {moment.day} {moment:%b}. Shifts repeat every 24 "
            f"hours, so from then on they begin and end {by} {shifts} on the clock."
        )
    return None

"""The arithmetic of shifts: when a crew rests, and how its rests delay its work."""

import math
from collections.abc import Iterator

from trpcore.model import Crew, Shift

SHIFT_SLACK_HOURS = 1e-9
"""An overrun of a shift by at most this is a rounding error, and does not wait for a rest."""


def after_work(crew: Crew, clock: float, hours: float, overtime: float = 0.0) -> float:
    """Return when `hours` of travel or repair that may begin at `clock` end, rests included.

    Work that is going on as a shift ends is finished if that takes at most `overtime` hours.
    """
    if crew.shift is None or hours == 0:
        return clock + hours
    work, period = crew.shift.work_hours, _period(crew.shift)
    shift_start = _shift_start(crew, crew.shift, clock)
    left = max(0.0, shift_start + work - clock)
    if left > 0 and hours <= left + overtime + SHIFT_SLACK_HOURS:
        return clock + hours
    hours -= left
    whole_shifts = max(0, math.ceil((hours - overtime - SHIFT_SLACK_HOURS) / work) - 1)
    return shift_start + (whole_shifts + 1) * period + hours - whole_shifts * work


def working_hours(crew: Crew, start: float, end: float) -> float:
    """Return the hours from `start` to `end` in which the crew does not rest."""
    if crew.shift is None or end <= start:
        return max(0.0, end - start)
    work, period = crew.shift.work_hours, _period(crew.shift)
    first = _shift_start(crew, crew.shift, start)
    last = _shift_start(crew, crew.shift, end)
    whole_shifts = round((last - first) / period)
    return max(0.0, whole_shifts * work + min(work, end - last) - min(work, start - first))


def rests(crew: Crew, start: float, end: float, limit: int = 500) -> Iterator[tuple[float, float]]:
    """Yield the start and end of each of the crew's rests between two hours.

    Nothing is yielded if the hours span more than `limit` shifts, which are too many to show.
    """
    if crew.shift is None or not crew.shift.rest_hours:
        return
    first = _shift_start(crew, crew.shift, start)
    period = _period(crew.shift)
    shifts = math.ceil((end - first) / period)
    if shifts > limit:
        return
    for number in range(shifts):
        shift_start = first + number * period
        rest_start = max(start, shift_start + crew.shift.work_hours)
        rest_end = min(end, shift_start + period)
        if rest_end - rest_start > 10 * SHIFT_SLACK_HOURS:
            yield rest_start, rest_end


def after_rest(crew: Crew, clock: float) -> float:
    """Return the end of the rest in which `clock` lies, or `clock` if the crew is not resting."""
    if crew.shift is None:
        return clock
    shift_start = _shift_start(crew, crew.shift, clock)
    if clock < shift_start + crew.shift.work_hours:
        return clock
    return shift_start + _period(crew.shift)


def rests_until_repaired(crew: Crew, start: float, finish: float) -> list[tuple[float, float]]:
    """Return the crew's rests from `start` until a repair ends at `finish`.

    The last rest is left out if the repair ends in it, as overtime. A rest that is over by then
    was taken, however short the job.
    """
    found = list(rests(crew, start, finish))
    if found:
        rest_start, rest_end = found[-1]
        latest = min(rest_end, rest_start + crew.overtime_hours)
        if finish <= latest + 10 * SHIFT_SLACK_HOURS:
            found.pop()
    return found


def _period(shift: Shift) -> float:
    """Return the hours from the start of one shift to the start of the next."""
    return shift.work_hours + shift.rest_hours


def _shift_start(crew: Crew, shift: Shift, clock: float) -> float:
    """Return when the latest shift began, at or before `clock`."""
    return clock - (clock - crew.shift_start_hours) % _period(shift)

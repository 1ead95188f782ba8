"""Rounding forecast times as people do: the further off, the rougher."""

import math
from dataclasses import dataclass
from datetime import date, datetime, time

from trpcore.model.presentation import Presentation

_QUARTER_HOUR = 0.25
_DAYS_FROM_HOURS = 48
_STEPS = ((6, _QUARTER_HOUR), (_DAYS_FROM_HOURS, 1.0), (100, 5.0), (math.inf, 10.0))
"""A time that is less than so many hours off is rounded to so many hours."""

_NOTICEABLE_SHARE = 0.01


@dataclass(frozen=True)
class RoughTime:
    """A rounded time, in the forms in which it is shown.

    Attributes:
        words: The time in words, such as "Wed 15 Feb 14:00", "Fri 17 Feb" or "hour 14".
        value: The time for a spreadsheet: a local time, a day or hours. It is None for never.
        hours: The time in hours from the start. A day stands for its end.
    """

    words: str
    value: datetime | date | float | None
    hours: float

    def __str__(self) -> str:
        return self.words


def rough_time(
    presentation: Presentation, hours: float, now_hours: float = 0.0, *, up: bool = False
) -> RoughTime:
    """Round a time to the quarter of an hour, to the hour, or from two days off to the day.

    What is past is known, and stays as it is. With `up`, the result is never earlier.
    """
    if math.isinf(hours):
        return RoughTime("not in this plan", None, hours)
    ahead = hours - now_hours
    clock = presentation.clock(hours)
    if ahead <= 0:
        return _exactly(presentation, hours)
    if clock and ahead >= _DAYS_FROM_HOURS:
        day = clock.date()
        end = presentation.hours_at(datetime.combine(day, time.max))
        return RoughTime(f"{day:%a} {day.day} {day:%b}", day, end)
    step = next(step for limit, step in _STEPS if ahead < limit)
    start = presentation.start
    past_the_hour = start.minute / 60 if start else 0.0
    steps = round((hours + past_the_hour) / step, 6)
    nearest = round(steps) * step - past_the_hour
    next_up = math.ceil(steps) * step - past_the_hour
    return _exactly(presentation, next_up if up or nearest <= now_hours else nearest)


def is_noticeable(hours: float, other_hours: float, now_hours: float = 0.0) -> bool:
    """Return whether two times, or two waits, differ by enough to mention.

    They must differ by a quarter of an hour, and by a hundredth of the time until the earlier one.
    """
    if hours == other_hours:
        return False
    ahead = min(hours, other_hours) - now_hours
    return abs(hours - other_hours) >= max(_QUARTER_HOUR, _NOTICEABLE_SHARE * ahead)


def _exactly(presentation: Presentation, hours: float) -> RoughTime:
    """Return a time as a `RoughTime` without rounding it, as for what is past."""
    clock = presentation.clock(hours)
    value = clock.replace(tzinfo=None) if clock else round(hours, 2)
    return RoughTime(presentation.moment(hours), value, hours)

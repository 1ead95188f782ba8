"""How hours are shown as clock times, and damage as money. No plan depends on it."""

import math
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo, available_timezones

from pydantic import NaiveDatetime, field_validator

from trpcore.model.base import FrozenModel, Id, NonNegative, Positive, since_format_3
from trpcore.model.briefing import BriefingSettings
from trpcore.model.errors import InputError
from trpcore.model.prices import UnitPrices
from trpcore.model.words import amount, hours_and_minutes, suggestion


class Presentation(FrozenModel):
    """The clock, the prices and the briefing's settings. No plan depends on them."""

    start: NaiveDatetime | None = None
    """The local date and time of hour 0. Without it, times are shown as hours."""
    time_zone: Id = "UTC"
    """The IANA name of the time zone, such as "Asia/Tokyo"."""
    cost_per_vn_hour: NonNegative | None = None
    """What an hour costs, in `currency`, for which a VN of priority 1 is cut off."""
    cost_per_subscriber_hour: NonNegative | None = since_format_3(None)
    """What an hour costs, in `currency`, for which one subscriber is cut off."""
    currency: str = "€"
    """The symbol or code that is shown after sums of money."""
    years_between_disasters: Positive | None = since_format_3(None)
    """The mean years between such disasters, from which an option's payback time follows."""
    prices: UnitPrices = since_format_3(UnitPrices())
    """The unit prices from which an option's cost is estimated."""
    briefing: BriefingSettings = since_format_3(BriefingSettings())
    """The briefing's heading, logo and sections."""

    @field_validator("time_zone")
    @classmethod
    def _check_time_zone_exists(cls, name: str) -> str:
        if name != "UTC" and name not in (known := available_timezones()):
            fix = suggestion(name, known) or ' Use a name such as "Asia/Tokyo".'
            raise ValueError(f'no time zone is called "{name}".{fix}')
        return name

    def clock(self, hours: float) -> datetime | None:
        """Return the local time, to the minute, when `hours` have passed; None without a start."""
        if self.start is None or not math.isfinite(hours):
            return None
        zone = ZoneInfo(self.time_zone)
        try:  # By way of UTC, so that a change to or from summer time is not counted as work.
            start = self.start.replace(tzinfo=zone).astimezone(UTC)
            return (start + timedelta(minutes=round(60 * hours))).astimezone(zone)
        except OverflowError:
            return None

    def hours_at(self, moment: datetime) -> float:
        """Return the hours that pass from the start to a moment, which may be before the start.

        A moment without a time zone is what the clocks of `time_zone` show.

        Raises:
            InputError: If no start is set.
        """
        if self.start is None:
            raise InputError("a date needs the scenario's start time. Set that, or give hours.")
        zone = ZoneInfo(self.time_zone)
        local = moment if moment.tzinfo else moment.replace(tzinfo=zone)
        return (local.timestamp() - self.start.replace(tzinfo=zone).timestamp()) / 3600

    def when(self, hours: float) -> str:
        """Return a time as in "Tue 3 Mar 22:06", or without a start as in "14.1 h"."""
        return self.clock_time(hours) or f"{amount(hours)} h"

    def moment(self, hours: float, decimals: int = 2) -> str:
        """Return a time as in "Tue 3 Mar 22:06", or as in "hour 14.1" if no start is set."""
        return self.clock_time(hours) or f"hour {round(hours, decimals):.10g}"

    def not_before(self, hours: float) -> str:
        """Return a time as `moment` does, but rounded up, for a person to type in."""
        steps = 60 if self.start else 100
        return self.moment(math.ceil(round(hours * steps, 9)) / steps)

    def rough_moment(self, hours: float) -> str:
        """Return a time as `moment` does, but with fewer decimals, as in "hour 14.0"."""
        return self.clock_time(hours) or f"hour {amount(hours)}"

    def by_when(self, hours: float, now_hours: float) -> str:
        """Return a deadline as in "by Tue 3 Mar 22:06".

        Without a start it is "after 14.1 h" at hour 0, and "by hour 14.1" once time has passed.
        """
        if time := self.clock_time(hours):
            return f"by {time}"
        return f"by hour {amount(hours)}" if now_hours else f"after {amount(hours)} h"

    def clock_time(self, hours: float) -> str | None:
        """Return a time as in "Tue 3 Mar 22:06", or None without a start.

        In the hour that comes twice as summer time ends, the zone's short name is added.
        """
        time = self.clock(hours)
        if time is None:
            return None
        words = f"{time:%a} {time.day} {time:%b %H:%M}"
        comes_twice = time.replace(fold=0).utcoffset() != time.replace(fold=1).utcoffset()
        return f"{words} {time:%Z}" if comes_twice else words

    def crew_time(self, hours: float) -> str:
        """Return the clock time, or without a start the time since hour 0: "30 h 15 min"."""
        return self.clock_time(hours) or hours_and_minutes(hours)

    def in_currency(self, value: float) -> str:
        """Return a sum of money as in "12,000 €"."""
        return f"{value:,.0f} {self.currency}".strip()

    def money(self, vn_hours: float) -> str | None:
        """Return the cost of so many priority-weighted VN-hours, or None if no cost is set."""
        if self.cost_per_vn_hour is None:
            return None
        return self.in_currency(vn_hours * self.cost_per_vn_hour)

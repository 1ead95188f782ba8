"""Times and durations as people type them and as sheets hold them, read into hours.

Hours are hours that have passed since the start, so a date is converted exactly, also across a
change of summer time.
"""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

from dateutil import parser
from pydantic import TypeAdapter, ValidationError

from trpcore.model.errors import InputError
from trpcore.model.presentation import Presentation

SET_START = "Set the start beside the scenario's name"
"""How a user of the dashboard sets the start. A command names its own way."""

NumberReader = Callable[[str], float | None]

HOURS_PER_UNIT = {
    "hours": 1.0,
    "minutes": 1 / 60,
    "seconds": 1 / 3600,
    "days": 24.0,
    "weeks": 168.0,
}
_UNIT_WORDS = {
    "hours": "h hr hrs hs hour hours hora horas heure heures std stunde stunden ora ore u uur uren "
    "godz tim timmar timer ч час часа часов 時間 小时",
    "minutes": "m mn min mins minute minutes minuto minutos minuten minuti minut minuter "
    "мин 分 分钟",
    "seconds": "s sec secs seg sek second seconds seconde secondes segundos sekunden secondi 秒",
    "days": "d day days dia dias día días j jour jours tag tage giorno giorni gg dag dagen dni",
    "weeks": "w wk wks week weeks semana semanas semaine semaines woche wochen",
}
_UNIT_OF = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
_DAYS_FROM_NOW = {"yesterday": -1, "today": 0, "tomorrow": 1}
_AMOUNT = re.compile(
    r"\s*([+-]?[\d.,][\d.,\s'’]*)([^\W\d_]+)\.?(?:,? (?:and|y|e|et|und|en)(?= )|,(?= ))?"
)
_DAYS_AND_CLOCK = re.compile(r"(\d{1,4})(?: ?d(?:ays?)?,? | |[.:](?=\d\d:\d\d:))(\d\d?:[\d:]+)")
_HOURS_THEN_MINUTES = re.compile(r"(?<![\d.,])(\d+) ?h ?([0-5]\d)$", re.IGNORECASE)
_ON_A_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?")
_ONLY_DIGITS = re.compile(r"0\d[0-5]\d|(19|20)\d\d[01]\d[0-3]\d")
_DAY_OR_MONTH_FIRST = re.compile(r"(?<![\d./:+-])(\d\d?)[./-](\d\d?)(?![\d:])")
_TWO_NUMBERS = re.compile(r"([1-9]\d?) ?- ?([1-9]\d?)")
_TWO_TIMES = re.compile(r"(?<![T\d:])\d\d?:\d\d(-| - )\d\d?:\d\d$")
_LONGEST = 80  # The most characters in a text that is read as a time.
FIRST_YEAR, LAST_YEAR = 1900, 2999


class NoStartError(InputError):
    """A date or a time of day was given, and the scenario has no start to count it from."""


class _Parts(NamedTuple):
    """The parts of a date and time that a text states. Those that it leaves out are None."""

    year: int | None
    month: int | None
    day: int | None
    weekday: int | None
    days_from_now: int | None
    since_midnight: timedelta
    zone: tzinfo | None


def _typed_number(text: str) -> float | None:
    """Return the value of "1,200.5", "2.5" or "2,5", or None if the text is no number.

    It is stricter than the reader of files, which takes "14 0700" for one number.
    """
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        return float(text.replace(",", ""))
    if re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d\d?)?", text):
        return float(text.replace(",", "."))
    return None


def time_unit(word: str) -> str | None:
    """Return the key of `HOURS_PER_UNIT` for a unit's name, such as "min" or "Stunden"."""
    return _UNIT_OF.get(word.casefold())


def read_duration(text: str, number: NumberReader = _typed_number) -> float | None:
    """Return the hours of "4.5", "4:30", "4h 30m", "2 days" or "PT4H", or None for any other text.

    Args:
        text: What was typed.
        number: Reads a number, for a file that has its own decimal mark.
    """
    text = text.strip().casefold()
    if len(text) > _LONGEST:
        return None
    if re.match(r"pt?\d", text):
        return _iso_hours(text.upper())
    if both := _DAYS_AND_CLOCK.fullmatch(text):
        rest = read_duration(both[2])
        return None if rest is None else 24 * int(both[1]) + rest
    text = _HOURS_THEN_MINUTES.sub(r"\1h \2m", text)
    if clock := _ON_A_CLOCK.fullmatch(re.sub(r" ?(h|hrs?|hours?)$", "", text)):
        return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    if (plain := number(text)) is not None:
        return plain
    if not text or _AMOUNT.sub("", text):
        return None
    hours = 0.0
    for digits, word in _AMOUNT.findall(text):
        amount, unit = number(digits.strip()), time_unit(word)
        if amount is None or unit is None:
            return None
        hours += amount * HOURS_PER_UNIT[unit]
    return hours


def _iso_hours(text: str) -> float | None:
    """Return the hours of an ISO 8601 duration such as "PT4H", or None if it is not one."""
    try:
        return TypeAdapter(timedelta).validate_python(text) / timedelta(hours=1)
    except ValidationError:
        return None


def elapsed_hours(text: str, number: NumberReader = _typed_number) -> float | None:
    """Return the hours from the start in a text such as "36", "hour 14" or "26:30".

    Returns None for a text that is no duration. That includes times of day, such as "18:00",
    "18h00" and "0700", and dates, such as "20230218".
    """
    text = re.sub(r"(?i)^hour |(?<=[\dh]) \([^()]*\)$", "", text.strip())
    if _DAYS_AND_CLOCK.fullmatch(text) and "d" not in text:  # "14 07:00" may be on the 14th.
        return None
    clock = _ON_A_CLOCK.match(re.sub(r"(?i)^(\d\d?)h(?=\d\d$)", r"\1:", text))
    if _ONLY_DIGITS.fullmatch(text) or (clock and (int(clock[1]), int(clock[2])) <= (24, 0)):
        return None
    return read_duration(text, number)


def read_time(
    value: str | float | date | time,
    presentation: Presentation,
    *,
    now_hours: float = 0,
    past: bool = False,
    day_first: bool | None = None,
    set_start: str = SET_START,
) -> float:
    """Return the hours from the start to a time, which are negative if it is before the start.

    Args:
        value: Hours ("36", "30 h 15 min"), a date ("2023-02-18", which means its midnight), a date
            and time ("18 Feb 07:00"), a weekday ("Sat 07:00", "tomorrow 7am") or a time of day.
        presentation: Gives the start and the time zone.
        now_hours: A weekday or a time of day is the next one from this hour on, and a date without
            a year is the nearest.
        past: Whether a weekday or a time of day is the last one up to `now_hours` instead.
        day_first: Whether "03/04/2023" is in April. Without it, such a date is refused.
        set_start: The words that tell the user how to set a start.

    Raises:
        NoStartError: If the value is on the clock, and no start is set.
        InputError: If it is no time, or could be two.
    """
    if isinstance(value, int | float):
        return float(value)
    text = str(value).strip()
    if (hours := elapsed_hours(text)) is not None:
        return hours
    now = presentation.clock(now_hours)
    zone = ZoneInfo(presentation.time_zone)
    if now is None:
        kind = "a date" if _parts(text, zone, day_first=True).day else "a time of day"
        raise NoStartError(
            f'"{text}" is {kind}, and the scenario has no start time. '
            f"{set_start}, or give hours from the start."
        )
    parts = _parts(text, zone, day_first)
    local = _moment(text, parts, now.astimezone(parts.zone or zone).replace(tzinfo=None), past)
    _check_is_no_range(text, local.replace(tzinfo=parts.zone), zone)
    if parts.zone is None:
        _check_occurs_once(local, zone)
    return presentation.hours_at(local.replace(tzinfo=parts.zone))


def write_time(hours: float, presentation: Presentation) -> str | None:
    """Return a time as in "2023-02-18 07:00", to the minute, or None without a start.

    A time that the clocks show twice gets its offset from UTC, so that it reads back the same.
    """
    moment = presentation.clock(hours)
    if moment is None:
        return None
    if moment.utcoffset() == moment.replace(fold=1 - moment.fold).utcoffset():
        moment = moment.replace(tzinfo=None)
    return moment.isoformat(" ", "minutes")


def read_start(text: str, time_zone: str) -> datetime:
    """Parse a text such as "2023-02-14 06:00" into a naive local time of `time_zone`.

    A text with an offset from UTC is converted. Raises an `InputError` if the date is incomplete,
    or if the clocks skip or repeat that time.
    """
    zone = ZoneInfo(time_zone)
    parts = _parts(text.strip(), zone, day_first=None)
    if parts.year is None or parts.month is None or parts.day is None:
        raise InputError(f'"{text}" is not a whole date. Give one such as "2023-02-14 06:00".')
    local = datetime(parts.year, parts.month, parts.day) + parts.since_midnight
    if parts.zone is not None:
        local = local.replace(tzinfo=parts.zone).astimezone(zone).replace(tzinfo=None)
    _check_occurs_once(local, zone, "Start before or after that hour.")
    return local


def read_time_of_day(value: str | time) -> timedelta:
    """Return the time since midnight of "07:00", "7pm", "0700" or "7", or raise `InputError`."""
    text = str(value).strip()
    digits = re.fullmatch(r"([01]?\d|2[0-4])[.,]?([0-5]\d)?(?: ?h)?", text)
    problem = InputError(f'"{text[:40]}" is not a time of day. Give one such as 07:00.')
    try:
        parts = _parts(
            f"{digits[1]}:{digits[2] or '00'}" if digits else text, ZoneInfo("UTC"), True
        )
    except InputError:
        raise problem from None
    if parts.day or parts.weekday is not None or parts.zone:
        raise problem
    return parts.since_midnight


def is_on_the_clock(text: str) -> bool:
    """Return whether a text is a date or a time of day, in whichever time zone."""
    try:
        _parts(re.sub(r"(?<=\d) (?![AP]M)[A-Z]{3,5}$", "", text), ZoneInfo("UTC"), day_first=True)
    except InputError:
        return False
    return True


def day_comes_first(text: str) -> bool | None:
    """Return whether the day comes first in a date such as "18/02/2023", or None if unclear."""
    numbers = _DAY_OR_MONTH_FIRST.search(text)
    if numbers is None or (int(numbers[1]) > 12) == (int(numbers[2]) > 12):
        return None
    return int(numbers[1]) > 12


def has_two_readings(text: str) -> bool:
    """Return whether either number of a date such as "03/04/2023" may be its day."""
    numbers = _DAY_OR_MONTH_FIRST.search(text)
    if numbers is None:
        return False
    first, second = int(numbers[1]), int(numbers[2])
    return first != second and min(first, second) >= 1 and max(first, second) <= 12


def _parts(text: str, zone: ZoneInfo, day_first: bool | None) -> _Parts:
    """Return the parts of a date and time that a text states, or raise `InputError`.

    The text is parsed with two different defaults. A part that differs between the two results came
    from the default, so the text does not state it.
    """
    words = re.findall(r"[a-z]+", text.casefold())
    weekdays = [day for day in map(parser.parserinfo().weekday, words) if day is not None]
    days_from_now = [_DAYS_FROM_NOW[word] for word in words if word in _DAYS_FROM_NOW]
    plain, ends_the_day = _for_dateutil(text)
    day_leads = bool(day_comes_first(plain) or (day_first and has_two_readings(plain)))
    unreadable = InputError(
        f'"{text[:40]}" is not a time. Give a date and time such as 2023-02-18 07:00, or hours '
        "from the start."
    )
    if len(text) > _LONGEST or not (weekdays or days_from_now or re.search(r"\d", text)):
        raise unreadable
    try:
        one, other = (
            parser.parse(plain, default=default, dayfirst=day_leads, tzinfos=_zone_named(zone))
            for default in (datetime(2000, 1, 1), datetime(2004, 3, 2))
        )
        one.utcoffset()
    except (ValueError, ArithmeticError):
        raise unreadable from None
    year, month, day = (
        getattr(one, name) if getattr(one, name) == getattr(other, name) else None
        for name in ("year", "month", "day")
    )
    if (month is None) != (day is None) or (year and not day):
        raise unreadable
    if year and not FIRST_YEAR <= year <= LAST_YEAR:
        raise InputError(
            f'"{text}" is not a time from the years {FIRST_YEAR} to {LAST_YEAR}. Correct its year.'
        )
    if day and day_first is None and has_two_readings(plain):
        swapped = one.replace(month=one.day, day=one.month)
        raise InputError(
            f'"{text}" may be {swapped.day} {swapped:%B} or {one.day} {one:%B}. '
            "Write the month's name, or the year first."
        )
    since_midnight = timedelta(ends_the_day, 3600 * one.hour + 60 * one.minute + one.second)
    weekday, offset = next(iter(weekdays), None), next(iter(days_from_now), None)
    return _Parts(year, month, day, weekday, offset, since_midnight, one.tzinfo)


def _for_dateutil(text: str) -> tuple[str, bool]:
    """Return the text without what dateutil refuses or misreads, and whether it said 24:00."""

    def unless_a_day(word: re.Match[str]) -> str:
        is_day = parser.parserinfo().weekday(word[0]) is not None
        return "" if is_day or word[0].casefold() in _DAYS_FROM_NOW else word[0]

    text = re.sub(r"[A-Za-z]+", unless_a_day, text).strip(" ,")
    text = re.sub(r"(?:UTC|GMT) ?(?=[+-]\d)", "", text)  # It takes UTC+3 to be behind UTC.
    text = _HOURS_THEN_MINUTES.sub(r"\1:\2", text)
    text = re.sub(r"(?<=:\d\d) ?(h|hrs?|Uhr|uur)$", "", text)
    text = re.sub(r"(^| )(0\d)([0-5]\d)$", r"\1\2:\3", text)
    text = re.sub(r"(^| )(\d\d?)\.([0-5]\d)$", r"\1\2:\3", text)
    text, midnights = re.subn(r"(?<![\d:+-])24:00(:00)?(?![\d:])", "00:00", text)
    return text or "00:00", bool(midnights)


def _zone_named(zone: ZoneInfo) -> Callable[[str | None, int | None], tzinfo | None]:
    """Return a `tzinfos` function for dateutil, which turns a name or an offset into a time zone.

    It accepts any offset, but only the abbreviations that `zone` uses, such as NZDT. Any other name
    raises `ValueError`.
    """

    def named(name: str | None, seconds: int | None) -> tzinfo | None:
        if seconds is not None:
            return timezone(timedelta(seconds=seconds))
        if name is None:
            return None
        for month in (1, 7):
            moment = datetime(datetime.now(UTC).year, month, 1, tzinfo=zone)
            if moment.tzname() == name:
                return timezone(moment.utcoffset() or timedelta())
        raise ValueError(name)

    return named


def _moment(text: str, parts: _Parts, now: datetime, past: bool) -> datetime:
    """Return the local time that the parts mean, with what they leave out taken from `now`.

    A bare weekday or time of day is the next such moment, or with `past` the latest. Raises an
    `InputError`, which quotes `text`, if the date does not exist or falls on another weekday.
    """
    today = datetime.combine(now, time())
    if parts.month and parts.day:
        day = _day(text, parts, today)
        if parts.weekday not in (None, day.weekday()):
            raise InputError(f'"{text}": {day.day} {day:%B %Y} is a {day:%A}. Correct one of them.')
        return day + parts.since_midnight
    if parts.days_from_now is not None:
        return today + timedelta(parts.days_from_now) + parts.since_midnight
    days = [today + timedelta(offset) for offset in range(-8, 9)]
    moments = [day + parts.since_midnight for day in days if parts.weekday in (None, day.weekday())]
    if past:
        return max(moment for moment in moments if moment <= now)
    return min(moment for moment in moments if moment >= now)


def _day(text: str, parts: _Parts, today: datetime) -> datetime:
    """Return the date's midnight, in the nearest year if it names none."""
    assert parts.month
    assert parts.day
    days = []
    for year in [parts.year] if parts.year else range(today.year - 1, today.year + 2):
        try:
            days.append(datetime(year, parts.month, parts.day))
        except ValueError:
            continue
    if not days:
        raise InputError(f'"{text}" is no day of {today.year}. Give its year.')
    return min(days, key=lambda day: abs(day - today))


def _check_is_no_range(text: str, moment: datetime, zone: ZoneInfo) -> None:
    """Refuse a text that was read as `moment`, but may be meant as a range.

    "4-6" reads as a date, and "07:00-09:00" as a time with an offset from UTC. The latter is taken
    if that offset is the zone's own.
    """
    numbers = _TWO_NUMBERS.fullmatch(text)
    if numbers and int(numbers[1]) < int(numbers[2]):
        raise InputError(
            f'"{text}" may be a range of hours or a date. Give one number, or a date such as '
            "2023-02-18."
        )
    if _TWO_TIMES.search(text) and moment.utcoffset() != moment.astimezone(zone).utcoffset():
        raise InputError(
            f'"{text}" looks like a range of times. Give one time. For an offset from UTC, write '
            'it as in "07:00 UTC-05:00".'
        )


def _check_occurs_once(local: datetime, zone: ZoneInfo, fix: str | None = None) -> None:
    """Refuse a time that the clocks skip or repeat at a change of summer time."""
    first, second = (local.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    said = f"{local:%H:%M} on {local.day} {local:%B %Y}"
    if first.timestamp() > second.timestamp():
        raise InputError(
            f"{said} does not exist in {zone.key}, as the clocks go forward then. "
            "Give a time before or after the change."
        )
    if first.timestamp() < second.timestamp():
        early, late = (each.isoformat(" ", "minutes") for each in (first, second))
        raise InputError(
            f"{said} occurs twice in {zone.key}, as the clocks go back then. "
            + (fix or f'Give "{early}" for the first, or "{late}" for the second.')
        )

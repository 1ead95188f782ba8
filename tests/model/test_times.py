"""Times, durations and shifts as people type them."""

from datetime import date, datetime, time

import pytest

from tests.cases import random_scenario
from trpcore.model import Crew, InputError, Shift
from trpcore.model.presentation import Presentation
from trpcore.model.shift_times import read_shift, shift_times, split_shift, summer_time_remark
from trpcore.model.times import NoStartError, read_duration, read_start, read_time, write_time


def auckland(*start):
    return Presentation(start=datetime(*start), time_zone="Pacific/Auckland")


TUESDAY = auckland(2023, 2, 14, 6)
BEFORE_AUTUMN = auckland(2023, 4, 1, 6)
BEFORE_SPRING = auckland(2023, 9, 23, 6)


@pytest.mark.parametrize(
    ("value", "hours"),
    [
        (36, 36), ("36", 36), ("2,5", 2.5), ("1,200.0 h", 1200), ("30 h 15 min", 30.25),
        ("hour 14", 14), ("2 days", 48), ("26:30:00", 26.5), ("97.0 h (Sat 18 Feb 07:00)", 97),
        ("2023-02-18 07:00", 97), ("2023-02-18T07:00:00", 97), ("2023-02-18", 90),
        ("2023-02-17T18:00Z", 97), ("2023-02-17 21:00 UTC+3", 97), ("2023-02-18 07:00 NZDT", 97),
        ("18/02/2023 07:00", 97), ("2/18/23 7:00 AM", 97), ("18.02.2023 07:00", 97),
        ("18-Feb-23 07:00", 97), ("Sat 18 Feb 07:00", 97), ("Sat 07:00", 97), ("Saturday", 90),
        ("Tue 05:00", 167), ("tomorrow 7am", 25), ("18:00", 12), ("05:00", 23), ("06:00", 0),
        ("0700", 1), ("18:00 h", 12), ("24:00", 18), ("2023-02-14 24:00", 18),
        ("20230218", 90), ("18 Feb 0700", 97), ("Sat 7.30", 97.5), ("18/2", 90),
        ("2023-02-13 06:00", -24), ("2023-03-04", 426), ("31 Dec", -1086),
        (datetime(2023, 2, 18, 7), 97), (date(2023, 2, 18), 90), (time(18), 12),
    ],
)  # fmt: skip
def test_a_time_is_read_as_hours_from_the_start(value, hours):
    assert read_time(value, TUESDAY) == hours


def test_a_time_of_day_is_the_next_one_or_for_what_has_happened_the_last():
    assert read_time("07:00", TUESDAY, now_hours=30) == 49
    assert read_time("07:00", TUESDAY, now_hours=30, past=True) == 25


@pytest.mark.parametrize("text", ["18:00", "0700", "2023-02-18", "Sat 07:00", "03/04/2023"])
def test_the_clock_needs_a_start(text):
    with pytest.raises(NoStartError, match=f'"{text}".*Give --start'):
        read_time(text, Presentation(), set_start="Give --start")


@pytest.mark.parametrize(
    "text", ["", "soon", "Feb", "2023-02-30", "25:61", "nan", "7 pm XYZ", "9" * 99, "1 Feb 1066"]
)
def test_what_is_no_time_is_refused(text):
    with pytest.raises(InputError, match="is not a time"):
        read_time(text, TUESDAY)


@pytest.mark.parametrize("text", ["4-6", "12 - 24", "07:00-09:00", "2023-02-18 22:00-06:00"])
def test_a_range_is_taken_neither_for_a_date_nor_for_an_offset(text):
    with pytest.raises(InputError, match="a range of"):
        read_time(text, TUESDAY, day_first=True)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("2023-02-14 07:00-05:00", 1),
        ("2023-02-14 07:00 UTC-09:00", 5),
        ("2023-02-14T07:00-09:00", 5),
        ("2023-02-14 07:00:00-09:00", 5),
        ("15-2", 18),
    ],
)
def test_what_only_resembles_a_range_is_read(text, hours):
    assert read_time(text, TUESDAY.replace(time_zone="America/New_York")) == hours


def test_a_year_out_of_range_is_named():
    with pytest.raises(InputError, match="from the years 1900 to 2999"):
        read_time("9999-12-31 23:59", TUESDAY)


def test_day_and_month_are_not_guessed():
    with pytest.raises(InputError, match="may be 3 April or 4 March"):
        read_time("03/04/2023", TUESDAY)
    assert read_time("03/04/2023", TUESDAY, day_first=False) == 426
    assert read_time("04/03/2023", TUESDAY, day_first=True) == 426
    assert read_time("2023-03-04", TUESDAY, day_first=True) == 426


def test_a_weekday_must_fit_its_date():
    with pytest.raises(InputError, match="18 February 2023 is a Saturday"):
        read_time("Fri 18 Feb 07:00", TUESDAY)


def test_a_change_of_summer_time_is_counted_exactly():
    assert read_time("2023-04-02 06:00", BEFORE_AUTUMN) == 25
    assert read_time("2023-09-24 06:00", BEFORE_SPRING) == 23
    with pytest.raises(InputError, match=r"occurs twice.*02:30\+13:00.*02:30\+12:00"):
        read_time("2023-04-02 02:30", BEFORE_AUTUMN)
    with pytest.raises(InputError, match="does not exist"):
        read_time("2023-09-24 02:30", BEFORE_SPRING)


@pytest.mark.parametrize("presentation", [TUESDAY, BEFORE_AUTUMN, BEFORE_SPRING])
def test_what_is_written_reads_back(presentation):
    for hours in (half / 2 for half in range(60)):
        assert read_time(write_time(hours, presentation), presentation) == hours
    assert read_time(presentation.clock_time(400), presentation) == 400


def test_durations():
    texts = ["4h 30m", "4:30", "270 min", "1 d 2 h", "4 furlongs", "h"]
    assert list(map(read_duration, texts)) == [4.5, 4.5, 4.5, 26, None, None]


@pytest.mark.parametrize(
    "text",
    [
        *("26h30", "1d 2h 30m", "1 day, 2:30:00", "1 02:30:00", "1.02:30:00", "P1DT2H30M"),
        *("1 Day 2 Hours and 30 Minutes", "26 Std. 30 Min.", "26,5 horas", "95400 s", "26:30 h"),
    ],
)
def test_a_duration_is_read_as_ticket_systems_write_it(text):
    assert read_duration(text) == pytest.approx(26.5)


@pytest.mark.parametrize("text", ["18h00", "18:00 Uhr", "6 pm"])
def test_a_time_of_day_is_never_hours_from_the_start(text):
    assert read_time(text, Presentation(start=datetime(2027, 3, 2, 4))) == 14


def test_a_start_is_a_whole_date():
    assert read_start("2023-02-13T17:00Z", "Pacific/Auckland") == TUESDAY.start
    assert read_start("14 Feb 2023 6am", "UTC") == TUESDAY.start
    with pytest.raises(InputError, match="not a whole date"):
        read_start("06:00", "UTC")


@pytest.mark.parametrize(
    ("text", "hours", "shown"),
    [
        ("07:00-19:00", (12, 12, 1), ("07:00", "19:00")),
        ("22:00–06:00", (8, 16, 16), ("22:00", "06:00")),
        ("5am to 1:30pm", (8.5, 15.5, 23), ("05:00", "13:30")),
        ("0700-1900", (12, 12, 1), ("07:00", "19:00")),
        ("16-24", (8, 16, 10), ("16:00", "00:00")),
    ],
)
def test_a_shift_is_typed_as_times_of_day(text, hours, shown):
    shift = read_shift(*split_shift(text), TUESDAY)
    assert (shift.work_hours, shift.rest_hours, shift.start_hours) == hours
    assert shift_times(Crew(id="A", depot="n", mode="m", shift=shift), TUESDAY) == shown


def test_a_shift_that_is_not_daily_has_no_times_of_day():
    crew = Crew(id="A", depot="n", mode="m", shift=Shift(work_hours=10, rest_hours=8))
    assert shift_times(crew, TUESDAY) is None


def test_a_plan_across_a_change_of_summer_time_gets_a_remark():
    plain = random_scenario(1)
    shift = read_shift("07:00", "19:00", BEFORE_AUTUMN)
    crews = tuple(crew.model_copy(update={"shift": shift}) for crew in plain.crews)
    scenario = plain.model_copy(update={"crews": crews, "presentation": BEFORE_AUTUMN})
    assert summer_time_remark(scenario, 12) is None
    assert summer_time_remark(scenario, 48) == (
        "The clocks go back on Sun 2 Apr. Shifts repeat every 24 hours, so from then on they "
        "begin and end an hour earlier on the clock."
    )

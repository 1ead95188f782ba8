import math
from datetime import date, datetime

import pytest

from trpcore.analysis.outages import Outage, RankedOutages
from trpcore.model.presentation import Presentation
from trpcore.model.rounding import is_noticeable, rough_time

CLOCK = Presentation(start=datetime(2023, 2, 14, 6, 20), time_zone="Pacific/Auckland")


@pytest.mark.parametrize(
    ("hours", "now", "nearest", "up", "plain", "plain_up"),
    [
        (1.05, 0, "Tue 14 Feb 07:30", "Tue 14 Feb 07:30", "hour 1", "hour 1.25"),
        (14.1, 0, "Tue 14 Feb 20:00", "Tue 14 Feb 21:00", "hour 14", "hour 15"),
        (72.07, 0, "Fri 17 Feb", "Fri 17 Feb", "hour 70", "hour 75"),
        (72.07, 60, "Fri 17 Feb 06:00", "Fri 17 Feb 07:00", "hour 72", "hour 73"),
        (142, 0, "Mon 20 Feb", "Mon 20 Feb", "hour 140", "hour 150"),
        (14.1, 20, "Tue 14 Feb 20:26", "Tue 14 Feb 20:26", "hour 14.1", "hour 14.1"),
    ],
)
def test_the_further_off_the_rougher(hours, now, nearest, up, plain, plain_up):
    told = [rough_time(p, hours, now, up=u) for p in (CLOCK, Presentation()) for u in (False, True)]
    assert list(map(str, told)) == [nearest, up, plain, plain_up]


def test_a_spreadsheet_gets_what_the_words_say():
    values = [rough_time(CLOCK, hours).value for hours in (14.1, 72, math.inf)]
    assert values == [datetime(2023, 2, 14, 20), date(2023, 2, 17), None]
    assert rough_time(Presentation(), 14.1).value == 14


@pytest.mark.parametrize("presentation", [CLOCK, Presentation()])
def test_rounding_up_is_never_earlier_and_nothing_ahead_is_rounded_into_the_past(presentation):
    for hours in (3.01 + 0.137 * i for i in range(1500)):
        assert rough_time(presentation, hours, 3, up=True).hours >= hours - 1 / 120
        assert rough_time(presentation, hours, 3).hours > 3


def test_four_minutes_later_is_not_later():
    assert not is_noticeable(2, 2 + 4 / 60) and is_noticeable(2, 2.25)
    assert not is_noticeable(200, 201) and is_noticeable(200, 201, now_hours=190)
    assert is_noticeable(5, math.inf) and not is_noticeable(math.inf, math.inf)
    ours, theirs = (
        RankedOutages(
            [Outage("city", 119_000, city, city, True), Outage("town", 9, town, town, True)]
        )
        for city, town in [(10 + 4 / 60, 12), (10, 10)]
    )
    assert ours.sooner_than(theirs) == {"town": -2}

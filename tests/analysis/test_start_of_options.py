"""The dates and shifts inside an option, when the scenario's start is changed."""

from datetime import datetime

import pytest

from tests.analysis.test_options import kept, option
from tests.edit.test_storm_news import storm
from trpcore.analysis.whatif import apply_variant, changes_between
from trpcore.analysis.whatif.start import set_start_with_options
from trpcore.edit import change_crew
from trpcore.edit.closures import close_roads, closed_links
from trpcore.edit.start import set_start
from trpcore.model.shift_times import read_shift, shift_times

LATER = datetime(2023, 2, 14, 9)


def with_a_borrowed_crew():
    """The option's crew comes on Wednesday at 12:00 for nights, and A – B opens at 02:00."""
    base = storm()
    quick = option({"kind": "extra_crew", "crew": "splicer"})
    edited = apply_variant(base, quick).scenario
    nights = read_shift("22:00", "06:00", base.presentation)
    edited = change_crew(
        edited, edited.crews[-1].id, shift=nights, available_from_hours=30
    ).scenario
    edited = close_roads(edited, 20, links=["AB"]).scenario
    changes = changes_between(base, edited, quick.changes)
    return base.replace(variants=[option(*changes, cost=5)])


@pytest.mark.parametrize(
    ("keep_dates", "arrives", "opens"),
    [
        (True, "Wed 15 Feb 12:00", "Wed 15 Feb 02:00"),
        (False, "Wed 15 Feb 15:00", "Wed 15 Feb 05:00"),
    ],
)
def test_an_options_times_are_treated_like_the_scenarios(keep_dates, arrives, opens):
    changed = set_start_with_options(with_a_borrowed_crew(), LATER, keep_dates=keep_dates).scenario
    (borrowing,) = changed.variants
    bought, clock = apply_variant(changed, borrowing).scenario, changed.presentation
    assert clock.when(bought.crews[-1].available_from_hours) == arrives
    assert clock.when(closed_links(bought)["AB"]) == opens
    assert shift_times(bought.crews[-1], clock) == ("22:00", "06:00")
    assert borrowing.cost == 5


def test_options_without_times_and_those_that_no_longer_fit_stay_as_they_are():
    base = storm()
    moved = kept(base, change_crew(base, "digger", depot="A").scenario)
    stale = option(
        {"kind": "edit", "settings": [{"place": ["crews", "gone", "depot"], "value": "A"}]}
    )
    scenario = base.replace(variants=[moved, stale])
    assert set_start_with_options(scenario, LATER).scenario.variants == scenario.variants


def test_set_start_alone_lets_an_options_times_move_with_the_start():
    changed = set_start(with_a_borrowed_crew(), LATER).scenario
    crew = apply_variant(changed, changed.variants[0]).scenario.crews[-1]
    assert changed.presentation.when(crew.available_from_hours) == "Wed 15 Feb 15:00"
    assert shift_times(crew, changed.presentation) == ("01:00", "09:00")

"""The words on uncertain times, for trials whose percentiles can be read off."""

import numpy as np

from trpcore.model import Damage
from trpcore.studies.delays import Delays, PlanTrials
from trpcore.text.delays import delay_rows, delays_sentence

HOURS = np.arange(0.0, 101, 10)


def delays(**totals):
    """Eleven trials for each plan, which end after 0, 10, ... 100 hours."""
    spreads = {
        name: PlanTrials([Damage(total, 0, 0, 0) for total in each], HOURS, 42.0, {})
        for name, each in totals.items()
    }
    return Delays("weighted", HOURS, spreads)


def test_nine_cases_of_ten_take_the_last_of_so_few_trials():
    assert delays_sentence(delays(plan=HOURS + 1)) == (
        "Repairs are likely to end by hour 50, and in nine cases of ten by hour 100 "
        "(hour 42 if every estimate holds)."
    )


def test_wins_and_ties_are_counted_against_the_rival():
    close = delays(plan=HOURS + 1, rule=[31] * 11)
    assert delays_sentence(close).endswith('The plan beats "rule" in 3 of 11 trials, with 1 tie.')
    same = delays(plan=HOURS + 1, rule=HOURS + 1)
    assert delays_sentence(same).endswith('The plan ties with "rule" in every trial.')
    three = delays(plan=HOURS + 1, rule=[35] * 11, other=[15] * 11)
    assert delays_sentence(three).endswith("beats the best of the other plans in 2 of 11 trials.")


def test_rows_give_the_median_and_then_the_band():
    ours, theirs = delay_rows(delays(plan=HOURS + 1, rule=[35] * 11))
    assert list(ours.values()) == [
        "plan",
        "51.0 (11.0 to 91.0)",
        "hour 50 (hour 10 to hour 100)",
        "–",
    ]
    assert theirs["Beaten by plan in"] == "4 of 11 trials"
    assert len(delay_rows(delays(plan=HOURS + 1))[0]) == 3

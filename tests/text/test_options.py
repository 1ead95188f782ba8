"""The words for a study of options, on damages that are set by hand."""

import pytest

from tests.cases import line
from trpcore.figures.options import cost_against_saving
from trpcore.model import Damage
from trpcore.model.words import rounded
from trpcore.studies.options import Choice, WhatIf
from trpcore.text import options as words

OPTIONS = [
    {"name": "Bury", "cost": 100, "changes": [{"kind": "hardened_link", "link": "AB"}]},
    {"name": "Crew", "cost": 300, "changes": [{"kind": "extra_crew", "crew": "crew"}]},
]


def damage(total, vn_hours=None, late_cost=0):
    hours = total if vn_hours is None else vn_hours
    return Damage(total, hours, 0, 0, vn_hours=hours, late_cost=late_cost)


def answer(base, bury, crew, both=None, budget=None, **presentation):
    """Each argument has a damage, or just its total, for each disaster."""
    scenario = line(variants=OPTIONS, presentation=presentation)

    def damages(runs):
        return [each if isinstance(each, Damage) else damage(each) for each in runs]

    def choice(numbers, runs):
        variants = tuple(scenario.variants[number] for number in numbers)
        return Choice(scenario, variants, damages(runs), damages(base))

    choices = [choice((), base), choice((0,), bury), choice((1,), crew)]
    choices += [choice((0, 1), both)] if both else []
    sets = tuple(each for each in choices if budget is None or each.cost <= budget)
    runs = len(base) if len(base) > 1 else None
    return WhatIf(choices[0], tuple(choices[1:3]), sets, budget, runs)


def test_the_verdict_names_the_best_set_within_the_budget():
    found = answer([100], [80], [60], [50], budget=450)
    assert words.verdict(found) == (
        'Buy "Bury" and "Crew" for 400 €: 50% less weighted damage in this disaster.'
    )
    assert words.savings(found) == "With no delays, that saves 50 customer-hours (50%)."
    assert words.method(found).startswith("All 3 affordable sets were tried.")
    rows = words.option_rows(found, lettered=True)
    assert [list(row.values()) for row in rows] == [
        ["Best set: A + B", "400 €", "50% less", "50 (50%)"],
        ["B · Crew", "300 €", "40% less", "40 (40%)"],
        ["A · Bury", "100 €", "20% less", "20 (20%)"],
    ]
    steps = cost_against_saving(found).data[0]
    assert (steps.x, steps.y) == ((0, 100, 300, 400, 450), (0, 20, 40, 50, 50))


def test_a_cheaper_set_that_does_nearly_as_well_is_named():
    assert words.cheaper_note(answer([100], [80], [60], [50])) == ""
    assert words.cheaper_note(answer([100], [54], [60], [50])) == (
        'For 100 €, "Bury" would do nearly as well: 46% less weighted damage.'
    )


def test_a_budget_that_buys_nothing_names_what_more_would_buy():
    assert words.verdict(answer([100], [80], [60], budget=50)) == (
        'Nothing within 50 € makes a clear gain. For 300 €, "Crew" gives 40% less weighted damage.'
    )


def test_a_verdict_quotes_the_figure_that_it_was_won_on_and_owns_up_to_the_other():
    found = answer([damage(100, 10)], [damage(90, 12)], [damage(100, 10)])
    assert "10% less weighted damage" in words.verdict(found)
    assert words.savings(found) == "With no delays, that adds 2 customer-hours."


def test_a_gain_within_its_interval_is_not_called_one():
    found = answer([100, 100, 100, 100], [60, 130, 100, 100], [100, 100, 100, 100])
    assert words.verdict(found) == "No option makes a clear gain over 4 disasters."
    assert words.savings(found) == ""
    assert [row["Weighted damage"] for row in words.option_rows(found)] == [
        "2.5% less (within noise)",
        "no change",
    ]


def test_in_one_disaster_a_gain_must_beat_the_searchs_noise():
    assert words.verdict(answer([1000], [995], [1000])).startswith("No option makes a clear gain")


def test_money_has_the_penalties_in_it_and_payback_needs_a_frequency():
    runs = [damage(100, 10, 30)], [damage(50, 6, 20)], [damage(100, 10, 30)]
    found = answer(*runs, cost_per_vn_hour=10)  # 4 hours at 10, and 10 of penalties.
    assert words.savings(found) == "With no delays, that saves 4 customer-hours (40%) and 50 €."
    assert "Pays back in" not in words.option_rows(found)[0]
    found = answer(*runs, cost_per_vn_hour=10, years_between_disasters=5)
    assert words.savings(found).endswith("It pays back in about 10 years.")


@pytest.mark.parametrize(
    ("value", "said"),
    [
        (0, "0"),
        (8.44, "8.4"),
        (213_456, "210,000"),
        (999_999, "1 million"),
        (2.3e9, "2.3 billion"),
    ],
)
def test_estimates_are_rounded_as_a_person_would(value, said):
    assert rounded(value) == said

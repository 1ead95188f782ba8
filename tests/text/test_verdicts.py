"""What-if verdicts and offers, on the line: one crew ends at hour 8, and two at hour 6."""

from dataclasses import replace

import pytest

from tests.cases import line
from tests.text.test_subscribers import towns
from tests.text.test_summary import FAR, NEAR
from trpcore import evaluate
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.whatif import add_preset, compare_variants, crew_sweep, rank_depots
from trpcore.text.summary import cost_sentence, offer_sentence
from trpcore.text.whatif import (
    crews_verdict,
    depot_verdict,
    noise_note,
    order_verdict,
    outcome_rows,
    variants_verdict,
)


@pytest.fixture(scope="module")
def teams():
    return crew_sweep(line()).outcomes


def test_a_variant_is_told_before_the_base():
    outcomes = compare_variants(add_preset(line(), "One more crew").scenario).outcomes
    assert variants_verdict(outcomes) == (
        '"One more crew" gives 25% less weighted damage. With it, 1 customer network is cut off, '
        "for 6.0 hours instead of 8.0, and the repairs end at hour 6.0 instead of 8.0."
    )
    base, variant = outcomes
    noisy = [replace(base, noise=0.3), variant]
    assert variants_verdict(noisy).endswith('noise, "One more crew" makes no gain.')
    assert outcome_rows(noisy, noisy[0], "")[1]["Change"] == "25% less (within noise)"
    assert noise_note(base) == "" and "up to 30% less" in noise_note(noisy[0])


def test_rows_give_each_teams_hours(teams):
    one, two = (list(row.values()) for row in outcome_rows(teams, teams[0], "Team"))
    assert one == ["1 crew", "1", "8.0", *["8.0 h"] * 4, "891.0", "–", "proven best"]
    assert two[-3:-1] == ["669.0", "25% less"]


@pytest.mark.parametrize(
    ("target", "start", "end"),
    [
        (None, "The largest team tried still gains: 2 crews give 25% less", "against 1 crew."),
        (8, "It takes 1 crew", "the last is back at hour 8.0."),
        (6, "It takes 2 crews", "back at hour 6.0. With 1 crew, at hour 8.0."),
        (5, "No team of up to 2 crews", "The soonest is hour 6.0, with 2 crews."),
    ],
)
def test_the_smallest_team_that_meets_a_target(teams, target, start, end):
    said = crews_verdict(teams, target)
    assert said.startswith(start) and said.endswith(end)


def test_a_depot_is_best_only_if_it_gains():
    crew = line().crews[0]
    assert depot_verdict(rank_depots(line(), "crew").outcomes).endswith("than today's, A.")
    network = line().network
    far = network.replace(nodes=[*network.nodes, {"id": "D", "x": -40, "y": 0}])
    said = depot_verdict(
        rank_depots(line(network=far, crews=[crew.replace(depot="D")]), "crew").outcomes
    )
    assert said.endswith(" is best, with 50% less weighted damage than from D.")  # A and B tie.


def test_an_order_and_an_offer_give_the_average_wait_of_the_new_plan_first():
    assert order_verdict(line(), FAR, NEAR) == (
        "Beside the best plan found, your order gives 25% more weighted damage. "
        "Customers wait 10.0 hours on average instead of 8.0."
    )
    near, far = (Forecast(towns(), evaluate(towns(), each.routes)) for each in (NEAR, FAR))
    assert offer_sentence(near, far) == (
        "A plan was found with 61% less weighted damage: subscribers wait 3.8 hours on average "
        "instead of 10.0, and the repairs end after 8.0 h instead of 10.0 h."
    )


def test_money_is_saved_or_spent():
    priced = line(presentation={"cost_per_vn_hour": 10})
    near, far = Forecast(priced, NEAR), Forecast(priced, FAR)
    assert cost_sentence(near, far) == "The outage costs 80 €. The plan saves 20 €."
    assert cost_sentence(far, near) == "The outage costs 100 €. The plan costs a further 20 €."
    assert cost_sentence(near, near) == "The outage costs 80 €."
    assert cost_sentence(Forecast(line(), NEAR), Forecast(line(), FAR)) == ""


def test_the_team_beyond_which_a_crew_gains_little(teams):
    one, two = teams
    assert crews_verdict([one]) == "With 1 crew, the repairs end after 8.0 h."
    assert crews_verdict([one, replace(two, result=one.result)]) == (
        "Beyond 1 crew, one more saves under 10%: 2 crews give the same weighted damage."
    )

"""Advice on the line, where P1 first ends at hour 8 and P2 first at hour 10."""

from dataclasses import replace

import pytest

from tests.cases import line
from tests.text.test_subscribers import towns
from trpcore import solve
from trpcore.analysis.dispatch import CrewChange, replan
from trpcore.analysis.forecast import Forecast
from trpcore.edit.news import cut_links, lose_crew
from trpcore.edit.progress import follow, set_hour
from trpcore.text.dispatch import advice_sentence, change_in_words, orders_words, unordered_sentence

NEAR, FAR = {"crew": ["P1", "P2"]}, {"crew": ["P2", "P1"]}


def proposal(scenario, routes=None):
    following = follow(scenario, routes).scenario if routes else scenario
    return replan(following, lambda left: solve(left, "dp"))


def advice(proposal):
    return advice_sentence(proposal, Forecast.current(proposal.state.scenario))


def test_new_orders_come_with_what_they_gain():
    assert advice(proposal(line(), FAR)) == (
        "New orders for 1 crew give 20% less weighted damage: "
        "customers wait 2 hours less on average."
    )


def test_subscribers_waits_are_an_average():
    said = advice(proposal(towns(), FAR))
    assert "subscribers wait 6 hours less on average" in said


def test_carrying_on_says_how_sure_that_is():
    best = proposal(line(), NEAR)
    assert advice(best) == "Carry on: no better plan exists."
    unproven = replace(best.old, status="feasible")
    assert advice(replace(best, old=unproven, new=unproven, best=unproven)).endswith("was found.")
    poor = proposal(line(), FAR)
    assert advice(replace(poor, new=poor.old)) == (
        "Carry on: 20% less weighted damage is not worth new orders for 1 crew."
    )


def test_with_nothing_to_advise_it_says_why():
    following = follow(line(), NEAR).scenario
    assert advice(proposal(set_hour(following, 9).scenario)) == "Every repair is done."
    lost = lose_crew(set_hour(following, 4).scenario, "crew").scenario
    assert advice(proposal(lost)) == "No crew can do what is left."


def test_new_jobs_are_counted_until_they_are_planned():
    following = follow(line(), NEAR).scenario
    calm, struck = map(Forecast.current, (following, cut_links(following, ["AB"], 1).scenario))
    assert unordered_sentence(calm.state, calm.plan) == ""
    assert unordered_sentence(struck.state, struck.plan) == (
        "1 new job is not planned yet. Last on the sheets for now: crew has A – B (P3)."
    )


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ("ab", "ab", "no change"),
        ("ab", "ba", "new order"),
        ("ab", "bc", "takes c; hands over a"),
        ("abc", "cb", "hands over a; new order"),
    ],
)
def test_a_change_says_what_a_crew_takes_and_hands_over(before, after, words):
    assert change_in_words(CrewChange("crew", None, tuple(before), tuple(after))) == words


def test_orders_name_three_jobs_at_most():
    assert orders_words(line(), CrewChange("crew", "P1", (), ("P2",) * 4)) == (
        "goes on with A – B (P1), then B – C (P2), then B – C (P2), then 2 more"
    )
    assert orders_words(line(), CrewChange("crew", None, (), ())) == "has no job left"


def test_a_longer_wait_is_given_as_the_price_and_not_as_the_reason():
    link = {"source": "B", "target": "C", "path": ["BC"]}
    hospital = {"id": "hospital", "priority": 50, "nodes": ["B", "C"], "links": [link]}
    said = advice(proposal(towns(virtual_networks=[hospital]), NEAR))
    assert said.endswith(
        "damage: customers wait 2 hours less on average, "
        "although subscribers wait 6 hours longer on average."
    )

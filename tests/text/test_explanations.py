"""Explanations on the line, where P1 first ends at hour 8 and P2 first at hour 10."""

from tests.cases import line
from tests.text.test_summary import FAR, NEAR
from trpcore.analysis.forecast import Forecast
from trpcore.text.explanations import difference_sentences, repair_sentences, vn_sentence

PRICED = line(presentation={"cost_per_vn_hour": 10})


def test_a_repair_is_told_with_its_purpose_and_the_price_of_moving_it():
    plan = Forecast(PRICED, NEAR).explanation
    assert repair_sentences(plan, "P1") == [
        "P1 (A – B) is repair 1 of 2 for crew, done at 3.0 h.",
        "It restores 1 physical link, but reconnects no customer network at that time.",
        "It completes a path together with later repairs: P2 at 8.0 h for 1 virtual link.",
        "It is also needed for the later return of VN.",
        "It is already the crew's first repair.",
        "Doing it last would mean 2.0 more hours cut off and 25% more weighted damage (20 € more), "
        "with the last repair at 10.0 h.",
    ]
    assert vn_sentence(plan, "VN").endswith("It waits for 2 repairs, of which P2 is the last.")


def test_two_plans_are_told_from_where_they_part():
    near, far = Forecast(PRICED, NEAR), Forecast(PRICED, FAR)
    assert difference_sentences(("a", "b"), near, near) == ["a and b are the same plan."]
    assert difference_sentences(("a", "b"), near, far) == [
        "The plans part at the start: a sends crew to A – B (P1), and b to B – C (P2).",
        "Against b, a has 2.0 fewer hours cut off and 20% less weighted damage (20 € less), "
        "with the last repair at 8.0 h.",
        "It brings 1 customer network back sooner, and 0 later.",
    ]

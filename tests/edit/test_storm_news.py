"""News of mains and roads, on a line A – B – C – D whose spans take an hour to drive."""

from datetime import datetime

import pytest

from trpcore import Scenario, evaluate
from trpcore.analysis import dispatch
from trpcore.analysis.forecast import Forecast
from trpcore.damage.state import state_of
from trpcore.edit import news
from trpcore.edit.progress import follow, mark_done, set_hour, with_past_fixed
from trpcore.edit.storm_news import closed_roads, mains_back, road_opens
from trpcore.model import InputError, Link
from trpcore.text.dispatch import (
    advice_sentence,
    change_in_words,
    job_remark,
    unordered_sentence,
)
from trpcore.text.summary import progress_sentence

PLAN = {"digger": ["dig"], "splicer": ["splice"], "power": ["mains-B"]}


def storm(**changes):
    """The road B – C opens at hour 10."""
    cut = {"link": "CD", "x": 100, "y": 0}
    power = {"repair_hours": 1, "from_hours": 4, "until_hours": 48, "uses": {"generator": 1}}
    truck = {"mode": "truck"}
    data = {
        "name": "Storm",
        "network": {
            "coordinates": "plane",
            "nodes": [
                {"id": name, "name": f"{name}-town", "x": 50 * i, "y": 0, "subscribers": 100 * i}
                | {"gateway": name == "A"}
                for i, name in enumerate("ABCD")
            ],
            "links": [{"id": a + b, "source": a, "target": b} for a, b in ("AB", "BC", "CD")],
        },
        "failures": [
            {"id": "dig", **cut, "repair_hours": 2, "requires": ["dig"]},
            {"id": "splice", **cut, "repair_hours": 3, "requires": ["splice"], "after": ["dig"]},
            {"id": "mains-B", "node": "B", **power},
            {"id": "mains-D", "node": "D", **power},
        ],
        "crews": [
            {"id": "digger", "depot": "B", "skills": ["dig"], **truck},
            {"id": "splicer", "depot": "D", "skills": ["splice"], **truck},
            {"id": "power", "depot": "A", "carries": {"generator": 1}, **truck},
        ],
        "transport": {
            "truck": {
                "kind": "roads",
                "speed_kmh": 50,
                "off_road_kmh": 1,
                "closures": [{"until_hours": 10, "links": ["BC"]}],
            }
        },
        "presentation": {"start": datetime(2023, 2, 14, 6), "time_zone": "Pacific/Auckland"},
    }
    return Scenario.from_dict(data | changes)


def at(hour, scenario=None, plan=PLAN):
    return set_hour(follow(scenario or storm(), plan).scenario, hour).scenario


def ends(scenario):
    return Forecast.current(scenario).plan.finish_hours


def test_mains_that_is_back_calls_the_generator_off():
    now, notes = mains_back(at(0.5), "B-town")
    assert notes == (
        "Mains is back at B-town, as of Tue 14 Feb 06:30.",
        "power no longer goes there.",
    )
    state, forecast = state_of(now), Forecast.current(now)
    assert "mains-B" not in forecast.plan.finish_hours
    assert state.last_stop(now.crew["power"]).x == pytest.approx(25)
    assert progress_sentence(forecast) == "At Tue 14 Feb 06:30, 0 of 2 jobs are done."
    assert unordered_sentence(state, forecast.plan) == ""
    assert [job_remark(state, forecast.plan, job) for job in now.failure] == [
        "",
        "After dig",
        "Not needed; mains back Tue 14 Feb 06:30",
        "Left out; mains back Thu 16 Feb 06:00",
    ]


def test_a_generator_that_is_running_stays_where_it_is():
    before = at(5)
    now = mains_back(before, "B").scenario
    assert state_of(now).done == state_of(before).done
    assert not state_of(now).stock(now.crew["power"])


def test_mains_that_is_late_was_never_back():
    before = at(50)
    now = mains_back(before, "mains-D", 60).scenario
    so_far = [Forecast.current(each).result.so_far.subscriber_hours for each in (before, now)]
    assert so_far[1] - so_far[0] == 2 * 300


def test_a_road_that_opens_later_takes_back_what_was_only_assumed():
    before = at(17)
    assert ends(before) == {"mains-B": 2, "dig": 13, "splice": 16}
    now, notes = road_opens(before, "BC", 20)
    assert notes[-1] == "So dig and splice are still to do."
    assert ends(now) == {"mains-B": 2, "dig": 23, "splice": 26}
    assert state_of(now).under_way.keys() == {"splice"}


def test_a_report_outweighs_a_closed_road():
    now = road_opens(mark_done(at(17), "dig").scenario, "BC", 20).scenario
    assert ends(now) == {"mains-B": 2, "dig": 13, "splice": 16}


def test_a_road_that_opened_sooner_is_used_from_now_on():
    assert ends(road_opens(at(5), "BC", 3).scenario)["dig"] == 5 + 1 + 2


def test_a_crew_that_is_going_round_turns_when_the_road_opens():
    network = storm().network
    long_way = Link(id="long", source="B", target="C", length_km=400)
    before = at(0.5, storm(network=network.replace(links=[*network.links, long_way])))
    assert ends(before)["dig"] == 8 + 2
    now, notes = road_opens(before, "BC")
    assert notes[-1] == "digger turns, and takes that way to dig."
    assert ends(now)["dig"] == pytest.approx(0.5 + 0.5 + 1 + 2)


def test_a_later_table_of_hours_can_be_moved():
    places = ["A", "B", "D", "dig", "splice", "mains-B", "mains-D"]
    hours = [[[h] * len(places)] * len(places) for h in (30, 5, 1)]
    later = [{"from_hours": 10, "hours": hours[1]}, {"from_hours": 20, "hours": hours[2]}]
    matrix = {"kind": "matrix", "places": places, "hours": hours[0], "later": later}
    before = at(2, storm(transport={"truck": matrix}))
    assert list(closed_roads(before)) == ["truck:1", "truck:2"]
    assert ends(road_opens(before, "truck:1", 4).scenario)["dig"] == 4 + 5 + 2
    with pytest.raises(InputError, match="another table from Wed 15 Feb 02:00"):
        road_opens(before, "truck:1", 25)


@pytest.mark.parametrize(
    ("enter", "message"),
    [
        (lambda now: mains_back(now, "C"), '"C" does not exist'),
        (lambda now: mains_back(now, "B", -1), "Give Tue 14 Feb 06:00, or later"),
        (lambda now: road_opens(now, "AB"), 'no closed road is called "AB". Choose from BC'),
        (lambda now: road_opens(now, "BC", float("nan")), "will not do"),
        (lambda now: mark_done(now, "dig", finish_hours=3), "a time from Tue 14 Feb 06:00 to Tue"),
    ],
)
def test_bad_news_is_refused_with_the_fix(enter, message):
    with pytest.raises(InputError, match=message):
        enter(at(1))


def test_a_new_cut_needs_what_the_other_cuts_need():
    now = news.cut_links(at(1), ["AB"], 4).scenario
    assert now.failures[-1].requires == ("splice",)


def test_a_generator_too_many_is_questioned():
    now = mark_done(at(30), "mains-D").scenario
    assert "but power has no generator left for it" in state_of(now).questions["mains-D"]


def test_a_correction_leaves_the_crews_other_reports_standing():
    now = mark_done(at(0), "splice", "digger").scenario
    now = with_past_fixed(mark_done(now, "dig", "digger").scenario)
    now = mark_done(now, "splice", "splicer").scenario
    assert state_of(now).finish_hours == {"dig": 0, "splice": 0}


def test_advice_does_not_have_two_crews_swap_their_orders_for_nothing():
    scenario = storm()
    twin = scenario.crew["splicer"].replace(id="twin")
    now = at(0, scenario.replace(crews=[*scenario.crews, twin]), PLAN | {"power": ["mains-D"]})
    swapped = PLAN | {"splicer": [], "twin": ["splice"]}
    proposal = dispatch.replan(now, lambda left: evaluate(left, swapped))
    assert [each.crew for each in proposal.changes if each.before != each.after] == ["power"]


def test_advice_tells_a_job_that_is_left_out_from_one_that_is_handed_over():
    now = at(0, plan=PLAN | {"power": ["mains-D"]})
    proposal = dispatch.replan(now, lambda left: evaluate(left, PLAN))
    assert proposal.can_carry_on
    said = advice_sentence(proposal, Forecast.current(proposal.state.scenario))
    assert said.startswith("New orders for 1 crew give")
    assert change_in_words(proposal.changes[2], dropped=proposal.dropped) == (
        "takes mains-B; leaves out mains-D"
    )

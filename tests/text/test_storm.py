"""A storm on the line, small enough to check by hand. B has 100 subscribers, and C has 20."""

import csv
import io

import pytest

from tests.cases import line, line_data
from tests.text.test_subscribers import towns
from trpcore.analysis.forecast import Forecast
from trpcore.damage import evaluate
from trpcore.figures.bands import damage_bands
from trpcore.figures.maps.replay import replay
from trpcore.figures.time_axis import clock_ticks
from trpcore.model.presentation import Presentation
from trpcore.model.uncertainty import Uncertainty
from trpcore.reports.compose import orders_only
from trpcore.reports.crew_sheets import crew_sheet_fragment
from trpcore.reports.routes import crew_ways, write_csv
from trpcore.studies.delays import replay_with_delays
from trpcore.text.assumptions import assumptions
from trpcore.text.events import event_lines
from trpcore.text.explanations import repair_sentences
from trpcore.text.jobs import task_words
from trpcore.text.summary import waits_sentence

CREW = line_data()["crews"][0]
GENERATOR = {"repair_hours": 1, "uses": {"generator": 1}}
POWER = towns(
    crews=[CREW | {"carries": {"generator": 1}}],
    failures=[
        {"id": "GB", "node": "B", "from_hours": 4, "until_hours": 20, **GENERATOR},
        {"id": "GC", "node": "C", "until_hours": 10, **GENERATOR},
    ],
)


def forecast(scenario, **routes):
    return Forecast(scenario, evaluate(scenario, routes))


def with_link(scenario, link, **changes):
    network = scenario.network.replace(links=[*scenario.network.links, link])
    return scenario.replace(network=network, **changes)


def test_a_generator_is_weighed_against_none_and_against_the_other_site():
    # With it, C is dark for 10 h. Without it, B is for 16 h and C, behind it, for 20 h.
    assert repair_sentences(forecast(POWER, crew=["GB"]).explanation, "GB") == [
        "GB (generator at B) is job 1 of 1 for crew, done at 3.0 h.",
        "The batteries there last until hour 4.0, and mains is back at hour 20.0.",
        "It shortens the outage of 120 subscribers: B by 16.0 h and C by 10.0 h.",
        "Leaving it out would mean 1,800.0 more subscriber-hours cut off and 870% more weighted "
        "damage.",
        "The other site (generator at C) would mean 1,800.0 more subscriber-hours cut off and "
        "870% more weighted damage.",
    ]


def test_a_site_without_one_is_told_what_taking_the_others_would_do():
    assert repair_sentences(forecast(POWER, crew=["GC"]).explanation, "GB")[2:] == [
        "In the one plan tried with it, crew would have it done at 3.0 h, in place of the "
        "generator at C.",
        "That would mean 1,800.0 fewer subscriber-hours cut off and 90% less weighted damage.",
        "So this plan is not the best.",
    ]


def test_those_on_battery_are_not_yet_cut_off():
    idle = forecast(POWER, crew=[])
    assert waits_sentence(idle).startswith("20 subscribers are cut off and 100 more will be. ")
    assert event_lines(idle) == [
        (0, "1 power cut. 1 site is on battery."),
        (4, "B goes dark."),
        (10, "Mains is back at C."),
        (20, "Mains is back at B: 120 subscribers at B and C are back."),
    ]
    assert "Not modelled: fuel, fetching more supplies, and two crews on one job." in assumptions(
        POWER
    )


@pytest.mark.parametrize(("hour", "state"), [(1, "on battery"), (5, "generator"), (21, None)])
def test_a_site_is_on_battery_then_on_its_generator_until_mains_is_back(hour, state):
    scene = replay({"plan": forecast(POWER, crew=["GB"])}).maps[0].scene.at(hour)
    marks = [
        (each.symbol.name, i.tip) for each in scene.layers if each.symbol.offset for i in each.items
    ]
    assert [name for name, tip in marks if tip.startswith("B:")] == ([state] if state else [])


def test_a_bypass_that_comes_too_late_is_said_to_gain_nothing():
    hop = {"id": "hop", "link": "AC", "x": 0, "y": 0, "repair_hours": 30}
    link = {"id": "AC", "source": "A", "target": "C", "temporary": True}
    scenario = with_link(towns(), link, failures=[*towns().failures, hop])
    assert repair_sentences(forecast(scenario, crew=["P1", "P2"]).explanation, "hop") == [
        "hop (bypass A – C) is not in the plan.",
        "It gains nothing at any point of the routes that was tried.",
    ]


def test_the_sheets_say_who_waits_for_whom_and_for_which_road():
    site = {"link": "BC", "x": 15, "y": 0}
    scenario = towns(
        crews=[CREW, CREW | {"id": "digger"}],
        failures=[
            {"id": "dig", "repair_hours": 4, "note": "Mind the <slip>", **site},
            {"id": "P", "repair_hours": 2, "after": ["dig"], **site},
        ],
        transport={
            "truck": {
                "kind": "roads",
                "speed_kmh": 5,
                "closures": [{"until_hours": 6, "links": ["AB"]}],
            }
        },
    )
    briefing = orders_only(forecast(scenario, crew=["P"], digger=["dig"]))
    splice, dig = csv.DictReader(io.StringIO(write_csv(briefing).decode("utf-8-sig")))
    road = "the road along A – B to open, until 6 h"
    assert (dig["task"], dig["waits_for"], dig["note"]) == ("Dig", road, "Mind the <slip>")
    assert splice["waits_for"] == f"{road}; digger to finish dig, until 13 h"
    sheet = crew_sheet_fragment(briefing, "digger")
    assert "<dd>Mind the &lt;slip&gt;</dd>" in sheet and "<dd>P by crew</dd>" in sheet
    scene = briefing.replay.maps[0].scene
    for hour, tip in (
        (3, "waits for the road along A – B to open"),
        (10, "waits for digger to finish dig"),
    ):
        layers = {layer.symbol.name: layer.items for layer in scene.at(hour).layers}
        assert scene.at(hour).layers[-1].items[0].tip == f"crew {tip}"
        assert layers["waiting for a road or a crew"] and bool(layers["closed road"]) == (hour < 6)


@pytest.mark.parametrize(("leaves", "detours"), [(0, True), (100, False)])
def test_a_crew_goes_round_a_road_only_while_it_is_closed(leaves, detours):
    scenario = with_link(
        towns(),
        {"id": "AC", "source": "A", "target": "C", "route": [(0, 0), (10, 9), (20, 0)]},
        crews=[CREW | {"available_from_hours": leaves}],
        failures=[{"id": "P", "node": "C", "repair_hours": 1}],
        transport={
            "truck": {
                "kind": "roads",
                "speed_kmh": 5,
                "closures": [{"until_hours": 50, "links": ["AB"]}],
            }
        },
    )
    briefing = orders_only(forecast(scenario, crew=["P"]))
    assert ((10, 9) in crew_ways(briefing)["crew"]) == detours
    (leg,) = briefing.replay.maps[0].scene.tracks[0].legs
    assert (leg.points[:, 1].max() > 8) == detours


def test_the_bands_run_until_mains_is_back_and_hold_a_generator_that_is_late():
    plans = {"plan": evaluate(POWER, {"crew": ["GB"]})}
    delays = replay_with_delays(POWER, plans, Uncertainty(repair_factor=3, travel_factor=3))
    layout = damage_bands(POWER, plans, delays).layout
    assert layout.xaxis.range[1] > 10 and layout.yaxis.range[1] > 120
    idle = {"plan": evaluate(POWER, {"crew": []})}
    assert replay_with_delays(POWER, idle, Uncertainty()).hours[-1] > 20


def test_ticks_stay_at_midnight_across_a_change_to_summer_time():
    clock = Presentation.model_validate({"start": "2026-03-27T06:00", "time_zone": "Europe/Berlin"})
    assert clock_ticks(clock, 0, 72, 3) == {18: "Sat 28 Mar", 42: "Sun 29 Mar", 65: "Mon 30 Mar"}
    assert clock_ticks(clock, 0, 12, 2) == {0: "Fri 06:00", 6: "Fri 12:00", 12: "Fri 18:00"}


@pytest.mark.parametrize(
    ("job", "skill", "task"),
    [
        ("P1-dig", "civil", "Dig"),
        ("T7", "Digger", "Dig"),
        ("Bendigo-clear", "civil", "Prepare the site"),
        ("T7", "digital", "Prepare the site"),
    ],
)
def test_only_the_word_dig_makes_groundwork_a_dig(job, skill, task):
    repair = line_data()["failures"][0]
    failures = [repair | {"id": job, "requires": [skill]}, repair | {"after": [job]}]
    assert task_words(line(failures=failures), job) == task

"""Suggested options: the screening against the evaluator, hand-worked cases, and the cyclone."""

import threading

import numpy as np
import pytest

import trpcore
from tests.cases import cyclone, line, line_data
from trpcore.analysis.whatif import add_option, apply_variant, apply_variants, shortlist_options
from trpcore.analysis.whatif.costs import has_placeholder_cost, set_price
from trpcore.analysis.whatif.screening import Screen
from trpcore.analysis.whatif.screening.snapshots import Snapshots, edges_of, spans_of
from trpcore.damage.downtime import Downtime
from trpcore.damage.state import state_of
from trpcore.edit.progress import follow, set_hour
from trpcore.edit.zones import set_zones
from trpcore.figures.maps.suggestions import suggestions_scene
from trpcore.model import CircleZone
from trpcore.model.variants import Variant
from trpcore.studies.options import OptionStudy, run_options, suggest_options
from trpcore.text.suggestions import cost_words, suggestions_notes, suggestions_verdict


def town(*, links=None, **changes):
    """The line, with 100 subscribers at C. A is a gateway, and so are G and H, 6 and 7 km from C.

    The repairs end at hours 3 and 8, so the damage is 800 subscriber-hours and 11 link-hours.
    """
    network = line_data()["network"]
    network["nodes"][0] |= {"gateway": True}
    network["nodes"][2] |= {"subscribers": 100}
    network["nodes"] += [
        {"id": n, "x": 20, "y": y, "gateway": True} for n, y in [("G", 6), ("H", -7)]
    ]
    for link in network["links"]:
        link |= (links or {}).get(link["id"], {})
    return line(**{"network": network, "virtual_networks": []} | changes)


def suggested(scenario):
    return {each.name: each for each in trpcore.suggest_options(scenario).options}


def route(source, target, **more):
    change = {"kind": "new_link", "id": "mine", "source": source, "target": target}
    return Variant(name="Mine", changes=[change], **more)


def test_the_savings_and_costs_are_those_worked_out_by_hand():
    found = {name: (each.saved, each.cost) for name, each in suggested(town()).items()}
    assert found["New route C – G"] == (pytest.approx(800), 60_000)
    assert found["Harden B – C"] == (pytest.approx(811 - 303), 100_000)
    assert found["Harden A – B"] == (pytest.approx(811 - 606), 100_000)
    # From B or C it mends the second cut by hour 4.
    crews = [each for name, each in found.items() if name.startswith("One more crew")]
    assert crews == [(pytest.approx(811 - 407), 150_000)]


def test_a_second_route_to_the_same_town_is_not_suggested():
    assert [name for name in suggested(town()) if "route" in name] == ["New route C – G"]


@pytest.mark.parametrize("ends", ["GC", "CH"])
def test_what_is_an_option_already_or_hardly_better_is_not_suggested(ends):
    assert not any("route" in name for name in suggested(town(variants=[route(*ends)])))


def test_a_route_that_is_much_cheaper_than_ones_own_is_suggested():
    assert "New route C – G" in suggested(town(variants=[route("A", "C")]))


def test_a_hardened_link_is_not_suggested_and_a_duct_only_once():
    names = [option.name for option in shortlist_options(town(links={"BC": {"hardened": True}}))]
    assert [name for name in names if "Harden" in name] == ["Harden A – B"]
    ducted = town(links={"AB": {"duct": "D"}, "BC": {"duct": "D"}})
    names = [option.name for option in shortlist_options(ducted)]
    assert [name for name in names if "Harden" in name] == ["Harden duct D"]


def test_a_route_goes_round_a_zone_or_is_buried_at_both_prices():
    north = CircleZone(id="north", x=20, y=3, radius_km=1)
    assert "New route C – H" in suggested(set_zones(town(), [north]).scenario)
    zones = [north, north.replace(id="south", y=-3)]
    stormy = set_zones(town(), zones).scenario
    buried = suggested(stormy)["New route C – G, buried"]
    assert (buried.saved, buried.cost) == (pytest.approx(800), 120_000)
    assert len(apply_variant(stormy, buried.variants[0]).scenario.failures) == 2


def test_two_dark_sites_in_a_row_get_batteries_together():
    cuts = [
        {"id": f"mains {node}", "node": node, "repair_hours": 1, "until_hours": 20}
        | {"uses": {"generator": 1}}
        for node in "BC"
    ]
    both = suggested(town(failures=cuts))["Batteries at B and C"]
    assert (both.total, both.cost) == (0, 2 * 24 * 500)


def test_with_vns_alone_no_route_is_suggested_and_that_is_said():
    answer = suggest_options(line())
    options = [each.variants[0] for each in answer.options]
    assert options[0].name == "Harden B – C"
    assert not any("route" in option.name for option in options)
    assert "VNs keep their paths" in suggestions_notes(line(), options)


def test_during_an_event_what_is_mended_or_begun_is_not_hardened():
    event = follow(town(), {"crew": ["P1", "P2"]}).scenario
    names = suggested(set_hour(event, 2).scenario)
    assert ("Harden B – C" in names, "Harden A – B" in names) == (True, False)
    assert not any(name.startswith("A depot") for name in names)
    assert suggested(set_hour(event, 9).scenario) == {}


def test_a_cut_that_no_crew_can_repair_is_the_one_to_harden():
    first, second = line_data()["failures"]
    names = list(suggested(town(failures=[first | {"requires": ["diving"]}, second])))
    assert next(name for name in names if "Harden" in name) == "Harden A – B"


def test_nothing_is_suggested_without_damage_or_after_a_cancel():
    answer = suggest_options(town(failures=[]))
    assert suggestions_verdict(answer, answer.options).startswith("Nothing")
    cancel = threading.Event()
    assert suggest_options(town(), progress=lambda _: cancel.set(), cancel=cancel) is None


def test_a_cost_is_marked_until_its_price_is_given_and_then_follows_it():
    option = suggested(town())["New route C – G"].variants[0]
    scenario = add_option(town(variants=[route("C", "H", cost=5)]), option).scenario
    assert [cost_words(scenario, each) for each in scenario.variants] == ["5 €", "60,000 €*"]
    priced = set_price(scenario, "route_km", 2_000).scenario
    assert [each.cost for each in priced.variants] == [5, 12_000]
    assert not has_placeholder_cost(priced, priced.variants[1])


def test_the_estimate_for_all_routes_at_once_is_the_evaluators():
    scenario = cyclone()
    screen = Screen(scenario)
    spans = spans_of(screen.state, screen.finish_hours)
    moments = Snapshots(screen.state, spans, edges_of(screen.state, spans))
    saved = moments.saved_by_routes(np.array([moments.column["Gisborne"]]))[0]
    assert saved.any()
    for other in list(scenario.network.node)[::6]:
        if other != "Gisborne":
            built = apply_variant(scenario, route("Gisborne", other)).scenario
            left = Downtime.of(state_of(built), screen.finish_hours).damage().subscriber_hours
            expected = screen.downtime.damage().subscriber_hours - left
            assert saved[moments.column[other]] == pytest.approx(expected, abs=1e-3)


def test_on_the_cyclone_a_route_is_as_good_for_its_length_as_matawai_to_opotiki():
    scenario = cyclone()
    answer = suggest_options(scenario)
    options = [each.variants[0] for each in answer.options]
    known = scenario.replace(variants=[route("Matawai", "Opotiki")])
    (theirs,) = run_options(OptionStudy(known)).options
    ours = next(each for each in answer.options if "route" in each.name)
    assert ours.saved >= 0.98 * theirs.saved
    assert ours.cost <= 442_000  # The 44.2 km from Matawai to Opotiki.
    apply_variants(scenario, options)
    badges = suggestions_scene(scenario, options).layers[-1].items
    assert [(each.text, each.tip) for each in badges] == [
        (str(number), option.name) for number, option in enumerate(options, 1)
    ]

"""What options do to a scenario, alone and together, and how any edit is kept as one."""

import pytest

from tests.cases import cyclone_with_options, line, line_data
from trpcore import edit
from trpcore.analysis.record import with_plan
from trpcore.analysis.whatif import (
    adopt_variants,
    apply_variant,
    apply_variants,
    changes_between,
)
from trpcore.analysis.whatif.costs import estimated_cost
from trpcore.analysis.whatif.picks import QUICK_OPTIONS
from trpcore.damage import evaluate
from trpcore.edit.progress import follow, set_hour
from trpcore.formats import File, load, scenario_json
from trpcore.model import CircleZone, HazardZone, InputError, RandomHours, Scenario
from trpcore.model.errors import ConflictError
from trpcore.model.variants import Variant

ROUTE = {"kind": "new_link", "id": "AC", "source": "A", "target": "C"}
HARDEN = {"kind": "hardened_link", "link": "BC"}
EAST = {"kind": "moved_zone", "zone": "z", "east_km": 10, "north_km": 0}
ON_AB = CircleZone(id="z", x=5, y=0, radius_km=1)


def option(*changes, name="it", cost=None):
    return Variant(name=name, cost=cost, changes=changes)


def applied(base, *changes):
    return apply_variant(base, option(*changes)).scenario


def kept(base, edited, name="it"):
    return option(*changes_between(base, edited), name=name)


def town(**changes):
    """The line without its VN: A is the gateway, and C has 100 subscribers."""
    data = line_data(virtual_networks=[], **changes)
    data["network"]["nodes"][0]["gateway"] = True
    data["network"]["nodes"][2]["subscribers"] = 100
    return Scenario.from_dict(data)


def struck(zone=ON_AB):
    return edit.put_zone(town(failures=[]), zone).scenario


def cut(scenario):
    return sorted(job.link for job in scenario.failures if job.link)


@pytest.fixture(scope="module")
def cyclone():
    return cyclone_with_options()


def test_a_new_route_keeps_a_town_served_and_tickets_do_not_break_it():
    plan = {"crew": ["P1", "P2"]}
    assert evaluate(town(), plan).damage.subscriber_hours == 100 * 8
    assert evaluate(applied(town(), ROUTE), plan).damage.subscriber_hours == 0


def test_a_zone_breaks_a_new_route_unless_it_is_hardened():
    assert cut(applied(struck(), ROUTE)) == ["AB", "AC"]
    assert cut(applied(struck(), ROUTE, HARDEN | {"link": "AC"})) == ["AB"]


def test_batteries_put_off_a_power_cut_that_is_there_and_any_later_one():
    mains = {"id": "M", "node": "C", "repair_hours": 1, "from_hours": 4, "until_hours": 30}
    more = {"kind": "batteries", "nodes": ["B", "C"], "hours": 20}
    changed = applied(town(failures=[mains]), more)
    assert evaluate(changed, {}).damage.subscriber_hours == 100 * (30 - 24)
    assert edit.cut_mains(changed, ["B"], 50).scenario.failure["mains-B"].from_hours == 20


def test_a_moved_zone_takes_its_cuts_and_power_cuts_along_and_says_what_stays():
    base = struck(CircleZone(id="z", x=0, y=0, radius_km=2, mains_out_until_hours=9))
    base = edit.toggle_node(base, "B").scenario
    changed, notes = apply_variant(base, option(EAST | {"east_km": 20}))
    assert {changed.site_label(job) for job in changed.failures} == {
        "B – C",
        "mains at C",
        "node B",
    }
    assert notes[0] == 'Zone "z" lies 20 km further east.'
    assert notes[-1] == "What was entered or imported stays: 1 failure."


def test_a_hardened_link_stays_whole_wherever_the_zones_go():
    hard = applied(struck(), HARDEN)
    assert cut(applied(hard, EAST)) == []
    assert cut(edit.put_zone(hard, ON_AB.replace(radius_km=50)).scenario) == ["AB"]


def test_hardening_takes_the_dig_away_with_the_splice(cyclone):
    hard = applied(cyclone, HARDEN | {"link": "TOKO-TOLA"})
    assert cyclone.failure.keys() - hard.failure.keys() == {"INC-101", "INC-101D"}


def test_a_duct_is_hardened_and_priced_by_its_own_id():
    network = town().network
    base = town().replace(
        network=network.replace(links=[k.replace(duct="D") for k in network.links])
    )
    duct = option(HARDEN | {"link": "D"})
    assert apply_variant(base, duct).scenario.network.hardened == {"AB", "BC"}
    priced = base.replace(presentation={"prices": {"burying_km": 7}})
    assert estimated_cost(priced, duct.changes[0]) == 70


def test_the_cyclones_options_add_up_in_any_order(cyclone):
    for options in (cyclone.variants, cyclone.variants[::-1]):
        changed = apply_variants(cyclone, options).scenario
        assert len(changed.network.fibres) == len(cyclone.network.fibres) + 1
        assert [changed.failure[job].repair_hours for job in changed.bypasses] == [18]
        assert changed.crew["Power north"].carries == {"generator": 3}
        assert changed.failure["mains-Hicks Bay"].from_hours == 8 + 24
        assert (len(changed.crews), "INC-110" in changed.failure) == (7, False)


def test_the_quick_buttons_pick_what_is_worth_most_on_the_cyclone(cyclone):
    assert QUICK_OPTIONS["A hardened link"](cyclone).link == "TDAL-FLAX"
    route = QUICK_OPTIONS["A new route"](cyclone)
    assert {route.source, route.target} == {"Matawai", "Opotiki"}
    digger_first = cyclone.replace(crews=sorted(cyclone.crews, key=lambda c: c.id != "Digger"))
    assert cyclone.crew[QUICK_OPTIONS["One more crew"](digger_first).crew].skills == ("splice",)


def test_one_more_crew_does_not_copy_what_another_option_has_bought():
    generators = option({"kind": "generators", "crew": "crew", "count": 2})
    changed = apply_variants(line(), [generators, option({"kind": "extra_crew", "crew": "crew"})])
    assert [dict(crew.carries) for crew in changed.scenario.crews] == [{"generator": 2}, {}]


def test_only_what_is_new_needs_the_third_format():
    assert line(variants=[option(HARDEN)]).version == 1
    assert line(variants=[option(ROUTE)]).version == 3
    assert line(variants=[option(HARDEN, cost=0)]).version == 3


def test_a_file_with_a_negative_cost_opens_and_only_that_option_is_refused():
    text = scenario_json(line(variants=[option(HARDEN, name="Bury", cost=-5), option(ROUTE)]))
    base = load(File("slip.json", text.encode()))
    with pytest.raises(InputError, match='"Bury": its cost is -5, but it must be 0 or more'):
        apply_variants(base, base.variants)
    assert "AC" in apply_variants(base, base.variants[1:]).scenario.network.link


def test_an_option_whose_link_is_gone_says_so():
    base, network = town(), town().network
    longer = network.replace(links=[link.replace(length_km=12) for link in network.links])
    edited = kept(base, edit.set_network(base, longer).scenario)
    without = edit.delete_link(base, "BC").scenario
    for each in (option(HARDEN), edited):
        with pytest.raises(InputError, match=r'"it": link "BC" (does not exist|is gone)'):
            apply_variants(without, [each])


@pytest.mark.parametrize(
    ("place", "value"),
    [
        (["network"], 5),
        (["network", "nodes", "A"], [1]),
        (["network", "nodes", "A", "x", "deep"], 1),
        (["crews", "crew", "depot"], "Nowhere"),
        (["crews", "crew", "colour"], "red"),
        (["zones", "z"], {"kind": "square"}),
        (["transport", "truck"], {"kind": "matrix"}),
        (["objective"], 3),
    ],
)
def test_a_slip_in_a_files_settings_is_refused_with_a_message(place, value):
    with pytest.raises(InputError):
        applied(line(), {"kind": "edit", "settings": [{"place": place, "value": value}]})


def test_options_that_set_one_thing_differently_contradict_by_name():
    base = town()
    at_b = kept(base, edit.set_depot(base, "crew", "B").scenario, "At B")
    at_c = option({"kind": "depot", "crew": "crew", "node": "C"}, name="At C")
    with pytest.raises(
        InputError, match=r'"At B" and "At C" contradict each other: .* crew "crew"'
    ):
        apply_variants(base, [at_b, at_c])
    assert apply_variants(base, [at_b, at_b.replace(name="Too")]).scenario.crews[0].depot == "B"
    pair = [option(HARDEN), kept(base, edit.delete_link(base, "BC").scenario)]
    for options in (pair, pair[::-1]):
        with pytest.raises(InputError, match=r'contradict each other: .* link "BC"'):
            apply_variants(base, options)


def with_a_spur(scenario, y):
    scenario = edit.add_link(edit.add_node(scenario, 20, y).scenario, "N1", "C").scenario
    return edit.set_depot(edit.add_crew(scenario).scenario, "crew-1", "N1").scenario


def test_ids_that_the_base_and_two_options_have_all_taken_do_not_collide():
    north, south = (kept(town(), with_a_spur(town(), y)) for y in (5, -5))
    both = apply_variants(with_a_spur(town(), 9), [north, south]).scenario
    nodes = both.network.node
    assert [nodes[crew.depot].y for crew in both.crews] == [0, 9, 5, -5]
    assert [nodes[link.source].y for link in both.network.links_at["C"]] == [0, 9, 5, -5]
    assert apply_variant(town(), north).notes == (
        'Adds site N1, link N1 – C and crew "crew-1" at N1.',
    )


def test_an_options_own_edits_follow_its_new_route_to_another_id():
    earlier = option(ROUTE | {"id": "new"}).changes
    inside = applied(line(), *earlier)
    (vn,) = inside.virtual_networks
    led = inside.replace(virtual_networks=[vn.replace(links=[vn.links[0].replace(path=["new"])])])
    other = option(ROUTE | {"id": "new", "target": "B"})
    both = apply_variants(line(), [other, option(*changes_between(line(), led, earlier))]).scenario
    assert both.virtual_networks[0].links[0].path == ("new-1",)


def test_a_kept_edit_follows_later_edits_of_the_base():
    base = town()
    quick = base.replace(failures=[base.failures[0], base.failures[1].replace(repair_hours=1)])
    later = base.replace(variants=[kept(base, edit.set_depot(quick, "crew", "C").scenario)])
    later = edit.change_crew(later, "crew", skills=["splice"]).scenario
    for kind, names in {"node": {"C": "Z"}, "link": {"BC": "K"}, "failure": {"P2": "T"}}.items():
        later = edit.change_ids(later, kind, names).scenario
    changed, notes = apply_variant(later, later.variants[0])
    assert (changed.crews[0].depot, changed.crews[0].skills) == ("Z", ("splice",))
    assert notes == ("Job T (B – Z): repair 1 h.", 'Crew "crew": depot Z.')


def test_what_only_follows_from_an_edit_is_not_kept():
    base = edit.random_travel(struck(), "truck", RandomHours(min_hours=1, max_hours=9)).scenario
    base = with_plan(base, evaluate(base, {"crew": ["P1"]}))
    routed = edit.add_link(base, "A", "C").scenario
    assert len(routed.failures) == 2
    (change,) = changes_between(base, routed)
    assert [setting.place for setting in change.settings] == [("network", "links", "L1")]
    assert cut(applied(edit.delete_zone(base, "z").scenario, change)) == []


def test_a_hazard_that_is_dragged_twice_is_kept_as_one_move(cyclone):
    ring = [(176.123456789, -39.7), (177.3, -39.7), (177.3, -39.1), (176.123456789, -39.7)]
    curve = [{"level": 1, "cuts_per_km": 0.05, "node_probability": 0}]
    bands = [{"level": 1, "polygons": [[ring]]}]
    wind = HazardZone(id="z", measure="wind", rule="curve", threshold=1, curve=curve, bands=bands)
    base = edit.put_zone(cyclone, wind).scenario
    moved = edit.move_zone(edit.move_zone(base, "z", 0, 20).scenario, "z", 0, 30).scenario
    (change,) = changes_between(base, moved)
    assert (change.kind, round(change.north_km, 3)) == ("moved_zone", 50)
    assert cut(applied(base, change)) == cut(moved) != cut(base)
    assert not option(change).can_be_bought


def test_a_kept_edit_passes_over_the_failures_that_another_disaster_lacks():
    base = town()
    slow = base.replace(failures=[base.failures[0].replace(repair_hours=9), base.failures[1]])
    other = struck(ON_AB.replace(x=15))  # Its P1 is on another link.
    changed, notes = apply_variant(other, kept(base, edit.add_crew(slow).scenario))
    assert (changed.failures, len(changed.crews)) == (other.failures, 2)
    assert notes[-1] == "It also changes P1, which this disaster does not have."


def test_editing_an_option_keeps_its_changes_unless_they_are_overruled():
    earlier = option(ROUTE, HARDEN).changes
    inside = edit.delete_link(applied(town(), *earlier), "AC").scenario
    changes = changes_between(town(), edit.add_crew(inside).scenario, earlier)
    assert [change.kind for change in changes] == ["hardened_link", "edit"]
    assert [setting.place for setting in changes[1].settings] == [("crews", "crew-1")]


def test_during_an_event_a_new_route_says_that_it_rewrites_the_past():
    event = set_hour(follow(town(), {"crew": ["P1", "P2"]}).scenario, 4).scenario
    changed, notes = apply_variant(event, option(ROUTE))
    assert evaluate(changed, changed.recorded_routes).damage.subscriber_hours == 0
    assert notes[-1] == "That counts from the start of the event, not from now."


def test_an_option_is_adopted_during_an_event_with_its_plan_or_with_the_old_orders():
    helper = option({"kind": "extra_crew", "crew": "crew", "node": "C"})
    event = set_hour(follow(line(variants=[helper]), {"crew": ["P1", "P2"]}).scenario, 1).scenario
    plan = evaluate(apply_variant(event, helper).scenario, {"crew": ["P1"], "crew-1": ["P2"]})
    adopted = adopt_variants(event, [helper], plan).scenario
    assert evaluate(adopted, adopted.recorded_routes).makespan_hours == 1 + 1 + 3
    assert adopt_variants(event, [helper]).scenario.recorded_routes["crew"] == ("P1", "P2")
    with pytest.raises(ConflictError, match="adopted or deleted since"):
        adopt_variants(adopted, [helper], plan)


def test_during_an_event_no_option_is_adopted_that_would_undo_a_failure():
    hardened = Variant(name="Bury", changes=[{"kind": "hardened_link", "link": "AB"}])
    planned = line(variants=[hardened])
    assert list(adopt_variants(planned, [hardened]).scenario.failure) == ["P2"]
    with pytest.raises(InputError, match="would remove P1 as if that had never failed"):
        adopt_variants(follow(planned, {"crew": ["P1", "P2"]}).scenario, [hardened])

"""What a person typed or arranged outlasts changes of the zones and the network."""

import pytest

from tests.cases import added, line, metro
from trpcore import edit
from trpcore.damage.state import state_of
from trpcore.edit import news, progress
from trpcore.model import CircleZone, HazardZone, ZoneRules

RING = [[[0, -5], [20, -5], [20, 5], [0, 5], [0, -5]]]
TICKET = "id,link,x,y,repair_hours\nINC-7,AB,2,0,9\n"


def quake(threshold):
    band = {"level": 7, "polygons": [RING]}
    curve = [{"level": 6, "cuts_per_km": 0.1, "node_probability": 0}]
    return HazardZone(id="quake", measure="MMI", threshold=threshold, bands=[band], curve=curve)


def circle(x):
    return CircleZone(id="zone", x=x, y=0, radius_km=1)


def with_zone(scenario, zone):
    return edit.put_zone(scenario, zone).scenario


def hours(scenario):
    return {(job.id, job.link): job.repair_hours for job in scenario.failures}


def in_the_table(scenario):
    first, *others = scenario.failures
    return edit.set_failures(scenario, [first.replace(repair_hours=99), *others]).scenario


def as_an_estimate(scenario):
    return news.set_estimate(scenario, "P1", 99).scenario


@pytest.mark.parametrize("typed", [in_the_table, as_an_estimate])
def test_typed_hours_outlast_a_threshold_that_is_raised_and_lowered(typed):
    network = line().network.replace(coordinates="geographic")
    scenario = typed(with_zone(line(failures=[], network=network), quake(6)))
    raised, notes = edit.put_zone(scenario, quake(8))
    assert hours(raised) == {("P1", "AB"): 99}
    assert "In no zone, but kept for what you entered: P1." in notes
    assert with_zone(raised, quake(6)) == scenario


def test_a_new_seed_draws_only_the_hours_that_nobody_typed():
    scenario = in_the_table(with_zone(line(failures=[]), circle(10)))
    drawn = edit.set_zones(scenario, scenario.zones, ZoneRules(seed=5)).scenario
    assert drawn.failure["P1"].repair_hours == 99
    assert drawn.failure["P2"].repair_hours != scenario.failure["P2"].repair_hours


def test_typed_hours_outlast_a_new_id_a_moved_node_and_the_zone_itself():
    scenario = in_the_table(with_zone(line(failures=[]), circle(5)))
    scenario = edit.change_ids(scenario, "failure", {"P1": "mine"}).scenario
    scenario = edit.move_node(scenario, "A", 10, 30).scenario
    assert hours(scenario) == {("mine", "AB"): 99}
    scenario = edit.delete_zone(scenario, "zone").scenario
    assert (hours(scenario), scenario.version) == ({("mine", "AB"): 99}, 1)


def test_a_zone_neither_moves_nor_removes_a_job_that_was_reported_done():
    scenario = with_zone(line(failures=[]), circle(5))
    scenario = progress.follow(scenario, {"crew": ["P1"]}).scenario
    scenario = progress.mark_done(progress.set_hour(scenario, 30).scenario, "P1").scenario
    for x in (7, 50):
        moved = with_zone(scenario, circle(x))
        assert moved.failures == scenario.failures
        assert state_of(moved).is_reported("P1")


def test_a_ticket_and_a_zone_make_one_job_in_either_order():
    calm = line(failures=[])
    zone_first, notes = added(with_zone(calm, circle(5)), TICKET)
    ticket_first = with_zone(added(calm, TICKET).scenario, circle(5))
    assert hours(zone_first) == hours(ticket_first) == {("INC-7", "AB"): 9}
    assert "A ticket takes the place of what a zone had guessed: P1." in notes


def test_a_ticket_beside_typed_hours_is_announced_as_a_further_job():
    scenario, notes = added(in_the_table(with_zone(line(failures=[]), circle(5))), TICKET)
    assert hours(scenario) == {("P1", "AB"): 99, ("INC-7", "AB"): 9}
    assert any(note.startswith("A ticket adds a further job beside P1.") for note in notes)


def test_a_deleted_link_leaves_a_protected_customer_on_separate_paths():
    scenario = edit.delete_link(metro("circuits"), "S13").scenario
    hospital = next(vn for vn in scenario.virtual_networks if vn.id == "Hospital")
    working, protection = (set(link.path) for link in hospital.links)
    assert working.isdisjoint(protection)


def test_a_customer_whose_protection_cannot_be_kept_is_named():
    ring = edit.add_link(line(), "A", "C").scenario
    ring = edit.add_vn(ring, ["A", "C"], name="Bank", protected=True).scenario
    notes = edit.delete_link(ring, "AB").notes
    assert "No longer protected, as one cut would break both paths: Bank." in notes

"""On the line, the crew reaches P1 at 1 and ends it at 3, reaches P2 at 5 and ends it at 8."""

import random
from dataclasses import replace
from functools import partial

import pytest

from tests.cases import fixture, line, random_scenario
from trpcore import plan_of_record
from trpcore.analysis.record import net_gain
from trpcore.analysis.whatif import apply_variant, as_scenario
from trpcore.damage import evaluate
from trpcore.edit import revise
from trpcore.model import CircleZone, InputError, Scenario
from trpcore.model.variants import Variant
from trpcore.planning import replanning as rp
from trpcore.solvers import solve
from trpcore.text.dispatch import unordered_sentence

CREW = {"id": "crew", "depot": "A", "mode": "truck"}
quick = partial(solve, solver="greedy")
best = partial(solve, time_limit=1)


def at(hour, order=("P1", "P2"), **changes):
    return rp.set_hour(rp.follow(line(**changes), {"crew": order}).scenario, hour).scenario


def ends(result):
    return {step.failure: pytest.approx(step.finish_hours) for step in result.steps}


def test_the_plan_ticks_itself_and_only_the_damage_to_come_counts():
    proposal = rp.replan(at(4), best)
    assert (list(proposal.standing.done), list(proposal.standing.under_way)) == (["P1"], ["P2"])
    assert proposal.new.damage.total == pytest.approx(4 * 111)
    assert not proposal.differs


def test_the_clock_goes_back_but_not_past_news():
    assert rp.set_hour(at(9), 2).scenario == at(2)
    with pytest.raises(InputError, match="Give hour 4"):
        rp.set_hour(rp.aftershock(at(4), ["AB"], 1).scenario, 3)


def test_a_crew_on_its_way_is_sent_elsewhere_but_one_at_work_stays():
    assert rp.replan(at(0, ("P2", "P1")), best).new.routes == {"crew": ("P1", "P2")}
    assert ends(rp.replan(at(0.1, ("P2", "P1")), best).new) == {"P1": 3, "P2": 8}
    assert ends(rp.replan(at(3.1, ("P2", "P1")), best).new) == {"P2": 6, "P1": 10}


def test_an_estimate_moves_a_job_under_way_and_an_overrun_is_named():
    assert ends(rp.replan(rp.set_estimate(at(2), "P1", 5).scenario, best).new)["P2"] == 11
    late = rp.replan(rp.mark_under_way(at(4), "P1").scenario, best)
    assert ends(late.new) == {"P1": 4, "P2": 9}
    assert "P1 should have ended at hour 3.0" in late.warnings()[0]


def test_a_crew_that_is_done_early_goes_on_from_that_site():
    assert ends(rp.replan(rp.mark_done(at(2), "P1").scenario, best).new) == {"P2": 7}


@pytest.mark.parametrize(("hour", "finish"), [(2, 13), (5, 21)])
def test_an_idle_crew_keeps_the_phase_of_its_shift(hour, finish):
    # It works 0–4, 10–14 and 20–24, and P2 takes 2 + 3 hours from P1.
    scenario = at(hour, crews=[CREW | {"shift": {"work_hours": 4, "rest_hours": 6}}])
    scenario = rp.mark_open(rp.mark_done(scenario, "P1").scenario, "P2").scenario
    proposal = rp.replan(scenario, best)
    assert ends(proposal.new) == {"P2": finish}
    assert proposal.new.steps[0].depart_hours >= hour


def test_an_aftershock_cuts_a_mended_link_again():
    by_link = rp.aftershock(at(20), ["AB"], 1).scenario
    by_circle = rp.aftershock_in(at(20), CircleZone(id="z", x=5, y=0, radius_km=1), 1).scenario
    for scenario in (by_link, by_circle):
        result = rp.replan(scenario, best).new
        assert (ends(result), result.damage.total) == ({"P3": 23}, pytest.approx(333))


def test_a_new_crew_saves_damage_and_adopting_settles_it():
    scenario = rp.gain_crew(at(2), "C").scenario
    proposal = rp.replan(scenario, best)
    assert ends(proposal.new) == {"P1": 3, "P2": 6}
    assert [change.words for change in proposal.changes] == ["hands over P2", "takes P2"]
    assert proposal.to_dict()["saving"] == pytest.approx(222)
    assert not rp.replan(rp.adopt(scenario, proposal).scenario, best).differs
    assert rp.replan(rp.keep(scenario, proposal).scenario, best).differs


def test_a_lost_crew_releases_even_its_pinned_work():
    scenario = at(2, crews=[CREW | {"first": ["P1"]}, CREW | {"id": "other", "depot": "C"}])
    reserved = [failure.replace(crew="crew") for failure in scenario.failures]
    scenario = rp.lose_crew(scenario.replace(failures=reserved), "crew").scenario
    proposal = rp.replan(scenario, best)
    assert (ends(proposal.old), ends(proposal.new)) == ({"P1": 7, "P2": 12}, {"P2": 6, "P1": 10})


def test_losing_the_last_crew_names_what_stays_down():
    proposal = rp.replan(rp.lose_crew(at(4), "crew").scenario, best)
    assert list(proposal.rest.reasons) == ["P2"]
    assert "VN" in proposal.warnings()[0]


def test_a_job_put_back_under_way_reopens_the_later_ones_of_its_crew():
    scenario = rp.mark_under_way(at(9), "P1").scenario
    proposal = rp.replan(scenario, best)
    assert not proposal.standing.done
    assert ends(proposal.new) == {"P1": 9, "P2": 14}
    assert proposal.new.damage.total == pytest.approx(5 * 111)


def test_a_new_estimate_retimes_a_ticked_job_unless_it_was_reported_done():
    proposal = rp.replan(rp.set_estimate(at(9), "P1", 10).scenario, best)
    assert ends(proposal.new) == {"P1": 11, "P2": 16}
    with pytest.raises(InputError, match="P1 was reported done at hour 2"):
        rp.set_estimate(rp.mark_done(at(2), "P1").scenario, "P1", 10)


def test_a_waiting_crew_is_sent_to_a_new_failure():
    scenario = rp.follow(fixture("waiting-crew"), {"c": ["P1"]}).scenario
    scenario = rp.aftershock(rp.set_hour(scenario, 1).scenario, ["AB"], 2).scenario
    proposal = rp.replan(scenario, best)
    assert ends(proposal.new) == {"P2": 3.2, "P1": 74}
    assert proposal.old.damage.total > 26 * proposal.new.damage.total


def test_a_crew_that_is_sent_elsewhere_while_it_rests_sets_off_after_its_rest():
    # It works 0–2, 8–10, 16–18 …, and rests at B, 10 km on its way to P2.
    scenario = at(5, ("P2", "P1"), crews=[CREW | {"shift": {"work_hours": 2, "rest_hours": 6}}])
    assert ends(evaluate(scenario, {"crew": ["P1", "P2"]})) == {"P1": 17, "P2": 34}


def test_carrying_on_gives_a_new_job_only_to_a_crew_that_may_do_it():
    diver = CREW | {"id": "diver", "skills": ["diving"], "available_from_hours": 50}
    scenario = rp.aftershock(at(4, crews=[CREW, diver]), ["AB"], 1).scenario
    *old, new = scenario.failures
    scenario = scenario.replace(failures=[*old, new.replace(requires=["diving"])])
    assert rp.replan(scenario, best).old.routes == {"crew": ("P2",), "diver": ("P3",)}


def test_a_job_on_a_sheet_is_announced_and_does_not_move_when_a_crew_joins():
    scenario = rp.aftershock(at(4), ["AB"], 1).scenario
    proposal = rp.replan(scenario, best)
    assert unordered_sentence(proposal.state, proposal.old).endswith("crew has A – B (P3).")
    joined = rp.replan(rp.gain_crew(scenario, "A").scenario, best)
    assert joined.old.routes == {"crew": ("P2", "P3"), "crew-1": ()}
    assert joined.differs


def test_a_lost_crew_finishes_nothing_afterwards():
    scenario = rp.lose_crew(at(2, crews=[CREW, CREW | {"id": "other"}]), "crew").scenario
    with pytest.raises(InputError, match="crew was lost at hour 2"):
        rp.mark_done(rp.set_hour(scenario, 2.5).scenario, "P2", "crew")


def test_a_small_gain_is_not_worth_new_orders():
    scenario = random_scenario(1, 30, 4, nodes=25, vns=20)
    search = partial(solve, solver="search", iterations=20_000, threads=1, time_limit=None)
    plan = search(scenario)
    crew = max(plan.routes, key=lambda crew: len(plan.routes[crew]))
    *first, a, b = plan.routes[crew]
    now = rp.set_hour(rp.follow(scenario, {**plan.routes, crew: [*first, b, a]}).scenario, 0.5)
    proposal = rp.replan(now.scenario, search)
    assert 0 < proposal.best.saving(proposal.old) < 0.02
    assert not proposal.differs
    assert "is not worth new orders" in proposal.headline


def test_an_id_given_to_another_failure_is_not_taken_as_done():
    scenario = at(4)
    other = scenario.failure["P2"].replace(id="P1")
    proposal = rp.replan(revise(scenario, failures=[other]).scenario, best)
    assert list(ends(proposal.new)) == ["P1"]
    assert "ignored: P2 and P1" in proposal.warnings()[0]


@pytest.mark.parametrize("seed", range(40))
def test_with_no_news_carrying_on_is_the_plan_and_replanning_is_no_worse(seed):
    scenario = random_scenario(seed, 7, 1 + seed % 3, rules=True)
    scenario = scenario.replace(objective="weighted" if seed % 4 else "strict")
    plan = quick(scenario)
    hours = sorted(random.Random(seed).uniform(0, 0.6 * plan.makespan_hours) for _ in range(2))
    now = rp.follow(scenario, plan.routes).scenario
    for hour in hours:
        now = Scenario.from_dict(rp.set_hour(now, hour).scenario.to_dict())
    proposal = rp.replan(now, partial(solve, solver="search", iterations=300, threads=1))
    done = proposal.standing.done
    assert ends(proposal.old) == {
        s.failure: s.finish_hours for s in plan.steps if s.failure not in done
    }
    assert not scenario.rank(proposal.old) < scenario.rank(proposal.new)
    for step in proposal.new.steps:
        assert step.depart_hours >= hour or step.failure in proposal.standing.under_way
    # The whole plan, from hour 0, still keeps every rule of the scenario.
    evaluate(scenario, {o.crew: o.jobs for o in rp.adopt(now, proposal).scenario.dispatch.plan})


def test_a_bound_counts_only_what_is_to_come_and_the_saved_one_the_whole_event():
    def within_100(scenario):
        found = best(scenario)
        return replace(found, status="feasible", lower_bound=found.damage.total - 100)

    scenario = rp.gain_crew(at(2), "C").scenario
    proposal = rp.replan(scenario, within_100)
    assert proposal.new.lower_bound == pytest.approx(proposal.new.damage.total - 100)
    saved = plan_of_record(rp.adopt(scenario, proposal).scenario)
    assert saved.so_far.total == pytest.approx(2 * 112)
    assert saved.lower_bound == pytest.approx(saved.damage.total - 100)


def test_each_crew_that_gets_new_orders_has_a_price():
    scenario = rp.gain_crew(at(2), "C").scenario
    old = evaluate(scenario, {"crew": ["P1", "P2"]})
    new = evaluate(scenario, {"crew": ["P1"], "crew-1": ["P2"]})
    share = 222 / (112 + 5 * 111)
    assert net_gain(scenario, new, old) == pytest.approx(share - 0.015 - 2 * 0.005)
    assert net_gain(scenario, old, old) == pytest.approx(-0.015)


@pytest.mark.parametrize("decide", [rp.adopt, rp.keep])
def test_advice_for_another_hour_is_saved_without_its_proof(decide):
    proposal = rp.replan(at(2), best)
    assert plan_of_record(decide(at(2), proposal).scenario).status == "optimal"
    for other in (at(2.5), rp.set_estimate(at(2), "P2", 9).scenario):
        saved = decide(other, proposal).scenario
        assert (saved.plan.status, saved.plan.lower_bound) == ("feasible", None)


def test_a_variant_opened_during_an_event_keeps_the_progress_and_the_plan_that_was_shown():
    scenario = at(4, crews=[CREW, CREW | {"id": "other"}])
    scenario = rp.lose_crew(rp.mark_done(scenario, "P1").scenario, "other").scenario
    variant = Variant(name="Help", changes=[{"kind": "extra_crew", "crew": "crew", "node": "C"}])
    shown = evaluate(apply_variant(scenario, variant).scenario, {"crew-1": ["P2"]})
    for plan, crew in ((shown, "crew-1"), (None, "crew")):
        opened = as_scenario(scenario, variant, plan)
        state = rp.Standing.of(opened)
        assert (state.is_reported("P1"), list(state.crews)) == (True, ["crew", "crew-1"])
        assert plan_of_record(opened).routes[crew][-1] == "P2"
    assert plan_of_record(as_scenario(scenario, variant, shown)).steps == shown.steps


def test_the_job_that_a_crew_goes_on_with_is_no_part_of_its_change():
    (change,) = rp.replan(at(2), best).changes
    assert (change.under_way, change.before, change.after) == ("P1", ("P2",), ("P2",))

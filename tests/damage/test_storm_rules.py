"""Each rule of a storm, on a line of three nodes whose figures can be checked by hand."""

import pytest

from tests.cases import STORM_MIXES, line, line_data, random_scenario
from trpcore import InputError, RefusalError, Scenario, evaluate, timeline
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.reach import plannable
from trpcore.analysis.rerouting import restore
from trpcore.damage.evaluator import evaluate_completed
from trpcore.damage.state import state_of
from trpcore.edit.crew_reports import needs_more_time
from trpcore.edit.interruptions import crew_away
from trpcore.edit.progress import follow, set_hour

P1, P2 = line_data()["failures"]
CREW = line_data()["crews"][0]
MAINS = {"id": "G", "node": "C", "repair_hours": 1, "from_hours": 6, "until_hours": 30}
MAINS["uses"] = {"generator": 1}
HOP = {"id": "H", "link": "hop", "x": 0, "y": 0, "repair_hours": 1}


def with_town(*, hop=False, **changes):
    """A is the gateway, and C has 100 subscribers."""
    data = line_data(**changes)
    data["network"]["nodes"][0]["gateway"] = True
    data["network"]["nodes"][2]["subscribers"] = 100
    if hop:
        link = {"id": "hop", "source": "A", "target": "C", "temporary": True}
        data["network"]["links"].append(link)
    return Scenario.from_dict(data)


def test_a_power_cut_lasts_from_flat_batteries_until_mains_or_a_generator():
    def dark_hours(route, **crew):
        crews = [CREW | {"carries": {"generator": 1}} | crew]
        plan = evaluate(with_town(failures=[MAINS], crews=crews), {"crew": route})
        return plan.damage.subscriber_hours / 100

    assert dark_hours([]) == 30 - 6
    assert dark_hours(["G"]) == 0
    assert dark_hours(["G"], available_from_hours=10) == 10 + 4 + 1 - 6
    assert dark_hours(["G"], available_from_hours=50) == 30 - 6


def test_the_curve_rises_as_the_batteries_run_out():
    scenario = with_town(failures=[MAINS])
    played = timeline(scenario, evaluate(scenario, {}))
    assert (played.hours, played.curves["subscriber_hours"]) == ((0, 6, 30), (0, 100, 0))


def test_a_crew_uses_no_more_than_it_carries():
    with pytest.raises(InputError, match='needs 1 more of "generator"'):
        evaluate(with_town(failures=[MAINS]), {"crew": ["G"]})


def test_a_bypass_serves_subscribers_and_no_vn_and_is_no_link_down():
    scenario = with_town(hop=True, failures=[P1, P2, HOP])
    built = evaluate(scenario, {"crew": ["H", "P1", "P2"]}).damage
    assert (built.subscriber_hours, built.vn_hours, built.fpl) == (100, 9, 4 + 9)
    plan = evaluate(scenario, {"crew": ["P1", "P2"]})
    assert (plan.damage.subscriber_hours, plan.damage.fpl) == (800, 3 + 8)
    assert (Forecast(scenario, plan).skipped, Forecast(scenario, plan).left_out) == (["H"], [])


def test_a_crew_waits_at_the_site_for_the_job_before():
    scenario = line(failures=[P1 | {"after": ["P2"]}, P2], crews=[CREW, CREW | {"id": "digger"}])
    plan = evaluate(scenario, {"crew": ["P1"], "digger": ["P2"]})
    assert plan.finish_hours == {"P2": 6, "P1": 8}
    doing = [
        (a.doing, a.end_hours) for a in timeline(scenario, plan).activities if a.crew == "crew"
    ]
    assert doing == [("travel", 1), ("wait", 6), ("repair", 8)]
    with pytest.raises(InputError, match='for ever: "crew" waits at "P1" for "P2"'):
        evaluate(scenario, {"crew": ["P1", "P2"]})
    assert evaluate_completed(scenario, {"crew": ["P1", "P2"]}).routes["crew"] == ("P2", "P1")


@pytest.mark.parametrize(("opens", "depart", "arrive"), [(2, 2, 3), (9, 0, 5)])
def test_a_crew_goes_round_or_waits_for_the_road_whichever_arrives_first(opens, depart, arrive):
    truck = {"kind": "matrix", "places": ["A", "P1"], "hours": [[0, 5], [5, 0]]}
    truck["later"] = [{"from_hours": opens, "hours": [[0, 1], [1, 0]]}]
    (step,) = evaluate(line(failures=[P1], transport={"truck": truck}), {"crew": ["P1"]}).steps
    assert (step.depart_hours, step.arrive_hours) == (depart, arrive)


def test_no_crew_drives_along_a_closed_road_or_a_bypass():
    truck = {"kind": "roads", "speed_kmh": 5, "closures": [{"until_hours": 20, "links": ["AB"]}]}
    scenario = with_town(hop=True, failures=[P2, HOP], transport={"truck": truck})
    (step,) = evaluate(scenario, {"crew": ["P2"]}).steps
    assert (step.depart_hours, step.arrive_hours) == (20, pytest.approx(23))


def test_a_penalty_counts_from_the_hour_that_the_vn_is_due():
    vn = line_data()["virtual_networks"][0] | {"due_hours": 5, "late_cost": 1000}
    plain = evaluate(line(), {"crew": ["P1", "P2"]})
    late = evaluate(line(virtual_networks=[vn]), plain.routes)
    assert late.damage.late_cost == 3000
    assert late.damage.total == plain.damage.total + 3000
    assert timeline(line(virtual_networks=[vn]), late).hours == (0, 3, 5, 8)


def test_a_shift_that_began_before_hour_0_ends_sooner():
    shift = {"work_hours": 12, "rest_hours": 12, "start_hours": -10}
    plan = evaluate(line(failures=[P1], crews=[CREW | {"shift": shift}]), {"crew": ["P1"]})
    assert plan.makespan_hours == 1 + 1 + 12 + 1


@pytest.mark.parametrize(
    ("work", "overtime", "doing"),
    [
        (2, 1, [("travel", 1), ("repair", 3)]),
        (2, 0.5, [("travel", 1), ("repair", 2), ("rest", 12), ("repair", 13)]),
        (1, 2, [("travel", 1), ("rest", 11), ("repair", 13)]),
        (0.5, 9, [("travel", 0.5), ("rest", 10.5), ("travel", 11), ("rest", 21), ("repair", 23)]),
    ],
)
def test_overtime_finishes_a_repair_that_is_being_worked_on_and_no_trip(work, overtime, doing):
    shift = {"work_hours": work, "rest_hours": 10, "overtime_hours": overtime}
    scenario = line(failures=[P1], crews=[CREW | {"shift": shift}])
    plan = evaluate(scenario, {"crew": ["P1"]})
    assert [(a.doing, a.end_hours) for a in timeline(scenario, plan).activities] == doing
    (job,) = Forecast(scenario, plan).schedule["crew"]
    assert [end for _, end in job.rests] == [end for what, end in doing if what == "rest"]


def before_the_shift(x):
    """P1 takes an hour, `x` km from a crew whose shift begins at hour 1, with 3 h of overtime."""
    shift = {"work_hours": 12, "rest_hours": 12, "start_hours": 1, "overtime_hours": 3}
    return line(failures=[P1 | {"x": x, "repair_hours": 1}], crews=[CREW | {"shift": shift}])


@pytest.mark.parametrize(
    ("x", "doing"),
    [(0, [("rest", 1), ("repair", 2)]), (5, [("rest", 1), ("travel", 2), ("repair", 3)])],
)
def test_the_rest_before_a_short_job_is_not_overtime(x, doing):
    scenario = before_the_shift(x)
    plan = evaluate(scenario, {"crew": ["P1"]})
    assert [(a.doing, a.end_hours) for a in timeline(scenario, plan).activities] == doing
    (job,) = Forecast(scenario, plan).schedule["crew"]
    assert job.rests == ((0, 1),)


@pytest.mark.parametrize(("hour", "left"), [(0.5, 1), (1, 1), (1.25, 0.75)])
def test_waiting_at_a_site_for_the_shift_does_not_count_as_work(hour, left):
    followed = follow(before_the_shift(0), {"crew": ["P1"]}).scenario
    away = crew_away(set_hour(followed, hour).scenario, "crew", 5).scenario
    assert away.failure["P1"].repair_hours == left


def into_the_rest(repair_hours):
    """At hour 5.5 of a repair on the spot. The shift ended at 4, and allows 2 h of overtime."""
    shift = {"work_hours": 4, "rest_hours": 8, "overtime_hours": 2}
    failure = P1 | {"x": 0, "repair_hours": repair_hours}
    scenario = line(failures=[failure], crews=[CREW | {"shift": shift}])
    return set_hour(follow(scenario, {"crew": ["P1"]}).scenario, 5.5).scenario


@pytest.mark.parametrize(("repair_hours", "left"), [(6, 0.5), (10, 6)])
def test_overtime_counts_as_worked_only_on_a_repair_that_it_finishes(repair_hours, left):
    away = crew_away(into_the_rest(repair_hours), "crew", 20).scenario
    assert away.failure["P1"].repair_hours == left


@pytest.mark.parametrize(("needed", "finish"), [(0.25, 5.75), (3, 15)])
def test_more_time_is_worked_as_overtime_or_in_the_next_shift(needed, finish):
    reported = needs_more_time(into_the_rest(10), "crew", "P1", 5.5, needed).scenario
    state = state_of(reported)
    assert state.due_hours(state.work["P1"]) == finish


def test_overtime_is_no_longer_than_the_rest():
    with pytest.raises(InputError, match="Give 10 or less"):
        line(crews=[CREW | {"shift": {"work_hours": 8, "rest_hours": 10, "overtime_hours": 11}}])


@pytest.mark.parametrize(
    ("failures", "message"),
    [
        ([P1 | {"after": ["P2"]}, P2 | {"after": ["P1"]}, HOP], "waits for itself"),
        ([P1 | {"after": ["P9"]}, HOP], '"P9" does not exist'),
        ([P1 | {"after": ["G"]}, MAINS, HOP], 'is after "G", which a plan may leave out'),
        ([P1], "temporary, but no job builds it"),
        ([P1 | {"also_cuts": ["hop"]}, HOP], 'link "hop" is temporary'),
    ],
)
def test_rules_that_contradict_each_other_are_refused(failures, message):
    with pytest.raises(InputError, match=message):
        with_town(hop=True, failures=failures)


@pytest.mark.parametrize("storm", STORM_MIXES, ids="+".join)
def test_each_rule_makes_the_file_format_3_and_is_saved_whole(storm):
    scenario = random_scenario(1, 5, 2, storm=storm)
    assert scenario.version == 3
    assert Scenario.from_dict(scenario.to_dict()) == scenario


@pytest.mark.parametrize("storm", STORM_MIXES, ids="+".join)
def test_any_order_is_completed_to_a_valid_plan_which_then_stays_as_it_is(storm):
    for seed in range(30):
        whole = random_scenario(seed, 7, 3, rules=seed % 2, people=True, storm=storm)
        jobs = list(whole.failure)
        plan = evaluate_completed(whole, {"crew-0": jobs[:4], "crew-1": jobs[4:]})
        assert evaluate_completed(whole, plan.routes).steps == plan.steps
        pinned = {job for crew in whole.crews for job in crew.first}
        if (set(jobs) - whole.optional) | pinned <= plan.finish_hours.keys():
            assert evaluate(whole, plan.routes).damage == plan.damage


def test_a_job_after_one_that_no_crew_can_do_is_left_out_with_it():
    failures = [P1 | {"requires": ["dig"]}, P2 | {"after": ["P1"]}, MAINS]
    reachable = plannable(with_town(failures=failures))
    assert list(reachable.reasons) == ["P1", "P2"]
    assert reachable.reasons["P2"] == "it has to wait for P1."


def test_a_bypass_round_a_site_that_no_crew_can_repair_is_built():
    scenario = with_town(hop=True, failures=[P1 | {"requires": ["diving"]}, HOP])
    reachable = plannable(scenario)
    forecast = Forecast(scenario, evaluate_completed(reachable.scenario, {}))
    assert not reachable.nodes_down
    assert forecast.towns["C"].back_hours == 1


def test_re_routing_refuses_a_power_cut_by_name():
    with pytest.raises(RefusalError, match=r"power cuts.*\(G\)"):
        restore(with_town(failures=[P1, MAINS]))

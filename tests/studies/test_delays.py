import numpy as np
import pytest

from tests.cases import line, random_scenario
from trpcore import evaluate, solve
from trpcore.model.uncertainty import Uncertainty
from trpcore.reports import brief
from trpcore.studies.delays import replay_with_delays


@pytest.mark.parametrize("seed", range(5))
def test_with_certain_times_every_draw_is_the_plan(seed):
    scenario = random_scenario(seed, 6, 2, rules=True)
    plan, certain = (
        solve(scenario, "greedy"),
        Uncertainty(repair_factor=1, travel_factor=1, draws=10),
    )
    spread = replay_with_delays(scenario, {"plan": plan}, certain).spreads["plan"]
    assert spread.measure == pytest.approx(plan.damage.total)
    assert spread.finish_hours == pytest.approx(plan.makespan_hours)


def test_one_repair_in_ten_overruns_by_the_factor():
    scenario = line(failures=[{"id": "N", "node": "A", "repair_hours": 10}])
    delays = replay_with_delays(
        scenario, {"plan": solve(scenario, "greedy")}, Uncertainty(repair_factor=3, draws=4000)
    )
    hours = delays.spreads["plan"].finish_hours
    assert (np.median(hours), np.mean(hours > 30)) == pytest.approx((10, 0.1), rel=0.1)


def test_plans_meet_the_same_draws():
    near, far = (evaluate(line(), {"crew": order}) for order in (["P1", "P2"], ["P2", "P1"]))
    delays = replay_with_delays(line(), {"near": near, "same": near, "far": far}, Uncertainty())
    assert delays.chance("same") == 1
    assert delays.chance("far") > 0.9
    assert (
        replay_with_delays(line(), {"far": far, "near": near}, Uncertainty()).chance("near") < 0.1
    )


def test_it_goes_into_the_briefing_when_the_scenario_says_so():
    assert brief(line()).sections == []
    [section] = brief(line(uncertainty={"repair_factor": 3})).sections
    assert "over 3 times its estimate" in section.sentence

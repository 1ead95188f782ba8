import pytest

from tests.cases import brute_force, random_scenario
from trpcore import solve


@pytest.mark.parametrize("seed", range(6))
def test_auto_proves_small_cases_under_every_rule(seed):
    scenario = random_scenario(seed, 4, 1 + seed % 3, rules=True)
    result = solve(scenario, time_limit=None)
    assert result.status == "optimal"
    assert result.damage.total == pytest.approx(brute_force(scenario))


def test_auto_proves_eight_failures_for_three_crews():
    assert solve(random_scenario(1, 8, 3, rules=True), time_limit=None).status == "optimal"


def test_without_a_proof_auto_ends_by_itself_and_gives_a_bound():
    scenario = random_scenario(1, 14, 4)
    result = solve(scenario, time_limit=None)
    assert result.status == "feasible"
    assert 0 < result.lower_bound < result.damage.total < solve(scenario, "greedy").damage.total

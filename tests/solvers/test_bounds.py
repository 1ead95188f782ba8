import pytest

from tests.cases import brute_force, line, random_scenario
from trpcore.solvers.bounds import quick_bound
from trpcore.solvers.problem import Problem


@pytest.mark.parametrize("seed", range(90))
def test_the_bound_never_exceeds_the_optimum(seed):
    crews = 1 + seed % 3
    scenario = random_scenario(seed, 5 if crews == 1 else 4, crews, vn_size=6, rules=seed % 2)
    assert 0 <= quick_bound(Problem.of(scenario)) <= brute_force(scenario)


@pytest.mark.parametrize("late_hours", [0, 10])
def test_an_outage_is_shared_among_its_failures_in_the_best_way(late_hours):
    """Steps of 3 h and 5 h end at 3 and 8. Halves would give 5.5; shares of 3 to 5 give 49/8."""
    scenario = line(weights={"dvn": 1, "fvl": 0, "fpl": 0})
    scenario = scenario.replace(crews=[scenario.crews[0].replace(available_from_hours=late_hours)])
    assert quick_bound(Problem.of(scenario)) == pytest.approx(49 / 8 + late_hours, abs=0.02)


def test_a_failure_that_takes_nothing_down_has_a_bound_of_nothing():
    network = line().network
    island = network.nodes[0].replace(id="island")
    scenario = line().replace(
        network=network.replace(nodes=[*network.nodes, island]),
        failures=[{"id": "P", "node": "island", "repair_hours": 1}],
    )
    assert quick_bound(Problem.of(scenario)) == 0

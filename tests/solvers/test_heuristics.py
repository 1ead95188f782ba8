import pytest

from tests.cases import brute_force, line, line_data, random_scenario
from trpcore.model import NoPlanError
from trpcore.solvers import greedy, solve


@pytest.mark.parametrize("seed", range(36))
def test_any_crews_and_rules(seed):
    missing = (0, 0.3, 0.6)[seed // 3 % 3]
    scenario = random_scenario(seed, 4, 1 + seed % 3, rules=True, missing_legs=missing)
    optimum = brute_force(scenario)
    if optimum is None:
        with pytest.raises(NoPlanError, match="No plan exists"):
            solve(scenario, "greedy")
        return
    nearest, annealed, auto = (solve(scenario, name) for name in ("greedy", "annealing", "auto"))
    assert optimum <= annealed.damage.total <= nearest.damage.total
    assert auto.lower_bound <= optimum * (1 + 1e-12)
    assert auto.status == "feasible" or auto.damage.total == pytest.approx(optimum)


def test_the_crew_that_is_free_first_chooses():
    crews = [
        {"id": "late", "depot": "A", "mode": "truck", "available_from_hours": 1},
        {"id": "early", "depot": "A", "mode": "truck"},
    ]
    assert solve(line(crews=crews), "greedy").routes == {"late": ("P2",), "early": ("P1",)}


def by_table(*hours):
    table = {"kind": "matrix", "places": ["A", "P1", "P2"], "hours": hours}
    return line(transport={"truck": table})


def test_greedy_backs_out_of_a_dead_end():
    scenario = by_table([0, 1, 9], [1, 0, None], [1, 1, 0])
    assert solve(scenario, "greedy").routes == {"crew": ("P2", "P1")}


def test_an_unreachable_site_is_named():
    with pytest.raises(NoPlanError, match=r"No plan exists.*P2") as error:
        solve(by_table([0, 1, None], [1, 0, None], [1, 1, 0]))
    assert error.value.sites == ("P2",)


def test_giving_up_is_not_a_proof(monkeypatch):
    first, second = line_data()["failures"]
    places = ["A", *(f"P{i}" for i in range(12))]
    # Two islands, each reached only from the depot.
    hours = [[1 if i == 0 or i % 2 == j % 2 else None for j in range(13)] for i in range(13)]
    scenario = line(
        failures=[(first, second)[i % 2] | {"id": name} for i, name in enumerate(places[1:])],
        transport={"truck": {"kind": "matrix", "places": places, "hours": hours}},
    )
    monkeypatch.setattr(greedy, "_LEGS_PER_SLICE", 1)
    with pytest.raises(NoPlanError, match="one may exist") as error:
        solve(scenario, "greedy")
    assert not error.value.proven
    with pytest.raises(NoPlanError, match="No plan exists"):
        solve(scenario, "dp")


def test_annealing_improves_and_repeats_for_a_seed():
    scenario = random_scenario(3, 30, 3, nodes=20, vns=20)
    a, b, c = (solve(scenario, "annealing", seed=s, iterations=2000) for s in (1, 1, 2))
    nearest = solve(scenario, "greedy")
    assert a.routes == b.routes != c.routes
    assert a.damage.total < nearest.damage.total
    assert solve(scenario, "annealing", iterations=0).routes == nearest.routes


def test_annealing_ends_when_every_swap_is_taken():
    scenario = random_scenario(0)
    options = {"temperature": 1e30, "inner_stop": 5, "outer_stop": 3, "moves_per_temperature": 50}
    result = solve(scenario, "annealing", time_limit=None, **options)
    assert result.damage.total < solve(scenario, "greedy").damage.total

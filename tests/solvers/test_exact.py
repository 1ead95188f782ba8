import threading

import numpy as np
import pytest

from tests.cases import brute_force, random_scenario
from trpcore.model import NoPlanError, RefusalError
from trpcore.solvers import dp, dp_table, greedy, memory, milp, solve, warm_up
from trpcore.solvers.cost import damage
from trpcore.solvers.milp_model import StepModel
from trpcore.solvers.problem import Problem
from trpcore.solvers.run import Run, Settings

WEIGHTS = [{}, {"dvn": 1e40, "fpl": 1e-40}, {"dvn": 1e-30, "fvl": 0, "fpl": 0}]


def one_crew_case(seed):
    scenario = random_scenario(seed, 5, missing_legs=(0, 0.2, 0.45, 0.6)[seed % 4])
    start = {"available_from_hours": 2.5 * (seed % 2), "first": ["P2"] * (seed % 5 == 0)}
    return scenario.replace(crews=[scenario.crews[0].replace(**start)], weights=WEIGHTS[seed % 3])


def check_exact(scenario, solver, optimum):
    if optimum is None:
        with pytest.raises(NoPlanError, match="No plan exists") as error:
            solve(scenario, solver, time_limit=None)
        assert error.value.proven
        assert error.value.sites
        return
    result = solve(scenario, solver, time_limit=None)
    assert result.status == "optimal"
    assert result.lower_bound == result.damage.total == pytest.approx(optimum, rel=1e-6, abs=0)


@pytest.mark.parametrize("seed", range(32))
def test_brute_force_dp_and_milp_agree(seed):
    scenario = one_crew_case(seed)
    optimum = brute_force(scenario)
    for solver in ("dp", "milp", "auto"):
        check_exact(scenario, solver, optimum)


@pytest.mark.parametrize("seed", [2, 3, 6, 7, 10, 14, 18, 22])
def test_exact_solvers_need_no_greedy_plan(seed, monkeypatch):
    def gives_up(run):
        greedy.check_possible(run.problem)
        raise NoPlanError("none found", ["P0"])

    scenario = one_crew_case(seed)
    warm_up()  # Compiles before greedy is taken away.
    monkeypatch.setattr(greedy, "greedy", gives_up)
    for solver in ("dp", "milp"):
        check_exact(scenario, solver, brute_force(scenario))


@pytest.mark.parametrize("seed", range(5))
def test_pruning_and_slicing_lose_nothing(seed, monkeypatch):
    scenario = random_scenario(seed, 16, nodes=40, vns=6, vn_size=40, missing_legs=0.1)
    pruned = solve(scenario, "dp", time_limit=None)
    monkeypatch.setattr(dp, "_BEAM_WIDTHS", (2,))
    monkeypatch.setattr(
        dp, "fill_table", lambda *_: dp_table.BoundTable(np.zeros(1 << 16, "f4"), 1.0, 0.0)
    )
    assert solve(scenario, "dp", time_limit=None).damage.total == pytest.approx(pruned.damage.total)


@pytest.mark.parametrize("seed", range(4))
def test_table_lies_just_under_its_definition(seed, monkeypatch):
    monkeypatch.setattr(dp_table, "_BLOCK_BITS", 6)
    problem = Problem.of(random_scenario(seed, 9, nodes=10, vns=12))
    table, exact = (
        dp_table.fill_table(Run(problem, Settings(threads=2)), problem.outages),
        np.zeros(512),
    )
    for mask in range(510, -1, -1):
        still_open = 1.0 - (mask >> np.arange(9) & 1)
        jobs = np.flatnonzero(still_open)
        steps = damage(problem.outages, still_open) * problem.shortest_steps[jobs]
        exact[mask] = min(steps + exact[mask | 1 << jobs])
    bound = table.to_go.astype(float) * table.unit - table.slack
    assert (bound <= exact).all()
    assert bound == pytest.approx(exact, rel=1e-4, abs=1e-6)


def test_dp_refuses_a_table_that_will_not_fit(monkeypatch):
    monkeypatch.setattr(memory, "free_bytes", lambda: 10**9)
    with pytest.raises(RefusalError, match=r"needs 4\.5 GB .* 1\.0 GB is free.*solver: search"):
        solve(random_scenario(0, 30), "dp")


def test_dp_out_of_memory_keeps_its_plan_and_bound(monkeypatch):
    scenario = random_scenario(1, 12, nodes=12)
    optimum = solve(scenario, "dp").damage.total
    monkeypatch.setattr(memory, "free_bytes", lambda: 0)
    monkeypatch.setattr(dp, "_SETS_PER_SLICE", 1)
    result = solve(scenario, "dp")
    assert result.status == "feasible"
    assert 0 < result.lower_bound <= optimum <= result.damage.total


def test_solves_share_one_memory_budget(monkeypatch):
    scenario = random_scenario(1, 12, nodes=12)
    monkeypatch.setattr(dp, "_INSTANT_FAILURES", 11)
    monkeypatch.setattr(memory, "free_bytes", lambda: 10**9)
    with memory.Claim() as other:
        assert other.take(10**9 - memory.SPARE_BYTES)
        assert solve(scenario, "dp").status == "feasible"
    assert solve(scenario, "dp").status == "optimal"


def test_a_container_limit_counts(tmp_path, monkeypatch):
    files = {"memory.max": "900", "memory.current": "500", "memory.stat": "inactive_file 50"}
    for name, text in (files | {"own": "0::/a/b"}).items():
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    monkeypatch.setattr(memory, "_OWN_GROUP", tmp_path / "own")
    assert memory.free_bytes() == 450


def test_a_stopped_milp_builds_no_more_of_its_program(monkeypatch):
    cancel, constraints, require = threading.Event(), [], StepModel._require

    def stop_after_ten(model, constraint):
        require(model, constraint)
        constraints.append(constraint)
        if len(constraints) == 10:
            cancel.set()

    monkeypatch.setattr(StepModel, "_require", stop_after_ten)
    run = Run(Problem.of(one_crew_case(0)), Settings(time_limit=None, cancel=cancel))
    assert milp._optimise(run) is False
    assert len(constraints) == 10

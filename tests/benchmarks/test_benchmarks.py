import numpy as np
import pytest

from benchmarks import cases
from benchmarks.measure import CP_SAT, PLAIN_DP, measure
from benchmarks.records import latency_scenario
from benchmarks.report import table, write_section
from benchmarks.routing import routed
from tests.cases import all_results
from trpcore import save
from trpcore.damage import evaluate
from trpcore.solvers.problem import Problem


def test_a_section_is_replaced_and_the_rest_kept(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("Above\n<!-- a -->\nold\n<!-- /a -->\nBelow\n")
    write_section(page, "a", table([{"x": "1|2"}]))
    assert page.read_text().startswith(
        "Above\n<!-- a -->\n\n| x |\n| --- |\n| 1\\|2 |\n\n<!-- /a -->\nBelow\n"
    )


def test_hardware_is_stated_once_unless_it_differs(tmp_path, monkeypatch):
    page = tmp_path / "page.md"
    for section, hardware in (("a", "a laptop"), ("b", "a laptop"), ("c", "a server")):
        monkeypatch.setattr("benchmarks.report.hardware", lambda hardware=hardware: hardware)
        write_section(page, section, "figures")
    assert page.read_text().count("a laptop") == 1
    assert "another machine: a server.\n\n<!-- /c -->" in page.read_text()


def test_latency_is_the_sum_of_arrival_times():
    points = [[0, 0], [3, 4], [4, 5]]
    scenario = latency_scenario({"name": "t", "points": points, "crews": 1, "rounding": "floor"})
    assert evaluate(scenario, {"c0": ["P1", "P2"]}).damage.total == 5 + 6


def test_a_circuit_counts_the_way_back():
    instance = {"name": "t", "points": [[0, 0], [3, 4], [4, 5.4]], "crews": 1}
    scenario = latency_scenario(instance | {"rounding": "nearest", "circuit": True})
    assert evaluate(scenario, {"c0": ["P1", "P2", "P3"]}).damage.total == 5 + 7 + 14


def test_a_seeded_storm_has_a_period_for_each_size_of_battery():
    few, many = (Problem.of(cases.storm(24, sizes)) for sizes in (2, 12))
    assert few.failure_ids == many.failure_ids
    assert [len(np.unique(each.outages.since)) for each in (few, many)] == [3, 13]
    assert {"precedence", "supplies", "subscribers", "overtime"} <= many.rules


def test_the_routing_tool_finds_the_shortest_route_and_shares_the_work():
    alone = cases.scenario(5)
    shortest = min(result.makespan_hours for result in all_results(alone))
    assert routed(alone, 0.5).makespan_hours == pytest.approx(shortest, abs=0.05)
    assert all(routed(cases.scenario(8, 2), 1.5).routes.values())


@pytest.mark.parametrize(("peer", "crews"), [(PLAIN_DP, 1), (CP_SAT, 2)])
def test_a_peer_proves_the_true_optimum(tmp_path, peer, crews):
    scenario = cases.scenario(4, crews)
    save(scenario, tmp_path / "case.json")
    found = measure(tmp_path / "case.json", peer, 60)
    assert found.proven
    assert found.total == pytest.approx(min(r.damage.total for r in all_results(scenario)))

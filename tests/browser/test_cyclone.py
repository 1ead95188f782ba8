"""From a cyclone's six sheets to a plan that keeps to its closed roads, digs and generators."""

import networkx as nx
import pytest

import trpcore
from tests.browser.driver import SOLVING_MS, double_click
from tests.browser.mapping import downloaded
from tests.cases import FIXTURES, cyclone
from trpcore.model import Scenario

pytestmark = pytest.mark.own_server

SHEETS = ("roads", "tickets", "sites", "crews", "spans", "circuits")
ROADS_OPEN = {"TPUI-TOKO": 49, "RAUP-PUTO": 97}


def open_roads(scenario, hour):
    """The roads along the fibre at an hour, with each job joined to where it is reached from."""
    roads = nx.Graph()
    for link in scenario.network.links:
        if ROADS_OPEN.get(link.id, 0) <= hour:
            roads.add_edges_from([(link.source, link.id), (link.id, link.target)])
    roads.add_edges_from((job.id, job.link or job.node) for job in scenario.failures)
    return roads


def test_the_cyclones_sheets_give_a_plan_that_can_be_driven(visit):
    user = visit(timezone_id="Pacific/Auckland")
    files = [FIXTURES / f"cyclone/{name}.csv" for name in SHEETS]
    user.page.locator("input[type=file]").first.set_input_files(files)
    user.sees("Say when the plan starts")
    user.settle()
    user.type("The plan starts", "2023-02-14 06:00")
    user.sees("49 nodes, 49 links and 17 power cuts")
    double_click(user, "Open as a new scenario", in_dialog=True)
    for holds in ("8 VNs.", "6 crews.", "20 failures.", "2 closed roads."):
        user.sees(f"A list of {holds}")
        user.settle()
        user.press("Add to this scenario")

    user.go("Compare")
    user.sees("In detail", SOLVING_MS)
    user.waits_for_solvers()
    scenario = Scenario.from_dict(downloaded(user))
    assert scenario.fingerprint == cyclone().fingerprint

    plan = trpcore.plan_of_record(scenario)
    steps = {step.failure: step for step in plan.steps}
    for crew, jobs in plan.routes.items():
        for origin, job in zip([scenario.crew[crew].depot, *jobs], jobs, strict=False):
            assert nx.has_path(open_roads(scenario, steps[job].depart_hours), origin, job)
    for splice in ("INC-101", "INC-105", "INC-107", "INC-109"):
        latest_start = steps[splice].finish_hours - scenario.failure[splice].repair_hours
        assert latest_start >= steps[f"{splice}D"].finish_hours - 1e-6
    assert sum(job.startswith("mains-") for job in steps) == 3

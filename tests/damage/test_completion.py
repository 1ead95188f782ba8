"""Fitting a plan to jobs that it does not list. On the line, P2 is 15 km from A and 5 from C."""

import pytest

from tests.cases import line
from trpcore.damage.evaluator import evaluate_completed


@pytest.mark.parametrize(
    ("other", "takes", "hours"),
    [({}, "other", 4), ({"available_from_hours": 5}, "crew", 8)],
)
def test_a_job_without_a_crew_goes_to_the_one_that_ends_it_soonest(other, takes, hours):
    crew = {"id": "crew", "depot": "A", "mode": "truck"}
    scenario = line(crews=[crew, crew | {"id": "other", "depot": "C"} | other])
    last = evaluate_completed(scenario, {"crew": ["P1"]}).steps[-1]
    assert (last.failure, last.crew, last.finish_hours) == ("P2", takes, hours)

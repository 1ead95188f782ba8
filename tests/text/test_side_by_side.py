"""What Compare says about the time that each solver took."""

from dataclasses import replace

import pytest

from tests.cases import line
from trpcore import compare, solve
from trpcore.text.side_by_side import effort_words
from trpcore.text.tables import compared_plans


@pytest.mark.parametrize(
    ("solver", "status", "words"),
    [
        ("milp", "optimal", "10.0 s, proven best"),
        ("milp", "feasible", "10.0 s, unfinished"),
        ("dp", "feasible", "10.0 s, unfinished"),
        ("annealing:0.9", "feasible", "10.0 s"),
    ],
)
def test_an_exact_solver_that_was_stopped_before_its_proof_says_so(solver, status, words):
    plan = replace(solve(line(), "greedy"), solver=solver, status=status, solve_seconds=10.02)
    assert effort_words(plan) == words


def test_the_table_quotes_the_same_run_of_greedy_as_its_strip():
    found = compare(line(), ["greedy"])
    timed = replace(found.results["greedy"], solve_seconds=7.0)
    assert compared_plans(replace(found, results={"greedy": timed}))["Greedy"].solve_seconds == 7

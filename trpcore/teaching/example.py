"""The facts that the worked example takes from the paper, and the exercises that go with it."""

import itertools
import math
from collections.abc import Callable
from typing import NamedTuple

from trpcore.damage import impact
from trpcore.model import MatrixTransport, Result, Scenario
from trpcore.model.words import amount, listing
from trpcore.teaching.puzzle import DEPOT, attempt, in_turn, order_of, play

PAPERS_ORDER = ("P1", "P2", "P3")
PAPERS_LEGS = (frozenset({DEPOT, "P1"}), frozenset({"P1", "P2"}), frozenset({"P2", "P3"}))
"""The three legs whose travel times the paper's Table II gives. The other three are ours."""
_BISECTION_STEPS = 40


class Exercise(NamedTuple):
    """A question for students, with the working that leads to its answer."""

    question: str
    working: str
    answer: str


def all_plans(scenario: Scenario) -> list[Result]:
    """Return the result of every order of the only crew's repairs, least damage first."""
    orders = itertools.permutations(scenario.failure)
    return sorted((play(scenario, order) for order in orders), key=scenario.rank)


def exercises(example: Scenario) -> dict[int, Exercise]:
    """Return the exercises by their numbers in the lesson, with answers worked out anew."""
    return {
        1: _best_first_repair(example),
        2: _duration_of_an_order(example),
        3: _dvn_as_an_area(example),
        4: _best_order(example),
        5: _longer_repair(example),
        6: _size_of_the_dp_table(),
        7: _chance_of_a_worse_swap(),
    }


def travel_limit_hours(example: Scenario) -> float:
    """Return the travel hours from the depot to P2 above which it is best to start with P1."""
    matrix = example.transport["truck"]
    assert isinstance(matrix, MatrixTransport)

    def with_leg(hours: float) -> Scenario:
        rows = [list(row) for row in matrix.hours]
        rows[0][matrix.places.index("P2")] = hours
        return example.replace(transport={"truck": matrix.replace(hours=rows)})

    return _when_p1_goes_first(with_leg)


def _when_p1_goes_first(changed: Callable[[float], Scenario]) -> float:
    """Return the least hours, up to 24, at which the best plan of `changed(hours)` starts at P1."""
    low, high = 0.0, 24.0
    for _ in range(_BISECTION_STEPS):
        middle = (low + high) / 2
        p1_first = order_of(all_plans(changed(middle))[0])[0] == "P1"
        if p1_first:
            high = middle
        else:
            low = middle
    return high


def _best_first_repair(example: Scenario) -> Exercise:
    """Return the exercise that asks which one repair brings back the most VNs."""
    down = impact(example).vns
    back = {
        job: [vn for vn in down if vn not in attempt(example, [job]).waiting]
        for job in example.failure
    }
    working = "; ".join(f"{job} brings back {listing(vns)}" for job, vns in back.items())
    best = max(back, key=lambda job: len(back[job]))
    return Exercise("Which one repair brings back the most VNs?", f"{working}.", best)


def _duration_of_an_order(example: Scenario) -> Exercise:
    """Return the exercise that asks how long the order P1, P3, P2 takes."""
    hours = attempt(example, ["P1", "P3", "P2"]).hours
    legs = " + ".join(amount(end - start) for start, end in itertools.pairwise(hours))
    question = "How long does the order P1 → P3 → P2 take?"
    return Exercise(question, f"Its three arcs are {legs}.", f"{amount(hours[-1])} h")


def _dvn_as_an_area(example: Scenario) -> Exercise:
    """Return the exercise that asks for the DVN of P1, P3, P2, as a sum of rectangles."""
    order = ["P1", "P3", "P2"]
    played = attempt(example, order)
    spans = zip(itertools.pairwise(played.hours), played.cut_off, strict=False)
    areas = " + ".join(f"{vns:g} × {amount(end - start)}" for (start, end), vns in spans)
    dvn = f"{amount(play(example, order).damage.dvn)} VN-hours"
    return Exercise("What is the DVN of P1 → P3 → P2?", f"Its rectangles are {areas}.", dvn)


def _best_order(example: Scenario) -> Exercise:
    """Return the exercise that asks which order does the least damage."""
    best, second, *_ = all_plans(example)
    return Exercise(
        "Which of the six orders does the least total damage?",
        f"{in_turn(order_of(second))} has the same DVN, {amount(second.damage.dvn)}, but more "
        f"FVL: {amount(second.damage.fvl)} against {amount(best.damage.fvl)}.",
        f"{in_turn(order_of(best))}, with {amount(best.damage.total)}",
    )


def _longer_repair(example: Scenario) -> Exercise:
    """Return the exercise that asks how long P2's repair must take for P1 to go first."""

    def with_repair(hours: float) -> Scenario:
        jobs = (j.replace(repair_hours=hours) if j.id == "P2" else j for j in example.failures)
        return example.replace(failures=list(jobs))

    early, late = attempt(example, []).rates[0], attempt(example, ["P1"]).rates[1]
    lead = play(example, PAPERS_ORDER).damage.total - all_plans(example)[0].damage.total
    return Exercise(
        "How long must P2's repair take before it is better to start with P1?",
        f"An extra hour costs {early:g} if P2 comes first, and {late:g} after P1. The better order "
        f"leads by {amount(lead)}, which is gone after {amount(lead)} ÷ {early - late:g} = "
        f"{lead / (early - late):.2f} h more.",
        f"over {_when_p1_goes_first(with_repair):.2f} h",
    )


def _size_of_the_dp_table() -> Exercise:
    size = 20
    return Exercise(
        f"Four failures have 24 orders and 32 cells. How many cells do {size} failures have?",
        f"n failures have n × 2ⁿ⁻¹ cells, against n! orders: here {math.factorial(size):,}.",
        f"{size * 2 ** (size - 1):,}",
    )


def _chance_of_a_worse_swap() -> Exercise:
    """Return the exercise that asks how likely annealing is to keep a worse order as it cools."""
    rise, temperature, cooling, steps = 100, 200, 0.8, 10
    cooled = temperature * cooling**steps
    return Exercise(
        f"At T = {temperature}, a swap adds {rise} to the damage. How likely is it to be kept? "
        f"And {steps} cooling steps later, with λ = {cooling}?",
        f"The chance is exp(−{rise} ÷ T), and T falls to {amount(cooled)}.",
        f"{math.exp(-rise / temperature):.0%}, then {math.exp(-rise / cooled):.0%}",
    )

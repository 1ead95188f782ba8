"""The MILP's variables and constraints, and then its bound closing on the best plan."""

import itertools
from collections.abc import Iterator, Sequence

from trpcore.model import Scenario
from trpcore.solvers.trace import Bracket
from trpcore.teaching.example import all_plans
from trpcore.teaching.puzzle import DEPOT, Puzzle, attempt, in_turn, order_of, step_hours
from trpcore.teaching.walkthroughs.frames import (
    Arc,
    Cell,
    CellGrid,
    Chart,
    Frame,
    Tone,
    Walkthrough,
    number,
    path,
    traced,
)

_MODEL_PSEUDOCODE = (
    "x(k, j) = 1 if step k repairs j",
    "each step k: Σj x(k, j) = 1",
    "each failure j: Σk x(k, j) = 1",
    "y(k, i, j) = 1 if step k goes i → j",
    "load(k, i, j) ≥ the damage per hour\n  in step k, where y is 1",
    "minimise Σ w(i, j) × load(k, i, j)",
)
_SOLVING_PSEUDOCODE = (
    "best plan ← greedy's",
    "bound ← the least damage if x may be\n  a fraction; "
    "tighten it by cuts, and\n  by trying an x at 0 and at 1",
    "if all x are whole and the damage is\n  less: best plan ← that order",
    "stop when the bound meets the best plan",
)


def model(puzzle: Puzzle) -> Walkthrough:
    """Return the walkthrough of the MILP's variables and constraints, on greedy's order."""
    frames = list(_model_frames(puzzle.scenario, order_of(puzzle.greedy)))
    remark = "The paper's Eqs. 8–19 multiply variables. The loads that make them linear are ours."
    return Walkthrough(list(puzzle.scenario.failure), _MODEL_PSEUDOCODE, frames, remark)


def closing(puzzle: Puzzle) -> Walkthrough:
    """Return the walkthrough of HiGHS closing the gap between its bound and its best plan."""
    scenario = puzzle.scenario
    result, brackets = traced(scenario, "milp", Bracket)
    reports = [Bracket(0, 0, puzzle.greedy.damage.total), *brackets]
    if result.status == "optimal":  # HiGHS stops within a tolerance, which large totals would show.
        reports.append(Bracket(0, result.damage.total, result.damage.total))
    frames = list(_closing_frames(scenario, reports))
    remark = "HiGHS solves the model, and reports."
    return Walkthrough(
        list(scenario.failure), _SOLVING_PSEUDOCODE, frames, remark, result.status == "optimal"
    )


def _model_frames(scenario: Scenario, order: Sequence[str]) -> Iterator[Frame]:
    """Yield a frame for each kind of variable and constraint, with the values of `order`."""
    jobs = list(scenario.failure)
    arcs = path(scenario, order)
    hours = step_hours(scenario)

    def grid(lit: Sequence[tuple[int, str]] = ()) -> CellGrid:
        cells = [Cell(0, k, (f"step {k + 1}",), "faint") for k in range(len(jobs))]
        for (k, taken), (column, job) in itertools.product(enumerate(order), enumerate(jobs, 1)):
            tone: Tone = "good" if job == taken else "plain"
            if (k, job) in lit:
                tone = "lit"
            cells.append(Cell(column, k, (str(int(job == taken)),), tone))
        return CellGrid(["x", *jobs], cells)

    def with_lit(step: int) -> list[Arc]:
        return [each._replace(tone="lit") if k == step else each for k, each in enumerate(arcs)]

    sentence = f"An order is {len(jobs) ** 2} variables of 0 or 1. These are greedy's."
    ones = [f"x({k}, {job}) = 1" for k, job in enumerate(order, 1)]
    yield Frame(1, sentence, ones, arcs, grid())
    row = " + ".join(str(int(job == order[0])) for job in jobs)
    sentence = f"A step repairs one failure. That is {len(jobs)} constraints, one for each row."
    yield Frame(2, sentence, [f"step 1: {row} = 1"], with_lit(0), grid([(0, j) for j in jobs]))
    column = " + ".join(str(int(job == jobs[0])) for job in order)
    sentence = f"A failure is repaired once. That is {len(jobs)} more, one for each column."
    lit = with_lit(order.index(jobs[0]))
    view = grid([(k, jobs[0]) for k in range(len(jobs))])
    yield Frame(3, sentence, [f"{jobs[0]}: {column} = 1"], lit, view)
    a, b = order[:2]
    sentence = f"Step 1 repairs {a} and step 2 repairs {b}, so the crew takes the arc between them."
    formula = [
        f"Σj y(2, {a}, j) = x(1, {a}) = 1",
        f"Σi y(2, i, {b}) = x(2, {b}) = 1",
    ]
    yield Frame(4, sentence, formula, with_lit(1), grid([(0, a), (1, b)]))
    played = attempt(scenario, order)
    legs = list(itertools.pairwise([DEPOT, *order]))
    for step, ((i, j), rate) in enumerate(zip(legs, played.rates, strict=False)):
        sentence = f"Step {step + 1} carries the damage of all that is still down: "
        sentence += f"{number(rate)} an hour, for {number(hours[i, j])} h."
        formula = [f"load({step + 1}, {i}, {j}) ≥ {number(rate)}"]
        yield Frame(5, sentence, formula, with_lit(step), grid([(step, j)]))
    terms = (f"{number(hours[e])} × {number(r)}" for e, r in zip(legs, played.rates, strict=False))
    sentence = (
        "The damage is now a plain sum of variables times constants, which a solver can take."
    )
    formula = [" + ".join(terms), f"= {number(played.total)}"]
    yield Frame(6, sentence, formula, arcs, grid())


def _closing_frames(scenario: Scenario, brackets: Sequence[Bracket]) -> Iterator[Frame]:
    """Yield a frame for each progress report of HiGHS that moves the bound or the best plan."""
    plans = all_plans(scenario)
    pairs = ((round(min(b.lower_bound, b.best_total), 1), round(b.best_total, 1)) for b in brackets)
    bounds, totals = zip(*dict.fromkeys(pairs), strict=True)  # Repeated pairs are dropped.
    for i, (bound, total) in enumerate(zip(bounds, totals, strict=True)):
        # A report gives only a total, so the order shown is the one whose damage is nearest.
        order = order_of(min(plans, key=lambda plan: abs(plan.damage.total - total)))
        if bound >= total:
            line = 4
            sentence = f"The bound meets the best plan. That proves {in_turn(order)} the optimum."
        elif i > 0 and total < totals[i - 1]:
            line = 3
            sentence = f"It finds a better order, {in_turn(order)}."
        elif i > 0:
            line = 2
            sentence = f"The bound rises: no order does less damage than {number(bound)}."
        else:
            line = 1
            sentence = "The solver starts with greedy's order, and has proven nothing yet."
        formula = [f"{number(bound)} ≤ optimum ≤ {number(total)}", f"gap = {1 - bound / total:.1%}"]
        curves: dict[str, tuple[Sequence[float], Tone]]
        curves = {"best plan": (totals[: i + 1], "good"), "bound": (bounds[: i + 1], "lit")}
        chart = Chart("reports from the solver", len(totals), (min(bounds), max(totals)), curves)
        yield Frame(line, sentence, formula, path(scenario, order), chart)

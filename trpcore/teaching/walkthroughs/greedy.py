"""Greedy weighs the arcs that leave the crew's place, and takes the lightest."""

import math
from collections.abc import Iterator, Sequence

from trpcore.model import Scenario
from trpcore.model.result import saving
from trpcore.model.words import listing
from trpcore.solvers.trace import Choice
from trpcore.teaching.puzzle import DEPOT, Puzzle, in_turn
from trpcore.teaching.walkthroughs.frames import (
    Cell,
    CellGrid,
    Frame,
    Tone,
    Walkthrough,
    arc,
    number,
    path,
    traced,
)

_PSEUDOCODE = (
    "here ← P0; open ← all failures",
    "while any is open:",
    "  weigh each arc from here to an open j",
    "  go to the j of the lightest arc",
    "return the order",
)
_COLUMN_TITLES = ("arc", "travel", "repair", "weight")


def greedy(puzzle: Puzzle) -> Walkthrough:
    """Return the walkthrough of greedy, arc by arc."""
    scenario = puzzle.scenario
    result, choices = traced(scenario, "greedy", Choice)
    order = [choice.chosen for choice in choices]
    start = (
        "The crew is at its depot, P0. An arc's weight is its travel plus the repair at its tip."
    )
    formula = ["w(i, j) = travel(i, j) + repair(j)"]
    frames = [Frame(1, start, formula, [], _candidates_grid(DEPOT, choices[0], 0, None, "plain"))]
    for done, choice in enumerate(choices):
        frames += _choice_frames(scenario, order[:done], choice)
    best = puzzle.optimum.damage.total
    end = f"Greedy's order is {in_turn(order)}. It never asked who is waiting, "
    if saving(puzzle.optimum, result).share:
        excess = result.damage.total / best - 1
        more = f"{excess:.0%}" if excess >= 0.01 else "under 1%"
        end += f"and does {more} more damage than the best order."
    else:
        end += "but here it is lucky: no order does less damage."
    formula = [f"damage = {number(result.damage.total)}", f"the least is {number(best)}"]
    frames.append(Frame(5, end, formula, path(scenario, order), frames[-1].beside))
    remark = "The paper's Algorithm 1. Weights are in hours."
    return Walkthrough(list(scenario.failure), _PSEUDOCODE, frames, remark)


def _choice_frames(scenario: Scenario, done: Sequence[str], choice: Choice) -> Iterator[Frame]:
    """Yield a frame for each arc that greedy weighs after `done`, and one for its choice."""
    here = done[-1] if done else DEPOT
    travelled = path(scenario, done)
    jobs = list(choice.candidates)
    for seen, (job, (travel, repair)) in enumerate(choice.candidates.items(), 1):
        weighed = [arc(scenario, here, j, "lit" if j == job else "plain") for j in jobs[:seen]]
        hours = number(travel + repair)
        yield Frame(
            3,
            f"From {here}, getting to {job} and repairing it takes {hours} h.",
            [f"w({here}, {job}) = {number(travel)} + {number(repair)} = {hours}"],
            travelled + weighed,
            _candidates_grid(here, choice, seen, job, "lit"),
        )
    weighed = [arc(scenario, here, j, "good" if j == choice.chosen else "faint") for j in jobs]
    weights = ", ".join(number(sum(parts)) for parts in choice.candidates.values())
    formula = [f"min({weights}) = {number(sum(choice.candidates[choice.chosen]))}"]
    table = _candidates_grid(here, choice, len(jobs), choice.chosen, "good")
    yield Frame(4, greedy_sentence(choice), formula, travelled + weighed, table)


def _candidates_grid(
    here: str, choice: Choice, seen: int, marked: str | None, tone: Tone
) -> CellGrid:
    """Return a table with a row for each job that greedy could choose next.

    Only the first `seen` rows show their hours. The row of the job `marked` is drawn in `tone`.
    """
    cells = []
    for row, (job, (travel, repair)) in enumerate(choice.candidates.items()):
        hours = [number(each) if row < seen else "" for each in (travel, repair, travel + repair)]
        look: Tone = "plain" if row < seen else "faint"
        if job == marked:
            look = tone
        cells += [Cell(i, row, (text,), look) for i, text in enumerate([f"{here}→{job}", *hours])]
    return CellGrid(_COLUMN_TITLES, cells)


def greedy_sentence(choice: Choice) -> str:
    """Return why greedy takes this step, naming any candidates that are just as quick."""
    hours = {name: sum(parts) for name, parts in choice.candidates.items()}
    least = hours.pop(choice.chosen)
    if ties := [name for name, each in hours.items() if math.isclose(each, least)]:
        verb = "does" if len(ties) == 1 else "do"
        why = f"So {verb} {listing(ties)}: of equals it takes the first."
    else:
        why = "Every other takes longer." if hours else "No other is left."
    chosen = f"At hour {number(choice.at_hours)} greedy chooses {choice.chosen}"
    return f"{chosen}: it takes {number(least)} h. {why}"

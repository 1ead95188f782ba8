"""The paper's solvers step by step on a small puzzle, each from the real solver's trace."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from trpcore.model import Scenario
from trpcore.teaching.puzzle import Puzzle, draw_puzzle
from trpcore.teaching.rounds import MAX_FAILURES
from trpcore.teaching.walkthroughs.annealing import annealing
from trpcore.teaching.walkthroughs.dp import full_table, pruned_table
from trpcore.teaching.walkthroughs.frames import Walkthrough
from trpcore.teaching.walkthroughs.greedy import greedy
from trpcore.teaching.walkthroughs.milp import closing, model
from trpcore.teaching.walkthroughs.own import own_puzzle

__all__ = ["WALKTHROUGHS", "Walkthrough", "other_puzzle_words", "own_walkthrough", "walkthrough"]

_SMALL = 4  # So that the DP's whole table fits a screen.
_LARGER = 6  # With fewer, the MILP's bound closes in one jump.


class Lesson(NamedTuple):
    """How one solver is shown.

    Attributes:
        steps: Makes the walkthrough of a puzzle.
        failures: The number of failures in its drawn puzzle. It always differs from a class
            round's, or the same seed would give away the round's answer.
        most_failures: How many failures its pictures have room for.
    """

    steps: Callable[[Puzzle], Walkthrough]
    failures: int
    most_failures: int


WALKTHROUGHS: Mapping[str, Lesson] = {
    "Greedy": Lesson(greedy, _SMALL, MAX_FAILURES),
    "Dynamic programming": Lesson(full_table, _SMALL, _SMALL),
    "DP with our pruning": Lesson(pruned_table, _SMALL, _SMALL),
    "Annealing": Lesson(annealing, _SMALL, MAX_FAILURES),
    "MILP: the model": Lesson(model, _SMALL, _LARGER),
    "MILP: the bound": Lesson(closing, _LARGER, _LARGER),
}


def walkthrough(name: str, seed: int) -> Walkthrough:
    """Return the walkthrough called `name` in `WALKTHROUGHS`, on a puzzle drawn from `seed`."""
    lesson = WALKTHROUGHS[name]
    return lesson.steps(draw_puzzle(seed, lesson.failures))


def other_puzzle_words(name: str) -> str:
    """Return a note that this walkthrough needs a larger puzzle than the rest, if it does.

    The note is empty for the walkthroughs that share the small puzzle.
    """
    failures = WALKTHROUGHS[name].failures
    if failures == _SMALL:
        return ""
    return (
        f"This is another puzzle, with {failures} failures: "
        f"with {_SMALL}, the bound would close in one jump."
    )


def own_walkthrough(name: str, scenario: Scenario) -> Walkthrough:
    """Return the walkthrough called `name` in `WALKTHROUGHS`, on a teacher's own scenario.

    The scenario must have no `walkthrough_obstacles`.
    """
    return WALKTHROUGHS[name].steps(own_puzzle(scenario))

"""What a walkthrough shows at each step, as plain data."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeVar

from trpcore.model import Result, Scenario
from trpcore.solvers import solve
from trpcore.solvers.trace import Event
from trpcore.teaching.puzzle import DEPOT, step_hours

E = TypeVar("E")
Tone = Literal["faint", "plain", "lit", "good", "bad"]


class Arc(NamedTuple):
    """An arrow between two places of the auxiliary graph, labelled with its hours."""

    start: str
    end: str
    label: str
    tone: Tone


class Cell(NamedTuple):
    """A box of text in a grid. Its row may be fractional, to centre a short column."""

    column: int
    row: float
    lines: tuple[str, ...]
    tone: Tone = "plain"


class CellGrid(NamedTuple):
    """Cells under column titles, with any arrows between them."""

    titles: Sequence[str]
    cells: Sequence[Cell]
    arrows: Sequence[tuple[Cell, Cell, Tone]] = ()


class Chart(NamedTuple):
    """A chart of step curves that grow as the walkthrough goes on.

    Attributes:
        x_title: What the horizontal axis counts.
        steps: How many points the curves will have in the end.
        span: The least and the greatest value that they will reach.
        curves: The values so far and the tone of each curve, by its name.
        odds: The chance of keeping a swap and the draw that decides it, if they are to be shown.
    """

    x_title: str
    steps: int
    span: tuple[float, float]
    curves: Mapping[str, tuple[Sequence[float], Tone]]
    odds: tuple[float, float] | None = None


class Frame(NamedTuple):
    """One step of a walkthrough.

    Attributes:
        line: The line of the pseudocode that it carries out, from 1.
        sentence: What happens, in words.
        formula: The lines of arithmetic behind it.
        arcs: The arrows to draw on the auxiliary graph.
        beside: The picture next to the graph.
    """

    line: int
    sentence: str
    formula: Sequence[str]
    arcs: Sequence[Arc]
    beside: CellGrid | Chart


@dataclass(frozen=True)
class Walkthrough:
    """A solver's run on a puzzle, step by step.

    Attributes:
        failures: The ids of the puzzle's failures.
        code: The lines of pseudocode.
        frames: The steps.
        remark: A note on how this relates to the paper.
        whole: False if the solver ran out of time.
    """

    failures: Sequence[str]
    code: Sequence[str]
    frames: Sequence[Frame] = field(repr=False)
    remark: str
    whole: bool = True


def traced(
    scenario: Scenario, solver: str, kind: type[E], start: Result | None = None
) -> tuple[Result, list[E]]:
    """Solve on one thread, and return the result and the trace events of the class `kind`.

    `start` is a plan for the solver to start from.
    """
    events: list[Event] = []
    result = solve(scenario, solver, trace=events.append, threads=1, start=start)
    return result, [event for event in events if isinstance(event, kind)]


def arc(scenario: Scenario, start: str, end: str, tone: Tone) -> Arc:
    """Return the arrow from one place to another."""
    return Arc(start, end, number(step_hours(scenario)[start, end]), tone)


def path(scenario: Scenario, order: Sequence[str], tone: Tone = "good") -> list[Arc]:
    """Return the arrows of an order, from the depot on."""
    hours = step_hours(scenario)
    return [Arc(*leg, number(hours[leg]), tone) for leg in itertools.pairwise([DEPOT, *order])]


def number(value: float) -> str:
    """Return the value to one decimal, which is exact for the hours of every puzzle."""
    return f"{value:,.1f}".removesuffix(".0").replace("-", "−")

"""The paper's DP fills a cell for each set of repairs and the last of them. Ours skips most."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise

from trpcore.model import Result, Scenario
from trpcore.model.result import TIE
from trpcore.model.words import count, listing
from trpcore.solvers import solve
from trpcore.solvers.trace import State
from trpcore.teaching.puzzle import DEPOT, Puzzle, damage_rate, in_turn, step_hours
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

_FULL = (
    "for each failure j:",
    "  D({j}, j) ← rate({}) × w(P0, j)",
    "for each larger set S, and j in S:",
    "  D(S, j) ← the least, over i, of\n    D(S − j, i) + rate(S − j) × w(i, j)",
    "take the least D(all, j)",
    "follow its arrows back to P0",
)
_PRUNED = (
    "to beat ← a good plan's damage",
    "for each cell that a kept one leads to:",
    "  bound ← D(S, j) + the least still to come",
    "  if bound > to beat: drop the cell",
    "  else: keep it",
    "follow the best full cell back to P0",
)
_Key = tuple[tuple[str, ...], str]
"""A cell of the table: the repaired failures, and the last of them."""
_Arrow = tuple[_Key, _Key, Tone]


class _DpTable:
    """The states that a run of the DP reported, and the position of every cell in the picture."""

    def __init__(self, scenario: Scenario, solver: str, start: Result | None = None) -> None:
        """Run `solver` and record its states. `start` is a plan for it to beat."""
        self.scenario = scenario
        self.result, states = traced(scenario, solver, State, start)
        states.sort(key=_in_order)
        self.states = {(state.repaired, state.last): state for state in states}
        self.hours = step_hours(scenario)
        jobs = list(scenario.failure)
        sets = (combinations(jobs, size + 1) for size in range(len(jobs)))
        columns = [[(done, last) for done in each for last in done] for each in sets]
        rows = max(map(len, columns))
        self.places: dict[_Key, tuple[int, float]] = {
            key: (column, (row + 0.5) * rows / len(keys) - 0.5)
            for column, keys in enumerate(columns)
            for row, key in enumerate(keys)
        }

    def ways_to(self, key: _Key) -> dict[_Key, float]:
        """Return the damage of reaching a cell from each kept cell before it, least first."""
        before = _before(key)
        hours = self.hours
        rate = damage_rate(self.scenario, before)
        ways = {
            other: state.cost + rate * hours[state.last, key[1]]
            for other, state in self.states.items()
            if state.repaired == before and not _dropped(state)
        }
        return dict(sorted(ways.items(), key=lambda way: way[1]))

    def chain_to(self, key: _Key) -> list[_Key]:
        """Return the cells on the best way to this one, from the first repair on."""
        if not _before(key):
            return [key]
        best_way = next(iter(self.ways_to(key)))
        return [*self.chain_to(best_way), key]

    def best_chain(self) -> list[_Key]:
        """Return the cells of the best whole order."""
        full = (key for key in self.states if len(key[0]) == len(self.scenario.failures))
        return self.chain_to(min(full, key=lambda key: self.states[key].cost))

    def view(self, tones: Mapping[_Key, Tone], arrows: Sequence[_Arrow] = ()) -> CellGrid:
        """Return the picture of the table. Only the cells in `tones` show their damage."""
        cells = {}
        for key, (column, row) in self.places.items():
            name = f"{' '.join(_before(key))} → {key[1]}".removeprefix(" → ")
            cost = number(self.states[key].cost) if key in tones else ""
            cross = " ✕" if tones.get(key) == "bad" else ""
            cells[key] = Cell(column, row, (name, cost + cross), tones.get(key, "faint"))
        titles = [count(size + 1, "repair") for size in range(len(self.scenario.failures))]
        return CellGrid(titles, [*cells.values()], [(cells[a], cells[b], t) for a, b, t in arrows])

    def chain_view(self, tones: Mapping[_Key, Tone], chain: Sequence[_Key]) -> CellGrid:
        """Return the picture with a chain of cells highlighted and joined by arrows."""
        arrows: list[_Arrow] = [(a, b, "good") for a, b in pairwise(chain)]
        return self.view({**tones, **dict.fromkeys(chain, "good")}, arrows)


def full_table(puzzle: Puzzle) -> Walkthrough:
    """Return the walkthrough of the paper's DP, which fills every cell."""
    table = _DpTable(puzzle.scenario, "dp:exhaustive=1")
    start = (
        "A cell is a set of repairs and the last of them. It holds the least damage of any order "
        "that does just those and ends there."
    )
    formula = ["rate(S) = the damage per hour once S is repaired", "w(i, j) = the arc's hours"]
    frames = [
        Frame(1, start, formula, [], table.view({})),
        *_cell_frames(table),
        *_trace_back_frames(table),
    ]
    remark = "The paper's Algorithm 2. “P1 P2 → P3” is P1 and P2 in either order, and then P3."
    return Walkthrough(list(puzzle.scenario.failure), _FULL, frames, remark)


def _cell_frames(table: _DpTable) -> Iterator[Frame]:
    """Yield a frame for each cell, which shows how its damage is worked out."""
    scenario = table.scenario
    hours = table.hours
    filled = dict[_Key, Tone]()
    for key, state in table.states.items():
        before = _before(key)
        job = state.last
        ways = table.ways_to(key)
        rate = number(damage_rate(scenario, before))
        order = [last for _, last in table.chain_to(key)]
        arcs = [*path(scenario, order[:-1]), arc(scenario, [DEPOT, *order][-2], job, "lit")]
        sums = [
            f"from {i}: {number(table.states[s, i].cost)} + {rate} × {number(hours[i, job])} "
            f"= {number(total)}"
            for (s, i), total in ways.items()
        ]
        if not ways:
            sums = [f"{rate} × {number(hours[DEPOT, job])}"]
        if before:
            verb = "is" if len(before) == 1 else "are"
            sentence = f"Once {listing(before)} {verb} repaired, an hour "
            sentence += f"costs {rate}. The best way on to {job} is from {order[-2]}."
        else:
            sentence = f"Before any repair an hour costs {rate}, and {job} is done after "
            sentence += f"{number(hours[DEPOT, job])} h."
        arrows: list[_Arrow] = [(w, key, "plain" if n else "lit") for n, w in enumerate(ways)]
        view = table.view({**filled, key: "lit"}, arrows)
        formula = [*sums, f"D = {number(state.cost)}"]
        yield Frame(4 if before else 2, sentence, formula, arcs, view)
        filled[key] = "plain"


def _trace_back_frames(table: _DpTable) -> Iterator[Frame]:
    """Yield the frames that follow the best order back from the last column to the depot."""
    chain = table.best_chain()
    filled: dict[_Key, Tone] = dict.fromkeys(table.states, "plain")
    order = [last for _, last in chain]
    least = number(table.states[chain[-1]].cost)
    ends = [number(each.cost) for each in table.states.values() if each.repaired == chain[-1][0]]
    sentence = f"The table is full. The least damage of all is {least}, ending at {order[-1]}."
    formula = [f"min({'; '.join(ends)}) = {least}"]
    yield Frame(5, sentence, formula, [], table.chain_view(filled, chain[-1:]))
    for i in reversed(range(len(chain))):
        sentence = f"The best way to {order[i]} came from {[DEPOT, *order][i]}."
        if i == 0:
            sentence += f" So the best order is {in_turn(order)}."
        view = table.chain_view(filled, chain[max(0, i - 1) :])
        formula = [in_turn([DEPOT, *order][i:]), f"damage = {least}"]
        yield Frame(6, sentence, formula, path(table.scenario, order)[i:], view)


def pruned_table(puzzle: Puzzle) -> Walkthrough:
    """Return the walkthrough of our DP, which drops the cells that cannot beat a good plan."""
    scenario = puzzle.scenario
    good = solve(puzzle.scenario, "annealing")
    table = _DpTable(scenario, "dp", good)
    tones = dict[_Key, Tone]()
    to_beat = good.damage.total
    start = (
        f"Annealing has found an order with damage {number(to_beat)}. A cell that is bound to do "
        "worse need not be taken further."
    )
    frames = [Frame(1, start, [f"to beat = {number(to_beat)}"], [], table.view({}))]
    for key, state in table.states.items():
        chain = table.chain_to(key)
        dropped = _dropped(state)
        order = [last for _, last in chain]
        tones[key] = "bad" if dropped else "lit"
        to_come = round(state.promise - state.cost, 1)  # The solver's bound is a hair too low.
        bound = number(state.cost + to_come)
        verdict = "so this cell is dropped" if dropped else "so this cell stays in the running"
        sentence = f"After {in_turn(order)}, the damage comes to {bound} at least, {verdict}."
        test = f"{bound} {'>' if dropped else '≤'} {number(to_beat)}"
        formula = [f"bound = {number(state.cost)} + {number(to_come)}", test]
        arrows = [(chain[-2], key, tones[key])] if len(chain) > 1 else []
        view = table.view(tones, arrows)
        arcs = path(scenario, order, tones[key])
        frames.append(Frame(4 if dropped else 5, sentence, formula, arcs, view))
        tones[key] = "bad" if dropped else "plain"
    chain = table.best_chain()
    order = [last for _, last in chain]
    end = (
        f"It looked at {len(table.states)} of the {len(table.places)} cells, and proves the same "
        f"best order: {in_turn(order)}. Of a large table it skips nearly all."
    )
    formula = [f"damage = {number(table.result.damage.total)}"]
    frames.append(Frame(6, end, formula, path(scenario, order), table.chain_view(tones, chain)))
    remark = (
        "This step is ours, not the paper's. The least still to come is the damage if every "
        "failure were reached by its lightest arc."
    )
    return Walkthrough(list(scenario.failure), _PRUNED, frames, remark)


def _dropped(state: State) -> bool:
    """Return whether the DP prunes a state, because its bound is above the damage to beat.

    A state that can tie is kept, as it may end sooner.
    """
    return state.promise > state.to_beat * (1 + TIE)


def _before(key: _Key) -> tuple[str, ...]:
    """Return a cell's repairs without the last."""
    return tuple(job for job in key[0] if job != key[1])


def _in_order(state: State) -> tuple[int, tuple[str, ...], str]:
    """Return the key that sorts states column by column."""
    return len(state.repaired), state.repaired, state.last

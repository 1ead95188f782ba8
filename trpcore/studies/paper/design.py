"""The design of the paper's experiments: which instances are solved, and by which solvers."""

import random
from dataclasses import dataclass
from typing import Any, NamedTuple

from trpcore.edit import (
    VnRecipe,
    generate_vns,
    new_scenario,
    random_travel,
)
from trpcore.model import Failure, RandomHours, Scenario
from trpcore.solvers import solve
from trpcore.studies.study import Study
from trpcore.teaching.paper_network import PAPER_DISASTERS, paper_network

CAVEAT = (
    "The network is a reconstruction: 10 of its 19 links are the paper's, and two cuts of "
    "disaster 3 are ours. Compare the findings with the paper, not the plotted values."
)
"""What a reader must know before comparing these results with the paper's."""

SOLVERS = {
    "milp": "MILP",
    "dp": "DP",
    "greedy": "greedy",
    "annealing:0.9": "annealing 0.9",
    "annealing:0.8": "annealing 0.8",
}
"""The solvers that the paper compares: each one's name for `solve`, and its label."""

REPEATS = 30
"""How many times each case is drawn by default."""

PAPER_FAILURES = 5
PAPER_VNS = 30

_MILP_MAX_FAILURES = 6  # Each further failure multiplies its time.
_MAX_MOVES = 1_000_000  # Annealing's own stop rule ends it long before.
_REPAIR_HOURS = (2, 24)
_TRAVEL_HOURS = (2, 8)


class Case(NamedTuple):
    """An instance's size: which of the paper's disasters, how many cuts and how many VNs."""

    disaster: int
    failures: int
    vns: int


@dataclass
class PaperStudy(Study):
    """The paper's experiments, as a study in which a run solves one case of one repeat.

    The runs go repeat by repeat, so an unfinished study already covers every figure. The cases of a
    repeat share their VNs and hours, so that they can be compared in pairs.

    Attributes:
        repeats: How many times each case is drawn.
        seed: The seed of the draws and of annealing.
        vn_counts: The numbers of VNs that are tried, ascending, at the last of `failure_counts`.
        failure_counts: The numbers of cuts that are tried, ascending, at the last of `vn_counts`.
        larger_counts: Numbers of cuts beyond the paper's, which are tried on disaster 1.
        runs: The number of repeats times the number of cases.
    """

    repeats: int = REPEATS
    seed: int = 0
    vn_counts: tuple[int, ...] = (10, 15, 20, 25, PAPER_VNS)
    failure_counts: tuple[int, ...] = (1, 2, 3, 4, PAPER_FAILURES)
    larger_counts: tuple[int, ...] = (6, 8, 10, 12, 14, 16, 19)

    def __post_init__(self) -> None:
        """List the cases of one repeat in `cases`, and set the number of `runs`."""
        sizes = [(failures, self.vn_counts[-1]) for failures in self.failure_counts]
        sizes += [(self.failure_counts[-1], vns) for vns in self.vn_counts[:-1]]
        self.cases = [Case(disaster, *size) for disaster in PAPER_DISASTERS for size in sizes]
        self.cases += [Case(1, failures, self.vn_counts[-1]) for failures in self.larger_counts]
        self.runs = self.repeats * len(self.cases)

    def inputs(self) -> str:
        return repr(self.cases)

    def place(self, number: int) -> tuple[int, Case]:
        """Return the repeat and the case of the run with this number."""
        repeat, index = divmod(number, len(self.cases))
        return repeat, self.cases[index]

    def scenario(self, number: int) -> Scenario:
        """Return the scenario that the run with this number solves."""
        repeat, case = self.place(number)
        seed = self.seed_of(repeat * len(self.cases))
        scenario = new_scenario(paper_network(), f"Disaster {case.disaster}")
        scenario = generate_vns(scenario, VnRecipe(count=case.vns, seed=seed)).scenario
        scenario = scenario.replace(failures=_cuts(scenario, case, seed))
        draw = RandomHours(min_hours=_TRAVEL_HOURS[0], max_hours=_TRAVEL_HOURS[1], seed=seed)
        return random_travel(scenario, "truck", draw).scenario

    def run(self, number: int, seed: int) -> dict[str, dict[str, Any]]:
        """Solve the run's scenario, and return each solver's status, damage and times."""
        scenario = self.scenario(number)
        solvers = list(SOLVERS)
        if len(scenario.failures) > _MILP_MAX_FAILURES:
            solvers.remove("milp")
        return {name: _solved(scenario, name, seed) for name in solvers}


def _cuts(scenario: Scenario, case: Case, seed: int) -> list[Failure]:
    """Return the case's cuts: the disaster's links in the paper's order, then others at random."""
    network = scenario.network
    rng = random.Random(f"cuts {seed}")
    named = PAPER_DISASTERS[case.disaster]
    others = [link.id for link in network.links if link.id not in named]
    rng.shuffle(others)
    cuts = []
    for number, name in enumerate([*named, *others][: case.failures], start=1):
        link = network.link[name]
        (ax, ay), (bx, by) = network.node[link.source].xy, network.node[link.target].xy
        hours = round(rng.uniform(*_REPAIR_HOURS), 1)
        x, y = (ax + bx) / 2, (ay + by) / 2
        cuts.append(Failure(id=f"P{number}", link=name, x=x, y=y, repair_hours=hours))
    return cuts


def _solved(scenario: Scenario, solver: str, seed: int) -> dict[str, Any]:
    """Solve on one thread with no time limit, and return the status, damage and times."""
    moves = _MAX_MOVES if solver.startswith("annealing") else None
    result = solve(scenario, solver, time_limit=None, iterations=moves, seed=seed, threads=1)
    return {
        "status": result.status,
        "total": result.damage.total,
        "dvn": result.damage.dvn,
        "fvl": result.damage.fvl,
        "fpl": result.damage.fpl,
        "makespan_hours": result.makespan_hours,
        "solve_seconds": result.solve_seconds,
    }

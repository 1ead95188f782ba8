"""Small disasters for a class, on which greedy loses. A seed always gives the same one."""

import itertools
import math
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from trpcore.damage import evaluate, timeline
from trpcore.edit.vns import VnRecipe, generate_vns
from trpcore.model import Crew, Failure, InputError, MatrixTransport, Result, Scenario
from trpcore.model.damage_figures import weighted_figures
from trpcore.solvers import auxiliary_graph, solve
from trpcore.teaching.paper_network import paper_network

DEPOT = "P0"
FAILURES = 5
_VNS = 6
_SPEED_KMH = 100
_GREEDY_LOSES_BY = 1.15
_MAX_DRAWS = 1000


@dataclass(frozen=True)
class Puzzle:
    """A small scenario with one crew, and the two plans that students measure theirs against.

    Attributes:
        scenario: The disaster to repair.
        greedy: The result of the paper's greedy rule.
        optimum: The proven best result.
    """

    scenario: Scenario
    greedy: Result
    optimum: Result

    @classmethod
    def of(cls, scenario: Scenario) -> "Puzzle":
        """Return the puzzle of a scenario, by solving it with greedy and with the DP."""
        return cls(scenario, *(solve(scenario, name, time_limit=None) for name in ("greedy", "dp")))


@dataclass(frozen=True)
class Attempt:
    """How things stand after each repair of an order that may be incomplete.

    Attributes:
        hours: Hour 0, and then the hour at which each repair ends.
        cut_off: The number of VNs that are down from each of those hours on.
        rates: The damage per hour from each of those hours on.
        total: The damage up to the last of those hours.
        waiting: The ids of the VNs that are still cut off then.
    """

    hours: tuple[float, ...]
    cut_off: tuple[float, ...]
    rates: tuple[float, ...]
    total: float
    waiting: tuple[str, ...]


def draw_puzzle(seed: int, failures: int = FAILURES) -> Puzzle:
    """Draw a disaster on the paper's network on which greedy is at least 15 % above the optimum.

    The puzzle has one crew and six VNs, and its times are whole or half hours.

    Args:
        seed: The seed of the random draws. The same seed and size give the same puzzle.
        failures: How many of the network's 19 links to cut.

    Returns:
        The scenario, with greedy's result and the optimum.

    Raises:
        InputError: If greedy does too well in each of 1,000 draws, as it must with one failure.
    """
    rng = random.Random(seed)
    for _ in range(_MAX_DRAWS):
        puzzle = Puzzle.of(_draw(rng, f"Puzzle {seed}", failures))
        least = puzzle.optimum.damage
        if least.dvn and puzzle.greedy.damage.total >= _GREEDY_LOSES_BY * least.total:
            return puzzle
    raise InputError(f"Greedy does too well on {failures} failures. Ask for more of them.")


def play(scenario: Scenario, order: Sequence[str]) -> Result:
    """Return the result of a plan in which the only crew does the jobs of `order` first.

    The failures that `order` omits follow, in the order in which the scenario lists them.
    """
    others = [name for name in scenario.failure if name not in order]
    return evaluate(scenario, {scenario.crews[0].id: [*order, *others]})


def order_of(result: Result) -> tuple[str, ...]:
    """Return the failure ids of a result's steps, in order."""
    return tuple(step.failure for step in result.steps)


def in_turn(order: Iterable[str]) -> str:
    """Return an order as text, such as "P1 → P2"."""
    return " → ".join(order)


def attempt(scenario: Scenario, order: Sequence[str]) -> Attempt:
    """Return how things stand after each repair of `order`, whatever the crew does later."""
    result = play(scenario, order)
    played = timeline(scenario, result)
    hours = (0.0, *(result.finish_hours[job] for job in order))
    weights = {figure.field: weight for figure, weight in weighted_figures(scenario)}
    rates = tuple(
        sum(
            weight * played.curves[figure][played.index_at(hour)]
            for figure, weight in weights.items()
        )
        for hour in hours
    )
    spans = zip(itertools.pairwise(hours), rates, strict=False)
    total = sum((end - start) * rate for (start, end), rate in spans)
    waiting = tuple(vn for vn, hour in played.back.vns.items() if hour > hours[-1])
    cut_off = tuple(played.counts_at(hour)["dvn"] for hour in hours)
    return Attempt(hours, cut_off, rates, total, waiting)


def damage_rate(scenario: Scenario, repaired: Sequence[str]) -> float:
    """Return the damage per hour once these failures are repaired."""
    return attempt(scenario, repaired).rates[-1]


def step_hours(scenario: Scenario) -> dict[tuple[str, str], float]:
    """Return the hours of each arc of the auxiliary graph, with the only depot called P0."""
    depot = scenario.crews[0].depot
    arcs = auxiliary_graph(scenario).edges(data="hours")
    return {(DEPOT if a == depot else a, b): hours for a, b, hours in arcs}


def short_names(scenario: Scenario) -> dict[str, str]:
    """Return a short name for each failure: its own id if all are short, or else P1, P2, …."""
    if all(len(job) <= len("P10") and job != DEPOT for job in scenario.failure):
        return {job: job for job in scenario.failure}
    prefix = "P"
    numbers = range(1, len(scenario.failures) + 1)
    while any(f"{prefix}{number}" in scenario.network.node for number in numbers):
        prefix += "P"  # No failure may share its name with a node.
    return {job: f"{prefix}{n}" for n, job in zip(numbers, scenario.failure, strict=True)}


def names_key(scenario: Scenario) -> str:
    """Return a legend such as "P1 is cut-north, P2 is cut-south.", or "" if no id is shortened."""
    pairs = [f"{name} is {job}" for job, name in short_names(scenario).items() if name != job]
    return f"{', '.join(pairs)}." if pairs else ""


def _draw(rng: random.Random, name: str, size: int) -> Scenario:
    """Return a random scenario with `size` cuts, each at the middle of its link."""
    network = paper_network()
    depot = rng.choice(network.nodes)
    places = {depot.id: depot.xy}
    failures = []
    for number, link in enumerate(rng.sample(network.links, size), 1):
        a, b = network.node[link.source], network.node[link.target]
        x, y = places[f"P{number}"] = (a.x + b.x) / 2, (a.y + b.y) / 2
        repair = rng.randint(1, 6)
        failures.append(Failure(id=f"P{number}", link=link.id, x=x, y=y, repair_hours=repair))
    # Whole and half hours, so that a student can add them up.
    hours = tuple(
        tuple(math.ceil(2 * math.dist(a, b) / _SPEED_KMH) / 2 for b in places.values())
        for a in places.values()
    )
    scenario = Scenario(
        name=name,
        network=network,
        failures=tuple(failures),
        crews=(Crew(id="crew-1", depot=depot.id, mode="truck"),),
        transport={"truck": MatrixTransport(places=tuple(places), hours=hours)},
    )
    return generate_vns(scenario, VnRecipe(count=_VNS, seed=rng.randrange(2**31))).scenario

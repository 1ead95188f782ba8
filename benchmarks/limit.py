"""How far a solve overruns its time limit on the largest scenario that is permitted."""

import argparse
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import cases
from benchmarks.report import PAGE, table, write_section
from trpcore import evaluate, solve
from trpcore.model import Failure, Scenario
from trpcore.model.limits import MAX_FAILURES
from trpcore.solvers import warm_up

_SOLVERS = ("auto", "annealing", "busiest", "payoff")
_CREWS = 20


def with_subscribers(scenario: Scenario) -> Scenario:
    """Every node gets subscribers, and one in a hundred is a gateway."""
    network = scenario.network
    people = np.random.default_rng(0).integers(1, 2000, len(network.nodes)).tolist()
    nodes = [
        node.replace(subscribers=people[i], gateway=i % 100 == 0)
        for i, node in enumerate(network.nodes)
    ]
    return scenario.replace(network=network.replace(nodes=nodes))


def in_a_storm(scenario: Scenario) -> Scenario:
    """A fifth of the failures become power cuts, and another fifth wait for an earlier job."""
    failures: list[Failure] = []
    for i, job in enumerate(scenario.failures):
        if i % 5 == 0:
            node = scenario.network.link[str(job.link)].source
            job = Failure(
                id=job.id,
                node=node,
                repair_hours=1,
                uses={"generator": 1},
                from_hours=2 + 2 * (i // 5 % 20),
                until_hours=100 + i % 70,
            )
        elif i % 5 == 2:
            job = job.replace(after=[failures[-1].id])
        failures.append(job)
    shift = {"work_hours": 12, "rest_hours": 12, "overtime_hours": 2}
    crews = [crew.replace(carries={"generator": 3}, shift=shift) for crew in scenario.crews]
    return scenario.replace(failures=failures, crews=crews)


def rows(failures: int, limit: float) -> Iterator[dict[str, object]]:
    plain = cases.scenario(failures, _CREWS)
    people = with_subscribers(plain)
    for name, scenario in {
        "VNs": plain,
        "Subscribers": people,
        "Storm": in_a_storm(people),
    }.items():
        row: dict[str, object] = {"Case": name}
        for solver in _SOLVERS:
            began = time.perf_counter()
            result = solve(scenario, solver, time_limit=limit)
            row[f"`{solver}`"] = f"{time.perf_counter() - began:.1f}"
        began = time.perf_counter()
        evaluate(scenario, result.routes)
        yield row | {"Of which scoring the plan": f"{time.perf_counter() - began:.1f}"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--failures", type=int, default=MAX_FAILURES)
    parser.add_argument("--seconds", type=float, default=1, help="the time limit (1)")
    parser.add_argument("--output", type=Path, default=PAGE, help="the page to write into")
    options = parser.parse_args()
    warm_up()
    heading = (
        f"Seconds until `solve` returns, with {options.failures:,} failures, {_CREWS} crews "
        f"and a limit of {options.seconds:g} s."
    )
    section = table(list(rows(options.failures, options.seconds)))
    write_section(options.output, "limit", heading, section)
    print(section)


if __name__ == "__main__":
    main()

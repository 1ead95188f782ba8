"""What a routing tool would plan: PyVRP's short, balanced routes, scored by our evaluator."""

import argparse
import time
import warnings
from pathlib import Path

import numpy as np
import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.stop import MaxRuntime

from benchmarks import cases
from benchmarks.report import PAGE, table, write_section
from trpcore import evaluate, load, solve
from trpcore.model import RefusalError, Result, Scenario
from trpcore.model.result import best_of
from trpcore.solvers import RULES_OF_THUMB
from trpcore.solvers.problem import Problem, tour_of

_TICKS_PER_HOUR = 100
_BARRED_TICKS = 10**8
_HALVINGS = 6
_OWN_CASES = ((20, 1), (60, 1), (60, 4), (200, 10))


def routed(scenario: Scenario, seconds: float) -> Result:
    """The least travel within the shortest working time a crew that PyVRP can meet.

    Without that cap, least travel would give every job to one crew.
    """
    problem, began = Problem.of(scenario), time.perf_counter()
    if problem.rules & {"late_sites", "progress"} or len(problem.routing.first):
        raise RefusalError("the model has no late sites, first jobs or repairs under way")
    crews = len(problem.crew_ids)
    too_little = int(problem.routing.repair.sum() * _TICKS_PER_HOUR / crews)
    best = _solve(problem, _BARRED_TICKS - 1, seconds / (1 if crews == 1 else 1 + _HALVINGS))
    if not best.is_feasible():
        raise RefusalError("PyVRP found no plan")
    for left in range(_HALVINGS if crews > 1 else 0, 0, -1):
        enough = max(route.end_time() for route in best.routes())
        cap = round((max(1, too_little) * enough) ** 0.5)
        found = _solve(problem, cap, max(0, began + seconds - time.perf_counter()) / left)
        best, too_little = (found, too_little) if found.is_feasible() else (best, cap)
    jobs = {r.vehicle_type(): [a.idx for a in r if a.is_client()] for r in best.routes()}
    return evaluate(scenario, problem.plan(tour_of(jobs.get(c, []) for c in range(crews))))


def _solve(problem: Problem, cap_ticks: int, seconds: float) -> pyvrp.Solution:
    """The places are the failures, then the crews' depots. The way back is free."""
    routing, size = problem.routing, problem.size
    places, matrices, vehicles = routing.travel.shape[1], [], []
    for crew, mode in enumerate(routing.mode):
        hours = np.where(routing.allowed[crew], routing.travel[mode], np.inf)
        ticks = np.zeros((places, places), dtype=np.int64)
        ticks[:, :size] = np.minimum(hours * _TICKS_PER_HOUR, _BARRED_TICKS).round()
        np.fill_diagonal(ticks, 0)
        matrices.append(ticks)
        start = min(cap_ticks, round(routing.available[crew] * _TICKS_PER_HOUR))
        vehicles.append(
            pyvrp.VehicleType(
                start_depot=crew, end_depot=crew, profile=crew, tw_early=start, tw_late=cap_ticks
            )
        )
    repairs = (routing.repair * _TICKS_PER_HOUR).round().astype(int).tolist()
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in range(places)],
        [pyvrp.Client(job, service_duration=ticks) for job, ticks in enumerate(repairs)],
        [pyvrp.Depot(place) for place in range(size, places)],
        vehicles,
        matrices,
        matrices,
    )
    with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):  # A cap too low.
        return pyvrp.solve(data, MaxRuntime(seconds), collect_stats=False).best


def _row(scenario: Scenario, seconds: float) -> dict[str, object]:
    theirs, ours = routed(scenario, seconds), solve(scenario, time_limit=seconds)
    rule = best_of(solve(scenario, name) for name in RULES_OF_THUMB)
    return {
        "Failures": len(scenario.failures),
        "Crews": len(scenario.crews),
        "PyVRP's damage": f"{theirs.damage.total / ours.damage.total - 1:+.0%}",
        "Best rule of thumb's damage": f"{rule.damage.total / ours.damage.total - 1:+.0%}",
        "PyVRP's last repair": f"{theirs.makespan_hours / ours.makespan_hours - 1:+.0%}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", type=Path, help="instead of seeded cases")
    parser.add_argument("--seconds", type=float, default=10, help="for each solver and case (10)")
    parser.add_argument("--output", type=Path, default=PAGE, help="the page to write into")
    options = parser.parse_args()
    scenarios = [*map(load, options.scenarios)] or [cases.scenario(*size) for size in _OWN_CASES]
    rows = table([_row(scenario, options.seconds) for scenario in scenarios])
    print(rows)
    write_section(options.output, "routing", rows)


if __name__ == "__main__":
    main()

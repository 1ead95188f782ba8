"""The one call that runs any solver."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import replace

import loky

from trpcore.damage.evaluator import evaluate, expect_plan
from trpcore.damage.schedule import complete, routes_of
from trpcore.damage.state import DispatchState, state_of
from trpcore.model import NoPlanError, Plan, RefusalError, Result, Scenario
from trpcore.model.result import ranked_figures
from trpcore.model.scenario import expect_scenario
from trpcore.model.words import listing
from trpcore.solvers.bounds import raise_bound
from trpcore.solvers.branch import branch_and_bound
from trpcore.solvers.compilation import warm_up_method
from trpcore.solvers.idle_jobs import drop_idle_jobs
from trpcore.solvers.problem import Problem
from trpcore.solvers.registry import RULES_OF_THUMB, SOLVERS, look_up
from trpcore.solvers.run import Progress, Run, Settings
from trpcore.solvers.search import general_round
from trpcore.solvers.solver import Solver
from trpcore.solvers.trace import Event

_ROUNDING = 1e-7  # The share by which a solver's damage may differ from the evaluator's.


def solve(
    scenario: Scenario,
    solver: str = "auto",
    *,
    time_limit: float | None = 10.0,
    seed: int = 0,
    iterations: int | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    trace: Callable[[Event], None] | None = None,
    start: Plan | Result | None = None,
    tighten: bool = True,
    **options: object,
) -> Result:
    """Plan the repairs. While they are followed, plan what is left from where the crews are.

    Args:
        scenario: What to plan for.
        solver: A name in `SOLVERS`. It may carry options, as in "annealing:0.8".
        time_limit: Seconds after which the best plan so far returns, or None for no limit.
        seed: The seed of the random draws.
        iterations: A limit on the moves. With it and `time_limit=None`, a seed repeats exactly.
        threads: How many to use. By default, one for each core that this process may use.
        progress: Is called with a `Progress` about ten times a second.
        cancel: Once set, the best plan so far returns.
        trace: Is told each step of the solver's work, as an event of `trpcore.solvers.trace`.
        start: A plan to improve on, fitted to the scenario if need be. By default `auto` and
            `search` start from the current plan. The rules of thumb take no start.
        tighten: Whether `auto` spends time on a better bound or a slow proof.
        **options: The solver's own, such as `cooling=0.8`.

    Returns:
        The best plan found, scored by `evaluate`. It is "optimal" only with a proof.

    Raises:
        TypeError: For an argument of the wrong type.
        InputError: For an unknown solver or option, or a limit out of range.
        RefusalError: If the solver cannot take the scenario.
        NoPlanError: If no complete plan exists, or none was found.
    """
    expect_scenario(scenario)
    chosen, tuning = look_up(solver, options)
    threads = loky.cpu_count() if threads is None else threads
    settings = Settings(time_limit, seed, iterations, threads, progress, cancel, trace, tighten)
    settings.check()
    if reason := refusal(scenario, solver):
        raise RefusalError(reason)
    state = state_of(scenario)
    required = [job.id for job in state.unfinished if job.id not in scenario.optional]
    if not state.unfinished or not (state.crews or required):
        done = evaluate(scenario, {})
        bound = None if scenario.objective == "strict" else done.damage.total
        return replace(done, solver=solver, status="optimal", lower_bound=bound)
    if not state.crews:
        raise NoPlanError("No plan exists: there is no crew. Add one.", required, proven=True)
    first_plan = _starting_plan(state, chosen, start)
    warm_up_method(chosen.search)
    started = time.perf_counter()
    run = Run(Problem.of(scenario), settings, started)
    if first_plan:
        run.offer(run.problem.tour(first_plan))
    chosen.search(run, **tuning)
    if chosen.name not in RULES_OF_THUMB:
        drop_idle_jobs(run)
    return _result(scenario, solver, run)


def refusal(scenario: Scenario, solver: str) -> str | None:
    """Return why a solver cannot take a scenario, and which solvers can.

    Args:
        scenario: What to plan for.
        solver: A name in `SOLVERS`, which may carry options.

    Returns:
        The message of the `RefusalError` that `solve` would raise, or None if the solver takes the
            scenario.

    Raises:
        InputError: For an unknown solver or option.
    """
    chosen, _ = look_up(solver)
    objection = chosen.objection(scenario)
    if objection is None:
        return None
    offered = [each for each in SOLVERS.values() if each.name not in RULES_OF_THUMB[1:]]
    able = [other.name for other in reversed(offered) if not other.objection(scenario)]
    if not able:
        return f"{chosen.name} {objection}. No solver can take it."
    able.sort(key=lambda name: name != "search")
    return f"{chosen.name} {objection}. Use another solver: {listing(able)} can take it."


def warm_up(progress: Callable[[str], None] | None = None) -> None:
    """Compile every kernel, or load it from disk, so that no later solve waits for that.

    Args:
        progress: Called before each solving method is compiled, with words such as "3 of 12".
    """
    methods = [solver.search for solver in SOLVERS.values()]
    methods += [branch_and_bound, raise_bound, general_round]
    for number, method in enumerate(methods, start=1):
        if progress:
            progress(f"{number} of {len(methods)}")
        warm_up_method(method)


def _starting_plan(
    state: DispatchState, solver: Solver, start: Plan | Result | None
) -> Plan | None:
    """Return the plan to start from, fitted to the scenario, or None to start from nothing."""
    routes = start.routes if isinstance(start, Result) else start
    if routes is not None:
        expect_plan("start", routes)
    elif solver.resumes:
        routes = state.scenario.recorded_routes
    if routes is None or solver.name in RULES_OF_THUMB:
        return None
    return routes_of(complete(state, routes))


def _result(scenario: Scenario, solver: str, run: Run) -> Result:
    """Score the run's best plan with the evaluator, and add its status and lower bound.

    Raises a `NoPlanError` if the run has no plan. If the solver and the evaluator disagree on the
    damage, this logs a warning and claims no proof or bound.
    """
    if run.best_tour is None:
        raise NoPlanError("No plan was found: the hours are too large to add up. Check them.")
    result = evaluate(scenario, run.problem.plan(run.best_tour))
    run.advance(1.0)
    result = replace(result, solver=solver, solve_seconds=run.elapsed_seconds)
    if not _agrees_with_evaluator(run, result):
        logging.getLogger(__name__).warning(
            "%s and the evaluator disagree on its plan's damage, so no proof or bound is claimed.",
            solver,
        )
        return result
    total = result.damage.total
    past = result.so_far.total if result.so_far else 0.0
    bound = None if run.lower_bound is None else min(past + run.lower_bound, total)
    return replace(
        result,
        status="optimal" if run.proven else "feasible",
        lower_bound=total if run.proven and not run.problem.strict else bound,
        solved_for=scenario.fingerprint,
    )


def _agrees_with_evaluator(run: Run, result: Result) -> bool:
    """Return whether the solver and the evaluator give the best plan the same damage."""
    # A strict ranking leaves out the subscribers if none is cut off.
    figures = ranked_figures(result.objective)
    claims = run.best_figures.tolist()
    claims = [0.0] * (len(figures) - len(claims)) + claims
    return all(
        abs(claimed - getattr(result.to_come, figure)) <= _ROUNDING * getattr(result.damage, figure)
        for figure, claimed in zip(figures, claims, strict=True)
    )

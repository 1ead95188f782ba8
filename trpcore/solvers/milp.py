"""The paper's integer program (Eqs. 8–19), solved by HiGHS."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

from trpcore.solvers.bounds import quick_bound
from trpcore.solvers.dead_ends import dead_end
from trpcore.solvers.greedy import start_from_greedy
from trpcore.solvers.run import Run
from trpcore.solvers.solver import Solver, too_many_failures

MAX_FAILURES = 25
_POLL_SECONDS = 0.05


def _search(run: Run) -> None:
    """Start from greedy's plan and the quick bound, and let HiGHS improve both."""
    missed = start_from_greedy(run)
    run.offer_bound(quick_bound(run.problem))
    impossible = not run.proven and not run.should_stop() and _optimise_in_background(run)
    if run.best_tour is None:
        raise dead_end(missed, proven=impossible)


def _optimise_in_background(run: Run) -> bool:
    """Run HiGHS on another thread, and copy its plans and bounds to `run`.

    Returns True if it proves that there is no plan. HiGHS can ignore an interrupt for seconds, so
    it gets a run of its own: at a stop we return at once and leave it to wind down.
    """
    stop = threading.Event()
    limit = None if run.settings.time_limit is None else run.seconds_left
    background = Run(
        run.problem, replace(run.settings, time_limit=limit, progress=None, cancel=stop)
    )
    if run.best_tour is not None:
        background.offer(run.best_tour)
    pool = ThreadPoolExecutor(1)
    try:
        outcome = pool.submit(_optimise, background)
        while True:
            done = wait([outcome], _POLL_SECONDS).done
            bound, tour = background.lower_bound, background.best_tour
            if tour is not None:
                run.offer(tour)
            run.offer_bound(bound or 0.0)
            if done or run.should_stop():
                return bool(done) and outcome.result()
    finally:
        stop.set()
        pool.shutdown(wait=False)


def _optimise(run: Run) -> bool:
    """Build the model and solve it. Return True if that proves that there is no plan."""
    # PuLP and HiGHS are slow to import, and no other solver needs them.
    from trpcore.solvers.milp_model import StepModel, StoppedError, optimise

    try:
        model = StepModel(run.problem, run.should_stop)
    except StoppedError:
        return False
    return not run.should_stop() and optimise(model, run)


MILP = Solver(
    "milp",
    "MILP",
    f"The paper's integer program, for one crew and up to {MAX_FAILURES} failures. Exact, slow.",
    _search,
    lambda scenario: too_many_failures(scenario, MAX_FAILURES),
    rules=frozenset({"assignments", "progress", "subscribers"}),
)

"""The paper's integer program (Eqs. 8–19), solved by HiGHS."""

from trpcore.solvers.bounds import quick_bound
from trpcore.solvers.dead_ends import dead_end
from trpcore.solvers.greedy import start_from_greedy
from trpcore.solvers.run import Run
from trpcore.solvers.solver import Solver, one_steady_crew

MOST_FAILURES = 25


def _search(run: Run) -> None:
    # PuLP and HiGHS are slow to import, and no other solver needs them.
    from trpcore.solvers.milp_highs import optimise
    from trpcore.solvers.milp_model import StepModel

    missed = start_from_greedy(run)
    run.offer_bound(quick_bound(run.problem))
    impossible = False
    if not run.proven and not run.should_stop():
        impossible = optimise(StepModel(run.problem), run)
    if run.best_tour is None:
        raise dead_end(missed, proven=impossible)


MILP = Solver(
    "milp",
    "MILP",
    f"The paper's integer program, for one crew and up to {MOST_FAILURES} failures. Exact, slow.",
    _search,
    lambda scenario: one_steady_crew(scenario, MOST_FAILURES),
)

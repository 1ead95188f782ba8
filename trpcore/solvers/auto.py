"""The default: a proof where one fits the time limit, else the best plan that the time allows."""

from trpcore.solvers.annealing import ANNEALING, Annealer
from trpcore.solvers.bounds import quick_bound
from trpcore.solvers.dp import DP, dp, dp_can_take
from trpcore.solvers.greedy import greedy
from trpcore.solvers.run import Run
from trpcore.solvers.solver import Solver

_DP_SECONDS_PER_SET = 2e-8  # Cautious: what one slow core takes.
_ALWAYS_DP_SECONDS = 0.05
_FRUITLESS_COOLINGS = 5


def _search(run: Run) -> None:
    affordable_seconds = max(run.seconds_left, _ALWAYS_DP_SECONDS)
    if dp_can_take(run.problem) and 2**run.problem.size * _DP_SECONDS_PER_SET <= affordable_seconds:
        dp(run)
    else:
        greedy(run)
        run.offer_bound(quick_bound(run.problem))
    annealer, fruitless = Annealer(run), 0
    while fruitless < _FRUITLESS_COOLINGS and not run.proven and not annealer.spent:
        before = run.best_total
        annealer.anneal()
        fruitless = 0 if run.best_total < before else fruitless + 1


AUTO = Solver(
    "auto",
    "Automatic",
    "Proves the best plan when that fits the time limit; otherwise anneals for as long as it pays.",
    _search,
    builds_on=(DP, ANNEALING),
)

"""The local search: annealing on segments of routes, with moves that are priced incrementally.

This package holds the fast form, for `FAST_RULES`. `general` takes all other problems.

A *chain* is one plan that is being annealed, with its own random numbers. A *round* cools every
chain from hot to cold. To *price* a move is to work out its change in damage.
"""

import math

from trpcore.solvers.bounds import quick_bound
from trpcore.solvers.compilation import warm_up_method
from trpcore.solvers.dead_ends import dead_end
from trpcore.solvers.general.chains import GeneralChains
from trpcore.solvers.greedy import start_from_rules
from trpcore.solvers.run import Run
from trpcore.solvers.search.chains import Chains
from trpcore.solvers.solver import KERNEL_RULES, Solver

__all__ = ["SEARCH", "AnyChains", "keep_improving", "make_a_start", "prepared_chains"]

PATIENCE_ROUNDS = 12
_ALWAYS_BOUNDED_FAILURES = 2_000  # Up to this size, the quick bound runs even if time is up.
FAST_RULES = frozenset(
    {"strict", "several_crews", "shifts", "late_sites", "assignments", "progress", "subscribers"}
)
"""The rules that this search's own pricing knows. Under any other, the general search runs."""

AnyChains = Chains | GeneralChains


def prepared_chains(run: Run) -> AnyChains:
    """Return the chains of the search that takes the problem, with its kernels loaded."""
    fast = run.problem.rules <= FAST_RULES
    with run.off_the_clock():
        warm_up_method(_search if fast else general_round)
    return Chains(run) if fast else GeneralChains(run)


def general_round(run: Run) -> None:
    """Run one short round of the general search, so that all its kernels get compiled."""
    GeneralChains(run).round()


def keep_improving(run: Run, chains: AnyChains, patience: float = PATIENCE_ROUNDS) -> None:
    """Run rounds until the limit, a proof, or `patience` in a row that find nothing better.

    After a proof it goes on only if `chains.shortens_makespan`. Raises a `NoPlanError` if the run
    ends without a plan.
    """
    fruitless = 0
    while True:
        if run.proven:  # Only an equal plan that ends sooner is left to find.
            patience = PATIENCE_ROUNDS if chains.shortens_makespan else 0
        if fruitless >= patience or chains.spent:
            break
        fruitless = 0 if chains.round() else fruitless + 1
    if run.best_tour is None:
        jobs = [job for job, _ in chains.missed.most_common(8)] or range(run.problem.size)
        raise dead_end([run.problem.failure_ids[job] for job in jobs], False, run.problem.rules)


def make_a_start(run: Run) -> bool:
    """Offer the rules of thumb's plans and a quick bound. Return whether a search should follow.

    It should not if there is a plan and the time is up.
    """
    start_from_rules(run)
    if run.problem.size <= _ALWAYS_BOUNDED_FAILURES or not run.should_stop():
        run.offer_bound(quick_bound(run.problem))
    return run.best_tour is None or not run.should_stop()


def _search(run: Run) -> None:
    """Search until the limit. Without a limit, stop once the rounds no longer improve the plan."""
    if not make_a_start(run):
        return
    endless = run.seconds_left == math.inf and run.settings.iterations is None
    chains = Chains(run) if run.problem.rules <= FAST_RULES else prepared_chains(run)
    keep_improving(run, chains, PATIENCE_ROUNDS if endless else math.inf)


SEARCH = Solver(
    "search",
    "Local search",
    "Near-best plans at any size, for any crews and rules. It improves until its limit.",
    _search,
    rules=KERNEL_RULES,
    resumes=True,
)

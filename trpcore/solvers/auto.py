"""The default: a proof where one fits the time limit, else the best plan that the time allows.

`search` defines chains and rounds, and `bounds.ascent` the ascent that raises the lower bound.
"""

import math
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from trpcore.solvers.bounds import Ascent, raise_bound
from trpcore.solvers.branch import branch_and_bound, branch_can_take, branch_is_quick
from trpcore.solvers.compilation import warm_up_method
from trpcore.solvers.dp import dp, dp_can_take, dp_seconds
from trpcore.solvers.run import Run
from trpcore.solvers.search import AnyChains, keep_improving, make_a_start, prepared_chains
from trpcore.solvers.solver import KERNEL_RULES, Solver

_INSTANT_SECONDS = 0.1
_SHARE_FOR_A_PROOF = 0.8
_SHARE_FOR_THE_BOUND = 0.3  # The share of the time for which the bound gets one thread.
_LONG_PATIENCE_ROUNDS = 36
_SEARCH_ALONE_SECONDS = 2.0  # Under such a limit the plan needs every thread.


def _search(run: Run) -> None:
    """Prove the best plan if that fits the time limit, and otherwise search for a good one."""
    problem = run.problem
    threads = run.settings.threads if run.settings.iterations is None else 1
    seconds = dp_seconds(problem, threads) if dp_can_take(problem) else math.inf
    if seconds <= _INSTANT_SECONDS:
        dp(run)
        if run.best_total:  # Else every plan ties, and the search looks for the soonest done.
            return
    if not make_a_start(run):
        return
    chains = prepared_chains(run)
    chains.round()  # A proof that is cut short then still leaves a good plan.
    if seconds < _SHARE_FOR_A_PROOF * run.seconds_for_a_proof:
        dp(run)
    elif branch_is_quick(problem):
        _branch(run)
    if run.settings.tighten and run.settings.iterations is None and not run.proven:
        _close_the_gap(run, chains)
    else:
        keep_improving(run, chains)


def _close_the_gap(run: Run, chains: AnyChains) -> None:
    """Improve the plan by local search, and then narrow its gap to the lower bound.

    The search ends after several rounds without a gain. Branch and bound follows if the problem is
    small enough. Any time that is left goes to the ascent, where that applies.
    """
    ascent = _prepared_ascent(run)
    with _bound_in_background(run, chains, ascent):
        if branch_can_take(run.problem):
            keep_improving(run, chains)
            _branch(run)
        else:
            keep_improving(run, chains, _LONG_PATIENCE_ROUNDS)
    if ascent:
        ascent.climb()


def _branch(run: Run) -> None:
    """Run branch and bound, without counting the time to compile it against the limit."""
    with run.off_the_clock():
        warm_up_method(branch_and_bound)
    branch_and_bound(run)


def _prepared_ascent(run: Run) -> Ascent | None:
    """Return the ascent with its kernels loaded, or None if it does not apply or is too slow."""
    ascent = Ascent(run)
    if not ascent.first_seconds() < run.seconds_left:
        return None
    with run.off_the_clock():
        warm_up_method(raise_bound)
    return ascent


@contextmanager
def _bound_in_background(run: Run, chains: AnyChains, ascent: Ascent | None) -> Iterator[None]:
    """Raise the bound on one of the search's threads during the block, for part of the time.

    It does nothing if there is no ascent, no thread to spare, or too little time.
    """
    seconds = _SHARE_FOR_THE_BOUND * run.seconds_left
    spare = run.settings.threads > 1 and run.seconds_left > _SEARCH_ALONE_SECONDS
    if not (ascent and spare and ascent.first_seconds() < seconds):
        yield
        return
    until = run.elapsed_seconds + seconds
    over = threading.Event()

    def climb() -> None:
        ascent.climb(lambda: run.elapsed_seconds < until and not over.is_set())
        chains.lent_threads = 0

    chains.lent_threads = 1
    with ThreadPoolExecutor(1) as pool:
        climbing = pool.submit(climb)
        try:
            yield
        finally:
            over.set()
    climbing.result()


AUTO = Solver(
    "auto",
    "Auto",
    "Proves the best plan when that fits the time limit; otherwise searches while it pays.",
    _search,
    rules=KERNEL_RULES,
    resumes=True,
)

"""What a solver is told about its limits, and where it hands in what it finds.

To *offer* a tour (see `problem`) or a bound is to hand it in: the run keeps the best. A *slice* is
the work that a solver does between two calls of `should_stop`.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Integral, Real
from typing import TypeVar

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.model import InputError
from trpcore.model.arguments import expect
from trpcore.solvers.cost import damage, fill_finish_hours
from trpcore.solvers.jit import Ints
from trpcore.solvers.problem import Problem
from trpcore.solvers.ranking import beats, figures_of
from trpcore.solvers.trace import Event

_REPORT_EVERY_SECONDS = 0.1
_COUNTED_PROOF_SECONDS = 10.0  # The time allowed for a proof under an iteration limit.
_Slice = TypeVar("_Slice")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Progress:
    """How a solve stands, as passed to the `progress` function of `solve`.

    Attributes:
        elapsed_seconds: The time since the solve began, not counting compilation.
        fraction: How much is done, from 0 to 1. It never falls.
        best_total: The weighted damage of the best plan so far, or None before the first. During an
            event it counts only the damage still to come.
        lower_bound: The damage that no plan avoids, counted likewise, or None if none is known.
    """

    elapsed_seconds: float
    fraction: float
    best_total: float | None
    lower_bound: float | None


@dataclass(frozen=True)
class Settings:
    """The caller's limits and hooks, as `solve` describes them."""

    time_limit: float | None = None
    seed: int = 0
    iterations: int | None = None
    threads: int = 1
    progress: Callable[[Progress], None] | None = None
    cancel: threading.Event | None = None
    trace: Callable[[Event], None] | None = None
    tighten: bool = True

    def check(self) -> None:
        """Raise a `TypeError` or an `InputError` for a setting that will not do."""
        expect("time_limit", self.time_limit, Real | None, "a number of seconds, or None")
        expect("seed", self.seed, Integral, "a whole number")
        expect("iterations", self.iterations, Integral | None, "a whole number, or None")
        expect("threads", self.threads, Integral, "a whole number, or None")
        for name, hook in (("progress", self.progress), ("trace", self.trace)):
            if not (hook is None or callable(hook)):
                raise TypeError(f"{name}: it cannot be called. Pass a function of one argument.")
        if not (self.cancel is None or hasattr(self.cancel, "is_set")):
            raise TypeError("cancel: it cannot be set. Pass a threading.Event.")
        problems = []
        if self.time_limit is not None and not self.time_limit >= 0:
            problems.append(f"time limit: {self.time_limit} will not do. Give 0 or more seconds.")
        for name, least in (("seed", 0), ("iterations", 0), ("threads", 1)):
            value = getattr(self, name)
            if value is not None and value < least:
                fix = f"Give a whole number, {least} or more."
                problems.append(f"{name}: {value} will not do. {fix}")
        if problems:
            raise InputError(problems)


class Run:
    """One solve of one problem: its clock, its best plan and its bound. It is thread-safe."""

    def __init__(self, problem: Problem, settings: Settings, started: float | None = None) -> None:
        self.problem = problem
        self.settings = settings
        self.best_tour: Ints | None = None
        self.best_total = math.inf
        """The best tour's cost at the weights of `problem.outages`."""
        self.best_figures: Floats = np.full(len(problem.ranking.weight), math.inf)
        """The best tour's figures in `problem.ranking`."""
        self.best_makespan = math.inf
        self.lower_bound: float | None = None
        self._started = time.perf_counter() if started is None else started
        self._best_jobs = 0
        self._proven = False
        self._fraction = 0.0
        self._reported = -math.inf
        self._lock = threading.RLock()

    @property
    def elapsed_seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        """The seconds until the time limit: 0 once it has passed, and infinity without a limit."""
        limit = self.settings.time_limit
        return math.inf if limit is None else max(0.0, limit - self.elapsed_seconds)

    @property
    def seconds_for_a_proof(self) -> float:
        """How long a proof may take. With `iterations` it is fixed, so that a seed repeats."""
        return self.seconds_left if self.settings.iterations is None else _COUNTED_PROOF_SECONDS

    @property
    def proven(self) -> bool:
        """Whether the bound has met the best plan."""
        met = self.lower_bound is not None and self.lower_bound >= self.best_total
        return self._proven or met

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """Leave the block's time out of the run's, for compiling a method that is needed late."""
        began = time.perf_counter()
        yield
        self._started += time.perf_counter() - began

    def should_stop(self) -> bool:
        """Return whether time is up or the run is cancelled, and report progress if that is due.

        Solvers call it between slices of work.
        """
        self.advance(0.0)
        cancel = self.settings.cancel
        return self.seconds_left == 0 or (cancel is not None and cancel.is_set())

    def offer(self, tour: Ints) -> None:
        """Keep a copy of the tour if it is valid and the best so far.

        A tie goes to the plan with fewer jobs, and then to the one that is done sooner.
        """
        problem = self.problem
        tour = tour.copy()
        finish = np.empty(problem.size)
        if not fill_finish_hours(problem.routing, tour, finish):
            return
        figures = figures_of(problem.outages, problem.ranking, finish)
        total = damage(problem.outages, finish) if problem.strict else float(figures[0])
        if not total < math.inf:
            return
        done = finish[finish < math.inf]
        makespan = float(done.max(initial=0.0))
        with self._lock:
            if self.best_tour is None or beats(figures, self.best_figures, False):
                self.best_total, self.best_figures = total, figures
            else:
                # The tour itself breaks the last tie, so the order of the threads does not matter.
                best = self._best_jobs, self.best_makespan, self.best_tour.tolist()
                sooner = (len(done), makespan, tour.tolist()) < best
                if not beats(figures, self.best_figures, sooner):
                    return
            self.best_tour = tour
            self.best_makespan = makespan
            self._best_jobs = len(done)
            self.advance(0.0)

    def offer_bound(self, bound: float) -> None:
        """State that no plan costs less than `bound`. Offering `best_total` is a proof.

        Under the strict objective a lesser bound means nothing, and a proof must be of the ranking.
        """
        with self._lock:
            if self.best_tour is not None and bound >= self.best_total:
                self._proven = True
            if not self.problem.strict:
                self.lower_bound = min(max(bound, self.lower_bound or 0.0), self.best_total)

    def advance(self, fraction: float) -> None:
        """Record the share of the work that is done, and report progress if that is due.

        A `fraction` of 1 is always reported.
        """
        if self.settings.progress is None:
            return
        with self._lock:
            elapsed, limit = self.elapsed_seconds, self.settings.time_limit
            self._fraction = min(1.0, max(self._fraction, fraction, elapsed / (limit or math.inf)))
            if fraction >= 1 or elapsed - self._reported >= _REPORT_EVERY_SECONDS:
                self._reported = elapsed
                best = None if self.best_tour is None else self._weighted_total()
                self.settings.progress(Progress(elapsed, self._fraction, best, self.lower_bound))

    def _weighted_total(self) -> float:
        """Return the best plan's damage at the scenario's own weights."""
        if not self.problem.strict:
            return self.best_total
        weights = self.problem.weights
        in_turn = [weights.subscribers, weights.dvn, weights.fvl, weights.fpl]
        return float(np.dot(in_turn[-len(self.best_figures) :], self.best_figures))

    def share_out(
        self, work: Callable[[_Slice], _Result], slices: Sequence[_Slice]
    ) -> list[_Result] | None:
        """Call `work` on each slice, on the run's threads, and return the results in order.

        Returns None if time is up or the run is cancelled meanwhile.
        """
        if len(slices) == 1:
            outcomes = [work(slices[0])]
            return None if self.should_stop() else outcomes
        pool = ThreadPoolExecutor(self.settings.threads)
        try:
            outcomes = []
            for outcome in pool.map(work, slices):
                if self.should_stop():
                    return None
                outcomes.append(outcome)
            return outcomes
        finally:
            pool.shutdown(cancel_futures=True)

"""Removes from the best plan the optional jobs that gain nothing."""

import numpy as np

from trpcore.solvers.cost import fill_finish_hours
from trpcore.solvers.jit import Ints
from trpcore.solvers.run import Run

_GRACE_SECONDS = 0.3


def drop_idle_jobs(run: Run) -> None:
    """Offer the best plan without each of its optional jobs in turn, until none can be spared.

    Of equal plans the run keeps the one with fewer jobs. This may go on for a moment after the run
    has had to stop, since a search uses all of its time.
    """
    began = run.elapsed_seconds
    tour = None
    while run.best_tour is not None and run.best_tour is not tour:
        tour = run.best_tour
        for job in _optional_jobs_done(run, tour):
            if run.should_stop() and run.elapsed_seconds > began + _GRACE_SECONDS:
                return
            best = run.best_tour
            # The tour's last route holds the jobs that are left out.
            run.offer(np.append(best[best != job], job))


def _optional_jobs_done(run: Run, tour: Ints) -> list[int]:
    """Return the optional jobs that the tour carries out, the last to finish first.

    In this order a job is dropped before the jobs that it has to wait for.
    """
    routing = run.problem.routing
    finish = np.empty(run.problem.size)
    fill_finish_hours(routing, tour, finish)
    done = np.flatnonzero(routing.optional & (finish < np.inf))
    return sorted(done.tolist(), key=lambda job: -finish[job])

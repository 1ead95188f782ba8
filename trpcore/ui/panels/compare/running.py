"""Running the chosen solvers, each as a job of its own, so that a slow one holds up no other."""

import time
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from trpcore.analysis.reach import Plannable, plannable
from trpcore.analysis.record import record_of
from trpcore.figures.improvement import Curve
from trpcore.figures.maps.side_by_side import Placeholder
from trpcore.model import Result, TrpError
from trpcore.model.words import listing
from trpcore.solvers import SOLVERS
from trpcore.ui.background import keep_drawing, poll_seconds
from trpcore.ui.jobs import Job
from trpcore.ui.panels.compare.settings import CURRENT, CompareSettings, title_of
from trpcore.ui.solving import SolverJob
from trpcore.ui.text import say
from trpcore.ui.widgets import action_button
from trpcore.ui.workspace import Workspace

_PATIENCE_SECONDS = 0.4  # Solvers that end within this are shown together, at the first drawing.
_RANDOM_SOLVERS = ("annealing", "search", "auto")
_OFFER = "Open a copy that it can take"


@dataclass
class SolverRuns:
    """The jobs and the results of the chosen solvers, by their names in `CompareSettings.solvers`.

    Attributes:
        reachable: The part of the scenario that the plans are for.
        outcomes: Each solver's plan, or else a panel that says why it has none.
        jobs: The jobs of the solvers that were started.
    """

    reachable: Plannable
    outcomes: dict[str, Result | Placeholder] = field(default_factory=dict)
    jobs: dict[str, SolverJob] = field(default_factory=dict)

    @property
    def plans(self) -> dict[str, Result]:
        """The plans that solvers have found, without the current plan."""
        return {
            solver: outcome
            for solver, outcome in self.outcomes.items()
            if isinstance(outcome, Result) and solver != CURRENT
        }

    @property
    def curves(self) -> dict[str, Curve]:
        """How each solver that reports its progress has improved."""
        return {solver: job.curve for solver, job in self.jobs.items() if job.curve}

    @property
    def at_work(self) -> dict[str, SolverJob]:
        """The jobs that had not ended when `outcomes` was filled."""
        return {
            solver: job
            for solver, job in self.jobs.items()
            if isinstance(outcome := self.outcomes[solver], Placeholder) and outcome.busy
        }

    @property
    def stopped(self) -> list[str]:
        """The solvers that were stopped before their end."""
        return [solver for solver, job in self.jobs.items() if job.cancel.is_set()]


def run_solvers(workspace: Workspace, settings: CompareSettings) -> SolverRuns:
    """Start the solvers that have not yet run on this scenario, and return the state of all."""
    runs = SolverRuns(plannable(workspace.scenario))
    workspace.background.leave_others("solver ", [_job_name(each) for each in settings.solvers])
    ready = {solver: _start(workspace, settings, solver, runs) for solver in settings.solvers}
    for solver, outcome in ready.items():
        if isinstance(outcome, SolverJob):
            runs.jobs[solver] = outcome
            outcome.done.wait(max(0.0, outcome.made_at + _PATIENCE_SECONDS - time.monotonic()))
            outcome = _outcome_of(solver, outcome, settings)
        runs.outcomes[solver] = outcome
    return runs


def show_activity(workspace: Workspace, settings: CompareSettings, runs: SolverRuns) -> None:
    """Show the progress and Stop while solvers run, or a button that reruns stopped ones."""

    def run_again() -> None:
        for solver in runs.stopped:
            _start_solver_job(workspace, settings, solver, runs)

    if runs.at_work:
        queue = next(iter(runs.at_work.values())).queue
        keep_drawing(partial(_watch, runs.at_work), poll_seconds(queue))
    elif runs.stopped:
        names = listing(map(title_of, runs.stopped))
        action_button(f"Run {names} again", run_again, "run again", icon=":material/replay:")


def _watch(jobs: Mapping[str, SolverJob]) -> None:
    """Show the jobs' progress, and rerun the page when there are new plans to draw."""

    def stop() -> None:
        for job in jobs.values():
            job.queue.cancel(job)

    for job in jobs.values():
        job.touch()
    unfinished = [job for job in jobs.values() if not job.done.is_set()]
    if is_time_to_redraw(jobs.values(), unfinished):
        st.rerun()
    places = [job.queue.place(job) for job in unfinished]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if None not in places:
            say(f"Number {min(filter(None, places))} in the queue", "small")
        st.progress(min(job.fraction for job in jobs.values()), width=90)
        st.button("Stop", key="stop the solvers", on_click=stop, help="Keep the best plans so far")


def is_time_to_redraw(jobs: Iterable[Job[Any]], unfinished: Collection[Job[Any]]) -> bool:
    """Return whether one of `jobs` has ended, and its plan should be drawn now.

    `unfinished` holds those of `jobs` that have not ended. Drawing takes time from the solvers, so
    a job on a crowded queue counts only when all the page's jobs on that queue have ended.
    """
    awaited_queues = {job.queue for job in unfinished if job.queue.is_crowded}
    return any(job not in unfinished and job.queue not in awaited_queues for job in jobs)


def _start(
    workspace: Workspace, settings: CompareSettings, solver: str, runs: SolverRuns
) -> SolverJob | Result | Placeholder:
    """Return a solver's job, started if need be, or a saved plan, or why it cannot run."""
    title = title_of(solver)
    if solver == CURRENT:
        record = record_of(workspace.scenario, runs.reachable)
        return record.result if record else Placeholder(title, "manual", "There is none yet.")
    job = workspace.background.find(_job_name(solver), _inputs(workspace, settings, solver))
    if isinstance(job, SolverJob):
        return job
    if saved := _saved_plan(workspace, settings, solver):
        return saved
    if objection := SOLVERS[solver.partition(":")[0]].objection(runs.reachable.scenario):
        return Placeholder(title, solver, f"{title} {objection}.", offer=_OFFER)
    try:
        return _start_solver_job(workspace, settings, solver, runs)
    except TrpError as error:
        return Placeholder(title, solver, str(error))


def _saved_plan(workspace: Workspace, settings: CompareSettings, solver: str) -> Result | None:
    """Return the solver's plan from the last finished comparison, or None if there is none.

    The comparison must have had the same time limit and seed, and must not have been cancelled.
    """
    run = workspace.comparisons.job
    if not (run and run.done.is_set() and run.comparison) or run.cancel.is_set():
        return None
    if solver not in run.solvers or (run.time_limit, run.seed) != (settings.seconds, settings.seed):
        return None
    return run.comparison.results.get(solver)


def _start_solver_job(
    workspace: Workspace, settings: CompareSettings, solver: str, runs: SolverRuns
) -> SolverJob:
    job = SolverJob(runs.reachable.scenario, solver, settings.seconds, settings.seed)
    return workspace.background.start(_job_name(solver), _inputs(workspace, settings, solver), job)


def _job_name(solver: str) -> str:
    return f"solver {title_of(solver)}"


def _inputs(workspace: Workspace, settings: CompareSettings, solver: str) -> Hashable:
    """Return what a solver's plan depends on. Another seed is no reason to run the MILP again."""
    seed = settings.seed if solver.startswith(_RANDOM_SOLVERS) else None
    return workspace.scenario.fingerprint, solver, settings.seconds, seed


def _outcome_of(solver: str, job: SolverJob, settings: CompareSettings) -> Result | Placeholder:
    """Return a job's plan, or a placeholder that says it is running or why it has no plan."""
    title = title_of(solver)
    if not job.done.is_set():
        words = f"Solving, for up to {settings.seconds:g} s."
        return Placeholder(title, solver, words, busy=True)
    if plan := job.results.get(solver):
        return plan
    return Placeholder(title, solver, job.errors.get(solver, "Stopped before it had a plan."))

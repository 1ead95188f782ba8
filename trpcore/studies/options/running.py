"""Runs a study of options. It ranks single options first, then sets, and gives interim answers."""

import functools
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from statistics import fmean

from trpcore.analysis.whatif.budget import OptionSet, best_by_budget, one_fewer, search_sets
from trpcore.model import Damage, NoPlanError
from trpcore.model.result import ranked_figures
from trpcore.model.words import count
from trpcore.studies.executor import Pace, StudyProgress, WorkerPool
from trpcore.studies.options.answer import WhatIf
from trpcore.studies.options.study import OptionStudy
from trpcore.studies.options.trials import (
    STRANDED_DAYS,
    Request,
    ScoredPlan,
    Task,
    TrialCache,
    TrialInputs,
    TrialsBySet,
    do_task,
    new_trials,
)

_FIRST_RUNS = 20
"""How many disasters are used for the first ranking of options, and for the search among sets."""

_RUNS_FOR_A_RANKING = 4
_RUNNERS_UP = 12
_SECONDS_BETWEEN_ANSWERS = 1.0
_STRICT_STEP = 1e-3
"""In a strict ranking, each figure counts this many times as much as the one before it."""


def run_options(
    study: OptionStudy,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[StudyProgress], None] = lambda _: None,
    partial: Callable[[WhatIf], None] = lambda _: None,
    cancel: threading.Event | None = None,
) -> WhatIf | None:
    """Do the trials that are not yet on disk, and return the answer.

    Drawn disasters go to this machine's cores or to the cluster at `scheduler`. With `workers=0`
    they are planned in the calling thread, as the scenario's own disaster always is. `partial` is
    given each interim answer. After `cancel`, the last of them is returned, or None.

    Raises:
        NoPlanError: If the scenario has no plan even as it is.
    """
    with WorkerPool(study.trial_inputs, study.runs or 1, workers, scheduler) as pool:
        used_pool = pool if study.runs and workers != 0 else None
        runner = _StudyRunner(study, used_pool, progress, partial, cancel or threading.Event())
        return runner.answer()


class _StoppedError(Exception):
    """The study was cancelled."""


class _StudyRunner:
    """The state of one call of `run_options`. Without a pool, it plans in the calling thread."""

    def __init__(
        self,
        study: OptionStudy,
        pool: WorkerPool[TrialInputs] | None,
        progress: Callable[[StudyProgress], None],
        partial: Callable[[WhatIf], None],
        cancel: threading.Event,
    ) -> None:
        self._study, self._pool = study, pool
        self._cache = TrialCache(study.trial_inputs)
        self._progress, self._partial, self._cancel = progress, partial, cancel
        self._runs = study.runs or 1
        self._first_runs = min(self._runs, _FIRST_RUNS)
        self._latest: WhatIf | None = None
        self._set_errors: dict[OptionSet, str] = {}
        self._searched_sets = 0
        progress(StudyProgress(0, self._runs, stage="Planning each option"))

    def answer(self) -> WhatIf | None:
        """Return the final answer or, if the study is cancelled, the latest interim one."""
        study = self._study
        alone = [(), *study.singles]
        with suppress(_StoppedError):
            self._plan_sets(alone, self._first_runs, min(self._runs, _RUNS_FOR_A_RANKING))
            sets = self._search_for_sets() if study.every_set is None else study.every_set
            sets = list(dict.fromkeys([*alone, *sets]))
            runs = self._plan_sets(sets, self._runs, self._first_runs, is_last=True)
            if (answer := self._summarise(runs, finished=True)) is None:
                raise NoPlanError(str(runs[0][()].error), (), proven=False)
            return answer
        return self._latest

    def _plan_sets(
        self, sets: Sequence[OptionSet], runs: int, least: int, is_last: bool = False
    ) -> list[TrialsBySet]:
        """Plan the sets against `runs` disasters, and return the trials of each disaster in order.

        Interim answers are published once `least` disasters are done. `is_last` marks the study's
        final stage, which reports progress and leaves the final answer to the caller. Raises
        `_StoppedError` on a cancel.
        """
        done: dict[int, TrialsBySet] = {}
        pace = Pace()
        published = 0
        published_at = 0.0

        def publish() -> None:
            nonlocal published, published_at
            if len(done) > published and len(done) >= least:
                self._latest = self._summarise([done[run] for run in sorted(done)]) or self._latest
                published, published_at = len(done), time.monotonic()
                if self._latest:
                    self._partial(self._latest)

        try:
            for finished_now in self._trials_by_run(sets, runs, exchange=True):
                done |= finished_now
                if is_last and self._study.runs and done:
                    seconds = pace.seconds_for(runs - len(done))
                    stage = "Planning the sets" if seconds is None else ""
                    self._progress(StudyProgress(len(done), runs, seconds, stage))
                if time.monotonic() - published_at > _SECONDS_BETWEEN_ANSWERS:
                    publish()
        except _StoppedError:
            publish()
            raise
        if not is_last:
            publish()
        return [done[run] for run in range(runs)]

    def _trials_by_run(
        self, sets: Sequence[OptionSet], runs: int, exchange: bool
    ) -> Iterator[dict[int, TrialsBySet]]:
        """Yield the trials by disaster: first all that are cached, then others as they finish.

        Each dict maps the numbers of newly finished disasters to their trials, and may be empty.
        `exchange` is as in `Task`. Raises `_StoppedError` on a cancel.
        """
        cache, inputs = self._cache, self._study.trial_inputs
        tasks = [Task(run, sets, exchange, self._study.current) for run in range(runs)]

        def known(tasks: Sequence[Task]) -> dict[int, TrialsBySet]:
            return {task.run: found for task in tasks if (found := cache.look_up(task))}

        done = known(tasks)
        yield done
        to_do = [task for task in tasks if task.run not in done]
        left = len(to_do)
        if self._pool is None:
            for task in to_do:
                self._stop_if_cancelled()
                keep = functools.partial(self._keep, task, len(cache.known[task.run]))
                do_task(inputs, task, cache.known[task.run], keep)
                yield known([task])
        elif to_do:
            orders = ((task, cache.known[task.run]) for task in to_do)
            for finished_now in self._pool.run_tasks(new_trials, orders, self._cancel):
                for task, trials in finished_now:
                    for key, trial in trials.items():
                        cache.add(task.run, key, trial)
                left -= len(finished_now)
                yield known([task for task, _ in finished_now])
            if left:
                raise _StoppedError

    def _keep(self, task: Task, known_before: int, key: str, trial: ScoredPlan) -> None:
        """Cache a trial that was done in this thread, and raise `_StoppedError` on a cancel.

        If no disasters are drawn, it also reports how many plans the task has made. `known_before`
        is the number of trials that were cached when the task began.
        """
        self._cache.add(task.run, key, trial)
        if task.exchange and not self._study.runs:
            planned = len(self._cache.known[task.run]) - known_before
            sets = len(task.sets)
            self._progress(StudyProgress(min(planned, sets - 1), sets, stage="Planning"))
        self._stop_if_cancelled()

    def _stop_if_cancelled(self) -> None:
        if self._cancel.is_set():
            raise _StoppedError

    def _search_for_sets(self) -> list[OptionSet]:
        """Return the sets that a search on the first disasters finds worth planning against all."""
        market = self._study.market
        damage = search_sets(market, self._scores)
        if self._runs == self._first_runs:
            return list(damage)
        best = best_by_budget(market, damage)
        runners_up = sorted(damage, key=damage.__getitem__)[:_RUNNERS_UP]
        return [*best, *one_fewer(best[-1]), *runners_up]

    def _scores(self, sets: Sequence[OptionSet]) -> dict[OptionSet, float]:
        """Return each set's mean damage as one number, without the sets that have no plan."""
        done: dict[int, TrialsBySet] = {}
        self._searched_sets += len(sets)
        stage = f"Searching among {count(self._searched_sets, 'set')} so far"
        for finished_now in self._trials_by_run([(), *sets], self._first_runs, exchange=False):
            done |= finished_now
            self._progress(StudyProgress(0, self._runs, stage=stage))
        runs = [run for _, run in sorted(done.items()) if not run[()].error]
        self._set_errors |= _errors(runs)
        figures = list(enumerate(ranked_figures(self._study.scenario.objective)))

        def score(trial: ScoredPlan) -> float:
            return sum(getattr(trial.damage, name) * _STRICT_STEP**i for i, name in figures)

        feasible = (chosen for chosen in sets if runs and chosen not in self._set_errors)
        return {chosen: fmean(score(run[chosen]) for run in runs) for chosen in feasible}

    def _summarise(self, all_runs: Sequence[TrialsBySet], finished: bool = False) -> WhatIf | None:
        """Return the answer over the disasters in which the base has a plan, or None if none."""
        study, runs = self._study, [run for run in all_runs if not run[()].error]
        if not runs:
            return None
        errors = _errors(runs)
        choices = {each: study.choice(each, runs) for each in runs[0] if each not in errors}
        problems = self._problems(self._set_errors | errors)
        if lost := [run[()].error for run in all_runs if run[()].error]:
            problems.append(f"Left out: {count(len(lost), 'disaster')} with no plan. {lost[0]}")
        assumptions = study.disasters.assumptions() if study.disasters else []
        if study.trial_inputs.scenario.dispatch:
            assumptions.append(
                "Figures are for the whole event, as if routes and batteries had been there."
            )
        if any(choice.sites_left for choice in choices.values()):
            assumptions.append(
                f"A site that no crew can repair counts as down for {STRANDED_DAYS} days or more."
            )
        return WhatIf(
            base=choices[()],
            options=tuple(choices[each] for each in study.singles if each in choices),
            sets=tuple(choice for each, choice in choices.items() if study.market.allows(each)),
            budget=study.budget,
            runs=study.runs,
            tried_all=study.every_set is not None and runs[0].keys() >= set(study.every_set),
            finished=finished,
            problems=tuple(problems),
            assumptions=tuple(assumptions),
            current=self._current_damage(),
        )

    def _problems(self, errors: dict[OptionSet, str]) -> list[str]:
        """Return a sentence for each pair of conflicting options, and each set without a plan.

        `errors` says why each such set has none. A set is not mentioned if a subset of it failed
        too.
        """
        variants = self._study.scenario.variants
        errors = {(option,): fault for option, fault in self._study.faults.items()} | errors
        problems = list(self._study.clashes.values())
        for chosen, error in sorted(errors.items()):
            names = " with ".join(f'"{variants[option].name}"' for option in chosen)
            if not any(set(other) < set(chosen) for other in errors):
                problems.append(f"{names} was not tried: {error}")
        return problems

    def _current_damage(self) -> Damage | None:
        """Return the damage of the scenario's current plan, or None if it has none that fits."""
        if self._study.current is None:
            return None
        request = Request((), self._study.current, search=False)
        trial = self._cache.known[0][self._study.trial_inputs.key(request)]
        return None if trial.error else trial.damage


def _errors(runs: Sequence[TrialsBySet]) -> dict[OptionSet, str]:
    """Return why a set has no plan, for each that lacks one in any of the disasters."""
    return {chosen: trial.error for run in runs for chosen, trial in run.items() if trial.error}

"""Plans sets of options against one disaster.

A trial is one plan for one set and one disaster. Trials are cached on disk, so none is done twice.
"""

import hashlib
import json
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass
from functools import cached_property
from typing import NamedTuple

from trpcore.analysis.reach import Plannable, plannable
from trpcore.analysis.whatif.budget import OptionSet, one_fewer
from trpcore.analysis.whatif.together import apply_variants
from trpcore.damage.downtime import Downtime
from trpcore.damage.evaluator import evaluate_completed, is_whole
from trpcore.damage.state import state_of
from trpcore.model import Damage, NoPlanError, Plan, Result, Scenario, TrpError
from trpcore.model.result import Objective, saving_of
from trpcore.model.variants import Variant
from trpcore.studies.log import Journal, path_for
from trpcore.studies.planning import EFFORT, plan_drawn, plan_own
from trpcore.studies.risk.draw import Disasters
from trpcore.studies.study import identity_of, seed_of_run

STRANDED_DAYS = 30
"""A site that no crew can do counts as down for at least so long."""

_HOURS_PER_HOUR_OF_WORK = 3  # With travel and rest, if one crew did everything.
_SEARCH_NOISE = 0.03
"""The largest share of the damage that one search is taken to gain over another by luck."""


class Request(NamedTuple):
    """A request to plan the `chosen` options, starting from the plan `start` if it is given.

    Without `search`, that plan is only fitted to the scenario and scored.
    """

    chosen: OptionSet
    start: Plan | None = None
    search: bool = True


class ScoredPlan(NamedTuple):
    """A plan and its damage, in a form that JSON can hold.

    Attributes:
        figures: The fields of its `Damage`, in their order.
        routes: The plan.
        hours: The hour at which the last repair ends.
        optimal: Whether the plan is proven best, and repairs every site.
        sites_left: How many sites no crew can repair.
        error: Why there is no plan, or None if there is one.
    """

    figures: Sequence[float] = ()
    routes: Plan | None = None
    hours: float = 0.0
    optimal: bool = False
    sites_left: int = 0
    error: str | None = None

    @property
    def damage(self) -> Damage:
        return Damage(*self.figures)


@dataclass(frozen=True)
class TrialInputs:
    """Everything that decides a trial, besides its request. It is pickled to the workers.

    Attributes:
        scenario: The base, without a plan of its own and without variants.
        variants: The options, which a set names by their numbers.
        disasters: The source of drawn disasters, or None for the scenario's own disaster.
        seed: The seed of the study.
        seconds: How long a search is to take at a usual speed, or None for the usual effort.
    """

    scenario: Scenario
    variants: Sequence[Variant]
    disasters: Disasters | None
    seed: int
    seconds: float | None

    def identity(self) -> str:
        """Return the name of the file of trials. Options, prices and budget do not affect it."""
        drawn = self.disasters.inputs() if self.disasters else self.scenario.fingerprint
        return identity_of(f"options {drawn} {self.seed} {self.seconds} {EFFORT}")

    def key(self, request: Request) -> str:
        """Return the name under which a trial is kept among those of its disaster."""
        changes = [self._changes[option] for option in request.chosen]
        text = json.dumps([changes, request.start, request.search], sort_keys=True)
        return hashlib.blake2b(text.encode(), digest_size=12).hexdigest()

    def changed(self, chosen: OptionSet) -> Scenario:
        """Return the scenario with these options, before any disaster is drawn."""
        if chosen not in self._changed:
            variants = [self.variants[option] for option in chosen]
            self._changed[chosen] = apply_variants(self.scenario, variants).scenario
        return self._changed[chosen]

    @cached_property
    def _changed(self) -> dict[OptionSet, Scenario]:
        """The cache of `changed`."""
        return {}

    @cached_property
    def _changes(self) -> list[str]:
        """The changes of each option as JSON, without its name and price."""
        return [variant.model_dump_json(include={"changes"}) for variant in self.variants]


class TrialRunner:
    """Does the trials of one disaster."""

    def __init__(self, inputs: TrialInputs, run: int) -> None:
        self._inputs = inputs
        self._seed = seed_of_run(inputs.seed, run)
        self._scenarios: dict[OptionSet, Scenario] = {}

    def do(self, request: Request) -> ScoredPlan:
        """Plan and score a request. If it has no plan, the trial holds the error."""
        try:
            reachable, result = self._plan_reachable(request)
        except TrpError as error:
            return ScoredPlan(error=str(error))
        damage = result.damage
        if reachable.reasons:
            damage = self._with_stranded(self._scenario_with(request.chosen), reachable, result)
        routes = {crew: list(route) for crew, route in result.routes.items()}
        optimal = result.status == "optimal" and not reachable.reasons
        return ScoredPlan(
            astuple(damage), routes, result.makespan_hours, optimal, len(reachable.reasons)
        )

    def _plan_reachable(self, request: Request) -> tuple[Plannable, Result]:
        """Return the part of the request's scenario that can be repaired, and the plan for it.

        It first tries to plan every site, since finding out which ones can be repaired is slow.
        """
        whole = self._scenario_with(request.chosen)
        with suppress(NoPlanError):
            return Plannable(whole, {}), self._plan(whole, request)
        reachable = plannable(whole)
        return reachable, self._plan(reachable.scenario, request)

    def _scenario_with(self, chosen: OptionSet) -> Scenario:
        """Return the scenario with these options and this disaster."""
        if chosen not in self._scenarios:
            scenario = self._inputs.changed(chosen)
            disasters = self._inputs.disasters
            self._scenarios[chosen] = (
                disasters.draw(self._seed, scenario) if disasters else scenario
            )
        return self._scenarios[chosen]

    def _plan(self, scenario: Scenario, request: Request) -> Result:
        """Search for the request's plan, or only fit its start. Raise `NoPlanError` without one."""
        if not request.search:
            fitted = evaluate_completed(scenario, request.start or {})
            if not is_whole(scenario, fitted):
                raise NoPlanError("The plan leaves out jobs that must be done.", (), proven=False)
            return fitted
        plan = plan_drawn if self._inputs.disasters else plan_own
        seed = self._seed if request.start is None else self._seed + 1
        return plan(scenario, seed, request.start, self._inputs.seconds)

    def _with_stranded(self, whole: Scenario, reachable: Plannable, result: Result) -> Damage:
        """Return the damage of `result`, including that of the sites that no crew can repair.

        `whole` is the scenario with those sites, and `reachable` the one without. They count as
        down for at least `STRANDED_DAYS`, until the same hour for every set of options. Leaving
        them out would reward an option that strands a town, and punish one that reaches it.
        """
        base = self._scenario_with(())
        opens = max((job.accessible_from_hours for job in base.failures), default=0.0)
        work = _HOURS_PER_HOUR_OF_WORK * math.fsum(job.repair_hours for job in base.failures)
        horizon = state_of(base).hour + max(24 * STRANDED_DAYS, opens + work)
        ends = {step.failure: step.finish_hours for step in result.steps}
        return Downtime.of(
            state_of(whole), ends | dict.fromkeys(reachable.reasons, horizon)
        ).damage()


GetTrial = Callable[[Request], ScoredPlan]


class SetPlanner:
    """Plans sets of options against one disaster, so that a lucky search is not taken for a gain.

    Args:
        get_trial: Does a trial, or looks it up.
        objective: How two damages are ranked.
        current: The plan that the user has adopted, which is a candidate for the empty set.
    """

    def __init__(
        self, get_trial: GetTrial, objective: Objective, current: Plan | None = None
    ) -> None:
        self._get_trial, self._objective, self._current = get_trial, objective, current
        self._own_plans: dict[OptionSet, ScoredPlan] = {}

    def own_plan(self, chosen: OptionSet) -> ScoredPlan:
        """Return a set's own plan, which does not depend on what other sets are tried.

        An option's search starts from the plan of the base (the empty set), and a larger set's from
        that of its best option. The base is searched twice, so it gets as much effort as an option.
        """
        if chosen not in self._own_plans:
            if not chosen:
                starts = [self._get_trial(Request(()))]
                if self._current is not None:
                    starts.append(self._get_trial(Request((), self._current, search=False)))
            elif len(chosen) == 1:
                starts = [self.own_plan(())]
            else:
                starts = [self.own_plan((option,)) for option in chosen]
            start = self._best(starts)
            if start.error or (start.optimal and not chosen):
                self._own_plans[chosen] = start
            else:
                self._own_plans[chosen] = self._get_trial(Request(chosen, start.routes))
        return self._own_plans[chosen]

    def exchange_plans(self, sets: Sequence[OptionSet]) -> dict[OptionSet, ScoredPlan]:
        """Let sets that differ by one option try each other's plans, and return each set's best.

        A set that seems to lose tries the smaller set's plan. If it gains, the smaller set tries
        its plan, unless the gain is too large for luck. The base tries every option's plan.
        """
        best = {chosen: self.own_plan(chosen) for chosen in sets}
        feasible = [chosen for chosen in sets if not best[chosen].error]
        pairs = [
            (smaller, larger)
            for larger in feasible
            for smaller in one_fewer(larger)
            if smaller in feasible
        ]
        before = None
        while best != before:
            before = dict(best)
            for smaller, larger in pairs:
                if not smaller or 0 < self._gain(best[larger], best[smaller]) < _SEARCH_NOISE:
                    best[smaller] = self._with_plan_of(best[larger], smaller, best[smaller])
                if self._gain(best[larger], best[smaller]) < 0 or not smaller:
                    best[larger] = self._with_plan_of(best[smaller], larger, best[larger])
        return best

    def _with_plan_of(self, other: ScoredPlan, chosen: OptionSet, own: ScoredPlan) -> ScoredPlan:
        """Return the better of the set's `own` trial and the `other` trial's plan, fitted to it."""
        if own.optimal or own.routes == other.routes:
            return own
        return self._best([own, self._get_trial(Request(chosen, other.routes, search=False))])

    def _best(self, trials: Sequence[ScoredPlan]) -> ScoredPlan:
        """Return the first trial with the least damage. It has an error only if all of them do."""
        feasible = [trial for trial in trials if not trial.error]
        if not feasible:
            return trials[0]
        best, *others = feasible
        for other in others:
            if self._gain(other, best) > 0:
                best = other
        return best

    def _gain(self, trial: ScoredPlan, baseline: ScoredPlan) -> float:
        """Return the share of the baseline's damage that the trial saves."""
        return saving_of(self._objective, trial.damage, baseline.damage).share


TrialsBySet = dict[OptionSet, ScoredPlan]
"""The trial of each set of options against one disaster."""


class Task(NamedTuple):
    """Some sets of options to plan against one disaster.

    Attributes:
        run: The number of the disaster.
        sets: The sets.
        exchange: Whether the sets also try each other's plans.
        current: The plan that the user has adopted, if any.
    """

    run: int
    sets: Sequence[OptionSet]
    exchange: bool
    current: Plan | None

    def trials(self, inputs: TrialInputs, get_trial: GetTrial) -> TrialsBySet:
        """Return the best trial of each of the sets, with `get_trial` doing the planning."""
        planner = SetPlanner(get_trial, inputs.scenario.objective, self.current)
        if self.exchange:
            return planner.exchange_plans(self.sets)
        return {chosen: planner.own_plan(chosen) for chosen in self.sets}


class TrialCache:
    """The finished trials on disk, by disaster and request. They hold for any price or budget."""

    def __init__(self, inputs: TrialInputs) -> None:
        self._inputs = inputs
        identity = inputs.identity()
        self._journal = Journal(path_for(identity), identity)
        self.known = defaultdict[int, dict[str, ScoredPlan]](dict)
        for _, (run, key, trial) in self._journal.entries():
            self.known[run][key] = ScoredPlan(*trial)

    def add(self, run: int, key: str, trial: ScoredPlan) -> None:
        self._journal.add([run, key, trial])
        self.known[run][key] = trial

    def look_up(self, task: Task) -> TrialsBySet | None:
        """Return the task's trials, or None if it needs one that has not been done."""
        known = self.known[task.run]
        key = self._inputs.key
        try:
            return task.trials(self._inputs, lambda request: known[key(request)])
        except KeyError:
            return None


def do_task(
    inputs: TrialInputs,
    task: Task,
    known: dict[str, ScoredPlan],
    keep: Callable[[str, ScoredPlan], None],
) -> None:
    """Do the trials that a task needs and that are not `known`, and pass each to `keep`."""
    runner = TrialRunner(inputs, task.run)
    known = dict(known)

    def get_trial(request: Request) -> ScoredPlan:
        key = inputs.key(request)
        if key not in known:
            known[key] = runner.do(request)
            keep(key, known[key])
        return known[key]

    task.trials(inputs, get_trial)


def new_trials(
    inputs: TrialInputs, order: tuple[Task, dict[str, ScoredPlan]]
) -> tuple[Task, dict[str, ScoredPlan]]:
    """Do a task in a worker, and return the task and the trials that it added, by their keys.

    `order` holds the task and the trials of its disaster that are already done.
    """
    task, known = order
    new: dict[str, ScoredPlan] = {}
    do_task(inputs, task, known, new.__setitem__)
    return task, new

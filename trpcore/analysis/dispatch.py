"""Re-plans the work that is left, and compares the new plan with the orders in force."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

from trpcore import solvers
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.reach import Plannable, plannable
from trpcore.analysis.record import adopt_plan, crews_disturbed, net_gain, saved_plan
from trpcore.damage.evaluator import evaluate, evaluate_completed, is_whole
from trpcore.damage.state import DispatchState, state_of
from trpcore.edit.base import Edit, fresh_ids
from trpcore.edit.progress import with_orders, with_past_fixed
from trpcore.model import InputError, NoPlanError, Result, Scenario
from trpcore.model.result import saving, with_proofs

# These limit the further solves that look for plans which disturb fewer crews.
_MIN_SECONDS, _MAX_SECONDS = 0.2, 2.0
_SHARE_OF_THE_EFFORT = 0.2
_MAX_JOBS_TIMES_CREWS = 20_000


@dataclass(frozen=True)
class CrewChange:
    """One crew's orders in the status quo and in the new plan.

    Attributes:
        crew: The id of the crew.
        under_way: The job that it has begun and goes on with in both plans, if any.
        before: Its other jobs in the status quo, in order.
        after: Its other jobs in the new plan, in order.
    """

    crew: str
    under_way: str | None
    before: tuple[str, ...]
    after: tuple[str, ...]


@dataclass(frozen=True)
class Proposal:
    """Plans for `rest.scenario`, with only the jobs and the damage that are still to come.

    Attributes:
        state: What is done, and where the crews are.
        rest: The part of the scenario that can be planned.
        old: The status quo: the orders in force, completed with any new jobs.
        new: The plan that is advised: `old` itself, unless a change is worth it.
        best: The best plan found, however many crews it disturbs.
    """

    state: DispatchState
    rest: Plannable
    old: Result
    new: Result
    best: Result

    @property
    def can_carry_on(self) -> bool:
        """Whether the status quo does every required job. Gaps in a travel table can stop it."""
        scenario = self.rest.scenario
        required = scenario.failure.keys() - scenario.optional
        return required <= {*self.old.finish_hours, *self.state.done}

    @property
    def dropped(self) -> set[str]:
        """The optional jobs of the status quo that the new plan does without."""
        return self.old.finish_hours.keys() - self.new.finish_hours.keys()

    @property
    def differs(self) -> bool:
        """Whether a change of orders is advised."""
        return self.new is not self.old

    @property
    def changes(self) -> list[CrewChange]:
        """The old and the new orders of each crew."""
        changes = []
        for name, crew in self.state.crews.items():
            before, after = self.old.routes[name], self.new.routes[name]
            work = self.state.current_work(crew)
            if work is not None and before[:1] == after[:1] == (work.failure,):
                changes.append(CrewChange(name, work.failure, before[1:], after[1:]))
            else:
                changes.append(CrewChange(name, None, before, after))
        return changes

    def warnings(self) -> list[str]:
        """Return the warnings to show beside the figures."""
        warnings = [*self.state.questions.values(), *self.state.warnings(), *self._too_late()]
        if left_out := self.rest.warning():
            warnings.append(left_out)
        return warnings

    def _too_late(self) -> Iterator[str]:
        """Yield a warning for each advised job that would end after its failure is over anyway.

        An example is a generator that would be connected after mains is back. Jobs that have begun,
        or that another job waits for, get no warning.
        """
        scenario = self.rest.scenario
        awaited = {job for step in self.new.steps for job in scenario.failure[step.failure].after}
        for step in self.new.steps:
            job, failure = step.failure, scenario.failure[step.failure]
            too_late = failure.until_hours is not None and failure.until_hours <= step.finish_hours
            if too_late and self.state.is_free(job) and job not in awaited:
                yield (
                    f"{step.crew} would finish {job} when it is no longer needed. "
                    "Leave it out on the board."
                )

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON data that `trp replan` prints."""
        saved = saving(self.new, self.old)
        now = self.state.scenario.presentation.clock(self.state.hour)
        return {
            "hour": self.state.hour,
            **({"time": now.isoformat(timespec="minutes")} if now else {}),
            "done": list(self.state.done),
            "under_way": list(self.state.under_way),
            "assumed": [job for job in self.state.work if not self.state.is_reported(job)],
            "carrying_on": self.old.to_dict() if self.can_carry_on else None,
            "new_plan": self.new.to_dict(),
            "best_found": self.best.to_dict(),
            "saving": saved.before - saved.after if self.can_carry_on else None,
            "saving_in": saved.figure,
            "changes": [asdict(change) for change in self.changes],
            **self.rest.to_dict(),
            "warnings": self.warnings(),
        }


def replan(
    scenario: Scenario, solve: Callable[[Scenario], Result], iterations: int | None = None
) -> Proposal:
    """Plan what is left with `solve`, and advise the change that is most worth making, if any.

    If `solve` is limited by `iterations`, give them here too, so that the advice repeats exactly.
    """
    state = DispatchState.of(scenario)
    reachable = plannable(scenario)
    left = reachable.scenario
    old = evaluate_completed(left, state.dispatch.routes)
    if not is_whole(left, old):
        new = _to_come(state, solve(left))
        return Proposal(state, reachable, _to_come(state, old), new, new)
    found = [old]
    with suppress(NoPlanError):
        found.append(solve(left))
    best = found[-1] if saving(found[-1], old).share > 0 else old
    unswapped = _without_swaps(left, best, old)
    options = [unswapped, best, *_gentler_plans(left, unswapped, old, iterations)]
    new = max(options, key=lambda each: net_gain(left, each, old))
    if net_gain(left, new, old) <= 0:
        new = old
    if saving(best, new).share <= 0:
        best = new
    # Plans that are one object must stay one, because `Proposal.differs` tests identity.
    ahead = {id(each): _to_come(state, with_proofs(each, found)) for each in (old, new, best)}
    return Proposal(state, reachable, ahead[id(old)], ahead[id(new)], ahead[id(best)])


def adopt(scenario: Scenario, proposal: Proposal) -> Edit:
    """Make the advised plan the orders in force.

    Args:
        scenario: The scenario for which the proposal was made.
        proposal: The result of `replan`.

    Returns:
        The scenario with the new orders, and a note on what was done.
    """
    return adopt_plan(scenario, whole_event(proposal, proposal.new))


def keep(scenario: Scenario, proposal: Proposal) -> Edit:
    """Confirm the status quo as the orders in force.

    Args:
        scenario: The scenario for which the proposal was made.
        proposal: The result of `replan`.

    Returns:
        The scenario with the decision recorded, and a note on what was done.

    Raises:
        InputError: If the repairs are not being followed.
    """
    state = DispatchState.of(scenario)
    dispatch = with_orders(state, proposal.old.routes).replace(decided_hours=state.hour)
    kept = scenario.replace(dispatch=dispatch)
    if proposal.can_carry_on:
        kept = kept.replace(plan=saved_plan(scenario, kept, whole_event(proposal, proposal.old)))
    return Edit(kept, (f"Kept the old plan at {scenario.presentation.moment(state.hour)}.",))


def advised_forecast(proposal: Proposal, current: Forecast) -> Forecast:
    """Return the forecast of the advised plan. It is `current` if the advice is to carry on."""
    if not proposal.differs:
        return current
    return Forecast(current.scenario, whole_event(proposal, proposal.new), proposal.rest)


def whole_event(proposal: Proposal, plan: Result) -> Result:
    """Return one of a proposal's plans with the work and the damage so far put before it."""
    whole = evaluate(proposal.rest.scenario, plan.routes)
    past = whole.damage.total - plan.damage.total
    bound = None if plan.lower_bound is None else min(plan.lower_bound + past, whole.damage.total)
    return replace(
        whole,
        solver=plan.solver,
        status=plan.status,
        lower_bound=bound,
        solved_for=proposal.rest.scenario.fingerprint,
    )


def _to_come(state: DispatchState, result: Result) -> Result:
    """Return the plan without the jobs that are done, and without the damage so far."""
    damage, bound = result.to_come, result.lower_bound
    if bound is not None:
        bound = max(0.0, damage.total - (result.damage.total - bound))
    return replace(
        result,
        damage=damage,
        so_far=None,
        lower_bound=bound,
        routes={
            crew: tuple(job for job in result.routes[crew] if job not in state.done)
            for crew in state.crews
        },
        steps=tuple(step for step in result.steps if step.failure not in state.done),
    )


def _without_swaps(scenario: Scenario, best: Result, old: Result) -> Result:
    """Return `best`, with crews' routes swapped back where one got another's old orders.

    A search cannot tell identical crews apart, so it may swap their orders for no gain.
    """
    state = state_of(scenario)
    plan = best

    def orders(result: Result) -> dict[str, list[str]]:
        return {crew: list(filter(state.is_free, result.routes[crew])) for crew in state.crews}

    for crew, own in orders(old).items():
        routes = orders(plan)
        other = next((name for name, jobs in routes.items() if own and jobs == own), crew)
        if other == crew:
            continue
        with suppress(InputError):  # The crews may differ in skills, supplies or ways.
            swapped = evaluate(scenario, routes | {crew: own, other: routes[crew]})
            if net_gain(scenario, swapped, old) >= net_gain(scenario, plan, old):
                plan = replace(swapped, solver=best.solver, solve_seconds=best.solve_seconds)
    return plan


def _gentler_plans(
    scenario: Scenario, best: Result, old: Result, iterations: int | None
) -> Iterator[Result]:
    """Yield plans that give new orders to fewer crews than `best` does.

    The crews whose new orders save most are planned again, while all others keep their routes from
    `old`. This is tried with one crew, with two, and with half of those that `best` disturbs.
    Nothing is yielded if it disturbs fewer than two, or the scenario is too large.
    """
    crews = crews_disturbed(scenario, best, old)
    if len(crews) < 2 or len(crews) * len(scenario.failures) > _MAX_JOBS_TIMES_CREWS:
        return
    crews.sort(key=lambda crew: saving(_with_old_orders(scenario, best, old, crew), best).share)
    seconds = min(_MAX_SECONDS, max(_MIN_SECONDS, best.solve_seconds * _SHARE_OF_THE_EFFORT))
    if iterations is None:
        solve = partial(solvers.solve, time_limit=seconds)
    else:
        moves = int(iterations * _SHARE_OF_THE_EFFORT)
        solve = partial(solvers.solve, time_limit=None, iterations=moves)
    for size in sorted({1, 2, (len(crews) + 1) // 2} - {len(crews)}):
        held = _only_these_free(scenario, old, crews[:size])
        found = solve(held, start=old, tighten=False)
        yield replace(evaluate(scenario, found.routes), solver=best.solver)


def _with_old_orders(scenario: Scenario, best: Result, old: Result, crew: str) -> Result:
    """Return `best` with one crew put back on its old orders."""
    own = set(old.routes[crew])
    others = {name: [job for job in jobs if job not in own] for name, jobs in best.routes.items()}
    return evaluate_completed(scenario, others | {crew: list(old.routes[crew])})


def _only_these_free(scenario: Scenario, old: Result, free: Collection[str]) -> Scenario:
    """Return the scenario in which only the `free` crews can get new orders.

    The others must do their old routes first, and lack a made-up skill that all other jobs need.
    """
    state = state_of(scenario)
    skill = next(fresh_ids("free ", {each for crew in scenario.crews for each in crew.skills}))
    held = {job for crew, route in old.routes.items() if crew not in free for job in route}
    jobs = {job for job in scenario.failure if state.is_free(job) and job not in held}
    crews = [
        crew.replace(skills=(*crew.skills, skill), first=state.first(crew))
        if crew.id in free
        else crew.replace(first=list(filter(state.is_free, old.routes[crew.id])))
        for crew in scenario.crews
    ]
    failures = [
        job.replace(requires=(*job.requires, skill)) if job.id in jobs else job
        for job in scenario.failures
    ]
    # Unchecked, as a job that was reserved for a lost crew may now stand in another's first list.
    return with_past_fixed(scenario).unchecked(crews=tuple(crews), failures=tuple(failures))

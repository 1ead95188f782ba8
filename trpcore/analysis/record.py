"""Reads and stores the current plan, which every page, command and export shows."""

import hashlib
import json
import math
from dataclasses import dataclass, replace

from trpcore.analysis.reach import Plannable, plannable
from trpcore.damage.evaluator import evaluate_completed, is_whole
from trpcore.damage.state import DispatchState, recorded_routes, state_of
from trpcore.edit.base import Edit
from trpcore.edit.progress import with_orders
from trpcore.model import InputError, Plan, Result, Scenario
from trpcore.model.base import LARGEST
from trpcore.model.dispatch import SavedPlan
from trpcore.model.result import saving

NOISE = 0.01
"""Two searches of one scenario differ by about this share, so a smaller saving is not a gain."""

# New orders for crews in the field must save this share of the damage to come, plus a share for
# each crew that gets them.
_CHANGE_COST, _CHANGE_COST_PER_CREW = 0.015, 0.005
_ROUNDING = 1e-7


@dataclass(frozen=True)
class PlanOfRecord:
    """The scenario's current plan, scored afresh.

    Attributes:
        result: The plan. It has a proof or a bound only if it is `solved`.
        solved: Whether a solve has looked at exactly these inputs and routes.
        outdated: Whether the scenario was edited since. The plan is then fitted to it.
    """

    result: Result
    solved: bool
    outdated: bool


def record_of(scenario: Scenario, reachable: Plannable | None = None) -> PlanOfRecord | None:
    """Return the current plan, or None if there is none or it can no longer be completed.

    The plan is for the scenario's plannable part, which a caller that has it may pass as
    `reachable`.
    """
    routes = recorded_routes(scenario)
    saved = scenario.plan
    if routes is None:
        return None
    plannable_part = (reachable or plannable(scenario)).scenario
    result = evaluate_completed(plannable_part, routes)
    if not is_whole(plannable_part, result):
        return None
    if saved and saved.solved_for == _digest(scenario, result.routes):
        bound = None if saved.lower_bound is None else min(saved.lower_bound, result.damage.total)
        proof = replace(result, solver=saved.solver, status=saved.status, lower_bound=bound)
        return PlanOfRecord(proof, solved=True, outdated=False)
    edited = _nonempty_routes(routes) != _nonempty_routes(result.routes) or bool(
        saved and saved.solved_for
    )
    return PlanOfRecord(result, solved=False, outdated=edited and not scenario.dispatch)


def with_plan(scenario: Scenario, result: Result, *, provisional: bool = False) -> Scenario:
    """Return the scenario with a whole plan as the current plan.

    While repairs are followed, the plan becomes the orders in force. Its proof or bound is kept
    only if it was found for this very state.

    A `provisional` plan is one that was saved automatically, and not chosen by the user.
    """
    ordered = scenario
    if scenario.dispatch:
        state = DispatchState.of(scenario)
        before = evaluate_completed(scenario, state.dispatch.routes)
        if crews_disturbed(scenario, result, before):
            orders = with_orders(state, result.routes).revised(decided_hours=state.hour)
            ordered = scenario.replace(dispatch=orders)
    return ordered.replace(plan=saved_plan(scenario, ordered, result, provisional=provisional))


def saved_plan(
    before: Scenario, after: Scenario, result: Result, *, provisional: bool = False
) -> SavedPlan:
    """Return a plan in the form in which a scenario stores it.

    `before` and `after` are the scenario before and after the crews are given the plan's orders. A
    proof or bound that does not hold for both is dropped.
    """
    claims = result.status == "optimal" or result.lower_bound is not None
    if claims and not _proof_holds(before, after, result):
        result = replace(result, status="feasible", lower_bound=None)
    if (result.lower_bound or 0) > LARGEST:
        raise _too_much_damage(result)
    return SavedPlan(
        routes={crew: jobs for crew, jobs in result.routes.items() if crew in after.crew},
        solver=result.solver,
        status=result.status,
        lower_bound=result.lower_bound,
        solved_for=_digest(after, result.routes),
        provisional=provisional,
    )


def _too_much_damage(result: Result) -> InputError:
    """Return the error for a damage that no file can hold, which names its likely cause.

    Damage is hours times weights, so the cause is the greater of these two factors.
    """
    total = result.damage.total
    late = [step for step in result.steps if step.finish_hours > math.sqrt(total)]
    if not late:
        return InputError(
            f"weights: the damage comes to {total:.3g}, which is too large to save. "
            "Lower the weights, or the largest priority, penalty or number of subscribers."
        )
    first = min(late, key=lambda step: step.finish_hours)
    return InputError(
        f'failure "{first.failure}": it would be repaired after {first.finish_hours:.3g} h, which '
        "makes the damage too large to save. Correct its repair hours, or whatever keeps "
        f'crew "{first.crew}" from it.'
    )


def adopt_plan(scenario: Scenario, result: Result) -> Edit:
    """Return the edit that makes a whole plan the current plan, as `with_plan` does."""
    when = ""
    if scenario.dispatch:
        when = f" at {scenario.presentation.moment(scenario.dispatch.hour)}"
    return Edit(with_plan(scenario, result), (f"Adopted the new plan{when}.",))


def crews_disturbed(scenario: Scenario, new: Result, old: Result) -> list[str]:
    """Return the crews whose open jobs, or whose order of them, differ between two plans."""
    state = state_of(scenario)

    def jobs(result: Result, crew: str) -> list[str]:
        return [job for job in result.routes.get(crew, ()) if state.is_free(job)]

    return [crew for crew in state.crews if jobs(new, crew) != jobs(old, crew)]


def net_gain(scenario: Scenario, new: Result, old: Result) -> float:
    """Return the share of `old`'s damage that `new` saves, less a margin for switching plans.

    Switching is worthwhile if the result is above 0. Before the crews set out, the margin is
    `NOISE`, or 0 if `new` is proven optimal. Afterwards it is a fixed share, plus a share for each
    crew that would get new orders.
    """
    share = saving(new, old).share
    state = state_of(scenario)
    if not (state.hour or state.work):
        return share - (0.0 if new.status == "optimal" else NOISE)
    return share - _CHANGE_COST - _CHANGE_COST_PER_CREW * len(crews_disturbed(scenario, new, old))


def _proof_holds(before: Scenario, after: Scenario, result: Result) -> bool:
    """Return whether the result was found for `before`, and has the same total in `after`."""
    plannable_part = plannable(before).scenario
    if result.solved_for not in (None, plannable_part.fingerprint):
        return False
    if after is not before:
        plannable_part = plannable(after).scenario
    recounted = evaluate_completed(plannable_part, result.routes)
    return math.isclose(recounted.damage.total, result.damage.total, rel_tol=_ROUNDING)


def _nonempty_routes(routes: Plan) -> dict[str, list[str]]:
    return {crew: list(jobs) for crew, jobs in routes.items() if jobs}


def _digest(scenario: Scenario, routes: Plan) -> str:
    """Return a digest of the inputs and routes, which shows whether a saved proof still holds."""
    text = scenario.fingerprint + json.dumps(_nonempty_routes(routes), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:32]

"""The plain evaluator: the definition of damage, against which every solve is checked."""

from collections.abc import Mapping

from trpcore.damage.downtime import Downtime
from trpcore.damage.schedule import Schedule, complete, routes_of, schedule
from trpcore.damage.state import DispatchState, state_of
from trpcore.model import Plan, Result, Scenario
from trpcore.model.arguments import expect
from trpcore.model.scenario import expect_scenario

_ROUTES = 'failure ids by crew, such as {"crew-1": ["P2", "P1"]}, or a result\'s .routes'


def evaluate(scenario: Scenario, plan: Plan) -> Result:
    """Score a plan.

    If the scenario records repairs under way (`scenario.dispatch`), jobs that are done or being
    repaired stay as recorded, and the others are timed from where the crews are now.

    Args:
        scenario: The scenario that the plan is for.
        plan: For each crew's id, the ids of the failures that it repairs, in order. It may leave
            out optional jobs: bypasses, and failures that end by themselves.

    Returns:
        The plan's damage and hours, with "manual" as its solver.

    Raises:
        InputError: If the plan misses or repeats a failure, or breaks a rule of the scenario.
        TypeError: If an argument is not a scenario or a plan.
    """
    expect_scenario(scenario)
    expect_plan("plan", plan)
    state = state_of(scenario)
    return score(state, schedule(state, plan))


def evaluate_completed(scenario: Scenario, plan: Plan) -> Result:
    """Score a plan that may be out of date, after `complete` has fitted it to the scenario.

    A job that no crew can reach is left out of the result. `is_whole` tells whether any was.
    """
    state = state_of(scenario)
    return score(state, complete(state, plan))


def is_whole(scenario: Scenario, result: Result) -> bool:
    """Return whether the result repairs every failure of the scenario that is not optional."""
    required = sum(step.failure not in scenario.optional for step in result.steps)
    return required == len(scenario.failures) - len(scenario.optional)


def expect_plan(name: str, plan: object) -> None:
    """Raise a `TypeError` unless the argument has the shape of a plan."""
    expect(name, plan, Mapping, _ROUTES)
    assert isinstance(plan, Mapping)
    for crew, route in plan.items():
        if isinstance(route, str) or not hasattr(route, "__len__"):
            raise TypeError(f'{name}: the route of "{crew}" is no list. Pass {_ROUTES}.')
        for job in (crew, *route):
            expect(name, job, str, _ROUTES)


def score(state: DispatchState, by_crew: Schedule) -> Result:
    """Return the result, with its damage, of a plan whose steps have been timed."""
    scenario = state.scenario
    steps = sorted((s for own in by_crew.values() for s in own), key=lambda s: s.finish_hours)
    downtime = Downtime.of(state, {step.failure: step.finish_hours for step in steps})
    return Result(
        solver="manual",
        status="feasible",
        damage=downtime.damage(),
        makespan_hours=steps[-1].finish_hours if steps else 0.0,
        lower_bound=None,
        solve_seconds=0.0,
        routes=routes_of(by_crew),
        steps=tuple(steps),
        so_far=downtime.damage_so_far() if scenario.dispatch else None,
        objective=scenario.objective,
    )

"""The plain evaluator: the definition of damage, which every fast path is tested against."""

import math

from trpcore.damage.outages import Returns, returns
from trpcore.damage.schedule import schedule
from trpcore.model import Damage, Plan, Result, Scenario


def evaluate(scenario: Scenario, plan: Plan) -> Result:
    """Score a plan. Raises `InputError` if it breaks a rule of the scenario."""
    steps = schedule(scenario, plan)
    back = returns(scenario, {step.failure: step.finish_hours for step in steps})
    return Result(
        solver="manual",
        status="feasible",
        damage=damage_of(scenario, back),
        makespan_hours=steps[-1].finish_hours if steps else 0.0,
        lower_bound=None,
        solve_seconds=0.0,
        routes={crew.id: tuple(plan.get(crew.id, ())) for crew in scenario.crews},
        steps=steps,
    )


def damage_of(scenario: Scenario, back: Returns) -> Damage:
    """Each thing is down from hour 0 until it is back, so its integral is that hour."""
    dvn, fvl, fpl = (
        math.fsum(hour * times for hour, times in outages)
        for outages in counted(scenario, back).values()
    )
    return scenario.weights.weigh(dvn, fvl, fpl)


def counted(scenario: Scenario, back: Returns) -> dict[str, list[tuple[float, float]]]:
    """For DVN, FVL and FPL: each outage's return hour, and how many times it counts."""
    priority = {vn.id: vn.priority for vn in scenario.virtual_networks}
    return {
        "dvn": [(hour, priority[vn]) for vn, hour in back.vns.items()],
        "fvl": [(hour, priority[vn]) for (vn, _), hour in back.virtual_links.items()],
        "fpl": [(hour, 1.0) for hour in back.links.values()],
    }

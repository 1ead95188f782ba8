"""How the crews of a plan get to their jobs: the way that they take, and what holds them up."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from trpcore.damage import Activity
from trpcore.geo.geometry import XY
from trpcore.model import Result, Scenario, Step
from trpcore.travel import Travel, openings, travel_by

_ROUNDING_HOURS = 1e-8


@dataclass(frozen=True)
class Wait:
    """A time for which a crew cannot go on. Its rests may fall within it.

    Attributes:
        cause: "road" if it waits for a road to open before it sets off, "site" if it has arrived
            at a site that is not open yet, or "job" if it waits there for another job to end.
        step: For a job, the one that ends last of those that are waited for.
    """

    cause: Literal["road", "site", "job"]
    start_hours: float
    end_hours: float
    step: Step | None = None


def waits_of(scenario: Scenario, plan: Result) -> dict[str, list[Wait]]:
    """Return, for each job of the plan, the waits before its work begins, in order."""
    steps = {step.failure: step for step in plan.steps}
    waits: dict[str, list[Wait]] = {job: [] for job in steps}
    for crew in scenario.crews:
        roads_open = openings(scenario, crew.mode)
        free_hours = crew.available_from_hours
        for job in plan.routes.get(crew.id, ()):
            step, failure = steps[job], scenario.failure[job]
            found = []
            if step.depart_hours in roads_open:
                found.append(Wait("road", free_hours, step.depart_hours))
            opens = min(max(step.arrive_hours, failure.accessible_from_hours), step.finish_hours)
            found.append(Wait("site", step.arrive_hours, opens))
            if earlier := [steps[each] for each in failure.after if each in steps]:
                last = max(earlier, key=lambda each: each.finish_hours)
                found.append(Wait("job", opens, min(last.finish_hours, step.finish_hours), last))
            waits[job] = [w for w in found if w.end_hours - w.start_hours > _ROUNDING_HOURS]
            free_hours = step.finish_hours
    return waits


def wait_at(waits: Mapping[str, Sequence[Wait]], activity: Activity) -> Wait | None:
    """Return the `Wait` during which a waiting activity ends, which tells why the crew waits.

    The result is None for any other activity, or if none of the job's waits matches.
    """
    if activity.doing != "wait":
        return None
    own = waits[activity.failure]
    return next((w for w in own if w.start_hours < activity.end_hours <= w.end_hours), None)


def ways_of(scenario: Scenario, plan: Result) -> dict[str, list[XY]]:
    """Return the points of the crew's path to each job, by the job's id.

    Each path uses the roads that are open when the crew sets off.
    """
    steps = {step.failure: step for step in plan.steps}
    travel: dict[tuple[str, int], Travel] = {}
    ways = {}
    for crew in scenario.crews:
        route = plan.routes.get(crew.id, ())
        roads_open = openings(scenario, crew.mode)
        for origin, job in zip((crew.depot, *route), route, strict=False):
            key = crew.mode, bisect_right(roads_open, steps[job].depart_hours)
            if key not in travel:
                travel[key] = travel_by(scenario, crew.mode, steps[job].depart_hours)
            ways[job] = travel[key].way(origin, job)
    return ways

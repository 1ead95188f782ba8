"""From a plan to the hours at which its jobs are done."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from trpcore.model import Crew, Failure, InputError, Plan, Scenario, Step
from trpcore.model.words import listing
from trpcore.travel import travel_by

SHIFT_SLACK_HOURS = 1e-9
"""Work that overruns a shift by no more than this is rounding, and does not wait out a rest."""


def schedule(scenario: Scenario, plan: Plan) -> tuple[Step, ...]:
    """The plan's steps in order of finishing. Raises `InputError` if it breaks a rule."""
    if problems := [*_broken_cover(scenario, plan), *_broken_rules(scenario, plan)]:
        raise InputError(problems)
    steps = [s for crew in scenario.crews for s in _steps(scenario, crew, plan.get(crew.id, ()))]
    return tuple(sorted(steps, key=lambda step: step.finish_hours))


def after_work(crew: Crew, clock: float, hours: float) -> float:
    """When `hours` of travel or repair that may begin at `clock` are over, rests included."""
    if crew.shift is None or hours == 0:
        return clock + hours
    work = crew.shift.work_hours
    period = work + crew.shift.rest_hours
    shift_start = clock - (clock - crew.available_from_hours) % period
    left = max(0.0, shift_start + work - clock)
    if left > 0 and hours <= left + SHIFT_SLACK_HOURS:
        return clock + hours
    hours -= left
    whole_shifts = max(0, math.ceil((hours - SHIFT_SLACK_HOURS) / work) - 1)
    return shift_start + (whole_shifts + 1) * period + hours - whole_shifts * work


def after_repair(crew: Crew, failure: Failure, arrive_hours: float) -> float:
    """When the repair is done. The crew first waits for the site to open."""
    return after_work(crew, max(arrive_hours, failure.accessible_from_hours), failure.repair_hours)


def _steps(scenario: Scenario, crew: Crew, route: Sequence[str]) -> Iterator[Step]:
    travel = travel_by(scenario, crew.mode)
    place, clock = crew.depot, crew.available_from_hours
    for job in route:
        failure, leg = scenario.failure[job], travel.leg_hours(place, job)
        if math.isinf(leg):
            raise InputError(
                f'route of "{crew.id}": there is no way from "{place}" to "{job}". '
                "Change the order, or give the job to another crew."
            )
        arrive = after_work(crew, clock, leg)
        finish = after_repair(crew, failure, arrive)
        yield Step(crew.id, job, clock, arrive, finish)
        place, clock = job, finish


def _broken_cover(scenario: Scenario, plan: Plan) -> Iterator[str]:
    visits = Counter(job for route in plan.values() for job in route)
    if unknown := [crew for crew in plan if crew not in scenario.crew]:
        yield f"routes: no crew is called {listing(unknown)}. Use {listing(scenario.crew)}."
    if unknown := [job for job in visits if job not in scenario.failure]:
        yield f"routes: no failure is called {listing(unknown)}. Use the scenario's ids."
    if missing := [job for job in scenario.failure if job not in visits]:
        yield f"routes: nobody repairs {listing(missing)}. Add each to a crew's route."
    if repeated := [job for job, times in visits.items() if times > 1]:
        yield f"routes: more than one visit to {listing(repeated)}. List each failure once."


def _broken_rules(scenario: Scenario, plan: Plan) -> Iterator[str]:
    for crew in scenario.crews:
        route = tuple(plan.get(crew.id, ()))
        if route[: len(crew.first)] != crew.first:
            yield f'route of "{crew.id}": it must start with {listing(crew.first)}, in that order.'
        for job in route:
            if job in scenario.failure and not crew.may_repair(scenario.failure[job]):
                yield (
                    f'route of "{crew.id}": "{job}" is another crew\'s job, or needs a skill '
                    "that this crew lacks. Move it to a crew that may do it."
                )

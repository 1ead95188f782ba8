"""Values a generator or a bypass, by scoring the plan with that one choice changed.

Every other job keeps its crew and its turn, and nothing is solved again.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from trpcore.damage.evaluator import evaluate
from trpcore.damage.state import state_of
from trpcore.model import InputError, Plan, Result, Scenario

_JOBS_SCORED = 4_000  # Over all the plans that are tried, which keeps an answer to seconds.
_FEWEST_TRIED = 8  # At least so many plans are tried, however many jobs they have.


@dataclass(frozen=True)
class Alternative:
    """The best of `tried` plans that do the job `added`, perhaps in place of the job `dropped`."""

    plan: Result
    added: str
    dropped: str | None
    tried: int = 1


def without(scenario: Scenario, plan: Result, job: str) -> Result | None:
    """Return the plan without an optional job and those that are after it.

    It is None if the job has begun, or a rule does not let it go.
    """
    if not state_of(scenario).is_free(job):
        return None
    return _scored(scenario, _dropping(scenario, plan.routes, job))


def next_best_site(scenario: Scenario, plan: Result, job: str) -> Alternative | None:
    """Return the best plan in which a planned job's supplies go to a site that now gets none.

    The other site takes the job's place in its crew's route. The result is None if the job has
    begun, or no such swap gives a valid plan.
    """
    state = state_of(scenario)
    if not state.is_free(job):
        return None

    def changes() -> Iterator[tuple[Plan, str, str | None]]:
        for other, failure in scenario.failure.items():
            is_skipped = other in scenario.optional and other not in plan.finish_hours
            if is_skipped and _compete(scenario, job, other) and not state.has_lapsed(failure):
                routes = {
                    crew: [other if each == job else each for each in jobs]
                    for crew, jobs in plan.routes.items()
                }
                yield routes, other, job

    return _best(scenario, changes())


def at_its_best(scenario: Scenario, plan: Result, job: str) -> Alternative | None:
    """Return the best plan that also does an optional job, or None if no crew can.

    Where supplies are short, the job may take those of one that is planned.
    """
    state = state_of(scenario)
    rivals = [
        other
        for other in plan.finish_hours
        if other in scenario.optional and state.is_free(other) and _compete(scenario, job, other)
    ]
    plans = {None: plan.routes} | {each: _dropping(scenario, plan.routes, each) for each in rivals}
    failure = scenario.failure[job]
    able = [crew.id for crew in state.crews.values() if state.may_repair(crew, failure)]

    def changes() -> Iterator[tuple[Plan, str, str | None]]:
        """Yield the early turns first, as these gain most and not all may be tried."""
        for turn in range(1 + max(map(len, plan.routes.values()), default=0)):
            for dropped, routes in plans.items():
                for crew in able:
                    route = [each for each in routes.get(crew, ()) if state.is_free(each)]
                    is_own = dropped is None or dropped in plan.routes.get(crew, ())
                    if turn <= len(route) and is_own:
                        yield {**routes, crew: [*route[:turn], job, *route[turn:]]}, job, dropped

    return _best(scenario, changes())


def _compete(scenario: Scenario, job: str, other: str) -> bool:
    """Return whether two jobs use up the same kind of item."""
    ours, theirs = scenario.failure[job].uses, scenario.failure[other].uses
    return any(number and theirs.get(item) for item, number in ours.items())


def _dropping(scenario: Scenario, routes: Plan, job: str) -> Plan:
    """Return the routes without a job and all the jobs that must come after it."""
    gone = {job}
    while later := {f.id for f in scenario.failures if gone.intersection(f.after)} - gone:
        gone |= later
    return {crew: [each for each in jobs if each not in gone] for crew, jobs in routes.items()}


def _best(
    scenario: Scenario, changes: Iterable[tuple[Plan, str, str | None]]
) -> Alternative | None:
    """Return the best of some changed plans, or None if none of them is valid.

    Each change is a tuple of the new routes, the job added, and the job dropped or None. To save
    time, only the first valid ones are scored: the more jobs there are, the fewer.
    """
    valid = (
        Alternative(plan, added, dropped)
        for routes, added, dropped in changes
        if (plan := _scored(scenario, routes))
    )
    tried = list(islice(valid, max(_FEWEST_TRIED, _JOBS_SCORED // len(scenario.failures))))
    if not tried:
        return None
    return replace(min(tried, key=lambda each: scenario.rank(each.plan)), tried=len(tried))


def _scored(scenario: Scenario, routes: Plan) -> Result | None:
    """Return the scored plan, or None if it breaks a rule."""
    try:
        return evaluate(scenario, routes)
    except InputError:
        return None

"""Changing the current plan by hand: moving a job, pinning it, or leaving it out.

Each change names its jobs by id, so it also fits a scenario that has moved on since it was chosen.
"""

from contextlib import suppress

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.record import with_plan
from trpcore.damage.evaluator import evaluate, evaluate_completed
from trpcore.damage.state import state_of
from trpcore.edit.base import Edit, find
from trpcore.edit.failures import rules_noting_edits
from trpcore.edit.revision import revise
from trpcore.model import Crew, Failure, InputError, Plan, Result, Scenario
from trpcore.model.words import listing

_MOST_PLACES_TRIED = 20  # `best_place` tries a job ahead of at most so many of a crew's jobs.


def open_orders(scenario: Scenario) -> dict[str, list[str]]:
    """Return each crew's jobs of the current plan that can still be moved, in order."""
    forecast = Forecast.current(scenario)
    state, routes = forecast.state, forecast.plan.routes
    return {crew: list(filter(state.is_free, routes[crew])) for crew in state.crews}


def move(scenario: Scenario, job: str, crew: str, before: str | None = None) -> Edit:
    """Give a job to a crew, ahead of its job `before`, or last. A pin goes with the job."""
    was_pinned = is_pinned(scenario, job)
    unpinned, orders = _moved(scenario, open_orders(scenario), job, crew, before)
    changed = with_plan(unpinned, _scored(unpinned, orders))
    if was_pinned:
        changed = pin(changed, job).scenario
    at = orders[crew].index(job)
    return Edit(
        changed, (f"{crew} does {job} {f'after {orders[crew][at - 1]}' if at else 'next'}.",)
    )


def best_place(scenario: Scenario, job: str, crew: str) -> str | None:
    """Return the crew's job ahead of which `job` does the least damage, or None for last.

    Only the first `_MOST_PLACES_TRIED` places and the last are tried. The result is also None if no
    place gives a valid plan.
    """
    orders, results = open_orders(scenario), {}
    others = [each for each in orders.get(crew, ()) if each != job]
    for before in [*others[:_MOST_PLACES_TRIED], None]:
        with suppress(InputError):  # If no place will do, `move` says why.
            if before is None or before not in scenario.crew[crew].first:
                results[before] = _scored(*_moved(scenario, orders, job, crew, before))
    return min(results, key=lambda before: scenario.rank(results[before]), default=None)


def leave_out(scenario: Scenario, job: str) -> Edit:
    """Take a generator or a bypass out of the plan."""
    failure = _free_job(scenario, job)
    if job not in scenario.optional:
        raise InputError(f"{job} has to be repaired. Give it to a crew, or cancel it.")
    orders = _without(open_orders(scenario), job)
    unpinned = _with_pins(scenario, failure.replace(crew=None), {})
    return Edit(with_plan(unpinned, _scored(unpinned, orders)), (f"{job} is left out.",))


def is_pinned(scenario: Scenario, job: str) -> bool:
    """Return whether every plan has to leave a job with its crew."""
    state = state_of(scenario)
    is_first = any(job in crew.first for crew in state.crews.values())
    return is_first or find("failure", job, scenario.failure).crew in state.crews


def pin(scenario: Scenario, job: str) -> Edit:
    """Reserve a job for the crew that has it now, so that no later plan gives it to another.

    If all the crew's earlier open jobs are in its `first` list, the job joins that list, which
    fixes its place in the route too. Raises `InputError` if no crew has the job, or it can no
    longer be moved.
    """
    failure, orders = _free_job(scenario, job), open_orders(scenario)
    name = next((crew for crew, jobs in orders.items() if job in jobs), None)
    if name is None:
        raise InputError(f"no crew has {job}. Give it to one first.")
    earlier = orders[name][: orders[name].index(job)]
    keeps_turn = set(earlier) <= set(scenario.crew[name].first)
    first = {name: [*earlier, job]} if keeps_turn else {}
    pinned = _with_pins(scenario, failure.replace(crew=name), first)
    said = f"{job} stays with {name}{', and keeps its turn' if keeps_turn else ''}."
    return Edit(with_plan(pinned, _scored(pinned, orders)), (said,))


def unpin(scenario: Scenario, job: str) -> Edit:
    """Let any plan move a job again."""
    failure, orders = _free_job(scenario, job), open_orders(scenario)
    freed = _with_pins(scenario, failure.replace(crew=None), {})
    return Edit(with_plan(freed, _scored(freed, orders)), (f"{job} is no longer pinned.",))


def take_order(scenario: Scenario, order: Plan) -> Edit:
    """Make a whole order the current plan, fitted to the jobs and the crews that there are now."""
    result = evaluate_completed(Forecast.current(scenario).reachable.scenario, order)
    return Edit(with_plan(scenario, result), ("The saved order is the current plan.",))


def _free_job(scenario: Scenario, job: str) -> Failure:
    """Return the job's failure. Raise `InputError` if it is unknown, begun or no longer needed."""
    failure, state = find("failure", job, scenario.failure), state_of(scenario)
    if not state.is_free(job):
        how = "is done" if job in state.done else "has begun"
        raise InputError(f"{job} {how}. If that is not so, report it as not begun.")
    if state.has_lapsed(failure):
        raise InputError(f"{job} is no longer needed. Choose another job.")
    return failure


def _moved(
    scenario: Scenario, orders: Plan, job: str, crew: str, before: str | None
) -> tuple[Scenario, dict[str, list[str]]]:
    """Return the orders with a job moved, and the scenario without the pins that this breaks."""
    failure, state = _free_job(scenario, job), state_of(scenario)
    if lacking := set(failure.requires) - set(find("crew", crew, state.crews).skills):
        skills = listing(f'"{skill}"' for skill in sorted(lacking))
        raise InputError(f"{job} needs {skills}, which {crew} lacks. Choose another crew.")
    moved = _without(orders, job)
    route = moved[crew]
    if before in route:
        at = route.index(before)
    else:  # A job that has begun or ended meanwhile was at the head of the route.
        at = 0 if before and not state.is_free(before) else len(route)
    route.insert(at, job)
    first = [each for each in route[:at] if each in state.crews[crew].first]
    return _with_pins(scenario, failure.replace(crew=None), {crew: first}), moved


def _without(orders: Plan, job: str) -> dict[str, list[str]]:
    """Return a copy of the orders with a job taken out of every crew's list."""
    return {crew: [each for each in jobs if each != job] for crew, jobs in orders.items()}


def _with_pins(scenario: Scenario, failure: Failure, first: Plan) -> Scenario:
    """Return the scenario with a changed failure, and with `first` as some crews' first jobs.

    The failure is taken out of the other crews' first jobs.
    """

    def with_first(crew: Crew) -> Crew:
        others = [job for job in crew.first if job != failure.id]
        return crew.replace(first=first.get(crew.id, others))

    crews = tuple(map(with_first, scenario.crews))
    failures = tuple(failure if each.id == failure.id else each for each in scenario.failures)
    if (crews, failures) == (scenario.crews, scenario.failures):
        return scenario
    rules = rules_noting_edits(scenario, [failure])
    return revise(scenario, failures=failures, crews=crews, zone_rules=rules).scenario


def _scored(scenario: Scenario, orders: Plan) -> Result:
    """Score the orders on the plannable part. Raise `InputError` if they are invalid."""
    forecast = Forecast.current(scenario)
    for job, reason in forecast.reachable.reasons.items():
        if any(job in jobs for jobs in orders.values()):
            raise InputError(f"{job} cannot be planned: {reason}")
    try:
        return evaluate(forecast.reachable.scenario, orders)
    except InputError as error:
        raise InputError(problem.removeprefix("routes: ") for problem in error.problems) from None

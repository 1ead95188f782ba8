"""From a plan to the hours at which its jobs are done."""

from collections import Counter, deque
from collections.abc import Iterator, Mapping, Sequence

from trpcore.damage.repair_state import RepairState
from trpcore.damage.route import ON_TIME, Delay, Route, look_up_legs
from trpcore.model import InputError, Plan, Step
from trpcore.model.words import listing

Schedule = Mapping[str, Sequence[Step]]
"""For each crew's id, its steps in order, finished ones included."""


def schedule(state: RepairState, plan: Plan) -> Schedule:
    """Time a plan. Jobs that are done or being repaired stay as recorded, wherever it lists them.

    Raises `InputError` if the plan breaks a rule.
    """
    free = {crew: [job for job in route if state.is_free(job)] for crew, route in plan.items()}
    if problems := [*_coverage_problems(state, free), *_crew_problems(state, free)]:
        raise InputError(problems)
    for crew in state.crews.values():
        look_up_legs(state, crew, free.get(crew.id, ()))
    return _with_past(state, time_crews(state, free))


def time_crews(
    state: RepairState,
    plan: Plan,
    delays: Mapping[str, Delay] | None = None,
    opens: Mapping[float, float] | None = None,
) -> Schedule:
    """Time all crews together, from the present hour on. This defines when a plan's jobs end.

    Each crew goes as far as it can, then the next, and so round and round, since a job may have to
    wait for another crew's.

    Args:
        state: How the repairs stand.
        plan: Each crew's jobs, without those that are done or being repaired.
        delays: For any job, how much longer than estimated it and the trip to it take.
        opens: When roads and sites open, by the hour at which they are expected to. The roads
            must keep their order.

    Raises:
        InputError: If a crew has no way to a job, or crews would wait for each other for ever.
    """
    team = _Team(state, delays or {}, opens)
    queues = {crew: deque(plan.get(crew, ())) for crew in state.crews}
    for crew, job in team.jobs_as_they_become_ready(queues):
        if not team.offer(job, crew):
            route = team.routes[crew]
            place = route.steps[-1].failure if route.steps else state.place(route.crew)
            raise InputError(
                f'route of "{crew}": there is no way from "{place}" to "{job}". '
                "Change the order, or give the job to another crew."
            )
    waits = [
        f'"{crew}" waits at "{jobs[0]}" for "{team.waits_for(jobs[0])[0]}"'
        for crew, jobs in queues.items()
        if jobs
    ]
    if waits:
        raise InputError(
            f"routes: the crews would wait for ever: {listing(waits)}. "
            "Put each job that is waited for earlier in a route."
        )
    return team.steps


def complete(state: RepairState, plan: Plan) -> Schedule:
    """Time a plan that news or edits may have outdated, changing it as little as possible.

    Each crew keeps its order. A job without a crew goes last for the one that ends it soonest, or
    earlier if others wait for it. An optional job is done only if the plan lists it. A job that no
    crew can reach or has the supplies for is left out.
    """
    team, scenario = _Team(state, {}), state.scenario
    pinned = {job: id_ for id_, crew in state.crews.items() for job in state.first(crew)}
    listed = [(crew, job) for crew, jobs in plan.items() for job in jobs if job not in pinned]
    required = (job for job in scenario.failure if job not in scenario.optional)
    wanted = dict.fromkeys([*(job for _, job in listed), *required])
    queues = {id_: deque(state.first(crew)) for id_, crew in state.crews.items()}
    for crew, job in listed:
        if crew in queues and team.is_open(job):
            queues[crew].append(job)

    while any(queues.values()):
        for crew, job in team.jobs_as_they_become_ready(queues):
            team.offer(job, crew)
        # A crew that is left waits for a job that nobody has been given. Give that job out, to
        # its own crew if possible, or else drop the waiting job from the queue.
        if stuck := next((jobs for jobs in queues.values() if jobs), None):
            needed = team.first_to_do_for(stuck[0])
            free = [crew for crew, jobs in queues.items() if not jobs or jobs[0] not in pinned]
            owners = [crew for crew in free if needed in queues[crew]]
            movable = needed in wanted and needed not in pinned
            given = movable and (team.offer(needed, *owners) or team.offer(needed, *free))
            if not given:
                stuck.popleft()

    for job in wanted:
        while team.is_open(job):
            needed = team.first_to_do_for(job)
            if needed in pinned or needed not in wanted or not team.offer(needed, *team.routes):
                break
    return _with_past(state, team.steps)


class _Team:
    """Every crew's route as it grows, and when the jobs that are given out end."""

    def __init__(
        self,
        state: RepairState,
        delays: Mapping[str, Delay],
        opens: Mapping[float, float] | None = None,
    ) -> None:
        self._state, self._delays = state, delays
        begun = {work.crew: delays.get(job, ON_TIME) for job, work in state.repairing.items()}
        self.routes = {
            id_: Route(state, crew, begun.get(id_, ON_TIME), opens)
            for id_, crew in state.crews.items()
        }
        self._finish_hours = dict(state.finish_hours)
        for route in self.routes.values():
            self._finish_hours |= {step.failure: step.finish_hours for step in route.steps}

    @property
    def steps(self) -> Schedule:
        return {crew: route.steps for crew, route in self.routes.items()}

    def is_open(self, job: str) -> bool:
        """Return whether a job exists, and is neither done nor given out."""
        return job in self._state.scenario.failure and job not in self._finish_hours

    def waits_for(self, job: str) -> list[str]:
        """Return the jobs that this one is after, and that are not given out yet."""
        return [each for each in self._state.scenario.failure[job].after if self.is_open(each)]

    def first_to_do_for(self, job: str) -> str:
        """Return the job itself if it is ready, or else a ready job that it depends on."""
        while earlier := self.waits_for(job):
            job = earlier[0]
        return job

    def jobs_as_they_become_ready(
        self, queues: Mapping[str, deque[str]]
    ) -> Iterator[tuple[str, str]]:
        """Pop jobs from the heads of the crews' queues, and yield each as a (crew, job) pair.

        A job is taken only once all that it is after have been given out. This ends when every
        queue is empty or has to wait.
        """
        moved = True
        while moved:
            moved = False
            for crew, jobs in queues.items():
                while jobs and not self.waits_for(jobs[0]):
                    moved = True
                    yield crew, jobs.popleft()

    def offer(self, job: str, *crews: str) -> bool:
        """Give an open job to the one of `crews` that would end it soonest, if any can do it.

        Return whether a crew took it.
        """
        if not self.is_open(job):
            return False
        failure, delay = self._state.scenario.failure[job], self._delays.get(job, ON_TIME)
        routes = (self.routes[crew] for crew in crews)
        able = (route for route in routes if self._state.may_repair(route.crew, failure))
        steps = [step for each in able if (step := each.next_step(job, self._finish_hours, delay))]
        if steps:
            soonest = min(steps, key=lambda step: step.finish_hours)
            self.routes[soonest.crew].add(soonest)
            self._finish_hours[job] = soonest.finish_hours
        return bool(steps)


def routes_of(steps: Schedule) -> dict[str, tuple[str, ...]]:
    """Return each crew's jobs in order, without their hours."""
    return {crew: tuple(step.failure for step in own) for crew, own in steps.items()}


def _with_past(state: RepairState, ahead: Schedule) -> Schedule:
    """Return the schedule with each crew's finished jobs put before the steps that are ahead."""
    crews = dict.fromkeys([*state.scenario.crew, *(work.crew for work in state.done.values())])
    whole = {}
    for crew in crews:
        past = [
            Step(crew, work.failure, work.depart_hours, work.arrive_hours, work.finish_hours or 0.0)
            for work in state.finished_by(crew)
        ]
        whole[crew] = [*past, *ahead.get(crew, ())]
    return whole


def _coverage_problems(state: RepairState, plan: Plan) -> Iterator[str]:
    """Yield a problem for each unknown or lost crew, and each unknown, missing or repeated job."""
    scenario = state.scenario
    visits = Counter(job for route in plan.values() for job in route)
    known = {*scenario.crew, *(work.crew for work in state.done.values())}
    if unknown := [crew for crew in plan if crew not in known]:
        yield f"routes: no crew is called {listing(unknown)}. Use {listing(scenario.crew)}."
    if lost := [c for c, jobs in plan.items() if jobs and c in known and c not in state.crews]:
        yield f"routes: {listing(lost)} is lost. Give its open jobs to the other crews."
    if unknown := [job for job in visits if job not in scenario.failure]:
        yield f"routes: no failure is called {listing(unknown)}. Use the scenario's ids."
    left_out = {job: None for job in scenario.failure if job not in visits and state.is_free(job)}
    if missing := [job for job in left_out if job not in scenario.optional]:
        yield f"routes: nobody repairs {listing(missing)}. Add each to a crew's route."
    for job in visits:
        after = scenario.failure[job].after if job in scenario.failure else ()
        if skipped := [each for each in after if each in left_out and each in scenario.optional]:
            yield f'routes: "{job}" is after {listing(skipped)}, which nobody does. Add that too.'
    if repeated := [job for job, times in visits.items() if times > 1]:
        yield f"routes: more than one visit to {listing(repeated)}. List each failure once."


def _crew_problems(state: RepairState, plan: Plan) -> Iterator[str]:
    """Yield a problem for each route that breaks its crew's `first` list, skills or supplies."""
    failures = state.scenario.failure
    for crew in state.crews.values():
        route, first = tuple(plan.get(crew.id, ())), state.first(crew)
        if route[: len(first)] != first:
            yield f'route of "{crew.id}": it must start with {listing(first)}, in that order.'
        for job in route:
            if job in failures and not state.may_repair(crew, failures[job]):
                yield (
                    f'route of "{crew.id}": "{job}" is another crew\'s job, or needs a skill '
                    "that this crew lacks. Move it to a crew that may do it."
                )
        begun = [job for job, work in state.repairing.items() if work.crew == crew.id]
        stock = state.stock(crew) - _used(state, begun)
        for item, short in (_used(state, route) - stock).items():
            yield (
                f'route of "{crew.id}": it needs {short:,} more of "{item}" than the crew carries. '
                "Leave out a job that uses it, or let the crew carry more."
            )


def _used(state: RepairState, jobs: Sequence[str]) -> Counter[str]:
    """Return how many of each item these jobs use up."""
    failures, used = state.scenario.failure, Counter[str]()
    for job in jobs:
        if job in failures and failures[job].uses:
            used.update(failures[job].uses)
    return used

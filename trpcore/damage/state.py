"""The saved progress of the repairs, read against the scenario as it is now."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from trpcore.damage.shifts import after_work
from trpcore.model import Crew, Failure, InputError, Scenario
from trpcore.model.dispatch import Dispatch, Position, Work
from trpcore.model.words import amount, listing
from trpcore.travel import position_at

_NOT_STARTED = Dispatch.model_construct()


def dispatch_of(scenario: Scenario) -> Dispatch:
    """Return the scenario's progress. Raises `InputError` if no plan is being followed."""
    if scenario.dispatch is None:
        raise InputError("no plan is being followed yet. Start from a plan first.")
    return scenario.dispatch


def after_repair(crew: Crew, failure: Failure, arrive_hours: float, factor: float = 1) -> float:
    """Return when a repair ends that takes `factor` times its estimate, once the site is open."""
    begin = max(arrive_hours, failure.accessible_from_hours)
    return after_work(crew, begin, failure.repair_hours * factor)


@dataclass(frozen=True)
class DispatchState:
    """What is done and under way, by failure id, and the crews that are left.

    A job is under way once its crew has set off for it, but binds the crew only from when the
    repair has begun. A scenario whose repairs are not followed stands at hour 0 with nothing done.
    """

    scenario: Scenario
    dispatch: Dispatch
    crews: Mapping[str, Crew]
    done: Mapping[str, Work]
    under_way: Mapping[str, Work]

    @classmethod
    def of(cls, scenario: Scenario) -> "DispatchState":
        """Return the state of repairs that are followed. Raises `InputError` if they are not."""
        dispatch = dispatch_of(scenario)
        lost = {event.id for event in dispatch.lost}
        crews = {crew.id: crew for crew in scenario.crews if crew.id not in lost}
        known = [work for work in dispatch.work if _still_there(scenario, work)]
        done = {work.failure: work for work in known if work.finish_hours is not None}
        begun = {w.crew: w for w in known if w.failure not in done and w.crew in crews}
        return cls(scenario, dispatch, crews, done, {w.failure: w for w in begun.values()})

    @property
    def hour(self) -> float:
        return self.dispatch.hour

    @property
    def work(self) -> dict[str, Work]:
        return {**self.done, **self.under_way}

    @cached_property
    def repairing(self) -> Mapping[str, Work]:
        """The jobs under way whose repair has begun."""
        return {
            job: work
            for job, work in self.under_way.items()
            if max(work.arrive_hours, self.scenario.failure[job].accessible_from_hours) <= self.hour
        }

    @cached_property
    def unfinished(self) -> tuple[Failure, ...]:
        """The failures that are still down."""
        return tuple(job for job in self.scenario.failures if job.id not in self.done)

    @cached_property
    def struck_hours(self) -> Mapping[str, float]:
        """When the failures struck that came after hour 0."""
        events = self.dispatch.struck
        return {e.id: min(e.hour, self.hour) for e in events if e.id in self.scenario.failure}

    @property
    def crew_of(self) -> dict[str, str]:
        """Who did each job, is at it, or has been given it."""
        plan = [orders for orders in self.dispatch.plan if orders.crew in self.crews]
        given = {job: orders.crew for orders in plan for job in orders.jobs}
        return given | {job: work.crew for job, work in self.work.items()}

    def is_free(self, job: str) -> bool:
        """Return whether a plan may still decide who does the job, and when."""
        return job not in self.done and job not in self.repairing

    def may_repair(self, crew: Crew, failure: Failure) -> bool:
        """Like `Crew.may_repair`, but what was reserved for a lost crew is free for any."""
        if failure.crew is not None and failure.crew not in self.crews:
            failure = failure.model_copy(update={"crew": None})
        return crew.may_repair(failure)

    def first(self, crew: Crew) -> tuple[str, ...]:
        """Return the free jobs that the crew must do before any other."""
        return tuple(job for job in crew.first if self.is_free(job))

    def current_work(self, crew: Crew) -> Work | None:
        """Return the job that the crew is at, or on its way to."""
        return next((work for work in self.under_way.values() if work.crew == crew.id), None)

    def has_set_out(self, crew_id: str) -> bool:
        """Return whether the crew has left its depot, which then plays no more part."""
        return any(work.crew == crew_id for work in self.work.values())

    def finished_by(self, crew_id: str) -> list[Work]:
        """Return the crew's finished jobs, in order."""
        own = (work for work in self.done.values() if work.crew == crew_id)
        return sorted(own, key=lambda work: work.finish_hours or 0)

    def place(self, crew: Crew) -> str:
        """Return the site of the crew's last finished job, or else its depot."""
        own = self.finished_by(crew.id)
        return own[-1].failure if own else crew.depot

    def last_stop(self, crew: Crew) -> Position:
        """Return where the crew's present or next trip starts: `place`, unless it was diverted."""
        scenario, own = self.scenario, self.finished_by(crew.id)
        for turn in self.dispatch.diversions:
            since = (w.depart_hours >= turn.hour or (w.finish_hours or 0) > turn.hour for w in own)
            exits = {
                place: hours
                for place, hours in turn.position.hours_to.items()
                if place in scenario.failure or place in scenario.network.node
            }
            if turn.crew == crew.id and exits and not any(since):
                return turn.position.replace(hours_to=exits)
        return position_at(scenario, self.place(crew))

    def due_hours(self, work: Work) -> float:
        """Return when a job under way ends by its estimate. That may have passed."""
        failure = self.scenario.failure[work.failure]
        return after_repair(self.crews[work.crew], failure, work.arrive_hours)

    def warnings(self) -> list[str]:
        """Return a line for each estimate that has run out, and one for ids made stale by edits."""
        scenario, dispatch = self.scenario, self.dispatch
        planned = [job for orders in dispatch.plan for job in orders.jobs]
        gone = [job for job in planned if job not in scenario.failure]
        gone += [work.failure for work in dispatch.work if not _still_there(scenario, work)]
        crews = [orders.crew for orders in dispatch.plan] + [event.id for event in dispatch.lost]
        gone += [crew for crew in crews if crew not in scenario.crew]
        lines = [
            f"{job} should have ended at hour {amount(due)}, and counts as ending now. "
            "Give it a longer estimate, or tick it off."
            for job, work in self.under_way.items()
            if (due := self.due_hours(work)) < self.hour
        ]
        if gone:
            names = listing(dict.fromkeys(gone))
            lines.append(f"Removed or changed since the plan was made, and so ignored: {names}.")
        return lines


def state_of(scenario: Scenario) -> DispatchState:
    """Return how any scenario stands, whether its repairs are followed or not."""
    if scenario.dispatch is None:
        return DispatchState(scenario, _NOT_STARTED, scenario.crew, {}, {})
    return DispatchState.of(scenario)


def _still_there(scenario: Scenario, work: Work) -> bool:
    failure = scenario.failure.get(work.failure)
    return failure is not None and work.site in (failure.node, *failure.cut_links)

"""What is done and where the crews are, which is all that timing a route starts from."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from trpcore.damage.shifts import after_work
from trpcore.model import Crew, Failure, InputError, Scenario
from trpcore.model.dispatch import Dispatch, Position, Work
from trpcore.travel import position_at


def dispatch_of(scenario: Scenario) -> Dispatch:
    """Return the scenario's progress. Raises `InputError` if no plan is being followed."""
    if scenario.dispatch is None:
        raise InputError("no plan is being followed yet. Start from a plan first.")
    return scenario.dispatch


def ready_hours(
    failure: Failure, finish_hours: Mapping[str, float], opens_hours: float | None = None
) -> float:
    """Return when a repair may begin: its site is open, and the jobs that it is after have ended.

    A job that `finish_hours` does not list holds nothing up. `opens_hours` is for a site that does
    not open when it is expected to.
    """
    ends = (finish_hours.get(job, 0.0) for job in failure.after)
    return max([failure.accessible_from_hours if opens_hours is None else opens_hours, *ends])


def after_repair(
    crew: Crew,
    failure: Failure,
    arrive_hours: float,
    finish_hours: Mapping[str, float],
    factor: float = 1,
    opens_hours: float | None = None,
) -> float:
    """Return the hour at which a repair ends if the crew arrives at `arrive_hours`.

    The work begins no sooner than `ready_hours`, to which `finish_hours` and `opens_hours` are
    passed. It takes `factor` times its estimate, plus the crew's rests.
    """
    begin = max(arrive_hours, ready_hours(failure, finish_hours, opens_hours))
    return after_work(crew, begin, failure.repair_hours * factor, crew.overtime_hours)


@dataclass(frozen=True)
class RepairState:
    """What is done and under way at one hour, by failure id, and the crews that are left.

    A job is under way once its crew has set off for it, but binds the crew only from when the
    repair has begun. For the state at the present hour, call `damage.state.state_of`.
    """

    scenario: Scenario
    dispatch: Dispatch
    crews: Mapping[str, Crew]
    done: Mapping[str, Work]
    under_way: Mapping[str, Work]

    @classmethod
    def reading(cls, scenario: Scenario, dispatch: Dispatch) -> Self:
        """Return the state that a dispatch's stored `work` describes, without updating it."""
        lost = {event.id for event in dispatch.lost}
        crews = {crew.id: crew for crew in scenario.crews if crew.id not in lost}
        known = [work for work in dispatch.work if is_still_there(scenario, work)]
        done = {work.failure: work for work in known if work.finish_hours is not None}
        begun = {w.crew: w for w in known if w.failure not in done and w.crew in crews}
        return cls(scenario, dispatch, crews, done, {w.failure: w for w in begun.values()})

    @property
    def hour(self) -> float:
        return self.dispatch.hour

    @property
    def work(self) -> dict[str, Work]:
        """The jobs that are done or under way, by failure id."""
        return {**self.done, **self.under_way}

    @cached_property
    def repairing(self) -> Mapping[str, Work]:
        """The jobs under way whose repair has begun."""
        return {
            job: work
            for job, work in self.under_way.items()
            if max(work.arrive_hours, self.scenario.failure[job].accessible_from_hours) <= self.hour
            and not self.waits_for(job)
        }

    @cached_property
    def finish_hours(self) -> Mapping[str, float]:
        """When each job that is done ended."""
        return {job: work.finish_hours or 0.0 for job, work in self.done.items()}

    @cached_property
    def known_legs(self) -> dict[tuple[str, float, str, str], float]:
        """A cache of travel hours, by mode, last opening of a road, origin and destination."""
        return {}

    def waits_for(self, job: str) -> list[str]:
        """Return the jobs that must end before this one can begin, and are not done."""
        return [each for each in self.scenario.failure[job].after if each not in self.done]

    def stock(self, crew: Crew) -> Counter[str]:
        """Return what the crew still carries, after the jobs that it has done."""
        left = Counter(crew.carries)
        for work in self.finished_by(crew.id) if left else ():
            left -= Counter(self.scenario.failure[work.failure].uses)
        return left

    @cached_property
    def struck_hours(self) -> Mapping[str, float]:
        """The hour at which each failure struck that was added during the repairs, by its id."""
        events = self.dispatch.struck
        return {e.id: min(e.hour, self.hour) for e in events if e.id in self.scenario.failure}

    def is_free(self, job: str) -> bool:
        """Return whether a plan may still decide who does the job, and when."""
        return job not in self.done and job not in self.repairing

    def may_repair(self, crew: Crew, failure: Failure) -> bool:
        """Return whether a crew may do a job. One reserved for a lost crew is free for any."""
        if failure.crew is not None and failure.crew not in self.crews:
            failure = failure.model_copy(update={"crew": None})
        return crew.may_repair(failure)

    def first(self, crew: Crew) -> tuple[str, ...]:
        """Return the free jobs that the crew must do before any other."""
        return tuple(job for job in crew.first if self.is_free(job))

    def current_work(self, crew: Crew) -> Work | None:
        """Return the job that the crew is at, or on its way to."""
        return next((work for work in self.under_way.values() if work.crew == crew.id), None)

    def free_from(self, crew: Crew) -> float:
        """Return the hour from which a crew can take a job.

        A crew that has been reported at work need not wait for its `available_from_hours`.
        """
        if crew.available_from_hours <= self.hour:
            return self.after_absence(crew.id, self.hour)
        reported = {report.failure for report in self.dispatch.reports if report.crew == crew.id}
        at_work = any(work.crew == crew.id for job, work in self.work.items() if job in reported)
        return self.after_absence(crew.id, self.hour if at_work else crew.available_from_hours)

    def after_absence(self, crew_id: str, hour: float) -> float:
        """Return the hour itself, or when the crew is back if it is away then."""
        for absence in self.dispatch.away:
            if absence.crew == crew_id and absence.from_hours <= hour < absence.until_hours:
                hour = absence.until_hours
        return hour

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


def is_still_there(scenario: Scenario, work: Work) -> bool:
    """Return whether the work's failure still exists, and at the same site."""
    failure = scenario.failure.get(work.failure)
    return failure is not None and work.site in (failure.node, *failure.cut_links)

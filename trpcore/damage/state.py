"""How the repairs stand: what is done, what is under way, and where the crews are."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import takewhile

from trpcore.damage.shifts import after_work
from trpcore.model import Crew, Failure, InputError, Scenario
from trpcore.model.dispatch import Dispatch, Position, Report, Work
from trpcore.model.words import count, listing
from trpcore.travel import position_at

_NOT_STARTED = Dispatch.model_construct()

_QUICKEST_SHARE = 1 / 3
"""A repair that is done in less than this share of its estimate is questioned."""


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
    """Return when a repair ends that takes `factor` times its estimate, once it may begin."""
    begin = max(arrive_hours, ready_hours(failure, finish_hours, opens_hours))
    return after_work(crew, begin, failure.repair_hours * factor, crew.overtime_hours)


@dataclass(frozen=True)
class DispatchState:
    """What is done and under way, by failure id, and the crews that are left.

    A job is under way once its crew has set off for it, but binds the crew only from when the
    repair has begun. A scenario whose repairs are not followed stands at hour 0 with nothing done.
    `dispatch` is the scenario's, with its `work` brought up to date.
    """

    scenario: Scenario
    dispatch: Dispatch
    crews: Mapping[str, Crew]
    done: Mapping[str, Work]
    under_way: Mapping[str, Work]

    @classmethod
    def of(cls, scenario: Scenario) -> "DispatchState":
        """Return the state of repairs that are followed. Raises `InputError` if they are not."""
        return _cached_state(_ByIdentity(scenario))

    @classmethod
    def reading(cls, scenario: Scenario, dispatch: Dispatch) -> "DispatchState":
        """Return the state that a dispatch's stored `work` describes, without updating it."""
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
    def unfinished(self) -> tuple[Failure, ...]:
        """The failures that are not repaired, the optional ones among them."""
        return tuple(job for job in self.scenario.failures if job.id not in self.done)

    @cached_property
    def present(self) -> tuple[Failure, ...]:
        """The failures that keep something down at the present hour. A bypass is none of them."""
        return tuple(
            job
            for job in self.unfinished
            if job.from_hours <= self.hour
            and not self.has_lapsed(job)
            and job.id not in self.scenario.bypasses
        )

    @cached_property
    def on_battery(self) -> tuple[Failure, ...]:
        """The power cuts that batteries bridge at the present hour."""
        cuts = (job for job in self.unfinished if job.is_power_cut and not self.has_lapsed(job))
        return tuple(job for job in cuts if job.from_hours > self.hour)

    @cached_property
    def known_legs(self) -> dict[tuple[str, float, str, str], float]:
        """A cache of travel hours, by mode, last opening of a road, origin and destination."""
        return {}

    def has_lapsed(self, failure: Failure) -> bool:
        """Return whether a failure has ended by itself, as when mains is back."""
        return failure.until_hours is not None and failure.until_hours <= self.hour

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
        """When the failures struck that came after hour 0."""
        events = self.dispatch.struck
        return {e.id: min(e.hour, self.hour) for e in events if e.id in self.scenario.failure}

    @cached_property
    def reports(self) -> Mapping[str, Report]:
        """For each job, the latest report that the clock has reached."""
        standing = self.dispatch.standing_reports
        known = (report for report in standing if report.failure in self.scenario.failure)
        return {report.failure: report for report in known if report.hour <= self.hour}

    def is_reported(self, job: str) -> bool:
        """Return whether a person said that the job stands as it does. If not, that is assumed."""
        report, work = self.reports.get(job), self.work.get(job)
        if report is None:
            return False
        if work is None:
            return report.status == "not_started"
        status = "done" if job in self.done else "under_way"
        return (report.status, report.crew) == (status, work.crew)

    def block_on(self, job: str) -> Report | None:
        """Return the job's latest report if that says "blocked", and the site is not open yet."""
        report = self.reports.get(job)
        is_closed = self.scenario.failure[job].accessible_from_hours > self.hour
        return report if report and report.kind == "blocked" and is_closed else None

    @cached_property
    def questions(self) -> Mapping[str, str]:
        """For each job with an implausible report that nobody has confirmed, what is odd."""
        unconfirmed = (report for report in self.reports.values() if not report.confirmed)
        doubts = {report.failure: doubt_about(self, report) for report in unconfirmed}
        return {job: f"{doubt} Is that right?" for job, doubt in doubts.items() if doubt}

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

    def has_set_out(self, crew_id: str) -> bool:
        """Return whether the crew has left its depot, which then plays no more part."""
        return any(work.crew == crew_id for work in self.work.values())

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

    def away_until(self, crew_id: str) -> float | None:
        """Return when a crew that is away now is back, or None if it is not away."""
        back = self.after_absence(crew_id, self.hour)
        return back if back > self.hour else None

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
        return after_repair(self.crews[work.crew], failure, work.arrive_hours, self.finish_hours)

    def warnings(self) -> list[str]:
        """Return lines on estimates that have run out, reports ahead of the clock and stale ids."""
        scenario, dispatch = self.scenario, self.dispatch
        planned = [job for orders in dispatch.plan for job in orders.jobs]
        gone = [job for job in planned if job not in scenario.failure]
        gone += [work.failure for work in dispatch.work if not _still_there(scenario, work)]
        crews = [orders.crew for orders in dispatch.plan] + [event.id for event in dispatch.lost]
        gone += [crew for crew in crews if crew not in scenario.crew]
        presentation = scenario.presentation
        lines = [
            f"{job} should have ended at {presentation.rough_moment(due)}, "
            "and counts as ending now. "
            "Give it more time, or report it done."
            for job, work in self.under_way.items()
            if (due := self.due_hours(work)) < self.hour and not self.waits_for(job)
        ]
        if ahead := [each for each in dispatch.standing_reports if each.hour > self.hour]:
            jobs = listing(dict.fromkeys(each.failure for each in ahead), most=4)
            enough = presentation.not_before(ahead[-1].hour)
            lines.append(
                f"The clock is behind {count(len(ahead), 'report')}, on {jobs}. "
                f"Set it to {enough} or later to count all that was reported."
            )
        if gone:
            names = listing(dict.fromkeys(gone))
            lines.append(f"Removed or changed since the plan was made, and so ignored: {names}.")
        return lines


def state_of(scenario: Scenario) -> DispatchState:
    """Return how any scenario stands, whether its repairs are followed or not."""
    if scenario.dispatch is None:
        return DispatchState(scenario, _NOT_STARTED, scenario.crew, {}, {})
    return DispatchState.of(scenario)


@dataclass(frozen=True, eq=False)
class _ByIdentity:
    """A cache key that compares by identity, which spares hashing the whole scenario."""

    scenario: Scenario

    def __hash__(self) -> int:
        return id(self.scenario)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ByIdentity) and other.scenario is self.scenario


@lru_cache(maxsize=16)
def _cached_state(key: _ByIdentity) -> DispatchState:
    # The reckoning times routes, which in turn start from a state.
    from trpcore.damage.reckoning import reckon

    return DispatchState.reading(key.scenario, reckon(key.scenario))


def _still_there(scenario: Scenario, work: Work) -> bool:
    """Return whether the work's failure still exists, and at the same site."""
    failure = scenario.failure.get(work.failure)
    return failure is not None and work.site in (failure.node, *failure.cut_links)


def doubt_about(state: DispatchState, report: Report) -> str | None:
    """Return a sentence on what is implausible in a job's latest report, or None if nothing is.

    Such a report still counts, but a person is asked to confirm it.
    """
    job, work = report.failure, state.work.get(report.failure)
    crew = state.scenario.crew.get(report.crew or "")
    if state.block_on(job):
        until = state.scenario.presentation.moment(
            state.scenario.failure[job].accessible_from_hours
        )
        return f"{job} is blocked, and taken to be so until {until}."
    if work is None or crew is None or work.crew != crew.id:
        return None
    failure = state.scenario.failure[job]
    status = "done" if report.status == "done" else "under way"
    moment = partial(state.scenario.presentation.moment, decimals=1)
    claim = f"{job} is reported {status} at {moment(report.hour)}"
    if report.hour < crew.available_from_hours:
        return f"{claim}, but {crew.id} only starts at {moment(crew.available_from_hours)}."
    if not set(failure.requires) <= set(crew.skills):
        return f"{claim}, but {crew.id} lacks a skill that it needs."
    if lacking := _lacking(state, crew, work):
        return f"{claim}, but {crew.id} has no {listing(lacking)} left for it."
    if report.status != "done":
        return None
    if report.hour < failure.accessible_from_hours:
        return f"{claim}, but its site only opens at {moment(failure.accessible_from_hours)}."
    if earlier := [j for j in failure.after if state.finish_hours.get(j, math.inf) > report.hour]:
        return f"{claim}, but {listing(earlier)} has to be done first."
    # The arrival is only assumed, so all the time since the crew set off counts.
    since = max(work.depart_hours, failure.accessible_from_hours)
    if (spent := report.hour - since) < _QUICKEST_SHARE * failure.repair_hours:
        return (
            f"{claim}, which left {crew.id} {_hours_text(spent)} h "
            f"for a repair estimated at {_hours_text(failure.repair_hours)} h."
        )
    return None


def _lacking(state: DispatchState, crew: Crew, work: Work) -> list[str]:
    """Return the items of which the crew's earlier jobs have left too few for this one."""
    stock = Counter(crew.carries)
    for earlier in takewhile(lambda each: each != work, state.finished_by(crew.id)):
        stock -= Counter(state.scenario.failure[earlier.failure].uses)
    return list(Counter(state.scenario.failure[work.failure].uses) - stock)


def _hours_text(hours: float) -> str:
    return f"{round(hours, 1):g}"

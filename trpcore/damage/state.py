"""How the repairs stand at the present hour, and which reports on them are in doubt."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import takewhile

from trpcore.damage.reckoning import reckon
from trpcore.damage.repair_state import RepairState, after_repair, is_still_there
from trpcore.model import Crew, Failure, Plan, Scenario
from trpcore.model.dispatch import Dispatch, Report, Work
from trpcore.model.words import count, listing

_NOT_STARTED = Dispatch.model_construct()

_QUICKEST_SHARE = 1 / 3
"""A repair that is done in less than this share of its estimate is questioned."""


@dataclass(frozen=True)
class DispatchState(RepairState):
    """The state of the repairs at the present hour, with what is down and what was reported.

    Its `dispatch` is the scenario's, with the `work` brought up to date. A scenario whose repairs
    are not followed stands at hour 0 with nothing done.
    """

    @classmethod
    def of(cls, scenario: Scenario) -> "DispatchState":
        """Return the state of repairs that are followed. Raises `InputError` if they are not."""
        return _cached_state(_ByIdentity(scenario))

    @cached_property
    def unfinished(self) -> tuple[Failure, ...]:
        """The failures that are not repaired, the optional ones among them."""
        return tuple(job for job in self.scenario.failures if job.id not in self.done)

    @cached_property
    def present(self) -> tuple[Failure, ...]:
        """The unrepaired failures that have begun and have not ended by themselves.

        Bypasses are left out, as an unbuilt one breaks nothing.
        """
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

    def has_lapsed(self, failure: Failure) -> bool:
        """Return whether a failure has ended by itself, as when mains is back."""
        return failure.until_hours is not None and failure.until_hours <= self.hour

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
        """A question for the user on each implausible report that is not confirmed, by job id."""
        unconfirmed = (report for report in self.reports.values() if not report.confirmed)
        doubts = {report.failure: doubt_about(self, report) for report in unconfirmed}
        return {job: f"{doubt} Is that right?" for job, doubt in doubts.items() if doubt}

    @property
    def crew_of(self) -> dict[str, str]:
        """Who did each job, is at it, or has been given it."""
        plan = [orders for orders in self.dispatch.plan if orders.crew in self.crews]
        given = {job: orders.crew for orders in plan for job in orders.jobs}
        return given | {job: work.crew for job, work in self.work.items()}

    def has_set_out(self, crew_id: str) -> bool:
        """Return whether the crew has left its depot, which then plays no more part."""
        return any(work.crew == crew_id for work in self.work.values())

    def away_until(self, crew_id: str) -> float | None:
        """Return when a crew that is away now is back, or None if it is not away."""
        back = self.after_absence(crew_id, self.hour)
        return back if back > self.hour else None

    def due_hours(self, work: Work) -> float:
        """Return when a job under way ends by its estimate. That may have passed."""
        failure = self.scenario.failure[work.failure]
        return after_repair(self.crews[work.crew], failure, work.arrive_hours, self.finish_hours)

    def warnings(self) -> list[str]:
        """Return lines on estimates that have run out, reports ahead of the clock and stale ids."""
        scenario, dispatch = self.scenario, self.dispatch
        planned = [job for orders in dispatch.plan for job in orders.jobs]
        gone = [job for job in planned if job not in scenario.failure]
        gone += [work.failure for work in dispatch.work if not is_still_there(scenario, work)]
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


def recorded_routes(scenario: Scenario) -> Plan | None:
    """Return the current plan's routes as they were saved or reported, or None without a plan.

    They may miss failures that were added since.
    """
    if scenario.dispatch:
        return state_of(scenario).dispatch.routes
    return scenario.plan.routes if scenario.plan else None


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
    return DispatchState.reading(key.scenario, reckon(key.scenario))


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

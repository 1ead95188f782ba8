"""From the orders, the reports and the clock to the work that is done and under way.

Each crew's itinerary is first timed as if it kept to its orders. The reports then correct the
itineraries in the order of their hours, and the clock only says how much of them has happened.
A report that is ahead of the clock waits for it.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from trpcore.damage.repair_state import RepairState, after_repair, dispatch_of, ready_hours
from trpcore.damage.route import Route
from trpcore.damage.schedule import complete
from trpcore.damage.shifts import working_hours
from trpcore.model import Scenario, Step
from trpcore.model.dispatch import Dispatch, JobStatus, Orders, Reckoning, Report, Work
from trpcore.travel import openings


def reckon(scenario: Scenario, new_estimates: Collection[str] = ()) -> Dispatch:
    """Return the scenario's dispatch with its `work` up to date with the clock and the reports.

    `new_estimates` are the ids of jobs that were assumed done and whose repair hours have since
    changed. Their ends are worked out again.
    """
    dispatch = dispatch_of(scenario)
    reached = [report.hour for report in dispatch.reports if report.hour <= dispatch.hour]
    last_known = max([dispatch.reckoning.hour, *reached])
    if last_known < dispatch.hour and (new_estimates or reached):
        # From the last report on, the crews do just what their sheets said at that hour.
        then = _up_to_its_hour(scenario, dispatch.moved_on(hour=last_known), new_estimates)
        return _up_to_its_hour(scenario, then.moved_on(hour=dispatch.hour), ())
    return _up_to_its_hour(scenario, dispatch, new_estimates)


def _up_to_its_hour(
    scenario: Scenario, dispatch: Dispatch, new_estimates: Collection[str]
) -> Dispatch:
    """Return the dispatch with its orders and work brought up to its own hour, in one pass."""
    if dispatch.reckoned is None and not new_estimates:
        return dispatch
    itineraries = _Itineraries(scenario, dispatch)
    for job in new_estimates:
        itineraries.estimate_again(job)
        itineraries.follow_earlier_jobs()
    for report in dispatch.standing_reports:
        if report.failure in scenario.failure and report.hour <= dispatch.hour:
            itineraries.take_in(report)
    reckoned = _with_marks_as_reports(dispatch).replace(
        plan=[
            Orders(crew=crew, jobs=tuple(step.failure for step in steps))
            for crew, steps in itineraries.steps.items()
            if crew in itineraries.start.crews
        ],
        work=list(itineraries.work_by(dispatch.hour)),
        diversions=itineraries.diversions,
    )
    last_report = max((report.id for report in reckoned.reports), default=0)
    return reckoned.reckoned_to(Reckoning(hour=dispatch.hour, last_report=last_report))


def _with_marks_as_reports(dispatch: Dispatch) -> Dispatch:
    """Return the dispatch with an old file's `Work.reported` flags turned into real reports.

    Files of format 2 have such flags in place of reports. Only those ahead of the clock are
    converted: that work is about to be dropped, and what was reported of it would be lost with it.
    """
    ahead = [r for r in dispatch.standing_reports if r.id == 0 and r.hour > dispatch.hour]
    listed = [r.replace(id=dispatch.last_report + i) for i, r in enumerate(ahead, start=1)]
    return dispatch.replace(reports=[*listed, *dispatch.reports])


class _Itineraries:
    """Every crew's timed jobs, past and to come, while reports correct them.

    Attributes:
        start: The state that was last written down.
        steps: For each crew, its jobs in order.
        diversions: The diversions that still hold.
    """

    def __init__(self, scenario: Scenario, dispatch: Dispatch) -> None:
        self._scenario = scenario
        self._written = dispatch.reckoning
        self.start = RepairState.reading(scenario, dispatch.unchecked(hour=self._written.hour))
        self.steps = {
            crew: list(steps) for crew, steps in complete(self.start, dispatch.routes).items()
        }
        diversions = {diversion.crew: diversion for diversion in dispatch.diversions}
        for name, crew in self.start.crews.items():
            # An edit can take away a job that a crew is on its way to.
            jobs = [step.failure for step in self.steps[name] if self.start.is_free(step.failure)]
            if diversion := Route(self.start, crew).diversion(jobs):
                diversions[name] = diversion
        self.diversions = [
            diversion for diversion in diversions.values() if diversion.hour <= dispatch.hour
        ]
        self._lost_hours = {event.id: event.hour for event in dispatch.lost}
        self._corrected_crews: set[str] = set()
        self._put_off: set[str] = set()  # Jobs whose crew has been reported at another since.
        self._reports: dict[str, list[Report]] = defaultdict(list)
        self._ready_hours = self._ready_hours_now()

    def take_in(self, report: Report) -> None:
        """Correct the itineraries by a report that is no earlier than any before it."""
        step = self._step_of(report.failure)
        crews = {report.crew, step.crew if step else None}
        written = report.id <= self._written.last_report and report.hour <= self._written.hour
        self._reports[report.failure].append(report)
        self._put_off.discard(report.failure)
        needs_nothing = written and self._corrected_crews.isdisjoint(crews)
        if not (needs_nothing or self._agrees(step, report)):
            if step and (step.crew != report.crew or report.status == "not_started"):
                self._take_away(step, report)
            if report.crew is not None and report.status != "not_started":
                self._insert_reported(report.crew, report)
        if report.status == "under_way":
            jobs = [each.failure for each in self.steps.get(str(report.crew), ())]
            if report.failure in jobs:
                self._put_off.update(jobs[jobs.index(report.failure) + 1 :])
        if self._corrected_crews:
            self.follow_earlier_jobs()

    def estimate_again(self, job: str) -> None:
        """End a job by its estimate, and time its crew's later jobs from there."""
        step = self._step_of(job)
        if step is None or step.crew not in self._scenario.crew:
            return
        crew, own = self._scenario.crew[step.crew], self.steps[step.crew]
        finish = after_repair(crew, self._scenario.failure[job], step.arrive_hours, self._ends(job))
        at = own.index(step)
        self._retime_after(crew.id, [*own[:at], replace(step, finish_hours=finish)], own[at + 1 :])

    def follow_earlier_jobs(self) -> None:
        """Time again each job that is after one whose end has moved, unless a report fixes it."""
        for _ in self._ready_hours:  # Reports out of turn can make crews wait in a circle.
            before, self._ready_hours = self._ready_hours, self._ready_hours_now()
            moved = [job for job, hour in self._ready_hours.items() if hour != before[job]]
            if not moved:
                return
            for job in moved:
                if (step := self._step_of(job)) and not self._is_fixed(step):
                    self.estimate_again(job)

    def _ready_hours_now(self) -> dict[str, float]:
        """Return when each job that is after others may begin, by the present itineraries."""
        waiting = (failure for failure in self._scenario.failures if failure.after)
        return {failure.id: ready_hours(failure, self._ends(failure.id)) for failure in waiting}

    def _ends(self, job: str) -> dict[str, float]:
        """Return when the jobs end that this one is after."""
        steps = map(self._step_of, self._scenario.failure[job].after)
        return {step.failure: step.finish_hours for step in steps if step}

    def _is_fixed(self, step: Step) -> bool:
        """Return whether a step's end was reported, or its crew was reported at a later job."""
        own = self.steps[step.crew]
        later = (r for each in own[own.index(step) + 1 :] for r in self._reports[each.failure])
        return self._has_ended(step) or any(report.status != "not_started" for report in later)

    def work_by(self, hour: float) -> Iterator[Work]:
        """Yield the work that is done or under way at an hour, in the order in which it ends."""
        steps = (step for own in self.steps.values() for step in own)
        for step in sorted(steps, key=lambda step: step.finish_hours):
            status = self._known_status(step, hour)
            if status is None and step.depart_hours >= hour:
                continue
            # A job that has outlasted its estimate is taken to end only once the clock moves on.
            done = step.finish_hours <= hour and status != "under_way"
            failure = self._scenario.failure[step.failure]
            yield Work(
                failure=step.failure,
                site=str(failure.link or failure.node),
                crew=step.crew,
                depart_hours=step.depart_hours,
                arrive_hours=step.arrive_hours,
                finish_hours=step.finish_hours if done else None,
                reported=done and self._has_ended(step),
            )

    def _known_status(self, step: Step, hour: float) -> JobStatus | None:
        """Return a step's status if a report or the stored work gives it for exactly this hour.

        Otherwise return None, and the status has to be assumed from the step's hours.
        """
        if step.depart_hours > hour or step.failure in self._put_off:
            return None
        for report in reversed(self._reports[step.failure]):
            if report.hour == hour:
                return report.status if report.crew == step.crew else None
        work = self.start.work.get(step.failure)
        if work is None or hour != self._written.hour or work.depart_hours != step.depart_hours:
            return None
        return "under_way" if work.finish_hours is None and not self._has_ended(step) else "done"

    def _step_of(self, job: str) -> Step | None:
        return next((s for own in self.steps.values() for s in own if s.failure == job), None)

    def _agrees(self, step: Step | None, report: Report) -> bool:
        """Return whether a job's step already matches a report, and so needs no correction."""
        if step is None:
            return report.status == "not_started"
        if report.status == "not_started":
            return not self._has_begun(step, report)
        if report.status == "done":
            return (step.crew, step.finish_hours) == (report.crew, report.hour) and (
                self._has_begun(step, report)
            )
        if report.kind:  # It bears on the arrival or on the end, so the job is timed again.
            return False
        going = self._has_begun(step, report) and step.finish_hours > report.hour
        return going and step.crew == report.crew

    def _has_begun(self, step: Step, report: Report) -> bool:
        """Return whether the crew had set off on a step before a report was made."""
        if step.depart_hours != report.hour:
            return step.depart_hours < report.hour
        earlier = [r for r in self._reports[step.failure] if r is not report]
        return bool(earlier) and earlier[-1].crew == step.crew

    def _split(self, crew: str, report: Report) -> tuple[list[Step], list[Step]]:
        """Return a crew's steps before a report, which stay, and those after, which are retimed.

        The reported job is in neither list. The first has the steps that had ended before it, and
        all up to the last that an earlier report confirms.
        """
        own = self.steps.get(crew, [])
        cut = 0
        for i, step in enumerate(own):
            if step.failure == report.failure:
                break
            still_open = self._known_status(step, report.hour) == "under_way"
            if (
                step.finish_hours <= report.hour
                and self._has_begun(step, report)
                and not still_open
            ):
                cut = i + 1
        for i, step in enumerate(own):
            if step.failure != report.failure and self._is_vouched_for(step, report):
                cut = max(cut, i + 1)
        kept = [step for step in own[:cut] if step.failure != report.failure]
        return kept, [step for step in own[cut:] if step.failure != report.failure]

    def _is_vouched_for(self, step: Step, report: Report) -> bool:
        """Return whether a step is confirmed by an earlier report that `report` leaves standing.

        `report` is on another job. It can overrule the earlier one, as a crew is at one job at a
        time.
        """
        earlier = self._reports[step.failure]
        if not earlier or earlier[-1].crew != step.crew or step.depart_hours > report.hour:
            return False
        if earlier[-1].status == "done" or report.crew != step.crew:
            return True
        if report.status == "under_way":  # A crew is at one job at a time.
            return step.finish_hours < report.hour
        ready = ready_hours(self._scenario.failure[step.failure], self._ends(step.failure))
        return max(step.arrive_hours, ready) <= report.hour

    def _take_away(self, step: Step, report: Report) -> None:
        """Undo a crew's assumed work on a job that is reported as not begun, or as another's."""
        own = self.steps[step.crew]
        if self._has_begun(step, report):
            kept, later = self._split(step.crew, report)
            self._forget_diversions(step, report.hour)
        else:
            after = own[own.index(step) + 1 :]
            kept = [*own[: own.index(step)], *filter(self._has_ended, after)]
            later = [each for each in after if each not in kept]
        if report.status == "not_started":
            self._retime_after(step.crew, kept, [step, *later], report.hour)
        else:
            self._retime_after(step.crew, kept, later, min(report.hour, step.finish_hours))

    def _insert_reported(self, crew: str, report: Report) -> None:
        """Put a reported job into its crew's itinerary, and time the later jobs from there."""
        job, hour = report.failure, report.hour
        kept, later = self._split(crew, report)
        step = self._step_of(job)
        if step is None or step.crew != crew or not self._has_begun(step, report):
            step = Step(crew, job, hour, hour, hour)
            if report.status == "done" or report.kind == "arrived":
                step = self._straight_to(crew, kept, job, hour) or step
        if self._is_first_at_the_site(report):
            step = replace(step, arrive_hours=hour)
        elif report.kind in ("arrived", "more_time"):
            step = replace(step, arrive_hours=min(step.arrive_hours, hour))
        if report.status == "done":
            step = replace(step, arrive_hours=min(step.arrive_hours, hour), finish_hours=hour)
        elif known := self._scenario.crew.get(crew):
            due = after_repair(
                known, self._scenario.failure[job], step.arrive_hours, self._ends(job)
            )
            step = replace(step, finish_hours=max(due, hour))
        self._forget_diversions(step, hour)
        self._retime_after(crew, sorted([*kept, step], key=lambda each: each.finish_hours), later)

    def _is_first_at_the_site(self, report: Report) -> bool:
        """Return whether a report is the crew's arrival, and not its return, as after a night."""
        if report.kind != "arrived":
            return False
        for earlier in reversed(self._reports[report.failure][:-1]):
            if earlier.crew != report.crew or earlier.kind == "blocked":
                return True
            if earlier.kind in ("arrived", "more_time"):
                return False
        return True

    def _straight_to(self, crew: str, kept: Sequence[Step], job: str, hour: float) -> Step | None:
        """Return the step of a crew that goes straight to a job after the steps in `kept`.

        The result is None if the crew cannot do the job, or could not have set off by `hour`.
        """
        if crew not in self._scenario.crew:
            return None
        turned = [
            diversion.hour
            for diversion in self.diversions
            if diversion.crew == crew and diversion.hour <= hour
        ]
        free = max([self.start.struck_hours.get(job, 0.0), *turned])
        step = self._route(crew, kept, free).next_step(job, self._ends(job))
        return step if step and step.depart_hours <= hour else None

    def _forget_diversions(self, step: Step, hour: float) -> None:
        """Drop the crew's diversions after it set off on `step` and up to `hour`.

        They cannot have happened, since the crew was still on that step.
        """
        self.diversions = [
            diversion
            for diversion in self.diversions
            if diversion.crew != step.crew or not step.depart_hours < diversion.hour <= hour
        ]

    def _route(self, crew: str, kept: Sequence[Step], not_before: float) -> Route:
        """Return the route of a crew that has done the steps in `kept`, and is free to go on."""
        clock = max([not_before, *(step.finish_hours for step in kept)])
        diversions = tuple(diversion for diversion in self.diversions if diversion.hour <= clock)
        dispatch = self.start.dispatch.unchecked(hour=clock, diversions=diversions)
        done = {step.failure: _finished(step) for step in kept}
        state = RepairState(self._scenario, dispatch, self.start.crews, done, {})
        return Route(state, self._scenario.crew[crew])

    def _retime_after(
        self, crew: str, kept: list[Step], later: Sequence[Step], not_before: float = 0.0
    ) -> None:
        """Replace a crew's itinerary by `kept` and then the jobs of `later`, timed again."""
        old = self.steps.get(crew, [])
        before = {step.failure: each for each, step in zip([None, *old], old, strict=False)}
        self._corrected_crews.add(crew)
        self.steps[crew] = steps = kept
        route = self._route(crew, kept, not_before) if crew in self._scenario.crew else None
        for step in later:
            last = steps[-1] if steps else None
            if route and (timed := self._retimed(route, step, before[step.failure], last)):
                route.add(timed)
                steps.append(timed)
        lost_hours = self._lost_hours.get(crew, math.inf)
        self.steps[crew] = [s for s in steps if s.finish_hours <= lost_hours or self._has_ended(s)]
        left = {step.failure for step in self.steps[crew]}
        for step in (*steps, *later):
            if step.failure not in left and self._step_of(step.failure) is None:
                self._hand_on(step.failure, not_before)

    def _has_ended(self, step: Step) -> bool:
        """Return whether a step's job has been reported done."""
        return any(report.status == "done" for report in self._reports[step.failure])

    def _retimed(
        self, route: Route, step: Step, was: Step | None, last: Step | None
    ) -> Step | None:
        """Return a step timed again as the next on `route`, or None if the crew cannot do it.

        `was` is the step that used to come before it, and `last` is the one that now does. The crew
        gets the job no sooner than it did, and a trip that was made keeps its hours. This may move
        `route.clock` on, but does not add the step.
        """
        job = step.failure
        if not self.start.may_repair(route.crew, self._scenario.failure[job]):
            return None
        route.clock = max(route.clock, self.start.struck_hours.get(job, 0.0))
        if job not in self.start.work:
            route.clock = max(route.clock, self.start.dispatch.earliest_hour)
        elif step.depart_hours > (was.finish_hours if was else 0.0):
            route.clock = max(route.clock, self.start.work[job].depart_hours)
        same_way = was is not None and last is not None and was.failure == last.failure
        roads_change = bool(openings(self._scenario, route.crew.mode))
        if same_way and not self._reports[job] and not roads_change:
            leg = working_hours(route.crew, step.depart_hours, step.arrive_hours)
            return route.next_step(job, self._ends(job), leg=leg)
        return route.next_step(job, self._ends(job))

    def _hand_on(self, job: str, not_before: float) -> None:
        """Append a job that its crew can no longer do to the crew that would end it soonest."""
        start, failure = self.start, self._scenario.failure[job]
        not_before = max(not_before, start.dispatch.earliest_hour)
        able = (name for name, crew in start.crews.items() if start.may_repair(crew, failure))
        routes = (self._route(name, self.steps[name], not_before) for name in able)
        offers = (route.next_step(job, self._ends(job)) for route in routes)
        if best := min(filter(None, offers), key=lambda step: step.finish_hours, default=None):
            self.steps[best.crew].append(best)


def _finished(step: Step) -> Work:
    """Return a step as finished work, from which a route can go on."""
    return Work.model_construct(
        failure=step.failure,
        site="",
        crew=step.crew,
        depart_hours=step.depart_hours,
        arrive_hours=step.arrive_hours,
        finish_hours=step.finish_hours,
    )

"""The schedule and outages that follow from a plan. Pages, figures and files all read them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal

from trpcore.analysis.outages import Outage, RankedOutages
from trpcore.analysis.reach import Plannable, leaving_out, plannable
from trpcore.analysis.record import record_of
from trpcore.analysis.trips import Wait, waits_of
from trpcore.damage.downtime import Downtime
from trpcore.damage.evaluator import evaluate_completed
from trpcore.damage.explain import Explanation, by_priority
from trpcore.damage.intervals import Intervals, intervals_of
from trpcore.damage.outages import Returns
from trpcore.damage.protection import on_a_single_path, protected_pairs
from trpcore.damage.shifts import SHIFT_SLACK_HOURS, rests, rests_until_repaired, working_hours
from trpcore.damage.state import DispatchState, recorded_routes, state_of
from trpcore.damage.timeline import Timeline, down_now, downtime_of, timeline_of
from trpcore.model import Crew, InputError, Result, Scenario, Step
from trpcore.model.damage_figures import weighted_figures
from trpcore.model.presentation import Presentation

JobStatus = Literal["done", "under way", "open"]

_DEAD_END = "the current orders leave no way there. Adopt a new plan."


@dataclass(frozen=True)
class ScheduledJob:
    """A job in a crew's route.

    Attributes:
        number: Its place in the route, counted from 1.
        step: Its crew, its failure and its hours.
        leave_hours: When the crew really leaves. A step's `depart_hours` may fall in a rest, and
            the trip then begins with the next shift.
        status: How it stands at the present hour.
        rests: From when to when the crew rests, between setting off and finishing.
        restores: The VNs that are back when it is done, highest priority first.
        subscribers: How many subscribers are back when it is done.
    """

    number: int
    step: Step
    leave_hours: float
    status: JobStatus
    rests: tuple[tuple[float, float], ...]
    restores: tuple[str, ...]
    subscribers: float


class Forecast:
    """A plan's schedule and outages, so far and to come. Each part is computed on first use.

    It counts the whole disaster. A site that the plan leaves out is never repaired, and whatever
    waits for that site is back at infinity. Nothing here solves.

    Attributes:
        scenario: The whole disaster. Every name, date and price is taken from it.
        plan: The plan as it was solved, for `reachable.scenario`.
        reachable: The part of the scenario that can be planned, and why the other sites cannot.
    """

    def __init__(
        self, scenario: Scenario, plan: Result, reachable: Plannable | None = None
    ) -> None:
        """A caller that has `plannable(scenario)` already may pass it as `reachable`."""
        self.scenario, self.plan = scenario, plan
        self.reachable = reachable.for_scenario(scenario) if reachable else plannable(scenario)

    @classmethod
    def current(cls, scenario: Scenario) -> "Forecast":
        """Return the forecast of the current plan, without its proof.

        Jobs that the plan cannot reach, because of gaps in a travel table, are left out.

        Raises:
            InputError: If the scenario has no current plan.
        """
        if (routes := recorded_routes(scenario)) is None:
            raise InputError("the scenario has no current plan. Solve it first.")
        reachable = plannable(scenario)
        plan = evaluate_completed(reachable.scenario, routes)
        planned = plan.finish_hours
        required = (job for job in reachable.scenario.failure if job not in scenario.optional)
        if stranded := [job for job in required if job not in planned]:
            reasons = {**reachable.reasons, **dict.fromkeys(stranded, _DEAD_END)}
            reachable = leaving_out(scenario, reasons)
            plan = evaluate_completed(reachable.scenario, plan.routes)
        return cls(scenario, plan, reachable)

    def with_plan(self, plan: Result) -> "Forecast":
        """Return the forecast of another plan for the same scenario."""
        return self if plan is self.plan else Forecast(self.scenario, plan, self.reachable)

    @property
    def presentation(self) -> Presentation:
        """The start time, the time zone and the prices."""
        return self.scenario.presentation

    @cached_property
    def state(self) -> DispatchState:
        """What is done at the present hour, and where the crews are."""
        return state_of(self.scenario)

    @cached_property
    def left_out(self) -> Sequence[str]:
        """The ids of the failures that need a repair and never get one."""
        return [job for job in self._not_repaired if job not in self.scenario.optional]

    @cached_property
    def skipped(self) -> Sequence[str]:
        """The ids of the optional jobs that the plan does without: generators and bypasses."""
        return [job for job in self._not_repaired if job in self.scenario.optional]

    @cached_property
    def _not_repaired(self) -> Sequence[str]:
        """The ids of the failures that are neither done nor in the plan."""
        repaired = {*self.plan.finish_hours, *self.state.done}
        return [job for job in self.scenario.failure if job not in repaired]

    @cached_property
    def result(self) -> Result:
        """The plan with the damage to report: all damage so far, and what its jobs still cause.

        Sites that are left out count only up to the present hour, as they would count for ever.
        """
        plan = self.plan
        if not self.left_out or plan.so_far is None:
            return plan
        so_far = self.downtime.damage_so_far()
        damage, bound = so_far + plan.to_come, plan.lower_bound
        if bound is not None:
            unproven = max(0.0, plan.damage.total - bound)
            bound = max(0.0, damage.total - unproven)
        return replace(plan, damage=damage, so_far=so_far, lower_bound=bound)

    @cached_property
    def is_outdated(self) -> bool:
        """Whether this is the current plan, and the scenario was edited after it was made."""
        if self.scenario.dispatch:  # Orders in force follow every edit.
            return False
        record = record_of(self.scenario, self.reachable)
        return bool(record and record.outdated and record.result.routes == self.plan.routes)

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON data that the command line prints for a plan."""
        return self.result.to_dict() | self.reachable.to_dict()

    # The schedule

    @cached_property
    def schedule(self) -> Mapping[str, Sequence[ScheduledJob]]:
        """Each crew's jobs in order, finished ones included."""
        steps = {step.failure: step for step in self.plan.steps}
        return {
            crew: [
                self._scheduled_job(number, steps[job]) for number, job in enumerate(route, start=1)
            ]
            for crew, route in self.plan.routes.items()
        }

    @cached_property
    def waits(self) -> Mapping[str, Sequence[Wait]]:
        """For each job of the plan, what holds its crew up: a road, the site or another job."""
        return waits_of(self.scenario, self.plan)

    @cached_property
    def next_steps(self) -> Sequence[Step]:
        """Each crew's first job that is not done, in the order of the crews."""
        steps = {step.failure: step for step in self.plan.steps}
        done = self.state.done
        ahead = ([job for job in route if job not in done] for route in self.plan.routes.values())
        return [steps[jobs[0]] for jobs in ahead if jobs]

    @property
    def has_open_jobs(self) -> bool:
        """Whether any job is left whose crew and turn could still be changed."""
        return any(self.state.is_free(step.failure) for step in self.plan.steps)

    @property
    def travel_hours(self) -> float:
        """The hours that all crews together spend on the way, without their rests."""
        crews = self.scenario.crew
        return sum(
            working_hours(crews[step.crew], step.depart_hours, step.arrive_hours)
            for step in self.plan.steps
            if step.crew in crews
        )

    @cached_property
    def explanation(self) -> Explanation:
        """What each repair is for, and what each VN waits for."""
        return Explanation(self.reachable.scenario, self.plan)

    # What is down

    @cached_property
    def downtime(self) -> Downtime:
        """When each node, link and VN is down under the plan."""
        return downtime_of(self.scenario, self.plan, self.left_out)

    @cached_property
    def down_now(self) -> Returns:
        """What is down at the present hour. A job that is overdue has brought nothing back."""
        return down_now(self.scenario)

    @cached_property
    def timeline(self) -> Timeline:
        """The curves of what is down, and each crew's activities. A curve may end above zero."""
        return timeline_of(self.downtime, self.plan)

    @cached_property
    def running_total(self) -> Sequence[tuple[float, float]]:
        """The weighted damage up to each hour at which its rate changes. It ends at `result`'s."""
        now = self.state.hour
        whole = self.timeline
        ahead = whole
        if self.left_out:  # As in `result`, these count up to the present hour only.
            ahead = Forecast(self.reachable.scenario, self.plan).timeline
        weighted = weighted_figures(self.scenario)
        points = [(0.0, 0.0)]
        for start, end in pairwise(sorted({*whole.hours, *ahead.hours})):
            down = whole if start < now else ahead
            at = down.index_at(start)
            rate = sum(weight * down.curves[figure.field][at] for figure, weight in weighted)
            points.append((end, points[-1][1] + rate * (end - start)))
        return points

    @cached_property
    def intervals(self) -> Intervals:
        """From when to when each thing is down, for pictures that show any hour."""
        return intervals_of(self.state, self.downtime, self.down_now)

    # Who is cut off

    @cached_property
    def towns(self) -> RankedOutages:
        """The nodes whose subscribers are cut off at some time, the largest first."""
        back, waits = self.downtime.back.nodes, self.downtime.node_waits()
        network, down = self.scenario.network, self.down_now.nodes
        nodes = sorted(back, key=lambda n: (-network.subscribers[n], network.node[n].label))
        return RankedOutages(
            [Outage(n, network.subscribers[n], back[n], waits[n], n in down) for n in nodes]
        )

    @cached_property
    def customers(self) -> RankedOutages:
        """The VNs that are cut off at some time, highest priority first."""
        back, waits = self.downtime.back.vns, self.downtime.vn_waits()
        down = self.down_now.vns
        return RankedOutages(
            [
                Outage(vn.id, 1, back[vn.id], waits[vn.id], vn.id in down, vn.due_hours)
                for vn in by_priority(self.scenario)
                if vn.id in back
            ]
        )

    @cached_property
    def top_customers(self) -> RankedOutages:
        """The VNs of the highest priority among those that are cut off and can be restored."""
        priority = {vn.id: vn.priority for vn in self.scenario.virtual_networks}
        restorable = self.customers.restorable
        highest = max((priority[vn] for vn in restorable), default=0)
        return restorable.where(lambda outage: priority[outage.id] == highest)

    @cached_property
    def penalties(self) -> Mapping[str, float]:
        """What each VN with an SLA penalty is owed. They add up to the damage's `late_cost`."""
        return self.downtime.penalties()

    @cached_property
    def on_a_single_path(self) -> Mapping[str, float]:
        """For each VN that works but has lost its protection, the hour at which that is back.

        The VNs with the highest priority come first.
        """
        until = on_a_single_path(self.scenario, self.downtime.period_now.back)
        return {vn.id: until[vn.id] for vn in by_priority(self.scenario) if vn.id in until}

    @cached_property
    def has_later_failures(self) -> bool:
        """Whether any failure begins later, so that a shorter outage need not end sooner."""
        return any(failure.from_hours for failure in self.scenario.failures)

    @cached_property
    def has_service_terms(self) -> bool:
        """Whether any customer has an SLA or a protection path."""
        vns = self.scenario.virtual_networks
        return any(vn.due_hours is not None or any(protected_pairs(vn)) for vn in vns)

    @property
    def all_back_hours(self) -> float | None:
        """When the last town or VN that can be restored is back; None if there is none."""
        groups = (self.towns.restorable, self.customers.restorable)
        return max((group.hours_until(1) for group in groups if group), default=None)

    @property
    def virtual_links_staying_down(self) -> int:
        return sum(map(math.isinf, self.downtime.back.virtual_links.values()))

    def _scheduled_job(self, number: int, step: Step) -> ScheduledJob:
        """Return the step with its status, the crew's rests and the service that it restores."""
        crew = self.scenario.crew.get(step.crew)
        resting = rests_until_repaired(crew, step.depart_hours, step.finish_hours) if crew else ()
        subscribers = self.scenario.network.subscribers
        nodes = self.explanation.nodes_restored.get(step.failure, ())
        return ScheduledJob(
            number=number,
            step=step,
            leave_hours=_leave_hours(crew, step) if crew else step.depart_hours,
            status=self._status(step),
            rests=tuple(resting),
            restores=self.explanation.vns_restored.get(step.failure, ()),
            subscribers=sum(subscribers[node] for node in nodes),
        )

    def _status(self, step: Step) -> JobStatus:
        """Return whether the step is "done", "under way" or "open".

        It is under way only if the recorded work on its job has the same crew and departure hour.
        """
        if step.failure in self.state.done:
            return "done"
        work = self.state.under_way.get(step.failure)
        if work and (work.crew, work.depart_hours) == (step.crew, step.depart_hours):
            return "under way"
        return "open"


def _leave_hours(crew: Crew, step: Step) -> float:
    """Return the end of the rest in which a step's trip would begin, or else its departure."""
    for start, end in rests(crew, step.depart_hours, step.arrive_hours):
        if start <= step.depart_hours + SHIFT_SLACK_HOURS and end < step.arrive_hours:
            return end
    return step.depart_hours

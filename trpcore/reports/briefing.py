"""What a briefing says. The writers lay it out, and add no figure of their own."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.reach import Plannable, with_labels_of
from trpcore.damage import Timeline
from trpcore.damage.subscribers import unserved_warning
from trpcore.figures.maps.replay import Replay, replay
from trpcore.model import Result, Scenario
from trpcore.model.presentation import Presentation
from trpcore.model.shift_times import summer_time_remark
from trpcore.model.words import count, listing
from trpcore.reports.sections import Section, TextTable
from trpcore.reports.work_orders import WorkOrderJob, work_orders
from trpcore.solvers import RULES_OF_THUMB, solver_label
from trpcore.studies.ranges import Ranges, date_ranges
from trpcore.text.assumptions import assumptions
from trpcore.text.jobs import failures_words
from trpcore.text.milestones import Milestone, milestones
from trpcore.text.plans import OUTDATED, lead_title
from trpcore.text.subscribers import subscribers_at
from trpcore.text.summary import (
    against_the_rule,
    average_wait,
    cost_sentence,
    headline,
    rule_name,
    saving_sentence,
)

_JOBS_NAMED = 3


@dataclass(frozen=True)
class VnRecovery:
    """When a VN is back, in hours from the start, under the plan and under the rule of thumb."""

    vn: str
    priority: float
    hours: float
    baseline_hours: float


@dataclass(frozen=True)
class Briefing:
    """Everything that a report says about one plan. `brief` makes one, and `FORMATS` write it.

    Its figures, names and dates are all read from `forecast`. Times are in hours from the start.

    Attributes:
        scenario: The scenario that was planned, without the sites that no crew can repair.
        plan: The plan to follow for `scenario`.
        baseline: The plan of the best rule of thumb, which `plan` is measured against.
        rest: Which sites were left out to make `scenario`, and who stays cut off because of them.
        asked: The whole disaster as it was given, with those sites.
        sections: The answers to the reader's questions, in order. A briefing that is only for work
            orders has none.
        outdated: Whether `plan` is the current plan and the scenario has changed since it was made.
        made: The day on which the briefing was made.
    """

    scenario: Scenario
    plan: Result
    baseline: Result
    rest: Plannable
    asked: Scenario
    sections: Sequence[Section] = ()
    outdated: bool = False
    made: date = field(default_factory=date.today)

    @classmethod
    def of(cls, forecast: Forecast, baseline: Forecast, ranges: Ranges | None = None) -> "Briefing":
        """Return a briefing without sections, keeping whatever has been computed already."""
        briefing = cls(
            scenario=forecast.reachable.scenario,
            plan=forecast.plan,
            baseline=baseline.plan,
            rest=forecast.reachable,
            asked=forecast.scenario,
            outdated=forecast.is_outdated,
        )
        # This fills in the cached properties, so that they are not computed again.
        vars(briefing).update(forecast=forecast, baseline_forecast=baseline)
        if ranges:
            vars(briefing).update(ranges=ranges)
        return briefing

    def with_sections(self, sections: Sequence[Section]) -> "Briefing":
        """Return the same briefing with these sections, keeping whatever has been computed."""
        briefing = copy(self)
        vars(briefing).update(sections=sections)
        return briefing

    @cached_property
    def ranges(self) -> Ranges:
        """When each town and customer is likely back, and by when in nine cases of ten."""
        return date_ranges(self.forecast)

    @cached_property
    def forecast(self) -> Forecast:
        """What `plan` means for the whole disaster, under the name and start time of `scenario`."""
        whole = with_labels_of(self.scenario, self.asked)
        return Forecast(whole, self.plan, replace(self.rest, scenario=self.scenario))

    @cached_property
    def baseline_forecast(self) -> Forecast:
        return self.forecast.with_plan(self.baseline)

    @property
    def has_baseline(self) -> bool:
        """Whether there is a rule of thumb's plan to quote. Work orders alone have none."""
        return self.baseline is not self.plan or self.baseline.solver in RULES_OF_THUMB

    @property
    def warning(self) -> str | None:
        """A warning to show beside the first figures, such as that sites are left out, or None."""
        return self._joined_warnings(self.rest.warning())

    @property
    def short_warning(self) -> str | None:
        """The `warning` without the names and causes of the sites that are left out."""
        return self._joined_warnings(self.rest.short_warning())

    @property
    def title(self) -> str:
        """The title that the user gave the briefing, or else the scenario's name."""
        return self.presentation.briefing.title or self.forecast.scenario.name

    @property
    def organisation(self) -> str:
        return self.presentation.briefing.organisation

    @cached_property
    def logo(self) -> bytes | None:
        """The user's logo as the bytes of a PNG file, or None if there is none."""
        return self.presentation.briefing.logo_png

    @property
    def presentation(self) -> Presentation:
        return self.forecast.presentation

    telling = presentation  # Its name in release 0.1.

    @property
    def stamp(self) -> str:
        """A line that says as of which hour and revision the orders hold."""
        dispatch = self.asked.dispatch
        if dispatch is None:
            return "As planned before the start"
        time = self.presentation.clock_time(dispatch.hour)
        hour = f"{dispatch.hour:g}"
        if time:
            hour += f" ({time})"
        return f"As of hour {hour}, revision {dispatch.revision}"

    @property
    def dateline(self) -> str:
        """The date under the title: the scenario's present time, or else the day it was made."""
        hour = self.forecast.state.hour
        if now := self.presentation.clock(hour):
            return f"As of {now:%a} {now.day} {now:%b %Y, %H:%M}"
        day = f"{self.made.day} {self.made:%B %Y}"
        return f"{day} · As of hour {hour:g}" if self.asked.dispatch else day

    @property
    def labels(self) -> tuple[str, str]:
        """The titles of `plan` and `baseline`."""
        return lead_title(self.asked), _rule_title(self.baseline)

    @property
    def plans(self) -> Mapping[str, Result]:
        """`plan` and `baseline` by title, or only `plan` if both end each job at the same hour."""
        pair = titled_pair(self.forecast, self.baseline_forecast)
        return {title: each.plan for title, each in pair.items()}

    @property
    def timelines(self) -> Mapping[str, Timeline]:
        """The timelines of `plan` and `baseline`, by title."""
        lead, rule = self.labels
        return {lead: self.forecast.timeline, rule: self.baseline_forecast.timeline}

    @cached_property
    def replay(self) -> Replay:
        """The replay, which shows `plan` on the map and each of `plans` in the curves."""
        lead, *others = titled_pair(self.forecast, self.baseline_forecast).items()
        return replay(dict([lead]), against=dict(others))

    @property
    def headline(self) -> str:
        """A few sentences on how long customers wait, and what the plan saves."""
        return headline(self.forecast, self.baseline_forecast)

    @property
    def happened(self) -> str:
        """A sentence on what failed and who was cut off, including the sites that are left out."""
        forecast, scenario = self.forecast, self.forecast.scenario
        failures = failures_words(scenario, scenario.failure)
        if later := sum(hour > 0 for hour in forecast.state.struck_hours.values()):
            start = "the start" if self.presentation.start else "hour 0"
            failures += f", {later:,} of them after {start},"
        cut_off = []
        if scenario.network.subscribers:
            cut_off.append(subscribers_at(scenario.network, forecast.towns))
        if vns := len(scenario.virtual_networks):
            cut_off.append(f"{len(forecast.customers):,} of {count(vns, 'customer network')} (VNs)")
        is_over = all(job.from_hours <= forecast.state.hour for job in scenario.failures)
        links = count(sum(not link.temporary for link in scenario.network.links), "link")
        verb = "took" if is_over else "will have taken"
        words = f"{failures} {verb} down {len(forecast.downtime.back.links):,} of {links}"
        if not cut_off:
            return f"{words}. No customers are listed."
        return f"{words}, and cut off {listing(cut_off)}."

    @property
    def recommendation(self) -> str:
        """Two sentences on which jobs come next, and when the last repair ends."""
        orders = self._open_orders
        if not orders:
            if self.rest.reasons:
                return "No repair can be planned."
            return "Every repair is done." if self.jobs else "There is nothing to repair."
        if len(orders) == 1:
            sites = [job.site if job.is_repair else f"the {job.site}" for job in orders[0]]
            if len(sites) > _JOBS_NAMED:
                sites[_JOBS_NAMED:] = [f"{len(sites) - _JOBS_NAMED:,} more"]
            verb = "Repair" if all(job.is_repair for job in orders[0]) else "See to"
            start = f"{verb} {', then '.join(sites)}"
        else:
            starts = (
                f"{j.step.crew} {'at' if j.is_repair else 'on the'} {j.site}" for j, *_ in orders
            )
            verb = "Go on" if self.forecast.state.hour else "Start"
            start = f"{verb} with {listing(starts, _JOBS_NAMED)}"
        end = self.presentation.by_when(self.plan.makespan_hours, 0)
        return f"{start}. The last repair ends {end}."

    @property
    def saving(self) -> str:
        """What the plan saves against the rule of thumb, in waiting and in money."""
        forecast, baseline = self.forecast, self.baseline_forecast
        words = saving_sentence(forecast, baseline)
        if wait := average_wait(forecast, baseline):
            words = f"{wait.capitalize()} under {rule_name(self.baseline)}."
        words = words or "There is no other order to set beside this one."
        return f"{words} {cost_sentence(forecast, baseline)}".strip()

    @property
    def trade_offs(self) -> Sequence[str]:
        """Who waits longer than under the rule of thumb, and which milestones come later."""
        return against_the_rule(self.forecast, self.baseline_forecast)

    @property
    def certainty(self) -> str:
        """A sentence on whether the plan is proven best."""
        if self.plan.status == "optimal":
            return "Proven best: for these repair and travel times, no order does better."
        if self.plan.saving(self.baseline) < 0:
            return "This is not the best plan: the rule of thumb does better."
        return "Best found; not proven optimal."

    @property
    def key_points(self) -> Mapping[str, str]:
        """A manager's summary as text by heading, from "What happened" to "How sure we are"."""
        return {
            "What happened": self.happened,
            "The plan": self.recommendation,
            "What it saves": self.saving,
            "How sure we are": self.certainty,
        }

    @cached_property
    def recoveries(self) -> Sequence[VnRecovery]:
        """The VNs that were cut off and can be restored, highest priority first."""
        ours, theirs = self.forecast.customers, self.baseline_forecast.customers
        found = (
            VnRecovery(vn.id, vn.priority, ours.back_hours(vn.id), theirs.back_hours(vn.id))
            for vn in self.forecast.scenario.virtual_networks
            if vn.id in ours.restorable
        )
        return sorted(found, key=lambda each: (-each.priority, each.hours))

    @property
    def comebacks(self) -> Sequence[VnRecovery]:
        """Release 0.1's name for `recoveries`."""
        return self.recoveries

    @cached_property
    def milestones(self) -> Sequence[Milestone]:
        """When shares of the subscribers and VNs are back, under the plan and the rule of thumb."""
        return milestones(self.forecast, self.baseline_forecast)

    @property
    def milestone_table(self) -> TextTable:
        """The milestones as a table, with a column for each of `plans`."""
        when = self.presentation.when
        rows = []
        for milestone in self.milestones:
            row = [milestone.label, when(milestone.hours)]
            if len(self.plans) > 1:
                row.append(when(milestone.baseline_hours))
            rows.append(tuple(row))
        return TextTable(("When", *self.plans), rows)

    @cached_property
    def work_orders(self) -> Mapping[str, Sequence[WorkOrderJob]]:
        """For each crew, its jobs in order, finished ones included."""
        return work_orders(self.forecast)

    @cached_property
    def has_instructions(self) -> bool:
        """Whether any job has more to say than where and when: a task, a load, a wait or a note."""
        failure = self.forecast.scenario.failure
        return any(j.task or j.load or j.waits or failure[j.step.failure].note for j in self.jobs)

    @property
    def jobs(self) -> Sequence[WorkOrderJob]:
        """All the work orders, one after the other."""
        return [job for order in self.work_orders.values() for job in order]

    @property
    def next_jobs(self) -> Sequence[WorkOrderJob]:
        """The first job that is not done, of each crew that has one."""
        return [jobs[0] for jobs in self._open_orders]

    @property
    def _open_orders(self) -> list[list[WorkOrderJob]]:
        """The jobs that are not done, in a list for each crew that has any."""
        ahead = ([j for j in jobs if j.status != "done"] for jobs in self.work_orders.values())
        return list(filter(None, ahead))

    @property
    def assumptions(self) -> Sequence[str]:
        """What the plan takes for granted, starting with the sites that it leaves out."""
        scenario = self.forecast.scenario
        return [
            *(f"Left out, {cause}" for cause in self.rest.causes()),
            *assumptions(scenario),
            *filter(None, [summer_time_remark(scenario, self.plan.makespan_hours)]),
        ]

    def _joined_warnings(self, left_out: str | None) -> str | None:
        """Return `left_out` and every other warning on the plan as one text, or None if none."""
        lines = [OUTDATED if self.outdated else "", left_out, unserved_warning(self.asked.network)]
        lines += self.forecast.state.warnings()
        return " ".join(filter(None, lines)) or None


def titled_pair(forecast: Forecast, baseline: Forecast) -> dict[str, Forecast]:
    """Return the forecasts of a plan and of the rule of thumb, keyed by their titles.

    The rule of thumb is left out if it ends every job at the same hour as the plan.
    """
    pair = {lead_title(forecast.scenario): forecast}
    if forecast.plan.finish_hours != baseline.plan.finish_hours:
        pair[_rule_title(baseline.plan)] = baseline
    return pair


def _rule_title(baseline: Result) -> str:
    """Return the label of the baseline's rule of thumb, or "No rule" if it comes from none."""
    return solver_label(baseline.solver) if baseline.solver in RULES_OF_THUMB else "No rule"

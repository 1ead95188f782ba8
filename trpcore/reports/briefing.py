"""What a briefing says. The writers lay it out, and add no figure of their own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from trpcore.analysis.reach import Plannable
from trpcore.analysis.whatif import Outcome
from trpcore.damage import Timeline, timeline
from trpcore.damage.state import state_of
from trpcore.damage.subscribers import unserved_warning
from trpcore.figures.maps.replay import Replay, replay
from trpcore.model import Result, Scenario
from trpcore.model.presentation import Presentation
from trpcore.model.words import amount, count, listing
from trpcore.reports.work_orders import Job, work_orders
from trpcore.solvers import RULES_OF_THUMB, solver_label
from trpcore.text.assumptions import assumptions
from trpcore.text.milestones import Milestone, milestones
from trpcore.text.plans import OUTDATED, hours_cut_off, lead_title, percent
from trpcore.text.subscribers import subscribers_at
from trpcore.text.summary import (
    against_the_rule,
    cost_sentence,
    headline,
    rule_name,
    saving_sentence,
)

_JOBS_NAMED = 3

_WIDE_GAP = 0.4


@dataclass(frozen=True)
class TextTable:
    """Text to show as it is. The first column names the rows."""

    titles: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Section:
    """A further topic, such as the variants compared."""

    title: str
    sentence: str
    table: TextTable | None = None
    finding: str = ""
    """What it comes to, for a slide's title. Without one, the first sentence serves."""
    outcomes: Sequence[Outcome] = ()
    """The versions that it compares, today's first."""


@dataclass(frozen=True)
class VnRecovery:
    vn: str
    priority: float
    hours: float
    baseline_hours: float


@dataclass(frozen=True)
class Briefing:
    """`plan` is the one to follow for `scenario`, and `baseline` the best rule of thumb's."""

    scenario: Scenario
    plan: Result
    baseline: Result
    rest: Plannable
    """What was left out to make `scenario`, if anything."""
    asked: Scenario
    """The whole disaster, for the maps."""
    sections: Sequence[Section] = ()
    outdated: bool = False
    """Whether `plan` is a plan of record that an edit has overtaken."""
    made: date = field(default_factory=date.today)

    @property
    def warning(self) -> str | None:
        """What the figures must not be read without. A writer shows it beside the first ones."""
        return self._warning(self.rest.warning())

    @property
    def short_warning(self) -> str | None:
        return self._warning(self.rest.short_warning())

    @property
    def title(self) -> str:
        return self.scenario.name

    @property
    def presentation(self) -> Presentation:
        return self.scenario.presentation

    telling = presentation  # Its name in release 0.1.

    @property
    def stamp(self) -> str:
        """The hour and the revision that the orders are of."""
        dispatch = self.asked.dispatch
        if dispatch is None:
            return "As planned before the start"
        time = self.presentation.clock_time(dispatch.hour)
        hour = f"{dispatch.hour:g}" + (f" ({time})" if time else "")
        return f"As of hour {hour}, revision {dispatch.revision}"

    @property
    def dateline(self) -> str:
        """The day on which it was made and, while repairs are followed, the `stamp`."""
        return f"{self.made.day} {self.made:%B %Y}" + f" · {self.stamp}" * bool(self.asked.dispatch)

    @property
    def labels(self) -> tuple[str, str]:
        """The titles of `plan` and `baseline`."""
        is_rule = self.baseline.solver in RULES_OF_THUMB
        return lead_title(self.asked), solver_label(self.baseline.solver) if is_rule else "No rule"

    @property
    def plans(self) -> Mapping[str, Result]:
        """`plan`, and `baseline` unless it repairs everything at the same hours."""
        same = self.plan.finish_hours == self.baseline.finish_hours
        return dict(zip(self.labels[: 2 - same], (self.plan, self.baseline), strict=False))

    @cached_property
    def timelines(self) -> Mapping[str, Timeline]:
        pairs = zip(self.labels, (self.plan, self.baseline), strict=True)
        return {label: timeline(self.scenario, plan) for label, plan in pairs}

    @cached_property
    def replay(self) -> Replay:
        """`plan` on the map, and both of `plans` in the curves."""
        lead, *others = self.plans.items()
        return replay(self.scenario, dict([lead]), against=dict(others), asked=self.asked)

    @property
    def headline(self) -> str:
        return self.rest.qualified(headline(self.scenario, self.plan, self.baseline))

    @property
    def happened(self) -> str:
        """The whole disaster, with what was left out of the plan."""
        back, scenario, rest = self.timelines[self.labels[0]].back, self.scenario, self.rest
        failures, lost = len(scenario.failures) + len(rest.reasons), len(rest.vns_down)
        later = sum(hour > 0 for hour in state_of(self.asked).struck_hours.values())
        vns, nodes = len(scenario.virtual_networks) + lost, [*back.nodes, *rest.nodes_down]
        cut_off = [subscribers_at(self.asked.network, nodes)] * bool(self.asked.network.subscribers)
        if vns:
            cut_off.append(f"{len(back.vns) + lost:,} of {count(vns, 'customer network')} (VNs)")
        return (
            f"{count(failures, 'failure')}{f', {later:,} of them after hour 0,' if later else ''} "
            f"took down {len({*back.links, *rest.links_down}):,} of "
            f"{count(len(scenario.network.links), 'link')}"
            + (f", and cut off {listing(cut_off)}." if cut_off else ". No customers are listed.")
        )

    @property
    def recommendation(self) -> str:
        if not (orders := self._open_orders):
            if self.rest.reasons:
                return "No repair can be planned."
            return "Every repair is done." if self.jobs else "There is nothing to repair."
        if len(orders) == 1:
            sites = [job.site for job in orders[0]]
            if len(sites) > _JOBS_NAMED:
                sites[_JOBS_NAMED:] = [f"{len(sites) - _JOBS_NAMED:,} more"]
            start = "Repair " + ", then ".join(sites)
        else:
            starts = (f"{jobs[0].step.crew} at {jobs[0].site}" for jobs in orders)
            verb = "Go on" if state_of(self.scenario).hour else "Start"
            start = f"{verb} with {listing(starts, _JOBS_NAMED)}"
        end = self.presentation.when(self.plan.makespan_hours)
        return f"{start}. The last repair ends after {end}."

    @property
    def saving(self) -> str:
        """The hours cut off beside the rule of thumb's, and the money."""
        scenario, (who, (after, before)) = self.scenario, hours_cut_off(self.plan, self.baseline)
        words = saving_sentence(scenario, self.plan, self.baseline)
        if before and len(self.plans) > 1:
            words = (
                f"{who.title()} are cut off for {amount(after)} hours in all, against "
                f"{amount(before)} under {rule_name(self.baseline)}."
            )
        words = words or "There is no other order to set beside this one."
        return f"{words} {cost_sentence(scenario, self.plan, self.baseline)}".strip()

    @property
    def trade_offs(self) -> Sequence[str]:
        """Who waits longer than under the rule of thumb, and which milestones come later."""
        return against_the_rule(self.rest, self.plan, self.baseline)

    @property
    def certainty(self) -> str:
        if self.plan.status == "optimal":
            return "Proven best: for these repair and travel times, no order does better."
        if self.plan.saving(self.baseline) < 0:
            return "This is not the best plan: the rule of thumb does better."
        words = "This is the best plan found."
        if self.plan.gap is None:
            return f"{words} That no order does better is unproven."
        damage = "weighted damage" + " from now on" * bool(state_of(self.scenario).hour)
        return (
            f"{words} Of its {damage}, {percent(1 - self.plan.gap)} is proven unavoidable; "
            "the rest is unproven, which does not mean that it can be avoided."
            + " A solve of ten seconds or more usually proves more."
            * (self.plan.gap > _WIDE_GAP)
        )

    @property
    def key_points(self) -> Mapping[str, str]:
        """What a manager needs, in the order in which to say it."""
        return {
            "What happened": self.happened,
            "The plan": self.recommendation,
            "What it saves": self.saving,
            "How sure we are": self.certainty,
        }

    @cached_property
    def recoveries(self) -> Sequence[VnRecovery]:
        """The VNs that were cut off, highest priority first."""
        ours, theirs = (self.timelines[label].back.vns for label in self.labels)
        found = (
            VnRecovery(vn.id, vn.priority, ours[vn.id], theirs.get(vn.id, 0.0))
            for vn in self.scenario.virtual_networks
            if vn.id in ours
        )
        return sorted(found, key=lambda each: (-each.priority, each.hours))

    @property
    def comebacks(self) -> Sequence[VnRecovery]:
        """Release 0.1's name for `recoveries`."""
        return self.recoveries

    @cached_property
    def milestones(self) -> Sequence[Milestone]:
        return milestones(self.rest, self.plan, self.baseline)

    @property
    def milestone_table(self) -> TextTable:
        when, columns = self.presentation.when, 1 + len(self.plans)
        rows = [(m.label, when(m.hours), when(m.baseline_hours))[:columns] for m in self.milestones]
        return TextTable(("When", *self.plans), rows)

    @cached_property
    def work_orders(self) -> Mapping[str, Sequence[Job]]:
        """For each crew, its jobs in order, finished ones included."""
        return work_orders(self.scenario, self.plan)

    @property
    def jobs(self) -> Sequence[Job]:
        """All the work orders, one after the other."""
        return [job for order in self.work_orders.values() for job in order]

    @property
    def next_jobs(self) -> Sequence[Job]:
        """The first job that is not done, of each crew that has one."""
        return [jobs[0] for jobs in self._open_orders]

    @property
    def _open_orders(self) -> list[list[Job]]:
        ahead = ([j for j in jobs if j.status != "done"] for jobs in self.work_orders.values())
        return list(filter(None, ahead))

    @property
    def assumptions(self) -> Sequence[str]:
        return [
            *(f"Left out, {cause}" for cause in self.rest.causes()),
            *assumptions(self.scenario),
        ]

    def _warning(self, left_out: str | None) -> str | None:
        lines = [OUTDATED if self.outdated else "", left_out, unserved_warning(self.asked.network)]
        lines += state_of(self.asked).warnings()
        return " ".join(filter(None, lines)) or None

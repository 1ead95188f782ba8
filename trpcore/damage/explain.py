"""Why a plan is as it is: what each repair is for, what each VN waits for, how two plans differ."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any

from trpcore.damage.downtime import end_hours, failures_by_period, latest
from trpcore.damage.evaluator import evaluate
from trpcore.damage.outages import failures_by_link, rejoining_links, returns
from trpcore.damage.state import state_of
from trpcore.model import InputError, Result, Scenario, Step, VirtualNetwork


@dataclass(frozen=True)
class Ending:
    """The end of a failure. Without a crew it ends by itself, as when mains comes back."""

    failure: str
    finish_hours: float
    crew: str | None


@dataclass(frozen=True)
class BackInService:
    """The subscribers' nodes and the VNs that are back as a failure ends, the largest first."""

    ending: Ending
    nodes: tuple[str, ...]
    vns: tuple[str, ...]


@dataclass(frozen=True)
class Purpose:
    """What a repair brings back as it ends, and what it prepares for later.

    Attributes:
        step: The repair's crew and hours.
        links: The ids of the physical links that it brings back.
        virtual_links: How many virtual links it brings back.
        vns: The ids of the VNs that it reconnects.
        partners: The later endings that complete paths through this site, each with how many.
        later_vns: The VNs that wait both for this repair and for a later one.
        nodes: The nodes whose subscribers it brings back, the largest first.
        prepares: The planned jobs that cannot begin before it ends, such as a splice after a dig.
    """

    step: Step
    links: tuple[str, ...]
    virtual_links: int
    vns: tuple[str, ...]
    partners: tuple[tuple[Ending, int], ...]
    later_vns: tuple[str, ...]
    nodes: tuple[str, ...] = ()
    prepares: tuple[Step, ...] = ()


@dataclass(frozen=True)
class Fork:
    """The first place in a crew's route at which two plans differ.

    Attributes:
        crew: The crew's id.
        shared_jobs: How many jobs the two routes have in common before that place.
        hours: When the crew is free to take the job that differs.
        one: The first plan's next job, or None if its route ends there.
        other: The other plan's next job, or None if its route ends there.
    """

    crew: str
    shared_jobs: int
    hours: float
    one: str | None
    other: str | None


class Explanation:
    """Answers questions about a plan: what each repair restores, and what each VN waits for.

    Each restoration is credited to the end of one failure. Of those that end together, the later
    step gets the credit, and a repair gets it rather than a failure that ends by itself.

    Args:
        scenario: The scenario that the plan is for.
        result: The plan, from `solve` or `evaluate`.
    """

    def __init__(self, scenario: Scenario, result: Result) -> None:
        self.scenario, self.result = scenario, result
        self._steps = {step.failure: step for step in result.steps}
        finish_hours = dict.fromkeys(scenario.optional, math.inf) | dict(result.finish_hours)
        self._endings = _endings(scenario, result)
        self._position = {ending.failure: position for position, ending in enumerate(self._endings)}
        periods = list(failures_by_period(state_of(scenario), finish_hours))
        self._failures_on = failures_by_link(scenario, {j for _, _, jobs in periods for j in jobs})
        # Each ending's position stands in for its hour. That leaves no ties, so the "hour" at
        # which something is back identifies one ending.
        self._periods = [
            (end, returns(scenario, {job: self._position[job] for job in jobs}))
            for _, end, jobs in periods
        ]
        self._back = latest([back for _, back in self._periods])
        self._vn = {vn.id: vn for vn in by_priority(scenario)}

    @property
    def cut_off(self) -> list[str]:
        """The ids of the VNs that are cut off at some time, highest priority first."""
        return [vn for vn in self._vn if vn in self._back.vns]

    @cached_property
    def restorations(self) -> Sequence[BackInService]:
        """Each ending that brings back subscribers or VNs, in order of time."""
        subscribers = self.scenario.network.subscribers
        nodes = self._credited("nodes", sorted(subscribers, key=lambda n: (-subscribers[n], n)))
        vns = self._credited("vns", self.cut_off)
        return [
            BackInService(self._endings[position], nodes.get(position, ()), vns.get(position, ()))
            for position in sorted({*nodes, *vns})
        ]

    @cached_property
    def nodes_restored(self) -> Mapping[str, tuple[str, ...]]:
        """For each repair that brings back subscribers, their nodes, the largest first."""
        return {c.ending.failure: c.nodes for c in self.restorations if c.nodes and c.ending.crew}

    @cached_property
    def vns_restored(self) -> Mapping[str, tuple[str, ...]]:
        """For each repair that reconnects VNs, their ids, the highest priority first."""
        return {c.ending.failure: c.vns for c in self.restorations if c.vns and c.ending.crew}

    def restorer(self, vn_id: str) -> str:
        """Return the id of the failure whose end brings a VN back for good.

        Raises:
            KeyError: If the VN is never cut off.
        """
        return self._endings[int(self._back.vns[vn_id])].failure

    def waits(self, vn_id: str) -> tuple[Ending, ...]:
        """Return the ends of the failures that a VN waits for, in order of time.

        They are the failures on the virtual links that reconnect it for good. A VN that is never
        cut off waits for none.
        """
        down = [i for i, (_, back) in enumerate(self._periods) if vn_id in back.vns]
        if not down:
            return ()
        vn, back = self._vn[vn_id], self._back
        if down[-1] + 1 < len(self._periods):
            back = latest([each for _, each in self._periods[: down[-1] + 1]])
        paths = (vn.links[i].path for i in rejoining_links(vn, back.virtual_links))
        jobs = {job for path in paths for link in path for job in self._failures_on.get(link, ())}
        positions = sorted(self._position[job] for job in jobs)
        return tuple(
            self._endings[position] for position in positions if position <= back.vns[vn_id]
        )

    def purpose(self, job: str) -> Purpose:
        """Return what a job of the plan is for. One that comes too late restores nothing.

        Raises:
            KeyError: If `job` is not the id of a failure that the plan repairs.
        """
        position = self._position[job]
        ending = self._endings[position]
        back = self._back
        after = (step for step in self.result.steps if job in self._after(step.failure))
        if ending.crew is None:
            return Purpose(self._steps[job], (), 0, (), (), (), (), tuple(after))
        blocked = {link for link, jobs in self._failures_on.items() if job in jobs}
        paths = {
            (vn, i): int(last)
            for (vn, i), last in back.virtual_links.items()
            if not blocked.isdisjoint(self._vn[vn].links[i].path)
        }
        virtual_links = self._credited("virtual_links", paths).get(position, ())
        later = Counter(last for path, last in paths.items() if path not in virtual_links)
        touched = {vn for vn, _ in paths}
        links = [link for link in back.links if link in blocked]
        return Purpose(
            step=self._steps[job],
            links=self._credited("links", links).get(position, ()),
            virtual_links=len(virtual_links),
            vns=self.vns_restored.get(job, ()),
            partners=tuple((self._endings[t], n) for t, n in sorted(later.items()) if t > position),
            later_vns=tuple(
                vn
                for vn in self.cut_off
                if vn in touched and back.vns[vn] > position and ending in self.waits(vn)
            ),
            nodes=self.nodes_restored.get(job, ()),
            prepares=tuple(after),
        )

    def moved(self, job: str, *, first: bool) -> Result | InputError:
        """Score the plan with one job moved to the start or the end of its crew's route.

        Args:
            job: The id of a failure that the plan repairs.
            first: Whether it moves to the start. Otherwise it moves to the end.

        Returns:
            The changed plan's result, or the `InputError` of the rule that forbids the move.
        """
        crew = self._steps[job].crew
        others = [each for each in self.result.routes[crew] if each != job]
        route = [job, *others] if first else [*others, job]
        try:
            return evaluate(self.scenario, {**self.result.routes, crew: route})
        except InputError as rule:
            return rule

    def _after(self, job: str) -> tuple[str, ...]:
        """Return the ids of the jobs that must end before this one begins."""
        return self.scenario.failure[job].after

    def _credited(self, kind: str, names: Iterable[Any]) -> dict[int, tuple[Any, ...]]:
        """Return the `names` that each ending restores, by the ending's position.

        `kind` is a field of `Returns`. A thing counts even if a later failure cuts it off again.
        """
        credited = defaultdict(list)
        for name in names:
            positions = set()
            for end, back in self._periods:
                position = getattr(back, kind).get(name)
                if position is not None and self._endings[int(position)].finish_hours <= end:
                    positions.add(int(position))
            for position in positions:
                credited[position].append(name)
        return {position: tuple(back) for position, back in credited.items()}


def _endings(scenario: Scenario, result: Result) -> list[Ending]:
    """Return how each failure ends, in order. A bypass that is never built ends at infinity."""
    repairs = [
        Ending(step.failure, step.finish_hours, step.crew)
        for step in result.steps
        if end_hours(scenario.failure[step.failure], step.finish_hours) == step.finish_hours
    ]
    repaired = {ending.failure for ending in repairs}
    by_themselves = [
        Ending(failure.id, end_hours(failure, math.inf), None)
        for failure in scenario.failures
        if failure.id in scenario.optional and failure.id not in repaired
    ]
    return sorted([*by_themselves, *repairs], key=lambda ending: ending.finish_hours)


def by_priority(scenario: Scenario) -> list[VirtualNetwork]:
    """Return the VNs by falling priority, and then by falling number of virtual links."""
    return sorted(scenario.virtual_networks, key=lambda vn: (-vn.priority, -len(vn.links)))


def forks(scenario: Scenario, one: Result, other: Result) -> Sequence[Fork]:
    """Return the first difference between two plans in each crew's route, earliest first."""
    finish, now = one.finish_hours, state_of(scenario).hour
    found = []
    for crew in scenario.crews:
        hours = crew.available_from_hours
        pairs = zip_longest(one.routes.get(crew.id, ()), other.routes.get(crew.id, ()))
        for shared, (ours, theirs) in enumerate(pairs):
            if ours != theirs:
                found.append(Fork(crew.id, shared, max(now, hours), ours, theirs))
                break
            hours = finish[ours]
    return sorted(found, key=lambda fork: fork.hours)

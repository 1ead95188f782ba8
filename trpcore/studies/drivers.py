"""Finds what could move the dates, by letting one repair, opening or power cut run late."""

import math
import threading
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.outages import RankedOutages
from trpcore.damage.downtime import Downtime
from trpcore.damage.route import Delay
from trpcore.damage.state import state_of
from trpcore.model.rounding import is_noticeable
from trpcore.model.uncertainty import Uncertainty
from trpcore.studies.trials import Times, Unknowns, downtime_under, finish_hours_under


class Overrun(NamedTuple):
    """One thing that runs as late as it does in one case of ten.

    Attributes:
        kind: What runs late.
        jobs: The repair, the jobs at the sites that open, or the power cuts.
        expected_hours: The repair's estimate, or the hour at which the others are expected.
        late_hours: The same if it runs late.
    """

    kind: Literal["repair", "road", "site", "mains"]
    jobs: Sequence[str]
    expected_hours: float
    late_hours: float


@dataclass(frozen=True)
class Driver:
    """An overrun, and by how many hours it delays each town and each VN, by id."""

    overrun: Overrun
    towns: Mapping[str, float]
    customers: Mapping[str, float]


def drivers_of(
    forecast: Forecast,
    uncertainty: Uncertainty,
    waiting: Counter[str],
    tries: int,
    cancel: threading.Event | None = None,
) -> list[Driver]:
    """Return the overruns that move a date, those that cost the most hours of waiting first.

    Args:
        forecast: The plan.
        uncertainty: How late things run.
        waiting: For each job, how many subscribers (without any, VNs) wait for its end.
        tries: How many overruns to simulate. Those that could hold up most people are chosen.
        cancel: Ends the search early.
    """
    planned = state_of(forecast.reachable.scenario)
    # Those who wait for a job, or for a later job of the same crew.
    behind = Counter(waiting)
    for route in forecast.plan.routes.values():
        for job, following in reversed(list(pairwise(route))):
            behind[job] += behind[following]

    def estimated_wait(overrun: Overrun) -> float:
        if overrun.kind == "road":
            people = waiting.total()
        elif overrun.kind == "mains":
            people = sum(waiting[job] for job in overrun.jobs)
        else:
            people = sum(behind[job] for job in overrun.jobs)
        return (1 + people) * (overrun.late_hours - overrun.expected_hours)

    overruns = sorted(_overruns(forecast, uncertainty), key=lambda each: -estimated_wait(each[0]))
    drivers = []
    for overrun, times in overruns[:tries]:
        if cancel and cancel.is_set():
            break
        if overrun.late_hours > overrun.expected_hours:
            ends = finish_hours_under(times, planned, forecast.plan)
            ends |= dict.fromkeys(forecast.left_out, math.inf)
            drivers.append(_driver(forecast, overrun, downtime_under(times, forecast.state, ends)))
    network = forecast.scenario.network
    priority = {vn.id: vn.priority for vn in forecast.scenario.virtual_networks}

    def cost(driver: Driver) -> tuple[float, float]:
        return (
            sum(network.subscribers[node] * hours for node, hours in driver.towns.items()),
            sum(priority[vn] * hours for vn, hours in driver.customers.items()),
        )

    return sorted((d for d in drivers if d.towns or d.customers), key=cost, reverse=True)


def _overruns(forecast: Forecast, uncertainty: Uncertainty) -> Iterator[tuple[Overrun, Times]]:
    """Yield each possible overrun, with the times of a trial in which only it happens."""
    unknowns, planned = Unknowns(forecast.state), forecast.plan.finish_hours
    for job in forecast.state.unfinished:
        if job.id in planned:
            factor = unknowns.repair_factor(job.id, uncertainty.repair_factor)
            overrun = Overrun("repair", [job.id], job.repair_hours, factor * job.repair_hours)
            yield overrun, Times(delays={job.id: Delay(factor)})
    for hours in sorted({*unknowns.roads, *unknowns.sites}):
        late = unknowns.stretched(hours, uncertainty.opening_factor)
        jobs = unknowns.sites.get(hours)
        if hours in unknowns.roads:
            held_up = {road: late for road in unknowns.roads if hours <= road < late}
            yield Overrun("road", jobs or (), hours, late), Times(opens=held_up)
        elif jobs:
            yield Overrun("site", jobs, hours, late), Times(opens={hours: late})
    for hours, cuts in unknowns.mains.items():
        late = unknowns.stretched(hours, uncertainty.mains_factor)
        yield Overrun("mains", cuts, hours, late), Times(mains={hours: late})


def _driver(forecast: Forecast, overrun: Overrun, late: Downtime) -> Driver:
    """Return the overrun together with the hours by which it delays each town and each VN.

    `late` holds the outages if the overrun happens. Delays too small to notice are left out.
    """

    def later(
        planned: RankedOutages, back: Mapping[str, float], waits: Mapping[str, float]
    ) -> dict[str, float]:
        """Return the hours by which each town or VN is noticeably delayed.

        If the plan did not have it cut off from now on, its delay is the outage that is added.
        """
        now = forecast.state.hour
        found = {}
        for name, hours in back.items():
            old, new = planned.back_hours(name), hours
            if old < now or name not in planned:
                planned_wait = planned[name].wait_hours if old else 0
                old = now
                new = now + waits[name] - planned_wait
            if new > old and is_noticeable(old, new, now):
                found[name] = new - old
        return found

    return Driver(
        overrun,
        later(forecast.towns, late.back.nodes, late.node_waits()),
        later(forecast.customers, late.back.vns, late.vn_waits()),
    )

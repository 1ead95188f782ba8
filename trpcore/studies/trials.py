"""Draws the times that are uncertain, and simulates a plan under them."""

import math
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import NormalDist

import numpy as np

from trpcore.damage.downtime import Downtime, start_hours
from trpcore.damage.repair_state import ready_hours
from trpcore.damage.route import Delay
from trpcore.damage.schedule import time_crews
from trpcore.damage.shifts import working_hours
from trpcore.damage.state import DispatchState
from trpcore.geo.geometry import Floats
from trpcore.model import Result
from trpcore.model.uncertainty import Uncertainty
from trpcore.travel import openings

BAND = (10, 50, 90)
"""The percentiles that are drawn as the lower edge, the middle and the upper edge of a curve."""

_CURVE_POINTS = 160
_ONE_IN_TEN = NormalDist().inv_cdf(0.9)
_LEAST_SHARE_IN_DOUBT = 0.25
_MOST_WORK = 3_000_000  # For all trials together, in the rough steps of `affordable_trials`.
_WORK_OF_A_JOB = 20
_FEWEST_TRIALS = 40


@dataclass(frozen=True)
class Times:
    """How the times turn out in one trial. What is not listed is as expected.

    Attributes:
        delays: For each job, the factors on its repair and on the trip to it.
        opens: When the roads and sites open, by the hour at which they are expected to.
        mains: When mains is back, by the hour at which it is expected.
    """

    delays: Mapping[str, Delay] = field(default_factory=dict)
    opens: Mapping[float, float] = field(default_factory=dict)
    mains: Mapping[float, float] = field(default_factory=dict)


class Unknowns:
    """The times that still lie ahead. Those that are expected at the same hour move together.

    Attributes:
        roads: The hours at which roads are expected to open, in ascending order.
        sites: The jobs whose sites are closed, by the hour at which they are expected to open.
        mains: The power cuts, by the hour at which mains is expected.
    """

    def __init__(self, state: DispatchState) -> None:
        self.state = state
        scenario, now = state.scenario, state.hour
        modes = {crew.mode for crew in state.crews.values()}
        self.roads = sorted({at for mode in modes for at in openings(scenario, mode) if at > now})
        sites, mains = defaultdict(list), defaultdict(list)
        for job in state.unfinished:
            if job.accessible_from_hours > now:
                sites[job.accessible_from_hours].append(job.id)
            if job.is_power_cut and job.until_hours and job.until_hours > now:
                mains[job.until_hours].append(job.id)
        self.sites: Mapping[float, Sequence[str]] = dict(sites)
        self.mains: Mapping[float, Sequence[str]] = dict(mains)

    def draw(self, uncertainty: Uncertainty, trials: int) -> Iterator[Times]:
        """Yield the times of each trial.

        Each job has its own stream of random numbers, so news of one job changes no other's draws.
        """

        def factors(name: str, one_in_ten: float) -> Floats:
            """Return a log-normal factor for each trial. One in ten exceeds `one_in_ten`."""
            rng = np.random.default_rng([uncertainty.seed, zlib.crc32(name.encode())])
            return np.exp(math.log(one_in_ten) / _ONE_IN_TEN * rng.standard_normal(trials))

        shared = factors("shared", uncertainty.shared_factor)

        def drawn(name: str, one_in_ten: float) -> list[float]:
            return list((shared * factors(name, one_in_ten)).tolist())

        jobs = [job.id for job in self.state.unfinished]
        repairs = {job: drawn(f"repair {job}", uncertainty.repair_factor) for job in jobs}
        trips = {job: drawn(f"trip {job}", uncertainty.travel_factor) for job in jobs}
        names = {at: f"site {min(jobs)}" for at, jobs in self.sites.items()}
        names |= {at: f"road {number}" for number, at in enumerate(reversed(self.roads))}
        opens = {at: drawn(name, uncertainty.opening_factor) for at, name in names.items()}
        mains = {
            at: drawn(f"mains {min(cuts)}", uncertainty.mains_factor)
            for at, cuts in self.mains.items()
        }
        for i in range(trials):
            opened = {at: self.stretched(at, each[i]) for at, each in opens.items()}
            # Travel times are known only for roads that open in the expected order.
            opened.update(zip(self.roads, sorted(opened[at] for at in self.roads), strict=True))
            delays = {
                job: Delay(self.repair_factor(job, repairs[job][i]), trips[job][i]) for job in jobs
            }
            mains_back = {at: self.stretched(at, each[i]) for at, each in mains.items()}
            yield Times(delays, opened, mains_back)

    def stretched(self, hours: float, factor: float) -> float:
        """Return when a wait from now until `hours` ends, if it takes `factor` times as long."""
        return hours + (factor - 1) * (hours - self.state.hour)

    def repair_factor(self, job: str, factor: float) -> float:
        """Return the factor on a whole repair, if what is left takes `factor` times as long.

        A repair that is nearly done, or overdue, is still in doubt for a quarter of its estimate.
        """
        state = self.state
        work = state.repairing.get(job)
        failure = state.scenario.failure[job]
        if work is None or not failure.repair_hours:
            return factor
        begin = max(work.arrive_hours, ready_hours(failure, state.finish_hours))
        done = working_hours(state.crews[work.crew], begin, state.hour) / failure.repair_hours
        return max(1, done) + (factor - 1) * max(1 - done, _LEAST_SHARE_IN_DOUBT)


def finish_hours_under(times: Times, state: DispatchState, plan: Result) -> dict[str, float]:
    """Return when each job of a plan ends, if every crew keeps its order."""
    free = {crew: list(filter(state.is_free, route)) for crew, route in plan.routes.items()}
    routes = time_crews(state, free, times.delays, times.opens).values()
    return {**state.finish_hours, **{s.failure: s.finish_hours for steps in routes for s in steps}}


def downtime_under(
    times: Times, state: DispatchState, finish_hours: Mapping[str, float]
) -> Downtime:
    """Return the outages if the jobs end at these hours, and mains is back as in `times`."""
    if times.mains:
        failures = tuple(
            job.model_copy(update={"until_hours": times.mains[job.until_hours]})
            if job.is_power_cut and job.until_hours is not None and job.until_hours in times.mains
            else job
            for job in state.scenario.failures
        )
        state = replace(state, scenario=state.scenario.unchecked(failures=failures))
    return Downtime.of(state, finish_hours)


def affordable_trials(state: DispatchState, wanted: int) -> int:
    """Return how many trials to run. That depends on the scenario's size, not on the machine."""
    scenario = state.scenario
    periods = len({0.0, state.hour, *(start_hours(state, job) for job in scenario.failures)})
    hops = sum(len(link.path) for vn in scenario.virtual_networks for link in vn.links)
    virtual_links = sum(len(vn.links) for vn in scenario.virtual_networks)
    each_period = len(scenario.failures) + len(scenario.network.subscribers) + 4 * virtual_links
    once = _WORK_OF_A_JOB * len(scenario.failures) + len(scenario.network.links) + hops
    return min(wanted, max(_FEWEST_TRIALS, _MOST_WORK // (once + periods * each_period + 1)))


def curve_hours(downtimes: Sequence[Downtime]) -> Floats:
    """Return evenly spaced hours from 0 until just after 95% of the trials are over."""
    ends = [
        max(filter(math.isfinite, [each.last_repair_hours, *each.back.links.values()]))
        for each in downtimes
    ]
    return np.linspace(0, 1.02 * np.percentile(ends, 95) or 1, _CURVE_POINTS)


def bands_of(downtimes: Sequence[Downtime], hours: Floats) -> dict[str, Floats]:
    """Return what is down at these hours: for each figure, a row for each percentile of `BAND`."""
    curves = [downtime.curves(hours.tolist()) for downtime in downtimes]
    return {
        name: np.percentile([each[name] for each in curves], BAND, axis=0) for name in curves[0]
    }

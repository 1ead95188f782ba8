"""Simulates a plan under uncertain times, to give each town and customer a range of dates."""

import math
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.outages import is_late
from trpcore.analysis.waiting import WaitsFor, waiting_for
from trpcore.damage.downtime import Downtime
from trpcore.damage.explain import by_priority
from trpcore.damage.outages import Returns
from trpcore.damage.state import state_of
from trpcore.damage.timeline import hours_until
from trpcore.geo.geometry import Floats
from trpcore.model import Damage, Scenario
from trpcore.model.uncertainty import Uncertainty, usual_uncertainty
from trpcore.studies.drivers import Driver, drivers_of
from trpcore.studies.trials import (
    Times,
    Unknowns,
    affordable_trials,
    bands_of,
    curve_hours,
    downtime_under,
    finish_hours_under,
)

MOST = 0.9
"""The share of those cut off that counts as most of them."""

_MOST_OVERRUNS = 100


@dataclass(frozen=True)
class Range:
    """A value over the trials: `likely` is its median, and `sure` holds in nine cases of ten."""

    likely: float
    sure: float


def range_of(values: Iterable[float]) -> Range:
    """Return the median of the trials' values, and the value that holds in nine cases of ten.

    A further trial is at most the k-th smallest of n values in k of n + 1 cases. So the second is
    the value of rank 0.9 × (n + 1), rounded up, or the largest if there are too few.
    """
    rising = sorted(values)
    rank = min(len(rising), math.ceil(9 * (len(rising) + 1) / 10))
    return Range(rising[len(rising) // 2], rising[rank - 1])


@dataclass(frozen=True)
class RestorationRange(Range):
    """The hour at which a town or a VN is back: 0 if it stays on, and infinity if it stays down.

    Attributes:
        waits_for: What brings it back under the plan. None if the plan keeps it on.
        late_chance: The share of the trials in which it misses its SLA, if it has one.
        penalty: The SLA penalty that it is owed.
    """

    waits_for: WaitsFor | None = None
    late_chance: float | None = None
    penalty: Range = Range(0.0, 0.0)


@dataclass(frozen=True)
class Ranges:
    """A plan under uncertain times. It holds only ids and hours, so no start time changes it.

    Attributes:
        uncertainty: The spreads that were assumed.
        trials: How many were run, which for a large scenario is fewer than `uncertainty.draws`.
        towns: The nodes that are cut off under the plan or in one case of ten, the largest first.
        customers: The same for VNs, highest priority first.
        most_back: When `MOST` of the restorable subscribers are back, or without any, of the VNs.
        all_back: When the last town or VN that can be restored is back.
        repairs_end: When the last job ends.
        damages: The damage of each trial, counted as in `Forecast.result`.
        figures: The range of each figure of `damages`.
        hours: The hours at which `curves` are sampled.
        curves: What is down, by figure, with a row for each percentile of `trials.BAND`.
        drivers: What could move the dates, the costliest first.
    """

    uncertainty: Uncertainty
    trials: int
    towns: Mapping[str, RestorationRange]
    customers: Mapping[str, RestorationRange]
    most_back: Range
    all_back: Range
    repairs_end: Range
    damages: Sequence[Damage]
    figures: Mapping[str, Range]
    hours: Floats
    curves: Mapping[str, Floats]
    drivers: Sequence[Driver]


def date_ranges(
    forecast: Forecast,
    progress: Callable[[float], None] = lambda _: None,
    cancel: threading.Event | None = None,
) -> Ranges:
    """Simulate the plan under the scenario's uncertainty, or the usual one, without solving."""
    scenario, state = forecast.scenario, forecast.state
    uncertainty = scenario.uncertainty or usual_uncertainty()
    planned = state_of(forecast.reachable.scenario)
    never = dict.fromkeys(forecast.left_out, math.inf)
    trials = affordable_trials(state, uncertainty.draws)
    downtimes, damages = [], []
    for times in Unknowns(state).draw(uncertainty, trials):
        ends = finish_hours_under(times, planned, forecast.plan)
        downtime = downtime_under(times, state, ends | never)
        downtimes.append(downtime)
        if never:
            damages.append(downtime_under(times, planned, ends).damage())
        else:
            damages.append(downtime.damage())
        progress(0.7 * len(downtimes) / trials)
        if cancel and cancel.is_set():
            break
    damages = _with_left_out(forecast, damages)
    backs = [each.back for each in downtimes]
    hours = curve_hours(downtimes)
    town_waits, vn_waits = waiting_for(forecast)
    waiting = Counter[str]()
    for name, cause in (town_waits or vn_waits).items():
        waiting[cause.job] += math.ceil(scenario.network.subscribers[name]) if town_waits else 1
    return Ranges(
        uncertainty=uncertainty,
        trials=len(downtimes),
        towns=_town_ranges(forecast, backs, town_waits),
        customers=_customer_ranges(forecast, downtimes, vn_waits),
        most_back=range_of(_most_back(scenario, back) for back in backs),
        all_back=range_of(_last_finite([*b.nodes.values(), *b.vns.values()]) for b in backs),
        repairs_end=range_of(each.last_repair_hours for each in downtimes),
        damages=damages,
        figures={name: range_of(getattr(d, name) for d in damages) for name in vars(damages[0])},
        hours=hours,
        curves=bands_of(downtimes, hours),
        drivers=drivers_of(
            forecast,
            uncertainty,
            waiting,
            affordable_trials(state, 2 * _MOST_OVERRUNS) // 2,
            cancel,
        ),
    )


def _town_ranges(
    forecast: Forecast, backs: Sequence[Returns], waits: Mapping[str, WaitsFor]
) -> dict[str, RestorationRange]:
    """Return the range of each town that is cut off in the plan or in one trial of ten."""
    network = forecast.scenario.network
    towns = {}
    ever_cut_off = {node for back in backs for node in back.nodes} | forecast.towns.keys()
    for node in sorted(
        ever_cut_off, key=lambda n: (-network.subscribers[n], network.node[n].label, n)
    ):
        hours = range_of(back.nodes.get(node, 0.0) for back in backs)
        if hours.sure or node in forecast.towns:
            towns[node] = RestorationRange(hours.likely, hours.sure, waits.get(node))
    return towns


def _customer_ranges(
    forecast: Forecast, downtimes: Sequence[Downtime], waits: Mapping[str, WaitsFor]
) -> dict[str, RestorationRange]:
    """Return when each affected VN is back over the runs, with its SLA risk and penalty, by id."""
    owed = [downtime.penalties() for downtime in downtimes]
    customers = {}
    for vn in by_priority(forecast.scenario):
        back = [downtime.back.vns.get(vn.id, 0.0) for downtime in downtimes]
        hours = range_of(back)
        chance = None
        if vn.due_hours is not None:
            chance = fmean(is_late(each, vn.due_hours) for each in back)
        if hours.sure or vn.id in forecast.customers:
            penalty = range_of(each.get(vn.id, 0.0) for each in owed)
            customers[vn.id] = RestorationRange(
                hours.likely, hours.sure, waits.get(vn.id), chance, penalty
            )
    return customers


def _most_back(scenario: Scenario, back: Returns) -> float:
    """Return the hour by which the share `MOST` of the restorable subscribers is back.

    If no town is cut off and restored, it counts the restorable VNs instead.
    """
    if towns := {node: hours for node, hours in back.nodes.items() if math.isfinite(hours)}:
        subscribers = [scenario.network.subscribers[node] for node in towns]
        return hours_until(MOST, towns.values(), subscribers)
    return hours_until(MOST, filter(math.isfinite, back.vns.values()))


def _last_finite(hours: Iterable[float]) -> float:
    """Return the greatest of the finite hours, or 0 if there is none."""
    return max(filter(math.isfinite, hours), default=0.0)


def _with_left_out(forecast: Forecast, damages: list[Damage]) -> list[Damage]:
    """Add to each trial's damage what the sites that no crew can repair have cost so far."""
    if not forecast.left_out:
        return damages
    planned = state_of(forecast.reachable.scenario)
    own = Downtime.of(planned, finish_hours_under(Times(), planned, forecast.plan)).damage()
    whole = forecast.result.damage
    added = Damage(**{name: value - getattr(own, name) for name, value in vars(whole).items()})
    return [damage + added for damage in damages]

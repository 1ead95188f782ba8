"""Fixed plans, replayed under uncertain repair and travel times."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from trpcore.damage.evaluator import counted, damage_of
from trpcore.damage.outages import Returns, returns
from trpcore.damage.schedule import after_work
from trpcore.model import Result, Scenario
from trpcore.model.geometry import Floats
from trpcore.model.uncertainty import Uncertainty
from trpcore.model.words import amount
from trpcore.travel import travel_by

BAND = (10, 50, 90)
"""The percentiles of every band."""

_CURVE_POINTS = 160
_Legs = Mapping[str, float]


@dataclass(frozen=True)
class Spread:
    """One plan over all the draws. `curves` has a row for each percentile of `BAND`."""

    measure: Floats
    """What the objective ranks by first: the total, or under `strict` DVN."""
    finish_hours: Floats
    curves: Mapping[str, Floats]


@dataclass(frozen=True)
class Delays:
    """The first of `spreads` is the plan in question, and the others are its rivals."""

    uncertainty: Uncertainty
    hours: Floats
    spreads: Mapping[str, Spread]

    def chance(self, rival: str) -> float:
        """The share of the draws in which the plan does no more damage than the rival."""
        ours = next(iter(self.spreads.values())).measure
        return float(np.mean(ours <= self.spreads[rival].measure * (1 + 1e-9)))

    def sentence(self) -> str:
        (_, ours), *rivals = self.spreads.items()
        setting = self.uncertainty
        words = (
            f"If one repair in ten takes over {setting.repair_factor:g} times its estimate, and "
            f"one trip in ten over {setting.travel_factor:g} times, the plan ends within "
            f"{amount(float(np.percentile(ours.finish_hours, 90)))} hours in nine draws of ten."
        )
        if not rivals:
            return words
        closest = min((name for name, _ in rivals), key=self.chance)
        share = f"{self.chance(closest):.0%} of {len(ours.measure):,} draws"
        return f'{words} It does no more damage than "{closest}" in {share}.'

    def rows(self) -> list[dict[str, str]]:
        def span(values: Floats, unit: str = "") -> str:
            low, middle, high = (amount(value) for value in np.percentile(values, BAND).tolist())
            return f"{middle}{unit} ({low} to {high})"

        return [
            {
                "Plan": name,
                "Damage: median (8 draws in 10)": span(spread.measure),
                "Repairs end": span(spread.finish_hours, " h"),
                "First plan is no worse in": f"{self.chance(name):.0%}" if i else "–",
            }
            for i, (name, spread) in enumerate(self.spreads.items())
        ]


def replay_with_delays(
    scenario: Scenario,
    plans: Mapping[str, Result],
    uncertainty: Uncertainty,
    progress: Callable[[float], None] = lambda _: None,
    cancel: threading.Event | None = None,
) -> Delays:
    """All plans meet the same draws: for each site, a factor on its repair and on the trip."""
    legs = {name: _legs(scenario, plan) for name, plan in plans.items()}
    sigmas = np.log(
        [[uncertainty.repair_factor], [uncertainty.travel_factor]]
    ) / NormalDist().inv_cdf(0.9)
    longest = max(plan.makespan_hours for plan in plans.values())
    hours = np.linspace(0, longest * np.exp(1.5 * sigmas.max()) or 1, _CURVE_POINTS)
    random, samples = np.random.default_rng(uncertainty.seed), {name: _Samples() for name in plans}
    for draw in range(uncertainty.draws):
        factors = np.exp(sigmas * random.standard_normal((2, len(scenario.failures))))
        by_site = dict(zip(scenario.failure, factors.T.tolist(), strict=True))
        for name, plan in plans.items():
            finish = _finish_hours(scenario, plan, legs[name], by_site)
            samples[name].add(
                scenario, returns(scenario, finish), max(finish.values(), default=0), hours
            )
        progress((draw + 1) / uncertainty.draws)
        if cancel and cancel.is_set():
            break
    return Delays(uncertainty, hours, {name: each.spread() for name, each in samples.items()})


class _Samples:
    def __init__(self) -> None:
        self._measure: list[float] = []
        self._finish_hours: list[float] = []
        self._curves: dict[str, list[Floats]] = {}

    def add(self, scenario: Scenario, back: Returns, finish_hours: float, hours: Floats) -> None:
        damage = damage_of(scenario, back)
        self._measure.append(damage.dvn if scenario.objective == "strict" else damage.total)
        self._finish_hours.append(finish_hours)
        for name, outages in counted(scenario, back).items():
            ends, times = np.array(outages, dtype=float).reshape(-1, 2).T
            self._curves.setdefault(name, []).append((ends > hours[:, None]) @ times)

    def spread(self) -> Spread:
        bands = {name: np.percentile(rows, BAND, axis=0) for name, rows in self._curves.items()}
        return Spread(np.array(self._measure), np.array(self._finish_hours), bands)


def _legs(scenario: Scenario, plan: Result) -> _Legs:
    """The planned hours of the trip to each site."""
    legs = {}
    for crew in scenario.crews:
        travel, route = travel_by(scenario, crew.mode), plan.routes[crew.id]
        for origin, job in zip((crew.depot, *route), route, strict=False):
            legs[job] = travel.leg_hours(origin, job)
    return legs


def _finish_hours(
    scenario: Scenario, plan: Result, legs: _Legs, factors: Mapping[str, list[float]]
) -> dict[str, float]:
    finish = {}
    for crew in scenario.crews:
        clock = crew.available_from_hours
        for job in plan.routes[crew.id]:
            failure, (repair, trip) = scenario.failure[job], factors[job]
            begin = max(after_work(crew, clock, legs[job] * trip), failure.accessible_from_hours)
            finish[job] = clock = after_work(crew, begin, failure.repair_hours * repair)
    return finish

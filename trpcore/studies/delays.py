"""Simulates several fixed plans under the same uncertain times, to see which wins how often."""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from trpcore.damage.downtime import Downtime
from trpcore.damage.state import state_of
from trpcore.geo.geometry import Floats
from trpcore.model import Damage, Result, Scenario
from trpcore.model.result import Objective, saving_of
from trpcore.model.uncertainty import Uncertainty
from trpcore.studies.trials import (
    Unknowns,
    affordable_trials,
    bands_of,
    curve_hours,
    downtime_under,
    finish_hours_under,
)


@dataclass(frozen=True)
class PlanTrials:
    """How one plan does in all the trials.

    Attributes:
        damages: The damage in each trial.
        finish_hours: The hour at which the last repair ends in each trial.
        planned_hours: The hour at which the last repair ends if every time is as expected.
        curves: What is down over time, by figure, with a row for each percentile of `trials.BAND`.
    """

    damages: Sequence[Damage]
    finish_hours: Floats
    planned_hours: float
    curves: Mapping[str, Floats]


@dataclass(frozen=True)
class Delays:
    """Several plans, simulated in the same trials.

    Attributes:
        objective: How two damages are ranked.
        hours: The hours at which the plans' curves are sampled.
        spreads: The trials by plan name. The first is the plan in question, and the others are its
            rivals.
        now_hours: The hour up to which everything is certain.
    """

    objective: Objective
    hours: Floats
    spreads: Mapping[str, PlanTrials]
    now_hours: float = 0.0

    @property
    def trials(self) -> int:
        return len(next(iter(self.spreads.values())).damages)

    def record(self, *rivals: str) -> tuple[int, int]:
        """Return in how many trials the first plan beats the named rivals, and in how many it ties.

        Each trial compares it with whichever of those rivals does best in that trial.
        """
        ours = next(iter(self.spreads.values())).damages
        leads = []
        for trial, damage in enumerate(ours):
            theirs = [self.spreads[rival].damages[trial] for rival in rivals]
            leads.append(min(saving_of(self.objective, damage, each).share for each in theirs))
        return sum(lead > 0 for lead in leads), leads.count(0)


def replay_with_delays(
    scenario: Scenario,
    plans: Mapping[str, Result],
    uncertainty: Uncertainty,
    progress: Callable[[float], None] = lambda _: None,
    cancel: threading.Event | None = None,
) -> Delays:
    """Simulate each plan in the same trials. After `cancel`, return the trials done so far."""
    state = state_of(scenario)
    trials = affordable_trials(state, uncertainty.draws)
    downtimes: dict[str, list[Downtime]] = {name: [] for name in plans}
    for done, times in enumerate(Unknowns(state).draw(uncertainty, trials), start=1):
        for name, plan in plans.items():
            ends = finish_hours_under(times, state, plan)
            downtimes[name].append(downtime_under(times, state, ends))
        progress(done / trials)
        if cancel and cancel.is_set():
            break
    hours = max(map(curve_hours, downtimes.values()), key=lambda each: each[-1])
    spreads = {
        name: PlanTrials(
            [each.damage() for each in own],
            np.array([each.last_repair_hours for each in own]),
            plans[name].makespan_hours,
            bands_of(own, hours),
        )
        for name, own in downtimes.items()
    }
    return Delays(scenario.objective, hours, spreads, state.hour)

"""The one call that plans repairs and re-routing together."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

from trpcore.analysis.record import record_of
from trpcore.analysis.rerouting.budget import Clock
from trpcore.analysis.rerouting.capacity import DEFAULT_SPARE_PERCENT
from trpcore.analysis.rerouting.rounds import Detour, Rerouter
from trpcore.damage import Timeline, evaluate, timeline
from trpcore.damage.state import state_of
from trpcore.model import InputError, NoPlanError, RefusalError, Result, Scenario
from trpcore.model.words import listing
from trpcore.solvers import solve


@dataclass(frozen=True)
class Restoration:
    """A repair plan with re-routing, beside the best plan without it.

    Attributes:
        plan: The plan, whose damage counts the detours.
        without: The best plan known without re-routing.
        timeline: What is down over time under `plan`.
        timeline_without: What is down over time under `without`.
        detours: The temporary paths of the failed virtual links.
        cut_short: Whether time ran out before re-routing was tried after every repair.
    """

    plan: Result
    without: Result
    timeline: Timeline
    timeline_without: Timeline
    detours: tuple[Detour, ...]
    cut_short: bool

    def to_dict(self) -> dict[str, Any]:
        """Return the plan's JSON data, with the detours and the damage without them."""
        return self.plan.to_dict() | {
            "damage_without": asdict(self.without.damage),
            "detours": [asdict(detour) | {"path": list(detour.path)} for detour in self.detours],
            "cut_short": self.cut_short,
        }


def refusal(scenario: Scenario) -> str | None:
    """Return why the scenario cannot be re-routed, or None if it can.

    Re-routing counts on links that only come back, and only by a repair.
    """
    state = state_of(scenario)
    bypasses = [job.id for job in scenario.failures if job.id in scenario.bypasses]
    changing = [
        job.id
        for job in state.unfinished
        if job.from_hours > state.hour or job.until_hours is not None
    ]
    if changing:
        names = listing(changing, most=2)
        what = f"power cuts, or other failures that begin or end by themselves ({names})"
    elif bypasses:
        what = f"bypasses ({listing(bypasses)})"
    else:
        return None
    return f"Re-routing cannot follow {what}. Try it on a copy of the scenario without them."


def restore(
    scenario: Scenario,
    *,
    spare_percent: float = DEFAULT_SPARE_PERCENT,
    time_limit: float = 10.0,
    plain: Result | None = None,
    asked: Scenario | None = None,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> Restoration:
    """Re-route failed virtual links over spare capacity, and plan the repairs of what stays down.

    Args:
        scenario: What to plan for.
        spare_percent: The spare capacity of links without a `capacity`, as for `capacities`.
        time_limit: Seconds after which the best answer so far is returned.
        plain: A plan made without re-routing. By default it is the current plan, or else one that
            is solved now.
        asked: The whole scenario, if `scenario` is only its `plannable` part. The links that nobody
            repairs then carry no new path, and the virtual links that wait for them keep their
            capacity reserved.
        seed: The seed of the solves.
        progress: Is called with the share of the time limit that is used.
        cancel: Once it is set, the best answer so far is returned.

    Returns:
        The plans with and without re-routing, and the detours.

    Raises:
        InputError: If the time limit or the percentage is negative or infinite.
        RefusalError: For a scenario with power cuts or bypasses.
        NoPlanError: If a plan has to be solved, and none is found.
    """
    if not 0 <= time_limit < math.inf:
        raise InputError(f"time limit: {time_limit} will not do. Give 0 or more seconds.")
    if reason := refusal(asked or scenario):
        raise RefusalError(reason)
    clock = Clock(time_limit, progress, cancel)
    rerouter = Rerouter(scenario, spare_percent, asked or scenario)
    if plain is None:
        record = record_of(scenario)
        plain = record.result if record else _solve(scenario, clock, 0.2, seed)
    plans = [plain]
    whole = clock.stage(1.0)
    rerouter.reroute_now(whole, model_share=0.15)
    simulated = [rerouter.simulate(plans[0], whole, pace=clock.stage(0.5))]
    if clock.seconds_left() and (detoured := rerouter.with_first_detours()):
        with suppress(NoPlanError):  # Gaps in a travel table can defeat the search.
            routes = _solve(detoured, clock, 0.3, seed).routes
            if routes != plans[0].routes:
                plans.append(evaluate(scenario, routes))
                simulated.append(rerouter.simulate(plans[1], whole, pace=whole))
    best = min(simulated, key=lambda each: scenario.rank(each.result))
    # If the second plan is better even without detours, re-routing gets no credit for that.
    without = min(plans, key=scenario.rank)
    clock.report(time_limit)
    return Restoration(
        best.result,
        without,
        best.timeline,
        timeline(scenario, without),
        best.detours,
        best.cut_short,
    )


def _solve(scenario: Scenario, clock: Clock, share: float, seed: int) -> Result:
    """Solve in this share of the time that is left."""
    seconds = share * clock.seconds_left()
    began = time.perf_counter()
    before = began - clock.started
    result = solve(
        scenario,
        time_limit=seconds,
        seed=seed,
        progress=lambda now: clock.report(before + now.elapsed_seconds),
        cancel=clock.cancel,
        tighten=False,
    )
    # Compiling kernels is off the clock, as it is in `solve`.
    clock.started += time.perf_counter() - began - result.solve_seconds
    return result

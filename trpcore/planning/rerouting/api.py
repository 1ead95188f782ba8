"""The one call that plans repairs and re-routing together."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from trpcore.damage import Timeline, evaluate, timeline
from trpcore.model import InputError, NoPlanError, Result, Scenario
from trpcore.planning.rerouting.budget import Clock
from trpcore.planning.rerouting.capacity import DEFAULT_SPARE_PERCENT
from trpcore.planning.rerouting.rounds import Detour, Rerouter
from trpcore.solvers import solve


@dataclass(frozen=True)
class Restoration:
    """`plan` is scored with its `detours`; `without` is the best plan known that has none."""

    plan: Result
    without: Result
    timeline: Timeline
    timeline_without: Timeline
    detours: tuple[Detour, ...]
    cut_short: bool
    """Whether the run ended before re-routing was tried after every repair."""


def restore(
    scenario: Scenario,
    *,
    spare_percent: float = DEFAULT_SPARE_PERCENT,
    time_limit: float = 10.0,
    plain: Result | None = None,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> Restoration:
    """Re-route over spare capacity, and plan the repairs for what is still down.

    `spare_percent` is for links with no `capacity`. `plain` is a plan made without re-routing, if
    there is one already. After `time_limit` seconds, or on `cancel`, what was found so far returns.
    """
    if not 0 <= time_limit < math.inf:
        raise InputError(f"time limit: {time_limit} will not do. Give 0 or more seconds.")
    clock = Clock(time_limit, progress, cancel)
    rerouter = Rerouter(scenario, spare_percent)
    plans = [plain or _solve(scenario, clock, 0.2, seed)]
    rerouter.open(clock.stage(0.5), model_share=0.3)
    played = [rerouter.play(plans[0], clock.stage(0.5))]
    if clock.seconds_left() and (still_down := rerouter.still_down()):
        with suppress(NoPlanError):  # With missing legs a search can fail, and we have a plan.
            routes = _solve(still_down, clock, 0.3, seed).routes
            if routes != plans[0].routes:
                plans.append(evaluate(scenario, routes))
                played.append(rerouter.play(plans[1], clock.stage(1.0)))
    best = min(played, key=lambda each: scenario.rank(each.result))
    # If the second plan is better anyway, that is no merit of re-routing.
    without = min(plans, key=scenario.rank)
    clock.report(1.0)
    cut_short = any(each.cut_short for each in played)
    return Restoration(
        best.result, without, best.timeline, timeline(scenario, without), best.detours, cut_short
    )


def _solve(scenario: Scenario, clock: Clock, share: float, seed: int) -> Result:
    seconds, began = share * clock.seconds_left(), time.perf_counter()
    used = clock.limit_seconds - clock.seconds_left()
    result = solve(
        scenario,
        time_limit=seconds,
        seed=seed,
        progress=lambda now: clock.report(
            (used + now.fraction * seconds) / (used + seconds / share or 1)
        ),
        cancel=clock.cancel,
    )
    # Compiling kernels is off the clock, as it is in `solve`.
    clock.started += time.perf_counter() - began - result.solve_seconds
    return result

"""What each town and customer network waits for: a repair, a road, a site or mains."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from trpcore.analysis.forecast import Forecast
from trpcore.damage.downtime import Downtime, end_hours

_NUDGE_HOURS = 1e-8


@dataclass(frozen=True)
class WaitsFor:
    """The last thing that has to happen before a town or a VN is back.

    Attributes:
        kind: "repair" for a crew's repair; "road" or "site" for a repair that a closed road or
            site holds up; "mains" for a failure that ends by itself, such as a power cut; and
            "left out" for a repair that no crew does.
        job: The failure whose end brings it back.
        held_up: For a road or a site, the job that waits for it: `job`, or one that it is after.
    """

    kind: Literal["repair", "road", "site", "mains", "left out"]
    job: str
    held_up: str | None = None


def waiting_for(forecast: Forecast) -> tuple[dict[str, WaitsFor], dict[str, WaitsFor]]:
    """Return what each town waits for, by node id, and what each VN waits for, by VN id.

    Towns and VNs that were cut off and are already back are included.
    """
    scenario, finish_hours = forecast.scenario, forecast.downtime.finish_hours
    ends = {job: end_hours(scenario.failure[job], hours) for job, hours in finish_hours.items()}
    # Each failure's end is nudged to a unique hour, so that the hour of a return names its cause.
    never = forecast.downtime.changes[-1] + 1
    marked = {
        job: min(hours, never) - number * _NUDGE_HOURS
        for number, (job, hours) in enumerate(ends.items(), start=1)
        if math.isfinite(hours) or job not in scenario.bypasses
    }
    back = Downtime.of(forecast.state, marked).back
    job_at = {hours: job for job, hours in marked.items()}
    towns = {node: job_at[hours] for node, hours in back.nodes.items() if hours in job_at}
    # If several failures end together, a town waits for the one at its own node.
    for job, hours in ends.items():
        node = scenario.failure[job].node
        if node in towns and ends[towns[node]] == hours:
            towns[node] = job
    vns = {vn: job_at[hours] for vn, hours in back.vns.items() if hours in job_at}
    causes = {job: _cause(forecast, job, ends) for job in {*towns.values(), *vns.values()}}
    return {n: causes[job] for n, job in towns.items()}, {v: causes[job] for v, job in vns.items()}


def _cause(forecast: Forecast, job: str, ends: Mapping[str, float]) -> WaitsFor:
    """Return what decides when this failure ends, given the hours at which all of them do."""
    if math.isinf(ends[job]):
        return WaitsFor("left out", job)
    if ends[job] < forecast.downtime.finish_hours[job]:
        return WaitsFor("mains", job)
    for wait in reversed(forecast.waits.get(job, ())):
        if wait.end_hours <= forecast.state.hour:
            break
        if wait.cause != "job":
            return WaitsFor(wait.cause, job, job)
        if wait.step and (earlier := _cause(forecast, wait.step.failure, ends)).held_up:
            return replace(earlier, job=job)
    return WaitsFor("repair", job)

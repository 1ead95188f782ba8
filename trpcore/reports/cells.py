"""A job as a row of plain values, and text that is fit for any office file."""

import re
from datetime import datetime

from trpcore.reports.briefing import Briefing, Job

Cell = str | float | datetime | None

_BREAKS = re.compile("[\t-\r\x85\u2028\u2029]+")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """On one line, and without the characters that XML cannot hold."""
    return _UNPRINTABLE.sub("\ufffd", _BREAKS.sub(" ", text))


def job_cells(briefing: Briefing, job: Job) -> dict[str, Cell]:
    """The same keys for every job of a briefing, in the order of `job_columns`."""
    step = job.step
    hours = (step.depart_hours, step.arrive_hours, step.finish_hours)
    clocks = [briefing.telling.clock(each) for each in hours] if briefing.telling.start else []
    values: list[Cell] = [step.crew, job.number, step.failure, job.site, *job.xy, *hours]
    values += [*clocks, ", ".join(job.restores)]
    return dict(zip(job_columns(briefing), values, strict=True))


def job_columns(briefing: Briefing) -> list[str]:
    on_globe = briefing.scenario.network.coordinates == "geographic"
    return [
        *("crew", "order", "failure", "site"),
        *(("longitude", "latitude") if on_globe else ("x_km", "y_km")),
        *("depart_hours", "arrive_hours", "finish_hours"),
        *(("depart_time", "arrive_time", "finish_time") if briefing.telling.start else ()),
        "restores",
    ]


def cautions(briefing: Briefing) -> list[str]:
    """What whoever drives to these coordinates has to know."""
    schematic = briefing.scenario.network.schematic
    lines = [
        briefing.warning,
        "The map is a schematic: do not navigate by it." if schematic else "",
    ]
    return [line for line in lines if line]

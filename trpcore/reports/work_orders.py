"""Each crew's jobs, with all that it needs to know of them."""

from dataclasses import dataclass

from trpcore.analysis.forecast import Forecast, ScheduledJob
from trpcore.edit.crews import supplies_words
from trpcore.geo.geometry import XY
from trpcore.model.disaster import GENERATOR
from trpcore.text.jobs import job_title, task_words, wait_words
from trpcore.text.places import place_words


@dataclass(frozen=True)
class WorkOrderJob(ScheduledJob):
    """A line of a work order: a scheduled job, and where to find it.

    Attributes:
        site: Its title, such as "Bonn – Essen" or "generator at Bonn".
        xy: Its coordinates.
        place: What the spot is called, and where on its span it is.
        spans: The ids of the links that it splices. `place` is along the first.
        is_repair: Whether something is broken there, unlike at a generator, a bypass or a dig.
        task: What to do, unless it is a plain repair.
        load: What it uses up of what the crew carries.
        load_beyond_task: The `load`, unless it is the one generator that the task says to bring.
        waits: What the crew waits for before it can begin, and until when.
    """

    site: str
    xy: XY
    place: str
    spans: tuple[str, ...]
    is_repair: bool = True
    task: str = ""
    load: str = ""
    load_beyond_task: str = ""
    waits: str = ""


def work_orders(forecast: Forecast) -> dict[str, list[WorkOrderJob]]:
    """Return each crew's jobs in order."""
    return {crew: work_order(forecast, crew) for crew in forecast.schedule}


def work_order(forecast: Forecast, crew: str) -> list[WorkOrderJob]:
    """Return one crew's jobs in order."""
    return [_located(forecast, job) for job in forecast.schedule.get(crew, ())]


def _located(forecast: Forecast, job: ScheduledJob) -> WorkOrderJob:
    """Return a scheduled job with its place and its instructions added."""
    scenario = forecast.scenario
    time = forecast.presentation.crew_time
    failure = scenario.failure[job.step.failure]
    waits = (
        f"{wait_words(scenario, job.step.crew, wait)}, until {time(wait.end_hours)}"
        for wait in forecast.waits[failure.id]
        if wait.cause != "site"
    )
    load = supplies_words(failure.uses)
    used = {item: number for item, number in failure.uses.items() if number}
    task_names_load = failure.is_power_cut and used == {GENERATOR: 1}
    return WorkOrderJob(
        **vars(job),
        site=job_title(scenario, failure.id),
        xy=scenario.position(failure.id),
        place=": ".join(filter(None, [failure.place, place_words(scenario, failure)])),
        spans=failure.cut_links,
        is_repair=scenario.is_break(failure),
        task=task_words(scenario, failure.id),
        load=load,
        load_beyond_task="" if task_names_load else load,
        waits="; ".join(waits),
    )

"""The cells and sentences about jobs and crews that the work orders share, in every format."""

from datetime import datetime

from trpcore.model import Crew
from trpcore.model.shift_times import shift_times, summer_time_remark
from trpcore.model.words import count, listing
from trpcore.reports.briefing import Briefing
from trpcore.reports.work_orders import WorkOrderJob
from trpcore.text.jobs import load_words

Cell = str | float | datetime | None

_HOUR_DECIMALS = 4
_PLACE_DECIMALS = 6  # Of a degree, that is a tenth of a metre.
_RESTS_NAMED = 4


def job_cells(briefing: Briefing, job: WorkOrderJob, depart_hours: float) -> dict[str, Cell]:
    """Return a job as a row of plain values, keyed by `job_columns` and in their order.

    `depart_hours` is the departure to list. Pass `job.step.depart_hours` for a file that programs
    read, and `job.leave_hours` for one that people read.
    """
    step = job.step
    hours = (depart_hours, step.arrive_hours, step.finish_hours)
    clocks = []
    if briefing.presentation.start:
        clocks = [briefing.presentation.clock(each) for each in hours]
    values: list[Cell] = [step.crew, job.number, step.failure, job.site]
    values += [round(each, _PLACE_DECIMALS) for each in job.xy]
    values += [*(round(each, _HOUR_DECIMALS) for each in hours), *clocks, ", ".join(job.restores)]
    values += [job.status, job.place, rest_words(briefing, job), ", ".join(job.spans)]
    if briefing.asked.network.subscribers:
        values.append(round(job.subscribers))
    if briefing.has_instructions:
        note = briefing.forecast.scenario.failure[step.failure].note
        values += [job.task, job.load, job.waits, note or ""]
    return dict(zip(job_columns(briefing), values, strict=True))


def job_columns(briefing: Briefing) -> list[str]:
    """Return the names of the columns that a briefing's jobs have in CSV, GeoJSON and KML."""
    columns = ["crew", "order", "failure", "site"]
    if briefing.scenario.network.coordinates == "geographic":
        columns += ["longitude", "latitude"]
    else:
        columns += ["x_km", "y_km"]
    columns += ["depart_hours", "arrive_hours", "finish_hours"]
    if briefing.presentation.start:
        columns += ["depart_time", "arrive_time", "finish_time"]
    columns += ["restores", "status", "place", "rests", "spans"]
    if briefing.asked.network.subscribers:
        columns.append("subscribers")
    if briefing.has_instructions:
        columns += ["task", "load", "waits_for", "note"]
    return columns


def restores_words(job: WorkOrderJob, most: int) -> str:
    """Return the subscribers and customers that a job brings back, listing up to `most` items."""
    subscribers = [count(round(job.subscribers), "subscriber")] if job.subscribers else []
    return listing([*subscribers, *job.restores], most)


def rest_words(briefing: Briefing, job: WorkOrderJob) -> str:
    """Return the times of the rests that fall between setting off for a job and finishing it."""
    time = briefing.presentation.crew_time
    return listing((f"{time(start)} to {time(end)}" for start, end in job.rests), _RESTS_NAMED)


def cautions(briefing: Briefing) -> list[str]:
    """Return the warnings for a crew that will go by these coordinates and times."""
    schematic = briefing.scenario.network.schematic
    lines = [
        briefing.warning,
        "The map is a schematic: do not navigate by it." if schematic else "",
        summer_time_remark(briefing.forecast.scenario, briefing.plan.makespan_hours),
    ]
    return [line for line in lines if line]


def crew_line(briefing: Briefing, crew: Crew) -> str:
    """Return the head of a crew's orders: its jobs, depot, shift and load, or that it is lost."""
    jobs = briefing.forecast.schedule.get(crew.id, ())
    done = sum(job.status == "done" for job in jobs)
    for event in briefing.forecast.state.dispatch.lost:
        if event.id == crew.id:
            lost = briefing.presentation.moment(event.hour)
            return f"Lost at {lost}, with {count(done, 'job')} done. It has no orders."
    depot = briefing.scenario.network.node[crew.depot].label
    size = (
        f"{count(len(jobs) - done, 'job')} left, {done:,} done" if done else count(len(jobs), "job")
    )
    line = f"{size}, from {depot} by {crew.mode}."
    if shift := daily_shift(briefing, crew):
        line += f" Shift: {shift}."
    if back_hours := briefing.forecast.state.away_until(crew.id):
        line += f" Away until {briefing.presentation.moment(back_hours)}."
    ahead = (job.step.failure for job in jobs if job.status != "done")
    if load := load_words(briefing.scenario, ahead):
        line += f" Load {load}."
    return line


def daily_shift(briefing: Briefing, crew: Crew) -> str:
    """Return a crew's daily shift, as in "07:00 to 19:00", or "" unless it is set by the clock."""
    times = shift_times(crew, briefing.presentation)
    return " to ".join(times) if times and crew.shift and crew.shift.start_hours is not None else ""


def time_note(briefing: Briefing) -> str:
    """Return a note that says from when hours count, and in which zone clock times are."""
    presentation = briefing.presentation
    zone = f" Clock times are in {presentation.time_zone}." if presentation.start else ""
    return f"Hours count from the start of the plan.{zone}"

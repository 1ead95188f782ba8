"""The dispatcher's board as data for its script: crews as rows, and jobs along the clock."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from trpcore.analysis.arranging import is_pinned
from trpcore.analysis.forecast import Forecast
from trpcore.damage import Activity
from trpcore.damage.shifts import rests
from trpcore.figures.crews import badges, crew_colours
from trpcore.figures.time_axis import clock_ticks, round_step
from trpcore.model import Crew, Failure, Scenario, Step
from trpcore.model.limits import MAX_NOTE_LENGTH
from trpcore.model.presentation import Presentation
from trpcore.model.words import capital
from trpcore.text.board import status_words
from trpcore.text.dispatch import job_remark
from trpcore.text.jobs import job_title, task_words, wait_words, work_words
from trpcore.text.places import place_words

Data = dict[str, Any]

_TICK_COUNTS = (4, 8, 16, 32, 64, 128, 256)  # One set of ticks for each zoom.


def board_data(shown: Forecast, beside: Forecast | None = None, beside_name: str = "") -> Data:
    """Return the board of a plan.

    Args:
        shown: The plan whose jobs can be chosen and dragged.
        beside: Another plan, which is drawn under the row of each crew whose orders it changes.
        beside_name: What the key calls the other plan.
    """
    scenario, state = shown.scenario, shown.state
    ends = [each.plan.makespan_hours for each in (shown, beside) if each]
    end = 1.03 * max(1.0, state.hour, *ends)
    steps = {step.failure: step for step in shown.plan.steps}
    work = defaultdict(list)
    for activity in shown.timeline.activities:
        if activity.doing == "repair":
            work[activity.failure].append(activity)
    unplanned = [
        job.id for job in state.unfinished if job.id not in steps and not state.has_lapsed(job)
    ]
    badge, colour = badges(scenario), crew_colours(scenario)
    return {
        "following": scenario.dispatch is not None,
        "on_the_clock": scenario.presentation.start is not None,
        "now": state.hour,
        "now_words": scenario.presentation.when(state.hour),
        "now_value": _field_value(scenario.presentation, state.hour),
        "end": end,
        "ticks": [_ticks(scenario.presentation, end, most) for most in _TICK_COUNTS],
        "rows": [
            {
                "badge": badge[crew.id],
                "colour": colour[crew.id],
                **_crew_row(shown, beside, crew, end),
            }
            for crew in scenario.crews
        ],
        "unplanned": unplanned,
        "jobs": [_job_data(shown, job, steps.get(job), work[job]) for job in [*steps, *unplanned]],
        "beside_name": beside_name if beside else "",
        "note_limit": MAX_NOTE_LENGTH,
    }


def _ticks(presentation: Presentation, end: float, most: int) -> list[tuple[float, str]]:
    """Return the hour and label of about `most` ticks up to `end`, on the clock if there is one."""
    if presentation.start:
        return list(clock_ticks(presentation, 0, end, most).items())
    step = round_step(end, most)
    return [(i * step, f"{i * step:g} h") for i in range(int(end / step) + 1)]


def _crew_row(shown: Forecast, beside: Forecast | None, crew: Crew, end: float) -> Data:
    """Return a crew's row: its jobs in both plans, and its rests and absences up to `end`."""
    state, remark = shown.state, ""
    off = [
        (each.from_hours, each.until_hours) for each in state.dispatch.away if each.crew == crew.id
    ]
    if back_hours := state.away_until(crew.id):
        remark = f"away until {shown.presentation.when(back_hours)}"
    for event in state.dispatch.lost:
        if event.id == crew.id:
            off, remark = [*off, (event.hour, end)], "lost"
    return {
        "crew": crew.id,
        "remark": remark,
        "lost": crew.id not in state.crews,
        "rests": list(rests(crew, 0, end, limit=100)),
        "off": off,
        "jobs": list(shown.plan.routes.get(crew.id, ())),
        "beside": _other_orders(shown, beside, crew.id) if beside else None,
    }


def _other_orders(shown: Forecast, beside: Forecast, crew: str) -> list[Data] | None:
    """Return a crew's open jobs in the other plan, or None if they are the same in both."""
    own, other = (
        [job for job in each.plan.routes.get(crew, ()) if each.state.is_free(job)]
        for each in (shown, beside)
    )
    if own == other:
        return None
    steps = {step.failure: step for step in beside.plan.steps}
    return [
        {
            "id": job,
            "name": _names(beside.scenario, beside.scenario.failure[job])[0],
            "start": steps[job].depart_hours,
            "end": steps[job].finish_hours,
            "gained": job not in own,
        }
        for job in other
    ]


def _job_data(shown: Forecast, job: str, step: Step | None, work: Sequence[Activity]) -> Data:
    """Return a job's texts, hours and state for the script.

    `step` is None if the job is unplanned. `work` holds the stretches of time spent working on it.
    """
    scenario, state = shown.scenario, shown.state
    failure, report = scenario.failure[job], state.reports.get(job)
    name, detail = _names(scenario, failure)
    notes = [failure.note, report.note if report else None]
    title = capital(job_title(scenario, job))
    ordered = scenario.dispatch is None or step is None or state.crew_of.get(job) == step.crew
    return {
        "id": job,
        "name": name,
        "detail": detail,
        "title": f"{failure.place}: {title} ({job})" if failure.place else f"{title} ({job})",
        "status": status_words(state, job) if step else "Not planned",
        "facts": _facts_line(shown, failure, step),
        "note": " · ".join(dict.fromkeys(filter(None, notes))),
        "question": state.questions.get(job, ""),
        "crew": step and step.crew,
        "start": step and step.depart_hours,
        "end": step and step.finish_hours,
        "work": [(activity.start_hours, activity.end_hours) for activity in work],
        "stage": _stage(shown, job),
        "reported": job in state.work and state.is_reported(job),
        "blocked": state.block_on(job) is not None,
        "new": not ordered,
        "free": state.is_free(job),
        "pinned": state.is_free(job) and is_pinned(scenario, job),
        "optional": job in scenario.optional,
        "able": [c.id for c in state.crews.values() if _is_equipped(c, failure)],
        "hours": round(failure.repair_hours, 2),
        "done_value": _field_value(scenario.presentation, state.finish_hours.get(job, state.hour)),
    }


def _stage(shown: Forecast, job: str) -> str:
    """Return "done", "going" for a job that is under way, or "open"."""
    if job in shown.state.done:
        return "done"
    if job in shown.state.under_way:
        return "going"
    return "open"


def _is_equipped(crew: Crew, failure: Failure) -> bool:
    """Return whether a crew has the skills and carries the supplies that a job needs."""
    has_supplies = all(crew.carries.get(item, 0) >= n for item, n in failure.uses.items())
    return has_supplies and set(failure.requires) <= set(crew.skills)


def _names(scenario: Scenario, failure: Failure) -> tuple[str, str]:
    """Return the name and the detail that are written on a job's bar.

    A power cut has its node's name and "power". Another job has the name of its place and its id,
    or its id and its title if the place has no name.
    """
    if failure.is_power_cut:
        return scenario.network.node[str(failure.node)].label, "power"
    if failure.place:
        return failure.place, failure.id
    return failure.id, job_title(scenario, failure.id)


def _facts_line(shown: Forecast, failure: Failure, step: Step | None) -> str:
    """Return one line on a job: its task, place, length, planned times and what holds it up."""
    scenario, job, when = shown.scenario, failure.id, shown.presentation.when
    facts = [
        task_words(scenario, job),
        place_words(scenario, failure, short=True),
        work_words(failure),
    ]
    if step:
        facts.append(f"arrives {when(step.arrive_hours)}, ends {when(step.finish_hours)}")
        facts += [
            f"waits for {wait_words(scenario, step.crew, wait)} until {when(wait.end_hours)}"
            for wait in shown.waits[job]
            if wait.end_hours > shown.state.hour
        ]
    facts += [job_remark(shown.state, shown.plan, job), shown.reachable.reasons.get(job, "")]
    return " · ".join(map(capital, filter(None, facts)))


def _field_value(presentation: Presentation, hours: float) -> str:
    """Return a time as a browser's field holds it: a local date and time, or else hours."""
    time = presentation.clock(hours)
    return f"{time:%Y-%m-%dT%H:%M}" if time else f"{round(hours, 2):g}"

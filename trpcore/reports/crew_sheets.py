"""A sheet for each crew, to print or to read on a phone."""

from collections.abc import Collection, Iterable
from typing import Any
from urllib.parse import quote

from trpcore.edit.base import find
from trpcore.geo.geometry import wrap
from trpcore.model.words import capital, listing
from trpcore.reports.briefing import Briefing
from trpcore.reports.cells import cautions, crew_line, daily_shift, rest_words, restores_words
from trpcore.reports.templating import render, render_text
from trpcore.reports.work_orders import WorkOrderJob
from trpcore.text.jobs import work_words

_VNS_NAMED = 6


def write_crew_sheets(briefing: Briefing, crews: Collection[str] | None = None) -> bytes:
    """Return one HTML file with the sheets of these crews, or of all. Each starts a new page."""
    return render("crew_sheets.html", links=True, **_template_values(briefing, crews))


def crew_sheet_fragment(briefing: Briefing, crew: str) -> str:
    """Return one crew's sheet as HTML to embed, without the map links that a page would strip."""
    return render_text("crew_sheet.html", links=False, **_template_values(briefing, [crew]))


def _template_values(briefing: Briefing, crews: Collection[str] | None) -> dict[str, object]:
    """Return the variables of the crew sheets' template, for these crews or, if None, for all."""
    scenario, presentation = briefing.scenario, briefing.presentation
    sheets = [
        {
            "crew": name,
            "line": crew_line(briefing, find("crew", name, scenario.crew)),
            "jobs": [job_card(briefing, job) for job in briefing.work_orders[name]],
        }
        for name in (scenario.crew if crews is None else crews)
    ]
    clock = f"in {presentation.time_zone}" if presentation.start else "counted from the start"
    return {"briefing": briefing, "sheets": sheets, "cautions": cautions(briefing), "clock": clock}


def _with_crews(briefing: Briefing, jobs: Iterable[str]) -> str:
    """Return a list such as "P1 by North and P2 by South", without the unplanned jobs."""
    steps = (step for job in jobs for step in briefing.plan.steps if step.failure == job)
    return listing(f"{step.failure} by {step.crew}" for step in steps)


def job_card(briefing: Briefing, job: WorkOrderJob) -> dict[str, Any]:
    """Return what a crew is told of a job, on its sheet and on its phone.

    The keys are "job", "title", "span", "facts" (text by label, such as "Arrive"), "geo"
    ("latitude,longitude") and "maps" (links by kind of phone). If the network's places are not real
    ones, "geo" is None and "maps" is empty.
    """
    scenario, network = briefing.scenario, briefing.scenario.network
    step = job.step
    failure = scenario.failure[step.failure]
    time = briefing.presentation.crew_time
    on_globe = network.coordinates == "geographic" and not network.schematic
    crew = scenario.crew.get(step.crew)
    rests = rest_words(briefing, job)
    if crew and daily_shift(briefing, crew):  # The head of the sheet says when the crew rests.
        rests = ""
    times = {"Leave": job.leave_hours, "Arrive": step.arrive_hours}
    if failure.accessible_from_hours > step.arrive_hours:
        times["Site opens"] = failure.accessible_from_hours
    times["Finish"] = step.finish_hours
    if failure.is_power_cut and failure.from_hours:
        times["Batteries flat"] = failure.from_hours
    if failure.is_power_cut and failure.until_hours is not None:
        times["Mains back"] = failure.until_hours
    reports = briefing.forecast.state.dispatch.standing_reports
    reported = [each.note for each in reports if each.failure == failure.id and each.note]
    notes = [failure.note]
    if reported:
        notes.append(reported[-1])
    followers = (each.id for each in scenario.failures if failure.id in each.after)
    facts = {
        "Task": job.task,
        "Take": job.load_beyond_task,
        "Wait for": job.waits,
        **{label: time(hours) for label, hours in times.items()},
        "Repair" if job.is_repair else "Time": work_words(failure),
        "Rests": rests,
        "Needs": listing(failure.requires),
        "After": _with_crews(briefing, failure.after),
        "Before": _with_crews(briefing, followers),
        "Restores": restores_words(job, _VNS_NAMED),
        "Note": " · ".join(dict.fromkeys(filter(None, notes))),
    }
    geo = f"{job.xy[1]:.5f},{wrap(job.xy[0]):.5f}" if on_globe else None
    return {
        "job": job,
        "title": job.site if job.is_repair else capital(job.site),
        "span": listing(job.spans),
        "facts": {label: words for label, words in facts.items() if words},
        "geo": geo,
        "maps": _map_links(geo, failure.id) if geo else {},
    }


def _map_links(geo: str, label: str) -> dict[str, str]:
    """Return links that pin `geo`, a "latitude,longitude", in Android's and the iPhone's maps.

    They open the phone's own map, which may work offline. The iPhone's pin is named `label`.
    """
    return {
        "Android": f"geo:{geo}?q={geo}",
        "iPhone": f"https://maps.apple.com/?ll={geo}&q={quote(label)}",
    }

"""The player's data for solvers side by side: a panel and a strip of jobs for each."""

from collections.abc import Sequence
from dataclasses import dataclass

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.side_by_side import SideBySide
from trpcore.figures import palette
from trpcore.figures.maps.network import network_scene
from trpcore.figures.maps.replay import replay
from trpcore.figures.maps.to_browser import replay_data, scene_data
from trpcore.figures.saving import gap
from trpcore.figures.style import Spec
from trpcore.model import Scenario, Step
from trpcore.model.words import amount
from trpcore.text.places import job_label
from trpcore.text.side_by_side import against_yardstick, effort_words

_LONGEST_SITE_NAME = 7  # In letters. A longer one would not fit a job's block, so its id is used.


@dataclass(frozen=True)
class Placeholder:
    """The panel of a solver that has no plan to show.

    Attributes:
        solver: The solver's name, which gives the panel its colour.
        words: Why there is no plan.
        busy: Whether the solver is still at work.
        offer: The label of a button whose click is sent to the page, or "" for no button.
    """

    title: str
    solver: str
    words: str
    busy: bool = False
    offer: str = ""


def side_by_side_data(
    scenario: Scenario,
    plans: SideBySide | None,
    panels: Sequence[str | Placeholder],
    *,
    dark: bool = False,
) -> Spec:
    """Return the data from which the browser's player shows several plans side by side.

    Each of `panels` is the title of one of `plans`, or a placeholder for a solver without a plan.
    If `plans` is None, the data has only the damaged network and the placeholders.
    """
    titles = list(plans.forecasts) if plans else []
    order = [
        {"map": titles.index(each)} if isinstance(each, str) else _placeholder(each)
        for each in panels
    ]
    if plans is None:
        return scene_data(network_scene(scenario, dark=dark)) | {"maps": [], "panels": order}
    shaded = (plans.rival, plans.yardstick) if plans.rival else None
    played = replay(plans.forecasts, dark=dark, close_up=len(panels) > 2)
    data = replay_data(played, tilts=True, shaded=shaded)
    for figure, curve in zip(played.curves.all_figures, data["curves"], strict=True):
        if shaded and (found := gap(played.curves, figure, shaded)):
            curve["gap"] = f"Shaded: {found.words} by {plans.rival}."
    colours = _job_colours(plans.forecasts[plans.yardstick])
    for plan in data["plans"]:
        plan |= _score(plans, plan["title"]) | _strip(plans, plan["title"], colours)
    return data | {"panels": order, "yardstick": plans.yardstick}


def _placeholder(panel: Placeholder) -> Spec:
    """Return a placeholder's fields as plain data, with its solver's colour and dash."""
    line = {"color": palette.solver_colour(panel.solver), "dash": palette.solver_dash(panel.solver)}
    return vars(panel) | line


def _score(plans: SideBySide, title: str) -> Spec:
    """Return a plan's total, how it compares with the yardstick, and what its solve took."""
    forecast = plans.forecasts[title]
    return {
        "twin": plans.twin_of(title),
        "running_total": forecast.running_total,
        "total": amount(forecast.result.damage.total),
        "against": against_yardstick(plans, title),
        "effort": effort_words(forecast.plan),
    }


def _strip(plans: SideBySide, title: str, colours: dict[str, str]) -> Spec:
    """Return a lane of jobs for each crew, and the hour at which they part from the yardstick."""
    forecast = plans.forecasts[title]
    parting = plans.parting(title)
    lanes = [
        [_block(forecast, job.step, colours) for job in jobs]
        for jobs in forecast.schedule.values()
        if jobs
    ]
    return {"lanes": lanes, "parts_at": parting.hour if parting else None}


def _block(forecast: Forecast, step: Step, colours: dict[str, str]) -> Spec:
    """Return one job's block in a strip. Its hours are departure, start of work and finish."""
    scenario, job = forecast.scenario, step.failure
    site = scenario.site_label(scenario.failure[job])
    done = forecast.presentation.when(step.finish_hours)
    begins = max([step.arrive_hours, *(wait.end_hours for wait in forecast.waits[job])])
    return {
        "hours": [step.depart_hours, begins, step.finish_hours],
        "label": site.replace(" ", "") if len(site) <= _LONGEST_SITE_NAME else job,
        "tip": f"{job_label(scenario, job)}: {step.crew}, done at {done}",
        "colour": colours[job],
    }


def _job_colours(yardstick: Forecast) -> dict[str, str]:
    """Return the colour of each job in every strip: a gradient in the yardstick plan's order."""
    jobs = list(dict.fromkeys([*yardstick.plan.finish_hours, *yardstick.scenario.failure]))
    last = max(1, len(jobs) - 1)
    return {job: palette.job_colour(place / last) for place, job in enumerate(jobs)}

"""What the tabs share: the plan that they start from, the effort of a solve, and its caveats."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.analysis.whatif import Answers, Effort
from trpcore.model.words import listing
from trpcore.text.summary import progress_sentence
from trpcore.ui.jobs import Job
from trpcore.ui.panels import guards
from trpcore.ui.panels.results import offer_plan, update_plan
from trpcore.ui.text import note, say
from trpcore.ui.workspace import Workspace


def seconds_choice(key: str, default: float) -> float:
    """Show the field for the time limit of each plan, and return it in seconds."""
    with st.popover("Effort"):
        return st.number_input(
            "Time for each plan (s)",
            0.1,
            600.0,
            default,
            1.0,
            "%g",
            key=key,
            persist_state="session",
        )


def effort_of(job: Job[Any], seconds: float) -> Effort:
    """Return an effort of `seconds` that reports its progress to `job` and stops with it."""
    return Effort(seconds, progress=job.report, cancel=job.cancel)


def beside_the_plan(workspace: Workspace, view: Callable[[Workspace, Comparison], None]) -> None:
    """Update the current plan, and call `view` with the comparison once that has finished.

    If the scenario cannot be planned, show what it lacks instead.
    """
    if not guards.can_plan(workspace.scenario):
        return
    update_plan(workspace)
    if comparison := workspace.comparisons.finished:
        if words := progress_sentence(comparison.forecast):
            say(f"{words} A change takes effect now. Hours cover the whole event.", "small")
        view(workspace, comparison)


def show_caveats(workspace: Workspace, comparison: Comparison, answers: Answers) -> None:
    """Offer a better plan if one turned up, and warn of what was not solved or stays down."""
    if answers.better and not comparison.better:  # That one is on offer already.
        offer_plan(workspace, comparison, answers.better, "what if")
    for problem in answers.problems:
        note(problem, "warning")
    names: dict[str, list[str]] = {}
    for outcome in answers.outcomes:
        if warning := outcome.warning:
            names.setdefault(warning, []).append(outcome.name)
    for warning, those in names.items():
        note(f"{listing(those)}: {warning}", "warning")

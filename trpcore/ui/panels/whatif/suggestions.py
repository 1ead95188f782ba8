"""Suggested options: numbered on a map, and in a table from which each can be added."""

from collections.abc import Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from trpcore.analysis.whatif import add_option
from trpcore.analysis.whatif.costs import cost_of
from trpcore.edit import Edit
from trpcore.figures.maps.suggestions import suggestions_scene
from trpcore.model import Scenario
from trpcore.model.variants import Variant
from trpcore.studies.options import WhatIf, suggest_options
from trpcore.text import suggestions as words
from trpcore.ui.background import show_progress, start_job
from trpcore.ui.jobs import Job
from trpcore.ui.maps import show_map
from trpcore.ui.panels import guards
from trpcore.ui.panels.whatif.prices import unit_prices
from trpcore.ui.text import note, say
from trpcore.ui.widgets import action_button, command_button, is_dark
from trpcore.ui.workspace import Workspace

_JOB = "suggestions"


def suggestions(workspace: Workspace) -> None:
    """Start looking for options that are worth buying, and show them on a map and in a table."""
    scenario = workspace.scenario
    if not guards.can_plan(scenario):
        return

    def task(job: Job[WhatIf | None]) -> WhatIf | None:
        return suggest_options(scenario, progress=job.report, cancel=job.cancel)

    start = partial(start_job, _JOB, scenario.fingerprint, {"all": task})
    job = workspace.background.find(_JOB, scenario.fingerprint) or start()
    if job is None:
        return
    ended = job.done.wait(0.3)
    answer = job.results.get("all") if ended else None
    options = [_priced(scenario, each.variants[0]) for each in answer.options] if answer else []
    with st.container(horizontal=True, vertical_alignment="center", wrap=True):
        with st.container():
            if answer:
                say(words.suggestions_verdict(answer, options), "lead")
            elif not ended:
                show_progress(_JOB, job, lambda _: "Looking for what would save most")
            elif job.errors:
                note(job.errors["all"], "error")
            else:
                note("Cancelled.", "warning")
        unit_prices(scenario)
        action_button("Suggest again", start, icon=":material/lightbulb:", disabled=not ended)
    if answer and options:
        picture, table = st.columns([5, 6], gap="medium")
        with picture:
            scene = suggestions_scene(scenario, options, dark=is_dark())
            show_map(scene, "The suggestions, numbered", key="suggestions", height_px=460)
        with table:
            _table(scenario, answer, options)
            say(words.suggestions_notes(scenario, options), "small")
    elif answer:
        say(words.suggestions_notes(scenario, options), "small")


def _table(scenario: Scenario, answer: WhatIf, options: Sequence[Variant]) -> None:
    """Show each suggestion's cost and saving, with a button that adds it to the options."""
    added = {option.changes for option in scenario.variants}
    with st.container(key="trp-suggestions", gap=None):
        with _row("Option", "Cost", "Saves"):
            st.space(76)
        for number, (option, choice) in enumerate(zip(options, answer.options, strict=True), 1):
            cost, saves = words.cost_words(scenario, option), words.saving_words(answer, choice)
            with _row(f"{number}. {option.name}", cost, saves):
                is_added, key = option.changes in added, f"add suggestion {option.changes}"
                label = "Added" if is_added else "Add"
                command_button(label, partial(_add, option), key, disabled=is_added, width=76)


def _row(name: str, cost: str, saves: str) -> DeltaGenerator:
    """Show a row of three cells, and return its container, to which a button can be added."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False)
    with row:
        with st.container():
            say(name)
        with st.container(width=100):
            say(cost, "number")
        with st.container(width=56):
            say(saves, "number")
    return row


def _priced(scenario: Scenario, option: Variant) -> Variant:
    """Return the option with its cost at the current unit prices."""
    return option.replace(cost=cost_of(scenario, option.changes))


def _add(option: Variant, scenario: Scenario) -> Edit:
    """Add a suggested option, unless another tab has added it already."""
    if any(each.changes == option.changes for each in scenario.variants):
        return Edit(scenario, ())
    return add_option(scenario, _priced(scenario, option))

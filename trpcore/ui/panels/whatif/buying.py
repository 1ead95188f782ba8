"""What the budget should buy: one picture, one sentence and one table, and then the options."""

import streamlit as st

from trpcore.figures.options import cost_against_saving
from trpcore.model import TrpError
from trpcore.studies.options import WhatIf
from trpcore.text import options as words
from trpcore.ui.figures_table import figures_table
from trpcore.ui.panels import guards
from trpcore.ui.panels.presentation import presentation_settings
from trpcore.ui.panels.whatif.adopting import adopt_button
from trpcore.ui.panels.whatif.options import option_buttons, option_list
from trpcore.ui.panels.whatif.question import Question, budget_fields, drawing_fields
from trpcore.ui.panels.whatif.running import OptionsJob, options_job, show_running, show_stopped
from trpcore.ui.text import note, say
from trpcore.ui.widgets import chart, is_dark
from trpcore.ui.workspace import Workspace

_INVITATION = "Add what you could buy, each with its cost, and see what your budget should go on."


def what_to_buy(workspace: Workspace) -> None:
    """Show which options the budget should buy, and the list in which they are edited."""
    scenario, answer = workspace.scenario, None
    if not scenario.network.links:
        guards.can_plan(scenario)
        return
    with st.container(gap="xsmall"):
        if scenario.variants:
            answer = _ask_and_answer(workspace)
        else:
            say(_INVITATION, "lead")
    option_buttons(workspace)
    planned = answer.options if answer and answer.finished else ()
    option_list(workspace, {each.name: each.plan for each in planned if each.plan})


def _ask_and_answer(workspace: Workspace) -> WhatIf | None:
    """Show the budget's fields, start the study if need be, and show and return its answer.

    The answer may be unfinished. It is None if the study cannot run or has no result yet.
    """
    scenario, many = workspace.scenario, Question.of(workspace).many
    with st.container(horizontal=True, vertical_alignment="bottom", key="trp-question"):
        budget_fields(workspace)
        try:
            if many:
                drawing_fields(workspace)
        except TrpError as error:
            note(f"No disaster can be drawn: {error}")
            return None
        presentation_settings(scenario)
    if not (many or guards.can_plan(scenario)) or (job := options_job(workspace)) is None:
        return None
    ended = job.done.is_set()  # Before the answer is read, or the last one could be missed.
    answer = job.answer
    with st.container(key="trp-verdict"):
        _lead(workspace, job, answer, ended)
    if answer:
        _details(answer)
    return answer


def _lead(workspace: Workspace, job: OptionsJob, answer: WhatIf | None, ended: bool) -> None:
    """Show the chart of cost against saving, the verdict, and the progress or the Adopt button."""
    priced = answer and any(each.cost is not None for each in answer.ranking())
    picture, sentence = st.columns([4, 3], gap="medium") if priced else (None, st.container())
    if answer and picture:
        with picture:
            figure = cost_against_saving(answer, dark=is_dark())
            chart(figure, "What each option and each best set costs and avoids", "options")
    with sentence, st.container(gap="xsmall"):
        if answer:
            say(words.verdict(answer), "lead")
            say(words.savings(answer))
            say(words.cheaper_note(answer, lettered=True), "small")
        if not ended:
            show_running(job, answer)
        elif not (answer and answer.finished):
            show_stopped(workspace, job)
        elif words.is_gain(answer, best := answer.best):
            label = "Adopt the best set" if len(best.variants) > 1 else "Adopt the best option"
            adopt_button(workspace, best.variants, best.plan, label, f"adopt best {best.name}")


def _details(answer: WhatIf) -> None:
    """Show the tables of options, with the study's problems, method and assumptions."""
    with st.container(key="trp-options"):
        figures_table(words.option_rows(answer, lettered=True), "What each option costs and saves")
    for problem in answer.problems:
        note(problem, "warning")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        caveats = () if answer.runs else answer.assumptions
        lines = (words.method(answer), *caveats, words.replanning_note(answer))
        say(" ".join(filter(None, lines)), "small")
        if answer.runs:  # How disasters are drawn takes several lines.
            with st.popover("Assumptions", type="tertiary"):
                say("\n".join(answer.assumptions))
    figures_table(words.not_for_sale_rows(answer), "What each change that is not for sale does")

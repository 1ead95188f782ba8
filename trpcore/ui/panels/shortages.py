"""Warnings that no crew has a generator or a skill that a job needs, each with its remedy."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from trpcore.damage.state import state_of
from trpcore.edit import Edit, change_crew, find
from trpcore.model import Scenario
from trpcore.model.disaster import GENERATOR
from trpcore.ui.reruns import entered
from trpcore.ui.text import note
from trpcore.ui.workspace import Workspace

_MOST_SKILLS = 2  # How many missing skills get a warning at one time.


def shortages(workspace: Workspace) -> None:
    """Show what the jobs need and no crew has, and a choice of the crew that is to get it."""
    state = state_of(workspace.scenario)
    jobs, crews = state.unfinished, state.crews.values()
    if not crews:
        return
    had = {skill for crew in crews for skill in crew.skills}
    lacking = dict.fromkeys(skill for job in jobs for skill in job.requires if skill not in had)
    for skill in list(lacking)[:_MOST_SKILLS]:
        warning = f'No crew has the skill "{skill}".'
        _offer(workspace, warning, "Give the skill to", partial(_with_skill, skill))
    is_needed = any(job.uses.get(GENERATOR) for job in jobs)
    is_carried = any(crew.carries.get(GENERATOR) for crew in crews)
    if is_needed and not is_carried:
        _offer(workspace, "No crew carries a generator.", "Give a generator to", _with_generator)


def _offer(
    workspace: Workspace, warning: str, label: str, give: Callable[[str, Scenario], Edit]
) -> None:
    """Show a warning, and a menu of crews that applies the edit `give` to the chosen one."""
    key = f"{warning} {workspace.key}"

    def on_change() -> None:
        if crew := entered(key):
            workspace.edit(partial(give, crew))

    with st.container(gap="xxsmall"):
        note(warning, "warning")
        st.selectbox(
            label,
            list(state_of(workspace.scenario).crews),
            None,
            key=key,
            on_change=on_change,
            placeholder=f"{label} …",
            label_visibility="collapsed",
        )


def _with_skill(skill: str, crew_id: str, scenario: Scenario) -> Edit:
    """Return the edit that gives the crew this skill."""
    skills = dict.fromkeys([*find("crew", crew_id, scenario.crew).skills, skill])
    changed = change_crew(scenario, crew_id, skills=list(skills)).scenario
    return Edit(changed, (f'{crew_id} now has the skill "{skill}".',))


def _with_generator(crew_id: str, scenario: Scenario) -> Edit:
    """Return the edit that makes the crew carry one generator."""
    carries = {**find("crew", crew_id, scenario.crew).carries, GENERATOR: 1}
    changed = change_crew(scenario, crew_id, carries=carries).scenario
    return Edit(changed, (f"{crew_id} now carries a generator. The Crews page sets how many.",))

"""Two questions that take one click each: how many crews, and from which depot."""

from functools import partial
from typing import Any

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.analysis.whatif import Answers, crew_sweep, rank_depots
from trpcore.analysis.whatif.adopting import with_shown_plan
from trpcore.analysis.whatif.sweeps import team_size
from trpcore.damage.state import state_of
from trpcore.edit import Edit
from trpcore.edit.base import find
from trpcore.edit.crews import move_depot
from trpcore.figures.maps.answers import depot_scene
from trpcore.figures.whatif import hours_by_team
from trpcore.model import Result, Scenario
from trpcore.model.words import count
from trpcore.text.whatif import crews_verdict, depot_verdict, noise_note, outcome_rows
from trpcore.ui.background import answers_of, start_job
from trpcore.ui.choices import node_names
from trpcore.ui.figures_table import figures_table
from trpcore.ui.jobs import Job
from trpcore.ui.maps import show_map
from trpcore.ui.panels.whatif.adopting import planned_change_button
from trpcore.ui.panels.whatif.answers import effort_of, seconds_choice, show_caveats
from trpcore.ui.text import say
from trpcore.ui.widgets import chart, is_dark, time_input
from trpcore.ui.workspace import Workspace

_JOB = "crews and depot"
_QUESTION = "question on crews and depot"


def crews_and_depot(workspace: Workspace, comparison: Comparison) -> None:
    """Show the buttons that ask how many crews and which depot, and the latest answer."""
    scenario = workspace.scenario
    with st.container(horizontal=True, vertical_alignment="bottom"):
        teams = st.button("How many crews do I need?", icon=":material/groups:")
        target = _target(scenario)
        crew = _depot_choice(scenario)
        depots = st.button(
            "Where should the depot be?", icon=":material/warehouse:", disabled=not crew
        )
        seconds = seconds_choice("sweep seconds", 1.0)

    def solve_teams(job: Job[Answers]) -> Answers:
        return crew_sweep(scenario, effort_of(job, seconds), target)

    def solve_depots(job: Job[Answers]) -> Answers:
        return rank_depots(scenario, str(crew), effort_of(job, seconds))

    if teams or depots:
        workspace.choose(_QUESTION, {"crew": crew, "target": target})
    # An answer stays with the crew and the target that it was asked for, also after a refresh.
    question = workspace.choice(_QUESTION, {"crew": crew, "target": target})
    inputs = (scenario.fingerprint, comparison.plan.steps, question["crew"], question["target"])
    if teams or depots:
        start_job(_JOB, inputs, {"teams": solve_teams} if teams else {"depots": solve_depots})
    job = workspace.background.find(_JOB, inputs)
    solved = answers_of(_JOB, inputs, job) or {}
    found = {name: answers.told_in(scenario.presentation) for name, answers in solved.items()}
    if "teams" in found:
        _teams(workspace, comparison, found["teams"], question["target"])
    elif "depots" in found:
        _depots(workspace, comparison, question["crew"], found["depots"])
    elif job is None:
        say("Press a question. Each team or depot is planned from the current plan.")
        if not crew:
            say("Every crew has left its depot, so moving one would change nothing.", "small")


def _target(scenario: Scenario) -> float | None:
    """Show the field for when everyone should be back, and return that hour, or None."""
    look: dict[str, Any] = {"persist_state": "session", "width": 200}
    if scenario.presentation.start:
        return time_input("To have everyone back by", "target", None, optional=True, **look)
    hours: float | None = st.number_input(
        "To have everyone back by hour",
        min_value=0.1,
        value=None,
        step=12.0,
        format="%g",
        placeholder="No target",
        key="target hours",
        **look,
    )
    return hours


def _depot_choice(scenario: Scenario) -> str | None:
    """Let the user choose a depot from which no crew has set out, and return a crew's id there.

    The result is None if there is no such depot. With only one, no menu is shown.
    """
    state, names = state_of(scenario), node_names(scenario.network)
    left = {crew.depot for crew in scenario.crews if state.has_set_out(crew.id)}
    crews: dict[str, list[str]] = {}
    for crew in state.crews.values():
        if crew.depot not in left:
            crews.setdefault(crew.depot, []).append(crew.id)
    labels = {own[0]: f"{names[node]} ({count(len(own), 'crew')})" for node, own in crews.items()}
    if len(labels) < 2:
        return next(iter(labels), None)
    return st.selectbox("The depot at", labels, format_func=labels.__getitem__, width=220)


def _teams(
    workspace: Workspace, comparison: Comparison, answers: Answers, target: float | None
) -> None:
    """Show the damage and the finish time for each number of crews.

    `target` is the hour by which everyone should be back, if the user has entered one.
    """
    teams, now = answers.outcomes, len(state_of(workspace.scenario).crews)
    today = next(team for team in teams if team_size(team) == now)
    say(crews_verdict(teams, target), "lead")
    show_caveats(workspace, comparison, answers)
    figure = hours_by_team(teams, now, target, dark=is_dark())
    chart(figure, "When everyone is back, for each number of crews")
    rows = outcome_rows(teams, today, "Team")
    rows[teams.index(today)]["Team"] += " (today)"
    figures_table(rows, "Each team's damage and hours")
    say(
        f"Change is against today's {today.name}. Further crews are copies "
        "of yours. Each plan aims at the least damage, and not at the earliest end. "
        + noise_note(today),
        "small",
    )


def _depots(workspace: Workspace, comparison: Comparison, crew: str, answers: Answers) -> None:
    """Show the candidate depots by rank, with a button that moves the crews to one.

    `crew` is the id of one of the crews at the depot that would move.
    """
    today, *others = answers.outcomes
    say(depot_verdict(answers.outcomes), "lead")
    show_caveats(workspace, comparison, answers)
    if others:
        scene = depot_scene(answers.outcomes, crew, dark=is_dark())
        show_map(scene, "The candidates, numbered by rank", key="depots", height_px=380)
        with st.container(horizontal=True, vertical_alignment="center"):
            names = {i: f"{i + 1}. {each.name}" for i, each in enumerate(others)}
            rank = st.selectbox(
                "New depot",
                names,
                format_func=names.__getitem__,
                label_visibility="collapsed",
                width=260,
            )
            node, plan = others[rank].rest.scenario.crew[crew].depot, others[rank].result
            move, key = partial(_with_depot_moved, crew, node), f"move the depot to {node}"
            planned_change_button(workspace, move, plan, "Move the depot here", key)
    rows = outcome_rows(answers.outcomes, today, "Depot")
    for number, row in enumerate(rows):
        row["Depot"] = f"{number}. {row['Depot']}" if number else f"{row['Depot']} (today)"
    figures_table(rows, "Candidate depots, from best to worst")
    some = len(answers.outcomes) < len(workspace.scenario.network.nodes)
    tried = "Not every node was tried: those nearest to the damage go first. " if some else ""
    say(f"All the depot's crews move with it. {tried}{noise_note(today)}", "small")


def _with_depot_moved(crew: str, node: str, scenario: Scenario, plan: Result | None) -> Edit:
    """Move the crews at `crew`'s depot to `node`, and take `plan` if one is given."""
    moved = move_depot(scenario, find("crew", crew, scenario.crew).depot, node)
    return with_shown_plan(scenario, moved, plan)

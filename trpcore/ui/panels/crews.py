"""One crew at a time: where it starts, and what it travels by."""

from functools import partial
from typing import Any, Literal

import streamlit as st

from trpcore.analysis.reach import plannable
from trpcore.edit import Edit, add_crew, change_crew, find, remove_crew, set_depot
from trpcore.edit.crews import USUAL_SHIFT_HOURS
from trpcore.edit.modes import USUAL_MODES
from trpcore.model import Crew, Scenario, Shift
from trpcore.model.disaster import GENERATOR
from trpcore.model.shift_times import read_shift, shift_times, split_shift
from trpcore.ui.choices import node_names
from trpcore.ui.editor import map_editor
from trpcore.ui.panels.storm import closing_settings
from trpcore.ui.text import note, say
from trpcore.ui.widgets import action_button, bound, clearable, command_button, controlled
from trpcore.ui.workspace import Workspace

_SHIFT_TIMES = {"work_hours", "rest_hours", "start_hours"}


def crew_choice(workspace: Workspace) -> Crew | None:
    """Show the menu of crews, with buttons to add and remove one, and return the chosen crew.

    The result is None if the scenario has no crews.
    """
    scenario = workspace.scenario
    # Each tab has its own choice, and starts from the one that was made last.
    chosen = st.session_state.setdefault(f"crew in {workspace.key}", workspace.choice("crew"))
    crew = scenario.crew.get(chosen, next(iter(scenario.crews), None))

    def choose(name: str) -> None:
        workspace.choose("crew", name)
        st.session_state[f"crew in {workspace.key}"] = name

    def add() -> None:
        if workspace.edit(partial(add_crew, like=crew.id if crew else None)):
            choose(workspace.scenario.crews[-1].id)

    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False, gap="xsmall"):
        if crew:
            st.selectbox("Crew", **controlled("chosen crew", crew.id, choose, scenario.crew))
        action_button("Add", add, "add a crew", help="One more crew like this one")
        if crew:
            command_button("Remove", partial(remove_crew, crew_id=crew.id), f"remove {crew.id}")
    return crew


def depot_map(workspace: Workspace, crew: Crew) -> None:
    """Show the map on which a click moves the crew's depot, or closes a road."""

    def move_depot(node: str) -> None:
        workspace.edit(lambda scenario: set_depot(scenario, crew.id, node))

    on_roads = workspace.scenario.transport[crew.mode].kind == "roads"
    tools = ["depot", "close"] if on_roads else ["depot"]
    map_editor(
        workspace,
        tools,
        on_pick=move_depot,
        picked=[crew.depot],
        mode=crew.mode,
        settings=partial(closing_settings, workspace),
    )


def crew_settings(scenario: Scenario, crew: Crew) -> None:
    """Show the menus for a crew's depot and its mode of transport."""

    def with_depot(scenario: Scenario, node: str) -> Edit:
        return set_depot(scenario, crew.id, node)

    def with_mode(scenario: Scenario, mode: str) -> Edit:
        return change_crew(scenario, crew.id, mode=mode)

    nodes = node_names(scenario.network)
    modes = dict.fromkeys([*USUAL_MODES, *scenario.transport])
    left, right = st.columns(2, gap="xsmall")
    left.selectbox(
        "Depot",
        format_func=nodes.__getitem__,
        **bound(f"depot of {crew.id}", crew.depot, with_depot, nodes),
    )
    right.selectbox("Travels by", **bound(f"mode of {crew.id}", crew.mode, with_mode, modes))


def shift_settings(scenario: Scenario, crew: Crew) -> None:
    """Show the fields for a crew's shift and overtime.

    If the scenario has a start time, a shift that repeats daily is typed as times of day, as is a
    new one. Any other is typed as hours of work and of rest.
    """
    times = shift_times(crew, scenario.presentation)
    if times or (scenario.presentation.start and crew.shift is None):
        left, right = st.columns(2, gap="xsmall")
        with left:
            _shift_on_the_clock(crew, "–".join(times or ()))
        with right:
            _overtime_field(crew)
        return
    _shift_in_hours(crew)
    if crew.shift:
        _overtime_field(crew)


def _overtime_field(crew: Crew) -> None:
    """Show the field for the crew's overtime, which is disabled if it has no shift."""

    def with_overtime(scenario: Scenario, hours: float) -> Edit:
        return _with_shift(scenario, crew.id, overtime_hours=hours)

    st.number_input(
        "Overtime (h)",
        0.0,
        step=0.5,
        format="%g",
        disabled=crew.shift is None,
        help="How long the crew stays after its shift, if that finishes the repair in hand",
        **bound(f"overtime of {crew.id}", float(crew.overtime_hours), with_overtime),
    )


def _shift_on_the_clock(crew: Crew, shown: str) -> None:
    """Show the field for a shift as times of day. `shown` is its text, such as "07:00-19:00"."""

    def with_times(scenario: Scenario, text: str) -> Edit:
        if not text.strip():
            return change_crew(scenario, crew.id, shift=None)
        shift = read_shift(*split_shift(text), scenario.presentation)
        return _with_shift(scenario, crew.id, **shift.model_dump(include=_SHIFT_TIMES))

    wiring = bound(f"shift of {crew.id}", shown, with_times)
    st.text_input(
        "Shift", placeholder="No rests", help="Such as 07:00-19:00 or 22:00-06:00", **wiring
    )


def _shift_in_hours(crew: Crew) -> None:
    """Show the fields for a shift's hours of work and of rest."""
    work, rest = (crew.shift.work_hours, crew.shift.rest_hours) if crew.shift else (None, None)

    def with_work(scenario: Scenario, hours: float | None) -> Edit:
        if not hours:
            return change_crew(scenario, crew.id, shift=None)
        return _with_shift(scenario, crew.id, work_hours=hours)

    def with_rest(scenario: Scenario, hours: float | None) -> Edit:
        if hours is None:
            return change_crew(scenario, crew.id, shift=None)
        return _with_shift(scenario, crew.id, rest_hours=hours)

    left, right = st.columns(2, gap="xsmall")
    look: dict[str, Any] = {"min_value": 0.0, "step": 1.0, "format": "%g"}
    wiring = bound(f"work of {crew.id}", None if work is None else float(work), with_work)
    left.number_input("Works (h)", placeholder="No rests", **look, **clearable(wiring))
    wiring = bound(f"rest of {crew.id}", None if rest is None else float(rest), with_rest)
    right.number_input("Then rests (h)", disabled=work is None, **look, **clearable(wiring))


def _with_shift(scenario: Scenario, crew_id: str, **changes: object) -> Edit:
    """Change some fields of a crew's shift. A crew without one starts from the usual shift."""
    usual = Shift(work_hours=USUAL_SHIFT_HOURS, rest_hours=USUAL_SHIFT_HOURS)
    shift = find("crew", crew_id, scenario.crew).shift or usual
    return change_crew(scenario, crew_id, shift=shift.replace(**changes))


def supply_settings(scenario: Scenario, crew: Crew) -> None:
    """Show how many the crew carries of each item that a job uses, such as generators."""

    def with_number(item: str, scenario: Scenario, number: int) -> Edit:
        carries = {**find("crew", crew.id, scenario.crew).carries, item: number}
        return change_crew(scenario, crew.id, carries={k: n for k, n in carries.items() if n})

    used = (item for failure in scenario.failures for item in failure.uses)
    for item in dict.fromkeys([*used, *crew.carries]):
        label = "Generators carried"
        if item != GENERATOR:  # A label is read as Markdown, so the user's word stands above it.
            say(f"Carried: {item}", "small")
            label = "Number carried"
        wiring = bound(
            f"{item} of {crew.id}", crew.carries.get(item, 0), partial(with_number, item)
        )
        shown: Literal["visible", "collapsed"] = "visible" if item == GENERATOR else "collapsed"
        st.number_input(label, 0, step=1, label_visibility=shown, **wiring)


def reach_warning(scenario: Scenario) -> None:
    """Show a warning if there are sites that no crew can repair."""
    if warning := plannable(scenario).warning():
        note(warning, "warning")

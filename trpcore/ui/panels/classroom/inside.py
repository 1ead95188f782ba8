"""The paper's solvers on the auxiliary graph, stepped forwards and back."""

from typing import NamedTuple

import streamlit as st

from trpcore.figures.assets import script, source
from trpcore.figures.classroom import STYLE, frame_markup
from trpcore.model import Scenario
from trpcore.teaching.puzzle import names_key
from trpcore.teaching.walkthroughs import (
    WALKTHROUGHS,
    Walkthrough,
    other_puzzle_words,
    own_walkthrough,
    walkthrough,
)
from trpcore.teaching.walkthroughs.own import walkthrough_obstacles
from trpcore.ui.panels.classroom.shown import DRAWN, OWN, exercise, remembered
from trpcore.ui.text import note, say
from trpcore.ui.workspace import Workspace

_EXERCISE_NUMBERS = {"Dynamic programming": 6, "Annealing": 7}


class _Rendered(NamedTuple):
    """A walkthrough's frames, ready to show. `whole` is False if its solver ran out of time."""

    frames: list[dict[str, str]]
    remark: str
    whole: bool


def inside_the_solvers(workspace: Workspace, seed: int) -> None:
    """Step through the chosen solver, on the seed's puzzle or on the open scenario."""
    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    ):
        arguments = remembered(workspace, "walkthrough", list(WALKTHROUGHS))
        name = st.radio("Solver", horizontal=True, label_visibility="collapsed", **arguments)
        arguments = remembered(workspace, "walkthrough on", [DRAWN, OWN])
        subject = st.selectbox("Step through", label_visibility="collapsed", width=200, **arguments)
    if subject == OWN:
        _on_own_scenario(str(name), workspace.scenario)
    else:
        _on_drawn_puzzle(str(name), seed)


def _on_drawn_puzzle(name: str, seed: int) -> None:
    """Show the walkthrough called `name` on the seed's puzzle, with its exercise if it has one."""
    if words := other_puzzle_words(name):
        note(words)
    _stepper(
        _puzzle_frames(name, seed),
        f"{name} {seed}",
        "The pseudocode is ours, and so is the puzzle.",
    )
    if name in _EXERCISE_NUMBERS:
        exercise(_EXERCISE_NUMBERS[name])


def _on_own_scenario(name: str, own: Scenario) -> None:
    """Show the walkthrough called `name` on the user's scenario, or why it cannot be shown."""
    if problems := walkthrough_obstacles(own, WALKTHROUGHS[name].most_failures):
        advice = "To keep this scenario as it is, duplicate it on Home first."
        note(
            "\n".join([f'"{name}" cannot be shown on "{own.name}".', *problems, advice]), "warning"
        )
        return
    credit = f"The pseudocode is ours. Hours are rounded to tenths. {names_key(own)}"
    _stepper(_scenario_frames(name, own), f"{name} {own.fingerprint}", credit)


def _stepper(rendered: _Rendered, key: str, credit: str) -> None:
    """Show the component that steps through the frames, with a remark and `credit` below."""
    if not rendered.whole:
        note("The solver ran out of time. Open this tab again, or take fewer failures.", "warning")
    html, js = source("trpcore.ui", "stepper.html"), script("trpcore.ui", "stepper")
    stepper = st.components.v2.component("trp_stepper", html=html, css=STYLE, js=js)
    stepper(key=f"steps {key}", data={"frames": rendered.frames})
    say(f"{rendered.remark} {credit}", "small")


# A run that was cut short is not kept for the next visitor.
@st.cache_resource(max_entries=40, show_spinner="Solving", validate=lambda rendered: rendered.whole)
def _puzzle_frames(name: str, seed: int) -> _Rendered:
    """Return the rendered frames of the walkthrough called `name`, on the seed's puzzle."""
    return _render_frames(walkthrough(name, seed))


@st.cache_resource(
    max_entries=20,
    show_spinner="Solving",
    validate=lambda rendered: rendered.whole,
    hash_funcs={Scenario: lambda scenario: scenario.fingerprint},
)
def _scenario_frames(name: str, scenario: Scenario) -> _Rendered:
    """Return the rendered frames of the walkthrough called `name`, on the user's scenario."""
    return _render_frames(own_walkthrough(name, scenario))


def _render_frames(steps: Walkthrough) -> _Rendered:
    frames = [{"sentence": f.sentence, "markup": frame_markup(steps, f)} for f in steps.frames]
    return _Rendered(frames, steps.remark, steps.whole)

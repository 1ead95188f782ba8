"""What several tabs show: a picture, the puzzle's board, an exercise."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from trpcore.figures.assets import script
from trpcore.figures.classroom import STYLE, Board, Markup, puzzle_board
from trpcore.formats.catalogue import load_sample
from trpcore.model.words import amount
from trpcore.teaching.example import Exercise, exercises
from trpcore.teaching.puzzle import Puzzle, attempt, draw_puzzle
from trpcore.text.rounds import order_words
from trpcore.ui.reruns import entered
from trpcore.ui.text import note, say
from trpcore.ui.widgets import controlled
from trpcore.ui.workspace import Workspace

DRAWN, OWN = "A random puzzle", "My open scenario"
"""What a round or a walkthrough can be on."""
_ROOT = '<div class="trp"></div>'


@st.cache_resource(max_entries=64, show_spinner="Drawing the puzzle")
def puzzle_of(seed: int) -> Puzzle:
    return draw_puzzle(seed)


def remembered(workspace: Workspace, name: str, options: list[str]) -> dict[str, Any]:
    """Return the arguments for a widget whose choice survives a reload.

    The choice is saved under `name`, and defaults to the first of `options`.
    """
    saved = workspace.choice(name)
    chosen = saved if saved in options else options[0]
    return controlled(name, chosen, partial(workspace.choose, name), options)


def show_picture(markup: Markup, key: str) -> None:
    js = script("trpcore.ui", "picture")
    st.components.v2.component("trp_picture", html=_ROOT, css=STYLE, js=js)(key=key, data=markup)


def show_board(board: Board, key: str, on_move: Callable[[Sequence[object], bool], None]) -> None:
    """Show a puzzle's board, and call `on_move` after each move.

    `on_move` gets the order so far, not yet validated, and whether the finishing button, such as
    "Hand in", was pressed. The browser numbers its moves, and sends the latest again until the
    board's data confirms that number.
    """
    confirmed = f"{key} confirmed"

    def moved() -> None:
        match entered(key, {}).get("move"):
            case {"order": list(order), "number": int(number)} as move:
                if number > entered(confirmed, 0):
                    on_move(order, bool(move.get("end")))
                    st.session_state[confirmed] = number

    data = {
        "markup": puzzle_board(board),
        "order": list(board.order),
        "open": bool(board.action),
        "size": len(board.puzzle.scenario.failures),
        "confirmed": st.session_state.get(confirmed, 0),
    }
    js = script("trpcore.ui", "board")
    component = st.components.v2.component("trp_board", html=_ROOT, css=STYLE, js=js)
    component(key=key, data=data, on_move_change=moved)


def order_status(puzzle: Puzzle, order: Sequence[str]) -> str:
    """Return a sentence on the damage of an order, which may be empty or unfinished."""
    mine = attempt(puzzle.scenario, order)
    if not order:
        return "Tap the failures in the order to repair them. The hours include the trip."
    if len(order) < len(puzzle.scenario.failures):
        return f"Hour {amount(mine.hours[-1])}: damage {amount(mine.total)} so far."
    return f"{order_words(puzzle, order)}: damage {amount(mine.total)}."


@st.cache_resource(show_spinner=False)
def _exercises() -> dict[int, Exercise]:
    """Return the exercises on the worked example, by their numbers."""
    return exercises(load_sample("worked-example"))


def exercise(number: int) -> None:
    """Show an exercise on the worked example, with a switch for its answer."""
    question, working, answer = _exercises()[number]
    with st.container(horizontal=True, vertical_alignment="center"):
        say(f"Exercise {number}. {question}", "title")
        answered = st.toggle("Show the answer", key=f"answer {number}")
    if answered:
        note(f"{answer[0].upper()}{answer[1:]}. {working}")

"""Beat the solver: one student's order, tap by tap, against greedy's and then the optimum."""

import random
import re
from collections.abc import Sequence
from contextlib import suppress

import streamlit as st

from trpcore.figures.classroom import Board
from trpcore.model.result import saving
from trpcore.model.words import amount
from trpcore.store.database import StoreError
from trpcore.store.rounds import Rounds
from trpcore.teaching.puzzle import Puzzle, play
from trpcore.teaching.rounds import checked_order
from trpcore.text.rounds import optimum_words
from trpcore.ui.identity import visitor_token
from trpcore.ui.panels.classroom.shown import order_status, puzzle_of, show_board
from trpcore.ui.text import note, say
from trpcore.ui.workspace import Workspace

_GAME = "beat the solver"
_SEED = re.compile(r"[0-9]{1,9}")
_NEW_SEEDS = 10_000  # Short enough to read out to a class.


def linked_seed(workspace: Workspace) -> int:
    """Return the seed of the puzzle that the URL names, or else of the one last played.

    The default is 1. A malformed seed in the URL is ignored, with a warning on the page.
    """
    text = st.query_params.get("seed")
    if text is not None and _SEED.fullmatch(text):
        st.session_state["puzzle seed"] = int(text)
    seed: int = st.session_state.get("puzzle seed", workspace.choice(_GAME, {}).get("seed", 1))
    if text is not None and not _SEED.fullmatch(text):
        fix = "Give a whole number of up to nine digits"
        note(
            f'The link\'s seed "{text[:40]}" will not do. {fix}. This is puzzle {seed}.', "warning"
        )
    return seed


def beat_the_solver(workspace: Workspace, seed: int) -> None:
    """Show the puzzle. The order in progress is kept with the workspace, so a reload finds it."""
    puzzle, key = puzzle_of(seed), f"puzzle {seed}"

    def on_move(order: Sequence[object], reveal: bool) -> None:
        jobs = list(checked_order(puzzle.scenario, order))
        workspace.choose(_GAME, {"seed": seed, "order": jobs, "reveal": reveal})

    game = workspace.choice(_GAME, {})
    if game.get("seed") != seed:
        game = {"order": (), "reveal": False}
    order, wants_optimum = game["order"], game["reveal"]
    status = order_status(puzzle, order)
    revealed = wants_optimum and not _in_play(seed)
    if len(order) == len(puzzle.scenario.failures):
        status += f" {_verdict(puzzle, order, revealed)}"
    if wants_optimum and not revealed:
        status = "A class is at work on this puzzle, so its optimum stays hidden. Try another."
    show_board(Board(puzzle, order, status, "Show the optimum", revealed), key, on_move)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("New puzzle", on_click=_new_puzzle)
        say(
            f"This is puzzle {seed}. The weights are ours. {puzzle.scenario.network.credit}",
            "small",
        )


def _in_play(seed: int) -> bool:
    """Return whether a class round is using this puzzle, whose optimum must then stay hidden."""
    with suppress(StoreError):  # Without a store there are no rounds.
        return Rounds(visitor_token()).in_play(seed)
    return False


def _verdict(puzzle: Puzzle, order: Sequence[str], revealed: bool) -> str:
    """Return how a finished order compares with greedy's, or with the optimum once revealed."""
    if revealed:
        return optimum_words(puzzle, order)
    mine = play(puzzle.scenario, order)
    lead, greedy = saving(mine, puzzle.greedy).share, amount(puzzle.greedy.damage.total)
    if not lead:
        return "You tied with greedy."
    return f"You beat greedy's {greedy}." if lead > 0 else f"Greedy beat you, with {greedy}."


def _new_puzzle() -> None:
    """Put a random seed in the URL, so that the next run of the page shows another puzzle."""
    st.query_params["seed"] = str(random.randrange(_NEW_SEEDS))

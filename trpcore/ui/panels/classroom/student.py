"""A student's page: join a round under a nickname, make an order, and hand it in."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from trpcore.figures.classroom import Board
from trpcore.model import InputError, TrpError
from trpcore.store.database import StoreError
from trpcore.store.rounds import Round, Rounds
from trpcore.teaching.rounds import CODE_LENGTH, MAX_NICKNAME, Entry, code_from
from trpcore.text.rounds import optimum_words
from trpcore.ui.identity import visitor_token
from trpcore.ui.panels.classroom.shown import order_status, show_board
from trpcore.ui.reruns import entered
from trpcore.ui.text import note

ADDRESS_KEY = "round"
_POLL_SECONDS = 3


def take_part() -> None:
    """Show the board if this visitor has joined the round in the URL, or else the join form."""
    rounds = Rounds(visitor_token())
    code = code_from(st.query_params.get(ADDRESS_KEY, ""))
    found = entry = None
    refusal = st.session_state.pop("round refusal", None)
    try:
        if code:
            found, entry = rounds.find(code), rounds.entry(code)
    except TrpError as error:
        refusal = _error_message(error)
    if found and entry:
        _play(rounds, found, entry, refusal)
    else:
        _join_form(rounds, found, refusal)


def _join_form(rounds: Rounds, found: Round | None, refusal: str | None) -> None:
    """Show the form for a nickname, and for a code unless `found` is a round that is still open.

    `refusal` is the error message of the last attempt, if it failed.
    """

    def join() -> None:
        code = found.code if found else code_from(entered("round code"))
        if not code:
            raise InputError("Type the code that is on the projector.")
        rounds.join(rounds.find(code).code, entered("nickname"))
        st.query_params[ADDRESS_KEY] = code

    if found and found.revealed:
        found = None
        refusal = refusal or "That round has ended. Type the code of another."
    st.title(f"Join round {found.code}" if found else "Join a round", anchor=False)
    if refusal:
        note(refusal, "error")
    with st.form("join", border=False):
        if not found:
            st.text_input("The code on the projector", max_chars=2 * CODE_LENGTH, key="round code")
        st.text_input("Nickname", max_chars=MAX_NICKNAME, key="nickname", autocomplete="off")
        st.caption("The whole class sees it. You need no account.")
        st.form_submit_button("Join", type="primary", on_click=_or_refusal, args=(join,))


def _play(rounds: Rounds, found: Round, entry: Entry, refusal: str | None) -> None:
    """Show a student's board, save each move, and watch for the round's end.

    `refusal` is the error message of the last move. It replaces the status line during play.
    """

    def on_move(order: Sequence[object], hand_in: bool) -> None:
        _or_refusal(partial(rounds.save_order, found.code, order, hand_in=hand_in))

    over = found.revealed or entry.handed_in_at
    status = refusal if refusal and not over else _status(found, entry)
    board = Board(found.puzzle, entry.order, status, None if over else "Hand in", found.revealed)
    st.html('<h1 class="trp-unseen">The round</h1>')
    show_board(board, f"round {found.code}", on_move)
    if not found.revealed:
        st.fragment(_await_end, run_every=_POLL_SECONDS)(rounds, found.code)


def _status(found: Round, entry: Entry) -> str:
    """Return the line on a student's order: its damage and, once revealed, the optimum."""
    puzzle, mine = found.puzzle, order_status(found.puzzle, entry.order)
    if not found.revealed:
        return f"{entry.nickname} · {'Handed in. ' if entry.handed_in_at else ''}{mine}"
    if not entry.handed_in_at:
        return f"The round ended before you handed in. {optimum_words(puzzle)}"
    return f"{mine} {optimum_words(puzzle, entry.order)}"


def _await_end(rounds: Rounds, code: str) -> None:
    """Rerun the page if the teacher has ended or deleted the round, or removed the student."""
    try:
        ended, entry = rounds.find(code).revealed, rounds.entry(code)
    except StoreError:
        return
    except InputError:
        st.query_params.pop(ADDRESS_KEY, None)
        st.session_state["round refusal"] = "The teacher has deleted this round."
        st.rerun()
    if entry is None:
        st.session_state["round refusal"] = "The teacher has removed you. You can join again."
    if ended or entry is None:
        st.rerun()


def _or_refusal(action: Callable[[], None]) -> None:
    """Run an action. If it is refused, keep the reason for the next run of the page to show."""
    try:
        action()
    except (InputError, StoreError) as error:
        st.session_state["round refusal"] = _error_message(error)


def _error_message(error: TrpError) -> str:
    """Return the error in words for a student, who is asked to retry if the store failed."""
    if isinstance(error, StoreError):
        return f"That was not saved: {error}. Try again."
    return str(error)

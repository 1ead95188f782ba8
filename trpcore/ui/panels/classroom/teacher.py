"""The teacher's side of a round: start it, put it on the projector, and reveal the optimum."""

import secrets
import time
from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from trpcore.figures.classroom.projector import invitation, standings
from trpcore.model import Scenario, TrpError
from trpcore.store.database import StoreError
from trpcore.store.rounds import KEPT_DAYS, Round, Rounds
from trpcore.teaching.rounds import MAX_STUDENTS, obstacles, scoreboard
from trpcore.text.rounds import round_headline, scores_csv
from trpcore.ui.addresses import is_only_local, network_addresses, opening_file
from trpcore.ui.background import keep_drawing
from trpcore.ui.dialogs import ask_first, close_dialog, open_dialog
from trpcore.ui.downloads import download_button
from trpcore.ui.identity import visitor_token
from trpcore.ui.panels.classroom.shown import DRAWN, OWN, puzzle_of, show_picture
from trpcore.ui.panels.classroom.student import ADDRESS_KEY
from trpcore.ui.text import note, say
from trpcore.ui.widgets import action_button

_POLL_SECONDS = 1.5
_SEEDS = 10**9  # A round's seed is below this.
_SHOWN = "round shown"
_NEW = "new"


def class_round(own: Scenario) -> None:
    """Show the teacher's round, or the form that starts one. `own` is the open scenario."""
    rounds = Rounds(visitor_token())
    try:
        taught = {each.code: each for each in rounds.taught()}
    except StoreError as error:
        note(f"A round needs the server's store, and {error}.", "error")
        return
    if refusal := st.session_state.pop("round refusal", None):
        note(refusal, "error")
    code = st.session_state.get(_SHOWN) or next(iter(taught), _NEW)
    if code in taught:
        _projector(rounds, taught[code])
    else:
        _start_form(rounds, own, list(taught.values()))


def _start_form(rounds: Rounds, own: Scenario, earlier: Sequence[Round]) -> None:
    """Show the form that starts a round on a drawn puzzle or on `own`, and the earlier rounds."""
    say("Students join on their phones and hand in an order. The projector ranks them.", "lead")
    _warnings()
    source = st.radio("Play", [DRAWN, OWN], horizontal=True)
    seed = None
    problems = obstacles(own) if source == OWN else []
    if source == DRAWN:
        seed = st.number_input("Seed", 0, _SEEDS - 1, None, placeholder="any", width=160)
    elif problems:
        note(f'A class cannot play "{own.name}". {" ".join(problems)}', "warning")
    else:
        say(f'Students see a copy of "{own.name}": its network, failures and the customers hit.')

    def start() -> None:
        number = None
        if source != OWN:
            number = secrets.randbelow(_SEEDS) if seed is None else seed
        scenario = own if number is None else puzzle_of(number).scenario
        st.session_state[_SHOWN] = rounds.start(scenario, number).code

    begin = partial(_or_refusal, start)
    action_button("Start the round", begin, type="primary", disabled=bool(problems))
    say(f"Up to {MAX_STUDENTS} students can join. A round is kept for {KEPT_DAYS} days.", "small")
    with st.container(horizontal=True):
        for each in earlier:
            day = time.strftime("%d %b", time.localtime(each.started_at))
            st.button(f"Round {each.code}, {day}", on_click=_select_round, args=(each.code,))


def _warnings() -> None:
    """Warn if phones cannot reach this server, or if visitors can open its initial scenario."""
    if is_only_local():
        note(
            "Phones cannot join: this server listens only on this computer. Start it again with "
            "“--host 0.0.0.0” added to the command, and have the phones on the same network. "
            "Rounds and your work are kept.",
            "warning",
        )
    elif opening_file():
        note("Every visitor can open the scenario that this server was started with.", "warning")


def _projector(rounds: Rounds, found: Round) -> None:
    """Show a round for the class to see: how to join, the controls and the scores."""
    _warnings()
    addresses = network_addresses()
    join, live = st.columns([2, 7], gap="medium")
    with join:
        picture = st.container()
        address = addresses[0]
        if len(addresses) > 1:
            address = st.selectbox("This computer's address on the phones' network", addresses)
        with picture:
            page = f"{address}/join"
            show_picture(invitation(page, f"{page}?{ADDRESS_KEY}={found.code}", found.code), "qr")
    with live:
        _controls(rounds, found)
        if found.revealed:
            _show_scores(rounds, found)
        else:
            keep_drawing(partial(_show_scores, rounds, found), _POLL_SECONDS)


def _show_scores(rounds: Rounds, found: Round) -> None:
    """Show how many have handed in, and the standings."""
    try:
        entries = rounds.entries(found.code)
    except StoreError as error:
        note(f"The scores cannot be read just now: {error}.", "warning")
        return
    scores = scoreboard(found.puzzle, entries)
    say(round_headline(found.puzzle, len(entries), scores, found.revealed), "lead")
    show_picture(standings(found.puzzle, entries, scores, found.revealed), "standings")


def _controls(rounds: Rounds, found: Round) -> None:
    """Show the buttons that reveal, download and delete a round, start one or remove a student."""
    code = found.code
    with st.container(horizontal=True):
        if not found.revealed:
            closes = "This also ends the round: no order is taken afterwards."
            reveal = partial(_or_refusal, partial(rounds.reveal, code))
            action_button(
                "Reveal the optimum", reveal, f"reveal {code}", type="primary", help=closes
            )
        download_button(
            "Scores (CSV)",
            lambda: scores_csv(found.puzzle, rounds.entries(code)),
            f"round-{code}.csv",
            "text/csv",
        )
        st.button("New round", on_click=_select_round, args=(_NEW,))
        dialog = ("Remove a student", partial(_remove_student_dialog, rounds, code))
        st.button("Remove a student", type="tertiary", on_click=open_dialog, args=dialog)
        delete = partial(_or_refusal, partial(rounds.delete, code))
        question = ("Delete this round?", "Its scores go with it.", "Delete", delete)
        st.button("Delete", type="tertiary", on_click=ask_first, args=question)


def _remove_student_dialog(rounds: Rounds, code: str) -> None:
    names: list[str] = []
    _or_refusal(lambda: names.extend(entry.nickname for entry in rounds.entries(code)))
    name = st.selectbox("Nickname", sorted(names, key=str.casefold), None)
    say("Their order goes too. They can join again under another nickname.", "small")
    # The key names the student, so a press that arrives twice can only remove the same one.
    if st.button("Remove", f"remove {name!r}", type="primary", disabled=name is None):
        _or_refusal(partial(rounds.remove, code, name or ""))
        close_dialog()


def _select_round(code: str) -> None:
    """Make the page show the round with this code, or the start form if it is `_NEW`."""
    st.session_state[_SHOWN] = code


def _or_refusal(action: Callable[[], None]) -> None:
    """Run an action. If it is refused, keep the reason for the next run of the page to show."""
    try:
        action()
    except TrpError as error:
        st.session_state["round refusal"] = f"Nothing was changed: {error}"

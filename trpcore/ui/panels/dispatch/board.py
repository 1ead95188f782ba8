"""Mounts the board, and carries out what its script sends.

A move, a pin or a cancellation joins the tab's trial. A report is saved at once.
"""

from datetime import datetime
from functools import partial

import streamlit as st

from trpcore.analysis import arranging
from trpcore.damage.state import DispatchState
from trpcore.edit import Edit, crew_reports, news, progress
from trpcore.edit.interruptions import cancel_job
from trpcore.figures.assets import script, source
from trpcore.figures.board import Data
from trpcore.model import InputError, Scenario
from trpcore.ui.inbox import Message, inbox_of
from trpcore.ui.panels.dispatch.trial import Change, Trial
from trpcore.ui.reruns import entered
from trpcore.ui.workspace import Workspace

_KEY = "trp-board"
_CHANGES = {
    "pin": arranging.pin,
    "unpin": arranging.unpin,
    "leave_out": arranging.leave_out,
    "cancel": cancel_job,
}


def show_board(workspace: Workspace, trial: Trial, data: Data) -> None:
    """Show the board that `figures.board` describes."""
    inbox = inbox_of(workspace, "board")
    carry = partial(carry_out, workspace, trial)

    def receive() -> None:
        inbox.take(entered(_KEY, {}).get("message"), carry)

    board = st.components.v2.component(
        "trp_dispatch_board",
        html=source(__package__, "board.html"),
        css=source(__package__, "board.css"),
        js=script("trpcore.figures.maps", "dom")
        + script("trpcore.ui", "outbox")
        + script(__package__, "lanes", "dragging", "card", "board"),
    )
    state = board(key=_KEY, data=[data, inbox.receipt()], on_message_change=receive)
    # Another click can cut the callback short, and then Streamlit does not call back again.
    if inbox.take(state.get("message"), carry):
        st.rerun()


def carry_out(workspace: Workspace, trial: Trial, command: Message) -> None:
    """Save a report, or add a change to the trial. A refusal becomes the tab's message."""
    if command["kind"] == "report":
        note = command.get("note", "")
        workspace.edit(lambda latest: crew_reports.quoting(note, _reported(command, latest)))
        return
    try:
        trial.add(workspace.scenario, _change(command, trial.outcome(workspace.scenario)))
    except InputError as error:
        workspace.message = (f"Nothing was changed: {error}", "error")


def _change(command: Message, shown: Scenario) -> Change:
    """Return the edit for a command from the board.

    A position is turned into the id of the job that follows it in `shown`, so that the edit keeps
    its meaning on a later revision.
    """
    kind, job = command["kind"], command["job"]
    if kind in _CHANGES:
        return partial(_CHANGES[kind], job=job)
    crew, before = command["crew"], command.get("before")
    if kind == "assign":
        before = arranging.best_place(shown, job, crew)
    elif kind in ("earlier", "later"):
        route = arranging.open_orders(shown).get(crew, [])
        if job not in route:
            raise InputError(f"{job} is no longer among the open jobs of {crew}. Look again.")
        at = route.index(job) + (-1 if kind == "earlier" else 1)
        if not 0 <= at < len(route):
            raise InputError(f"{job} can go no {kind} in the orders of {crew}.")
        route.remove(job)
        before = route[at] if at < len(route) else None
    return partial(arranging.move, job=job, crew=crew, before=before)


def _reported(command: Message, scenario: Scenario) -> Edit:
    """Apply a report on a job that was entered on the board."""
    state, job = DispatchState.of(scenario), command["job"]
    crew, note = command.get("crew", ""), command.get("note", "")
    match command["says"]:
        case "done":
            hour = _hour(scenario, command, state.finish_hours.get(job, state.hour))
            return crew_reports.done(scenario, crew, job, hour, note)
        case "arrived":
            hour = _hour(scenario, command, state.hour)
            return crew_reports.arrived(scenario, crew, job, hour, note)
        case "more_time":
            hours = float(command["hours"])
            return crew_reports.needs_more_time(scenario, crew, job, state.hour, hours, note)
        case "blocked":
            if not command.get("time"):
                raise InputError(f"the time until which {job} is blocked is missing. Type it.")
            return crew_reports.blocked_until(scenario, job, _hour(scenario, command, 0), note)
        case "not_begun":
            return progress.mark_open(scenario, job, note)
        case "estimate":
            return news.set_estimate(scenario, job, float(command["hours"]))
        case _:
            return progress.confirm_report(scenario, job)


def _hour(scenario: Scenario, command: Message, usual: float) -> float:
    """Return the hour that was typed for a report, or `usual` if the field was left as it was.

    Text that is not a time raises `InputError`.
    """
    typed = command.get("time")
    if not typed:
        return usual
    try:
        if scenario.presentation.start:
            return scenario.presentation.hours_at(datetime.fromisoformat(typed))
        return float(typed)
    except ValueError:
        raise InputError(f'"{typed}" is no time. Type it again.') from None

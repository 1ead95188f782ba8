"""Whether new orders are worth giving, while repairs are followed."""

import hashlib
import math
import time
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial

import streamlit as st

from trpcore.analysis import dispatch
from trpcore.analysis.dispatch import Proposal
from trpcore.analysis.forecast import Forecast
from trpcore.damage.repair_state import dispatch_of
from trpcore.edit import Edit
from trpcore.figures.curves import curves_of
from trpcore.model import Scenario, TrpError
from trpcore.solvers import solve
from trpcore.text.customers import customer_sentences
from trpcore.text.dispatch import STATUS_QUO, advice_sentence, unordered_sentence
from trpcore.text.plans import CURRENT_PLAN
from trpcore.text.summary import waits_sentence
from trpcore.ui.background import Tasks, answers_of, keep_drawing, poll_seconds, start_job
from trpcore.ui.jobs import Job
from trpcore.ui.text import say
from trpcore.ui.widgets import action_button, curves_chart, is_dark
from trpcore.ui.workspace import Workspace, if_unchanged

_JOB = "advice"
_QUICK = "quick search"
_LONG = "long search"
_SECONDS = {_QUICK: 2.0, _LONG: 30.0}
_PATIENCE_SECONDS = 0.05  # How long the page waits for a quick search before drawing without it.
_LULL_SECONDS = 5.0
_KEPT = "state in which the old plan was kept"


def show_advice(workspace: Workspace, forecast: Forecast) -> Proposal | None:
    """Replan in the background if anything has changed, show the advice, and return the proposal.

    The result is None while the search runs, or if it gave no proposal. If the user has chosen to
    keep the old plan, the proposal has that as `new`, and the advised plan as `best`.
    """
    scenario = workspace.scenario
    inputs = _inputs(scenario)
    job = workspace.background.find(_JOB, inputs) or start_job(
        _JOB, inputs, _replan(scenario, _QUICK, _pause_seconds(scenario))
    )
    if job and _QUICK in job.tasks and not job.done.wait(_PATIENCE_SECONDS):
        # It has no Cancel, since Adopt would appear in that button's place.
        keep_drawing(partial(_wait_for, job), poll_seconds(job.queue))
        return None
    if not (answers := answers_of(_JOB, inputs, job)):
        return None
    proposal: Proposal = next(iter(answers.values()))
    if proposal.differs and workspace.choice(_KEPT) == _decided_state(scenario):
        say("You are keeping the old plan.")
        proposal = replace(proposal, new=proposal.old, best=proposal.new)
    else:
        say(advice_sentence(proposal, forecast))
    if proposal.new.steps:
        _choices(workspace, proposal)
    return proposal


def show_outlook(forecast: Forecast, proposal: Proposal | None) -> None:
    """Show who waits for how long, and the curves of the current and the advised plan."""
    say(" ".join([waits_sentence(forecast), *customer_sentences(forecast)]))
    forecasts = {CURRENT_PLAN: forecast}
    if proposal and proposal.differs:
        forecasts["New plan"] = dispatch.advised_forecast(proposal, forecast)
    curves, alt = curves_of(forecasts, dark=is_dark()), "How much is down, so far and to come"
    curves_chart(curves, alt, "outlook")
    say(f"The current plan is the work done, and then carrying on. {STATUS_QUO}", "small")


def _wait_for(job: Job[Proposal]) -> None:
    """Show that the search is running, and rerun the page when it ends."""
    job.touch()
    if job.done.is_set():
        st.rerun()
    say("Looking for a better plan…")


def _inputs(scenario: Scenario) -> Hashable:
    """Return what the advice depends on, by which its background job is found again."""
    return scenario.fingerprint, scenario.dispatch


def _decided_state(scenario: Scenario) -> str:
    """Return a hash of the scenario and its orders. A decision holds while this is the same."""
    orders = dispatch_of(scenario).model_dump_json(include={"plan", "decided_hours"})
    return hashlib.sha256((scenario.fingerprint + orders).encode()).hexdigest()


def _pause_seconds(scenario: Scenario) -> float:
    """Return how long to delay a search: `_LULL_SECONDS` if reports are arriving quickly, else 0.

    Each report outdates the search before it, and those searches would slow the dispatchers' pages
    down. This records when the number of reports last changed.
    """
    reports, now = len(dispatch_of(scenario).reports), time.monotonic()
    earlier, came = st.session_state.setdefault("reports seen", (reports, -math.inf))
    if reports == earlier:
        return 0.0
    st.session_state["reports seen"] = (reports, now)
    return _LULL_SECONDS if now - came < _LULL_SECONDS else 0.0


def _replan(scenario: Scenario, search: str, pause_seconds: float = 0.0) -> Tasks[Proposal]:
    """Return the background task that waits `pause_seconds` and then plans the remaining jobs.

    `search` is `_QUICK` or `_LONG`. It names the task and selects its time limit.
    """

    def task(job: Job[Proposal]) -> Proposal:
        if job.cancel.wait(pause_seconds):
            raise TrpError("The search was called off.")
        return dispatch.replan(
            scenario,
            lambda left: solve(
                left,
                time_limit=_SECONDS[search],
                progress=lambda progress: job.report(progress.fraction),
                cancel=job.cancel,
            ),
        )

    return {search: task}


def _choices(workspace: Workspace, proposal: Proposal) -> None:
    """Show the buttons that adopt the advice, keep the old plan, or search for longer."""
    shown = workspace.scenario

    def decide(how: Callable[[Scenario, Proposal], Edit], chosen: Proposal) -> None:
        if workspace.edit(if_unchanged(shown, lambda latest: how(latest, chosen), "this advice")):
            kept = _decided_state(workspace.scenario) if how is dispatch.keep else None
            workspace.choose(_KEPT, kept)

    def search() -> None:
        workspace.choose(_KEPT, None)
        start_job(_JOB, _inputs(shown), _replan(shown, _LONG))

    # The key names the advice, so that a press is never taken for one on later advice.
    advice = _decided_state(shown)
    if proposal.best.status != "optimal":
        words = f"Plan again, for up to {_SECONDS[_LONG]:g} seconds"
        st.button("Search longer", type="tertiary", help=words, on_click=search)
    if not proposal.differs and proposal.best is not proposal.old:
        anyway = partial(decide, dispatch.adopt, replace(proposal, new=proposal.best))
        action_button("Change the orders anyway", anyway, f"anyway {advice}")
    if proposal.can_carry_on and (
        proposal.differs or unordered_sentence(proposal.state, proposal.old)
    ):
        keep = "Keep the old one" if proposal.differs else "Keep these orders"
        action_button(keep, partial(decide, dispatch.keep, proposal), f"keep {advice}")
    if proposal.differs:
        adopt = partial(decide, dispatch.adopt, proposal)
        action_button("Adopt the new plan", adopt, f"adopt {advice}", type="primary")

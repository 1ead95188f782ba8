"""One visitor's work: the open scenario and its results."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import streamlit as st

from trpcore.formats import catalogue, load
from trpcore.model import Scenario, TrpError
from trpcore.planning import Edit
from trpcore.ui.comparison import Comparison
from trpcore.ui.jobs import QUEUE
from trpcore.ui.text import Level


class Workspace:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.comparison: Comparison | None = None
        self.message: tuple[str, Level] | None = None

    def open(self, scenario: Scenario) -> None:
        self._drop_comparison()
        self.scenario = scenario

    def edit(self, change: Callable[[Scenario], Edit | Scenario]) -> None:
        """Apply a change, or keep the scenario as it is and say why."""
        try:
            changed = change(self.scenario)
        except TrpError as error:
            self.message = (f"Nothing was changed: {error}", "error")
            return
        edit = changed if isinstance(changed, Edit) else Edit(changed, ())
        self.scenario = edit.scenario
        self.message = (" ".join(edit.notes), "info") if edit.notes else None

    def compare(self, solvers: Sequence[str], time_limit: float, seed: int = 0) -> None:
        self._drop_comparison()
        try:
            self.comparison = Comparison.start(self.scenario, solvers, time_limit, seed)
        except TrpError as error:
            self.message = (str(error), "error")

    def _drop_comparison(self) -> None:
        if self.comparison:
            QUEUE.cancel(self.comparison.job)
        self.comparison = None


def current_workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state.workspace = Workspace(_first_scenario())
    workspace: Workspace = st.session_state.workspace
    return workspace


def _first_scenario() -> Scenario:
    """The file that the server was started with, or else the first sample."""
    if Path(sys.argv[0]).name == "app.py" and sys.argv[1:]:
        return load(sys.argv[1])
    return catalogue.load_sample(catalogue.samples()[0].key)

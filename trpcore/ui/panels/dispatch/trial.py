"""Changes that are tried on the board. No crew hears of them until they are confirmed."""

from collections.abc import Callable
from dataclasses import dataclass, field

import streamlit as st

from trpcore.edit import Edit
from trpcore.model import InputError, Scenario
from trpcore.ui.workspace import Workspace

Change = Callable[[Scenario], Edit]


@dataclass
class Trial:
    """A tab's changes by hand. They are made again on each later revision of the scenario.

    Attributes:
        changes: The changes, in order.
        dropped: Why any change no longer fits, as when its job has begun meanwhile.
    """

    changes: list[Change] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)
    _last: tuple[Scenario, list[Change], Scenario] | None = None

    def outcome(self, scenario: Scenario) -> Scenario:
        """Return the scenario with the changes applied.

        A change that no longer fits is removed from `changes`, and the reason is added to
        `dropped`.
        """
        if self._last and self._last[0] is scenario and self._last[1] == self.changes:
            return self._last[2]
        changed = scenario
        for change in list(self.changes):
            try:
                changed = change(changed).scenario
            except InputError as error:
                self.changes.remove(change)
                self.dropped.append(str(error))
        self._last = scenario, list(self.changes), changed
        return changed

    def add(self, scenario: Scenario, change: Change) -> None:
        """Try one more change. Raises `InputError` if it breaks a rule."""
        changed = change(self.outcome(scenario)).scenario
        self.changes.append(change)
        self._last = scenario, list(self.changes), changed

    def take_back(self) -> None:
        """Drop the last change."""
        del self.changes[-1:]

    def applied_to(self, scenario: Scenario) -> Edit:
        """Make all the changes as one edit, which raises the orders' revision once."""
        changed = scenario
        notes: list[str] = []
        for change in self.changes:
            changed, new_notes = change(changed)
            notes += new_notes
        if scenario.dispatch and changed.dispatch:
            revision = scenario.dispatch.revision + 1
            changed = changed.replace(dispatch=changed.dispatch.replace(revision=revision))
        return Edit(changed, (" ".join(notes),))


def trial_of(workspace: Workspace) -> Trial:
    """Return this tab's trial for the open scenario."""
    trial: Trial = st.session_state.setdefault(f"trial {workspace.key}", Trial())
    return trial

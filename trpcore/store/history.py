"""The steps that one writer, which is a browser's tab, can undo and redo."""

from collections import deque
from dataclasses import dataclass

from trpcore.edit.undoing import applied_again
from trpcore.model import Scenario
from trpcore.model.difference import Difference

MAX_STEPS = 50


@dataclass(frozen=True)
class UndoStep:
    """A change that a writer made, and the sentence that they were told about it."""

    difference: Difference
    words: str

    def undone_in(self, latest: Scenario) -> Scenario:
        """Return `latest` without this change. Raises `ConflictError` if later ones need it."""
        return _applied(self.difference.reversed(), latest)

    def redone_in(self, latest: Scenario) -> Scenario:
        """Return `latest` with this change made again. Raises `ConflictError` on a clash."""
        return _applied(self.difference, latest)


class History:
    """The steps that one writer can undo, and those that they can redo. The next one is last."""

    def __init__(self) -> None:
        self.done: deque[UndoStep] = deque(maxlen=MAX_STEPS)
        self.undone: list[UndoStep] = []

    def record(self, step: UndoStep) -> None:
        """Add a new change, after which nothing can be redone."""
        self.done.append(step)
        self.undone.clear()


def _applied(difference: Difference, latest: Scenario) -> Scenario:
    """Apply a difference to `latest`. A plan that a solve has left there is no conflict."""
    if is_from_a_solve(latest, difference.before):
        latest = latest.unchecked(plan=difference.before.plan)
    return applied_again(difference, latest)


def is_from_a_solve(latest: Scenario, earlier: Scenario) -> bool:
    """Return whether the latest plan is provisional, or has the same routes as the earlier."""
    if latest.plan is None:
        return False
    same_routes = earlier.plan is not None and earlier.plan.routes == latest.plan.routes
    return latest.plan.provisional or same_routes

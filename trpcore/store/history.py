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
    """Return `latest` with a difference applied, for an undo or a redo.

    If a solve has replaced the plan since, that plan is discarded so that it causes no conflict.
    """
    if is_from_a_solve(latest, difference.before):
        latest = latest.unchecked(plan=difference.before.plan)
    return applied_again(difference, latest)


def is_from_a_solve(latest: Scenario, earlier: Scenario) -> bool:
    """Return whether the plan in `latest` was left by a solver, and is no new choice by a person.

    That is assumed if it is provisional, or has the same routes as the plan in `earlier`.
    """
    if latest.plan is None:
        return False
    same_routes = earlier.plan is not None and earlier.plan.routes == latest.plan.routes
    return latest.plan.provisional or same_routes

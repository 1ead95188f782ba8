"""The Classroom's tabs. None of them reads or changes the visitor's own scenario."""

from trpcore.ui.panels.classroom.example import worked_example
from trpcore.ui.panels.classroom.game import beat_the_solver, linked_seed
from trpcore.ui.panels.classroom.inside import inside_the_solvers

__all__ = ["beat_the_solver", "inside_the_solvers", "linked_seed", "worked_example"]

"""Pictures for teaching, of scenarios with one crew and a handful of failures."""

from trpcore.figures.classroom.boards import auxiliary_board, puzzle_board, vn_board
from trpcore.figures.classroom.damage import race, rectangles
from trpcore.figures.classroom.traces import closing_gap, cooling, greedy_step, subset_table

__all__ = [
    "auxiliary_board",
    "closing_gap",
    "cooling",
    "greedy_step",
    "puzzle_board",
    "race",
    "rectangles",
    "subset_table",
    "vn_board",
]

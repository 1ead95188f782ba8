"""A class round in words, and its scores as a table."""

from collections.abc import Sequence

from trpcore.formats.writers.tables import csv_bytes
from trpcore.model.result import saving
from trpcore.model.words import amount
from trpcore.teaching.puzzle import Puzzle, in_turn, order_of, play, short_names
from trpcore.teaching.rounds import Entry, Score, scoreboard

_COLUMNS = ("rank", "nickname", "damage", "above_optimum_percent", "order", "handed_in")


def order_words(puzzle: Puzzle, order: Sequence[str]) -> str:
    """Return an order of jobs by the short names that they have on the screens."""
    names = short_names(puzzle.scenario)
    return in_turn(names[job] for job in order)


def optimum_words(puzzle: Puzzle, order: Sequence[str] | None = None) -> str:
    """Return what a student is told at the reveal. `order` is theirs, if they finished one."""
    if order and not saving(puzzle.optimum, play(puzzle.scenario, order)).share:
        return "You found the optimum!"
    return f"The optimum is {order_words(puzzle, order_of(puzzle.optimum))}."


def round_headline(puzzle: Puzzle, joined: int, scores: Sequence[Score], revealed: bool) -> str:
    """Return how many have handed in or, once the optimum is revealed, how many found it."""
    if not revealed:
        handed_in = f"{len(scores)} of {joined} {'has' if len(scores) == 1 else 'have'} handed in."
        return handed_in if joined else "Waiting for the first student."
    order = order_words(puzzle, order_of(puzzle.optimum))
    optimum = f"The optimum is {order}, with damage {amount(puzzle.optimum.damage.total)}."
    if not scores:
        return f"{optimum} Nobody handed in."
    best = sum(not saving(puzzle.optimum, score.result).share for score in scores)
    beat = sum(saving(score.result, puzzle.greedy).share > 0 for score in scores)
    return (
        f"{optimum} Of {len(scores)} who handed in, "
        f"{best or 'none'} found it and {beat or 'none'} beat greedy."
    )


def scores_csv(puzzle: Puzzle, entries: Sequence[Entry]) -> bytes:
    """Return the scores, with the failures named as on the screens.

    Those who did not hand in come last, with their order as far as it went.
    """
    least = puzzle.optimum.damage.total
    names = short_names(puzzle.scenario)

    def order(entry: Entry) -> str:
        return " > ".join(names[job] for job in entry.order)

    rows: list[list[str | float | None]] = []
    for rank, entry, result in scoreboard(puzzle, entries):
        total = result.damage.total
        above = round(100 * (total / least - 1), 1) if least else None
        rows.append([rank, entry.nickname, round(total, 3), above, order(entry), "yes"])
    late = (entry for entry in entries if not entry.handed_in_at)
    rows += [[None, entry.nickname, None, None, order(entry), "no"] for entry in late]
    return csv_bytes(_COLUMNS, rows)

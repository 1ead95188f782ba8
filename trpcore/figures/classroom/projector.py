"""A class round on the projector: how to join, the scoreboard, and the first moves."""

from collections.abc import Sequence

import segno

from trpcore.figures.classroom.board import score_plot
from trpcore.figures.classroom.networks import customer_tiles, physical_network
from trpcore.figures.classroom.svg import Markup, picture, tag
from trpcore.model.words import amount, listing
from trpcore.teaching.puzzle import Puzzle, attempt, names_key, order_of, short_names
from trpcore.teaching.rounds import Entry, Score, first_moves

_ROWS = 10
_QUIET_MODULES = 4


def invitation(page: str, link: str, code: str) -> Markup:
    """Return a QR code of `link`, with the address `page` and the round's `code` to type instead.

    The QR code is black on white in both themes, as cameras expect.
    """
    rows = list(segno.make_qr(link, error="m").matrix_iter(border=_QUIET_MODULES))
    dark = (f"M{x} {y}h1v1h-1z" for y, row in enumerate(rows) for x, on in enumerate(row) if on)
    size = len(rows)
    parts = [
        tag("rect", "", width=size, height=size, fill="white"),
        tag("path", "", d="".join(dark)),
    ]
    qr = picture("qr", (size, size), f"A QR code for {link}", parts)
    words = tag("p", "", "or open ", tag("b", "", page), " and type")
    return tag("div", "invitation", qr, words, tag("p", "round-code", code))


def standings(
    puzzle: Puzzle, entries: Sequence[Entry], scores: Sequence[Score], revealed: bool
) -> Markup:
    """Return the scoreboard beside the players' first moves.

    Until the answer is `revealed`, the puzzle is shown and no order is. After that, the optimum's
    route and its curve are shown.
    """
    scenario = puzzle.scenario
    at_work = [entry.nickname for entry in entries if not entry.handed_in_at]
    left = [tag("h2", "", "Least damage"), _scoreboard(scores)]
    if at_work:
        state = "Did not hand in" if revealed else "At work"
        left.append(tag("p", "rest", f"{state}: {listing(at_work)}"))
    right = [tag("h2", "", "First moves"), _first_moves(puzzle, scores, revealed)]
    if revealed:
        best, greedy = (attempt(scenario, order_of(p)) for p in (puzzle.optimum, puzzle.greedy))
        plot = score_plot(best, {"optimum": best, "greedy": greedy}, 0, 120)
        right += [physical_network(scenario, order_of(puzzle.optimum)), plot]
    else:
        right += [customer_tiles(scenario), physical_network(scenario)]
    if key := names_key(scenario):
        left.append(tag("p", "rest", key))
    return tag("div", "standings", tag("div", "", *left), tag("div", "", *right))


def _scoreboard(scores: Sequence[Score]) -> Markup:
    """Return the rank, nickname and damage of the first players, and how many more there are."""
    rows = [
        tag(
            "li",
            "",
            tag("span", "", str(rank)),
            tag("bdi", "", entry.nickname),
            tag("span", "", amount(result.damage.total)),
        )
        for rank, entry, result in scores[:_ROWS]
    ]
    more = ""
    if len(scores) > _ROWS:
        more = f"And {len(scores) - _ROWS} more."
    elif not scores:
        more = "No order yet."
    return tag("div", "", tag("ol", "scores", *rows), tag("p", "rest", more))


def _first_moves(puzzle: Puzzle, scores: Sequence[Score], revealed: bool) -> Markup:
    """Return a bar chart of how many players chose each job first."""
    moves, names = first_moves(puzzle, scores), short_names(puzzle.scenario)
    best_first = order_of(puzzle.optimum)[0] if revealed else None
    bars = []
    for job, number in moves.items():
        tone, label = "lit", names[job]
        if job == best_first:
            tone = "good"
            label += " ✓"
        elif revealed:
            tone = "plain"
        height = 44 * number / (max(moves.values()) or 1)
        bar = tag("i", "", style=f"height: {height:.0f}px")
        bars.append(tag("li", tone, tag("span", "", str(number)), bar, tag("b", "", label)))
    return tag("ol", "moves", *bars)

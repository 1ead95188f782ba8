"""Draws the fast search's moves. Each swaps two segments, which may be empty or reversed.

That covers moving a job or a segment, swapping two, reversing a segment, and two crews trading the
ends of their routes. A move is written to `state.pieces` as the four pieces of the old routes that
make up the new ones, from the first slot that changes to the route's end.

A *segment* is a run of slots on one route, and a *piece* is a segment with the crew that gets it.
`state` defines slots, `terms` terms, and `problem` places and first jobs.
"""

import numpy as np

from trpcore.solvers.jit import inner
from trpcore.solvers.search.state import ChainState, SharedData

TO_CREW, FROM_CREW, START, END, TURNED = range(5)
"""The columns of a piece. It is the slots `START` up to, but without, `END`."""

Move = tuple[int, int]
"""The slots at which the first and the last piece's crews start to change."""

NO_MOVE = (0, 0)


@inner
def random_bits(state: ChainState) -> int:
    """Draw 63 bits by SplitMix64. Each chain has its own stream, whatever thread runs it."""
    z = np.uint64(state.random[0]) + np.uint64(0x9E3779B97F4A7C15)
    state.random[0] = z
    z = (z ^ z >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ z >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return np.int64((z ^ z >> np.uint64(31)) >> np.uint64(1))  # type: ignore[return-value]


@inner
def uniform(state: ChainState) -> float:
    """Draw a number between 0 and 1."""
    return ((random_bits(state) >> 10) + 0.5) / 2.0**53


@inner
def _below(state: ChainState, limit: int) -> int:
    """Draw a whole number from 0 up to, but without, `limit`."""
    return (random_bits(state) >> 31) * limit >> 32


@inner
def _segment_length(state: ChainState, longest: int) -> int:
    """Draw a length up to `longest`, with a chance of about 1 ÷ length²."""
    return min(int(uniform(state) ** -1.0), longest)


@inner
def _near(shared: SharedData, state: ChainState, job: int) -> int:
    """Draw one of the job's nearest places, favouring the nearer."""
    return int(shared.near[job, _below(state, 1 + _below(state, shared.near.shape[1]))])


@inner
def _fitting_size(
    shared: SharedData, state: ChainState, job: int, way: int, crew: int, slot: int
) -> int:
    """Draw a length for a segment that starts at `job`, such that moving it makes a short leg.

    Half the time, the segment's far end is near the job that `crew` has in `slot`. Otherwise the
    two jobs on either side of the segment are near each other. Without this, a long segment would
    hardly ever move. `way` is 1 if the segment runs along the route, and −1 if against it. Returns
    0 if the draw finds no such segment.
    """
    own = state.crew[job]
    first = state.slot[job]
    closing = _below(state, 2)
    if closing:
        crew = own
        slot = first - way
    if not 0 < slot <= state.length[crew]:
        return 0
    end = _near(shared, state, state.route[crew, slot])
    fits = state.crew[end] == own and state.slot[end] > 0
    return max(0, int((state.slot[end] - first) * way + 1 - closing)) if fits else 0


@inner
def _at_work_then(state: ChainState, crew: int, job: int) -> int:
    """Return the last job that `crew` has finished by about the hour at which `job` ends.

    If it has finished none by then, this is its depot.
    """
    hour = state.finish[job] + state.hours[job] / 2
    low = 0
    high = state.length[crew]
    while low < high:
        middle = (low + high + 1) // 2
        if state.finish[state.route[crew, middle]] < hour:
            low = middle
        else:
            high = middle - 1
    return int(state.route[crew, low])


@inner
def _partner(shared: SharedData, state: ChainState, job: int) -> int:
    """Draw a place to put the job beside.

    It shares a term with the job, is nearby, is as far along some route, or is any place at all. If
    `shared.meshed`, it may also be where some crew is at the job's hour.
    """
    if shared.meshed and not _below(state, 4):
        return _at_work_then(state, _below(state, len(state.length)), job)
    kind = _below(state, 16)
    terms = shared.terms
    term_count = terms.start[job + 1] - terms.start[job]
    if kind < 3 and term_count:
        return int(state.critical[terms.of[terms.start[job] + _below(state, term_count)]])
    if kind < 12:
        return _near(shared, state, job)
    if kind < 15:
        crew = _below(state, len(state.length))
        level = state.slot[job] * state.length[crew] // state.length[state.crew[job]]
        slot = level + _below(state, 5) - 2
        return int(state.route[crew, min(max(slot, 0), state.length[crew])])
    return _below(state, len(state.crew))


@inner
def draw(shared: SharedData, state: ChainState) -> Move:
    """Draw a move that puts a random job beside a partner, or `NO_MOVE` if it is useless.

    The move's pieces are written to `state.pieces`. The plan itself does not change.
    """
    job = _below(state, len(shared.routing.repair))
    partner = _partner(shared, state, job)
    # The job is in slot i of crew a, and its partner in slot j of crew b.
    a, i, b, j = state.crew[job], state.slot[job], state.crew[partner], state.slot[partner]
    end_a, end_b = state.length[a] + 1, state.length[b] + 1
    coins = random_bits(state)
    after = coins & 1 == 0 or j == 0  # Whether the job goes after its partner, or before it.
    turned = coins & 2 == 0
    # Kinds 0 and 1 reverse a segment or trade the ends of two routes, 2 and 3 swap two segments,
    # and 4 to 7 move one. For 6 and 7, its length is chosen to fit.
    kind = coins >> 2 & 7
    if kind < 2 and a == b:
        start, end = min(i, j) + after, max(i, j) + after
        return swap(shared, state, (a, start, end, True), (a, end, end, False))
    if kind < 2:
        tails = (a, i + 1 - after, end_a, False), (b, j + after, end_b, False)
        return swap(shared, state, *tails)
    way = 1 if after != turned else -1
    size = _fitting_size(shared, state, job, way, b, j + 2 * after - 1) if kind >= 6 else 0
    size = size or _segment_length(state, end_a - i if way > 0 else i)
    segment = (a, i, i + size, turned) if way > 0 else (a, i + 1 - size, i + 1, turned)
    size = _segment_length(state, end_b - j - 1 if after else j - 1) if kind < 4 else 0
    start = j + 1 if after else j - size
    return swap(shared, state, segment, (b, start, start + size, coins & 96 == 0))


Segment = tuple[int, int, int, bool]
"""A crew, a first slot, the slot after the last, and whether it is to be reversed."""


@inner
def swap(shared: SharedData, state: ChainState, one: Segment, other: Segment) -> Move:
    """Write the pieces for swapping two segments, and return the move.

    Returns `NO_MOVE` if they overlap, change nothing, or would move one of a crew's first jobs.
    """
    if one[0] == other[0] and other[2] <= one[1]:
        one, other = other, one
    (a, start_a, end_a, turn_a), (b, start_b, end_b, turn_b) = one, other
    first_start = shared.routing.first_start
    if (
        start_a <= first_start[a + 1] - first_start[a]
        or start_b <= first_start[b + 1] - first_start[b]
    ):
        return NO_MOVE
    if a == b and (end_a > start_b or end_b - start_a < 2):
        return NO_MOVE
    # Each crew gets the other segment, and then the jobs that followed its own. On a single route,
    # piece 1 is the jobs between the two segments.
    _write(state, 0, a, (b, start_b, end_b, turn_b))
    _write(state, 1, a, (a, end_a, start_b if a == b else state.length[a] + 1, False))
    _write(state, 2, b, (a, start_a, end_a, turn_a))
    _write(state, 3, b, (b, end_b, state.length[b] + 1, False))
    return start_a, start_a if a == b else start_b


@inner
def _write(state: ChainState, piece: int, to_crew: int, segment: Segment) -> None:
    """Write a segment, and the crew that gets it, as one row of `state.pieces`."""
    crew, start, end, turned = segment
    pieces = state.pieces
    pieces[piece, TO_CREW], pieces[piece, FROM_CREW] = to_crew, crew
    pieces[piece, START], pieces[piece, END] = start, end
    pieces[piece, TURNED] = turned and end - start > 1


@inner
def piece_of(state: ChainState, piece: int) -> tuple[int, int, int, int, int]:
    """Return a piece's new crew, old crew, first slot, end slot, and whether it is reversed."""
    row = state.pieces[piece]
    return row[TO_CREW], row[FROM_CREW], row[START], row[END], row[TURNED]

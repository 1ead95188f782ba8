"""Prices the move in `state.pieces`, in three steps from cheap to exact.

`estimate` takes every term's critical failure as fixed, which makes the damage linear: a segment
that is only delayed or reversed is then priced from running sums, whatever its length. `retime`
does the same job by job, and writes the new hours. `review` adds what changes where another failure
becomes critical. For an outage, such a change can only add damage, so most moves are dropped before
`review`.

`terms` defines terms and critical failures, `moves` moves and pieces, and `state` slots and the
running sums. After `retime`, a move must end in `apply` or `forget`.
"""

import numpy as np

from trpcore.solvers.jit import inner
from trpcore.solvers.search.moves import END, START, TO_CREW, TURNED, Move, piece_of
from trpcore.solvers.search.service import KEPT, TRIAL, note_job, serve_again, settle
from trpcore.solvers.search.state import (
    ChainState,
    SharedData,
    Time,
    add_up,
    after,
    note_leg,
    rota,
    step,
)
from trpcore.solvers.search.terms import critical_failure
from trpcore.solvers.working_time import clock_at

_LONG_SEGMENT = 32


@inner
def _piece_start(
    state: ChainState, move: Move, piece: int, place: int, now: Time
) -> tuple[int, Time]:
    """Return the place and time from which a crew sets off on a piece of the move.

    For a crew's first piece, that is the end of the unchanged part of its route. For a later piece
    it is `place` and `now`, which the caller passes as the end of the piece before.
    """
    crew = state.pieces[piece, TO_CREW]
    if piece == 0 or crew != state.pieces[piece - 1, TO_CREW]:
        place = state.route[crew, move[piece // 2] - 1]
        return place, (state.finish[place], state.worked[place])
    return place, now


@inner
def estimate(shared: SharedData, state: ChainState, move: Move, penalty: float) -> float:
    """Return the move's change in damage if every term keeps its critical failure.

    A reversed segment is taken to last as long as it did forwards. `penalty` is the price of a
    missing leg. The result is infinite if it meets a job that its new crew may not do.
    """
    change = 0.0
    place = 0
    now = (0.0, 0.0)
    for piece in range(4):
        crew, source, start, end, turned = piece_of(state, piece)
        place, now = _piece_start(state, move, piece, place, now)
        alike = shared.group[crew] == shared.group[source]
        steady = shared.steady[crew] and shared.steady[source]
        for i in range(end - start):
            job = state.route[source, end - 1 - i if turned else start + i]
            if not shared.routing.allowed[crew, job]:
                return np.inf
            now, missing = step(shared, crew, place, now, job)
            change += penalty * (missing - state.stranded[job])
            if alike and (steady or end - start > _LONG_SEGMENT):
                more, now = _price_segment(shared, state, piece, job, now[1])
                change += more
                place = state.route[source, start if turned else end - 1]
                break
            change += state.weight[job] * (now[0] - state.finish[job])
            place = job
            if shared.routing.mode[crew] == shared.routing.mode[source] and not turned:
                worked = now[1]
                shifts = rota(shared, crew)
                for slot in range(start + 1, end):
                    place = state.route[source, slot]
                    worked = max(worked + state.hours[place], shared.ready[crew, place])
                    change += state.weight[place] * (clock_at(shifts, worked) - state.finish[place])
                now = clock_at(shifts, worked), worked
                break
    return change


@inner
def _price_segment(
    shared: SharedData, state: ChainState, piece: int, first: int, worked: float
) -> tuple[float, Time]:
    """Estimate a piece's change in damage from the running sums, and return it with its end time.

    `first` is the job that comes first in the moved piece, and `worked` the working hour at which
    that job would end. A crew's rests are taken to stretch all its hours evenly.
    """
    crew, source, start, end, turned = piece_of(state, piece)
    weight = state.weight_sum[source, end - 1] - state.weight_sum[source, start - 1]
    if turned:
        # The segment is mirrored in time: a job now ends at `mirror` less its old start.
        mirror = worked - shared.routing.repair[first] + state.worked[first]
        moment = state.moment_sum[source, end - 1] - state.moment_sum[source, start - 1]
        last = state.route[source, start]
        change = weight * mirror - moment
        worked = mirror - state.worked[last] + shared.routing.repair[last]
    else:
        change = weight * (worked - state.worked[first])
        worked += state.worked[state.route[source, end - 1]] - state.worked[first]
    if shared.steady[crew]:
        return change, (worked, worked)
    shifts = rota(shared, crew)
    # An hour of work takes 1 + rest ÷ work hours on the clock.
    return change * (1 + shifts[2] / shifts[1]), (clock_at(shifts, worked), worked)


@inner
def retime(shared: SharedData, state: ChainState, move: Move) -> tuple[float, int]:
    """Write the move's finish hours to `state.trial`.

    Returns the change in damage with the critical failures fixed, and the change in the number of
    missing legs. The first is infinite if a crew may not do one of its new jobs.
    """
    change = 0.0
    stranded = 0
    place = 0
    now = (0.0, 0.0)
    for piece in range(4):
        crew, source, start, end, turned = piece_of(state, piece)
        place, now = _piece_start(state, move, piece, place, now)
        for i in range(end - start):
            job = state.route[source, end - 1 - i if turned else start + i]
            if not shared.routing.allowed[crew, job]:
                return np.inf, 0
            if i and crew == source and not turned:
                now = after(shared, crew, now, state.hours[job], job)
            else:
                now, missing = step(shared, crew, place, now, job)
                stranded += missing - state.stranded[job]
            delay = now[0] - state.finish[job]
            if crew == source and not turned and shared.steady[crew]:
                for slot in range(start, end):
                    place = state.route[crew, slot]
                    state.trial[place] = state.finish[place] + delay
                now = state.trial[place], state.trial[place]
                change += delay * (
                    state.weight_sum[crew, end - 1] - state.weight_sum[crew, start - 1]
                )
                break
            state.trial[job] = now[0]
            place = job
            change += state.weight[job] * delay
    return change, stranded


@inner
def review(shared: SharedData, state: ChainState, enough: float) -> tuple[float, int]:
    """Return the damage that `retime` missed, and the number of terms put in `state.reviewed`.

    Their new critical failures go to `state.trial_critical`. It gives up as soon as that damage is
    above `enough`, and the move must then be forgotten.
    """
    terms, finish, trial = shared.terms, state.finish, state.trial
    change, reviewed = _review_subscribers(shared, state)
    if change > enough:
        return change, reviewed
    unmoved = _piece_in_order(state)
    for piece in (0, 2, 1, 3):
        if len(state.length) == 1 and piece in (unmoved, 3):
            continue
        _, source, start, end, _ = piece_of(state, piece)
        for slot in range(start, end):
            job = state.route[source, slot]
            was, now = finish[job], trial[job]
            for i in range(terms.start[job], terms.start[job + 1]):
                term = terms.of[i]
                old = state.critical[term]
                # Skip a term if the job stays on the same side of its critical failure, or if the
                # term has been reviewed.
                if (was - finish[old]) * (now - trial[old]) > 0 or state.trial_critical[term] >= 0:
                    continue
                new = critical_failure(shared.outages, term, trial, state.edge_hours)
                state.trial_critical[term] = new
                state.reviewed[reviewed] = term
                reviewed += 1
                change += terms.weight[term] * (trial[new] - trial[old])
                if change > enough:
                    return change, reviewed
    return change, reviewed


@inner
def _review_subscribers(shared: SharedData, state: ChainState) -> tuple[float, int]:
    """Return the subscribers' damage that `retime` missed, and the number of terms reviewed.

    Those are the subscribers' terms whose critical failure changes. As in `review`, they go to
    `state.reviewed`, and their new critical failures to `state.trial_critical`.
    """
    change = 0.0
    reviewed = 0
    service = state.service
    if not len(shared.outages.cut_links):
        return change, reviewed
    for piece in range(4):
        _, source, start, end, _ = piece_of(state, piece)
        for slot in range(start, end):
            note_job(shared.outages, shared.wiring, state.trial, service, state.route[source, slot])
    for i in range(serve_again(shared.outages, shared.wiring, service)):
        part = service.changed_parts.items[i]
        # The parts' terms come last.
        term = len(state.critical) - len(shared.outages.subscribers) + part
        old, new = state.critical[term], service.critical[TRIAL, part]
        if old != new:
            state.trial_critical[term] = new
            state.reviewed[reviewed] = term
            reviewed += 1
            change += shared.terms.weight[term] * (state.trial[new] - state.trial[old])
    return change, reviewed


@inner
def _piece_in_order(state: ChainState) -> int:
    """Return the longest of pieces 0 to 2 that has jobs and is not reversed, or else 3.

    With one crew, `review` can skip it: any two jobs that change order include one of another
    piece.
    """
    longest, most = 3, 0
    for piece in range(3):
        jobs = state.pieces[piece, END] - state.pieces[piece, START]
        if jobs > most and not state.pieces[piece, TURNED]:
            longest, most = piece, jobs
    return longest


@inner
def forget(state: ChainState, reviewed: int) -> None:
    """Discard the move that was tried, so that the trial arrays match the plan again.

    `reviewed` is the number of terms that `review` returned, or 0 if it was not called.
    """
    settle(state.service, KEPT)
    for i in range(reviewed):
        state.trial_critical[state.reviewed[i]] = -1
    for piece in range(4):
        _, source, start, end, _ = piece_of(state, piece)
        for slot in range(start, end):
            job = state.route[source, slot]
            state.trial[job] = state.finish[job]


@inner
def apply(shared: SharedData, state: ChainState, move: Move, reviewed: int) -> None:
    """Make the move part of the plan, and update its hours, critical failures and sums.

    `retime` and `review` must have run to their end. `reviewed` is the number of terms that
    `review` returned.
    """
    settle(state.service, TRIAL)
    for i in range(reviewed):
        term = state.reviewed[i]
        old, new = state.critical[term], state.trial_critical[term]
        state.critical[term], state.trial_critical[term] = new, -1
        if old != new:
            state.weight[old] -= shared.terms.weight[term]
            state.weight[new] += shared.terms.weight[term]
            state.stale[state.crew[old]] = state.stale[state.crew[new]] = True
    _rewrite_routes(shared, state, move)
    add_up(shared, state)


@inner
def _rewrite_routes(shared: SharedData, state: ChainState, move: Move) -> None:
    """Put the move's pieces into the routes, with their new hours."""
    jobs = 0
    for piece in range(4):
        _, source, start, end, turned = piece_of(state, piece)
        for i in range(end - start):
            state.jobs[jobs] = state.route[source, end - 1 - i if turned else start + i]
            jobs += 1
    jobs, slot = 0, move[0]
    for piece in range(4):
        crew, source, start, end, turned = piece_of(state, piece)
        if piece == 2 and crew != state.pieces[0, TO_CREW]:
            slot = move[1]
        for i in range(end - start):
            job = state.jobs[jobs]
            if i == 0 or turned or crew != source:
                note_leg(shared, state, crew, state.route[crew, slot - 1], job)
            state.route[crew, slot], state.crew[job], state.slot[job] = job, crew, slot
            state.finish[job] = state.trial[job]
            jobs, slot = jobs + 1, slot + 1
        state.length[crew], state.stale[crew] = slot - 1, True

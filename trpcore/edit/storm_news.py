"""News of a storm while a plan is followed: when mains is back, and when a road opens."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from trpcore.damage.repair_state import dispatch_of
from trpcore.damage.route import Route
from trpcore.damage.state import DispatchState
from trpcore.edit.base import Edit, find
from trpcore.edit.failures import rules_noting_edits
from trpcore.edit.progress import with_orders
from trpcore.edit.revision import revise
from trpcore.geo.geometry import distance_km
from trpcore.model import Crew, Failure, InputError, MatrixTransport, RoadTransport, Scenario
from trpcore.model.dispatch import Dispatch, Work
from trpcore.model.roads import Closed
from trpcore.model.words import listing
from trpcore.travel import travel_by

_ROUNDING_HOURS = 1e-9


def mains_back(scenario: Scenario, site: str, hours: float | None = None) -> Edit:
    """Say when mains came back at a site, or when it is now expected.

    Once it is back, a crew that has not begun to set up a generator there is called off.

    Args:
        scenario: A scenario whose plan is being followed.
        site: The id of the power cut, or the id or name of its node.
        hours: The time, in hours since the start. By default, now.
    """
    hours, now = _checked(scenario, hours), dispatch_of(scenario).hour
    cut = _power_cut(scenario, site).replace(until_hours=hours)
    place, time = scenario.network.node[str(cut.node)].label, scenario.presentation.moment(hours)
    summary = f"Mains at {place} is now expected back at {time}."
    if hours <= now:
        summary = f"Mains is back at {place}, as of {time}."
    failures = [cut if each.id == cut.id else each for each in scenario.failures]
    rules = rules_noting_edits(scenario, [cut])
    changed, notes = revise(scenario, [summary], failures=failures, zone_rules=rules)
    state = DispatchState.of(changed)
    if hours > now or not _can_be_called_off(state, cut.id):
        return Edit(changed, notes)
    routes = state.dispatch.routes
    orders = {crew: [job for job in jobs if job != cut.id] for crew, jobs in routes.items()}
    dispatch = _turned_or_waiting(state, cut.id).replace(
        plan=[each.replace(jobs=orders[each.crew]) for each in state.dispatch.plan],
        decided_hours=now,
    )
    if crew := state.crew_of.get(cut.id):
        notes += (f"{crew} no longer goes there.",)
    return Edit(changed.replace(dispatch=dispatch), notes)


@dataclass(frozen=True)
class ClosedRoad:
    """A road that news can open. `opens_hours` is infinity if no time is set for that."""

    label: str
    opens_hours: float


def closed_roads(scenario: Scenario) -> dict[str, ClosedRoad]:
    """Return the roads that are or were closed, by the names that `road_opens` takes.

    The road along a link has the link's id, and the roads of a zone are "zone:ID". The stretches of
    a map that open together have their mode and the first one's index, as in "truck:12". A later
    table of hours has its mode and its number.
    """
    found: dict[str, ClosedRoad] = {}
    for name, road in _closures(scenario):
        if name not in found or road.opens_hours > found[name].opens_hours:
            found[name] = road
    return found


def road_opens(scenario: Scenario, road: str, hours: float | None = None) -> Edit:
    """Say when a closed road opened, or when it is now expected to.

    A trip that was only assumed, over a road that turns out to have been closed, was not made. A
    crew that is on its way round a road that opens sooner turns, if that gets it there earlier.

    Args:
        scenario: A scenario whose plan is being followed.
        road: One of the names that `closed_roads` gives, such as the id of the link beside it.
        hours: The time, in hours since the start. By default, now.
    """
    hours, before = _checked(scenario, hours), DispatchState.of(scenario)
    roads = closed_roads(scenario)
    if road not in roads:
        fix = f"Choose from {listing(roads)}." if roads else "The scenario has no closed road."
        raise InputError(f'no closed road is called "{road}". {fix}')
    transport = dict(scenario.transport)
    for mode, way in scenario.transport.items():
        if isinstance(way, RoadTransport):
            transport[mode] = _with_opening(way, mode, road, hours)
        elif isinstance(way, MatrixTransport):
            transport[mode] = _with_table_moved(scenario, way, mode, road, hours)
    label, time = roads[road].label, scenario.presentation.moment(hours)
    summary = f"{label} is now closed until {time}."
    if hours <= before.hour:
        summary = f"{label} is open, as of {time}."
    changed, notes = revise(scenario, [summary], transport=transport)
    if transport == scenario.transport:
        return Edit(changed, notes)
    dispatch = _without_impossible_trips(scenario, DispatchState.of(changed))
    changed = changed.replace(dispatch=dispatch.replace(decided_hours=before.hour))
    kept = DispatchState.of(changed).work
    if undone := [job for job, work in before.work.items() if kept.get(job) != work]:
        verb = "is" if len(undone) == 1 else "are"
        notes += (f"So {listing(undone)} {verb} still to do.",)
    for job, work in before.under_way.items():
        if turned := _by_a_quicker_way(changed, job):
            changed = turned
            notes += (f"{work.crew} turns, and takes that way to {job}.",)
    return Edit(changed, notes)


def _checked(scenario: Scenario, hours: float | None) -> float:
    """Return the hour of a piece of news, by default now. Raise `InputError` if it is invalid."""
    now = dispatch_of(scenario).hour
    if hours is None:
        return now
    if not (math.isfinite(hours) and hours >= 0):
        moment = scenario.presentation.moment
        raise InputError(f"{moment(hours)} will not do. Give {moment(0)}, or later.")
    return hours


def _power_cut(scenario: Scenario, site: str) -> Failure:
    """Return the power cut that has this id, or whose node has this id or name."""
    cuts = [failure for failure in scenario.failures if failure.is_power_cut]
    if not cuts:
        raise InputError("no site has lost mains. Add the power cut on the Disaster page first.")
    names = {scenario.network.node[str(cut.node)].label: cut for cut in cuts}
    names |= {str(cut.node): cut for cut in cuts} | {cut.id: cut for cut in cuts}
    return find("a power cut at", site, names)


def _can_be_called_off(state: DispatchState, job: str) -> bool:
    """Return whether a job is in the orders and not begun, and nothing else needs it done."""
    ordered = {each for jobs in state.dispatch.routes.values() for each in jobs}
    pinned = any(job in crew.first for crew in state.crews.values())
    awaited = any(job in each.after and each.id in ordered for each in state.unfinished)
    return job in ordered and state.is_free(job) and not pinned and not awaited


def _turned_or_waiting(state: DispatchState, job: str) -> Dispatch:
    """Return the progress in which a crew that is on its way to a job has stopped where it is."""
    going = {work.crew: [other] for other, work in state.under_way.items() if other != job}
    return with_orders(state, going).replace(plan=state.dispatch.plan)


def _closures(scenario: Scenario) -> Iterator[tuple[str, ClosedRoad]]:
    """Yield each mode's closed roads and later tables, under the names of `closed_roads`."""
    for mode, way in scenario.transport.items():
        if isinstance(way, MatrixTransport):
            for number, table in enumerate(way.later, start=1):
                label = f'The way of "{mode}" in later table {number}'
                yield f"{mode}:{number}", ClosedRoad(label, table.from_hours)
        elif isinstance(way, RoadTransport):
            ends = way.closed_until()
            for name, (first, *_) in _by_name(mode, ends).items():
                yield name, ClosedRoad(_label(scenario, way, first), ends[first])


def _by_name(mode: str, ends: Mapping[Closed, float]) -> dict[str, list[Closed]]:
    """Return a mode's closures, grouped under the names that `closed_roads` gives them.

    `ends` has the hour at which each closure ends. Stretches of a map that open at the same hour
    share one name.
    """
    named: dict[str, list[Closed]] = {}
    first_stretch: dict[float, str] = {}
    for (kind, which), hours in sorted(ends.items()):
        if kind == "roads":
            name = first_stretch.setdefault(hours, f"{mode}:{which}")
        else:
            name = f"zone:{which}" if kind == "zones" else str(which)
        named.setdefault(name, []).append((kind, which))
    return named


def _label(scenario: Scenario, way: RoadTransport, closed: Closed) -> str:
    """Return what a user calls a closed road, as in "The road along Bonn – Essen"."""
    network, (kind, which) = scenario.network, closed
    if kind == "links":
        return f"The road along {network.link_label(network.link[str(which)])}"
    if kind == "zones" or way.map is None:
        return f"The way through {which}"
    point = np.array(way.map.points[way.map.roads[int(which)][0]])
    km = distance_km(point, np.array([node.xy for node in network.nodes]), network.coordinates)
    return f"The road near {network.nodes[int(km.argmin())].label}"


def _with_opening(way: RoadTransport, mode: str, road: str, hours: float) -> RoadTransport:
    """Return the roads with the closure that is called `road` ending at `hours`."""
    ends = way.closed_until()
    moved = ends | dict.fromkeys(_by_name(mode, ends).get(road, ()), hours)
    return way if moved == ends else way.with_closures(moved)


def _with_table_moved(
    scenario: Scenario, way: MatrixTransport, mode: str, road: str, hours: float
) -> MatrixTransport:
    """Return the matrix with one later table in force from `hours`. The tables keep their order."""
    tables = list(way.later)
    for number, table in enumerate(way.later, start=1):
        if road != f"{mode}:{number}":
            continue
        low, high = sorted((table.from_hours, hours))
        for other in way.later:
            if other is not table and low <= other.from_hours <= high:
                time = scenario.presentation.moment(other.from_hours)
                raise InputError(
                    f'"{mode}" has another table from {time}, and each table builds on the one '
                    "before it. Move that one first."
                )
        tables[number - 1] = table.replace(from_hours=hours)
    return way.replace(later=tables)


def _without_impossible_trips(old: Scenario, state: DispatchState) -> Dispatch:
    """Return the progress without the assumed trips that needed roads which were still closed.

    What was assumed to follow from such a trip goes with it. What a report vouches for stays.
    """
    work = state.work
    assumed = {name: _assumed_last(state, name) for name in state.crews}
    given_up: dict[str, float] = {}
    for name, jobs in assumed.items():
        crew = state.crews[name]
        for at, each in enumerate(jobs):
            was, now = (_trip_hours(s, state, crew, each) for s in (old, state.scenario))
            if now > was + _ROUNDING_HOURS:
                given_up[name] = each.depart_hours
                for later in jobs[at:]:
                    del work[later.failure]
                break
    while waiting := _done_too_soon(state, work, assumed):
        # Its crew is still at the site, and waits for a job that is not done after all.
        jobs = assumed[waiting.crew]
        for later in jobs[jobs.index(waiting) + 1 :]:
            work.pop(later.failure, None)
        work[waiting.failure] = waiting.replace(finish_hours=None)
        given_up[waiting.crew] = waiting.depart_hours
    turns = [t for t in state.dispatch.diversions if t.hour <= given_up.get(t.crew, math.inf)]
    return state.dispatch.replace(work=list(work.values()), diversions=turns)


def _assumed_last(state: DispatchState, crew: str) -> list[Work]:
    """Return the crew's work since the last job that it was reported at, in order.

    This work is only assumed from the plan. It includes any job that is under way.
    """
    jobs = state.finished_by(crew)
    if current := state.current_work(state.crews[crew]):
        jobs.append(current)
    assumed: list[Work] = []
    for work in reversed(jobs):
        report = state.reports.get(work.failure)
        if report and report.crew == crew:
            break
        assumed.insert(0, work)
    return assumed


def _trip_hours(scenario: Scenario, state: DispatchState, crew: Crew, work: Work) -> float:
    """Return how long a trip that a crew has set off on takes on the roads of `scenario`."""
    own = state.finished_by(crew.id)
    earlier = own[: own.index(work)] if work in own else own
    turns = tuple(turn for turn in state.dispatch.diversions if turn.hour <= work.depart_hours)
    dispatch = state.dispatch.unchecked(diversions=turns)
    done = {each.failure: each for each in earlier}
    start = DispatchState(scenario, dispatch, state.crews, done, {}).last_stop(crew)
    travel = travel_by(scenario, crew.mode, work.depart_hours)
    return float(travel.hours_from(start, [work.failure])[0])


def _done_too_soon(
    state: DispatchState, work: Mapping[str, Work], assumed: Mapping[str, list[Work]]
) -> Work | None:
    """Return a job that is assumed done although one that it must follow no longer is, or None.

    `work` is the corrected work by job id, in which some of the state's finished jobs are undone.
    `assumed` has each crew's unreported work, which is where the job is looked for.
    """
    undone = {job for job in state.done if job not in work or work[job].finish_hours is None}
    for jobs in assumed.values():
        for each in jobs:
            is_done = each.failure in state.done and each.failure not in undone
            if is_done and undone.intersection(state.scenario.failure[each.failure].after):
                return each
    return None


def _by_a_quicker_way(scenario: Scenario, job: str) -> Scenario | None:
    """Return the scenario with a job's crew turning onto a quicker way, or None without one."""
    state = DispatchState.of(scenario)
    work = state.under_way.get(job)
    if work is None or work.arrive_hours <= state.hour:
        return None
    turned = scenario.replace(dispatch=_turned_or_waiting(state, job))
    step = Route(DispatchState.of(turned), state.crews[work.crew]).next_step(job, {})
    return turned if step and step.arrive_hours < work.arrive_hours - _ROUNDING_HOURS else None

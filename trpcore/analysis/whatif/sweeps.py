"""Tries a scenario with more or fewer crews, and with a depot at other nodes."""

import math
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np

from trpcore.analysis.whatif.outcomes import Answers, Effort, Outcome, VersionSolver
from trpcore.damage.state import state_of
from trpcore.edit.base import Edit, find
from trpcore.edit.crews import move_depot, twin_of
from trpcore.edit.news import lose_crew
from trpcore.edit.revision import revise
from trpcore.geo.geometry import distance_km
from trpcore.model import InputError, Result, Scenario
from trpcore.model.words import count

MAX_DEPOTS = 16
_MORE_CREWS, _FEWER_CREWS = 5, 5
_MAX_CREWS = 200


def crew_sweep(
    scenario: Scenario, effort: Effort | None = None, target_hours: float | None = None
) -> Answers:
    """Solve the scenario with one crew, and with up to five fewer or five more than today.

    Added crews are copies of today's, in turn. While repairs are followed, crews join or leave at
    the present hour.

    Args:
        scenario: What to plan for.
        effort: The time limit and seed of each solve.
        target_hours: If given, further sizes are tried to find the smallest team that has every
            customer back by this hour.

    Returns:
        An outcome for each size, the smallest first.

    Raises:
        InputError: If there is no crew, or the target is not above 0.
        NoPlanError: If today's team has no plan.
    """
    state = state_of(scenario)
    today = len(state.crews)
    if not today:
        raise InputError("there is no crew to copy. Add one.")
    if target_hours is not None and not 0 < target_hours < math.inf:
        if time := scenario.presentation.clock_time(target_hours):
            raise InputError(f"target: {time} will not do. Give a time after the start.")
        raise InputError(f"target: {target_hours:g} h will not do. Give hours above 0.")
    useful = max(today, min(_MAX_CREWS, today * len(state.unfinished)))
    more = range(today + 1, min(today + _MORE_CREWS, len(state.unfinished)) + 1)
    fewer = sorted({1, *range(max(1, today - _FEWER_CREWS), today)} - {today}, reverse=True)
    versions = VersionSolver(
        scenario, count(today, "crew"), effort or Effort(), len(more) + len(fewer)
    )
    teams = {today: versions.base}

    def solve(size: int) -> bool:
        # From the next smaller team's plan, so that one more crew never seems to do harm.
        like = teams[max((n for n in teams if n < size), default=min(teams))]
        if outcome := versions.add(
            count(size, "crew"), partial(_with_team_size, scenario, size), like
        ):
            teams[size] = outcome
        return outcome is not None

    for size in (*more, *fewer):
        solve(size)
    while target_hours:
        size = _next_size(teams, target_hours, useful)
        if not size or not solve(size):
            break
    answers = versions.answers()
    return replace(answers, outcomes=tuple(sorted(answers.outcomes, key=team_size)))


def one_more_crew(
    scenario: Scenario, effort: Effort, plan: Result
) -> tuple[Outcome, Outcome] | None:
    """Return the outcomes of today's team, and of that team plus a copy of its first crew.

    `plan` is today's plan, from which the solves start. The result is None if there is no job that
    a further crew could take, or if the solve fails or is cancelled.
    """
    state = state_of(scenario)
    if not (state.crews and any(map(state.is_free, plan.finish_hours))):
        return None
    today = len(state.crews)
    versions = VersionSolver(scenario, count(today, "crew"), effort, 1, plan)
    if not versions.add(count(today + 1, "crew"), partial(_with_team_size, scenario, today + 1)):
        return None
    now, more = versions.answers().outcomes
    return now, more


def team_size(outcome: Outcome) -> int:
    """Return how many crews a version has, without those that are lost."""
    return len(state_of(outcome.rest.scenario).crews)


def rank_depots(scenario: Scenario, crew_id: str, effort: Effort | None = None) -> Answers:
    """Solve the scenario with a crew's depot, and all crews based there, at other nodes.

    Args:
        scenario: What to plan for.
        crew_id: The crew whose depot moves.
        effort: The time limit and seed of each solve.

    Returns:
        The outcome for today's depot, and then those for up to 16 other nodes, the best first.

    Raises:
        InputError: If no crew has that id.
        NoPlanError: If the scenario has no plan as it is.
    """
    home = find("crew", crew_id, scenario.crew).depot
    node = scenario.network.node
    candidates = depot_candidates(scenario, home)
    versions = VersionSolver(scenario, node[home].label, effort or Effort(), len(candidates))
    for each in candidates:
        versions.add(node[each].label, partial(move_depot, scenario, home, each))
    answers = versions.answers()
    today, *others = answers.outcomes
    # Leaving a site out lowers the damage of the rest, so that has to count first.
    others.sort(key=lambda each: (len(each.rest.reasons), scenario.rank(each.result)))
    return replace(answers, outcomes=(today, *others))


def depot_candidates(scenario: Scenario, home: str) -> list[str]:
    """Return up to `MAX_DEPOTS` nodes other than `home` that would make good depots.

    They are taken in turn from those most central to the open jobs, and those nearest to one.
    """
    nodes = [node for node in scenario.network.nodes if node.id != home]
    sites = [scenario.position(job.id) for job in state_of(scenario).unfinished]
    if not nodes or not sites:
        return []
    points = np.array([node.xy for node in nodes])
    km = distance_km(points[:, None], sites, scenario.network.coordinates)
    turns = zip(km.mean(axis=1).argsort(), km.min(axis=1).argsort(), strict=True)
    return [nodes[i].id for i in dict.fromkeys(chain.from_iterable(turns))][:MAX_DEPOTS]


def _next_size(teams: dict[int, Outcome], target_hours: float, useful: int) -> int:
    """Return the next team size to try for the target, or 0 if the search is over.

    `teams` has the outcomes so far by size, and `useful` is the largest size worth trying. The size
    doubles until everyone is back by `target_hours`. A bisection then finds the smallest such team.
    """
    enough = [size for size, team in teams.items() if team.all_back_hours <= target_hours]
    if not enough:
        return min(2 * max(teams), useful) if max(teams) < useful else 0
    too_few = max((size for size in teams if size < min(enough)), default=0)
    return (too_few + min(enough)) // 2 if min(enough) - too_few > 1 else 0


def _with_team_size(scenario: Scenario, size: int) -> Edit:
    """Return the edit that leaves `size` crews, by dropping the last or copying today's in turn.

    While repairs are followed, the crews that are dropped are recorded as lost.
    """
    today = list(state_of(scenario).crews.values())
    if size < len(today) and scenario.dispatch:
        for crew in today[size:]:
            scenario = lose_crew(scenario, crew.id).scenario
        return Edit(scenario, ())
    team = [crew for crew in scenario.crews if crew not in today[size:]]
    for i in range(len(today), size):
        team.append(twin_of(today[i % len(today)], {crew.id for crew in team}))
    return revise(scenario, crews=team)

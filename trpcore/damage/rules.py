"""The rules that a scenario may use beyond the paper's model.

A solver lists those that it knows, and is refused any scenario that uses another. So a rule that
is added here reaches no solver, and no proof, until that solver has been taught it.
"""

from collections.abc import Callable, Mapping

from trpcore.damage.state import DispatchState, state_of
from trpcore.model import Scenario
from trpcore.model.damage_figures import has_penalties
from trpcore.model.words import listing
from trpcore.travel import openings


def rules_in(scenario: Scenario) -> dict[str, str]:
    """Return the rules that the scenario uses, each with the reason to give for a refusal."""
    state = state_of(scenario)
    return {name: words for name, find in RULES.items() if (words := find(state))}


def _refusal_for_strict(state: DispatchState) -> str | None:
    if state.scenario.objective == "strict":
        return "minimises a weighted sum, and this scenario's objective is strict"
    return None


def _refusal_for_several_crews(state: DispatchState) -> str | None:
    crews = len(state.crews)
    return f"plans for one crew, and this scenario has {crews:,}" if crews > 1 else None


def _refusal_for_shifts(state: DispatchState) -> str | None:
    resting = [f'"{c.id}"' for c in state.crews.values() if c.shift and c.shift.rest_hours]
    return f"cannot plan around the rests of {listing(resting)}" if resting else None


def _refusal_for_late_sites(state: DispatchState) -> str | None:
    start = min(map(state.free_from, state.crews.values()), default=state.hour)
    late = [job.id for job in state.unfinished if job.accessible_from_hours > start]
    return f"cannot plan around sites that open late ({listing(late)})" if late else None


def _refusal_for_assignments(state: DispatchState) -> str | None:
    bound = [job.id for job in state.unfinished if job.requires or job.crew]
    bound += [job for crew in state.crews.values() for job in state.first(crew)]
    return f"cannot keep jobs to certain crews or turns ({listing(bound)})" if bound else None


def _refusal_for_progress(state: DispatchState) -> str | None:
    return "cannot plan repairs that have begun" if state.scenario.dispatch else None


def _refusal_for_subscribers(state: DispatchState) -> str | None:
    return "cannot count subscribers" if state.scenario.network.subscribers else None


def _refusal_for_later_failures(state: DispatchState) -> str | None:
    coming = [job.id for job in state.unfinished if job.from_hours > state.hour]
    return f"cannot plan for failures that begin later ({listing(coming)})" if coming else None


def _refusal_for_optional_jobs(state: DispatchState) -> str | None:
    optional = [job.id for job in state.unfinished if job.id in state.scenario.optional]
    if not optional:
        return None
    return f"cannot choose which generators or bypasses are worth it ({listing(optional)})"


def _refusal_for_precedence(state: DispatchState) -> str | None:
    waiting = [job.id for job in state.unfinished if state.waits_for(job.id)]
    return f"cannot plan jobs that wait for other jobs ({listing(waiting)})" if waiting else None


def _refusal_for_supplies(state: DispatchState) -> str | None:
    using = [job.id for job in state.unfinished if any(job.uses.values())]
    return f"cannot count what the crews carry (for {listing(using)})" if using else None


def _refusal_for_reopening_roads(state: DispatchState) -> str | None:
    for mode in dict.fromkeys(crew.mode for crew in state.crews.values()):
        if any(hour > state.hour for hour in openings(state.scenario, mode)):
            return f'cannot plan around roads that reopen (for "{mode}")'
    return None


def _refusal_for_penalties(state: DispatchState) -> str | None:
    return "cannot count SLA penalties" if has_penalties(state.scenario) else None


def _refusal_for_overtime(state: DispatchState) -> str | None:
    staying = [f'"{crew.id}"' for crew in state.crews.values() if crew.overtime_hours]
    return f"cannot plan with the overtime of {listing(staying)}" if staying else None


RULES: Mapping[str, Callable[[DispatchState], str | None]] = {
    "strict": _refusal_for_strict,
    "several_crews": _refusal_for_several_crews,
    "shifts": _refusal_for_shifts,
    "late_sites": _refusal_for_late_sites,
    "assignments": _refusal_for_assignments,
    "progress": _refusal_for_progress,
    "subscribers": _refusal_for_subscribers,
    "later_failures": _refusal_for_later_failures,
    "optional_jobs": _refusal_for_optional_jobs,
    "precedence": _refusal_for_precedence,
    "supplies": _refusal_for_supplies,
    "reopening_roads": _refusal_for_reopening_roads,
    "penalties": _refusal_for_penalties,
    "overtime": _refusal_for_overtime,
}
"""Each rule's test, by its name.

A test returns None if the scenario does not use the rule. Otherwise it returns the words that
follow a solver's name in a refusal, such as "cannot count subscribers".
"""

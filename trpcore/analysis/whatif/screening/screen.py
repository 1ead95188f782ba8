"""Estimates what a purchase saves if the crews keep to the order of a plan.

That would undervalue a new route: the jobs that lead to it come last, since without it they bring
nobody back. So a route is also scored with each job at its earliest.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from trpcore.analysis.reach import plannable
from trpcore.analysis.whatif.changes import apply_variant
from trpcore.analysis.whatif.costs import cost_of
from trpcore.damage.downtime import Downtime
from trpcore.damage.route import Route
from trpcore.damage.schedule import complete
from trpcore.damage.state import recorded_routes, state_of
from trpcore.model import Plan, Scenario, Step, TrpError
from trpcore.model.result import ranked_figures
from trpcore.model.variants import Change, ExtraCrew, OtherDepot, Variant

Changes = tuple[Change, ...]

_MOST_TRIALS, _FEWEST_TRIALS = 20, 2
_PARTS_TRIED = 5_000
"""On a large scenario fewer candidates are tried: about so many links and failures in all."""
_TRIPS_TRIED = 2_000  # Limits how many crews are tried for each job's earliest end.
_NO_CREW = ""
"""`complete` gives each job of a crew that does not exist to whoever would end it soonest."""
_LEFT_OUT_FACTOR = 2
"""A site that no crew can do counts as down for so many times as long as the last repair."""


class Screened(NamedTuple):
    """A purchase, with the share of the damage to come that it saves and its estimated cost."""

    changes: Changes
    share: float
    cost: float

    @property
    def value(self) -> float:
        """The share saved for each unit of cost. A free purchase counts as costing 1."""
        return self.share / max(1.0, self.cost)


class Screen:
    """Scores purchases under one plan, which is by default the scenario's current one.

    Attributes:
        steps: The plan's steps, once it is fitted and completed, in order of finishing.
        finish_hours: When each job ends, with a late hour for those that no crew can do.
        trials: How many candidates of one kind `score_first` scores.
    """

    def __init__(self, scenario: Scenario, plan: Plan | None = None) -> None:
        self.scenario, self.state = scenario, state_of(scenario)
        self._plan = plan or recorded_routes(scenario) or {}
        self.steps = _fitted(scenario, self._plan)
        last = max([self.state.hour + 1, *(step.finish_hours for step in self.steps)])
        self._never_hours = _LEFT_OUT_FACTOR * last
        self.finish_hours = self._finish_hours(scenario, self.steps)
        size = len(scenario.network.links) + len(scenario.failures)
        self.trials = max(_FEWEST_TRIALS, min(_MOST_TRIALS, _PARTS_TRIED // max(1, size)))

    @cached_property
    def downtime(self) -> Downtime:
        return Downtime.of(self.state, self.finish_hours)

    @cached_property
    def earliest_hours(self) -> Mapping[str, float]:
        """When each job would end if a crew went there before anything else."""
        return self._finish_hours(self.scenario, _each_first(self.scenario, self.steps))

    def score_first(self, candidates: Iterable[Changes]) -> list[Screened]:
        """Score the first `trials` candidates."""
        return [self.score(changes) for changes in islice(candidates, self.trials)]

    def score(self, changes: Changes, *, optimistic: bool = False) -> Screened:
        """Return what the changes save and cost. Those that do not fit save nothing.

        With `optimistic`, a hardened link is credited with half of what another order might add.
        """
        try:
            changed = apply_variant(self.scenario, Variant(name="trial", changes=changes)).scenario
        except TrpError:
            return Screened(changes, 0.0, 0.0)
        if any(isinstance(change, ExtraCrew | OtherDepot) for change in changes):
            saved = self._reassigned_damage_today - self._reassigned_damage(changed)
        else:
            steps = _fitted(changed, self._plan)
            saved = self._damage_today - self._damage_to_come(changed, steps)
            kinds = {change.kind for change in changes}
            if "new_link" in kinds or (optimistic and "hardened_link" in kinds):
                soonest = self._earliest_damage_today - self._damage_to_come(
                    changed, _each_first(changed, steps)
                )
                if "new_link" not in kinds:
                    saved = max(saved, (saved + soonest) / 2)
                elif soonest > saved or not self._plan:  # With no plan, the order is arbitrary.
                    saved = soonest
        share = saved / self._damage_today if self._damage_today else 0.0
        return Screened(changes, share, cost_of(self.scenario, changes) or 0.0)

    @cached_property
    def _figure(self) -> str:
        """The name of the field of `Damage` by which purchases are compared.

        It is the objective's first figure that still has damage to come, or else "total".
        """
        to_come = self.downtime.damage() - self.downtime.damage_so_far()
        figures = ranked_figures(self.scenario.objective)
        return next((each for each in figures if getattr(to_come, each)), "total")

    @cached_property
    def _damage_today(self) -> float:
        """The damage to come under the plan, without any purchase."""
        return self._damage_to_come(self.scenario, self.steps)

    @cached_property
    def _earliest_damage_today(self) -> float:
        """The damage to come without any purchase, if each job ended at its earliest."""
        return self._damage_to_come(self.scenario, _each_first(self.scenario, self.steps))

    @cached_property
    def _reassigned_damage_today(self) -> float:
        """The damage to come without any purchase, if the crews shared the jobs anew."""
        return self._reassigned_damage(self.scenario)

    def _reassigned_damage(self, scenario: Scenario) -> float:
        """Return the damage to come if the crews share the jobs anew, in the plan's order."""
        steps = _fitted(scenario, {_NO_CREW: [step.failure for step in self.steps]})
        return self._damage_to_come(scenario, steps)

    def _damage_to_come(self, scenario: Scenario, steps: Iterable[Step]) -> float:
        downtime = Downtime.of(state_of(scenario), self._finish_hours(scenario, steps))
        return float(getattr(downtime.damage() - downtime.damage_so_far(), self._figure))

    def _finish_hours(self, scenario: Scenario, steps: Iterable[Step]) -> Mapping[str, float]:
        """Return when each job ends, with a late hour for a required job that has no step."""
        required = (job for job in scenario.failure if job not in scenario.optional)
        planned = {step.failure: step.finish_hours for step in steps}
        return dict.fromkeys(required, self._never_hours) | planned


def _fitted(scenario: Scenario, plan: Plan) -> list[Step]:
    """Return the steps of the plan, fitted to the scenario and completed, by when they end."""
    by_crew = complete(state_of(plannable(scenario).scenario), plan)
    return sorted((s for own in by_crew.values() for s in own), key=lambda s: s.finish_hours)


def _each_first(scenario: Scenario, planned: Sequence[Step]) -> list[Step]:
    """Return a step for each job, timed as if a crew went to it before any other job.

    No step ends later than it does in `planned`. Optional jobs that the plan skips are included, if
    a crew can do them.
    """
    state = state_of(scenario)
    steps = {step.failure: step for step in planned}
    routes = {crew.id: Route(state, crew) for crew in state.crews.values()}
    most_crews = _TRIPS_TRIED // max(1, len(scenario.failures))
    hours: dict[str, float] = {}
    for job in dict.fromkeys([*steps, *sorted(scenario.optional)]):
        failure = scenario.failure[job]
        ways = [steps[job]] if job in steps else []
        if state.is_free(job):
            able = (id_ for id_, crew in state.crews.items() if state.may_repair(crew, failure))
            crews = dict.fromkeys([*(way.crew for way in ways), *islice(able, most_crews)])
            ways += filter(None, (routes[crew].next_step(job, hours) for crew in crews))
        if ways:
            steps[job] = min(ways, key=lambda step: step.finish_hours)
            hours[job] = steps[job].finish_hours
    return list(steps.values())

"""Solving several versions of one scenario, each from the current plan and with equal effort."""

import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.reach import Plannable, plannable
from trpcore.analysis.record import NOISE, net_gain, record_of
from trpcore.analysis.whatif.changes import apply_variant
from trpcore.damage.evaluator import evaluate_completed, is_whole
from trpcore.damage.timeline import SHARES, hours_until
from trpcore.edit.base import Edit
from trpcore.model import Result, Scenario, TrpError
from trpcore.model.presentation import Presentation
from trpcore.model.result import best_of, saving, with_proofs
from trpcore.solvers import solve

BASE_NAME = "As it is"


@dataclass(frozen=True)
class Effort:
    """How hard each version of a scenario is solved.

    Attributes:
        seconds: The time limit of each solve.
        seed: The seed of each solve.
        progress: Is called with the share of the whole work that is done.
        cancel: Once it is set, the running solve returns and no further version is tried.
        start: The plan that a solve starts from. By default, the scenario's current plan.
    """

    seconds: float = 2.0
    seed: int = 0
    progress: Callable[[float], None] = lambda _: None
    cancel: threading.Event = field(default_factory=threading.Event)
    start: Result | None = None

    def solve(self, scenario: Scenario, done: int = 0, of: int = 1) -> Result:
        """Solve a scenario with `auto`. For progress, `done` solves out of `of` came before."""
        return solve(
            scenario,
            time_limit=self.seconds,
            seed=self.seed,
            progress=lambda now: self.progress((done + now.fraction) / of),
            cancel=self.cancel,
            start=self.start,
            tighten=False,
        )


@dataclass(frozen=True)
class Outcome:
    """One version of a scenario, solved.

    Attributes:
        name: The name of the version.
        differences: Sentences on how it differs from the base.
        rest: The part of it that can be planned.
        result: The plan for `rest.scenario`.
        vns_cut_off: How many VNs are cut off at some time.
        back_hours: The hours by which the shares 0.5, 0.9 and 1.0 of the subscribers that the base
            cuts off are back, or without any, of its VNs. Infinity means never.
        noise: The share by which its damage could fall through more planning alone.
        subscribers_cut_off: How many subscribers are cut off at some time.
        last_vn_hours: The hour at which the last VN that the base cuts off is back.
        scenario: The whole version, with any sites that `rest` leaves out.
        replanned: For a base that was planned afresh, the share saved against the current plan.
    """

    name: str
    differences: tuple[str, ...]
    rest: Plannable
    result: Result
    vns_cut_off: int
    back_hours: Mapping[float, float]
    noise: float = 0.0
    subscribers_cut_off: float = 0
    last_vn_hours: float = 0.0
    scenario: Scenario | None = None
    replanned: float = 0.0

    @cached_property
    def forecast(self) -> Forecast:
        """The schedule and outages under `result`."""
        return Forecast(self.scenario or self.rest.scenario, self.result, self.rest)

    def told_in(self, presentation: Presentation) -> "Outcome":
        """Return the same outcome under a start time and prices that were set after its solve."""
        scenario = self.scenario or self.rest.scenario
        if scenario.presentation == presentation:
            return self
        return replace(self, scenario=scenario.unchecked(presentation=presentation))

    @property
    def warning(self) -> str | None:
        """A warning about the sites that no crew can repair, or None if there are none."""
        return self.rest.warning()

    @property
    def all_back_hours(self) -> float:
        """When every customer is back; with none cut off, when the repairs end."""
        return max(self.back_hours[1.0], self.last_vn_hours) or self.result.makespan_hours

    def why_incomparable(self, other: "Outcome") -> str | None:
        """Return why the two totals do not measure the same thing, if they do not."""
        if self.rest.reasons.keys() != other.rest.reasons.keys():
            return "other sites left out"
        if self.rest.scenario.weights != other.rest.scenario.weights:
            return "other weights"
        return None

    def within_noise_of(self, other: "Outcome") -> bool:
        """Return whether planning the worse of the two again could close the gap between them."""
        better, worse = (self, other) if self.result.saving(other.result) > 0 else (other, self)
        return 0 < better.result.saving(worse.result) <= worse.noise


@dataclass(frozen=True)
class Answers:
    """The results of solving several versions of a scenario.

    Attributes:
        outcomes: The versions that were solved.
        problems: A sentence for each version that could not be solved.
        better: A plan for the unchanged scenario that is worth adopting, if one turned up.
    """

    outcomes: tuple[Outcome, ...]
    problems: tuple[str, ...]
    better: Result | None = None

    def told_in(self, presentation: Presentation) -> "Answers":
        """Return the same answers under a start time and prices that were set after the solves."""
        return replace(self, outcomes=tuple(each.told_in(presentation) for each in self.outcomes))


def compare_variants(
    scenario: Scenario, effort: Effort | None = None, plan: Result | None = None
) -> Answers:
    """Solve each of the scenario's variants, to compare them with the scenario as it is.

    Args:
        scenario: The base, with its variants.
        effort: The time limit and seed of each solve.
        plan: The plan that the base starts from. By default it is the current plan, or else one
            that is solved now.

    Returns:
        The outcome of the base, and then those of the variants in their order.

    Raises:
        NoPlanError: If the base has no plan.
    """
    versions = VersionSolver(scenario, BASE_NAME, effort or Effort(), len(scenario.variants), plan)
    for variant in scenario.variants:
        versions.add(variant.name, partial(apply_variant, scenario, variant))
    return versions.answers()


class VersionSolver:
    """Solves changed versions of a scenario, starting from the plan of its base.

    `name` is the name of the base's outcome. `expected` is how many versions there will be, which
    is needed only to report progress. `plan` is the base's plan: by default its current plan, or
    else one that is solved at once.
    """

    def __init__(
        self, base: Scenario, name: str, effort: Effort, expected: int, plan: Result | None = None
    ) -> None:
        self._effort = effort
        self._solves = 0
        self._expected = expected + 1
        reachable = plannable(base)
        if plan is None:
            record = record_of(base, reachable)
            plan = record.result if record else effort.solve(reachable.scenario, 0, expected + 2)
        self._base = Forecast(base, plan, reachable)
        self.base = self._outcome(name, (), self._base)
        self._outcomes: list[Outcome] = []
        self._problems: list[str] = []

    def add(
        self, name: str, make: Callable[[], Edit], like: Outcome | None = None
    ) -> Outcome | None:
        """Solve the version that `make` returns, from the plan of `like` or else of the base.

        Return None if it cannot be made or solved, or if the work is cancelled.
        """
        if self._effort.cancel.is_set():
            return None
        try:
            scenario, notes = make()
            reachable = plannable(scenario)
            result = self._solve(reachable.scenario, (like or self.base).result)
        except TrpError as error:
            self._problems.append(f'"{name}" was not solved: {error}')
            return None
        if self._effort.cancel.is_set():  # It has not had its full time.
            return None
        self._outcomes.append(self._outcome(name, notes, Forecast(scenario, result, reachable)))
        return self._outcomes[-1]

    def answers(self) -> Answers:
        """Return the outcomes, the base first, so that no change is credited with re-planning.

        The base gets one more solve, and tries every version's plan. The best that it finds is
        tried on each version in turn, so that none gains or loses by the luck of its search. If
        that clearly beats the base's own plan, the versions are set against it instead.
        """
        base, scenario = self.base, self.base.rest.scenario
        plan = best = base.result
        if self._outcomes and plan.status != "optimal":
            best = _best_with(scenario, self._solve(scenario, plan), self._outcomes)
        gained = max(0.0, saving(best, plan).share)
        if gained > NOISE:
            afresh = self._outcome(base.name, (), self._base.with_plan(best))
            outcomes = [replace(afresh, replanned=gained)]
        else:
            outcomes = [replace(base, noise=gained + _search_noise(best))]
        for each in self._outcomes:
            result = _best_with(each.rest.scenario, each.result, [replace(base, result=best)])
            forecast = each.forecast.with_plan(result)
            outcomes.append(self._outcome(each.name, each.differences, forecast))
        better = with_proofs(best, [plan]) if net_gain(scenario, best, plan) > 0 else None
        return Answers(tuple(outcomes), tuple(self._problems), better)

    def _solve(self, scenario: Scenario, start: Result) -> Result:
        """Solve from the plan `start`, and count the solve towards the progress."""
        self._solves += 1
        of = max(self._expected, self._solves)
        return replace(self._effort, start=start).solve(scenario, self._solves - 1, of)

    def _outcome(self, name: str, notes: tuple[str, ...], forecast: Forecast) -> Outcome:
        """Return the outcome of a version, with `notes` as its `differences`.

        Its `back_hours` count the subscribers or VNs that are cut off in the base, so that all
        versions are measured on the same customers.
        """
        vn_hours = [forecast.customers.back_hours(vn) for vn in self._base.customers]
        hours, sizes = vn_hours, None
        if towns := self._base.towns:
            hours = [forecast.towns.back_hours(node) for node in towns]
            sizes = [town.size for town in towns.values()]
        return Outcome(
            name,
            notes,
            forecast.reachable,
            forecast.plan,
            vns_cut_off=len(forecast.customers),
            back_hours={share: hours_until(share, hours, sizes) for share in SHARES},
            noise=_search_noise(forecast.plan),
            subscribers_cut_off=forecast.towns.size,
            last_vn_hours=max(vn_hours, default=0.0),
            scenario=forecast.scenario,
        )


def _search_noise(result: Result) -> float:
    """Return the share that another search might still save: none for a proven plan."""
    return 0.0 if result.status == "optimal" else NOISE


def _best_with(scenario: Scenario, result: Result, others: Iterable[Outcome]) -> Result:
    """Return `result`, or another version's plan if that is better once fitted to the scenario."""
    if result.status == "optimal":
        return result
    fitted = (evaluate_completed(scenario, each.result.routes) for each in others)
    best = best_of([result, *(each for each in fitted if is_whole(scenario, each))])
    return with_proofs(replace(best, solver=result.solver), [result])

"""Compares several solvers on one scenario, beside the rules of thumb and the current plan."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property, partial
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.reach import Plannable, plannable
from trpcore.analysis.record import PlanOfRecord, net_gain, record_of, with_plan
from trpcore.model import InputError, NoPlanError, RefusalError, Result, Scenario
from trpcore.model.arguments import expect
from trpcore.model.result import best_of, with_proofs
from trpcore.model.scenario import expect_scenario
from trpcore.model.words import listing
from trpcore.solvers import COMPARED, RULES_OF_THUMB, Progress, refusal, solve

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Comparison", "SharedPlan", "compare", "compare_in_turns"]


class SharedPlan(NamedTuple):
    """One plan, and the names of the solvers that found it."""

    result: Result
    solvers: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Comparison:
    """Solvers' plans for one scenario.

    Attributes:
        asked: The scenario that was given.
        rest: The part of it that can be planned: all, unless no crew can repair some sites.
        results: The `Result` of each solver that was asked for, by its name.
        rules_of_thumb: The same for the four rules of thumb, which always run.
        left_out: The reason why a solver gave no plan, by its name.
    """

    asked: Scenario
    rest: Plannable
    results: Mapping[str, Result] = field(default_factory=dict)
    rules_of_thumb: Mapping[str, Result] = field(default_factory=dict)
    left_out: Mapping[str, str] = field(default_factory=dict)

    @property
    def scenario(self) -> Scenario:
        """The scenario that the plans are for."""
        return self.rest.scenario

    @property
    def has_plans(self) -> bool:
        """Whether any solver or rule of thumb has found a plan.

        Gaps in a travel table can defeat them all.
        """
        return bool(self._found)

    @property
    def best(self) -> Result:
        """The best of `results` by the scenario's objective. A proven plan wins a tie.

        While `results` is empty, it is the best rule of thumb.
        """
        return best_of(self.results.values() or self.rules_of_thumb.values())

    @property
    def baseline(self) -> Result:
        """The best rule of thumb, against which savings are quoted.

        It is `plan` itself if gaps in a travel table lead every rule to a dead end.
        """
        return best_of(self.rules_of_thumb.values()) if self.rules_of_thumb else self.plan

    @cached_property
    def record(self) -> PlanOfRecord | None:
        """The scenario's current plan, if it has one."""
        return record_of(self.asked, self.rest)

    @cached_property
    def plan(self) -> Result:
        """The plan that pages and reports show: the current one, or else the best found."""
        return with_proofs(self.record.result if self.record else self._best_found, self._found)

    @cached_property
    def better(self) -> Result | None:
        """A plan that is worth adopting in place of the current plan, if one was found."""
        if not (self.record and self._found):
            return None
        best = max([self._best_found, *self._found], key=self._gain)
        return with_proofs(best, [self.plan, *self._found]) if self._gain(best) > 0 else None

    @property
    def forecast(self) -> Forecast:
        """The schedule and outages under `plan`."""
        return self.forecast_of(self.plan)

    @property
    def baseline_forecast(self) -> Forecast:
        """The schedule and outages under `baseline`."""
        return self.forecast_of(self.baseline)

    def forecast_of(self, plan: Result) -> Forecast:
        """Return the schedule and outages under a plan. Those of the compared plans are cached."""
        return self._forecasts.get(id(plan)) or Forecast(self.asked, plan, self.rest)

    def settled(self) -> Scenario:
        """Return the scenario with the best plan saved in it, unless the user has chosen one.

        The best plan is saved if there is no current plan, or an outdated one that nobody chose.
        A current plan that was not beaten is saved again, with any new proof or bound.
        """
        scenario, record = self.asked, self.record
        provisional = scenario.plan is None or scenario.plan.provisional
        if record is None and scenario.dispatch:  # Crews in the field get no orders unasked.
            return scenario
        if record is None or (record.outdated and provisional):
            return with_plan(scenario, self.better or self.plan, provisional=True)
        if self.better or (record.solved and self.plan == record.result):
            return scenario
        return with_plan(scenario, self.plan, provisional=provisional)

    def for_scenario(self, scenario: Scenario) -> "Comparison":
        """Return these results for a scenario with the same fingerprint, and its current plan."""
        if scenario is self.asked:
            return self
        return replace(self, asked=scenario, rest=self.rest.for_scenario(scenario))

    def distinct_plans(self) -> list[SharedPlan]:
        """Return `plan`, `baseline` and `results`, merging those with the same repair times."""
        alike: dict[object, SharedPlan] = {}
        for result in (self.plan, self.baseline, *self.results.values()):
            alike.setdefault(repair_times(result), SharedPlan(result, ()))
        baseline_first = {self.baseline.solver: self.baseline, **self._by_name}
        for name, result in baseline_first.items():
            if name in self._by_name and (shared := alike.get(repair_times(result))):
                alike[repair_times(result)] = shared._replace(solvers=(*shared.solvers, name))
        return list(alike.values())

    def to_frame(self) -> "pd.DataFrame":
        """Return a pandas table with a row for each of `results`, indexed by the solver's name.

        `saving` is the share of `baseline`'s damage that the plan avoids.
        """
        import pandas as pd  # Slow to import.

        rows = [
            {
                "status": each.status,
                **asdict(each.damage),
                "makespan_hours": each.makespan_hours,
                "lower_bound": each.lower_bound,
                "solve_seconds": each.solve_seconds,
                "saving": each.saving(self.baseline),
            }
            for each in self.results.values()
        ]
        return pd.DataFrame(rows, index=pd.Index(list(self.results), name="solver"))

    def __repr__(self) -> str:
        if not self._found:
            return f"<Comparison on {self.asked.name!r}: no plan yet>"
        return (
            f"<Comparison of {listing(self.results or self.rules_of_thumb)} on "
            f"{self.asked.name!r}: {self.best.solver} is best, and saves "
            f"{self.best.saving(self.baseline):.1%} against {self.baseline.solver}>"
        )

    def _repr_html_(self) -> str:
        return f"<p>{escape(repr(self)[1:-1])}</p>{self.to_frame().round(3).to_html()}"

    @cached_property
    def _forecasts(self) -> dict[int, Forecast]:
        """The forecast of `plan` and of every plan that was found, by the plan's `id()`."""
        plans = [self.plan, *self._found]
        return {id(plan): Forecast(self.asked, plan, self.rest) for plan in plans}

    @property
    def _by_name(self) -> dict[str, Result]:
        """The results of the solvers and of the rules of thumb together."""
        return {**self.results, **self.rules_of_thumb}

    @property
    def _found(self) -> list[Result]:
        """The plans of all the solvers and rules of thumb."""
        return list(self._by_name.values())

    @property
    def _best_found(self) -> Result:
        return best_of(self._found)

    def _gain(self, result: Result) -> float:
        """Return the share of `plan`'s damage that a result saves, less a margin for switching.

        Switching to the result is worthwhile only if this is above 0.
        """
        return net_gain(self.scenario, result, self.plan)


def compare(
    scenario: Scenario,
    solvers: Sequence[str] | None = None,
    *,
    time_limit: float | None = 10.0,
    seed: int = 0,
    iterations: int | None = None,
    plan_the_rest: bool = False,
    progress: Callable[[str, Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Comparison:
    """Run several solvers on a scenario, and the rules of thumb to measure them against.

    Args:
        scenario: What to plan for.
        solvers: Their names, as for `solve`. By default, all that can take the scenario.
        time_limit: Seconds for each solver, or None for no limit.
        seed: The seed of the random draws.
        iterations: A limit on each solver's moves, as for `solve`.
        plan_the_rest: Whether to leave out the sites that no crew can do, instead of failing.
        progress: Is called with the running solver's name and its `Progress`.
        cancel: Once set, the running solver returns its best plan, and no other starts.

    Returns:
        The `results` by name, the `best` of them, and the best rule of thumb as `baseline`.

    Raises:
        InputError: For an unknown solver, or a limit out of range.
        RefusalError: If a solver that is named cannot take the scenario. None has run by then.
        NoPlanError: If no complete plan exists, or no solver found one.
    """
    expect_scenario(scenario)
    reachable = plannable(scenario)
    if not plan_the_rest:
        reachable.require_all("Pass plan_the_rest=True to plan without them.")
    *_, last = compare_in_turns(
        scenario, reachable, solvers, time_limit, seed, progress, cancel, iterations
    )
    return last


def compare_in_turns(
    scenario: Scenario,
    reachable: Plannable,
    solvers: Sequence[str] | None,
    time_limit: float | None,
    seed: int = 0,
    progress: Callable[[str, Progress], None] | None = None,
    cancel: threading.Event | None = None,
    iterations: int | None = None,
) -> Iterator[Comparison]:
    """Compare as `compare` does, and yield after the rules of thumb and after each solver.

    Each `Comparison` holds all the results so far. `reachable` is the part of `scenario` that is
    solved, as `plannable` returns it.
    """
    names, refused = _solvers_to_run(reachable.scenario, solvers)
    found: dict[str, Result] = {}
    missed: dict[str, NoPlanError] = {}
    turns = [RULES_OF_THUMB, *([name] for name in names if name not in RULES_OF_THUMB)]
    for turn in turns:
        for name in turn:
            try:
                found[name] = solve(
                    reachable.scenario,
                    name,
                    time_limit=time_limit,
                    seed=seed,
                    iterations=iterations,
                    progress=partial(progress, name) if progress else None,
                    cancel=cancel,
                )
            except NoPlanError as error:
                if error.proven:
                    raise
                missed[name] = error
        last = turn is turns[-1] or bool(cancel and cancel.is_set())
        if last and not found:
            raise list(missed.values())[-1]
        left_out = refused | {name: str(missed[name]) for name in names if name in missed}
        yield Comparison(
            scenario, reachable, _pick(found, names), _pick(found, RULES_OF_THUMB), left_out
        )
        if last:
            return


def _solvers_to_run(
    scenario: Scenario, solvers: Sequence[str] | None
) -> tuple[list[str], dict[str, str]]:
    """Return the names of the solvers to run, and the reason for each that is skipped, by name.

    Only default solvers are skipped. If one that is named in `solvers` cannot take the scenario,
    this raises `RefusalError`.
    """
    expect("solvers", solvers, Iterable | None, 'a list of names, such as ["dp", "search"]')
    if isinstance(solvers, str):
        raise TypeError(f"solvers: got one string. Pass a list, such as {solvers.split(',')}.")
    reasons = {name: refusal(scenario, name) for name in (COMPARED if solvers is None else solvers)}
    if not reasons:
        raise InputError("solvers: the list is empty. Name one, or leave it out for all.")
    refused = {name: reason for name, reason in reasons.items() if reason}
    if refused and solvers is not None:
        raise RefusalError("\n".join(refused.values()))
    return [name for name in reasons if name not in refused], refused


def _pick(results: Mapping[str, Result], names: Sequence[str]) -> dict[str, Result]:
    """Return the results of those of the named solvers that have one, in the order of `names`."""
    return {name: results[name] for name in names if name in results}


def repair_times(result: Result) -> frozenset[tuple[str, float]]:
    """Return when each repair ends. Plans that only swap identical crews have the same times."""
    return frozenset((step.failure, round(step.finish_hours, 6)) for step in result.steps)

"""Defines a study of options: which options, what budget, and against which disasters."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import combinations
from statistics import fmean

from trpcore.analysis.whatif.budget import Market, OptionSet
from trpcore.analysis.whatif.changes import apply_variant
from trpcore.analysis.whatif.together import contradiction
from trpcore.damage.state import recorded_routes
from trpcore.model import InputError, Scenario, TrpError
from trpcore.studies.options.answer import Choice
from trpcore.studies.options.trials import ScoredPlan, TrialInputs
from trpcore.studies.risk import Disasters

# Every set is tried while sets × disasters × jobs stays below this, which takes a few minutes.
_MOST_WORK = 250_000
# The scenario's own disaster is planned harder, so even a small study counts as this many.
_OWN_DISASTER_COUNTS_AS = 25
# The limit on the number of sets stays between these two, whatever the work.
_ALWAYS_FEASIBLE, _NEVER_FEASIBLE = 64, 1024


class OptionStudy:
    """A comparison of the scenario's variants, alone and in sets, against the same disasters.

    Args:
        scenario: The scenario. Its variants are the options.
        budget: The most that a set may cost, or None for no limit.
        runs: How many disasters to draw, or None for the scenario's own.
        seed: The seed of the draws and the searches.
        time_limit: About how many seconds of search an option gets over all the disasters. They are
            counted in moves, so a seed still repeats.
        radius_km: As for `Disasters`.
        probability: As for `Disasters`.
        track_km: As for `Disasters`.

    Raises:
        InputError: For a value out of range, or a setting of the draws without `runs`.
    """

    def __init__(
        self,
        scenario: Scenario,
        budget: float | None = None,
        runs: int | None = None,
        seed: int = 0,
        *,
        time_limit: float | None = None,
        radius_km: float | None = None,
        probability: float | None = None,
        track_km: float | None = None,
    ) -> None:
        if budget is not None and not 0 <= budget < math.inf:
            raise InputError(f"budget: {budget:,.10g} will not do. Give an amount of 0 or more.")
        if (runs is not None and runs < 1) or seed < 0:
            raise InputError("a study needs 1 or more runs, and a seed of 0 or more.")
        if time_limit is not None and not time_limit >= 0:
            raise InputError(f"time limit: {time_limit:g} will not do. Give seconds, 0 or more.")
        self.scenario, self.budget, self.runs, self.seed = scenario, budget, runs, seed
        drawing = {"radius_km": radius_km, "probability": probability, "track_km": track_km}
        if runs is None and any(each is not None for each in drawing.values()):
            raise InputError(
                "a radius, a probability or a track is for drawn disasters. Give runs."
            )
        self.disasters = Disasters(scenario, **drawing) if runs else None
        routes = None if runs else recorded_routes(scenario)
        self.current = None if routes is None else dict(routes)
        base = self.disasters.scenario if self.disasters else scenario
        seconds = None
        if time_limit is not None and time_limit != math.inf:
            seconds = time_limit / (runs or 1)
        self.trial_inputs = TrialInputs(
            base.unchecked(plan=None, variants=()), scenario.variants, self.disasters, seed, seconds
        )

    def inputs(self) -> str:
        """Return a digest of all that decides the answer, with the names and prices in it."""
        labels = self.scenario.model_dump_json(
            include={"variants", "presentation"}, exclude={"presentation": {"briefing"}}
        )
        text = f"{self.trial_inputs.identity()} {self.runs} {self.budget} {self.current} {labels}"
        return hashlib.sha256(text.encode()).hexdigest()

    @cached_property
    def faults(self) -> dict[int, str]:
        """The reason for each option that cannot be tried, by the option's number."""
        faults = {}
        for number, variant in enumerate(self.scenario.variants):
            try:
                apply_variant(self.trial_inputs.scenario, variant)
            except TrpError as error:
                faults[number] = str(error)
        return faults

    @property
    def singles(self) -> list[OptionSet]:
        """Each option that can be tried, as a set of one."""
        return [(o,) for o in range(len(self.scenario.variants)) if o not in self.faults]

    @cached_property
    def clashes(self) -> dict[OptionSet, str]:
        """A sentence for each pair of options for sale that contradict each other."""
        variants = self.scenario.variants
        pairs = combinations(self._costs, 2)
        return {(a, b): said for a, b in pairs if (said := contradiction(variants[a], variants[b]))}

    @cached_property
    def market(self) -> Market:
        """The prices, the budget and the clashes, which decide what sets may be bought."""
        return Market(self._costs, self.budget, self.clashes.keys())

    @cached_property
    def every_set(self) -> list[OptionSet] | None:
        """All the affordable sets, or None if they are too many to try."""
        disasters = max(self.runs or 0, _OWN_DISASTER_COUNTS_AS)
        most = _MOST_WORK // (disasters * max(1, len(self.scenario.failures)))
        return self.market.every_set(min(max(most, _ALWAYS_FEASIBLE), _NEVER_FEASIBLE))

    def choice(self, chosen: OptionSet, runs: Sequence[Mapping[OptionSet, ScoredPlan]]) -> Choice:
        """Return a set's results over `runs`, each of which has a trial of it and of the base."""
        trials = [run[chosen] for run in runs]
        return Choice(
            self.scenario,
            tuple(self.scenario.variants[option] for option in chosen),
            damages=[trial.damage for trial in trials],
            base_damages=[run[()].damage for run in runs],
            hours=fmean(trial.hours for trial in trials),
            sites_left=fmean(trial.sites_left for trial in trials),
            routes=None if self.runs else trials[0].routes,
            other_weights=len(chosen) == 1 and self._changes_weights(chosen),
        )

    @cached_property
    def _costs(self) -> dict[int, float]:
        """The price of each option that may be in a set."""
        costs = {option: self.scenario.variants[option].cost for (option,) in self.singles}
        return {
            o: cost
            for o, cost in costs.items()
            if cost is not None and not self._changes_weights((o,))
        }

    def _changes_weights(self, chosen: OptionSet) -> bool:
        """Return whether these options change the scenario's weights or its objective."""
        base, changed = self.scenario, self.trial_inputs.changed(chosen)
        return (changed.weights, changed.objective) != (base.weights, base.objective)

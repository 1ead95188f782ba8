"""The results of a study of options. Pages, reports and commands only word or draw them."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from trpcore.analysis.reach import plannable
from trpcore.analysis.whatif.budget import frontier
from trpcore.analysis.whatif.money import has_money_values, money_lost
from trpcore.analysis.whatif.together import apply_variants
from trpcore.damage.evaluator import evaluate
from trpcore.model import Damage, Plan, Result, Scenario
from trpcore.model.result import TIE, rank, saving_of
from trpcore.model.variants import Variant
from trpcore.studies.intervals import mean_interval

MONEY = "money"
"""The name of a figure that `Choice` offers besides those of `Damage`: the money lost."""


class Gain(NamedTuple):
    """How much of one figure a choice saves per disaster, against the scenario as it is.

    Attributes:
        mean: The mean saving over the disasters, in the figure's unit. It is negative for a loss.
        low: The lower end of the mean's 95% interval, from the paired runs. For one disaster,
            both ends are the saving itself.
        high: The upper end.
        share: The mean as a part of the base's figure.
        worst: The mean over the tenth of the disasters in which the base does worst.
        worst_share: That as a part of the base's figure in those disasters.
    """

    mean: float
    low: float
    high: float
    share: float
    worst: float
    worst_share: float

    @property
    def is_clear(self) -> bool:
        """Whether the interval leaves no doubt that it is a gain, or that it is a loss."""
        return self.low > 0 or self.high < 0


@dataclass(frozen=True)
class Choice:
    """No option, one option or a set of them, planned against each disaster.

    Attributes:
        scenario: The scenario without the options.
        variants: The options.
        damages: The damage in each disaster, with the options.
        base_damages: The damage in each disaster, without them.
        hours: The mean hour at which the last repair ends.
        sites_left: The mean number of sites that no crew can do.
        routes: Its plan for the scenario's own disaster. None if disasters are drawn.
        other_weights: Whether it changes how damage is weighted. Its total then cannot be compared
            with the base's, but its unweighted figures can.
    """

    scenario: Scenario = field(repr=False)
    variants: tuple[Variant, ...]
    damages: Sequence[Damage] = field(repr=False)
    base_damages: Sequence[Damage] = field(repr=False)
    hours: float = 0.0
    sites_left: float = 0.0
    routes: Plan | None = field(default=None, repr=False)
    other_weights: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the options."""
        return tuple(variant.name for variant in self.variants)

    @property
    def name(self) -> str:
        """The names with a plus between them. Empty for the base."""
        return " + ".join(self.names)

    @property
    def cost(self) -> float | None:
        """The sum of the options' prices, or None if one of them has no price."""
        costs = [variant.cost for variant in self.variants if variant.cost is not None]
        return math.fsum(costs) if len(costs) == len(self.variants) else None

    @property
    def can_be_bought(self) -> bool:
        """Whether every option is something that money buys, and none changes the weights."""
        return not self.other_weights and all(each.can_be_bought for each in self.variants)

    @cached_property
    def damage(self) -> Damage:
        """The mean damage over the disasters."""
        return Damage(*np.mean([astuple(each) for each in self.damages], axis=0).tolist())

    @property
    def total(self) -> float:
        """The mean weighted damage."""
        return self.damage.total

    @property
    def saved(self) -> float:
        """The mean weighted damage that it avoids."""
        return self.gain().mean

    def mean(self, figure: str = "total") -> float:
        """Return the mean of a field of `Damage`, or of `MONEY`."""
        return float(self._values([self.damage], figure)[0])

    def gain(self, figure: str = "total") -> Gain:
        """Return what it saves of a field of `Damage`, or of `MONEY`."""
        before, after = self._values(self.base_damages, figure), self._values(self.damages, figure)
        saved = np.where(np.isclose(before, after, rtol=TIE, atol=0), 0.0, before - after)
        mean = float(saved.mean())
        low, high = mean_interval(mean, float(saved.var()), len(saved), -math.inf) or (mean, mean)
        by_damage = np.argsort(-self._values(self.base_damages, "total"), kind="stable")
        tenth = by_damage[: math.ceil(len(saved) / 10)]
        worst = float(saved[tenth].mean())
        share = _share(mean, float(before.mean()))
        worst_share = _share(worst, float(before[tenth].mean()))
        return Gain(mean, low, high, share, worst, worst_share)

    @property
    def money_saved(self) -> float | None:
        """The money saved per disaster, with SLA penalties. None if outages have no money value."""
        return self.gain(MONEY).mean if has_money_values(self.scenario) else None

    @property
    def payback_years(self) -> float | None:
        """The years until the savings equal the cost.

        It is None unless the choice costs and saves money, and the scenario says how often
        disasters come.
        """
        years = self.scenario.presentation.years_between_disasters
        saved = self.money_saved
        if not (years and self.cost and saved and saved > 0):
            return None
        return self.cost / saved * years

    @cached_property
    def plan(self) -> Result | None:
        """The plan to adopt with the options, scored with them. None if disasters are drawn."""
        if self.routes is None:
            return None
        changed = apply_variants(self.scenario, self.variants).scenario
        return replace(evaluate(plannable(changed).scenario, self.routes), solver="auto")

    def figures(self) -> dict[str, Any]:
        """Return its cost, total and savings, as the JSON has them."""
        gain = self.gain()
        return {
            "cost": self.cost,
            "total": self.total,
            "saved": gain.mean,
            "saved_low": gain.low,
            "saved_high": gain.high,
            "saved_in_worst_tenth": gain.worst,
            "subscriber_hours_saved": self.gain("subscriber_hours").mean,
            "vn_hours_saved": self.gain("vn_hours").mean,
            "money_saved": self.money_saved,
            "payback_years": self.payback_years,
        }

    def _values(self, damages: Sequence[Damage], figure: str) -> Any:
        """Return an array of one figure, or of `MONEY`, with an entry for each damage."""
        if figure == MONEY:
            return np.array([money_lost(self.scenario, damage) for damage in damages])
        return np.array([getattr(damage, figure) for damage in damages])


@dataclass(frozen=True)
class WhatIf:
    """The answer to "what should we buy?", for this disaster or over drawn ones.

    Attributes:
        base: The scenario as it is, planned with the same effort as the options.
        options: Each option alone, in the scenario's order, without those in `problems`.
        sets: Every set within the budget that was planned, the empty one and single options too.
        budget: The most that a set may cost, or None for no limit.
        runs: How many disasters are to be drawn, or None for the scenario's own.
        tried_all: Whether `sets` is every affordable set. If not, they come from a search, or
            the study is not `finished`.
        finished: False for an interim answer, or after a cancel.
        problems: A sentence for each option, pair or disaster that could not be answered.
        assumptions: How disasters are drawn, and how sites that no crew can do are counted.
        current: The damage of the scenario's current plan, if it has one and nothing is drawn.
            What `base` saves against it is due to better planning, not to an option.
    """

    base: Choice
    options: tuple[Choice, ...]
    sets: tuple[Choice, ...] = field(repr=False)
    budget: float | None = None
    runs: int | None = None
    tried_all: bool = True
    finished: bool = True
    problems: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    current: Damage | None = None

    @property
    def scenario(self) -> Scenario:
        """The scenario that was studied."""
        return self.base.scenario

    @property
    def runs_done(self) -> int:
        """How many disasters the figures rest on."""
        return len(self.base.damages)

    @cached_property
    def frontier(self) -> tuple[Choice, ...]:
        """The best set at each budget. Each costs more and has less damage than the one before."""
        objective = self.scenario.objective
        return tuple(
            frontier(
                sorted(self.sets, key=lambda each: len(each.variants)),
                lambda each: each.cost or 0.0,
                lambda one, other: saving_of(objective, one.damage, other.damage).share > 0,
            )
        )

    @property
    def best(self) -> Choice:
        """The affordable set with the least damage, and of equals the cheapest. It may be empty."""
        return self.frontier[-1]

    def ranking(self) -> list[Choice]:
        """Return the options that can be bought, the one with the least damage first."""
        for_sale = (option for option in self.options if option.can_be_bought)
        return sorted(for_sale, key=lambda each: rank(self.scenario.objective, each.damage))

    def decided_by(self, choice: Choice) -> str:
        """Return the field of `Damage` on which a choice beats the base, or loses to it."""
        return saving_of(self.scenario.objective, choice.damage, self.base.damage).figure

    def to_dict(self) -> dict[str, Any]:
        """Return what `trp whatif --json` prints."""
        base = self.base.damage
        return {
            "base": {
                "total": base.total,
                "subscriber_hours": base.subscriber_hours,
                "vn_hours": base.vn_hours,
            },
            "options": [
                {"name": each.name, **each.figures(), "can_be_bought": each.can_be_bought}
                for each in self.options
            ],
            "best": {"names": list(self.best.names), **self.best.figures()},
            "frontier": [
                {"names": list(s.names), "cost": s.cost, "total": s.total, "saved": s.saved}
                for s in self.frontier
            ],
            "budget": self.budget,
            "runs": self.runs,
            "runs_done": self.runs_done if self.runs else None,
            "finished": self.finished,
            "sets_tried": len(self.sets),
            "tried_all": self.tried_all,
            "assumptions": list(self.assumptions),
            "problems": list(self.problems),
        }


def _share(saved: float, before: float) -> float:
    """Return `saved` as a share of `before`. If that is 0, a loss is -inf and all else is 0."""
    if before:
        return saved / before
    return -math.inf if saved < 0 else 0.0

"""Which sets of options to try within a budget, and which of those tried are worth their cost.

This module knows only each option's number and cost, and each set's damage.
"""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, islice
from typing import TypeVar

from trpcore.model.result import TIE

T = TypeVar("T")

OptionSet = tuple[int, ...]
"""The numbers of some options, in ascending order. The empty set is the scenario as it is."""

Scorer = Callable[[Sequence[OptionSet]], Mapping[OptionSet, float]]
"""A function that plans some sets and returns the damage of each, omitting those with no plan."""

_MOST_PREDICTED = 24  # The most sets that `_predicted` proposes for planning.
_MOST_RESTARTS = 4  # How many of the best set's dearest options `search_sets` tries doing without.


@dataclass(frozen=True)
class Market:
    """The prices, budget and contradictions that decide which sets of options may be bought.

    Attributes:
        costs: The price of each option that may be in a set, by its number.
        budget: The most that a set may cost, or None for no limit.
        clashes: The pairs that cannot be had together.
    """

    costs: Mapping[int, float]
    budget: float | None = None
    clashes: Collection[OptionSet] = ()

    def cost(self, chosen: OptionSet) -> float:
        return math.fsum(self.costs[option] for option in chosen)

    def allows(self, chosen: OptionSet) -> bool:
        """Return whether the set is for sale, within the budget and free of contradictions."""
        if any(option not in self.costs for option in chosen) or not self.agrees(chosen):
            return False
        return self.budget is None or self.cost(chosen) <= self.budget * (1 + TIE)

    def agrees(self, chosen: OptionSet) -> bool:
        """Return whether no two options of the set contradict each other."""
        return not any(pair in self.clashes for pair in combinations(chosen, 2))

    def every_set(self, most: int) -> list[OptionSet] | None:
        """Return all the sets that it allows, or None if there are more than `most`."""
        sets = list(islice(self._extensions(()), most + 1))
        return None if len(sets) > most else sets

    def _extensions(self, chosen: OptionSet) -> Iterator[OptionSet]:
        """Yield the set, and every allowed set that adds options with higher numbers to it."""
        yield chosen
        for option in sorted(self.costs):
            if (not chosen or option > chosen[-1]) and self.allows((*chosen, option)):
                yield from self._extensions((*chosen, option))


def frontier(
    sets: Iterable[T], cost: Callable[[T], float], is_better: Callable[[T, T], bool]
) -> list[T]:
    """Return the sets that beat every cheaper one, cheapest first. Of equals, the first counts."""
    best: list[T] = []
    for each in sorted(sets, key=cost):
        if not best or is_better(each, best[-1]):
            if best and cost(best[-1]) == cost(each):
                best.pop()
            best.append(each)
    return best


def best_by_budget(market: Market, damage: Mapping[OptionSet, float]) -> list[OptionSet]:
    """Return each allowed set in `damage` that does less damage than all cheaper ones.

    They are in order of cost, so the last is the best of all.
    """
    allowed = sorted(filter(market.allows, damage), key=len)
    return frontier(allowed, market.cost, lambda a, b: damage[a] < damage[b] - TIE * abs(damage[b]))


def search_sets(market: Market, score: Scorer) -> dict[OptionSet, float]:
    """Look for the best sets where there are too many to try. Return the allowed ones tried.

    First it tries every pair, which shows what overlaps and what pays only jointly, and then the
    sets that the pairs predict to be best. To find larger groups that pay only jointly, it starts
    from all options and drops one at a time. It repeats that without each of the best set's
    dearest options, which may hide a better group.
    """
    search = _Search(market, score)
    options = search.options
    search.evaluate(
        [(), *combinations(options, 1), *filter(market.allows, combinations(options, 2))]
    )
    search.evaluate(_predicted(market, options, search.damage))
    search.improve(search.best)
    search.improve(search.strip_down(options))
    excluded: set[int] = set()
    while len(excluded) < _MOST_RESTARTS and (fresh := sorted(set(search.best) - excluded)):
        dearest = max(fresh, key=market.costs.__getitem__)
        excluded.add(dearest)
        search.improve(search.strip_down([each for each in options if each != dearest]))
    return {each: total for each, total in search.damage.items() if market.allows(each)}


class _Search:
    """The damage of the sets that have been planned so far, and the moves that find more."""

    def __init__(self, market: Market, score: Scorer) -> None:
        self._market, self._score = market, score
        self.options = [option for option in sorted(market.costs) if market.allows((option,))]
        self.damage: dict[OptionSet, float] = {}
        self._requested: set[OptionSet] = set()

    @property
    def best(self) -> OptionSet:
        return self._best_of(self.damage)

    def evaluate(self, sets: Iterable[OptionSet]) -> dict[OptionSet, float]:
        """Return the damage of these sets, planning those that are new."""
        sets = list(dict.fromkeys(sets))
        if new := [each for each in sets if each not in self._requested]:
            self._requested.update(new)
            self.damage.update(self._score(new))
        return {each: self.damage[each] for each in sets if each in self.damage}

    def improve(self, chosen: OptionSet) -> None:
        """Starting from `chosen`, add, drop or swap one option for as long as that helps.

        Nothing is returned: the sets that are tried are recorded in `self.damage`.
        """
        passed = set()
        while chosen not in passed:
            passed.add(chosen)
            near = filter(self._market.allows, _neighbours(chosen, self.options))
            chosen = self._best_of(self.evaluate(near))

    def strip_down(self, options: Sequence[int]) -> OptionSet:
        """Return an allowed set, found by starting from all compatible options and dropping some.

        Each step drops the option whose loss adds the least damage for the money saved.
        """
        market = self._market
        chosen: OptionSet = ()
        for option in options:
            if market.agrees((*chosen, option)):
                chosen = (*chosen, option)
        while not market.allows(chosen):
            damage = self.evaluate([chosen, *one_fewer(chosen)])
            now = damage.pop(chosen, min(damage.values(), default=0.0))
            loss_per_cost = {}
            for smaller, total in damage.items():
                saved = market.cost(chosen) - market.cost(smaller)
                loss_per_cost[smaller] = ((total - now) / saved if saved else math.inf, -saved)
            chosen = min(loss_per_cost, key=loss_per_cost.__getitem__, default=())
        return chosen

    def _best_of(self, damage: Mapping[OptionSet, float]) -> OptionSet:
        """Return the allowed set with the least damage among these, or else the empty set."""
        best = best_by_budget(self._market, damage)
        return best[-1] if best else ()


def one_fewer(chosen: OptionSet) -> list[OptionSet]:
    """Return the set without each of its options in turn."""
    return list(combinations(chosen, len(chosen) - 1)) if chosen else []


def _predicted(
    market: Market, options: Sequence[int], damage: Mapping[OptionSet, float]
) -> list[OptionSet]:
    """Return the sets that would be best at some budget, if options interacted only in pairs."""
    alone = {o: damage[o,] - damage[()] for o in options if (o,) in damage}
    jointly = {
        (a, b): damage[a, b] - damage[()] - alone[a] - alone[b]
        for a, b in combinations(alone, 2)
        if (a, b) in damage
    }
    steps = [(option,) for option in alone] + [pair for pair, more in jointly.items() if more < 0]
    guesses: dict[OptionSet, float] = {(): 0.0}
    grown: set[OptionSet] = set()
    while True:
        best = _evenly_spaced(best_by_budget(market, guesses))
        if grown.issuperset(best):
            return best
        for chosen in set(best) - grown:
            for larger in filter(market.allows, (_union(chosen, step) for step in steps)):
                pairs = (jointly.get(pair, 0.0) for pair in combinations(larger, 2))
                guesses[larger] = math.fsum([*(alone[option] for option in larger), *pairs])
        grown.update(best)


def _evenly_spaced(sets: Sequence[OptionSet]) -> list[OptionSet]:
    """Return at most `_MOST_PREDICTED` evenly spaced sets, from the last one backwards."""
    step = math.ceil(len(sets) / _MOST_PREDICTED)
    return list(reversed(sets))[::step]


def _neighbours(chosen: OptionSet, options: Sequence[int]) -> Iterator[OptionSet]:
    """Yield the set with an option more, one fewer, or one swapped for another."""
    for kept in (chosen, *one_fewer(chosen)):
        yield kept
        for option in options:
            yield _union(kept, (option,))


def _union(one: OptionSet, other: OptionSet) -> OptionSet:
    return tuple(sorted({*one, *other}))

"""Which options are worth planning in full, and which of those are worth showing."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import chain, islice
from typing import NamedTuple

from trpcore.analysis.whatif import screening
from trpcore.analysis.whatif.picks import name_for
from trpcore.analysis.whatif.screening import NEARLY, Changes, Screen, Screened
from trpcore.edit.hardening import links_hardened_with
from trpcore.model import Plan, Scenario
from trpcore.model.variants import Batteries, Change, ExtraCrew, HardenedLink, NewLink, Variant

_LEAST_SHARE = 0.002
"""What saves a smaller share of the damage is not suggested."""

_OVERLAP = 0.5
"""Two options overlap if one loses this share of its saving once the other is bought."""


class _Kind(NamedTuple):
    """A kind of purchase: what lists its candidates, and how many are planned and shown."""

    candidates: Callable[[Screen], Iterable[Changes]]
    planned: int
    shown: int


_KINDS = {
    "new_link": _Kind(screening.route_candidates, planned=5, shown=3),
    "hardened_link": _Kind(screening.hardening_candidates, planned=5, shown=3),
    "batteries": _Kind(screening.battery_candidates, planned=3, shown=2),
    "extra_crew": _Kind(screening.crew_candidates, planned=3, shown=1),
    "depot": _Kind(screening.depot_move_candidates, planned=2, shown=1),
}


def shortlist_options(
    scenario: Scenario, plan: Plan | None = None, cancel: threading.Event | None = None
) -> list[Variant]:
    """Return the most promising purchases of each kind as priced options, without a solver.

    They are screened under `plan`, by default the current one. The scenario's own options are not
    among them. After `cancel`, those that were found until then are returned.
    """
    screen = Screen(scenario, plan)
    options: list[Variant] = []
    known = {_purchase_key(scenario, c) for option in scenario.variants for c in option.changes}
    for kind in _KINDS.values():
        candidates = (
            each
            for each in kind.candidates(screen)
            if _purchase_key(scenario, each[0]) not in known
        )
        tried = []
        for changes in islice(candidates, screen.trials):
            if cancel and cancel.is_set():
                return options
            tried.append(screen.score(changes, optimistic=True))
        most = min(kind.planned, max(1, screen.trials // 2 + 1))
        options += (_option(scenario, each) for each in islice(_best_first(tried), most))
    return options


def worth_showing(screen: Screen, planned: Iterable[Screened]) -> list[Screened]:
    """Return the few best of each kind, given what they save when planned in full.

    One that overlaps a better one or an option of the scenario is left out, unless it saves
    clearly more than that, or clearly more for its price.
    """
    score = cache(partial(screen.score, optimistic=True))
    shown = []
    gains = [each for each in planned if each.share >= _LEAST_SHARE]
    for name, kind in _KINDS.items():
        own = [option.changes for option in screen.scenario.variants if option.changes]
        rivals = [changes for changes in own if changes[0].kind == name][: screen.trials]
        chosen: list[Screened] = []
        for each in _best_first([each for each in gains if each.changes[0].kind == name]):
            if len(chosen) == kind.shown:
                break
            others = [*rivals, *(other.changes for other in chosen)]
            if not any(_repeats(score, each.changes, other) for other in others):
                chosen.append(each)
        shown += chosen
    return sorted(shown, key=lambda each: -each.share)


def _repeats(score: Callable[[Changes], Screened], changes: Changes, other: Changes) -> bool:
    """Return whether `changes` add little once `other` is bought, and are not clearly better."""
    new, old = score(changes), score(other)
    if NEARLY * new.share > old.share or NEARLY * new.value > old.value:
        return False
    return score(other + changes).share - old.share < _OVERLAP * new.share


def _best_first(tried: Sequence[Screened]) -> Iterator[Screened]:
    """Yield by turns what saves most for its price, and what saves most."""
    by_value = sorted(tried, key=lambda each: -each.value)
    by_share = sorted(tried, key=lambda each: -each.share)
    return iter(dict.fromkeys(chain.from_iterable(zip(by_value, by_share, strict=True))))


def _option(scenario: Scenario, screened: Screened) -> Variant:
    """Return a screened purchase as a named and priced option."""
    first, *burying = screened.changes
    name = name_for(scenario, first)
    if burying:
        name += ", buried"
    return Variant(name=name, cost=screened.cost, changes=screened.changes)


def _purchase_key(scenario: Scenario, change: Change) -> object:
    """Return a key that two changes share if they buy the same thing."""
    network = scenario.network
    match change:
        case NewLink():
            return change.kind, frozenset((change.source, change.target))
        case HardenedLink(link=link) if link in network.link or link in network.ducts:
            return change.kind, frozenset(links_hardened_with(network, link))
        case Batteries():
            return change.kind, frozenset(change.nodes)
        case ExtraCrew(crew=model) if model in scenario.crew:
            crew = scenario.crew[model]
            return change.kind, frozenset(crew.skills), crew.mode, change.node or crew.depot
    return change

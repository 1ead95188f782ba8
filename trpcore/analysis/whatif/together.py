"""Applies several options at once, and finds pairs that contradict each other."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from trpcore.analysis.whatif.changes import apply_variant
from trpcore.edit.base import Edit
from trpcore.model import InputError, Scenario
from trpcore.model.difference import Place, place_name
from trpcore.model.disaster import GENERATOR
from trpcore.model.variants import (
    Batteries,
    BypassKit,
    Change,
    ExtraCrew,
    Generators,
    HardenedLink,
    Helicopter,
    MovedZone,
    NewLink,
    OtherDepot,
    OtherEdit,
    OtherWeights,
    StrongerHazard,
    Variant,
    WiderZone,
)

_ZONE_CHANGES = (MovedZone, WiderZone, StrongerHazard)
_ADDITIVE = object()
"""The value of a setting that a change adds to. Two such changes never contradict each other."""


def apply_variants(base: Scenario, variants: Sequence[Variant]) -> Edit:
    """Return the scenario with all of these options, and what differs.

    Raises:
        InputError: If one of them no longer fits, or two contradict each other. It names them.
    """
    for first, second in combinations(variants, 2):
        if problem := contradiction(first, second):
            raise InputError(problem)
    scenario = base
    notes: list[str] = []
    made: list[Change] = []
    for number, variant in enumerate(variants):
        # Two options that move a zone alike move it once.
        fresh = [c for c in variant.changes if c not in made or not isinstance(c, _ZONE_CHANGES)]
        try:
            scenario, said = apply_variant(scenario, variant.unchecked(changes=fresh), base)
        except InputError as error:
            raise InputError(_why_it_fails(base, variants[:number], variant, error)) from error
        notes += said
        made += fresh
    return Edit(scenario, tuple(notes))


def contradiction(first: Variant, second: Variant) -> str | None:
    """Return a sentence on something that two options set differently, if there is any."""
    settings = [setting for change in first.changes for setting in _settings(change)]
    for change in second.changes:
        for place, value in _settings(change):
            for other_place, other_value in settings:
                shared = min(len(place), len(other_place))
                overlap = place[:shared] == other_place[:shared]
                if overlap and (place, value) != (other_place, other_value):
                    reason = f"they change {place_name(place)} in different ways"
                    return _contradiction_sentence(first, second, reason)
    return None


def _settings(change: Change) -> Iterator[tuple[Place, object]]:
    """Yield the places that a change sets or relies on, each with its value."""
    match change:
        case OtherDepot():
            yield ("crews", change.crew, "depot"), change.node
            yield _relied_on(change.node)
        case ExtraCrew(node=str(node)):
            yield _relied_on(node)
        case Helicopter():
            yield ("crews", change.crew, "mode"), change
        case Generators():
            yield ("crews", change.crew, "carries", GENERATOR), _ADDITIVE
        case Batteries():
            yield from ((("network", "nodes", n, "battery_hours"), _ADDITIVE) for n in change.nodes)
        case HardenedLink():
            yield ("network", "links", change.link, "hardened"), True
        case NewLink() | BypassKit():
            yield from map(_relied_on, (change.source, change.target))
        case OtherWeights():
            for figure in ("dvn", "fvl", "fpl"):
                yield ("weights", figure), getattr(change, figure)
        case MovedZone():
            for field in ("x", "y", "points", "bands"):
                yield ("zones", change.zone, field), change
        case WiderZone():
            yield ("zones", change.zone, "radius_km"), change
        case StrongerHazard():
            yield ("zones", change.zone, "threshold"), change
        case OtherEdit():
            yield from _stored_settings(change)


def _stored_settings(change: OtherEdit) -> Iterator[tuple[Place, object]]:
    """Yield the places that an `OtherEdit` sets or relies on, each with its value.

    Entries that the edit itself adds are skipped. They cannot conflict with another option, even
    one that gives the same id to something else.
    """
    own = {setting.place[-1] for setting in change.settings if setting.new}
    for setting in change.settings:
        value = setting.value.data if setting.value else None
        if own.isdisjoint([*setting.place, *(setting.site or ())]):
            yield setting.place, value
        fields = value if isinstance(value, dict) else {setting.place[-1]: value}
        nodes = (fields.get(field) for field in ("source", "target", "depot"))
        yield from (_relied_on(n) for n in nodes if isinstance(n, str) and n not in own)


def _relied_on(node: str) -> tuple[Place, object]:
    """Return a place and a value that conflict with deleting or renaming this node."""
    return ("network", "nodes", node, "id"), node


def _why_it_fails(
    base: Scenario, earlier: Sequence[Variant], variant: Variant, error: InputError
) -> str:
    """Return why an option cannot be made: by its own fault, or because of an earlier one."""
    try:
        apply_variant(base, variant)
    except InputError as own:
        return f'option "{variant.name}": {own}'
    for other in earlier:
        try:
            apply_variant(apply_variant(base, other).scenario, variant, base)
        except InputError as clash:
            reason = clash.problems[0].partition(". ")[0].rstrip(".")  # Without its advice.
            return _contradiction_sentence(other, variant, f"with the first, {reason}")
    return f'option "{variant.name}" does not fit with the others: {error}'


def _contradiction_sentence(first: Variant, second: Variant, reason: str) -> str:
    return f'"{first.name}" and "{second.name}" contradict each other: {reason}. Take one of them.'

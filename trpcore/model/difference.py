"""The difference between two versions of a scenario, by id, and its use on a third version.

Undo is the difference from a change's result back to its start, applied to the latest version. So
it takes back that change alone, whatever somebody else has changed since.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from trpcore.model.base import FrozenModel
from trpcore.model.crews import MatrixTransport
from trpcore.model.dispatch import Position, SavedPlan
from trpcore.model.errors import ConflictError, InputError
from trpcore.model.roads import RoadMap
from trpcore.model.scenario import Scenario
from trpcore.model.words import listing

_ID_FIELDS = ("id", "failure", "crew", "name")
"""The fields that can identify the entries of a list, in the order in which they are tried."""

_INDIVISIBLE = (MatrixTransport, Position, RoadMap, SavedPlan)
"""The parts whose fields make sense only together."""

_ENTRY_NOUNS = {
    "nodes": "node",
    "links": "link",
    "virtual_networks": "VN",
    "zones": "zone",
    "failures": "failure",
    "crews": "crew",
    "variants": "variant",
    "transport": "travel by",
}
_PART_NAMES = {
    "name": "the scenario's name",
    "description": "the description",
    "network": "the network",
    "zone_rules": "the zones' rules",
    "weights": "the weights",
    "objective": "the objective",
    "dispatch": "the progress of the repairs",
    "uncertainty": "the uncertain times",
    "presentation": "the clock times and money",
    "plan": "the current plan",
    "briefed": "the record of the last briefing",
}
_ABSENT: Any = object()

Place = tuple[Hashable, ...]
"""The fields and ids that lead to a value, such as `("crews", "crew-2", "depot")`."""

_FIELD_NAMES: Mapping[Place, str] = {
    ("dispatch", "hour"): "the hour",
    ("dispatch", "reports"): "the reports on the jobs",
    ("dispatch", "lost"): "which crews are lost",
    ("dispatch", "away"): "which crews are away",
    ("dispatch", "decided_hours"): "the orders",
    ("presentation", "briefing"): "the briefing's settings",
}


@dataclass(frozen=True)
class Difference:
    """What changes from the scenario `before` to the scenario `after`."""

    before: Scenario
    after: Scenario

    def reversed(self) -> "Difference":
        """Return the difference that takes this one back."""
        return Difference(self.after, self.before)

    def applied_to(self, latest: Scenario) -> Scenario:
        """Return `latest` with the same changes, and with all else as it is there.

        Raises:
            ConflictError: If `latest` has changed one of the same values, or builds on something
                that this difference removes. The message names it.
        """
        before, after, latest = map(_without_version, (self.before, self.after, latest))
        try:
            merged: Scenario = _merged(before, after, latest, ())
            return merged.replace()  # Checks it, and sets its version.
        except InputError as error:
            problem = error.problems[0].partition(". ")[0].rstrip(".")  # Without its advice.
            raise ConflictError(f"a later change builds on it ({problem}).") from error

    def sentence(self) -> str:
        """Return a sentence that names what changes, such as 'Changed crew "A".', or ""."""
        changed = self.what_changes()
        return f"Changed {changed}." if changed else ""

    def what_changes(self) -> str:
        """Return the names of what changes, such as 'crew "A" and the weights', or ""."""
        before, after = _without_version(self.before), _without_version(self.after)
        names = dict.fromkeys(place_name(place) for place, _, _ in changed_values(before, after))
        if len(names) > 1:  # These follow most edits, and are then not worth naming.
            names.pop(_PART_NAMES["plan"], None)
        if len(names) > 1:
            names.pop(_PART_NAMES["dispatch"], None)
        return listing(names, most=4) if names else ""


def _without_version(scenario: Scenario) -> Scenario:
    """Return the scenario with its version reset, since that only follows from the other fields."""
    return scenario.unchecked(version=1)


def _merged(before: Any, after: Any, latest: Any, place: Place) -> Any:
    """Return the value `latest` with the change from `before` to `after` made in it.

    `place` is where the value lies in the scenario. Raises a `ConflictError` if `latest` has
    changed the same thing in another way.
    """
    if _same(before, after):
        return latest
    if _same(latest, before) or _same(latest, after):
        return after
    parts = _parts(before, after, latest)
    if parts is None:
        happened = "deleted" if latest is _ABSENT else "changed"
        raise ConflictError(f"{place_name(place)} has been {happened} since.")
    old, new, current = parts
    merged = {}
    for key in _merged_order(old, new, current):
        was, becomes, is_now = (each.get(key, _ABSENT) for each in parts)
        value = _merged(was, becomes, is_now, (*place, key))
        if value is not _ABSENT:
            merged[key] = value
    if isinstance(latest, FrozenModel):
        return latest.replace(**{str(field): value for field, value in merged.items()})
    if isinstance(latest, Mapping):
        return merged
    return tuple(merged.values())


def changed_values(before: Any, after: Any, place: Place = ()) -> list[tuple[Place, Any, Any]]:
    """Return each place at which two versions differ, with both values. An absent one is None."""
    if _same(before, after):
        return []
    parts = _parts(before, after)
    if parts is None:
        was, becomes = (None if value is _ABSENT else value for value in (before, after))
        return [(place, was, becomes)]
    old, new = parts
    changed = []
    for key in old | new:
        changed += changed_values(old.get(key, _ABSENT), new.get(key, _ABSENT), (*place, key))
    return changed


def _same(first: Any, second: Any) -> bool:
    return first is second or bool(first == second)


def _parts(*versions: Any) -> list[dict[Hashable, Any]] | None:
    """Return each version of a value as a dict of its fields or entries.

    Returns None if the versions differ in type, or can only be compared as a whole, as numbers and
    the `_INDIVISIBLE` models are.
    """
    first = versions[0]
    if any(type(version) is not type(first) for version in versions):
        return None
    if isinstance(first, FrozenModel) and not isinstance(first, _INDIVISIBLE):
        fields = type(first).model_fields
        return [{field: getattr(version, field) for field in fields} for version in versions]
    if isinstance(first, Mapping):
        return [dict(version) for version in versions]
    if isinstance(first, tuple):
        return _entries_by_id(versions)
    return None


def _entries_by_id(lists: tuple[tuple[Any, ...], ...]) -> list[dict[Hashable, Any]] | None:
    """Return each version of a list as a dict from id to entry, or None unless all are models.

    If the entries have no ids, or an id is repeated, the keys are those of `_entries_by_value`.
    """
    entries = [entry for each in lists for entry in each]
    if not all(isinstance(entry, FrozenModel) for entry in entries):
        return None
    for field in _ID_FIELDS:
        if all(hasattr(entry, field) for entry in entries):
            keyed = [{getattr(entry, field): entry for entry in each} for each in lists]
            if list(map(len, keyed)) == list(map(len, lists)):
                return keyed
            break
    return [_entries_by_value(each) for each in lists]


def _entries_by_value(entries: tuple[Any, ...]) -> dict[Hashable, Any]:
    """Return the entries keyed by (entry, n), where n counts the equal entries before it."""
    keyed: dict[Hashable, Any] = {}
    for entry in entries:
        number = 0
        while (entry, number) in keyed:
            number += 1
        keyed[entry, number] = entry
    return keyed


def _merged_order(
    old: Mapping[Hashable, Any], new: Mapping[Hashable, Any], current: Mapping[Hashable, Any]
) -> list[Hashable]:
    """Return the keys of all three versions, in the order that the merged value is to have.

    The keys of `current` keep their order. A key that `new` adds goes after the one that precedes
    it in `new`. Keys that only `old` has come last.
    """
    order = list(current)
    previous = _ABSENT
    for key in new:
        if key not in current:
            order.insert(0 if previous is _ABSENT else order.index(previous) + 1, key)
        previous = key
    return order + [key for key in old if key not in current and key not in new]


def place_name(place: Place) -> str:
    """Return what a user calls the thing that holds a place, such as 'crew "crew-2"'."""
    within = place[1:] if place[0] == "network" else place
    if len(within) > 1 and within[0] in _ENTRY_NOUNS and isinstance(within[1], str):
        return f'{_ENTRY_NOUNS[str(within[0])]} "{within[1]}"'
    if place[:2] in _FIELD_NAMES:
        return _FIELD_NAMES[place[:2]]
    part = str(place[0])
    return _PART_NAMES.get(part, f"the {part.replace('_', ' ')}")

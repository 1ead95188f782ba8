"""An option that is being made: a saved copy of its scenario, which takes the edits in its place.

As a scenario of its own, the copy has its own undo, results and address, and outlives a reload.
A choice that is saved with the copy names the scenario that the option is for.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from trpcore.analysis.whatif import apply_variant, changes_between
from trpcore.model import InputError, Scenario
from trpcore.model.variants import Change, Variant
from trpcore.store.repository import ScenarioRepository
from trpcore.store.revisions import DeletedError, SavedScenario

_CHOICE = "option in the making"
_SHARED_PARTS = {
    "name": "the name",
    "description": "the description",
    "presentation": "clock times and prices",
    "uncertainty": "uncertain times",
    "variants": "other options",
}


@dataclass(frozen=True)
class OptionDraft:
    """What is saved with the copy in which an option is made: where the copy came from.

    Attributes:
        base_key: The key of the scenario that the option is for.
        base_name: That scenario's name.
        start: That scenario as JSON text, as it was when it was copied.
        option: The saved option that is being changed, or None for a new one.
    """

    base_key: str
    base_name: str
    start: str
    option: Variant | None

    @classmethod
    def among(cls, choices: Mapping[str, Any]) -> "OptionDraft | None":
        """Return the draft that a scenario's choices hold, or None for an ordinary scenario."""
        if (mark := choices.get(_CHOICE)) is None:
            return None
        option = Variant.from_dict(mark["option"]) if mark["option"] else None
        return cls(mark["base_key"], mark["base_name"], mark["start"], option)

    @cached_property
    def base(self) -> Scenario:
        """The scenario as it was copied. Another tab's later changes are not the option's."""
        return Scenario.from_dict(json.loads(self.start))

    def changes(self, edited: Scenario) -> tuple[Change, ...]:
        """Return the option's changes, given the copy as it has been edited."""
        return changes_between(self.base, edited, self.option.changes if self.option else ())


def open_draft(
    repository: ScenarioRepository, base: SavedScenario, option: Variant | None
) -> SavedScenario:
    """Return the copy of `base` in which `option`, or a new option if that is None, is edited.

    An unfinished copy from earlier is reused. Otherwise a new one is saved in the repository, with
    the option applied to it.
    """
    if left := left_draft(repository, base.key, option):
        return left
    if base.revision is None:
        repository.keep(base)
    start = base.scenario.replace(variants=())
    copy = apply_variant(start, option.replace(cost=None)).scenario if option else start
    name = f'{start.name}, option "{option.name}"' if option else f"{start.name}, new option"
    saved = repository.add_anew(copy.replace(name=name))
    mark = {
        "base_key": base.key,
        "base_name": start.name,
        "start": json.dumps(start.to_dict()),
        "option": option.to_dict() if option else None,
    }
    repository.save_choice(saved.key, _CHOICE, mark)
    repository.save_choice(base.key, _pointer(option), saved.key)
    return saved


def left_draft(
    repository: ScenarioRepository, base_key: str, option: Variant | None
) -> SavedScenario | None:
    """Return the copy in which an option was being edited, if it was neither saved nor discarded.

    Returns None if there is no such copy, or if the saved option has changed since it was made.
    """
    key = repository.choices(base_key).get(_pointer(option))
    draft = OptionDraft.among(repository.choices(key)) if key else None
    if key and draft and _changes_of(draft.option) == _changes_of(option):
        with suppress(DeletedError):
            return repository.get(key)
    return None


def check_fits_an_option(before: Scenario, after: Scenario) -> None:
    """Raise `InputError` if the edit from `before` to `after` cannot be part of an option.

    That is so if it changes one of `_SHARED_PARTS`, or adds to the progress of the repairs.
    """
    parts = [
        name
        for part, name in _SHARED_PARTS.items()
        if getattr(before, part) != getattr(after, part)
    ]
    if _news(after) - _news(before):
        parts.append("the progress of the repairs")
    if parts:
        raise InputError(
            f"{parts[0]} cannot be part of an option. Save or discard the option first."
        )


def _news(scenario: Scenario) -> set[object]:
    """Return the hour, the reports and the lost crews, which no option may add to."""
    dispatch = scenario.dispatch
    return {dispatch.hour, *dispatch.reports, *dispatch.lost} if dispatch else set()


def _changes_of(option: Variant | None) -> tuple[Change, ...]:
    return option.changes if option else ()


def _pointer(option: Variant | None) -> str:
    """Return the name of the choice under which a scenario keeps the key of an option's copy."""
    return f"copy for the option {option.name}" if option else "copy for a new option"

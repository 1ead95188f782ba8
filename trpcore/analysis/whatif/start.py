"""Changing the start of a scenario whose options have dates and shifts of their own."""

from collections.abc import Callable
from datetime import datetime
from functools import partial

from trpcore.analysis.whatif.changes import apply_variant
from trpcore.analysis.whatif.keeping import changes_between
from trpcore.edit.base import Edit
from trpcore.edit.start import set_start
from trpcore.model import InputError, Scenario
from trpcore.model.variants import OtherEdit, Variant


def set_start_with_options(
    scenario: Scenario,
    start: datetime | None,
    time_zone: str | None = None,
    *,
    keep_dates: bool = True,
) -> Edit:
    """Set the start as `set_start` does, and also adjust the dates and shifts inside options."""
    change_start = partial(set_start, start=start, time_zone=time_zone, keep_dates=keep_dates)
    changed, notes = change_start(scenario)
    options = [_retimed(each, scenario, changed, change_start) for each in scenario.variants]
    return Edit(changed.replace(variants=options), notes)


def with_each_edited_option(scenario: Scenario) -> list[Scenario]:
    """Return the scenario, followed by a copy with each option applied that has an `OtherEdit`.

    Only such options can hold dates or shifts. Those that no longer fit are skipped.
    """
    versions = (_with_edited_option(scenario, option) for option in scenario.variants)
    return [scenario, *filter(None, versions)]


def _with_edited_option(scenario: Scenario, option: Variant) -> Scenario | None:
    """Return the scenario with the option applied, if the option has an `OtherEdit`.

    The result is None for any other option, as it holds no times, and for one that no longer fits.
    """
    if not any(isinstance(change, OtherEdit) for change in option.changes):
        return None
    try:
        return apply_variant(scenario, option).scenario
    except InputError:
        return None


def _retimed(
    option: Variant, old: Scenario, new: Scenario, change_start: Callable[[Scenario], Edit]
) -> Variant:
    """Return the option with its dates and shifts adjusted to a new start time.

    `change_start` is the edit that turned the scenario `old` into `new`. Applying the result to
    `new` is the same as applying `option` to `old` and then changing the start.
    """
    before = _with_edited_option(old, option)
    if before is None:
        return option
    wanted = change_start(before).scenario
    unchanged = _with_edited_option(new, option)
    if unchanged and unchanged.fingerprint == wanted.fingerprint:
        return option
    return option.replace(changes=changes_between(new, wanted, option.changes))

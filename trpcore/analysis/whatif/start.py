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
    """Set the start as `set_start` does, and treat the times inside options like all the others."""
    change_start = partial(set_start, start=start, time_zone=time_zone, keep_dates=keep_dates)
    changed, notes = change_start(scenario)
    options = [_retimed(each, scenario, changed, change_start) for each in scenario.variants]
    return Edit(changed.replace(variants=options), notes)


def with_each_edited_option(scenario: Scenario) -> list[Scenario]:
    """Return the scenario as it is, and then with each option that may have times of its own."""
    versions = (_with_edited_option(scenario, option) for option in scenario.variants)
    return [scenario, *filter(None, versions)]


def _with_edited_option(scenario: Scenario, option: Variant) -> Scenario | None:
    """Return the scenario with an option that was made on the pages, or None for any other.

    The quick options hold no times. An option that no longer fits also gives None.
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
    """Return the option that does to `new` what it did to `old`, as read on the clock."""
    before = _with_edited_option(old, option)
    if before is None:
        return option
    wanted = change_start(before).scenario
    unchanged = _with_edited_option(new, option)
    if unchanged and unchanged.fingerprint == wanted.fingerprint:
        return option
    return option.replace(changes=changes_between(new, wanted, option.changes))

"""Adding and editing a scenario's options."""

from collections.abc import Callable, Mapping

from trpcore.analysis.whatif.outcomes import BASE_NAME
from trpcore.analysis.whatif.picks import QUICK_OPTIONS
from trpcore.edit.base import Edit, fresh_ids
from trpcore.model import InputError, Scenario
from trpcore.model.variants import Change, Variant


def preset_title(preset: str) -> str:
    """Return the name to show for a key of `PRESETS`, which is usually the key itself.

    "A helicopter" is shown as "One crew flies", because it would suggest a new crew.
    """
    return "One crew flies" if preset == "A helicopter" else preset


def add_option(scenario: Scenario, variant: Variant) -> Edit:
    """Add an option to the scenario's list, with a number after its name if that is taken."""
    variant = variant.replace(name=free_name(scenario, variant.name))
    added = scenario.replace(variants=[*scenario.variants, variant])
    return Edit(added, (f'Added "{variant.name}".',))


def save_option(scenario: Scenario, old: Variant | None, new: Variant) -> Edit:
    """Put an option in the place of `old`, or add it if that is None or gone.

    Raises:
        InputError: If its cost is negative, or another option has its name.
    """
    if new.cost is not None and new.cost < 0:
        raise InputError("a cost cannot be negative. Give 0 or more, or leave it empty.")
    variants = list(scenario.variants)
    names = [variant.name for variant in variants]
    keeps_its_name = old is not None and old.name == new.name
    if new.name in (BASE_NAME, *names) and not keeps_its_name:
        raise InputError(f'another option is called "{new.name}". Type another name.')
    if old and old in variants:
        variants[variants.index(old)] = new
    elif old and old.name in names:
        variants[names.index(old.name)] = new
    else:
        variants.append(new)
    return Edit(scenario.replace(variants=variants), (f'Saved the option "{new.name}".',))


def free_name(scenario: Scenario, name: str) -> str:
    """Return the name, or if an option has it, the name with a number from 2 on."""
    taken = {BASE_NAME, *(variant.name for variant in scenario.variants)}
    return next(fresh_ids(f"{name} ", taken, {f"{name} 1"})) if name in taken else name


def add_preset(scenario: Scenario, preset: str) -> Edit:
    """Add a variant that has one preset change.

    Args:
        scenario: The scenario.
        preset: A key of `PRESETS`.

    Returns:
        The scenario with the new variant last, and a note on what was done.

    Raises:
        InputError: If the preset does not fit, as when there is no zone to widen.
    """
    changes = (PRESETS[preset](scenario),)
    return add_option(scenario, Variant(name=preset_title(preset), changes=changes))


def add_change(scenario: Scenario, index: int, preset: str) -> Edit:
    """Add a preset change to an existing variant.

    Args:
        scenario: The scenario.
        index: The variant's position in `scenario.variants`.
        preset: A key of `PRESETS`.

    Returns:
        The changed scenario, and a note on what was done.

    Raises:
        InputError: If the preset does not fit, as when there is no zone to widen.
    """
    variant = scenario.variants[index]
    changes = [*variant.changes, PRESETS[preset](scenario)]
    return put_variant(scenario, index, variant.replace(changes=changes))


def put_variant(scenario: Scenario, index: int, variant: Variant) -> Edit:
    """Replace one of the scenario's variants.

    Args:
        scenario: The scenario.
        index: The position in `scenario.variants` of the variant to replace.
        variant: The new variant.

    Returns:
        The changed scenario, and a note on what was done.
    """
    variants = [variant if i == index else each for i, each in enumerate(scenario.variants)]
    return Edit(scenario.replace(variants=variants), (f'Changed "{variant.name}".',))


def rename_variant(scenario: Scenario, index: int, name: str) -> Edit:
    """Rename one of the scenario's variants.

    Args:
        scenario: The scenario.
        index: The variant's position in `scenario.variants`.
        name: The new name.

    Returns:
        The changed scenario, and a note on what was done.

    Raises:
        InputError: If the name is empty or taken.
    """
    name = name.strip()
    others = [each.name for i, each in enumerate(scenario.variants) if i != index]
    if not name or name in (BASE_NAME, *others):
        raise InputError("a variant needs a name of its own. Type another.")
    return put_variant(scenario, index, scenario.variants[index].replace(name=name))


def delete_variant(scenario: Scenario, index: int) -> Edit:
    """Delete one of the scenario's variants.

    Args:
        scenario: The scenario.
        index: The variant's position in `scenario.variants`.

    Returns:
        The changed scenario, and a note on what was done.
    """
    variants = list(scenario.variants)
    gone = variants.pop(index)
    return Edit(scenario.replace(variants=variants), (f'Deleted "{gone.name}".',))


PRESETS: Mapping[str, Callable[[Scenario], Change]] = {
    preset: QUICK_OPTIONS[preset_title(preset)]
    for preset in (
        "One more crew",
        "A helicopter",
        "Another depot",
        "A hardened link",
        "A wider zone",
        "Other weights",
    )
}
"""For each preset's name, a function that picks a fitting change for a scenario."""

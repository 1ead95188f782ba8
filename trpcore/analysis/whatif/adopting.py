"""Making options part of the scenario, with the plan that was found for them."""

from collections.abc import Sequence

from trpcore.analysis.record import with_plan
from trpcore.analysis.whatif.together import apply_variants
from trpcore.edit.base import Edit
from trpcore.model import InputError, Result, Scenario
from trpcore.model.errors import ConflictError
from trpcore.model.variants import Variant
from trpcore.model.words import listing


def adopt_variants(
    scenario: Scenario, variants: Sequence[Variant], plan: Result | None = None
) -> Edit:
    """Make these of the scenario's options part of it, and take them off its list.

    `plan`, which was found for them together, becomes the current plan, and during an event the
    crews' orders. Without it the present order stays, fitted to the change.

    Raises:
        ConflictError: If one of them is no longer on the list as it is given.
        InputError: If one no longer fits, two contradict each other, or they would remove a
            failure during an event.
    """
    others = list(scenario.variants)
    for variant in variants:
        if variant not in others:
            raise ConflictError(f'"{variant.name}" has been changed, adopted or deleted since.')
        others.remove(variant)
    changed, notes = apply_variants(scenario, variants)
    if scenario.dispatch and (gone := sorted(scenario.failure.keys() - changed.failure.keys())):
        raise InputError(
            f"crews are out, and this would remove {listing(gone)} as if that had never failed. "
            "Open the option as a scenario of its own, or cancel the job on Dispatch."
        )
    names = listing(f'"{variant.name}"' for variant in variants)
    adopted = Edit(changed.replace(variants=others), (f"Adopted {names}.", *notes))
    return with_shown_plan(scenario, adopted, plan)


def has_own_order(scenario: Scenario) -> bool:
    """Return whether a person chose the current plan, or crews follow it."""
    return scenario.dispatch is not None or bool(scenario.plan and not scenario.plan.provisional)


def with_shown_plan(before: Scenario, edit: Edit, plan: Result | None) -> Edit:
    """Return `edit` with `plan` saved as the current plan of its scenario, and a note on that.

    `before` is the scenario before the edit. If `plan` is None, the edit's scenario is unchanged.
    """
    own = has_own_order(before)
    if plan is None:
        return Edit(edit.scenario, (*edit.notes, "Your order stays.")) if own else edit
    planned = with_plan(edit.scenario, plan, provisional=not own)
    return Edit(planned, (*edit.notes, "The plan that was shown is now the current plan."))

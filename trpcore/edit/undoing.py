"""Undoing or redoing a change while repairs are followed, without harm to later reports.

An edit or a decision also writes down the work so far, and every change raises the revision of
the orders. Neither is what the person changed, so neither is merged like the rest.
"""

from trpcore.damage.repair_state import dispatch_of
from trpcore.edit.progress import with_past_fixed
from trpcore.model import Scenario
from trpcore.model.difference import Difference
from trpcore.model.dispatch import Dispatch, Reckoning
from trpcore.model.errors import ConflictError


def applied_again(difference: Difference, latest: Scenario) -> Scenario:
    """Return `latest` with the changes of a difference. Raises `ConflictError` if they clash."""
    before, after = difference.before, difference.after
    if not (before.dispatch and after.dispatch and latest.dispatch):
        return difference.applied_to(latest)
    revision = latest.dispatch.revision
    if before.dispatch.revision != after.dispatch.revision:
        revision += 1
    if _written(before) == _written(after):
        source = latest
    elif _written(before) == _written(latest):
        source = after
    else:  # Each has written down another part of the past, so all are brought up to date.
        before, after, latest = map(with_past_fixed, (before, after, latest))
        source = latest
    merged = Difference(_comparable(before), _comparable(after)).applied_to(_comparable(latest))
    _check_nothing_is_orphaned(merged, latest)
    dispatch = _with_reckoning(dispatch_of(merged), dispatch_of(source))
    return merged.replace(dispatch=dispatch.replace(revision=revision))


def restored(latest: Scenario, earlier: Scenario) -> Scenario:
    """Return the scenario `earlier`, ready to replace `latest` in an undo or a redo.

    If both follow repairs and their progress differs, its revision is set to one above `latest`'s.
    """
    if not (latest.dispatch and earlier.dispatch) or latest.dispatch == earlier.dispatch:
        return earlier
    return earlier.replace(dispatch=earlier.dispatch.replace(revision=latest.dispatch.revision + 1))


def _written(scenario: Scenario) -> object:
    """Return the parts of a scenario's progress that store its past."""
    dispatch = dispatch_of(scenario)
    return dispatch.reckoning, dispatch.work, dispatch.plan, dispatch.diversions


def _comparable(scenario: Scenario) -> Scenario:
    """Return the scenario without its revision and reckoning, which are not to be merged."""
    return scenario.unchecked(dispatch=dispatch_of(scenario).replace(revision=1, reckoned=None))


def _with_reckoning(merged: Dispatch, source: Dispatch) -> Dispatch:
    """Return `merged` with the `reckoning` of `source`, the dispatch that its work came from.

    The reckoning records up to which hour and report the stored work is current. If one of those
    reports was undone or redone, it is reset so that all reports are applied to the work anew.
    """
    reckoning = source.reckoning
    old, new = ({r.id: r for r in each.reports} for each in (source, merged))
    changed = [(old | new)[id_] for id_ in old.keys() ^ new.keys() if id_ <= reckoning.last_report]
    if changed:
        gone = {r.failure for r in changed if r.id in old and r.status == "done"}
        work = [w.replace(reported=False) if w.failure in gone else w for w in merged.work]
        merged, reckoning = merged.replace(work=work), Reckoning(hour=reckoning.hour)
    return merged.reckoned_to(reckoning)


def _check_nothing_is_orphaned(merged: Scenario, latest: Scenario) -> None:
    """Raise `ConflictError` if an undo or a redo would conflict with what was entered since.

    It does if `merged` has lost the job or the crew of a report, or if its clock is earlier than
    the latest news or decision.
    """
    dispatch = dispatch_of(merged)
    for report in dispatch.reports:
        if report.failure in latest.failure and report.failure not in merged.failure:
            raise ConflictError(f"{report.failure} has been reported on since.")
        if report.crew in latest.crew and report.crew not in merged.crew:
            raise ConflictError(f"{report.crew} has been reported at {report.failure} since.")
    if dispatch.hour < dispatch.earliest_hour:
        time = merged.presentation.moment(dispatch.earliest_hour)
        raise ConflictError(f"news or a decision has been entered at {time} since.")

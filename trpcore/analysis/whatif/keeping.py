"""Works out the changes that store a person's edits of a scenario as an option.

Each stage of `edit.settings` is compared with the result of the stages before it. So whatever
merely follows from an edit is already there when its turn comes, and is not stored.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from trpcore.analysis.whatif.changes import apply_variant
from trpcore.edit.base import fresh_failure_ids
from trpcore.edit.ids import change_ids
from trpcore.edit.keyed import keyed
from trpcore.edit.moving import move_between
from trpcore.edit.settings import STAGES, apply_settings, is_at, stage_of
from trpcore.edit.sites import site_of
from trpcore.model import Failure, InputError, Scenario
from trpcore.model.difference import changed_values
from trpcore.model.settings import Setting
from trpcore.model.variants import Change, MovedZone, OtherEdit, Variant

_CELLS_FOR_A_PLACE = 4
"""A travel table with more changed cells than this for each place is stored whole."""


def changes_between(
    base: Scenario, edited: Scenario, earlier: Sequence[Change] = ()
) -> tuple[Change, ...]:
    """Return the changes that turn `base` into `edited`. Some failures may get other ids.

    `earlier` are changes that `edited` began with. They are kept unless an edit has overruled them.
    The name, the plan, the progress and the presentation are no part of an option.
    """
    kept: list[Change] = []
    settings = _settings_between(base, edited)

    def keep_if_it_holds(change: Change) -> None:
        """Keep a change if, once it is made, no new setting is needed to reach `edited`."""
        nonlocal base, settings
        try:
            changed = apply_variant(base, Variant(name="trial", changes=(change,))).scenario
        except InputError:  # It built on a change that has been overruled.
            return
        remaining = _settings_between(changed, edited)
        if set(remaining) <= set(settings):
            kept.append(change)
            base, settings = changed, remaining

    for change in earlier:
        if not isinstance(change, OtherEdit):
            keep_if_it_holds(change)
    for move in list(_moves(base, edited)):
        keep_if_it_holds(move)
    if settings:
        kept.append(OtherEdit(kind="edit", settings=tuple(settings)))
    return tuple(kept)


def _moves(base: Scenario, edited: Scenario) -> Iterator[MovedZone]:
    """Yield a change for each zone that has been moved."""
    zones = {zone.id: zone for zone in edited.zones}
    for zone in base.zones:
        if zone.id not in zones:
            continue
        if km := move_between(zone, zones[zone.id], base.network.coordinates):
            yield MovedZone(kind="moved_zone", zone=zone.id, east_km=km[0], north_km=km[1])


def _settings_between(base: Scenario, edited: Scenario) -> list[Setting]:
    """Return the settings that turn `base` into `edited`, in the order of their stages."""
    settings: list[Setting] = []
    so_far = base
    for stage, parts in STAGES.items():
        if stage == "rest":
            edited = _with_ids_of(so_far, edited)
        found = (
            setting
            for part in parts
            if getattr(so_far, part) != getattr(edited, part)
            for setting in _settings_of(part, so_far, edited, stage)
        )
        due = [
            each for each in found if stage_of(each) == stage and _is_users_own(each, base, edited)
        ]
        so_far = apply_settings(so_far, due).scenario
        settings += due
    return settings


def _settings_of(part: str, scenario: Scenario, edited: Scenario, stage: str) -> Iterator[Setting]:
    """Yield a setting for each value that differs in one part of the two scenarios.

    `part` is a field of `Scenario`, and `stage` a key of `STAGES`. In the stage "travel tables",
    tables are compared cell by cell however much they differ.
    """
    old, new = keyed(scenario, part), keyed(edited, part)
    if part == "transport":
        for mode in [mode for mode in new if mode in old]:
            if not _align_transports(old[mode], new[mode], by_cell=stage == "travel tables"):
                del old[mode]
                yield Setting.from_dict({"place": (part, mode), "value": new.pop(mode)})
    for place, was, value in changed_values({part: old}, {part: new}):
        setting = Setting.from_dict({"place": place, "value": value})
        if setting.is_whole_entry and was is None:
            yield _without_joining_hour(setting.replace(new=True), edited)
        elif part == "failures":
            yield setting.replace(site=site_of(scenario.failure[setting.place[1]]))
        else:
            yield setting


def _align_transports(old: dict[str, Any], new: dict[str, Any], *, by_cell: bool) -> bool:
    """Return whether two ways to travel are worth comparing value by value.

    Two tables are cut down, in place, to the places that both have. With `by_cell`, they are
    compared however much they differ.
    """
    if old["kind"] != "matrix" or new["kind"] != "matrix":
        return bool(old["kind"] == new["kind"])
    if (old.get("random"), old["later"].keys()) != (new.get("random"), new["later"].keys()):
        return False
    shared = old["hours"].keys() & new["hours"].keys()

    def cut_down(cells: dict[str, Any]) -> dict[str, Any]:
        rows = ((start, row) for start, row in cells.items() if start in shared)
        return {start: {end: h for end, h in row.items() if end in shared} for start, row in rows}

    hours = [cut_down(way["hours"]) for way in (old, new)]
    if not by_cell and len(changed_values(hours[0], hours[1])) > _CELLS_FOR_A_PLACE * len(shared):
        return False
    for way, cells in zip((old, new), hours, strict=True):
        way.update(hours=cells, later={hour: cut_down(t) for hour, t in way["later"].items()})
    return True


def _is_users_own(setting: Setting, base: Scenario, edited: Scenario) -> bool:
    """Return whether a setting comes from the user's edit, and so belongs in the option.

    All do, except travel hours to or from a failure that a zone has newly caused.
    """
    if stage_of(setting) != "travel tables":
        return True
    jobs = (edited.failure[place] for place in setting.place[-2:] if place in edited.failure)
    return not any(job.zone and not _same_job(base.failure.get(job.id), job) for job in jobs)


def _without_joining_hour(setting: Setting, edited: Scenario) -> Setting:
    """Return the setting with a new crew's start reset to 0, if that is the present hour.

    A crew that is added during an event joins at the present hour, which is not to be stored in the
    option. Any other setting is returned unchanged.
    """
    if setting.place[0] == "crews" and setting.value and edited.dispatch:
        crew = setting.value.data
        if crew["available_from_hours"] == edited.dispatch.hour:
            return setting.replace(value=crew | {"available_from_hours": 0})
    return setting


def _with_ids_of(scenario: Scenario, edited: Scenario) -> Scenario:
    """Return `edited` with its failures renamed to the ids that they have in `scenario`.

    Edits give new failures whatever ids are free, so one failure may have two different ids. A
    failure that is only in `edited` gets a fresh id if `scenario` uses its id for another.
    """
    free = dict(scenario.failure)
    names: dict[str, str] = {}
    unnamed = [job for job in edited.failures if job.zone or job.id in edited.bypasses]
    for job in edited.failures:
        twin = free.get(job.id)
        if twin and _same_job(twin, job) and (not job.zone or (twin.x, twin.y) == (job.x, job.y)):
            names[job.id] = free.pop(job.id).id
    # Generated failures are matched first by site and position, and then by site alone.
    for exactly in (True, False):
        for job in (job for job in unnamed if job.id not in names):
            twins = (f for f in free.values() if f.zone or f.id in scenario.bypasses)
            near = (f for f in twins if not exactly or (f.x, f.y) == (job.x, job.y))
            if twin := next((f for f in near if _same_job(f, job)), None):
                names[job.id] = free.pop(twin.id).id
    fresh = fresh_failure_ids(edited, scenario.failure)
    for job in edited.failures:
        if job.id not in names and job.id in scenario.failure:
            names[job.id] = next(fresh)
    changed = {old: new for old, new in names.items() if old != new}
    return change_ids(edited, "failure", changed).scenario


def _same_job(first: Failure | None, second: Failure) -> bool:
    """Return whether two failures are at the same site."""
    return first is not None and (is_at(first, site_of(second)) or is_at(second, site_of(first)))

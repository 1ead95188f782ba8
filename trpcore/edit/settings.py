"""Applying an option's stored settings to a scenario, which may have changed since.

They go through the ordinary edits, stage by stage, so that whatever follows from them is worked out
anew: the zones' failures, the VNs' paths, a travel table's rows, the plan and the progress.
"""

from collections.abc import Container, Mapping, Sequence
from typing import Any

from trpcore.edit.base import Edit, fresh_ids
from trpcore.edit.ids import renamed_setting
from trpcore.edit.keyed import SPARED, keyed, unkeyed
from trpcore.edit.network import set_network
from trpcore.edit.revision import revise
from trpcore.edit.setting_words import setting_sentences
from trpcore.edit.sites import Site, site_of, spared_sites
from trpcore.edit.zones import set_zones
from trpcore.model import Failure, InputError, Scenario
from trpcore.model.difference import place_name
from trpcore.model.settings import Setting
from trpcore.model.words import listing

STAGES: Mapping[str, tuple[str, ...]] = {
    "network": ("network",),
    "zones": ("zones", "zone_rules"),
    "rest": (
        "zone_rules",
        "virtual_networks",
        "failures",
        "crews",
        "transport",
        "weights",
        "objective",
    ),
    "travel tables": ("transport",),
}
"""The stages in their order, each with the scenario's fields that it may change."""


def stage_of(setting: Setting) -> str:
    """Return the key of `STAGES` in which a setting is applied."""
    match setting.place:
        case ("network", *_):
            return "network"
        case ("zone_rules", field, *_) if field in SPARED:
            return "rest"
        case ("zones" | "zone_rules", *_):
            return "zones"
        case ("transport", _, "hours" | "later", _, _, *_):
            return "travel tables"
    return "rest"


def apply_settings(scenario: Scenario, settings: Sequence[Setting]) -> Edit:
    """Apply an option's settings. What they add gets another id if its own is taken.

    A setting of a failure that this disaster does not have is skipped, with a note.

    Raises:
        InputError: If anything else that they change is gone, or the result is invalid.
    """
    changed, skipped = scenario, list[str]()
    applied: list[Setting] = []
    for stage in STAGES:
        settings = _with_free_ids(changed, settings, stage)
        in_stage = []
        for setting in (each for each in settings if stage_of(each) == stage):
            if found := _on_its_failure(changed, setting):
                in_stage.append(found)
            else:
                skipped.append(str(setting.place[1]))
        if in_stage:
            changed = _stage_applied(changed, stage, in_stage)
            applied += in_stage
    notes = setting_sentences(scenario, changed, applied)
    if skipped:
        jobs = listing(dict.fromkeys(skipped), most=4)
        notes.append(f"It also changes {jobs}, which this disaster does not have.")
    return Edit(changed, tuple(notes))


def _stage_applied(scenario: Scenario, stage: str, settings: Sequence[Setting]) -> Scenario:
    """Return the scenario with the settings of one stage applied through that stage's edit."""
    parts = _changed_parts(scenario, settings)
    if stage == "network":
        return set_network(scenario, parts["network"]).scenario
    if "zone_rules" in parts:
        edited = scenario.zone_rules.edited_failures
        parts["zone_rules"] = parts["zone_rules"].replace(edited_failures=edited)
    if stage == "zones":
        zones = parts.get("zones", scenario.zones)
        return set_zones(scenario, zones, parts.get("zone_rules")).scenario
    aims = {part: parts.pop(part) for part in ("weights", "objective") if part in parts}
    revised = revise(scenario, **_fitted_to_the_jobs(scenario, parts)).scenario
    return revised.replace(**aims) if aims else revised


def _changed_parts(scenario: Scenario, settings: Sequence[Setting]) -> dict[str, Any]:
    """Return the scenario's fields that the settings change, with their new values."""
    data = {part: keyed(scenario, part) for part in {each.place[0] for each in settings}}
    try:
        for setting in settings:
            _put(data, setting)
        if "transport" not in data:
            return {part: unkeyed(part, value) for part, value in data.items()}
        modes, touched = data.pop("transport"), {each.place[1:2] for each in settings}
        parts = {part: unkeyed(part, value) for part, value in data.items()}
        changed = {mode: way for mode, way in modes.items() if (mode,) in touched}
        _drop_unknown_places(changed, scenario.unchecked(**parts))
        known = {**scenario.transport, **unkeyed("transport", changed)}
        return parts | {"transport": {mode: known[mode] for mode in modes}}
    except (AttributeError, KeyError, TypeError, ValueError) as error:  # Only a file can have it.
        raise InputError("its settings do not fit a scenario. Make the option again.") from error


def _put(data: dict[str, Any], setting: Setting) -> None:
    """Set or remove one setting's value in keyed data, in place."""
    *path, last = setting.place
    for depth, key in enumerate(path):
        if key not in data:
            if setting.value is None or stage_of(setting) == "travel tables":
                return  # It is gone already, or the hours are to a place that is gone.
            if path[depth:] != [key] or key not in ("carries", "uses"):
                raise InputError(
                    f"{place_name(setting.place)} is gone, or is no longer of that kind. "
                    "Delete the option, or make it again."
                )
        data = data.setdefault(key, {})
    if setting.value is None:
        data.pop(last, None)
    else:
        data[last] = setting.value.data


def _drop_unknown_places(modes: Mapping[str, Any], scenario: Scenario) -> None:
    """Remove from keyed travel data the places and zones that belong to another disaster."""
    places = {*scenario.failure, *scenario.network.node}
    zones = {zone.id for zone in scenario.zones}
    for way in modes.values():
        if way["kind"] == "matrix":
            way["hours"] = {name: row for name, row in way["hours"].items() if name in places}
        elif way["kind"] == "roads":
            closed = way["closed"]
            closed["zones"] = {name: h for name, h in closed["zones"].items() if name in zones}


def _fitted_to_the_jobs(scenario: Scenario, parts: Mapping[str, Any]) -> dict[str, Any]:
    """Return `parts`, the scenario's changed fields by name, made consistent with the failures.

    The zones' failures at newly spared sites are dropped, and so are references to jobs and zones
    that do not exist. Each new or changed failure is marked as edited in the zone rules.
    """
    rules = parts.get("zone_rules", scenario.zone_rules)
    spared = spared_sites(rules) - spared_sites(scenario.zone_rules)
    listed = parts.get("failures", scenario.failures)
    jobs = {job.id: job for job in listed if not (job.zone and site_of(job) in spared)}
    known, zones = {*jobs, *scenario.failure}, {zone.id for zone in scenario.zones}
    edited = dict.fromkeys(rules.edited_failures)
    for job in jobs.values():
        if job != scenario.failure.get(job.id):
            after = [each for each in job.after if each in known]
            jobs[job.id] = job.replace(after=after, zone=job.zone if job.zone in zones else None)
            edited[job.id] = None
    crews = [
        crew.replace(first=[job for job in crew.first if job in known]) if crew.first else crew
        for crew in parts.get("crews", scenario.crews)
    ]
    rules = rules.replace(edited_failures=list(edited))
    return {**parts, "failures": list(jobs.values()), "crews": crews, "zone_rules": rules}


def _on_its_failure(scenario: Scenario, setting: Setting) -> Setting | None:
    """Return a setting of a failure, pointed at the id that this failure has in the scenario.

    Zones and bypasses give their jobs whatever ids are free, so those are found by their site. The
    result is None if no single failure matches, or if the setting would remove one that has another
    id. A setting without a `site` is returned unchanged.
    """
    if setting.site is None:
        return setting
    there = [job for job in scenario.failures if is_at(job, Site(*setting.site))]
    if any(job.id == setting.place[1] for job in there):
        return setting
    unnamed = [job for job in there if job.zone or job.id in scenario.bypasses]
    if len(unnamed) != 1 or setting.removes_entry:
        return None
    return setting.replace(place=("failures", unnamed[0].id, *setting.place[2:]))


def is_at(job: Failure, site: Site) -> bool:
    """Return whether a job is on that link, at that node, or for that node's mains."""
    return site.id in job.cut_links if site.kind == "link" and job.link else site_of(job) == site


def _with_free_ids(scenario: Scenario, settings: Sequence[Setting], stage: str) -> list[Setting]:
    """Return the settings, with each entry that this stage adds renamed if its id is taken.

    References to the entry in the other settings are renamed too.
    """
    network, renamed = scenario.network, list(settings)
    taken: Mapping[str, Container[str]] = {
        "node": network.node,
        "failure": {*network.node, *scenario.failure},
        "link": network.link,
        "zone": {zone.id for zone in scenario.zones},
        "VN": {vn.id for vn in scenario.virtual_networks},
        "crew": scenario.crew,
        "mode": scenario.transport,
    }
    own = {name for setting in settings for name in setting.place}
    for setting in settings:
        if setting.new and setting.entry and stage_of(setting) == stage:
            kind, name = setting.entry
            if name in taken[kind] and not _is_known_mode(scenario, setting):
                free = next(fresh_ids(_stem(name), taken[kind], own))
                own.add(free)
                renamed = [renamed_setting(each, kind, {name: free}) for each in renamed]
    return renamed


def _is_known_mode(scenario: Scenario, setting: Setting) -> bool:
    """Return whether a setting adds a mode that the scenario has already, in the same form.

    Two options that each bring the same kind of vehicle can then share it.
    """
    if setting.place[0] != "transport" or setting.value is None:
        return False
    return bool(scenario.transport[setting.place[1]].to_dict() == setting.value.data)


def _stem(name: str) -> str:
    """Return the prefix for numbered ids: "crew-" for "crew-2", and "Digger-" for "Digger"."""
    stem = name.rstrip("0123456789")
    return stem if stem != name else f"{name}-"

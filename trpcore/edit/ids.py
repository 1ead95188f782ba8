"""Changing ids, together with everything that refers to them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

from trpcore.edit.base import Edit, find, fresh_ids
from trpcore.model import Scenario
from trpcore.model.settings import Setting
from trpcore.model.variants import OtherEdit, Variant

Named = Literal["node", "link", "failure", "zone", "crew"]
"""The kinds of part whose ids `change_ids` can change."""

# Where each kind of id stands in a scenario file, starting with its definition.
# * is every entry, and KEYS the keys of an object.
_PLACES: dict[str, list[str]] = {
    "node": [
        "network.nodes.*.id",
        "network.links.*.source",
        "network.links.*.target",
        "virtual_networks.*.nodes.*",
        "virtual_networks.*.links.*.source",
        "virtual_networks.*.links.*.target",
        "zone_rules.spared_nodes.*",
        "zone_rules.spared_mains.*",
        "failures.*.node",
        "crews.*.depot",
        "variants.*.changes.*.node",
        "variants.*.changes.*.nodes.*",
        "variants.*.changes.*.source",
        "variants.*.changes.*.target",
        "dispatch.work.*.site",
        "dispatch.diversions.*.position.hours_to.KEYS",
        "transport.*.places.*",
    ],
    "link": [
        "network.links.*.id",
        "virtual_networks.*.links.*.path.*",
        "zone_rules.spared_links.*",
        "failures.*.link",
        "failures.*.also_cuts.*",
        "variants.*.changes.*.link",
        "dispatch.work.*.site",
        "transport.*.closed_links.*",
        "transport.*.closures.*.links.*",
    ],
    "failure": [
        "failures.*.id",
        "failures.*.after.*",
        "zone_rules.edited_failures.*",
        "crews.*.first.*",
        "transport.*.places.*",
        "dispatch.plan.*.jobs.*",
        "dispatch.work.*.failure",
        "dispatch.reports.*.failure",
        "dispatch.struck.*.id",
        "dispatch.diversions.*.position.hours_to.KEYS",
        "plan.routes.*.*",
    ],
    "crew": [
        "crews.*.id",
        "failures.*.crew",
        "variants.*.changes.*.crew",
        "dispatch.plan.*.crew",
        "dispatch.work.*.crew",
        "dispatch.reports.*.crew",
        "dispatch.lost.*.id",
        "dispatch.away.*.crew",
        "dispatch.diversions.*.crew",
        "plan.routes.KEYS",
    ],
    "zone": [
        "zones.*.id",
        "failures.*.zone",
        "transport.*.closed_zones.*",
        "transport.*.closures.*.zones.*",
        "variants.*.changes.*.zone",
    ],
    "VN": [],
    "mode": ["crews.*.mode"],
}
# Where each kind of id is a key in the data of `edit.keyed`, which an option's settings describe.
_CELLS = ["hours.KEYS", "hours.*.KEYS", "later.*.KEYS", "later.*.*.KEYS"]
_KEYS: dict[str, list[str]] = {
    "node": [
        "network.nodes.KEYS",
        "zone_rules.spared_nodes.KEYS",
        "zone_rules.spared_mains.KEYS",
        *(f"transport.*.{cell}" for cell in _CELLS),
    ],
    "link": ["network.links.KEYS", "zone_rules.spared_links.KEYS", "transport.*.closed.links.KEYS"],
    "failure": ["failures.KEYS", *(f"transport.*.{cell}" for cell in _CELLS)],
    "crew": ["crews.KEYS"],
    "zone": ["zones.KEYS", "transport.*.closed.zones.KEYS"],
    "VN": ["virtual_networks.KEYS"],
    "mode": ["transport.KEYS"],
}


def change_ids(scenario: Scenario, kind: Named, new_ids: Mapping[str, str]) -> Edit:
    """Change the ids of some parts, and every reference to them.

    Args:
        scenario: The scenario to change.
        kind: "node", "link", "failure", "zone" or "crew".
        new_ids: The new ids, by the old ones.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If an old id does not exist, or a new one is taken.
    """
    if not new_ids:
        return Edit(scenario, ())
    known: dict[Named, Mapping[str, object]] = {
        "node": scenario.network.node,
        "link": scenario.network.link,
        "failure": scenario.failure,
        "crew": scenario.crew,
        "zone": {zone.id: zone for zone in scenario.zones},
    }
    for old in new_ids:
        find(kind, old, known[kind])
    variants = tuple(_renamed_variant(variant, kind, new_ids) for variant in scenario.variants)
    data = scenario.unchecked(variants=variants).to_dict()
    for place in _PLACES[kind]:
        data = _rewritten(data, place.split("."), lambda name: new_ids.get(name, name))
    notes = tuple(f'The {kind} "{old}" is now "{new}".' for old, new in new_ids.items())
    return Edit(Scenario.from_dict(data), notes)


def renamed_setting(setting: Setting, kind: str, new_ids: Mapping[str, str]) -> Setting:
    """Return an option's setting with ids replaced wherever it refers to them.

    `kind` is what the ids name, such as "node" or "crew". `new_ids` maps old ids to new ones.
    """
    data: Any = setting.value.data if setting.value else None
    for key in reversed(setting.place):
        data = {key: data}
    for path in (*_PLACES[kind], *_KEYS[kind]):
        data = _rewritten(data, path.split("."), lambda name: new_ids.get(name, name))
    place = []
    for _ in setting.place:
        ((key, data),) = data.items()
        place.append(key)
    site = setting.site
    if site and kind == ("link" if site[0] == "link" else "node"):
        site = (site[0], new_ids.get(site[1], site[1]))
    return setting.replace(place=place, value=data, site=site)


def _renamed_variant(variant: Variant, kind: str, new_ids: Mapping[str, str]) -> Variant:
    """Return an option with the new ids in its settings, except for entries that it adds itself."""
    changes = []
    for change in variant.changes:
        if isinstance(change, OtherEdit):
            own = {
                each.entry[1]
                for each in change.settings
                if each.new and each.entry and each.entry[0] == kind
            }
            names = {old: new for old, new in new_ids.items() if old not in own}
            # Its own entries make way for an id that the scenario now takes.
            taken = {*own, *new_ids.values()}
            names |= {n: next(fresh_ids(f"{n}-", taken)) for n in own if n in names.values()}
            change = change.replace(
                settings=[renamed_setting(s, kind, names) for s in change.settings]
            )
        changes.append(change)
    return variant.replace(changes=changes)


def _rewritten(data: Any, path: Sequence[str], rewrite: Callable[[str], str]) -> Any:
    """Return JSON data with `rewrite` applied to each id at a path of `_PLACES` or `_KEYS`."""
    if not path:
        return rewrite(data) if isinstance(data, str) else data
    if isinstance(data, list):
        return [_rewritten(entry, path[1:], rewrite) for entry in data]
    if not isinstance(data, dict):
        return data
    if path[0] == "KEYS":
        return {rewrite(key): value for key, value in data.items()}
    return {
        key: _rewritten(value, path[1:], rewrite) if path[0] in ("*", key) else value
        for key, value in data.items()
    }

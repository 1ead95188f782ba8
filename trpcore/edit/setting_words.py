"""What an option's settings change, in a few sentences."""

from collections import defaultdict
from collections.abc import Sequence

from trpcore.edit.keyed import SPARED
from trpcore.model import Scenario
from trpcore.model.settings import Setting
from trpcore.model.words import capital, listing

_MOST_ENTRIES = 3  # How many different changes are described in full.
_FIELD_WORDS = {
    "x": "position",
    "y": "position",
    "points": "shape",
    "bands": "map",
    "links": "paths",
    "first": "first jobs",
    "requires": "skills needed",
    "carries": "supplies",
    "after": "earlier jobs",
    "hours": "table of hours",
    "later": "table of hours",
    "closed": "closed roads",
    "repair": "repair hours",
    "battery_hours": "batteries",
    "available_from_hours": "start",
    "accessible_from_hours": "access",
    "from_hours": "start",
    "until_hours": "end",
    "due_hours": "deadline",
    "mains_out_until_hours": "mains back",
    "dvn": "DVN",
    "fvl": "FVL",
    "fpl": "FPL",
}
_MOMENTS = ("start", "access", "end", "deadline", "mains back")
_UNITS = {"_hours": " h", "_kmh": " km/h", "_km": " km"}
_PART_WORDS = {
    "network": "the network",
    "zone_rules": "the zones' rules",
    "weights": "the weights",
    "objective": "the aim",
}


def setting_sentences(before: Scenario, after: Scenario, settings: Sequence[Setting]) -> list[str]:
    """Return sentences that describe the settings that have turned `before` into `after`."""
    added, removed, spared = [], [], []
    changed: dict[str, dict[str, None]] = defaultdict(dict)
    for setting in settings:
        if setting.place[:2] in [("zone_rules", field) for field in SPARED]:
            spared.append(setting)
        elif setting.new and setting.entry:
            added += _names(after, *setting.entry, new=True)
        elif setting.removes_entry and setting.entry:
            removed += _names(before, *setting.entry)
        else:
            for name in _subject(before, after, setting):
                changed[name][_field_words(after, setting)] = None
    sentences = [f"Adds {listing(added, most=4)}."] if added else []
    if removed:
        sentences.append(f"Removes {listing(dict.fromkeys(removed), most=4)}.")
    alike: dict[str, list[str]] = defaultdict(list)
    for name, fields in changed.items():
        alike[listing(fields, most=4)].append(name)
    for words, names in list(alike.items())[:_MOST_ENTRIES]:
        sentences.append(f"{capital(listing(names, most=3))}: {words}.")
    if others := [name for names in list(alike.values())[_MOST_ENTRIES:] for name in names]:
        sentences.append(f"Also changes {listing(others, most=3)}.")
    if spared and not sentences:
        sentences.append("Changes what the zones spare.")
    return sentences


def _subject(before: Scenario, after: Scenario, setting: Setting) -> list[str]:
    """Return a list of one name for what a setting changes, such as `["site Bonn"]`.

    The list is empty if that entry is in neither scenario.
    """
    if setting.entry is None:
        return [_PART_WORDS[setting.place[0]]]
    return _names(after, *setting.entry) or _names(before, *setting.entry)


def _names(scenario: Scenario, kind: str, name: str, *, new: bool = False) -> list[str]:
    """Return a list of one name for an entry, such as `["site Bonn"]` or `['crew "A"']`.

    `kind` is its type, such as "node", and `name` is its id. A `new` crew is named with its depot.
    The list is empty for a node, link or failure that the scenario lacks.
    """
    network = scenario.network
    if kind == "node":
        return [f"site {network.node[name].label}"] if name in network.node else []
    if kind == "link":
        if (link := network.link.get(name)) is None:
            return []
        return [f"{'bypass' if link.temporary else 'link'} {network.link_label(link)}"]
    if kind == "failure":
        if (job := scenario.failure.get(name)) is None:
            return []
        label = scenario.site_label(job)
        if name in scenario.bypasses:
            return [label]
        if job.is_power_cut:
            return [f"the power cut at {network.node[str(job.node)].label}"]
        return [f"job {name} ({label})"]
    if kind == "crew" and new:
        return [f'crew "{name}" at {network.node[scenario.crew[name].depot].label}']
    return [f"travel by {name}" if kind == "mode" else f'{kind} "{name}"']


def _field_words(scenario: Scenario, setting: Setting) -> str:
    """Return a setting's field and new value in words, as in "depot Gisborne" or "repair 4 h"."""
    if setting.entry is None:
        fields = setting.place[1:]  # After a part, such as "weights".
    elif setting.place[0] == "network":
        fields = setting.place[3:]  # After "network", "nodes" or "links", and an id.
    else:
        fields = setting.place[2:]  # After a list, such as "crews", and an id.
    field, *inner = list(fields) or ["kind"]
    value = setting.value.data if setting.value else None
    unit = next((unit for unit in _UNITS if field.endswith(unit)), "")
    words = _FIELD_WORDS.get(field) or field.removesuffix(unit).replace("_", " ")
    if field in ("carries", "uses") and inner:
        return f"{field} {value or 0} × {inner[0]}"
    if inner or isinstance(value, list | dict) or words == "position":
        return f"other {words}" if words.endswith("s") else f"another {words}"
    if isinstance(value, bool) or value is None:
        return words if value else f"no {words}"
    if isinstance(value, str):
        node = scenario.network.node.get(value) if field == "depot" else None
        return f"{words} {node.label if node else value}"
    if words in _MOMENTS:
        return f"{words} {scenario.presentation.moment(value)}"
    return f"{words} {value:,.6g}{_UNITS.get(unit, '')}"

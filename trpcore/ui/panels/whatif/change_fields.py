"""The fields in which the settings of one change are entered."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from trpcore.analysis.whatif.picks import route_between
from trpcore.model import HazardZone, Scenario
from trpcore.model.variants import Change, HardenedLink, NewLink, OtherEdit
from trpcore.ui.choices import link_names, node_names
from trpcore.ui.widgets import clearable

_LABELS = {
    "crew": "Crew",
    "node": "Depot",
    "nodes": "Sites",
    "source": "From",
    "target": "To",
    "link": "Link or duct",
    "zone": "Zone",
    "speed_kmh": "Flying speed (km/h)",
    "by_km": "Wider by (km)",
    "by": "Stronger by (the map's unit)",
    "east_km": "Further east (km)",
    "north_km": "Further north (km)",
    "length_km": "Length (km)",
    "count": "More generators",
    "requires": "Skills needed",
    "dvn": "DVN weight",
    "fvl": "FVL weight",
    "fpl": "FPL weight",
}
_LABELS_BY_KIND = {
    ("extra_crew", "crew"): "One more crew like",
    ("batteries", "hours"): "More hours",
    ("bypass_kit", "hours"): "Hours to put it up",
    ("bypass_kit", "source"): "Put up at",
}
_BACKWARDS = {"east_km": "Below 0 is west.", "north_km": "Below 0 is south."}


def change_fields(scenario: Scenario, change: Change, key: str, *, saved: bool) -> dict[str, Any]:
    """Show a field for each setting of a change, and return the entered values by field name.

    `key` makes the widgets' keys unique. `saved` says whether the change belongs to a saved option:
    if not, a new link also gets an id from its ends. An `OtherEdit` has no fields, and gives {}.
    """
    if isinstance(change, OtherEdit):  # That is changed on the ordinary pages.
        return {}
    entered = {}
    with st.container(horizontal=True):
        for field, value in change:
            if field not in ("kind", "id"):
                entered[field] = _field(scenario, change, field, value, f"{field} in {key}")
    if isinstance(change, NewLink) and not saved:
        entered["id"] = route_between(scenario.network, entered["source"], entered["target"]).id
    return entered


def _field(scenario: Scenario, change: Change, field: str, value: Any, key: str) -> Any:
    """Show the widget for one setting of a change, and return its value."""
    label = _LABELS_BY_KIND.get((change.kind, field)) or _LABELS[field]
    if field == "count":
        return st.number_input(label, 0, value=value, key=key)
    if field == "length_km":
        wiring = clearable({"key": key, "value": None if value is None else float(value)})
        return st.number_input(label, 0.0, step=1.0, format="%g", placeholder="Straight", **wiring)
    if isinstance(value, int | float):
        return st.number_input(
            label,
            None if field in _BACKWARDS else 0.0,
            value=float(value),
            step=1.0,
            format="%g",
            help=_BACKWARDS.get(field),
            key=key,
        )
    names = dict(_choices(scenario, change, field))
    for chosen in value if isinstance(value, tuple) else [value or ""]:
        names.setdefault(chosen, f"{chosen} (gone)")
    if isinstance(value, tuple):
        return st.multiselect(label, names, list(value), names.__getitem__, key=key)
    index = list(names).index(value or "")
    return st.selectbox(label, names, index, names.__getitem__, key=key) or None


def _choices(scenario: Scenario, change: Change, field: str) -> Mapping[str, str]:
    """Return the ids that a change's field can take, each with its label."""
    if field == "crew":
        return {crew: crew for crew in scenario.crew}
    if field == "requires":
        return {skill: skill for crew in scenario.crews for skill in crew.skills}
    if isinstance(change, HardenedLink):
        return _links_to_harden(scenario, change.link)
    if field == "zone":
        zones = list(scenario.zones)
        if change.kind == "stronger_hazard":
            zones = [zone for zone in zones if isinstance(zone, HazardZone)]
        elif change.kind == "wider_zone":
            zones = [zone for zone in zones if not isinstance(zone, HazardZone)]
        return {zone.id: zone.id for zone in zones}
    same = {"": "That crew's depot"} if change.kind == "extra_crew" else {}
    return same | node_names(scenario.network)


def _links_to_harden(scenario: Scenario, chosen: str) -> dict[str, str]:
    """Return the labels of the links that can be hardened, by id, with the cut ones first.

    `chosen` is the link or duct that is selected now. It is listed even if it is hardened already.
    """
    network = scenario.network
    cut = {link for failure in scenario.failures for link in failure.cut_links}
    labels = link_names(network)
    names = {}
    for link in sorted(network.fibres, key=lambda link: link.id not in cut):
        if link.id not in network.hardened or link.id == chosen:
            about = [link.id]
            if link.duct:
                about.append(f"duct {link.duct}")
            if link.id in cut:
                about.append("cut")
            names[link.id] = f"{labels[link.id].removesuffix(f' ({link.id})')} ({', '.join(about)})"
    if chosen in network.ducts:
        names.setdefault(chosen, f"Duct {chosen}")
    return names

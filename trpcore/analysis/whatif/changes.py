"""Applies a variant's changes to a scenario."""

from collections.abc import Mapping

import numpy as np
import shapely

from trpcore.analysis.record import with_plan
from trpcore.damage.state import state_of
from trpcore.edit.base import Edit, find, fresh_ids
from trpcore.edit.bypasses import add_bypass
from trpcore.edit.crews import add_generators, set_depot, twin_of
from trpcore.edit.hardening import harden_link
from trpcore.edit.ids import renamed_setting
from trpcore.edit.moving import move_zone
from trpcore.edit.network import build_link
from trpcore.edit.power import add_batteries
from trpcore.edit.revision import revise
from trpcore.edit.settings import apply_settings
from trpcore.edit.zones import set_zones
from trpcore.geo.geometry import KM_PER_DEGREE, Coordinates
from trpcore.model import (
    CircleZone,
    Crew,
    DirectTransport,
    HazardZone,
    InputError,
    Link,
    Network,
    PolygonZone,
    Result,
    Scenario,
    Zone,
)
from trpcore.model.remarks import remarks
from trpcore.model.variants import (
    Batteries,
    BypassKit,
    Change,
    ExtraCrew,
    Generators,
    HardenedLink,
    Helicopter,
    MovedZone,
    NewLink,
    OtherDepot,
    OtherEdit,
    OtherWeights,
    StrongerHazard,
    Variant,
    WiderZone,
)


def apply_variant(base: Scenario, variant: Variant, original: Scenario | None = None) -> Edit:
    """Apply a variant's changes to a scenario.

    Args:
        base: The scenario to change.
        variant: The changes.
        original: The scenario without any options, if `base` has had others applied already.

    Returns:
        The changed scenario, with sentences on what differs.

    Raises:
        InputError: If a change no longer fits, or the cost is negative.
    """
    if variant.cost is not None and variant.cost < 0:
        raise InputError(f"its cost is {variant.cost:,.10g}, but it must be 0 or more.")
    # An extra crew copies its model as that was before other options equipped it.
    models = {c.id: c for c in (original or base).crews if c != base.crew.get(c.id)}
    scenario = base
    notes: list[str] = []
    link_ids: dict[str, str] = {}  # The id that each new link gets, by the id that it asks for.
    for change in variant.changes:
        if isinstance(change, NewLink):
            link_ids[change.id] = _id_for(change, scenario.network)
            change = change.replace(id=link_ids[change.id])
        elif isinstance(change, HardenedLink):
            change = change.replace(link=link_ids.get(change.link, change.link))
        elif isinstance(change, OtherEdit) and link_ids:
            settings = [renamed_setting(each, "link", link_ids) for each in change.settings]
            change = change.replace(settings=settings)
        scenario, new_notes = _apply(scenario, change, models)
        notes += new_notes
    is_built = any(isinstance(c, NewLink | Batteries | HardenedLink) for c in variant.changes)
    if is_built and base.dispatch and base.dispatch.hour:
        notes.append("That counts from the start of the event, not from now.")
    return Edit(scenario, tuple(notes))


def as_scenario(base: Scenario, variant: Variant, plan: Result | None = None) -> Scenario:
    """Return the variant as a scenario of its own, with the progress of the repairs so far.

    Args:
        base: The scenario to change.
        variant: The changes.
        plan: The plan that was found for the variant, which becomes the current plan. Without it,
            crews in the field keep their orders.

    Returns:
        The changed scenario, named after both, and without variants of its own.

    Raises:
        InputError: If a change no longer fits, or the cost is negative.
    """
    changed = apply_variant(base, variant).scenario
    changed = changed.replace(name=f"{base.name}: {variant.name}", variants=(), plan=None)
    return with_plan(changed, plan) if plan else changed


def _apply(scenario: Scenario, change: Change, models: Mapping[str, Crew]) -> Edit:
    """Apply one change. `models` has the crews that an extra crew may copy, by id."""
    match change:
        case ExtraCrew():
            return _extra_crew(scenario, change, models)
        case Helicopter():
            return _helicopter(scenario, change)
        case OtherDepot():
            moved = set_depot(scenario, change.crew, change.node)  # Also checks both names.
            if state_of(scenario).has_set_out(change.crew):
                return Edit(scenario, (f"{change.crew} has left its depot, so nothing changes.",))
            return moved
        case HardenedLink():
            return harden_link(scenario, change.link)
        case NewLink():
            return _new_link(scenario, change)
        case Batteries():
            return add_batteries(scenario, change.nodes, change.hours)
        case Generators():
            return add_generators(scenario, change.crew, change.count)
        case BypassKit():
            return add_bypass(scenario, change.source, change.target, change.hours, change.requires)
        case OtherEdit():
            return apply_settings(scenario, change.settings)
        case MovedZone():
            return move_zone(scenario, change.zone, change.east_km, change.north_km)
        case WiderZone() | StrongerHazard():
            return _worsen(scenario, change)
        case OtherWeights(dvn=dvn, fvl=fvl, fpl=fpl):
            note = f"Weights: DVN {dvn:g}, FVL {fvl:g}, FPL {fpl:g}."
            weights = scenario.weights.replace(dvn=dvn, fvl=fvl, fpl=fpl)
            return Edit(scenario.replace(weights=weights), (note,))


def _extra_crew(scenario: Scenario, change: ExtraCrew, models: Mapping[str, Crew]) -> Edit:
    """Add a copy of a crew of the scenario or of `models`, at the change's node or its depot."""
    model = find("crew", change.crew, {**scenario.crew, **models})
    node = find("node", change.node or model.depot, scenario.network.node)
    crew = twin_of(model, scenario.crew).replace(depot=node.id)
    note = f"A crew like {model.id} joins at {node.label}."
    return revise(scenario, [note], crews=[*scenario.crews, crew])


def _helicopter(scenario: Scenario, change: Helicopter) -> Edit:
    """Let one crew fly, in a new mode of transport of its own."""
    was = find("crew", change.crew, scenario.crew).mode
    modes = scenario.transport
    mode = next(fresh_ids("helicopter-", modes)) if "helicopter" in modes else "helicopter"
    return revise(
        scenario,
        [f"{change.crew} flies at {change.speed_kmh:g} km/h, instead of going by {was}."],
        crews=[c.replace(mode=mode) if c.id == change.crew else c for c in scenario.crews],
        transport={**modes, mode: DirectTransport(speed_kmh=change.speed_kmh)},
    )


def _id_for(change: NewLink, network: Network) -> str:
    """Return the new link's id, or a free one if a link between other sites has taken it."""
    taken = network.link.get(change.id)
    if taken is None or {taken.source, taken.target} == {change.source, change.target}:
        return change.id
    return next(fresh_ids(f"{change.id}-", network.link))


def _new_link(scenario: Scenario, change: NewLink) -> Edit:
    """Build the link, unless the network has one with its id already."""
    network = scenario.network
    if change.id in network.link:
        return Edit(scenario, (f"{network.link_label(network.link[change.id])} is there already.",))
    link = Link(
        id=change.id, source=change.source, target=change.target, length_km=change.length_km
    )
    built, notes = build_link(scenario, link)
    if not built.network.subscribers:
        notes += ("VNs keep their paths, so only those that you lead over it gain.",)
    return Edit(built, notes)


def _worsen(scenario: Scenario, change: WiderZone | StrongerHazard) -> Edit:
    """Return the scenario with a zone made wider, or a hazard made stronger."""
    zones = {zone.id: zone for zone in scenario.zones}
    zone = find("zone", change.zone, zones)
    if isinstance(change, StrongerHazard) and isinstance(zone, HazardZone):
        curve = [point.replace(level=point.level - change.by) for point in zone.curve]
        zones[zone.id] = zone.replace(threshold=zone.threshold - change.by, curve=curve)
        summary = f'Hazard "{zone.id}" is {change.by:g} {zone.unit or zone.measure} stronger.'
    elif isinstance(change, WiderZone) and not isinstance(zone, HazardZone):
        zones[zone.id] = _wider(zone, change.by_km, scenario.network.coordinates)
        summary = f'Zone "{zone.id}" reaches {change.by_km:g} km further.'
    else:
        raise InputError(
            f'zone "{zone.id}" is of another kind. '
            "Use stronger_hazard for a hazard map, and wider_zone for a circle or a polygon."
        )
    changed, notes = set_zones(scenario, zones.values())
    # The threshold is lowered to imitate a stronger hazard, so remarks on odd values do not apply.
    return Edit(changed, (summary, *(note for note in notes if note not in remarks(changed))))


def _wider(zone: CircleZone | PolygonZone, by_km: float, coordinates: Coordinates) -> Zone:
    """Return the zone grown by `by_km` on every side."""
    if isinstance(zone, CircleZone):
        return zone.replace(radius_km=zone.radius_km + by_km)
    points = np.array(zone.points, dtype=float)
    km_per_unit = np.ones(2)
    if coordinates == "geographic":
        points[:, 0] = np.unwrap(points[:, 0], period=360)
        km_per_unit = KM_PER_DEGREE * np.array([np.cos(np.radians(points[:, 1].mean())), 1])
    shape = shapely.make_valid(shapely.Polygon(points * km_per_unit))
    grown = shapely.get_parts(shape.buffer(by_km, quad_segs=4))
    outline = grown[0] if len(grown) == 1 else shapely.MultiPolygon(grown).convex_hull
    points = shapely.get_coordinates(outline.exterior)[:-1] / km_per_unit
    if coordinates == "geographic":
        points = np.column_stack([(points[:, 0] + 180) % 360 - 180, points[:, 1].clip(-90, 90)])
    return zone.replace(points=points.round(6).tolist())

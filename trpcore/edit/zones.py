"""The failures that zones cause, kept in step as the zones or the network change."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from trpcore.edit.areas import cuts_in, nodes_in
from trpcore.edit.base import Edit, find
from trpcore.edit.hazards import drawn_cuts, failed_nodes, map_name, why_harmless
from trpcore.edit.revision import revise
from trpcore.edit.sites import (
    Place,
    Site,
    count_changes,
    cut_at,
    drawn_hours,
    is_guessed,
    link_site,
    new_failures,
    place_along,
    site_labels,
    site_of,
    spared_sites,
)
from trpcore.geo.geometry import XY, fraction_nearest
from trpcore.model import Failure, HazardZone, InputError, Network, Scenario, Zone, ZoneRules
from trpcore.model.limits import MAX_IMPORTED_FAILURES
from trpcore.model.words import listing


def set_zones(scenario: Scenario, zones: Iterable[Zone], rules: ZoneRules | None = None) -> Edit:
    """Replace all the zones, and work out their failures again.

    What a person has broken, spared, edited or reported on stays as it is.

    Args:
        scenario: The scenario to change.
        zones: The zones that it is to have.
        rules: How zones become failures. By default, the scenario's rules stay. Lists of ids that
            are not set in `rules` stay too.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If a zone does not fit the network, or there would be too many failures.
    """
    zones, old = tuple(zones), scenario.zone_rules
    rules = rules or old
    lists = {"spared_links", "spared_nodes", "spared_mains", "edited_failures"}
    unset = lists - rules.model_fields_set
    rules = rules.replace(**{key: getattr(old, key) for key in unset})
    redraw = (rules.seed, rules.repair) != (old.seed, old.repair)

    hits = zone_hits(scenario.network, zones, rules)
    _check_size(zones, hits)
    spared = spared_sites(rules) & hits.keys()
    by_hand = _broken_only_by_hand(scenario.failures)
    to_break = {site: at for site, at in hits.items() if site not in spared and site not in by_hand}
    places, to_break = _match_places(scenario.failures, to_break)
    confirmed, reported = _confirmed_failures(scenario), _reported(scenario)
    failures, earlier = [], Counter[Site]()
    for failure in scenario.failures:
        site, place = site_of(failure), places.get(failure.id)
        if failure.zone is None or (place is None and failure.id in confirmed):
            failures.append(failure)
        elif place:
            if failure.id not in confirmed and not failure.is_power_cut:
                if redraw:
                    failure = failure.replace(repair_hours=drawn_hours(rules, site, earlier[site]))
                if rules.requires != old.requires:
                    failure = failure.replace(requires=rules.requires)
            # A crew has been to a job that was reported on, so that stays where it is.
            stays = failure.id in reported and not failure.is_power_cut
            moved = (
                {"zone": place["zone"]} if stays else _keeping_typed_end(scenario, failure, place)
            )
            failures.append(failure.replace(**moved))
            earlier[site] += 1
    failures += new_failures(scenario, rules, to_break, earlier=earlier)

    notes = _misses(scenario.network, zones, rules, bool(hits))
    if spared:
        notes.append(
            f"In a zone, but marked as not broken: {site_labels(scenario.network, spared)}."
        )
    if outside := [job for job in confirmed if job not in places]:
        notes.append(f"In no zone, but kept for what you entered: {listing(outside)}.")
    if redraw and any(f.zone and f.id not in confirmed and not f.is_power_cut for f in failures):
        but = f", except for {listing(confirmed)}" if confirmed else ""
        notes.append(f"The repair hours of the zones' failures are drawn again{but}.")
    changed, said = revise(scenario, notes, zones=zones, zone_rules=rules, failures=failures)
    return Edit(changed, (count_changes(scenario, changed), *said))


def put_zone(scenario: Scenario, zone: Zone) -> Edit:
    """Add a zone, or replace the one with its id, and work out the failures again.

    Args:
        scenario: The scenario to change.
        zone: A circle, a polygon or a hazard map.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If the zone does not fit the network, or there would be too many failures.
    """
    zones = {each.id: each for each in scenario.zones}
    return edit_zones(scenario, list((zones | {zone.id: zone}).values()))


def delete_zone(scenario: Scenario, zone_id: str) -> Edit:
    """Remove a zone, and those of its failures that no other zone causes.

    Args:
        scenario: The scenario to change.
        zone_id: The zone's id.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there is no such zone.
    """
    find("zone", zone_id, {zone.id: zone for zone in scenario.zones})
    return edit_zones(scenario, [zone for zone in scenario.zones if zone.id != zone_id])


def edit_zones(scenario: Scenario, zones: Sequence[Zone]) -> Edit:
    """Do as `set_zones` does, and begin the notes with the zones that changed, for Undo to show."""
    old, new = ({zone.id: zone for zone in each} for each in (scenario.zones, zones))
    names = {
        "New": [name for name in new if name not in old],
        "Changes to": [name for name in new if old.get(name, new[name]) != new[name]],
        "Deleted": [name for name in old if name not in new],
    }
    summary = []
    for what, ids in names.items():
        if ids:
            noun = "zone" if len(ids) == 1 else "zones"
            quoted = listing([f'"{name}"' for name in ids], most=4)
            summary.append(f"{what} {noun} {quoted}.")
    changed, notes = set_zones(scenario, zones)
    return Edit(changed, (*summary, *notes))


def failures_on(scenario: Scenario, network: Network) -> tuple[list[Failure], list[str]]:
    """Return the failures on a new network, and notes. Zones apply only to what is new or moved.

    Failures whose link or node is gone are left for `revise` to remove.
    """
    old, rules = scenario.network, scenario.zone_rules
    fibres = {link.id for link in network.fibres}
    # Once a bypass is made a link like any other, nobody has to build it.
    built = {job for job in scenario.bypasses if scenario.failure[job].link in fibres}
    before = [_with_ducts(f, old, network) for f in scenario.failures if f.id not in built]
    moved = _new_or_moved(old, network)
    hits = zone_hits(network, scenario.zones, rules) if moved else {}
    exempt = spared_sites(rules) | _broken_only_by_hand(before)
    to_break = {site: at for site, at in hits.items() if site in moved and site not in exempt}
    places, to_break = _match_places(before, to_break)
    confirmed = _confirmed_failures(scenario)
    failures, mended = [], []
    for failure in before:
        site = site_of(failure)
        if failure.zone is None:
            failures.append(_carried_along(failure, old, network))
        elif site not in moved:
            failures.append(failure)
        elif place := places.get(failure.id):
            failures.append(failure.replace(**_keeping_typed_end(scenario, failure, place)))
        elif failure.id in confirmed:
            failures.append(_carried_along(failure, old, network))
        else:
            mended.append(site)
    notes = []
    if to_break:
        notes.append(f"Now broken by a zone: {site_labels(network, to_break)}.")
    if mended:
        notes.append(f"No longer in a zone: {site_labels(network, mended)}.")
    return failures + new_failures(scenario, rules, to_break, network), notes


def zone_hits(network: Network, zones: Sequence[Zone], rules: ZoneRules) -> dict[Site, list[Place]]:
    """Return, for each site that the zones break, the places of its failures.

    A node fails at most once, and a hardened link is never cut. Circles, polygons and threshold
    hazards together cut a link or duct only once, where the first of them meets it. Every cut that
    is drawn from a fragility curve is added to that. Where several zones take a node's mains out,
    the one that does so for longest counts.
    """
    hits: dict[Site, list[Place]] = {}
    cut_once, maps = set[str](), Counter[str]()
    for zone in zones:
        cuts: list[tuple[str, XY]]
        if isinstance(zone, HazardZone) and zone.rule == "curve":
            cuts = drawn_cuts(zone, network, rules.seed, maps[map_name(zone)])
            maps[map_name(zone)] += 1
        else:
            cuts = []
            for link, xy in cuts_in(zone, network).items():
                if link not in cut_once:
                    cuts.append((link, xy))
                    cut_once.update([link, *network.duct_mates(link)])
        if isinstance(zone, HazardZone):
            nodes = failed_nodes(zone, network, rules)
        else:
            nodes = nodes_in(zone, network) if rules.fail_nodes else []
        for link, (x, y) in cuts:
            if link in network.hardened:
                continue
            place = {**cut_at(network, link, x, y), "zone": zone.id}
            hits.setdefault(link_site(network, link), []).append(place)
        for node in nodes:
            hits.setdefault(Site("node", node), [{"node": node, "zone": zone.id}])
    dark = [zone for zone in zones if zone.mains_out_until_hours is not None]
    for zone in sorted(dark, key=lambda each: each.mains_out_until_hours or 0, reverse=True):
        for node in nodes_in(zone, network):
            place = {"node": node, "zone": zone.id, "until_hours": zone.mains_out_until_hours}
            hits.setdefault(Site("mains", node), [place])
    return hits


def _keeping_typed_end(scenario: Scenario, failure: Failure, place: Place) -> Place:
    """Return `place`, with the failure's own end hour if it is a power cut that a user retimed."""
    if failure.is_power_cut:
        zone = next(zone for zone in scenario.zones if zone.id == failure.zone)
        if failure.until_hours != zone.mains_out_until_hours:
            return {**place, "until_hours": failure.until_hours}
    return place


def _confirmed_failures(scenario: Scenario) -> list[str]:
    """Return the ids of the zones' failures that were edited, reported on or are waited for."""
    entered = {*scenario.zone_rules.edited_failures, *_reported(scenario)}
    entered.update(job for failure in scenario.failures for job in failure.after)
    return [failure.id for failure in scenario.failures if failure.zone and failure.id in entered]


def _reported(scenario: Scenario) -> set[str]:
    """Return the ids of the failures that have a standing report."""
    reports = scenario.dispatch.standing_reports if scenario.dispatch else ()
    return {report.failure for report in reports}


def _broken_only_by_hand(failures: Sequence[Failure]) -> set[Site]:
    """Return the sites whose failures were all entered directly. Zones add none there."""
    return {site_of(f) for f in failures} - {site_of(f) for f in failures if f.zone}


def _with_ducts(failure: Failure, old: Network, new: Network) -> Failure:
    """Return a cut with the links that have joined its duct, and without those that have left."""
    if failure.link is None:
        return failure
    if failure.link not in new.link:  # The dig still has to mend the others, and so stays.
        left = [link for link in failure.also_cuts if link in new.link]
        return failure.replace(link=left[0], also_cuts=left[1:]) if left else failure
    was, now = old.duct_mates(failure.link), new.duct_mates(failure.link)
    others = [link for link in failure.also_cuts if link not in was and link in new.link]
    if was == now:
        return failure
    return failure.replace(also_cuts=list(dict.fromkeys([*others, *now])))


def _carried_along(failure: Failure, old: Network, new: Network) -> Failure:
    """Return a cut at the same share of the way along its link in the new network."""
    if failure.link is None or failure.link not in new.link:
        return failure
    line = old.line(old.link[failure.link])
    if line == new.line(new.link[failure.link]):
        return failure
    fraction = fraction_nearest(line, (failure.x or 0, failure.y or 0), old.coordinates)
    place = place_along(new, failure.link, 0.5 if is_guessed(old, failure) else fraction)
    return failure.replace(x=place["x"], y=place["y"])


def _new_or_moved(old: Network, new: Network) -> set[Site]:
    """Return the sites that are new, or have changed in a way that affects what zones break."""
    nodes = {n.id for n in new.nodes if n.id not in old.node or old.node[n.id].xy != n.xy}
    at_nodes = {Site("node", node) for node in nodes} | {Site("mains", node) for node in nodes}
    return at_nodes | {
        link_site(new, link.id)
        for link in new.links
        if (was := old.link.get(link.id)) is None
        or (was.source, was.target, was.route) != (link.source, link.target, link.route)
        or was.temporary != link.temporary
        or (link.id in old.hardened) != (link.id in new.hardened)
        or (was.length_km, old.duct_mates(link.id)) != (link.length_km, new.duct_mates(link.id))
        or nodes.intersection((link.source, link.target))
    }


def _match_places(
    failures: Sequence[Failure], to_break: Mapping[Site, Sequence[Place]]
) -> tuple[dict[str, Place], dict[Site, list[Place]]]:
    """Match the zones' existing failures to the places that the zones now break.

    Each failure gets the best place at its site: its own if possible, then one at the same point,
    then one of the same zone, then any. The results are each failure's place, and the places left
    over.
    """
    left = {site: list(places) for site, places in to_break.items()}
    drawn = [(f, left[site_of(f)]) for f in failures if f.zone and site_of(f) in left]
    given: dict[str, Place] = {}
    for keys in (("zone", "x", "y"), ("x", "y"), ("zone",), ()):
        for failure, free in drawn:
            fits = (p for p in free if all(p.get(key) == getattr(failure, key) for key in keys))
            if failure.id not in given and (place := next(fits, None)):
                given[failure.id] = place
                free.remove(place)
    return given, {site: free for site, free in left.items() if free}


def _check_size(zones: Sequence[Zone], hits: Mapping[Site, Sequence[Place]]) -> None:
    """Raise `InputError` if there is a hazard, and the zones would make too many failures."""
    total = sum(map(len, hits.values()))
    if total > MAX_IMPORTED_FAILURES and any(isinstance(zone, HazardZone) for zone in zones):
        raise InputError(
            f"that would make {total:,} failures, and the limit is {MAX_IMPORTED_FAILURES:,}. "
            "Raise the hazard's threshold, or lower its curve."
        )


def _misses(network: Network, zones: Sequence[Zone], rules: ZoneRules, any_hit: bool) -> list[str]:
    """Return notes on the zones that break nothing.

    `any_hit` says whether the zones together break anything.
    """
    hazards = [zone for zone in zones if isinstance(zone, HazardZone)]
    notes = [
        why_harmless(zone, network) for zone in hazards if not zone_hits(network, [zone], rules)
    ]
    if len(zones) > len(hazards) and not any_hit:
        notes.append("No link lies in a zone. Move it, or make it larger.")
    return notes

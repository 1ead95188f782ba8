"""Deciding what is broken: by zones, by hand, or both."""

from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from trpcore.model import Failure, HazardZone, InputError, Network, Scenario, Zone, ZoneRules
from trpcore.model.disaster import MOST_FAILURES
from trpcore.model.geometry import XY, fraction_nearest, point_along
from trpcore.model.words import count, listing, suggestion
from trpcore.planning.areas import cuts_in, nodes_in
from trpcore.planning.draws import repair_hours
from trpcore.planning.edit import Edit, find, fresh_failure_ids, revise
from trpcore.planning.hazards import drawn_cuts, failed_nodes, why_harmless

Kind = Literal["link", "node"]
Place = Mapping[str, object]
"""The fields of a failure that say where it is, and in which zone."""


class Site(NamedTuple):
    """A link or a node. The two may share an id."""

    kind: Kind
    id: str


def set_zones(scenario: Scenario, zones: Iterable[Zone], rules: ZoneRules | None = None) -> Edit:
    """Replace the zones and redraw their failures. What was broken or spared by hand stays so.

    Settings that `rules` was not given keep their defaults, but for the spared lists, which stay.
    """
    zones, old = tuple(zones), scenario.zone_rules
    rules = rules or old
    unset = {"spared_links", "spared_nodes"} - rules.model_fields_set
    rules = rules.replace(**{key: getattr(old, key) for key in unset})
    redraw = (rules.seed, rules.repair) != (old.seed, old.repair)

    hits = _hits(scenario.network, zones, rules)
    _check_size(zones, hits)
    spared = _spared(rules) & hits.keys()
    by_hand = {_site(failure) for failure in scenario.failures if failure.zone is None}
    due = {site: at for site, at in hits.items() if site not in spared and site not in by_hand}
    places, due = _hand_out(scenario.failures, due)
    failures, earlier = [], Counter[Site]()
    for failure in scenario.failures:
        if failure.zone is None:
            failures.append(failure)
        elif place := places.get(failure.id):
            site = _site(failure)
            hours = _hours(rules, site, earlier[site]) if redraw else failure.repair_hours
            failures.append(failure.replace(**place, repair_hours=hours))
            earlier[site] += 1
    failures += _new_failures(scenario, rules, due, earlier=earlier)

    notes = _changes(scenario, failures) + _misses(scenario.network, zones, rules, bool(hits))
    if spared:
        notes.append(f"In a zone, but spared by hand: {_labels(scenario.network, spared)}.")
    if redraw and any(failure.zone for failure in failures):
        notes.append("The repair hours of the zones' failures were drawn again.")
    return revise(scenario, notes, zones=zones, zone_rules=rules, failures=failures)


def put_zone(scenario: Scenario, zone: Zone) -> Edit:
    """Add a zone, or replace the one with its id."""
    zones = {each.id: each for each in scenario.zones}
    done = f'{"Changed" if zone.id in zones else "Added"} zone "{zone.id}".'
    changed, notes = set_zones(scenario, (zones | {zone.id: zone}).values())
    return Edit(changed, (done, *notes))


def delete_zone(scenario: Scenario, zone_id: str) -> Edit:
    """Remove a zone, and the failures that no other zone causes."""
    find("zone", zone_id, {zone.id: zone for zone in scenario.zones})
    changed, notes = set_zones(scenario, [zone for zone in scenario.zones if zone.id != zone_id])
    return Edit(changed, (f'Deleted zone "{zone_id}".', *notes))


def toggle_link(scenario: Scenario, link_id: str, near: XY | None = None) -> Edit:
    """Mend a cut link, give a spared one back to its zone, or cut it where it is nearest `near`."""
    find("link", link_id, scenario.network.link)
    return _toggle(scenario, Site("link", link_id), near)


def toggle_node(scenario: Scenario, node_id: str) -> Edit:
    """Mend a failed node, give a spared one back to its zone, or fail it."""
    find("node", node_id, scenario.network.node)
    return _toggle(scenario, Site("node", node_id), None)


def _toggle(scenario: Scenario, site: Site, near: XY | None) -> Edit:
    network, rules = scenario.network, scenario.zone_rules
    label = _labels(network, [site])
    failures = [failure for failure in scenario.failures if _site(failure) != site]
    if len(failures) < len(scenario.failures):
        done = f"Mended {label}."
    else:
        in_zone = _hits(network, scenario.zones, rules).get(site)
        if in_zone and site in _spared(rules):
            places, done = in_zone, f"{label} is no longer spared."
        else:
            places = [place_on(network, site, near)]
            done = f"Cut {label}." if site.kind == "link" else f"Node {label} has failed."
        failures += _new_failures(scenario, rules, {site: places})
    changed, notes = set_failures(scenario, failures)
    return Edit(changed, (done, *notes))


def failures_on(scenario: Scenario, network: Network) -> tuple[list[Failure], list[str]]:
    """The failures once the network is replaced, and notes. Only what is new or moved is redrawn.

    Those whose link or node is gone are left for `revise` to remove.
    """
    old, rules = scenario.network, scenario.zone_rules
    moved = _new_or_moved(old, network)
    hits = _hits(network, scenario.zones, rules) if moved else {}
    exempt = _spared(rules) | {_site(f) for f in scenario.failures if f.zone is None}
    due = {site: at for site, at in hits.items() if site in moved and site not in exempt}
    places, due = _hand_out(scenario.failures, due)
    failures, mended = [], []
    for failure in scenario.failures:
        site = _site(failure)
        if site not in moved or (failure.node and not failure.zone):
            failures.append(failure)
        elif failure.zone is None:
            line = old.line(old.link[site.id])
            fraction = fraction_nearest(line, scenario.position(failure.id), old.coordinates)
            failures.append(failure.replace(**_along(network, site.id, fraction)))
        elif place := places.get(failure.id):
            failures.append(failure.replace(**place))
        else:
            mended.append(site)
    notes = [f"Now broken by a zone: {_labels(network, due)}."] if due else []
    notes += [f"No longer in a zone: {_labels(network, mended)}."] if mended else []
    return failures + _new_failures(scenario, rules, due, network.node), notes


def _new_or_moved(old: Network, new: Network) -> set[Site]:
    nodes = {n.id for n in new.nodes if n.id not in old.node or old.node[n.id].xy != n.xy}
    return {Site("node", node) for node in nodes} | {
        Site("link", link.id)
        for link in new.links
        if (was := old.link.get(link.id)) is None
        or (was.source, was.target, was.route) != (link.source, link.target, link.route)
        or nodes.intersection((link.source, link.target))
    }


def set_broken_links(scenario: Scenario, link_ids: Iterable[str]) -> Edit:
    """Cut exactly these links. Failed nodes stay."""
    return _set_broken(scenario, "link", link_ids, scenario.network.link)


def set_broken_nodes(scenario: Scenario, node_ids: Iterable[str]) -> Edit:
    """Fail exactly these nodes. Cuts stay."""
    return _set_broken(scenario, "node", node_ids, scenario.network.node)


def set_failures(scenario: Scenario, failures: Iterable[Failure]) -> Edit:
    """Replace the failures. A zone does not bring back one that was removed, nor move it again."""
    failures = [_by_hand_if_moved(scenario, failure) for failure in failures]
    # A zone would make up the number of a link's cuts, so the rest count as entered by hand.
    thinned = _zone_sites(scenario.failures) - _zone_sites(failures)
    failures = [f.replace(zone=None) if f.zone and _site(f) in thinned else f for f in failures]
    rules = scenario.zone_rules
    mended = {_site(f) for f in scenario.failures} - {_site(f) for f in failures}
    spared = mended & _hits(scenario.network, scenario.zones, rules).keys() if mended else set()
    sites = sorted(_spared(rules) | spared)
    rules = rules.replace(
        spared_links=[site.id for site in sites if site.kind == "link"],
        spared_nodes=[site.id for site in sites if site.kind == "node"],
    )
    notes = _changes(scenario, failures)
    if spared:
        notes.append(f"Spared from now on, whatever the zone: {_labels(scenario.network, spared)}.")
    return revise(scenario, notes, zone_rules=rules, failures=failures)


def _set_broken(
    scenario: Scenario, kind: Kind, ids: Iterable[str], known: Mapping[str, object]
) -> Edit:
    wanted = dict.fromkeys(Site(kind, each) for each in ids)
    if unknown := [site.id for site in wanted if site.id not in known]:
        raise InputError(
            f'{kind} "{each}" does not exist.{suggestion(each, known) or " Leave it out."}'
            for each in unknown
        )
    network, rules = scenario.network, scenario.zone_rules
    kept = [f for f in scenario.failures if _site(f).kind != kind or _site(f) in wanted]
    broken, hits = {_site(f) for f in kept}, _hits(network, scenario.zones, rules)
    due = {
        site: hits.get(site) or [place_on(network, site)] for site in wanted if site not in broken
    }
    return set_failures(scenario, kept + _new_failures(scenario, rules, due))


def _hits(network: Network, zones: Sequence[Zone], rules: ZoneRules) -> dict[Site, list[Place]]:
    """What the zones break. Where they overlap, the first has it."""
    hits: dict[Site, list[Place]] = {}
    for zone in zones:
        cuts: Iterable[tuple[str, XY]]
        if isinstance(zone, HazardZone) and zone.rule == "curve":
            cuts = drawn_cuts(zone, network, rules.seed)
        else:
            cuts = cuts_in(zone, network).items()
        if isinstance(zone, HazardZone):
            nodes = failed_nodes(zone, network, rules)
        else:
            nodes = nodes_in(zone, network) if rules.fail_nodes else []
        for link, (x, y) in cuts:
            places = hits.setdefault(Site("link", link), [])
            if not places or places[0]["zone"] == zone.id:
                places.append({"link": link, "x": x, "y": y, "zone": zone.id})
        for node in nodes:
            hits.setdefault(Site("node", node), [{"node": node, "zone": zone.id}])
    return hits


def _hand_out(
    failures: Sequence[Failure], due: Mapping[Site, Sequence[Place]]
) -> tuple[dict[str, Place], dict[Site, list[Place]]]:
    """A place for each zone's failure that lives on, its own if possible; and the places left."""
    left = {site: {(p.get("x"), p.get("y")): p for p in places} for site, places in due.items()}
    drawn = [(f, left[_site(f)]) for f in failures if f.zone and _site(f) in left]
    given = {f.id: free.pop((f.x, f.y)) for f, free in drawn if (f.x, f.y) in free}
    given |= {f.id: free.pop(next(iter(free))) for f, free in drawn if free and f.id not in given}
    return given, {site: list(free.values()) for site, free in left.items() if free}


def _check_size(zones: Sequence[Zone], hits: Mapping[Site, Sequence[Place]]) -> None:
    total = sum(map(len, hits.values()))
    if total > MOST_FAILURES and any(isinstance(zone, HazardZone) for zone in zones):
        raise InputError(
            f"that would make {total:,} failures, and the limit is {MOST_FAILURES:,}. "
            "Raise the hazard's threshold, or lower its curve."
        )


def _misses(network: Network, zones: Sequence[Zone], rules: ZoneRules, any_hit: bool) -> list[str]:
    hazards = [zone for zone in zones if isinstance(zone, HazardZone)]
    notes = [why_harmless(zone, network) for zone in hazards if not _hits(network, [zone], rules)]
    if len(zones) > len(hazards) and not any_hit:
        notes.append("No link lies in a zone. Move it, or make it larger.")
    return notes


def place_on(network: Network, site: Site, near: XY | None = None) -> Place:
    """The node, or the point of the link that is nearest `near`, or else its middle."""
    if site.kind == "node":
        return {"node": site.id}
    line = network.line(network.link[site.id])
    fraction = 0.5 if near is None else fraction_nearest(line, near, network.coordinates)
    return _along(network, site.id, fraction)


def _along(network: Network, link_id: str, fraction: float) -> Place:
    x, y = point_along(network.line(network.link[link_id]), fraction, network.coordinates)
    return {"link": link_id, "x": round(x, 6), "y": round(y, 6)}


def _new_failures(
    scenario: Scenario,
    rules: ZoneRules,
    due: Mapping[Site, Sequence[Place]],
    taken: Container[str] = (),
    earlier: Mapping[Site, int] | None = None,
) -> list[Failure]:
    """`earlier` counts the failures that a site already has."""
    names = fresh_failure_ids(scenario, taken)
    return [
        Failure.from_dict({"id": next(names), "repair_hours": _hours(rules, site, rank), **place})
        for site, places in due.items()
        for rank, place in enumerate(places, start=(earlier or {}).get(site, 0))
    ]


def _hours(rules: ZoneRules, site: Site, rank: int) -> float:
    """Each further cut of a link has a draw of its own."""
    return repair_hours(rules, f"cut {rank} of" if rank else site.kind, site.id)


def _zone_sites(failures: Iterable[Failure]) -> Counter[Site]:
    return Counter(_site(failure) for failure in failures if failure.zone)


def _by_hand_if_moved(scenario: Scenario, failure: Failure) -> Failure:
    old = scenario.failure.get(failure.id, failure)
    moved = (_site(old), old.x, old.y) != (_site(failure), failure.x, failure.y)
    return failure.replace(zone=None) if moved else failure


def _site(failure: Failure) -> Site:
    return Site("link", failure.link) if failure.link else Site("node", str(failure.node))


def _spared(rules: ZoneRules) -> set[Site]:
    links = {Site("link", each) for each in rules.spared_links}
    return links | {Site("node", each) for each in rules.spared_nodes}


def _labels(network: Network, sites: Iterable[Site]) -> str:
    return listing(
        network.link_label(network.link[name]) if kind == "link" else network.node[name].label
        for kind, name in sorted(sites)
    )


def _changes(scenario: Scenario, failures: Sequence[Failure]) -> list[str]:
    ids = {failure.id for failure in failures}
    changes = {
        "new": len(ids - scenario.failure.keys()),
        "removed": len(scenario.failure.keys() - ids),
    }
    detail = listing(f"{number:,} {word}" for word, number in changes.items() if number)
    return [f"{count(len(failures), 'failure')} in all{': ' if detail else ''}{detail}."]

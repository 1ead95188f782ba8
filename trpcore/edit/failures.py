"""Adding, removing and moving failures directly. These choices outlast any change of the zones."""

from collections import Counter
from collections.abc import Iterable, Mapping

from trpcore.damage.state import state_of
from trpcore.edit.base import Edit, find
from trpcore.edit.revision import revise
from trpcore.edit.sites import (
    Kind,
    Site,
    count_changes,
    distances_km,
    link_site,
    new_failures,
    place_on,
    rules_sparing,
    site_labels,
    site_of,
    spared_sites,
)
from trpcore.edit.zones import zone_hits
from trpcore.geo.geometry import XY
from trpcore.model import Failure, InputError, Network, Scenario, ZoneRules
from trpcore.model.union_find import UnionFind
from trpcore.model.words import amount, listing, suggestion


def set_failures(scenario: Scenario, failures: Iterable[Failure]) -> Edit:
    """Replace all the failures. No zone brings back one that is removed, or one that is moved.

    Args:
        scenario: The scenario to change.
        failures: The failures that it is to have.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there are too many, or one repeats an id or names something that is unknown.
    """
    failures = [_by_hand_if_moved(scenario, failure) for failure in failures]
    # If one of a link's cuts is removed, its zone would add it again. So the link's other cuts
    # are detached from the zone, which then leaves that link alone.
    thinned = _zone_sites(scenario.failures) - _zone_sites(failures)
    failures = [f.replace(zone=None) if f.zone and site_of(f) in thinned else f for f in failures]
    rules = rules_noting_edits(scenario, failures)
    mended = {site_of(f) for f in scenario.failures} - {site_of(f) for f in failures}
    spared = mended & zone_hits(scenario.network, scenario.zones, rules).keys() if mended else set()
    rules = rules_sparing(rules, spared_sites(rules) | spared)
    notes = []
    if spared:
        notes.append(
            f"Marked as not broken, whatever the zone: {site_labels(scenario.network, spared)}."
        )
    changed, said = revise(scenario, notes, zone_rules=rules, failures=failures)
    return Edit(changed, (count_changes(scenario, changed), *said))


def add_tickets(scenario: Scenario, tickets: Mapping[str, Failure]) -> Edit:
    """Add failures that somebody has found, by their ids. A known id updates its failure.

    A new ticket replaces what a zone only guessed at its site, just as a zone adds nothing where
    there is a ticket. While repairs are followed, it is new damage, and so a further job.
    """
    new_sites = {site_of(job) for job in tickets.values() if job.id not in scenario.failure}
    at_those_sites = [
        job
        for job in state_of(scenario).unfinished
        if job.zone and job.id not in tickets and site_of(job) in new_sites
    ]
    edited = scenario.zone_rules.edited_failures
    guesses = [job.id for job in at_those_sites if not (job.id in edited or scenario.dispatch)]
    others = [job.id for job in at_those_sites if job.id not in guesses]
    failures = {name: job for name, job in scenario.failure.items() if name not in guesses}
    changed, notes = set_failures(scenario, (failures | dict(tickets)).values())
    if guesses:
        notes += (f"A ticket takes the place of what a zone had guessed: {listing(guesses)}.",)
    if others:
        notes += (
            f"A ticket adds a further job beside {listing(others)}. "
            "Delete one of the two if they are the same damage.",
        )
    return Edit(changed, notes)


def rules_noting_edits(scenario: Scenario, entered: Iterable[Failure]) -> ZoneRules:
    """Return the zone rules, with the zones' failures that a user has changed marked as edited.

    `entered` are failures as the user now gives them. Each that belongs to a zone and differs from
    the scenario's is added to `edited_failures`.
    """
    rules = scenario.zone_rules
    changed = [f.id for f in entered if f.zone and f != scenario.failure.get(f.id, f)]
    return rules.replace(edited_failures=list(dict.fromkeys([*rules.edited_failures, *changed])))


def set_broken_links(scenario: Scenario, link_ids: Iterable[str]) -> Edit:
    """Cut exactly these links. Failed nodes and bypasses stay as they are.

    Args:
        scenario: The scenario to change.
        link_ids: The ids of the links that are to be cut.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If a link does not exist.
    """
    return _set_broken(scenario, "link", link_ids, scenario.network.link)


def set_broken_nodes(scenario: Scenario, node_ids: Iterable[str]) -> Edit:
    """Fail exactly these nodes. Cuts and power cuts stay as they are.

    Args:
        scenario: The scenario to change.
        node_ids: The ids of the nodes that are to have failed.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If a node does not exist.
    """
    return _set_broken(scenario, "node", node_ids, scenario.network.node)


def toggle_link(scenario: Scenario, link_id: str, near: XY | None = None) -> Edit:
    """Mend a link that is cut, or cut one that is whole. A bypass is removed.

    A link that was spared from a zone is cut by that zone again.

    Args:
        scenario: The scenario to change.
        link_id: The link's id.
        near: A point, in the network's coordinates, nearest to which the link is cut. By default,
            it is cut in the middle.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there is no such link.
    """
    link = find("link", link_id, scenario.network.link)
    if link.temporary:
        return revise(scenario, failures=[f for f in scenario.failures if f.link != link_id])
    return _toggle(scenario, Site("link", link_id), near)


def move_cut(scenario: Scenario, failure_id: str, near: XY) -> Edit:
    """Move a cut along its link. A dig and its splice move together.

    Args:
        scenario: The scenario to change.
        failure_id: The cut's id.
        near: A point in the network's coordinates. The cut moves as near to it as the link comes.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there is no such failure, or it is a failed node.
    """
    failure = find("failure", failure_id, scenario.failure)
    if failure.link is None:
        raise InputError(f"{failure_id} is a failed node, and cannot move. Choose a cut.")
    network = scenario.network
    place = place_on(network, Site("link", failure.link), near)
    moved = failure.replace(x=place["x"], y=place["y"])
    together = _one_repair(scenario, failure)
    changed = set_failures(
        scenario,
        (f.replace(x=moved.x, y=moved.y) if f.id in together else f for f in scenario.failures),
    )
    end, km = distances_km(network, moved)[0]
    note = f"{failure_id} is now {amount(km)} km from {network.node[end].label}."
    return Edit(changed.scenario, (note, *changed.notes[1:]))


def _one_repair(scenario: Scenario, cut: Failure) -> set[str]:
    """Return the ids of the jobs that make up one cut's repair, such as a dig and its splice.

    They are the cut itself, and the jobs at the same point that are tied to it through `after`.
    """
    spot = (cut.link, cut.x, cut.y)
    jobs = {job.id: job for job in scenario.failures if (job.link, job.x, job.y) == spot}
    parts = UnionFind(jobs)
    for job in jobs.values():
        for earlier in jobs.keys() & job.after:
            parts.join(job.id, earlier)
    return {job for job in jobs if parts.find(job) == parts.find(cut.id)}


def toggle_node(scenario: Scenario, node_id: str) -> Edit:
    """Mend a node that has failed, or fail one that works.

    A node that was spared from a zone is failed by that zone again.

    Args:
        scenario: The scenario to change.
        node_id: The node's id.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If there is no such node.
    """
    find("node", node_id, scenario.network.node)
    return _toggle(scenario, Site("node", node_id), None)


def _toggle(scenario: Scenario, site: Site, near: XY | None) -> Edit:
    """Mend a site that is broken, or break one that is not.

    A site that was spared from a zone gets that zone's failures back. Any other link is cut at the
    point nearest to `near`, or in the middle if that is None.
    """
    network, rules = scenario.network, scenario.zone_rules
    label = site_labels(network, [site])
    failures = [failure for failure in scenario.failures if site not in _sites_hit(failure)]
    if len(failures) < len(scenario.failures):
        note = f"Mended {label}."
    else:
        shared = _duct_site(network, site)
        in_zone = zone_hits(network, scenario.zones, rules).get(shared)
        if in_zone and shared in spared_sites(rules):
            places, note = in_zone, f"{label} is broken by its zone again."
        else:
            places = [place_on(network, site, near)]
            note = f"Cut {label}." if site.kind == "link" else f"Node {label} has failed."
            if site.kind == "link" and (mates := network.duct_mates(site.id)):
                others = site_labels(network, (Site("link", mate) for mate in mates))
                note += f" Its duct also holds {others}."
        failures += new_failures(scenario, rules, {shared: places})
    changed, notes = set_failures(scenario, failures)
    return Edit(changed, (note, *notes))


def _set_broken(
    scenario: Scenario, kind: Kind, ids: Iterable[str], known: Mapping[str, object]
) -> Edit:
    """Break exactly these links, or these nodes, and keep the failures of other kinds.

    `known` has the network's links, or its nodes, by id. An id that is not in it raises
    `InputError`.
    """
    wanted = dict.fromkeys(Site(kind, each) for each in ids)
    if unknown := [site.id for site in wanted if site.id not in known]:
        raise InputError(
            f'{kind} "{each}" does not exist.{suggestion(each, known) or " Leave it out."}'
            for each in unknown
        )
    network, rules = scenario.network, scenario.zone_rules
    kept = [
        f
        for f in scenario.failures
        if site_of(f).kind != kind or _sites_hit(f) <= wanted.keys() or f.id in scenario.bypasses
    ]
    # Leaving out one link of a duct mends the duct, and does not cut it anew for the others.
    known_sites = set().union(*map(_sites_hit, scenario.failures))
    hits = zone_hits(network, scenario.zones, rules)
    to_break = {
        _duct_site(network, site): hits.get(_duct_site(network, site)) or [place_on(network, site)]
        for site in wanted
        if site not in known_sites
    }
    return set_failures(scenario, kept + new_failures(scenario, rules, to_break))


def _sites_hit(failure: Failure) -> set[Site]:
    """Return each link that a failure cuts, or else its node or its node's mains."""
    return (
        {Site("link", link) for link in failure.cut_links} if failure.link else {site_of(failure)}
    )


def _duct_site(network: Network, site: Site) -> Site:
    """Return the site that stands for a link's whole duct. Any other site is returned as it is."""
    return link_site(network, site.id) if site.kind == "link" else site


def _zone_sites(failures: Iterable[Failure]) -> Counter[Site]:
    """Return how many failures the zones cause at each site."""
    return Counter(site_of(failure) for failure in failures if failure.zone)


def _by_hand_if_moved(scenario: Scenario, failure: Failure) -> Failure:
    """Return the failure, detached from its zone if the edit has moved it."""
    old = scenario.failure.get(failure.id, failure)
    moved = (site_of(old), old.x, old.y) != (site_of(failure), failure.x, failure.y)
    return failure.replace(zone=None) if moved else failure

"""The links and nodes that can break, and new failures on them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from trpcore.edit.base import fresh_failure_ids
from trpcore.edit.draws import repair_hours
from trpcore.edit.power_cuts import new_power_cut
from trpcore.geo.geometry import XY, fraction_nearest, point_along
from trpcore.model import Failure, InputError, Network, Scenario, ZoneRules
from trpcore.model.words import count, listing

_FIBRE_SLACK = 1.05  # A fibre is a little longer than its cable.

Kind = Literal["link", "node", "mains"]
Place = Mapping[str, object]
"""The fields of a failure that say where it is, and in which zone."""


class Site(NamedTuple):
    """A link, a node or a node's mains. Links that are cut together go by their smallest id."""

    kind: Kind
    id: str


def site_of(failure: Failure) -> Site:
    """Return the link, the node or the mains that a failure breaks."""
    if failure.link:
        return Site("link", min(failure.cut_links))
    return Site("mains" if failure.is_power_cut else "node", str(failure.node))


def link_site(network: Network, link_id: str) -> Site:
    """Return the site of a cut on a link, which all the links in its duct share."""
    return Site("link", min([link_id, *network.duct_mates(link_id)]))


def cut_at(network: Network, link_id: str, x: float, y: float) -> Place:
    """Return the place of a cut, with the other links of its duct."""
    mates = network.duct_mates(link_id)
    return {"link": link_id, "x": x, "y": y} | ({"also_cuts": mates} if mates else {})


def one_a_duct(network: Network, cuts: Mapping[str, XY]) -> list[Place]:
    """Return the places of cuts on these links, keeping only the first cut in each duct."""
    first = {link_site(network, link): link for link in reversed(list(cuts))}
    kept = set(first.values())
    return [cut_at(network, link, *xy) for link, xy in cuts.items() if link in kept]


def spared_sites(rules: ZoneRules) -> set[Site]:
    """Return the links, nodes and mains that the rules keep from all zones."""
    links = {Site("link", each) for each in rules.spared_links}
    nodes = {Site("node", each) for each in rules.spared_nodes}
    return links | nodes | {Site("mains", each) for each in rules.spared_mains}


def rules_sparing(rules: ZoneRules, sites: Iterable[Site]) -> ZoneRules:
    """Return the rules with exactly these sites spared. This is the reverse of `spared_sites`."""
    sites = sorted(sites)
    return rules.replace(
        spared_links=[site.id for site in sites if site.kind == "link"],
        spared_nodes=[site.id for site in sites if site.kind == "node"],
        spared_mains=[site.id for site in sites if site.kind == "mains"],
    )


def site_labels(network: Network, sites: Iterable[Site]) -> str:
    """Return the names of the sites as one phrase, as in "Bonn – Essen and mains at Köln"."""
    return listing(_label(network, site) for site in sorted(sites))


def _label(network: Network, site: Site) -> str:
    """Return the site's name for users: a link's label, a node's, or "mains at" a node."""
    if site.kind == "link":
        return network.link_label(network.link[site.id])
    label = network.node[site.id].label
    return f"mains at {label}" if site.kind == "mains" else label


def place_on(network: Network, site: Site, near: XY | None = None) -> Place:
    """Return the place of a failure at a site.

    On a link, it is the point that is nearest to `near`, or the middle if that is not given.
    """
    if site.kind == "node":
        return {"node": site.id}
    line = network.line(network.link[site.id])
    fraction = 0.5 if near is None else fraction_nearest(line, near, network.coordinates)
    return place_along(network, site.id, fraction)


def place_along(network: Network, link_id: str, fraction: float) -> Place:
    """Return the place of a cut at a fraction of the way from a link's source to its target."""
    x, y = point_along(network.line(network.link[link_id]), fraction, network.coordinates)
    return cut_at(network, link_id, round(x, 6), round(y, 6))


def place_at_distance(network: Network, link_id: str, end: str, km: float) -> Place:
    """Return the place of a cut that is `km` along the fibre from the node `end`.

    The distance is taken as a share of the link's stated length. Raises `InputError` if the node is
    not an end of the link, or the distance is clearly past the other end.
    """
    link = network.link[link_id]
    length_km, label = network.length_km(link), network.link_label(link)
    if end not in (link.source, link.target):
        raise InputError(f'"{network.node[end].label}" is no end of {label}. Name one that is.')
    if km > length_km * _FIBRE_SLACK:
        raise InputError(
            f"{km:g} km is past the end of {label}, which is {length_km:.3g} km long. "
            "Check the unit, or correct the link's length."
        )
    share = min(1.0, km / length_km) if length_km else 0.0
    place = dict(place_along(network, link_id, share if end == link.source else 1 - share))
    if place == place_along(network, link_id, 0.5):  # `is_guessed` would mistake the middle.
        place["x"] = round(float(str(place["x"])) + 1e-6, 6)
    return place


def distances_km(network: Network, failure: Failure) -> list[tuple[str, float]]:
    """Return each end of a cut's link with the km to it along the fibre, the nearer first."""
    link, xy = network.link[str(failure.link)], (failure.x or 0, failure.y or 0)
    share = fraction_nearest(network.line(link), xy, network.coordinates)
    km = network.length_km(link)
    return sorted([(link.source, share * km), (link.target, (1 - share) * km)], key=lambda e: e[1])


def is_guessed(network: Network, failure: Failure) -> bool:
    """Return whether nobody has located a cut: a zone put it there, or it is at the very middle."""
    if failure.link is None:
        return False
    middle = place_along(network, failure.link, 0.5)
    return failure.zone is not None or (failure.x, failure.y) == (middle["x"], middle["y"])


def new_failures(
    scenario: Scenario,
    rules: ZoneRules,
    due: Mapping[Site, Sequence[Place]],
    network: Network | None = None,
    earlier: Mapping[Site, int] | None = None,
) -> list[Failure]:
    """Return a new failure for each place in `due`, with random repair hours.

    `network` is for an edit that replaces the scenario's network. `earlier` counts the failures
    that each site already has.
    """
    nodes = (network or scenario.network).node
    names = fresh_failure_ids(scenario, nodes)
    failures: dict[str, Failure] = {}
    for site, places in due.items():
        for rank, place in enumerate(places, start=(earlier or {}).get(site, 0)):
            if site.kind == "mains":
                failure = new_power_cut(scenario, nodes[site.id], 0, nodes, failures)
                failure = failure.replace(**place)
            else:
                drawn = {"repair_hours": drawn_hours(rules, site, rank), "requires": rules.requires}
                failure = Failure.from_dict({"id": next(names), **drawn, **place})
            failures[failure.id] = failure
    return list(failures.values())


def drawn_hours(rules: ZoneRules, site: Site, rank: int) -> float:
    """Return the random repair hours of a site's failure. `rank` counts its earlier failures."""
    return repair_hours(rules, f"cut {rank} of" if rank else site.kind, site.id)


def count_changes(before: Scenario, after: Scenario) -> str:
    """Return a note on how many failures there are, and how many are new or removed."""
    if after.failures and not before.failures and all(map(after.is_break, after.failures)):
        return f"{count(len(after.failures), 'new failure')}."
    changes = {
        "new": len(after.failure.keys() - before.failure.keys()),
        "removed": len(before.failure.keys() - after.failure.keys()),
    }
    total = kinds_counted(after, after.failures)
    detail = listing(f"{number:,} {word}" for word, number in changes.items() if number)
    return f"{total} in all: {detail}." if detail else f"{total} in all."


def kinds_counted(scenario: Scenario, failures: Sequence[Failure]) -> str:
    """Return how many there are of each kind, as in "9 failures, 4 power cuts and 1 bypass"."""
    power_cuts = sum(failure.is_power_cut for failure in failures)
    bypasses = sum(failure.id in scenario.bypasses for failure in failures)
    digs = sum(failure.id in scenario.preparations for failure in failures)
    kinds = [count(len(failures) - digs - power_cuts - bypasses, "failure")]
    if digs:
        kinds.append(count(digs, "dig"))
    if power_cuts:
        kinds.append(count(power_cuts, "power cut"))
    if bypasses:
        kinds.append(count(bypasses, "bypass", "bypasses"))
    return listing(kinds)

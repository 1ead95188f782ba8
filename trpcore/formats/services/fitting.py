"""Turns a file's services into a scenario's virtual networks, with notes on their routes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from trpcore.damage.protection import shared_risks_sentence
from trpcore.edit import Edit, revise
from trpcore.formats.network.attributes import as_text
from trpcore.formats.parsing.odd_rows import OddRows, named_row
from trpcore.formats.services.links import ServiceLink
from trpcore.formats.services.routes import RouteFinder, ServiceRoute
from trpcore.model import InputError, Network, Scenario, VirtualLink, VirtualNetwork
from trpcore.model.union_find import UnionFind
from trpcore.model.words import count, listing

_OUTCOMES = {
    "stated": "The stated path is kept for {}",
    "waypoints": "The shortest ways between the waypoints are taken for {}",
    "shortest": "No path is stated for {}, so the shortest is taken",
    "apart": "No protection path is stated for {}, so the most separate one is taken",
    "unprotected": "The network has no second route to protect {}",
    "blocked": "This leaves out {} that no path of the network can carry",
    "loop": "This leaves out {} with both ends on one node",
}


def add_services(scenario: Scenario, services: Sequence[ServiceLink]) -> Edit:
    """Add the VNs in place of those with the same ids, or raise with every problem."""
    finder = RouteFinder(scenario.network)
    routes: list[ServiceRoute | None] = []
    for service in services:
        routes.append(finder.route(service, routes[-1] if service.protects else None))
    stated = _stated(services, finder.problems)
    if finder.problems:
        raise InputError(dict.fromkeys(finder.problems))
    carried, notes = _carried_links(services, routes)
    if not carried:
        fix = "Open the network that they belong to, or add the missing links."
        raise InputError(" ".join(["none of the services can be carried.", *notes, fix]))
    notes += _doubts(services, routes)
    if finder.passed_over:
        notes.append(f"Skips the waypoints that are no node: {listing(finder.passed_over, 4)}.")
    known = {vn.id: vn for vn in scenario.virtual_networks}
    vns = list(_connected_vns(carried, stated, known, notes))
    if risky := shared_risks_sentence(scenario.network, vns):
        notes.append(risky)
    ids = {vn.id for vn in vns} | carried.keys()
    if replaced := [vn.id for vn in scenario.virtual_networks if vn.id in ids]:
        notes.append(f"The file's version replaces the earlier {listing(replaced)}.")
    kept = [vn for vn in scenario.virtual_networks if vn.id not in ids]
    links = count(sum(len(vn.links) for vn in vns), "virtual link")
    added = f"{count(len(vns), 'new virtual network')} with {links}."
    return revise(scenario, [added, *notes], virtual_networks=[*kept, *vns])


def with_known_ends(
    network: Network, services: Sequence[ServiceLink], rule: OddRows
) -> tuple[list[ServiceLink], list[str]]:
    """Return the services whose ends are in the network, and a note for each that is left out."""
    finder = RouteFinder(network)
    odd = {}
    for service in services:
        if fault := finder.unknown_end(service):
            odd[named_row(service.place, service.vn)] = fault
    notes = rule.left_out(odd, len({service.place for service in services}))
    return [each for each in services if named_row(each.place, each.vn) not in odd], notes


def virtual_link(service: ServiceLink, route: ServiceRoute) -> VirtualLink:
    """Return the virtual link of a row or a service, on the route that was found for it."""
    ends = {"source": route.source, "target": route.at}
    carried = {"path": route.path, "bandwidth": service.bandwidth}
    return VirtualLink.from_dict({**service.link_fields, **ends, **carried})


def virtual_network(
    name: str,
    links: Sequence[VirtualLink],
    stated: Mapping[str, object],
    old: VirtualNetwork | None,
) -> VirtualNetwork:
    """Return the VN of these links. A field that is not `stated` stays as in `old`."""
    hosts = _hosts(links)
    kept = [node for node in old.nodes if node in hosts] if old else []
    nodes = dict.fromkeys([*kept, *hosts])
    own = {"id": name, "nodes": list(nodes), "links": links}
    return VirtualNetwork.from_dict({**dict(old or ()), **stated, **own})


def _stated(services: Sequence[ServiceLink], problems: list[str]) -> dict[str, dict[str, Any]]:
    """Return the fields that the services give each VN. Of several SLAs, the earliest counts.

    Any other field on which two services disagree is added to `problems`.
    """
    stated: dict[str, dict[str, Any]] = defaultdict(dict)
    for service in services:
        fields = stated[service.vn]
        due = service.due_hours
        if due is not None:
            fields["due_hours"] = min(due, fields.get("due_hours", due))
        for key, value in {"priority": service.priority, **service.vn_fields}.items():
            if value is not None and (first := fields.setdefault(key, value)) != value:
                problems.append(
                    f'{service.place}: "{service.vn}" has {key} {as_text(value)} here and '
                    f"{as_text(first)} before. Give a virtual network one {key}."
                )
    return stated


def _carried_links(
    services: Sequence[ServiceLink], routes: Sequence[ServiceRoute | None]
) -> tuple[dict[str, list[VirtualLink]], list[str]]:
    """Return the links that can be carried, by VN, and a note on each way of routing."""
    carried = defaultdict(list)
    outcomes = defaultdict(list)
    for service, route in zip(services, filter(None, routes), strict=True):
        if route.blocked and route.routing == "apart":
            outcomes["unprotected"].append(f"{service.vn} ({service.source} to {service.target})")
            continue
        if route.blocked or route.source == route.at:
            what = "protection, " if service.protects else ""
            name = f"{service.vn} ({what}{service.source} to {service.target})"
            outcomes["blocked" if route.blocked else "loop"].append(name)
            continue
        outcomes[route.routing].append(service.vn)
        carried[service.vn].append(virtual_link(service, route))
    notes = [
        f"{note.format(count(len(names), 'virtual link'))}: {listing(dict.fromkeys(names))}."
        for outcome, note in _OUTCOMES.items()
        if (names := outcomes[outcome])
    ]
    return carried, notes


def _doubts(services: Sequence[ServiceLink], routes: Sequence[ServiceRoute | None]) -> list[str]:
    """Return notes on the paths that can be carried, but are probably mistakes."""
    doubts = defaultdict(list)
    previous_path: list[str] = []
    for service, route in zip(services, filter(None, routes), strict=True):
        name = f"{service.vn} ({service.place})"
        links = set(route.path)
        if len(links) < len(route.path):
            doubts["Check the path, which runs over a link twice"].append(name)
        if service.protects and links and links == set(previous_path):
            doubts["Not protected, as both paths are the same"].append(name)
        previous_path = route.path
    return [f"{doubt}: {listing(dict.fromkeys(names))}." for doubt, names in doubts.items()]


def _connected_vns(
    carried: Mapping[str, list[VirtualLink]],
    stated: Mapping[str, Mapping[str, object]],
    known: Mapping[str, VirtualNetwork],
    notes: list[str],
) -> Iterator[VirtualNetwork]:
    """Yield a VN for each connected piece of each VN's links, and name the split VNs in `notes`.

    A VN in pieces could never be restored. The mappings are by VN id: `carried` holds the links,
    `stated` the fields that the file gives, and `known` the VNs that the scenario already has.
    """
    split = []
    for name, links in carried.items():
        parts = UnionFind(_hosts(links))
        for link in links:
            parts.join(link.source, link.target)
        pieces = defaultdict(list)
        for link in links:
            pieces[parts.find(link.source)].append(link)
        if len(pieces) > 1:
            split.append(f"{name} into {len(pieces)}")
        for number, piece in enumerate(pieces.values(), start=1):
            vn_id = f"{name} (part {number})" if len(pieces) > 1 else name
            yield virtual_network(vn_id, piece, stated.get(name, {}), known.get(name))
    if split:
        notes.append(f"Split what is not connected even with nothing failed: {listing(split)}.")


def _hosts(links: Sequence[VirtualLink]) -> list[str]:
    """Return the nodes at the ends of the links, each once."""
    return list(dict.fromkeys(end for link in links for end in (link.source, link.target)))

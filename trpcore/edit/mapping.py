"""Virtual networks made by hand, and keeping every VN on the network as that changes."""

import itertools
from collections.abc import Iterable, Sequence
from functools import lru_cache

from trpcore.damage.protection import protected_pairs, shared_risks, shared_risks_sentence
from trpcore.edit.base import Edit, find, fresh_ids
from trpcore.edit.revision import revise
from trpcore.edit.routing import Router
from trpcore.model import InputError, Network, Scenario, VirtualLink, VirtualNetwork
from trpcore.model.union_find import UnionFind
from trpcore.model.words import count, listing

_router = lru_cache(maxsize=1)(Router)


def set_vns(scenario: Scenario, vns: Iterable[VirtualNetwork]) -> Edit:
    """Replace all the virtual networks.

    Args:
        scenario: The scenario to change.
        vns: The virtual networks that it is to have.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If one is not connected, repeats an id, or has a path that does not fit.
    """
    vns = tuple(vns)
    links = count(sum(len(vn.links) for vn in vns), "virtual link")
    note = f"{count(len(vns), 'virtual network')} with {links} in all."
    return revise(scenario, [note], virtual_networks=vns)


def add_vn(
    scenario: Scenario,
    nodes: Iterable[str],
    priority: float = 1,
    *,
    name: str | None = None,
    protected: bool = False,
    due_hours: float | None = None,
    late_cost: float = 0,
) -> Edit:
    """Add a virtual network that joins some nodes in a ring, over shortest paths.

    Args:
        scenario: The scenario to change.
        nodes: The ids of two or more nodes, in the order of the ring.
        priority: How many times its downtime counts.
        name: Its id. By default, this is the first free one of VN1, VN2 and so on.
        protected: Whether each virtual link gets a second one that avoids its path.
        due_hours: When its SLA says that it must be back, in hours from the start.
        late_cost: The penalty in money for each hour that it is cut off after that.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If the name is taken, or the nodes are too few, unknown or not connected.
    """
    network, hosts = scenario.network, list(dict.fromkeys(nodes))
    labels = [find("node", host, network.node).label for host in hosts]
    if len(hosts) < 2:
        raise InputError("A virtual network needs two nodes or more. Pick another.")
    ring = list(itertools.pairwise(hosts))
    if len(hosts) > 2:
        ring.append((hosts[-1], hosts[0]))
    links = [VirtualLink(source=a, target=b, path=shortest_path(network, a, b)) for a, b in ring]
    spares = []
    if protected:
        spares = [protection_path(network, _router(network), link) for link in links]
        links += [link.replace(path=path) for link, path in zip(links, spares, strict=True) if path]
    taken = {vn.id for vn in scenario.virtual_networks}
    name = (name or "").strip() or next(fresh_ids("VN", taken))
    if name in taken:
        raise InputError(f'There is a VN called "{name}" already. Give another name.')
    vn = VirtualNetwork(
        id=name,
        priority=priority,
        nodes=tuple(hosts),
        links=tuple(links),
        due_hours=due_hours,
        late_cost=late_cost,
    )
    notes = [f"Added {name}, which joins {listing(labels)}."]
    if not all(spares):
        notes.append(
            f"The network has no second path for {count(spares.count(()), 'virtual link')}."
        )
    if warning := shared_risks_sentence(network, [vn]):
        notes.append(warning)
    return revise(scenario, notes, virtual_networks=[*scenario.virtual_networks, vn])


def protection_path(network: Network, router: Router, working: VirtualLink) -> tuple[str, ...]:
    """Return a second path that shares the fewest links and ducts with a virtual link's own.

    Of several, it is the shortest. It is empty if there is no other path.
    """
    avoid = _with_duct_mates(network, working.path)
    path = router.path(working.source, working.target, avoid) or ()
    return () if set(path) == set(working.path) else path


def shortest_path(network: Network, source: str, target: str) -> tuple[str, ...]:
    """Return the shortest path in km between two nodes.

    Args:
        network: The physical network. Its temporary links are not used.
        source: The id of the node at which the path starts.
        target: The id of the node at which it ends.

    Returns:
        The ids of the path's links, in order.

    Raises:
        InputError: If a node does not exist, or no path joins the two.
    """
    a, b = (find("node", end, network.node).label for end in (source, target))
    path = _router(network).path(source, target)
    if path is None:
        raise InputError(f"No path leads from {a} to {b}. Add links that join them.")
    return path


def vns_on(scenario: Scenario, network: Network) -> tuple[list[VirtualNetwork], list[str]]:
    """Return the VNs mapped onto a new network, and notes. A path that still exists is kept."""
    broken = {
        link.id
        for link in scenario.network.links
        if (now := network.link.get(link.id)) is None
        or now.temporary
        or {now.source, now.target} != {link.source, link.target}
    }
    vns, removed = [], []
    rerouted: list[str] = []
    shrunk: list[str] = []
    exposed: list[str] = []
    router = None
    for vn in scenario.virtual_networks:
        hosts = [host for host in vn.nodes if host in network.node]
        whole = len(hosts) == len(vn.nodes)
        if whole and all(broken.isdisjoint(link.path) for link in vn.links):
            vns.append(vn)
            continue
        router = router or Router(network)
        links = _remapped(_links_among(vn, hosts), broken, network, router)
        if links is None or (not whole and len(hosts) < 2):
            removed.append(vn.id)
        else:
            vns.append(vn.replace(nodes=hosts, links=links))
            if not whole:
                shrunk.append(vn.id)
                continue
            rerouted.append(vn.id)
            if _is_protected(scenario.network, vn) and not _is_protected(network, vns[-1]):
                exposed.append(vn.id)
    outcomes = {
        "Moved to other paths": rerouted,
        "No longer protected, as one cut would break both paths": exposed,
        "Kept with fewer nodes": shrunk,
        "Removed, as their nodes can no longer be joined": removed,
    }
    return vns, [f"{what}: {listing(names)}." for what, names in outcomes.items() if names]


def _links_among(vn: VirtualNetwork, hosts: Sequence[str]) -> list[VirtualLink]:
    """Return the VN's links between these hosts, plus pathless ones that keep them connected."""
    links = [link for link in vn.links if link.source in hosts and link.target in hosts]
    parts = UnionFind(hosts)
    for link in links:
        parts.join(link.source, link.target)
    gaps = [pair for pair in itertools.pairwise(hosts) if parts.join(*pair)]
    return links + [VirtualLink(source=a, target=b, path=()) for a, b in gaps]


def _remapped(
    links: Sequence[VirtualLink], broken: set[str], network: Network, router: Router
) -> list[VirtualLink] | None:
    """Return the virtual links with a new path for each that has none or uses a `broken` link.

    `broken` has ids of physical links. A new path avoids, where it can, the paths of the virtual
    links that protect it. The result is None if any virtual link cannot be routed.
    """
    mapped = [link if broken.isdisjoint(link.path) else link.replace(path=()) for link in links]
    for i, link in enumerate(mapped):
        if link.path:
            continue
        ends = {link.source, link.target}
        # Links that took the same path before were no protection for each other.
        partners = (
            now
            for now, was in zip(mapped, links, strict=True)
            if {now.source, now.target} == ends and set(was.path) != set(links[i].path)
        )
        avoid = _with_duct_mates(network, (each for other in partners for each in other.path))
        if (path := router.path(link.source, link.target, avoid)) is None:
            return None
        mapped[i] = link.replace(path=path)
    return mapped


def _with_duct_mates(network: Network, links: Iterable[str]) -> set[str]:
    """Return these links and all others that share a duct with one of them."""
    return {each for link in links for each in (link, *network.duct_mates(link))}


def _is_protected(network: Network, vn: VirtualNetwork) -> bool:
    """Return whether the VN has paths that stand in for each other, and no dig cuts both."""
    return any(protected_pairs(vn)) and not shared_risks(network, vn)

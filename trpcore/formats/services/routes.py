"""Finds a service's nodes and its route on a network."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from trpcore.edit import Router
from trpcore.edit.mapping import protection_path
from trpcore.edit.names import folded
from trpcore.formats.services.equipment_names import SITE_JOINER, site_of, sites_along
from trpcore.formats.services.links import ServiceLink
from trpcore.model import Link, Network, VirtualLink
from trpcore.model.words import listing, suggestion

Routing = Literal["stated", "waypoints", "shortest", "apart"]

_MAX_SUGGESTIONS = 30  # Each one compares a name with every node's.


@dataclass
class ServiceRoute:
    """A path from `source` that has reached `at`. It is `blocked` if a stop was unreachable."""

    source: str
    at: str
    routing: Routing = "stated"
    path: list[str] = field(default_factory=list)
    visited: set[str] = field(default_factory=set)
    blocked: bool = False


class RouteFinder:
    """Routes services on one network.

    Attributes:
        problems: The faults of the services so far.
        passed_over: The loose waypoints that name nothing in the network.
    """

    def __init__(self, network: Network) -> None:
        self.problems: list[str] = []
        self.passed_over: dict[str, None] = {}
        self._network = network
        self._suggestions = 0
        self._router = Router(network)
        self._nodes_by_name: dict[str, set[str]] = defaultdict(set)
        for node in network.nodes:
            for name in (node.id, node.label):
                self._nodes_by_name[folded(name)].add(node.id)
        self._links_by_site: dict[str, list[Link]] = defaultdict(list)
        self._direct: dict[frozenset[str], Link] = {}
        for link in sorted(network.links, key=network.length_km):
            self._direct.setdefault(frozenset((link.source, link.target)), link)
            for site in link.id.split(SITE_JOINER)[1:-1]:
                self._links_by_site[site.casefold()].append(link)

    def route(
        self, service: ServiceLink, working: ServiceRoute | None = None
    ) -> ServiceRoute | None:
        """Return the service's route, or None if it has a fault.

        A service that states no route avoids the links of `working`.
        """
        known = len(self.problems)
        source, target = (self._node(service, end) for end in (service.source, service.target))
        if source is None or target is None:
            return None
        if working and working.path and not (service.path or service.via):
            link = VirtualLink(source=source, target=target, path=tuple(working.path))
            apart = protection_path(self._network, self._router, link)
            return ServiceRoute(source, target, "apart", list(apart), blocked=not apart)
        for path in (service.path, service.path[::-1]):
            if path and self._leads_to(source, path) == target:
                return ServiceRoute(source, target, path=list(path))
        via = service.via or service.path
        if not service.via and (fault := self._path_fault(service)):
            self.problems.append(f"{service.place}: {fault}")
            return None
        if via and self._matches(via[0]) == {target} and self._matches(via[-1]) == {source}:
            via = via[::-1]
        route = ServiceRoute(source, source, "stated" if via else "shortest", visited={source})
        for name in via:
            self._pass(route, service, name)
        self._go(route, target)
        return route if len(self.problems) == known else None

    def unknown_end(self, service: ServiceLink) -> str | None:
        """Return a message about the first end of the service that is no node, or None."""
        unknown = (end for end in (service.source, service.target) if not self._matches(end))
        return next(map(self._no_such_node, unknown), None)

    def _no_such_node(self, name: str) -> str:
        """Return the message for an unknown node. Only the first few suggest a similar name."""
        self._suggestions += 1
        labels = (node.label for node in self._network.nodes)
        near = suggestion(site_of(name), labels) if self._suggestions <= _MAX_SUGGESTIONS else ""
        fix = near or " Correct it, or open the network that it belongs to."
        return f'the network has no node "{name}".{fix}'

    def _matches(self, name: str) -> set[str]:
        """Return the ids of the nodes that a name, or the name of equipment there, may mean."""
        for spelling in (name, site_of(name)):
            if spelling in self._network.node:
                return {spelling}
            if found := self._nodes_by_name.get(folded(spelling)):
                return found
        return set()

    def _node(self, service: ServiceLink, name: str) -> str | None:
        """Return the id of the one node that a name means, or add a problem and return None."""
        if len(matches := self._matches(name)) == 1:
            return min(matches)
        if matches:
            fault = f'"{name}" may be node {listing(sorted(matches))}. Give the id of one.'
        else:
            fault = self._no_such_node(name)
        self.problems.append(f"{service.place}: {fault}")
        return None

    def _leads_to(self, at: str, path: Sequence[str]) -> str | None:
        """Return the node at which a path of links from `at` ends, or None if it is broken."""
        for link_id in path:
            link = self._network.link.get(link_id)
            if link is None or at not in (link.source, link.target):
                return None
            at = link.other_end(at)
        return at

    def _path_fault(self, service: ServiceLink) -> str | None:
        """Return the error for a path that does not lead over links between the service's ends.

        The result is None if the path should be read as a list of nodes instead.
        """
        links = self._network.link
        if not any(step in links for step in service.path):
            return None
        # Where links and nodes share ids, only a list that starts at an end is surely of nodes.
        ends = self._matches(service.source) | self._matches(service.target)
        if all(map(self._matches, service.path)) and self._matches(service.path[0]) <= ends:
            return None
        if unknown := [f'"{step}"' for step in service.path if step not in links]:
            return f"the network has no link {listing(unknown)}. Give only links, or only nodes."
        return (
            f'the path does not lead from "{service.source}" to "{service.target}". '
            "List its links in order, or leave it empty for the shortest."
        )

    def _pass(self, route: ServiceRoute, service: ServiceLink, name: str) -> None:
        """Extend the route through the waypoint `name`, a node or equipment on a link.

        An unknown name is added to `passed_over` if the service's waypoints are loose, and
        otherwise to `problems`.
        """
        if self._matches(name) or not (service.loose or name.casefold() in self._links_by_site):
            if (node := self._node(service, name)) is not None:
                self._go(route, node)
            return
        sites = (name,) if name.casefold() in self._links_by_site else sites_along(name) or (name,)
        for site in sites:
            if len(nodes := self._matches(site)) == 1:
                if not nodes <= route.visited:
                    self._go(route, min(nodes))
            elif links := self._links_by_site.get(site.casefold()):
                self._cross(route, links)
            else:
                self.passed_over[name] = None

    def _cross(self, route: ServiceRoute, links: Sequence[Link]) -> None:
        """Extend the route to the nearest of the links and over it, unless it already uses one."""
        if any(link.id in route.path for link in links):
            return
        entries = [(link, end) for link in links for end in (link.source, link.target)]
        link, end = min(entries, key=lambda entry: self._distance_km(route.at, entry[1]))
        self._go(route, end)
        route.path.append(link.id)
        route.at = link.other_end(end)
        route.visited.add(route.at)

    def _distance_km(self, source: str, target: str) -> float:
        """Return the fibre length of the shortest path, or infinity if there is none."""
        path = self._router.path(source, target)
        if path is None:
            return float("inf")
        return sum(self._network.length_km(self._network.link[link]) for link in path)

    def _go(self, route: ServiceRoute, node: str) -> None:
        """Extend the route to a node, over a direct link or else by the shortest way."""
        if node == route.at:
            return
        direct = self._direct.get(frozenset((route.at, node)))
        if direct and route.routing != "shortest":
            route.path.append(direct.id)
        else:
            path = self._router.path(route.at, node)
            route.blocked |= path is None
            route.path += path or ()
            if route.routing == "stated":
                route.routing = "waypoints"
        route.at = node
        route.visited.add(node)

"""What the failures take down, and when each thing is back."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Generic, TypeVar

import numpy as np

from trpcore.damage.state import state_of
from trpcore.damage.subscribers import NEVER_DOWN, SubscriberNetwork
from trpcore.geo.geometry import Floats
from trpcore.model import Scenario, VirtualNetwork
from trpcore.model.union_find import UnionFind

_Key = TypeVar("_Key")


@dataclass(frozen=True)
class Returns:
    """When each thing is back, in hours from the start. What never went down is not listed.

    Attributes:
        links: The physical links by id, without the temporary ones.
        virtual_links: The virtual links, by their VN's id and their position among its links.
        vns: The virtual networks that are cut off, by id.
        nodes: The nodes whose subscribers are cut off, by id.
    """

    links: Mapping[str, float]
    virtual_links: Mapping[tuple[str, int], float]
    vns: Mapping[str, float]
    nodes: Mapping[str, float] = field(default_factory=dict)

    def after(self, hour: float) -> "Returns":
        """Return only what is back later than `hour`."""
        kinds = vars(self).values()
        return Returns(*({key: at for key, at in kind.items() if at > hour} for kind in kinds))


def failures_by_link(scenario: Scenario, jobs: Iterable[str] | None = None) -> dict[str, list[str]]:
    """Return the failures that each broken link waits for.

    Args:
        scenario: The scenario with the failures.
        jobs: The ids of the failures to consider. By default, all are.

    Returns:
        The ids of the failures, by the id of each link that they take down.
    """
    waits = defaultdict(list)
    for job in scenario.failure if jobs is None else jobs:
        for link in scenario.links_cut_by(scenario.failure[job]):
            waits[link].append(job)
    return dict(waits)


class _Waits(Generic[_Key]):
    """Works out when things are back, each of which waits for the last of its causes to end.

    `causes` gives each thing's causes as indices into the array that is passed to `hours`.
    """

    def __init__(self, causes: Mapping[_Key, Sequence[int]]) -> None:
        self.names = list(causes)
        self._starts = np.cumsum([0, *map(len, causes.values())])[:-1]
        self._causes = np.fromiter(chain.from_iterable(causes.values()), dtype=np.intp)

    def hours(self, cause_hours: Floats) -> Floats:
        """Return when each thing is back, in the order of `names`, given when each cause ends.

        A thing whose causes are all `NEVER_DOWN` gets that value too.
        """
        return np.maximum.reduceat(cause_hours[self._causes], self._starts)

    def by_name(self, hours: Floats) -> dict[_Key, float]:
        """Return the result of `hours` as a dict by name, without what is never down."""
        named = zip(self.names, hours.tolist(), strict=True)
        return {name: hour for name, hour in named if hour != NEVER_DOWN}


class Dependencies:
    """The links, paths and subscribers that depend on a set of failures.

    It is built once, and then tells quickly when each is back for any ends of those failures.
    """

    def __init__(self, scenario: Scenario, jobs: Collection[str]) -> None:
        self._scenario = scenario
        network = scenario.network
        self._jobs = [job for job in scenario.failure if job in jobs]
        on_link, on_node = defaultdict(list), defaultdict(list)
        for number, job in enumerate(self._jobs):
            failure = scenario.failure[job]
            for link in scenario.links_cut_by(failure):
                on_link[link].append(number)
            if failure.node:
                on_node[failure.node].append(number)
        link_number = {link: number for number, link in enumerate(on_link)}
        on_path = {}
        for vn in scenario.virtual_networks:
            for i, virtual in enumerate(vn.links):
                broken = [link_number[link] for link in virtual.path if link in link_number]
                if broken:
                    on_path[vn.id, i] = broken
        self._links, self._nodes, self._paths = _Waits(on_link), _Waits(on_node), _Waits(on_path)
        self._temporary = [link for link in on_link if network.link[link].temporary]
        self._service = (
            SubscriberNetwork(network, on_link, on_node) if network.subscribers else None
        )

    def returns(self, end_hours: Mapping[str, float]) -> Returns:
        """Return when everything is back, if these failures are present until these hours."""
        ends = np.array([end_hours.get(job, NEVER_DOWN) for job in self._jobs], dtype=float)
        link_hours = self._links.hours(ends)
        links = self._links.by_name(link_hours)
        for link in self._temporary:
            links.pop(link, None)
        virtual_links = self._paths.by_name(self._paths.hours(link_hours))
        nodes = {}
        if self._service:
            nodes = self._service.node_returns(link_hours, self._nodes.hours(ends))
        return Returns(links, virtual_links, reconnections(self._scenario, virtual_links), nodes)


def returns(scenario: Scenario, finish_hours: Mapping[str, float]) -> Returns:
    """Return when everything is back, if these failures are down and repaired at these hours."""
    return Dependencies(scenario, finish_hours).returns(finish_hours)


def impact(scenario: Scenario, jobs: Iterable[str] | None = None) -> Returns:
    """Return what failures take down if none of them is repaired.

    A power cut counts as present, and a bypass helps only once it has been built.

    Args:
        scenario: The scenario with the failures.
        jobs: The ids of the failures to consider. By default, all are.

    Returns:
        The links, virtual links, VNs and nodes that are down, each with infinity as its hour.
    """
    down = list(scenario.failure if jobs is None else jobs)
    if scenario.bypasses:
        down += scenario.bypasses - state_of(scenario).done.keys()
    return returns(scenario, dict.fromkeys(down, math.inf))


def reconnections(
    scenario: Scenario, virtual_links: Mapping[tuple[str, int], float]
) -> dict[str, float]:
    """Return when each VN that these failed virtual links cut off is connected again.

    `virtual_links` has the hour at which each failed one is back, by its VN's id and its position.
    """
    hit = {vn for vn, _ in virtual_links}
    hours = {}
    for vn in scenario.virtual_networks:
        if vn.id in hit:
            joining = rejoining_links(vn, virtual_links)
            if joining and (vn.id, joining[-1]) in virtual_links:
                hours[vn.id] = virtual_links[vn.id, joining[-1]]
    return hours


def rejoining_links(
    vn: VirtualNetwork, virtual_links: Mapping[tuple[str, int], float]
) -> list[int]:
    """Return the positions of the links in the spanning tree that reconnects a VN soonest.

    `virtual_links` has the hour at which each failed link is back. Links that never failed come
    first, and the others follow in order of return.
    """
    parts = UnionFind(vn.nodes)
    by_return = sorted(range(len(vn.links)), key=lambda i: virtual_links.get((vn.id, i), -1.0))
    return [i for i in by_return if parts.join(vn.links[i].source, vn.links[i].target)]

"""The rules that tie a scenario's parts together. Each problem names its place and its fix."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Protocol

from trpcore.geo.geometry import XY
from trpcore.model.crews import Crew, MatrixTransport, Transport
from trpcore.model.disaster import CircleZone, Failure, Zone
from trpcore.model.hazard import HazardZone
from trpcore.model.network import Network, VirtualLink, VirtualNetwork
from trpcore.model.roads import RoadTransport
from trpcore.model.union_find import UnionFind
from trpcore.model.words import listing

Problems = Iterator[str]


class ScenarioParts(Protocol):
    """What the checks read of a `Scenario`, which runs them while it is being made."""

    network: Network
    virtual_networks: tuple[VirtualNetwork, ...]
    zones: tuple[Zone, ...]
    failures: tuple[Failure, ...]
    crews: tuple[Crew, ...]

    @property
    def transport(self) -> Mapping[str, Transport]: ...
    @property
    def failure(self) -> Mapping[str, Failure]: ...
    @property
    def crew(self) -> Mapping[str, Crew]: ...
    @property
    def optional(self) -> frozenset[str]: ...


def find_problems(scenario: ScenarioParts) -> list[str]:
    """Return a line for each rule that the scenario breaks."""
    network = scenario.network
    problems = [*_ids(scenario), *_link_problems(network), *_on_the_globe(scenario)]
    for vn in scenario.virtual_networks:
        problems += _virtual_network_problems(vn, network)
    problems += [
        *_failure_problems(scenario),
        *_order_of_jobs(scenario),
        *_temporary_link_problems(scenario),
    ]
    problems += _crew_problems(scenario)
    for mode, transport in scenario.transport.items():
        if isinstance(transport, MatrixTransport):
            problems += _matrix_problems(mode, transport, scenario)
        elif isinstance(transport, RoadTransport):
            problems += _road_problems(mode, transport, scenario)
    return problems


def _repeated(ids: Iterable[str]) -> list[str]:
    """Return the ids that occur more than once."""
    return [each for each, times in Counter(ids).items() if times > 1]


def _unknown(place: str, key: str, value: str | None, known: Mapping[str, object]) -> Problems:
    """Yield a problem if `value` refers to something that is not among the `known` ids."""
    if value is not None and value not in known:
        fix = f"Use one of {listing(known, most=5)}, or add it." if known else "Add it."
        yield f'{place}: {key} "{value}" does not exist. {fix}'


def _ids(scenario: ScenarioParts) -> Problems:
    """Yield a problem for each id that is not unique."""
    for name, ids in {
        "nodes": [node.id for node in scenario.network.nodes],
        "links": [link.id for link in scenario.network.links],
        "virtual_networks": [vn.id for vn in scenario.virtual_networks],
        "zones": [zone.id for zone in scenario.zones],
        "failures": [failure.id for failure in scenario.failures],
        "crews": [crew.id for crew in scenario.crews],
    }.items():
        for repeated in _repeated(ids):
            yield f'{name}: the id "{repeated}" is used more than once. Give each its own.'
    for failure in scenario.failures:
        if failure.id in scenario.network.node:
            yield f'failure "{failure.id}": a node has the same id. Rename the failure.'


def _link_problems(network: Network) -> Problems:
    """Yield a message for each link with an unknown end, or with one node at both ends."""
    for link in network.links:
        place = f'link "{link.id}"'
        yield from _unknown(place, "source node", link.source, network.node)
        yield from _unknown(place, "target node", link.target, network.node)
        if link.source == link.target:
            yield f'{place}: both ends are node "{link.source}". Change one, or remove the link.'


def _on_the_globe(scenario: ScenarioParts) -> Problems:
    """Yield a problem for each position or zone that does not suit the network's coordinates."""
    if scenario.network.coordinates != "geographic":
        for zone in scenario.zones:
            if isinstance(zone, HazardZone):
                yield f'zone "{zone.id}": a hazard needs a geographic network. Remove the zone.'
        return
    for place, points in _positions(scenario):
        for x, y in points:
            if abs(x) > 360 or abs(y) > 90:
                yield (
                    f"{place}: ({x:g}, {y:g}) is not a longitude and a latitude. "
                    'Put the longitude in x, or set coordinates to "plane".'
                )
                break


def _positions(scenario: ScenarioParts) -> Iterator[tuple[str, Iterable[XY]]]:
    """Yield the name and the points of everything in the scenario that has a position."""
    for node in scenario.network.nodes:
        yield f'node "{node.id}"', [node.xy]
    for link in scenario.network.links:
        yield f'link "{link.id}", route', link.route or ()
    for failure in scenario.failures:
        yield f'failure "{failure.id}"', [(failure.x or 0, failure.y or 0)]
    for zone in scenario.zones:
        yield (
            f'zone "{zone.id}"',
            [(zone.x, zone.y)] if isinstance(zone, CircleZone) else zone.points,
        )


def _virtual_network_problems(vn: VirtualNetwork, network: Network) -> Problems:
    """Yield a message for each bad node, link or path of a VN, and one if it is not connected."""
    place = f'virtual network "{vn.id}"'
    for node in vn.nodes:
        yield from _unknown(place, "node", node, network.node)
    for node in _repeated(vn.nodes):
        yield f'{place}: node "{node}" is listed twice. List it once.'
    parts = UnionFind(vn.nodes)
    for link in vn.links:
        where = f'{place}, link from "{link.source}" to "{link.target}"'
        if strangers := {link.source, link.target}.difference(vn.nodes):
            yield f"{where}: {listing(sorted(strangers))} must be among its nodes. Add to nodes."
        else:
            parts.join(link.source, link.target)
            yield from _path(where, link, network)
    if parts.count > 1:
        apart = [node for node in vn.nodes if parts.find(node) != parts.find(vn.nodes[0])]
        yield (
            f"{place}: not connected even with nothing failed. "
            f'Add links that join {listing(apart)} to "{vn.nodes[0]}".'
        )


def _path(where: str, virtual: VirtualLink, network: Network) -> Problems:
    """Yield a problem if a virtual link's path does not lead from its source to its target."""
    at = virtual.source
    for link_id in virtual.path:
        link = network.link.get(link_id)
        if link is None:
            yield from _unknown(where, "the path's link", link_id, network.link)
            return
        if at not in (link.source, link.target):
            yield (
                f'{where}: the path is at node "{at}", which link "{link_id}" does not touch. '
                "List the links in order from source to target."
            )
            return
        at = link.other_end(at)
    if at != virtual.target:
        yield f'{where}: the path ends at node "{at}". Make it lead to "{virtual.target}".'


def _failure_problems(scenario: ScenarioParts) -> Problems:
    """Yield a message for each unknown link, node, crew or zone that a failure names."""
    zones = {zone.id: zone for zone in scenario.zones}
    for failure in scenario.failures:
        place = f'failure "{failure.id}"'
        yield from _unknown(place, "link", failure.link, scenario.network.link)
        for link in failure.also_cuts:
            yield from _unknown(f"{place}, also_cuts", "link", link, scenario.network.link)
        yield from _unknown(place, "node", failure.node, scenario.network.node)
        yield from _unknown(place, "crew", failure.crew, scenario.crew)
        yield from _unknown(place, "zone", failure.zone, zones)


def _order_of_jobs(scenario: ScenarioParts) -> Problems:
    """Yield the problems of the `after` lists: unknown jobs, optional jobs and cycles."""
    waiting = {failure.id: failure.after for failure in scenario.failures if failure.after}
    for job, earlier_jobs in waiting.items():
        for earlier in earlier_jobs:
            yield from _unknown(f'failure "{job}", after', "failure", earlier, scenario.failure)
            if earlier in scenario.optional and job not in scenario.optional:
                yield (
                    f'failure "{job}": it must be repaired, but is after "{earlier}", which a plan '
                    "may leave out. Take that out of after."
                )
    try:
        TopologicalSorter(waiting).prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
        chain = " after ".join(f'"{job}"' for job in circle[:6])
        if len(circle) > 6:
            chain += " ..."
        yield (
            f'failure "{circle[0]}": it waits for itself ({chain}). Take one of these out of after.'
        )


def _temporary_link_problems(scenario: ScenarioParts) -> Problems:
    """Yield a message for each temporary link that no job builds, or that a VN uses.

    It is also a problem if `also_cuts` lists one, or if the job that builds one has `also_cuts`.
    """
    temporary = {link.id for link in scenario.network.links if link.temporary}
    if not temporary:
        return
    for link in sorted(temporary - {failure.link for failure in scenario.failures}):
        yield f'link "{link}": it is temporary, but no job builds it. Add a failure on it.'
    for failure in scenario.failures:
        for link in temporary.intersection(failure.also_cuts):
            yield f'failure "{failure.id}", also_cuts: link "{link}" is temporary. Take it out.'
        if failure.link in temporary and failure.also_cuts:
            yield f'failure "{failure.id}": it builds a temporary link. Take out its also_cuts.'
    for vn in scenario.virtual_networks:
        used = {link for virtual in vn.links for link in virtual.path}
        for link in sorted(used & temporary):
            yield (
                f'virtual network "{vn.id}": link "{link}" is temporary, and serves subscribers '
                "only. Lead the path another way."
            )


def _crew_problems(scenario: ScenarioParts) -> Problems:
    """Yield a message for each unknown depot or mode, and each fault in the crews' first jobs."""
    for crew in scenario.crews:
        place = f'crew "{crew.id}"'
        yield from _unknown(place, "depot node", crew.depot, scenario.network.node)
        yield from _unknown(place, "transport mode", crew.mode, scenario.transport)
        for job in crew.first:
            yield from _unknown(f"{place}, first", "failure", job, scenario.failure)
            if job in scenario.failure and not crew.may_repair(scenario.failure[job]):
                yield (
                    f'{place}: it must start with "{job}", which needs another crew or a skill '
                    "that it lacks. Add the skill, or take the job out of first."
                )
    for job in _repeated(job for crew in scenario.crews for job in crew.first):
        yield f'failure "{job}": it stands more than once in the crews\' first lists. Keep one.'


def _road_problems(mode: str, roads: RoadTransport, scenario: ScenarioParts) -> Problems:
    """Yield a message for each unknown closed link or zone, and for a road map on a plane."""
    place, zones = f'transport "{mode}"', {zone.id: zone for zone in scenario.zones}
    closed = roads.at(-1)  # Before hour 0, every closure holds.
    for link in closed.closed_links:
        yield from _unknown(place, "closed link", link, scenario.network.link)
    for zone in closed.closed_zones:
        yield from _unknown(place, "closed zone", zone, zones)
    if roads.map and scenario.network.coordinates != "geographic":
        yield f"{place}: a road map needs a geographic network. Remove the map."


def _matrix_problems(mode: str, matrix: MatrixTransport, scenario: ScenarioParts) -> Problems:
    """Yield a message for each fault in a travel matrix's places, sizes or later tables."""
    place, size = f'transport "{mode}"', len(matrix.places)
    for repeated in _repeated(matrix.places):
        yield f'{place}: place "{repeated}" is listed twice. List it once.'
    known = {**scenario.failure, **scenario.network.node}
    for name in matrix.places:
        yield from _unknown(place, "place", name, known)
    tables = [(place, matrix.hours)]
    tables += [(f"{place}, from hour {each.from_hours:g}", each.hours) for each in matrix.later]
    for where, hours in tables:
        if len(hours) != size:
            yield f"{where}: hours has {len(hours)} rows for {size} places. Give one row each."
        for name, row in zip(matrix.places, hours, strict=False):
            if len(row) != size:
                yield f'{where}: the hours from "{name}" have {len(row)} entries. Give {size}.'
    for hour in _repeated(f"{each.from_hours:g}" for each in matrix.later):
        yield f"{place}: two later tables are from hour {hour}. Keep one."
    crews = [crew for crew in scenario.crews if crew.mode == mode]
    needed = [crew.depot for crew in crews if crew.depot in known]
    needed += [f.id for f in scenario.failures if any(crew.may_repair(f) for crew in crews)]
    if missing := sorted(set(needed).difference(matrix.places)):
        yield f"{place}: places lacks {listing(missing)}. Add each, with its row and column."

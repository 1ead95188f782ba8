"""Lists possible purchases of each kind, the most promising first, by quick estimates."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import TypeVar

import numpy as np

from trpcore.analysis.whatif.costs import estimated_cost
from trpcore.analysis.whatif.screening.screen import Changes, Screen
from trpcore.analysis.whatif.screening.snapshots import Snapshots, edges_of, spans_of
from trpcore.edit.base import fresh_ids
from trpcore.edit.hardening import links_hardened_with
from trpcore.edit.sites import link_site
from trpcore.edit.zones import zone_hits
from trpcore.geo.geometry import Floats, distance_km
from trpcore.model import Crew, Link, Scenario, Step
from trpcore.model.union_find import UnionFind
from trpcore.model.variants import Batteries, Change, ExtraCrew, HardenedLink, NewLink, OtherDepot

T = TypeVar("T", bound=Change)

BATTERY_HOURS = 24
NEARLY = 0.8
"""A candidate that reaches this share of the best one's figure counts as equally good."""

_MAX_PAIRS = 2_000_000  # The most pairs of nodes that are weighed as the ends of a new route.
_ROUTE_ROUNDS = 6
_ROUTES_CHECKED = 400
_SHORTEST_KM = 1.0
_PLACES_FOR_A_CREW = 3  # Beside how many waiting jobs an extra crew is tried.


def hardening_candidates(screen: Screen) -> list[Changes]:
    """Return a change that hardens each cut link or duct, the most promising first.

    Cuts that a crew has begun to repair are left out.
    """
    scenario, state, network = screen.scenario, screen.state, screen.scenario.network
    link_damage = _vn_damage_by_link(screen)
    if network.subscribers:
        people = np.maximum(*(each.saved_by_links() for each in _two_views(screen)))
        for link, hours in zip(network.link, people, strict=True):
            link_damage[link] += scenario.weights.subscribers * hours
    freed = _gain_from_freed_time(screen)
    saved: dict[str, float] = {}
    for job in scenario.failures:
        if state.is_free(job.id) and job.id not in scenario.bypasses:
            for link in (each for each in job.cut_links if each not in network.hardened):
                duct = sorted(links_hardened_with(network, link))
                saved.setdefault(duct[0], sum(link_damage[each] for each in duct))
                saved[duct[0]] += freed.get(job.id, 0.0) / len(job.cut_links)
    changes = {HardenedLink(kind="hardened_link", link=link): each for link, each in saved.items()}
    return [(change,) for change in _ranked(scenario, changes)]


def route_candidates(screen: Screen) -> Iterator[Changes]:
    """Yield new routes that bring subscribers back. One that a zone would break comes buried.

    Each round takes the route that saves most for its length, and the best of those that save
    nearly the most. The next round looks at whom these leave cut off.
    """
    scenario, network = screen.scenario, screen.scenario.network
    if not network.subscribers:
        return
    views = _two_views(screen)
    nodes = list(network.node)
    # Routes start at the nodes where most subscriber-hours are lost, and may end at any node.
    waits = views[0].hours @ views[0].stranded
    starts = np.argsort(-waits, kind="stable")[: min(_MAX_PAIRS // len(nodes), (waits > 0).sum())]
    points = np.array([node.xy for node in network.nodes])
    km = np.maximum(_SHORTEST_KM, distance_km(points[starts, None], points, network.coordinates))
    # An infinite length rules a pair out, here because fibre joins it already.
    for row, start in enumerate(nodes[each] for each in starts):
        fibres = (link for link in network.links_at[start] if not link.temporary)
        km[row, [views[0].column[link.other_end(start)] for link in fibres]] = np.inf

    for _ in range(_ROUTE_ROUNDS):
        saved = np.maximum(*(each.saved_by_routes(starts) for each in views))
        saved = np.where(np.isfinite(km), saved, 0).ravel()
        value = saved / km.ravel()
        chosen = {}
        for least in (0, NEARLY * saved.max(initial=0)):
            cells = _largest(np.where(saved >= least, value, 0), _ROUTES_CHECKED)
            pairs = [(int(starts[cell // len(nodes)]), int(cell % len(nodes))) for cell in cells]
            broken = _are_broken(scenario, [(nodes[a], nodes[b]) for a, b in pairs])
            for buried in (False, True):
                if buried in broken:
                    a, b = sorted(pairs[broken.index(buried)])
                    chosen[a, b] = buried
        for (a, b), buried in chosen.items():
            yield _route(scenario, nodes[a], nodes[b], buried=buried)
            km[starts == a, b] = km[starts == b, a] = np.inf
            for view in views:
                view.serve_over(a, b)


def battery_candidates(screen: Screen) -> list[Changes]:
    """Return batteries for single sites, and for linked groups that may pay only together."""
    scenario, state, network = screen.scenario, screen.state, screen.scenario.network
    spans = spans_of(state, screen.finish_hours)
    cuts = {
        job.id: str(job.node)
        for job in state.unfinished
        if job.is_power_cut and spans[job.id][1] > max(state.hour, spans[job.id][0])
    }
    if not cuts:
        return []
    later = {**spans, **{job: (spans[job][0] + BATTERY_HOURS, spans[job][1]) for job in cuts}}
    edges = edges_of(state, spans, later)
    today, bought = Snapshots(state, spans, edges), Snapshots(state, later, edges)
    link_damage = _vn_damage_by_link(screen)
    link_column = {link: i for i, link in enumerate(network.link)}
    # What a site's batteries save if it alone gets them, and if all the sites do.
    alone: dict[str, float] = {}
    jointly: dict[str, float] = {}
    for site in cuts.values():
        here = today.column[site]
        links = network.links_at[site]
        # The arrays have an entry for each snapshot. `hours` are those that batteries would bridge.
        hours = today.hours * (today.is_dark[:, here] & ~bought.is_dark[:, here])
        whole = ~today.is_cut[:, [link_column[link.id] for link in links]]
        others = [today.column[link.other_end(site)] for link in links]
        has_service = (whole & today.is_served[:, others]).any(axis=1) | network.node[site].gateway
        behind = (whole * today.stranded[:, others]).max(axis=1, initial=0)
        back = scenario.weights.subscribers * hours * (today.subscribers[here] + behind)
        for_vns = sum(link_damage[link.id] for link in links) * hours.sum() / today.hours.sum()
        alone[site] = back @ has_service + for_vns
        if for_vns or hours @ bought.is_served[:, here]:  # It may only pass the service on.
            jointly[site] = back @ bought.is_served[:, here] + for_vns

    saved: dict[tuple[str, ...], float] = {(site,): each for site, each in alone.items()}
    saved |= {run: sum(jointly[site] for site in run) for run in _linked_groups(scenario, jointly)}
    changes = {
        Batteries(kind="batteries", nodes=sites, hours=BATTERY_HOURS): each
        for sites, each in saved.items()
        if each > 0
    }
    return [(change,) for change in _ranked(scenario, changes)]


def crew_candidates(screen: Screen) -> Iterator[Changes]:
    """Yield one more crew of each kind that has work: at a depot, and beside jobs that wait."""
    state, ahead = screen.state, _steps_ahead(screen)
    hours: dict[str, float] = defaultdict(float)
    for step in ahead:
        hours[step.crew] += step.finish_hours - step.depart_hours
    kinds: dict[object, Crew] = {}
    for crew in (state.crews[each] for each in sorted(hours, key=lambda each: -hours[each])):
        kinds.setdefault((frozenset(crew.skills), crew.mode, frozenset(crew.carries)), crew)
    places = {}
    for crew in kinds.values():
        its_own = [s for s in ahead if state.may_repair(crew, screen.scenario.failure[s.failure])]
        waiting = [step for step in its_own if step.depart_hours > state.hour] or its_own
        near = (_nearest_node(screen.scenario, s.failure) for s in waiting[:_PLACES_FOR_A_CREW])
        places[crew.id] = list(dict.fromkeys([crew.depot, *near]))
    for turn in range(_PLACES_FOR_A_CREW + 1):
        for model, nodes in places.items():
            if turn < len(nodes):
                node = nodes[turn] if turn else None  # None is the model's own depot.
                yield (ExtraCrew(kind="extra_crew", crew=model, node=node),)


def depot_move_candidates(screen: Screen) -> Iterator[Changes]:
    """Yield a depot beside its first job for each crew still at home, the longest drive first."""
    first = {step.crew: step for step in reversed(_steps_ahead(screen))}
    for step in sorted(first.values(), key=lambda step: step.depart_hours - step.arrive_hours):
        node = _nearest_node(screen.scenario, step.failure)
        if not screen.state.has_set_out(step.crew) and node != screen.state.crews[step.crew].depot:
            yield (OtherDepot(kind="depot", crew=step.crew, node=node),)


def _two_views(screen: Screen) -> list[Snapshots]:
    """Return the snapshots under the plan, and those with each job done at its earliest."""
    views = (spans_of(screen.state, each) for each in (screen.finish_hours, screen.earliest_hours))
    return [Snapshots(screen.state, spans, edges_of(screen.state, spans)) for spans in views]


def _vn_damage_by_link(screen: Screen) -> defaultdict[str, float]:
    """Return each link's part in the damage of VNs. The cuts on a path share it evenly."""
    weights, back, now = screen.scenario.weights, screen.downtime.back, screen.state.hour
    link_damage: defaultdict[str, float] = defaultdict(float)
    for vn in screen.scenario.virtual_networks:
        cut_off = vn.priority * weights.dvn + vn.late_cost * weights.late
        parts: defaultdict[str, float] = defaultdict(float)
        for virtual in vn.links:
            down = [link for link in virtual.path if back.links.get(link, 0) > now]
            for link in down:
                link_damage[link] += (
                    vn.priority * weights.fvl * (back.links[link] - now) / len(down)
                )
                parts[link] = max(parts[link], 1 / len(down))
        for link, part in parts.items():
            hours = min(back.links[link], back.vns.get(vn.id, 0)) - now
            link_damage[link] += cut_off * part * max(0.0, hours)
    return link_damage


def _gain_from_freed_time(screen: Screen) -> dict[str, float]:
    """Return what skipping each job saves, because its crew's later repairs end sooner."""
    ahead, weights = _steps_ahead(screen), screen.scenario.weights
    down = screen.downtime.curves([step.finish_hours for step in ahead])
    rates = zip(*(down[f] for f in ("dvn", "fvl", "fpl", "subscriber_hours")), strict=True)
    crews = len({step.crew for step in ahead})
    return {
        step.failure: weights.weigh(dvn, fvl, fpl, 0, people).total
        * screen.scenario.failure[step.failure].repair_hours
        / crews
        for step, (dvn, fvl, fpl, people) in zip(ahead, rates, strict=True)
    }


def _steps_ahead(screen: Screen) -> list[Step]:
    """Return the plan's steps whose jobs have not begun."""
    return [step for step in screen.steps if screen.state.is_free(step.failure)]


def _ranked(scenario: Scenario, saved: Mapping[T, float]) -> list[T]:
    """Return the changes in an order that alternates best saving per cost and largest saving.

    `saved` has the damage that each change is estimated to save.
    """
    cost = {change: max(1.0, estimated_cost(scenario, change) or 0.0) for change in saved}
    by_value = sorted(saved, key=lambda change: -saved[change] / cost[change])
    by_saving = sorted(saved, key=lambda change: -saved[change])
    return list(dict.fromkeys(chain.from_iterable(zip(by_value, by_saving, strict=True))))


def _largest(values: Floats, most: int) -> list[int]:
    """Return the positions of the largest values above 0, the largest first."""
    above = np.flatnonzero(values > 0)
    return [int(each) for each in above[np.argsort(-values[above], kind="stable")[:most]]]


def _are_broken(scenario: Scenario, pairs: Sequence[tuple[str, str]]) -> list[bool]:
    """Return, for each pair of nodes, whether the zones would cut a straight link between them."""
    if not (scenario.zones and pairs):
        return [False] * len(pairs)
    links = tuple(Link(id=str(i), source=a, target=b) for i, (a, b) in enumerate(pairs))
    network = scenario.network.unchecked(links=links)
    hits = zone_hits(network, scenario.zones, scenario.zone_rules)
    return [link_site(network, link.id) in hits for link in links]


def _route(scenario: Scenario, source: str, target: str, *, buried: bool) -> Changes:
    """Return the changes that build a new link and, if it is `buried`, harden it."""
    name = next(fresh_ids("new-", scenario.network.link))
    route = NewLink(kind="new_link", id=name, source=source, target=target)
    return (route, HardenedLink(kind="hardened_link", link=name)) if buried else (route,)


def _linked_groups(scenario: Scenario, sites: Iterable[str]) -> list[tuple[str, ...]]:
    """Return the groups of two or more of the sites that links join."""
    runs: dict[str, list[str]] = {site: [] for site in sites}
    parts = UnionFind(runs)
    for link in scenario.network.fibres:
        if link.source in runs and link.target in runs:
            parts.join(link.source, link.target)
    for site in runs:
        runs[parts.find(site)].append(site)
    return [tuple(run) for run in runs.values() if len(run) > 1]


def _nearest_node(scenario: Scenario, job: str) -> str:
    """Return the failed node, or the nearer end of the cut link."""
    failure, network = scenario.failure[job], scenario.network
    if failure.node:
        return failure.node
    link = network.link[str(failure.link)]
    ends = [network.node[link.source], network.node[link.target]]
    km = distance_km([end.xy for end in ends], scenario.position(job), network.coordinates)
    return ends[int(km.argmin())].id

"""Draws cuts and power cuts that resemble a scenario's own tickets."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from trpcore.edit.draws import name_keys, scrambled
from trpcore.edit.power_cuts import new_power_cut
from trpcore.edit.sites import Place, Site, cut_at, drawn_hours, link_site, site_of
from trpcore.geo.geometry import KM_PER_DEGREE, XY, Coordinates, Floats, distance_km, point_along
from trpcore.model import Failure, Network, Scenario, ZoneRules

T = TypeVar("T")

_CUTS_THAT_SHOW_A_NEED = 3
_PIECES_IN_REACH = 8


def site_random(seed: int, what: str, site: Site) -> float:
    """Return a random number from 0 to 1 that is always the same for the same arguments.

    `what` names the purpose of the draw, such as "breaks", so that a site can have several
    independent numbers.
    """
    return int(name_keys(seed, [f"{what} {site.kind} {site.id}"])[0] >> np.uint64(11)) / 2**53


class TicketPattern:
    """The failures that were entered or imported, as a pattern for drawn ones.

    A few cuts that were clicked on a map show no pattern, so they are not used. Cuts count as
    tickets if they come with power cuts, if some wait for others, or if three or more all name a
    skill.

    Attributes:
        reach_km: How far from one of the disaster's failures others like it are drawn.
        cuts: Each cut, as its jobs: a splice, say, and the dig that it waits for.
        power_cuts: The power cuts.
        needs_batteries: Whether mains fails only at sites with batteries. That is assumed if any
            site has batteries, as the others may well have generators of their own.
    """

    def __init__(self, scenario: Scenario, reach_km: float) -> None:
        network = scenario.network
        entered = [f for f in scenario.failures if not f.zone and f.id not in scenario.bypasses]
        cuts = [job for job in entered if job.link]
        skilled = len(cuts) >= _CUTS_THAT_SHOW_A_NEED and all(job.requires for job in cuts)
        self.reach_km, self._scenario = reach_km, scenario
        self.power_cuts = [job for job in entered if job.is_power_cut]
        by_place = defaultdict[object, list[Failure]](list)
        if skilled or self.power_cuts or any(job.after for job in cuts):
            for job in cuts:
                by_place[site_of(job), job.x, job.y].append(job)
        self.cuts = list(by_place.values())
        skills = Counter(job.requires for jobs in self.cuts for job in jobs)
        self._usual_skills = skills.most_common(1)[0][0] if skills else ()
        self._cut_points = [scenario.position(jobs[0].id) for jobs in self.cuts]
        self._power_cut_points = [scenario.position(job.id) for job in self.power_cuts]

        near_km = sum(km * near.sum() for _, _, km, near in self._fibre_near(network, (0, 0)))
        self._cuts_per_km = len(self.cuts) / near_km if near_km else 0.0
        without_mains = {job.node for job in self.power_cuts}
        with_batteries = {node.id for node in network.nodes if node.battery_hours is not None}
        self.needs_batteries = bool(with_batteries)
        self._on_mains = [
            n
            for n in network.nodes
            if not with_batteries or n.id in with_batteries or n.id in without_mains
        ]
        self._power_cut_chance = len(without_mains) / max(1, len(self._nodes_near((0, 0))))

    def cuts_near(self, network: Network, shift: XY, seed: int) -> dict[Site, list[Place]]:
        """Draw cuts on the fibre near the tickets' cuts, once those are moved by `shift` km."""
        hits = defaultdict[Site, list[Place]](list)
        for link, points, km, near in self._fibre_near(network, shift):
            keys = np.arange(len(points), dtype=np.uint64)
            keys += name_keys(seed, [f"cuts {link}"])
            drawn = scrambled(keys) / 2.0**64 < self._cuts_per_km * km
            for x, y in points[near & drawn].round(6).tolist():
                hits[Site("link", link)].append(cut_at(network, link, x, y))
        return dict(hits)

    def mains_near(
        self, network: Network, shift: XY, seed: int, within: Collection[str] | None = None
    ) -> dict[Site, list[Place]]:
        """Draw power cuts, each with the hours and needs of one of the scenario's power cuts.

        The nodes at risk are those near the scenario's power cuts, once these are moved by `shift`
        km. If `within` is given, it holds the ids of the nodes at risk instead.
        """
        exposed = self._nodes_near(shift)
        if within is not None:
            exposed = [node.id for node in self._on_mains if node.id in within]
        hits: dict[Site, list[Place]] = {}
        for site in (Site("mains", node) for node in exposed if node in network.node):
            if site_random(seed, "breaks", site) < self._power_cut_chance:
                like = _one_of(self.power_cuts, site_random(seed, "like", site))
                keys = ("until_hours", "repair_hours", "requires", "uses")
                hits[site] = [{key: getattr(like, key) for key in keys}]
        return hits

    def jobs_for(
        self, hits: Mapping[Site, Sequence[Place]], scenario: Scenario, rules: ZoneRules
    ) -> list[Failure]:
        """Return the failures for the places in `hits`, modelled on the tickets where possible.

        Their ids are made from their sites' ids, so that a plan for one option also fits another.
        """
        jobs: list[Failure] = []
        for site, places in hits.items():
            for rank, place in enumerate(places):
                name = f"{site.id}-{'cut' if site.kind == 'link' else 'down'}-{rank + 1}"
                if site.kind == "mains":
                    cut = new_power_cut(scenario, scenario.network.node[site.id], 0)
                    jobs.append(cut.replace(**place, id=self._unused_id(f"{site.id}-mains")))
                elif site.kind == "link" and self.cuts:
                    like = _one_of(self.cuts, site_random(rules.seed, f"like {rank}", site))
                    jobs += self._copies(like, name, place)
                else:
                    work = {"repair_hours": drawn_hours(rules, site, rank), **place}
                    work |= {
                        "id": self._unused_id(name),
                        "requires": rules.requires or self._usual_skills,
                    }
                    jobs.append(Failure.from_dict(work))
        return jobs

    def _copies(self, like: Sequence[Failure], name: str, place: Place) -> Iterator[Failure]:
        """Yield copies of the jobs `like`, which make up one cut, at `place`.

        Their ids are made from `name`, and they wait for each other as the originals do.
        """
        steps = [name] if len(like) == 1 else [f"{name}.{i + 1}" for i in range(len(like))]
        names = {job.id: self._unused_id(step) for job, step in zip(like, steps, strict=True)}
        for job in like:
            keys = ("repair_hours", "requires", "uses", "accessible_from_hours")
            after = [names[earlier] for earlier in job.after if earlier in names]
            work = {key: getattr(job, key) for key in keys}
            yield Failure.from_dict({**work, **place, "id": names[job.id], "after": after})

    def _unused_id(self, name: str) -> str:
        """Return an id that the scenario lacks, so that no travel table has hours for it."""
        while name in self._scenario.failure or name in self._scenario.network.node:
            name += "'"
        return name

    def _fibre_near(
        self, network: Network, shift: XY
    ) -> Iterator[tuple[str, Floats, float, NDArray[np.bool_]]]:
        """Yield each link that can be cut, divided into equal pieces. A duct is yielded only once.

        Each tuple holds the link's id, the pieces' midpoints, the km of one piece, and a mask of
        the pieces that are near a ticket's cut once that is moved by `shift` km.
        """
        for link in network.fibres if self.cuts else ():
            if link.id not in network.hardened and link_site(network, link.id).id == link.id:
                km = network.length_km(link)
                pieces = max(
                    1, math.ceil(network.drawn_km(link) * _PIECES_IN_REACH / self.reach_km)
                )
                points = _midpoints(tuple(network.line(link)), pieces, network.coordinates)
                yield link.id, points, km / pieces, self._near(points, self._cut_points, shift)

    def _nodes_near(self, shift: XY) -> list[str]:
        """Return the nodes on mains that are near a power cut, once that is moved by `shift` km."""
        if not self.power_cuts:
            return []
        near = self._near(
            np.array([node.xy for node in self._on_mains]), self._power_cut_points, shift
        )
        return [node.id for node, is_near in zip(self._on_mains, near, strict=True) if is_near]

    def _near(self, points: Floats, centres: Sequence[XY], shift: XY) -> NDArray[np.bool_]:
        """Return which points are within reach of a centre, once the centres are shifted."""
        coordinates = self._scenario.network.coordinates
        moved = np.array(centres, dtype=float)
        if coordinates == "geographic":
            moved[:, 0] += shift[0] / (KM_PER_DEGREE * np.cos(np.radians(moved[:, 1])))
            moved[:, 1] += shift[1] / KM_PER_DEGREE
        else:
            moved += shift
        km = distance_km(points[:, None], moved, coordinates)
        return np.asarray(km.min(axis=1) <= self.reach_km)


@lru_cache(maxsize=50_000)
def _midpoints(line: tuple[XY, ...], pieces: int, coordinates: Coordinates) -> Floats:
    """Return the middle of each of so many equal pieces of a line."""
    return np.array([point_along(line, (i + 0.5) / pieces, coordinates) for i in range(pieces)])


def _one_of(choices: Sequence[T], share: float) -> T:
    """Return the choice that a random number from 0 to 1 picks."""
    return choices[int(share * len(choices))]

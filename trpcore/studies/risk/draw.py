"""Draws random disasters for a scenario."""

import math
import random

import numpy as np

from trpcore.damage.state import recorded_routes
from trpcore.edit import revise
from trpcore.edit.areas import nodes_in
from trpcore.edit.moving import moved_zone
from trpcore.edit.sites import Place, Site, rules_sparing
from trpcore.edit.zones import zone_hits
from trpcore.geo.geometry import XY, distance_km, wrap
from trpcore.model import (
    CircleZone,
    HazardZone,
    InputError,
    MatrixTransport,
    Network,
    RoadTransport,
    Scenario,
    Transport,
    Zone,
    ZoneRules,
)
from trpcore.model.words import amount
from trpcore.studies.risk.tickets import TicketPattern, site_random

ZONE_PROBABILITY = 0.5
_RADII_ACROSS_THE_NETWORK = 8
_FURTHEST_TRACK_KM = 1000


def usual_radius_km(network: Network) -> float:
    """Return the default radius of a drawn disaster.

    Args:
        network: The network that the disasters hit.

    Returns:
        An eighth of the diagonal of the rectangle around the nodes, in km, to two digits. It is 1
            if they all lie at one point.
    """
    across_km = float(distance_km(*_bounding_box(network), network.coordinates))
    return float(f"{across_km / _RADII_ACROSS_THE_NETWORK:.2g}") or 1.0


class Disasters:
    """Draws disasters for a scenario, and the same ones for any changed copy of it.

    They lie within the scenario's zones. Without zones they are like its own disaster, if that is
    known from tickets. Otherwise, or if `radius_km` is given, they are circles anywhere.

    Args:
        scenario: The scenario. Its plan and the progress of its repairs are ignored.
        radius_km: The radius of circles to draw anywhere on the network.
        probability: The chance that an exposed link or node fails. By default it is 1 in a circle
            and 0.5 in the scenario's zones. If it is given, tickets do not decide where cuts lie.
        track_km: How far from its own place a zone or the scenario's disaster may be drawn. By
            default it is `usual_radius_km` if there are tickets or power cuts, or else 0.

    Raises:
        InputError: If the network has no links, or a value is out of range.
    """

    def __init__(
        self,
        scenario: Scenario,
        radius_km: float | None = None,
        probability: float | None = None,
        track_km: float | None = None,
    ) -> None:
        if not scenario.network.links:
            raise InputError("the network has no link that a disaster could cut. Add some.")
        if radius_km is not None and not 0 < radius_km <= 1e9:
            raise InputError(f"radius: {radius_km:g} will not do. Give kilometres, above 0.")
        if probability is not None and not 0 <= probability <= 1:
            raise InputError(f"probability: {probability:g} will not do. Give one from 0 to 1.")
        if track_km is not None and not 0 <= track_km <= _FURTHEST_TRACK_KM:
            raise InputError(
                f"track: {track_km:g} will not do. Give km, from 0 to {_FURTHEST_TRACK_KM:,}."
            )
        if recorded_routes(scenario) is not None:  # They belong to the scenario's own disaster.
            scenario = scenario.replace(plan=None, dispatch=None)
        usual_km = usual_radius_km(scenario.network)
        tickets = TicketPattern(scenario, usual_km / 2)
        self._tickets = tickets
        # A probability applies to the links that a shape exposes, so it rules out the tickets.
        self._from_tickets = bool(tickets.cuts) and probability is None and not scenario.zones
        if radius_km is not None:
            self._from_tickets = False
            track_km = 0
        elif not (scenario.zones or self._from_tickets):
            radius_km = usual_km
            track_km = 0
        if probability is None:
            probability = ZONE_PROBABILITY if radius_km is None else 1
        if track_km is None:
            track_km = usual_km if tickets.cuts or tickets.power_cuts else 0
        self.scenario = scenario
        self.probability = float(probability)
        self.radius_km = None if radius_km is None else float(radius_km)
        self.track_km = float(track_km)
        self._bounding_box = _bounding_box(scenario.network)
        mains = (zone.mains_out_until_hours for zone in scenario.zones)
        self._mains_back_hours = max((hour for hour in mains if hour is not None), default=None)

    @property
    def uses_probability(self) -> bool:
        """Whether `probability` matters. It does not if failure curves or tickets decide it all."""
        shapes = (zone for zone in self.scenario.zones if not isinstance(zone, HazardZone))
        return self.radius_km is not None or any(shapes)

    def inputs(self) -> str:
        """Return a text of everything that decides the draws, except their seeds."""
        settings = f"{self.radius_km} {self.probability} {self.track_km}"
        return f"{self.scenario.fingerprint} {settings}"

    def draw(self, seed: int, changed: Scenario | None = None) -> Scenario:
        """Return the scenario, or a `changed` copy, with a new disaster in the place of its own.

        Each site has its own random numbers, so a new or hardened link shifts nothing else.

        Args:
            seed: The seed of this disaster.
            changed: A copy of the scenario with options applied, to draw the disaster for.
        """
        scenario = changed or self.scenario
        rng = random.Random(seed)
        network = scenario.network
        tickets = self._tickets
        if self.radius_km is None:
            km = self.track_km * math.sqrt(rng.random())  # The root makes it uniform by area.
            angle = rng.uniform(0, math.tau)
            shift = km * math.cos(angle), km * math.sin(angle)
            zones = [_drawn_zone(zone, shift, network) for zone in scenario.zones]
        else:
            shift = (0.0, 0.0)
            zones = [self._circle(rng, self.radius_km)]
        rules = rules_sparing(scenario.zone_rules, ()).replace(seed=seed)
        hits = self._hits(network, zones, rules)
        if self._from_tickets:
            hits |= tickets.cuts_near(network, shift, seed)
        if self._mains_back_hours is None:
            within = None if self.radius_km is None else nodes_in(zones[0], network)
            hits |= tickets.mains_near(network, shift, seed, within)
        failures = tickets.jobs_for(hits, scenario, rules)
        failures += [job for job in scenario.failures if job.id in scenario.bypasses]
        modes = {
            mode: self._drawn_transport(transport, zones, seed)
            for mode, transport in scenario.transport.items()
        }
        return revise(
            scenario, zones=zones, zone_rules=rules, failures=failures, transport=modes
        ).scenario

    def _hits(
        self, network: Network, zones: list[Zone], rules: ZoneRules
    ) -> dict[Site, list[Place]]:
        """Return the places at which the zones break each site.

        Power cuts are always kept, and so are a hazard's hits, which were already drawn from its
        failure curve. A site's hits by circles and polygons are kept or dropped together, and are
        kept with the chance `probability`.
        """
        by_curve = {zone.id for zone in zones if isinstance(zone, HazardZone)}
        hits = {}
        for site, places in zone_hits(network, zones, rules).items():
            if site.kind != "mains" and site_random(rules.seed, "breaks", site) >= self.probability:
                places = [place for place in places if place["zone"] in by_curve]
            hits[site] = places
        return hits

    def assumptions(self) -> list[str]:
        """Return sentences that say how the disasters are drawn."""
        scenario = self.scenario
        tickets = self._tickets
        lines = []
        if self.radius_km is not None:
            lines.append(
                f"Each disaster is a circle of radius {amount(self.radius_km)} km, centred "
                "anywhere in the rectangle that holds the network."
            )
        off = f"up to {self.track_km:g} km off its track"
        if self._from_tickets:
            moved = f", {off}" if self.track_km else ""
            lines.append(
                f"Each disaster is like this one{moved}: it cuts "
                f"fibre as often, anywhere within {tickets.reach_km:g} km of these cuts."
            )
        elif self.track_km:
            lines.append(f"Each disaster lies {off}.")
        if self.radius_km is None and any(isinstance(z, HazardZone) for z in scenario.zones):
            lines.append("A hazard breaks what is drawn from its failure curve.")
        if self.uses_probability:
            what = "link or node fails" if scenario.zone_rules.fail_nodes else "link is cut"
            lines.append(f"An exposed {what} with a chance of {100 * self.probability:g}%.")
        if self._mains_back_hours is not None:
            lines.append("Mains goes out at every node in a zone that takes it out.")
        elif tickets.power_cuts:
            where = "near these power cuts" if self.radius_km is None else "in the circle"
            sites = "sites with batteries" if tickets.needs_batteries else "sites"
            lines.append(f"Mains fails at {sites} {where}, for as long as in this disaster.")
        repair = scenario.zone_rules.repair
        if tickets.cuts:
            lines.append("A cut takes the hours, skills and digging of one of the tickets.")
        else:
            lines.append(f"A repair takes {repair.min_hours:g} to {repair.max_hours:g} h.")
        for mode, transport in scenario.transport.items():
            if isinstance(transport, MatrixTransport):
                if drawn := transport.random:
                    how = f"drawn between {drawn.min_hours:g} and {drawn.max_hours:g} h"
                else:
                    how = "estimated from distance, at the speed of its entries or else a truck's"
                lines.append(f'The travel table "{mode}" lacks the new sites: hours are {how}.')
        return lines

    def _circle(self, rng: random.Random, radius_km: float) -> Zone:
        """Draw a circle whose centre is anywhere in the rectangle around the network."""
        (west, south), (east, north) = self._bounding_box
        x, y = rng.uniform(west, east), rng.uniform(south, north)
        if self.scenario.network.coordinates == "geographic":
            # Uniform by area: a degree of latitude covers less of it towards the poles.
            height = rng.uniform(math.sin(math.radians(south)), math.sin(math.radians(north)))
            x, y = wrap(x), math.degrees(math.asin(height))
        circle = CircleZone(id="disaster", x=round(x, 6), y=round(y, 6), radius_km=radius_km)
        return circle.replace(mains_out_until_hours=self._mains_back_hours)

    def _drawn_transport(self, transport: Transport, zones: list[Zone], seed: int) -> Transport:
        """Return a mode's transport as it is in a drawn disaster.

        A travel table with random hours gets the new seed. If the disaster is a circle, road
        closures by zone move to that circle, and last as long as the longest of them.
        """
        if isinstance(transport, MatrixTransport) and transport.random:
            return transport.replace(random=transport.random.replace(seed=seed))
        if isinstance(transport, RoadTransport) and self.radius_km is not None:
            ends = transport.closed_until()
            zone_hours = [hour for (kind, _), hour in ends.items() if kind == "zones"]
            if zone_hours:
                others = {closed: hour for closed, hour in ends.items() if closed[0] != "zones"}
                return transport.with_closures(others | {("zones", zones[0].id): max(zone_hours)})
        return transport


def _drawn_zone(zone: Zone, shift: XY, network: Network) -> Zone:
    """Return the zone moved by `shift` km east and north.

    A hazard is also set to draw failures from its failure curve, instead of using its threshold.
    """
    if any(shift):
        zone = moved_zone(zone, *shift, network.coordinates)
    return zone.replace(rule="curve") if isinstance(zone, HazardZone) else zone


def _bounding_box(network: Network) -> tuple[XY, XY]:
    """Return two corners of the smallest rectangle around the nodes, even across longitude 180."""
    xs, ys = np.array([node.xy for node in network.nodes] or [(0, 0)], dtype=float).T
    if network.coordinates == "geographic":
        # The west edge is the longitude that follows the widest gap between nodes.
        xs = np.sort(xs % 360)
        west = xs[np.diff(xs, prepend=xs[-1] - 360).argmax()]
        xs = west + (xs - west) % 360
    return (float(xs.min()), float(ys.min())), (float(xs.max()), float(ys.max()))

"""Where everything is drawn on a map. A network across the antimeridian stays in one piece."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike

from trpcore.damage import failures_by_link
from trpcore.figures.maps.symbols import CROWDED_FROM
from trpcore.geo.geometry import XY, Coordinates, Floats, circle, unwrap, wrap
from trpcore.geo.projection import densified, mercator
from trpcore.model import CircleZone, HazardZone, PolygonZone, Scenario

_BOW = 0.14  # The gap between parallel links, as a share of their length.
WHOLE_UP_TO_NODES = 20
_NEAR = 0.2


class MapGeometry:
    """The map coordinates of a scenario's nodes, failures, links and zones.

    Attributes:
        middle: The longitude of the map's middle. The map reaches 180 degrees to either side.
        places: The point of each node and failure, by id.
        links: The line of each link, by id.
        zones: The outline of each zone that is a circle or a polygon.
        down: The ids of the failures that take a link down, for each link that has any.
    """

    def __init__(self, scenario: Scenario) -> None:
        network = scenario.network
        self.scenario = scenario
        self.geographic = network.coordinates == "geographic"
        self.middle = middle_meridian([node.x for node in network.nodes])
        names = (*network.node, *scenario.failure)
        points = self.project([scenario.position(place) for place in names]).tolist()
        self.places: dict[str, XY] = dict(zip(names, map(tuple, points), strict=True))
        self.links = {link.id: self.line(network.line(link)) for link in network.links}
        self.zones = [
            self.line(_outline(zone, network.coordinates))
            for zone in scenario.zones
            if not isinstance(zone, HazardZone)
        ]
        self.down = failures_by_link(scenario)
        self._separate_parallel_links()

    def project(self, points: ArrayLike) -> Floats:
        """Return the map coordinates of points that are given in the network's coordinates."""
        array = np.array(points, dtype=float).reshape(-1, 2)
        if not self.geographic:
            return array
        array[:, 0] -= 360 * np.round((array[:, 0] - self.middle) / 360)
        return mercator(array)

    def line(self, points: ArrayLike) -> Floats:
        """Return the map coordinates of a line whose longitudes do not jump at the antimeridian.

        The line is shifted by whole turns, so that its first point is on the map.
        """
        array = np.array(points, dtype=float)
        if not self.geographic:
            return array
        array[:, 0] += wrap(array[0, 0], self.middle) - array[0, 0]
        return mercator(densified(array))

    def copies(self, line: Floats) -> list[Floats]:
        """Return the line and, if it leaves the map at one side, a copy entering at the other."""
        turns = round((line[-1, 0] - self.middle) / 360) if self.geographic else 0
        return [line, line - np.array([360 * turns, 0])] if turns else [line]

    def everything(self) -> Floats:
        """Return the points that a map of the whole network has to show."""
        routes = [line[1:-1] for line in self.links.values() if len(line) > 2]
        return np.concatenate([self.points(list(self.places)), *routes, *self.zones])

    def disaster(self) -> Floats:
        """Return the points that a map of the repairs has to show.

        They are the failures, zones and depots, without distant depots if the map is crowded. A
        network that is small or has no failures is shown whole.
        """
        scenario = self.scenario
        if not scenario.failures or len(scenario.network.nodes) <= WHOLE_UP_TO_NODES:
            return self.everything()
        damage = np.concatenate([self.points([*scenario.failure]), *self.zones])
        depots = self.points([crew.depot for crew in scenario.crews])
        if len(scenario.failures) >= CROWDED_FROM:  # Crews may come from beyond the edge.
            return with_those_near(damage, depots)
        return np.vstack([damage, depots])

    def close_up(self) -> Floats:
        """Return the points that a tightly framed map of the repairs has to show.

        For a small network with links down, they are the failures, the depots and those links.
        Otherwise they are the same as for `disaster`.
        """
        scenario = self.scenario
        down = {link for failure in scenario.failures for link in scenario.links_cut_by(failure)}
        if not down or len(scenario.network.nodes) > WHOLE_UP_TO_NODES:
            return self.disaster()
        places = self.points([*scenario.failure, *(crew.depot for crew in scenario.crews)])
        return np.vstack([places, *(self.links[link] for link in down)])

    def points(self, places: Sequence[str]) -> Floats:
        """Return the map coordinates of some nodes or failures, one in each row."""
        return np.array([self.places[place] for place in places], dtype=float).reshape(-1, 2)

    def _separate_parallel_links(self) -> None:
        """Bend apart the straight links that join the same two nodes."""
        twins = defaultdict(list)
        for link in self.scenario.network.links:
            if not link.route:
                twins[frozenset((link.source, link.target))].append(link)
        for links in twins.values():
            if len(links) == 1:
                continue
            for i, link in enumerate(links):
                side = 1 if link.source < link.target else -1
                self._bow(link.id, side * (i - (len(links) - 1) / 2) * min(_BOW, 0.6 / len(links)))

    def _bow(self, link: str, bulge: float) -> None:
        """Bend a straight link aside by `bulge` times its length, and move its cuts with it."""
        start, end = self.links[link][[0, -1]]
        along = end - start
        aside = 4 * bulge * np.array([-along[1], along[0]])
        shares = np.linspace(0, 1, 13)[:, None]
        self.links[link] = start + shares * along + shares * (1 - shares) * aside
        for job in self.down.get(link, ()):
            if self.scenario.failure[job].link and along.any():
                share = np.clip((self.places[job] - start) @ along / (along @ along), 0, 1)
                x, y = start + share * along + share * (1 - share) * aside
                self.places[job] = (float(x), float(y))


def with_those_near(points: Floats, others: Floats, share: float = _NEAR) -> Floats:
    """Return `points`, and those of `others` that lie near their bounding box.

    Near means within `share` of the box's longer side.
    """
    low, high = points.min(axis=0), points.max(axis=0)
    reach = share * (high - low).max()
    return np.vstack([points, others[((others > low - reach) & (others < high + reach)).all(1)]])


def simplified(line: Floats, tolerance: float) -> Floats:
    """Return the line without the bends that are smaller than `tolerance`."""
    if len(line) <= 2:
        return line
    return np.asarray(
        shapely.get_coordinates(shapely.simplify(shapely.linestrings(line), tolerance))
    )


def middle_meridian(longitudes: Sequence[float]) -> float:
    """Return the meridian opposite the widest range of longitudes that has no node."""
    if not longitudes:
        return 0.0
    ordered = np.sort(np.mod(longitudes, 360))
    gaps = np.diff(ordered, append=ordered[0] + 360)
    return wrap(float(ordered[gaps.argmax()] + gaps.max() / 2 + 180))


def _outline(zone: CircleZone | PolygonZone, coordinates: Coordinates) -> list[XY]:
    """Return a zone's boundary as a closed ring, in the network's coordinates."""
    if not isinstance(zone, CircleZone):
        return unwrap([*zone.points, zone.points[0]], coordinates)
    ring = [(x, y) for x, y in circle((zone.x, zone.y), zone.radius_km, 72, coordinates).tolist()]
    return [*ring, ring[0]]

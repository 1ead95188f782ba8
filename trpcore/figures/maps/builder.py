"""What the maps of one scenario have in common: the ground, the depots and the names."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from trpcore.figures.maps.geometry import MapGeometry, simplified
from trpcore.figures.maps.hazards import filled_bands
from trpcore.figures.maps.labels import freest_side
from trpcore.figures.maps.scene import Item, Layer, Name, Scene, Symbol
from trpcore.figures.maps.symbols import BASE_CREDIT, CROWDED_FROM, Symbols
from trpcore.figures.maps.view import FreeSpace, View
from trpcore.geo.geometry import Floats
from trpcore.model import HazardZone, Scenario
from trpcore.model.words import amount, listing
from trpcore.text.jobs import job_title

_DETAIL = 20_000  # A link keeps the bends that show when the network is this many pixels across.
# What a map without nodes shows.
_EMPTY_WORLD = [[-170, -60], [180, 100]]
_EMPTY_PLANE = [[0, 0], [100, 100]]
_SLIDES_PX = (6, -6, 12, -12, 18, -18, 24, -24)


class MapBuilder:
    """Builds the items, the layers and the scene of one scenario's map."""

    def __init__(self, scenario: Scenario, dark: bool) -> None:
        self.scenario = scenario
        self.geometry = MapGeometry(scenario)
        self._dark = dark
        power_cuts = sum(failure.is_power_cut for failure in scenario.failures)
        # A power cut counts twice, since it has two marks.
        self.crowded = len(scenario.failures) + power_cuts >= CROWDED_FROM
        self.symbols = Symbols(dark, self.crowded)
        whole = self.geometry.everything()
        self._tolerance = np.ptp(whole, axis=0).max() / _DETAIL if len(whole) else 0
        if scenario.failures and not self.crowded:
            self._separate_cuts(View.fit(self.geometry.disaster(), 600, 400))

    def lines(self, link: str, tip: str = "", **more: Any) -> list[Item]:
        """Return the items that draw a link. The tooltip is its name, followed by `tip`.

        `more` sets other fields of each `Item`.
        """
        network = self.scenario.network
        line = simplified(self.geometry.links[link], self._tolerance)
        words = network.link_label(network.link[link]) + (f": {tip}" if tip else "")
        return [Item(copy, words, **more) for copy in self.geometry.copies(line)]

    def links(self, symbol: Symbol, links: Iterable[str]) -> Layer:
        """Return a layer that draws some links in one symbol."""
        return Layer(symbol, [item for link in links for item in self.lines(link, symbol.name)])

    def mark(self, place: str, tip: str = "", **more: Any) -> Item:
        """Return a mark at a node or a failure. The tooltip is its name, followed by `tip`."""
        scenario = self.scenario
        if failure := scenario.failure.get(place):
            work = f"{amount(failure.repair_hours)} h of work"
            name = f"{failure.id}, {job_title(scenario, place)}, {work}"
        else:
            name = scenario.network.node[place].label
        return Item(self.geometry.points([place]), name + (f": {tip}" if tip else ""), **more)

    def marks(self, symbol: Symbol, places: Iterable[str]) -> Layer:
        """Return a layer that marks some nodes or failures with one symbol."""
        return Layer(symbol, [self.mark(place, symbol.name) for place in places])

    def disc_px(self, share: float) -> float:
        """Return the size of a place that is cut off, by its share of the largest one's loss."""
        smallest, largest = (5, 15) if self.crowded else (9, 22)
        return round(smallest + (largest - smallest) * math.sqrt(share), 1)

    def stations(self) -> list[Layer]:
        """Return the gateways, if subscribers are counted, and the depots."""
        network = self.scenario.network
        crews = defaultdict(list)
        for crew in self.scenario.crews:
            crews[crew.depot].append(crew.id)
        gateways = [node.id for node in network.nodes if node.gateway and network.subscribers]
        depots = [self.mark(node, f"depot of {listing(ids)}") for node, ids in crews.items()]
        return [self.marks(self.symbols.gateway, gateways), Layer(self.symbols.depot, depots)]

    def scene(self, layers: Sequence[Layer], extent: Floats, first: Sequence[str] = ()) -> Scene:
        """Return a scene with these layers on top of the hazards, zones, intact links and nodes.

        `extent` holds the points that the map must show. The nodes in `first` are the first to get
        a label.
        """
        geometry, network = self.geometry, self.scenario.network
        working = (link for link in geometry.links if link not in geometry.down)
        ground = [
            *self.hazards(),
            Layer(self.symbols.zone, [Item(_anticlockwise(ring)) for ring in geometry.zones]),
            Layer(self.symbols.link, [item for link in working for item in self.lines(link)]),
            self.marks(self.symbols.node, network.node),
        ]
        if not len(extent):
            extent = np.array(_EMPTY_WORLD if geometry.geographic else _EMPTY_PLANE, dtype=float)
        return Scene(
            extent=extent,
            geographic=geometry.geographic,
            on_earth=geometry.geographic and not network.schematic,
            dark=self._dark,
            ground=ground,
            layers=layers,
            names=self._names(first),
            credit=" · ".join(filter(None, [BASE_CREDIT, self.scenario.roads_credit])),
        )

    def hazards(self) -> list[Layer]:
        """Return a layer for each level of each hazard map."""
        zones = (zone for zone in self.scenario.zones if isinstance(zone, HazardZone))
        return [
            Layer(band.symbol, [Item(self.geometry.line(ring)) for ring in band.rings])
            for zone in zones
            for band in filled_bands(zone, self.symbols.theme)
        ]

    def _names(self, first: Sequence[str]) -> list[Name]:
        """Return the nodes' names in order: `first`, depots, ends of broken links, then hubs."""
        network, places = self.scenario.network, self.geometry.places
        needed = [*dict.fromkeys([*first, *(crew.depot for crew in self.scenario.crews)])]
        links = (network.link[link] for link in self.geometry.down)
        ends = [end for link in links for end in (link.source, link.target)]
        hubs = sorted(network.node, key=lambda node: -len(network.links_at[node]))
        nodes = dict.fromkeys([*needed, *ends, *hubs])
        always_named = 6 if self.crowded else 14
        return [
            Name(places[node], network.node[node].label, i < always_named, self._freest_side(node))
            for i, node in enumerate(nodes)
        ]

    def _freest_side(self, node: str) -> int:
        """Return the index in `SIDES` of the side where a node's name is clearest of its links."""
        directions = []
        for link in self.scenario.network.links_at[node]:
            line = self.geometry.links[link.id]
            if link.source == node:
                directions.append(line[1] - line[0])
            else:
                directions.append(line[-2] - line[-1])
        return freest_side(directions)

    def _separate_cuts(self, view: View) -> None:
        """Slide cuts that would hide each other a few pixels along their links."""
        space = FreeSpace(view)
        places = self.geometry.places
        for failure in sorted(self.scenario.failures, key=lambda job: job.link is not None):
            if space.claim(view.pixel(places[failure.id]), (16, 16)) or failure.link is None:
                continue
            line = shapely.linestrings(self.geometry.links[failure.link])
            along = line.project(shapely.Point(places[failure.id]))
            for pixels in _SLIDES_PX:
                point = line.interpolate(max(0, along + pixels * view.step))
                if space.claim(view.pixel((point.x, point.y)), (16, 16)):
                    places[failure.id] = (point.x, point.y)
                    break


def largest_first(sizes: Mapping[str, float]) -> list[str]:
    """Return the keys of `sizes`, ordered from the largest size to the smallest."""
    return sorted(sizes, key=lambda name: -sizes[name])


def _anticlockwise(ring: Floats) -> Floats:
    """Return the ring running anticlockwise. Overlapping rings of opposite sense would cancel."""
    return ring if shapely.is_ccw(shapely.linestrings(ring)) else ring[::-1]

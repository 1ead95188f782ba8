"""What the road readers share: leaving out what is no road, and joining roads at their points."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reading
from trpcore.formats.travel.readings import chosen_mode
from trpcore.formats.travel.tags import (
    PATH,
    Tags,
    class_kmh,
    crossing_hours,
    direction,
    is_ferry,
    obstacle,
    stated_kmh,
)
from trpcore.geo.geometry import Floats, distance_km
from trpcore.model import InputError, RoadMap, Scenario
from trpcore.model.words import count, listing

if TYPE_CHECKING:
    from trpcore.edit import Edit

MAX_STRETCHES = 2_000_000


@dataclass(frozen=True)
class Way:
    """A road's line in degrees. Points with equal `keys`, on any roads, are one point."""

    line: Floats
    keys: Sequence[Hashable]
    speed_kmh: float
    one_way: bool
    length_km: float | None = None


@dataclass
class RoadDraft:
    """The roads that a reader has collected, with its warnings and problems."""

    ways: list[Way] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    guessed_speeds: int = 0

    def passable(self, lines: Sequence[Tags], guesses: Guesses, *, classed: bool) -> list[bool]:
        """Return whether a crew can take each line. `classed` says that all roads have a class."""
        obstacles = [obstacle(tags, classed=classed) for tags in lines]
        label = "Crews may take footpaths, cycleways and steps"
        if PATH in obstacles and guesses.yes("footpaths", label, None not in obstacles):
            obstacles = [None if each == PATH else each for each in obstacles]
        sailing = [i for i, tags in enumerate(lines) if is_ferry(tags) and not obstacles[i]]
        if sailing and guesses.yes("ferries", "Crews may take ferries", True):
            self.warnings.append(
                f"Crews may take {count(len(sailing), 'ferry route')}, with no wait for a sailing. "
                'If none sails, set the guess "ferries" to no.'
            )
        else:
            for i in sailing:
                obstacles[i] = "of a ferry"
        if found := Counter(filter(None, obstacles)):
            kinds = (f"{count(number, 'line')} {why}" for why, number in found.items())
            self.warnings.append(f"Left out {listing(kinds)}.")
        return [each is None for each in obstacles]

    def add(self, line: Floats, keys: Sequence[Hashable], tags: Tags) -> None:
        """Add a road, reversed if its tags say that it is one-way against its line.

        `keys` identifies each point of `line`, as in `Way`. The speed comes from the tags.
        """
        step = direction(tags) or 1
        timed_kmh = None
        if is_ferry(tags) and (hours := crossing_hours(tags)):
            timed_kmh = float(distance_km(line[:-1], line[1:], "geographic").sum()) / hours
        speed_kmh = self.speed(tags, timed_kmh)
        self.ways.append(Way(line[::step], keys[::step], speed_kmh, bool(direction(tags))))

    def speed(self, tags: Tags, timed_kmh: float | None = None) -> float:
        """Return a road's km/h: `timed_kmh`, or else what its tags state, or else its class's.

        The last case is counted in `guessed_speeds`.
        """
        stated = timed_kmh or stated_kmh(tags)
        if stated is None:
            self.guessed_speeds += 1
        return stated or class_kmh(tags)

    def junctions(self) -> int:
        """Return how many points are the end of a road, or lie on several."""
        uses = Counter(key for way in self.ways for key in (way.keys[0], *way.keys, way.keys[-1]))
        return sum(times > 1 for times in uses.values())

    def reading(self, format_name: str, nodes: int, guesses: Guesses) -> Reading:
        """Return a reading that gives a transport mode these roads, or raise `InputError`.

        `nodes` is the number of nodes to report in the reading's counts.
        """
        if self.problems:
            raise InputError(self.problems)
        if not self.ways:
            problem = "it holds no roads. Export the road network again."
            raise InputError(" ".join([problem, *self.warnings]))
        if sum(len(way.line) - 1 for way in self.ways) > MAX_STRETCHES:
            limit = f"{MAX_STRETCHES:,} straight stretches"
            raise InputError(f"its roads have more than {limit}. Export only the main roads.")
        if self.guessed_speeds:
            roads = count(self.guessed_speeds, "road")
            self.warnings.append(f"The speed of {roads} was taken from the class of road.")
        counts = {"nodes": nodes, "links": len(self.ways), "nodes_without_coordinates": 0}
        road_map = self._map()

        def apply(scenario: Scenario) -> "Edit":
            from trpcore.edit.roads import use_road_map

            return use_road_map(scenario, chosen_mode(scenario, guesses), road_map)

        return Reading("roads", format_name, tuple(self.warnings), counts=counts, apply=apply)

    def _map(self) -> RoadMap:
        """Return the roads as straight stretches, scaled to any length that a road states."""
        number: dict[Hashable, int] = {}
        stops = np.array([number.setdefault(k, len(number)) for w in self.ways for k in w.keys])
        points = np.empty((len(number), 2))
        points[stops] = np.concatenate([way.line for way in self.ways])
        owner = np.repeat(np.arange(len(self.ways)), [len(way.line) for way in self.ways])
        within = owner[:-1] == owner[1:]
        starts, ends, owner = stops[:-1][within], stops[1:][within], owner[1:][within]
        km = distance_km(points[starts], points[ends], "geographic") + 1e-9
        stated = np.array([way.length_km for way in self.ways], dtype=float)
        km *= np.nan_to_num(stated / np.bincount(owner, km), nan=1.0)[owner]
        stretches = zip(
            *(each.tolist() for each in (starts, ends, km.round(6), owner)), strict=True
        )
        roads = [
            (start, end, length, round(self.ways[way].speed_kmh, 2) or 0.01, self.ways[way].one_way)
            for start, end, length, way in stretches
        ]
        return RoadMap.from_dict({"points": points.round(6).tolist(), "roads": roads})

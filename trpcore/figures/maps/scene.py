"""A map as plain data, in map coordinates. What is in it may come and go with the hour."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from trpcore.geo.geometry import XY, Floats

SymbolShape = Literal["area", "line", "circle", "square", "hexagon", "cross", "triangle", "diamond"]
Part = Literal["ahead", "behind", "crew"]


@dataclass(frozen=True)
class Symbol:
    """How one kind of thing looks. `size` is a line's width or a mark's diameter, in pixels."""

    name: str
    """What the key calls it. An empty name leaves it out of the key."""
    shape: SymbolShape
    colour: str
    size: float = 0
    opacity: float = 1
    dash: tuple[float, float] | None = None
    """The lengths of a line's dashes and of its gaps, in pixels."""
    rim: str | None = None
    """The colour of a mark's outline, which is `rim_size` pixels wide."""
    rim_size: float = 1
    inside: str | None = None
    """The fill of a hollow mark. Its outline then has the symbol's `colour`."""
    ink: str | None = None
    """The colour of the text on a mark."""
    offset: XY | None = None
    """How many pixels to the right of its place, and below it, a mark is drawn."""
    clusters: bool = False
    """Whether the player draws marks that would hide each other as one that counts them."""
    role: Literal["damage", "depot"] | None = None
    """What a still of the damage makes of it: it is fitted to "damage", and omits a "depot"."""


@dataclass(frozen=True)
class Item:
    """A line, a ring or, if it has one point, a mark.

    It shows from the hour `since` to the hour `until`. `tip` is its tooltip, and `text` is written
    on it. `size` and `colour` override those of its layer's symbol.
    """

    points: Floats
    tip: str = ""
    text: str = ""
    since: float = -math.inf
    until: float = math.inf
    size: float | None = None
    colour: str | None = None
    crew: str | None = None
    """The crew that it belongs to. It is hidden while the user follows another crew."""
    shown_since: float | None = None
    """On a crowded map, a later hour that replaces `since` unless the user follows its crew."""

    def shows_at(self, hour: float) -> bool:
        return (self.shown_since or self.since) <= hour < self.until


@dataclass(frozen=True)
class Leg:
    """The way to a job, with the hour of each point. The job ends at `until`."""

    points: Floats
    hours: Floats
    until: float

    def split(self, hour: float) -> tuple[Floats, Floats]:
        """Return the way behind the crew and the way ahead. They share the crew's position."""
        passed = int(np.searchsorted(self.hours, hour, side="right"))
        here = [np.interp(hour, self.hours, axis) for axis in self.points.T]
        here = here if passed else self.points[0]
        return np.vstack([self.points[:passed], here]), np.vstack([here, self.points[passed:]])


@dataclass(frozen=True)
class Track:
    """A crew's route. Unless the user follows the crew, only `reach` legs show ahead and behind."""

    crew: str
    badge: str
    colour: str
    legs: Sequence[Leg]
    reach: int
    notes: Sequence[tuple[float, float, str]] = ()
    """The start hour, end hour and text of each tooltip that replaces the crew's name."""

    def items(self, part: Part, hour: float) -> Iterator[Item]:
        """Yield the trail behind the crew, its route ahead, or its own mark, at an hour."""
        done = sum(leg.until <= hour for leg in self.legs)
        behind, ahead = self.legs[done].split(hour) if done < len(self.legs) else (None, None)
        if part == "behind":
            lines = [leg.points for leg in self.legs[max(0, done + 1 - self.reach) : done]]
            yield from (Item(line) for line in [*lines, behind] if line is not None)
        elif ahead is not None and part == "ahead":
            lines = [leg.points for leg in self.legs[done + 1 : done + self.reach]]
            yield from map(Item, [ahead, *lines])
        elif ahead is not None:
            notes = (words for since, until, words in self.notes if since <= hour < until)
            yield Item(ahead[:1], next(notes, self.crew), self.badge, colour=self.colour)


@dataclass(frozen=True)
class Layer:
    """The items that share one symbol.

    A layer with a `part` has no fixed items. It shows that part of its `tracks` at each hour.
    """

    symbol: Symbol
    items: Sequence[Item] = ()
    part: Part | None = None
    tracks: Sequence[Track] = ()
    raised: bool = False
    """Whether a tilted view shows the marks' sizes as heights."""

    def at(self, hour: float) -> "Layer":
        """Return the layer with only the items that show at an hour."""
        items = [item for item in self.items if item.shows_at(hour)]
        if self.part:
            items = [item for track in self.tracks for item in track.items(self.part, hour)]
        return replace(self, items=items, tracks=())


@dataclass(frozen=True)
class Name:
    """A place's name. One that is `needed` gets a leader if there is no room beside its place."""

    xy: XY
    text: str
    needed: bool = False
    side: int = 0
    """Which of `labels.SIDES` to try first."""


@dataclass(frozen=True)
class Scene:
    """A whole map. `ground` never changes and lies under `layers`. `names` go by importance."""

    extent: Floats
    """The points that the map has to show when it opens."""
    geographic: bool
    on_earth: bool
    """Whether the places are real ones, so that the base map belongs under them."""
    dark: bool
    ground: Sequence[Layer]
    layers: Sequence[Layer]
    names: Sequence[Name]
    credit: str = ""
    """The attribution of the base map and of the roads."""

    def at(self, hour: float) -> "Scene":
        """Return the scene as it stands at an hour."""
        return replace(self, layers=[layer.at(hour) for layer in self.layers])

    @property
    def key(self) -> list[Symbol]:
        """The named symbols that occur, those on top first."""
        used = (layer for layer in (*self.ground, *self.layers) if layer.items or layer.tracks)
        named = {layer.symbol.name: layer.symbol for layer in used}
        return [symbol for name, symbol in reversed(named.items()) if name]

    @property
    def tracks(self) -> Sequence[Track]:
        """The crews' routes. A map that does not play has none."""
        return next((layer.tracks for layer in self.layers if layer.part == "crew"), ())

"""A network as a file states it: before anything is guessed, merged or dropped."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from trpcore.edit.names import split
from trpcore.formats.network.projected import chosen_crs
from trpcore.formats.network.quantities import KM_PER_UNIT, sexagesimal, split_length, split_rate
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.numbers import AMBIGUOUS_NUMBER, ambiguous_coordinate, read_number
from trpcore.formats.parsing.table import LARGEST_NUMBER, NO_VALUE, PLACEHOLDERS
from trpcore.geo.geometry import XY, Coordinates
from trpcore.model.times import read_duration

YES_WORDS = {"yes", "y", "true", "1", "1.0", "x", "✓"}
NO_WORDS = {"no", "n", "false", "0", "0.0"}
_NO_DUCT = {*NO_VALUE, *PLACEHOLDERS, "0", "0.0", "yes", "no", "true", "false", "unknown"}
_NO_DUCT |= {"aerial", "overhead", "buried", "underground"}
_NO_COUNT = "Subscribers that are no number, 0 or more, were left out"
_NO_HOURS = "Batteries whose hours are no number, 0 or more, were left out"
_BYPASSES = "A temporary link is a bypass that a crew has yet to build"
_IN_THOUSANDS = (
    "In these subscribers the point was taken to set off thousands, so round any fraction"
)
_COORDINATES = ("geographic", "plane", "drawing")


@dataclass(frozen=True)
class DraftNode:
    """A node as a file states it. `place` says where in the file, for messages."""

    place: str
    id: str
    name: str | None = None
    xy: XY | None = None
    service: Mapping[str, object] = field(default_factory=dict)
    """The node's further fields, such as those on subscribers from `Draft.service`."""


@dataclass(frozen=True)
class DraftLink:
    place: str
    id: str | None
    source: str
    target: str
    length_km: float | None = None
    capacity: float | None = None
    route: tuple[XY, ...] | None = None
    length: float | None = None
    """A length whose unit is still to be settled."""
    ducts: tuple[str, ...] = ()
    fields: Mapping[str, Any] = field(default_factory=dict)
    """Further fields of the link, which the model takes as they are."""
    is_drawn_straight: bool = False
    """Whether a map draws it straight from node to node, so that it needs no route."""


def ducts_in(text: str) -> tuple[str, ...]:
    """Return the ducts or shared-risk groups that a cell lists."""
    names = split(text.removeprefix("[").removesuffix("]") if text[:1] == "[" else text)
    bare = (name.strip("'") for name in names)
    return tuple(name for name in bare if name.casefold() not in _NO_DUCT)


@dataclass
class Draft:
    """Collects the nodes and links that a reader finds, with warnings and problems.

    Entries are given as text by role, which is a key of `NODE_TITLES` or `LINK_TITLES`.
    """

    directed: bool = False
    lists_nodes: bool = True
    """Whether the file lists its nodes. Otherwise the ends of the links are the nodes."""
    says_geographic: bool = False
    says_drawing: bool = False
    projected: bool = False
    """Whether x and y are km that were made from a survey's metres or feet."""
    stated: tuple[Coordinates, bool] | None = None
    """The coordinates, and whether they are schematic, where one of our own files says so."""
    credit: str | None = None
    lists_fibres: bool = False
    """Whether a link that is listed in both directions stands for two fibres."""
    length_unit: str | None = None
    """What the format or a column's title says of bare lengths."""
    plain_number: Callable[[str], str] = str
    crs: str = ""
    """The coordinate system that a table's shapes name, and so the likeliest for its x and y."""
    map_prefix: str = ""
    """The prefix for the guesses about a map's fields, when a table is read along with the map."""
    guesses: Guesses = field(default_factory=Guesses)
    nodes: list[DraftNode] = field(default_factory=list)
    links: list[DraftLink] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    remarks: dict[str, list[str]] = field(default_factory=dict)
    """Warnings that are still to be written, each with the places that it is about."""

    def add_node(
        self, place: str, values: Mapping[str, str], fields: Mapping[str, object] | None = None
    ) -> None:
        """Add the node that `values` gives by role, noting its faults at `place` in `problems`."""
        if not (node_id := values.get("id") or values.get("name")):
            self.problems.append(f"{place}: the node has no id. Give it one.")
            return
        on_globe = "longitude" in values or "latitude" in values
        self.says_geographic |= on_globe
        roles = ("longitude", "latitude") if on_globe else ("x", "y")
        x, y = (self._coordinate(place, role, values.get(role, "")) for role in roles)
        off_globe = on_globe and (abs(x or 0) > 360 or abs(y or 0) > 90)
        if (
            off_globe
            and not chosen_crs(self.guesses, self.crs)
            and self.choose_coordinates("geographic") == "geographic"
        ):
            self.problems.append(
                f"{place}: longitude {x} and latitude {y} are not on the globe. "
                "Swap them, name their system (crs), or set the coordinates to a drawing."
            )
        # The Topology Zoo labels its nameless junctions "None".
        name = values.get("name") if values.get("name") not in (node_id, "None") else None
        xy = None if x is None or y is None else (x, y)
        further = {**self.service(place, values), **(fields or {})}
        self.nodes.append(DraftNode(place, node_id, name or None, xy, further))

    def service(self, place: str, values: Mapping[str, str]) -> dict[str, object]:
        """Return a node's fields `gateway`, `estimated`, `subscribers` and `battery_hours`.

        They are read from the texts in `values`. A number that is missing is left out. So is one
        that cannot be read, with a warning that names `place`.
        """
        fields: dict[str, object] = {}
        for role in ("gateway", "estimated"):
            word = values.get(role, "").casefold()
            fields[role] = word in YES_WORDS or word == role
            if not fields[role] and word not in NO_VALUE and word not in NO_WORDS:
                self.warn(f'Under "{role}", only yes, true, 1 and x were taken for yes.')
        # Our own files may hold a share of a subscriber, and never set off thousands.
        text, exact = values.get("subscribers", ""), bool(self.stated)
        number = read_number(text, decimal_mark="." if exact else None)
        if number is not None and 0 <= number < LARGEST_NUMBER:
            fields["subscribers"] = int(number) if number.is_integer() else number
            if not exact and "." in text and AMBIGUOUS_NUMBER.fullmatch(text):
                self.warn_of(_IN_THOUSANDS, f'{place} ("{text}")')
        elif text.casefold() not in NO_VALUE:
            self.warn_of(_NO_COUNT, f'{place} ("{text[:20]}")')
        text = values.get("battery_hours", "")
        hours = read_duration(text, lambda digits: read_number(self.plain_number(digits)))
        if hours is not None and 0 <= hours < LARGEST_NUMBER:
            fields["battery_hours"] = hours
        elif text.casefold() not in NO_VALUE:
            self.warn_of(_NO_HOURS, f'{place} ("{text[:20]}")')
        return fields

    def add_link(
        self,
        place: str,
        values: Mapping[str, str],
        route: tuple[XY, ...] | None = None,
        fields: Mapping[str, object] | None = None,
    ) -> None:
        """Add the link that `values` gives by role, noting its faults at `place` in `problems`."""
        if missing := [end for end in ("source", "target") if not values.get(end)]:
            self.problems.append(f"{place}: the link has no {missing[0]}. Name both its nodes.")
            return
        stated = next((unit for unit in KM_PER_UNIT if f"length_{unit}" in values), None)
        role = f"length_{stated}" if stated else "length"
        number, typed = split_length(values.get(role, ""))
        length, unit = self._number(place, role, number, least=0), typed or stated
        if is_bypass := values.get("temporary", "").casefold() in YES_WORDS:
            self.warn_of(_BYPASSES, place)
        is_hardened = values.get("hardened", "").casefold() in YES_WORDS
        self.links.append(
            DraftLink(
                place,
                values.get("id") or None,
                values["source"],
                values["target"],
                length_km=length and length * KM_PER_UNIT[unit] if unit else None,
                capacity=self._capacity(place, values.get("capacity", "")),
                route=route,
                length=None if unit else length,
                ducts=ducts_in(values.get("duct", "")),
                fields={"temporary": is_bypass, "hardened": is_hardened, **(fields or {})},
            )
        )

    def state(self, about: Mapping[str, object]) -> None:
        """Record the coordinates and the credit that one of our own exports states."""
        coordinates, schematic = about.get("coordinates"), about.get("schematic")
        if coordinates in ("geographic", "plane"):
            kind: Coordinates = "plane" if coordinates == "plane" else "geographic"
            self.stated = (kind, str(schematic).casefold() in ("true", "1"))
            self.credit = str(about.get("credit") or "") or None
            self.lists_fibres = True

    def choose_coordinates(self, guess: str) -> str:
        """Return "geographic", "plane" or "drawing": the user's choice, or else the guess."""
        return self.guesses.choice("coordinates", "The coordinates are", guess, _COORDINATES)

    def warn(self, warning: str) -> None:
        """Add a warning, unless the draft has it already."""
        if warning not in self.warnings:
            self.warnings.append(warning)

    def warn_of(self, remark: str, place: str) -> None:
        """Add a place to a warning, which is written later with all its places."""
        self.remarks.setdefault(remark, []).append(place)

    def _coordinate(self, place: str, role: str, text: str) -> float | None:
        """Return a decimal or sexagesimal coordinate, or None. A bad one adds a problem."""
        if plain := ambiguous_coordinate(text):
            return float(plain)
        degrees = sexagesimal(text)
        return self._number(place, role, text) if degrees is None else degrees

    def _capacity(self, place: str, text: str) -> float | None:
        """Return a capacity, in Gbit/s if it has a unit, or None if it is no number."""
        number, factor = split_rate(text)
        if number.casefold() not in NO_VALUE and re.search(r"(?i)[a-df-z]", number):
            self.warn('Capacities that are no number or rate, such as "STM-16", were left out.')
            return None
        if number != text:
            self.warn("Capacities with a unit were turned into Gbit/s.")
        capacity = self._number(place, "capacity", number, least=0)
        return capacity and capacity * factor

    def _number(
        self, place: str, role: str, text: str, least: float = -LARGEST_NUMBER
    ) -> float | None:
        """Return a cell's number, or None. A value that is not allowed adds a problem."""
        if text.casefold() in NO_VALUE:
            return None
        try:
            number = float(self.plain_number(text))
        except ValueError:
            number = math.nan
        if least <= number <= LARGEST_NUMBER:
            return number
        wanted = "a plain number" + (", 0 or more" if least == 0 else "")
        self.problems.append(f'{place}: {role} is "{text[:40]}". Give {wanted}, or leave it empty.')
        return None

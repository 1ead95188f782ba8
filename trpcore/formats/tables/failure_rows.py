"""From a table's row to a failure, for typed and uploaded tables alike."""

import re
from collections.abc import Collection, Mapping
from functools import cached_property
from itertools import count, takewhile
from statistics import median
from typing import Any

from trpcore.damage.state import state_of
from trpcore.edit.base import Edit, fresh_failure_ids
from trpcore.edit.names import Cells, Names, UnknownNameError, skill_reader, split
from trpcore.edit.power_cuts import new_power_cut
from trpcore.edit.revision import revise
from trpcore.edit.sites import Site, is_guessed, link_site, place_at_distance, place_on
from trpcore.formats.tables.column_lists import FAILURES
from trpcore.formats.tables.distances import read_distance
from trpcore.formats.tables.durations import UsualRepair
from trpcore.formats.tables.nearest import LinkIndex
from trpcore.formats.tables.records import OddRowError
from trpcore.geo.geometry import XY
from trpcore.model import Failure, InputError, Scenario
from trpcore.model.words import amount, listing

_MIN_FAR_KM = 1.0  # This and the next are the bounds of `FailureRows._far_km`.
_MAX_FAR_KM = 50.0
# Longitude and latitude count as swapped if swapping them brings a cut this many times nearer.
_SWAPPED_RATIO = 20
_SAME_KM = 1e-6


def _measured_from(cells: Cells) -> Any:
    """Return the site that a row's distance is measured from, if the row names one.

    In a row that names both ends of a span, the column "node" can mean nothing else.
    """
    site = cells.get("node") if cells.get("target") else None
    return cells.get("measured_from") or site or cells.get("source") or cells.get("node")


def with_one_job_a_bypass(edit: Edit, rows: Mapping[str, Failure]) -> Edit:
    """Return the edit without the other unfinished jobs on each bypass that the table builds.

    `rows` holds the table's failures by id. A row on a bypass thus replaces the job that the
    scenario had for building it.
    """
    scenario = edit.scenario
    built = {job.link for job in rows.values() if job.id in scenario.bypasses}
    if not built:
        return edit
    done = state_of(scenario).done
    others = [f for f in scenario.failures if f.id not in rows]
    kept = [f for f in others if f.link not in built or f.id in done]
    changed, notes = revise(scenario, failures=[*kept, *(scenario.failure[job] for job in rows)])
    return Edit(changed, (*edit.notes, *notes))


class FailureRows:
    """Turns rows into failures of one scenario.

    `notes` maps each warning for the user to the rows that it applies to.
    """

    def __init__(
        self,
        scenario: Scenario,
        typed_ids: Collection[str],
        *,
        lenient: bool = False,
        closed: Collection[str] = (),
        usual: UsualRepair | None = None,
    ) -> None:
        """Get ready to read the rows of one table.

        Args:
            scenario: The scenario that the rows are for.
            typed_ids: The ids that the rows have.
            lenient: Whether a doubtful distance gets a note, and is no error.
            closed: The ids of the table's closed tickets, for which no job has to wait.
            usual: The time for a row that gives none. Without it, such a row is an error.
        """
        self._usual = usual
        self._lenient = lenient
        self._jobs = Names("failure", dict.fromkeys([*scenario.failure, *typed_ids]))
        self._closed = Names("failure", dict.fromkeys(closed))
        self.notes: dict[str, list[str]] = {}
        self._scenario, self._network = scenario, scenario.network
        self._fresh = fresh_failure_ids(scenario, typed_ids)
        self._nodes = Names.of_nodes(scenario.network)
        self._links = Names("link", dict.fromkeys(scenario.network.link))
        self._ducts = Names("duct", dict.fromkeys(scenario.network.ducts))
        self._crews = Names("crew", dict.fromkeys(scenario.crew))
        self._skills = skill_reader(scenario)
        self._index = {link.id: i for i, link in enumerate(scenario.network.links)}
        self._bypasses = {k: i for k, i in self._index.items() if self._network.link[k].temporary}
        self._done = state_of(scenario).done
        self._open_at = {
            (f.node, f.link, f.x, f.y, f.until_hours is None): f.id
            for f in state_of(scenario).unfinished
            if f.id not in typed_ids
        }

    def failure(self, cells: Cells, place: str) -> Failure:
        """Return the row's failure. `place` names the row in notes.

        A row with a known id, or with none at the site of an open failure, updates that failure:
        a field that has no column in the row keeps its value.
        """
        try:
            cells = self._with_cable_resolved(cells)
            site = self._site(cells, place, self._scenario.failure.get(cells.get("id") or ""))
        except UnknownNameError as error:
            raise OddRowError(error.problems) from None
        has_no_end_time = cells.get("until_hours") is None
        key: Any = (*(site[field] for field in ("node", "link", "x", "y")), has_no_end_time)
        name = cells.get("id") or self._open_at.pop(key, None) or next(self._fresh)
        if name in self._network.node:
            raise InputError(f'a node has the id "{name}" too. Give the failure another, or none.')
        old = self._scenario.failure.get(name)
        if (
            old
            and name in self._done
            and (site["link"] or site["node"]) not in (old.node, *old.cut_links)
        ):
            raise InputError(f"{name} is done, at another site. Give new damage a new id.")
        crew = cells.get("crew")
        named = {
            "requires": self._skills(cells.get("requires")),
            "crew": crew and self._crews.find(crew),
            "after": self._earlier_jobs(cells.get("after"), name),
        }
        given = FAILURES.fields(cells) | {
            key: value for key, value in named.items() if key in cells
        }
        if old is None and site["node"] and not has_no_end_time:
            node = self._network.node[site["node"]]
            old = new_power_cut(self._scenario, node, cells["until_hours"])
        given |= self._repair_fields(cells, old)
        return Failure.from_dict(dict(old or ()) | given | site | {"id": name})

    def _repair_fields(self, cells: Cells, old: Failure | None) -> dict[str, Any]:
        """Return the field `repair_assumed`, and `repair_hours` too if a default applies.

        A row without hours keeps those of `old`, the failure that it updates. It gets the usual
        time only if it is new, or if the old hours were assumed and the user chose the usual time.
        """
        hours = cells.get("repair_hours")
        if hours is None and self._usual:
            if old and not (old.repair_assumed and self._usual.is_chosen):
                return {"repair_hours": old.repair_hours, "repair_assumed": old.repair_assumed}
            return {"repair_hours": self._usual.hours, "repair_assumed": True}
        if old and hours != old.repair_hours:
            return {"repair_assumed": False}
        return {"repair_assumed": bool(cells.get("repair_assumed"))}

    def _earlier_jobs(self, cell: str | None, job: str) -> list[str]:
        """Return the ids of the jobs that a cell under "After" names, less closed tickets.

        `job` names the waiting job in notes. An unknown id raises `InputError`.
        """
        earlier = []
        for name in [cell] if cell and self._jobs.matches(cell) else split(cell):
            if self._closed.matches(name) and not self._jobs.matches(name):
                note = "Free to begin, as the ticket before it is closed"
                self.notes.setdefault(note, []).append(f"{job} (after {name})")
            elif not self._jobs.matches(name):
                raise InputError(
                    f'it is after "{name}", and no failure has that id. Correct it, or take it out '
                    "if that job is done."
                )
            else:
                earlier.append(self._jobs.find(name))
        return list(dict.fromkeys(earlier))

    def merged(self, first: Failure, more: Failure) -> Failure:
        """Return one failure that cuts the links of two rows with the same ticket id.

        It is at the place of `first`, unless only `more` has a known place, and takes the longer
        estimate of repair time. Rows for a node or for the same link raise `InputError`.
        """
        if not (first.link and more.link) or first.link == more.link:
            raise InputError(
                f'the id "{first.id}" is on an earlier row, for the same link or a node. '
                "Give each failure its own."
            )
        remarks = ["One job for the spans of a ticket"]
        estimates = {row.repair_hours for row in (first, more) if not row.repair_assumed}
        if len(estimates) > 1:
            remarks.append("The rows differ in hours, so the longest is taken")
        for remark in remarks:
            self.notes[remark] = list(dict.fromkeys([*self.notes.get(remark, ()), first.id]))
        if is_guessed(self._network, first) and not is_guessed(self._network, more):
            first, more = more, first
        return first.replace(
            also_cuts=list(dict.fromkeys([*first.cut_links, *more.cut_links]))[1:],
            repair_hours=max(estimates, default=first.repair_hours),
            repair_assumed=not estimates,
            requires=list(dict.fromkeys([*first.requires, *more.requires])),
            crew=first.crew or more.crew,
            accessible_from_hours=max(first.accessible_from_hours, more.accessible_from_hours),
            after=list(dict.fromkeys([*first.after, *more.after])),
            uses={**more.uses, **first.uses},
            place=first.place or more.place,
            note="; ".join(dict.fromkeys(filter(None, [first.note, more.note]))) or None,
        )

    def _with_cable_resolved(self, cells: Cells) -> Cells:
        """Return the row with a cable's name replaced by the link that the cut lies on.

        A map's cable K7 that passes sites is the links K7/1, K7/2 and so on, but a ticket says K7.
        """
        network = self._network
        name = str(cells.get("link") or "")
        found = (self._links.matches(f"{name}/{number}") for number in count(1))
        parts = [] if self._links.matches(name) else [each[0] for each in takewhile(bool, found)]
        if not parts:
            return cells
        if cells.get("x") is not None and cells.get("y") is not None:
            away = self._link_index.distances_km((cells["x"], cells["y"]))
            return {**cells, "link": min(parts, key=lambda part: away[self._index[part]])}
        if cells.get("distance") is not None:
            km, named = read_distance(cells)
            named = named or _measured_from(cells)
            at = self._nodes.find(named) if named else network.link[parts[0]].source
            is_forward = at == network.link[parts[0]].source
            for part in parts if is_forward else reversed(parts):
                link = network.link[part]
                if at not in (link.source, link.target):
                    break
                if km <= network.length_km(link):
                    within = {"link": link.id, "distance": km, "unit": "km", "measured_from": at}
                    return {**cells, **within, "source": None, "target": None, "node": None}
                km, at = km - network.length_km(link), link.other_end(at)
        spans = listing(f"{part} ({network.link_label(network.link[part])})" for part in parts)
        raise InputError(
            f'cable "{name}" is the links {spans}. Name one of them, or give a place, or a '
            "distance from one of the cable's ends."
        )

    def _site(self, cells: Cells, place: str, old: Failure | None) -> dict[str, Any]:
        """Return the fields that say where a failure is, with the further links that it cuts."""
        spans = self._spans(cells)
        names_a_link = spans or (cells.get("source") and cells.get("target"))
        if (node := cells.get("node")) and not (names_a_link and cells.get("distance") is not None):
            site = {"node": self._nodes.find(node), "link": None, "x": None, "y": None}
            if cells.get("distance"):
                note = "A distance needs a span to lie on, so the node itself is taken to fail"
                self.notes.setdefault(note, []).append(place)
        else:
            site = {"node": None, **self._cut(cells, place, old, spans)}
        same = old is not None and (old.link, old.node) == (site["link"], site["node"])
        listed = [self._links.find(link) for link in split(cells.get("also_cuts"))]
        if old and (same or site["link"] in old.cut_links) and "also_cuts" not in cells:
            listed = list(old.cut_links)
        cut = [site["link"], *spans] if site["link"] else spans
        # If the row lists what a known cut also cuts, the other links of its duct are not added.
        mates = () if same and "also_cuts" in cells else map(self._network.duct_mates, cut)
        others = dict.fromkeys([*listed, *spans, *(link for each in mates for link in each)])
        return site | {"also_cuts": [link for link in others if link != site["link"]]}

    def _cut(
        self, cells: Cells, place: str, old: Failure | None, spans: list[str]
    ) -> dict[str, Any]:
        """Return a cut's fields "link", "x" and "y".

        The point comes from the row's coordinates, or else its distance, or else `old`, the failure
        that it updates, or else it is mid-link. `spans` is the result of `_spans`.
        """
        network = self._network
        links = self._named_links(cells, spans)
        x, y = cells.get("x"), cells.get("y")
        if (x, y) == (0, 0) and self._zero_means_unknown():
            if not links:
                raise InputError("the place is 0, 0, which stands for none. Give it, or a link.")
            self.notes.setdefault("The place 0, 0 is taken for none", []).append(place)
            x = y = None
        if x is not None and y is not None:
            if network.coordinates == "geographic" and (abs(x) > 360 or abs(y) > 90):
                raise InputError(
                    f"({x:g}, {y:g}) is not a longitude and a latitude. "
                    "Swap them, or name their coordinate system (crs)."
                )
            links = self._nearest(place, links, (x, y))
        elif measured := self._try_locate_by_distance(cells, place, links):
            links, x, y = measured
        elif old and old.link in links and "x" not in cells:
            links, x, y = [str(old.link)], old.x, old.y
        else:
            middle = place_on(network, Site("link", links[0]))
            x, y = middle["x"], middle["y"]
        if len({link_site(network, link) for link in links}) > 1 and not set(links) <= set(spans):
            raise InputError(f"it fits the links {listing(links)} alike. Give the id of one.")
        return {"link": links[0], "x": x, "y": y}

    def _zero_means_unknown(self) -> bool:
        """Return whether the coordinates 0, 0 stand for an unknown place.

        They do if the reading is lenient and the network is geographic and far from that point.
        """
        network = self._network
        if not (self._lenient and network.links and network.coordinates == "geographic"):
            return False
        return bool(self._link_index.distances_km((0, 0)).min() > self._far_km)

    def _spans(self, cells: Cells) -> list[str]:
        """Return the links that the row says are cut: one, several, or those of a duct."""
        text, duct = cells.get("link"), cells.get("duct")
        names = [text] if text and self._links.matches(text) else split(text)
        if len(names) == 1 and not self._links.matches(names[0]):
            names = re.split(r"\s*(?:[+/&]|\band\b)\s*", names[0])
            names = names if all(map(self._links.matches, names)) else [str(text)]
        spans = []
        for name in names:
            is_duct = not self._links.matches(name) and self._ducts.matches(name)
            spans += (
                self._network.ducts[self._ducts.find(name)] if is_duct else [self._links.find(name)]
            )
        placed = spans or any(cells.get(key) is not None for key in ("source", "node", "x"))
        if duct and (not placed or self._ducts.matches(duct)):
            spans += self._network.ducts[self._ducts.find(duct)]
        return list(dict.fromkeys(spans))

    def _try_locate_by_distance(
        self, cells: Cells, place: str, links: list[str]
    ) -> tuple[list[str], Any, Any] | None:
        """Return the result of `_locate_by_distance`, or None if the row has no usable distance.

        A distance that fits no link and names no end may be something else, such as the drive.
        """
        if cells.get("distance") is None:
            return None
        try:
            return self._locate_by_distance(cells, place, links)
        except InputError:
            ends = ("measured_from", "source", "node")
            if (
                not (self._lenient and links)
                or any(map(cells.get, ends))
                or " from " in str(cells["distance"])
            ):
                raise
            note = "The distance fits no place on the link, so the cut is put mid-link"
            self.notes.setdefault(note, []).append(place)
            return None

    def _locate_by_distance(
        self, cells: Cells, place: str, links: list[str]
    ) -> tuple[list[str], Any, Any]:
        """Locate a cut from the row's distance along the fibre, and return `(links, x, y)`.

        The links returned are the candidates that end at the node from which the distance is
        measured. The cut is at x, y on the first of them.
        """
        network = self._network
        km, named = read_distance(cells)
        named = named or _measured_from(cells)
        if not links and named:
            links = [link.id for link in network.links_at[self._nodes.find(named)]]
        if not links:
            raise InputError("a distance needs a span to lie on. Name the link.")
        first_link = network.link[links[0]]
        ends = {
            "a": cells.get("source") or first_link.source,
            "z": cells.get("target") or first_link.target,
        }
        if named and not self._nodes.matches(named):
            # Tickets call a span's ends "A end" and "Z end", or "B end" for the latter.
            letter = named.casefold().removesuffix("end").strip(" -").replace("b", "z")
            named = ends.get(letter, named)
        end = self._nodes.find(named) if named else first_link.source
        links = [link.id for link in network.links_at[end] if link.id in links] or links
        longest = max(links, key=lambda link: network.length_km(network.link[link]))
        first = links[0] if km <= network.length_km(network.link[links[0]]) else longest
        at = place_at_distance(network, first, end, km)
        if not named:
            note = "No end is named, so the distance is taken from the first"
            self.notes.setdefault(note, []).append(f"{place} ({network.node[end].label})")
        return [first, *(link for link in links if link != first)], at["x"], at["y"]

    def _named_links(self, cells: Cells, named: list[str]) -> list[str]:
        """Return the ids of the links that the cut may lie on.

        `named` holds the links that the row names by id or by duct. If the row also gives both
        ends, only links between those are returned, and `UnknownNameError` is raised if none fits.
        """
        if not (cells.get("source") and cells.get("target")):
            return named
        a, b = self._nodes.find(cells["source"]), self._nodes.find(cells["target"])
        between = [link.id for link in self._network.links_at[a] if link.other_end(a) == b]
        if not between or (named and set(named).isdisjoint(between)):
            which = f'link "{named[0]}" does not join' if named else "no link joins"
            ends = f'"{cells["source"]}" and "{cells["target"]}"'
            raise UnknownNameError(f"{which} {ends}. Correct the row.")
        fibres = [link for link in between if not self._network.link[link].temporary]
        return [link for link in named if link in between] or fibres or between

    def _nearest(self, place: str, named: list[str], xy: XY) -> list[str]:
        """Return the ids of the links that tie for nearest to `xy`, among any that are `named`.

        A doubtful match gets a note under the row's `place`. `InputError` is raised if the network
        has no link, or if the reading is lenient and the coordinates seem to be swapped.
        """
        if not self._network.links:
            raise InputError("the network has no link to cut. Name a node.")
        km = self._link_index.distances_km(xy)
        km[[i for link, i in self._bypasses.items() if link not in named]] = float("inf")
        least = min((km[self._index[link]] for link in named), default=km.min())
        close = (self._network.links[i].id for i in (abs(km - least) <= _SAME_KM).nonzero()[0])
        links = [link for link in close if not named or link in named]
        found = f"{place} ({links[0]}, {amount(least)} km away)"
        if least > self._far_km:
            if (
                self._lenient
                and self._link_index.distances_km((xy[1], xy[0])).min() < least / _SWAPPED_RATIO
            ):
                raise InputError(
                    f"the place is {amount(least)} km from the link, but near it with longitude "
                    "and latitude swapped. Swap them."
                )
            self.notes.setdefault("Far from the link, so check the place", []).append(found)
        elif len({link_site(self._network, link) for link in named}) != 1:
            self.notes.setdefault("Taken as a cut on the nearest link", []).append(found)
        return links

    @cached_property
    def _far_km(self) -> float:
        """The distance from a link beyond which a cut's place gets a warning."""
        usual = median(map(self._network.drawn_km, self._network.links[:200]))
        return min(max(_MIN_FAR_KM, usual / 2), _MAX_FAR_KM)

    @cached_property
    def _link_index(self) -> LinkIndex:
        return LinkIndex(self._network)

"""A GNPy topology in JSON, plain or YANG: equipment joined by one-way connections."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from trpcore.formats.gnpy.lines import RoadmLine, build_lines
from trpcore.formats.network import Draft
from trpcore.formats.network.draft import DraftLink
from trpcore.formats.network.one_way import join_directions
from trpcore.formats.network.quantities import KM_PER_UNIT
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import point
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.yang import entries, member, quantity, text
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.services.equipment_names import site_of, sites_along
from trpcore.model import InputError
from trpcore.model.words import count, listing

_TYPES = {"roadm", "transceiver", "fiber", "ramanfiber", "edfa", "multiband_amplifier", "fused"}
_NO_ROADM = (
    "it has no ROADM, only a line of fibres and amplifiers, so there is no network to repair. "
    'Give a topology whose sites are elements of type "Roadm".'
)


@dataclass(frozen=True)
class _Element:
    """A piece of equipment. `fibre_km` is None unless it is a fibre."""

    uid: str
    type: str
    location: Any
    fibre_km: float | None


def _topology(document: Document) -> Any:
    """Return the file's JSON, without the "topology" wrapper of the YANG form."""
    return member(document.json, "topology") or document.json


def _recognises(document: Document) -> bool:
    """Return whether the document lists GNPy elements, with uids or with connections."""
    topology = _topology(document)
    elements = member(topology, "elements")
    if not isinstance(elements, list):
        return False
    has_uids = any(isinstance(each, dict) and "uid" in each for each in elements)
    return has_uids or member(topology, "connections") is not None


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read a GNPy topology as a network, in which each chain between two sites is a link."""
    topology, draft = _topology(documents[0]), Draft(guesses=guesses)
    elements = _elements(topology, draft.problems)
    onward = _connections(topology, elements, draft.problems)
    sites = _add_sites(elements, draft)
    if odd := [element.uid for element in elements.values() if element.type not in _TYPES]:
        draft.warn(f"Of an unknown type, and so taken as amplifiers: {listing(odd, 4)}.")
    lines: dict[str, RoadmLine] = {}
    for start, chain, end in _chains(elements, onward, draft):
        key, place = str(len(lines)), f'element "{chain[0].uid if chain else start}"'
        km = round(sum(element.fibre_km or 0 for element in chain), 6)
        draft.links.append(DraftLink(place, key, sites[start], sites[end], km))
        lines[key] = _line(chain)
    kept = join_directions(draft, {key: frozenset(line.sites) for key, line in lines.items()})
    for key, twin in kept.items():
        if key != twin:
            lines[twin] = replace(lines[twin], labels=lines[twin].labels + lines[key].labels)
    return build_lines(draft, lines, "gnpy_json")


def _elements(topology: Any, problems: list[str]) -> dict[str, _Element]:
    """Return the equipment by uid, and add its faults to `problems`."""
    elements = {}
    for number, entry in enumerate(entries(topology, "elements", "topology", problems), start=1):
        uid, kind = text(entry, "uid"), text(entry, "type").rpartition(":")[2].casefold()
        place = f'element "{uid}"' if uid else f"element {number}"
        if not uid or not kind:
            problems.append(f'{place}: it has no "{"type" if uid else "uid"}". Give it one.')
        if uid in elements:
            problems.append(f"{place}: the uid is used more than once. Give each its own.")
        elif uid:
            km = _fibre_km(entry, place, problems) if kind.endswith("fiber") else None
            elements[uid] = _Element(uid, kind, member(entry, "metadata", "location"), km)
    return elements


def _fibre_km(entry: Any, place: str, problems: list[str]) -> float:
    """Return the fibre's length in km, adding a bad length or unit to `problems`."""
    stated = member(entry, "params", "length")
    unit = text(entry, "params", "length_units").rpartition(":")[2] or "km"  # A YANG identity.
    if stated is None or stated == "":
        problems.append(f"{place}: the fibre has no params.length. State its length.")
    if unit.casefold() not in KM_PER_UNIT:
        problems.append(f'{place}: length_units is "{unit[:40]}". Use km or m.')
    length = quantity(stated, f"{place}: params.length", problems)
    return (length or 0) * KM_PER_UNIT.get(unit.casefold(), 1)


def _connections(
    topology: Any, elements: Mapping[str, _Element], problems: list[str]
) -> dict[str, dict[str, None]]:
    """Return, for each element, the elements that follow it."""
    onward: dict[str, dict[str, None]] = defaultdict(dict)
    for number, entry in enumerate(entries(topology, "connections", "topology", problems), start=1):
        ends = {key: text(entry, key) for key in ("from_node", "to_node")}
        if faults := [f'{key} "{uid}"' for key, uid in ends.items() if uid not in elements]:
            problems.append(
                f"connection {number}: no element matches {listing(faults)}. "
                "Give an element's uid, or add the element."
            )
        else:
            onward[ends["from_node"]][ends["to_node"]] = None
    return onward


def _add_sites(elements: Mapping[str, _Element], draft: Draft) -> dict[str, str]:
    """Add a node for each ROADM, and return the nodes' ids by uid."""
    roadms = [element for element in elements.values() if element.type == "roadm"]
    if not roadms:
        empty = 'its "elements" list is empty. Export the topology again.'
        raise InputError(draft.problems or (_NO_ROADM if elements else empty))
    uses = Counter(site_of(roadm.uid) for roadm in roadms)
    cities = Counter(text(roadm.location, "city") for roadm in roadms)
    sites = {r.uid: site_of(r.uid) if uses[site_of(r.uid)] == 1 else r.uid for r in roadms}
    for roadm in roadms:
        city, x, y = (text(roadm.location, key) for key in ("city", "longitude", "latitude"))
        values = {"id": sites[roadm.uid], "name": city if cities[city] == 1 else "", "x": x, "y": y}
        draft.add_node(f'element "{roadm.uid}"', values)
    return sites


def _chains(
    elements: Mapping[str, _Element], onward: Mapping[str, Mapping[str, None]], draft: Draft
) -> Iterator[tuple[str, list[_Element], str]]:
    """Yield each one-way run of equipment, with the ROADMs before and after it."""
    roadms = [uid for uid, element in elements.items() if element.type == "roadm"]
    walked: set[str] = set()
    used: set[str] = set()
    for start, first in ((roadm, uid) for roadm in roadms for uid in onward.get(roadm, ())):
        chain, at = [], elements[first]
        while at.type not in ("roadm", "transceiver") and at.uid not in walked:
            walked.add(at.uid)
            chain.append(at)
            following = list(onward.get(at.uid, ()))
            if len(following) > 1:
                draft.problems.append(
                    f'element "{at.uid}": it feeds {listing(following)}, but only a ROADM can '
                    "branch. Remove a connection, or put a ROADM there."
                )
            at = elements[following[0]] if following else at
        if at.type == "roadm":
            used.update(element.uid for element in chain)
            yield start, chain, at.uid
    fibres = (uid for uid, element in elements.items() if element.fibre_km is not None)
    if lost := [uid for uid in fibres if uid not in used]:
        dropped = count(len(lost), "fibre")
        draft.warn(f"Dropped {dropped} on no line from ROADM to ROADM: {listing(lost, 4)}.")


def _line(chain: Sequence[_Element]) -> RoadmLine:
    """Return the sites and the amplifiers' positions along a run of equipment."""
    fibres = [element.uid for element in chain if element.fibre_km is not None]
    sites = list(dict.fromkeys(site for uid in fibres for site in sites_along(uid)))
    points = (
        point(text(element.location, "longitude"), text(element.location, "latitude"))
        for element in chain
        if element.fibre_km is None
    )
    return RoadmLine(tuple(sites[1:-1]), tuple(fibres[:1]), tuple(filter(None, points)))


READER = Reader("network", "a GNPy topology", _recognises, _read)

"""SNDlib networks, native or XML. Their demands can become two-node virtual networks."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from trpcore.formats.network import Draft, build
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.services.links import ServiceLink
from trpcore.formats.services.readings import services_reading
from trpcore.model import InputError
from trpcore.model.words import count

_START = re.compile(r"^[ \t]*(\?SNDlib native|NODES[ \t]*\(\s*$)", re.IGNORECASE | re.MULTILINE)
_SECTION = re.compile(r"(NODES|LINKS|DEMANDS|META|ADMISSIBLE_PATHS)\s*\(\s*(\))?", re.IGNORECASE)
_ENDS = r"(?P<id>[^\s()]+)\s*\(\s*(?P<source>[^\s()]+)\s+(?P<target>[^\s()]+)\s*\)"
_LINES = {
    "NODES": (
        re.compile(r"(?P<id>[^\s()]+)(\s*\(\s*((?P<x>[^\s()]+)\s+(?P<y>[^\s()]+)\s*)?\))?"),
        "id ( longitude latitude )",
    ),
    "LINKS": (re.compile(_ENDS + r"\s*(?P<capacity>[^\s()]+)?.*"), "id ( source target ) ..."),
    "DEMANDS": (
        re.compile(_ENDS + r"(\s*\S+\s+(?P<value>\S+))?.*"),
        "id ( source target ) unit value ...",
    ),
}
_ELEMENTS = {
    "NODES": ("networkStructure/nodes/node", {"x": "coordinates/x", "y": "coordinates/y"}),
    "LINKS": (
        "networkStructure/links/link",
        {"source": "source", "target": "target", "capacity": "preInstalledModule/capacity"},
    ),
    "DEMANDS": ("demands/demand", {"source": "source", "target": "target", "value": "demandValue"}),
}

Entry = tuple[str, str, dict[str, str]]
"""A node, link or demand: its section, where it is in the file, and its fields by name."""


def _recognises(document: Document) -> bool:
    """Return whether the document is in SNDlib's XML or native text format."""
    if document.xml is not None:
        return document.xml.find("networkStructure") is not None
    return bool(_START.search(document.text, 0, 5000))


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read an SNDlib network and, if the user chooses, a virtual network for each demand."""
    root = documents[0].xml
    draft = Draft(guesses=guesses)
    demands = []
    entries = _native(documents[0].text, draft) if root is None else _xml(root, draft)
    for section, place, values in entries:
        if section == "NODES":
            draft.add_node(place, values)
        elif section == "LINKS":
            # A capacity of 0 is one that is still to be planned, not a limit.
            unplanned = not values.get("capacity", "").strip("0.")
            draft.add_link(place, values | {"capacity": ""} if unplanned else values)
        else:
            demands.append((place, values))
    if root is None:  # SNDlib has no km: what is not on the globe is pixels.
        spots = (node.xy for node in draft.nodes if node.xy)
        draft.says_drawing = any(abs(x) > 180 or abs(y) > 90 for x, y in spots)
    name = "sndlib_native" if root is None else "sndlib_xml"
    if demands and guesses.yes("demands", "Make a virtual network of each demand", False):
        links = [_demand(place, values, draft) for place, values in demands]
        network = build(draft, name)
        services = services_reading(name, links)
        return replace(network, counts=services.counts, apply=services.apply)
    if demands:
        draft.warn(
            f"Left out {count(len(demands), 'demand')}. "
            'Set "demands" to yes to make a two-node virtual network of each.'
        )
    return build(draft, name)


def _native(text: str, draft: Draft) -> Iterator[Entry]:
    """Yield the entries of SNDlib's text format."""
    section = ""
    for number, raw in enumerate(text.splitlines(), start=1):
        if not (line := re.split(r"(?:^|\s)#", raw, maxsplit=1)[0].strip()):
            continue
        if start := _SECTION.fullmatch(line):
            section = "" if start[2] else start[1].upper()
        elif line == ")":
            section = ""
        elif section in _LINES:
            pattern, form = _LINES[section]
            if match := pattern.fullmatch(line):
                yield section, f"line {number}", match.groupdict("")
            else:
                draft.problems.append(f'line {number}: write an entry of {section} as "{form}".')
        elif not section and re.match(_ENDS, line) and not draft.links:
            draft.problems.append(f'line {number}: it is in no section. Add "LINKS (" above it.')
    if section in _LINES:
        problem = (
            f"{section} is never closed. Add the ), or get the file again if it was cut short."
        )
        raise InputError([*draft.problems, problem])


def _xml(root: Element, draft: Draft) -> Iterator[Entry]:
    """Yield the entries of SNDlib's XML format."""
    kinds = {nodes.get("coordinatesType", "").casefold() for nodes in root.iter("nodes")}
    draft.says_drawing = "pixel" in kinds
    for section, (path, children) in _ELEMENTS.items():
        for number, element in enumerate(root.iterfind(path), start=1):
            values = {role: element.findtext(child, "").strip() for role, child in children.items()}
            values["id"] = element.get("id", "").strip()
            label = f'"{values["id"]}"' if values["id"] else number
            yield section, f"{element.tag} {label}", values


def _demand(place: str, values: dict[str, str], draft: Draft) -> ServiceLink:
    """Return the demand as a service link, noting a bad value in the problems of `draft`."""
    try:
        bandwidth = float(values["value"]) if values["value"] else None
    except ValueError:
        bandwidth = math.nan
    if bandwidth is not None and not 0 <= bandwidth < math.inf:
        draft.problems.append(f'{place}: its value is "{values["value"][:40]}". Give 0 or more.')
    vn = values["id"] or place
    return ServiceLink(place, vn, values["source"], values["target"], bandwidth=bandwidth)


READER = Reader("network", "SNDlib, native or XML", _recognises, _read, rank=-5)

"""What comes with the planner: sample scenarios, and backbone networks from TopoHub."""

import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any

from trpcore.formats.bundle import SAMPLES, is_present
from trpcore.formats.bundle import sample_path as sample_path
from trpcore.formats.parsing.files import File
from trpcore.formats.scenario_file import load
from trpcore.model import InputError, Network, Scenario
from trpcore.model.words import suggestion
from trpcore.teaching.paper_network import paper_network

_PAPER = "paper"
_SOURCES = {
    "sndlib": "SNDlib",
    "topozoo": "Internet Topology Zoo",
    "backbone": "Synthetic backbones",
}
# Drawings whose coordinates would pass for longitudes and latitudes.
_SMALL_DRAWINGS = {"sndlib/india35"}
_COUNTS = re.compile(rb'"stats":\s*\{\s*"nodes":\s*(\d+),\s*"links":\s*(\d+)')


@dataclass(frozen=True)
class Sample:
    key: str
    title: str
    description: str


@dataclass(frozen=True)
class Backbone:
    """A built-in network.

    Attributes:
        key: What `load_backbone` takes, such as "sndlib/germany50".
        title: Its name for people.
        group: The collection that it comes from.
        nodes: The number of its nodes.
        links: The number of its links.
    """

    key: str
    title: str
    group: str
    nodes: int
    links: int


def samples() -> list[Sample]:
    """Return the sample scenarios, in the gallery's order."""
    contents = {key: json.loads(sample_path(key).read_bytes()) for key in SAMPLES}
    return [Sample(key, data["name"], data["description"]) for key, data in contents.items()]


def load_sample(key: str) -> Scenario:
    return load(replace(File.read(sample_path(key)), encoding="utf-8"))


def backbones() -> list[Backbone]:
    """List the built-in networks.

    Returns:
        The paper's network, and then those of TopoHub.
    """
    return list(_backbones())


def load_backbone(key: str) -> Network:
    """Load a built-in network.

    Args:
        key: The key of one of `backbones()`, such as "sndlib/germany50".

    Returns:
        The network, with the credit that is due to its source.

    Raises:
        InputError: If there is no backbone with that key.
    """
    if key == _PAPER:
        return paper_network()
    if key not in _files():
        fix = suggestion(key, _files()) or ' Use a key such as "sndlib/germany50".'
        raise InputError(f'There is no backbone "{key}".{fix}')
    # Not `topohub.get`, which leaves its file open and reads it in the locale's encoding.
    return _network(key, json.loads(_files()[key].read_bytes()))


def backbone_named(name: str) -> Backbone | None:
    """Return the backbone with this key, or None if a file has that name.

    Raises:
        InputError: If there is neither.
    """
    if is_present(name):
        return None
    known = {backbone.key: backbone for backbone in backbones()}
    if name in known or os.path.lexists(name):
        return known.get(name)
    by_tail = [key for key in known if key.casefold().endswith(f"/{name.casefold()}")]
    fix = f' Did you mean "{by_tail[0]}"?' if by_tail else suggestion(name, known)
    raise InputError(f"there is no such file or backbone.{fix or ' Check the path.'}", name)


@cache
def _files() -> Mapping[str, Traversable]:
    """Return TopoHub's JSON files by backbone key, such as "sndlib/germany50"."""
    data = files("topohub") / "data"
    return {
        f"{source}/{file.name.removesuffix('.json')}": file
        for source in _SOURCES
        for file in sorted((data / source).iterdir(), key=lambda file: file.name.casefold())
        if file.name.endswith(".json")
    }


@cache
def _backbones() -> tuple[Backbone, ...]:
    """Return the catalogue's entries with their sizes, the paper's network first."""
    paper = paper_network()
    title = "The paper's network (reconstruction)"
    found = [Backbone(_PAPER, title, "Ma et al. 2015", len(paper.nodes), len(paper.links))]
    for key, file in _files().items():
        source, name = key.split("/")
        if source == "backbone":
            name = name.replace("_", " ").title().replace(" Nosc", ", without sea cables")
        # Each file states its own counts, which is far quicker to find than to parse it all.
        nodes, links = next(_COUNTS.finditer(file.read_bytes())).groups()
        found.append(Backbone(key, name, _SOURCES[source], int(nodes), int(links)))
    return tuple(found)


def _network(key: str, data: Mapping[str, Any]) -> Network:
    """Return the network of a TopoHub file."""
    source, name = key.split("/")
    nodes, edges = data["nodes"], data["edges"]
    drawing = key in _SMALL_DRAWINGS or any(abs(node["pos"][1]) > 90 for node in nodes)
    names = _distinct(_name(node, source) for node in nodes)
    ids = {node["id"]: each for node, each in zip(nodes, names, strict=True)}
    ends = [(ids[edge["source"]], ids[edge["target"]]) for edge in edges]
    link_ids = _distinct(f"{a}-{b}" for a, b in ends)
    return Network.from_dict(
        {
            "coordinates": "plane" if drawing else "geographic",
            "nodes": [{"id": ids[n["id"]], "x": n["pos"][0], "y": n["pos"][1]} for n in nodes],
            # TopoHub's lengths are great circles between the ends, even in a drawing: left out.
            "links": [
                {"id": link_id, "source": a, "target": b}
                for link_id, (a, b) in zip(link_ids, ends, strict=True)
            ],
            "schematic": drawing or None,
            "credit": f"{_SOURCES[source]}: {name}, from TopoHub (Piotr Jurkiewicz, MIT licence).",
        }
    )


def _name(node: Mapping[str, Any], source: str) -> str:
    """Return a TopoHub node's name for people, or "Waypoint" and its id if it has none."""
    name = str(node.get("name") or "").strip() or f"Waypoint {node['id']}"
    # SNDlib allows no spaces, and writes "SaltLakeCity".
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name) if source == "sndlib" else name


def _distinct(names: Iterable[str]) -> list[str]:
    """Return the names, with "(2)", "(3)" and so on after each repeat."""
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return distinct

"""The networks of an RFC 8345 file, and what each node and link rests on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from trpcore.formats.parsing.yang import entries, text


class Ref(NamedTuple):
    """A reference to a node or a link, whose id is unique only within its network."""

    network: str
    id: str


@dataclass(frozen=True)
class LayerLink:
    """A one-way link. `ports` are its termination points, which its reverse link shares."""

    place: str
    id: str
    source: str
    target: str
    ports: frozenset[tuple[str, str]]


@dataclass
class Layers:
    """The nodes and the links of each network, and the elements that support each of them."""

    nodes: dict[str, list[str]] = field(default_factory=dict)
    links: dict[str, list[LayerLink]] = field(default_factory=dict)
    under_node: dict[Ref, list[Ref]] = field(default_factory=dict)
    under_link: dict[Ref, list[Ref]] = field(default_factory=dict)
    under_network: dict[str, list[str]] = field(default_factory=dict)


def read_layers(networks: Any, problems: list[str]) -> Layers:
    """Return each network's nodes, links and what supports them, adding faults to `problems`."""
    layers = Layers()
    for number, network in enumerate(entries(networks, "network", "networks", problems), start=1):
        name = text(network, "network-id")
        if not name or name in layers.nodes:
            problems.append(f'network {number}: "network-id" is missing or taken. Give it its own.')
            continue
        _add_nodes(layers, name, network, problems)
        _add_links(layers, name, network, problems)
        stated = entries(network, "supporting-network", f'network "{name}"', problems)
        refs = [ref for node in layers.nodes[name] for ref in layers.under_node[Ref(name, node)]]
        refs += [
            ref for link in layers.links[name] for ref in layers.under_link[Ref(name, link.id)]
        ]
        lower = [*(text(each, "network-ref") for each in stated), *(ref.network for ref in refs)]
        layers.under_network[name] = [each for each in dict.fromkeys(lower) if each != name]
    return layers


def supports_in(start: Ref, under: Mapping[Ref, list[Ref]], base: str) -> list[str]:
    """Return the ids in the network `base` that ultimately support `start`, in stated order."""
    found, seen, stack = [], set(), [start]
    while stack:
        if (ref := stack.pop()) in seen or ref not in under:
            continue
        seen.add(ref)
        lower = under[ref]
        if ref.network == base:
            lower = [each for each in lower if each.network == base and each in under]
            if not lower:
                found.append(ref.id)
        stack += reversed(lower)
    return found


def _refs(entry: Any, kind: str, place: str, problems: list[str]) -> list[Ref]:
    """Return the references to what supports an entry. `kind` is "node" or "link"."""
    supports = entries(entry, f"supporting-{kind}", place, problems)
    return [Ref(text(each, "network-ref"), text(each, f"{kind}-ref")) for each in supports]


def _add_nodes(layers: Layers, name: str, network: Any, problems: list[str]) -> None:
    """Add the network's nodes and their supporting nodes to `layers`, or faults to `problems`."""
    layers.nodes[name] = []
    for number, node in enumerate(entries(network, "node", f'network "{name}"', problems), start=1):
        ref, place = Ref(name, text(node, "node-id")), f'network "{name}", node {number}'
        if not ref.id or ref in layers.under_node:
            problems.append(f'{place}: "node-id" is missing or taken. Give it its own.')
            continue
        layers.nodes[name].append(ref.id)
        layers.under_node[ref] = _refs(node, "node", place, problems)


def _add_links(layers: Layers, name: str, network: Any, problems: list[str]) -> None:
    """Add the network's links and their supporting links to `layers`, or faults to `problems`."""
    layers.links[name] = []
    for number, link in enumerate(entries(network, "link", f'network "{name}"', problems), start=1):
        ref = Ref(name, text(link, "link-id"))
        place = f'network "{name}", link ' + (f'"{ref.id}"' if ref.id else str(number))
        source, target = text(link, "source", "source-node"), text(link, "destination", "dest-node")
        if not ref.id or ref in layers.under_link:
            problems.append(f'{place}: "link-id" is missing or taken. Give it its own.')
        elif not (source and target):
            problems.append(f'{place}: it needs a "source-node" and a "dest-node". Give both.')
        else:
            near, far = text(link, "source", "source-tp"), text(link, "destination", "dest-tp")
            ports = frozenset([(source, near), (target, far)])
            layers.links[name].append(LayerLink(place, ref.id, source, target, ports))
            layers.under_link[ref] = _refs(link, "link", place, problems)

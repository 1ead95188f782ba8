"""A Net2Plan design: its lowest layer is the network, and the layers above are its VNs."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from xml.etree.ElementTree import Element

from trpcore.formats.network import Draft, build
from trpcore.formats.network.one_way import join_directions
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.yang import quantity
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.services.links import ServiceLink
from trpcore.formats.services.readings import services_reading
from trpcore.model.words import count, listing

_MAX_HOPS = 10_000  # Layers multiply a path's length, and a faulty file could do so without end.
_GROUPINGS = ("layer", "link")


def _recognises(document: Document) -> bool:
    """Return whether the document is a <network> with Net2Plan's layers or node coordinates."""
    root = document.xml
    if root is None or root.tag != "network":
        return False
    return any(root.find(mark) is not None for mark in ("layer", ".//node[@xCoord]"))


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read a Net2Plan design's physical layer as a network, and the others as virtual networks."""
    root, draft = documents[0].xml, Draft(guesses=guesses)
    assert root is not None
    _remove_anycast(root, draft)
    # The first versions of the format have no layers, and number their entries by position.
    for position, node in enumerate(root.iter("node")):
        values = {"name": _get(node, "name"), "x": _get(node, "xCoord"), "y": _get(node, "yCoord")}
        node_id = _get(node, "id") or str(position)
        draft.add_node(f'node "{node_id}"', values | {"id": node_id})
    layers = _layers(root)
    carriers = _carriers(root, draft)
    lowest = min(layers, key=lambda name: _height(layers[name], carriers))
    if len(layers) > 1:
        lowest = guesses.choice("layer", "The physical layer", lowest, list(layers))
        draft.warn(f'The layer "{lowest}" was taken as the physical network.')
    physical = layers.pop(lowest)
    _add_links(physical, draft, with_capacity=not layers)
    fibres = join_directions(draft)
    paths, backups = _paths(fibres, carriers), _paths(fibres, _carriers(root, draft, backup=True))
    services = [s for name in layers for s in _services(name, layers[name], paths, backups, draft)]
    if not services and (demands := list(physical.iter("demand"))):
        draft.warn(f"Left out {count(len(demands), 'traffic demand')}: only upper layers are VNs.")
    reading = build(draft, "net2plan")
    if not services:
        return reading
    if guesses.choice("vn_per", "One VN for each upper", "layer", _GROUPINGS) == "link":
        # A backup follows its working link, and keeps that link's number.
        numbers = accumulate(not each.protects for each in services)
        services = [replace(e, vn=f"{e.vn} {n:d}") for n, e in zip(numbers, services, strict=True)]
    own = services_reading(reading.format, services)
    return replace(reading, counts=own.counts, apply=own.apply)


def _get(element: Element, *names: str) -> str:
    """Return the first of these attributes that is present, or "". Their names vary by version."""
    return next((element.attrib[name].strip() for name in names if name in element.attrib), "")


def _remove_anycast(root: Element, draft: Draft) -> None:
    """Remove the anycast nodes of an IP over WDM design, which are no sites, and their links."""
    marked = (
        node
        for node in root.findall("node")
        if any("INDICATIONVIRTUAL" in _get(tag, "value") for tag in node.findall("tag"))
    )
    if not (virtual := {_get(node, "id"): node for node in marked}):
        return
    draft.warn(f"Left out {count(len(virtual), 'anycast node')}, with the links to them.")
    root[:] = [child for child in root if child.tag != "node" or _get(child, "id") not in virtual]
    for layer in root.findall("layer"):
        layer[:] = [
            child
            for child in layer
            if virtual.keys().isdisjoint(map(child.get, ("originNodeId", "destinationNodeId")))
        ]


def _layers(root: Element) -> dict[str, Element]:
    """Return the layers by name, with repeated names numbered. A design with none is one layer."""
    layers = root.findall("layer") or [root]
    names = [_get(layer, "name") or "layer" for layer in layers]
    uses = Counter(names)
    return {
        name if uses[name] == 1 else f"{name} {number}": layer
        for number, (name, layer) in enumerate(zip(names, layers, strict=True), start=1)
    }


def _height(layer: Element, carriers: Mapping[str, list[str]]) -> tuple[bool, bool]:
    """Return a sort key that is least for a layer with links that no other layer carries."""
    links = {_get(link, "id") for link in layer.iter("link")}
    is_carried = any(not links.issuperset(carriers.get(link, ())) for link in links)
    return not links, is_carried


def _add_links(layer: Element, draft: Draft, with_capacity: bool) -> None:
    """Add a layer's links. Capacities are optional, since each layer has its own unit."""
    seen = set()
    for position, link in enumerate(layer.iter("link")):
        link_id = _get(link, "id") or str(position)
        if link_id in seen:
            draft.problems.append(f'link "{link_id}": the id is used twice. Give each its own.')
        seen.add(link_id)
        values = {
            "id": link_id,
            "source": _get(link, "originNodeId"),
            "target": _get(link, "destinationNodeId"),
            "length_km": _get(link, "lengthInKm", "linkLengthInKm"),
            "capacity": _get(link, "capacity", "linkCapacityInErlangs") if with_capacity else "",
        }
        draft.add_link(f'link "{link_id}"', values)


def _carriers(root: Element, draft: Draft, *, backup: bool = False) -> dict[str, list[str]]:
    """Return, by the id of each upper-layer link, the ids of the lower links that carry it.

    They are the first working route of the demand that the link is coupled to. If `backup` is true,
    they are that route's first backup route instead, where it has one.
    """
    backups = {name for route in root.iter("route") for name in _get(route, "backupRoutes").split()}
    resources = {_get(resource, "id") for resource in root.iter("resource")}
    links = {_get(link, "id") for link in root.iter("link")}
    routes: dict[str, list[str]] = {}
    protected = set()
    by_id = {_get(route, "id"): route for route in root.iter("route")}
    for route in root.iter("route"):
        if _get(route, "id") not in backups and (demand := _get(route, "demandId")) not in routes:
            spare = [by_id[name] for name in _get(route, "backupRoutes").split() if name in by_id]
            if spare:
                protected.add(demand)
            steps = _get(spare[0] if backup and spare else route, "currentPath", "seqLinks")
            routes[demand] = [hop for hop in steps.split() if hop not in resources]
    uses = Counter(_get(route, "demandId") for route in root.iter("route"))
    carriers = {}
    for coupling in root.iter("layerCouplingDemand"):
        demand = _get(coupling, "lowerLayerDemandId")
        hops = carriers[_get(coupling, "upperLayerLinkId")] = routes.get(demand, [])
        if uses[demand] > (2 if demand in protected else 1):
            draft.warn(
                "Of a demand's several routes, only the first working one and its backup were kept."
            )
        unknown = [f'"{hop}"' for hop in hops if hop not in links]
        if unknown and (demand in protected or not backup):
            draft.problems.append(
                f'demand "{demand}": its route uses link {listing(unknown)}, which is not in the '
                "file. Correct the route, or save the design again."
            )
    return carriers


def _paths(physical: Mapping[str, str], carriers: Mapping[str, list[str]]) -> dict[str, list[str]]:
    """Return the physical links under each link, through any number of layers.

    `physical` maps each link of the physical layer to its id in the draft, and `carriers` is from
    `_carriers`. A link that does not lead down to physical links, or leads to too many, is left
    out.
    """
    paths = {link: [kept] for link, kept in physical.items()}
    lacking = {link: set(hops) for link, hops in carriers.items() if link not in paths}
    carried = defaultdict(list)
    for link, needs in lacking.items():
        for hop in needs:
            carried[hop].append(link)
    ready = list(paths)
    for hop in ready:  # The list grows as the paths of upper links become known.
        for link in carried[hop]:
            lacking[link].remove(hop)
            if not lacking[link] and sum(len(paths[h]) for h in carriers[link]) <= _MAX_HOPS:
                paths[link] = [fibre for lower in carriers[link] for fibre in paths[lower]]
                ready.append(link)
    return paths


def _services(
    name: str,
    layer: Element,
    paths: Mapping[str, list[str]],
    backups: Mapping[str, list[str]],
    draft: Draft,
) -> Iterator[ServiceLink]:
    """Yield a layer's links as virtual links, each followed by its backup if it has one.

    Two directions over the same fibres are one virtual link.
    """
    links = list(layer.iter("link"))
    unmapped = sum(_get(link, "id") not in paths for link in links)
    if unmapped == len(links):
        draft.warn(f'Left out the layer "{name}": none of its links is routed on the physical one.')
        return
    if unmapped:
        draft.warn(f'{count(unmapped, "link")} of "{name}" without a route will take the shortest.')
    nodes = {node.id for node in draft.nodes}
    unpaired: Counter[tuple[str, ...]] = Counter()
    for link in links:
        place, path = f'link "{_get(link, "id")}"', paths.get(_get(link, "id"), [])
        source, target = _get(link, "originNodeId"), _get(link, "destinationNodeId")
        if not nodes.issuperset((source, target)):
            draft.problems.append(f"{place}: an end of it is no node's id. Correct it.")
        opposite = (target, *reversed(path), source)
        if unpaired[opposite]:
            unpaired[opposite] -= 1
            draft.warn(f'Merged the two directions of the links of "{name}" that share a path.')
            continue
        unpaired[source, *path, target] += 1
        capacity = quantity(_get(link, "capacity"), f"{place}: capacity", draft.problems)
        working = ServiceLink(place, name, source, target, path=path, bandwidth=capacity)
        yield working
        if (backup := backups.get(_get(link, "id"), path)) != path:
            draft.warn("Backup routes were taken as protection: a second virtual link each.")
            yield replace(working, path=backup, protects=True)


READER = Reader("network", "Net2Plan", _recognises, _read)

"""RFC 8345 networks in JSON: the lowest layer is the network, and each overlay is a VN."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from trpcore.formats.ietf.layers import Layers, Ref, read_layers, supports_in
from trpcore.formats.ietf.overlays import Overlays
from trpcore.formats.network import Draft, build
from trpcore.formats.network.one_way import join_directions
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.yang import member
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.services.readings import services_reading
from trpcore.model import InputError
from trpcore.model.words import count, listing


def _networks(document: Document) -> Any:
    """Return the container of the networks, which RESTCONF leaves out of a reply on one."""
    top = member(document.json, "data") or document.json
    return member(top, "networks") or top


def _recognises(document: Document) -> bool:
    """Return whether the document holds a list of networks in the model of RFC 8345."""
    networks = _networks(document)
    listed = member(networks, "network")
    if networks is not document.json:
        return listed is not None
    return isinstance(listed, list) and any(member(each, "network-id") for each in listed)


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read the physical layer as a network, and the layers above it as virtual networks."""
    draft = Draft(guesses=guesses)
    layers = read_layers(_networks(documents[0]), draft.problems)
    if not layers.nodes:
        raise InputError(draft.problems or 'its "network" list is empty. Export it again.')
    base = _lowest(layers)
    if len(layers.nodes) > 1:
        base = guesses.choice("layer", "The physical layer", base, list(layers.nodes))
        draft.warn(f'The layer "{base}" was taken as the physical network.')
    _warn_of_dangling_references(layers, draft)
    overlays = Overlays(layers, base, _add_layer(layers, base, draft))
    services = [s for name in layers.nodes if name != base for s in overlays.services(name)]
    draft.warnings += overlays.warnings()
    carried = {base} | {service.vn for service in services}
    if idle := [name for name in layers.nodes if name not in carried]:
        draft.warn(f"Left out layers with no link between two physical nodes: {listing(idle)}.")
    reading = build(draft, "rfc8345")
    if not services:
        return reading
    own = services_reading(reading.format, services)
    return replace(reading, kind=own.kind, counts=own.counts, apply=own.apply)


def _lowest(layers: Layers) -> str:
    """Return the name of the layer that is most likely the physical network.

    It has links, and rests on no other layer that has links. Ties go to a layer that supports
    another, and then to the one with the most links.
    """
    used = {lower for under in layers.under_network.values() for lower in under}

    def depth(name: str) -> tuple[bool, bool, bool, int]:
        grounded = not any(layers.links.get(lower) for lower in layers.under_network[name])
        return bool(layers.links[name]), grounded, name in used, len(layers.links[name])

    return max(layers.nodes, key=depth)


def _warn_of_dangling_references(layers: Layers, draft: Draft) -> None:
    dangling = {
        f'"{ref.id}" in "{ref.network}"': None
        for under in (layers.under_node, layers.under_link)
        for refs in under.values()
        for ref in refs
        if ref not in under
    }
    if dangling:
        draft.warn(f"Passed over references to what is not in the file: {listing(dangling, 4)}.")


def _add_layer(layers: Layers, base: str, draft: Draft) -> dict[str, str]:
    """Add the nodes and links of the layer `base` to the draft, with opposite links merged.

    The result maps the id of each one-way link to the id of the link that was kept for it.
    """
    for node in layers.nodes[base]:
        draft.add_node(f'network "{base}", node "{node}"', {"id": node})
    bundles, strays = [], []
    for link in layers.links[base]:
        if supports_in(Ref(base, link.id), layers.under_link, base) != [link.id]:
            bundles.append(f'"{link.id}"')
        elif any(Ref(base, end) not in layers.under_node for end in (link.source, link.target)):
            strays.append(f'"{link.id}"')
        else:
            draft.add_link(
                link.place, {"id": link.id, "source": link.source, "target": link.target}
            )
    for names, why in ((bundles, "bundling other links"), (strays, "to a node outside the layer")):
        if names:
            draft.warn(f"Dropped {count(len(names), 'one-way link')} {why}: {listing(names, 4)}.")
    return join_directions(draft, {link.id: link.ports for link in layers.links[base]})


READER = Reader("services", "RFC 8345 networks", _recognises, _read)

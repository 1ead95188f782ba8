"""The links of an RFC 8345 overlay as services on the lowest layer."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence

from trpcore.formats.ietf.layers import LayerLink, Layers, Ref, supports_in
from trpcore.formats.services.links import ServiceLink
from trpcore.model.words import listing

_NOTES = {
    "spread": "Nodes that rest on several physical nodes were put on the first",
    "homeless": "Left out links with an end that rests on no physical node",
    "inside": "Left out links that stay inside one physical node",
    "gappy": "The supporting links do not join the ends, so the shortest path is taken for",
    "bundle": "A bundle became one virtual link for each member",
}


class Overlays:
    """Maps overlay links onto the network `base`.

    `kept` gives the physical link's id for each one-way link of that network.
    """

    def __init__(self, layers: Layers, base: str, kept: Mapping[str, str]) -> None:
        self._layers, self._base, self._kept = layers, base, kept
        self._physical = {link.id: link for link in layers.links[base] if link.id in kept}
        self._hosts: dict[Ref, list[str]] = {}
        self._noted: dict[str, dict[str, None]] = defaultdict(dict)

    def warnings(self) -> list[str]:
        """Return warnings about the links and nodes that `services` has left out or changed."""
        return [f"{_NOTES[kind]}: {listing(names, 4)}." for kind, names in self._noted.items()]

    def services(self, name: str) -> Iterator[ServiceLink]:
        """Yield an overlay's links. Two directions over the same fibres are one virtual link."""
        unpaired: Counter[Hashable] = Counter()
        for link in self._layers.links[name]:
            under = supports_in(Ref(name, link.id), self._layers.under_link, self._base)
            supports = [self._physical[each] for each in under if each in self._physical]
            fibres = frozenset(self._kept[each.id] for each in supports)
            if unpaired[link.target, link.source, fibres]:
                unpaired[link.target, link.source, fibres] -= 1
            else:
                unpaired[link.source, link.target, fibres] += 1
                yield from self._carried(name, link, supports)

    def _carried(
        self, name: str, link: LayerLink, supports: Sequence[LayerLink]
    ) -> Iterator[ServiceLink]:
        """Yield the link as a service over its supports, once for each member of a bundle."""
        starts, ends = {each.source for each in supports}, {each.target for each in supports}
        source = self._host(Ref(name, link.source), starts - ends)
        target = self._host(Ref(name, link.target), ends - starts)
        if source is None or target is None or source == target:
            self._noted["inside" if source and target else "homeless"][f'"{link.id}"'] = None
            return
        via, hops = self._chain(source, target, supports)
        members = max(map(len, hops), default=1)
        if supports and not hops:
            self._noted["gappy"][f'"{link.id}"'] = None
        if members > 1:
            self._noted["bundle"][f'"{link.id}"'] = None
        for member in range(members):
            path = [parallel[member % len(parallel)] for parallel in hops]
            yield ServiceLink(link.place, name, source, target, path=path, via=via)

    def _host(self, node: Ref, tips: set[str]) -> str | None:
        """Return the id of the physical node under an overlay's node, or None.

        That is its first supporting node, or else the physical node with the same id. Failing both,
        it is the node in `tips`, if there is exactly one. `tips` are the physical nodes at which
        the chain of supporting links stops, at this end of the overlay's link.
        """
        if node not in self._hosts:
            self._hosts[node] = supports_in(node, self._layers.under_node, self._base)
            if not self._hosts[node] and Ref(self._base, node.id) in self._layers.under_node:
                self._hosts[node] = [node.id]
        if not self._hosts[node] and len(tips) == 1:
            self._hosts[node] = list(tips)
        if len(self._hosts[node]) > 1:
            self._noted["spread"][node.id] = None
        return next(iter(self._hosts[node]), None)

    def _chain(
        self, source: str, target: str, supports: Sequence[LayerLink]
    ) -> tuple[list[str], list[list[str]]]:
        """Return the nodes of the path over `supports`, and the parallel links of each hop.

        Both lists are empty if the supporting links do not join `source` to `target`.
        """
        between: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for link in supports:
            between[link.source][link.target].add(self._kept[link.id])
            between[link.target][link.source].add(self._kept[link.id])
        onward, queue = {target: target}, [target]
        for node in queue:
            fresh = [other for other in between[node] if other not in onward]
            onward |= dict.fromkeys(fresh, node)
            queue += fresh
        if source not in onward:
            return [], []
        nodes, hops = [source], []
        while (at := nodes[-1]) != target:
            nodes.append(onward[at])
            hops.append(sorted(between[at][onward[at]]))
        return nodes, hops

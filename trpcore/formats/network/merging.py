"""Merges the sites and links that several sheets or files of one network describe."""

import math
from collections.abc import Sequence
from dataclasses import replace

from trpcore.edit.names import Names, folded
from trpcore.formats.network.draft import Draft, DraftLink, DraftNode
from trpcore.formats.network.map_lines import Line
from trpcore.geo.geometry import distance_km
from trpcore.model.words import count

_SAME_COORDINATE = 1e-3  # Positions closer than this, in their own unit, are one place.
_FAR_APART_KM = 1


def merge_repeated_nodes(draft: Draft, first_new: int) -> None:
    """Merge each node of the newest table into an earlier node with the same id and position.

    `first_new` is the index in `draft.nodes` at which the newest table's nodes begin. A node
    without a position matches any position.
    """
    earlier = {node.id: index for index, node in enumerate(draft.nodes[:first_new])}
    kept = draft.nodes[:first_new]
    for node in draft.nodes[first_new:]:
        index = earlier.pop(node.id, None)
        if index is not None and _may_be_one(kept[index], node):
            kept[index] = _completed(kept[index], node)
            draft.warn_of("Listed in several tables, and taken once", node.id)
        else:
            kept.append(node)
    draft.nodes = kept


def drop_repeated_links(draft: Draft, first_new: int) -> None:
    """Drop each link of the newest table that an earlier table has with the same id and ends.

    `first_new` is the index in `draft.links` at which the newest table's links begin.
    """
    earlier = {(link.id, _ends(link)) for link in draft.links[:first_new]}
    kept = draft.links[:first_new]
    for link in draft.links[first_new:]:
        if (link.id, _ends(link)) not in earlier:
            kept.append(link)
        elif link.id:
            draft.warn_of("Listed in several tables, and taken once", link.id)
        else:
            kept.append(link)
            remark = "Listed in several tables without an id, and so taken as parallel fibres"
            draft.warn_of(remark, f"{link.source} – {link.target}")
    draft.links = kept


def add_pins(pins: Sequence[DraftNode], draft: Draft) -> None:
    """Add a map's points to the draft as nodes.

    A pin whose name or id matches exactly one node from a table is merged into that node, which
    keeps its id and takes the pin's position.
    """
    names = Names("node", {node.id: node.name for node in draft.nodes})
    unpinned = {node.id: index for index, node in enumerate(draft.nodes)}
    for pin in pins:
        matches = names.matches(pin.name or pin.id) or names.matches(pin.id)
        if len(matches) != 1 or matches[0] not in unpinned:
            draft.nodes.append(pin)
            continue
        index = unpinned.pop(matches[0])
        site = draft.nodes[index]
        if site.xy and pin.xy and distance_km(site.xy, pin.xy, "geographic") > _FAR_APART_KM:
            draft.warn_of(
                "The table and the map differ on the place, and the map's counts", site.id
            )
        draft.nodes[index] = replace(_completed(site, pin), xy=pin.xy)


def route_by_ids(lines: Sequence[Line], draft: Draft) -> list[Line]:
    """Make each line the route of the draft's link with its id. Return the other lines."""
    unrouted = {
        folded(link.id): index
        for index, link in enumerate(draft.links)
        if link.id and not link.route
    }
    drawn: dict[str, list[Line]] = {}
    for line in lines:
        drawn.setdefault(folded(line[1].get("id", "")), []).append(line)
    whole = {name for name in unrouted if len(drawn.get(name, ())) == 1}
    for name in whole:
        route = tuple((x, y) for x, y in drawn[name][0][2].tolist())
        draft.links[unrouted[name]] = replace(draft.links[unrouted[name]], route=route)
    if whole:
        draft.warn(f"Took the routes of {count(len(whole), 'link')} from the lines of the same id.")
    return [line for line in lines if folded(line[1].get("id", "")) not in whole]


def route_by_ends(draft: Draft, first_drawn: int) -> None:
    """Merge each link from a map into a table's link that has the same ends and no route.

    The table's link takes the route. The map's links begin at the index `first_drawn` in
    `draft.links`, and those without a match stay as links of their own.
    """
    names = Names("node", {node.id: node.name for node in draft.nodes})

    def sites(link: DraftLink) -> frozenset[str]:
        return frozenset([*names.matches(link.source), *names.matches(link.target)])

    kept = draft.links[:first_drawn]
    unrouted: dict[frozenset[str], list[int]] = {}
    for index, link in enumerate(kept):
        if not link.route:
            unrouted.setdefault(sites(link), []).append(index)
    for line in draft.links[first_drawn:]:
        if waiting := unrouted.get(sites(line)):
            index = waiting.pop(0)
            kept[index] = replace(kept[index], id=kept[index].id or line.id, route=line.route)
        else:
            kept.append(line)
    if routed := len(draft.links) - len(kept):
        draft.warn(
            f"Took the routes of {count(routed, 'link')} from the lines between their sites."
        )
    if first_drawn and (added := len(kept) - first_drawn):
        draft.warn(f"Added {count(added, 'link')} that the map has and the table lacks.")
    draft.links = kept


def _may_be_one(first: DraftNode, second: DraftNode) -> bool:
    """Return whether two nodes are at the same place, or either has no place."""
    return not (first.xy and second.xy) or math.dist(first.xy, second.xy) < _SAME_COORDINATE


def _completed(site: DraftNode, twin: DraftNode) -> DraftNode:
    """Return the site, with the fields that it lacks taken from its twin."""
    service = {**site.service, **twin.service}
    service |= {key: value for key, value in site.service.items() if value}
    return replace(site, name=site.name or twin.name, xy=site.xy or twin.xy, service=service)


def _ends(link: DraftLink) -> frozenset[str]:
    """Return a link's ends in a form for comparing, whatever their order and case."""
    return frozenset((folded(link.source), folded(link.target)))

"""From a draft to a valid network, with a warning for all that was guessed, merged or dropped."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import count as count_from

from trpcore.damage.subscribers import unserved_warning
from trpcore.edit.names import Names
from trpcore.formats.network.draft import Draft, DraftLink, DraftNode
from trpcore.formats.network.lengths import settle_lengths
from trpcore.formats.network.plausibility import doubts
from trpcore.formats.network.positions import (
    drop_placeholders,
    find_positions,
    order_axes,
    settle_projection,
)
from trpcore.formats.network.spellings import one_spelling
from trpcore.formats.network.trenches import with_shared_trenches
from trpcore.formats.reading import Reading
from trpcore.model import InputError, Link, Network, Node
from trpcore.model.limits import MAX_LINKS, MAX_NODES
from trpcore.model.union_find import UnionFind
from trpcore.model.words import count, listing

_FEW_LINKS = 4  # A duct with up to this many links is plausible, however small the network.
_TWO_WAY_SHARE = 0.8  # Below it, a link listed there and back is taken for two fibres.


def build(draft: Draft, format_name: str) -> Reading:
    """Return a reading of the draft's network, or raise `InputError` with all its problems."""
    if not draft.lists_nodes:
        _take_ends_as_nodes(draft)
    _check(draft)
    _resolve_ends(draft)
    if draft.problems:
        raise InputError(draft.problems)
    for remark, places in draft.remarks.items():
        draft.warn(f"{remark}: {listing(dict.fromkeys(places))}.")
    _drop_self_loops(draft)
    _respell_ducts(draft)
    drop_placeholders(draft)
    settle_projection(draft)
    settle_lengths(draft)
    order_axes(draft)
    _pair_directions(draft)
    positions = find_positions(draft)
    network = Network(
        coordinates=positions.coordinates,
        schematic=positions.schematic or None,
        credit=draft.credit,
        nodes=tuple(
            Node.from_dict({"id": node.id, "name": node.name, "x": x, "y": y, **node.service})
            for node, (x, y) in zip(draft.nodes, positions.xy, strict=True)
        ),
        links=tuple(_final_links(draft)),
    )
    network = with_shared_trenches(network, draft)
    _warn_if_disconnected(draft, network)
    if not draft.stated:
        for doubt in doubts(network):
            draft.warn(doubt)
    if unserved := unserved_warning(network):
        draft.warn(unserved)
    unplaced = sum(node.xy is None for node in draft.nodes)
    warnings = tuple(draft.warnings)
    return Reading("network", format_name, warnings, network, nodes_without_coordinates=unplaced)


def check_size(nodes: int, links: int) -> None:
    """Raise an `InputError` if a network has more nodes or links than the limits allow."""
    for number, most, noun in ((nodes, MAX_NODES, "nodes"), (links, MAX_LINKS, "links")):
        if number > most:
            raise InputError(
                f"it has {number:,} {noun}, and the limit is {most:,}. "
                "Export only the region that you need."
            )


def _check(draft: Draft) -> None:
    """Refuse an empty or oversized draft, and add a problem to it for each repeated node id."""
    if not draft.nodes and not draft.problems:
        raise InputError("it holds no nodes and no links. Export the network again.")
    check_size(len(draft.nodes), len(draft.links))
    first: dict[str, DraftNode] = {}
    for node in draft.nodes:
        if first.setdefault(node.id, node) is not node:
            draft.problems.append(
                f'{node.place}: the id "{node.id}" is used more than once. Give each node its own.'
            )


def _take_ends_as_nodes(draft: Draft) -> None:
    """Set the draft's nodes to the distinct ends of its links, for a file that lists no nodes."""
    ends = [end for link in draft.links for end in (link.source, link.target)]
    if all(end.removesuffix(".0").isdecimal() for end in ends):
        # pandas saves 3 as 3.0, and may do so in only one of the two columns.
        ends = [end.removesuffix(".0") for end in ends]
    spelling = one_spelling(ends, draft.guesses, draft.warnings)
    draft.nodes = [DraftNode("", end) for end in dict.fromkeys(spelling.values())]


def _resolve_ends(draft: Draft) -> None:
    """Replace each link's ends by node ids. An end may be a name, or an id spelt otherwise."""
    nodes = Names("node", {node.id: node.name for node in draft.nodes})

    def resolved(link: DraftLink, end: str) -> str:
        if len(matches := nodes.matches(end)) != 1:
            draft.problems.append(
                f'{link.place}: no node has the id "{end}". Correct it, or add the node.'
            )
            return end
        if matches != [end]:
            draft.warn("Some link ends were matched to nodes by name, or despite their spelling.")
        return matches[0]

    draft.links = [
        replace(link, source=resolved(link, link.source), target=resolved(link, link.target))
        for link in draft.links
    ]


def _drop_self_loops(draft: Draft) -> None:
    labels = {node.id: node.name or node.id for node in draft.nodes}
    if loops := [
        f"{labels[link.source]} ({link.id or link.place})"
        for link in draft.links
        if link.source == link.target
    ]:
        draft.links = [link for link in draft.links if link.source != link.target]
        draft.warn(f"Dropped {count(len(loops), 'link')} from a node to itself: {listing(loops)}.")


def _pair_directions(draft: Draft) -> None:
    """Merge each link with its reverse, if the file seems to list both directions."""
    waiting: dict[tuple[str, str], Counter[float | None]] = defaultdict(Counter)
    kept, unequal = [], 0
    for link in draft.links:
        if lengths := waiting[link.target, link.source]:
            unequal += link.length_km not in lengths
            paired = link.length_km if link.length_km in lengths else next(iter(lengths))
            lengths[paired] -= 1
            if not lengths[paired]:
                del lengths[paired]
        else:
            waiting[link.source, link.target][link.length_km] += 1
            kept.append(link)
    if not (pairs := len(draft.links) - len(kept)):
        return
    two_way = not draft.lists_fibres and 2 * pairs >= _TWO_WAY_SHARE * len(draft.links)
    label = "Join the two directions of a link"
    if not draft.guesses.yes("join_directions", label, draft.directed or two_way):
        draft.warn(f"Kept {count(pairs, 'link')} listed again in reverse as parallel fibres.")
        return
    draft.links = kept
    draft.warn(f"Merged the two directions of {count(pairs, 'link')}.")
    if unequal:
        draft.warn(
            f"The directions of {count(unequal, 'link')} differ in length: the first was kept."
        )


def _final_links(draft: Draft) -> list[Link]:
    """Return the model's links. They keep the file's ids where those are unique."""
    uses = Counter(link.id for link in draft.links if link.id)
    if repeated := [link_id for link_id, times in uses.items() if times > 1]:
        draft.warn(f"Links that shared an id got new ones: {listing(repeated)}.")
    fresh = (name for number in count_from(1) if (name := f"L{number}") not in uses)
    return [
        Link(
            id=link.id if link.id and uses[link.id] == 1 else next(fresh),
            source=link.source,
            target=link.target,
            length_km=link.length_km,
            capacity=link.capacity,
            route=link.route,
            duct=duct,
            **link.fields,
        )
        for link, duct in zip(draft.links, _ducts(draft), strict=True)
    ]


def _respell_ducts(draft: Draft) -> None:
    """Give one spelling to the ducts whose names differ only in case or spacing."""
    names = [duct for link in draft.links for duct in link.ducts]
    if names and not draft.stated:
        spelling = one_spelling(names, draft.guesses, draft.warnings)
        draft.links = [
            replace(link, ducts=tuple(spelling[duct] for duct in link.ducts))
            for link in draft.links
        ]


def _ducts(draft: Draft) -> list[str | None]:
    """Return each link's one duct. If it lists several, that is the one with the most links."""
    sizes = Counter(duct for link in draft.links for duct in set(link.ducts))
    if shared := [duct for duct, links in sizes.items() if links > 1]:
        # A value that most links have is more likely a kind of duct than the name of one.
        named = bool(draft.stated) or max(sizes.values()) <= max(_FEW_LINKS, len(draft.links) / 2)
        if not draft.guesses.yes("ducts", "Links in one duct are cut together", named):
            draft.warn(f"The ducts were left out, so each link is cut alone: {listing(shared)}.")
            return [None] * len(draft.links)
        draft.warn(f"Links that share a duct are cut together: {listing(shared)}.")
    crowded = (link for link in draft.links if sum(sizes[duct] > 1 for duct in set(link.ducts)) > 1)
    if names := [link.id or f"{link.source} – {link.target}" for link in crowded]:
        draft.warn(
            f"In several shared ducts, of which only the largest was kept: {listing(names)}."
        )
    return [max(link.ducts, key=sizes.__getitem__, default=None) for link in draft.links]


def _warn_if_disconnected(draft: Draft, network: Network) -> None:
    parts = UnionFind(network.node)
    for link in network.links:
        parts.join(link.source, link.target)
    if not network.links:
        draft.warn("There are nodes but no links. If the links are in another file, give both.")
    elif parts.count > 1:
        draft.warn(f"The network is in {parts.count:,} separate parts.")
        if alone := [node.label for node in network.nodes if not network.links_at[node.id]]:
            draft.warn(f"No link reaches {listing(alone)}.")

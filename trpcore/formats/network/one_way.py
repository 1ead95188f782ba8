"""Pairs one-way links, for formats whose services must find a link by either direction's id."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace

from trpcore.formats.network import Draft
from trpcore.formats.network.draft import DraftLink
from trpcore.model.words import count


def join_directions(draft: Draft, marks: Mapping[str, Hashable] | None = None) -> dict[str, str]:
    """Merge opposite links in the draft, and return the kept link's id for every id.

    `marks` gives, by link id, something that both directions of a link share, such as their ports.
    Among parallel links, those with equal marks pair first, then those of equal length, then any.
    """
    kept = {str(link.id): str(link.id) for link in draft.links}
    likenesses: list[Callable[[DraftLink], Hashable]] = [
        lambda link: (marks or {}).get(str(link.id), link.id),
        lambda link: link.length_km,
        lambda _: None,
    ]
    single = list(draft.links)
    unequal = 0
    for likeness in likenesses:
        waiting: dict[Hashable, deque[DraftLink]] = defaultdict(deque)
        for link in single:
            if opposite := waiting[link.target, link.source, likeness(link)]:
                twin = opposite.popleft()
                kept[str(link.id)] = str(twin.id)
                if abs((twin.length_km or 0) - (link.length_km or 0)) > 0.001:
                    unequal += 1
            else:
                waiting[link.source, link.target, likeness(link)].append(link)
        single = [link for links in waiting.values() for link in links]
    pairs = (len(draft.links) - len(single)) // 2
    draft.links = [link for link in draft.links if kept[str(link.id)] == link.id]
    point_one_way(draft)
    if pairs:
        draft.warn(f"Merged the two directions of {count(pairs, 'link')}.")
    if unequal:
        draft.warn(f"The directions of {count(unequal, 'link')} differ in length: one was kept.")
    if pairs and single:
        draft.warn(f"Took {count(len(single), 'link')} with no way back as two-way.")
    return kept


def point_one_way(draft: Draft) -> None:
    """Point parallel links the same way, so that none is later taken for another's reverse."""
    first: dict[frozenset[str], DraftLink] = {}
    for index, link in enumerate(draft.links):
        model = first.setdefault(frozenset((link.source, link.target)), link)
        draft.links[index] = replace(link, source=model.source, target=model.target)

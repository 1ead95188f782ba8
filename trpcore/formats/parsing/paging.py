"""Replies of map and data servers that say that they are only a part of what was asked for."""

from collections.abc import Sequence
from typing import Any

from trpcore.formats.parsing.document import Document

_OTHER_PAGES = ("next", "prev", "previous")


def cut_short(documents: Sequence[Document]) -> list[str]:
    """Return a warning for each partial reply, unless the replies add up to the whole."""
    replies = {each: each.json for each in documents if isinstance(each.json, dict)}
    warnings = []
    for document, reply in replies.items():
        matched = _matched(reply)
        pages = [each for each in replies.values() if _matched(each) == matched]
        if matched is not None and _distinct_features(pages) >= matched:
            continue
        if evidence := _evidence(reply):
            warnings.append(
                f"The server sent only a part of its data in {document.name}: {evidence}. "
                "Download any part that you lack, and load them all."
            )
    return warnings


def _evidence(reply: dict[str, Any]) -> str | None:
    """Return a clause that tells how an ArcGIS, OGC or OFDS reply shows it is partial, or None."""
    if any(_member(each, "exceededTransferLimit") for each in (reply, reply.get("properties"))):
        return 'it says "exceededTransferLimit"'
    if (matched := _matched(reply)) is not None:
        return f"it has {len(_list_or_empty(reply.get('features'))):,} of {matched:,} features"
    relations = [each for key in ("links", "pages", "pagination") for each in _rels(reply.get(key))]
    if page := next((each for each in _OTHER_PAGES if each in relations), None):
        return f"it links to a {'next' if page == 'next' else 'previous'} page"
    for network in _list_or_empty(reply.get("networks")) or [reply]:
        for relation in _rels(_member(network, "links")):
            for part in ("nodes", "spans"):
                # A large OFDS network links to its nodes and spans instead of listing them.
                if relation.endswith((f"{part}API", f"{part}File")) and not network.get(part):
                    return f"it only links to a network's {part}"
    return None


def _matched(reply: dict[str, Any]) -> int | None:
    """Return how many features the query found, or None if the reply has no number for that."""
    # WFS may say "unknown".
    stated = (str(reply.get(key)) for key in ("numberMatched", "totalFeatures"))
    return next((int(each) for each in stated if each.isdecimal() and len(each) < 20), None)


def _distinct_features(pages: Sequence[dict[str, Any]]) -> int:
    """Return how many features the pages have. A page that was saved twice counts once."""
    lists = [_list_or_empty(page.get("features")) for page in pages]
    return sum(len(each) for index, each in enumerate(lists) if each not in lists[:index])


def _rels(links: Any) -> list[str]:
    """Return the `rel` of each hyperlink, from `[{"rel": ..., "href": ...}]` or `{rel: href}`."""
    if isinstance(links, dict):
        return [name for name, address in links.items() if address]
    return [str(_member(link, "rel")) for link in _list_or_empty(links) if _member(link, "href")]


def _member(value: Any, key: str) -> Any:
    """Return the value under `key`, or None if `value` is no JSON object or lacks the key."""
    return value.get(key) if isinstance(value, dict) else None


def _list_or_empty(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []

"""Leaves out the spans that are no working fibre, such as planned ones and radio links."""

import re
from collections.abc import Sequence

from trpcore.formats.network.draft import Draft
from trpcore.formats.parsing.vocabulary import SERVICE
from trpcore.model import InputError
from trpcore.model.words import count, listing


def is_idle(status: object) -> bool:
    """Return whether a status says that a span is not in service."""
    return SERVICE.meaning(str(status)) in SERVICE.left_out


def are_working(spans: Sequence[tuple[str, object, object]], draft: Draft) -> list[bool]:
    """Return whether to read each span, given its name, status and medium.

    Spans that are out of service or not fibre are left out with a warning, unless the user keeps
    them. If that leaves none, `InputError` is raised.
    """
    idle = [is_idle(status) for _, status, _ in spans]
    other = [_is_no_fibre(str(medium).casefold()) for *_, medium in spans]
    kept = [True] * len(spans)
    for key, what, marks in (
        ("keep_planned", "planned or out of service", idle),
        ("keep_other_media", "of microwave or copper", other),
    ):
        if not (names := [span[0] for span, mark in zip(spans, marks, strict=True) if mark]):
            continue
        found = f"{count(len(names), 'span')} {what}"
        if draft.guesses.yes(key, f"Take spans {what} for working fibre", False):
            draft.warn(f"Took {found} for working fibre: {listing(names)}.")
        else:
            draft.warn(f'Left out {found}: {listing(names)}. The guess "{key}" keeps such spans.')
            kept = [keep and not mark for keep, mark in zip(kept, marks, strict=True)]
    if spans and not any(kept):
        raise InputError(" ".join(["none of its spans is working fibre.", *draft.warnings]))
    return kept


def _is_no_fibre(media: str) -> bool:
    return bool(re.search("microwave|copper|coaxial", media)) and not re.search("fib[er]", media)

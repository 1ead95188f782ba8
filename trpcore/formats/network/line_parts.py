"""Joins the parts in which a map stores one fibre, as surveyed or cut at the antimeridian."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from trpcore.geo.geometry import Floats, distance_km, on_the_sphere

_EDGE = 179.99  # The longitude from which a point counts as on the antimeridian.
_MEETING_KM = 0.05  # The widest gap across which the tips of two parts are joined.
_SAME_SPOT_KM = 0.001
_MAX_GAP_SHARE = 0.2  # All gaps together, as a share of the parts' length.
_MAX_CHAINED_PARTS = 2_000

Tip = tuple[int, int]
"""A part's index, and 0 for its start or -1 for its end."""


def rejoin(features: Sequence[Sequence[Floats]]) -> list[list[Floats]]:
    """Return each feature's parts, joined wherever two meet and no third part of the map ends."""
    if all(len(parts) < 2 for parts in features):
        return [list(parts) for parts in features]
    return [
        _join_partners(parts, _across_antimeridian(parts) | meetings)
        for parts, meetings in zip(features, _meetings(features), strict=True)
    ]


def chained(parts: Sequence[Floats]) -> Floats | None:
    """Return the parts as one line, whatever their order and direction.

    The line grows from the first part, each time by the part that is nearest to either of its ends.
    The result is None if the gaps are too long, or if there are no parts or too many.
    """
    if len(parts) == 1:
        return parts[0]
    if not 0 < len(parts) <= _MAX_CHAINED_PARTS:
        return None
    # Part i starts at tips[2 * i] and ends at tips[2 * i + 1].
    tips = on_the_sphere([part[[0, -1]] for part in parts])
    chain = [parts[0]]
    ends = tips[:2].copy()  # The chain's head and tail.
    gaps_km = 0.0
    taken = np.arange(len(tips)) < 2
    for _ in parts[1:]:
        apart_km = np.where(taken, np.inf, np.linalg.norm(tips - ends[:, None], axis=2))
        at_tail, tip = divmod(int(apart_km.argmin()), len(tips))
        part, is_end = divmod(tip, 2)
        onward = parts[part][::-1] if is_end else parts[part]
        chain = [*chain, onward] if at_tail else [onward[::-1], *chain]
        gaps_km += apart_km[at_tail, tip]
        far_tip = tip - 1 if is_end else tip + 1
        ends[at_tail] = tips[far_tip]
        taken[[tip, far_tip]] = True
    drawn_km = sum(distance_km(part[:-1], part[1:], "geographic").sum() for part in parts)
    return _end_to_end(chain) if gaps_km <= _MAX_GAP_SHARE * drawn_km else None


def _end_to_end(parts: Sequence[Floats]) -> Floats:
    """Return the parts as one line, without repeated points."""
    line = np.concatenate(parts)
    moves = np.diff(line, axis=0, prepend=np.nan).any(axis=1)
    return line[moves] if moves.sum() > 1 else line


def _join_partners(parts: Sequence[Floats], partner: dict[Tip, Tip]) -> list[Floats]:
    """Return the lines that result from joining each tip to its partner."""
    loose = [(i, end) for end in (0, -1) for i in range(len(parts)) if (i, end) not in partner]
    joined = []
    used = set()
    for first in [*loose, *partner]:  # What is left after the loose tips is rings.
        pieces = []
        tip: Tip | None = first
        while tip is not None and tip[0] not in used:
            index, end = tip
            used.add(index)
            pieces.append(parts[index][::-1] if end == -1 else parts[index])
            far_end = -1 if end == 0 else 0
            tip = partner.get((index, far_end))
        if pieces:
            joined.append(_end_to_end(pieces) if len(pieces) > 1 else pieces[0])
    return joined


def _meetings(features: Sequence[Sequence[Floats]]) -> list[dict[Tip, Tip]]:
    """Return each feature's pairs of tips that are close, and clearly closer than any third."""
    from scipy.spatial import KDTree  # Slow to import.

    tips = [
        (owner, (index, end))
        for owner, parts in enumerate(features)
        for index in range(len(parts))
        for end in (0, -1)
    ]
    spots = on_the_sphere([features[owner][index][end] for owner, (index, end) in tips])
    # The three columns are the tip itself, its nearest neighbour and the next nearest.
    gaps_km, nearest = KDTree(spots).query(spots, 3)
    meets = (gaps_km[:, 1] <= _MEETING_KM) & (gaps_km[:, 2] > 3 * gaps_km[:, 1] + _SAME_SPOT_KM)
    partners: list[dict[Tip, Tip]] = [{} for _ in features]
    for a, b in nearest[meets, :2].tolist():
        (owner, tip), (other_owner, other) = tips[a], tips[b]
        if owner == other_owner:
            partners[owner] |= {tip: other, other: tip}
    return partners


def _across_antimeridian(parts: Sequence[Floats]) -> dict[Tip, Tip]:
    """Return the pairs of tips that meet at the antimeridian."""
    waiting: dict[tuple[bool, float], list[Tip]] = defaultdict(list)
    partner = {}
    for index, line in enumerate(parts):
        for end in (0, -1):
            x, y = line[end].tolist()
            if not _EDGE <= abs(x) <= 360 - _EDGE:
                continue
            is_east = x > 0
            latitude = round(y, 2)
            if across := waiting[not is_east, latitude]:
                other = across.pop()
                partner[index, end] = other
                partner[other] = (index, end)
            else:
                waiting[is_east, latitude].append((index, end))
    return partner

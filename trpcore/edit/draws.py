"""Random hours that depend only on a seed and a name, so that one edit changes no other draw."""

import hashlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from trpcore.geo.geometry import Floats
from trpcore.model import HoursRange, RandomHours, ZoneRules


def repair_hours(rules: ZoneRules, kind: str, name: str) -> float:
    """Return the random repair hours of the link or node that is called `name`."""
    return float(_within(rules.repair, np.asarray(_bits(rules.seed, f"{kind} {name}") / 2**64)))


def travel_hours(draw: RandomHours, places: Sequence[str]) -> Floats:
    """Return a symmetric table of random hours. An entry depends only on its two places."""
    keys = name_keys(draw.seed, [f"place {place}" for place in places])
    bits = scrambled(keys[:, None] + keys)
    table = _within(draw, bits.astype(float) / 2.0**64)
    np.fill_diagonal(table, 0)
    return table


def name_keys(seed: int, names: Sequence[str]) -> NDArray[np.uint64]:
    """Return 64 random bits for each name."""
    return np.array([_bits(seed, name) for name in names], dtype=np.uint64)


def scrambled(bits: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Return the keys mixed by SplitMix64's finaliser, so that sums of keys look independent."""
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    return bits


def _bits(seed: int, name: str) -> int:
    """Return a 64-bit hash of the seed and the name."""
    return int.from_bytes(hashlib.blake2b(f"{seed} {name}".encode(), digest_size=8).digest())


def _within(span: HoursRange, shares: Floats) -> Floats:
    """Return the hours that lie at these shares, from 0 to 1, of a range.

    They are rounded to a tenth of an hour, or finer in a range so narrow that tenths would bunch
    them.
    """
    width = span.max_hours - span.min_hours
    hours = np.round(span.min_hours + shares * width, 1 if width >= 2 else 3)
    return np.asarray(np.clip(hours, span.min_hours, span.max_hours))

"""The order of a storm's observations."""

import re
from collections.abc import Iterable

from trpcore.formats.hazard.levels import level_of

_YEAR_FIRST = re.compile(r"\d{4}[-/.]?\d\d[-/.]?\d\d([ T]?\d\d.*)?")


def in_order(times: Iterable[str]) -> list[str]:
    """Return each time once, the earliest first.

    Times such as "9/1/2026 6:00" stay in the file's order: the day may be either number.
    """
    levels = {time: level_of(time) for time in times}
    numbers = {time: each.value for time, each in levels.items() if each and not each.is_class}
    if len(numbers) == len(levels):
        return sorted(numbers, key=numbers.__getitem__)
    return sorted(levels) if all(map(_YEAR_FIRST.fullmatch, levels)) else list(levels)

"""Counts of subscribers as people write them: "1200", "1,200", "1.200" or "1 200"."""

import re

from trpcore.formats.parsing.table import LARGEST_NUMBER

_GROUPED = re.compile(
    r"(?P<whole>[1-9]\d{0,2}(?P<mark>[., '’\xa0\u202f])(\d{2,3}(?P=mark))*\d{3})"
    r"(?P<fraction>(?!(?P=mark))[.,]\d+)?"
)
_PLAIN = re.compile(r"\d+([.,]\d+)?([eE][+-]?\d+)?")
_MAY_BE_A_FRACTION = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def subscribers_in(text: str, *, exact: bool) -> float | None:
    """Return the count, if it is one. If `exact`, we wrote it, and no thousands are set off."""
    if not exact and (grouped := _GROUPED.fullmatch(text)):
        text = grouped["whole"].replace(grouped["mark"], "") + (grouped["fraction"] or "")
    if not _PLAIN.fullmatch(text) or (number := float(text.replace(",", "."))) >= LARGEST_NUMBER:
        return None
    return int(number) if number.is_integer() else number


def may_be_a_fraction(text: str) -> bool:
    """Return whether a count that is read in thousands, as "12.125" is, may be a share instead."""
    return bool(_MAY_BE_A_FRACTION.fullmatch(text))

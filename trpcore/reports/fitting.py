"""Makes text fit for a file: free of control characters, and short enough for its space.

Widths are in units of the font's size.
"""

import re

from trpcore.figures.lettering import wrapped

_BREAKS = re.compile("[\t-\r\x85\u2028\u2029]+")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Return text on one line, with the characters that XML cannot hold replaced."""
    return _UNPRINTABLE.sub("\ufffd", _BREAKS.sub(" ", text))


def lines_of(text: str, width: float) -> int:
    """Return how many lines a text takes when it is wrapped at `width`."""
    return len(wrapped(text, width))


def shortened(text: str, width: float) -> str:
    """Return the text, or as much of it as fits on one line, ending in an ellipsis."""
    text = printable(text)
    if lines_of(text, width) <= 1:
        return text
    low, high = 0, len(text)
    while high - low > 1:
        middle = (low + high) // 2
        if lines_of(text[:middle] + "…", width) <= 1:
            low = middle
        else:
            high = middle
    return text[:low].rstrip() + "…"

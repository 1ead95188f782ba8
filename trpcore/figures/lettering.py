"""How much room text takes. Office files are laid out without a font at hand, so it is estimated.

The widths are a little over Arial's, in units of the font's size.
"""

import unicodedata

LINE_HEIGHT = 1.2
BOLD_WIDER = 1.07


def width_of(text: str) -> float:
    """Return the estimated width of a text, in units of the font's size."""
    return sum(map(_letter_width, text))


def wrapped(text: str, width: float) -> list[str]:
    """Return the lines of the text when it is wrapped at `width`. A longer word is broken."""
    lines = [""]
    used = 0.0
    for word in text.split(" "):
        if used and used + width_of(word) > width:
            lines.append("")
            used = 0.0
        for letter in word:
            if used and used + _letter_width(letter) > width:
                lines.append("")
                used = 0.0
            lines[-1] += letter
            used += _letter_width(letter)
        lines[-1] += " "
        used += _letter_width(" ")
    return [line.rstrip() for line in lines]


def wrapped_at(text: str, width_pt: float, size: float, bold: bool = False) -> list[str]:
    """Return the lines of a text of `size` points in a column of `width_pt`."""
    return wrapped(text, width_pt / size / (BOLD_WIDER if bold else 1))


def _letter_width(letter: str) -> float:
    """Return an estimate of the letter's width, as a fraction of the font size."""
    if letter in " iljI.,:;'!":
        return 0.3
    if letter in "tfr()-":
        return 0.37
    if letter in "mw+=<>&#":
        return 0.87
    if letter in "MW@%…—" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if letter.isupper():
        return 0.75
    return 0.58 if letter.isascii() else 0.66

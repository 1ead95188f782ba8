"""Numbers as people type them: "1200.5", "1,200.5", "1.200,5", "1 200" or "1.2E+03".

Nearly all can be read in one way only. For the rest, such as "1,200", the caller says which mark
sets off decimals, and tells the user how the number was read.
"""

import re
from collections import Counter
from collections.abc import Iterable
from unicodedata import normalize

from trpcore.formats.parsing.guesses import Guesses

AMBIGUOUS_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
"""A number whose mark may set off decimals or thousands."""

_MARKS = {".": "a point", ",": "a comma"}
_PLAIN = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9]\d{0,2}(?:(?:,\d{2})+(?=,))?(?P<mark>[.,])\d{3}(?:(?P=mark)\d{3})*)"
    r"(?P<fraction>(?!(?P=mark))[.,]\d*)?"
)  # The groups of two digits are India's, as in 1,20,000.
_SPACE_IN_A_NUMBER = re.compile(r"(?<=\d)[\s'’](?=\d{3}|\d{2}[\s'’]\d)")


def plain_number(text: str, decimal_mark: str | None = ".") -> str | None:
    """Return the number as Python writes it, or None if the text is no number.

    Args:
        text: The number, without a unit.
        decimal_mark: Decides a number such as "1,200", and no other. None is for what is counted
            in whole units, such as people or metres of fibre: either mark then sets off thousands.
    """
    text = _SPACE_IN_A_NUMBER.sub("", normalize("NFKC", text)).replace("−", "-")
    grouped = _GROUPED.fullmatch(text)
    if grouped and not (AMBIGUOUS_NUMBER.fullmatch(text) and grouped["mark"] == decimal_mark):
        text = grouped["whole"].replace(grouped["mark"], "") + (grouped["fraction"] or "")
    return text.replace(",", ".") if _PLAIN.fullmatch(text) else None


def read_number(text: str, decimal_mark: str | None = ".") -> float | None:
    """Return the value of `plain_number`, or None if the text is no number."""
    plain = plain_number(text, decimal_mark)
    return None if plain is None else float(plain)


def evident_mark(texts: Iterable[str]) -> str | None:
    """Return the decimal mark of those numbers that can be read one way only, if there are any."""
    votes = Counter(
        match[1]
        for text in texts
        if (match := re.fullmatch(r"[+-]?\d[\d.,\s']*([.,])\d+", text))
        and not AMBIGUOUS_NUMBER.fullmatch(text)
        and text.count(match[1]) == 1
    )
    return str(votes.most_common(1)[0][0]) if votes else None


def confirmed_mark(ambiguous: str, guess: str, guesses: Guesses, warnings: list[str]) -> str:
    """Return the decimal mark that the user chose, or else `guess`.

    A warning is added that says how the number `ambiguous`, such as "1,200", is then read.
    """
    mark = guesses.choice("decimal_mark", "The decimal mark is", guess, _MARKS)
    warnings.append(
        f'In "{ambiguous}" the mark may set off decimals or thousands: '
        f"it was read as {read_number(ambiguous, mark):g}."
    )
    return mark


def ambiguous_coordinate(cell: str) -> str | None:
    """Return a number such as "52,125" or "52.125" with a decimal point, or None for other text.

    Such a number is ambiguous elsewhere, but a coordinate never has a thousands separator.
    """
    return cell.replace(",", ".") if AMBIGUOUS_NUMBER.fullmatch(cell) else None

"""Lengths, capacities and degrees as people type them: "120 km", "10G", "52°31′N"."""

import re

from trpcore.formats.parsing.numbers import AMBIGUOUS_NUMBER, plain_number

KM_PER_UNIT = {"km": 1.0, "m": 0.001, "miles": 1.609344, "feet": 0.0003048}
WHOLE_UNITS = ("m", "feet")
"""Nobody measures a fibre to a thousandth of these, so "1.200 m" and "1,200 m" are both 1200 m."""

_AMBIGUOUS_AMOUNT = re.compile(rf"({AMBIGUOUS_NUMBER.pattern})(?:\s*([^\W\d_]+)|$)")
_LENGTH = re.compile(r"(.*\d)\s?([^\W\d_]+)")
_RATE = re.compile(r"(.*\d)\s?([MGT])(?:b(?:it)?(?:ps|/s)?|b?E)?", re.IGNORECASE)
_GBPS_PER_PREFIX = {"M": 0.001, "G": 1.0, "T": 1000.0}
_PART = r"\d{1,3}(?:[.,]\d+)?"
_DEGREES = re.compile(
    rf"([NSEW-]?) ?({_PART})(?:[°º˚d: ] ?(?:({_PART})['′’´m:]? ?"
    rf"(?:(?<=\D)({_PART})[\"″”'′’´]{{0,2}})?)?)? ?([NSEW]?)",
    re.IGNORECASE,
)


def split_length(text: str) -> tuple[str, str | None]:
    """Return a length's number, and its unit as a key of `KM_PER_UNIT` if it has one."""
    if not (match := _LENGTH.fullmatch(text)):
        return text, None
    number, unit = match[1], length_unit(match[2])
    if (metres := metres_per_small_unit(match[2])) and (plain := plain_number(number)):
        return f"{float(plain) * metres:.4f}", "m"
    if unit is None:
        return text, None
    if unit in WHOLE_UNITS:
        number = plain_number(number, decimal_mark=None) or number
    return number, unit


def ambiguous_amount(text: str) -> str | None:
    """Return the number that starts a text such as "1,200 km", if it can be read in two ways."""
    match = _AMBIGUOUS_AMOUNT.match(text)
    return match[1] if match and length_unit(match[2] or "") not in WHOLE_UNITS else None


def with_plain_amount(text: str, decimal_mark: str) -> str:
    """Return the text with its `ambiguous_amount`, if it has one, as Python writes it."""
    if number := ambiguous_amount(text):
        return f"{plain_number(number, decimal_mark)}{text.removeprefix(number)}"
    return text


def length_unit(word: str) -> str | None:
    """Return the key of `KM_PER_UNIT` for a unit's name, or None for any other word."""
    names = {
        "km": "km|kms|(k|qu)il[oó]m[eè]t(re|er|ro|ri)s?",
        "m": "m|m[eè]t(re|er|ro|ri)s?",
        "miles": "mi|miles?|millas",
        "feet": "ft|feet|foot|pies|pieds",
    }
    word = word.casefold().rstrip(".")
    return next((unit for unit, spelt in names.items() if re.fullmatch(spelt, word)), None)


def metres_per_small_unit(word: str) -> float | None:
    """Return 0.01 for a word for centimetres, 0.0254 for inches, and None for any other word."""
    if re.fullmatch(r"(?i)cm|centimet(re|er)s?", word):
        return 0.01
    return 0.0254 if re.fullmatch(r"(?i)in|inch(es)?", word) else None


def unit_in(title: str) -> str | None:
    """Return the unit of length that ends a title, such as "km" for "Longueur (km)", or None."""
    words = re.findall(r"[^\W\d_]+", title)
    return length_unit(words[-1]) if words and "/" not in title else None


def split_rate(text: str) -> tuple[str, float]:
    """Return a rate's number as text, and the factor that turns it into Gbit/s.

    "100 Mbps" gives ("100", 0.001). Text without such a unit comes back whole, with the factor 1.
    """
    match = _RATE.fullmatch(text)
    return (match[1], _GBPS_PER_PREFIX[match[2].upper()]) if match else (text, 1.0)


def sexagesimal(text: str) -> float | None:
    """Return the degrees of a text with a degree sign or a compass point, or else None."""
    match = _DEGREES.fullmatch(text)
    if not match or not re.search("[°º˚:NSEW]", text, re.IGNORECASE):
        return None
    degrees, minutes, seconds = (float((match[i] or "0").replace(",", ".")) for i in (2, 3, 4))
    if max(minutes, seconds) > 60:
        return None
    is_negative = not {"-", "S", "W"}.isdisjoint((match[1] + match[5]).upper())
    return round(degrees + minutes / 60 + seconds / 3600, 7) * (-1 if is_negative else 1)

"""A level as maps write it: a number, a number with a unit, a range or a word."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.numbers import (
    AMBIGUOUS_NUMBER,
    confirmed_mark,
    evident_mark,
    read_number,
)
from trpcore.formats.parsing.table import title_key

WIND_STEPS = (34, 50, 64)
"""The knots at which storm warnings are drawn."""
GRADES = "1 is low, 2 moderate, 3 high and 4 extreme"

_GRADES = {
    0: "none,no damage,no visible damage,not affected,no risk,keine,ninguno,aucun",
    0.5: "very low,negligible,minimal,sehr gering,muy bajo,muy baja,très faible,molto bassa",
    1: "low,minor,slight,light,green,possibly damaged,gering,niedrig,grün,bajo,baja,verde,faible,"
    "vert,basso,bassa,baixo,baixa,laag",
    2: "moderate,medium,yellow,damaged,mittel,mäßig,gelb,medio,media,moderado,moderada,amarillo,"
    "moyen,moyenne,modéré,jaune,moderata,giallo,médio,média,matig",
    3: "high,severe,major,significant,heavy,orange,amber,hoch,alto,alta,naranja,fort,forte,élevé,"
    "elevata,arancione,hoog",
    4: "very high,extreme,catastrophic,red,destroyed,sehr hoch,extrem,rot,muy alto,muy alta,"
    "extremo,rojo,très fort,très élevé,rouge,molto elevata,molto alta,rosso,muito alto,zeer hoog",
}
_GRADE_OF = {title_key(word): rank for rank, words in _GRADES.items() for word in words.split(",")}
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_UNITS = {
    r"%|percent": ("percent", 1),
    r"kts?|kn|knots?": ("knots", 1),
    r"km/?h|kph": ("knots", 1 / 1.852),
    r"mph": ("knots", 1.609344 / 1.852),
    r"m/s": ("knots", 3.6 / 1.852),
    r"m|metres?|meters?": ("metres", 1),
    r"cm": ("metres", 0.01),
    r"ft|feet|foot": ("metres", 0.3048),
}
_NUMBER = r"\d+(?:[.,]\d+)?"
_UNIT = "|".join(_UNITS)
_AMOUNT = re.compile(
    r"(?:(?P<below><=?|≤|less than|below|under|up to)"
    r"|(?P<above>>=?|≥|greater than|more than|above|over))? ?"
    rf"(?P<low>{_NUMBER}) ?(?P<unit>{_UNIT})? ?"
    rf"(?:(?:[-–—]|to|bis|a|à) ?<? ?(?P<high>{_NUMBER})|(?P<plus>\+))? ?(?P<last>{_UNIT})?"
    r"(?: above ground)?"
)
_LONGEST = 60  # Characters. A longer text is no level.
_ROUNDED_KNOTS = 2  # 60, 90 and 120 km/h stand for 34, 50 and 64 kt.


class Level(NamedTuple):
    """The level of a hazard, as one cell or field states it."""

    value: float
    """In the measure's own unit. A range counts as its lower end."""
    measure: str | None = None
    """The key of the measure that its unit or its wording implies."""
    is_class: bool = False
    """Whether it is a range or a word: a map writes those for little else than levels."""


def level_of(value: object, decimal_mark: str = ".") -> Level | None:
    """Parse a value such as 6, "50 kt", "VII" or "high", or return None if it is no level.

    `decimal_mark` decides how an ambiguous number such as "1,200" is read.
    """
    text = " ".join(str(value).split())
    if value is None or len(text) > _LONGEST:
        return None
    number = read_number(text, decimal_mark if isinstance(value, str) else ".")
    if number is None:
        return _amount(text.casefold(), decimal_mark) or _word(text)
    return Level(number) if math.isfinite(number) else None


def decimal_mark_of(values: Iterable[object], guesses: Guesses, warnings: list[str]) -> str:
    """Return the decimal mark with which to read a field's values.

    It is a point, unless a value such as "1,200" is ambiguous. Then the mark is the user's choice,
    or else a guess from the other values, and a warning is added.
    """
    texts = [value for value in values if isinstance(value, str)]
    numbers = [number for text in texts for number in re.findall(_NUMBER, text)]
    unclear = next((n for n in numbers if "," in n and AMBIGUOUS_NUMBER.fullmatch(n)), None)
    if unclear is None:
        return "."
    return confirmed_mark(unclear, evident_mark(numbers) or ".", guesses, warnings)


def _amount(text: str, decimal_mark: str) -> Level | None:
    """Return the level of a number with a unit, a bound or a range, or else None."""
    if not (found := _AMOUNT.fullmatch(text)):
        return None
    low = read_number(found["low"], decimal_mark) or 0.0
    high = read_number(found["high"] or "", decimal_mark)
    one_unit = not found["unit"] or found["last"] in (None, found["unit"])
    if high is not None and one_unit and high < low:
        return None
    unit = found["unit"] or found["last"] or ""
    units = (meaning for names, meaning in _UNITS.items() if re.fullmatch(names, unit))
    measure, factor = next(units, (None, 1))
    low = 0 if found["below"] else round(low * factor, 3)
    if measure == "knots" and factor != 1:
        low = next((step for step in WIND_STEPS if abs(step - low) < _ROUNDED_KNOTS), round(low))
    return Level(low, measure, any(found.group("below", "above", "high", "plus")))


def _word(text: str) -> Level | None:
    """Return the level of a Roman numeral or a word such as "high", or else None."""
    if text in _ROMAN:
        return Level(_ROMAN.index(text) + 1)
    key = title_key(text)
    grade = _GRADE_OF.get(key, _GRADE_OF.get(re.sub(r"(risk|hazard|danger|alert)$", "", key)))
    return None if grade is None else Level(grade, "grade", is_class=True)

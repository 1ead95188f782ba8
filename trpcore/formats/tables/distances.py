"""A cut's distance along its span, as people type it."""

import re

from trpcore.edit.names import Cells
from trpcore.formats.network.quantities import KM_PER_UNIT, WHOLE_UNITS, length_unit
from trpcore.formats.parsing.numbers import read_number
from trpcore.model import InputError

_DISTANCE = re.compile(r"(.+?)(?:\s+from\s+(.+))?", re.IGNORECASE | re.DOTALL)
_AMOUNT = re.compile(r"(.*\d)\s*([^\W\d_]+\.?)?")


def read_distance(cells: Cells) -> tuple[float, str | None]:
    """Return the row's distance in km, and the end that it is measured from or None.

    "800 m from Bonn" gives (0.8, "Bonn"). A bare number is in the unit of the cell "unit", or else
    in km. A distance that cannot be read raises `InputError`.
    """
    given = cells["distance"]
    match = _DISTANCE.fullmatch(str(given))
    amount = _AMOUNT.fullmatch(match[1]) if match else None
    number, typed = amount.groups() if amount else ("", None)
    unit = length_unit(typed or cells.get("unit") or "km")
    is_whole = unit in WHOLE_UNITS and isinstance(given, str)
    length = read_number(number, None if is_whole else ".")
    km = length * KM_PER_UNIT[unit] if unit and length is not None else -1
    if not match or not 0 <= km < 1e9:
        written = f"{given} {cells.get('unit') or ''}".strip()[:40]
        raise InputError(
            f'the distance is "{written}". Write it like "3.2 km from A", in km, m, mi or ft.'
        )
    return km, match[2]

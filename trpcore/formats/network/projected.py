"""Places that a file gives in a projected system, such as UTM, without naming it."""

from collections.abc import Sequence

import numpy as np

from trpcore.formats.network.quantities import KM_PER_UNIT
from trpcore.formats.parsing.gis.features import to_degrees
from trpcore.formats.parsing.guesses import Guesses
from trpcore.geo.geometry import XY, Floats
from trpcore.model import InputError

HALF_THE_EQUATOR_KM = 20_038
_UNITS = {"km": "km", "m": "metres", "feet": "feet"}


def chosen_crs(guesses: Guesses, guess: str = "") -> str:
    """Return the coordinate system that the user names, or else the guess, which may be ""."""
    crs = guesses.text("crs", "Coordinate system, such as EPSG:25832", guess)
    return f"EPSG:{crs}" if crs.isdecimal() else crs


def are_degrees(places: Sequence[XY]) -> bool:
    return all(abs(x) <= 360 and abs(y) <= 90 for x, y in places)


def in_degrees(places: Sequence[XY], crs: str) -> list[XY]:
    """Return the places, given in `crs`, as longitude and latitude. Refuse any off the globe."""
    points: Floats = np.array(places, dtype=float)
    to_degrees([points], crs)
    if not (np.abs(points) <= (360, 90)).all():
        raise InputError(f"crs: some places lie outside {crs}. Check it, and the order of x and y.")
    return [(x, y) for x, y in points.round(7).tolist()]


def km_per_unit(places: Sequence[XY], guesses: Guesses, *, metres_fit: bool = False) -> float:
    """Return the km in one unit of x and y, in the unit that the user chose or else a guess.

    The guess is metres if the numbers are too large for km, or if `metres_fit` says that metres
    agree with the link lengths. Otherwise it is km.
    """
    too_large = np.abs(places).max() > HALF_THE_EQUATOR_KM
    guess = "m" if metres_fit or too_large else "km"
    return KM_PER_UNIT[guesses.choice("coordinate_unit", "x and y are in", guess, _UNITS)]

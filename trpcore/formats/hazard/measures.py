"""What hazard maps measure. Thresholds and curves are illustrative: none is fitted to data."""

from collections.abc import Sequence
from typing import NamedTuple


class Measure(NamedTuple):
    """A quantity that a hazard map shows, with the defaults for turning it into failures."""

    name: str
    unit: str = ""
    threshold: float = 0
    """The level from which things fail by default, or 0 if there is no usual one."""
    mildest: float = 0
    """The lowest level at which a failure is still plausible."""
    curve: Sequence[tuple[float, float, float]] = ()
    """Level, cuts per km, and the probability that a node fails."""


def _usual_curve(*levels: float) -> list[tuple[float, float, float]]:
    """Return the usual damage curve, with its five steps at these levels."""
    rates, chances = (0, 0.001, 0.004, 0.012, 0.03), (0, 0.005, 0.03, 0.12, 0.35)
    return list(zip(levels, rates, chances, strict=True))


def _like_intensity(name: str, unit: str, fit: tuple[float, float], per_unit: float) -> Measure:
    """Return a measure of ground motion whose levels are those of intensity, converted.

    `fit` is c3 and c4 of MMI = c3 + c4 log10(motion), which holds from intensity 5 up: Worden,
    Gerstenberger, Rhoades and Wald (2012), Bulletin of the Seismological Society of America 102(1).
    `per_unit` is how many of their cm/s or cm/s² make one of the map's unit.
    """
    # Each level is rounded to three significant figures.
    levels = [float(f"{10 ** ((mmi - fit[0]) / fit[1]) / per_unit:.3g}") for mmi in _INTENSITIES]
    return Measure(name, unit, levels[1], levels[0], _usual_curve(*levels))


_INTENSITIES = (5, 6, 7, 8, 9)
# By wind speed in knots: the cuts per km, and the probability that a node fails.
_WIND = {34: (0.0005, 0.002), 50: (0.003, 0.02), 64: (0.012, 0.1)}

MEASURES = {
    "mmi": Measure("intensity", "MMI", 6, 5, _usual_curve(*_INTENSITIES)),
    "pctg": _like_intensity("acceleration", "%g", (-1.60, 3.70), per_unit=9.81),
    "cms": _like_intensity("velocity", "cm/s", (2.89, 3.16), per_unit=1),
    "sa": Measure("spectral acceleration", "%g"),
    "knots": Measure("wind", "kt", 50, 34, [(knots, *effect) for knots, effect in _WIND.items()]),
    "percent": Measure("chance", "%", 50, curve=[(0, 0, 0), (100, 0.03, 0.3)]),
    "grade": Measure("grade", "", 2, 1, _usual_curve(0, 1, 2, 3, 4)),
    "metres": Measure("level", "m"),
    "other": Measure("level"),
}
CONE = Measure("forecast cone", curve=[(1, 0.001, 0.005)])
AREA = Measure("hazard area", curve=[(1, 0.1, 0.3)])


def chance_of(knots: int) -> Measure:
    """Return the measure for a map of the chance, in percent, that the wind reaches `knots`.

    Damage grows in proportion to the chance. A speed without its own figures takes those of 50 kt.
    """
    cuts, nodes = _WIND.get(knots, _WIND[50])
    curve = [(0, 0, 0), (100, cuts, nodes)]
    return MEASURES["percent"]._replace(name=f"chance of {knots} kt wind", curve=curve)


def curve_for(measure: Measure, levels: Sequence[float]) -> Sequence[tuple[float, float, float]]:
    """Return the measure's damage curve, or a ramp over the map's levels if it has none."""
    ramp = {min(levels): (0.002, 0.01), max(levels): (0.03, 0.3)}
    return measure.curve or [(level, *effect) for level, effect in ramp.items()]

"""What hazard maps measure. Thresholds and curves are illustrative: none is fitted to data."""

from collections.abc import Sequence
from typing import NamedTuple


class Measure(NamedTuple):
    name: str
    unit: str = ""
    threshold: float = 0
    mildest: float = 0
    """The lowest level at which a failure is still plausible."""
    curve: Sequence[tuple[float, float, float]] = ()
    """Level, cuts per km, and the probability that a node fails."""


def _rising(*levels: float) -> list[tuple[float, float, float]]:
    rates, chances = (0, 0.001, 0.004, 0.012, 0.03), (0, 0.005, 0.03, 0.12, 0.35)
    return list(zip(levels, rates, chances, strict=True))


MEASURES = {
    "mmi": Measure("intensity", "MMI", 6, 5, _rising(5, 6, 7, 8, 9)),
    "pctg": Measure("acceleration", "%g", 12, 6, _rising(6, 12, 22, 40, 75)),
    "cms": Measure("velocity", "cm/s", 10, 5, _rising(5, 10, 20, 40, 85)),
    "knots": Measure(
        "wind", "kt", 50, 34, [(34, 0.0005, 0.002), (50, 0.003, 0.02), (64, 0.012, 0.1)]
    ),
    "other": Measure("level"),
}
CONE = Measure("forecast cone", curve=[(1, 0.001, 0.005)])
AREA = Measure("hazard area", curve=[(1, 0.1, 0.3)])


def curve_for(measure: Measure, levels: Sequence[float]) -> Sequence[tuple[float, float, float]]:
    """The measure's curve; for an unknown one, a ramp over the map's own levels."""
    ramp = {min(levels): (0.002, 0.01), max(levels): (0.03, 0.3)}
    return measure.curve or [(level, *effect) for level, effect in ramp.items()]

"""Paired comparisons, each with a verdict and its evidence."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from trpcore.model.words import count
from trpcore.studies.paper.table import margin

Verdict = Literal["holds", "does not hold", "too close to call"]
HOLDS: Verdict = "holds"
FAILS: Verdict = "does not hold"
CLOSE: Verdict = "too close to call"
LEVEL_PERCENT = 10

_MIN_REPEATS = 3


@dataclass(frozen=True)
class Check:
    """The verdict on one comparison, and its evidence as a sentence.

    `room` says how far the comparison is from failing. Of several checks with the same verdict, the
    one with the least room is shown.
    """

    verdict: Verdict
    evidence: str
    room: float = 0.0


TOO_FEW = Check(CLOSE, f"Too few runs: it takes {_MIN_REPEATS} repeats to tell.")


def above(label: str, values: pd.Series, base: pd.Series) -> Check:
    """Check that `values` exceed `base`. Both are indexed by repeat and case."""
    if not (found := _difference(label, values, base)):
        return TOO_FEW
    low, high, evidence = found
    return Check(_verdict(holds=low > 0, fails=high < 0), evidence, low)


def level(label: str, values: pd.Series, base: pd.Series) -> Check:
    """Check that the whole interval of the difference lies within `LEVEL_PERCENT` of zero."""
    if not (found := _difference(label, values, base)):
        return TOO_FEW
    low, high, evidence = found
    room = LEVEL_PERCENT - max(-low, high)
    apart = max(low, -high) > LEVEL_PERCENT
    return Check(_verdict(holds=room > 0, fails=apart), evidence, room)


def slower(name: str, base_name: str, seconds: pd.Series, base: pd.Series) -> Check:
    """Check that `seconds` exceed `base`, by the geometric mean of their ratio."""
    logs = np.log(seconds / base).dropna().groupby(level="repeat").mean()
    if len(logs) < _MIN_REPEATS:
        return TOO_FEW
    half = float(margin(logs.sem(), len(logs)))
    low, ratio, high = np.exp(logs.mean() + np.array([-half, 0, half]))
    evidence = f"Solve time, {name} ÷ {base_name}: {ratio:,.2f} ({low:,.2f} to {high:,.2f})."
    return Check(_verdict(holds=low > 1, fails=high < 1), evidence, 100 * (low - 1))


def always(label: str, outcomes: pd.Series) -> Check:
    """Check that every one of the `outcomes` is true."""
    if outcomes.empty:
        return TOO_FEW
    evidence = f"{label} in {outcomes.sum():,} of {count(len(outcomes), 'run')}."
    return Check(HOLDS if outcomes.all() else FAILS, evidence)


def weakest(checks: Sequence[Check]) -> Check:
    """Return the check that is closest to failing, which decides a claim that needs them all."""
    order = (FAILS, CLOSE, HOLDS)
    return min(checks, key=lambda each: (order.index(each.verdict), each.room), default=TOO_FEW)


def _verdict(*, holds: bool, fails: bool) -> Verdict:
    """Return whether a claim holds or fails, or is too close to call if it does neither."""
    if holds:
        return HOLDS
    return FAILS if fails else CLOSE


def _difference(label: str, values: pd.Series, base: pd.Series) -> tuple[float, float, str] | None:
    """Return the ends of the mean difference's interval, in per cent of the base, and a sentence.

    Return None if there are too few repeats, or the base is 0 throughout.
    """
    pairs = pd.DataFrame({"gap": (values - base).round(6), "base": base}).dropna()
    # The cases of a repeat share their draws, so only whole repeats are independent.
    repeats = pairs.groupby(level="repeat").mean()
    if len(repeats) < _MIN_REPEATS or not repeats.base.any():
        return None
    if not (differing := int((pairs.gap != 0).sum())):
        return 0.0, 0.0, f"{label}: the same in all {count(len(pairs), 'pair')}."
    percent = 100 * repeats.gap / repeats.base.mean()
    mean, half = float(percent.mean()), float(margin(percent.sem(), len(percent)))
    low, high = mean - half, mean + half
    evidence = (
        f"{label}: {_signed(mean)}% ({_signed(low)} to {_signed(high)}); "
        f"{differing:,} of {count(len(pairs), 'pair')} differ."
    )
    return low, high, evidence


def _signed(value: float) -> str:
    """Return a number rounded for reading, always with a plus or a minus sign."""
    return format(value, "+.2g" if abs(value) < 1 else "+.1f").replace("-", "−")

"""Plans under uncertain times, as a sentence and as a table."""

import numpy as np
from numpy.typing import ArrayLike

from trpcore.geo.geometry import Floats
from trpcore.model.damage_figures import DAMAGE_FIGURES
from trpcore.model.presentation import Presentation
from trpcore.model.result import saving_of
from trpcore.model.rounding import rough_time
from trpcore.model.words import amount, count
from trpcore.studies.delays import Delays
from trpcore.studies.ranges import range_of
from trpcore.studies.trials import BAND

_IN_HOURS = Presentation()


def delays_sentence(delays: Delays, presentation: Presentation = _IN_HOURS) -> str:
    """Return when the first plan's repairs are likely to end, and how often it beats the others."""
    first, *rivals = delays.spreads
    ours = delays.spreads[first]
    now = delays.now_hours
    end = range_of(ours.finish_hours.tolist())
    likely, planned = (rough_time(presentation, h, now) for h in (end.likely, ours.planned_hours))
    words = (
        f"Repairs are likely to end by {likely}, and in nine cases of ten by "
        f"{rough_time(presentation, end.sure, now, up=True)} ({planned} if every estimate holds)."
    )
    if not rivals:
        return words
    whom = f'"{rivals[0]}"' if len(rivals) == 1 else "the best of the other plans"
    if delays.record(*rivals)[1] == delays.trials:
        return f"{words} The plan ties with {whom} in every trial."
    return f"{words} The plan beats {whom} in {_score(delays, *rivals)}."


def delay_rows(delays: Delays, presentation: Presentation = _IN_HOURS) -> list[dict[str, str]]:
    """Return a row for each plan, with the range of its damage and of its end over the trials."""
    first = next(iter(delays.spreads))
    damage = delays.spreads[first].damages[0]
    figure = saving_of(delays.objective, damage, damage).figure
    title = f"{DAMAGE_FIGURES[figure].noun.capitalize()}: median (8 trials in 10)"
    rows = []
    for name, spread in delays.spreads.items():
        row = {
            "Plan": name,
            title: _span([getattr(damage, figure) for damage in spread.damages]),
            "Repairs end": _times(spread.finish_hours, presentation, delays.now_hours),
        }
        if len(delays.spreads) > 1:
            row[f"Beaten by {first} in"] = "–" if name == first else _score(delays, name)
        rows.append(row)
    return rows


def _times(hours: Floats, presentation: Presentation, now_hours: float) -> str:
    """Return the likely time of the trials, followed by an early and a late one in brackets."""
    end = range_of(hours.tolist())
    early = float(np.percentile(hours, BAND[0]))
    low, middle = (rough_time(presentation, each, now_hours) for each in (early, end.likely))
    return f"{middle} ({low} to {rough_time(presentation, end.sure, now_hours, up=True)})"


def _span(values: ArrayLike) -> str:
    """Return the median of some values, followed by the band of eight trials in ten in brackets."""
    low, middle, high = map(amount, np.percentile(np.asarray(values), BAND).tolist())
    return f"{middle} ({low} to {high})"


def _score(delays: Delays, *rivals: str) -> str:
    """Return how often the first plan beats the plans titled `rivals`, as in "299 of 300 trials".

    Any ties are added. A percentage could be rounded to 100%, which would read as certain.
    """
    wins, ties = delays.record(*rivals)
    tied = f", with {count(ties, 'tie')}" if ties else ""
    return f"{wins:,} of {count(delays.trials, 'trial')}{tied}"

"""One large curve, with what one plan saves against another shaded and named."""

from dataclasses import dataclass

import numpy as np

from trpcore.figures import palette
from trpcore.figures.curves import Curves
from trpcore.figures.style import Spec, base_layout, plain
from trpcore.geo.geometry import Floats
from trpcore.model.damage_figures import DAMAGE_FIGURES, has_priorities
from trpcore.model.words import amount

SAVED_OPACITY, LOST_OPACITY = 0.28, 0.22

Pair = tuple[str, str]
"""The title of a plan, and that of the plan which it is measured against."""


@dataclass(frozen=True)
class Gap:
    """The difference between two plans' step curves.

    Attributes:
        hours: The hours at which either curve changes.
        ours: The plan's curve at those hours.
        theirs: The curve of the plan that it is measured against.
        words: The difference in area, such as "120 VN-hours saved".
        against: The title of the plan that it is measured against.
    """

    hours: Floats
    ours: Floats
    theirs: Floats
    words: str
    against: str

    @property
    def widest(self) -> tuple[float, float]:
        """The hour and height that the label points at.

        They are the middle of the step that adds most to the net saving or loss.
        """
        areas = (self.theirs - self.ours)[:-1] * np.diff(self.hours)
        i = int((areas * np.sign(areas.sum() or 1)).argmax())
        return float(self.hours[i : i + 2].mean()), float(self.ours[i] + self.theirs[i]) / 2


def gap(curves: Curves, figure: str, between: Pair | None = None) -> Gap | None:
    """Return the difference between two plans' curves of the damage field `figure`.

    `between` names the plans, which are the first two by default. The result is None if there is
    only one plan, or if the curves are the same.
    """
    if len(curves.plans) < 2:
        return None
    title, against = between or list(curves.plans)[:2]
    ours, theirs = curves.timelines[title], curves.timelines[against]
    hours = np.array(sorted({*ours.hours, *theirs.hours}))
    a, b = (np.array([t.curves[figure][t.index_at(h)] for h in hours]) for t in (ours, theirs))
    if np.allclose(a[:-1], b[:-1]):
        return None
    saved = float((b - a)[:-1] @ np.diff(hours))
    unit = DAMAGE_FIGURES[figure].unit
    if DAMAGE_FIGURES[figure].by_priority and has_priorities(curves.scenario):
        unit = f"weighted {unit}"
    verb = "lost" if saved < 0 else "saved"
    return Gap(hours, a, b, f"{amount(abs(saved))} {unit} {verb}", against)


def saving_figure(curves: Curves, figure: str, shaded: Pair | None = None) -> Spec:
    """Return a Plotly figure as plain data. Its margins are fixed, so a cursor can lie over it.

    The gap between the first two plans is shaded and labelled. If `shaded` names two plans, the gap
    between those is shaded instead, without a label.
    """
    theme = curves.theme
    x, y = curves.axis_pair(figure)
    found = gap(curves, figure, shaded)
    shades, notes = curves.past(1)
    lines = [
        {"x": each["x"].tolist(), "y": each["y"].tolist(), "mode": "lines", "line": each["line"]}
        for each in curves.traces(figure)
    ]
    if found:
        lead = curves.line(shaded[0] if shaded else next(iter(curves.plans)))["color"]
        low = np.minimum(found.ours, found.theirs)
        saved = _between(found.hours, low, found.theirs, palette.translucent(lead, SAVED_OPACITY))
        lost = _between(
            found.hours, low, found.ours, palette.translucent(palette.BROKEN, LOST_OPACITY)
        )
        lines = [saved, lost, *lines]
        if shaded is None:
            notes.append(_gap_label(found, curves, figure))
    layout = base_layout(theme, 0, l=44, r=16, t=6, b=22) | {"showlegend": False}
    layout |= {
        "xaxis": x,
        "yaxis": y | {"title": None, "tickformat": "~s" if curves.tops[figure] > 9_999 else ","},
    }
    del layout["height"]
    return {"data": lines, "layout": layout | {"shapes": shades, "annotations": notes}}


def _between(hours: Floats, low: Floats, high: Floats, colour: str) -> Spec:
    """Return a trace that fills the area between two step curves."""
    xs = np.repeat(hours, 2)[1:-1]
    ys = [np.repeat(each[:-1], 2) for each in (high, low)]
    outline = {
        "x": [*xs.tolist(), *xs[::-1].tolist()],
        "y": [*ys[0].tolist(), *ys[1][::-1].tolist()],
    }
    return outline | {"mode": "none", "fill": "toself", "fillcolor": colour}


def _gap_label(found: Gap, curves: Curves, figure: str) -> Spec:
    """Return the gap's label and its line, in the upper right corner, which is free of curves."""
    theme = curves.theme
    x, y = found.widest
    return {
        "text": f"<b>{found.words}</b><br>against {plain(found.against)}",
        "x": x,
        "y": y,
        "axref": "x",
        "ayref": "y",
        "xanchor": "right",
        "yanchor": "top",
        "ax": 1.02 * curves.end_hours,
        "ay": curves.tops[figure],
        "align": "right",
        "arrowhead": 6,
        "arrowwidth": 1,
        "arrowcolor": theme.ink,
        "bgcolor": palette.translucent(theme.page, 0.8),
    }

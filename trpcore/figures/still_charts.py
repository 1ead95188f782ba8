"""The damage curve with its saving shaded, drawn with Matplotlib for an animation's frames."""

from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from trpcore.figures import palette
from trpcore.figures.canvas import THEME
from trpcore.figures.curves import Curves
from trpcore.figures.saving import LOST_OPACITY, SAVED_OPACITY, gap
from trpcore.figures.time_axis import clock_ticks


def inset(figure: Any, box: tuple[float, float, float, float], text_pt: float) -> Any:
    """Add axes with only a bottom line to a figure, and return them.

    `box` is their left, top, width and height, in points from the figure's top left corner.
    """
    width, height = 72 * figure.get_size_inches()
    left, top, across, down = box
    axes = figure.add_axes((left / width, 1 - (top + down) / height, across / width, down / height))
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.spines["bottom"].set_color(THEME.link)
    axes.tick_params(length=0, pad=5, labelsize=text_pt, labelcolor=THEME.muted)
    return axes


def draw_curves(
    figure: Any,
    box: tuple[float, float, float, float],
    curves: Curves,
    measure: str,
    text_pt: float,
) -> Any:
    """Draw each plan's curve with the saving shaded, and return the axes.

    `measure` is the field of `Damage` to plot. The chart and its labels fit inside `box`, which is
    a left, top, width and height in points.
    """
    left, top, width, height = box
    margin = 0.66 * text_pt * len(f"{curves.tops[measure]:,.0f}") + 6
    foot = text_pt * (2.4 + 1.6 * len(curves.plans))
    axes = inset(figure, (left + margin, top, width - margin - 12, height - foot), text_pt)
    for rank, (label, timeline) in enumerate(curves.timelines.items()):
        hours = [*timeline.hours, max(curves.end_hours, timeline.hours[-1])]
        look = {"color": curves.line(label)["color"], "ls": (0, (2, 1.5)) if rank else "solid"}
        counts = [*timeline.curves[measure], timeline.curves[measure][-1]]
        axes.step(hours, counts, where="post", lw=2.2, zorder=3, label=label, **look)
    if found := gap(curves, measure):
        low = np.minimum(found.ours, found.theirs)
        lead = axes.lines[0].get_color()
        shades = ((found.theirs, lead, SAVED_OPACITY), (found.ours, palette.BROKEN, LOST_OPACITY))
        for high, colour, opacity in shades:
            axes.fill_between(found.hours, low, high, step="post", fc=colour, alpha=opacity, lw=0)
        line = {"arrowstyle": "-", "color": THEME.ink, "lw": 0.8, "relpos": (0.5, 0)}
        look = {"textcoords": "axes fraction", "ha": "right", "va": "top", "arrowprops": line}
        axes.annotate(found.words, found.widest, (1, 1), size=text_pt, color=THEME.ink, **look)
    axes.set(xlim=(0, 1.02 * (curves.end_hours or 1)), ylim=(0, 1.05 * curves.tops[measure]))
    axes.xaxis.set(major_locator=MaxNLocator(4), major_formatter=StrMethodFormatter("{x:,g} h"))
    most = max(2, int(width / (8 * text_pt)))
    if ticks := clock_ticks(curves.scenario.presentation, 0, curves.end_hours, most):
        axes.set_xticks(list(ticks), list(ticks.values()))
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.grid(axis="y", color=THEME.grid)
    axes.set_axisbelow(True)
    below = {"loc": "upper left", "bbox_to_anchor": (0, 0), "borderaxespad": 0, "borderpad": 1.6}
    axes.legend(frameon=False, fontsize=text_pt, labelcolor=THEME.ink, labelspacing=0.3, **below)
    return axes

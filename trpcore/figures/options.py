"""Cost against damage avoided: each option, and the best set at each budget."""

from collections.abc import Sequence

import plotly.graph_objects as go

from trpcore.figures import palette
from trpcore.figures.style import Spec, axes, base_layout, on_axes, plain, titled_axis
from trpcore.studies.options import Choice, WhatIf
from trpcore.text.options import is_gain, leading_figure, leading_noun, letters_of


def cost_against_saving(answer: WhatIf, *, dark: bool = False) -> go.Figure:
    """Draw a lettered dot for each option that has a price, under the steps of the best sets."""
    theme = palette.theme(dark)
    budget = answer.budget
    priced = [each for each in answer.ranking() if each.cost is not None]
    dearest = max(each.cost or 0.0 for each in (*priced, answer.best))
    # A budget far beyond all that is for sale would squeeze the options into a corner.
    marked = budget if budget is not None and budget <= 3 * dearest else None
    right = max(dearest, marked or 0.0) or 1.0
    traces = [
        _steps(answer, right if budget is None else min(budget, right)),
        _intervals(answer, priced, theme),
    ]
    if is_gain(answer, answer.best):
        traces.append(_best(answer, theme))
    traces.append(_options(answer, priced[::-1], theme))
    currency = plain(answer.scenario.presentation.currency)
    x = titled_axis(f"cost ({currency})" if currency else "cost", theme)
    y = titled_axis(f"{leading_noun(answer)} avoided", theme)
    x |= {"range": [-0.02 * right, 1.07 * right], "tickformat": ",~f", "showgrid": False}
    x["ticklabelstandoff"] = 8  # Options that save nothing sit on the axis.
    y |= {"ticksuffix": "%", "zeroline": True, "zerolinecolor": theme.border}
    layout = base_layout(theme, 262, l=56, r=8, t=24, b=48) | axes(1, x, y)
    layout["legend"] = {
        "orientation": "h",
        "x": 0,
        "y": 1,
        "yanchor": "bottom",
        "itemclick": False,
        "itemdoubleclick": False,
        "font": {"size": 12},
    }
    figure = go.Figure(on_axes(1, traces), layout)
    if marked is not None:
        line = {"color": theme.ink, "dash": "dot", "width": 1.5}
        side = "bottom left" if marked > right / 5 else "bottom right"
        figure.add_vline(marked, line=line, annotation={"text": "budget"}, annotation_position=side)
    return figure


def _points(answer: WhatIf, choices: Sequence[Choice]) -> Spec:
    """Return the positions and tooltips of a trace with a point for each choice."""
    shares = [_percent(answer, each.gain(leading_figure(answer)).mean) for each in choices]
    money = answer.scenario.presentation.in_currency
    tips = []
    for choice, share in zip(choices, shares, strict=True):
        lines = [*(choice.names or ["Nothing"]), f"{money(choice.cost or 0)}, {share:.3g}%"]
        tips.append("<br>".join(map(plain, lines)))
    costs = [each.cost for each in choices]
    return {"x": costs, "y": shares, "hovertext": tips, "hoverinfo": "text"}


def _steps(answer: WhatIf, end: float) -> Spec:
    """Return the step line of the best set for each budget, up to the cost `end`."""
    points = _points(answer, [*answer.frontier, answer.best])
    points["x"][-1] = end
    return points | {
        "name": "best set for the money",
        "showlegend": True,
        "mode": "lines+markers",
        "line": {"color": palette.LEAD_PLAN, "shape": "hv", "width": 2.4},
        "marker": {"size": [*[6] * len(answer.frontier), 0]},
        "fill": "tozeroy",
        "fillcolor": palette.translucent(palette.LEAD_PLAN, 0.08),
    }


def _best(answer: WhatIf, theme: palette.Theme) -> Spec:
    """Return a trace that rings the best set of options, with its letters if it has several."""
    ring = {"color": palette.MENDED, "width": 3}
    label = f"<b>{letters_of(answer, answer.best)}</b>" if len(answer.best.variants) > 1 else ""
    return _points(answer, [answer.best]) | {
        "mode": "markers+text",
        "text": [label],
        "textposition": "top left",
        "cliponaxis": False,
        "marker": {"size": 24, "color": palette.translucent(palette.MENDED, 0.25), "line": ring},
        "textfont": {"color": theme.ink},
    }


def _options(answer: WhatIf, options: Sequence[Choice], theme: palette.Theme) -> Spec:
    """Return a lettered dot for each option."""
    return _points(answer, options) | {
        "name": "one option",
        "showlegend": True,
        "mode": "markers+text",
        "text": [letters_of(answer, each) for each in options],
        "textfont": {"color": theme.page, "size": 12},
        "cliponaxis": False,
        "marker": {"size": 18, "color": theme.muted, "line": {"color": theme.page, "width": 1}},
    }


def _intervals(answer: WhatIf, options: Sequence[Choice], theme: palette.Theme) -> Spec:
    """Return a vertical line for the interval of each option's gain, if disasters were drawn."""
    x: list[float | None] = []
    y: list[float | None] = []
    if answer.runs:
        for each in options:
            gain = each.gain(leading_figure(answer))
            x += [each.cost, each.cost, None]
            y += [_percent(answer, gain.low), min(100, _percent(answer, gain.high)), None]
    return {"x": x, "y": y, "mode": "lines", "line": {"color": theme.muted, "width": 1.5}}


def _percent(answer: WhatIf, saved: float) -> float:
    """Return a saving as a percentage of the damage without any option."""
    base = answer.base.mean(leading_figure(answer))
    return 100 * saved / base if base else 0.0

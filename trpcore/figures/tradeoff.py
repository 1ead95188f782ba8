"""Damage against finish time."""

from collections import defaultdict
from collections.abc import Mapping

import plotly.graph_objects as go

from trpcore.figures import palette
from trpcore.figures.curves import plan_line
from trpcore.figures.style import Spec, base_layout, plain
from trpcore.model import Result, Scenario
from trpcore.model.words import amount

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "pentagon", "star")


def tradeoff(
    scenario: Scenario,
    plans: Mapping[str, Result],
    orders: Mapping[str, Result],
    *,
    dark: bool = False,
) -> go.Figure:
    """Return a scatter chart of total damage against finish time.

    Each of the solvers' `plans` is a solid mark. Each of `orders`, the best order under some other
    weights, is a larger hollow one.
    """
    theme = palette.theme(dark)
    alike: dict[tuple[float, float], list[str]] = defaultdict(list)
    for label, result in (*plans.items(), *orders.items()):
        alike[result.makespan_hours, result.damage.total].append(plain(label))

    def point(label: str, result: Result, marker: Spec) -> Spec:
        hours, total = result.makespan_hours, result.damage.total
        figures = f"damage {amount(total)}, finished at {scenario.presentation.when(hours)}"
        return {
            "type": "scatter",
            "mode": "markers",
            "name": plain(label),
            "marker": marker,
            "x": [hours],
            "y": [total],
            "hoverinfo": "text",
            "cliponaxis": False,
            "hovertext": "<br>".join([*alike[hours, total], figures]),
        }

    traces = []
    for i, (label, result) in enumerate(plans.items()):
        marker = {"symbol": _SYMBOLS[i % len(_SYMBOLS)], "size": 14}
        traces.append(point(label, result, marker | {"color": plan_line(label, result)["color"]}))
    for i, (label, result) in enumerate(orders.items()):
        marker = {"symbol": f"{_SYMBOLS[i % len(_SYMBOLS)]}-open", "size": 22}
        traces.append(point(label, result, marker | {"color": theme.muted}))
    axis = {"gridcolor": theme.grid, "zeroline": False, "fixedrange": True}
    damage_title = {"text": "total damage, by your weights", "standoff": 12}
    layout = base_layout(theme, 440) | {
        "margin": {"l": 16, "r": 16, "t": 16, "b": 50},  # The axis and the legend widen these.
        "showlegend": True,
        "legend": {"orientation": "h", "y": 1.03, "yanchor": "bottom"},
        "xaxis": axis | {"title": {"text": "last repair finished"}, "ticksuffix": " h"},
        "yaxis": axis | {"title": damage_title, "tickformat": ",~f", "automargin": True},
    }
    return go.Figure(traces, layout)

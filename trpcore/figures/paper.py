"""The paper's Figs. 5–14 from our runs, and the sweep beyond its sizes.

With `narrow`, a group's figures stand one below the other, for a phone.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go

from trpcore.figures.palette import Theme, solver_colour, solver_dash, theme, translucent
from trpcore.figures.style import Spec, axes, base_layout, caption, on_axes
from trpcore.studies.paper import SOLVERS, curve, tradeoff_points

_ROW_PX = 215
_TITLE_PX = 28
_X_AXIS_PX = 46
_TITLES = {
    "dvn": ("Networks cut off (DVN)", "VN-hours"),
    "dvn_per_vn": ("DVN per VN", "hours"),
    "fvl": ("Failed virtual links (FVL)", "link-hours"),
    "fvl_per_vn": ("FVL per VN", "link-hours"),
    "fpl": ("Physical links down (FPL)", "link-hours"),
    "makespan_hours": ("Total time", "hours"),
    "excess_percent": ("Damage above the optimum", "%"),
    "solve_seconds": ("Solve time (geometric mean)", "seconds, log scale"),
}
_X_TITLES = {"vns": "virtual networks", "failures": "failed links"}
# Open shapes of different sizes, so that solvers that agree do not hide each other.
_MARKERS = {
    "milp": ("square-open", 11),
    "dp": ("circle", 5),
    "greedy": ("x-thin-open", 7),
    "annealing:0.9": ("diamond-open", 9),
    "annealing:0.8": ("triangle-up-open", 8),
}
_NAME_SIDES = dict.fromkeys(SOLVERS, "top right") | {
    "dp": "top left",
    "annealing:0.8": "bottom center",
}


@dataclass(frozen=True)
class _Panel:
    """One plot of a figure: `measure` against the column `x` of `rows`."""

    title: str
    rows: pd.DataFrame
    x: str
    measure: str


def against_vns(
    table: pd.DataFrame, disaster: int, dark: bool = False, *, narrow: bool = False
) -> go.Figure:
    """Return the paper's Figs. 5–10, which plot damage against the number of VNs."""
    rows = table[table.by_vns & (table.disaster == disaster)]
    measures = ("dvn", "dvn_per_vn", "fvl", "fvl_per_vn", "fpl", "makespan_hours")
    return _grid(_numbered(rows, "vns", measures, first=5), 1 if narrow else 3, theme(dark))


def against_failures(
    table: pd.DataFrame, disaster: int, dark: bool = False, *, narrow: bool = False
) -> go.Figure:
    """Return the paper's Figs. 11–14, which plot damage against the number of failed links."""
    rows = table[table.by_failures & (table.disaster == disaster)]
    measures = ("dvn", "fvl", "fpl", "makespan_hours")
    return _grid(_numbered(rows, "failures", measures, first=11), 1 if narrow else 2, theme(dark))


def beyond_the_paper(table: pd.DataFrame, dark: bool = False, *, narrow: bool = False) -> go.Figure:
    """Return excess damage and solve times as disaster 1 grows beyond the paper's sizes."""
    rows = table[(table.by_failures | table.larger) & (table.disaster == 1)]
    annealing = rows[rows.solver.isin(["annealing:0.9", "annealing:0.8"])]
    panels = [
        _Panel(_TITLES["excess_percent"][0], rows, "failures", "excess_percent"),
        _Panel("The same, annealing alone", annealing, "failures", "excess_percent"),
        _Panel(_TITLES["solve_seconds"][0], rows, "failures", "solve_seconds"),
    ]
    return _grid(panels, 1, theme(dark)) if narrow else _grid(panels, 3, theme(dark), row_px=380)


def damage_against_time(table: pd.DataFrame, dark: bool = False) -> go.Figure:
    """Return each solver's excess damage against its solve time, at the paper's largest size."""
    look = theme(dark)
    traces = []
    for solver, point in tradeoff_points(table).iterrows():
        colour = solver_colour(solver)
        bars = {}
        for axis, name in (("x", "seconds"), ("y", "excess")):
            more = point[f"{name}_high"] - point[name]
            less = point[name] - point[f"{name}_low"]
            bars[f"error_{axis}"] = {"array": [more], "arrayminus": [less], "color": colour}
        mark = {
            "mode": "markers+text",
            "marker": {"color": colour, "size": 13},
            "cliponaxis": False,
        }
        label = {"text": [SOLVERS[solver]], "textposition": _NAME_SIDES[solver], "hoverinfo": "x+y"}
        traces.append(go.Scatter(x=[point.seconds], y=[point.excess], **mark, **label, **bars))
    shared = {"gridcolor": look.grid, "zeroline": False, "fixedrange": True}
    x = {"title": {"text": "solve time in seconds, log scale"}, "type": "log", "dtick": 1}
    y = {"title": {"text": "damage above the optimum"}, "ticksuffix": "%"}
    layout = base_layout(look, 320, l=70, r=40, t=10, b=50) | {"showlegend": False}
    return go.Figure(
        traces, layout | {"xaxis": shared | x | {"tickformat": "~g"}, "yaxis": shared | y}
    )


def _numbered(rows: pd.DataFrame, x: str, measures: tuple[str, ...], first: int) -> list[_Panel]:
    """Return a panel for each measure, titled with the paper's figure numbers from `first` on."""
    return [
        _Panel(f"Fig. {number}. {_TITLES[measure][0]}", rows, x, measure)
        for number, measure in enumerate(measures, start=first)
    ]


def _grid(panels: list[_Panel], columns: int, look: Theme, row_px: int = _ROW_PX) -> go.Figure:
    """Return one figure that holds the panels in rows of `columns`, under a shared legend."""
    rows = math.ceil(len(panels) / columns)
    # In a single column the axis takes a greater share of the width, and the legend wraps.
    axis_share, legend_px = (0.19, 70) if columns == 1 else (0.065, 30)
    layout = base_layout(look, rows * row_px + legend_px, l=0, r=10, t=legend_px, b=0)
    layout["dragmode"] = False  # This lets a finger on the chart scroll the page.
    layout |= {"annotations": [], "legend": {"orientation": "h", "y": 1, "yanchor": "bottom"}}
    traces: list[Spec] = []
    for number, panel in enumerate(panels, start=1):
        row, column = divmod(number - 1, columns)
        left = column / columns + axis_share
        top = 1 - (row + _TITLE_PX / row_px) / rows
        bottom = 1 - (row + 1 - _X_AXIS_PX / row_px) / rows
        shared = {"gridcolor": look.grid, "zeroline": False, "fixedrange": True}
        x = shared | {
            "domain": [left, (column + 1) / columns - 0.01],
            "title": {"text": _X_TITLES[panel.x], "standoff": 4, "font": {"size": 13}},
            "tickvals": sorted(map(int, panel.rows[panel.x].unique())),
            "tickangle": 0,
        }
        y = shared | {
            "domain": [bottom, top],
            "title": {"text": _TITLES[panel.measure][1], "standoff": 6, "font": {"size": 13}},
        }
        timed = panel.measure == "solve_seconds"
        y |= {"type": "log", "dtick": 1, "tickformat": "~g"} if timed else {"rangemode": "tozero"}
        layout |= axes(number, x, y)
        layout["annotations"].append(caption(f"<b>{panel.title}</b>", left, top))
        traces += on_axes(number, _lines(panel, in_legend=number == 1))
    return go.Figure({"data": traces, "layout": layout})


def _lines(panel: _Panel, in_legend: bool) -> Iterator[Spec]:
    """Yield two traces for each solver: the band of its interval, and the line of its mean."""
    for solver, name in SOLVERS.items():
        points = curve(panel.rows[panel.rows.solver == solver], panel.x, panel.measure)
        colour = solver_colour(solver)
        symbol, size = _MARKERS[solver]
        band = points.dropna()
        yield {
            "x": [*band.index, *band.index[::-1]],
            "y": [*band.high, *band.low.iloc[::-1]],
            "mode": "none",
            "fill": "toself",
            "fillcolor": translucent(colour, 0.09),
            "legendgroup": solver,
        }
        yield {
            "x": [*points.index],
            "y": [*points["mean"]],
            "name": name,
            "mode": "lines+markers",
            "line": {"color": colour, "dash": solver_dash(solver), "width": 2},
            "marker": {"symbol": symbol, "size": size},
            "legendgroup": solver,
            "showlegend": in_legend,
            "hoverinfo": "name+x+y",
        }
